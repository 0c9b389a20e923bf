"""The one evaluator: any network's temperatures, areas and costs, in one period or in many."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pinchcore.economics.costs import CostLaw, Costs, Purchase
from pinchcore.economics.formulas import count_shells, size_added_shells
from pinchcore.economics.steam import find_mains, find_net_loads
from pinchcore.networks.design import Design, DesignKind, Duties, Run, Service, SizedExchanger
from pinchcore.networks.model import Exchanger, Network, Networks, drop_idle_steps, find_spans
from pinchcore.networks.sizing import size_exchanger
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.tank import Tank, stored_kWh
from pinchcore.problem import Problem
from pinchcore.streams import Kind, Segment, Stream, cut_segments

SLACK_K = 1e-4
SLACK_SHARE = 2e-6  # of a stream's duty
AREA_MARGIN = 1.02  # an existing exchanger is taken to manage this much more than its area


def evaluate_network(kind: DesignKind, network: Network, problem: Problem) -> Design:
    """The same as `evaluate_periods`, for a plant of one period."""
    return evaluate_periods(kind, (network,), Schedule.steady(problem))


def evaluate_periods(kind: DesignKind, networks: Networks, schedule: Schedule) -> Design:
    """Size and cost a network over its periods. An exchanger that is always idle is no unit of the design."""
    tank = networks[0].tank
    runs = [_run_period(schedule, index, network) for index, network in enumerate(networks)]
    units = tuple(
        _size_unit(exchanger, own, schedule, tank)
        for exchanger, own in zip(networks[0].exchangers, zip(*runs, strict=True), strict=True)
        if any(own)
    )
    design = Design(kind, schedule, networks, units, *_sum_utilities(networks, schedule))
    if tank is None:
        return design
    flows = zip(design.service_kW("charge"), design.service_kW("draw"), schedule.periods, strict=True)
    stored = stored_kWh([(charge - draw) * period.duration_h for charge, draw, period in flows])
    return replace(design, tank=replace(tank, stored_kWh=stored))


def find_sides(exchanger: Exchanger, schedule: Schedule, tank: Tank | None) -> tuple[Stream, Stream]:
    """The hot and the cold side. A utility, or the tank's medium, is a stream of 1 kW."""

    def side(name: str, kind: Kind) -> Stream:
        return tank.loop(name, kind, 1.0) if tank and name == tank.storage.name else schedule.side(name)

    return side(exchanger.hot, "hot"), side(exchanger.cold, "cold")


def place_units(network: Network) -> dict[str, dict[str, tuple[float, float, float]]]:
    """For each stream, the `spans` of the exchangers that work on it."""
    duties = {exchanger.id: exchanger.duty_kW for exchanger in network.exchangers}
    return {name: find_spans(drop_idle_steps(path, duties), duties) for name, path in network.paths.items()}


def _run_period(schedule: Schedule, index: int, network: Network) -> list[Run | None]:
    streams, costs, placed = schedule.periods[index].problem.stream_by_name, schedule.basis.costs, place_units(network)

    def run(exchanger: Exchanger) -> Run:
        sides, curves, at_flow, fractions = find_sides(exchanger, schedule, network.tank), [], [], []
        for side in sides:
            start, end, fraction = placed[side.name][exchanger.id] if side.name in schedule.streams else (0.0, 1.0, 1.0)
            segments, gain = streams.get(side.name, side).segments, _find_film_gain(exchanger, side, fraction, schedule)
            curves.append(cut_segments(segments, start, end))
            at_flow.append(curves[-1] if gain == 1 else cut_segments(_scale_films(segments, gain), start, end))
            fractions.append(fraction)
        u_share = exchanger.u_share
        if at_flow != curves:
            u_share *= (
                size_exchanger(at_flow[0], at_flow[1], 1.0).u_kW_m2K
                / size_exchanger(curves[0], curves[1], 1.0).u_kW_m2K
            )
        owned = u_share, exchanger.owned_shells, exchanger.owned_area_m2
        rating = size_exchanger(curves[0], curves[1], exchanger.duty_kW, costs.correction(costs.law(*sides)), *owned)
        return Run(exchanger.duty_kW, rating, fractions[0], fractions[1], u_share)

    return [run(exchanger) if exchanger.duty_kW else None for exchanger in network.exchangers]


def find_flow_ratio(exchanger: Exchanger, kind: Kind, fraction: float, schedule: Schedule) -> float:
    """The flow through one side of an existing unit, over today's. Two different streams compare by their CP."""
    name, today = getattr(exchanger, kind), exchanger.today.side(kind) if exchanger.today else None
    if today is None or not {name, today.name} <= schedule.streams.keys():
        return 1.0
    if name == today.name:
        return fraction / today.fraction
    now, before = (schedule.streams[each].capacity_flow_kW_K for each in (name, today.name))
    return fraction / today.fraction * (now / before if now and before else 1.0)


