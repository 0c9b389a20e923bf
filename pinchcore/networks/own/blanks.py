"""Blank duties that the balances leave open: as much heat as the approach allows."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from pinchcore.networks.evaluation import SLACK_K, SLACK_SHARE
from pinchcore.networks.model import Network, Path, drop_idle_steps, find_spans
from pinchcore.networks.own.balances import Balances, Duties
from pinchcore.networks.sizing import size_exchanger
from pinchcore.streams import cut_segments
from pinchcore.targets.cascade import Floats

HALVINGS = 24
Margins = dict[tuple[str, str], float]  # by unit and limit, in K or in per cent; negative where the limit is broken


def fill_blanks(balances: Balances) -> Network:
    """The network with every duty and fraction known."""
    duties = {exchanger.id: exchanger.duty_kW for exchanger in balances.network.exchangers}
    duties |= dict.fromkeys(balances.taking_most, 0.0)
    if blanks := [key for key, duty in duties.items() if math.isnan(duty) and key not in balances.on_utility]:
        duties = balances.solve_blanks(duties) or _recover_most(balances, duties, blanks, together=True)
    if balances.taking_most:
        duties = _recover_most(balances, duties, list(balances.taking_most), together=False)
    return balances.build_network(duties)


def _recover_most(balances: Balances, duties: Duties, blanks: list[str], *, together: bool) -> Duties:
    """Heaters and coolers give way. No unit comes closer than the approach, or than it does without the blank ones.

    Matches rise `together` by a linear programme, which is exact for straight streams. For bent ones its answer is cut
    back until it holds. Each duty is then raised by itself.
    """
    names = [name for name, ids in balances.ids.items() if not set(blanks).isdisjoint(ids)]
    found = duties | dict.fromkeys(blanks, 0.0)
    floors = {limit: min(margin, 0.0) for limit, margin in _measure_margins(balances, names, found).items()}

    def holds(trial: Duties) -> bool:
        margins = _measure_margins(balances, names, trial)
        return all(margin >= floors.get(limit, 0.0) - SLACK_K / 100 for limit, margin in margins.items())

    advance = partial(_advance_duties, holds)
    if together:
        found = advance(found, dict(zip(blanks, _solve_on_chords(balances, names, found, blanks), strict=True)))
    for key in blanks:
        room = min(_find_room_kW(balances, name, found) for name in names if key in balances.ids[name])
        found = advance(found, {key: room}) if room > 0 else found
    least = SLACK_SHARE / 2 * min(balances.problem.stream_by_name[name].duty_kW for name in names)
    return found | {key: 0.0 for key in blanks if found[key] < least}


def _advance_duties(holds: Callable[[Duties], bool], start: Duties, rises: Duties) -> Duties:
    """As far along the rises as still holds."""

    def at(share: float) -> Duties:
        return start | {key: start[key] + share * rise for key, rise in rises.items()}

    if holds(at(1.0)):
        return at(1.0)
    low, high = 0.0, 1.0
    for _ in range(HALVINGS if holds(at(1e-4)) else 0):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(at(middle)) else (low, middle)
    return at(low)


def _find_room_kW(balances: Balances, name: str, duties: Duties) -> float:
    return balances.rest_kW(name, duties | {key: 0.0 for key in balances.ids[name] if balances.may_give_way(key)})


def _measure_margins(balances: Balances, names: list[str], duties: Duties) -> Margins:
    """Of the units on these streams: the approach of each match, and how far each stays from a stream's end."""
    network, problem = balances.build_network(duties), balances.problem
    streams, closed = problem.stream_by_name, {each.id: each.duty_kW for each in network.exchangers}
    placed = {name: find_spans(drop_idle_steps(network.paths[name], closed), closed) for name in streams}
    margins = {
        (key, name): 100 * (1 - end / problem.rules.reach_kW(streams[name]))
        for name in names
        for key, (_, end, _) in placed[name].items()
    }
    for unit in network.exchangers:
        if unit.duty_kW and unit.id in balances.sides and (unit.hot in names or unit.cold in names):
            sides = balances.sides[unit.id]
            hot, cold = (
                cut_segments(streams[side.name].segments, *placed[side.name][unit.id][:2])
                if side.name in streams
                else side.segments
                for side in sides
            )
            margins[unit.id, ""] = size_exchanger(hot, cold, unit.duty_kW).approach_K - problem.approach_K(*sides)
    return margins


def _solve_on_chords(balances: Balances, names: list[str], duties: Duties, blanks: list[str]) -> list[float]:
    """The most recovery, were each stream one straight line. A stream with no heater or cooler is finished first."""
    from scipy.optimize import linprog

    limits = np.array(list(_list_limits(balances, names, duties, blanks)))
    bare = [balances.ids[name] for name in names if balances.on_utility.isdisjoint(balances.ids[name])]
    weights = [-1.0 - sum(key in ids for ids in bare) for key in blanks]
    result = linprog(weights, A_ub=-limits[:, 1:], b_ub=np.maximum(limits[:, 0], 0.0))
    return list(np.maximum(result.x, 0.0).tolist()) if result.success else [0.0] * len(blanks)


def _list_limits(balances: Balances, names: list[str], duties: Duties, blanks: list[str]) -> Iterator[Floats]:
    """What may not be negative, each as a constant followed by its factors on the blank duties."""
    one, *columns = np.eye(len(blanks) + 1)
    closed, streams = balances.close_streams(duties), balances.problem.stream_by_name
    forms = {key: one * duty for key, duty in closed.items()} | dict(zip(blanks, columns, strict=True))
    ends: dict[tuple[str, str], list[Floats]] = {}
    for name, stream in streams.items():
        placed: dict[str, tuple[Floats, Floats]] = {}
        _place_forms(balances.network.paths[name], forms, 0 * one, 1.0, placed)
        slope = (stream.t_target_C - stream.t_supply_C) / stream.duty_kW
        ends |= {(name, key): [stream.t_supply_C * one + slope * heat for heat in span] for key, span in placed.items()}
        if name in names:
            taken = sum(forms[key] for key in placed if key in blanks)
            yield _find_room_kW(balances, name, duties) * one - taken
    for unit in balances.network.exchangers:
        if {unit.hot, unit.cold} <= streams.keys() and forms[unit.id].any():
            least = balances.problem.approach_K(streams[unit.hot], streams[unit.cold]) * one
            (hot_in, hot_out), (cold_in, cold_out) = ends[unit.hot, unit.id], ends[unit.cold, unit.id]
            yield from (hot_in - cold_out - least, hot_out - cold_in - least)


def _place_forms(
    path: Path, forms: dict[str, Floats], heat: Floats, flow: float, placed: dict[str, tuple[Floats, Floats]]
) -> Floats:
    """As `spans` does. Where fractions are blank the branches end together, and each unit is given that whole span."""
    for step in path:
        start = heat
        if isinstance(step, str):
            heat = heat + forms[step] / flow
            placed[step] = start, heat
        elif any(math.isnan(branch.fraction) for branch in step.branches):
            inner: dict[str, tuple[Floats, Floats]] = {}
            for branch in step.branches:
                heat = _place_forms(branch.path, forms, heat, flow, inner)
            placed |= dict.fromkeys(inner, (start, heat))
        else:
            for branch in step.branches:
                end = _place_forms(branch.path, forms, start, flow * branch.fraction, placed)
                heat = heat + branch.fraction * (end - start)
    return heat
