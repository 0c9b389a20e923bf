"""COCO's unit operations. Parameters are in W, and hold the result whatever was specified."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from adapters.flowsheets.chemsep import read_chemsep
from adapters.flowsheets.coco.properties import StoredProperties
from adapters.flowsheets.coco.streams import MaterialType
from adapters.flowsheets.values import is_true, read_number
from adapters.plant.graph import Side, StagedColumn, Unit, UnitKind
from adapters.plant.materials import Material, Position
from pinchcore.display.text import make_unique

# The first pattern that a unit's type matches decides.
_KINDS: dict[str, UnitKind] = {
    r"HeaterCooler": "heater",
    r"HeatExchanger": "exchanger",
    r"Flash": "flash",
    r"CSTR|PFR|\w*Reactor": "reactor",
    r"ChemSep": "column",
    r"CompoundSplitter": "separator",
    r"\w*Mixer": "mixer",
    r"\w*Splitter": "splitter",
    r"Valve": "valve",
    r"Pump": "pump",
    r"Compressor": "compressor",
    r"Expander|Turbine": "turbine",
    r"MeasureUnit|FlowConstraint|NoOp|PropertyTester": "connector",
}


@dataclass(frozen=True, slots=True)
class Connection:
    port: str
    stream: str
    carries: str  # material, energy or information
    is_inlet: bool


@dataclass(frozen=True, slots=True)
class Operation:
    """A unit as the file has it."""

    name: str
    model: str  # COCO's own type, or a third party's whole ProgID
    kind: UnitKind
    connections: tuple[Connection, ...]
    settings: StoredProperties
    position: Position | None
    is_solved: bool


def read_operations(root: Element) -> list[Operation]:
    operations: dict[str, Operation] = {}
    for element in root.iterfind("unitOperation"):
        program = element.get("CLSID") or element.get("type", "")
        own = re.fullmatch(r"COCO_COUS\.(\w+)(\.\d+)?", program)
        model = own[1] if own else "ChemSep" if program.startswith("ChemSepUO") else program
        connections = tuple(
            Connection(link.get("port", ""), link.text or "", link.get("type", "material"), is_true(link.get("feed")))
            for link in element.iterfind("connection")
        )
        kind: UnitKind = next((kind for pattern, kind in _KINDS.items() if re.fullmatch(pattern, model)), "other")
        touches_material = any(connection.carries == "material" for connection in connections)
        if not touches_material and re.search(r"Mixer|Splitter|Calculator|Controller", model):
            kind = "junction"
        name = make_unique(element.get("name", "").strip() or "unnamed unit", operations)
        position, is_solved = _read_centre(element.find("location")), element.find("solved") is not None
        operations[name] = Operation(name, model, kind, connections, StoredProperties(element), position, is_solved)
    return list(operations.values())


def _read_centre(box: Element | None) -> Position | None:
    if box is None:
        return None
    left, right, top, bottom = (read_number(box.get(edge)) for edge in ("left", "right", "top", "bottom"))
    if left is None or right is None or top is None or bottom is None:
        return None
    return (left + right) / 2, (top + bottom) / 2


def read_unit(operation: Operation, streams: Mapping[str, Material], types: Mapping[str, MaterialType]) -> Unit:
    settings, kind = operation.settings, operation.kind
    unit = Unit(
        operation.name,
        kind,
        *_find_streams(operation, streams),
        model=operation.model,
        ports={link.stream: link.port for link in operation.connections if link.carries == "material"},
        position=operation.position,
        status="solved" if operation.is_solved else "unsolved",
    )
    if kind == "column":
        if not operation.is_solved:
            return replace(unit, column=StagedColumn())
        feed = next((types[inlet.name] for inlet in unit.inlets if inlet.name in types), MaterialType())
        uses_host = is_true(settings.text("UseCOSEThermo"))
        return read_chemsep(unit, settings.text("sepFile"), feed.compounds, feed.package, uses_host=uses_host)
    if kind == "exchanger":
        return replace(unit, sides=_read_exchanger_sides(operation, streams))
    if kind == "heater" or kind == "flash" or kind == "reactor":
        heat_kW = read_number(settings.text("Heat duty"), 1e-3)
        modes = (settings.text(name).lower() for name in ("Energy type", "Heat duty type"))
        is_adiabatic = not heat_kW and "adiabatic" in modes
        return replace(unit, sides=(Side(kind, unit.inlets, unit.outlets, heat_kW),), is_adiabatic=is_adiabatic)
    if kind in ("pump", "compressor"):
        return replace(unit, work_kW=read_number(settings.text("Energy demand"), 1e-3))
    if kind == "turbine":
        return replace(unit, work_kW=read_number(settings.text("Energy generation"), -1e-3))
    if kind == "other" and unit.ports:
        is_nested = re.search("flowsheet|cofe", operation.model, re.IGNORECASE)
        return replace(unit, unread="a nested flowsheet" if is_nested else "a unit whose duties cannot be read")
    return unit


def _find_streams(
    operation: Operation, streams: Mapping[str, Material], port: str = ""
) -> tuple[tuple[Material, ...], tuple[Material, ...]]:
    """The inlets and outlets whose ports end so."""
    inlets, outlets = list[Material](), list[Material]()
    for link in operation.connections:
        if link.carries == "material" and link.port.endswith(port):
            stream = streams.get(link.stream) or Material(fault=f"stream {link.stream} is not in the file")
            (inlets if link.is_inlet else outlets).append(stream)
    return tuple(inlets), tuple(outlets)


def _read_exchanger_sides(operation: Operation, streams: Mapping[str, Material]) -> tuple[Side, Side]:
    """The stored heat has no sign: it passes from the hotter inlet to the colder."""
    first, second = (Side("exchanger", *_find_streams(operation, streams, port)) for port in "12")
    heat_kW = read_number(operation.settings.text("Heat exchange"), 1e-3)
    first_C, second_C = (side.inlets[0].t_C if side.inlets else None for side in (first, second))
    if heat_kW is None or first_C is None or second_C is None:
        return first, second
    into_first_kW = -abs(heat_kW) if first_C > second_C else abs(heat_kW)
    return replace(first, heat_kW=into_first_kW), replace(second, heat_kW=-into_first_kW)
