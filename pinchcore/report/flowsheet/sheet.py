"""The flowsheets of a study, as figures and on the sheets of the workbook."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pinchcore.networks.design import Design
from pinchcore.notes import phrase
from pinchcore.report.cases import list_shown_designs
from pinchcore.report.flowsheet.layout import lay_out_network, lay_out_today
from pinchcore.report.flowsheet.shapes import Drawing
from pinchcore.report.remedies import build_workbook_wording
from pinchcore.report.toolkit import Page
from pinchcore.study import Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_PARTS = 3  # of one flowsheet in the workbook
TALLEST_ON_SUMMARY = 760  # pixels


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
    if study.flowsheet or study.today:
        _show_parts(page, study, lay_out_today(study, MOST_PARTS + 1))
    if study.flowsheet:
        page.text("The drawing shows how the file was read: check the colour of each duty.", "muted")


def show_network_flowsheet(page: Page, study: Study, design: Design) -> None:
    _show_parts(page, study, lay_out_network(study, design, MOST_PARTS + 1))


def _show_parts(page: Page, study: Study, parts: list[Drawing]) -> None:
    from pinchcore.report.flowsheet.painting import paint_drawing
    from pinchcore.report.toolkit.drawing import drawing

    with drawing():
        for part in parts[:MOST_PARTS]:
            page.picture(paint_drawing(part))
    if len(parts) > MOST_PARTS:
        text = phrase("Only the first {} parts are shown here. {@figures} writes them all.", MOST_PARTS)
        page.text(build_workbook_wording(study).word(text), "muted")


def show_recommended_flowsheet(page: Page, study: Study) -> None:
    """Put the advised plant on a page; of a large one, the part with the most units to buy or change."""
    if (design := study.recommended) is None:
        return
    parts = lay_out_today(study, MOST_PARTS) if design is study.today else lay_out_network(study, design, MOST_PARTS)
    if not parts:
        return
    from pinchcore.report.flowsheet.painting import paint_drawing
    from pinchcore.report.toolkit.drawing import drawing

    changed = {unit.exchanger.id for unit in design.units if unit.capital_cost}
    part = max(parts, key=lambda part: len(changed & {shape.unit for shape in part.shapes}))
    page.heading("The flowsheet", f"The {design.title} sheet has more of it." if len(parts) > 1 else "")
    with drawing():
        page.picture(paint_drawing(part), most_height=TALLEST_ON_SUMMARY)
