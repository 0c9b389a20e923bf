"""Cubic equations of state and activity models, on the phase equations and data of `thermo`."""

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from copy import copy
from itertools import combinations
from typing import Any, Literal, Self

import numpy as np
import thermo
from thermo import unifac

from adapters.fluids.compounds.estimates import wilson_boiling_point_K, wilson_log_k
from adapters.fluids.compounds.substances import Substance
from adapters.fluids.models import correlations
from adapters.fluids.models.flash import LogFugacities, PhaseAmount, Vector, split_phases
from adapters.fluids.models.interface import FlashFailure, ModelError, NotApplicable, Point, PropertyModel
from pinchcore.display.text import list_names
from pinchcore.notes import phrase

MOST_FLASHES = 1500  # for one duty; a usual one takes under 100
WATER_HYDROCARBON_KIJ = 0.5
METHYL_GROUP = 1
CRITICAL_COVOLUMES = 3.9  # a cubic equation's critical volume over its b
NOTICEABLE = 0.02  # of a compound whose missing parameter is told
GAS_BOILING_K = 280.0


class Mixture(PropertyModel):
    method = "thermo"
    gas: Any
    liquid: Any

    def __init__(self, substances: Sequence[Substance], fractions: Sequence[float], two_liquids: bool) -> None:
        self.substances, self.two_liquids = substances, two_liquids
        self.feed = np.array(fractions)
        self.t_critical = np.array([substance.t_critical_K for substance in substances])
        self.p_critical = np.array([substance.p_critical_Pa for substance in substances])
        self.acentric = np.array([substance.acentric_factor for substance in substances])
        self.is_water = np.array([substance.is_water for substance in substances])
        self.kg_mol = float(self.feed @ [substance.molar_mass for substance in substances]) / 1e3
        self.t_range_K = 0.3 * float(self.feed @ self.t_critical), float(self.t_critical.max())
        self.heat_capacities = [correlations.load_gas_heat_capacity(substance) for substance in substances]
        self.known: dict[tuple[float, float], Point] = {}

    @abstractmethod
    def estimate_log_fugacities(self, t_K: float, p_Pa: float) -> Vector:
        """ln φ in an ideal liquid."""

    @abstractmethod
    def _is_vapour(self, part: PhaseAmount, phase: Any) -> bool: ...

    def _is_dense(self, p_Pa: float) -> bool:
        return False

    def _enthalpy_J_mol(self, part: PhaseAmount, phase: Any) -> float:
        return float(phase.H())

    def _bind_log_fugacities(self, phase: Any) -> LogFugacities:
        bound: LogFugacities = phase.lnphis_at_zs
        return bound

    def with_fractions(self, fractions: Vector) -> Self:
        """The same equations for another mixture of its compounds."""
        other = copy(self)
        other.feed, other.known = fractions, {}
        other.kg_mol = float(fractions @ [substance.molar_mass for substance in self.substances]) / 1e3
        return other

    def find_enthalpy_J_mol(self, fractions: Vector, t_K: float, p_Pa: float, *, is_vapour: bool) -> float:
        """Of one phase of any composition, whether it is stable or not."""
        part = PhaseAmount(0 if is_vapour else 1, 1.0, fractions.tolist(), 1.0)
        return self._enthalpy_J_mol(part, (self.gas, self.liquid)[part.trial].to(T=t_K, P=p_Pa, zs=part.fractions))

    def at_temperature(self, t_K: float, p_Pa: float) -> Point:
        if (t_K, p_Pa) not in self.known:
            if len(self.known) >= MOST_FLASHES:
                raise ModelError(f"its curve does not settle in {MOST_FLASHES} flashes")
            try:
                with np.errstate(all="raise", under="ignore"):
                    self.known[t_K, p_Pa] = self._flash(t_K, p_Pa)
            except Exception as error:  # thermo raises whatever its arithmetic happens to meet
                raise FlashFailure(
                    phrase("its flash fails at {:.1f °C} and {:.4g bar}", t_K - 273.15, p_Pa / 1e5)
                ) from error
        return self.known[t_K, p_Pa]

    def _flash(self, t_K: float, p_Pa: float) -> Point:
        gas, liquid = (phase.to(T=t_K, P=p_Pa, zs=self.feed.tolist()) for phase in (self.gas, self.liquid))
        phases, guesses = [gas, liquid], [np.zeros(len(self.feed)), self.estimate_log_fugacities(t_K, p_Pa)]
        if self.two_liquids:  # start from an oil that repels water, and from all but pure water
            guesses[1] = guesses[1] + 5.0 * self.is_water
            guesses.append(np.array(liquid.lnphis_at_zs((0.999 * self.is_water + 0.001 * self.feed).tolist())))
            phases.append(liquid)
        parts = split_phases(self.feed, [self._bind_log_fugacities(phase) for phase in phases], np.array(guesses))
        present = [(part, phases[part.trial].to(T=t_K, P=p_Pa, zs=part.fractions)) for part in parts if part.amount]
        enthalpy = sum(part.amount * self._enthalpy_J_mol(part, phase) for part, phase in present) / self.kg_mol
        if not math.isfinite(enthalpy):
            raise ModelError("its enthalpy is not a number")
        gases = [(phase.Z(), part.amount) for part, phase in present if self._is_vapour(part, phase)]
        liquids = len(present) - bool(gases)
        vapour = 0.0 if not gases else 1.0 if not liquids else min(max(gases)[1], 1 - 1e-12)
        # The phase nearest to forming: any liquid in a vapour, or the vapour over liquids
        absent = [part.saturation for part in parts if not part.amount and (vapour == 1 or part.trial == 0)]
        margin = math.log(max(absent)) * (-1 if vapour else 1) if absent and vapour in (0, 1) else 0.0
        return Point(t_K, p_Pa, enthalpy, vapour, liquids, len(present) == 1 and self._is_dense(p_Pa), margin=margin)


