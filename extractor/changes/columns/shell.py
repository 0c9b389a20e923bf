"""A column's size, and what its shell, trays and vacuum pump cost, installed, in dollars of the usual cost index.

The correlations are those of Seider and others, and Fair's for flooding, as BioSTEAM 2.54's design tools give them.
They are in feet, pounds and torr.
"""

import math

from pinchcore.economics.catalogue import COST_INDEX

ATMOSPHERE_BAR = 1.01325
LEAST_UNPUMPED_BAR = 0.95  # a vent to the air, on high ground or in bad weather
DESIGN_FLOODING = 0.8
TRAY_SPACING_M, TRAY_EFFICIENCY, END_ROOM_M = 0.6, 0.7, 4.3  # assumed
DOWNCOMER_SHARE = 0.1
LEAST_DIAMETER_M, WIDEST_TRAY_M, WIDEST_SHELL_M = 0.5, 4.9, 10.0
STRESS_BAR, STEEL_KG_M3, CORROSION_M = 0.85 * 1034.0, 7850.0, 0.0032  # carbon steel, with its welds
COLUMN_INSTALLATION = VACUUM_INSTALLATION = 4.0  # assumed, as for pumps
RETRAYING = 4.0  # assumed: high-capacity trays at twice the price of sieve trays, and as much again to fit them
OPENING = 50_000.0  # assumed: cleaning, scaffolding, welding on the shell and its inspection, without lost production
VACUUM_WALL = 1.5  # assumed: with its stiffening rings, over the wall for no pressure
SEIDER_INDEX, VACUUM_INDEX = 500.0, 567.0
FT_PER_M, LB_PER_KG, TORR_PER_BAR = 1 / 0.3048, 2.20462, 750.06


def find_diameter_m(liquid_kg_s: float, vapour_kg_s: float, liquid_kg_m3: float, vapour_kg_m3: float) -> float:
    """Of trays at 80 % of flooding, where u = C √((ρL - ρV) / ρV) and C falls with F = (L / V) √(ρV / ρL).

    At F = 0.1, C is 0.093 m/s, so these 5 m³/s may rise at 1.48 m/s through nine tenths of 3.74 m²:

    >>> round(find_diameter_m(20, 10, 800, 2), 1)
    2.2
    """
    flow_parameter = liquid_kg_s / vapour_kg_s * math.sqrt(vapour_kg_m3 / liquid_kg_m3)
    capacity_m_s = 0.0105 + 8.127e-4 * (1e3 * TRAY_SPACING_M) ** 0.755 * math.exp(-1.463 * flow_parameter**0.842)
    velocity_m_s = DESIGN_FLOODING * capacity_m_s * math.sqrt(liquid_kg_m3 / vapour_kg_m3 - 1)
    return math.sqrt(4 / math.pi * vapour_kg_s / vapour_kg_m3 / velocity_m_s / (1 - DOWNCOMER_SHARE))


def find_height_m(stages: float) -> float:
    return stages / TRAY_EFFICIENCY * TRAY_SPACING_M + END_ROOM_M


def price_new_trays(diameter_m: float, stages: float) -> float:
    """High-capacity trays, or packing, in a shell that stands."""
    return OPENING + RETRAYING * _buy_trays(diameter_m, stages)


def price_nozzles(diameter_m: float) -> float:
    """For a new feed or draw, with the two stages around it."""
    return price_new_trays(diameter_m, 2)


def price_column(diameter_m: float, stages: float, pressure_bar: float) -> float:
    """A carbon-steel shell with its platforms and trays. One that would be too wide is several side by side."""
    shells = math.ceil((diameter_m / WIDEST_SHELL_M) ** 2)
    diameter_m, height_m = max(diameter_m / math.sqrt(shells), LEAST_DIAMETER_M), find_height_m(stages)
    design_barg = max(1.1 * pressure_bar, pressure_bar + 1.7) - ATMOSPHERE_BAR
    rigid_m = max(0.00635, 0.0032 + 0.0026 * diameter_m) * (VACUUM_WALL if is_vacuum(pressure_bar) else 1.0)
    wall_m = max(design_barg * diameter_m / (2 * STRESS_BAR - 1.2 * design_barg), rigid_m) + CORROSION_M
    log_lb = math.log(math.pi * diameter_m * (height_m + 0.8 * diameter_m) * wall_m * STEEL_KG_M3 * LB_PER_KG)
    shell = math.exp(7.2756 + 0.18255 * log_lb + 0.02297 * log_lb**2)
    platforms: float = 300.9 * (diameter_m * FT_PER_M) ** 0.63316 * (height_m * FT_PER_M) ** 0.80161
    bought = (shell + platforms) * COST_INDEX / SEIDER_INDEX + _buy_trays(diameter_m, stages)
    return shells * COLUMN_INSTALLATION * bought


def size_vacuum_pump(diameter_m: float, stages: float, pressure_bar: float) -> tuple[float, float]:
    """The price and the kW of a liquid-ring pump for the air that leaks in, and twice as much vapour with it."""
    volume_ft3 = math.pi / 4 * diameter_m**2 * find_height_m(stages) * FT_PER_M**3
    log_torr = math.log(torr := pressure_bar * TORR_PER_BAR)
    load_lb_h = 3 * (5 + max(0.0298 + 0.03088 * log_torr - 5.733e-4 * log_torr**2, 0.0) * volume_ft3**0.66)
    suction_ft3_min = max(load_lb_h / 60 / 0.075 * ATMOSPHERE_BAR / pressure_bar, 50.0)  # the smallest that is priced
    price = VACUUM_INSTALLATION * 8250 * suction_ft3_min**0.37 * COST_INDEX / VACUUM_INDEX
    return price, 21.4 * max(load_lb_h / LB_PER_KG / torr, 0.2) ** 0.924


def is_vacuum(pressure_bar: float) -> bool:
    return pressure_bar < LEAST_UNPUMPED_BAR


def _buy_trays(diameter_m: float, stages: float) -> float:
    """Beyond the correlation's range, a tray's price goes with its area."""
    priced_m = min(diameter_m, WIDEST_TRAY_M)
    each = 412.7 * math.exp(0.1482 * priced_m * FT_PER_M) * (diameter_m / priced_m) ** 2
    return stages / TRAY_EFFICIENCY * each * COST_INDEX / SEIDER_INDEX
