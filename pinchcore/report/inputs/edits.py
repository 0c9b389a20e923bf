"""The edits that were found in the workbook that this study was run on."""

from pinchcore.report.toolkit import Book, Column
from pinchcore.study import Study


def write_edits(book: Book, study: Study) -> None:
    if study.edits:
        note = f"What differs from {study.source_name} as it was written. The results hold all of it."
        page = book.page("Edits", "Your edits", note)
        rows = [(edit.place, f"{edit.text}.") for edit in study.edits]
        page.table((Column("Place"), Column("Edit", widest=780)), rows, freeze=True)