class Cubic(Mixture):
    """Peng-Robinson or Soave-Redlich-Kwong. "twu" is Peng-Robinson with each compound's own vapour-pressure fit."""

    def __init__(
        self,
        substances: Sequence[Substance],
        fractions: Sequence[float],
        two_liquids: bool,
        equation: Literal["peng-robinson", "srk", "twu"],
        interactions: Mapping[frozenset[str], float],
    ) -> None:
        super().__init__(substances, fractions, two_liquids)
        kijs = [[0.0] * len(substances) for _ in substances]
        unknown = []
        for (i, a), (j, b) in combinations(enumerate(substances), 2):
            kij = interactions.get(frozenset((a.label, b.label)), correlations.find_kij(a, b))
            if kij is None and (a.is_water or b.is_water) and not (a.is_polar and b.is_polar):
                kij = WATER_HYDROCARBON_KIJ if two_liquids else 0.0
            if kij is None and min(fractions[i], fractions[j]) > NOTICEABLE and _needs_kij(a, b, equation == "twu"):
                unknown.append(f"{a.label} with {b.label}")
            kijs[i][j] = kijs[j][i] = kij or 0.0
        constants = {"Tcs": self.t_critical.tolist(), "Pcs": self.p_critical.tolist(), "omegas": self.acentric.tolist()}
        constants["kijs"] = kijs
        if equation == "twu":
            constants["alpha_coeffs"] = [correlations.find_twu_coefficients(substance) for substance in substances]
            constants["cs"] = [0.0] * len(substances)  # shifting the volume moves no phase boundary
        self.doubts = (f"no interaction parameter is known for {list_names(unknown, most=3)}",) if unknown else ()
        eos, self.name = {
            "peng-robinson": (thermo.PRMIX, "Peng-Robinson"),
            "srk": (thermo.SRKMIX, "Soave-Redlich-Kwong"),
            "twu": (thermo.PRMIXTranslatedConsistent, "Peng-Robinson-Twu"),
        }[equation]
        self.gas = thermo.CEOSGas(eos, constants, HeatCapacityGases=self.heat_capacities)
        self.liquid = thermo.CEOSLiquid(eos, constants, HeatCapacityGases=self.heat_capacities)

    def estimate_log_fugacities(self, t_K: float, p_Pa: float) -> Vector:
        return wilson_log_k(t_K, p_Pa, self.t_critical, self.p_critical, self.acentric)

    def _is_liquid(self, phase: Any) -> bool:
        return bool(phase.V() <= CRITICAL_COVOLUMES * phase.eos_mix.b)

    def _is_vapour(self, part: PhaseAmount, phase: Any) -> bool:
        """Less dense than at its critical point, or hotter, with critical constants averaged by volume."""
        volumes = part.fractions * self.t_critical / self.p_critical
        return bool(not self._is_liquid(phase) or volumes @ self.t_critical / volumes.sum() < phase.T)

    def _is_dense(self, p_Pa: float) -> bool:
        return bool(p_Pa > self.feed @ self.p_critical)

    def is_supercritical(self, point: Point) -> bool:
        return point.is_dense and bool(0.9 < point.t_K / (self.feed @ self.t_critical) < 1.5)


