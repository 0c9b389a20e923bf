"""What can be said of two streams without a property model."""

import math
from collections.abc import Sequence

from adapters.plant.materials import Material
from pinchcore.streams import ABSOLUTE_ZERO_C, GAS_CONSTANT

FLOW_TOLERANCE = 2e-4  # twice the usual tolerance of a recycle, and of five printed digits
FRACTION_TOLERANCE = 3e-4
# Well above any real liquid's, so that a small pump's poor efficiency still reads as a pump's.
LIQUID_VOLUME_M3_KG = 0.004


def is_same_flow(a: Material, b: Material, tolerance: float = FLOW_TOLERANCE) -> bool:
    return math.isclose(a.flow, b.flow, rel_tol=tolerance)


def is_same_composition(a: Material, b: Material) -> bool:
    """True unless the report shows a difference."""
    if any(label.endswith(("+", "-")) for label in (*a.mole_fractions, *a.mass_fractions)):
        return True  # an electrolyte's species shift with temperature
    for first, second in (a.mass_fractions, b.mass_fractions), (a.mole_fractions, b.mole_fractions):
        if first and second:
            return all(abs(first.get(key, 0) - second.get(key, 0)) <= FRACTION_TOLERANCE for key in {*first, *second})
    if a.mass_flow_kg_s and b.mass_flow_kg_s and a.molar_flow_kmol_s and b.molar_flow_kmol_s:
        molar_masses = a.mass_flow_kg_s / a.molar_flow_kmol_s, b.mass_flow_kg_s / b.molar_flow_kmol_s
        return math.isclose(*molar_masses, rel_tol=1e-3)
    return True


def is_same_material(a: Material, b: Material, tolerance: float = FLOW_TOLERANCE) -> bool:
    return is_same_flow(a, b, tolerance) and is_same_composition(a, b)


def is_duplicator(inlets: Sequence[Material], outlets: Sequence[Material]) -> bool:
    """Whether each of several outlets is a whole copy of the one inlet."""
    return len(inlets) == 1 and len(outlets) > 1 and all(_is_copy(inlets[0], outlet) for outlet in outlets)


def find_selected_inlet(inlets: Sequence[Material], outlets: Sequence[Material]) -> Material | None:
    """Of several inlets, the one of which the only outlet is a copy."""
    if len(inlets) < 2 or len(outlets) != 1:
        return None
    return next((inlet for inlet in inlets if _is_copy(inlet, outlets[0])), None)


def _is_copy(a: Material, b: Material) -> bool:
    return bool(a.flow) and a.state == b.state and is_same_material(a, b)


def find_pressure_ratio(inlet: Material, outlet: Material) -> float:
    """Outlet over inlet; 1 where either is unknown."""
    return outlet.pressure_bar / inlet.pressure_bar if inlet.pressure_bar and outlet.pressure_bar else 1.0


def list_temperatures_K(*streams: Material) -> list[float]:
    return [(stream.t_C or 0.0) - ABSOLUTE_ZERO_C for stream in streams]


def estimate_shaft_work_kW(a: Material, b: Material) -> float:
    """A generous figure for the reversible work between the two pressures: ∫V dp of an ideal gas and a light liquid.

    W = f n R T |ln(p₂/p₁)| + (1 - f) m v |p₂ - p₁| in kW, with the larger vapour fraction f, the flows n in kmol/s and
    m in kg/s, the mean temperature T in K, pressures in kPa, and an assumed liquid volume v of 0.004 m³/kg. A change
    in heat flow that is several times this cannot be a pump's, a compressor's or a turbine's.

    >>> gas = {"t_C": 26.85, "vapour_fraction": 1, "molar_flow_kmol_s": 1}
    >>> round(estimate_shaft_work_kW(Material(pressure_bar=1, **gas), Material(pressure_bar=math.e, **gas)))  # R T
    2494
    """
    if not (a.pressure_bar and b.pressure_bar):
        return 0.0
    vapour = max(1.0 if each.vapour_fraction is None else each.vapour_fraction for each in (a, b))
    moles = a.molar_flow_kmol_s or a.flow / 18
    mass = a.mass_flow_kg_s or moles * 60
    gas = moles * GAS_CONSTANT * sum(list_temperatures_K(a, b)) / 2 * abs(math.log(find_pressure_ratio(a, b)))
    liquid = mass * LIQUID_VOLUME_M3_KG * 100 * abs(a.pressure_bar - b.pressure_bar)
    return vapour * gas + (1 - vapour) * liquid
