"""The user's rules for streams and matches, checked against what the file holds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from extractor.settings.files import explain_unknown_name
from extractor.settings.keys.base import read_declared
from extractor.settings.schema import Settings
from pinchcore.existing.layout import Piece, Stages
from pinchcore.notes import Notes
from pinchcore.plant.duties import FoundDuty
from pinchcore.problem import Problem
from pinchcore.rules import Practice, Rules
from pinchcore.streams import Stream
from pinchcore.study import Study

Curve = TypeVar("Curve", Stream, Piece)


def index_stream_names(duties: Sequence[FoundDuty]) -> dict[str, list[str]]:
    """Every name that the settings may call a stream by: its own, a duty's or a unit's. One left out gives none."""
    names: dict[str, list[str]] = {}
    for key in "unit", "name", "stream":
        found: dict[str, list[str]] = {}
        for duty in duties:
            found.setdefault(getattr(duty, key), []).extend([duty.stream] if duty.stream else [])
        names |= found
    for duty in (duty for duty in duties if duty.parent):
        for name in {getattr(duty.parent, key) for key in ("unit", "name", "stream")}:
            names[name] = list(dict.fromkeys([*names.get(name, ()), duty.stream]))
    names.pop("", None)
    return names


def apply_stream_settings(
    streams: Sequence[tuple[Stream, Stages]], duties: Sequence[FoundDuty], settings: Settings, notes: Notes
) -> list[tuple[Stream, Stages]]:
    """The streams and their pieces, with the user's [stream.NAME] tables applied."""
    result = {stream.name: (stream, stages) for stream, stages in streams}
    names = index_stream_names(duties) if settings.stream else {}
    for key, table in settings.stream.items():
        for name in _find_streams(key, names, "stream"):
            stream, stages = result[name]
            stream = replace(
                stream, **table.model_dump(exclude_none=True, include={"dt_contribution_K", "zone", "soft"})
            )
            if h := table.h_kW_m2K:
                stream = _set_film(stream, h)
                stages = tuple(tuple(_set_film(piece, h) for piece in stage) for stage in stages)
            result[name] = stream, stages
    for name, (stream, stages) in result.items():
        if stream.soft and stream.kind == "cold":
            notes.warnings.append(f"{name} is cold, and only a hot stream can be soft. It is heated all the way.")
            result[name] = replace(stream, soft=False), stages
    return list(result.values())


def _set_film(curve: Curve, h_kW_m2K: float) -> Curve:
    return replace(curve, segments=tuple(replace(each, h_kW_m2K=h_kW_m2K, h_assumed=False) for each in curve.segments))


def build_rules(settings: Settings, problem: Problem, study: Study, notes: Notes) -> Rules:
    names = index_stream_names(study.duties) if settings.stream or settings.forbidden else {}
    unsplit = {name for key, table in settings.stream.items() if not table.split for name in names[key]}
    zones, matches, between = {stream.zone for stream in problem.streams} - {""}, set(), set()
    for table in settings.forbidden:
        if table.zones is not None:
            for zone in set(table.zones) - zones:
                raise explain_unknown_name(zone, zones, "zone", "forbidden")
            between.add(frozenset(table.zones))
            continue
        known = names | {name: [name] for name in problem.utility_by_name}
        hot, cold = (_find_streams(key or "", known, "forbidden") for key in (table.hot, table.cold))
        pairs = {(a, b) for a in hot for b in cold if (problem.side(a).kind, problem.side(b).kind) == ("hot", "cold")}
        if hot and cold and not pairs:
            notes.warnings.append(
                f"Forbidding {table.hot} with {table.cold} has no effect: the first must be hot and the second cold."
            )
        matches |= pairs
    return Rules(
        settings.no_splits,
        frozenset(unsplit),
        frozenset(matches),
        frozenset(between),
        settings.smallest_exchanger_kW,
        settings.overshoot_K,
        _build_partner_ranges(settings, names),
        _build_practice(settings, study, names),
    )


def _build_partner_ranges(settings: Settings, names: Mapping[str, list[str]]) -> dict[str, tuple[float, float]]:
    ranges: dict[str, tuple[float, float]] = {}
    for key, table in settings.stream.items():
        lowest, highest = table.coldest_utility_C, table.hottest_utility_C
        if (lowest, highest) != (None, None):
            limits = -math.inf if lowest is None else lowest, math.inf if highest is None else highest
            ranges |= dict.fromkeys(names[key], limits)
    return ranges


def _build_practice(settings: Settings, study: Study, names: Mapping[str, list[str]]) -> Practice:
    """A table does not say what its streams are, so the settings may."""
    table, stream_of, equipment = settings.practice, dict[str | None, str](), dict[str, set[str]]()
    for duty in (duty for duty in study.duties if duty.stream):
        stream_of[duty.name] = duty.stream
        equipment.setdefault(duty.stream, set()).add(duty.equipment)
    for key, own in settings.stream.items():
        equipment |= {name: {own.equipment} for name in names[key] if own.equipment}
    matches = (each for each in study.exchanges if each.hot in stream_of and each.cold in stream_of and each.duty_kW)
    return Practice(
        frozenset(name for name, kinds in equipment.items() if "reactor" in kinds and table.reaction_heat_to_utilities),
        frozenset((stream_of[match.hot], stream_of[match.cold]) for match in matches),
        frozenset(name for name, kinds in equipment.items() if kinds <= {"condenser", "reboiler"}),
        **read_declared(Practice, table),
    )


def _find_streams(key: str, names: Mapping[str, list[str]], setting: str) -> list[str]:
    if key not in names:
        raise explain_unknown_name(key, names, "stream", setting)
    return names[key]
