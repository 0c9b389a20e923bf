"""Constructing a flowsheet that DWSIM itself opens and solves: with a drawing, specifications and compound data."""

from collections.abc import Sequence
from copy import deepcopy
from math import log
from xml.etree.ElementTree import Element

import numpy as np
from thermo import HeatCapacityGas

from tests.builders.dwsim import DwsimFlowsheet, Energy, Port
from tests.builders.plant import KELVIN, Chemical, Stage, Stream, child, children, molar_mass

# By class: its namespace, its graphic, its ObjectType, its width and its height
SHAPES = {
    "MaterialStream": ("Thermodynamics.Streams", "MaterialStream", "MaterialStream", 20, 20),
    "EnergyStream": ("UnitOperations.Streams", "EnergyStream", "EnergyStream", 20, 20),
    "Heater": ("UnitOperations.UnitOperations", "Heater", "Heater", 25, 25),
    "Cooler": ("UnitOperations.UnitOperations", "Cooler", "Cooler", 25, 25),
    "HeatExchanger": ("UnitOperations.UnitOperations", "HeatExchanger", "HeatExchanger", 30, 30),
    "Mixer": ("UnitOperations.UnitOperations", "Mixer", "NodeIn", 20, 20),
    "Splitter": ("UnitOperations.UnitOperations", "Splitter", "NodeOut", 20, 20),
    "Vessel": ("UnitOperations.UnitOperations", "Vessel", "Vessel", 50, 50),
    "DistillationColumn": ("UnitOperations.UnitOperations", "RigorousColumn", "DistillationColumn", 144, 180),
    "Recycle": ("UnitOperations.SpecialOps", "Recycle", "OT_Recycle", 20, 20),
    "Spec": ("UnitOperations.SpecialOps", "Spec", "OT_Spec", 20, 20),
}
PACKAGES = {"PengRobinson": "Peng-Robinson (PR)", "SteamTables": "Steam Tables (IAPWS-IF97)"}
PHASES = "Mixture", "OverallLiquid", "Vapor", "Liquid1", "Liquid2", "Liquid3", "Aqueous", "Solid"
COLUMN_ENERGY_PORT = 10


