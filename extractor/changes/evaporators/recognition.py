"""Finding evaporators that the settings do not declare: in a flowsheet's graph, or by a table's names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from adapters.fluids.steam import PRESSURE_RANGE_BAR, find_saturated_steam
from adapters.plant.graph import Plant, Unit
from adapters.plant.materials import Material, drop_empty, mix_materials
from extractor.changes.evaporators.balance import find_latent_kJ_kg
from extractor.plant.water_based import is_water
from extractor.settings.keys.evaporators import LIQUID_RANGE_C, MOST_EFFECTS
from pinchcore.changes.stream_ends import changes_phase, is_plateau
from pinchcore.economics.utilities import WATER_KJ_KG_K
from pinchcore.plant.duties import FoundDuty
from pinchcore.streams import Kind, Stream

# All are assumed, and by mass.
PURE_VAPOUR = 0.99  # of water; with more of anything else in its vapour, a drum is a still or a stripper
WETTEST_CONCENTRATE, DRIEST_FEED = 0.99, 0.3  # of water; a steam drum is wetter, and an oil's dryer is drier
LEAST_BOILED_OFF = 0.02  # of an effect's feed
WATER_KG_KMOL = 18.015
CARRYING = ("pump", "valve", "pipe", "connector", "recycle")
TABLE_DUTY_SHARES, TABLE_RISE_K = (0.7, 1.1), (-1.0, 15.0)  # of a vapour's row against the row that boils
_EVAPORATOR = re.compile(r"(?i)[eé]vapora|verdampf|eindampf|calandria|\beffect\b|\befe[ic]to\b|br[uü]e?den")

Table = dict[str, Any]  # as under [evaporator.NAME]


@dataclass(frozen=True, slots=True)
class _Drum:
    """One effect, or a unit that holds a whole train."""

    unit: str
    boiling: FoundDuty
    vapours: tuple[FoundDuty, ...]  # none where the flowsheet does not condense it
    feed: Material
    vapour: Material
    liquor: Material


def recognise_trains(plant: Plant, duties: Sequence[FoundDuty]) -> dict[str, Table]:
    """Each evaporator of a flowsheet, as the settings would declare it, by the name of its first effect's duty."""
    graph = _Graph(plant, duties)
    drums = {drum.unit: drum for drum in map(graph.find_drum, plant.units) if drum}
    after = {name: drums.get(graph.find_next_drum(drum.liquor)) for name, drum in drums.items()}
    later, trains = [drum.unit for drum in after.values() if drum], {}
    for first in (drum for name, drum in drums.items() if name not in later):
        train = [first]
        while (drum := after[train[-1].unit]) and later.count(drum.unit) == 1:
            train.append(drum)
        if any(drum.vapours for drum in train):
            trains[first.boiling.name] = _declare_train(train, graph)
    return trains


class _Graph:
    def __init__(self, plant: Plant, duties: Sequence[FoundDuty]) -> None:
        self.units, self.streams = {unit.name: unit for unit in plant.units}, plant.streams
        self.duties = [duty for duty in duties if duty.included and duty.equipment != "mixer"]

    def find_drum(self, unit: Unit) -> _Drum | None:
        """A heated vessel that parts pure water from a solution, with nothing but condensers on its vapour."""
        inlets, outlets = drop_empty(unit.inlets), drop_empty(unit.outlets)
        if unit.kind != "flash" or not inlets or len(outlets) != 2 or any(m.mass_flow_kg_s is None for m in outlets):
            return None
        feed, (liquor, vapour) = mix_materials(inlets), sorted(outlets, key=_find_water_share)
        is_evaporating = (
            _find_water_share(vapour) >= PURE_VAPOUR
            and _find_water_share(liquor) <= WETTEST_CONCENTRATE
            and _find_water_share(feed) >= DRIEST_FEED
            and vapour.flow >= LEAST_BOILED_OFF * (vapour.flow + liquor.flow)
            and (liquor.vapour_fraction or 0.0) < 0.5
        )
        heater = self.find_duty_before(inlets[0], "cold") if len(inlets) == 1 else None
        heating = (duty for duty in (*self._list_own(unit, "cold"), heater) if duty)
        boiling = next((duty for duty in heating if any(map(changes_phase, duty.curve.segments))), None)
        if not (is_evaporating and boiling):
            return None
        inside = self._list_own(unit, "hot")
        vapours = inside or (self._find_condensers(vapour) if (vapour.vapour_fraction or 0.0) > 0.5 else None)
        if boiling is heater:
            feed = self.streams.get(boiling.inlet_stream, feed)
        return None if vapours is None else _Drum(unit.name, boiling, tuple(vapours), feed, vapour, liquor)

    def _list_own(self, unit: Unit, kind: Kind) -> list[FoundDuty]:
        return [duty for duty in self.duties if duty.unit == unit.name and duty.kind == kind]

    def _find_condensers(self, vapour: Material) -> list[FoundDuty] | None:
        """None if any of the vapour goes on into the process, as to a compressor or a column."""
        pending, found = [vapour], list[FoundDuty]()
        for material in map(self._carry_on, pending):
            unit, duty = self.units.get(material.destination), self.find_duty_after(material)
            if duty and duty.kind == "hot":
                found.append(duty)
            elif unit and unit.kind == "splitter" and len(pending) < len(self.streams):
                pending += drop_empty(unit.outlets)
            elif unit:
                return None
        return found

    def _carry_on(self, material: Material) -> Material:
        """The same material, beyond any pumps and valves."""
        material = self.streams.get(material.name, material)
        for _ in self.units:
            unit = self.units.get(material.destination)
            if not (unit and unit.kind in CARRYING and len(unit.outlets) == 1):
                break
            material = self.streams.get(unit.outlets[0].name, unit.outlets[0])
        return material

    def leaves_plant(self, material: Material) -> bool:
        return not self._carry_on(material).destination

    def find_duty_after(self, material: Material) -> FoundDuty | None:
        name = self._carry_on(material).name
        return next((duty for duty in self.duties if name and duty.inlet_stream == name), None)

    def find_duty_before(self, material: Material, kind: Kind) -> FoundDuty | None:
        ends = ((duty, self.streams.get(duty.outlet_stream)) for duty in self.duties if duty.kind == kind)
        return next((duty for duty, end in ends if end and self._carry_on(end).name == material.name), None)

    def find_next_drum(self, liquor: Material) -> str:
        """The vessel that the liquor reaches next, perhaps through its heater."""
        duty = self.find_duty_after(liquor)
        heated = self.streams.get(duty.outlet_stream) if duty and duty.kind == "cold" else None
        return self._carry_on(heated or liquor).destination