def _find_film_gain(exchanger: Exchanger, side: Stream, fraction: float, schedule: Schedule) -> float:
    """In an existing unit, h = h today (flow / flow today)^n. On another stream than today's it is no better."""
    if exchanger.today is None:
        return 1.0
    ratio = find_flow_ratio(exchanger, side.kind, fraction, schedule)
    ratio = ratio if side.name == exchanger.today.side(side.kind).name else min(ratio, 1.0)
    return math.pow(ratio, schedule.basis.costs.film_flow_exponent)


def _scale_films(segments: tuple[Segment, ...], gain: float) -> tuple[Segment, ...]:
    return tuple(replace(each, h_kW_m2K=each.h_kW_m2K * gain) if each.follows_flow else each for each in segments)


def _size_unit(
    exchanger: Exchanger, runs: Sequence[Run | None], schedule: Schedule, tank: Tank | None
) -> SizedExchanger:
    working = {index: run for index, run in enumerate(runs) if run}
    hardest = max(working, key=lambda index: working[index].rating.area_m2)
    sides, costs = find_sides(exchanger, schedule, tank), schedule.basis.costs
    law, area, owned = costs.law(*sides), working[hardest].rating.area_m2, exchanger.owned_area_m2
    duty, in_series = max(run.duty_kW for run in working.values()), max(run.rating.shells for run in working.values())
    shells = count_shells(duty if law.by_duty else area, 1 if law.is_counter_current else in_series, law.largest)
    new_area, bought = 0.0, None
    if not owned:
        new_area, bought = area, law.buy(duty if law.by_duty else area, in_series)
    elif area > owned * AREA_MARGIN:
        new_area, shells, bought = _add_shells(exchanger, costs.added_area_law(*sides), duty, area, in_series)
    else:
        shells = exchanger.owned_shells or (shells if math.isfinite(area) else 1)
    moved = None
    if exchanger.is_new and exchanger.is_moved:
        moved = law.buy(duty if law.by_duty else owned, max(exchanger.owned_shells, 1))
    capital = price_unit(exchanger, bought, moved, law, costs)
    exchanger, service = replace(exchanger, duty_kW=working[hardest].duty_kW), _find_service(*sides, schedule)
    sizes = hardest, shells, new_area, capital, capital * law.annuity
    return SizedExchanger(exchanger, service, tuple(runs), *sizes, bought=bought, moved=moved)


def price_unit(
    exchanger: Exchanger, bought: Purchase | None, moved: Purchase | None, law: CostLaw, costs: Costs
) -> float:
    """The area that is bought, the pipes between two zones, and moving what is there."""
    placing = law.piping * exchanger.is_new + (costs.move_share * moved.cost if moved else 0.0)
    return (bought.cost if bought else 0.0) + placing


def _add_shells(
    exchanger: Exchanger, law: CostLaw, duty_kW: float, area_m2: float, in_series: int
) -> tuple[float, int, Purchase]:
    """For an existing unit that needs `area_m2`: the area to buy, its shells in all, and what is bought."""
    owned_m2, owned_shells = exchanger.owned_area_m2, exchanger.owned_shells
    added_m2, added_in_series = area_m2 - owned_m2, max(in_series - owned_shells, 1) if owned_shells else 1
    if law.prices_series:
        added_m2 = size_added_shells(added_m2, owned_m2, owned_shells, law.largest)
    size = duty_kW * added_m2 / area_m2 if law.by_duty else added_m2
    shells = max(owned_shells, 1) + count_shells(size, added_in_series, law.largest)
    return added_m2, shells, law.buy(size, added_in_series)


def _find_service(hot: Stream, cold: Stream, schedule: Schedule) -> Service:
    if hot.name not in schedule.streams:
        return "heater" if hot.is_utility else "draw"
    if cold.name not in schedule.streams:
        return "cooler" if cold.is_utility else "charge"
    return "process"


def _sum_utilities(networks: Networks, schedule: Schedule) -> tuple[Duties, Duties]:
    """Each utility's mean load; and the same without the steam that is raised and used within one period."""
    gross, net = defaultdict[str, float](float), defaultdict[str, float](float)
    for (loads, net_loads), share in zip(list_loads(networks, schedule), schedule.year_shares, strict=True):
        for name, load in net_loads.items():
            gross[name] += loads[name] * share
            net[name] += load * share
    used = [utility for name, utility in schedule.utility_by_name.items() if name in gross]
    return tuple((u, gross[u.name]) for u in used), tuple((u, net[u.name]) for u in used)


def list_loads(networks: Networks, schedule: Schedule) -> Iterator[tuple[dict[str, float], dict[str, float]]]:
    """For each period, the utilities' loads by name; and the same without the steam that is raised and used."""
    utilities, mains = schedule.utility_by_name, find_mains(schedule.utility_by_name)
    for network in networks:
        loads = defaultdict[str, float](float)
        for exchanger in (exchanger for exchanger in network.exchangers if exchanger.duty_kW):
            for name in utilities.keys() & {exchanger.hot, exchanger.cold}:
                loads[name] += exchanger.duty_kW
        yield loads, find_net_loads(loads, mains)
