"""A stream's parts between the pinches, as the pinch design method takes them. Regions count from the top."""

from dataclasses import dataclass
from itertools import pairwise

from pinchcore.networks.design import Design
from pinchcore.networks.evaluation import SLACK_SHARE, place_units
from pinchcore.problem import Problem
from pinchcore.streams import Stream, cut_segments


@dataclass(frozen=True, slots=True)
class StreamPart:
    """Between two amounts of heat from the stream's supply."""

    stream: Stream
    region: int
    start_kW: float
    end_kW: float

    @property
    def load_kW(self) -> float:
        return self.end_kW - self.start_kW

    @property
    def slack_kW(self) -> float:
        return SLACK_SHARE * self.stream.duty_kW

    @property
    def runs_to_pinch(self) -> bool:
        """Whether the pinch is at its end. Between two pinches, it is the upper one that counts."""
        return (self.stream.kind == "hot") == (self.region == 0)

    @property
    def cp_kW_K(self) -> float | None:
        """At its end nearer to the pinch, which is what the CP rule compares. None where it boils or condenses."""
        inside = cut_segments(self.stream.segments, self.start_kW + self.slack_kW / 2, self.end_kW - self.slack_kW / 2)
        segment = inside[-1 if self.runs_to_pinch else 0]
        return None if segment.is_level else segment.duty_kW / abs(segment.t_end_C - segment.t_start_C)


def divide_streams(problem: Problem) -> dict[str, dict[int, StreamPart]]:
    """Each stream's part in every region in which it has a load."""
    cascade, names = problem.targets.cascade, [stream.name for stream in problem.targets.streams]
    above = []
    for pinch in problem.pinches:
        node = int(((cascade.flow_kW == 0) & (cascade.shifted_C == pinch.shifted_C)).argmax())
        above.append(dict(zip(names, cascade.cut(node).heat_above_kW(cascade.loads).tolist(), strict=True)))
    divided = {}
    for stream in problem.streams:
        borders = [0.0, *(heats.get(stream.name, 0.0) for heats in above), stream.duty_kW]
        spans = pairwise(borders if stream.kind == "hot" else [stream.duty_kW - heat for heat in borders])
        parts = (StreamPart(stream, region, min(span), max(span)) for region, span in enumerate(spans))
        divided[stream.name] = {part.region: part for part in parts if part.load_kW > part.slack_kW}
    return divided


def find_unmatched_kW(design: Design, part: StreamPart) -> float:
    """What the matches of a steady design leave of a part's load. With nothing left, the stream is ticked off there."""
    matches, spans = {unit.exchanger.id for unit in design.recovery_units}, place_units(design.network)
    matched_kW = sum(
        max(min(end_kW, part.end_kW) - max(start_kW, part.start_kW), 0.0) * share
        for key, (start_kW, end_kW, share) in spans[part.stream.name].items()
        if key in matches
    )
    return max(part.load_kW - matched_kW, 0.0)


def name_region(region: int, pinches: int) -> str:
    """Where a region lies, in words.

    >>> name_region(0, 1), name_region(1, 2), name_region(2, 2)
    ('above the pinch', 'between pinches 1 and 2', 'below the pinches')
    """
    if 0 < region < pinches:
        return f"between pinches {region} and {region + 1}"
    return f"{'below' if region else 'above'} the pinch{'es' if pinches > 1 else ''}"
