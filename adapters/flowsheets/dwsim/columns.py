"""DWSIM's rigorous, shortcut and ChemSep columns."""

import base64
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from xml.etree.ElementTree import Element

from adapters.flowsheets.chemsep import read_chemsep
from adapters.flowsheets.dwsim.objects import FlowsheetObjects, Item, read_energy_flow_kW
from adapters.flowsheets.dwsim.streams import Thermodynamics
from adapters.flowsheets.values import is_true, read_bar, read_celsius, read_number, split_items
from adapters.plant.balances import BALANCE_TOLERANCE, find_heat_taken_kW
from adapters.plant.graph import ColumnEnd, Stage, StagedColumn, Unit
from adapters.plant.materials import Material, mix_materials
from adapters.plant.missing_values import find_share
from pinchcore.notes import phrase

_CHEMSEP_MARK = b"CSUO"
_USES_HOST = "UseCOSEThermo\0".encode("utf-16-le")


def read_embedded_chemsep(unit: Unit, item: Item, thermodynamics: Thermodynamics) -> Unit:
    """A ChemSep column inside DWSIM, which stores a mark, a length, ChemSep's text and its options."""
    try:
        data = base64.b64decode(item.text("PersistedData"))
    except ValueError:
        data = b""
    if not data.startswith(_CHEMSEP_MARK):
        return replace(unit, fault="its ChemSep data cannot be read")
    end = 8 + int.from_bytes(data[4:8], "little")
    uses_host = any(data[end:].partition(_USES_HOST)[2][:2])
    compounds, package = thermodynamics.compounds.values(), thermodynamics.find_package(item)
    return read_chemsep(unit, data[8:end].decode("latin-1"), compounds, package, uses_host=uses_host)


def read_shortcut(unit: Unit, item: Item, drawing: FlowsheetObjects) -> Unit:
    """A shortcut column, which stores no stages but the flows through its two ends."""
    products = drawing.materials(item.outputs[:2])
    if len(products) < 2 or any(product.fault for product in products):
        return replace(unit, fault="a product stream is missing or has no valid state")
    top, bottom = products
    vapour, boil_up, liquid = (read_number(item.text(flow), 1e-3) for flow in ("V", "V_", "L_"))
    is_total = item.text("condtype") != "PartialCond"
    left_as_vapour = 0.0 if is_total else find_share(top.molar_flow_kmol_s, vapour)
    cooled = replace(top, vapour_fraction=left_as_vapour, molar_flow_kmol_s=vapour)
    boiled = replace(bottom, vapour_fraction=find_share(boil_up, liquid), molar_flow_kmol_s=liquid)
    cooled, boiled = (replace(each, name="", mass_flow_kg_s=None, enthalpy_kW=None) for each in (cooled, boiled))
    removed_kW = item.number("m_Qc")
    condenser = ColumnEnd(removed_kW and -removed_kW, is_total, outlet=cooled)
    reboiler = ColumnEnd(item.number("m_Qb"), outlet=boiled)
    return replace(unit, column=StagedColumn(condenser=condenser, reboiler=reboiler, is_shortcut=True))


def read_rigorous(unit: Unit, item: Item, drawing: FlowsheetObjects, thermodynamics: Thermodynamics) -> Unit:
    stages = _read_stages(item, thermodynamics)
    if len(stages) < 2:
        ends = _read_end_heats(item, find_heat_taken_kW(unit.inlets, unit.outlets), 0.0)
        products = (drawing.streams.get(port, Material()) for port in (*item.outputs, "", "")[:2])
        condenser, reboiler = (
            ColumnEnd(heat_kW, t_C=each.t_C) if heat_kW else None for heat_kW, each in zip(ends, products, strict=True)
        )
        fault = "" if condenser or reboiler else "its stages are missing"
        return replace(unit, column=StagedColumn(condenser=condenser, reboiler=reboiler), fault=fault)
    side_heats = list(_read_side_heats(item, drawing))
    sign = _find_side_sign(unit, item, sum(heat_kW or 0.0 for _, heat_kW in side_heats))
    for index, heat_kW in side_heats:
        if index is None or heat_kW is None:
            amount = "" if heat_kW is None else phrase(" of {:kW}", heat_kW)
            unit = replace(unit, unread=phrase("a column with a side duty{} whose stage or stream is missing", amount))
        else:
            stages[index] = replace(stages[index], heat_kW=stages[index].heat_kW + sign * heat_kW)
    if item.kind == "AbsorptionColumn":
        return replace(unit, column=StagedColumn(dict(enumerate(stages, 1))))
    if not (stages[1].vapour.fluid and stages[-2].liquid.fluid):
        # Before version 5 no stage compositions are stored, and the products are the nearest to them.
        vapour = _fill_from_products(stages[1].vapour, item, drawing, "Distillate", "OverheadVapor")
        stages[1] = replace(stages[1], vapour=vapour)
        stages[-2] = replace(stages[-2], liquid=_fill_from_products(stages[-2].liquid, item, drawing, "BottomsLiquid"))
        assumption = (
            f"{unit.name} stores no stage compositions. "
            "Its condenser and reboiler are given the composition of their products."
        )
        unit = replace(unit, assumptions=(assumption,))
    side_kW = sum(stage.heat_kW for stage in stages)
    top_kW, bottom_kW = _read_end_heats(item, find_heat_taken_kW(unit.inlets, unit.outlets), side_kW)
    is_total = item.text("CondenserType") not in ("Partial_Condenser", "Full_Reflux")
    condenser = None if top_kW == 0 else ColumnEnd(top_kW, is_total)
    reboiler = None if bottom_kW == 0 else ColumnEnd(bottom_kW)
    return replace(unit, column=StagedColumn(dict(enumerate(stages, 1)), condenser, reboiler))


