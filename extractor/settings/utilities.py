"""Utilities from the settings, with every gap filled and stated."""

import math
from collections.abc import Sequence
from dataclasses import replace

from extractor.settings.keys.utilities import UtilityTable
from extractor.settings.schema import Settings
from pinchcore.display.text import make_unique
from pinchcore.economics.costs import Costs
from pinchcore.economics.steam import DUMPING_FACTOR
from pinchcore.economics.utilities import (
    LATENT_KJ_KG,
    NOMINAL_STEAM_SPAN_K,
    WATER_KJ_KG_K,
    Utility,
    charge_carbon,
    estimate_co2_kg_kWh,
    estimate_price_per_MWh,
)
from pinchcore.errors import InputError
from pinchcore.notes import Notes, phrase
from pinchcore.streams import Kind, Stream


def build_utilities(settings: Settings, streams: Sequence[Stream], notes: Notes) -> tuple[Utility, ...]:
    """The user's utilities. Kind `both` gives a hot one, and a cold one that raises it at a surplus's price."""
    taken = {stream.name for stream in streams}
    utilities: list[Utility] = []
    unpriced: set[str] = set()

    def take_name(wanted: str) -> str:
        if (name := make_unique(wanted, taken)) != wanted:
            notes.warnings.append(f'The utility "{wanted}" shares its name, and is called "{name}" here.')
        taken.add(name)
        return name

    for table in settings.utility:
        utility, is_priced = _build_utility(table, take_name(table.name), settings.hours_per_year, notes)
        utilities.append(utility)
        if table.kind == "both":
            sink = replace(utility, kind="cold", t_in_C=utility.t_out_C, t_out_C=utility.t_in_C, co2_kg_kWh=None)
            utilities.append(replace(sink, name=take_name(f"{utility.name} (as a sink)"), raises=utility.name))
        if not is_priced:
            unpriced.add(utility.name)
    priced = [utility for utility in utilities if utility.name not in unpriced]
    utilities = [_assume_price(u, priced, settings, notes) if u.name in unpriced else u for u in utilities]
    _refuse_free_money([utility for utility in utilities if not utility.raises])
    return tuple(_price_surplus(u, utilities, settings) if u.raises else u for u in utilities)


def add_carbon(utilities: Sequence[Utility], costs: Costs, notes: Notes) -> tuple[Utility, ...]:
    """Price each utility's CO2. With a carbon price, one that is bought cannot go without a CO2 factor."""

    def assume_factor(utility: Utility) -> Utility:
        factor = estimate_co2_kg_kWh(utility.kind, utility.t_in_C)
        if utility.co2_kg_kWh is not None or utility.raises or utility.cost_per_kW_year <= 0 or not factor:
            return utility
        notes.assumptions.append(f"{utility.name} has no CO2 factor; {factor:g} kg for each kWh is assumed.")
        return replace(utility, co2_kg_kWh=factor)

    return tuple(charge_carbon(assume_factor(u), costs) if costs.carbon_price else u for u in utilities)


def _price_surplus(sink: Utility, utilities: Sequence[Utility], settings: Settings) -> Utility:
    """Heat that nothing uses is sold, or else passed on to the cheapest cooling that is cold enough."""
    if share := settings.steam.export_share:
        main = next(utility for utility in utilities if utility.name == sink.raises)
        return _price_as(sink, main, -share * (main.cost_per_kW_year >= 0))
    cooling = (u for u in utilities if u.kind == "cold" and not u.raises and u.t_in_C < sink.t_in_C)
    if paid := [utility for utility in cooling if utility.cost_per_kW_year > 0]:
        return _price_as(sink, min(paid, key=lambda utility: utility.cost_per_kW_year), DUMPING_FACTOR)
    return _price_by_energy(sink, DUMPING_FACTOR * _estimate_cost(sink, settings), settings)


def _price_as(utility: Utility, like: Utility, multiple: float) -> Utility:
    return replace(utility, cost_per_kW_year=multiple * like.cost_per_kW_year, priced_as=(like, multiple))


def _price_by_energy(utility: Utility, cost_per_kW_year: float, settings: Settings) -> Utility:
    per_MWh = 1000 * cost_per_kW_year / settings.hours_per_year
    return replace(utility, cost_per_kW_year=cost_per_kW_year, usual_per_MWh=per_MWh)


