"""A list of existing exchangers as the duties of today's plant and the heat that passes between them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from adapters.records import Duty, Equipment, Exchange, State
from adapters.tables import vocabulary
from adapters.tables.equipment import read_drop_kPa, read_geometry, read_hint, read_properties
from adapters.tables.existing import StreamCourses
from adapters.tables.names import Names
from adapters.tables.notes import TableNotes, quote_cell
from adapters.tables.reconciling import reconcile_duty
from adapters.tables.rows import Row, describe_role
from adapters.tables.streams import NOMINAL_SPAN_K, read_film
from pinchcore.existing.layout import MOST_SHELLS
from pinchcore.notes import phrase
from pinchcore.streams import Kind

SIDES: tuple[Kind, Kind] = ("hot", "cold")
# How Aspen Energy Analyzer names the process streams that it takes from a flowsheet
_ANALYZER_NAME = re.compile(r"(?i).+_to_.+|to (?:reboiler|condenser)@.*|.+_(?:heat|exchanger)")


def read_exchangers(
    rows: list[Row], utilities: set[str], streams: Mapping[str, Sequence[Duty]], notes: TableNotes
) -> tuple[list[Duty], list[Exchange], dict[str, dict[str, Any]]]:
    """A list of existing exchangers. `utilities` and `streams` are those of the file's other tables."""
    rows = _drop_repeats(rows, notes)
    is_analyzer = (
        sum(any(_ANALYZER_NAME.fullmatch(row.text(f"{s} name")) for s in SIDES) for row in rows) > len(rows) / 2
    )
    with_ends = {row.text(f"{side} name") for row in rows for side in SIDES if row.has(f"{side} supply")}
    units = Names(read_label(row) for row in rows)
    duties: list[Duty] = []
    exchanges: list[Exchange] = []
    geometries, courses = {}, StreamCourses(streams, notes)
    for number, row in enumerate(rows, 1):
        unit = units.take(read_label(row) or f"E{number}")
        process = [
            side
            for side in SIDES
            if row.text(f"{side} name") in streams or not _is_utility(row, side, utilities, with_ends, is_analyzer)
        ]
        if (load := reconcile_duty(row, unit, process)) is None:
            row.refuse("duty", "the exchanger has no duty", "Enter it, or a side's flow and specific heat.")
        if load < 0 and process != ["hot"]:  # simulators give a cooler's duty a minus sign
            row.refuse("duty", "the duty is negative", "Enter it without a sign.")
        reason = "switched off in the table" if row.is_switched_off else ""
        if not load or not process:
            notes.warn("These exchangers have no duty or no process side, and are left out", f"{row.place} ({unit})")
            continue
        equipment: Equipment = "exchanger" if len(process) == 2 else "cooler" if process == ["hot"] else "heater"
        sides = {side: _read_side(row, side, unit, equipment, abs(load), courses) for side in process}
        duties += [replace(duty, included=not reason, reason=reason) for duty in sides.values()]
        hot, cold = (sides[side].name if side in sides else None for side in SIDES)
        utility = "".join(row.text(f"{side} name") for side in SIDES if side not in sides)
        if not reason:
            area_m2 = row.positive("area") or None
            exchanges.append(Exchange(unit, hot, cold, abs(load), area_m2, utility, shells=_read_shells(row)))
            if geometry := read_geometry(row, unit, _read_shells(row)):
                geometries[unit] = geometry
    _warn_of_spellings(duties, notes)
    return _group_into_streams(duties), exchanges, geometries


def _read_shells(row: Row) -> int | None:
    shells = row.positive("shells")
    if shells and (shells % 1 or shells > MOST_SHELLS):
        remedy = "Give the whole number of shells in series, or leave it empty."
        row.refuse("shells", f"an exchanger cannot have {shells:g} shells", remedy)
    return int(shells) if shells else None


def _warn_of_spellings(duties: list[Duty], notes: TableNotes) -> None:
    spellings: dict[tuple[str, Kind | None], dict[str, None]] = defaultdict(dict)
    for duty in duties:
        key = unicodedata.normalize("NFKC", duty.stream).casefold().replace(" ", "").rstrip(".")
        spellings[key, duty.kind][duty.stream] = None
    for names in spellings.values():
        if len(names) > 1:
            message = "These names differ only in spelling, but count as different streams until they are spelt alike"
            notes.warn(message, " and ".join(map(quote_cell, names)))


def read_label(row: Row) -> str:
    return row.text("exchanger", "name", "number", "description")


