"""Correcting the duties of a file that is no table: a simulator's, a result workbook or a site's."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, repeat
from typing import Any

from adapters.fluids import find_duty_kind
from adapters.records import Duty, FluidOptions, Source, State
from adapters.row_edits import ENDS, Cells, ListedRow, RowEdit
from adapters.tables import read_added_streams
from adapters.workbook.corrections import move_ends
from extractor.stages.extraction import trace_duty
from pinchcore.errors import InputError
from pinchcore.notes import NoteLike, phrase
from pinchcore.streams import Segment, scale_segments
from pinchcore.workbook_format.tables import STREAM_DETAILS

CURVE_KEYS = *ENDS, "cp_kW_K", "duty_kW", "h_kW_m2K"
DUTY_KEYS = *CURVE_KEYS, *STREAM_DETAILS  # those that a workbook's Streams sheet has too
CASE_KEYS = "case", "hours_per_year"


def correct_duties(
    source: Source, edits: Sequence[RowEdit], options: FluidOptions
) -> tuple[Source, tuple[ListedRow, ...]]:
    """The source with its duties corrected, deleted and added, and the rows of those."""
    by_name, duties, rows = {edit.key: edit for edit in edits}, list[Duty](), list[ListedRow]()
    warnings, stale = list[NoteLike](), set[str]()
    for duty in source.duties:
        if (edit := by_name.get(duty.name)) is None:
            duties.append(duty)
        elif edit.is_deleted:
            rows.append(ListedRow(duty.name, duty.name, duty.place or duty.unit, {}, None))
        else:
            traced = _trace(duty, options, warnings)
            duties.append(corrected := _correct_duty(traced, edit.cells))
            was, now = (list_cells(each.segments, each) for each in (traced, corrected))
            rows.append(ListedRow(duty.name, duty.name, duty.place or duty.unit, was, now))
            pipes = zip(ENDS, (duty.inlet_stream, duty.outlet_stream), strict=True)
            stale |= {pipe for key, pipe in pipes if key in edit.cells}
    added = _read_added([edit for edit in edits if isinstance(edit.key, int)], duties)
    source = replace(
        source,
        duties=(*duties, *added.duties),
        warnings=(*source.warnings, *warnings, *added.warnings),
        assumptions=(*source.assumptions, *added.assumptions),
        flowsheet=source.flowsheet and source.flowsheet.forget_temperatures(stale),
    )
    return source, (*rows, *added.listing.streams)


def list_cells(segments: Sequence[Segment], details: object) -> dict[str, Any]:
    """A duty as a row. `details` has the times, the zone and the like as its attributes."""
    cells = {key: getattr(details, key, None) for key in STREAM_DETAILS}
    cells |= dict(zip(ENDS, (segments[0].t_start_C, segments[-1].t_end_C), strict=True))
    cells["duty_kW"] = float(f"{sum(segment.duty_kW for segment in segments):.12g}")
    if len(films := {None if segment.h_assumed else segment.h_kW_m2K for segment in segments}) == 1:
        cells["h_kW_m2K"] = films.pop()
    return {key: value for key, value in cells.items() if value is not None and value != "" and value is not False}


def _trace(duty: Duty, options: FluidOptions, warnings: list[NoteLike]) -> Duty:
    """With the segments that a workbook would be written with."""
    curve = trace_duty(duty, options)
    if not curve.segments:
        raise InputError("it has no heat to correct", place=duty.name, remedy="Add a stream in its place.")
    warnings += curve.warnings if duty.included else ()
    fluids = chain((segment.fluid for segment in curve.medium.curve), repeat(None))
    segments = tuple(replace(segment, fluid=fluid) for segment, fluid in zip(curve.segments, fluids, strict=False))
    return replace(duty, kind=find_duty_kind(duty, curve), segments=segments, method=curve.method)


def _correct_duty(duty: Duty, cells: Cells) -> Duty:
    for key in cells.keys() - {*DUTY_KEYS}:
        remedy = f"Of a duty that is not in a table, only these can be: {', '.join(DUTY_KEYS)}."
        raise InputError(f"its {key} cannot be corrected", place=duty.name, remedy=remedy)
    blanks = {"zone": "", "soft": False}
    details: dict[str, Any] = {
        key: blanks.get(key) if cells[key] is None else cells[key] for key in STREAM_DETAILS if key in cells
    }
    duty = replace(_correct_curve(duty, cells), **details)
    if (duty.start_h is None) != (duty.end_h is None):
        remedy = "Give both times, or neither for a continuous stream."
        raise InputError(
            f"the {'end' if duty.end_h is None else 'start'} time is missing", place=duty.name, remedy=remedy
        )
    if duty.start_h is not None and duty.end_h is not None and duty.start_h >= duty.end_h:
        remedy = "Give a later time, past 24 if need be."
        raise InputError("the stream stops before it starts", place=duty.name, remedy=remedy)
    return duty


def _correct_curve(duty: Duty, cells: Cells) -> Duty:
    segments, typed = duty.segments, {key: value for key, value in cells.items() if value is not None}
    if typed.keys().isdisjoint(CURVE_KEYS):
        return duty
    supply_C, target_C = typed.get(ENDS[0], segments[0].t_start_C), typed.get(ENDS[1], segments[-1].t_end_C)
    if supply_C != target_C and (supply_C > target_C) != (duty.kind == "hot"):
        cause = phrase("a {} stream cannot go from {:g °C} to {:g °C}", duty.kind, supply_C, target_C)
        raise InputError(cause, place=duty.name, remedy="Correct its other end too, or add a stream in its place.")
    if typed.keys() & {*ENDS}:
        segments = move_ends(duty, supply_C, target_C)
    heat_kW = typed.get("duty_kW") or typed.get("cp_kW_K", 0.0) * abs(supply_C - target_C)
    if heat_kW:
        segments = scale_segments(segments, heat_kW / sum(segment.duty_kW for segment in segments))
    elif "cp_kW_K" in typed:
        raise InputError("a CP gives no heat between equal temperatures", place=duty.name, remedy="Give its duty.")
    if film := typed.get("h_kW_m2K"):
        segments = tuple(replace(segment, h_kW_m2K=film, h_assumed=False) for segment in segments)
    return replace(
        duty,
        segments=segments,
        duty_kW=sum(segment.duty_kW for segment in segments),
        inlet=State(supply_C, duty.inlet.pressure_bar) if ENDS[0] in typed else duty.inlet,
        outlet=State(target_C, duty.outlet.pressure_bar) if ENDS[1] in typed else duty.outlet,
        mass_flow_kg_s=None if heat_kW else duty.mass_flow_kg_s,
        runs_to_dew_point=False,
    )


def _read_added(edits: Sequence[RowEdit], duties: Sequence[Duty]) -> Source:
    if not edits:
        return Source("", ())
    if any(edit.cells.get(key) for edit in edits for key in CASE_KEYS):
        remedy = phrase("Give the cases {@case:under}.")
        raise InputError("only the rows of a table can have cases", place="settings, stream_edit", remedy=remedy)
    added, taken = read_added_streams(edits), {name for duty in duties for name in (duty.name, duty.stream)}
    for duty in (duty for duty in added.duties if {duty.name, duty.stream} & taken):
        raise InputError(
            f'there is a stream or duty named "{duty.stream}" already', place=duty.place, remedy="Give it another name."
        )
    return added
