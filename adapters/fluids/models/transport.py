"""The density, viscosity, conductivity and specific heat of any mixture's phases, from those of its compounds."""

import math
from collections.abc import Sequence

import chemicals
import numpy as np
import thermo
from scipy.optimize import brentq

from adapters.fluids.compounds.estimates import wilson_log_k
from adapters.fluids.compounds.substances import Substance
from adapters.fluids.models import correlations
from pinchcore.properties import PhaseState, Properties
from pinchcore.streams import GAS_CONSTANT

HOTTEST_LIQUID = 0.95  # of its critical temperature; a lighter compound in a liquid is taken as it is there
TRACE = 1e-4
STANDARD_K = 288.7

Mixture = Sequence[tuple[Substance, float]]  # with mole fractions


def estimate_phases(mixture: Mixture, t_K: float, p_Pa: float, vapour: float, *, has_both: bool) -> PhaseState:
    """`vapour` is the molar vapour fraction. With `has_both`, a bubble or a dew point has its other phase too."""
    if not has_both:
        if vapour:
            return PhaseState(vapour=estimate_vapour(mixture, t_K, p_Pa), vapour_fraction=1.0)
        return PhaseState(estimate_liquid(mixture, t_K))
    liquid, gas = split_mixture(mixture, t_K, p_Pa, vapour)
    by_mass = vapour * _weigh(gas) / (vapour * _weigh(gas) + (1 - vapour) * _weigh(liquid))
    return PhaseState(estimate_liquid(liquid, t_K), estimate_vapour(gas, t_K, p_Pa), by_mass)


def split_mixture(mixture: Mixture, t_K: float, p_Pa: float, vapour: float) -> tuple[Mixture, Mixture]:
    """The liquid and the vapour, by Wilson's volatilities, all scaled so that they give this vapour fraction."""
    substances, feed = [substance for substance, _ in mixture], np.array([fraction for _, fraction in mixture])
    critical = zip(*((s.t_critical_K, s.p_critical_Pa, s.acentric_factor) for s in substances), strict=True)
    log_k = wilson_log_k(t_K, p_Pa, *critical).clip(-30, 30)

    def split(log_scale: float) -> tuple[np.ndarray, np.ndarray]:
        ratios = np.exp(log_k + log_scale)
        liquid = feed / (1 - vapour + vapour * ratios)
        return liquid, liquid * ratios

    phases = split(brentq(lambda log_scale: np.subtract(*split(log_scale)).sum(), -31, 31))
    liquid, gas = (list(zip(substances, (own / own.sum()).tolist(), strict=True)) for own in phases)
    return liquid, gas


def estimate_liquid(mixture: Mixture, t_K: float) -> Properties:
    """Volumes and heat capacities add up, the logarithms of the viscosities do, and conductivities follow DIPPR 9H.

    Water at 25 °C has 997 kg/m³, 0.890 cP, 0.607 W/m K and 4.18 kJ/kg K:

    >>> water = estimate_liquid([(Substance("water", 18.015, "7732-18-5", "H2O", 647.1, 220.6e5, 0.344), 1.0)], 298.15)
    >>> round(water.density_kg_m3), round(water.viscosity_cP, 2), round(water.conductivity_W_mK, 2)
    (997, 0.89, 0.61)
    """
    mixture = _drop_traces(mixture)
    moles, molar_mass = np.array([fraction for _, fraction in mixture]), _weigh(mixture)
    pure = (_find_pure_liquid(each, min(t_K, HOTTEST_LIQUID * each.t_critical_K)) for each, _ in mixture)
    volumes, viscosities, conductivities, capacities = zip(*pure, strict=True)
    masses = [fraction * substance.molar_mass / molar_mass for substance, fraction in mixture]
    return Properties(
        molar_mass / 1e3 / float(moles @ volumes),
        1e3 * math.exp(moles @ np.log(viscosities)),
        chemicals.DIPPR9H(masses, conductivities),
        float(moles @ capacities) / molar_mass,
    )


