"""Changes to distillation columns: another pressure, less reflux, feed preheat and side exchangers."""

from collections.abc import Iterator

from extractor.changes.context import ChangeContext
from extractor.settings.files import explain_unknown_name
from extractor.settings.keys.columns import ColumnTable
from pinchcore.changes.offer import ChangeOffer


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
