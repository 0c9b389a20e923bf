"""What equipment costs."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pinchcore.economics.construction import (
    HOTTEST_GASKET_C,
    PLAIN,
    Construction,
    Equipment,
    Material,
    find_cost_factor,
)
from pinchcore.economics.formulas import count_shells, installed_cost
from pinchcore.setting_descriptions import Keys, declare_setting
from pinchcore.streams import Stream

LEAST_SAVING = 1e-6  # in a year; less is rounding
USUAL_FINANCING = 0.05, 7.0  # the interest and the years


def annuity_factor(interest: float, years: float) -> float:
    """The share of an investment that is due each year: the capital recovery factor of any annuity table.

        a = i / (1 - (1 + i)^-n)

    `interest` is i, as a fraction, and `years` is n.

    >>> round(annuity_factor(0.05, 7), 4), annuity_factor(0, 5)
    (0.1728, 0.2)
    """
    return float(interest / (1 - (1 + interest) ** -years)) if interest else 1 / years


def payback_years(investment: float, saving_per_year: float) -> float | None:
    """Simple payback, by its definition: the investment over the saving in a year. None where nothing is saved.

    >>> payback_years(300_000, 120_000)
    2.5
    """
    return max(investment, 0.0) / saving_per_year if saving_per_year > LEAST_SAVING else None


@dataclass(frozen=True, slots=True)
class Price:
    """A price or a constant of a cost law, with the setting that gives it, so that a workbook can follow an edit."""

    keys: Keys
    value: float
    assumed: float | None = None  # what it is without that setting, unless the user gives it


@dataclass(frozen=True, slots=True)
class LawSource:
    """The settings behind a cost law."""

    constants: tuple[Price, ...]  # fixed, factor and exponent; then the installation factor, if one is given
    financing: str  # the table that gives its annuity; empty where no setting does
    multiple: float = 1.0  # on the price that the constants give


@dataclass(frozen=True, slots=True)
class CostLaw:
    """Installed cost against size, with every factor already applied; see `installed_cost`."""

    fixed: float
    factor: float
    exponent: float
    annuity: float
    curvature: float = 0.0
    largest: float = math.inf  # the size of one shell
    prices_series: bool = False  # each of the 1-2 shells in series that the temperatures ask for is priced
    by_duty: bool = False  # its size is the duty in kW, and not the area
    is_counter_current: bool = False  # it needs no F correction and no shells in series, whatever the settings say
    piping: float = 0.0  # for a new or a moved unit, whatever its size
    source: LawSource | None = field(default=None, compare=False)

    def buy(self, size: float, in_series: int = 1) -> "Purchase":
        return Purchase(self, size, count_shells(size, in_series if self.prices_series else 1, self.largest))

    def capital(self, size: float, in_series: int = 1) -> float:
        return self.buy(size, in_series).cost

    def scale(self, multiple: float) -> "CostLaw":
        """The equipment at a multiple of its price."""
        source = self.source and replace(self.source, multiple=self.source.multiple * multiple)
        return replace(self, fixed=self.fixed * multiple, factor=self.factor * multiple, source=source)


@dataclass(frozen=True, slots=True)
class Purchase:
    """Equipment of some size in all, in so many like shells or sets."""

    law: CostLaw
    size: float
    pieces: float

    @property
    def cost(self) -> float:
        law = self.law
        return self.pieces * installed_cost(self.size / self.pieces, law.fixed, law.factor, law.exponent, law.curvature)


# The area term and the seven years at 5 % are those of Ribeiro (2019); the fixed part is the product's own.
# The largest shell is where the correlations of Towler and Sinnott, and of Turton et al., both end.
USUAL_LAW = CostLaw(10_000.0, 4182.0, 0.71, annuity_factor(*USUAL_FINANCING), largest=1000.0, prices_series=True)


@dataclass(frozen=True, slots=True)
class Costs:
    """What networks are priced by. A declared setting is a key of [retrofit]."""

    process: CostLaw = USUAL_LAW
    heater: CostLaw = USUAL_LAW
    cooler: CostLaw = USUAL_LAW
    f_correction: float | None = 1.0  # None works it out for 1-2 shells in series
    move_share: float = declare_setting(
        "Cost of moving", "Re-piping an exchanger, as a fraction of its price when new", 0.25, ge=0, lt=1e15
    )
    hours_per_year: float = 8000.0
    currency: str = "$"
    split_cost: float = declare_setting(
        "Split cost",
        "Installed, for each new split",
        0.0,
        usual="An exchanger's fixed cost",
        quantity="money",
        ge=0,
        lt=1e15,
    )
    other_laws: Mapping[Equipment, CostLaw] = field(default_factory=dict)  # the three above are for shell-and-tube
    constructions: Mapping[str, Construction] = field(default_factory=dict)  # by stream or utility
    has_plates: bool = False  # wherever a stream does not ask for shell-and-tube
    fired_from_C: float = math.inf  # a hot utility from this temperature up is a fired heater
    piping: Mapping[frozenset[str], float] = field(default_factory=dict)  # installed, for a match between two zones
    pipe_cost_per_m: Price | None = None  # that `piping` comes from
    added_area: CostLaw | None = None  # None prices it as a new exchanger
    exchange_rate: float = 1.0  # units of the currency for a dollar, in which the built-in prices are
    carbon_price: float = 0.0  # for a tonne of CO2; a problem's utilities have it in their cost already
    interest: float | None = None  # with `years`, what the annuity of `process` comes from; None if it was given itself
    years: float | None = None
    film_flow_exponent: float = 0.8  # an existing unit's assumed films go with the flow through it to this power
    power_per_MWh: Price = Price(("power", "electricity_per_MWh"), 0.0)
    power_co2_kg_kWh: float = 0.0
    price_level: float = 1.0  # takes the built-in price of a pump to the user's year and currency

    @property
    def power_per_kWh(self) -> float:
        """For pumping, with the price of its CO2."""
        return (self.power_per_MWh.value + self.carbon_price * self.power_co2_kg_kWh) / 1000

    def choose_equipment(self, hot: Stream, cold: Stream) -> Equipment:
        """A furnace, an electric heater or an air cooler goes with its utility.

        Plates serve where asked, unless a side refuses them. As the plant's usual kind they stop at what gaskets stand.
        """
        first = self.constructions.get(hot.name, PLAIN).equipment
        second = self.constructions.get(cold.name, PLAIN).equipment
        if first == "electric heater":
            return first
        if first == "fired heater" or (first is None and hot.is_utility and hot.t_supply_C >= self.fired_from_C):
            return "fired heater"
        if second == "air cooler":
            return "air cooler"
        if "shell-and-tube" in (first, second):
            return "shell-and-tube"
        suits_plates = self.has_plates and hot.t_supply_C <= HOTTEST_GASKET_C
        return "plate" if suits_plates or "plate" in (first, second) else "shell-and-tube"

    def law(self, hot: Stream, cold: Stream) -> CostLaw:
        """For an exchanger between two streams, of which one may be a utility."""
        equipment = self.choose_equipment(hot, cold)
        if equipment != "shell-and-tube":
            law = self.other_laws[equipment]
        elif hot.is_utility:
            law = self.heater
        else:
            law = self.cooler if cold.is_utility else self.process
        if (factor := self.find_factor(hot, cold)) != 1:
            law = law.scale(factor)
        if self.piping and (pipes := self.piping.get(frozenset((hot.zone, cold.zone)))):
            law = replace(law, piping=pipes)
        return law

    def find_factor(self, hot: Stream, cold: Stream) -> float:
        """For the materials and pressures of an exchanger's two sides, and the user's own."""
        if hot.name not in self.constructions and cold.name not in self.constructions:
            return 1.0
        first, second = (self.constructions.get(side.name, PLAIN) for side in (hot, cold))
        included: Material = "stainless steel" if self.choose_equipment(hot, cold) == "plate" else "carbon steel"
        return find_cost_factor(first, second, included)

    def added_area_law(self, hot: Stream, cold: Stream) -> CostLaw:
        """For area that is added to an existing exchanger. A furnace, plates and an air cooler keep their laws."""
        if self.added_area is None or self.choose_equipment(hot, cold) != "shell-and-tube":
            return self.law(hot, cold)
        law = self.added_area
        return replace(self, process=law, heater=law, cooler=law).law(hot, cold)

    def correction(self, law: CostLaw) -> float | None:
        return 1.0 if law.is_counter_current else self.f_correction
