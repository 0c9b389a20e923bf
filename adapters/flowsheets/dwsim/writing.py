"""Putting a network into a DWSIM flowsheet."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, SubElement

from adapters.flowsheets.dwsim import specifying
from adapters.flowsheets.dwsim.editing import Document, GraphicShape, Port, set_fields
from adapters.flowsheets.dwsim.objects import ENERGY, MATERIAL, Item, read_items
from adapters.flowsheets.dwsim.placing import place_added
from adapters.flowsheets.dwsim.pressures import ColumnEditor
from adapters.flowsheets.dwsim.streams import Thermodynamics
from adapters.flowsheets.dwsim.tearing import tear_loops
from adapters.plant.materials import Material, Position
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.notes import Words, phrase
from pinchcore.plant.rebuild import BuiltMatch, Fate, LinePlace, Mixer, Pass, PipeState, Rebuild, Splitter, StreamLine

_EXCHANGER, _HEATERS = "HeatExchanger", ("Heater", "Cooler")


def put_in_network(root: Element, rebuild: Rebuild, place: str) -> tuple[Words, ...]:
    """Changes the document. Returns a sentence for each thing that it does not show, or shows in another way."""
    document = Document(root)
    columns = [ColumnEditor(document, name, pressure, place) for name, pressure in rebuild.pressures.items()]
    notes = [note for column in columns for note in column.set_pressure()]
    editor = _Editor(document, rebuild, place)
    cuts = [editor.find_cut(line) for line in rebuild.changed_lines if line.place is not LinePlace.INSIDE]
    for cut in cuts:
        editor.open_line(cut)
    for cut in cuts:
        editor.build_line(cut)
    editor.finish(cuts)
    for column in columns:
        column.restore_pressures()
    place_added(document, editor.wanted)
    for saved_as in root.iterfind("Settings/FilePath"):  # or saving the copy might overwrite the user's file
        saved_as.text = ""
    return (*notes, *_explain_inner_matches(rebuild), *editor.notes)


def _explain_inner_matches(rebuild: Rebuild) -> Iterator[Words]:
    if not (rebuild.changed_lines or rebuild.steps):
        yield "The network changes nothing in the flowsheet, so the copy is the plant as it is."
    for match in rebuild.matches.values():
        sides = rebuild.find_sides(match)
        inside = [line for line, _ in sides if line.place is LinePlace.INSIDE]
        if not inside or not (match.fate is not Fate.KEPT if match.is_process else match.raises_steam):
            continue
        what = phrase("{0.id}, {0.duty_kW:kW} from {0.hot} to {0.cold},", match)
        if len(inside) < len(sides):
            kind, host = "cooler" if inside[0].kind == "cold" else "heater", inside[0].name
            rest = f"DWSIM goes on showing the whole duty of {host}" if inside[0].today else f"The copy lacks {host}"
            yield what + f" is written as a {kind}. {rest}."
        elif match.is_process or sides[0][1].existing is None:
            yield what + " has no block, as no material stream carries its heat. DWSIM shows the duties as today."


@dataclass(slots=True)
class _Cut:
    """Where a line stands in the document."""

    line: StreamLine
    inlet: Material
    supply: str  # the identifier of its first stream
    sides: dict[str, Port]  # of today's units, by their duty's name
    outlets: dict[str, str]  # the stream that leaves each of those, unless it is a drum or a mixer
    keeps_target: bool  # it ends in the state that the file has
    streams: dict[str, str] = field(default_factory=dict)  # by the point's name


class _Editor:
    def __init__(self, document: Document, rebuild: Rebuild, place: str) -> None:
        self.document, self.rebuild, self.place = document, rebuild, place
        self.items, self.thermodynamics = read_items(document.root), Thermodynamics(document.root)
        self.exchangers: dict[str, str] = {}  # by the match's id
        self.used: set[str] = set()  # today's units and streams that stay
        self.changed: set[str] = set()  # those that no control block may act on any more
        self.wanted: dict[str, Position] = {}
        self.notes: list[str] = []

    def find_cut(self, line: StreamLine) -> _Cut:
        streams = {item.name: item for item in self.items.values() if item.kind == MATERIAL}
        units = {item.name: item for item in self.items.values() if item.kind not in (MATERIAL, ENERGY)}
        sides, outlets = dict[str, Port](), dict[str, str]()
        for duty in line.today:
            unit, stream = units.get(duty.unit), streams.get(duty.inlet_stream)
            if unit is None or stream is None or stream.identifier not in unit.inputs:
                raise self._refuse(line, f"stream {duty.inlet_stream} does not enter {duty.unit}")
            if unit.text("CalculationMode") == "HeatingCoolingIsothermic":
                raise self._refuse(line, f"{duty.unit} takes its temperature from its feed, which would change")
            sides[duty.name] = unit.identifier, unit.inputs.index(stream.identifier)
            if duty is not line.today[-1] or line.place is LinePlace.IN_LINE:
                if duty.outlet_stream not in streams or (unit.kind != _EXCHANGER and duty.equipment == "exchanger"):
                    raise self._refuse(line, f"{duty.unit} is none of DWSIM's heaters, coolers and exchangers")
                outlets[duty.name] = streams[duty.outlet_stream].identifier
        supply, first = streams[line.inlet.name], line.today[0]
        inlet = self.thermodynamics.read_stream(supply)
        read = (inlet.t_C, first.t_in_C), (inlet.mass_flow_kg_s, first.mass_flow_kg_s or inlet.mass_flow_kg_s)
        if not all(a is not None and b is not None and math.isclose(a, b, rel_tol=0.01, abs_tol=1e-3) for a, b in read):
            raise self._refuse(line, f"stream {inlet.name} is not as it was when the file was read")
        keeps_target = line.place is LinePlace.IN_LINE and self._ends_as_today(line, inlet, streams[line.outlet.name])
        return _Cut(line, inlet, supply.identifier, sides, outlets, keeps_target)

    def open_line(self, cut: _Cut) -> None:
        """Take today's units off the line's streams."""
        self.document.cut((cut.supply, 0))
        for name, stream in cut.outlets.items():
            if source := self.document.find_source(stream):
                self.document.cut(source)
            if name != cut.line.today[-1].name:
                self.document.cut((stream, 0))
                self.changed.add(stream)

    def build_line(self, cut: _Cut) -> None:
        line, document, last = cut.line, self.document, cut.line.today[-1]
        blocks, end = list(line.blocks), line.outlet
        if line.is_let_down:
            self._add_valve(cut)
        else:
            cut.streams[line.inlet.name] = cut.supply
        if line.place is LinePlace.IN_LINE:
            cut.streams[end.name] = cut.outlets[last.name]
        elif line.find_duty_left_kW(last):
            end = line.passes[-1].inlet
            blocks.pop()
        if not blocks and line.place is LinePlace.IN_LINE:  # a stream that need not be cooled at all
            blocks = [
                Mixer(f"{line.name} (not cooled)", (line.inlet,), PipeState(last.outlet_stream, end.t_C, None, 0.0))
            ]
            cut.streams = {line.inlet.name: cut.supply, last.outlet_stream: cut.outlets[last.name]}
        for index, block in enumerate(blocks):
            if isinstance(block, Splitter):
                unit = self._add_splitter(cut, block.id, block.inlet, block.outlets)
            elif isinstance(block, Mixer):
                unit = self._add_mixer(cut, block.id, block.inlets, block.outlet)
            else:
                unit = self._build_pass(cut, block)
            if unit in document.added:
                self.wanted.setdefault(unit, self._locate(cut, (index + 0.5) / len(blocks)))
        if line.place is LinePlace.AHEAD:
            document.link((self._find_stream(cut, end), 0), cut.sides[last.name])
            self._relieve_drum(cut)

    def finish(self, cuts: Sequence[_Cut]) -> None:
        document = self.document
        self.used |= {stream for cut in cuts for stream in cut.streams.values()}
        self.used |= {cut.sides[cut.line.today[-1].name][0] for cut in cuts if cut.line.place is LinePlace.AHEAD}
        before = set(document.graphics)
        for unit in dict.fromkeys(unit for cut in cuts for unit, _ in cut.sides.values() if unit not in self.used):
            self._take_out(unit)
        for stream in {stream for cut in cuts for stream in cut.outlets.values()} - self.used:
            document.remove(stream)
        if tags := specifying.remove_controls(document, self.changed | (before - document.graphics.keys())):
            self.notes.append(
                f"Logical blocks that act on what the network changes are taken out: {list_names(tags)}. "
                "What they set keeps its present value."
            )
        rewired = {unit for cut in cuts for unit, _ in cut.sides.values() if unit in self.used}
        tear_loops(document, {*self.exchangers.values(), *rewired, *self.wanted})

    def _build_pass(self, cut: _Cut, each: Pass) -> str:
        document, line, match = self.document, cut.line, self.rebuild.matches[each.id]
        unit, port = cut.sides[each.existing.name] if each.existing else ("", 0)
        if document.read_class(unit) not in (_EXCHANGER, *_HEATERS):
            if each.existing:
                self.notes.append(f"{each.existing.unit} is replaced by a plain {_name_heater(line).lower()}.")
            unit, port = self._add_unit(cut, match)
        elif each.existing and each.existing is not line.today[-1] and each.outlet.name not in cut.streams:
            cut.streams[each.outlet.name] = kept = cut.outlets[each.existing.name]
            specifying.set_state(document.objects[kept], document.objects[cut.supply], cut.inlet, line, each.outlet)
            document.mark_unsolved(kept)
        self.used.add(unit)
        document.mark_unsolved(unit)
        document.link((self._find_stream(cut, each.inlet), 0), (unit, port))
        document.link((unit, port), (self._find_stream(cut, each.outlet), 0))
        element = document.objects[unit]
        if document.read_class(unit) == _EXCHANGER:
            duties_kW = [side.duty_kW for _, side in self.rebuild.find_sides(match)]
            specifying.set_exchanger_duty(element, duties_kW[0], duties_kW[-1])
            specifying.set_exchanger_side(element, line, each)
            self.changed.add(unit)
            if match.is_process and (match.fate is not Fate.KEPT or unit in document.added):
                specifying.enlarge_exchanger(element, match)
            elif match.fate is not Fate.KEPT:
                self.notes.append(f"The utility through {document.read_tag(unit)} keeps its flow. Set it to suit.")
        elif match.is_process and match.fate is Fate.KEPT and element.findtext("CalcMode") == "EnergyStream":
            set_fields(element, DeltaP=each.pressure_drop_bar * specifying.PA_PER_BAR)
        else:
            is_last = cut.keeps_target and each.existing is line.today[-1] and each.outlet is line.outlet
            if (
                specifying.set_heater(document, unit, line, each, may_keep_outlet=is_last)
                and match.fate is not Fate.KEPT
            ):
                self.changed.add(unit)
        return unit

    def _add_unit(self, cut: _Cut, match: BuiltMatch) -> Port:
        line, sides = cut.line, self.rebuild.find_sides(match)
        if not match.is_process or any(other.place is LinePlace.INSIDE for other, _ in sides):
            partner = match.cold if line.kind == "hot" else match.hot
            tag = match.id if partner in match.id else f"{match.id} ({partner})"
            return self.document.add(GraphicShape[_name_heater(line).upper()], tag, cut.supply, Eficiencia=100), 0
        if match.id not in self.exchangers:
            self.exchangers[match.id] = self.document.add(GraphicShape.EXCHANGER, match.id, cut.supply)
        return self.exchangers[match.id], int(line.kind == "hot")

    def _add_valve(self, cut: _Cut) -> None:
        inlet = cut.line.inlet
        held = {"CalcMode": "OutletPressure", "OutletPressure": (inlet.pressure_bar or 0.0) * specifying.PA_PER_BAR}
        valve = self.document.add(GraphicShape.VALVE, f"{cut.line.today[-1].unit} valve", cut.supply, **held)
        self.document.link((cut.supply, 0), (valve, 0))
        self.document.link((valve, 0), (self._find_stream(cut, inlet), 0))

    def _add_splitter(self, cut: _Cut, tag: str, inlet: PipeState, outlets: Sequence[PipeState]) -> str:
        """DWSIM's has three outlets, so the last may feed another."""
        own, rest = list(outlets), outlets[GraphicShape.SPLITTER.outlets - 1 :]
        if len(rest) > 1:
            onward = PipeState(f"{tag} rest", inlet.t_C, inlet.pressure_bar, inlet.heat_kW, sum(p.share for p in rest))
            own[GraphicShape.SPLITTER.outlets - 1 :] = [onward]
        unit = self.document.add(GraphicShape.SPLITTER, tag, cut.supply, OperationMode="SplitRatios")
        ratios = SubElement(self.document.objects[unit], "SplitRatios")
        for port in range(GraphicShape.SPLITTER.outlets):
            SubElement(ratios, "SplitRatio").text = repr(own[port].share / inlet.share if port < len(own) else 0.0)
        self.document.link((self._find_stream(cut, inlet), 0), (unit, 0))
        for port, outlet in enumerate(own):
            self.document.link((unit, port), (self._find_stream(cut, outlet), 0))
        if len(rest) > 1:
            self._add_splitter(cut, f"{tag}+", own[-1], rest)
        return unit

    def _add_mixer(self, cut: _Cut, tag: str, inlets: Sequence[PipeState], outlet: PipeState) -> str:
        """DWSIM's has six inlets, so the last may come from another."""
        own, rest = list(inlets), inlets[GraphicShape.MIXER.inlets - 1 :]
        if len(rest) > 1:
            share = sum(point.share for point in rest)
            heat_kW = sum(point.share * point.heat_kW for point in rest) / share
            own[GraphicShape.MIXER.inlets - 1 :] = [
                PipeState(f"{tag} rest", outlet.t_C, outlet.pressure_bar, heat_kW, share)
            ]
            self._add_mixer(cut, f"{tag}+", rest, own[-1])
        unit = self.document.add(GraphicShape.MIXER, tag, cut.supply, PressureCalculation="Minimum")
        for port, inlet in enumerate(own):
            self.document.link((self._find_stream(cut, inlet), 0), (unit, port))
        self.document.link((unit, 0), (self._find_stream(cut, outlet), 0))
        return unit

    def _find_stream(self, cut: _Cut, point: PipeState) -> str:
        """It is added on first use."""
        if point.name not in cut.streams:
            objects, name = self.document.objects, cut.line.name_stream(point)
            cut.streams[point.name] = stream = self.document.add(GraphicShape.STREAM, name, cut.supply)
            specifying.set_state(objects[stream], objects[cut.supply], cut.inlet, cut.line, point)
        return cut.streams[point.name]

    def _relieve_drum(self, cut: _Cut) -> None:
        duty = cut.line.today[-1]
        drum, share = cut.sides[duty.name][0], cut.line.find_duty_left_kW(duty) / duty.curve.duty_kW
        is_relieved = duty.equipment != "mixer" and not math.isclose(share, 1, rel_tol=1e-4)
        if is_relieved and specifying.scale_drum(self.document, drum, share, duty.t_out_C or 0.0):
            self.changed |= {drum, *specifying.list_energy_inlets(self.document, drum)}
        self.document.mark_unsolved(drum)

    def _take_out(self, unit: str) -> None:
        """A utility that is drawn through it goes straight on."""
        document = self.document
        for _, (stream, _) in list(document.list_inlets(unit)):
            if document.read_class(stream) == ENERGY:
                specifying.release_energy(document, stream, (stream, 0))
        inlets = dict(document.list_inlets(unit))
        for port, (stream, _) in list(document.list_outlets(unit)):
            if document.read_class(stream) == ENERGY:
                specifying.release_energy(document, stream, (unit, port))
            elif port in inlets:
                inlet, onward = inlets[port][0], document.find_destination(stream)
                document.remove(stream)
                document.cut((inlet, 0))
                if onward:
                    document.link((inlet, 0), onward)
                    tags = document.read_tag(unit), document.read_tag(inlet)
                    self.notes.append("{} is taken out, and {} goes straight on. Set its flow to suit.".format(*tags))
                elif not document.find_source(inlet):
                    document.remove(inlet)
        document.remove(unit)

    def _locate(self, cut: _Cut, share: float) -> Position:
        """So far along the way from the line's first stream to its last."""
        last = cut.line.today[-1].name
        ends = cut.supply, cut.outlets.get(last) or cut.sides[last][0]
        (x, y), (to_x, to_y) = (self.items[each].position or (0.0, 0.0) for each in ends)
        return x + share * (to_x - x), y + share * (to_y - y)

    def _ends_as_today(self, line: StreamLine, inlet: Material, outlet: Item) -> bool:
        heat_kW = (self.thermodynamics.read_stream(outlet).enthalpy_kW or 0.0) - (inlet.enthalpy_kW or 0.0)
        return math.isclose(abs(heat_kW), line.outlet.heat_kW, rel_tol=0.01)

    def _refuse(self, line: StreamLine, cause: str) -> InputError:
        ids = list_names(each.id for each in line.passes if each.existing is None) or line.name
        remedy = "Solve and save the flowsheet and run it again, or rebuild the network from the Build sheet."
        return InputError(f"{ids} cannot be written, as {cause}", place=self.place, remedy=remedy)


def _name_heater(line: StreamLine) -> str:
    return "Cooler" if line.kind == "hot" else "Heater"
