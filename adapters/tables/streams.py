"""The rows of a stream table as duties."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from adapters.records import Duty, State
from adapters.tables import fluids, vocabulary
from adapters.tables.equipment import read_hint, read_properties
from adapters.tables.loads import read_load, read_mass_flow
from adapters.tables.names import Names
from adapters.tables.notes import TableNotes, quote_cell
from adapters.tables.rows import Row, describe_role
from adapters.tables.times import read_times
from pinchcore.errors import InputError
from pinchcore.notes import phrase
from pinchcore.streams import Kind

# Latent heat is often entered over a nominal 0.1 or 1 K, and a pressure drop can turn it the wrong way.
NOMINAL_SPAN_K = 1.0 + 1e-9
_HOT_WORDS = re.compile("h|hs|q|w|source|heatsource|condens(?:er|ing|ation)|cooler|needscooling")
_COLD_WORDS = re.compile("cs|f|k|sink|heatsink|reboiler|boiling|evaporat(?:or|ing|ion)|heater|needsheating")
_NAME_PREFIX = re.compile(r"(?i)([hc]s?|hot|cold)[ _-]?\d+")


@dataclass(frozen=True, slots=True)
class Entry:
    """A duty whose name, sign and perhaps kind are not yet settled, and its row."""

    row: Row
    duty: Duty


def read_name(row: Row) -> str:
    if name := row.text("name", "description", "number", "exchanger"):
        return name
    first = row.reading.table.span.start  # a column of names often has no heading
    is_unheaded = all(column.index != first for columns in row.reading.columns.values() for column in columns)
    cell = row.reading.sheet.rows[row.index][first] if is_unheaded else None
    return f"{cell:.15g}" if isinstance(cell, float) else cell or row.text("fluid")


def read_stream(row: Row, name: str) -> Entry | None:
    """One row of a stream table. None, with a warning, for an unusable row that is switched off."""
    is_on = not row.is_switched_off
    try:
        duty = _read_duty(row, name)
    except InputError:
        if is_on:
            raise
        row.reading.notes.warn("These rows are switched off and incomplete", f"{row.place} ({quote_cell(name)})")
        return None
    if not is_on:
        duty = replace(duty, included=False, reason="switched off in the table")
    elif duty.duty_kW == 0 or (duty.duty_kW is None and 0 in (duty.mass_flow_kg_s, duty.molar_flow_kmol_s)):
        row.reading.notes.warn("These rows have no heat, and are left out", f"{row.place} ({quote_cell(name)})")
        duty = replace(duty, included=False, reason="its duty or its flow is zero")
    return Entry(row, duty)


def read_ends(row: Row) -> tuple[float | None, float | None]:
    """The supply and the target. Where they are edited, they are in order already."""
    supply, target = row.read_open_temperature("supply")[0], row.read_open_temperature("target")[0]
    if (
        row.reading.table.has_ranges
        and "supply" not in (row.typed or ())
        and supply is not None
        and target is not None
        and supply != target
    ):
        supply, target = sorted((supply, target), reverse=_require_kind(row) == "hot")
    return supply, target


def _read_duty(row: Row, name: str) -> Duty:
    supply, target = read_ends(row)
    inlet, outlet = State(supply), State(target)
    start, end = read_times(row)
    span = abs(supply - target) if supply is not None and target is not None else None
    load = read_load(row, span, end - start if start is not None and end is not None else None)
    fluid, flow, molar_flow = None, read_mass_flow(row), row.positive("molar flow")
    if fluids.needs_fluid(row):
        fluid = fluids.read_fluid(row)
        inlet, outlet = fluids.read_states(row, fluid, inlet, outlet)
        if load is None and flow is None and molar_flow is None:
            row.refuse("mass flow", "the fluid has neither a flow nor a duty", "Give its mass flow, or the duty.")
    elif span is None:
        role = "supply" if supply is None else "target"
        row.refuse(role, f"the {describe_role(role)} is missing", "Enter it, or delete the row.")
    elif load is None:
        _refuse_no_load(row, span)
    else:
        inlet = State(supply, read_hint(row, "pressure") or None)
    return Duty(
        name,
        name,
        "stream",
        _find_direction(inlet, outlet),
        load,
        inlet,
        outlet,
        fluid,
        flow,
        molar_flow,
        stream=name,
        place=row.place,
        h_kW_m2K=read_film(row, "film"),
        dt_contribution_K=row.positive("contribution"),
        zone=row.text("zone"),
        soft=bool(row.flag("soft")),
        start_h=start,
        end_h=end,
        properties=read_properties(row, None if fluid else load, span),
    )


def _require_kind(row: Row) -> Kind:
    kind = read_stated_kind(row) or vocabulary.find_side(row.section) or row.reading.table.side
    if kind is None:
        remedy = "Give a type, hot or cold, or head the columns supply T and target T."
        row.refuse("type", "a low and a high temperature do not say which way the heat goes", remedy)
    return kind


def read_stated_kind(row: Row) -> Kind | None:
    """What the row's type says."""
    return _read_type(row.text("type"), row.reading.has_type_f)


