"""The first sheet, for the one who decides. It prints on two pages at most, and names no flag, key or file format."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pinchcore.business.doubts import WeighedDoubt, weigh_doubts
from pinchcore.display.units import count_things
from pinchcore.networks.effort import PROVISIONAL
from pinchcore.notes import as_note
from pinchcore.notes.brief import cut_short
from pinchcore.report.advice import APPRAISAL_COLUMNS, Advice, word_advice
from pinchcore.report.advice.doubts import describe_doubt
from pinchcore.report.advice.table import list_leading_rows
from pinchcore.report.cases import HeatScale, chart_cases, explain_cases, list_cases, tabulate_cases
from pinchcore.report.findings import OPPORTUNITY, STEAM, tell_findings
from pinchcore.report.flowsheet.overview import lay_out_overview
from pinchcore.report.flowsheet.shapes import Drawing
from pinchcore.report.flowsheet.sheet import show_drawings
from pinchcore.report.lead import describe_better_approach, describe_least_need, describe_scope
from pinchcore.report.money import Money, describe_edits
from pinchcore.report.remedies import build_workbook_wording
from pinchcore.report.sheet_names import BUSINESS_CASE, NOTES
from pinchcore.report.toolkit import Book, Page
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.study import Study

_FILE_ENDING = re.compile(r"\.[a-z]{3,5}(?=, | and |$)", re.IGNORECASE)
MOST_PAGES = 2
GOOD_SCALE = 0.84  # of its text in print


@dataclass(frozen=True, slots=True)
class Room:
    """How much is told. Other sheets have the rest, and the Summary says so."""

    projects: int
    doubts: int
    findings: int
    characters: int  # of one project's work, or of one doubt
    has_background: bool = False  # what is good to know, but decides nothing


# The first that fits is taken. The doubts give way last.
ROOMS = (
    Room(12, 12, 14, 700, has_background=True),
    Room(12, 12, 14, 700),
    Room(10, 12, 10, 340),
    Room(6, 10, 8, 340),
    Room(6, 10, 6, 170),
    Room(4, 7, 4, 170),
    Room(2, 4, 2, 150),
)


def write_summary(book: Book, study: Study) -> Page:
    summary = _Summary(study, book)
    room = next((room for room in ROOMS if summary.fits(room)), ROOMS[-1])
    page = summary.write_text(book, room)
    if summary.drawing:
        show_drawings(page, [summary.drawing])
    page.layout.last_printed_row = page.row - 1
    return page


class _Summary:
    def __init__(self, study: Study, book: Book) -> None:
        self.study, self.units, self.wording = study, book.units, build_workbook_wording(study)
        self.advice: Advice = word_advice(study, book.units)
        self.recommendation = found = Money(study).advice if study.schedule else None
        # The headline itself says where a search is unfinished.
        self.warnings = [note for note in map(as_note, study.warnings) if not (found and note.about == PROVISIONAL)]
        self.doubts: Sequence[WeighedDoubt] = weigh_doubts(self.warnings, found)
        self.findings: Mapping[str, str] = tell_findings(study, self.wording, with_remedies=False)
        self.drawing: Drawing | None
        self.drawing, self.is_drawn_whole = lay_out_overview(study, found.network) if found else (None, False)

    def fits(self, room: Room) -> bool:
        page = self.write_text(Book(self.units), room)
        if self.drawing:
            page.place_picture(self.drawing.width, self.drawing.height)
        return page.layout.choose_plan(page.row - 1).pages <= MOST_PAGES

    def write_text(self, book: Book, room: Room) -> Page:
        """All that stands above the flowsheet."""
        plant = _FILE_ENDING.sub("", self.study.source_name).replace("_", " ")
        title = f"Heat integration: {shorten_text(plant, 60)}"
        page = book.page("Summary", title, describe_scope(self.study, self.units))
        page.layout.good_scale = GOOD_SCALE
        if self.recommendation:
            self._write_advice(page, room)
        else:
            self._write_findings(page, room)
        return page

    def _write_advice(self, page: Page, room: Room) -> None:
        advice, found, study = self.advice, self.recommendation, self.study
        assert found
        assert study.schedule
        page.text(advice.headline, "lead")
        told = self._write_doubts(page, "Doubts that could change this advice", room)
        if advice.rows:
            page.table(APPRAISAL_COLUMNS, list_leading_rows(found, room.projects))
            page.text(advice.measures, "muted")
        page.text(describe_edits(), "muted")
        self._write_work(page, room)
        _write_section(page, "How sure it is", advice.certainty)
        _write_section(page, "To check first", {**advice.checks, **self._list_last_checks(told)})
        others = {"Other changes": advice.other_changes, "Your own network": advice.own_network}
        if room.has_background:
            others |= {"The limit": [describe_least_need(study, study.schedule, self.units)]}
            others |= {title: [text] for title, text in self.findings.items() if title in (STEAM, OPPORTUNITY)}
        _write_section(page, "Also worth a look", {title: lines for title, lines in others.items() if lines})
        too_large = f"The whole flowsheet is too large for this page. See the {found.network.title} sheet."
        if not self.drawing:
            page.text(too_large, "muted")
        elif not self.is_drawn_whole:
            page.heading("The flowsheet", too_large)

    def _write_work(self, page: Page, room: Room) -> None:
        work = {title: " ".join(pieces) for title, pieces in self.advice.work.items()}
        shown = {title: cut_short(work[title], room.characters) for title in list(work)[: room.projects]}
        _write_section(page, "The work, in order", shown, f"The {BUSINESS_CASE} sheet has all of it." * (shown != work))

    def _write_findings(self, page: Page, room: Room) -> None:
        """Of a study that recommends nothing."""
        study, findings = self.study, dict(self.findings)
        if schedule := study.schedule:
            page.text(findings.pop("Rating", "") or describe_least_need(study, schedule, self.units), "lead")
        told = self._write_doubts(page, "Doubts that could change these figures", room)
        if schedule:
            cases, scale = list_cases(study), HeatScale.following(Money(study))
            page.sideways(*tabulate_cases(cases, scale))
            page.text(explain_cases(study, cases), "muted")
            page.text(describe_edits(), "muted")
            if room.has_background:
                page.charts(*chart_cases(cases, scale), height=230)
        shown = dict(list(findings.items())[: room.findings])
        _write_section(page, "Findings", shown, f"The {NOTES} sheet has more." * (len(shown) < len(findings)))
        _write_section(page, "To check first", self._list_last_checks(told))

    def _write_doubts(self, page: Page, title: str, room: Room) -> int:
        """Returns how many warnings it accounts for."""
        grave = [doubt for doubt in self.doubts if doubt.could_overturn]
        if grave:
            page.heading(title)
            shown = grave[: room.doubts]
            page.bullets(describe_doubt(each, self.recommendation, self.wording, room.characters) for each in shown)
            if len(grave) > len(shown):
                page.text(f"So could {len(grave) - len(shown):,} more, which are on the {NOTES} sheet.", "warning")
        return len(grave)

    def _list_last_checks(self, told: int) -> dict[str, str]:
        study, checks = self.study, dict[str, str]()
        if better := describe_better_approach(study, self.units):
            checks["Approach"] = better
        notes = {
            "other warning" if told else "warning": len(self.warnings) - told,
            "assumption": len(study.assumptions),
        }
        if counts := [count_things(count, name) for name, count in notes.items() if count]:
            checks["Notes"] = f"The {NOTES} sheet also has {' and '.join(counts)}."
        return checks


def _write_section(page: Page, heading: str, texts: Mapping[str, str | Sequence[str]], note: str = "") -> None:
    """It stays on one page. Each title has a paragraph, or several."""
    if texts:
        with page.keeping_together():
            page.heading(heading, note)
            page.entries((title, [text] if isinstance(text, str) else text) for title, text in texts.items())
