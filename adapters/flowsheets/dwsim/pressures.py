"""Putting a DWSIM column at another pressure, with its products as they were."""

import math
from collections.abc import Iterator

from adapters.flowsheets.dwsim.columns import read_stream_id
from adapters.flowsheets.dwsim.editing import Document, GraphicShape, set_fields
from adapters.flowsheets.dwsim.objects import MATERIAL, read_items
from adapters.flowsheets.dwsim.specifying import PA_PER_BAR, remove_controls
from adapters.flowsheets.dwsim.streams import Thermodynamics
from adapters.flowsheets.values import read_number, split_items
from adapters.plant.materials import Material, mix_materials
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.plant.duties import FoundDuty
from pinchcore.plant.rebuild import NewPressure
from pinchcore.streams import ABSOLUTE_ZERO_C

_RIGOROUS, _SHORTCUT, _EXCHANGER = "DistillationColumn", "ShortcutColumn", "HeatExchanger"
_PASSED = "Heater", "Cooler", _EXCHANGER, "Pump", "Valve", "Splitter"  # before a product is let down
_PUMP_EFFICIENCY = 75  # per cent, DWSIM's own default


class ColumnEditor:
    """`set_pressure` comes before the network goes in, and `restore_pressures` after it."""

    def __init__(self, document: Document, name: str, change: NewPressure, place: str) -> None:
        self.document, self.name, self.change = document, name, change
        items, thermodynamics = read_items(document.root), Thermodynamics(document.root)
        self.streams = {key: thermodynamics.read_stream(item) for key, item in items.items() if item.kind == MATERIAL}
        found = (key for key, item in items.items() if item.name == name and item.kind in (_RIGOROUS, _SHORTCUT))
        if (column := next(found, None)) is None:
            cause = f"the new pressure of {name} cannot be written, as it is none of DWSIM's own columns"
            raise InputError(cause, place=place, remedy="Set it in the simulator, as the workbook's Build sheet says.")
        self.column, self.element = column, document.objects[column]
        outlets = document.list_outlets(column)
        self.products = {port: stream for port, (stream, _) in outlets if stream in self.streams}
        top = self.element.find("Stages/*/P" if document.read_class(column) == _RIGOROUS else "m_condenserpressure")
        self.rise_Pa = change.pressure_bar * PA_PER_BAR - (read_number(None if top is None else top.text) or 0.0)
        self.vapours = {port for port, key in self.products.items() if (self.streams[key].vapour_fraction or 0) > 0.5}
        liquids = (stream for port, stream in self.products.items() if port not in self.vapours)
        self.let_down = [end for stream in liquids for end in self._list_ends(stream, set())]

    def set_pressure(self) -> Iterator[str]:
        """Yields a sentence for whatever else it changes, or leaves to the user."""
        document, element = self.document, self.element
        for field in (
            *element.iterfind("Stages/*/P"),
            *element.iterfind("m_condenserpressure"),
            *element.iterfind("m_boilerpressure"),
        ):
            field.text = repr((read_number(field.text) or 0.0) + self.rise_Pa)
        if document.read_class(self.column) == _SHORTCUT:
            reflux = read_number(element.findtext("m_refluxratio")) or 0.0
            set_fields(element, m_refluxratio=self._predict_reflux(reflux, self.streams[self.products[0]]))
            yield f"{self.name} has the predicted reflux. Check that DWSIM finds no more stages for it than today."
        else:
            yield self._hold_products()
        for duty, more_kW in self.change.passing:
            self._seed(self._find_stream(duty.inlet_stream), duty, more_kW)
        for duty in self.change.added:
            self._add_heater(duty)
        for changed in self.column, *self.products.values():
            document.mark_unsolved(changed)
        if tags := remove_controls(document, {self.column}):
            yield f"Logical blocks that act on {self.name} are taken out: {list_names(tags)}."
        feeds = (self.streams[stream] for _, (stream, _) in document.list_inlets(self.column) if stream in self.streams)
        if self.rise_Pa > 0 and (low := [f.name for f in feeds if (f.pressure_bar or 0.0) < self.change.pressure_bar]):
            yield f"DWSIM lets {list_names(low)} into {self.name} from a lower pressure. The plant needs a pump there."

    def restore_pressures(self) -> None:
        """So that the units after it work as they did. A liquid is let down after its coolers, and a vapour at once."""
        document = self.document
        for stream in (each for each in self.let_down if each in document.objects and self.rise_Pa > 0):
            self._insert(GraphicShape.VALVE, stream, OutletPressure=self._read_pressure_Pa(stream))
        for port, (stream, _) in list(document.list_outlets(self.column)):
            if port not in self.products or not document.find_destination(stream):
                continue
            given_Pa = self._read_pressure_Pa(self.products[port])
            if port in self.vapours and self.rise_Pa > 0:
                self._insert(GraphicShape.VALVE, stream, OutletPressure=given_Pa)
            elif port not in self.vapours and self.rise_Pa < 0:
                self._insert(GraphicShape.PUMP, stream, Pout=given_Pa, Eficiencia=_PUMP_EFFICIENCY)

    def _hold_products(self) -> str:
        """By the bottoms' flow and the predicted reflux. DWSIM's solvers seldom find a purity from today's state."""
        roles = {
            read_stream_id(each): each.findtext("StreamBehavior") for each in self.element.iterfind("MaterialStreams/*")
        }
        top, bottoms = (
            mix_materials(
                [self.streams[key] for key in self.products.values() if roles.get(key) in wanted] or [Material()]
            )
            for wanted in (("Distillate", "OverheadVapor"), ("BottomsLiquid",))
        )
        reflux_mol_s = read_number(next(iter(split_items(self.element.findtext("Results/Lf"))), None)) or 0.0
        reflux = self._predict_reflux(reflux_mol_s / (1e3 * (top.molar_flow_kmol_s or math.inf)), top)
        flow_mol_s = 1e3 * (bottoms.molar_flow_kmol_s or 0.0)
        for spec in self.element.iterfind("Specs/*[@ID='C']"):
            set_fields(spec, SType="Stream_Ratio", SpecUnit="", SpecValue=reflux)
        for spec in self.element.iterfind("Specs/*[@ID='R']"):
            set_fields(spec, SType="Product_Molar_Flow_Rate", SpecUnit="mol/s", SpecValue=flow_mol_s)
        impurity, fraction = _find_impurity(top, bottoms)
        return (
            f"{self.name} is specified by today's flow of {bottoms.name}, and by the reflux ratio of {reflux:.3g} that "
            f"should hold its products. Check that its top product still has {fraction:.2g} of {impurity}, by moles."
        )

    def _predict_reflux(self, given: float, top: Material) -> float:
        """The condenser makes the reflux, and whatever of the top product is liquid."""
        liquid = 1 - (top.vapour_fraction or 0.0)
        return (given + liquid) * self.change.condensate_ratio - liquid

    def _seed(self, stream: str, duty: FoundDuty, more_kW: float, like: str = "") -> None:
        """With the state in which it now enters a duty that has so much more to do."""
        given = self.streams[like or stream]
        enthalpy_kW = (given.enthalpy_kW or 0.0) + (more_kW if duty.kind == "hot" else -more_kW)
        for properties in self.document.objects[stream].iterfind("Phases/*[ID='0']/*[temperature]"):
            set_fields(
                properties, temperature=(duty.t_in_C or 0.0) - ABSOLUTE_ZERO_C, enthalpy=enthalpy_kW / given.flow
            )
        self.document.mark_unsolved(stream)

    def _add_heater(self, duty: FoundDuty) -> None:
        """It brings a product back to the state that the next unit counts on."""
        product = self._find_stream(duty.outlet_stream)
        shape = GraphicShape.COOLER if duty.kind == "hot" else GraphicShape.HEATER
        t_K = (self.streams[product].t_C or 0.0) - ABSOLUTE_ZERO_C
        held = {"CalcMode": "OutletTemperature", "OutletTemperature": t_K, "Eficiencia": 100, "DeltaP": 0}
        self._seed(
            self._insert(shape, product, (duty.unit, duty.inlet_stream), **held), duty, duty.curve.duty_kW, product
        )

    def _insert(self, shape: GraphicShape, stream: str, tags: tuple[str, str] | None = None, **fields: object) -> str:
        """A unit ahead of a stream, which keeps its place before the next unit. Returns the new unit's inlet."""
        document, name = self.document, self.document.read_tag(stream)
        unit_tag, inlet_tag = tags or (f"{shape.graphic} on {name}", f"{name} before its {shape.graphic.lower()}")
        source, inlet = document.find_source(stream), document.add(GraphicShape.STREAM, inlet_tag, stream)
        unit = document.add(shape, unit_tag, stream, **{"CalcMode": "OutletPressure"} | fields)
        assert source
        document.cut(source)
        for start, end in (source, inlet), ((inlet, 0), unit), ((unit, 0), stream):
            document.link(start, (end, 0))
        return inlet

    def _list_ends(self, stream: str, seen: set[str]) -> Iterator[str]:
        """The streams in which a product comes, past its heaters and coolers, to any other unit."""
        if stream in seen or not (target := self.document.find_destination(stream)):
            return
        seen.add(stream)
        if (kind := self.document.read_class(target[0])) not in _PASSED:
            yield stream
            return
        for port, (outlet, _) in self.document.list_outlets(target[0]):
            if outlet in self.streams and (kind != _EXCHANGER or port == target[1]):
                yield from self._list_ends(outlet, seen)

    def _find_stream(self, name: str) -> str:
        return next(key for key, stream in self.streams.items() if stream.name == name)

    def _read_pressure_Pa(self, stream: str) -> float:
        return (self.streams[stream].pressure_bar or 0.0) * PA_PER_BAR


def _find_impurity(distillate: Material, bottoms: Material) -> tuple[str, float]:
    """Of the compounds that gather at the bottom, the one of which the distillate has most."""
    heavy = {name: x for name, x in distillate.mole_fractions.items() if x < bottoms.mole_fractions.get(name, 0.0)}
    return max((heavy or distillate.mole_fractions).items(), key=lambda entry: entry[1])
