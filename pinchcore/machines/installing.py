"""Adding a machine's streams to a plant, and targeting it again."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pinchcore.display.text import make_unique
from pinchcore.machines.cycle import Cycle
from pinchcore.machines.machine import Machine
from pinchcore.machines.offer import Offer
from pinchcore.machines.vapour import extend_rules, find_condensing_part, remove_vapour
from pinchcore.problem import Problem
from pinchcore.streams import scale_stream

LEAST_FUEL_USE = 0.6  # assumed: the share of its fuel that a machine must make use of to pass for cogeneration


def install_machine(
    offer: Offer, cycle: Cycle, loads_kW: Sequence[float], problems: Sequence[Problem], zone: str = ""
) -> Machine:
    taken = {name for p in problems for name in (*p.stream_by_name, *(u.name for u in p.given_utilities))}
    cycle = replace(cycle, streams=tuple(replace(s, name=make_unique(s.name, taken), zone=zone) for s in cycle.streams))
    condensate = make_unique(f"{offer.source} condensate", taken)
    after = [
        _recompress(problem, cycle, load, offer.source, condensate) if offer.source else _add(problem, cycle, load)
        for problem, load in zip(problems, loads_kW, strict=True)
    ]
    load_kW = heat_kW = max(loads_kW)
    fullest = list(loads_kW).index(load_kW)
    if cycle.is_cogeneration and not cycle.passed:
        heat_kW = problems[fullest].net_targets.hot_utility_kW - after[fullest].net_targets.hot_utility_kW
    bill = offer.costing.find_bill(cycle, loads_kW, [problem.costs.hours_per_year for problem in problems])
    doubts = (*cycle.doubts, *_doubt_size(offer, cycle, load_kW, heat_kW))
    return Machine.between(
        *(problems, after, bill, fullest, doubts),
        kind=offer.kind,
        name=offer.name,
        accepted=offer.accept,
        cycle=cycle,
        source=offer.source,
        loads_kW=tuple(loads_kW),
        heat_kW=heat_kW,
    )


def _add(problem: Problem, cycle: Cycle, load_kW: float) -> Problem:
    added = [scale_stream(stream, load_kW) for stream in cycle.streams if load_kW]
    return replace(problem, streams=(*problem.streams, *added))


def _recompress(problem: Problem, cycle: Cycle, load_kW: float, source: str, condensate: str) -> Problem:
    compressed = scale_stream(cycle.streams[0], load_kW)
    problem = replace(problem, rules=extend_rules(problem.rules, source, (compressed.name, condensate)))
    if not load_kW:
        return problem
    vapour = problem.stream_by_name[source]
    share = load_kW * cycle.vapour_kW / sum(segment.duty_kW for segment in find_condensing_part(vapour))
    lifted = replace(vapour, name=compressed.name, segments=compressed.segments, method=compressed.method)
    parts = {source: (*remove_vapour(vapour, share, condensate), lifted)}
    return replace(problem, streams=tuple(new for old in problem.streams for new in parts.get(old.name, (old,))))


def _doubt_size(offer: Offer, cycle: Cycle, load_kW: float, heat_kW: float) -> Iterator[str]:
    power_kW = abs(cycle.power_kW) * load_kW
    if power_kW < offer.least_power_kW:
        yield f"it makes {power_kW:,.0f} kW, and few are sold below {offer.least_power_kW:,.0f} kW"
    if cycle.is_cogeneration:
        fuel_use = (power_kW + heat_kW) / (cycle.fuel_kW * load_kW)
        if fuel_use < LEAST_FUEL_USE:
            yield f"only {fuel_use:.0%} of its fuel becomes power or useful heat"
