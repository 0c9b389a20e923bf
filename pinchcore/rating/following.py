"""Streams that start where others end, so that what one lacks at its target is passed on to the next."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter
from typing import TypeVar

from pinchcore.rating.exchanger import Curve
from pinchcore.streams import Segment, Stream, Upstream
from pinchcore.targets.cascade import Floats

Heat = TypeVar("Heat", float, Floats)

NOMINAL_SPAN_K = 1.0  # tables often give a change of phase this span
SAME_FLOW = 2 / 3  # assumed: a follower with this share of a stream's heat-capacity flow takes all of its material


@dataclass(frozen=True, slots=True)
class Handover:
    """A link between two streams that both flow."""

    before: Stream
    after: Stream
    share: float  # kW by which `after` starts off its supply, for each kW that `before` lacks
    is_stated: bool  # by the user; else found in the flowsheet

    @property
    def advance(self) -> float:
        """How far along its own curve `after` starts, for each such kW. It starts behind if both are of one kind."""
        return -self.share if self.before.kind == self.after.kind else self.share


class Succession:
    """The streams of one case, and which of them start where others end."""

    def __init__(self, streams: Sequence[Stream]) -> None:
        self.streams = {stream.name: stream for stream in streams}
        self.into = {
            stream.name: [_hand_over(self.streams[u.name], stream, u) for u in stream.follows if u.name in self.streams]
            for stream in streams
        }
        upstream = {name: [handover.before.name for handover in own] for name, own in self.into.items()}
        self.order = list(TopologicalSorter(upstream).static_order())

    def list_from(self, name: str) -> list[Handover]:
        return [handover for own in self.into.values() for handover in own if handover.before.name == name]

    def find_passed_share(self, name: str) -> float:
        """Of what a stream lacks, the share that later streams take over."""
        handovers = self.list_from(name)
        share = sum(handover.share for handover in handovers)
        return 1.0 if share >= SAME_FLOW and any(handover.is_stated for handover in handovers) else min(share, 1.0)

    def find_starts(self, left_kW: Mapping[str, Heat]) -> dict[str, Heat]:
        """Where on its curve each stream starts, in kW from its supply; negative before it.

        `left_kW` is each stream's duty less what its units do. A stream then lacks that, less its start. It only adds
        and scales, so rows of coefficients give rows of coefficients.
        """
        starts: dict[str, Heat] = {}
        for name in self.order:
            starts[name] = 0 * left_kW[name]
            for each in self.into[name]:
                starts[name] = starts[name] + each.advance * (left_kW[each.before.name] - starts[each.before.name])
        return starts

    def build_curve(self, name: str) -> Curve:
        """Before its supply, a stream that is said to follow another runs beside it, at the difference as given."""
        stream = self.streams[name]
        lead = next((each for each in self.into[name] if each.is_stated and each.advance < 0), None)
        return Curve(stream.segments, tuple(_lead_in(lead)) if lead else ())

    def cut_stream(self, name: str, from_kW: float, to_kW: float) -> Stream | None:
        """The stream between two points of its curve; None if nothing is left of it."""
        stream = self.streams[name]
        least_kW = 1e-7 * stream.duty_kW
        if to_kW - from_kW < least_kW:
            return None
        from_kW = from_kW if abs(from_kW) > least_kW else 0.0
        if not from_kW and abs(to_kW - stream.duty_kW) < least_kW:
            return stream
        return replace(stream, segments=self.build_curve(name).cut(from_kW, to_kW))


def follow_targets(given: Mapping[str, Stream], streams: Sequence[Stream], fixed: Collection[str]) -> list[Stream]:
    """A case's streams, each started where those before it now end, unless its supply is `fixed`."""
    succession, moved = Succession(streams), []
    for stream in streams:
        handovers = () if stream.name in fixed else succession.into[stream.name]
        start_kW = sum(each.advance * _find_target_shift_kW(given[each.before.name], each.before) for each in handovers)
        moved.append(succession.cut_stream(stream.name, start_kW, stream.duty_kW))
    return [stream for stream in moved if stream]


def move_ends(segments: tuple[Segment, ...], supply_C: float, target_C: float) -> tuple[Segment, ...] | None:
    """A curve between other temperatures. Beyond its ends, its first and last segments keep their heat-capacity flows.

    It is None where the two are not in the curve's order, or where a level segment would be stretched or lost.

    >>> [(part.t_start_C, part.duty_kW) for part in move_ends((Segment(20, 100, 80), Segment(100, 100, 500)), 10, 100)]
    [(10, 90.0), (100.0, 500.0)]
    """
    curve, whole_kW = Curve(segments), sum(segment.duty_kW for segment in segments)
    from_kW = 0.0 if supply_C == segments[0].t_start_C else curve.find_heat_kW(supply_C)
    to_kW = whole_kW if target_C == segments[-1].t_end_C else curve.find_heat_kW(target_C)
    if not 1e-9 * whole_kW < to_kW - from_kW < math.inf:
        return None
    parts = list(curve.cut(from_kW, to_kW))
    if sum(part.is_level for part in parts) != sum(segment.is_level for segment in segments):
        return None
    parts[0] = replace(parts[0], t_start_C=supply_C)  # exactly, so that pinches at the two stay one
    parts[-1] = replace(parts[-1], t_end_C=target_C)
    return tuple(parts)


def _find_target_shift_kW(given: Stream, stream: Stream) -> float:
    """By how much a case's target falls short of the given one."""
    last = stream.segments[-1]
    return 0.0 if last.is_level else (given.t_target_C - last.t_end_C) * last.duty_kW / (last.t_end_C - last.t_start_C)


def _hand_over(before: Stream, after: Stream, link: Upstream) -> Handover:
    """A stated link keeps the difference in temperature, so the heat goes with the two heat-capacity flows.

    Where either end changes phase, temperature says little, and the heat itself is passed on.
    """
    if link.share is not None:
        return Handover(before, after, link.share, is_stated=False)
    last, first = _find_capacity_kW_K(before.segments[-1]), _find_capacity_kW_K(after.segments[0])
    return Handover(before, after, first / last if first and last else 1.0, is_stated=True)


def _find_capacity_kW_K(segment: Segment) -> float | None:
    span_K = abs(segment.t_end_C - segment.t_start_C)
    return None if span_K <= NOMINAL_SPAN_K or segment.phase in ("boiling", "condensing") else segment.duty_kW / span_K


def _lead_in(handover: Handover) -> Iterator[Segment]:
    first, t_target_C = handover.after.segments[0], handover.before.t_target_C
    for segment in handover.before.segments:
        t_start_C, t_end_C = (first.t_start_C + (t_C - t_target_C) for t_C in (segment.t_start_C, segment.t_end_C))
        yield replace(first, t_start_C=t_start_C, t_end_C=t_end_C, duty_kW=segment.duty_kW * handover.share)
