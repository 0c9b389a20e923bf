"""Changing a DWSIM document: adding and removing objects, and the links between them."""

import uuid
from collections.abc import Iterator
from copy import deepcopy
from enum import Enum
from xml.etree.ElementTree import Element, SubElement

from adapters.flowsheets.dwsim.objects import MATERIAL, read_class_name
from adapters.flowsheets.values import is_true
from pinchcore.display.text import make_unique, printable

Port = tuple[str, int]  # an object's identifier and the number of its connector
ENERGY_PORT = -1  # a cooler's energy outlet, which has a connector of its own
# DWSIM stores some fields under two names, and whichever it loads last wins. Version 3 has Portuguese ones.
_OTHER_NAMES = {
    "DeltaQ": "HeatDuty",
    "Q": "HeatDuty",
    "DeltaP": "PressureDrop",
    "Area": "Area1",
    "Name": "Nome",
    "EnergyFlow": "Energia",
}


class GraphicShape(Enum):
    """An object's class and graphic class, its `ObjectType`, its inlets and outlets, and its size on the drawing."""

    EXCHANGER = "UnitOperations.HeatExchanger", "HeatExchanger", "HeatExchanger", 2, 2, 30
    HEATER = "UnitOperations.Heater", "Heater", "Heater", 2, 1, 25
    COOLER = "UnitOperations.Cooler", "Cooler", "Cooler", 2, 1, 25
    SPLITTER = "UnitOperations.Splitter", "Splitter", "NodeOut", 1, 3, 20
    MIXER = "UnitOperations.Mixer", "Mixer", "NodeIn", 6, 1, 20
    VALVE = "UnitOperations.Valve", "Valve", "Valve", 1, 1, 20
    PUMP = "UnitOperations.Pump", "Pump", "Pump", 2, 1, 25
    RECYCLE = "SpecialOps.Recycle", "Recycle", "OT_Recycle", 1, 1, 20
    STREAM = "", MATERIAL, MATERIAL, 1, 1, 20

    def __init__(self, model: str, graphic: str, object_type: str, inlets: int, outlets: int, size: int) -> None:
        self.model, self.graphic, self.object_type = model, graphic, object_type
        self.inlets, self.outlets, self.size = inlets, outlets, size


def set_fields(element: Element, **fields: object) -> None:
    for tag, value in fields.items():
        found = [*element.findall(tag), *element.findall(_OTHER_NAMES.get(tag, tag))] or [SubElement(element, tag)]
        for each in found:
            each.text = str(value).lower() if isinstance(value, bool) else str(value)


