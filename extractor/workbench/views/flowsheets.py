"""The workbook's flowsheet drawings, one part at a time."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict

from extractor.workbench.designs import choose_design, list_designs
from extractor.workbench.state import StudyState
from extractor.workbench.views.parts import Choice, Json
from pinchcore.networks.design import Design
from pinchcore.report.flowsheet.diagram import COLD
from pinchcore.report.flowsheet.layout import lay_out_network, lay_out_today
from pinchcore.report.flowsheet.shapes import Drawing, Shape
from pinchcore.report.flowsheet.trains import STREAM_WIDTH
from pinchcore.study import Study

MOST_PARTS = 20


def describe_today(state: StudyState, choice: Choice) -> Json | None:
    """Unasked, the first part that shows the chosen duty."""
    parts = lay_out_today(state.study, MOST_PARTS)
    return _describe_part(parts, choice, [any(s.duty == choice.duty for s in p.shapes if s.duty) for p in parts])


def describe_integrated(state: StudyState, choice: Choice) -> Json:
    designs = list_designs(state)
    design = choose_design(designs, choice.network)
    return describe_offer(designs, design) | {
        "units": [unit.exchanger.id for unit in design.units],
        "drawing": describe_network_drawing(state.study, design, choice, {choice.unit} - {""}),
    }


def describe_offer(designs: Mapping[str, Design], chosen: Design) -> Json:
    """What a chooser of networks needs."""
    name = next(name for name, design in designs.items() if design is chosen)
    return {"networks": [{"name": name, "title": each.title} for name, each in designs.items()], "network": name}


def describe_network_drawing(study: Study, design: Design, choice: Choice, units: Collection[str]) -> Json | None:
    """Unasked, the part that shows the most of these units."""
    parts = lay_out_network(study, design, MOST_PARTS)
    return _describe_part(parts, choice, [len({s.unit for s in part.shapes if s.unit in units}) for part in parts])


def _describe_part(parts: Sequence[Drawing], choice: Choice, merits: Sequence[int]) -> Json | None:
    if not parts:
        return None
    index = merits.index(max(merits)) if choice.part is None else min(choice.part, len(parts) - 1)
    drawing = parts[index]
    return {
        "part": index,
        "parts": len(parts),
        "title": drawing.title,
        "width": drawing.width,
        "height": drawing.height,
        "shapes": [asdict(shape) | {"is_cold": _is_cold(shape)} for shape in drawing.shapes],
        "labels": [asdict(label) | {"y": label.baseline} for label in drawing.labels],
    }


def _is_cold(shape: Shape) -> bool:
    """A cold duty or a stream that is heated, in the drawing or in its key."""
    return shape.stroke == COLD.stroke and (shape.fill == COLD.fill or shape.width == STREAM_WIDTH)
