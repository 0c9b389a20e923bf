"""A network, on a sheet of its own or briefly on a shared one."""

import math
from collections import defaultdict
from collections.abc import Iterator

from pinchcore.display.units import Units, count_things
from pinchcore.existing.reuse import Reuse
from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.networks.evaluation import find_sides
from pinchcore.networks.flaws import Flaws, find_flaws
from pinchcore.networks.sizing import Rating
from pinchcore.notes.wording import Wording
from pinchcore.report.cases import HeatScale
from pinchcore.report.figures.curves import chart_driving_force
from pinchcore.report.figures.grid_layout import mark_units
from pinchcore.report.figures.profiles import chart_profiles, find_bent_units
from pinchcore.report.flowsheet.sheet import show_network_flowsheet
from pinchcore.report.money import Money, describe_fixed_sums, show_priced
from pinchcore.report.periods.sheets import write_tank
from pinchcore.report.sheets.hardware import write_hardware
from pinchcore.report.toolkit import Book, Column, Page, Row, Toned
from pinchcore.report.toolkit.cells import UNBOUNDED
from pinchcore.report.toolkit.sentences import say, write_amount
from pinchcore.study import Study

UNIT_COLUMNS = (
    Column("Unit", widest=150),
    Column("Mark", optional=True),
    Column("Hot side", widest=150),
    Column("Cold side", widest=150),
    Column("Sized for", optional=True),
    Column("Duty", "power"),
    *(Column(title, "temperature") for title in ("Hot in", "Hot out", "Cold in", "Cold out")),
    Column("Least approach", "difference"),
    Column("Mean ΔT", "mean difference"),
    Column("F", "factor"),
    Column("U", "coefficient"),
)
NEW_COLUMNS = (
    *UNIT_COLUMNS,
    Column("Heat a year", "annual energy", optional=True),
    Column("Type", optional=True),
    Column("Shells", "count"),
    Column("Area", "area"),
    Column("Area to buy", "area", optional=True),
    Column("Material and pressure factor", "number", optional=True),
    Column("Pipes in the cost", "money", optional=True),
    Column("Capital cost", "money"),
    Column("Equipment", optional=True, widest=150),
    Column("Check", optional=True),
)
RUNNING_COLUMNS = (
    Column("Period"),
    Column("Unit"),
    Column("Hot side", widest=150),
    Column("Cold side", widest=150),
    Column("Duty", "power"),
    *(Column(title, "temperature") for title in ("Hot in", "Hot out", "Cold in", "Cold out")),
    Column("Least approach", "difference"),
    Column("Area in use", "share"),
)
MOST_FLAWS_LISTED = 12  # of each kind; the rest stand beside their units
HAND_CHECK = (
    "Duty = U × area × F × mean ΔT. The mean ΔT is the counter-current log mean; where a stream is bent, it is the "
    "duty over the sum of each straight zone's duty ÷ log mean, and U is the mean over the area."
)
CROSSED = f' An area that is "{UNBOUNDED}" belongs to a unit whose temperatures touch or cross: none could do its duty.'


def write_network(book: Book, study: Study, design: Design) -> None:
    """A network's own sheet."""
    money = Money(study)
    page = book.page(design.title, f"Network: {design.title.lower()}", _describe_network(money, design, book.units))
    flaws = find_flaws(design, study.today)
    _write_flaws(page, flaws)
    draw_grid(page, design, study.today)
    draw_driving_forces(page, design)
    page.heading("Exchangers", _explain_exchangers(money, design, page.units))
    _write_exchangers(page, money, design, flaws)
    write_hardware(page, design, money)
    _write_periods(page, design)
    if design.tank:
        write_tank(page, money, design, design.tank, study.tank_sizes)
    _draw_profiles(page, design)
    show_network_flowsheet(page, study, design)


def write_network_briefly(page: Page, study: Study, design: Design) -> None:
    """A network that is only compared, as a section of a shared sheet."""
    flaws, money = find_flaws(design, study.today), Money(study)
    about = f"{design.kind.about} " + _describe_network(money, design, page.units)
    page.heading(f"Network: {design.title.lower()}", about)
    draw_grid(page, design, study.today, scale=0.85)  # which mostly leaves room for its table on the page
    page.heading(f"Exchangers: {design.title.lower()}")
    _write_exchangers(page, money, design, flaws)
    if found := (*flaws.faults, *flaws.breaches):
        listed = "; ".join(Wording(page.units).word(flaw.text) for flaw in found[:MOST_FLAWS_LISTED])
        page.text(f"{'It cannot be built' if flaws.faults else 'Against the rules of practice'}: {listed}.")


