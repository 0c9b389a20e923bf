"""The cost of equipment other than exchangers: tanks and compressors."""

from extractor.settings.costs import adjust_law
from extractor.settings.keys.base import EquipmentCostTable
from extractor.settings.schema import Settings
from pinchcore.economics.costs import CostLaw, Costs
from pinchcore.notes import Notes, Remedy, phrase


def build_equipment_law(
    table: EquipmentCostTable,
    usual: tuple[float, float, float],
    words: tuple[str, ...],
    level: float,
    costs: Costs,
    settings: Settings,
    notes: Notes,
) -> CostLaw:
    """The user's law, or `usual` times `level`. `words` are the name, the size's symbol and unit, and the table."""
    what, symbol, unit, key = words
    remedy = Remedy(tuple(key.split(".")))
    scaled = usual[0] * level, usual[1] * level, usual[2]
    fixed, factor, exponent = scaled if table.factor is None else (0.0, table.factor, 1.0)
    fixed, exponent = fixed if table.fixed is None else table.fixed, table.exponent or exponent
    law = adjust_law(CostLaw(fixed, factor, exponent, costs.process.annuity), key, table, settings)
    if table.factor is None:
        fixed_part = f"{law.fixed:,.0f} + " if law.fixed else ""
        notes.assumptions.append(
            f"An installed {what} is assumed to cost {fixed_part}{law.factor:,.0f} {symbol}^{law.exponent:g} "
            + phrase("{}, with {} in {}. Give your own {:under}.", costs.currency, symbol, unit, remedy)
        )
    elif table.exponent is None and law.exponent == 1:
        text = "{:table} gives no exponent, so cost is assumed to be linear in {}."
        notes.assumptions.append(phrase(text, remedy, unit))
    return law
