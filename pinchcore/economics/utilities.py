"""Utilities, and the usual set that stands in where the user's are missing or fall short."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pinchcore.economics.costs import Costs
from pinchcore.streams import ABSOLUTE_ZERO_C, FREEZING_C, Kind, Segment, Stream

USUAL_APPROACH_K = 10.0  # at which a plant is taken to use its utilities, whatever the study's ΔTmin
COOLING_WATER, ELECTRIC_HEAT = "Cooling water", "Electric heat"
REFRIGERATED_BELOW_C = 15.0
REFRIGERANT_LEVELS_C = (-20, -50, -100, -160, -195)
STEAM_LEVELS = {"LP steam": 150.0, "MP steam": 190.0, "HP steam": 250.0}  # °C
HEAT_SINK_K = 313.15
GAS_CO2_KG_KWH = 0.24  # natural gas at 0.202 kg/kWh, burnt at 85 %
POWER_CO2_KG_KWH, POWER_PER_MWH = 0.4, 120.0
CHILLED_WATER_C, CHILLED_WATER_PER_MWH = 5.0, 17.0
COOLING_WATER_PER_MWH, COLDEST_COOLING_WATER_C = 1.2, 10.0
AMBIENT_C = 15.0, 10.0  # a loop that air or cooling water warms, in and out
# °C -> the heat of condensation of steam in kJ/kg, from the IAPWS tables
LATENT_KJ_KG = {100: 2256.4, 150: 2113.7, 190: 1977.9, 220: 1857.4, 250: 1715.2, 280: 1543.0, 300: 1404.6, 330: 1140.3}
WATER_KJ_KG_K, HOTTEST_WATER_C = 4.18, 140.0  # within 3 % up to there
NOMINAL_STEAM_SPAN_K = 2.0  # tables often give condensing steam a small range
_STEAM_WORDS = r"steam|^vapor|^vapeur|dampf|^v[hl]ps?$"
_WATER_WORDS = r"water|[aá]gua|wasser|\beau|^(?:cw|chw|hw)\W?\d*$"
# °C -> price per MWh. The levels are the usual ones; the first only carries their slope on to hot water.
HEAT_PER_MWH = {0.0: 45.0, 150.0: 60.0, 190.0: 64.0, 250.0: 72.0, 1000.0: 80.0}
# What people call the usual levels, in lower case with no spaces, accents or punctuation
_OTHER_NAMES = {
    "LP steam": "(?:lp|lowpressure)(?:steam|s)?|steamlp|vapor(?:de)?bai?[xj]a(?:press?(?:ao|ion))?|nddampf|vapeurbp",
    "MP steam": "(?:mp|mediumpressure)(?:steam|s)?|steammp|vapor(?:de)?media(?:press?(?:ao|ion))?|mddampf|vapeurmp",
    "HP steam": "(?:hp|highpressure)(?:steam|s)?|steamhp|vapor(?:de)?alta(?:press?(?:ao|ion))?|hddampf|vapeurhp",
    "Fired heat": "firedheat(?:er)?|furnace",
    ELECTRIC_HEAT: "electric(?:ity|(?:al)?(?:heat(?:er|ing)?)?)",
    COOLING_WATER: "cws?|coolingwater|agua(?:de)?(?:resfriamento|enfriamiento)|kue?hlwasser|eauderefroidissement",
    "Chilled water": "chw|chilledwater|agua[gh]elada|kaltwasser|eauglacee",
}


@dataclass(frozen=True, slots=True)
class Utility:
    """It runs from `t_in_C` to `t_out_C` in every exchanger that uses it. A negative cost is a credit."""

    name: str
    kind: Kind
    t_in_C: float
    t_out_C: float
    h_kW_m2K: float
    cost_per_kW_year: float
    co2_kg_kWh: float | None = None
    latent_kJ_kg: float | None = None  # for steam, so that its mass flow can be given
    dt_contribution_K: float | None = None
    assumed: bool = False
    raises: str = ""  # for the cold side of a level that both heats and cools: the hot utility that it feeds
    is_extra_main: bool = False  # steam that is on offer only so that a reactor's heat can reach its users
    has_assumed_price: bool = False  # though the utility itself is the user's
    made_from: str = ""  # for a loop, or cooling water with another rise: the utility behind it
    # For a workbook's formulas. Where the price is not the user's, it is a multiple of another's or else the usual one.
    priced_as: "tuple[Utility, float] | None" = field(default=None, compare=False, repr=False)
    usual_per_MWh: float | None = field(default=None, compare=False, repr=False)

    @property
    def harshness(self) -> float:
        """Orders utilities of one kind: the hotter a hot one, or the colder a cold one, the higher."""
        mean_C = (self.t_in_C + self.t_out_C) / 2
        return mean_C if self.kind == "hot" else -mean_C

    @property
    def may_finish(self) -> bool:
        """Whether a stream's last heater or cooler takes it unasked. The user's own sinks may be all that there is."""
        return not (self.is_extra_main or (self.raises and self.assumed))

    @property
    def is_steam(self) -> bool:
        return self.kind == "hot" and self.latent_kJ_kg is not None and self.t_in_C == self.t_out_C

    @property
    def is_refrigerated(self) -> bool:
        return self.kind == "cold" and self.t_in_C < REFRIGERATED_BELOW_C

    def as_stream(self, duty_kW: float = 1.0) -> Stream:
        segments, share_K = (Segment(self.t_in_C, self.t_out_C, duty_kW, self.h_kW_m2K),), self.dt_contribution_K
        return Stream(
            self.name, self.kind, segments, dt_contribution_K=share_K, is_utility=True, is_water_based=self.is_steam
        )

    def flow_kg_s(self, duty_kW: float) -> float | None:
        heat_kJ_kg = self.latent_kJ_kg or estimate_carried_heat_kJ_kg(self.name, self.t_in_C, self.t_out_C)
        return duty_kW / heat_kJ_kg if heat_kJ_kg else None


def estimate_carried_heat_kJ_kg(name: str, t_in_C: float, t_out_C: float) -> float | None:
    """The heat in a kilogram of a utility whose name says that it is saturated steam or water; None for any other.

    >>> estimate_carried_heat_kJ_kg("LPS", 150, 149), estimate_carried_heat_kJ_kg("River water", 15, 20)
    (2113.7, 20.9)
    """
    meant = _standardise_name(name).casefold()
    (low_C, high_C), span_K = sorted((t_in_C, t_out_C)), abs(t_out_C - t_in_C)
    if re.search(_STEAM_WORDS, meant) and span_K <= NOMINAL_STEAM_SPAN_K and 100 <= high_C <= max(LATENT_KJ_KG):
        return float(np.interp(high_C, list(LATENT_KJ_KG), list(LATENT_KJ_KG.values())))
    is_water = re.search(_WATER_WORDS, meant) and not re.search("gl[iy][ck]ol|brine|steam|feed", meant)
    return WATER_KJ_KG_K * span_K if is_water and span_K > 1 and 0 < low_C < high_C <= HOTTEST_WATER_C else None


def estimate_heat_by_mass_kJ_kg(utility: Utility) -> float:
    """For a price by the tonne: that of water if the utility is cold and sloped, and else about that of steam."""
    if utility.kind == "cold" and utility.t_in_C != utility.t_out_C:
        return WATER_KJ_KG_K * abs(utility.t_out_C - utility.t_in_C)
    return float(np.interp(utility.t_in_C, list(LATENT_KJ_KG), list(LATENT_KJ_KG.values())))


def emissions_t_year(duties: Sequence[tuple[Utility, float]], hours_per_year: float) -> float | None:
    """Tonnes of CO2 = sum(factor in kg/kWh * duty in kW) * hours / 1000, by the factor's definition.

    None where a hot utility in use has no factor. A cold one with none counts as clean.

    >>> emissions_t_year([(Utility("Steam", "hot", 150, 150, 5, 480, co2_kg_kWh=0.25), 1000)], 8000)
    2000.0
    """
    if any(utility.co2_kg_kWh is None and utility.kind == "hot" for utility, _ in duties):
        return None
    return sum((utility.co2_kg_kWh or 0.0) * duty for utility, duty in duties) * hours_per_year / 1000


def charge_carbon(utility: Utility, costs: Costs) -> Utility:
    """The utility with the price of its CO2 in its cost.

    >>> steam = Utility("Steam", "hot", 150, 150, 5, 480, co2_kg_kWh=0.25)
    >>> charge_carbon(steam, Costs(carbon_price=100)).cost_per_kW_year  # 2 t for each kW in 8,000 h
    680.0
    """
    tonnes = (utility.co2_kg_kWh or 0.0) * costs.hours_per_year / 1000
    return replace(utility, cost_per_kW_year=utility.cost_per_kW_year + costs.carbon_price * tonnes)


def list_usual_utilities(
    streams: Sequence[Stream], dt_min_K: float, costs: Costs, named: Collection[str] = ()
) -> list[Utility]:
    """Levels in order of price, up to the first of each kind that could serve every stream alone; without carbon.

    They serve at the usual approach too, for today's plant. A level beyond that is there if it is `named`, in any
    spelling, as by the heaters of today's plant. Ambient heat comes first where a stream is to be warmed from below
    freezing, since no plant would buy steam for that. Electric heat comes with fired heat, for the small duties.
    """
    per_year = costs.exchange_rate * costs.hours_per_year / 1000

    def utility(name: str, kind: Kind, ends: tuple[float, float], h: float, latent: float | None = None) -> Utility:
        price, co2 = estimate_price_per_MWh(kind, ends[0]), estimate_co2_kg_kWh(kind, ends[0])
        if name == ELECTRIC_HEAT:
            price, co2 = POWER_PER_MWH, POWER_CO2_KG_KWH
        per_MWh = price * costs.exchange_rate
        return Utility(name, kind, *ends, h, price * per_year, co2, latent, assumed=True, usual_per_MWh=per_MWh)

    def find_needs_C(kind: Kind, sign: int) -> list[float]:
        """The level that finishes every stream of a kind, at each of the two approaches; the harsher last."""
        own = [stream for stream in streams if stream.kind == kind]
        return [
            sign * max((sign * s.t_target_C + s.utility_approach_K(approach_K) for s in own), default=-math.inf)
            for approach_K in sorted({dt_min_K, USUAL_APPROACH_K})
        ]

    hottest, coldest = find_needs_C("cold", 1), find_needs_C("hot", -1)
    flames = sorted({1000.0 if t_C <= 1000 else 100.0 * math.ceil(t_C / 100 + 1) for t_C in hottest})
    hot = [
        *(utility(name, "hot", (t, t), 5.0, LATENT_KJ_KG[int(t)]) for name, t in STEAM_LEVELS.items()),
        *(utility("Fired heat" if t == 1000 else f"Heat at {t:g} °C", "hot", (t, t), 0.1) for t in flames),
    ]
    beyond = dict.fromkeys(math.floor(t_C) for t_C in coldest if t_C < REFRIGERANT_LEVELS_C[-1])
    cold = [
        utility(COOLING_WATER, "cold", (20.0, 30.0), 2.5),
        utility("Chilled water", "cold", (CHILLED_WATER_C, 10.0), 2.0),
        *(utility(f"Refrigerant at {t} °C", "cold", (float(t),) * 2, 2.0) for t in (*REFRIGERANT_LEVELS_C, *beyond)),
    ]
    last_hot = next(index for index, level in enumerate(hot) if level.t_out_C >= hottest[-1])
    last_cold = next(index for index, level in enumerate(cold) if level.t_out_C <= coldest[-1])
    needed, in_use = hot[: last_hot + 1] + cold[: last_cold + 1], set(map(_standardise_name, named))
    hot.append(utility(ELECTRIC_HEAT, "hot", (1000.0, 1000.0), 0.1))
    needed += hot[-1:] if last_hot >= len(STEAM_LEVELS) else []
    usual = [level for level in hot + cold if level in needed or _standardise_name(level.name) in in_use]
    if "ambient heat" in in_use or any(s.kind == "cold" and s.t_supply_C < FREEZING_C for s in streams):
        usual.insert(0, utility("Ambient heat", "hot", AMBIENT_C, 1.0))
    return usual


def is_named_as(name: str, usual: str) -> bool:
    """Whether a name means a usual level.

    >>> is_named_as("CW (plant)", COOLING_WATER), is_named_as("Chilled water", COOLING_WATER)
    (True, False)
    """
    return _standardise_name(name) == _standardise_name(usual)


def find_named_utility(name: str, kind: Kind, utilities: Iterable[Utility]) -> Utility | None:
    """The utility of exactly this name; failing that the first that means the same, as "HP steam" does for "HPS"."""
    alike = [utility for utility in utilities if utility.kind == kind and is_named_as(name, utility.name)]
    return min(alike, key=lambda utility: (utility.assumed, utility.name != name), default=None)


def estimate_price_per_MWh(kind: Kind, t_in_C: float) -> float:
    """The usual price in dollars of a utility that enters at `t_in_C`, in °C. It never falls as a level gets harsher.

    Heat is interpolated between the usual levels. Heat at up to 15 °C, and cooling from 10 °C up, cost what cooling
    water does. Colder levels are scaled from chilled water by their Carnot work w, to whole dollars:
    price = 17 * w(t_in) / w(5 °C). The rule is assumed; docs/costs.md gives the sources of the prices.

    >>> estimate_price_per_MWh("hot", 220), estimate_price_per_MWh("cold", 25), estimate_price_per_MWh("cold", -20)
    (68.0, 1.2, 32.0)
    """
    if kind == "hot" and t_in_C > AMBIENT_C[0]:
        return float(np.interp(t_in_C, list(HEAT_PER_MWH), list(HEAT_PER_MWH.values())))
    if kind == "hot" or t_in_C >= COLDEST_COOLING_WATER_C:
        return COOLING_WATER_PER_MWH
    return float(round(CHILLED_WATER_PER_MWH * _carnot_work(t_in_C) / _carnot_work(CHILLED_WATER_C)))


def estimate_co2_kg_kWh(kind: Kind, t_in_C: float) -> float:
    """The usual CO2 factor of a utility: that of gas for heat, and of a machine at half of Carnot for refrigeration.

    >>> estimate_co2_kg_kWh("hot", 150), estimate_co2_kg_kWh("cold", 20), estimate_co2_kg_kWh("cold", -20)
    (0.24, 0.0, 0.19)
    """
    if kind == "hot":
        return GAS_CO2_KG_KWH if t_in_C > AMBIENT_C[0] else 0.0
    return 0.0 if t_in_C >= COLDEST_COOLING_WATER_C else round(2 * _carnot_work(t_in_C) * POWER_CO2_KG_KWH, 2)


def _carnot_work(t_C: float) -> float:
    """Least work for each unit of heat lifted from `t_C`, in °C, to 40 °C: w = (T_sink - T) / T, in K (Carnot).

    >>> round(_carnot_work(-20), 3)  # 60 / 253.15
    0.237
    """
    cold_K = max(t_C - ABSOLUTE_ZERO_C, 1.0)
    return (HEAT_SINK_K - cold_K) / cold_K


def _standardise_name(name: str) -> str:
    """The usual level that a name means, whatever stands in brackets after it; else the name in lower case."""
    letters = re.sub(r"\(.*|[^a-z0-9]", "", unicodedata.normalize("NFKD", name).lower())
    meant = (usual for usual, others in _OTHER_NAMES.items() if re.fullmatch(others, letters))
    return next(meant, name.casefold())