def read_film(row: Row, role: str) -> float | None:
    value = row.positive(role)
    if value == 0:
        row.reading.notes.assume("A film coefficient of zero is taken as not given", row.place)
    elif value and value >= 100:
        message = phrase("A film coefficient is {:g kW/m² K} or more; head the column W/m² K if so", 100)
        row.reading.notes.warn(message, row.place)
    return value or None


def _refuse_no_load(row: Row, span_K: float) -> None:
    if span_K == 0 and (row.has("cp") or row.has("specific heat")):
        row.refuse("cp", "a CP gives no heat between equal temperatures", "Give this row's duty in a duty column.")
    if row.has("specific heat"):
        row.refuse("mass flow", "the specific heat has no mass flow", "Give the mass flow, or the CP in kW/K.")
    role = next((role for role in ("duty", "cp", "specific heat") if role in row.reading.columns), "fluid")
    remedy = "Give its duty, its CP, or its flow with a specific heat or a fluid. Type a utility as HU or CU."
    row.refuse(role, "the stream has no duty", remedy)


def _find_direction(inlet: State, outlet: State) -> Kind | None:
    first, last = inlet.vapour_fraction, outlet.vapour_fraction
    if first is not None and last is not None and first != last:
        return "hot" if first > last else "cold"
    if inlet.t_C is None or outlet.t_C is None or inlet.t_C == outlet.t_C:
        return None
    return "hot" if inlet.t_C > outlet.t_C else "cold"


@lru_cache(maxsize=256)
def _read_type(text: str, c_is_hot: bool) -> Kind | None:
    label = vocabulary.simplify_text(text)
    if label == "c":  # caliente or chaud, where the table also has F
        return "hot" if c_is_hot else "cold"
    letter: Kind | None = "hot" if _HOT_WORDS.fullmatch(label) else "cold" if _COLD_WORDS.fullmatch(label) else None
    return letter or vocabulary.find_side(text)


def settle_kinds(entries: list[Entry], notes: TableNotes) -> list[Duty]:
    """Checks each type and sign against the temperatures, and gives the level rows their kind."""
    codes = [entry.row.text("type") for entry in entries]
    # What the sloped rows show each code (such as 1 and 2), section and sign of a duty to mean
    shown: dict[object, set[Kind]] = defaultdict(set)
    for entry, code in zip(entries, codes, strict=True):
        if entry.duty.kind:
            shown[code].add(entry.duty.kind)
            shown[entry.row.section, "section"].add(entry.duty.kind)
            if entry.duty.duty_kW and entry.row.typed is None:
                shown[entry.duty.duty_kW < 0].add(entry.duty.kind)
    is_signed = any((entry.duty.duty_kW or 0) < 0 for entry in entries)
    by_prefix = _infer_kinds_by_prefix(entries) if any(entry.duty.kind is None for entry in entries) else {}
    duties = []
    for index, (entry, code) in enumerate(zip(entries, codes, strict=True)):
        row, duty = entry.row, entry.duty
        typed = read_stated_kind(row)
        if duty.kind and typed and typed != duty.kind:
            duty = _settle_contradiction(row, duty, typed)
        elif duty.kind is None:
            by_sign = shown[(duty.duty_kW or 0) < 0] if is_signed and not row.added else set()
            hints = [shown[code] if code.isdigit() else set(), by_sign]
            headed = vocabulary.find_side(row.section) or row.reading.table.side
            kind = typed or (headed if shown[row.section, "section"] <= {headed} else None)
            kind = (
                kind
                or next((min(hint) for hint in hints if len(hint) == 1), None)
                or _find_neighbours_kind(entries, index)
            )
            if kind is None and duty.fluid is None and (kind := by_prefix.get(_find_prefix(duty))):
                notes.warn("These level loads are taken as hot or cold by their names", f"{duty.name} ({kind})")
            if kind is None and duty.fluid is None and duty.included:
                row.refuse("type", "equal temperatures do not say which way the heat goes", "Give a type, hot or cold.")
            duty = replace(duty, kind=kind or (None if duty.fluid else "hot"))
        if duty.duty_kW and duty.duty_kW < 0:
            if shown[True] & shown[False]:
                remedy = "Enter duties without a sign, or give one sign to all the hot streams."
                row.refuse("duty", f"the duty is negative, unlike that of other {duty.kind} streams", remedy)
            notes.assume("The sign of a duty is taken to show only whether the stream is hot or cold")
            duty = replace(duty, duty_kW=-duty.duty_kW)
        duties.append(duty)
    return duties