def _describe_network(money: Money, design: Design, units: Units) -> str:
    shells, used_kW = sum(unit.shells for unit in design.units), design.utility_kW("hot") - design.net_utility_kW("hot")
    equipment = count_things(len(design.units), "unit") + (
        f" in {shells:,} shells" if shells > len(design.units) else ""
    )
    totals, scale = money.cost(design), HeatScale.following(money)
    heating, cooling = (totals.net_utility_kW(kind) for kind in ("hot", "cold"))
    used = scale.write(money.prices.average(design.service_kW("heater")) - heating, units)
    return say(
        "{} and {}, for an approach of {}. Heating {}, cooling {}{}; {} in all.",
        *(equipment, count_things(design.splits, "split") if design.splits else "no splits"),
        *(design.problem.describe_approach(units), scale.write(heating, units), scale.write(cooling, units)),
        say(", beside {} of steam raised and used", used) if used_kW > 1e-3 else "",
        write_amount(units, "annual money", totals.total_annual_cost),
    )


def _write_flaws(page: Page, flaws: Flaws) -> None:
    """As sentences, since a wide column would stretch the table of exchangers below."""
    for title, found in ("Why it cannot be built", flaws.faults), ("Against the rules of practice", flaws.breaches):
        if found:
            page.heading(title)
            page.bullets(f"{Wording(page.units).word(flaw.text)}." for flaw in found[:MOST_FLAWS_LISTED])
            if len(found) > MOST_FLAWS_LISTED:
                page.text(f"There are {len(found) - MOST_FLAWS_LISTED:,} more: see the table's last column.", "warning")


def _judge_units(flaws: Flaws, wording: Wording) -> dict[str, str]:
    """For each unit with a flaw: a verdict, or the flaw in full where it is not listed as a sentence."""
    verdicts = defaultdict[str, list[str]](list)
    for verdict, found in ("cannot be built", flaws.faults), ("against practice", flaws.breaches):
        for place, flaw in enumerate(found):
            verdicts[flaw.subject].append(verdict if place < MOST_FLAWS_LISTED else wording.word(flaw.text))
    return {subject: "; ".join(dict.fromkeys(texts)) for subject, texts in verdicts.items()}


def _explain_exchangers(money: Money, design: Design, units: Units) -> str:
    note = f"{HAND_CHECK} The approach is the least anywhere inside."
    if design.is_standing:
        note += " An existing unit shows the area that its duty needs."
    note += describe_fixed_sums(design)
    if reuse := money.find_reuse(design):
        note += (
            f" By area alone, existing exchangers could serve as {len(reuse.existing_for)} of these; check their "
            f"pressure, materials and place. That leaves {units.amount('area', reuse.area_to_buy_m2)} to buy, for "
        ) + say("{}.", write_amount(units, "money", reuse.capital_to_buy))
    return note + CROSSED if math.isinf(design.area_m2) else note


def _write_exchangers(page: Page, money: Money, design: Design, flaws: Flaws) -> None:
    verdicts, reuse = _judge_units(flaws, Wording(page.units)), money.study.reuse.get(design.name)
    prices, totals = money.prices, money.cost(design)
    is_retrofit, unit_marks = any(unit.exchanger.owned_area_m2 for unit in design.units), mark_units(design)
    rows: list[Row] = [
        (
            *tabulate_unit(design, unit, unit.rating, unit_marks),
            None if design.schedule.is_steady else prices.average(unit.duties_kW) * prices.hours / 1000,
            _name_type(design, unit),
            *(show_priced(unit, "shells", unit.shells), show_priced(unit, "area", unit.rating.area_m2)),
            show_priced(unit, "area", unit.new_area_m2) if is_retrofit else None,
            *(*_itemise_capital(money, design, unit), money.price_unit(design, unit)),
            _describe_equipment(unit, reuse) if reuse or is_retrofit else "",
            Toned(verdicts.get(unit.exchanger.id), "warning"),
        )
        for unit in design.units
    ]
    bought = sum(unit.new_area_m2 for unit in design.units) if is_retrofit else None
    rows += [(what, *[None] * (len(NEW_COLUMNS) - 4), cost, None, None) for what, cost in totals.other_capital.items()]
    sums = sum(unit.shells for unit in design.units), design.area_m2, bought, None, None, totals.capital_cost
    total = "Total", *[None] * (len(NEW_COLUMNS) - 9), *sums, None, None
    page.table(NEW_COLUMNS, [*rows, [Toned(value, "strong") for value in total]])