def _find_water_share(material: Material) -> float:
    """By mass; none where the file does not tell."""
    if material.mass_fractions:
        return sum(share for label, share in material.mass_fractions.items() if is_water(label))
    by_mole = sum(share for label, share in material.mole_fractions.items() if is_water(label))
    if not (material.mass_flow_kg_s and material.molar_flow_kmol_s):
        return 0.0
    return by_mole * material.molar_flow_kmol_s * WATER_KG_KMOL / material.mass_flow_kg_s


def _declare_train(train: Sequence[_Drum], graph: _Graph) -> Table:
    first, last, own = train[0], train[-1], {duty.stream for drum in train for duty in (drum.boiling, *drum.vapours)}
    evaporation_kg_s, product_solids = sum(drum.vapour.flow for drum in train), 1 - _find_water_share(last.liquor)
    vapours = [duty for drum in train for duty in drum.vapours]

    def name_liquid(duty: FoundDuty | None) -> str:
        segments = (s for other in graph.duties if duty and other.stream == duty.stream for s in other.curve.segments)
        return duty.name if duty and duty.stream not in own and not any(map(changes_phase, segments)) else ""

    outlets = (graph.streams[duty.outlet_stream] for duty in vapours if duty.outlet_stream in graph.streams)
    coolers = (duty for duty in map(graph.find_duty_after, outlets) if duty and duty.kind == "hot")
    table = {
        "vapour": [duty.name for duty in vapours],
        "later_effects": [drum.boiling.name for drum in train[1:]],
        "concentrate": name_liquid(graph.find_duty_after(last.liquor)),
        "condensate": list(filter(None, map(name_liquid, coolers))),
        "feed_C": first.feed.t_C and min(max(first.feed.t_C, LIQUID_RANGE_C[0]), LIQUID_RANGE_C[1]),
        "feed_solids": product_solids * last.liquor.flow / (last.liquor.flow + evaporation_kg_s),
        "product_solids": product_solids if product_solids < 1 else None,
        "evaporation_kg_s": evaporation_kg_s,
    }
    kept: Table = {"feed": name_liquid(graph.find_duty_before(first.feed, "cold"))}  # though they may be empty or zero
    if graph.leaves_plant(last.liquor):
        kept["restore_concentrate"] = False
    if len(train) == 1 and vapours[0].unit == first.unit:  # the unit shows only its first effect and its last vapour
        table["effects_today"] = _count_hidden_effects(first)
    elif last.liquor.t_C and PRESSURE_RANGE_BAR[0] < (bar := last.liquor.pressure_bar or 0.0) < PRESSURE_RANGE_BAR[1]:
        kept["boiling_point_rise_K"] = round(min(max(last.liquor.t_C - find_saturated_steam(bar)[0], 0.0), 100.0), 2)
    stated = {
        key: float(f"{value:.6g}") if isinstance(value, float) else value for key, value in table.items() if value
    }
    return stated | kept


def _count_hidden_effects(drum: _Drum) -> int:
    """The water that is boiled off, over the mean of what the first and the last effect boil off."""
    first_C, last_C = (max(duty.curve.segments[-1].t_end_C, 1.0) for duty in (drum.boiling, drum.vapours[0]))
    warming_kW = WATER_KJ_KG_K * drum.feed.flow * (first_C - (drum.feed.t_C or first_C))
    first_kg_s = max(drum.boiling.curve.duty_kW - warming_kW, 0.0) / find_latent_kJ_kg(first_C)
    last_kg_s = drum.vapours[0].curve.duty_kW / find_latent_kJ_kg(last_C)
    return min(max(round(2 * drum.vapour.flow / (first_kg_s + last_kg_s)), 1), MOST_EFFECTS)


def suspect_evaporators(streams: Sequence[Stream]) -> Iterator[tuple[str, str]]:
    """A table's cold and hot rows that boil and condense about as much at about one temperature, and are named so."""
    level = [stream for stream in streams if all(map(is_plateau, stream.segments))]
    for cold in (stream for stream in level if stream.kind == "cold"):
        vapours = [
            hot.name
            for hot in level
            if hot.kind == "hot"
            and _EVAPORATOR.search(f"{cold.name} {hot.name}")
            and TABLE_DUTY_SHARES[0] <= hot.duty_kW / cold.duty_kW <= TABLE_DUTY_SHARES[1]
            and TABLE_RISE_K[0] <= cold.t_target_C - hot.t_supply_C <= TABLE_RISE_K[1]
        ]
        if len(vapours) == 1:
            yield cold.name, vapours[0]
