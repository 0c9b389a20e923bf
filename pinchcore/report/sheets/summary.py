"""The first sheet: the recommendation for the one who decides, and then what to weigh it against."""

from datetime import date
from importlib.metadata import version

from pinchcore.periods.schedule import Schedule
from pinchcore.report.advice import APPRAISAL_COLUMNS, Advice, word_advice
from pinchcore.report.findings import word_findings
from pinchcore.report.flowsheet.sheet import show_recommended_flowsheet
from pinchcore.report.lead import describe_better_approach, describe_least_need, describe_scope
from pinchcore.report.remedies import build_workbook_wording
from pinchcore.report.sheet_names import NOTES
from pinchcore.report.sheets.alternatives import write_comparison
from pinchcore.report.toolkit import Book, Page
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.study import Study
from pinchcore.workbook_format.tables import WORKBOOK_VERSION

WIDTH = 880  # pixels; wider than the paper, which then holds more lines
MOST_NOTE_CHARACTERS = 2000  # of warnings, and of assumptions; the rest go to a sheet of their own


def begin_summary(book: Book, study: Study) -> Page:
    """All that stands above the list of sheets."""
    title = f"Heat integration: {shorten_text(study.source_name, 60)}"
    page = book.page("Summary", title, describe_scope(study, book.units), portrait=True)
    page.layout.width = WIDTH
    if study.schedule:
        advice = word_advice(study, book.units)
        _write_lead(page, study, study.schedule, advice)
        if not study.designs:
            write_comparison(page, study, study.schedule)
    if findings := word_findings(study, build_workbook_wording(study)):
        page.heading("Findings")
        page.bullets(findings)
    _write_warnings(page, study)
    return page


def end_summary(page: Page) -> None:
    page.gap()
    advice = (
        "To try a change, edit the yellow cells on the sheets with yellow tabs, save, and run flowpinch on this file."
    )
    page.text(f"{advice} {describe_study()}", "muted")


def describe_study() -> str:
    programs = ", ".join(f"{name} {version(name)}" for name in ("flowpinch", "CoolProp", "thermo"))
    return f"Written on {date.today().isoformat()} with {programs}; workbook format {WORKBOOK_VERSION}."


def _write_lead(page: Page, study: Study, schedule: Schedule, advice: Advice) -> None:
    """The recommendation; or where there is none, the least that the process needs."""
    least_need = describe_least_need(study, schedule, page.units)
    caution = " Read the warnings below before using these figures." if study.warnings else ""
    page.text((advice.headline or least_need) + caution, "lead")
    if advice.headline:
        _write_business_case(page, advice)
    if better := describe_better_approach(study, page.units):
        page.text(build_workbook_wording(study).word(better), "warning")
    if advice.headline:
        show_recommended_flowsheet(page, study)
        page.gap()
        page.text(least_need)


def _write_business_case(page: Page, advice: Advice) -> None:
    if advice.rows:
        page.table(APPRAISAL_COLUMNS, advice.rows)
        page.text(advice.measures, "muted")
    if advice.work:
        page.heading("The work")
        page.entries(advice.work.items())
    if advice.key_points:
        page.heading("Before you decide")
        page.entries((title, [text]) for title, text in advice.key_points.items())


def _write_warnings(page: Page, study: Study) -> None:
    notes, room = list(map(build_workbook_wording(study).word, study.warnings)), MOST_NOTE_CHARACTERS
    if notes:
        page.heading("Warnings")
        page.bullets(notes[: (count := sum((room := room - max(len(note), 130)) >= 0 for note in notes))])
        if count < len(notes):
            page.text(f"The {NOTES} sheet has {len(notes) - count:,} more.", "warning")