def _name_type(design: Design, unit: SizedExchanger) -> str:
    """Only where it is not shell-and-tube."""
    equipment = design.problem.costs.choose_equipment(*find_sides(unit.exchanger, design.schedule, design.tank))
    return "" if equipment == "shell-and-tube" else equipment


def _itemise_capital(money: Money, design: Design, unit: SizedExchanger) -> tuple[float | None, float | None]:
    """The factor on its price and what its pipes cost, where they count."""
    costs, sides = design.problem.costs, find_sides(unit.exchanger, design.schedule, design.tank)
    factor, pipes = costs.find_factor(*sides), money.prices.price_pipes(costs.law(*sides))
    shown = show_priced(unit, "factor", factor) if factor != 1 and unit.capital_cost else None
    return shown, pipes if pipes and unit.exchanger.is_new else None


def _draw_profiles(page: Page, design: Design) -> None:
    if charts := chart_profiles(design):
        note = "Where a stream is bent, the least approach may lie inside the exchanger and not at an end."
        if not design.schedule.is_steady:
            note += " Each is shown in the period that it is sized for."
        if (count := len(find_bent_units(design))) > len(charts):
            note += f" Of {count:,} such exchangers, these come closest."
        page.heading("Temperature against duty", note)
        page.charts(*charts, across=3, height=260)


def _write_periods(page: Page, design: Design) -> None:
    if not design.schedule.is_steady:
        note = "Where less than the whole area is in use, part of a stream bypasses the exchanger."
        page.heading("In each period", note)
        page.table(RUNNING_COLUMNS, _tabulate_running(design))


def _tabulate_running(design: Design) -> Iterator[Row]:
    for index, period in enumerate(design.schedule.periods):
        working = [(unit, run) for unit in design.units if (run := unit.runs[index])]
        for place, (unit, run) in enumerate(working):
            exchanger, rating = unit.exchanger, run.rating
            yield (
                *(Toned(period.label, "muted" if place else "strong"), exchanger.id, exchanger.hot, exchanger.cold),
                *(run.duty_kW, rating.hot_in_C, rating.hot_out_C, rating.cold_in_C, rating.cold_out_C),
                *(rating.approach_K, rating.area_m2 / max(unit.rating.area_m2, exchanger.owned_area_m2)),
            )


def _describe_equipment(unit: SizedExchanger, reuse: Reuse | None) -> str:
    if reuse:
        return f"reuse today's {existing}" if (existing := reuse.existing_for.get(unit.exchanger.id)) else "new"
    if not unit.exchanger.owned_area_m2:
        return "new"
    return ", ".join(["existing", *["moved"] * unit.exchanger.is_moved, *["enlarged"] * bool(unit.new_area_m2)])


def tabulate_unit(design: Design, unit: SizedExchanger, rating: Rating, unit_marks: dict[str, str]) -> Row:
    exchanger = unit.exchanger
    mark = unit_marks[exchanger.id]
    return (
        *(exchanger.id, mark * (mark != exchanger.id), exchanger.hot, exchanger.cold),
        *(design.schedule.periods[unit.hardest].label or None, show_priced(unit, "duty", exchanger.duty_kW)),
        *(rating.hot_in_C, rating.hot_out_C, rating.cold_in_C, rating.cold_out_C, rating.approach_K),
        *(rating.mean_difference_K or None, rating.f_correction, rating.u_kW_m2K),
    )


def draw_grid(page: Page, design: Design, today: Design | None = None, scale: float = 1.0) -> None:
    from pinchcore.report.figures.networks import draw_grids
    from pinchcore.report.toolkit.drawing import drawing

    with drawing():
        for _, figure in draw_grids(design, design.title.lower(), page.units, today):
            page.picture(figure, scale)


def draw_driving_forces(page: Page, design: Design) -> None:
    if design.recovery_kW and design.schedule.is_steady:
        page.heading("Driving forces", "Exchangers that follow the composite curves' line need the least area.")
        page.charts(chart_driving_force(design, design.title.lower()), height=260)
