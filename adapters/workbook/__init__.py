"""A result workbook read back as input, perhaps after an engineer has edited it."""

import json
from collections import defaultdict
from contextlib import suppress
from typing import Any

from adapters.files import InputFile
from adapters.files.workbooks import COMPOUND_FILE
from adapters.records import ReadOptions, Source
from adapters.workbook.drawing import DAMAGED, read_drawing
from adapters.workbook.edits import EditedSheets
from adapters.workbook.network import read_network
from adapters.workbook.rows import InputRow, find_tables, read_filled_rows
from adapters.workbook.settings import read_settings, read_utilities, use_known_names
from adapters.workbook.streams import read_duties, read_exchanges
from pinchcore.display.units import UnitSystem
from pinchcore.errors import InputError
from pinchcore.networks.design import DesignKind
from pinchcore.notes import Note
from pinchcore.workbook_format.notes import read_note
from pinchcore.workbook_format.tables import (
    AS_WRITTEN,
    DESIGN_RECORD,
    DRAWING,
    EXCHANGES,
    KEY_PREFIX,
    NETWORK,
    ORIGIN,
    SETTINGS,
    SOURCE_FORMAT,
    STREAMS,
    UTILITIES,
    WORKBOOK_VERSION,
    WRITTEN,
)

FORMAT_1_NOTE = (
    "The workbook is of format 1, in which a segment keeps its heat when a temperature is edited, and edits are not "
    "listed. In the workbook that a run on it writes, a segment keeps its CP."
)


def read(file: InputFile, options: ReadOptions) -> Source | None:
    if not _may_be_one(file) or not (found := find_tables(file.sheets)):
        return None
    # A sheet that the user added and names is a table of their own.
    own = {place.sheet.name for place in found.values()}
    if options.sheet not in own and any(sheet.name == options.sheet for sheet in file.sheets):
        return None
    origin = read_filled_rows(found, ORIGIN, "SI")
    facts = {row.text("key"): row for row in origin}
    version = _read_version(_read_fact(facts, "format_version"))
    system: UnitSystem = "US" if _read_fact(facts, "unit_system").choice("value", ("SI", "US")) == "US" else "SI"
    is_plant = _read_fact(facts, "is_plant").choice("value", ("yes", "no")) == "yes"

    sheets = EditedSheets(found, system, is_recorded=version > 1 or WRITTEN.key in found)
    streams = sheets.read(STREAMS)
    duties = read_duties(streams, sheets.edits)
    utilities, assumptions = read_utilities(sheets.read(UTILITIES))
    exchanges = read_exchanges(sheets.read(EXCHANGES), duties) if is_plant else ()
    settings = use_known_names(read_settings(sheets.read(SETTINGS)), duties)
    settings |= {"utility": utilities} if utilities else {}
    if NETWORK.key in found and (rows := sheets.read(NETWORK)):
        design = facts["network"].text("value") if "network" in facts else DesignKind.OWN.key
        is_own = design == DesignKind.OWN.key or NETWORK.key in sheets.edited
        network = read_network(rows, {duty.stream for duty in duties})
        settings["network"] = network if is_own else network | {AS_WRITTEN: design}
    if not sheets.is_recorded:
        assumptions.append(FORMAT_1_NOTE)
    flowsheet = read_drawing(found, streams)
    if DRAWING.key in found and not flowsheet:
        assumptions.append(DAMAGED)
    entries, notes = {row.text("key"): row.text("value") for row in origin}, defaultdict[str, list[Note]](list)
    for row in (row for row in origin if row.text("key") in ("warning", "assumption") and row.text("value")):
        notes[row.text("key")].append(read_note(row.text("value"), row.text("record"), entries))
    return Source(
        SOURCE_FORMAT,
        duties,
        exchanges,
        is_plant,
        int(_read_fact(facts, "material_streams").number("value") or 0),
        settings=settings,
        warnings=tuple(notes["warning"]),
        assumptions=(*notes["assumption"], *assumptions),
        edits=tuple(sheets.edits),
        flowsheet=flowsheet,
    )


def read_designs(file: InputFile) -> dict[str, Any]:
    """The networks of a result workbook as they were designed, by name. One whose record is damaged is left out."""
    designs = {}
    for row in read_filled_rows(find_tables(file.sheets), ORIGIN, "SI"):
        if (key := row.text("key")).startswith(DESIGN_RECORD):
            with suppress(ValueError, RecursionError):
                designs[key.removeprefix(DESIGN_RECORD)] = json.loads(row.text("record"))
    return designs


def _may_be_one(file: InputFile) -> bool:
    """Any other spreadsheet passes too, but the next reader needs its cells anyway."""
    if file.data.startswith(COMPOUND_FILE):
        return any(KEY_PREFIX.encode(code) in file.data for code in ("ascii", "utf-16-le"))
    return file.data.startswith(b"PK") and not {"xl/workbook.xml", "xl/workbook.bin", "mimetype"}.isdisjoint(
        file.members
    )


def _read_fact(facts: dict[str, InputRow], key: str) -> InputRow:
    if key not in facts or not facts[key].text("value"):
        raise InputError(
            f"the entry {key} is gone", place=ORIGIN.sheet, remedy="Undo that, or write the workbook again."
        )
    return facts[key]


def _read_version(row: InputRow) -> float:
    if (version := row.required("value")) > WORKBOOK_VERSION:
        raise row.error(
            "value",
            f"the workbook is of format {version:g}, and this flowpinch reads formats up to {WORKBOOK_VERSION}",
            "Upgrade flowpinch, or run it on the file that the workbook was made from.",
        )
    return version
