"""A plant's duties and streams once a plan of changes is carried out."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from extractor.plant.joining import join_curves
from extractor.settings.media import add_media
from extractor.settings.rules import apply_stream_settings
from extractor.settings.schema import Settings
from pinchcore.changes.change import Plan
from pinchcore.changes.offer import find_shared_duty
from pinchcore.display.text import make_unique
from pinchcore.errors import InputError
from pinchcore.existing.layout import Stages
from pinchcore.notes import Notes
from pinchcore.plant.duties import FoundDuty
from pinchcore.streams import Stream
from pinchcore.study import Study


def apply_plan(study: Study, layout: Mapping[str, Stages], plan: Plan, settings: Settings) -> Study:
    """Streams keep their names, so that the rules and today's exchangers still find them."""
    given = {duty.name: duty for duty in study.duties}
    if shared := find_shared_duty(plan.values()):
        cause = "two accepted changes to the process act on this duty"
        raise InputError(cause, place=shared, remedy="Accept one of them, and try the other on the plant that has it.")
    changed = {duty.name: duty for variant in plan.values() for duty in variant.duties}
    streams = {stream.name: stream for stream in study.streams}
    parents = {name: parent for variant in plan.values() for name, parent in variant.parents.items()}
    duties, added = dict(given), list[tuple[Stream, Stages]]()
    for name, duty in changed.items():
        was = given.get(name)
        if not (duty.included and duty.curve.segments):
            nothing = replace(duty.curve, segments=())
            duties[name] = replace(duty, included=False, stream="", curve=nothing, stated_duty_kW=0.0)
        elif was and was.included and was.kind == duty.kind:
            duties[name] = replace(duty, stream=was.stream)
        else:
            parent, taken = given[parents.get(name, name)], {*streams, *(stream.name for stream, _ in added)}
            duties[name] = replace(duty, stream=make_unique(name, taken), parent=parent)
            like = replace(streams[parent.stream], name=duties[name].stream, kind=duty.kind, soft=False, follows=())
            added.append(_rebuild_stream(like, [[duties[name]]]))
    every = tuple(duties.values())
    joined = apply_stream_settings([*_keep_streams(study, layout, duties), *added], every, settings, Notes())
    described = tuple(stream for stream, _ in add_media(joined, every, settings))
    return replace(study, duties=every, streams=described, unchanged=study)


def _keep_streams(
    study: Study, layout: Mapping[str, Stages], duties: Mapping[str, FoundDuty]
) -> Iterator[tuple[Stream, Stages]]:
    given, staying = {duty.name: duty for duty in study.duties}, {duty.stream for duty in duties.values()}
    for stream in (stream for stream in study.streams if stream.name in staying):
        stream = replace(stream, follows=tuple(link for link in stream.follows if link.name in staying))
        stages = [[duties[piece.name] for piece in stage] for stage in layout[stream.name]]
        if all(duty is given[duty.name] for stage in stages for duty in stage):
            yield stream, layout[stream.name]
        else:
            yield _rebuild_stream(stream, [[duty for duty in stage if duty.stream == stream.name] for stage in stages])


def _rebuild_stream(stream: Stream, stages: list[list[FoundDuty]]) -> tuple[Stream, Stages]:
    segments, method, pieces = join_curves(stream.kind, [{d.name: d.curve for d in own} for own in stages if own])
    return replace(stream, segments=segments, method=method), pieces
