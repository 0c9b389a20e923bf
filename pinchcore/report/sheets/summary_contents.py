"""The Summary's linked list of the other sheets, each with a line on what it tells."""

from pinchcore.networks.design import DesignKind
from pinchcore.report.sheet_names import ALTERNATIVES, BUSINESS_CASE, NOTES
from pinchcore.report.toolkit import Book, Page
from pinchcore.study import Study

_RESULTS = {
    "Edits": "What you changed in the workbook that this study was run on.",
    **{kind.title: kind.about for kind in DesignKind},
    BUSINESS_CASE: "What is bought and saved, how sure that is, and the utility bills before and after.",
    ALTERNATIVES: "Every network side by side, and what fewer or more units would cost.",
    "Rating": "What the exchangers do in each case with their areas fixed, and which to clean first.",
    "Site": "The targets of each zone and of the site, and the load on each main.",
    "Changes": "Whether a change to the process, a heat pump, a turbine or an engine would pay.",
    "Time slices": "The streams and the targets in each part of the batch cycle.",
    "Operating cases": "The streams and the targets in each operating case.",
    "Targets": "The least heating, cooling and cost, the pinch, the composite curves and the effect of ΔTmin.",
    "Build": "The blocks to place in a simulator to check the network.",
    "Duties": "How the file was read: each duty, why any is left out, the energy balance and the curves.",
    NOTES: "Every warning, finding and assumption.",
}
_INPUTS = {
    "Streams": "Input: the temperatures and the heat of each stream.",
    "Utility data": "Input: the utilities on offer and their prices.",
    "Plant data": "Input: today's matches and areas.",
    "Network": "Input: a network that you can change, one row for each unit.",
    "Settings": "Input: ΔTmin, the cost laws and the rules.",
    "Origin": "The notes that are handed on to a run on this workbook.",
}


def write_contents(page: Page, book: Book, study: Study) -> None:
    """List the sheets, once all are written. The list is for the screen, and is not printed."""
    recommended = study.recommended.title if study.recommended else None
    entries = []
    for name, title in book.list_visible_sheets()[1:]:
        line = _RESULTS.get(name) or _INPUTS.get(name) or f"{title}."
        entries.append((name, f"Recommended. {line}" if name == recommended else line))
    page.heading("The other sheets", "To try a change, edit the yellow cells on the sheets with yellow tabs.")
    page.links(entries)
