"""The recommended plant in one drawing that can be read on one page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pinchcore.networks.design import Design
from pinchcore.networks.model import list_ids
from pinchcore.report.flowsheet.layout import lay_out_network, lay_out_streams, lay_out_today
from pinchcore.report.flowsheet.rows import MOST_ROWS
from pinchcore.report.flowsheet.shapes import Drawing
from pinchcore.report.toolkit.layout import ABOVE_PICTURE, GOOD_SCALE
from pinchcore.report.toolkit.paper import LANDSCAPE, PORTRAIT
from pinchcore.study import Study


def lay_out_overview(study: Study, design: Design) -> tuple[Drawing | None, bool]:
    """The drawing, and whether it is whole. Of too large a plant, the streams on which most is spent are drawn."""
    for each in _list_arrangements(study):
        parts = lay_out_today(each, 2) if design is study.today else lay_out_network(each, design, 2)
        if fits_one_page(parts):
            return parts[0], True
    costs = {unit.exchanger.id: unit.capital_cost for unit in design.units}
    spent = {name: sum(costs[key] for key in list_ids(path)) for name, path in design.network.paths.items()}
    chosen, drawing = list[str](), None
    for name in sorted(filter(spent.__getitem__, spent), key=lambda name: -spent[name])[:MOST_ROWS]:
        if fits_one_page([tried := lay_out_streams(study, design, {*chosen, name})]):
            chosen, drawing = [*chosen, name], tried
    return drawing, False


def _list_arrangements(study: Study) -> Iterator[Study]:
    """With the units where the file has them, and then placed along the flow, which mostly takes less room."""
    yield study
    if (flowsheet := study.flowsheet) and any(block.position for block in flowsheet.blocks):
        blocks = tuple(replace(block, position=None) for block in flowsheet.blocks)
        yield replace(study, flowsheet=replace(flowsheet, blocks=blocks))


def fits_one_page(parts: Sequence[Drawing]) -> bool:
    """Whether a flowsheet can be read on one page."""
    if len(parts) != 1:
        return False
    width, height = GOOD_SCALE * (parts[0].width + 10), GOOD_SCALE * parts[0].height + ABOVE_PICTURE
    return any(width <= paper.width and height <= paper.height for paper in (LANDSCAPE, PORTRAIT))