def _drop_repeats(rows: list[Row], notes: TableNotes) -> list[Row]:
    """People regroup a list in tables below it. Within one table, equal rows may be twin shells."""
    first: dict[object, tuple[Row, tuple[object, ...]]] = {}
    kept = []
    for row in rows:
        ends = [row.number(f"{side} {end}") for side in SIDES for end in ("supply", "target")]
        values = (row.text("hot name"), row.text("cold name"), row.number("duty"), *ends)
        name = row.text("exchanger", "name")
        earlier, earlier_values = first.setdefault(name or values, (row, values))
        if earlier.reading is not row.reading and values != earlier_values:
            notes.warn("These rows give an exchanger above again with other values, and are not read", row.place)
        elif earlier.reading is not row.reading or (earlier is not row and name and values == earlier_values):
            notes.warn("These rows repeat an exchanger above, and are counted once", row.place)
        else:
            if earlier is not row and values == earlier_values:
                notes.warn(
                    "These rows equal one above, and count as a twin of it; delete any that repeat it", row.place
                )
            kept.append(row)
    return kept


def _is_utility(row: Row, side: Kind, utilities: set[str], with_ends: set[str], is_analyzer: bool) -> bool:
    name, notes = row.text(f"{side} name"), row.reading.notes
    kind = vocabulary.simplify_text(row.text("type"))
    has_ends = row.has(f"{side} supply") or row.has(f"{side} target")
    if name in utilities or kind == ("heater" if side == "hot" else "cooler") or not (name or has_ends):
        return True
    if kind in ("heater", "cooler", "process", "recovery"):
        return False
    if not name:
        notes.warn("These rows have a side with temperatures but no name, taken as a process stream", row.place)
    is_usual = side in vocabulary.find_utility_sides(name)
    if is_usual or (name and is_analyzer and not _ANALYZER_NAME.fullmatch(name)) or not (has_ends or name in with_ends):
        (notes.assume if is_usual else notes.warn)("These are taken to be utilities, not process streams", name)
        return True
    if vocabulary.simplify_text(name) in ("air", "water", "hotwater", "fluegas", "brine", "glycol", "steam"):
        notes.warn("These count as process streams; if they are utilities, leave their temperatures empty", name)
    return False


def _read_side(row: Row, side: Kind, unit: str, equipment: Equipment, load_kW: float, courses: StreamCourses) -> Duty:
    supply, target = row.temperature(f"{side} supply"), row.temperature(f"{side} target")
    stream = row.text(f"{side} name") or f"{unit} {side} side"
    supply, target = courses.complete_ends(stream, supply, target, load_kW, row.place)
    if supply is None or target is None:
        role = f"{side} supply" if supply is None else f"{side} target"
        row.refuse(
            role, f"the {describe_role(role)} of {quote_cell(stream)} is missing", "Only a utility may lack them."
        )
    wrong_way_K = target - supply if side == "hot" else supply - target
    if wrong_way_K > NOMINAL_SPAN_K:
        cause = phrase("the {} stream goes from {:g (°C)} to {:g °C}", side, supply, target)
        row.refuse(f"{side} supply", cause, "Swap its temperatures, or the hot and the cold stream.")
    if wrong_way_K > 0:
        message = phrase("A side that runs up to {:g K} the wrong way is taken as level", NOMINAL_SPAN_K)
        row.reading.notes.assume(message, row.place)
        target = supply
    return Duty(
        f"{unit} ({side} side)" if equipment == "exchanger" else unit,
        unit,
        equipment,
        side,
        load_kW,
        State(supply, read_hint(row, f"{side} pressure") or None),
        State(target),
        stream=stream,
        place=row.place,
        h_kW_m2K=read_film(row, f"{side} film"),
        zone=row.text("zone"),
        properties=read_properties(row, load_kW, abs(target - supply), side),
        drop_kPa=read_drop_kPa(row, side),
    )


def _group_into_streams(duties: list[Duty]) -> list[Duty]:
    """Each stream's duties from its supply end on. A material that is both cooled and heated is two streams."""
    groups: dict[tuple[str, Kind | None], list[Duty]] = defaultdict(list)
    for duty in duties:
        groups[duty.stream, duty.kind].append(duty)
    names, ordered = Names(name for name, _ in groups), []
    for (name, kind), group in groups.items():
        stream, sign = names.take(name), -1 if kind == "hot" else 1
        group.sort(key=lambda duty: (sign * (duty.inlet.t_C or 0), sign * (duty.outlet.t_C or 0)))
        ordered += [replace(duty, stream=stream) for duty in group]
    return ordered
