"""What a network with fewer or more units would cost."""

from pinchcore.networks.design import Design, DesignKind
from pinchcore.report.cases import HeatScale
from pinchcore.report.money import Money
from pinchcore.report.toolkit import Axis, Chart, Column, Page, Row, Series, Toned, colours
from pinchcore.report.toolkit.formulas import least
from pinchcore.study import Study


def chart_cost_against_units(study: Study) -> Chart:
    money = Money(study)

    def series(name: str, designs: list[Design], colour: str) -> Series:
        counts, costs = [len(each.units) for each in designs], [money.cost(each).total_annual_cost for each in designs]
        return Series(name, counts, costs, colour, "line and points" if len(designs) > 1 else "points")

    marked = (
        (None if study.today else study.no_recovery, colours.GREY),
        (study.find_design(DesignKind.CHEAPEST), colours.AMBER),
        (study.find_design(DesignKind.PRACTICAL), colours.GREEN),
    )
    curve = series("Within the rules of practice", list(study.by_units), colours.COLD)
    points = (series(design.title, [design], colour) for design, colour in marked if design)
    axes = Axis("Units", "count"), Axis("Total annual cost", "annual money", from_zero=True)
    return Chart("Cost against units", *axes, (curve, *points))


def write_cost_against_units(page: Page, study: Study) -> None:
    note = (
        "The cheapest network that the run found within the rules of practice for each number of units. A number is "
        "missing where it was no cheaper than a smaller one. "
        "To get a network's own sheet, run again and ask for that design by name."
    )
    page.heading("Cost against the number of units", note)
    practical = study.find_design(DesignKind.PRACTICAL)
    ladder = [design for design in study.by_units if not (practical and _is_alike(design, practical))]
    ladder = sorted([*ladder, *([practical] if practical else [])], key=lambda design: len(design.units))
    bare = None if study.today else study.no_recovery
    designs = [design for design in (bare, *ladder, study.find_design(DesignKind.CHEAPEST)) if design]
    scale = HeatScale.following(money := Money(study))
    lowest = least(*(money.cost(each).total_annual_cost for each in designs))

    def row(design: Design) -> Row:
        is_bare, totals = design is study.no_recovery, money.cost(design)
        heating = totals.net_utility_kW("hot") * scale.factor
        values = (
            *(design.title, len(design.units), design.splits, heating),
            *(totals.capital_cost, totals.operating_cost, totals.total_annual_cost, totals.total_annual_cost - lowest),
            None if is_bare else money.find_payback(design),
            "" if is_bare else design.name,
        )
        return [Toned(value, "chosen" if design is practical else "plain") for value in values]

    columns = (
        Column("Network"),
        Column("Units", "count"),
        Column("Splits", "count"),
        scale.column("Heating bought"),
        Column("Capital cost", "money"),
        Column("Operating cost", "annual money"),
        Column("Total annual cost", "annual money"),
        Column("Above the least", "annual money"),
        Column("Payback", "years", optional=True),
        Column("Name to ask for"),
    )
    page.table(columns, map(row, designs))


def _is_alike(first: Design, second: Design) -> bool:
    is_as_dear = abs(first.total_annual_cost - second.total_annual_cost) <= 1e-4 * abs(second.total_annual_cost)
    return is_as_dear and len(first.units) == len(second.units)
