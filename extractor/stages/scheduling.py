"""The periods of the year: one for a steady plant, or those of the streams' times or the settings' cases."""

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from extractor.settings.files import explain_unknown_name
from extractor.settings.keys.periods import CaseStreamTable, CaseTable
from extractor.settings.rules import index_stream_names
from extractor.settings.schema import Settings
from extractor.stages.problem import build_problem
from pinchcore.display.text import list_names, make_unique
from pinchcore.errors import InputError
from pinchcore.notes import Notes, Remedy, join_phrases, phrase
from pinchcore.periods.repeats import merge_repeats
from pinchcore.periods.schedule import Period, Schedule, build_period_problem
from pinchcore.periods.slicing import slice_cycle
from pinchcore.rating.equipment import Case, change_flow
from pinchcore.rating.following import follow_targets, move_ends
from pinchcore.streams import Stream
from pinchcore.study import Study

YEAR_H = 8784.0
MOST_SLICES = 500


def build_schedule(study: Study, settings: Settings, notes: Notes) -> Schedule:
    has_times = any(stream.start_h is not None for stream in study.streams)
    if has_times and settings.case:
        raise InputError(
            "a table with times cannot have operating cases too",
            place="settings, case",
            remedy="Run each case's batch as a study of its own, or remove the times.",
        )
    if has_times:
        return _schedule_batches(study, settings, notes)
    if idle := [phrase("{:table}", Remedy((key,))) for key in ("batch", "storage") if key in settings.model_fields_set]:
        text = "No stream has a start and an end, so the settings under {} have no effect."
        notes.warnings.append(phrase(text, join_phrases(idle)))
    return (
        _schedule_cases(study, settings, notes)
        if settings.case
        else Schedule.steady(build_problem(study, settings, notes))
    )


def _set_running_hours(settings: Settings, hours: float) -> Settings:
    """Prices by the kW and year are for `hours_per_year`, which is the time that the plant runs unless it is given."""
    if "hours_per_year" in settings.model_fields_set:
        return settings
    return settings.model_copy(update={"hours_per_year": hours})


def _schedule_batches(study: Study, settings: Settings, notes: Notes) -> Schedule:
    times = [time for stream in study.streams for time in (stream.start_h, stream.end_h) if time is not None]
    cycle, batches, length = settings.batch.cycle_h, settings.batch.batches_per_year, max(times) - min(times)
    if cycle is None:
        cycle = length
        text = "A batch is assumed to start every {:g} h, as soon as the last has ended. Give {@batch.cycle_h}."
        notes.assumptions.append(phrase(text, cycle))
    if batches is None:
        batches = settings.hours_per_year / cycle
        text = "{:,.0f} batches a year are assumed, which fill {:,.0f} h. Give {@batch.batches_per_year}."
        notes.assumptions.append(phrase(text, batches, settings.hours_per_year))
    if (hours := batches * cycle) > YEAR_H + 1e-6:
        raise InputError(
            f"{batches:,g} batches, one every {cycle:g} h, take {hours:,.0f} h, and a year has at most {YEAR_H:,.0f}",
            place="settings, batch",
            remedy="Lower batches_per_year, or give the time from one start to the next as cycle_h.",
        )
    if cycle < length - 1e-9:
        notes.assumptions.append(
            f"A batch lasts {length:g} h and one starts every {cycle:g} h, so batches overlap and exchange heat with "
            "each other. The figures are for the running plant, without the first and last batches of a campaign."
        )
    if doubled := [s.name for s in study.streams if (s.end_h or 0.0) - (s.start_h or 0.0) > cycle + 1e-9]:
        notes.warnings.append(
            f"{list_names(doubled)} flows for longer than the cycle of {cycle:g} h. Where it meets itself from another "
            "batch, the flows are added and pass through the same exchangers."
        )
    if steady := [stream.name for stream in study.streams if stream.start_h is None]:
        notes.assumptions.append(
            f"Without times, {list_names(steady)} is taken to flow throughout every cycle, and is counted for those "
            f"{hours:,.0f} h a year only."
        )
    notes.assumptions.append("In a table with times, a duty is the heat flow in kW while the stream flows.")
    if len(set(times)) > MOST_SLICES:
        cause = f"the table has {len(set(times)):,} different times, and at most {MOST_SLICES} are sliced"
        raise InputError(cause, place=study.source_name, remedy="Round the times.")
    schedule = merge_repeats(
        slice_cycle(build_problem(study, _set_running_hours(settings, hours), notes), cycle, batches),
        _group_namesakes(study),
    )
    if repeated := list(dict.fromkeys(schedule.repeats.values())):
        notes.assumptions.append(
            "Rows of one name that flow at different times are taken to pass through the same exchangers: "
            f"{list_names(repeated)}. Give them different names to keep them apart."
        )
    return schedule