class Document:
    """`objects` and `graphics` hold each object's two elements by its identifier."""

    def __init__(self, root: Element) -> None:
        self.root = root
        self.objects = {e.findtext("Nome") or e.findtext("Name", ""): e for e in root.iterfind("SimulationObjects/*")}
        self.graphics = {graphic.findtext("Name", ""): graphic for graphic in root.iterfind("GraphicObjects/*")}
        self.added: list[str] = []

    def read_class(self, identifier: str) -> str:
        return read_class_name(self.objects[identifier]) if identifier in self.objects else ""

    def read_tag(self, identifier: str) -> str:
        return self.graphics[identifier].findtext("Tag", "")

    def add(self, shape: GraphicShape, tag: str, like: str, **fields: object) -> str:
        """A stream is a copy of the stream `like`, and a unit takes that stream's property package."""
        tag = make_unique(printable(tag), {self.read_tag(each) for each in self.graphics})
        seeds = (uuid.uuid5(uuid.NAMESPACE_OID, f"{tag} {number}") for number in range(len(self.graphics) + 1))
        identifier = next(name for seed in seeds if (name := f"FP-{seed}") not in self.graphics)
        if shape is GraphicShape.STREAM:
            element = deepcopy(self.objects[like])
            set_fields(element, IsAdjustAttached=False, AttachedAdjustId="", IsSpecAttached=False, AttachedSpecId="")
            for utilities in element.findall("AttachedUtilities"):
                utilities.clear()
        else:
            element, package = Element("SimulationObject"), self.objects[like].findtext("PropertyPackage", "")
            set_fields(element, Type=f"DWSIM.UnitOperations.{shape.model}", ComponentDescription=shape.graphic)
            set_fields(element, PropertyPackage=package)
        set_fields(element, Name=identifier, ComponentName=identifier, **fields)
        graphic = Element("GraphicObject")
        set_fields(graphic, Type=f"DWSIM.Drawing.SkiaSharp.GraphicObjects.Shapes.{shape.graphic}Graphic")
        set_fields(graphic, ObjectType=shape.object_type, Name=identifier, Tag=tag, Active=True)
        set_fields(graphic, X=0, Y=0, Width=shape.size, Height=shape.size)
        for name, count in (
            ("InputConnectors", shape.inlets),
            ("OutputConnectors", shape.outlets),
            ("EnergyConnector", 1),
        ):
            SubElement(graphic, name).extend([Element("Connector", IsAttached="false") for _ in range(count)])
        self.root.findall("SimulationObjects")[0].append(element)
        self.root.findall("GraphicObjects")[0].append(graphic)
        self.objects[identifier], self.graphics[identifier] = element, graphic
        self.added.append(identifier)
        self.mark_unsolved(identifier)
        return identifier

    def remove(self, identifier: str) -> None:
        for _, (source, index) in list(self.list_inlets(identifier)):
            self.cut((source, index))
        for index, _ in list(self.list_outlets(identifier)):
            self.cut((identifier, index))
        for section, elements in ("SimulationObjects", self.objects), ("GraphicObjects", self.graphics):
            if identifier in elements:
                self.root.findall(section)[0].remove(elements.pop(identifier))
        self.added = [each for each in self.added if each != identifier]

    def mark_unsolved(self, identifier: str) -> None:
        """So that nobody takes our designed figures for DWSIM's results."""
        set_fields(self.objects[identifier], Calculated=False)
        set_fields(self.graphics[identifier], Calculated=False, Status="NotCalculated")

    def link(self, source: Port, target: Port) -> None:
        """Material from an outlet to an inlet, written at both ends."""
        self._find_outlet(source).attrib = _describe_link("ConOut", "To", target)
        self._find_inlets(target[0])[target[1]].attrib = _describe_link("ConIn", "From", source)

    def cut(self, source: Port) -> None:
        """Open the link from this outlet, if there is one."""
        for index, (target, port) in list(self.list_outlets(source[0])):
            if index == source[1]:
                self._find_outlet(source).attrib = {"IsAttached": "false"}
                for inlet in self._find_inlets(target)[port : port + 1]:
                    inlet.attrib = {"IsAttached": "false"}

    def list_outlets(self, identifier: str) -> Iterator[tuple[int, Port]]:
        """The number of each attached outlet, and where it leads."""
        graphic = self.graphics[identifier]
        energy = ((ENERGY_PORT, each) for each in graphic.iterfind("EnergyConnector/Connector"))
        for index, outlet in (*enumerate(graphic.iterfind("OutputConnectors/Connector")), *energy):
            if is_true(outlet.get("IsAttached")) and (target := outlet.get("AttachedToObjID", "")) in self.graphics:
                port = outlet.get("AttachedToConnIndex", "")
                yield index, (target, int(port) if port.isdecimal() else 0)

    def list_inlets(self, identifier: str) -> Iterator[tuple[int, Port]]:
        """The number of each attached inlet, and where it comes from."""
        for index, inlet in enumerate(self._find_inlets(identifier)):
            if is_true(inlet.get("IsAttached")) and (source := inlet.get("AttachedFromObjID", "")) in self.graphics:
                ports = (port for port, (target, _) in self.list_outlets(source) if target == identifier)
                yield index, (source, next(ports, 0))

    def find_destination(self, stream: str) -> Port | None:
        return next((target for _, target in self.list_outlets(stream)), None)

    def find_source(self, stream: str) -> Port | None:
        return next((source for _, source in self.list_inlets(stream)), None)

    def _find_inlets(self, identifier: str) -> list[Element]:
        return self.graphics[identifier].findall("InputConnectors/Connector")

    def _find_outlet(self, port: Port) -> Element:
        section = "EnergyConnector" if port[1] == ENERGY_PORT else "OutputConnectors"
        return self.graphics[port[0]].findall(f"{section}/Connector")[port[1]]


def _describe_link(kind: str, way: str, other: Port) -> dict[str, str]:
    return {
        "IsAttached": "true",
        "ConnType": kind,
        f"Attached{way}ObjID": other[0],
        f"Attached{way}ConnIndex": str(other[1]),
        f"Attached{way}EnergyConn": "False",
    }
