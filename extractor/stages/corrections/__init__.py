"""The user's corrections of a file's streams and exchangers. A table's reader has laid them over its rows already."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from adapters.records import Source
from adapters.row_edits import ListedRow, Listing, RowEdit
from extractor.settings.descriptions import list_descriptions
from extractor.settings.files import explain_unknown_name
from extractor.settings.schema import Settings
from extractor.stages.corrections.duties import correct_duties
from extractor.stages.corrections.exchanges import correct_exchanges
from pinchcore.display.units import Units
from pinchcore.errors import InputError
from pinchcore.workbook_format.tables import Edit

TABLES = "stream_edit", "exchanger_edit"


def refuse_unknown_files(settings: Settings, site_files: Sequence[str]) -> None:
    for table in TABLES:
        for edit in getattr(settings, table):
            if edit.file not in (None, *site_files):
                raise explain_unknown_name(edit.file, site_files, "file of a site", table)


def correct_source(source: Source, settings: Settings, file: str | None = None) -> Source:
    """The source with the corrections made, and each of them among its edits. `file` names one of a site's."""
    stream_edits, exchanger_edits = settings.read_edits(file)
    if not source.listing.is_table:
        source, streams = correct_duties(source, stream_edits, settings.fluid_options)
        source, exchangers = correct_exchanges(source, exchanger_edits, streams)
        source = replace(source, listing=Listing(streams, exchangers))
    elif any("utility" in edit.cells for edit in exchanger_edits):
        remedy = "Name it as the hot or the cold side."
        raise InputError("a table has no column for the utility", place="settings, exchanger_edit", remedy=remedy)
    listing, units = source.listing, Units(settings.units)
    tables = zip(TABLES, (stream_edits, exchanger_edits), (listing.streams, listing.exchangers), strict=True)
    told = (each for table, edits, rows in tables for each in _describe_edits(table, edits, rows, units))
    return replace(source, edits=(*source.edits, *told))


def _describe_edits(table: str, edits: Sequence[RowEdit], rows: Sequence[ListedRow], units: Units) -> Iterator[Edit]:
    by_key = {row.key: row for row in rows}
    for edit in edits:
        if (row := by_key.get(edit.key)) is None:
            raise explain_unknown_name(str(edit.key), map(str, by_key), "row", table)
        if row.cells is None or isinstance(row.key, int):
            yield Edit(row.place, f"A row of {row.name or 'no name'} is {'deleted' if row.cells is None else 'added'}")
            continue
        for key in (key for key in {**row.was, **row.cells} if row.was.get(key) != row.cells.get(key)):
            about = list_descriptions()[table, key]
            unit = units.of(about.quantity or "number")
            was, now = (unit(v) if isinstance(v := each.get(key), float) else v for each in (row.was, row.cells))
            text = f"{about.title} of {row.name} is {_spell(now, unit.label)}, and was {_spell(was, unit.label)}"
            yield Edit(row.place, text, was, now)


def _spell(value: object, unit: str) -> str:
    if value is None or isinstance(value, bool):
        return {None: "blank", True: "yes", False: "no"}[value]
    return f'"{value}"' if isinstance(value, str) else f"{value:,.7g} {unit}".rstrip()
