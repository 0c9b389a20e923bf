"""Moving supply and target temperatures, with the streams that follow them, and what that saves."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from pinchcore.economics.utilities import Utility
from pinchcore.errors import InputError
from pinchcore.machines.curve import GrandCompositeCurve, build_zone_curves, select_soft_heat
from pinchcore.notes import Words, phrase
from pinchcore.problem import Problem
from pinchcore.rating.exchanger import Curve
from pinchcore.rating.following import Handover, Succession, move_ends
from pinchcore.streams import SENSIBLE_SPAN_K, Segment, Stream
from pinchcore.targets.cascade import Floats, Loads

End = Literal["supply", "target", "level"]  # a level is all of a stream that boils, condenses or reacts
SAME_K = 1e-6


class StreamEnd(NamedTuple):
    stream: str
    end: End


Shifts = Mapping[StreamEnd, float]  # in K
Moved = dict[str, Stream | None]  # the streams that change, by name; None where nothing is left of one


@dataclass(frozen=True, slots=True)
class _Overrun:
    """How far beyond its given target a stream ends."""

    shift_K: float
    heat_kW: float


def is_plateau(segment: Segment) -> bool:
    """Whether it is latent heat at one temperature, or over the nominal span that tables give to that."""
    is_narrow = abs(segment.t_end_C - segment.t_start_C) <= SENSIBLE_SPAN_K
    return segment.is_level or (is_narrow and segment.phase not in ("liquid", "vapour", "supercritical"))


def changes_phase(segment: Segment) -> bool:
    return is_plateau(segment) or segment.phase in ("boiling", "condensing")


def shift_ends(succession: Succession, shifts: Shifts) -> Moved:
    """The streams with these ends moved, and each follower started where the stream before it now ends.

    A follower that is overtaken is gone, and hands the rest on. A move that a curve cannot tell raises InputError.
    """
    moved, overruns, named = Moved(), dict[str, _Overrun](), {end.stream for end in shifts}
    for name in succession.order:
        arrivals = [
            (each, overruns[each.before.name]) for each in succession.into[name] if each.before.name in overruns
        ]
        if not (arrivals or name in named):
            continue
        stream = succession.streams[name]
        if level_K := shifts.get(StreamEnd(name, "level")):
            moved[name] = _shift_level(stream, level_K)
            continue
        stream, supply_C = _take_over(stream, arrivals)
        supply_C += shifts.get(StreamEnd(name, "supply"), 0.0)
        target_C = stream.t_target_C + shifts.get(StreamEnd(name, "target"), 0.0)
        sign = 1 if stream.kind == "cold" else -1
        if sign * (supply_C - target_C) > SAME_K:
            if not (arrivals and succession.list_from(name)) or target_C != stream.t_target_C:
                text = "{} would start at {:.1f °C}, beyond its target of {:.1f °C}"
                raise _refuse_move(phrase(text, name, supply_C, target_C))
            target_C = supply_C
        changed = _move_stream(stream, supply_C, target_C)
        if changed is not succession.streams[name]:
            moved[name] = changed
        if target_C != stream.t_target_C:
            heat_kW = Curve(stream.segments).find_heat_kW(target_C) - stream.duty_kW
            overruns[name] = _Overrun(target_C - stream.t_target_C, heat_kW)
    return moved


def _shift_level(stream: Stream, shift_K: float) -> Stream:
    segments = (replace(s, t_start_C=s.t_start_C + shift_K, t_end_C=s.t_end_C + shift_K) for s in stream.segments)
    return replace(stream, segments=tuple(segments))


def _take_over(stream: Stream, arrivals: Sequence[tuple[Handover, _Overrun]]) -> tuple[Stream, float]:
    """A follower and its new supply temperature. One that starts in a change of phase makes up the heat there."""
    first, done_kW = stream.segments[0], -sum(link.advance * overrun.heat_kW for link, overrun in arrivals)
    if not arrivals:
        return stream, stream.t_supply_C
    if changes_phase(first):
        if done_kW >= first.duty_kW:
            raise _refuse_move(f"nothing would be left of the change of phase with which {stream.name} starts")
        segments = replace(first, duty_kW=first.duty_kW - done_kW), *stream.segments[1:]
        return replace(stream, segments=segments), stream.t_supply_C
    if arrivals[0][0].is_stated:
        return stream, stream.t_supply_C + arrivals[0][1].shift_K
    return stream, Curve(stream.segments).temperature_at(done_kW)


def _move_stream(stream: Stream, supply_C: float, target_C: float) -> Stream | None:
    if (supply_C, target_C) == (stream.t_supply_C, stream.t_target_C):
        return stream
    ends = (stream.segments[0], stream.t_supply_C, supply_C), (stream.segments[-1], stream.t_target_C, target_C)
    given = sorted((stream.t_supply_C, stream.t_target_C))
    for outer, old_C, new_C in (end for end in ends if end[1] != end[2]):
        low_C, high_C = sorted((old_C, new_C))
        passed = (s for s in stream.segments if low_C <= (s.t_start_C + s.t_end_C) / 2 <= high_C)
        if latent := next(filter(is_plateau, (outer, *passed)), None):
            text = "{} changes phase at {:.1f °C}, so its end cannot move from {:.1f (°C)} to {:.1f °C}"
            raise _refuse_move(phrase(text, stream.name, latent.t_start_C, old_C, new_C))
        if changes_phase(outer) and not given[0] <= new_C <= given[1]:
            text = "{} is changing phase at {:.1f °C}, and its curve from there to {:.1f °C} is not known"
            raise _refuse_move(phrase(text, stream.name, old_C, new_C))
    segments = move_ends(stream.segments, supply_C, target_C) if abs(supply_C - target_C) > SAME_K else None
    return replace(stream, segments=segments) if segments else None


def _refuse_move(cause: Words) -> InputError:
    return InputError(cause, remedy="Keep the temperature short of that, or change the stream in the file itself.")


class EndPricer:
    """What moved ends save on the periods' grand composite curves, zone by zone where the zones are kept apart."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        flowing = [problem for problem in problems if problem.streams]
        self.hours_per_year = sum(problem.costs.hours_per_year for problem in flowing)
        self.periods = [(Succession(problem.streams), build_zone_curves(problem)) for problem in flowing]
        self._is_flowing = [bool(problem.streams) for problem in problems]

    def find_savings(self, options: Sequence[Shifts]) -> Floats:
        """A row for each option: heating and cooling saved, in kW over the hours, and money a year. NaN if refused."""
        savings, named = np.zeros((len(options), 3)), {end.stream for shifts in options for end in shifts}
        for succession, curves in self.periods:
            if named.isdisjoint(succession.streams):
                continue
            moves = [Moved() for _ in options]
            is_refused = np.ones(len(options), bool)
            for row, shifts in enumerate(options):
                with suppress(InputError):
                    moves[row], is_refused[row] = shift_ends(succession, shifts), False
            savings[is_refused] = np.nan
            for curve in curves:
                share = curve.problem.costs.hours_per_year / self.hours_per_year
                savings += _price_moves(curve, moves)[:, :3] * (share, share, 1.0)
        return savings

    def find_saved_loads(self, shifts: Shifts) -> tuple[tuple[tuple[Utility, float], ...], ...]:
        """For each period, the utilities' loads that an option which is not refused saves."""

        def list_saved(succession: Succession, curves: list[GrandCompositeCurve]) -> Iterator[tuple[Utility, float]]:
            for curve in curves if any(end.stream in succession.streams for end in shifts) else ():
                saved_kW = _price_moves(curve, [shift_ends(succession, shifts)])[0, 3:].tolist()
                yield from ((u, kW) for u, kW in zip(curve.utilities, saved_kW, strict=True) if abs(kW) > 1e-9)

        flowing = iter(self.periods)
        return tuple(tuple(list_saved(*next(flowing))) if is_flowing else () for is_flowing in self._is_flowing)