def _find_side_sign(unit: Unit, item: Item, carried_kW: float) -> int:
    """1 if what the energy streams carry heats the stages, and -1 if it cools them, as under Naphtali-Sandholm.

    The column's balance decides. Where it closes neither way, the solver's name does.
    """
    usual = -1 if re.search("Naph?th?ali|Simultaneous", item.text("SolvingMethodName")) else 1
    streams_kW, misses_kW = find_heat_taken_kW(unit.inlets, unit.outlets), {}
    if streams_kW is None:
        return usual
    for sign in usual, -usual:
        ends = () if item.kind == "AbsorptionColumn" else _read_end_heats(item, streams_kW, sign * carried_kW)
        heats = [sign * carried_kW, *(heat_kW or 0.0 for heat_kW in ends)]
        if (missed_kW := abs(sum(heats) - streams_kW)) <= BALANCE_TOLERANCE * max(map(abs, heats)):
            misses_kW[sign] = missed_kW
    return min(misses_kW, key=misses_kW.__getitem__, default=usual)


def _read_end_heats(item: Item, streams_kW: float | None, side_kW: float) -> tuple[float | None, float | None]:
    """Old files store the two duties with other signs, so the column's balance chooses among the readings."""
    stored = item.number("CondenserDuty"), item.number("ReboilerDuty")
    lacks = [end == item.kind or is_true(item.text(end)) for end in ("ReboiledAbsorber", "RefluxedAbsorber")]
    top, bottom = (
        ([0.0] if is_absent else []) + ([] if duty is None else [sign * abs(duty), -sign * abs(duty)])
        for duty, sign, is_absent in zip(stored, (-1, 1), lacks, strict=True)
    )
    for top_kW, bottom_kW in product(top, bottom):
        allowed_kW = BALANCE_TOLERANCE * max(abs(top_kW), abs(bottom_kW), 1e-6)
        if streams_kW is not None and abs(top_kW + bottom_kW + side_kW - streams_kW) <= allowed_kW:
            return top_kW, bottom_kW
    return next(iter(top), None), next(iter(bottom), None)


def _read_stages(item: Item, thermodynamics: Thermodynamics) -> list[Stage]:
    elements = item.element.findall("Stages/*")
    names = _split_compound_names(item.text("Results/compids"), list(thermodynamics.compounds))

    def read_profile(name: str) -> list[str | None]:
        values = split_items(item.text(f"Results/{name}"))
        return list(values) if len(values) == len(elements) else [None] * len(elements)

    def read_phase(flows: str, compositions: str) -> Iterator[Material]:
        rows = item.element.findall(f"Results/{compositions}/data")
        for index, flow in enumerate(read_profile(flows)):
            fractions = (
                [read_number(text) for text in split_items(rows[index].text)] if len(rows) == len(elements) else []
            )
            yield replace(thermodynamics.compose(item, names, fractions), molar_flow_kmol_s=read_number(flow, 1e-3))

    profiles = (read_profile("Tf"), read_profile("P0"), read_phase("Vf", "yf"), read_phase("Lf", "xf"))
    return [
        Stage(
            read_celsius(stage.findtext("T") if read_celsius(stage.findtext("T")) is not None else kelvin),
            read_bar(pascal) or read_bar(stage.findtext("P")),
            vapour,
            liquid,
        )
        for stage, kelvin, pascal, vapour, liquid in zip(elements, *profiles, strict=True)
    ]


def _split_compound_names(listed: str, known: list[str]) -> list[str]:
    """The list is joined by commas, which names also hold.

    >>> _split_compound_names("Water,1,3-butadiene", ["1,3-butadiene", "Water"])
    ['Water', '1,3-butadiene']
    """
    names, pending = [], ""
    for piece in listed.split(","):
        pending += piece
        if pending in known:
            names.append(pending)
        pending = "" if pending in known else f"{pending},"
    return known if pending else names


def _fill_from_products(phase: Material, item: Item, drawing: FlowsheetObjects, *roles: str) -> Material:
    """The phase, with the composition of the products in these roles if it has none of its own."""
    connections = item.element.iterfind("MaterialStreams/*")
    identifiers = [read_stream_id(entry) for entry in connections if entry.findtext("StreamBehavior") in roles]
    products = [drawing.streams[identifier] for identifier in identifiers if identifier in drawing.streams]
    if phase.fluid or not products:
        return phase
    mixture = mix_materials(products)
    return replace(phase, mole_fractions=mixture.mole_fractions, package=mixture.package)


def _read_side_heats(item: Item, drawing: FlowsheetObjects) -> Iterator[tuple[int | None, float | None]]:
    """What the energy streams on stages carry, with each stage's index."""
    stages = item.element.findall("Stages/*")
    keys = {str(index): index for index in range(len(stages))}
    keys |= {stage.findtext(key) or "?": index for key in ("Name", "ID") for index, stage in enumerate(stages)}
    for entry in item.element.iterfind("*/*[StreamBehavior='InterExchanger']"):
        heat_kW = next((read_energy_flow_kW(stream) for stream in drawing.energy((read_stream_id(entry),))), None)
        yield keys.get(entry.findtext("AssociatedStage", "")), heat_kW


def read_stream_id(entry: Element) -> str:
    return entry.findtext("StreamID") or entry.findtext("Name") or entry.get("ID", "")
