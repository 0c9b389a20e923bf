"""What to build in the simulator for each network, by the simulator's own stream names."""

from collections.abc import Iterator, Sequence

from pinchcore.display.text import list_names
from pinchcore.display.units import Units
from pinchcore.networks.design import Design
from pinchcore.plant.rebuild import DutyRelief, Fate, Mixer, Pass, Rebuild, Splitter, StreamLine
from pinchcore.rebuilding import plan_rebuild
from pinchcore.rebuilding.changes import list_process_steps
from pinchcore.report.remedies import build_workbook_wording
from pinchcore.report.toolkit import Book, Column, Row, Toned, Value
from pinchcore.study import Study, units_of

NOTE = (
    "Build one network. Each stream's blocks run from supply to target; the streams between them are new, and a stream "
    "that is not listed stays as it is. An exchanger stands twice, once for each side. Today's pressure drop is shared "
    "out by duty. If the simulator needs a recycle block in a new loop, put it on an exchanger's inlet, and start it "
    "from the state given here."
)
CHECK = " Then solve and save it, and give this workbook and that file to flowpinch verify."
COLUMNS = {
    "block": Column("Block", widest=130),
    "kind": Column("Kind"),
    "inlets": Column("Inlet streams", widest=130),
    "outlets": Column("Outlet streams", widest=130),
    "fractions": Column("Split fractions", optional=True, widest=100),
    "duty_kW": Column("Set duty to", "power"),
    "t_C": Column("Check outlet", "temperature"),
    "pressure_bar": Column("Outlet pressure", "pressure", optional=True),
    "drop_kPa": Column("Pressure drop", "pressure drop", optional=True),
    "area_m2": Column("Area needed", "area", optional=True),
    "other": Column("Other side", widest=130),
    "action": Column("What to do", optional=True, widest=380),
}
Step = dict[str, Value]  # keyed as COLUMNS


def write_rebuilding(book: Book, study: Study, designs: Sequence[Design]) -> None:
    rows = list[Row]()
    page = book.page("Build", "What to build in the simulator", NOTE + CHECK * bool(study.flowsheet))
    for step in list_process_steps(study):
        page.text("First change the process. " + build_workbook_wording(study).word(step.instruction))
    for design in designs:
        steps = _Steps(plan_rebuild(study, design), units_of(study))
        rows += _label(design.title, (row for line in steps.rebuild.changed_lines for row in steps.list_rows(line)))
    if rows:
        page.table((Column("Network"), Column("Process stream", widest=130), *COLUMNS.values()), rows, freeze=True)
    else:
        page.text("No network changes the flowsheet.")


def _label(text: str, rows: Iterator[Row]) -> Iterator[Row]:
    return ((Toned(text, "muted" if index else "strong"), *row) for index, row in enumerate(rows))


def _describe_valve(line: StreamLine) -> Step:
    step: Step = {"block": f"{line.today[-1].unit} valve", "kind": "valve", "pressure_bar": line.inlet.pressure_bar}
    action = "Add, so that the heat goes in at the drum's pressure."
    return step | {"inlets": line.inlet.name, "outlets": line.name_stream(line.inlet), "action": action}


