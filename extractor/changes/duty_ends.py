"""Today's duties with other curves or other ends, for the variants of any kind."""

from collections.abc import Sequence
from dataclasses import replace

from pinchcore.existing.layout import JOIN_K
from pinchcore.notes import Words
from pinchcore.plant.duties import FoundDuty, HeatingCurve
from pinchcore.rating.following import move_ends
from pinchcore.stream_duties import pieces_by_stream
from pinchcore.streams import Segment
from pinchcore.study import Study

Rows = tuple[FoundDuty, ...]  # the duties of one stream, in the order of the flow


def list_rows_by_stream(study: Study) -> dict[str, Rows]:
    """Each duty has its segments as the study uses them: joined, and with the user's film coefficients."""
    return {
        name: tuple(replace(duty, curve=replace(duty.curve, segments=segments)) for duty, segments in pieces)
        for name, pieces in pieces_by_stream(study).items()
    }


def reshape_duty(duty: FoundDuty, segments: Sequence[Segment]) -> FoundDuty:
    """The same material on another curve."""
    curve = HeatingCurve(tuple(segments), duty.curve.method, duty.curve.model, medium=duty.curve.medium)
    ends = segments[0].t_start_C, segments[-1].t_end_C
    return replace(duty, curve=curve, t_in_C=ends[0], t_out_C=ends[1], stated_duty_kW=curve.duty_kW)


def drop_duty(duty: FoundDuty, reason: Words) -> FoundDuty:
    return replace(duty, included=False, reason=reason)


def move_rows(rows: Rows, reason: Words, supply_C: float | None = None, target_C: float | None = None) -> Rows:
    """A stream's duties between other ends. The outermost ones grow, on every branch, and any left outside are gone."""
    sign = 1 if rows[0].kind == "cold" else -1
    spans = [(duty.curve.segments[0].t_start_C, duty.curve.segments[-1].t_end_C) for duty in rows]
    first, last = min(sign * start for start, _ in spans), max(sign * end for _, end in spans)
    moved = []
    for duty, (start_C, end_C) in zip(rows, spans, strict=True):
        new_start_C, new_end_C = start_C, end_C
        if supply_C is not None and sign * start_C <= max(first + JOIN_K, sign * supply_C):
            new_start_C = supply_C
        if target_C is not None and sign * end_C >= min(last - JOIN_K, sign * target_C):
            new_end_C = target_C
        is_same = (new_start_C, new_end_C) == (start_C, end_C)
        if is_same or (start_C == end_C and sign * (new_end_C - new_start_C) > 0):  # a plateau just inside a new end
            moved.append(duty)
        elif segments := move_ends(duty.curve.segments, new_start_C, new_end_C):
            moved.append(reshape_duty(duty, segments))
        else:
            moved.append(drop_duty(duty, reason))
    return tuple(moved)
