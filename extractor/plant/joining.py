"""Joining duties in series into process streams, so that today's layout does not bind the new design."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from adapters.records import Duty
from pinchcore.display.text import make_unique
from pinchcore.existing.layout import JOIN_K, Piece, Stages
from pinchcore.plant.duties import HeatingCurve
from pinchcore.streams import Kind, Method, Segment, Stream
from pinchcore.targets.composites import Composite

# A duty that ends level, where a pressure drop cools it, ends this far at most from where the next one starts.
LEVELLED_K = 1.0
LEAST_TRUSTED_FIRST: tuple[Method, ...] = ("linear", "thermo", "coolprop", "file", "given")


@dataclass(frozen=True, slots=True)
class Segmented:
    duty: Duty
    kind: Kind
    curve: HeatingCurve

    def advance(self, end: int) -> float:
        """The temperature at its start (0) or end (-1), with the sign that makes it rise along the flow."""
        t_C = self.curve.segments[end].t_end_C if end else self.curve.segments[0].t_start_C
        return t_C if self.kind == "cold" else -t_C


def join_duties(parts: Sequence[Segmented]) -> list[tuple[Stream, Stages]]:
    """Each stream, with the pieces that it is made of, in the order of the file. No heat is gained or lost."""
    order = {part.duty.name: index for index, part in enumerate(parts)}
    groups = [
        *_group_by_name([p for p in parts if p.duty.stream]),
        *_find_chains([p for p in parts if not p.duty.stream]),
    ]
    taken, streams = set[str](), []
    for name, stages in sorted(groups, key=lambda group: order[group[1][0][0].duty.name]):
        streams.append(_build_stream(make_unique(name, taken), stages))
        taken.add(streams[-1][0].name)
    return streams


def _group_by_name(parts: Sequence[Segmented]) -> Iterator[tuple[str, list[list[Segmented]]]]:
    """Duties that the file calls one stream. Those that overlap are branches; a gap starts another stream."""
    groups: dict[tuple[str, Kind], list[Segmented]] = {}
    for part in parts:
        groups.setdefault((part.duty.stream, part.kind), []).append(part)
    for (name, _), group in groups.items():
        first, *rest = sorted(group, key=lambda part: (part.advance(0), part.advance(-1))) if group[1:] else group
        stages = [[first]]
        for part in rest:
            gap = part.advance(0) - max(other.advance(-1) for other in stages[-1])
            if gap > JOIN_K:
                yield name, stages
                stages = [[part]]
            elif gap < -JOIN_K:
                stages[-1].append(part)
            else:
                stages.append([part])
        yield name, stages


def _find_chains(parts: Sequence[Segmented]) -> Iterator[tuple[str, list[list[Segmented]]]]:
    fed_by = {(part.duty.inlet_stream, part.kind): part for part in parts if part.duty.inlet_stream}
    following: dict[str, Segmented] = {}
    for part in parts:
        after = fed_by.get((part.duty.outlet_stream, part.kind))
        if after and after is not part and _continues(part, after):
            following[part.duty.name] = fed_by.pop((part.duty.outlet_stream, part.kind))
    followers, done = {part.duty.name for part in following.values()}, set[str]()
    for first in sorted(parts, key=lambda part: part.duty.name in followers):  # a closed loop has no first
        chain, link = [], first
        while link.duty.name not in done:
            done.add(link.duty.name)
            chain.append(link)
            link = following.get(link.duty.name, link)
        if names := [link.duty.name for link in chain]:
            yield " + ".join(names) if len(names) <= 3 else f"{names[0]} … {names[-1]}", [[link] for link in chain]


def _continues(before: Segmented, after: Segmented) -> bool:
    """A reactor makes another material, and a flash sends on only part of its feed."""
    flows = before.duty.mass_flow_kg_s, after.duty.mass_flow_kg_s
    same_flow = flows[0] is None or flows[1] is None or abs(flows[0] - flows[1]) <= 0.01 * flows[0]
    reacts = "reactor" in (before.duty.equipment, after.duty.equipment)
    return same_flow and not reacts and -LEVELLED_K <= after.advance(0) - before.advance(-1) <= JOIN_K


def _build_stream(name: str, stages: list[list[Segmented]]) -> tuple[Stream, Stages]:
    first, kind = stages[0][0].duty, stages[0][0].kind
    segments, method, pieces = join_curves(kind, [{part.duty.name: part.curve for part in stage} for stage in stages])
    details = first.dt_contribution_K, first.zone, first.soft, first.start_h, first.end_h
    return Stream(name, kind, segments, method, *details), pieces


def join_curves(kind: Kind, stages: Sequence[Mapping[str, HeatingCurve]]) -> tuple[tuple[Segment, ...], Method, Stages]:
    """A stream's segments, method and pieces, from its duties' curves by name. Those of one stage are branches."""
    segments, pieces = list[Segment](), []
    for stage in stages:
        curves = list(stage.values())
        own = curves[0].segments if len(stage) == 1 else _add_branches(kind, curves)
        own = _continue_segments(own, segments[-1].t_end_C, kind) if segments else own
        segments += own
        pieces.append(tuple(Piece(name, own if len(stage) == 1 else curve.segments) for name, curve in stage.items()))
    method = min((curve.method for stage in stages for curve in stage.values()), key=LEAST_TRUSTED_FIRST.index)
    return tuple(segments), method, tuple(pieces)


def _continue_segments(segments: tuple[Segment, ...], t_C: float, kind: Kind) -> tuple[Segment, ...]:
    """The segments, made to start exactly at `t_C` and never to fall behind it."""
    if segments[0].t_start_C == t_C:
        return segments
    furthest, result = max if kind == "cold" else min, list[Segment]()
    for segment in segments:
        end = t_C if segment.is_level and not result else furthest(segment.t_end_C, t_C)
        result.append(replace(segment, t_start_C=t_C, t_end_C=end))
        t_C = end
    return tuple(result)


def _add_branches(kind: Kind, branches: Sequence[HeatingCurve]) -> tuple[Segment, ...]:
    like = branches[0].segments[0]
    curve = Composite.of([Stream("", kind, branch.segments) for branch in branches], kind)
    points = list(zip(curve.t_C.tolist(), curve.heat_kW.tolist(), curve.resistance_m2K.tolist(), strict=True))
    return tuple(
        replace(like, t_start_C=a[0], t_end_C=b[0], duty_kW=abs(b[1] - a[1]), h_kW_m2K=(b[1] - a[1]) / (b[2] - a[2]))
        for a, b in pairwise(points if kind == "cold" else points[::-1])
        if a[1] != b[1] and a[2] != b[2]
    )
