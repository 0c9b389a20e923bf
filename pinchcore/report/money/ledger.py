"""What a network, a target or a machine costs to buy and to run."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

from pinchcore.cost_targets import NEAR_LEAST, CostTargets
from pinchcore.economics.costs import Purchase
from pinchcore.economics.machines import MachineCosts
from pinchcore.economics.utilities import Utility
from pinchcore.existing.reuse import Reuse
from pinchcore.machines.costing import Bill
from pinchcore.networks.design import Design, Duties, SizedExchanger, StreamDrop
from pinchcore.networks.evaluation import find_sides, list_loads
from pinchcore.problem import Problem
from pinchcore.report.money.prices import Prices, list_priced
from pinchcore.report.toolkit.formulas import add_up, below, choose, is_live, least, name_cell, show_figure
from pinchcore.streams import Kind

Charged = tuple[float, float]  # a capital cost, and the share of it that is charged each year


@dataclass(frozen=True, slots=True)
class Totals:
    """A design's figures, under the names that they have there."""

    capital_cost: float
    annual_capital_cost: float
    operating_cost: float
    total_annual_cost: float
    pumping_cost: float
    co2_t_year: float | None
    carbon_cost: float  # these two are parts of the operating cost
    maintenance_cost: float
    other_capital: Mapping[str, float]
    net_duties: Duties

    def net_utility_kW(self, kind: Kind) -> float:
        return add_up(kW for utility, kW in self.net_duties if utility.kind == kind)


