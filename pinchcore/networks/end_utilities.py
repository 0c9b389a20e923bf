"""Finishing streams on utilities."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pinchcore.display.text import make_unique
from pinchcore.economics.utilities import Utility
from pinchcore.errors import InputError
from pinchcore.networks.design import Design
from pinchcore.networks.evaluation import SLACK_K, SLACK_SHARE, evaluate_periods, place_units
from pinchcore.networks.model import Exchanger, Network, Networks, list_ids, map_exchangers
from pinchcore.networks.sizing import size_exchanger
from pinchcore.periods.schedule import Schedule
from pinchcore.problem import Problem
from pinchcore.streams import Segment, Stream, cut_segments

Load = tuple[tuple[Segment, ...], float]  # a part of a stream, and the duty there in kW


def choose_utility(schedule: Schedule, stream: Stream, loads: Sequence[Load]) -> Utility:
    """The utility that does a load in each period, in one unit, at least total cost; a reserve only if no other can.

    Among utilities of one price the mildest serves. Raising steam is heat recovery, which is left to the designs.
    """
    offers: dict[tuple[bool, float], tuple[float, Utility]] = {}
    for utility in sorted(schedule.utility_by_name.values(), key=lambda utility: utility.harshness):
        tie = utility in schedule.reserves, utility.cost_per_kW_year
        if utility.kind != stream.kind and tie not in offers and utility.may_finish:
            cost = _price_end(schedule, stream, utility, loads)
            offers |= {} if cost is None else {tie: (cost, utility)}
    if not offers:
        raise explain_no_utility(schedule.basis, stream)
    return offers[min(offers, key=lambda tie: (tie[0], offers[tie][0]))][1]


def explain_no_utility(problem: Problem, stream: Stream) -> InputError:
    is_hot, reach_K = stream.kind == "hot", stream.utility_approach_K(problem.dt_min_K)
    needed = f"{stream.t_target_C + (-reach_K if is_hot else reach_K):g} °C or {'below' if is_hot else 'above'}"
    limit = "coldest_utility_C" if is_hot else "hottest_utility_C"
    lift = (
        f"Widen its {limit}" if stream.name in problem.rules.partner_range_C else "Remove one of its forbidden matches"
    )
    return InputError(
        f"every utility that could finish this stream is forbidden to it; it needs one at {needed}",
        place=stream.name,
        remedy=f"{lift}, add such a utility, or lower ΔTmin.",
    )


def _price_end(schedule: Schedule, stream: Stream, utility: Utility, loads: Sequence[Load]) -> float | None:
    approach_K = schedule.basis.approach_K(stream, utility.as_stream())
    return price_service(schedule, stream, utility, loads, approach_K)


def price_service(
    schedule: Schedule, stream: Stream, utility: Utility, loads: Sequence[Load], approach_K: float
) -> float | None:
    """The annual cost of one heater or cooler with its utility; None where that may not serve, or comes too close."""
    basis, other = schedule.basis, utility.as_stream()
    hot, cold = (stream, other) if stream.kind == "hot" else (other, stream)
    if not basis.rules.may_match(hot, cold):
        return None
    law, size, shells, cost = basis.costs.law(hot, cold), 0.0, 1, 0.0
    for (segments, duty_kW), share in zip(loads, schedule.year_shares, strict=True):
        if duty_kW:
            sides = (segments, other.segments) if stream.kind == "hot" else (other.segments, segments)
            rating = size_exchanger(*sides, duty_kW, basis.costs.correction(law))
            if rating.approach_K < approach_K - SLACK_K / 2:
                return None
            size, shells = max(size, duty_kW if law.by_duty else rating.area_m2), max(shells, rating.shells)
            cost += duty_kW * share * utility.cost_per_kW_year
    return cost + law.annuity * law.capital(size, shells)


def finish_streams(networks: Networks, schedule: Schedule) -> Networks:
    """The networks with a heater or a cooler at the end of every stream that ever falls short of its target."""
    duties = [{exchanger.id: exchanger.duty_kW for exchanger in network.exchangers} for network in networks]
    ends: dict[str, tuple[Exchanger, list[float]]] = {}
    for number, (name, stream) in enumerate(schedule.streams.items()):
        loads: list[Load] = []
        for period, own in zip(schedule.periods, duties, strict=True):
            flowing = period.problem.stream_by_name.get(name)
            done = sum(own[key] for key in list_ids(networks[0].paths.get(name, ())))
            if flowing and not stream.soft and flowing.duty_kW - done > flowing.duty_kW * SLACK_SHARE / 2:
                loads.append((cut_segments(flowing.segments, done, flowing.duty_kW), flowing.duty_kW - done))
            else:
                loads.append(((), 0.0))
        if any(duty for _, duty in loads):
            utility = choose_utility(schedule, stream, loads).name
            sides = (name, utility) if stream.kind == "hot" else (utility, name)
            ends[name] = Exchanger(make_unique(f"end {number}", duties[0]), *sides, 0.0), [duty for _, duty in loads]
    finished = []
    for index, network in enumerate(networks):
        added = tuple(replace(exchanger, duty_kW=rests[index]) for exchanger, rests in ends.values())
        paths = {name: network.paths.get(name, ()) for name in schedule.streams}
        paths |= {name: (*paths[name], exchanger.id) for name, (exchanger, _) in ends.items()}
        finished.append(replace(network, exchangers=network.exchangers + added, paths=paths))
    return tuple(finished)


def assign_utilities(network: Network, schedule: Schedule) -> Network:
    """A network of one period, with each heater and cooler on the utility that serves its place best."""
    placed, exchangers = place_units(network), []
    for exchanger in network.exchangers:
        sides = [schedule.streams.get(name) for name in (exchanger.hot, exchanger.cold)]
        if not all(sides) and (stream := sides[0] or sides[1]):
            start, end, _ = placed[stream.name][exchanger.id]
            name = choose_utility(
                schedule, stream, [(cut_segments(stream.segments, start, end), exchanger.duty_kW)]
            ).name
            exchanger = replace(exchanger, cold=name) if stream.kind == "hot" else replace(exchanger, hot=name)
        exchangers.append(exchanger)
    return replace(network, exchangers=tuple(exchangers))


def prefer_mild_utilities(design: Design) -> Design:
    """Put each new heater and cooler on the mildest utility of its price, though that needs more area."""
    schedule, swaps = design.schedule, dict[str, dict[str, Any]]()
    for unit in design.units:
        exchanger, utilities = unit.exchanger, schedule.utility_by_name
        used = utilities.get(exchanger.hot) or utilities.get(exchanger.cold)
        if used is None or exchanger.owned_area_m2 or not used.may_finish:
            continue
        tied = (u for u in utilities.values() if (u.kind, u.cost_per_kW_year) == (used.kind, used.cost_per_kW_year))
        milder = [u for u in tied if u.harshness < used.harshness and u.may_finish and u not in schedule.reserves]
        stream = schedule.streams[exchanger.cold if used.kind == "hot" else exchanger.hot]
        for utility in sorted(milder, key=lambda utility: -utility.harshness):
            if (
                _price_end(schedule, stream, utility, find_loads(design.networks, schedule, exchanger.id, stream))
                is not None
            ):
                swaps[exchanger.id] = {used.kind: utility.name}
    if not swaps:
        return design
    networks = map_exchangers(design.networks, lambda exchanger: replace(exchanger, **swaps.get(exchanger.id, {})))
    return evaluate_periods(design.kind, networks, schedule)


def find_loads(networks: Networks, schedule: Schedule, key: str, stream: Stream) -> list[Load]:
    """What a unit does on a stream in each period."""
    loads: list[Load] = []
    for network, period in zip(networks, schedule.periods, strict=True):
        if span := place_units(network)[stream.name].get(key):
            start, end, share = span
            loads.append(
                (cut_segments(period.problem.stream_by_name[stream.name].segments, start, end), (end - start) * share)
            )
        else:
            loads.append(((), 0.0))
    return loads


def build_without_recovery(schedule: Schedule) -> Networks:
    return finish_streams((Network((), {}),) * len(schedule.periods), schedule)