class WholeFlowsheet(DwsimFlowsheet):
    """Units hold their outlet temperatures, and exchangers their duties."""

    def __init__(self, chemicals: Sequence[Chemical], comment: str = "") -> None:
        super().__init__(chemicals, comment)
        children(child(self.root, "GeneralInfo"), BuildVersion="10.2.2.0", SavedFromClassicUI=False)
        sets = child(self.root, "ReactionSets")
        children(child(sets, "ReactionSet"), ID="DefaultSet", Name="Default Set", Description="", Reactions="")
        child(self.root, "Reactions")
        for number, (compound, chemical) in enumerate(zip(self.root.find("Compounds"), chemicals, strict=True), 1):
            children(compound, ID=number, OriginalDB="DWSIM", **_estimate_constants(chemical))

    def add_package(self, kind: str) -> Element:
        return children(super().add_package(kind), ComponentName=PACKAGES[kind], ComponentDescription="", Tag=kind)

    def place(self, positions: dict[str, tuple[int, int]]) -> None:
        for name, centre in positions.items():
            for corner, size, middle in zip("XY", ("Width", "Height"), centre, strict=True):
                self.graphics[name].find(corner).text = str(middle - int(self.graphics[name].findtext(size)) // 2)

    def unit(self, name: str, kind: str, inputs: Sequence[Port], outputs: Sequence[Port], **fields: object) -> Element:
        if kind == "DistillationColumn":
            inputs, outputs = (
                [*ports, *[None] * (COLUMN_ENERGY_PORT - len(ports)), energy] for *ports, energy in (inputs, outputs)
            )
        unit = super().unit(name, kind, inputs, outputs, **fields)
        for index, port in enumerate(inputs):
            if port:
                self._link((port.name, "OutputConnectors", 0), (name, index), port)
        for index, port in enumerate(outputs):
            if port:
                self._link((name, "OutputConnectors", index), (port.name, 0), port)
        return unit

    def heater(
        self, name: str, inlet: Stream, outlet: Stream, energy: Energy | None = None, **fields: object
    ) -> Element:
        held = {"OutletTemperature": outlet.t_C + KELVIN, "DeltaP": _find_drop_Pa(inlet, outlet)}
        unit = super().heater(name, inlet, outlet, energy, **held | fields)
        if energy and outlet.enthalpy_kW < inlet.enthalpy_kW:
            self._link((name, "EnergyConnector", 0), (energy.name, 0), energy)
        return unit

    def exchanger(
        self, name: str, first: tuple[Stream, Stream], second: tuple[Stream, Stream], **fields: object
    ) -> Element:
        cold, hot = sorted((first, second), key=lambda side: side[0].t_C)
        drops = {"HotSidePressureDrop": _find_drop_Pa(*hot), "ColdSidePressureDrop": _find_drop_Pa(*cold)}
        return super().exchanger(name, first, second, **{"CalculationMode": "CalcBothTemp", **drops, **fields})

    def column(
        self, name: str, feed: Stream, top: Stream, bottom: Stream, stages: Sequence[Stage], **fields: object
    ) -> Element:
        """It holds its reflux ratio and its bottoms flow. The feed enters where the net flow turns downwards."""
        drop_Pa = (stages[-1].pressure_bar - stages[0].pressure_bar) * 1e5
        column = super().column(
            name, feed, top, bottom, stages, NumberOfStages=len(stages), ColumnPressureDrop=drop_Pa, **fields
        )
        for stage in column.find("Stages"):
            children(stage, Name=stage.findtext("ID"), Efficiency=1)
        fed = next(n for n in range(1, len(stages)) if stages[n - 1].liquid_kmol_s > stages[n].vapour_kmol_s)
        energies = child(column, "EnergyStreams")
        for suffix, role in ("Qc", "Distillate"), ("Qr", "BottomsLiquid"):
            children(child(energies, "EnergyStream"), StreamID=f"{name} {suffix}", StreamBehavior=role)
        numbers = {"Feed": fed, "Distillate": 1, "BottomsLiquid": len(stages)}
        for kind in "Material", "Energy":
            for link in column.find(f"{kind}Streams"):
                link.set("ID", stream := link.findtext("StreamID"))
                stage = f"stage-{numbers[link.findtext('StreamBehavior')]}"
                children(link, ID=stream, StreamType=kind, AssociatedStage=stage)
        held = child(column, "Specs")
        children(child(held, "Spec", ID="C"), SType="Stream_Ratio", SpecValue=stages[0].liquid_kmol_s / top.kmol_s)
        flow = {"SpecValue": bottom.kmol_s * 1e3, "SpecUnit": "mol/s"}
        children(child(held, "Spec", ID="R"), SType="Product_Molar_Flow_Rate", **flow)
        unused = dict.fromkeys(("T0", "Tf", "V0", "L0", "VSS0", "VSSf", "LSS0", "LSSf", "P0"), "{0}")
        children(column.find("Results"), **unused, x0="", y0="", K0="", Kf="")
        return column

    def stream(self, stream: Stream | Energy, package: str = "PengRobinson") -> str:
        is_new = stream.name not in self.objects
        super().stream(stream, package)
        if is_new and isinstance(stream, Stream):
            element = children(self.objects[stream.name], SpecType="Temperature_and_Pressure")
            phases = {int(phase.findtext("ID")): phase for phase in element.find("Phases")}
            for key, name in enumerate(PHASES):
                phase = phases[key] if key in phases else children(child(element.find("Phases"), "Phase"), ID=key)
                children(phase, Name=name).extend(deepcopy(phases[0].findall("Compounds")) if key else ())
            mass_kg_s = stream.kmol_s * molar_mass(self.chemicals, stream.fractions)
            for compound in phases[0].find("Compounds"):
                children(compound, MassFlow=mass_kg_s * float(compound.findtext("MassFraction")))
        return stream.name

    def _object(self, name: str, kind: str, **fields: object) -> Element:
        space, graphic, object_type, width, height = SHAPES[kind]
        element = super()._object(name, kind, ComponentName=name, ComponentDescription=kind, **fields)
        element.find("Type").text = f"DWSIM.{space}.{kind}"
        drawn = children(self.graphics[name], Type=f"DWSIM.Drawing.SkiaSharp.GraphicObjects.Shapes.{graphic}Graphic")
        children(drawn, X=100 * len(self.graphics), Y=0, Width=width, Height=height)
        drawn.find("ObjectType").text = object_type
        for section in ("InputConnectors", "OutputConnectors") if kind.endswith("Stream") else ():
            child(child(drawn, section), "Connector", IsAttached=False)
        return element

    def _link(self, source: tuple[str, str, int], target: tuple[str, int], stream: Stream | Energy) -> None:
        (first, section, outlet), (second, inlet) = source, target
        is_energy = isinstance(stream, Energy)
        into = "ConEn" if is_energy and second != stream.name else "ConIn"
        out_of = "ConEn" if is_energy and first != stream.name else "ConOut"
        self.graphics[first].find(section)[outlet].attrib.update(
            IsAttached="true", ConnType=out_of, AttachedToObjID=second, AttachedToConnIndex=str(inlet)
        )
        self.graphics[second].find("InputConnectors")[inlet].attrib.update(
            IsAttached="true",
            ConnType=into,
            AttachedFromObjID=first,
            AttachedFromConnIndex=str(-1 if section == "EnergyConnector" else outlet),
        )


def _find_drop_Pa(inlet: Stream, outlet: Stream) -> float:
    return (inlet.pressure_bar - outlet.pressure_bar) * 1e5


def _estimate_constants(chemical: Chemical) -> dict[str, float]:
    """A polynomial through thermo's ideal-gas heat capacity, Wilson's vapour pressure and Pitzer's compressibility."""
    temperatures_K = np.linspace(250, 600, 15)
    heat_capacities = list(map(HeatCapacityGas(CASRN=chemical.cas), temperatures_K))
    polynomial = np.polynomial.polynomial.polyfit(temperatures_K, heat_capacities, 4)
    slope, compressibility = 5.373 * (1 + chemical.acentric_factor), 0.291 - 0.08 * chemical.acentric_factor
    return {
        **{f"Ideal_Gas_Heat_Capacity_Const_{key}": float(each) for key, each in zip("ABCDE", polynomial, strict=True)},
        "Vapor_Pressure_Constant_A": log(chemical.p_critical_Pa) + slope,
        "Vapor_Pressure_Constant_B": -slope * chemical.t_critical_K,
        "Critical_Compressibility": compressibility,
        "Z_Rackett": compressibility,
        "Critical_Volume": compressibility * 8314.46 * chemical.t_critical_K / chemical.p_critical_Pa,
    }