def _find_prefix(duty: Duty) -> str:
    found = _NAME_PREFIX.fullmatch(duty.name)
    return found[1].lower() if found else ""


def _infer_kinds_by_prefix(entries: list[Entry]) -> dict[str, Kind]:
    """H1 and C1 may as well be a heater and a cooler, so a single letter counts only if sloped rows bear it out."""
    shown = {(_find_prefix(entry.duty), entry.duty.kind) for entry in entries}
    meant: dict[str, Kind] = {"h": "hot", "hs": "hot", "hot": "hot", "c": "cold", "cs": "cold", "cold": "cold"}
    return {
        prefix: kind
        for prefix, kind in meant.items()
        if (len(prefix) > 1 or (prefix, kind) in shown) and (prefix, "cold" if kind == "hot" else "hot") not in shown
    }


def _settle_contradiction(row: Row, duty: Duty, typed: Kind) -> Duty:
    supply, target = duty.inlet.t_C, duty.outlet.t_C
    if duty.fluid is None and supply is not None and target is not None and abs(supply - target) <= NOMINAL_SPAN_K:
        message = "The type contradicts temperatures within {:g K} of each other, so the load is taken as level"
        place = phrase("{} ({}, {} at {:g °C})", row.place, quote_cell(duty.name), typed, supply)
        row.reading.notes.warn(phrase(message, NOMINAL_SPAN_K), place)
        return replace(duty, kind=typed, outlet=duty.inlet)
    message = "The type contradicts the supply and target, which are followed; swap them if the type is right"
    row.reading.notes.warn(message, f"{row.place} ({quote_cell(duty.name)} is typed {typed}, and read as {duty.kind})")
    return duty


def _find_neighbours_kind(entries: list[Entry], index: int) -> Kind | None:
    """The kind of the neighbouring segments of the same stream, if they agree."""
    duty = entries[index].duty
    before = [other.duty for other in entries[max(index - 1, 0) : index] if _are_touching(other.duty, duty)]
    after = [other.duty for other in entries[index + 1 : index + 2] if _are_touching(duty, other.duty)]
    kinds = {other.kind for other in before + after if other.name == duty.name != "" and other.kind}
    return kinds.pop() if len(kinds) == 1 else None


def _are_touching(first: Duty, second: Duty) -> bool:
    end, start = first.outlet.t_C, second.inlet.t_C
    return end is not None and start is not None and abs(end - start) < 1e-9


def continues(first: Duty, second: Duty) -> bool:
    def traits(duty: Duty) -> tuple[object, ...]:
        return (
            duty.name,
            duty.kind,
            duty.included,
            duty.zone,
            duty.soft,
            duty.dt_contribution_K,
            duty.start_h,
            duty.end_h,
        )

    return (
        first.name == second.name != ""
        and first.kind is not None
        and _are_touching(first, second)
        and traits(first) == traits(second)
    )


def join_segments(duties: list[Duty]) -> list[list[Duty]]:
    """Consecutive rows that continue each other, as one stream."""
    groups = [[duty] for duty in duties[:1]]
    for previous, duty in pairwise(duties):
        if continues(previous, duty):
            groups[-1].append(duty)
        else:
            groups.append([duty])
    return groups


def name_streams(groups: list[list[Duty]], notes: TableNotes) -> list[list[Duty]]:
    """The segments of each stream, with the names of both made unique."""
    reserved = {duty.name for group in groups for duty in group}
    stream_names, duty_names = Names(reserved), Names(reserved)
    named: list[list[Duty]] = []
    for number, group in enumerate(groups, 1):
        given = group[0].name
        fallback = f"Stream {number}"
        stream = stream_names.take(given or (fallback if fallback not in reserved else f"Unnamed {number}"))
        if given and stream != given:
            notes.assume("These names come again on rows that do not join, so each is a stream of its own", given)
        named.append([])
        for part, duty in enumerate(group, 1):
            name = duty_names.take(stream if len(group) == 1 else f"{stream}, part {part}")
            is_same = name == stream == given
            named[-1].append(duty if is_same else replace(duty, name=name, unit=given or stream, stream=stream))
    return named
