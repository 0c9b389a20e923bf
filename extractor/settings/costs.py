"""Cost laws from the settings, with every gap filled and stated."""

import math
from dataclasses import replace

from extractor.settings.descriptions import list_descriptions
from extractor.settings.files import explain_unknown_name
from extractor.settings.keys.base import EquipmentCostTable, read_declared
from extractor.settings.keys.costs import CostTable
from extractor.settings.schema import Settings
from pinchcore.economics.catalogue import COST_INDEX, FIRED_FROM_C, USUAL_LAWS
from pinchcore.economics.construction import Equipment
from pinchcore.economics.costs import USUAL_FINANCING, USUAL_LAW, CostLaw, Costs, LawSource, Price, annuity_factor
from pinchcore.economics.utilities import POWER_CO2_KG_KWH, POWER_PER_MWH
from pinchcore.notes import Notes, phrase
from pinchcore.workbook_format.tables import ADJUSTED_LAWS, LAW_CONSTANTS

USUAL_INTEREST, USUAL_YEARS = USUAL_FINANCING
FINANCING_KEYS = {"annuity", "interest", "years"}
GENERAL, BOILER = "exchanger_cost", "boiler_cost"  # the second has no table, and can only be adjusted
COST_TABLES: dict[Equipment, str] = {
    "plate": "plate_cost",
    "air cooler": "air_cooler_cost",
    "fired heater": "fired_heater_cost",
    "electric heater": "electric_heater_cost",
}


def build_costs(settings: Settings, notes: Notes) -> Costs:
    """The cost laws. What single streams ask for is added by `add_constructions`, once they are known."""
    general = settings.exchanger_cost
    _check_adjusted_laws(settings)
    process = _build_shell_law(GENERAL, settings)
    _state_assumptions(settings, process, notes)
    heater = _inherit(settings.heater_cost, general)
    financing = CostTable(**general.model_dump(include=FINANCING_KEYS, exclude_none=True))
    others = {
        equipment: _build_law(key, _inherit(getattr(settings, key), financing), USUAL_LAWS[equipment], settings)
        for equipment, key in COST_TABLES.items()
    }
    # A user's own law for heaters covers furnaces too, unless they have one of their own.
    has_furnaces = not heater.has_own_law or settings.fired_heater_cost.has_own_law
    interest, years = (None, None) if general.annuity else _find_financing(general)
    power_factors = settings.power.electricity_co2_kg_kWh, settings.compressor.co2_kg_kWh, POWER_CO2_KG_KWH
    return Costs(
        process,
        _build_shell_law("heater_cost", settings),
        _build_shell_law("cooler_cost", settings),
        None if settings.f_correction == "shell-and-tube" else settings.f_correction,
        hours_per_year=settings.hours_per_year,
        currency=settings.currency,
        added_area=_build_added_area_law(process, settings),
        other_laws=others,
        has_plates=settings.exchanger_type == "plate",
        fired_from_C=FIRED_FROM_C if has_furnaces else math.inf,
        exchange_rate=settings.per_dollar,
        carbon_price=settings.carbon_price,
        interest=interest,
        years=years,
        film_flow_exponent=settings.film_flow_exponent,
        power_per_MWh=_find_power_price(settings),
        power_co2_kg_kWh=next(factor for factor in power_factors if factor is not None),
        price_level=find_price_level(settings, process.annuity),
        **read_declared(Costs, settings.retrofit, split_cost=process.fixed),
    )


def _find_power_price(settings: Settings) -> Price:
    for table in "power", "compressor":
        if (price := getattr(settings, table).electricity_per_MWh) is not None:
            return Price((table, "electricity_per_MWh"), price)
    usual = POWER_PER_MWH * settings.per_dollar
    return Price(("power", "electricity_per_MWh"), usual, usual)


def adjust_law(law: CostLaw, key: str, given: CostTable | EquipmentCostTable, settings: Settings) -> CostLaw:
    """The law with any constants that replace its assumed ones, and with the setting behind each.

    `key` is that of its table. A heater's or a cooler's law shares what it does not give with the general one.
    """
    own = getattr(settings, key) if key in ("heater_cost", "cooler_cost") else None
    constants = []
    for name in LAW_CONSTANTS:
        is_given, value = getattr(given, name) is not None, getattr(law, name)
        is_shared = own and getattr(own, name) is None and (is_given or not own.has_own_law)
        table = GENERAL if is_shared else key
        adjusted = None if is_given else getattr(settings.adjusted_cost.get(table), name, None)
        keys = (*table.split("."), name)
        constants.append(Price(keys, value if adjusted is None else adjusted, None if is_given else value))
    fixed, factor, exponent = (constant.value for constant in constants)
    return replace(law, fixed=fixed, factor=factor, exponent=exponent, source=LawSource(tuple(constants), GENERAL))


def _check_adjusted_laws(settings: Settings) -> None:
    for key in settings.adjusted_cost:
        tables = (keys[:-1] for keys in list_descriptions() if keys[-1] == "exponent" and keys[0] != ADJUSTED_LAWS)
        if key not in (laws := [*map(".".join, tables), BOILER]):
            raise explain_unknown_name(key, laws, "cost law", ADJUSTED_LAWS)


def _build_added_area_law(process: CostLaw, settings: Settings) -> CostLaw | None:
    """What the user gives for added area is installed already."""
    if not (given := settings.retrofit.added_area.model_dump(exclude_none=True)) or not process.source:
        return None
    shared = process.source.constants
    constants = (
        Price(("retrofit", "added_area", name), given[name]) if name in given else constant
        for name, constant in zip(LAW_CONSTANTS, shared, strict=False)
    )
    return replace(process, **given, source=replace(process.source, constants=(*constants, *shared[3:])))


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
        is_usual = given.factor is None and GENERAL not in settings.adjusted_cost
        source = " (area term from Ribeiro, 2019)" if is_usual else ""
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


def _build_shell_law(key: str, settings: Settings) -> CostLaw:
    """A user's own law prices a unit as one piece, unless the settings speak of shells."""
    table = _inherit(getattr(settings, key), settings.exchanger_cost)
    by_shell = not table.has_own_law or settings.f_correction == "shell-and-tube"
    largest = settings.largest_shell_m2 or (USUAL_LAW.largest if by_shell else math.inf)
    return replace(_build_law(key, table, USUAL_LAW, settings), largest=largest, prices_series=by_shell)


def _build_law(key: str, table: CostTable, usual: CostLaw, settings: Settings) -> CostLaw:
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
    law = adjust_law(law, key, table, settings)
    constants = law.source.constants if law.source else ()
    if table.installation_factor:
        owner = key if getattr(settings, key).installation_factor else GENERAL
        constants += (Price((owner, "installation_factor"), table.installation_factor),)
    return replace(law.scale(table.installation_factor or 1.0), annuity=annuity, source=LawSource(constants, key))


def _find_financing(table: CostTable) -> tuple[float, float]:
    return USUAL_INTEREST if table.interest is None else table.interest, table.years or USUAL_YEARS
