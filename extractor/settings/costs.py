"""Cost laws from the settings, with every gap filled and stated."""

import math
from dataclasses import replace

from extractor.settings.keys.base import read_declared
from extractor.settings.keys.costs import CostTable
from extractor.settings.schema import Settings
from pinchcore.economics.catalogue import COST_INDEX, FIRED_FROM_C, USUAL_LAWS
from pinchcore.economics.construction import Equipment
from pinchcore.economics.costs import USUAL_LAW, CostLaw, Costs, annuity_factor
from pinchcore.economics.utilities import POWER_CO2_KG_KWH, POWER_PER_MWH
from pinchcore.notes import Notes, phrase

USUAL_INTEREST, USUAL_YEARS = 0.05, 7.0
FINANCING_KEYS = {"annuity", "interest", "years"}
COST_TABLES: dict[Equipment, str] = {
    "plate": "plate_cost",
    "air cooler": "air_cooler_cost",
    "fired heater": "fired_heater_cost",
    "electric heater": "electric_heater_cost",
}


def build_costs(settings: Settings, notes: Notes) -> Costs:
    """The cost laws. What single streams ask for is added by `add_constructions`, once they are known."""
    general = settings.exchanger_cost
    process = _build_shell_law(general, settings)
    _state_assumptions(settings, process, notes)
    heater = _inherit(settings.heater_cost, general)
    financing = CostTable(**general.model_dump(include=FINANCING_KEYS, exclude_none=True))
    others = {
        equipment: _build_law(_inherit(getattr(settings, key), financing), USUAL_LAWS[equipment], settings)
        for equipment, key in COST_TABLES.items()
    }
    # A user's own law for heaters covers furnaces too, unless they have one of their own.
    has_furnaces = not heater.has_own_law or settings.fired_heater_cost.has_own_law
    added_area = settings.retrofit.added_area.model_dump(exclude_none=True)
    interest, years = (None, None) if general.annuity else _find_financing(general)
    return Costs(
        process,
        _build_shell_law(heater, settings),
        _build_shell_law(_inherit(settings.cooler_cost, general), settings),
        None if settings.f_correction == "shell-and-tube" else settings.f_correction,
        hours_per_year=settings.hours_per_year,
        currency=settings.currency,
        added_area=replace(process, **added_area) if added_area else None,
        other_laws=others,
        has_plates=settings.exchanger_type == "plate",
        fired_from_C=FIRED_FROM_C if has_furnaces else math.inf,
        exchange_rate=settings.per_dollar,
        carbon_price=settings.carbon_price,
        interest=interest,
        years=years,
        film_flow_exponent=settings.film_flow_exponent,
        power_per_kWh=_price_power_per_kWh(settings),
        price_level=find_price_level(settings, process.annuity),
        **read_declared(Costs, settings.retrofit, split_cost=process.fixed),
    )


def _price_power_per_kWh(settings: Settings) -> float:
    """With the price of its CO2."""
    prices = (
        settings.power.electricity_per_MWh,
        settings.compressor.electricity_per_MWh,
        POWER_PER_MWH * settings.per_dollar,
    )
    factors = settings.power.electricity_co2_kg_kWh, settings.compressor.co2_kg_kWh, POWER_CO2_KG_KWH
    price, co2_kg_kWh = (next(value for value in values if value is not None) for values in (prices, factors))
    return (price + settings.carbon_price * co2_kg_kWh) / 1000


def find_price_level(settings: Settings, annuity: float = 0.0) -> float:
    """The multiple that takes the built-in prices of equipment to the user's year and currency.

    `annuity` is the one that the price will be charged at. Where that is meant for the user's annual law, the price is
    made annual too, at the usual financing.
    """
    level = settings.per_dollar * (settings.cost_index or COST_INDEX) / COST_INDEX
    return level * USUAL_LAW.annuity / annuity if annuity >= 1 and has_annual_law(settings) else level


def has_annual_law(settings: Settings) -> bool:
    """Whether the user's own law for exchangers gives the cost of a year, as those of the literature do."""
    law = settings.exchanger_cost
    return (law.annuity or 0.0) >= 1 and (law.factor is not None or law.turton is not None)


