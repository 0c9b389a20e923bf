"""The price and the area of a unit as those of its hardware."""

from dataclasses import replace

from pinchcore.economics.formulas import count_shells
from pinchcore.equipment.hardware import Geometry, Hardware
from pinchcore.networks.design import Design, Run, SizedExchanger
from pinchcore.networks.evaluation import find_sides, price_unit


def price_hardware(design: Design, unit: SizedExchanger, hardware: Hardware) -> SizedExchanger:
    """By the same cost law as any other unit."""
    costs, geometry = design.problem.costs, hardware.geometry
    sides = find_sides(unit.exchanger, design.schedule, design.tank)
    is_added = bool(unit.exchanger.owned_area_m2)
    law = costs.added_area_law(*sides) if is_added else costs.law(*sides)
    if isinstance(geometry, Geometry) and geometry.shell_type != "double pipe":
        count = shells = geometry.shells_in_series * geometry.shells_in_parallel
    else:
        count, shells = 1, count_shells(hardware.area_m2, 1, law.largest)
    bought = law.buy(hardware.area_m2, count)
    capital = price_unit(unit.exchanger, bought, unit.moved, costs.law(*sides), costs)
    return replace(
        unit,
        hardware=hardware,
        bought=bought,
        shells=shells + is_added * max(unit.exchanger.owned_shells, 1),
        capital_cost=capital,
        annual_capital_cost=capital * costs.law(*sides).annuity,
    )


def take_hardware_areas(design: Design) -> Design:
    """With the area of its hardware for each unit that has any. Its U is the one at which that area just serves."""
    return replace(design, units=tuple(map(_take_area, design.units))) if design.has_hardware else design


def _take_area(unit: SizedExchanger) -> SizedExchanger:
    if (hardware := unit.hardware) is None:
        return unit
    owned_m2 = unit.exchanger.owned_area_m2
    growth = (owned_m2 + hardware.area_m2) / (owned_m2 + unit.new_area_m2)

    def resize(run: Run) -> Run:
        rating = run.rating
        correction = rating.f_correction if owned_m2 else hardware.f_correction
        gain = rating.f_correction / correction / growth
        rating = replace(
            rating, area_m2=rating.area_m2 * growth, u_kW_m2K=rating.u_kW_m2K * gain, f_correction=correction
        )
        return replace(run, rating=rating, u_share=run.u_share * gain)

    return replace(unit, runs=tuple(run and resize(run) for run in unit.runs), new_area_m2=hardware.area_m2)
