"""The sheet of every warning and assumption."""

from pinchcore.report.remedies import build_workbook_wording
from pinchcore.report.sheet_names import NOTES
from pinchcore.report.toolkit import Book, Column
from pinchcore.study import Study


def write_notes(book: Book, study: Study) -> None:
    word = build_workbook_wording(study).word
    kinds = ("Warning", study.warnings), ("Assumption", study.assumptions)
    if rows := [(kind, word(note)) for kind, notes in kinds for note in notes]:
        page = book.page(NOTES, "Warnings and assumptions")
        page.table((Column("Kind"), Column("Note", widest=880)), rows, freeze=True)
