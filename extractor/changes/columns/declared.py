"""The prediction of a column that is only two rows of a table, from its products' boiling points.

Clausius and Clapeyron's equation gives the latent heat from the slope of a boiling curve, and the volatility from the
spread of the two boiling points: ln α = λ/R (1/T_top - 1/T_bottom). A usual column is assumed for the rest.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from adapters.fluids.models.interface import ModelError
from adapters.records import Compound, Duty, Fluid
from extractor.changes.columns.prediction import EndState, Prediction, PressurePoint, Unpredictable
from extractor.changes.columns.shell import find_diameter_m
from extractor.changes.columns.stages import Conditions, Heats, Sections, check_change
from extractor.changes.context import ChangeContext
from extractor.settings.files import explain_unknown_name
from extractor.settings.keys.columns import ColumnTable
from pinchcore.errors import InputError
from pinchcore.notes import Words, phrase
from pinchcore.streams import ABSOLUTE_ZERO_C, GAS_CONSTANT

PURITY, OVER_LEAST_REFLUX = 0.99, 1.25
MOLAR_MASS, LIQUID_KG_M3 = 70.0, 750.0
LEAST_SPREAD_K = 3.0
FURTHEST_K = 15.0  # that a row may lie from its boiling point
ROUNDING_K = 0.5
PRESSURE_STEP = 1.25
FLUID_BARS = np.geomspace(0.02, 60, 19).tolist()


@dataclass(frozen=True, slots=True)
class BoilingCurve:
    """1/T against ln P, which is nearly straight."""

    inverse: PchipInterpolator

    @classmethod
    def through(cls, points: list[tuple[float, float]]) -> "BoilingCurve":
        pressures_bar, t_C = np.array(sorted(points)).T
        return cls(PchipInterpolator(np.log(pressures_bar), 1 / (t_C - ABSOLUTE_ZERO_C)))

    @property
    def range_bar(self) -> tuple[float, float]:
        return math.exp(self.inverse.x[0]), math.exp(self.inverse.x[-1])

    def find_boiling_K(self, pressure_bar: float) -> float:
        return 1 / float(self.inverse(math.log(pressure_bar)))

    def find_latent_kJ_kmol(self, pressure_bar: float) -> float:
        """By the slope over a wide step, as a user's boiling points are rounded."""
        ends = np.clip(math.log(pressure_bar) + np.array([-0.7, 0.7]), self.inverse.x[0], self.inverse.x[-1])
        return float(-GAS_CONSTANT * np.diff(ends)[0] / np.diff(self.inverse(ends))[0])


def predict_declared(name: str, table: ColumnTable, context: ChangeContext) -> Prediction:
    declared = _DeclaredColumn(name, table, context)
    given = declared.predict_point(declared.given_bar)
    lower, why_no_lower = _walk(declared.predict_point, declared.given_bar, declared.range_bar[0], table.boiling_bar)
    higher, why_no_higher = _walk(declared.predict_point, declared.given_bar, declared.range_bar[1], table.boiling_bar)
    duties = (
        "its duties follow those that are given"
        if table.reboiler_kW
        else f"its volatility is taken from the spread of its two ends, for an equal mixture parted {PURITY:.0%} pure "
        f"at {OVER_LEAST_REFLUX:g} times the least reflux"
    )
    return Prediction(
        condenser=declared.condenser.name,
        reboiler=declared.reboiler.name,
        given_bar=given.pressure_bar,
        points=(*reversed(lower), given, *higher),
        why_no_lower=why_no_lower,
        why_no_higher=why_no_higher,
        stages=declared.sections.above + declared.sections.below + 1,
        method=f"{name} is known only by its boiling points, so {duties}. Both ends change by the same heat, and no "
        "other row changes.",
        risks=() if table.reboiler_kW else ("its reflux is an estimate that knows of no azeotrope",),
    )


