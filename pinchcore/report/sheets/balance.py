"""Where all the heat of a plant goes, and what is unexplained."""

from collections.abc import Sequence

from pinchcore.plant.energy_balance import UnitBalance
from pinchcore.plant.mixing import find_hidden_recovery_kW
from pinchcore.report.toolkit import Column, Row, Toned
from pinchcore.report.toolkit.page import Page
from pinchcore.study import Study

TOTAL_COLUMNS = (Column("Heat and work into the material", widest=330), Column("Amount", "power"))
UNIT_COLUMNS = (
    Column("Unit", widest=170),
    Column("Kind"),
    Column("Enthalpy in", "power", optional=True),
    Column("Enthalpy out", "power", optional=True),
    Column("Streams gain", "power", optional=True),
    Column("Work", "power", optional=True),
    Column("Heating", "power", optional=True),
    Column("Cooling", "power", optional=True),
    Column("Left out", "power", optional=True),
    Column("Unexplained", "power", optional=True),
    Column("Remark", optional=True),
)
MIXER_COLUMNS = (Column("Mixer", widest=170), Column("Recovery hidden", "power"))
MIXING_COLUMNS = (Column("Mixing"), Column("Heating target", "power"), Column("Cooling target", "power"))


def write_balance(page: Page, study: Study) -> None:
    if not study.balance:
        return
    note = (
        "What the streams of each unit gain, against its work and its duties. Heat and work into the material are "
        "positive. A miss within 1 % of a unit's duty, or within the precision of the file, counts as closed."
    )
    page.heading("Energy balance", note)
    page.table(TOTAL_COLUMNS, _list_totals(study.balance))
    page.gap()
    page.text(_sum_up(study.balance), "muted")
    _write_mixers(page, study)
    if all(unit.unexplained_kW is None and not unit.work_kW for unit in study.balance):
        return  # the table would only repeat the duties
    page.heading(
        "Unit by unit", "The largest miss comes first. Units that neither gain nor lose anything are not shown."
    )
    shown = [unit for unit in study.balance if any(_list_flows(unit))]
    page.table(UNIT_COLUMNS, map(_describe_unit, sorted(shown, key=lambda unit: -abs(unit.unexplained_kW or 0.0))))


def _list_totals(units: Sequence[UnitBalance]) -> list[Row]:
    misses = [unit.unexplained_kW for unit in units if unit.unexplained_kW]
    totals = {
        "Heating that is counted": sum(unit.heating_kW for unit in units),
        "Cooling that is counted": -sum(unit.cooling_kW for unit in units),
        "Heating that is left out": sum(max(unit.left_out_kW, 0.0) for unit in units),
        "Cooling that is left out": sum(min(unit.left_out_kW, 0.0) for unit in units),
        "Work put in": sum(max(unit.work_kW, 0.0) for unit in units),
        "Work taken out": sum(min(unit.work_kW, 0.0) for unit in units),
        "Unexplained gains": sum(max(miss, 0.0) for miss in misses),
        "Unexplained losses": sum(min(miss, 0.0) for miss in misses),
    }
    rows: list[Row] = [(title, heat_kW) for title, heat_kW in totals.items() if heat_kW]
    return [*rows, ("Net, which the products carry away", sum(totals.values()))]


def _sum_up(units: Sequence[UnitBalance]) -> str:
    checked = [unit for unit in units if unit.unexplained_kW is not None]
    if not checked:
        return "The file holds no enthalpies, so no unit can be checked."
    closed = sum(not unit.unexplained_kW for unit in checked)
    return f"{len(checked)} of the {len(units)} units can be checked, and the balance closes on {closed} of them."


def _write_mixers(page: Page, study: Study) -> None:
    problem, isothermal = study.problem, study.isothermal_targets
    hidden = find_hidden_recovery_kW(problem.streams, study.duties, problem.dt_min_K) if problem else {}
    if not (problem and isothermal and hidden):
        return
    page.heading("Mixers", "With isothermal mixing, no heat passes between the feeds of a mixer.")
    cases = ("As simulated", problem.targets), ("Isothermal", isothermal)
    page.table(MIXING_COLUMNS, [(name, each.hot_utility_kW, each.cold_utility_kW) for name, each in cases])
    page.table(MIXER_COLUMNS, sorted(hidden.items(), key=lambda item: -item[1]))


def _list_flows(unit: UnitBalance) -> tuple[float | None, ...]:
    return (
        unit.work_kW or None,
        unit.heating_kW or None,
        -unit.cooling_kW or None,
        unit.left_out_kW or None,
        unit.unexplained_kW or None,
    )


def _describe_unit(unit: UnitBalance) -> Row:
    *flows, unexplained_kW = _list_flows(unit)
    enthalpies = unit.enthalpy_in_kW, unit.enthalpy_out_kW, unit.gain_kW
    return unit.unit, unit.kind, *enthalpies, *flows, Toned(unexplained_kW, "warning"), unit.remark
