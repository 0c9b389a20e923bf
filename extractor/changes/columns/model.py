"""A flowsheet's column under a property model, fitted so that at its own pressure it is the file."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from adapters.fluids.equilibrium import Equilibrium, Saturation, list_equilibria
from adapters.fluids.models.interface import ModelError
from adapters.plant.graph import Unit
from adapters.plant.materials import mix_materials
from adapters.records import Duty, FluidOptions
from extractor.changes.columns.prediction import EndState, PressurePoint, Unpredictable
from extractor.changes.columns.separation import (
    PUREST,
    EndDuties,
    add_flows,
    find_feed_stage,
    list_streams,
    read_separation,
)
from extractor.changes.columns.shell import find_diameter_m
from extractor.changes.columns.stages import EFFICIENCIES, Conditions, Heats, Sections, Vector, check_change

CLOSE_K, FURTHEST_K = 4.0, 15.0  # that the model's boiling points may lie from the file's
LEAST_LOG_VOLATILITY = 0.01
FROST_MARGIN_K = 5.0
STEPS_ABOVE, STEPS_BELOW = 4, 3  # between the liquids that are flashed
GRID = 60


@dataclass(frozen=True, slots=True)
class Flashes:
    """The states that are worked out at one pressure."""

    path: tuple[Saturation, ...]  # of the liquids from the bottom product to the top stage
    top: Saturation  # of the products, as they leave the ends
    bottom: Saturation
    into_condenser: Saturation
    into_reboiler: Saturation

    @property
    def pressure_bar(self) -> float:
        return self.top.pressure_bar


class ColumnModel:
    def __init__(self, unit: Unit, ends: EndDuties, equilibrium: Equilibrium) -> None:
        self.ends, self.equilibrium = ends, equilibrium
        self.stages = dict(unit.column.stages) if unit.column else {}
        self.separation, self.feed_stage = read_separation(unit, ends, equilibrium), find_feed_stage(self.stages)
        self.given_bar = ends.condenser.outlet.pressure_bar or 0.0
        self.drop_bar = max((ends.reboiler.outlet.pressure_bar or 0.0) - self.given_bar, 0.0)
        self.heats = Heats(ends.cooling_kW, ends.reboiler.duty_kW or 0.0)
        self.has_top_stage = self.separation.top_vapour_share > 0.5  # a partial condenser separates as a stage does
        self._top, self._bottom = add_flows(self.separation.top), self.separation.bottom.kmol_s
        self._entering = (
            self._read_entering(ends.condenser, self._top),
            self._read_entering(ends.reboiler, self._bottom),
        )
        self._liquids = self._list_liquids()
        self.given = self.flash(self.given_bar, None)
        self.misfit_K = self._compare_ends()
        self.conditions = self.find_conditions(self.given)
        self.sections = self._fit_sections()

    @property
    def stage_count(self) -> float:
        return max(self.stages, default=self.sections.above + self.sections.below + 1)

    def flash(self, pressure_bar: float, near: Flashes | None) -> Flashes:
        """The pressure drop stays as it is."""
        if pressure_bar > max(self.equilibrium.highest_bar, self.given_bar):
            raise Unpredictable("its activity model takes the vapour as an ideal gas, which it no longer is")
        saturate, separation, low_bar = self.equilibrium.saturate, self.separation, pressure_bar + self.drop_bar
        top_C, bottom_C = self.ends.condenser.outlet.t_C or 0.0, separation.bottom.t_C
        path = list[Saturation]()
        for place, liquid in enumerate(self._liquids):
            start = near.path[place] if near else path[-1] if path else bottom_C
            path.append(saturate(liquid, 0.0, low_bar - self.drop_bar * place / (len(self._liquids) - 1), start))
        return Flashes(
            tuple(path),
            saturate(self._top, separation.top_vapour_share, pressure_bar, near.top if near else top_C),
            saturate(self._bottom, 1.0, low_bar, path[0]) if separation.bottom.is_vapour else path[0],
            saturate(self._entering[0], 1.0, pressure_bar, near.into_condenser if near else path[-1]),
            saturate(self._entering[1], 0.0, low_bar, near.into_reboiler if near else path[0]),
        )

    def find_conditions(self, flashes: Flashes) -> Conditions:
        separation, products_kW = self.separation, self.find_products_kW(flashes)
        volatility = np.array([each.log_k[separation.light] - each.log_k[separation.heavy] for each in flashes.path])
        if volatility.min() < LEAST_LOG_VOLATILITY:
            raise Unpredictable("the property model finds an azeotrope between its products, which no stages can pass")
        liquid, vapour = np.array([self.equilibrium.find_enthalpies_kJ_kmol(each) for each in flashes.path]).T
        if (vapour - liquid).min() <= 0:
            raise Unpredictable("its compounds boil too far apart for one latent heat on each stage")
        top_kW = sum(kW for kW, product in zip(products_kW, separation.products, strict=True) if product.is_top)
        top, bottom = (separation.add_products(is_top=is_top).sum() for is_top in (True, False))
        along = np.log(volatility), vapour - liquid, top * vapour - top_kW, sum(products_kW) - top_kW - bottom * liquid
        ratios, (log_log_volatility, *others) = self._spread(along)
        return Conditions(ratios, np.exp(log_log_volatility), *others)

    def find_products_kW(self, flashes: Flashes) -> list[float]:
        """Each keeps its distance from the model's boiling point, and so any subcooling."""
        enthalpies = []
        for product in self.separation.products:
            now, given = (each.top if product.is_top else each.bottom for each in (flashes, self.given))
            state = product.kmol_s, product.t_C + now.t_C - given.t_C, now.pressure_bar
            molar = self.equilibrium.find_enthalpy_kJ_kmol(*state, is_vapour=product.is_vapour)
            enthalpies.append(float(product.kmol_s.sum()) * molar)
        return enthalpies

    def predict_point(self, flashes: Flashes) -> PressurePoint:
        """The feeds bring what they did, so the reboiler makes up whatever more the products carry off."""
        heats, products_kW = self.heats, self.find_products_kW(flashes)
        if flashes is not self.given:
            self._check_frost(flashes)
            gained_kW = sum(products_kW) - sum(self.find_products_kW(self.given))
            start = replace(heats, reboiler_kW=heats.reboiler_kW + gained_kW)
            heats = self.sections.find_heats(self.find_conditions(flashes), start)
            check_change(heats, self.heats)
        ends, diameters = [], []
        for inlet, outlet, stage, duty_kW in (
            (flashes.into_condenser, flashes.top, flashes.path[-1], heats.condenser_kW),
            (flashes.into_reboiler, flashes.bottom, flashes.path[0], heats.reboiler_kW),
        ):
            liquid, vapour = self.equilibrium.find_enthalpies_kJ_kmol(stage)
            ends.append(
                EndState(inlet_C=inlet.t_C, outlet_C=outlet.t_C, duty_kW=duty_kW, latent_kJ_kmol=vapour - liquid)
            )
            masses, is_top = self.equilibrium.molar_masses, stage is flashes.path[-1]
            changing_kg_s = duty_kW / (vapour - liquid) * float(stage.vapour @ masses)
            passing_kg_s = float(self._top @ masses) * self.separation.top_vapour_share if is_top else 0.0
            vapour_kg_s = changing_kg_s + passing_kg_s
            liquid_kg_s = max(vapour_kg_s + float((-self._top if is_top else self._bottom) @ masses), 0.0)
            diameters.append(find_diameter_m(liquid_kg_s, vapour_kg_s, *self.equilibrium.find_densities_kg_m3(stage)))
        return PressurePoint(
            pressure_bar=flashes.pressure_bar,
            condenser=ends[0],
            reboiler=ends[1],
            diameter_m=max(diameters),
            products_kW=tuple(products_kW),
        )

    def count_steps(self, stage: int) -> int:
        """From the top product to a stage's liquid."""
        return stage - 1 + self.has_top_stage

    def find_side_shift_K(self, heats: Heats) -> float:
        """How much warmer the stage of a side exchanger becomes, as the stages beyond it separate less."""
        unheated = replace(self.heats, side_kW=math.copysign(1e-9, heats.side_kW), side_steps=heats.side_steps)
        ratios = [self.sections.find_side_ratio(self.conditions, each) for each in (unheated, heats)]
        grid, (t_C,) = self._spread([np.array([each.t_C for each in self.given.path])])
        return float(np.diff(np.interp(ratios, grid, t_C))[0])

    def _read_entering(self, duty: Duty, product: Vector) -> Vector:
        return self.equilibrium.count_kmol(duty.fluid)[0] if duty.fluid and duty.fluid.compounds else product

    def _list_liquids(self) -> list[Vector]:
        """Evenly from the bottom product to the feed stage's liquid, and on to the liquid under the top product."""
        separation, equilibrium = self.separation, self.equilibrium
        main = max(separation.feeds, key=lambda feed: feed.kmol_s.sum())
        for amounts, t_C in (self._top, separation.top[0].t_C), (add_flows(separation.feeds), main.t_C):
            if equilibrium.has_two_liquids(amounts, t_C, self.given_bar):
                raise Unpredictable("two liquids form in it, and a decanter does part of the separation")
        warm_C = self.ends.condenser.inlet.t_C or separation.top[0].t_C
        top = equilibrium.saturate(self._top, 1.0, self.given_bar, warm_C).liquid
        bottom = self._bottom / self._bottom.sum()
        if stored := self.feed_stage and self.stages[self.feed_stage].liquid.fluid:
            middle = equilibrium.count_kmol(stored)[0]
        else:  # a feed's light gases leave it as it enters
            gas_share = separation.top_vapour_share * self._top.sum() / add_flows(separation.feeds).sum() / 2
            vapour = max(main.stream.vapour_fraction or 0.0, gas_share)
            middle = equilibrium.saturate(add_flows(separation.feeds), vapour, self.given_bar, main.t_C).liquid
        shares = [self._find_light_share(each) for each in (bottom, middle, top)]
        if not shares[0] < shares[2] - 1e-6:
            raise Unpredictable("the property model separates its products in one stage or less")
        is_between = shares[0] + 1e-3 * np.ptp(shares) < shares[1] < shares[2] - 1e-3 * np.ptp(shares)
        middle = middle / middle.sum() if is_between else (bottom + top) / 2
        return [*np.linspace(bottom, middle, STEPS_BELOW + 1), *np.linspace(middle, top, STEPS_ABOVE + 1)[1:]]

    def _find_light_share(self, amounts: Vector) -> float:
        light, heavy = (
            max(amounts[key], PUREST * amounts.sum()) for key in (self.separation.light, self.separation.heavy)
        )
        return float(light / (light + heavy))

    def _spread(self, quantities: Sequence[Vector]) -> tuple[Vector, list[Vector]]:
        """The ratios of a fine grid, and on it what is known for the liquids that are flashed."""
        shares = np.array([self._find_light_share(liquid) for liquid in self._liquids])
        grid = np.unique(np.concatenate([np.linspace(*pair, GRID // len(shares)) for pair in pairwise(shares)]))
        low, high = (max(-7.0, min(math.log(share / (1 - share)), 7.0)) for share in (shares[0], shares[-1]))
        tails = 1 / (1 + np.exp(-np.linspace(low, high, GRID // 2)[1:-1]))
        grid = np.unique(np.clip(np.concatenate([grid, tails]), shares[0], shares[-1]))
        return np.log(grid / (1 - grid)), list(PchipInterpolator(shares, np.array(quantities), axis=1)(grid))

    def _compare_ends(self) -> float:
        """A condensate that is colder than the model's is taken to be subcooled, if its vapour agrees."""
        condenser, given = self.ends.condenser, self.given
        top_K = abs((condenser.outlet.t_C or 0.0) - given.top.t_C)
        if condenser.inlet.t_C is not None and (condenser.outlet.t_C or 0.0) < given.top.t_C:
            top_K = min(top_K, abs(condenser.inlet.t_C - given.into_condenser.t_C))
        misfit_K = max(top_K, abs(self.separation.bottom.t_C - given.bottom.t_C))
        if misfit_K > FURTHEST_K:
            raise Unpredictable("the property model's boiling points are far from the file's")
        return misfit_K

    def _fit_sections(self) -> Sections:
        separation, conditions, heats = self.separation, self.conditions, self.heats
        light, heavy, path = separation.light, separation.heavy, self.given.path
        top, bottom = (
            (max(each[light], PUREST * each.sum()), max(each[heavy], PUREST * each.sum()))
            for each in (separation.add_products(is_top=True), separation.add_products(is_top=False))
        )
        log_k = path[STEPS_BELOW].log_k
        lighter = np.array([each.liquid[log_k > log_k[light]].sum() for each in path])
        heavier = np.array([each.vapour[log_k < log_k[heavy]].sum() for each in path])
        shares = self._spread([lighter, heavier])[1]
        liquid = np.maximum(heats.condenser_kW - conditions.top_kW, 0) / conditions.latent_kJ_kmol
        vapour = np.maximum(heats.reboiler_kW - conditions.bottom_kW, 0) / conditions.latent_kJ_kmol
        sections = Sections(top, bottom, liquid * shares[0], vapour * shares[1])
        if self.feed_stage:
            steps = self.count_steps(self.feed_stage), max(self.stages) - self.feed_stage
            return replace(sections, above=steps[0], below=steps[1]).fit_efficiency(conditions, heats)
        for efficiency in np.arange(1.0, EFFICIENCIES[1], 0.02):  # the model's least reflux may be above the file's
            if counted := replace(sections, efficiency=efficiency).count_stages(conditions, heats):
                return counted.fit_efficiency(conditions, heats)
        raise Unpredictable("the property model does not give its products from its reflux")

    def _check_frost(self, flashes: Flashes) -> None:
        for flow in (*self.separation.top, self.separation.bottom):
            now, given = (each.top if flow.is_top else each.bottom for each in (flashes, self.given))
            frost_C = self.equilibrium.find_melting_C(flow.kmol_s) + FROST_MARGIN_K
            if flow.t_C + now.t_C - given.t_C < min(frost_C, flow.t_C):
                raise Unpredictable(f"stream {flow.stream.name} would come near to freezing")


def fit_model(unit: Unit, ends: EndDuties, options: FluidOptions) -> ColumnModel:
    """Under the first property model that agrees with the file's temperatures, or else the nearest."""
    fluid = mix_materials(list_streams(unit)[1]).fluid
    if fluid is None or not fluid.compounds:
        raise Unpredictable("the file gives no compounds for its products")
    if own := ends.reboiler.fluid:  # a column may have a package of its own
        fluid = replace(fluid, model=own.model, interactions=own.interactions or fluid.interactions)
    models, faults = list[ColumnModel](), list[Unpredictable]()
    for equilibrium in list_equilibria(ends.reboiler, fluid, options):
        try:
            if equilibrium.model.doubts and (models or faults):  # a stand-in that lacks parameters agrees by luck
                continue
            models.append(ColumnModel(unit, ends, equilibrium))
        except (Unpredictable, ModelError) as fault:
            faults.append(Unpredictable(fault.cause))
        if models and models[-1].misfit_K <= CLOSE_K:
            break
    if not models:
        raise faults[0] if faults else Unpredictable("no property model covers its compounds")
    return min(models, key=lambda model: model.misfit_K)
