"""The drawings of a study as plain shapes and labels, with no need of matplotlib."""

from collections.abc import Container, Iterator, Sequence
from itertools import islice

from pinchcore.display.units import Units
from pinchcore.networks.design import Design
from pinchcore.report.flowsheet.diagram import LOOKS, Diagram, show_name
from pinchcore.report.flowsheet.integrated import build_integrated
from pinchcore.report.flowsheet.network import build_trains
from pinchcore.report.flowsheet.plant import PlantSheet, divide_plant
from pinchcore.report.flowsheet.rows import MOST_ROWS, draw_rows
from pinchcore.report.flowsheet.shapes import Drawing, Label, Shape, Sketch, trace_arc
from pinchcore.report.flowsheet.today import DutyCaptions, build_plant
from pinchcore.report.flowsheet.trains import STREAM_WIDTH, fill_outline
from pinchcore.report.toolkit import colours
from pinchcore.study import Study, units_of

BORDER = 16
LEAST_WIDTH = 620
KEY_ROW = 18


def lay_out_today(study: Study, most_parts: int | None = None) -> list[Drawing]:
    """The plant as the file gives it, or else its streams. A large one comes in several parts."""
    study, units = study.as_given, units_of(study)
    duties, notes = DutyCaptions(study, units), []
    if study.flowsheet:
        diagram = build_plant(study.flowsheet, duties, study.duties)
    elif study.today:
        diagram = build_integrated(None, build_trains(study, study.today, duties), duties)
        diagram.rows += duties.build_rows(duty for duty in study.duties if not duty.included)
        notes = _explain_network(study.today)
    else:
        diagram = Diagram(rows=duties.build_rows(study.duties))
    title = "Today's flowsheet" if study.flowsheet or study.today else "Streams"
    return list(islice(_lay_out_parts(diagram, title, notes, units), most_parts))


def lay_out_network(study: Study, design: Design, most_parts: int | None = None) -> list[Drawing]:
    """The plant, or else its streams, with the network's exchangers in their places."""
    units = units_of(study)
    duties, flowsheet, notes = DutyCaptions(study, units), study.flowsheet, _explain_network(design)
    if flowsheet and study.unchanged:  # the file's temperatures may no longer hold, even far from the change
        flowsheet = flowsheet.forget_temperatures({pipe.name for pipe in flowsheet.pipes})
        notes.append("The process is changed, so only its exchangers have temperatures.")
    diagram = build_integrated(flowsheet, build_trains(study, design, duties), duties)
    title = f"Integrated flowsheet: {show_name(design.title.lower(), 40)}"
    return list(islice(_lay_out_parts(diagram, title, notes, units), most_parts))


def lay_out_streams(study: Study, design: Design, names: Container[str]) -> Drawing:
    """Up to `MOST_ROWS` of a network's streams, each on its own."""
    units = units_of(study)
    duties = DutyCaptions(study, units)
    trains = {name: train for name, train in build_trains(study, design, duties).items() if name in names}
    diagram = build_integrated(None, trains, duties)
    return next(_lay_out_parts(diagram, "The streams on which most is spent", _explain_network(design), units))


def _explain_network(design: Design) -> list[str]:
    has_matches = any(unit.service == "process" for unit in design.units)
    notes = ["Two circles with one tag are the two sides of one exchanger."] if has_matches else []
    return notes if design.schedule.is_steady else [*notes, "Each duty is the largest of any period."]


def _lay_out_parts(diagram: Diagram, title: str, notes: Sequence[str], units: Units) -> Iterator[Drawing]:
    """A few rows go below the plant's last part, and more on sheets of their own."""
    parts = divide_plant(diagram)
    pages = [diagram.rows[start : start + MOST_ROWS] for start in range(0, len(diagram.rows), MOST_ROWS)]
    below = pages.pop() if parts and 0 < len(diagram.rows) <= MOST_ROWS / 2 else []
    count = len(parts) + len(pages)
    notes = [*notes, f"Temperatures are in {units.of('temperature').label}."]
    for number in range(count):
        if number < len(parts):
            sketch = PlantSheet(diagram, parts, number, units).draw()
        else:
            sketch = draw_rows(pages[number - len(parts)])
        if below and number == len(parts) - 1:
            rows, box = draw_rows(below), sketch.box
            sketch.add(rows, box.left - rows.box.left, box.bottom + 2 * BORDER - rows.box.top)
        yield _frame_sketch(sketch, f"{title}, part {number + 1} of {count}" if count > 1 else title, notes)


def _frame_sketch(sketch: Sketch, title: str, notes: Sequence[str]) -> Drawing:
    """With its title above and its key below."""
    box, heading = sketch.box, Label(BORDER, BORDER + 6, title, "start", 14, is_bold=True)
    width, top = max(box.right - box.left, heading.width, LEAST_WIDTH), BORDER + 32
    sheet = Sketch(labels=[heading]).add(sketch, round(BORDER - box.left), round(top - box.top))
    rule = round(top + box.bottom - box.top) + BORDER
    sheet.shapes.append(Shape(((BORDER, rule), (BORDER + width, rule)), colours.RULE))
    x, y = 0.0, rule + KEY_ROW - 4
    for entry in _list_key_entries(sketch, notes):
        length = entry.box.right
        if x and x + length > width:
            x, y = 0.0, y + KEY_ROW
        sheet.add(entry, BORDER + x, y)
        x += length + 14
    return Drawing(title, round(width) + 2 * BORDER, y + BORDER, tuple(sheet.shapes), tuple(sheet.labels))


def _list_key_entries(sketch: Sketch, notes: Sequence[str]) -> Iterator[Sketch]:
    """Only for what the sheet shows."""
    fills = {(shape.stroke, shape.fill) for shape in sketch.shapes if shape.unit}
    lines = {shape.stroke for shape in sketch.shapes if shape.width == STREAM_WIDTH}
    for look in LOOKS:
        if (look.stroke, look.fill) in fills:
            yield Sketch([fill_outline(trace_arc(6, 0, 6), look)], [Label(17, 0, look.meaning, "start", 9)])
    for colour, meaning in (colours.HOT, "Stream being cooled"), (colours.COLD, "Stream being heated"):
        if colour in lines:
            line = Shape(((0, 0), (16, 0)), colour, width=STREAM_WIDTH)
            yield Sketch([line], [Label(21, 0, meaning, "start", 9)])
    yield from (Sketch(labels=[Label(0, 0, note, "start", 9, colours.GREY)]) for note in notes)