def _group_namesakes(study: Study) -> list[list[str]]:
    """The streams that stand under each name in the table."""
    groups: dict[tuple[str, str], dict[str, None]] = {}
    for duty in (duty for duty in study.duties if duty.stream):
        groups.setdefault((duty.unit, duty.kind), {})[duty.stream] = None
    return [list(group) for group in groups.values()]


def _schedule_cases(study: Study, settings: Settings, notes: Notes) -> Schedule:
    if (hours := sum(case.hours_per_year for case in settings.case)) > YEAR_H:
        cause = f"the cases last {hours:,.0f} h together, and a year has at most {YEAR_H:,.0f}"
        raise InputError(cause, place="settings, case", remedy="Lower their hours_per_year.")
    basis = build_problem(study, _set_running_hours(settings, hours), notes)
    cases = build_cases(basis.streams, study, settings)
    if not any(case.streams for case in cases):
        raise InputError("no stream flows in any case", place="settings, case", remedy="Switch fewer streams off.")
    if any(table.flow != 1 or table.stream for table in settings.case):
        text = "A stream's film coefficient is taken to go with its flow to the power {:g}. Set it with {}."
        notes.assumptions.append(phrase(text, settings.film_flow_exponent, Remedy(("film_flow_exponent",))))
    periods = (Period(case.name, build_period_problem(basis, case.streams, case.hours_per_year)) for case in cases)
    return Schedule(basis, tuple(periods))


def build_cases(streams: Sequence[Stream], study: Study, settings: Settings) -> tuple[Case, ...]:
    """The settings' operating cases of these streams."""
    cases: dict[str, Case] = {}
    for table in settings.case:
        name, own = make_unique(table.name, cases), _change_streams(streams, study, table, settings.film_flow_exponent)
        cases[name] = Case(name, own, table.hours_per_year, table.fouling_m2K_kW, table.unit_fouling_m2K_kW)
    return tuple(cases.values())


def _change_streams(given: Sequence[Stream], study: Study, case: CaseTable, exponent: float) -> tuple[Stream, ...]:
    names, changes = index_stream_names(study.duties), dict[str, CaseStreamTable]()
    for key, table in (*case.stream.items(), *((key, CaseStreamTable(flow=0)) for key in case.off)):
        if key not in names:
            raise explain_unknown_name(key, names, "stream", f"case {case.name}")
        changes |= {name: _restate_case(table, key, name, given, study, case.name) for name in names[key]}
    streams = []
    for stream in given:
        table = changes.get(stream.name, CaseStreamTable())
        if table.t_supply_C is not None or table.t_target_C is not None:
            stream = _move_ends(stream, table, f"settings, case {case.name} stream {stream.name}")
        flow = case.flow if table.flow is None else table.flow
        flow = flow if table.duty_kW is None else table.duty_kW / stream.duty_kW
        streams += [change_flow(stream, flow, exponent)] if flow else []
    fixed = {name for name, table in changes.items() if table.t_supply_C is not None or table.duty_kW is not None}
    return tuple(follow_targets({stream.name: stream for stream in given}, streams, fixed))


def _restate_case(
    table: CaseStreamTable, key: str, name: str, streams: Sequence[Stream], study: Study, case: str
) -> CaseStreamTable:
    """A case's figures are for the process as given. Of those, a stream that a change alters takes only the flow."""
    if study.unchanged is None or not table.model_fields_set - {"flow"}:
        return table
    given, ends = (
        {stream.name: stream for stream in study.unchanged.streams},
        attrgetter("t_supply_C", "t_target_C", "duty_kW"),
    )
    if all(name in given and ends(stream) == ends(given[name]) for stream in streams if stream.name == name):
        return table
    if table.t_supply_C is not None or table.t_target_C is not None:
        cause = "the case gives its temperatures, which a change to the process moves too"
        remedy = "Give only its flow in that case, or take the change back."
        raise InputError(cause, place=f"settings, case {case} stream {key}", remedy=remedy)
    (first, *_) = [name] if name in given else index_stream_names(study.unchanged.duties)[key]
    return table if table.duty_kW is None else CaseStreamTable(flow=table.duty_kW / given[first].duty_kW)


def _move_ends(stream: Stream, table: CaseStreamTable, place: str) -> Stream:
    """The stream between other temperatures. One that is level as a whole may be moved to another level."""
    supply_C = stream.t_supply_C if table.t_supply_C is None else table.t_supply_C
    target_C = stream.t_target_C if table.t_target_C is None else table.t_target_C
    if len(stream.segments) == 1 and stream.segments[0].is_level and supply_C == target_C:
        return replace(stream, segments=(replace(stream.segments[0], t_start_C=supply_C, t_end_C=supply_C),))
    if (segments := move_ends(stream.segments, supply_C, target_C)) is None:
        raise InputError(
            f"its curve from {stream.t_supply_C:g} to {stream.t_target_C:g} °C cannot run from {supply_C:g} to "
            f"{target_C:g} °C",
            place=place,
            remedy="Add a row for the stream as it is in this case, and list each row under `off` where it does not "
            "apply.",
        )
    return replace(stream, segments=segments)
