"""What single streams ask of their exchangers, and the pipes between zones, checked against what the file holds."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from extractor.settings.costs import COST_TABLES, find_price_level
from extractor.settings.files import explain_unknown_name
from extractor.settings.keys.costs import EquipmentTable
from extractor.settings.rules import index_stream_names
from extractor.settings.schema import Settings
from pinchcore.display.text import list_names
from pinchcore.economics.catalogue import COST_YEAR, PIPE_COST_PER_M
from pinchcore.economics.construction import (
    ATMOSPHERE_BAR,
    CARBON_STEEL_C,
    HIGHEST_PRESSURE_BAR,
    HOTTEST_STAINLESS_C,
    PLAIN,
    PLAIN_PRESSURE_BAR,
    Construction,
    Equipment,
    Material,
    round_up_pressure_bar,
)
from pinchcore.economics.costs import Costs, Price
from pinchcore.economics.utilities import ELECTRIC_HEAT, is_named_as
from pinchcore.equipment.mechanical import find_design_pressure_barg
from pinchcore.errors import InputError
from pinchcore.notes import Notes, Remedy, join_phrases, phrase
from pinchcore.plant.duties import FoundDuty
from pinchcore.problem import Problem
from pinchcore.streams import Stream

HIGHEST_PLATE_BAR = 20.0  # the end of Turton's range for flat plates
HEATERS: dict[str, Equipment] = {"Fired heat": "fired heater", ELECTRIC_HEAT: "electric heater"}
UTILITY_KINDS = {"fired heater": "hot", "electric heater": "hot", "air cooler": "cold"}


def add_constructions(settings: Settings, problem: Problem, duties: Sequence[FoundDuty], notes: Notes) -> Costs:
    """The problem's costs, with the [equipment.NAME] and [[distance]] tables."""
    alloyed = _list_beyond_carbon_steel(settings, problem)
    constructions = {name: Construction(material=material) for name, material in alloyed.items()}
    pressures = _list_design_pressures(settings, problem)
    constructions |= {
        name: replace(constructions.get(name, PLAIN), pressure_bar=bar) for name, bar in pressures.items()
    }
    if math.isfinite(problem.costs.fired_from_C):
        for name in ELECTRIC_HEAT, *(utility.name for utility in problem.given_utilities if utility.kind == "hot"):
            if equipment := next((kind for usual, kind in HEATERS.items() if is_named_as(name, usual)), None):
                constructions[name] = Construction(equipment)
    names = (
        index_stream_names(duties) | {name: [name] for name in problem.utility_by_name} if settings.equipment else {}
    )
    for key, table in settings.equipment.items():
        if key not in names:
            raise explain_unknown_name(key, names, "stream or utility", "equipment")
        said = table.model_dump(exclude_none=True)
        if "type" in said:
            said["equipment"] = said.pop("type")
        for name in names[key]:
            _check_table(table, problem.side(name), settings, notes)
            constructions[name] = replace(constructions.get(name, PLAIN), **said)
    if assumed := [
        name
        for name in alloyed
        if name in problem.stream_by_name and constructions[name].material == alloyed[name] == "stainless steel"
    ]:
        text = (
            "Carbon steel serves from {:g °C} to {:g °C}, so all exchangers of {} are priced with stainless steel on "
            "that side. Give materials {@equipment.NAME.material:under}."
        )
        notes.assumptions.append(phrase(text, *CARBON_STEEL_C, list_names(assumed)))
    if hottest := [
        name for name, material in alloyed.items() if constructions[name].material == material == "nickel alloy"
    ]:
        text = (
            "Stainless steel serves up to {:g °C}, so the exchangers of {} are priced with a nickel alloy on that side."
        )
        notes.assumptions.append(phrase(text, HOTTEST_STAINLESS_C, list_names(hottest)))
    if kept := [
        phrase("{} ({:.3g bar})", name, bar)
        for name, bar in pressures.items()
        if constructions[name].pressure_bar == bar
    ]:
        notes.assumptions.append(
            "Exchangers are priced for the file's pressures with a margin, rounded up: "
            + join_phrases(kept, most=6)
            + phrase(". Give others with {@equipment.NAME.pressure_bar}.")
        )
    costs = replace(_price_pipes(settings, problem, notes), constructions=constructions)
    for equipment in list_usually_priced(settings, replace(problem, costs=costs)):
        _state_usual_law(equipment, costs, settings, notes)
    return costs


def _has_own_law(settings: Settings) -> bool:
    """The user's own law may be for any material and any pressure."""
    tables = settings.exchanger_cost, settings.heater_cost, settings.cooler_cost, settings.fired_heater_cost
    return any(table.has_own_law for table in tables)


def _list_design_pressures(settings: Settings, problem: Problem) -> dict[str, float]:
    """By stream, those that move the price."""
    streams = () if _has_own_law(settings) else problem.streams
    found = {s.name: find_design_pressure_barg(bar) + ATMOSPHERE_BAR for s in streams if (bar := s.medium.pressure_bar)}
    return {name: round_up_pressure_bar(bar) for name, bar in found.items() if bar > PLAIN_PRESSURE_BAR}


