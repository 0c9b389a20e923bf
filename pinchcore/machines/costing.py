"""What a machine of any kind costs to buy and to run."""

from collections.abc import Sequence
from dataclasses import dataclass

from pinchcore.economics.costs import CostLaw, Price, Purchase
from pinchcore.economics.machines import MachineCosts
from pinchcore.economics.utilities import Utility
from pinchcore.machines.cycle import Cycle
from pinchcore.setting_descriptions import Keys

EXPORT_SHARE = 0.5  # assumed: of the price at which power is bought


@dataclass(frozen=True, slots=True)
class Fuel:
    price_per_kWh: float = 0.0
    co2_kg_kWh: float = 0.0
    keys: Keys = ()  # of the setting of its price
    # Without that setting it costs these multiples of the utilities' prices, and at least so much.
    priced_as: tuple[tuple[Utility, float], ...] = ()
    least_per_kWh: float = 0.0


@dataclass(frozen=True, slots=True)
class PowerGrid:
    price_per_kWh: float
    export_per_kWh: float
    co2_kg_kWh: float
    demand_kW: float  # what the plant buys, and so the most that it can save at the full price
    carbon_price: float = 0.0  # for a tonne of CO2, of power or of fuel; it is not in their prices

    @property
    def price_with_carbon_per_kWh(self) -> float:
        return self.price_per_kWh + self.carbon_price * self.co2_kg_kWh / 1000

    def value_power(self, power_kW: float) -> float:
        """What power is worth in an hour, by the tariff's definition: price * min(P, D) + export * max(P - D, 0).

        P is `power_kW`, which is negative if it is used, and D is the plant's demand in kW.

        >>> grid = PowerGrid(0.12, 0.05, 0.4, demand_kW=1000)
        >>> grid.value_power(1500), grid.value_power(-100)
        (145.0, -12.0)
        """
        exported_kW = max(power_kW - self.demand_kW, 0.0)
        return (power_kW - exported_kW) * self.price_per_kWh + exported_kW * self.export_per_kWh


@dataclass(frozen=True, slots=True)
class Bill:
    """The machine or the change alone, without its exchangers. All but the capital is for a year."""

    capital_cost: float
    annual_capital_cost: float
    electricity_MWh: float  # bought; negative where it is made
    electricity_cost: float
    fuel_MWh: float
    fuel_cost: float
    maintenance_cost: float
    co2_t_year: float
    carbon_cost: float = 0.0  # of that CO2; negative where the power that is made spares more than the fuel emits
    is_process_change: bool = False
    # What it is for, so that a workbook can work it out at other prices. Any other capital is a fixed sum.
    purchases: tuple[Purchase, ...] = ()
    powers_kW: tuple[float, ...] = ()  # made in each period, or one for all; negative where it is used
    fuels_kW: tuple[float, ...] = ()
    fuel: Fuel = Fuel()
    grid: PowerGrid | None = None
    maintenance_per_MWh: Price | None = None

    @property
    def operating_cost(self) -> float:
        return self.electricity_cost + self.fuel_cost + self.maintenance_cost + self.carbon_cost

    @property
    def totals(self) -> MachineCosts:
        return MachineCosts(
            *(self.capital_cost, self.annual_capital_cost, self.operating_cost),
            *(self.electricity_MWh, self.co2_t_year, self.maintenance_cost),
            self.capital_cost * self.is_process_change,
            (self,),
        )


@dataclass(frozen=True, slots=True)
class Costing:
    law: CostLaw  # against electric kW; against the load where there is no power
    grid: PowerGrid
    fuel: Fuel = Fuel()
    maintenance_per_MWh: Price | None = None  # of power
    boiler: CostLaw | None = None  # against kg/h of live steam, where one must be bought; financed as the machine is

    def find_bill(self, cycle: Cycle, loads_kW: Sequence[float], hours: Sequence[float]) -> Bill:
        """The machine is bought for its largest load, and keeps its efficiency at the others."""
        size_kW = max(loads_kW) * (abs(cycle.power_kW) or 1.0)
        purchases = [Purchase(self.law, size_kW, cycle.casings * self.law.buy(size_kW / cycle.casings).pieces)]
        if self.boiler and cycle.boiler_kg_s:
            purchases.append(self.boiler.buy(3600 * cycle.boiler_kg_s * max(loads_kW)))
        capital, upkeep = sum(each.cost for each in purchases), self.maintenance_per_MWh
        runs = list(zip(loads_kW, hours, strict=True))
        load_kWh = sum(load * time for load, time in runs)
        bought_kWh, fuel_kWh = -cycle.power_kW * load_kWh, cycle.fuel_kW * load_kWh
        co2_t_year = (bought_kWh * self.grid.co2_kg_kWh + fuel_kWh * self.fuel.co2_kg_kWh) / 1000
        return Bill(
            capital_cost=capital,
            annual_capital_cost=capital * self.law.annuity,
            electricity_MWh=bought_kWh / 1000,
            electricity_cost=-sum(self.grid.value_power(cycle.power_kW * load) * time for load, time in runs),
            fuel_MWh=fuel_kWh / 1000,
            fuel_cost=fuel_kWh * self.fuel.price_per_kWh,
            maintenance_cost=abs(bought_kWh) * upkeep.value / 1000 if upkeep else 0.0,
            co2_t_year=co2_t_year,
            carbon_cost=co2_t_year * self.grid.carbon_price,
            purchases=tuple(purchases),
            powers_kW=tuple(cycle.power_kW * load for load in loads_kW),
            fuels_kW=tuple(cycle.fuel_kW * load for load in loads_kW),
            fuel=self.fuel,
            grid=self.grid,
            maintenance_per_MWh=upkeep,
        )


def find_merit(utility_saving: float, bill: Bill) -> float:
    """What it earns. Among machines that lose, the smallest would lose least, so those go by their rate of return."""
    sales = max(-bill.electricity_cost, 0.0) + max(-bill.carbon_cost, 0.0)
    income, outgoings = utility_saving + sales, bill.operating_cost + sales + bill.annual_capital_cost
    return income - outgoings if income > outgoings or outgoings <= 0 else income / outgoings - 1