def _find_pure_liquid(substance: Substance, t_K: float) -> tuple[float, float, float, float]:
    """In m³/mol, Pa s, W/m K and J/mol K. Without measured viscosities it is taken as a petroleum fraction (Twu)."""
    volume, viscosity, conductivity = correlations.load_liquid_transport(substance)
    if viscosity.method in (None, "LETSOU_STIEL") and substance.t_boiling_K and not substance.is_light_gas:
        standard_kg_m3 = substance.molar_mass / 1e3 / volume.T_dependent_property(STANDARD_K)
        viscosity_Pa_s = chemicals.Twu_1985(t_K, substance.t_boiling_K, standard_kg_m3)
    else:
        viscosity_Pa_s = viscosity.T_dependent_property(t_K)
    if measured := correlations.load_liquid_heat_capacity(substance):
        capacity = measured(min(t_K, 0.9 * substance.t_critical_K))
    else:
        as_gas = correlations.load_gas_heat_capacity(substance)(t_K)
        capacity = chemicals.Rowlinson_Poling(t_K, substance.t_critical_K, substance.acentric_factor, as_gas)
    return volume.T_dependent_property(t_K), viscosity_Pa_s, conductivity.T_dependent_property(t_K), capacity


def estimate_vapour(mixture: Mixture, t_K: float, p_Pa: float) -> Properties:
    """Herning and Zipperer's rules for the dilute gas, corrected for its density by Peng-Robinson on mean constants.

    The corrections are those of Lohrenz, Bray and Clark, and of Stiel and Thodos. Nitrogen at 300 K and 1 bar has
    1.123 kg/m³, 0.0179 cP and 1.04 kJ/kg K:

    >>> gas = estimate_vapour([(Substance("nitrogen", 28.013, "7727-37-9", "N2", 126.2, 33.96e5, 0.037), 1)], 300, 1e5)
    >>> round(gas.density_kg_m3, 2), round(gas.viscosity_cP, 4), round(gas.specific_heat_kJ_kgK, 2)
    (1.12, 0.0179, 1.04)
    """
    mixture = _drop_traces(mixture)
    moles, masses = [fraction for _, fraction in mixture], [substance.molar_mass for substance, _ in mixture]
    constants = [(s.t_critical_K, s.p_critical_Pa, s.acentric_factor, s.molar_mass) for s, _ in mixture]
    t_critical_K, p_critical_Pa, acentric, molar_mass = np.dot(moles, constants).tolist()
    z_critical = 0.291 - 0.08 * acentric  # Pitzer
    v_critical = z_critical * GAS_CONSTANT * t_critical_K / p_critical_Pa
    state = thermo.PR(t_critical_K, p_critical_Pa, acentric, T=t_K, P=p_Pa)
    if state.phase != "l":
        volume, departure = state.V_g, state.Cp_dep_g
    elif p_Pa > p_critical_Pa:
        volume, departure = state.V_l, state.Cp_dep_l
    else:  # the mean constants can leave a saturated vapour no root of its own
        volume, departure = GAS_CONSTANT * t_K / p_Pa * (1 - 0.6 * p_Pa / p_critical_Pa), 0.0
    pure = [[each.T_dependent_property(t_K) for each in correlations.load_gas_transport(s)] for s, _ in mixture]
    viscosities, conductivities = (list(own) for own in zip(*pure, strict=True))
    dense, dilute = (
        chemicals.Lorentz_Bray_Clarke(
            t_K, p_Pa, own, [1.0], [molar_mass], [t_critical_K], [p_critical_Pa], [v_critical]
        )
        for own in (volume, math.inf)
    )
    conductivity = chemicals.Wassiljewa_Herning_Zipperer(moles, conductivities, masses)
    critical = t_critical_K, p_critical_Pa, v_critical, z_critical
    capacity = sum(fraction * correlations.load_gas_heat_capacity(s)(t_K) for s, fraction in mixture)
    return Properties(
        molar_mass / 1e3 / volume,
        1e3 * (chemicals.Herning_Zipperer(moles, viscosities, masses) + dense - dilute),
        chemicals.Stiel_Thodos_dense(t_K, molar_mass, *critical, volume, conductivity),
        (capacity + min(departure, 2 * capacity)) / molar_mass,
    )


def _weigh(mixture: Mixture) -> float:
    return sum(fraction * substance.molar_mass for substance, fraction in mixture)


def _drop_traces(mixture: Mixture) -> Mixture:
    kept = [(substance, fraction) for substance, fraction in mixture if fraction > TRACE]
    total = sum(fraction for _, fraction in kept)
    return [(substance, fraction / total) for substance, fraction in kept]
