"""Ammonia and water, whose liquid is too far from ideal for one kij: that alone boils up to 8 K early."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from adapters.fluids.compounds.substances import Substance
from adapters.fluids.models.flash import LogFugacities, PhaseAmount
from adapters.fluids.models.mixtures import Cubic
from pinchcore.streams import GAS_CONSTANT

REFERENCE_K = 373.15
TERMS = ((-0.198, -1.365), (0.056, -0.031), (0.345, 0.706))  # each a_k and b_k


def log_activity_coefficients(ammonia: float, t_K: float) -> tuple[float, float]:
    """ln γ of ammonia and of water, from g = G/RT = x (1 - x) Σ (a_k + b_k τ) (2x - 1)^k with τ = 373.15/T - 1.

    They are g + (1 - x) dg/dx and g - x dg/dx. `ammonia` is the mole fraction x, and T is in K. The terms are what
    Peng-Robinson-Twu lacks: a least-squares fit of ours to 267 bubble points of Tillner-Roth and Friend's equation
    (IAPWS 2001, as teqp 0.23 computes it), from -23 to 217 °C and 0.2 to 50 bar. At x = 0.5 and τ = 0 they are
    (a_0 ± a_1) / 4:

    >>> [round(value, 4) for value in log_activity_coefficients(0.5, 373.15)]
    [-0.0355, -0.0635]
    """
    first, second, third = (a + b * (REFERENCE_K / t_K - 1) for a, b in TERMS)
    product, difference = ammonia * (1 - ammonia), 2 * ammonia - 1
    series = first + second * difference + third * difference**2
    slope = -difference * series + 2 * product * (second + 2 * third * difference)
    return product * series + (1 - ammonia) * slope, product * series - ammonia * slope


def excess_enthalpy_J_mol(ammonia: float) -> float:
    """H = R dg/d(1/T) = 373.15 R x (1 - x) Σ b_k (2x - 1)^k, by Gibbs and Helmholtz from the fit above.

    `ammonia` is the mole fraction x. At x = 0.5 it is 373.15 × 8.314 × 0.25 × -1.365:

    >>> round(excess_enthalpy_J_mol(0.5))
    -1059
    """
    series = sum(b * (2 * ammonia - 1) ** power for power, (_, b) in enumerate(TERMS))
    return GAS_CONSTANT * REFERENCE_K * ammonia * (1 - ammonia) * series


class AmmoniaWater(Cubic):
    """Peng-Robinson-Twu with an excess Gibbs energy added to the liquid."""

    def __init__(self, substances: Sequence[Substance], fractions: Sequence[float]) -> None:
        super().__init__(substances, fractions, False, "twu", {})
        self.name = "Peng-Robinson-Twu fitted to ammonia-water"
        self.ammonia = int(substances[0].is_water)  # its place

    def _bind_log_fugacities(self, phase: Any) -> LogFugacities:
        return partial(self._correct_log_fugacities, phase)

    def _correct_log_fugacities(self, trial: Any, fractions: list[float]) -> list[float]:
        # Either trial phase takes the other's root where it has none of its own, so the density must decide.
        phase = trial.to(T=trial.T, P=trial.P, zs=fractions)
        if not self._is_liquid(phase):
            return list(phase.lnphis())
        of_ammonia, of_water = log_activity_coefficients(fractions[self.ammonia], phase.T)
        return list(phase.lnphis() + np.where(self.is_water, of_water, of_ammonia))

    def _enthalpy_J_mol(self, part: PhaseAmount, phase: Any) -> float:
        excess = excess_enthalpy_J_mol(part.fractions[self.ammonia]) if self._is_liquid(phase) else 0.0
        return float(phase.H()) + excess
