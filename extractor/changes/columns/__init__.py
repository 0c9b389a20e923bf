"""Changes to distillation columns: another pressure, less reflux, feed preheat and side exchangers."""

from collections.abc import Iterator

from extractor.changes.context import ChangeContext
from extractor.settings.files import explain_unknown_name
from extractor.settings.keys.columns import ColumnTable
from pinchcore.changes.offer import ChangeOffer
from pinchcore.notes import Remedy, phrase
from pinchcore.setting_descriptions import ANY_NAME


def list_offers(context: ChangeContext) -> Iterator[ChangeOffer]:
    """One for each column of the flowsheet, and for each that the settings declare or carry."""
    tables, plants = context.settings.column, filter(None, (context.source.plant, *context.source.zone_plants))
    units = {unit.name: (unit, plant) for plant in plants for unit in plant.units if unit.column}
    for name, table in tables.items():
        if name not in units and table.condenser is None and table.prediction is None:
            error = explain_unknown_name(name, units, "column", "column")
            raise error if units else error.amend(remedy="To declare one, name its condenser and its reboiler.")
    for name in dict.fromkeys([*units, *tables]):
        table = tables.get(name) or ColumnTable()
        has_duties = name in tables or any(duty.unit == name and duty.included for duty in context.study.duties)
        if table.accepts_change or (context.is_searching and table.enabled and has_duties):
            from extractor.changes.columns.offer import offer_column  # loads the property libraries

            yield offer_column(name, units.get(name), table, context)
    if context.is_searching and not units:
        yield from _suggest_declaring(context)


def _suggest_declaring(context: ChangeContext) -> Iterator[ChangeOffer]:
    """For a table's rows that are named as the two ends of one column."""
    tables = context.settings.column
    declared = {row for table in tables.values() for row in (table.condenser, table.reboiler)}
    rows = {(d.name.lower(), d.kind): d.name for d in context.study.duties if d.included and d.name not in declared}
    for (key, kind), condenser in rows.items():
        reboiler = rows.get((key.replace("condenser", "reboiler"), "cold"))
        name = " ".join(word for word in condenser.split() if word.lower() != "condenser") or condenser
        if kind == "hot" and "condenser" in key and reboiler and name not in tables:
            text = "{} and {} look like the ends of a column. To try other pressures, name them and its fluid {:under}."
            yield ChangeOffer(name, lambda _: (), phrase(text, condenser, reboiler, Remedy(("column", ANY_NAME))))
