"""What a network would save with no more recovery, were its heaters and coolers divided among cheaper utilities."""

from collections.abc import Sequence

from pinchcore.economics.utilities import Utility
from pinchcore.networks.design import Design, Run
from pinchcore.networks.steam_use import find_heat_above_kW
from pinchcore.streams import Stream


def find_level_saving(design: Design) -> float:
    """In the utility bill, for a year. The further units that it would take are not counted."""
    schedule, saving = design.schedule, 0.0
    offered = [u for u in schedule.utility_by_name.values() if u.may_finish and u not in schedule.reserves]
    for unit in (unit for unit in design.units if unit.service in ("heater", "cooler")):
        hot, cold = unit.exchanger.hot, unit.exchanger.cold
        stream, used = (cold, hot) if unit.service == "heater" else (hot, cold)
        own = schedule.utility_by_name[used]
        cheaper = [u for u in offered if u.kind == own.kind and 0 <= u.cost_per_kW_year < own.cost_per_kW_year]
        for run, share in zip(unit.runs, schedule.year_shares, strict=True):
            if run and not own.raises:
                saving += share * _divide_run(design, run, schedule.streams[stream], own, cheaper)
    return saving


def _divide_run(design: Design, run: Run, stream: Stream, own: Utility, cheaper: Sequence[Utility]) -> float:
    """Each level, from the cheapest on, takes all that is left within its reach."""
    heats, hot_side, cold_side = zip(*run.rating.profile, strict=True)
    saving = served_kW = 0.0
    for utility in sorted(cheaper, key=lambda utility: utility.cost_per_kW_year):
        sides = (stream, utility.as_stream()) if stream.kind == "hot" else (utility.as_stream(), stream)
        approach_K = design.problem.approach_K(*sides)
        if stream.kind == "hot":
            can_start = hot_side[0] >= utility.t_out_C + approach_K
            reach_kW = find_heat_above_kW(heats, hot_side, utility.t_in_C + approach_K)
        else:
            can_start = cold_side[-1] <= utility.t_out_C - approach_K
            reach_kW = run.duty_kW - find_heat_above_kW(heats, cold_side, utility.t_in_C - approach_K + 1e-9)
        if can_start and reach_kW > served_kW and design.problem.rules.may_match(*sides):
            saving += (reach_kW - served_kW) * (own.cost_per_kW_year - utility.cost_per_kW_year)
            served_kW = reach_kW
    return saving
