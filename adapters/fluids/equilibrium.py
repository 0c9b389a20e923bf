"""Vapour and liquid in equilibrium at any composition of one set of compounds, as on the stages of a column."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

import numpy as np
from chemicals import Yamada_Gunn

from adapters.fluids.building import NOTICEABLE
from adapters.fluids.candidates import IDEAL_GAS_BAR, list_candidates
from adapters.fluids.compounds.composition import UnknownCompounds, resolve_fluid
from adapters.fluids.compounds.meanings import USUAL_MOLAR_MASS, find_meaning
from adapters.fluids.models.flash import Vector
from adapters.fluids.models.interface import ModelError
from adapters.fluids.models.mixtures import Activity, Mixture
from adapters.records import Duty, Fluid, FluidOptions
from pinchcore.streams import ABSOLUTE_ZERO_C

MOST_ITERATIONS = 80
DAMP_AFTER, DAMPING = 15, 0.3  # Wilson's slopes are too small for a dissolved gas, so the steps can swing
CONVERGED = 2e-4  # in ln K; worth 0.01 K
WILSON = 5.373
LARGEST_STEP = 0.06  # of 1/T
LEAST_DENSITY_RATIO = 5.0  # below it the critical point is too near for an equation of state, or for a tray
MOST_LOG_K = 12.0  # as of hydrogen in water; its vapour pressure is extrapolated far beyond that
ABSENT = 1e-30


@dataclass(frozen=True, slots=True)
class Saturation:
    """A vapour over its liquid. Fractions are molar."""

    t_C: float
    pressure_bar: float
    liquid: Vector
    vapour: Vector
    log_k: Vector


class Equilibrium:
    """It knows one liquid only, and leaves solids out. A state that it cannot give is a `ModelError`."""

    def __init__(self, model: Mixture, options: FluidOptions, doubts: tuple[str, ...]) -> None:
        self.model, self.name, self.substances = model, model.name, model.substances
        self.doubts = (*model.doubts, *doubts)  # clauses
        self.molar_masses = np.array([substance.molar_mass for substance in model.substances])
        self.highest_bar = IDEAL_GAS_BAR if isinstance(model, Activity) else np.inf
        self._wanted = {label.casefold(): name for label, name in options.compounds.items()}
        self._places = {each.cas or each: place for place, each in enumerate(model.substances)}

    def count_kmol(self, fluid: Fluid) -> tuple[Vector, float]:
        """Of each substance in a kilomole of a fluid, or a kilogram if that is its basis; and the mass of the whole."""
        amounts, mass_kg = np.full(len(self.substances), ABSENT), 0.0
        for compound, fraction in zip(fluid.compounds, fluid.fractions, strict=True):
            parts = find_meaning(compound, self._wanted.get(compound.label.casefold())).parts
            molar_mass = sum(each.molar_mass * part for each, part in parts) or USUAL_MOLAR_MASS
            kmol = max(fraction, 0.0) / (molar_mass if fluid.basis == "mass" else 1.0)
            mass_kg += kmol * molar_mass
            for substance, part in parts:
                if (place := self._places.get(substance.cas or substance)) is not None:
                    amounts[place] += kmol * part
        return amounts, mass_kg

    def saturate(self, amounts: Vector, vapour: float, pressure_bar: float, near: Saturation | float) -> Saturation:
        """The state with this molar vapour fraction, found from a state or a temperature in °C that is `near`.

        Each step renews K = y/x, and moves 1/T by Newton's method on ln(Σy/Σx) with the slopes of Wilson's equation.
        """
        model, feed, p_Pa = self.model, amounts / amounts.sum(), pressure_bar * 1e5
        slopes = -WILSON * (1 + model.acentric) * model.t_critical  # of ln K against 1/T
        with _report_failure():
            if isinstance(near, Saturation):
                t_K, log_k = near.t_C - ABSOLUTE_ZERO_C, near.log_k + np.log(near.pressure_bar / pressure_bar)
            else:
                t_K, log_k = near - ABSOLUTE_ZERO_C, model.estimate_log_fugacities(near - ABSOLUTE_ZERO_C, p_Pa)
            log_k = np.minimum(log_k, MOST_LOG_K)
            for iteration in range(MOST_ITERATIONS):
                ratios = np.exp(log_k)
                room = 1 - vapour + vapour * ratios
                x, y = feed / room, feed * ratios / room
                slope = ((1 - vapour) * y / y.sum() + vapour * ratios * x / x.sum()) / room @ slopes
                step = float(np.clip(-np.log(y.sum() / x.sum()) / slope, -LARGEST_STEP / t_K, LARGEST_STEP / t_K))
                step *= 1.0 if iteration < DAMP_AFTER else DAMPING
                t_K, moved = 1 / (1 / t_K + step), log_k + slopes * step
                x = feed / (1 - vapour + vapour * np.exp(moved))
                x, y = x / x.sum(), x * np.exp(moved) / (x @ np.exp(moved))
                in_liquid = model.liquid.to(T=t_K, P=p_Pa, zs=x.tolist()).lnphis()
                renewed = np.subtract(in_liquid, model.gas.to(T=t_K, P=p_Pa, zs=y.tolist()).lnphis())
                renewed = np.minimum(renewed, MOST_LOG_K)
                if np.abs(renewed - log_k) @ np.maximum(x, y) < CONVERGED > abs(step * slope):
                    return self._check_phases(Saturation(t_K + ABSOLUTE_ZERO_C, pressure_bar, x, y, renewed))
                log_k = renewed
        raise ModelError("the property model finds no boiling point, as happens near a critical point")

    def find_enthalpy_kJ_kmol(self, amounts: Vector, t_C: float, pressure_bar: float, *, is_vapour: bool) -> float:
        with _report_failure():
            state = amounts / amounts.sum(), t_C - ABSOLUTE_ZERO_C, pressure_bar * 1e5
            return self.model.find_enthalpy_J_mol(*state, is_vapour=is_vapour)

    def find_enthalpies_kJ_kmol(self, state: Saturation) -> tuple[float, float]:
        """Of the liquid and of the vapour."""
        return (
            self.find_enthalpy_kJ_kmol(state.liquid, state.t_C, state.pressure_bar, is_vapour=False),
            self.find_enthalpy_kJ_kmol(state.vapour, state.t_C, state.pressure_bar, is_vapour=True),
        )

    def find_densities_kg_m3(self, state: Saturation) -> tuple[float, float]:
        """Of the liquid, by Yamada and Gunn's equation with mean critical constants, and of the vapour."""
        model, t_K, x = self.model, state.t_C - ABSOLUTE_ZERO_C, state.liquid
        volumes = x * model.t_critical / model.p_critical
        critical_K = float(volumes @ model.t_critical / volumes.sum())
        liquid = Yamada_Gunn(min(t_K, critical_K), critical_K, critical_K / volumes.sum(), x @ model.acentric)
        vapour = model.gas.to(T=t_K, P=state.pressure_bar * 1e5, zs=state.vapour.tolist()).V()
        return float(x @ self.molar_masses / liquid / 1e3), float(state.vapour @ self.molar_masses / vapour / 1e3)

    def has_two_liquids(self, amounts: Vector, t_C: float, pressure_bar: float) -> bool:
        """Whether a liquid would split, which a trace of water or of oil is not taken to make it do."""
        fractions = amounts / amounts.sum()
        water = float(fractions @ self.model.is_water)
        if not (self.model.two_liquids and 10 * NOTICEABLE < water < 1 - 10 * NOTICEABLE):
            return False
        return (
            self.model.with_fractions(fractions).at_temperature(t_C - ABSOLUTE_ZERO_C, 2e5 * pressure_bar).liquids > 1
        )

    def find_melting_C(self, amounts: Vector) -> float:
        """Of the compound that there is most of, or else absolute zero."""
        return (self.substances[int(amounts.argmax())].t_melting_K or 0.0) + ABSOLUTE_ZERO_C

    def _check_phases(self, state: Saturation) -> Saturation:
        liquid_kg_m3, vapour_kg_m3 = self.find_densities_kg_m3(state)
        if liquid_kg_m3 < LEAST_DENSITY_RATIO * vapour_kg_m3 or (len(state.log_k) > 1 and np.ptp(state.log_k) < 1e-7):
            raise ModelError("it is too near the critical point, where vapour and liquid grow alike")
        return state


def list_equilibria(duty: Duty, fluid: Fluid, options: FluidOptions) -> Iterator[Equilibrium]:
    """The models that could serve a fluid near a duty's states, the most fitting first."""
    try:
        composition = replace(resolve_fluid(fluid, options.compounds, may_guess=True), solids=())
    except UnknownCompounds as unknown:
        raise ModelError(unknown.cause) from None
    forced = options.models.get(duty.name) or options.models.get(duty.unit) or options.model
    if forced == "linear":
        raise ModelError("the settings ask for no property model")
    for choice in list_candidates(duty, composition, fluid, forced):
        model = None
        with suppress(ModelError), _report_failure():
            model = None if choice.title.startswith("CoolProp") or choice.is_last_resort else choice.build()
        if isinstance(model, Mixture):
            yield Equilibrium(model, options, tuple(doubt for doubt, _ in composition.doubts))
            if choice.is_forced:
                return


@contextmanager
def _report_failure() -> Iterator[None]:
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
    ) as error:  # as thermo's arithmetic does
        raise ModelError("the property model fails") from error
