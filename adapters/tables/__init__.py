"""Stream tables and exchanger lists, as people keep them."""

from collections.abc import Sequence

from adapters.files import InputFile
from adapters.records import ReadOptions, Source
from adapters.row_edits import RowEdit
from adapters.tables.choice import choose_pages, warn_of_unread
from adapters.tables.contents import Contents
from adapters.tables.notes import TableNotes
from adapters.tables.pages import SheetTables, find_pages, reread_wanted
from pinchcore.errors import InputError
from pinchcore.notes import phrase


def read(file: InputFile, options: ReadOptions) -> Source | None:
    notes = TableNotes()
    if not (pages := find_pages(file.sheets, options.decimal, notes)):
        return None
    if file.guessed_encoding:
        text = "The file is read as {}; if names look wrong, set {@encoding:quoted}"
        notes.assume(phrase(text, file.guessed_encoding))
    contents = Contents(options.decimal, notes, options.stream_edits, options.exchanger_edits)
    chosen = choose_pages(reread_wanted(pages, file.sheets, options.sheet, notes), options.sheet, notes)
    for page in chosen:
        # Once the user has named a sheet, a fault on another is only a warning. So is a second ΔTmin's.
        is_needless = options.sheet or (not page.tables and any(mention.value for mention in contents.dt_mins))
        if page is chosen[0] or not is_needless or _is_readable(page, notes):
            contents.add(page)
    return contents.build_source()


def read_added_streams(edits: Sequence[RowEdit]) -> Source:
    """The rows that are added to a file of another kind, as a table of their own."""
    return Contents(None, TableNotes(), edits).build_source()


def _is_readable(page: SheetTables, notes: TableNotes) -> bool:
    try:
        Contents(page.decimal, TableNotes()).add(page)
    except InputError as error:
        warn_of_unread(page, error, notes)
        return False
    return True
