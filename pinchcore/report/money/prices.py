"""What a kWh, an hour and a piece of equipment cost, from the input cells."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, cast

from pinchcore.economics.costs import USUAL_FINANCING, CostLaw, Price, Purchase, annuity_factor
from pinchcore.economics.utilities import (
    Utility,
    estimate_co2_kg_kWh,
    estimate_heat_by_mass_kJ_kg,
    estimate_price_per_MWh,
)
from pinchcore.machines.costing import EXPORT_SHARE, Fuel
from pinchcore.periods.schedule import Schedule
from pinchcore.report.money.cells import (
    SettingCell,
    UtilityCell,
    name_case_tables,
    name_utility_tables,
    quote_given_price,
    quote_usual_price,
)
from pinchcore.report.toolkit.formulas import (
    add_up,
    below,
    call,
    choose,
    enter,
    equal,
    is_filled,
    most,
    name_cell,
    show_figure,
)
from pinchcore.setting_descriptions import Keys, title_setting
from pinchcore.study import Study, units_of
from pinchcore.workbook_format.tables import CASE_HOURS, CASES, LAW_CONSTANTS, PRICE_UNITS

GENERAL = "exchanger_cost"
KWH_IN = {"price_per_kWh": 1.0, "price_per_MWh": 1000.0, "price_per_GJ": 1 / 3.6e-3}


class Prices:
    """A cell that holds no number takes its default. The input sheets warn where a run would not do the same."""

    def __init__(self, study: Study, schedule: Schedule) -> None:
        self._study, self._schedule, self._costs = study, schedule, schedule.basis.costs
        self._utility_tables, self._cases = name_utility_tables(study), name_case_tables(study)
        self._known: dict[object, float] = {}

    def read(self, price: Price) -> float:
        """A setting that has a value, given or assumed."""
        if price not in self._known:
            cell = SettingCell(price.keys, price.assumed, may_be_blank=price.assumed is not None)
            default = price.value if price.assumed is None else price.assumed
            self._known[price] = self._read_cell(cell, price.value, default)
        return self._known[price]

    def _read_setting(self, keys: Keys, usual: float) -> float:
        given = self._find_given(keys)
        cell = SettingCell(keys, usual if given is None else None)
        return self._read_cell(cell, usual if given is None else given, usual)

    def _read_if_given(self, keys: Keys, default: float) -> float:
        """A setting whose default follows other cells. Its own is blank unless the user gives it."""
        return self._read_cell(SettingCell(keys), self._find_given(keys), default)

    def _read_cell(self, setting: SettingCell, value: float | None, default: float) -> float:
        cell = _enter_setting(setting, value)
        return self._name_used(setting.keys, choose(is_filled(cell), cell, default))

    def _name_used(self, keys: Keys, value: float) -> float:
        name = _name_setting(keys)
        short = name.replace("_cost_", "_") if keys[-1] in LAW_CONSTANTS else name
        title = title_setting(self._study.setting_descriptions, keys) or ": ".join(keys)
        return name_cell(short if short != name else f"{name}_used", f"{title}, or its default if blank", value)

    def _find_given(self, keys: Keys) -> Any:
        found: Any = self._study.settings
        for key in keys:
            found = found.get(key) if isinstance(found, Mapping) else None
        return found

    @cached_property
    def hours(self) -> float:
        """A year's hours, for which prices per kW and year are meant. The periods' hours may add up to others."""
        keys, hours = ("hours_per_year",), self._costs.hours_per_year
        if self._find_given(keys) is not None or (running := self.add_up_hours()) is None:
            return self.read(Price(keys, hours, hours if self._find_given(keys) is None else None))
        cell = _enter_setting(SettingCell(keys, hours), hours)
        return self._name_used(keys, choose(is_filled(cell), choose(equal(cell, float(cell)), running, cell), running))

    def add_up_hours(self) -> float | None:
        """Those that the cases or the batches take, where the settings say so."""
        schedule, keys = self._schedule, ("batch", "batches_per_year")
        if schedule.cycle_h:
            batches = self._find_given(keys)
            return None if batches is None else self.read(Price(keys, batches)) * schedule.cycle_h
        cases = [self.count_case_hours(name, table[CASE_HOURS]) for name, table in self._cases.items()]
        return add_up(cases) if cases else None

    def count_case_hours(self, name: str, hours: float) -> float:
        """Of an operating case, which lasted `hours` in the run; or else of the plant as given."""
        if name in self._cases:
            return self.read(Price((CASES, name, CASE_HOURS), hours))
        return self.hours * (hours / self._costs.hours_per_year)

    @cached_property
    def period_hours(self) -> list[float]:
        periods = self._schedule.periods
        if self._schedule.cycle_h and (running := self.add_up_hours()) is not None:
            total = sum(period.hours_per_year for period in periods)
            return [running * (period.hours_per_year / total) for period in periods]
        return [self.count_case_hours(period.name, period.hours_per_year) for period in periods]

    def average(self, by_period: Sequence[float], *label: str) -> float:
        """A flow's mean over a year's hours. It is a constant unless the periods have hours of their own."""
        schedule = self._schedule
        running = None if schedule.is_steady else self.add_up_hours()  # a plant that is rated has cases, and is steady
        if running is not None and not schedule.cycle_h:
            return add_up(kW * hours for kW, hours in zip(by_period, self.period_hours, strict=True)) / self.hours
        mean = sum(kW * share for kW, share in zip(by_period, schedule.year_shares, strict=True))
        if running is None or not mean:
            return show_figure(mean, *label) if label and mean else mean
        return mean / sum(schedule.year_shares) * running / self.hours

    @cached_property
    def carbon_price(self) -> float:
        """For a tonne of CO2."""
        return self._read_setting(("carbon_price",), 0.0)

    @cached_property
    def interest(self) -> float:
        return self._read_financing("interest", USUAL_FINANCING[0])

    @cached_property
    def years(self) -> float:
        return self._read_financing("years", USUAL_FINANCING[1])

    def _read_financing(self, key: str, usual: float) -> float:
        is_annuity = self._costs.years is None
        return self._read_if_given((GENERAL, key), usual) if is_annuity else self._read_setting((GENERAL, key), usual)

    @cached_property
    def has_own_annuity(self) -> float:
        """Whether an annuity stands in place of the interest and the years."""
        return is_filled(self._annuity_cell)

    @cached_property
    def _annuity_cell(self) -> float:
        given = self._costs.process.annuity if self._costs.years is None else None
        return _enter_setting(SettingCell((GENERAL, "annuity")), given)

    @cached_property
    def annuity(self) -> float:
        """The share of the exchangers' capital that is charged each year."""
        annuity = choose(self.has_own_annuity, self._annuity_cell, _find_annuity(self.interest, self.years))
        return name_cell("annuity_used", "Share of the capital that is charged each year", annuity)

    def find_annuity(self, law: CostLaw) -> float:
        """A law's table may have financing of its own."""
        if not (law.source and (table := law.source.financing)):
            return self.annuity if law.annuity == self._costs.process.annuity and not law.source else law.annuity
        own = {} if table == GENERAL else self._find_given((table,)) or {}
        given = {
            key: self.read(Price((table, key), own[key])) for key in ("annuity", "interest", "years") if key in own
        }
        if "annuity" in given or not given:
            return given.get("annuity", self.annuity)
        annuity = _find_annuity(given.get("interest", self.interest), given.get("years", self.years))
        return name_cell(f"{table}_annuity_used", f"Yearly share of the capital, under {table}", annuity)

    def read_law(self, law: CostLaw) -> tuple[float, float, float, float]:
        """The fixed cost, the factor, the exponent, and the multiple of the price that they give."""
        if law.source is None:
            return law.fixed, law.factor, law.exponent, 1.0
        fixed, factor, exponent, *installation = map(self.read, law.source.constants)
        for multiple in installation:  # what is given for added area is installed already
            fixed, factor = (
                value if price.keys[0] == "retrofit" else value * multiple
                for value, price in zip((fixed, factor), law.source.constants, strict=False)
            )
        return fixed, factor, exponent, law.source.multiple

    def price_purchase(self, purchase: Purchase, label: str = "") -> float:
        """As `Purchase.cost`. With the `label` of its unit, it refers to the cells that show that unit's figures."""
        law, size, pieces = purchase.law, purchase.size, purchase.pieces
        if not 0 < size < math.inf:
            return purchase.cost
        fixed, factor, exponent, multiple = self.read_law(law)
        if label:
            size, pieces, multiple = (
                value if value == 1 else show_figure(value, label, what)
                for what, value in list_priced(purchase).items()
            )
        if not law.curvature:
            return cast(float, pieces * multiple * (fixed + factor * (size / pieces) ** exponent))
        decades: float = call("LOG10", math.log10, size / pieces)
        decades = most(decades, -exponent / (2 * law.curvature)) if law.curvature > 0 else decades
        return pieces * multiple * (fixed + factor * 10 ** (decades * (exponent + law.curvature * decades)))

    def price_pipes(self, law: CostLaw) -> float:
        """Those of a new or a moved unit between two zones."""
        price = self._costs.pipe_cost_per_m
        return law.piping / price.value * self.read(price) if price and law.piping else law.piping

    @cached_property
    def move_share(self) -> float:
        keys, share = ("retrofit", "move_share"), self._costs.move_share
        return self.read(Price(keys, share, share if self._find_given(keys) is None else None))

    @cached_property
    def split_cost(self) -> float:
        return self._read_if_given(("retrofit", "split_cost"), self.read_law(self._costs.process)[0])

    @cached_property
    def power_per_kWh(self) -> float:
        """Bought, without the carbon price."""
        return self.read(self._costs.power_per_MWh) / 1000

    @cached_property
    def pumping_per_kWh(self) -> float:
        price = self.power_per_kWh + self.carbon_price * (self._costs.power_co2_kg_kWh / 1000)
        return name_cell("pumping_price", "A kWh of power, with its CO2", price)

    @cached_property
    def export_per_kWh(self) -> float:
        """Of power that is sold."""
        usual = EXPORT_SHARE * self.read(self._costs.power_per_MWh)
        return self._read_if_given(("power", "export_per_MWh"), usual) / 1000

    def price_fuel(self, fuel: Fuel) -> float:
        """Of a kWh, without the carbon price."""
        if not fuel.keys:
            return fuel.price_per_kWh
        usual = add_up(share * self.price_energy(utility) for utility, share in fuel.priced_as)
        usual = most(usual, fuel.least_per_kWh) if fuel.least_per_kWh else usual
        return self._read_if_given(fuel.keys, 1000 * (usual if fuel.priced_as else fuel.price_per_kWh)) / 1000

    def price_heat(self, utility: Utility) -> float:
        """Of a utility's kWh, with the price of its CO2."""
        if (key := ("heat", utility.name)) not in self._known:
            if utility.priced_as and utility.assumed:  # it was worked out with the other's CO2 in it
                price = utility.priced_as[1] * self.price_heat(utility.priced_as[0])
            else:
                price = self.price_energy(utility) + self._price_carbon(utility)
            self._known[key] = name_cell(f"cost_{utility.name}", f"{utility.name}: a kWh, with its CO2", price)
        return self._known[key]

    def price_energy(self, utility: Utility) -> float:
        """Of a utility's kWh, without the carbon price."""
        if utility.priced_as and utility.assumed:
            return self.price_heat(utility) - self._price_carbon(utility)
        if (key := ("energy", utility.name)) not in self._known:
            price = self._read_energy_price(utility)
            self._known[key] = name_cell(f"energy_cost_{utility.name}", f"{utility.name}: a kWh, without CO2", price)
        return self._known[key]

    def cost_per_kW_year(self, utility: Utility) -> float:
        """With the price of its CO2."""
        return self.price_heat(utility) * self.hours

    def find_co2_kg_kWh(self, utility: Utility) -> float:
        """A utility of the user's that has no factor is given the usual one, once there is a carbon price."""
        if utility.co2_kg_kWh is not None or utility.raises or utility.cost_per_kW_year <= 0:
            return utility.co2_kg_kWh or 0.0
        if utility.priced_as and utility.made_from:
            return utility.priced_as[1] * self.find_co2_kg_kWh(utility.priced_as[0])
        usual = estimate_co2_kg_kWh(utility.kind, utility.t_in_C)
        return choose(below(0, self.carbon_price), usual, 0.0) if usual else 0.0

    def _price_carbon(self, utility: Utility) -> float:
        return self.carbon_price * (self.find_co2_kg_kWh(utility) / 1000)

    def _read_energy_price(self, utility: Utility) -> float:
        units, table = units_of(self._study), self._utility_tables.get(utility.name)
        if utility.priced_as:
            default = utility.priced_as[1] * self.price_energy(utility.priced_as[0])
        elif utility.usual_per_MWh is not None:
            default = utility.usual_per_MWh / 1000
        else:
            default = utility.cost_per_kW_year / self._costs.hours_per_year - float(self._price_carbon(utility))
        if table is not None:
            quoted = quote_given_price(table, units)
            default = default if quoted[0] is None else self._estimate_price(utility)
        elif utility.assumed and utility.usual_per_MWh is not None:
            quoted = quote_usual_price(utility.usual_per_MWh, units)
        else:
            return default
        price, unit = (
            enter(f"{key}_{utility.name}", value, UtilityCell(utility.name, key, utility))
            for key, value in zip(("price", "price_unit"), quoted, strict=True)
        )
        return choose(is_filled(price), price / self._count_kWh(unit, utility), default)

    def _estimate_price(self, utility: Utility) -> float:
        return estimate_price_per_MWh(utility.kind, utility.t_in_C) * self._costs.exchange_rate / 1000

    def _count_kWh(self, unit: str, utility: Utility) -> float:
        """In what a price is for. A unit that is not known is taken as the first, and the input sheets warn of it."""
        tonne = (utility.latent_kJ_kg or estimate_heat_by_mass_kJ_kg(utility)) / 3.6
        sizes = KWH_IN | {"cost_per_kW_year": self.hours, "price_per_tonne": tonne}
        first, *others = ((name, sizes[key] / factor) for name, (key, factor) in PRICE_UNITS.items())
        kWh = first[1]
        for name, size in others:
            kWh = choose(equal(unit, name), size, kWh)
        return kWh


def list_priced(purchase: Purchase) -> dict[str, float]:
    """The figures of a unit that its price follows from."""
    law = purchase.law
    size = {"duty" if law.by_duty else "area": purchase.size}
    return size | {"shells": purchase.pieces, "factor": law.source.multiple if law.source else 1.0}


def _name_setting(keys: Keys) -> str:
    return keys[-1] if keys[0] == GENERAL and keys[-1] in ("annuity", "interest", "years") else "_".join(keys)


def _enter_setting(setting: SettingCell, value: float | None) -> float:
    return cast(float, enter(_name_setting(setting.keys), value if value is None else float(value), setting))


def _find_annuity(interest: float, years: float) -> float:
    return -cast(float, call("PMT", lambda rate, count, _: -annuity_factor(rate, count), interest, years, 1.0))
