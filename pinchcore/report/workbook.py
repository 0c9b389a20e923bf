"""The sheets of a study, in order."""

from itertools import chain
from pathlib import Path
from typing import BinaryIO

from pinchcore.report.changes import list_acceptances, write_changes
from pinchcore.report.findings import list_findings
from pinchcore.report.inputs.edits import write_edits
from pinchcore.report.inputs.sheets import write_inputs
from pinchcore.report.money import Money
from pinchcore.report.periods.sheets import write_periods
from pinchcore.report.remedies import build_workbook_wording, list_named_settings
from pinchcore.report.sheets.alternatives import list_detailed_designs, write_alternatives
from pinchcore.report.sheets.business_case import write_business_case
from pinchcore.report.sheets.duties import write_duties
from pinchcore.report.sheets.networks import write_network
from pinchcore.report.sheets.notes import write_notes
from pinchcore.report.sheets.rating import write_ratings
from pinchcore.report.sheets.rebuilding import write_rebuilding
from pinchcore.report.sheets.summary import write_summary
from pinchcore.report.sheets.summary_contents import write_contents
from pinchcore.report.sheets.targets import write_targets
from pinchcore.report.sheets.today import write_today
from pinchcore.report.sites import write_site
from pinchcore.report.toolkit import Book
from pinchcore.study import Study, units_of


def write_workbook(study: Study, path: Path | BinaryIO) -> None:
    """The result workbook: the advice first, then what it rests on, then the sheets that can be edited."""
    book, detailed = Book(units_of(study)), list_detailed_designs(study)
    summary = write_summary(book, study)
    write_edits(book, study)
    write_business_case(book, study)
    if study.ratings:
        write_ratings(book, study.ratings, Money(study))
    for design in detailed:
        write_network(book, study, design)
    _write_analysis(book, study)
    if detailed and study.problem:
        write_rebuilding(book, study, detailed)
    write_duties(book, study)
    write_notes(book, study)
    notes = chain(study.warnings, study.assumptions, *study.remarks.values(), list_findings(study, book.units).values())
    write_inputs(book, study, list_named_settings(study, (*notes, *list_acceptances(study))))
    write_contents(summary, book, study)
    book.save(path)


def _write_analysis(book: Book, study: Study) -> None:
    if study.diagnosis:
        write_today(book, study, study.diagnosis)
    if study.designs:
        write_alternatives(book, study)
    if study.site:
        write_site(book, study.site, Money(study))
    write_changes(book, study, build_workbook_wording(study))
    if study.schedule and not study.schedule.is_steady:
        write_periods(book, study, study.schedule)
    if study.problem:
        write_targets(book, study, study.problem)
