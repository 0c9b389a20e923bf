"""The Streams and Plant data sheets."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, get_args

from adapters.fluids.film import usual_film_coefficient
from adapters.records import Compound, Duty, Equipment, Exchange, Fluid, State
from adapters.workbook.rows import InputRow
from pinchcore import properties
from pinchcore.display.units import Units, format_figure
from pinchcore.existing.layout import MOST_SHELLS
from pinchcore.properties import PROPERTY_KEYS, StatedProperties
from pinchcore.streams import Kind, Method, Phase, Segment
from pinchcore.workbook_format.fluids import read_fluid
from pinchcore.workbook_format.tables import DUTY_FLAGS, EXCHANGES, YES_NO, Edit, is_unedited

SWITCHED_OFF = "It is switched off in the workbook."
NEARLY_LEVEL_K = 5.0  # a segment of unknown phase that spans less mostly stands for boiling or condensing
LATENT_CP_RATIO = 3.0  # unless its CP is within this of that of a wider segment of its stream


def read_duties(rows: Sequence[InputRow], edits: list[Edit]) -> tuple[Duty, ...]:
    """The duties of the Streams sheet. Each heat that follows from an edited temperature is added to `edits`."""
    duties: dict[str, Duty] = {}
    for block in _group_stream_rows(rows):
        stream, details = block[0].text("stream"), _read_stream_details(block)
        before = None
        for name, group in groupby(block, lambda row: row.text("duty") or row.text("stream")):
            own = list(group)
            if name in duties:
                cause = f'the duty "{name}" is in {duties[name].place} too'
                raise own[0].error("duty", cause, "Keep a duty's rows together and in order, or rename one.")
            duty = before = replace(_read_duty(name, own, block, before, edits), stream=stream, **details)
            if not duty.included:
                duty = replace(duty, reason=own[0].text("reason") or SWITCHED_OFF)
            duties[name] = duty
    return tuple(duties.values())


def _group_stream_rows(rows: Sequence[InputRow]) -> Iterator[list[InputRow]]:
    """Runs of rows with one name and one type."""
    block: list[InputRow] = []
    for row in rows:
        if not row.text("stream"):
            raise row.error("stream", "the row names no stream", "Give the stream's name in each of its rows.")
        is_same = block and row.text("stream") == block[0].text("stream")
        if block and not (is_same and row.choice("kind") in ("", block[0].choice("kind"))):
            yield block
            block = []
        if not block and not row.choice("kind"):
            remedy = "Enter hot or cold in a stream's first row. Keep its rows together and in order; undo any sort."
            raise row.error("kind", "Type is blank", remedy)
        block.append(row)
    yield from [block] if block else ()


def _read_row_details(row: InputRow) -> dict[str, Any]:
    details: dict[str, Any] = {key: row.number(key) for key in ("dt_contribution_K", "start_h", "end_h")}
    details |= {"zone": row.text("zone") or None, "soft": {"yes": True, "no": False}.get(row.choice("soft"))}
    return {key: value for key, value in details.items() if value is not None}


def _read_stream_details(block: list[InputRow]) -> dict[str, Any]:
    """What holds for the whole stream."""
    first, details = block[0], _read_row_details(block[0])
    for row in block[1:]:
        for key, value in _read_row_details(row).items():
            if value != details.get(key, False if key == "soft" else None):
                raise row.error(key, "this holds for a whole stream", f"Enter it in {first.where(key)} alone.")
    if details.keys() & {"start_h", "end_h"} and first.required("start_h") >= first.required("end_h"):
        raise first.error("end_h", "the stream stops before it starts", "Give a later time, past 24 if need be.")
    return details


def _read_duty(name: str, rows: list[InputRow], stream: list[InputRow], before: Duty | None, edits: list[Edit]) -> Duty:
    row = rows[0]
    kind: Kind = "hot" if stream[0].choice("kind") == "hot" else "cold"
    included = {"yes": True, "no": False}.get(row.choice("use"), before.included if before else True)
    for other in rows[1:]:
        if other.choice("use") not in ("", "yes" if included else "no"):
            raise other.error("use", "a segment cannot be switched alone", f"Switch the duty in {row.where('use')}.")
    start = row.number("t_start_C")
    if start is None:
        start = before.segments[-1].t_end_C if before else row.required("t_start_C")
    follows = bool(before and row.cell("t_start_C") is None)
    segments = tuple(_read_segments(rows, stream, kind, start, follows, edits))
    equipment: Any = row.choice("equipment", get_args(Equipment)) or "stream"
    method: Any = row.choice("method", get_args(Method)) or "given"
    return Duty(
        name,
        row.text("unit") or name,
        equipment,
        kind,
        sum(segment.duty_kW for segment in segments),
        State(segments[0].t_start_C, row.number("pressure_in_bar")),
        State(segments[-1].t_end_C, row.number("pressure_out_bar")),
        _read_fluid(row.text("fluid")),
        segments=segments,
        method=method,
        inlet_stream=row.text("inlet_stream"),
        outlet_stream=row.text("outlet_stream"),
        place=row.place.sheet.row_place(row.index),
        included=included,
        properties=StatedProperties(*map(row.number, PROPERTY_KEYS)),
        drop_kPa=row.number("drop_kPa"),
        **_read_flags(row),
    )


def _read_flags(row: InputRow) -> dict[str, Any]:
    """A workbook that is older than their columns has only the words that it was written with."""
    if row.place.columns.keys() >= set(DUTY_FLAGS):
        return {key: answer == "yes" for key in DUTY_FLAGS if (answer := row.choice(key, YES_NO))}
    return {
        "is_utility": "a utility, not process heat" in row.text("reason"),
        "is_water_based": row.text("fluid").startswith(("sugar solution", "humid air")) or None,
    }


def _read_fluid(words: str) -> Fluid | None:
    """Only its name: the segments are final, but the fouling and a vapour's recompression go by it."""
    if humid := re.fullmatch(r"humid air, (\d+(?:\.\d+)?(?:e[-+]\d\d)?) kg/kg", words):
        return Fluid(humidity_kg_kg=float(humid[1]))
    return Fluid((Compound(words),), (1.0,)) if words else None


