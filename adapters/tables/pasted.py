"""Cells that are pasted from a spreadsheet. Under a heading row they are read as any table is."""

from dataclasses import dataclass, replace

from adapters.files import Sheet
from adapters.files.delimited import split_delimited
from adapters.files.numbers import DecimalMark, list_number_readings
from adapters.row_edits import MOST_LISTED, ListedRow
from adapters.tables import vocabulary
from adapters.tables.contents import Contents
from adapters.tables.edits import EXCHANGER_ROLES, STREAM_ROLES
from adapters.tables.exchangers import read_label
from adapters.tables.layout import find_tables
from adapters.tables.notes import TableNotes, quote_cell, write_sentences
from adapters.tables.open_temperatures import read_ranges
from adapters.tables.pages import find_pages
from adapters.tables.streams import Entry
from adapters.tables.units_and_decimals import SettledTable, get_quantity
from pinchcore.errors import InputError
from pinchcore.notes import Words, phrase

# These give a row's name or its load, which it then has in a cell of its own, or else leave it out.
_FOLDED_ROLES = {"name", "description", "number", "exchanger", "energy", "enthalpy change", "duration", "volume flow"}
_FOLDED_ROLES |= {"include", "exclude"}


@dataclass(frozen=True, slots=True)
class PastedTable:
    streams: tuple[ListedRow, ...]
    exchangers: tuple[ListedRow, ...]
    notes: tuple[Words, ...]
    states_units: bool


def split_pasted(text: str) -> Sheet:
    """A spreadsheet parts cells by tabs, so a comma is a separator only in text that is plainly a table without them.

    >>> split_pasted("12,5\\n13,5").rows, split_pasted("H,150,60").rows
    ([['12,5'], ['13,5']], [['H', '150', '60']])
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n")
    if "\t" not in text and not all(map(list_number_readings, filter(str.strip, text.split("\n")))):
        sheet = split_delimited(text)
        if any(sum(bool(list_number_readings(str(cell))) for cell in row) > 1 for row in sheet.rows):
            return sheet
    sheet = split_delimited(f"sep=\t\n{text}")
    return replace(sheet, rows=sheet.rows[1:], widths=sheet.widths[1:])


def is_total(name: object) -> bool:
    return isinstance(name, str) and bool(vocabulary.TOTAL.fullmatch(vocabulary.simplify_text(name)))


def read_headed(sheet: Sheet, decimal: DecimalMark | None) -> PastedTable | None:
    """The rows of streams and of exchangers; None if the cells have no heading row."""
    if not find_tables(sheet):
        return None
    contents = Contents(decimal, notes := TableNotes())
    for page in find_pages([sheet], decimal, notes):
        contents.add(page)
    _warn_of_untaken(contents, notes)
    warnings, listing = write_sentences(notes.warnings), contents.list_rows()
    if listing.unlisted:
        raise InputError(f"there are over {MOST_LISTED:,} rows", remedy="Save them as a file, and open that.")
    counted = {entry.duty.place: entry for entry in contents.entries if entry.duty.included}
    streams = tuple(_complete(row, counted[row.place]) for row in listing.streams if row.place in counted)
    off = {row.place for row in contents.exchanger_rows if row.is_switched_off}
    exchangers = tuple(row for row in listing.exchangers if row.place not in off)
    return PastedTable(streams, exchangers, warnings, all(map(_states_units, contents.readings)))


def _is_taken(role: str, reading: SettledTable) -> bool:
    roles = EXCHANGER_ROLES if reading.table.is_exchangers else STREAM_ROLES
    return role in roles.values() or role in _FOLDED_ROLES


def _states_units(reading: SettledTable) -> bool:
    measured = (own for role, own in reading.columns.items() if _is_taken(role, reading) and get_quantity(role))
    return all(each.index in reading.converters or each.unit_index is not None for own in measured for each in own)


def _warn_of_untaken(contents: Contents, notes: TableNotes) -> None:
    for reading in contents.readings:
        known = [
            each.heading.text for role, own in reading.columns.items() if not _is_taken(role, reading) for each in own
        ]
        for heading in (*known, *(reading.sheet.rows[reading.table.header][index] for index in reading.table.unknown)):
            notes.warn("These columns are not taken", quote_cell(heading))
    if any(mention.value for mention in contents.dt_mins):
        notes.warn(phrase("The ΔTmin is not taken; set it with {@dt_min_K}"))
    for utility in contents.utilities:
        notes.warn("Utilities belong in the settings, so these rows are not taken", utility["name"])
    for entry in (entry for entry in contents.entries if read_ranges(entry.row)):
        notes.warn("Ranges belong in the settings of these streams, and are not taken", entry.duty.name)
    off = [entry.duty.name for entry in contents.entries if not entry.duty.included]
    for name in (*off, *(read_label(row) for row in contents.exchanger_rows if row.is_switched_off)):
        notes.warn("These rows are switched off or have no heat, and are not taken", name)


def _complete(row: ListedRow, entry: Entry) -> ListedRow:
    """With what the table told in other ways: the type of a level load, a segment's name, and the heat or the flow."""
    cells, duty = dict(row.cells or {}), entry.duty
    cells |= {
        "name": duty.name or None,
        "mass_flow_kg_s": duty.mass_flow_kg_s,
        "dt_contribution_K": duty.dt_contribution_K,
    }
    cells["kind"] = duty.kind if duty.inlet.t_C == duty.outlet.t_C else None
    if ("cp_kW_K" not in cells and "specific_heat_kJ_kgK" not in cells) or entry.row.has("energy"):
        cells["duty_kW"] = duty.duty_kW
    return replace(row, cells={key: value for key, value in cells.items() if value is not None})
