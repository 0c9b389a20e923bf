"""The offer for one column, wherever its prediction comes from."""

from collections.abc import Iterator
from itertools import chain

from pydantic import ValidationError

from adapters.plant.graph import Plant, Unit
from extractor.changes.columns import alterations, pressures
from extractor.changes.columns.column import PredictedColumn
from extractor.changes.columns.declared import predict_declared
from extractor.changes.columns.prediction import Prediction, Unpredictable
from extractor.changes.context import ChangeContext
from extractor.settings.keys.columns import ColumnTable
from pinchcore.changes.offer import ChangeOffer, Variant
from pinchcore.errors import InputError
from pinchcore.notes import Remedy, Words, phrase
from pinchcore.problem import Problem
from pinchcore.setting_descriptions import ANY_NAME

_DECLARE = "Solve it in the simulator and read that file, or declare its condenser and reboiler with boiling points."


def offer_column(
    name: str, drawn: tuple[Unit, Plant] | None, table: ColumnTable, context: ChangeContext
) -> ChangeOffer:
    try:
        column = PredictedColumn(name, _predict(name, drawn, table, context), table, context)
    except Unpredictable as fault:
        if table.accepts_change:
            cause = f"no change to {name} can be predicted, because {fault.cause}"
            raise InputError(cause, place=f"settings, column {name}", remedy=_DECLARE) from None
        return ChangeOffer(name, lambda problem: (), f"{name} is left as it is, because {fault.cause}.")

    def list_variants(problem: Problem) -> Iterator[Variant]:
        """A column takes one change at a time, so one that is accepted can only be bettered in its own kind."""
        variants = chain(pressures.list_variants(column), alterations.list_variants(column)) if table.enabled else ()
        return (each for each in variants if not accepted or each.kind == accepted.kind)

    def refine(variant: Variant) -> Variant:
        pressure_bar = variant.settings["column"][name].get("pressure_bar")
        return variant if pressure_bar is None else pressures.build_variant(column, pressure_bar, is_full=True)

    accepted = pressures.accept_pressure(column) if table.pressure_bar else alterations.accept_alteration(column)
    is_carried = not (table.condenser and table.states_boiling)  # a workbook keeps no flowsheet, and no row's fluid
    return ChangeOffer(
        name,
        list_variants,
        pressures.explain_no_pressure(column),
        accepted,
        refine,
        tuple(_list_assumptions(column)),
        alterations.describe_profile(column),
        carried={"column": {name: {"prediction": column.prediction.model_dump_json(exclude_defaults=True)}}}
        if is_carried
        else {},
        untried="" if next(pressures.list_variants(column), None) else pressures.explain_no_pressure(column),
    )


def _predict(name: str, drawn: tuple[Unit, Plant] | None, table: ColumnTable, context: ChangeContext) -> Prediction:
    """A flowsheet or a fluid outranks what an earlier workbook kept of it."""
    row = context.stated.get(table.condenser or "")
    if table.condenser and (table.states_boiling or not table.prediction or (row and row.fluid)):
        return predict_declared(name, table, context)
    if drawn and not table.condenser:
        from extractor.changes.columns.tabulating import predict_column  # loads the property libraries

        return predict_column(*drawn, context, table.side_stage)
    try:
        return Prediction.model_validate_json(table.prediction or "")
    except ValidationError:
        remedy = "Run the flowsheet again, or remove this column's settings."
        raise InputError("the prediction is damaged", place=f"settings, column {name}", remedy=remedy) from None


def _list_assumptions(column: PredictedColumn) -> Iterator[Words]:
    yield column.prediction.method
    if column.table.investment is None:
        text = (
            "{} is taken to have a carbon-steel shell of about {:.1f m} that runs at {:.0%} of flooding, and holds {} "
            "up to {:.3g bar}. Give its own figures, or a price, {:under}."
        )
        lowest = phrase("from {:.3g bar}", column.rated_from_bar) if column.rated_from_bar else "a full vacuum and"
        figures = column.diameter_m, column.table.flooding, lowest, column.rated_to_bar
        yield phrase(text, column.name, *figures, Remedy(("column", ANY_NAME)))