def _read_segments(
    rows: list[InputRow], stream: list[InputRow], kind: Kind, t_C: float, follows: bool, edits: list[Edit]
) -> Iterator[Segment]:
    for row in rows:
        degrees = Units(row.system).amount("temperature", t_C)
        if (start := row.number("t_start_C")) is not None and not is_unedited(start, t_C):
            cause = f"the segment does not start at {degrees}, where the one above ends"
            raise row.error("t_start_C", cause, "Clear this cell, and change the End above it.")
        end = row.required("t_end_C")
        if end != t_C and (end > t_C) == (kind == "hot"):
            source = row.where("t_start_C") if row is rows[0] and not follows else "the End above it"
            cause = (
                f"a {kind} stream cannot get {'hotter' if kind == 'hot' else 'colder'} than its {degrees} in {source}"
            )
            raise row.error("t_end_C", cause, "Change either, or delete the segments that no longer apply.")
        phase: Any = row.choice("phase", get_args(Phase)) or "unknown"
        film = row.number("h_kW_m2K")
        is_assumed = film is None or is_unedited(film, row.number("assumed_h_kW_m2K"))
        heat = _follow_temperatures(row, abs(end - t_C), rows[0], stream, edits)
        yield Segment(
            t_C, end, heat, film or usual_film_coefficient(phase), phase, is_assumed, _read_phases(row, abs(end - t_C))
        )
        t_C = end


def _read_phases(row: InputRow, span_K: float) -> properties.SegmentFluid | None:
    """Where its temperatures are edited, a kilogram that only warms or cools takes more or less heat."""
    fluid, written_K = read_fluid(row.text("phases")), row.number("span_K")
    if fluid and written_K and span_K and not is_unedited(span_K, written_K):
        return replace(fluid, heat_kJ_kg=fluid.heat_kJ_kg * span_K / written_K)
    return fluid


def _follow_temperatures(
    row: InputRow, span_K: float, first: InputRow, stream: list[InputRow], edits: list[Edit]
) -> float:
    """The heat of a segment in kW. One that only warms or cools keeps its CP, unless its heat is edited.

    `first` is the first row of the segment's duty.
    """
    heat, written_K = row.required("duty_kW"), row.number("span_K")
    if not written_K or is_unedited(span_K, written_K) or row.is_edited("duty_kW"):
        return heat
    power = Units(row.system).of("power")
    if not row.text("phase") and (first.text("equipment") in ("condenser", "reboiler") or _is_latent(row, stream)):
        text = f"{row.text('stream')} is taken to boil or condense here, so it keeps its heat"
        edits.append(Edit(row.where("duty_kW"), text, power(heat), power(heat)))
        return heat
    if not span_K:
        remedy = "Delete the row, or enter the Heat that it takes at this one temperature."
        raise row.error("t_end_C", "the segment now ends where it starts, so its CP gives it no heat", remedy)
    new = heat * span_K / written_K
    change = f"from {format_figure(power(heat))} to {format_figure(power(new))} {power.label}"
    text = f"{row.text('stream')} keeps its CP here, so its heat goes {change}"
    edits.append(Edit(row.where("duty_kW"), text, power(heat), power(new)))
    return new


def _is_latent(row: InputRow, stream: list[InputRow]) -> bool:
    """Whether a segment was written nearly level, and is not just the short end of a sloped stream."""
    if (span_K := row.required("span_K")) >= NEARLY_LEVEL_K:
        return False
    wider = (other for other in stream if (other.number("span_K") or 0) >= NEARLY_LEVEL_K)
    most_cp = max((other.required("duty_kW") / other.required("span_K") for other in wider), default=0.0)
    return row.required("duty_kW") / span_K > LATENT_CP_RATIO * most_cp


def read_exchanges(rows: Sequence[InputRow], duties: Sequence[Duty]) -> tuple[Exchange, ...]:
    kinds, exchanges = {duty.name: duty.kind for duty in duties}, []
    for row in rows:
        for side in "hot", "cold":
            if (name := row.text(side)) and kinds.get(name) != side:
                remedy = "Name it as in the Duty column of the Streams sheet, or delete this row."
                raise row.error(side, f'there is no {side} duty named "{name}"', remedy)
        hot, cold = row.text("hot") or None, row.text("cold") or None
        if not row.text("unit") or not (hot or cold):
            raise row.error("unit", "the row needs a unit and at least one duty", "Fill them in, or delete the row.")
        # Every other column is a field of the same name.
        others: dict[str, Any] = {
            field.key: row.number(field.key) if field.quantity else row.text(field.key)
            for field in EXCHANGES.fields
            if field.key not in ("unit", "hot", "cold", "duty_kW") and not field.hidden
        }
        if shells := others["shells"]:
            if shells % 1 or shells > MOST_SHELLS:
                remedy = "Give the whole number of shells in series, or leave it blank."
                raise row.error("shells", f"an exchanger cannot have {shells:g} shells", remedy)
            others["shells"] = int(shells)
        exchanges.append(Exchange(row.text("unit"), hot, cold, row.required("duty_kW"), **others))
    return tuple(exchanges)
