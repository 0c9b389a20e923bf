"""What the user must be told about the designed networks."""

from collections.abc import Sequence

from extractor.notes import Notes
from pinchcore.display import round_money
from pinchcore.economics.utilities import FREEZING_C
from pinchcore.networks.design import Design
from pinchcore.networks.effort import Effort
from pinchcore.periods.schedule import Schedule
from pinchcore.text import list_names

MANY_UNITS = 1.3  # times the unit target
LONG_TAIL_K = 50.0  # over which a column's vapour condenses
NOTABLE_SHARE = 0.01  # of a network's annual cost


def write_design_notes(designs: Sequence[Design], schedule: Schedule, effort: Effort, notes: Notes) -> None:
    if effort.stop.is_set():
        notes.warnings.append(
            "The search was interrupted. The networks hold, but a longer search may find better ones."
        )
    if len(schedule.periods) > 1:
        notes.assumptions.append(
            "An exchanger is sized for its hardest period, and is partly bypassed in the others. Bypasses, pumps, "
            "pipes and the heat to warm equipment up are not costed."
        )
    if any(utility.raises for design in designs for utility, _ in design.utility_duties):
        share = schedule.basis.steam_raising.export_share
        notes.assumptions.append(
            "Raised steam is saturated, from feed water at its boiling point. It is worth its price as far as the "
            "plant's own heaters use it, at its level or a lower one. "
            + (
                f"The rest earns {share:.0%} of its price."
                if share
                else "To sell the rest, give export_share under [steam]."
            )
        )
    for design in designs:
        if design.name != "retrofit" and (taken := [utility.name for utility in design.reserves_taken]):
            notes.warnings.append(
                f"The {design.name} network found no way to finish every stream on the given utilities, and uses "
                f"the assumed {list_names(taken)}. Add a utility at that level, or lower ΔTmin."
            )
    if designs:
        _warn_of_light_gas(designs[0], notes)
        _warn_of_frozen_steam(designs[0], notes)


def _warn_of_light_gas(design: Design, notes: Notes) -> None:
    """A simulated total condenser liquefies even a trace of hydrogen, at a temperature that no plant would pay for."""
    problem = design.problem
    for name in sorted(problem.rules.practice.columns & design.schedule.streams.keys()):
        stream, cost = design.schedule.streams[name], 0.0
        if stream.t_supply_C - stream.t_target_C < LONG_TAIL_K:
            continue
        for unit in (unit for unit in design.units if unit.service == "cooler" and unit.exchanger.hot == name):
            utility = design.schedule.utility_by_name[unit.exchanger.cold]
            cost += design.mean_kW(unit) * utility.cost_per_kW_year * (utility.t_in_C < 0)
        if cost > NOTABLE_SHARE * abs(design.total_annual_cost):
            notes.warnings.append(
                f"{name} cools from {stream.t_supply_C:,.1f} °C to {stream.t_target_C:,.1f} °C, and the {design.name} "
                f"network pays {round_money(cost):,.0f} {problem.costs.currency} a year to refrigerate it. So wide a "
                "range usually means light gas, which a total condenser liquefies and a real plant vents. If so, "
                "simulate a partial condenser with a vent, and run again."
            )


def _warn_of_frozen_steam(design: Design, notes: Notes) -> None:
    """At low load the condensate cools to the wall's temperature, and ice bursts the tubes."""
    heaters = []
    for unit in design.units:
        utility = design.schedule.utility_by_name.get(unit.exchanger.hot)
        is_new = unit.exchanger.is_moved or not unit.exchanger.owned_area_m2
        inlet_C = min((run.rating.cold_in_C for run in unit.runs if run), default=FREEZING_C)
        if is_new and utility and utility.latent_kJ_kg and inlet_C < FREEZING_C:
            heaters.append(f"{unit.exchanger.id} ({unit.exchanger.cold}, from {inlet_C:,.1f} °C)")
    if heaters:
        notes.warnings.append(
            f"In the {design.name} network, steam heats a stream that enters below 0 °C, so its condensate could "
            f"freeze: {list_names(heaters)}. Use a fluid between the two, such as methanol or propane, which the cost "
            "leaves out; or add a utility that does not freeze."
        )


def warn_of_missed_target(designs: Sequence[Design], notes: Notes) -> None:
    for design in (design for design in designs if design.name == "max_recovery"):
        schedule, problem = design.schedule, design.problem
        excess = design.utility_kW("hot") - schedule.ruled_targets.hot_utility_kW
        if excess > 1e-5 * sum(stream.duty_kW for stream in schedule.streams.values()):
            cause, amount = "With a fair number of units", f"{excess:,.1f} kW more heating"
            if not schedule.is_steady:
                energy = excess * problem.costs.hours_per_year / 1000
                cause, amount = "As one network for all periods", f"{energy:,.1f} MWh more heating a year"
            elif problem.rules.limit_recovery:
                cause = "Under the rules on splits and matches"
            notes.warnings.append(f"{cause}, the max_recovery network needs {amount} than the target.")
        elif schedule.is_steady and len(design.units) > MANY_UNITS * problem.targets.units + 2:
            notes.warnings.append(
                f"The max_recovery network has {len(design.units)} units, where the target is {problem.targets.units}. "
                "The last of the heat costs the extra units, so read it as a bound and not as a design."
            )
