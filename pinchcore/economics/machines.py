"""What accepted machines and changes to the process add to the cost of whatever counts on their heat."""

from dataclasses import dataclass, field, fields


@dataclass(frozen=True, slots=True)
class MachineCosts:
    capital_cost: float = 0.0
    annual_capital_cost: float = 0.0
    operating_cost: float = 0.0  # of fuel, upkeep, power and carbon, for a year; power that is made counts against it
    electricity_MWh: float = 0.0  # bought; negative where it is made
    co2_t_year: float = 0.0
    maintenance_cost: float = 0.0  # a part of the operating cost
    changes_cost: float = 0.0  # the part of the capital that is for changes to the process
    bills: tuple[object, ...] = field(default=(), compare=False, repr=False)  # the `Bill` of each

    def __add__(self, other: "MachineCosts") -> "MachineCosts":
        return MachineCosts(*(getattr(self, key.name) + getattr(other, key.name) for key in fields(self)))

    def add_co2(self, other_t_year: float | None) -> float | None:
        return None if other_t_year is None else other_t_year + self.co2_t_year
