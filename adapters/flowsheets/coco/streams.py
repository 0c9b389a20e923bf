"""COCO's compounds, property packages and material streams. Numbers are in K, Pa, mol/s and kg/s.

COCO stores no enthalpies.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from adapters.flowsheets.chemsep_text import ChemSepText
from adapters.flowsheets.coco.properties import StoredProperties
from adapters.flowsheets.streams import check_stream, compose_material
from adapters.flowsheets.values import (
    find_nearest_model,
    is_true,
    read_bar,
    read_cas_number,
    read_celsius,
    read_number,
    read_positive,
    split_items,
)
from adapters.plant.materials import Material, Package
from adapters.plant.missing_values import add_known, find_share
from adapters.plant.substances import Compound

_UNSET = 1e-30  # TEA writes 2.4e-38 for a constant that it lacks


@dataclass(frozen=True, slots=True)
class MaterialType:
    """A stream's composition follows its material type's list of compounds, not the flowsheet's."""

    compounds: tuple[Compound, ...] = ()
    package: Package = field(default_factory=Package)


def read_material_types(root: Element) -> dict[str, MaterialType]:
    """The material type of each material stream, by the stream's name."""
    elements = {compound.get("name", ""): compound for compound in root.iterfind("compound")}
    packages = {package.get("name"): package for package in root.iterfind("propertyPackage")}
    types = {}
    for material_type in root.iterfind("materialType"):
        package = packages.get(material_type.findtext("propertyPackage"), Element("none"))
        settings = StoredProperties(package)
        labels = [label.text or "" for label in material_type.iterfind("compounds/el")]
        compounds = [_read_compound(label, elements.get(label, Element("none")), settings) for label in labels]
        types[material_type.get("name")] = MaterialType(tuple(compounds), _read_package(package, settings, compounds))
    return {
        stream.get("name", ""): types.get(stream.findtext("materialType"), MaterialType())
        for stream in root.iterfind("stream")
        if stream.findtext("type") == "material"
    }


def read_streams(root: Element, types: dict[str, MaterialType]) -> dict[str, Material]:
    vapours = {"Vapor"} | {phase.get("name", "") for phase in root.iterfind("phase[type='Vapor']")}
    return {
        name: _read_stream(name, stream, types[name], vapours)
        for stream in root.iterfind("stream[type='material']")
        if (name := stream.get("name", "")) in types
    }


def _read_stream(name: str, stream: Element, material_type: MaterialType, vapours: set[str]) -> Material:
    phases = {
        phase.get("name"): read_number(phase.findtext("molarPhaseFraction"))
        for phase in stream.iterfind("phase")
        if phase.get("name") != "Overall"
    }
    vapour = add_known(part for phase, part in phases.items() if phase in vapours)
    fractions = [read_number(item) for item in split_items(stream.findtext("phase[@name='Overall']/moleFraction"))]
    points = ((read_number(point.get("x")), read_number(point.get("y"))) for point in stream.iterfind("routePoint"))
    material = replace(
        compose_material(material_type.package, material_type.compounds, fractions),
        name=name,
        t_C=read_celsius(stream.findtext("temperature")),
        pressure_bar=read_bar(stream.findtext("pressure")),
        vapour_fraction=find_share(vapour, add_known(phases.values())),
        mass_flow_kg_s=read_number(stream.findtext("massFlow")),
        molar_flow_kmol_s=read_number(stream.findtext("molarFlow"), 1e-3),
        route=tuple((x, y) for x, y in points if x is not None and y is not None),
        is_solved=stream.find("solved") is not None,
    )
    return replace(check_stream(material), enthalpy_kW=None, formation_kW=None)  # not even an empty one has any


def _read_compound(label: str, element: Element, settings: StoredProperties) -> Compound:
    compound = Compound(
        label,
        read_cas_number(element.findtext("CAS")),
        tuple(dict.fromkeys(name.text for name in element.iterfind("externalName") if name.text)),
        element.findtext("formula", ""),
        read_positive(element.findtext("molecularWeight")),
        t_boiling_K=read_positive(element.findtext("boilingPointTemperature")),
    )
    names = settings.array("compoundNames")
    index = next((names.index(name) for name in (*compound.aliases, label) if name in names), None)
    if index is None:
        return compound

    def read_constant(name: str) -> str:
        return "".join(settings.array(name)[index : index + 1])

    t_critical_K, acentric_factor = (
        read_positive(read_constant("criticalTemperature")),
        read_number(read_constant("acentricFactor")),
    )
    return replace(
        compound,
        t_critical_K=t_critical_K,
        p_critical_Pa=read_positive(read_constant("criticalPressure")),
        acentric_factor=None if acentric_factor and abs(acentric_factor) < _UNSET else acentric_factor,
        specific_gravity=read_positive(read_constant("specificGravity")),
        is_pseudo=not compound.cas and t_critical_K is not None,
        is_solid=is_true(read_constant("solid")),
    )


def _read_package(element: Element, settings: StoredProperties, compounds: Sequence[Compound]) -> Package:
    if text := settings.text("sepFile"):
        chemsep = ChemSepText(text)
        return chemsep.read_package(chemsep.read_compounds(compounds)) or Package("ChemSep")
    if description := settings.text("modelSet"):
        if description == "Custom":
            description = _read_custom_model(settings)
        return Package(
            f"TEA {description}", find_nearest_model(description), _read_interactions(settings, description, compounds)
        )
    manager = element.find("packageManager")
    program = (element if manager is None else manager).get("CLSID", "").partition(".")[0]
    return Package(program, find_nearest_model(program))


def _read_custom_model(settings: StoredProperties) -> str:
    """TEA's custom sets name a routine for each property, such as "Vapor=EOS;Liquid=NRTL"."""
    routines = dict(zip(settings.array("propertyTypes"), settings.array("propertyRoutines"), strict=False))
    fugacity, activity = (
        routines.get(name, "").partition("Liquid=")[2].partition(";")[0]
        for name in ("fugacityCoefficient", "activityCoefficient")
    )
    equation = settings.text("EOS[Liquid]")
    if find_nearest_model(equation) and (fugacity == "EOS" or not activity):
        return equation
    if not activity:
        return "Custom"
    return activity if find_nearest_model(activity) else f"{activity} activity model"


def _read_interactions(
    settings: StoredProperties, description: str, compounds: Sequence[Compound]
) -> tuple[tuple[str, str, float], ...]:
    labels = {name: compound.label for compound in compounds for name in (compound.label, *compound.aliases)}
    pairs: dict[frozenset[str], tuple[str, str, float]] = {}
    table = 1
    while kind := settings.text(f"interactionTable{table}Type"):
        if description.startswith(kind):
            columns = (
                settings.array(f"interactionTable{table}{part}") for part in ("Component1", "Component2", "Values")
            )
            for first, second, text in zip(*columns, strict=False):
                if first in labels and second in labels and (kij := read_number(text)) and _UNSET < abs(kij) < 1:
                    pairs[frozenset((first, second))] = labels[first], labels[second], kij
        table += 1
    return tuple(pairs.values())