def _build_utility(table: UtilityTable, name: str, hours: float, notes: Notes) -> tuple[Utility, bool]:
    """The utility, or the hot side of one of kind `both`; and whether it has a price."""
    t_in, latent = table.t_in_C, table.latent_kJ_kg
    kind: Kind = "cold" if table.kind == "cold" else "hot"
    is_level = table.t_out_C in (None, t_in)
    if t_in is None:
        t_in, _, steam_latent = _find_steam(table)
        latent = latent or steam_latent
    t_out = t_in if table.t_out_C is None else table.t_out_C
    if table.kind == "both":
        t_in, t_out = max(t_in, t_out), min(t_in, t_out)
    if table.price_per_tonne is not None and latent is None:
        is_steam = is_level or kind == "hot"
        latent = _find_steam(table)[2] if is_steam else WATER_KJ_KG_K * abs(t_out - t_in)
        notes.assumptions.append(
            f"{name} is priced by the tonne, and is assumed to be {'saturated steam' if is_steam else 'water'} "
            + phrase("that carries {:,.0f kJ/kg}. If it is not, give {@utility.latent_kJ_kg:key}.", latent)
        )
    _warn_of_left_over_latent_heat(table, name, t_in, notes)
    per_kWh = (
        (table.price_per_kWh, 1.0),
        (table.price_per_MWh, 1e-3),
        (table.price_per_GJ, 3.6e-3),
        (table.price_per_tonne, 3.6 / (latent or 1.0)),
    )
    cost = next((price * factor * hours for price, factor in per_kWh if price is not None), table.cost_per_kW_year)
    if (h := table.h_kW_m2K) is None:
        h = 5.0 if is_level else 1.0
        notes.assumptions.append(phrase("{} has no film coefficient; {:g kW/m² K} is assumed.", name, h))
    utility = Utility(name, kind, t_in, t_out, h, cost or 0.0, table.co2_kg_kWh, latent, table.dt_contribution_K)
    if latent is None and (flow_kg_s := utility.flow_kg_s(1.0)):
        notes.assumptions.append(
            phrase("By its name, {} is assumed to carry {:,.0f kJ/kg}, which gives its flow. ", name, 1 / flow_kg_s)
            + phrase("If it does not, give {@utility.latent_kJ_kg:key}.")
        )
    return utility, cost is not None


def _warn_of_left_over_latent_heat(table: UtilityTable, name: str, t_in_C: float, notes: Notes) -> None:
    """A usual level that the user has taken over keeps its latent heat in writing, also when it is moved later."""
    for was_C, latent in LATENT_KJ_KG.items():
        if math.isclose(table.latent_kJ_kg or 0.0, latent, abs_tol=0.01) and abs(was_C - t_in_C) > NOMINAL_STEAM_SPAN_K:
            text = (
                "{} is at {:g °C}, but is given the latent heat of steam at {:g °C}, by which its flow and any price "
                "per tonne are worked out. Correct or clear {@utility.latent_kJ_kg:key}."
            )
            notes.warnings.append(phrase(text, name, t_in_C, was_C))


def _assume_price(utility: Utility, priced: Sequence[Utility], settings: Settings, notes: Notes) -> Utility:
    """The usual price of its level, unless that would put it out of order with the prices that the user gave."""
    # A credit, a free source and the sink of a steam main say nothing of what another level costs.
    peers = [other for other in priced if other.kind == utility.kind and other.cost_per_kW_year > 0]
    peers = sorted((other for other in peers if not other.raises), key=lambda other: other.cost_per_kW_year)
    cost, basis = _estimate_cost(utility, settings), "the usual one for its temperature"
    cheapest_harsher = next((other for other in peers if other.harshness > utility.harshness), None)
    dearest_milder = next((other for other in reversed(peers) if other.harshness < utility.harshness), None)
    guide = None
    if dearest_milder and cost < dearest_milder.cost_per_kW_year:
        guide = dearest_milder
    elif cheapest_harsher and cost > cheapest_harsher.cost_per_kW_year:
        guide = cheapest_harsher
    if guide:
        cost *= guide.cost_per_kW_year / _estimate_cost(guide, settings)
        basis = f"one scaled from that of {guide.name}"
    if dearest_milder and cheapest_harsher:
        low, high = sorted((dearest_milder.cost_per_kW_year, cheapest_harsher.cost_per_kW_year))
        cost = min(max(cost, low), high)
    price = f"{cost:,.0f} {settings.currency} per kW and year"
    notes.assumptions.append(f"{utility.name} has no price; {basis} is assumed: {price}.")
    utility = replace(_price_by_energy(utility, cost, settings), has_assumed_price=True)
    return replace(utility, priced_as=(guide, cost / guide.cost_per_kW_year)) if guide else utility


def _estimate_cost(level: Utility, settings: Settings) -> float:
    """The usual price of a level, for a kW and a year."""
    return estimate_price_per_MWh(level.kind, level.t_in_C) * settings.per_dollar * settings.hours_per_year / 1000


def _find_steam(table: UtilityTable) -> tuple[float, float, float]:
    from adapters.fluids.steam import find_saturated_steam

    try:
        return find_saturated_steam(pressure_bar=table.pressure_bar, t_C=table.t_in_C)
    except InputError as error:
        remedy = "Give t_in_C, and a price per MWh or latent_kJ_kg."
        raise InputError(error.cause, place=f"settings, utility {table.name}", remedy=remedy) from None


def _refuse_free_money(utilities: Sequence[Utility]) -> None:
    for cold in (utility for utility in utilities if utility.kind == "cold"):
        for hot in (utility for utility in utilities if utility.kind == "hot" and utility.t_in_C > cold.t_in_C):
            if hot.cost_per_kW_year + cold.cost_per_kW_year < 0:
                raise InputError(
                    f"{cold.name} would earn more than the {hot.name} that can raise it costs",
                    place="settings, utility",
                    remedy="Lower the credit, or raise the price.",
                )
