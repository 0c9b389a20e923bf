"""A sheet for the periods and their targets, and a section for the tank."""

from collections.abc import Sequence

from pinchcore.display.units import Units
from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.networks.tank_sizes import SizePoint
from pinchcore.periods.schedule import Period, Schedule
from pinchcore.periods.tank import Tank
from pinchcore.report.cases import HeatScale, describe_targets, tabulate_cases
from pinchcore.report.money import Money
from pinchcore.report.periods import charts
from pinchcore.report.toolkit import Book, Column, Page, Row, Toned
from pinchcore.report.toolkit.formulas import add_up
from pinchcore.study import Study

PERIOD_COLUMNS = (
    Column("Period"),
    Column("Hours a year", "count"),
    *(Column(name, "power") for name, _, _ in charts.TARGETS),
    Column("Highest pinch, hot side", "temperature", optional=True),
    Column("Utility cost", "annual money"),
    Column("Streams", widest=340),
)
TANK_COLUMNS = (
    Column("Hot layer", "temperature"),
    Column("Cold layer", "temperature"),
    Column("Capacity", "energy"),
    Column("Volume", "volume"),
    Column("Tank's cost", "money"),
    Column("Its exchangers' cost", "money"),
)
LEVEL_COLUMNS = (
    Column("Period"),
    Column("Charged", "power"),
    Column("Drawn", "power"),
    Column("Stored at the start", "energy"),
    Column("Stored at the end", "energy"),
    Column("Hot layer at the end", "volume"),
)
SIZE_COLUMNS = (
    Column("Volume", "volume"),
    Column("Capacity", "energy"),
    Column("Recovery in a cycle", "energy"),
)


def write_periods(book: Book, study: Study, schedule: Schedule) -> None:
    from pinchcore.report.periods.gantt import draw_gantt
    from pinchcore.report.toolkit.drawing import drawing

    name = "Time slices" if schedule.cycle_h else "Operating cases"
    note = f"Each is a pinch problem of its own. ΔTmin is {schedule.basis.describe_approach(book.units)}."
    if schedule.cycle_h:
        note += " Streams of overlapping batches are folded into one cycle."
    else:
        note += " The picture shows the hours of the run; the tables follow those on the Settings sheet."
    page = book.page(name, name, note)
    with drawing():
        page.picture(draw_gantt(schedule, book.units))
    page.heading("Targets")
    money = Money(study)
    page.table(
        PERIOD_COLUMNS,
        (_price_period(money, *each) for each in zip(schedule.periods, money.prices.period_hours, strict=True)),
    )
    note = "The target adds up those of the periods."
    note += " The time-average target lets any heat wait for any use: no tank can beat it." * bool(schedule.cycle_h)
    page.heading("A year at the targets", note)
    page.table(*tabulate_cases(describe_targets(study, schedule), HeatScale.following(money)))
    page.charts(charts.chart_targets(schedule), *charts.chart_periods(schedule), height=300)


def tabulate_period(period: Period) -> Row:
    problem = period.problem
    pinches = problem.pinches if problem.streams else ()
    targets = [getattr(problem.net_targets, key) for _, key, _ in charts.TARGETS]
    pinch, cost = pinches[0].hot_C if pinches else None, problem.placement.cost_per_year if problem.streams else 0.0
    names = ", ".join(problem.stream_by_name) or Toned("none", "muted")
    return period.label, period.hours_per_year, *targets, pinch, cost, names


def _price_period(money: Money, period: Period, hours: float) -> Row:
    label, _, *targets, _, names = tabulate_period(period)
    loads = period.problem.placement.net_duties if period.problem.streams else ()
    return label, hours, *targets, money.add_bills(loads, hours), names


def write_tank(page: Page, money: Money, design: Design, tank: Tank, points: Sequence[SizePoint]) -> None:
    note = "The medium is heated from the cold layer into the hot one, and cooled back. The cycle ends where it began."
    page.heading("Stratified tank", note)
    own = [unit for unit in design.units if unit.service in ("charge", "draw")]
    costs = money.cost(design).other_capital.get("Tank", 0.0), add_up(money.price_unit(design, unit) for unit in own)
    page.table(TANK_COLUMNS, [(tank.hot_C, tank.cold_C, tank.capacity_kWh, tank.volume_m3, *costs)])
    page.gap()
    page.bullets(_describe_transfer(design, unit, page.units) for unit in own)
    level, flows, sizes = charts.chart_tank(design, tank, points)
    page.charts(level, flows, height=300)
    _write_levels(page, design, tank)
    note = "At these layer temperatures, if any stream that still needs a utility may charge or draw as well."
    page.heading("Recovery against tank size", note)
    page.charts(sizes, across=1, height=280)
    page.table(SIZE_COLUMNS, ((p.volume_m3, p.capacity_kWh, p.recovery_kWh) for p in points))


def _describe_transfer(design: Design, unit: SizedExchanger, units: Units) -> str:
    who = f"{unit.exchanger.hot} charges" if unit.service == "charge" else f"{unit.exchanger.cold} draws"
    heat = units.amount("energy", design.schedule.per_cycle_kWh(design.energy_MWh(unit)) or 0.0)
    return f"{who} {heat} in a cycle, through {unit.exchanger.id} ({units.amount('area', unit.rating.area_m2)})."


def _write_levels(page: Page, design: Design, tank: Tank) -> None:
    page.heading("Over the cycle")
    labels, stored = [period.label for period in design.schedule.periods], tank.stored_kWh
    flows = design.service_kW("charge"), design.service_kW("draw")
    page.table(LEVEL_COLUMNS, zip(labels, *flows, stored[:-1], stored[1:], tank.hot_layer_m3[1:], strict=True))