class Activity(Mixture):
    """An ideal gas over liquids that follow modified UNIFAC (Dortmund), or Raoult's law if `is_ideal`."""

    def __init__(
        self,
        substances: Sequence[Substance],
        fractions: Sequence[float],
        two_liquids: bool,
        is_ideal: bool,
        p_Pa: float,
    ) -> None:
        super().__init__(substances, fractions, two_liquids and not is_ideal)
        self.name = "Raoult's law" if is_ideal else "modified UNIFAC (Dortmund)"
        if len(substances) == 1:
            self.name = f"vapour-pressure and heat data for {substances[0].label}"
        self.vapour_pressures = [correlations.load_vapour_pressure(substance) for substance in substances]
        self.gas = thermo.IdealGas(HeatCapacityGases=self.heat_capacities)
        self.liquid = thermo.GibbsExcessLiquid(
            VaporPressures=self.vapour_pressures,
            HeatCapacityGases=self.heat_capacities,
            EnthalpyVaporizations=[correlations.load_latent_heat(substance) for substance in substances],
            GibbsExcessModel=None if is_ideal or len(substances) == 1 else self._build_unifac(),
            caloric_basis="Hvap",
        )

        # Where each compound would condense from the feed, by Wilson's estimate
        anchors_K = wilson_boiling_point_K(self.feed * p_Pa, self.t_critical, self.p_critical, self.acentric)
        self.excess_at_anchor = [
            _measured_excess_J_mol(s, t_K) for s, t_K in zip(substances, anchors_K.tolist(), strict=True)
        ]

    def _enthalpy_J_mol(self, part: PhaseAmount, phase: Any) -> float:
        if part.trial == 0:
            return float(phase.H())
        excess = [_measured_excess_J_mol(substance, phase.T) for substance in self.substances]
        return float(phase.H() + np.dot(part.fractions, np.subtract(excess, self.excess_at_anchor)))

    def _build_unifac(self) -> Any:
        groups = []
        for substance, fraction in zip(self.substances, self.feed, strict=True):
            own = correlations.find_unifac_groups(substance)
            if not own and not substance.is_light_gas and fraction > 0.01:
                raise NotApplicable(f"it has no groups for {substance.label}")
            # A light gas dissolves much as a small alkane would: hardly at all in water, and freely in oil.
            groups.append(own or {METHYL_GROUP: 1})
        main = {
            unifac.DOUFSG[group].main_group_id: unifac.DOUFSG[group].main_group
            for own, substance, fraction in zip(groups, self.substances, self.feed, strict=True)
            if fraction > NOTICEABLE and not substance.is_light_gas
            for group in own
        }
        # thermo takes a missing parameter as zero without a word.
        if missing := [(a, b) for a, b in combinations(sorted(main), 2) if b not in unifac.DOUFIP2016.get(a, {})]:
            pairs = ", ".join(f"{main[a]} with {main[b]}" for a, b in missing)
            self.doubts = (f"UNIFAC has no parameters for the groups {pairs}",)
        present = [s for s, fraction in zip(self.substances, self.feed, strict=True) if fraction > NOTICEABLE]
        gases = [s.label for s in present if s.is_polar and (s.t_boiling_K or math.inf) < GAS_BOILING_K]
        if gases and any(substance.is_water for substance in present):
            self.doubts += (f"UNIFAC's groups are a poor guide to so small a molecule as {gases[0]} in water",)
        return unifac.UNIFAC.from_subgroups(
            298.15, self.feed.tolist(), groups, unifac.DOUFSG, unifac.DOUFIP2016, version=1
        )

    def estimate_log_fugacities(self, t_K: float, p_Pa: float) -> Vector:
        return np.array([math.log(pressure(t_K) / p_Pa + 1e-300) for pressure in self.vapour_pressures])

    def _is_vapour(self, part: PhaseAmount, phase: Any) -> bool:
        return part.trial == 0


def _needs_kij(a: Substance, b: Substance, is_own_choice: bool) -> bool:
    """Whether kij = 0 would misplace their boiling. A file that names an equation may well have used 0 itself."""
    if a.is_fluorocarbon or b.is_fluorocarbon:
        return True
    are_condensable = all(substance.formula and not substance.is_light_gas for substance in (a, b))
    return is_own_choice and are_condensable and (a.is_polar or b.is_polar)


def _measured_excess_J_mol(substance: Substance, t_K: float) -> float:
    """What a liquid's measured heat capacity adds to thermo's enthalpy: ∫(cp_liquid - cp_gas) dT + L(T).

    T is in K, the heat capacities in J/mol K and the latent heat L in J/mol; only differences count. By Kirchhoff's
    law it would be constant if the vapour were ideal. Without it methanol's heat capacity is overstated by 17 %, which
    is about 15 J/mol K, and acetic acid's is halved:

    >>> methanol = Substance("methanol", 32.04, "67-56-1", "CH4O", 513.4, 82.2e5, 0.563, 337.6)
    >>> -20 < (_measured_excess_J_mol(methanol, 333.15) - _measured_excess_J_mol(methanol, 293.15)) / 40 < -10
    True
    """
    measured = correlations.load_liquid_heat_capacity(substance)
    if measured is None or substance.is_light_gas:
        return 0.0
    low_K, high_K = measured.T_limits[measured.method]
    t_K = max(min(t_K, high_K, 0.9 * substance.t_critical_K), low_K)
    gas = correlations.load_gas_heat_capacity(substance).T_dependent_property_integral(low_K, t_K)
    latent = correlations.load_latent_heat(substance)(t_K) or 0.0
    return float(measured.T_dependent_property_integral(low_K, t_K) - gas + latent)