def _list_beyond_carbon_steel(settings: Settings, problem: Problem) -> dict[str, Material]:
    """The streams and the refrigerants, each with its material. A furnace has its own."""
    if _has_own_law(settings):
        return {}
    lowest, highest = CARBON_STEEL_C
    sides = *problem.streams, *(u.as_stream() for u in problem.utility_by_name.values() if u.kind == "cold")
    ranges = {side.name: sorted((side.t_supply_C, side.t_target_C)) for side in sides}
    return {
        name: "nickel alloy" if high_C > HOTTEST_STAINLESS_C else "stainless steel"
        for name, (low_C, high_C) in ranges.items()
        if low_C < lowest or high_C > highest
    }


def _check_table(table: EquipmentTable, side: Stream, settings: Settings, notes: Notes) -> None:
    kind = UTILITY_KINDS.get(table.type or "")
    if kind and not (side.is_utility and side.kind == kind):
        raise InputError(
            f'the type "{table.type}" is for a {kind} utility, and {side.name} is not one',
            place="settings, equipment",
            remedy=f"Add the {kind} utility under [[utility]], and give this type under its name.",
        )
    is_plate = (table.type or settings.exchanger_type) == "plate"
    highest = HIGHEST_PLATE_BAR if is_plate else HIGHEST_PRESSURE_BAR
    if table.pressure_bar and table.pressure_bar > highest:
        remedy = 'Give it the type "shell-and-tube".' if is_plate else "Give a factor of your own in its place."
        text = (
            "{} is at {:g bar}, but the costs of {} are known only up to {:g bar}, so its units may be priced wrongly. "
        )
        kinds = "plates" if is_plate else "exchangers"
        notes.warnings.append(phrase(text, side.name, table.pressure_bar, kinds, highest) + remedy)


def _price_pipes(settings: Settings, problem: Problem, notes: Notes) -> Costs:
    """One stream of a match goes to the other zone and comes back."""
    if not settings.distance:
        return problem.costs
    price = settings.pipe_cost_per_m
    if price is None:
        price = PIPE_COST_PER_M * find_price_level(settings, problem.costs.process.annuity)
        text = "Installed pipe is assumed to cost {:,.0f} {} a metre, whatever it carries. Set {@pipe_cost_per_m}."
        notes.assumptions.append(phrase(text, price, settings.currency))
    zones, piping = {stream.zone for stream in problem.streams} - {""}, {}
    for table in settings.distance:
        for zone in set(table.zones) - zones:
            raise explain_unknown_name(zone, zones, "zone", "distance")
        piping[frozenset(table.zones)] = 2 * table.metres * price
    known = piping.keys() | {frozenset(table.zones) for table in settings.forbidden if table.zones}
    if missing := [f"{a} to {b}" for a, b in combinations(sorted(zones), 2) if frozenset((a, b)) not in known]:
        text = "No distance is given from {}, so pipes there cost nothing. Add a {@distance:table}."
        notes.warnings.append(phrase(text, list_names(missing)))
    source = Price(("pipe_cost_per_m",), price, price if settings.pipe_cost_per_m is None else None)
    return replace(problem.costs, piping=piping, pipe_cost_per_m=source)


def list_usually_priced(settings: Settings, problem: Problem) -> list[Equipment]:
    """The kinds other than shell-and-tube that a network may be built of, and that the user gives no law for."""
    costs, sides = problem.costs, {*problem.stream_by_name, *(utility.name for utility in problem.utilities)}
    kinds = {construction.equipment for name, construction in costs.constructions.items() if name in sides}
    if costs.has_plates:
        kinds.add("plate")
    for utility in problem.utilities:
        is_flame = utility.kind == "hot" and utility.t_in_C >= costs.fired_from_C
        if is_flame and costs.constructions.get(utility.name, PLAIN).equipment is None:
            kinds.add("fired heater")
    return [kind for kind, key in COST_TABLES.items() if kind in kinds and not getattr(settings, key).has_own_law]


def _state_usual_law(equipment: Equipment, costs: Costs, settings: Settings, notes: Notes) -> None:
    law, key = costs.other_laws[equipment], COST_TABLES[equipment]
    what = "plate exchanger" if equipment == "plate" else equipment
    source = {"air cooler": "Turton et al.", "electric heater": "a round figure"}.get(equipment, "Towler and Sinnott")
    size, amount = (1000, phrase("{:,g kW}", 1000)) if law.by_duty else (100, phrase("{:g m²}", 100))
    prices = f"at a cost index of {settings.cost_index:g}" if settings.cost_index else f"at {COST_YEAR} prices"
    notes.assumptions.append(
        f"An installed {what} is priced by its {'duty' if law.by_duty else 'area'} ({source}, {prices}): "
        f"{round(law.capital(size), -3):,.0f} {costs.currency} "
        + phrase("for {}. Give your own law {:under}.", amount, Remedy((key,)))
    )
