"""The sheet of today's plant."""

import math

from pinchcore.existing.diagnosis import Diagnosis
from pinchcore.existing.findings import Finding
from pinchcore.networks.design import SizedExchanger
from pinchcore.report.figures.grid_layout import mark_units
from pinchcore.report.flowsheet.sheet import show_todays_flowsheet
from pinchcore.report.money import Money
from pinchcore.report.sheets.hardware import write_hardware
from pinchcore.report.sheets.networks import (
    CROSSED,
    HAND_CHECK,
    UNIT_COLUMNS,
    draw_driving_forces,
    draw_grid,
    tabulate_unit,
)
from pinchcore.report.toolkit import Book, Column, Row, Toned
from pinchcore.report.toolkit.formulas import add_up
from pinchcore.study import Study
from pinchcore.targets.energy import find_energy_targets
from pinchcore.targets.groups import split_at_zones

TODAY_COLUMNS = (
    *UNIT_COLUMNS,
    Column("U measured", "coefficient", optional=True),
    Column("U assumed", "coefficient", optional=True),
    Column("Area", "area"),
    Column("Area is"),
    Column("Shells", "count", optional=True),
    Column("Part of", optional=True),
    Column("Flag", optional=True, widest=150),
)
U_FLAGS = {"low": "low U: fouled?", "implausible": "implausible U: area set aside"}
CAUSE_COLUMNS = (
    Column("Unit"),
    Column("Rank", "count"),
    Column("Cause"),
    Column("Cost", "annual money"),
    Column("Heat", "power"),
)


def write_today(book: Book, study: Study, diagnosis: Diagnosis) -> None:
    design, units = diagnosis.design, book.units
    problem = design.problem
    parts = [find_energy_targets(part, problem.dt_min_K) for part in split_at_zones(problem.streams, problem.rules)]
    heating_kW, cooling_kW = sum(own.hot_utility_kW for own in parts), sum(own.cold_utility_kW for own in parts)
    note = (
        f"Heating {units.amount('power', design.utility_kW('hot'))} against a target of "
        f"{units.amount('power', heating_kW)}; cooling {units.amount('power', design.utility_kW('cold'))} against "
        f"{units.amount('power', cooling_kW)}."
    )
    if problem.ruled_targets.is_raised:
        note += f" Those targets allow every match{' within a zone, and none between' if len(parts) > 1 else ''}."
    page = book.page("Today", "Today's plant", note)
    show_todays_flowsheet(page, study)
    draw_grid(page, design)
    if causes := diagnosis.causes:
        note = (
            "Each kW costs both heating and cooling: a heater or cooler its own utility, and otherwise the cheapest "
            "that recovering it would relieve."
        )
        note += " A negative entry is an exchanger that comes closer than ΔTmin." * (causes[-1].duty_kW < 0)
        page.heading("Why it misses the target", note)
        money = Money(study)
        costs = [money.add_bills(cause.loads) for cause in causes]
        rows: list[Row] = [(c.unit, rank, c.reason, costs[rank - 1], c.duty_kW) for rank, c in enumerate(causes, 1)]
        total = "Total", None, None, add_up(costs), sum(c.duty_kW for c in causes)
        page.table(CAUSE_COLUMNS, [*rows, [Toned(value, "strong") for value in total]])
    has_shared_unit = any(finding.shared_unit for finding in diagnosis.findings)
    if not has_shared_unit:
        draw_driving_forces(page, design)
    note = f"{HAND_CHECK} An inferred area is what the film coefficients ask for today's duty."
    if any(finding.measured_u_kW_m2K for finding in diagnosis.findings):
        note += " A measured U is the one that duty and area show, so check with that. "
        note += "U is the one that the unit is held to."
    if has_shared_unit:
        note += " The parts of a multi-stream exchanger show the approach and the U of its composite curves."
    page.heading("Existing exchangers", note + CROSSED * any(f.area_m2 is None for f in diagnosis.findings))
    unit_marks = mark_units(design)
    pairs = zip(design.units, diagnosis.findings, strict=True)
    page.table(
        TODAY_COLUMNS,
        [(*tabulate_unit(design, u, found.rating, unit_marks), *_tabulate_finding(found, u)) for u, found in pairs],
    )
    write_hardware(page, design)


def _tabulate_finding(finding: Finding, unit: SizedExchanger) -> Row:
    if finding.is_mixing:
        return None, None, None, "none: a mixer", None, "", ""
    source = Toned("inferred", "assumed") if finding.area_is_inferred else "given"
    flag = f"{finding.flag}, if served in parallel" if finding.flag and finding.is_parallel else finding.flag
    flags = "; ".join(words for words in (flag, U_FLAGS.get(finding.u_flag)) if words)
    coefficients = finding.measured_u_kW_m2K, finding.assumed_u_kW_m2K if finding.measured_u_kW_m2K else None
    shells = unit.exchanger.owned_shells or None
    return *coefficients, finding.area_m2 or math.inf, source, shells, finding.shared_unit, Toned(flags, "warning")
