"""The sheet of every warning, finding and assumption."""

from datetime import date
from importlib.metadata import version

from pinchcore.report.findings import tell_findings
from pinchcore.report.money import mark_as_run
from pinchcore.report.remedies import build_workbook_wording
from pinchcore.report.sheet_names import NOTES
from pinchcore.report.toolkit import Book, Column, Toned
from pinchcore.study import Study
from pinchcore.workbook_format.tables import WORKBOOK_VERSION


def write_notes(book: Book, study: Study) -> None:
    wording = build_workbook_wording(study)
    rows = [
        *((Toned("Warning", "warning"), mark_as_run(wording.word(note))) for note in study.warnings),
        *((Toned(title, "strong"), text) for title, text in tell_findings(study, wording).items()),
        *((Toned("Assumption"), mark_as_run(wording.word(note))) for note in study.assumptions),
    ]
    page = book.page(NOTES, "Warnings, findings and assumptions", f"For {study.source_name}. {describe_study()}")
    if rows:
        page.table((Column("Kind", widest=130), Column("Note", widest=720)), rows, freeze=True)
    else:
        page.text("There are none.")


def describe_study() -> str:
    programs = ", ".join(f"{name} {version(name)}" for name in ("flowpinch", "CoolProp", "thermo"))
    return f"Written on {date.today().isoformat()} with {programs}; workbook format {WORKBOOK_VERSION}."