def find_investment_annuity(settings: Settings, costs: Costs) -> float:
    """A built-in price is an investment, and is financed as one even where the exchangers' law is annual."""
    return USUAL_LAW.annuity if has_annual_law(settings) else costs.process.annuity


def _state_assumptions(settings: Settings, law: CostLaw, notes: Notes) -> None:
    given = settings.exchanger_cost
    if given.turton is None and None in (given.fixed, given.factor, given.exponent):
        source = " (area term from Ribeiro, 2019)" if given.factor is None else ""
        shells = (
            phrase(" Each shell is priced, and holds at most {:,.0f m²}.", law.largest) if law.prices_series else ""
        )
        text = (
            "An installed exchanger is assumed to cost {0.fixed:,.0f} + {0.factor:,.0f} A^{0.exponent:g} {1}, with A "
            "in m²{2}.{3} Give {@exchanger_cost.fixed:bare}, {@exchanger_cost.factor:bare} and "
            "{@exchanger_cost.exponent}."
        )
        # A factor without its exponent is more likely half an edit than a linear law.
        told = notes.warnings if given.factor and given.exponent is None else notes.assumptions
        told.append(phrase(text, law, settings.currency, source, shells))
    elif law.prices_series and settings.largest_shell_m2 is None:
        text = "A shell is assumed to hold at most {:,.0f m²}. Set {@largest_shell_m2}."
        notes.assumptions.append(phrase(text, law.largest))
    if given.annuity is None and None in (given.interest, given.years):
        interest, years = _find_financing(given)
        notes.assumptions.append(f"Capital is assumed to be paid over {years:g} years at {interest:.1%} interest.")
    if has_annual_law(settings):
        notes.assumptions.append(
            phrase("{@exchanger_cost:table} gives the cost of a year, so any built-in price of equipment is spread ")
            + f"over {USUAL_YEARS:g} years at {USUAL_INTEREST:.1%} interest."
        )
    if "hours_per_year" not in settings.model_fields_set:
        notes.assumptions.append(f"The plant is assumed to run {settings.hours_per_year:,.0f} h a year.")


def _inherit(own: CostTable, general: CostTable) -> CostTable:
    """The table, with whatever it does not say itself taken from the general one."""
    values, said = general.model_dump(exclude_none=True), own.model_dump(exclude_none=True)
    for one, other in ({"annuity"}, {"interest", "years"}), ({"turton"}, {"factor", "exponent"}):
        for dropped in (other if one & said.keys() else set()) | (one if other & said.keys() else set()):
            values.pop(dropped, None)
    return CostTable(**(values | said))


def _build_shell_law(table: CostTable, settings: Settings) -> CostLaw:
    """A user's own law prices a unit as one piece, unless the settings speak of shells."""
    by_shell = not table.has_own_law or settings.f_correction == "shell-and-tube"
    largest = settings.largest_shell_m2 or (USUAL_LAW.largest if by_shell else math.inf)
    return replace(_build_law(table, USUAL_LAW, settings), largest=largest, prices_series=by_shell)


def _build_law(table: CostTable, usual: CostLaw, settings: Settings) -> CostLaw:
    """With `turton` or `factor` the price is wholly the user's, and owes nothing to the usual one."""
    annuity = table.annuity or annuity_factor(*_find_financing(table))
    own = replace(usual, fixed=table.fixed or 0.0, curvature=0.0, largest=math.inf)
    if table.turton is not None:
        law = replace(own, factor=10 ** table.turton[0], exponent=table.turton[1], curvature=table.turton[2])
    elif table.factor is not None:
        law = replace(own, factor=table.factor, exponent=table.exponent or 1.0)
    else:
        escalated = usual.scale(find_price_level(settings, annuity))
        law = replace(escalated, **table.model_dump(include={"fixed", "exponent"}, exclude_none=True))
    return replace(law.scale(table.installation_factor or 1.0), annuity=annuity)


def _find_financing(table: CostTable) -> tuple[float, float]:
    return USUAL_INTEREST if table.interest is None else table.interest, table.years or USUAL_YEARS
