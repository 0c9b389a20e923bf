"""Which of the exchangers that a plant owns could serve in a new network."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pinchcore.economics.costs import Purchase
from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.networks.evaluation import AREA_MARGIN, find_sides
from pinchcore.networks.relocation import EXCHANGER, name_equipment, needs_own_equipment


@dataclass(frozen=True, slots=True)
class Reuse:
    """Judged by area alone: pressure, materials and place are for the engineer to check."""

    existing_for: Mapping[str, str]  # a unit of the new network -> the existing exchanger that can be it
    capital_to_buy: float
    area_to_buy_m2: float
    repiping_cost: float = 0.0  # of the existing exchangers that leave their present service
    total_annual_cost: float = math.inf  # of changing to the network: what is bought, re-piping and operating
    moves: Mapping[str, Purchase] = field(default_factory=dict)  # by the new unit: the exchanger as if it were new
    splits: int = 0  # that today's plant lacks

    @property
    def investment(self) -> float:
        return self.capital_to_buy + self.repiping_cost


def find_reuse(design: Design, areas_m2: Mapping[str, float], today: Design | None = None) -> Reuse:
    """The assignment that saves most capital. Re-piping counts against it, so a unit stays where it still fits."""
    from scipy.optimize import linear_sum_assignment

    standing = {unit.exchanger.id: unit for unit in today.units} if today else {}
    stock = [(name, _find_working_area(area_m2, standing.get(name))) for name, area_m2 in areas_m2.items()]
    costs = design.problem.costs

    def find_move(unit: SizedExchanger, name: str) -> Purchase | None:
        if name not in standing or _find_streams(standing[name]) == _find_streams(unit):
            return None
        law = costs.law(*find_sides(unit.exchanger, design.schedule, design.tank))
        size = unit.exchanger.duty_kW if law.by_duty else areas_m2[name]
        return law.buy(size, max(standing[name].exchanger.owned_shells, 1))

    def price_move(unit: SizedExchanger, name: str) -> float:
        moved = find_move(unit, name)
        return costs.move_share * moved.cost + moved.law.piping if moved else 0.0

    def gain(unit: SizedExchanger, name: str, area_m2: float) -> float:
        if not _can_serve(area_m2, standing.get(name), today, unit, design):
            return 0.0
        return max(unit.capital_cost - price_move(unit, name) - 1e-6 * area_m2, 0.0)  # of two that fit, the smaller

    existing_for, moves, splits, repiping, annual_gain = {}, {}, 0, 0.0, 0.0
    if gains := [[gain(unit, *each) for each in stock] for unit in design.units]:
        for row, column in zip(*linear_sum_assignment(gains, maximize=True), strict=True):
            if gains[row][column]:
                unit, name = design.units[row], stock[column][0]
                existing_for[unit.exchanger.id], move = name, price_move(unit, name)
                repiping += move
                if moved := find_move(unit, name):
                    moves[unit.exchanger.id] = moved
                annual_gain += unit.annual_capital_cost * (1 - move / unit.capital_cost)
    bought = [unit for unit in design.units if unit.exchanger.id not in existing_for]
    capital = sum(unit.capital_cost for unit in bought) + sum(design.other_capital.values())
    if today:
        owned = replace(design.network, owned_splits=today.network.owned_splits)
        splits = replace(design, networks=(owned,)).new_splits
        repiping += splits * costs.split_cost
        annual_gain -= splits * costs.split_cost * costs.process.annuity
    area_m2 = sum(unit.rating.area_m2 for unit in bought)
    return Reuse(existing_for, capital, area_m2, repiping, design.total_annual_cost - annual_gain, moves, splits)


def _find_working_area(area_m2: float, standing: SizedExchanger | None) -> float:
    """What an exchanger is worth at the film coefficients' U. One that no area describes is not offered."""
    if standing is None:
        return area_m2
    owned = standing.exchanger
    return 0.0 if math.isinf(owned.owned_area_m2) else owned.owned_area_m2 * min(owned.u_share, 1.0)


def _can_serve(
    area_m2: float, standing: SizedExchanger | None, today: Design | None, unit: SizedExchanger, design: Design
) -> bool:
    """Whether an exchanger of this working area could be the new unit. One from stock has no `standing`."""
    kind, streams = find_kind(unit, design), _find_streams(unit)
    if standing is None or today is None:
        return kind == EXCHANGER and area_m2 * AREA_MARGIN >= unit.rating.area_m2
    if kind != find_kind(standing, today) or (standing.exchanger.is_built_in and streams != _find_streams(standing)):
        return False
    if any(needs_own_equipment(name, design.schedule) for name in streams - _find_streams(standing)):
        return False
    if unit.hardware:  # the working area is at the film coefficients' U, and the unit's own at that of its design
        area_m2 /= unit.hardest_run.u_share
    law = design.problem.costs.law(*find_sides(unit.exchanger, design.schedule, design.tank))
    if kind == "fired heater" or law.by_duty:
        return max(standing.duties_kW) * AREA_MARGIN >= max(unit.duties_kW)
    if (shells := standing.exchanger.owned_shells) and design.problem.costs.correction(law) is None:
        return all(run.rating.fits_shells(shells, area_m2 * AREA_MARGIN) for run in unit.runs if run)
    return area_m2 * AREA_MARGIN >= unit.rating.area_m2


def find_kind(unit: SizedExchanger, design: Design) -> str:
    """A plain exchanger, or the special equipment that its utility asks for."""
    sides = find_sides(unit.exchanger, design.schedule, design.tank)
    return next((kind for side in sides if (kind := name_equipment(side, design.schedule)) != EXCHANGER), EXCHANGER)


def _find_streams(unit: SizedExchanger) -> set[str]:
    hot, cold = unit.exchanger.hot, unit.exchanger.cold
    return {"heater": {cold}, "cooler": {hot}}.get(unit.service, {hot, cold})