class Ledger:
    def __init__(self, prices: Prices) -> None:
        self.prices = prices
        self._totals: dict[int, tuple[Design, Totals]] = {}

    def cost(self, design: Design) -> Totals:
        if id(design) not in self._totals:
            self._totals[id(design)] = design, self._add_up_design(design)
        return self._totals[id(design)][1]

    def name_design(self, design: Design) -> tuple[str, str]:
        """As it stands in the names of its cells, and in their titles."""
        return design.name, design.title

    def _add_up_design(self, design: Design) -> Totals:
        (key, title), prices = self.name_design(design), self.prices

        def name(figure: str, value: float, known: float) -> float:
            return name_cell(f"{figure} {key}", f"{title}: {figure}", complete(value, known))

        machines, loads = self.price_machines(design.problem.machines), self.list_loads(design)
        others = self._list_other_capital(design, machines)
        units = [self.charge_unit(design, unit) for unit in design.units]
        capital = name("capital", add_up([*(cost for cost, _ in units), *others.values()]), design.capital_cost)
        if all(is_same(annuity, prices.annuity) for _, annuity in units):
            annual = (capital - machines.capital_cost) * prices.annuity
        else:
            rest = add_up(others.values()) - machines.capital_cost
            annual = charge_yearly([*units, (rest, prices.annuity)])
        annual = name("annual capital", annual + machines.annual_capital_cost, design.annual_capital_cost)
        pumping = add_up(map(self.price_pumping, design.drops))
        running = add_up([*(self.bill(*load) for load in loads), pumping, machines.operating_cost])
        operating = name("operating cost", running, design.operating_cost)
        tonnes = self.count_co2(loads) + machines.co2_t_year
        tonnes = (
            name_cell(f"emissions {key}", f"{title}: tonnes of CO2 in a year", tonnes) if is_live(tonnes) else tonnes
        )
        total, carbon = name("total cost", annual + operating, design.total_annual_cost), prices.carbon_price * tonnes
        co2_t_year = None if design.co2_t_year is None else tonnes
        return Totals(
            capital, annual, operating, total, pumping, co2_t_year, carbon, machines.maintenance_cost, others, loads
        )

    def _list_other_capital(self, design: Design, machines: MachineCosts) -> dict[str, float]:
        """Any item that no input cell prices stays the sum that it is."""
        prices, tank = self.prices, design.tank
        live = {
            "Tank": prices.price_purchase(tank.storage.law.buy(tank.volume_m3)) if tank else 0.0,
            "Machines": machines.capital_cost - machines.changes_cost,
        }
        others = {what: live.get(what, cost) for what, cost in design.other_capital.items()}
        return others | ({"New splits": design.new_splits * prices.split_cost} if design.new_splits else {})

    def price_unit(self, design: Design, unit: SizedExchanger) -> float:
        """An exchanger's capital cost."""
        return self.charge_unit(design, unit)[0]

    def charge_unit(self, design: Design, unit: SizedExchanger) -> Charged:
        prices, exchanger = self.prices, unit.exchanger
        law = design.problem.costs.law(*find_sides(exchanger, design.schedule, design.tank))
        bought = prices.price_purchase(unit.bought, exchanger.id) if unit.bought else 0.0
        moving = prices.move_share * prices.price_purchase(unit.moved) if unit.moved else 0.0
        cost = add_up((bought, prices.price_pipes(law) if exchanger.is_new else 0.0, moving))
        return complete(cost, unit.capital_cost), prices.find_annuity(law)

    def charge_purchases(self, purchases: Iterable[Purchase]) -> list[Charged]:
        return [(self.prices.price_purchase(each), self.prices.find_annuity(each.law)) for each in purchases]

    def list_loads(self, design: Design) -> Duties:
        """Its net duties, which follow the hours of its periods."""
        by_period = [net for _, net in list_loads(design.networks, design.schedule)]
        return tuple(
            (u, self.prices.average([loads.get(u.name, 0.0) for loads in by_period], design.title, u.name))
            for u, _ in sort_loads(design.net_duties)
        )

    def list_target_loads(self, problems: Sequence[Problem]) -> Duties:
        """The mean loads at the targets, from the problem of each period."""
        by_period = [{u.name: (u, kW) for u, kW in p.placement.net_duties} if p.streams else {} for p in problems]
        utilities = {name: utility for loads in by_period for name, (utility, _) in loads.items()}
        return tuple(
            (utility, self.prices.average([loads[name][1] if name in loads else 0.0 for loads in by_period]))
            for name, utility in utilities.items()
        )

    def bill(self, utility: Utility, load_kW: float, hours: float | None = None) -> float:
        """For a year's hours, or for those that are given."""
        return load_kW * (self.prices.hours if hours is None else hours) * self.prices.price_heat(utility)

    def add_bills(self, loads: Duties, hours: float | None = None) -> float:
        return add_up(self.bill(utility, load_kW, hours) for utility, load_kW in loads)

    def count_co2(self, loads: Duties) -> float:
        """Tonnes in a year. A utility with no factor counts as clean."""
        prices = self.prices
        return add_up(kW * prices.hours * (prices.find_co2_kg_kWh(utility) / 1000) for utility, kW in loads)

    def price_pumping(self, drop: StreamDrop) -> float:
        if not any(drop.powers_kW):
            return drop.pumping_cost
        return self.prices.average(drop.powers_kW) * self.prices.hours * self.prices.pumping_per_kWh

    def price_bill(self, bill: Bill) -> Bill:
        """That of a machine or of a change to the process."""
        prices = self.prices

        def add_up_MWh(by_period: Sequence[float]) -> float:
            by_period = by_period if len(by_period) > 1 else [*by_period] * len(prices.period_hours)
            return prices.average(by_period) * prices.hours / 1000 if any(by_period) else 0.0

        charged = self.charge_purchases(bill.purchases)
        capital = complete(add_up(cost for cost, _ in charged), bill.capital_cost)
        annuity = charged[0][1] if charged else prices.annuity
        if not math.isclose(capital * annuity, bill.annual_capital_cost):  # beside a law that gives the cost of a year
            annuity = bill.annual_capital_cost / bill.capital_cost
        live = replace(bill, capital_cost=capital, annual_capital_cost=capital * annuity)
        if (grid := bill.grid) is None:
            return live
        sold_MWh = add_up_MWh([max(kW - grid.demand_kW, 0.0) for kW in bill.powers_kW])
        bought_MWh, fuel_MWh = add_up_MWh([-kW for kW in bill.powers_kW]), add_up_MWh(bill.fuels_kW)
        sales = sold_MWh * 1000 * prices.export_per_kWh if sold_MWh else 0.0
        co2_t_year = bought_MWh * grid.co2_kg_kWh + fuel_MWh * bill.fuel.co2_kg_kWh
        upkeep = bill.maintenance_per_MWh
        return replace(
            live,
            electricity_MWh=bought_MWh,
            electricity_cost=(bought_MWh + sold_MWh) * 1000 * prices.power_per_kWh - sales,
            fuel_MWh=fuel_MWh,
            fuel_cost=fuel_MWh * 1000 * prices.price_fuel(bill.fuel) if fuel_MWh else 0.0,
            maintenance_cost=abs(bought_MWh) * prices.read(upkeep) if upkeep else 0.0,
            co2_t_year=co2_t_year,
            carbon_cost=co2_t_year * prices.carbon_price,
        )

    def price_machines(self, costs: MachineCosts) -> MachineCosts:
        """Those of the machines and the changes that a plant counts on."""
        bills = [self.price_bill(cast(Bill, bill)).totals for bill in costs.bills]
        return sum(bills, MachineCosts()) if bills else costs

    def price_target(self, point: CostTargets, problem: Problem) -> CostTargets:
        """The same loads, areas and units. `problem` is a steady plant's, at any ΔTmin."""
        machines, charged = self.price_machines(problem.machines), self.charge_purchases(point.purchases)
        capital = complete(add_up(cost for cost, _ in charged) + machines.capital_cost, point.capital_cost)
        if all(is_same(annuity, self.prices.annuity) for _, annuity in charged):
            charged = [(capital - machines.capital_cost, self.prices.annuity)]
        return replace(
            point,
            capital_cost=capital,
            annual_capital_cost=complete(
                charge_yearly(charged) + machines.annual_capital_cost, point.annual_capital_cost
            ),
            operating_cost=complete(self.add_bills(point.loads) + machines.operating_cost, point.operating_cost),
            co2_t_year=None if point.co2_t_year is None else self.count_co2(point.loads) + machines.co2_t_year,
        )

    def price_reuse(self, design: Design, reuse: Reuse) -> Reuse:
        prices, totals, moves, spared = self.prices, self.cost(design), [], []
        for unit in (unit for unit in design.units if unit.exchanger.id in reuse.existing_for):
            spared.append(self.charge_unit(design, unit))
            if moved := reuse.moves.get(unit.exchanger.id):
                moving = prices.move_share * prices.price_purchase(moved) + prices.price_pipes(moved.law)
                moves.append((moving, spared[-1][1]))
        moves += [(reuse.splits * prices.split_cost, prices.annuity)] if reuse.splits else []
        annual = totals.total_annual_cost - charge_yearly(spared) + charge_yearly(moves)
        return replace(
            reuse,
            capital_to_buy=complete(totals.capital_cost - add_up(cost for cost, _ in spared), reuse.capital_to_buy),
            repiping_cost=complete(add_up(cost for cost, _ in moves), reuse.repiping_cost),
            total_annual_cost=complete(annual, reuse.total_annual_cost),
        )


