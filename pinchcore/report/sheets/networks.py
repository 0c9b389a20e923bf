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
from pinchcore.report.cases import describe_heat
from pinchcore.report.figures.curves import chart_driving_force
from pinchcore.report.figures.grid_layout import mark_units
from pinchcore.report.figures.profiles import chart_profiles, find_bent_units
from pinchcore.report.flowsheet.sheet import show_network_flowsheet
from pinchcore.report.periods.sheets import write_tank
from pinchcore.report.sheets.hardware import write_hardware
from pinchcore.report.toolkit import Book, Column, Page, Row, Toned
from pinchcore.report.toolkit.cells import UNBOUNDED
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
    Column("U", "coefficient"),
)
NEW_COLUMNS = (
    *UNIT_COLUMNS,
    Column("Heat a year", "annual energy", optional=True),
    Column("Type", optional=True),
    Column("F", "number", optional=True),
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
CROSSED = f' An area that is "{UNBOUNDED}" belongs to a unit whose temperatures touch or cross: none could do its duty.'


def write_network(book: Book, study: Study, design: Design) -> None:
    """A network's own sheet."""
    page = book.page(design.title, f"Network: {design.title.lower()}", _describe_network(design, book.units))
    flaws = find_flaws(design, study.today)
    _write_flaws(page, flaws)
    draw_grid(page, design, study.today)
    page.heading("Exchangers", _explain_exchangers(design, study.reuse.get(design.name), page.units))
    _write_exchangers(page, design, study.reuse.get(design.name), flaws)
    write_hardware(page, design)
    _write_periods(page, design)
    if design.tank:
        write_tank(page, design, design.tank, study.tank_sizes)
    draw_driving_forces(page, design)
    _draw_profiles(page, design)
    show_network_flowsheet(page, study, design)


def write_network_briefly(page: Page, study: Study, design: Design) -> None:
    """A network that is only compared, as a section of a shared sheet."""
    flaws, reuse = find_flaws(design, study.today), study.reuse.get(design.name)
    page.heading(f"Network: {design.title.lower()}", f"{design.kind.about} {_describe_network(design, page.units)}")
    draw_grid(page, design, study.today)
    page.heading(f"Exchangers: {design.title.lower()}", _explain_exchangers(design, reuse, page.units))
    _write_exchangers(page, design, reuse, flaws)
    _write_flaws(page, flaws)


def _describe_network(design: Design, units: Units) -> str:
    shells, used_kW = sum(unit.shells for unit in design.units), design.utility_kW("hot") - design.net_utility_kW("hot")
    equipment = count_things(len(design.units), "unit") + (
        f" in {shells:,} shells" if shells > len(design.units) else ""
    )
    heating, cooling = (describe_heat(design.net_utility_kW(kind), design.schedule, units) for kind in ("hot", "cold"))
    steam = (
        f", beside {describe_heat(used_kW, design.schedule, units)} of steam raised and used" if used_kW > 1e-3 else ""
    )
    return (
        f"{equipment} and {count_things(design.splits, 'split') if design.splits else 'no splits'}, for an approach of "
        f"{design.problem.describe_approach(units)}. Heating {heating}, cooling {cooling}{steam}; "
        f"{units.amount('annual money', design.total_annual_cost)} in all."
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


def _explain_exchangers(design: Design, reuse: Reuse | None, units: Units) -> str:
    note = "Counter-current; the approach is the least anywhere inside, and U the mean over the area."
    if reuse:
        note += (
            f" By area alone, existing exchangers could serve as {len(reuse.existing_for)} of these; check their "
            f"pressure, materials and place. That leaves {units.amount('area', reuse.area_to_buy_m2)} to buy, for "
            f"{units.amount('money', reuse.capital_to_buy)}."
        )
    return note + CROSSED if math.isinf(design.area_m2) else note


def _write_exchangers(page: Page, design: Design, reuse: Reuse | None, flaws: Flaws) -> None:
    verdicts = _judge_units(flaws, Wording(page.units))
    is_retrofit, unit_marks = any(unit.exchanger.owned_area_m2 for unit in design.units), mark_units(design)
    rows: list[Row] = [
        (
            *tabulate_unit(design, unit, unit.rating, unit_marks),
            None if design.schedule.is_steady else design.energy_MWh(unit),
            _name_type(design, unit),
            unit.rating.f_correction if design.problem.costs.f_correction != 1 or unit.hardware else None,
            unit.shells,
            *(unit.rating.area_m2, unit.new_area_m2 if is_retrofit else None),
            *(*_itemise_capital(design, unit), unit.capital_cost),
            _describe_equipment(unit, reuse) if reuse or is_retrofit else "",
            Toned(verdicts.get(unit.exchanger.id), "warning"),
        )
        for unit in design.units
    ]
    bought = sum(unit.new_area_m2 for unit in design.units) if is_retrofit else None
    rows += [(what, *[None] * (len(NEW_COLUMNS) - 4), cost, None, None) for what, cost in design.other_capital.items()]
    sums = sum(unit.shells for unit in design.units), design.area_m2, bought, None, None, design.capital_cost
    total = "Total", *[None] * (len(NEW_COLUMNS) - 9), *sums, None, None
    page.table(NEW_COLUMNS, [*rows, [Toned(value, "strong") for value in total]])


def _name_type(design: Design, unit: SizedExchanger) -> str:
    """Only where it is not shell-and-tube."""
    equipment = design.problem.costs.choose_equipment(*find_sides(unit.exchanger, design.schedule, design.tank))
    return "" if equipment == "shell-and-tube" else equipment


def _itemise_capital(design: Design, unit: SizedExchanger) -> tuple[float | None, float | None]:
    """The factor on its price and what its pipes cost, where they count."""
    costs, sides = design.problem.costs, find_sides(unit.exchanger, design.schedule, design.tank)
    factor, pipes = costs.find_factor(*sides), costs.law(*sides).piping * unit.exchanger.is_new
    return factor if factor != 1 and unit.capital_cost else None, pipes or None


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
        *(design.schedule.periods[unit.hardest].label or None, exchanger.duty_kW),
        *(rating.hot_in_C, rating.hot_out_C, rating.cold_in_C, rating.cold_out_C, rating.approach_K, rating.u_kW_m2K),
    )


def draw_grid(page: Page, design: Design, today: Design | None = None) -> None:
    from pinchcore.report.figures.networks import draw_grids
    from pinchcore.report.toolkit.drawing import drawing

    with drawing():
        for _, figure in draw_grids(design, design.title.lower(), page.units, today):
            page.picture(figure)


def draw_driving_forces(page: Page, design: Design) -> None:
    if design.recovery_kW and design.schedule.is_steady:
        page.heading("Driving forces", "Exchangers that follow the composite curves' line need the least area.")
        page.charts(chart_driving_force(design, design.title.lower()), across=1, height=320)
