"""Laying a list of existing exchangers onto the stream table that it comes with.

The stream table stays the truth, so the targets do not move. Each exchanger takes its part of a stream, and whatever
part is left is on a utility.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from adapters.records import Duty, State
from adapters.tables.notes import TableNotes, quote_cell
from pinchcore.properties import UNSTATED
from pinchcore.streams import Segment, cut_segments

_SLACK_K = 1.0  # for rounded temperatures
_SLACK_SHARE = 0.002  # of a stream's duty, for rounded duties


class MismatchError(Exception):
    """The list does not fit the table; the text says where."""


class StreamCourses:
    """Gives an exchanger on a stream of the table the temperatures that its row leaves blank."""

    def __init__(self, streams: Mapping[str, Sequence[Duty]], notes: TableNotes) -> None:
        self._streams, self._notes, self._passed_kW = streams, notes, dict[str, float]()

    def complete_ends(
        self, stream: str, inlet_C: float | None, outlet_C: float | None, load_kW: float, place: str
    ) -> tuple[float | None, float | None]:
        """With neither, it starts where the exchanger listed before it on that stream has ended."""
        if not (rows := self._streams.get(stream)) or any(row.fluid for row in rows):
            return inlet_C, outlet_C
        curve = _build_curve(rows)
        if inlet_C is not None:
            start_kW = _find_heat_at(curve, inlet_C)
        elif outlet_C is not None:
            start_kW = max(_find_heat_at(curve, outlet_C) - load_kW, 0.0)
        else:
            start_kW = self._passed_kW.get(stream, 0.0)
            message = "These exchangers have a side with no temperature, so its stream meets them in the order listed"
            self._notes.assume(message, place)
        self._passed_kW[stream] = start_kW + load_kW
        part = cut_segments(curve, start_kW, start_kW + load_kW)
        return part[0].t_start_C if inlet_C is None else inlet_C, part[-1].t_end_C if outlet_C is None else outlet_C


def lay_onto_table(table: list[Duty], sides: list[Duty]) -> list[Duty]:
    """The table's streams, cut into the exchangers' sides and the rest."""
    rows: dict[str, list[Duty]] = defaultdict(list)
    placed: dict[str, list[Duty]] = defaultdict(list)
    for duty in table:
        rows[duty.stream].append(duty)
    for side in (side for side in sides if side.included):
        own = rows.get(side.stream)
        if not own or own[0].kind != side.kind or not own[0].included:
            raise MismatchError(f"{quote_cell(side.stream)} in {side.place} is not a {side.kind} stream of the table")
        if any(duty.fluid for duty in own):
            raise MismatchError(f"{quote_cell(side.stream)} is given by its fluid")
        placed[side.stream].append(side)
    return [duty for name, own in rows.items() for duty in (_cut_stream(own, placed[name]) if name in placed else own)]


def _build_curve(rows: Sequence[Duty]) -> tuple[Segment, ...]:
    return tuple(
        Segment(
            row.inlet.t_C or 0, row.outlet.t_C or 0, row.duty_kW or 0, row.h_kW_m2K or 1, h_assumed=not row.h_kW_m2K
        )
        for row in rows
    )


def _cut_stream(rows: list[Duty], sides: list[Duty]) -> list[Duty]:
    curve = _build_curve(rows)
    ends_kW = list(accumulate(segment.duty_kW for segment in curve))
    total = ends_kW[-1]
    slack, passed = _SLACK_SHARE * total, 0.0
    parts: list[Duty] = []

    def part(like: Duty, start: float, end: float) -> Duty:
        pieces, row = cut_segments(curve, start, end), rows[min(bisect(ends_kW, (start + end) / 2), len(rows) - 1)]
        return replace(
            rows[0],
            name=like.name,
            unit=like.unit,
            equipment=like.equipment,
            place=like.place,
            duty_kW=end - start,
            inlet=State(pieces[0].t_start_C, like.inlet.pressure_bar or row.inlet.pressure_bar),
            outlet=State(pieces[-1].t_end_C),
            segments=pieces if len(pieces) > 1 else (),
            h_kW_m2K=like.h_kW_m2K or (None if pieces[0].h_assumed else pieces[0].h_kW_m2K),
            properties=row.properties.overlay(like.properties),
            drop_kPa=like.drop_kPa,
        )

    def on_utility(start: float, end: float) -> Duty:
        name = f"{rows[0].stream}, utility {sum(duty.unit == duty.name for duty in parts) + 1}"
        like = replace(rows[0], name=name, unit=name, h_kW_m2K=None, properties=UNSTATED)
        return part(replace(like, equipment="cooler" if like.kind == "hot" else "heater"), start, end)

    for side in sides:
        load = side.duty_kW or 0
        start = min(_find_heat_at(curve, side.inlet.t_C or 0), total - load)
        start = start if start > passed + slack else passed
        end = total if abs(start + load - total) <= slack else start + load
        fitted = part(side, start, end) if start < end <= total else None
        if (
            not fitted
            or max(_measure_gap_K(fitted.inlet, side.inlet), _measure_gap_K(fitted.outlet, side.outlet)) > _SLACK_K
        ):
            raise MismatchError(f"the duty and temperatures in {side.place} do not lie on {quote_cell(side.stream)}")
        parts += [on_utility(passed, start), fitted] if start > passed else [fitted]
        passed = end
    return [*parts, on_utility(passed, total)] if passed < total else parts


def _find_heat_at(curve: tuple[Segment, ...], t_C: float) -> float:
    """The heat that has passed when the stream first reaches a temperature."""
    sign, heat = 1 if curve[-1].t_end_C >= curve[0].t_start_C else -1, 0.0
    for segment in curve:
        ahead, span = sign * (t_C - segment.t_start_C), abs(segment.t_end_C - segment.t_start_C)
        heat += 0 if ahead <= 0 else segment.duty_kW * (1 if ahead >= span else ahead / span)
    return heat


def _measure_gap_K(first: State, second: State) -> float:
    return abs((first.t_C or 0) - (second.t_C or 0))
