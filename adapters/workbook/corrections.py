"""A duty between other temperatures, by the rules of the Streams sheet, whatever file it came from."""

from collections.abc import Sequence

from adapters.files import Cell, Sheet
from adapters.records import Duty
from adapters.workbook.rows import InputRow, TablePlace
from adapters.workbook.streams import read_duties
from pinchcore.streams import Segment
from pinchcore.workbook_format.fluids import write_fluid
from pinchcore.workbook_format.tables import STREAMS

CHANGES_PHASE = "boiling", "condensing"


def move_ends(duty: Duty, supply_C: float, target_C: float) -> tuple[Segment, ...]:
    """Its segments between these. One that only warms or cools keeps its CP, and one that changes phase its heat.

    A duty that does nothing but boil or condense moves as a whole. Of any other, what lies beyond the new ends goes.
    """
    was, sign = duty.segments, 1 if duty.kind == "cold" else -1
    first_C, last_C = was[0].t_start_C, was[-1].t_end_C
    if supply_C == target_C or all(each.is_level or each.phase in CHANGES_PHASE for each in was):
        stretch = (target_C - supply_C) / (last_C - first_C) if last_C != first_C else 0.0
        kept, inner_C = list(was), [supply_C + (each.t_end_C - first_C) * stretch for each in was[:-1]]
    else:
        kept = [each for each in was if _lies_between(each, sign * supply_C, sign * target_C, sign)]
        kept = kept or [was[0] if sign * target_C <= sign * first_C else was[-1]]
        inner_C = [each.t_end_C for each in kept[:-1]]
    rows = _write_rows(duty, kept, [supply_C, *inner_C, target_C])
    return read_duties(rows, [])[0].segments


def _lies_between(segment: Segment, first: float, last: float, sign: int) -> bool:
    start, end = sign * segment.t_start_C, sign * segment.t_end_C
    return first <= start <= last if segment.is_level else end > first and start < last


def _write_rows(duty: Duty, segments: Sequence[Segment], ends_C: Sequence[float]) -> list[InputRow]:
    """The segments as a workbook would have them, with the new temperatures typed in."""
    entries: list[dict[str, Cell]] = []
    for segment, start_C, end_C in zip(segments, ends_C, ends_C[1:], strict=False):
        keeps_heat = segment.phase in CHANGES_PHASE or ends_C[0] == ends_C[-1]
        entries.append(
            {
                "stream": duty.name,
                "kind": duty.kind,
                "equipment": duty.equipment,
                "t_start_C": start_C,
                "t_end_C": end_C,
                "duty_kW": segment.duty_kW,
                "phase": None if segment.phase == "unknown" else segment.phase,
                "h_kW_m2K": segment.h_kW_m2K,
                "assumed_h_kW_m2K": segment.h_kW_m2K if segment.h_assumed else None,
                "span_K": None if keeps_heat else abs(segment.t_end_C - segment.t_start_C),
                "phases": write_fluid(segment.fluid) if segment.fluid else None,
            }
        )
    sheet = Sheet(duty.name, [list(entry.values()) for entry in entries])
    place = TablePlace(sheet, -1, {key: index for index, key in enumerate(entries[0])})
    fields = {field.key: field for field in STREAMS.fields}
    return [InputRow(place, fields, index, "SI", entry) for index, entry in enumerate(entries)]