class _Steps:
    def __init__(self, rebuild: Rebuild, units: Units) -> None:
        self.rebuild, self.units = rebuild, units
        self.reliefs = {relief.line.name: relief for relief in rebuild.reliefs}

    def list_rows(self, line: StreamLine) -> Iterator[Row]:
        steps = self._leave_unit(self.reliefs[line.name]) if line.is_built_in else self._list_blocks(line)
        return _label(line.name, ([step.get(key) for key in COLUMNS] for step in steps))

    def _list_blocks(self, line: StreamLine) -> Iterator[Step]:
        relief = self.reliefs.get(line.name)
        if line.is_let_down:
            yield _describe_valve(line)
        for block in line.blocks:
            step: Step = {"block": block.id, "action": "Add." * bool(line.today)}
            if isinstance(block, Splitter):
                step |= {"outlets": "; ".join(point.name for point in block.outlets)}
                step |= {"fractions": "; ".join(f"{each:.4f}" for each in block.fractions)}
                yield step | {"kind": "splitter", "inlets": line.name_stream(block.inlet)}
                continue
            outlet = block.outlet
            step |= {"outlets": line.name_stream(outlet), "t_C": outlet.t_C, "pressure_bar": outlet.pressure_bar}
            if isinstance(block, Mixer):
                yield step | {"kind": "mixer", "inlets": "; ".join(map(line.name_stream, block.inlets))}
            elif relief and block.existing is relief.duty:
                yield step | self._describe_pass(line, block) | self._feed_unit(relief)
            else:
                yield step | self._describe_pass(line, block)
        for duty in line.today[:-1] if relief else line.today:
            if not (line.find_duty_left_kW(duty) or duty.parent):
                kind = f"exchanger, {duty.kind} side" if duty.equipment == "exchanger" else duty.equipment
                yield {"block": duty.unit, "kind": kind, "action": "Take out; in the plant it may stay on standby."}
        if relief and not relief.left_kW:
            yield {"inlets": line.name_stream(line.outlet)} | self._feed_unit(relief)

    def _describe_pass(self, line: StreamLine, each: Pass) -> Step:
        match = self.rebuild.matches[each.id]
        other = match.cold if line.kind == "hot" else match.hot
        stands_in = other in self.rebuild.lines and self.rebuild.lines[other].is_built_in
        kind = "cooler" if line.kind == "hot" else "heater"
        step: Step = {
            "kind": f"exchanger, {line.kind} side" if match.is_process and not stands_in else kind,
            "inlets": line.name_stream(each.inlet),
            "duty_kW": each.duty_kW,
            "drop_kPa": 100 * each.pressure_drop_bar if each.outlet.pressure_bar else None,
            "other": other,
        }
        if match.is_process and not stands_in and match.fate is not Fate.KEPT:
            step["area_m2"] = match.area_m2
        if each.existing and not each.existing.parent:
            step["action"] = f"Keep {each.existing.unit}{'' if match.fate is Fate.KEPT else ', with this duty'}."
        elif stands_in:
            step["action"] = f"Add, with no energy stream to {other}. It stands for that match, and uses no utility."
        elif match.fate is Fate.MOVED:
            step["action"] = "Re-pipe it to here."
        return step

    def _feed_unit(self, relief: DutyRelief) -> Step:
        """The drum, mixer or column in whose feed a line's blocks end."""
        duty = relief.duty
        left = self.units.amount("power", relief.left_kW)
        actions = {
            "flash": f"Keep the drum's pressure, and specify today's temperature or vapour fraction. Its duty should "
            f"then come to {left}. If its duty must be specified, set it to that.",
            "mixer": "Leave the mixer and its other inlets as they are.",
            "other": "Keep the column's specifications. The warmer or cooler feed changes its duties by itself.",
        }
        kind = {"flash": "drum", "other": "column"}.get(duty.equipment, duty.equipment)
        return {"block": duty.unit, "kind": kind, "action": f"Feed it with this stream. {actions[duty.equipment]}"}

    def _leave_unit(self, relief: DutyRelief) -> Iterator[Step]:
        """A condenser, a reboiler or a reactor, and those of its matches that no material stream can stand for."""
        duty, line = relief.duty, relief.line
        today, left = (self.units.amount("power", kW) for kW in (duty.curve.duty_kW, relief.left_kW))
        action = f"Leave {duty.unit} and its specifications as they are. The simulator goes on showing {today}"
        if duty.parent or duty.unit in (step.unit for step in self.rebuild.steps):
            action = f"Once the process is changed as above, the simulator shows {today}"
        if relief.passes:
            ids = list_names(each.id for each in relief.passes)
            action += f". With {ids} taken off, {left if relief.left_kW else 'nothing'} is left to do as today"
        yield {"block": duty.unit, "kind": duty.equipment.replace("flash", "drum"), "action": f"{action}."}
        for each in relief.passes:
            match = self.rebuild.matches[each.id]
            sides = {side.kind: (side, way) for side, way in self.rebuild.find_sides(match)}
            if not all(side.is_built_in for side, _ in sides.values()):
                continue
            action = f"Add no block for these {self.units.amount('power', each.duty_kW)}"
            if match.is_process:
                hot, cold = (self.units.amount("temperature", sides[k][1].outlet.t_C) for k in ("hot", "cold"))
                action += f". Check that {match.hot} still ends at {hot} or above, and {match.cold} at {cold} or below."
            else:
                action += ": only the utility changes."
            other = match.cold if line.kind == "hot" else match.hot
            yield {"block": each.id, "kind": "no block", "other": other, "action": action}