class _DeclaredColumn:
    def __init__(self, name: str, table: ColumnTable, context: ChangeContext) -> None:
        self.name, self.table, self.context = name, table, context
        self.condenser, self.reboiler = self._find_row("condenser", "hot"), self._find_row("reboiler", "cold")
        curves = [context.found[row.name].curve for row in (self.condenser, self.reboiler)]
        self.heats = Heats(curves[0].duty_kW, curves[1].duty_kW)
        # A condensate may be subcooled, so the top is where the vapour starts to give most of its heat.
        top = max(curves[0].segments, key=lambda segment: segment.duty_kW)
        self.top_K, self.bottom_K = (t_C - ABSOLUTE_ZERO_C for t_C in (top.t_start_C, curves[1].segments[-1].t_end_C))
        if self.bottom_K < self.top_K - LEAST_SPREAD_K:
            raise self._refuse("its reboiler is colder than its condenser", "Check the two rows' names.")
        if not (top_curve := self._read_curve(table.top_C, table.fluid, self.condenser)):
            raise self._refuse("it has neither a fluid nor boiling points", "Give fluid, or boiling_bar with top_C.")
        self.top, self.bottom = top_curve, self._read_curve(table.bottom_C, table.bottom_fluid, self.reboiler)
        ranges = [curve.range_bar for curve in (self.top, self.bottom) if curve]
        self.range_bar = max(low for low, _ in ranges), min(high for _, high in ranges)
        self.given_bar = self._find_given_bar()
        self.sections = self._assume_sections()

    def predict_point(self, pressure_bar: float) -> PressurePoint:
        heats, temperatures_K = self.heats, self._find_temperatures_K(pressure_bar)
        if self.table.reboiler_kW:
            log_bars, duties_kW = np.array(
                sorted(zip(np.log(self.table.boiling_bar), self.table.reboiler_kW, strict=True))
            ).T
            now_kW, given_kW = np.interp(np.log([pressure_bar, self.given_bar]), log_bars, duties_kW)
            heats = heats.add(heats.reboiler_kW * (now_kW / given_kW - 1))
        elif pressure_bar != self.given_bar:
            found = self.sections.find_heats(self._find_conditions(pressure_bar), self._balanced)
            check_change(found, self._balanced)
            heats = heats.add(found.reboiler_kW - self._balanced.reboiler_kW)
        if min(heats.condenser_kW, heats.reboiler_kW) <= 0:
            raise Unpredictable("one of its ends would have no duty left")
        latent = self.top.find_latent_kJ_kmol(pressure_bar)
        vapour_kg_s = max(heats.condenser_kW, heats.reboiler_kW) / latent * MOLAR_MASS
        vapour_kg_m3 = min(100 * pressure_bar * MOLAR_MASS / GAS_CONSTANT / temperatures_K[0], LIQUID_KG_M3 / 4)
        condenser, reboiler = (
            EndState(inlet_C=t_K + ABSOLUTE_ZERO_C, outlet_C=t_K + ABSOLUTE_ZERO_C, duty_kW=kW, latent_kJ_kmol=latent)
            for t_K, kW in zip(temperatures_K, (heats.condenser_kW, heats.reboiler_kW), strict=True)
        )
        diameter_m = find_diameter_m(vapour_kg_s, vapour_kg_s, LIQUID_KG_M3, vapour_kg_m3)
        return PressurePoint(pressure_bar=pressure_bar, condenser=condenser, reboiler=reboiler, diameter_m=diameter_m)

    @property
    def _balanced(self) -> Heats:
        """Of the assumed column, whose feed is a boiling liquid."""
        least_kW = min(self.heats.condenser_kW, self.heats.reboiler_kW)
        return Heats(least_kW, least_kW)

    def _find_temperatures_K(self, pressure_bar: float) -> tuple[float, float]:
        """A bottom with no curve of its own rises in the same ratio as the top, as Trouton's rule has it."""
        top, bottom = (
            curve.find_boiling_K(pressure_bar) / curve.find_boiling_K(self.given_bar)
            for curve in (self.top, self.bottom or self.top)
        )
        return self.top_K * top, self.bottom_K * bottom

    def _find_conditions(self, pressure_bar: float) -> Conditions:
        top_K, bottom_K = self._find_temperatures_K(pressure_bar)
        top_K -= max(LEAST_SPREAD_K - (self.bottom_K - self.top_K), 0.0)
        latent = self.top.find_latent_kJ_kmol(pressure_bar)
        if (log_volatility := latent / GAS_CONSTANT * (1 / top_K - 1 / bottom_K)) <= 0:
            raise Unpredictable("its two boiling points would cross")
        return Conditions(*np.array([[0.0], [log_volatility], [latent], [self._product_kmol_s * latent], [0.0]]))

    @property
    def _product_kmol_s(self) -> float:
        """Each half of the feed. Underwood's least reflux for a boiling liquid gives it from the vapour."""
        latent = self.top.find_latent_kJ_kmol(self.given_bar)
        spread = 1 / min(self.top_K, self.bottom_K - LEAST_SPREAD_K) - 1 / self.bottom_K
        volatility = math.exp(latent / GAS_CONSTANT * spread)
        least = max(2 * (PURITY - volatility * (1 - PURITY)) / (volatility - 1), 0.1)
        return self._balanced.condenser_kW / latent / (1 + OVER_LEAST_REFLUX * least)

    def _assume_sections(self) -> Sections:
        most, trace = PURITY * self._product_kmol_s, (1 - PURITY) * self._product_kmol_s
        sections = Sections((most, trace), (trace, most)).count_stages(
            self._find_conditions(self.given_bar), self._balanced
        )
        if sections is None:
            raise Unpredictable("no usual column fits its two temperatures")
        return sections.fit_efficiency(self._find_conditions(self.given_bar), self._balanced)

    def _find_row(self, key: str, kind: str) -> Duty:
        name, found = getattr(self.table, key), self.context.found
        if name not in found:
            raise explain_unknown_name(name, found, "row", f"column {self.name} {key}")
        if found[name].kind != kind or not found[name].included:
            raise self._refuse(f'its {key}, "{name}", is not counted as a {kind} row', f"Name a {kind} row.")
        others = (each for own, each in self.context.settings.column.items() if own != self.name)
        if any(name in (each.condenser, each.reboiler) for each in others):
            raise self._refuse(f'"{name}" belongs to another column too', "Declare each row once.")
        return self.context.stated[name]

    def _read_curve(self, t_C: tuple[float, ...], compound: str | None, row: Duty) -> BoilingCurve | None:
        if self.table.boiling_bar:
            return BoilingCurve.through(list(zip(self.table.boiling_bar, t_C, strict=True))) if t_C else None
        fluid = Fluid((Compound(compound),), (1.0,)) if compound else None if self.table.fluid else row.fluid
        if fluid is None or not fluid.compounds:
            return None
        try:
            points = list(self._list_boiling_points(fluid, row))
        except ModelError as error:
            raise self._refuse(
                error.cause, "Give its full English name or CAS number, or its boiling points."
            ) from None
        if len(points) < 2:
            raise self._refuse(f"no boiling point is found for {row.name}", "Give boiling_bar with top_C.")
        return BoilingCurve.through(points)

    def _list_boiling_points(self, fluid: Fluid, row: Duty) -> Iterator[tuple[float, float]]:
        """Over the pressures at which it boils, from above its melting point to short of its critical point."""
        from adapters.fluids.equilibrium import list_equilibria  # loads the property libraries

        if not (equilibrium := next(list_equilibria(row, fluid, self.context.settings.fluid_options), None)):
            return
        amounts, near_C = equilibrium.count_kmol(fluid)[0], self.top_K + ABSOLUTE_ZERO_C
        for pressure_bar in FLUID_BARS:
            with suppress(ModelError):
                t_C = equilibrium.saturate(amounts, float(row is self.condenser), pressure_bar, near_C).t_C
                if t_C > equilibrium.find_melting_C(amounts):
                    yield pressure_bar, t_C

    def _find_given_bar(self) -> float:
        pressures = np.geomspace(*self.range_bar, 400)
        boiling_K = 1 / self.top.inverse(np.log(pressures))
        stated = self.table.given_bar or self.condenser.outlet.pressure_bar
        if not (stated or boiling_K[0] - ROUNDING_K < self.top_K < boiling_K[-1] + ROUNDING_K):
            raise self._refuse("its condenser lies outside its boiling points", "Give some on both sides of it.")
        given_bar = float(f"{stated or np.interp(self.top_K, boiling_K, pressures):.4g}")
        if not 0.98 * self.range_bar[0] <= given_bar <= 1.02 * self.range_bar[1]:
            cause = phrase("its {:.3g bar} lies outside its boiling points", given_bar)
            raise self._refuse(cause, "Give some on both sides of it.")
        if abs((top_K := self.top.find_boiling_K(given_bar)) - self.top_K) > FURTHEST_K:
            text = "its top boils at {:.0f °C} under {:.3g bar}, but its condenser is at {:.0f °C}"
            cause = phrase(text, top_K + ABSOLUTE_ZERO_C, given_bar, self.top_K + ABSOLUTE_ZERO_C)
            raise self._refuse(cause, "Check its pressure, and its fluid or boiling points.")
        return given_bar

    def _refuse(self, cause: Words, remedy: str) -> InputError:
        return InputError(cause, place=f"settings, column {self.name}", remedy=remedy)


def _walk(
    predict: Callable[[float], PressurePoint], given_bar: float, limit_bar: float, stated_bar: Sequence[float]
) -> tuple[list[PressurePoint], str]:
    """The points from the pressure as given towards a limit, by way of those stated; and why there are no more."""
    low, high = sorted((given_bar, limit_bar))
    stops = sorted(
        {low, high, *(each for each in stated_bar if 1.01 * low < each < high / 1.01)}, reverse=low < given_bar
    )
    points, pressures = list[PressurePoint](), list[float]()
    for start, end in pairwise(stops):
        steps = math.ceil(abs(math.log(end / start)) / math.log(PRESSURE_STEP) - 0.02)
        pressures += np.geomspace(start, end, steps + 1)[1:].tolist()
    for pressure_bar in pressures:
        try:
            points.append(predict(pressure_bar))
        except Unpredictable as fault:
            return points, fault.cause
    return points, "its boiling points do not reach so far"