def _price_moves(curve: GrandCompositeCurve, moves: Sequence[Moved]) -> Floats:
    """A row for each: the heating, the cooling and the money that it saves, and then each utility's load."""
    given = curve.problem.stream_by_name
    signed = [
        (row, sign, stream)
        for row, moved in enumerate(moves, 1)  # row 0 is the plant as it is
        for name in moved.keys() & given.keys()
        for sign, stream in ((1, moved[name]), (-1, given[name]))
        if stream
    ]
    if not signed:
        return np.zeros((len(moves), 3 + len(curve.utilities)))
    rows, signs, streams = zip(*signed, strict=True)
    loads = Loads.of(streams, curve.problem.dt_min_K)
    levels_C = curve.add_levels([loads])
    multiples = ((np.array(rows) == np.arange(len(moves) + 1)[:, None]) * signs)[:, loads.stream]
    above = loads.find_shares_above(np.repeat(levels_C, 2))
    flows = curve.find_flows(levels_C) + (multiples * loads.duty_kW) @ above
    flows -= flows.min(axis=1, keepdims=True)
    added_soft = (multiples * select_soft_heat(streams, loads)) @ above
    soft = added_soft + curve.cascade.loads.running_total(levels_C, curve.soft_kW)
    cooling = flows[:, -1] - (flows + soft[:, -1:] - soft).min(axis=1)  # soft heat that is of no use is left
    loads_kW, shortfall_cost = curve.load_utilities(levels_C, flows, added_soft)
    totals = np.column_stack([flows[:, 0], cooling, curve.price_loads(loads_kW) + shortfall_cost, *loads_kW])
    return np.array(totals[0] - totals[1:])