def describe_fixed_sums(design: Design) -> str:
    """A sentence to follow another, on the capital that no input cell prices."""
    bought = {
        "the booster pumps": any(drop.pump_cost for drop in design.drops),
        "the change to the process": design.problem.machines.changes_cost,
    }
    names = " and of ".join(name for name, is_bought in bought.items() if is_bought)
    return f" The price of {names} is a fixed sum, which follows no input cell." if names else ""


def sort_loads(loads: Duties) -> Duties:
    """Heating and then cooling, each from the hottest down."""
    return tuple(sorted(loads, key=lambda load: (load[0].kind == "cold", -load[0].t_in_C)))


def show_priced(unit: SizedExchanger, what: str, value: float) -> float:
    """A unit's duty, area, shells or factor, for the cell that the formula of its price is to refer to."""
    priced = list_priced(unit.bought).get(what, math.nan) if unit.bought else math.nan
    return show_figure(priced, unit.exchanger.id, what) if math.isclose(priced, value) else value


def locate_optimum(sweep: Sequence[CostTargets]) -> tuple[float, float]:
    """The ΔTmin and the total annual cost of the point that `find_optimum` chooses."""
    points = sorted(sweep, key=lambda point: abs(point.dt_min_K - 10))
    points = [point for point in points if math.isfinite(point.total_annual_cost)] or points[:1]
    cost, dt_min_K = least(*(point.total_annual_cost for point in points)), points[-1].dt_min_K
    limit = cost + NEAR_LEAST * abs(cost)
    for point in reversed(points[:-1]):
        dt_min_K = choose(below(limit, point.total_annual_cost), dt_min_K, point.dt_min_K)
    return (name_cell("best approach", "ΔTmin of the least cost target", dt_min_K) if is_live(cost) else dt_min_K), cost


def charge_yearly(items: Iterable[Charged]) -> float:
    """The sum of each cost times its annuity, with like annuities gathered."""
    groups: dict[object, tuple[list[float], float]] = {}
    for cost, annuity in items:
        groups.setdefault(getattr(annuity, "node", annuity), ([], annuity))[0].append(cost)
    return add_up(add_up(costs) * annuity for costs, annuity in groups.values())


def complete(formula: float, known: float) -> float:
    """The formula, with whatever else the evaluator counts as a fixed sum. So the two never differ as written."""
    if not (math.isfinite(known) and math.isfinite(formula)):
        return known
    return formula if math.isclose(formula, known, rel_tol=1e-9, abs_tol=1e-6) else formula + (known - float(formula))


def is_same(one: float, other: float) -> bool:
    """Whether two figures are one formula."""
    return getattr(one, "node", one) is getattr(other, "node", other)
