"""The flowsheets of a study, as figures and on the sheets of the workbook."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from pinchcore.networks.design import Design
from pinchcore.notes import phrase
from pinchcore.report.cases import list_shown_designs
from pinchcore.report.flowsheet.layout import lay_out_network, lay_out_today
from pinchcore.report.flowsheet.overview import fits_one_page
from pinchcore.report.flowsheet.shapes import Drawing
from pinchcore.report.remedies import build_workbook_wording
from pinchcore.report.toolkit import Page
from pinchcore.study import Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_PARTS = 3  # of one flowsheet in the workbook


def lay_out_study(study: Study) -> Iterator[list[Drawing]]:
    """Today's plant, if the file shows one, and then each network, the recommended one first."""
    if study.flowsheet or study.today:
        yield lay_out_today(study)
    recommended = study.recommended
    for design in sorted(list_shown_designs(study), key=lambda design: design is not recommended):
        yield lay_out_network(study, design)


def draw_flowsheets(study: Study) -> Iterator[tuple[str, Figure]]:
    """Every flowsheet, with its name. Call it inside `drawing()`."""
    from pinchcore.report.flowsheet.painting import paint_drawing

    for parts in lay_out_study(study):
        yield from ((part.title.replace("Today's flowsheet", "Flowsheet today"), paint_drawing(part)) for part in parts)


def show_todays_flowsheet(page: Page, study: Study) -> None:
    if study.flowsheet:
        page.heading("How the file was read", "Check the colour of each duty.")
    if study.flowsheet or study.today:
        _show_parts(page, study, lay_out_today(study, MOST_PARTS + 1))


def show_network_flowsheet(page: Page, study: Study, design: Design) -> None:
    """Unless the Summary shows all of it."""
    parts = lay_out_network(study, design, MOST_PARTS + 1)
    if not (study.recommendation and design is study.recommended and fits_one_page(parts)):
        _show_parts(page, study, parts)


def show_drawings(page: Page, drawings: Iterable[Drawing]) -> None:
    from pinchcore.report.flowsheet.painting import paint_drawing
    from pinchcore.report.toolkit.drawing import drawing

    with drawing():
        for each in drawings:
            page.picture(paint_drawing(each))


def _show_parts(page: Page, study: Study, parts: list[Drawing]) -> None:
    show_drawings(page, parts[:MOST_PARTS])
    if len(parts) > MOST_PARTS:
        text = phrase("Only the first {} parts are shown here. {@figures} writes them all.", MOST_PARTS)
        page.text(build_workbook_wording(study).word(text), "muted")
