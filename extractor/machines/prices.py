"""The prices of power and fuel, with every gap filled and stated."""

from collections.abc import Sequence

from extractor.settings.schema import Settings
from pinchcore.business.saving import find_energy_price
from pinchcore.display.units import format_figure
from pinchcore.economics.utilities import HEAT_PER_MWH, POWER_CO2_KG_KWH, POWER_PER_MWH, Utility
from pinchcore.errors import InputError
from pinchcore.machines.costing import EXPORT_SHARE, Fuel, PowerGrid
from pinchcore.notes import Notes, phrase
from pinchcore.problem import Problem

# All three are assumed. Prices are in dollars.
POWER_TO_HEAT = 0.3  # a plant's demand for power, over the larger of its energy targets
HOTTEST_STEAM_C = 320.0
USUAL_STEAM_PER_MWH = HEAT_PER_MWH[150.0]


def build_grid(settings: Settings, problems: Sequence[Problem], notes: Notes) -> PowerGrid:
    """The price and the CO2 factor of electricity, which [power] and [compressor] can each give."""
    power, compressor = settings.power, settings.compressor
    price = _choose_one(power.electricity_per_MWh, compressor.electricity_per_MWh, "price")
    co2 = _choose_one(power.electricity_co2_kg_kWh, compressor.co2_kg_kWh, "CO2 factor")
    assumed = []
    if price is None:
        price = POWER_PER_MWH * settings.per_dollar
        assumed.append(f"{format_figure(price)} {settings.currency} per MWh")
    if co2 is None:
        co2 = POWER_CO2_KG_KWH
        assumed.append(f"{co2:g} kg of CO2 for each kWh")
    if assumed:
        notes.assumptions.append(phrase("Assumed for electricity: {}. Give yours {@power:under}.", "; ".join(assumed)))
    export = EXPORT_SHARE * price if power.export_per_MWh is None else power.export_per_MWh
    needs = ((p.net_targets, p.targets.cascade.flow_kW[-1]) for p in problems if p.streams)  # the last holds soft heat
    heat_kW = max(max(net.hot_utility_kW, net.cold_utility_kW, spare_kW) for net, spare_kW in needs)
    demand_kW = POWER_TO_HEAT * float(heat_kW) if power.demand_kW is None else power.demand_kW
    return PowerGrid(price / 1000, export / 1000, co2, demand_kW, settings.carbon_price)


def _choose_one(first: float | None, second: float | None, what: str) -> float | None:
    if None not in (first, second) and first != second:
        cause = f"[power] and [compressor] each give a {what} for electricity: {first:g} and {second:g}"
        raise InputError(cause, place="settings, power", remedy="Keep one.")
    return second if first is None else first


def state_demand(settings: Settings, grid: PowerGrid, notes: Notes) -> None:
    assumed = []
    if settings.power.demand_kW is None:
        assumed.append(f"the plant can use {grid.demand_kW:,.0f} kW of it, {POWER_TO_HEAT:.0%} of its larger target")
    if settings.power.export_per_MWh is None:
        price = f"{format_figure(1000 * grid.export_per_kWh)} {settings.currency}"
        assumed.append(f"what it cannot use is sold at {price} per MWh")
    if assumed:
        text = "Assumed for power that is made: {}. Give {@power.demand_kW:bare} and {@power.export_per_MWh}."
        notes.assumptions.append(phrase(text, "; ".join(assumed)))


def build_boiler_fuel(settings: Settings, problems: Sequence[Problem], notes: Notes) -> Fuel:
    """The boiler's fuel: by default what would raise the plant's steam at its price, so no gap is a saving."""
    table, assumed = settings.boiler, []
    steam_per_MWh, steam_co2, shares = _find_steam_price(problems)
    price, co2 = table.fuel_per_MWh, table.fuel_co2_kg_kWh
    if "efficiency" not in table.model_fields_set:
        assumed.append(f"an efficiency of {table.efficiency:.0%}")
    if price is None:
        price = steam_per_MWh * table.efficiency
        assumed.append(
            f"fuel at {format_figure(price)} {settings.currency} per MWh, which gives the plant's price of heat"
        )
    if co2 is None:
        co2 = settings.power.gas_co2_kg_kWh if steam_co2 is None else steam_co2 * table.efficiency
        assumed.append(f"{co2:.3g} kg of CO2 for each kWh of fuel")
    if assumed:
        text = "Assumed for a machine's boiler: {}. Give yours {@boiler:under}."
        notes.assumptions.append(phrase(text, "; ".join(assumed)))
    priced_as = tuple((utility, share * table.efficiency) for utility, share in shares)
    return Fuel(price / 1000, co2, ("boiler", "fuel_per_MWh"), priced_as)


def build_gas(settings: Settings, problems: Sequence[Problem], notes: Notes) -> Fuel:
    """The gas that machines burn. Cheap steam may come from waste, so it is never assumed below its usual price."""
    table = settings.power
    price, efficiency = table.gas_per_MWh, settings.boiler.efficiency
    (steam_per_MWh, _, shares), least = _find_steam_price(problems), USUAL_STEAM_PER_MWH * settings.per_dollar
    if price is None:
        price = max(steam_per_MWh, least) * efficiency
        notes.assumptions.append(
            f"Gas is assumed to cost {format_figure(price)} {settings.currency} per MWh of its lower heating value, "
            + phrase("with {:g} kg of CO2 for each kWh. Give {@power.gas_per_MWh}.", table.gas_co2_kg_kWh)
        )
    priced_as = tuple((utility, share * efficiency) for utility, share in shares)
    return Fuel(price / 1000, table.gas_co2_kg_kWh, ("power", "gas_per_MWh"), priced_as, least * efficiency / 1000)


def _find_steam_price(problems: Sequence[Problem]) -> tuple[float, float | None, list[tuple[Utility, float]]]:
    """The mean price per MWh, before carbon, and CO2 factor of the steam bought at the targets, or else of any heat.

    The last is each utility's share of that heat.
    """
    bought = [
        (utility, duty * p.costs.hours_per_year / 1000, duty * p.costs.hours_per_year * price)
        for p in problems
        if p.streams
        for utility, duty in p.placement.net_duties
        if utility.kind == "hot" and (price := find_energy_price(utility, p.costs)) > 1e-12
    ]
    bought = [entry for entry in bought if entry[0].t_in_C <= HOTTEST_STEAM_C] or bought
    if not bought:
        return USUAL_STEAM_PER_MWH * problems[0].costs.exchange_rate, None, []
    total_MWh = sum(energy for _, energy, _ in bought)
    co2 = [utility.co2_kg_kWh * energy for utility, energy, _ in bought if utility.co2_kg_kWh is not None]
    price, shares = sum(cost for *_, cost in bought) / total_MWh, [(u, MWh / total_MWh) for u, MWh, _ in bought]
    return price, sum(co2) / total_MWh if len(co2) == len(bought) else None, shares
