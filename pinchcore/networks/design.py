"""An evaluated network: its equipment, how that runs in each period, and what it costs."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal

from pinchcore.economics.costs import Purchase
from pinchcore.economics.utilities import Utility, emissions_t_year
from pinchcore.equipment.hardware import Hardware
from pinchcore.networks.model import Exchanger, Network, Networks, count_splits
from pinchcore.networks.sizing import Rating
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.tank import Tank
from pinchcore.periods.year import Year
from pinchcore.problem import Problem
from pinchcore.streams import Kind

Service = Literal["process", "charge", "draw", "heater", "cooler"]  # the second and the third are the tank's
Duties = tuple[tuple[Utility, float], ...]


class DesignKind(Enum):
    """What a network stands for, with its title and a line about it. Designs are listed in this order."""

    NO_RECOVERY = "No recovery", "Heaters and coolers alone."
    EXISTING = "Today", "Today's exchangers, and why the plant misses its target."
    PRACTICAL = "Practical", "The network that keeps the rules of practice."
    CHEAPEST = "Cheapest", "The network of least cost, which may break the rules of practice."
    MAX_RECOVERY = "Maximum recovery", "The network that recovers the most heat, with the fewest units."
    RETROFIT = "Retrofit", "Today's plant with all the projects that pay."
    BY_UNITS = "Units", "The cheapest network of that many units within the rules of practice."
    STORAGE = "With storage", "The network that passes heat through a tank."
    OWN = "Own", "Your own network, with its costs and anything that it breaks."

    def __init__(self, title: str, about: str) -> None:
        self.key, self.title, self.about = self.name.lower(), title, about  # the key is its name in the JSON

    @property
    def is_bound(self) -> bool:
        """Whether it only shows what the practical network gives up."""
        return self in (DesignKind.CHEAPEST, DesignKind.MAX_RECOVERY, DesignKind.BY_UNITS)

    @property
    def is_for_new_plant(self) -> bool:
        """Whether it is designed with every unit bought."""
        return self.is_bound or self in (DesignKind.PRACTICAL, DesignKind.STORAGE)


@dataclass(frozen=True, slots=True)
class Run:
    """An exchanger at work in one period."""

    duty_kW: float
    rating: Rating
    hot_fraction: float  # the share of the hot stream that flows through it
    cold_fraction: float
    u_share: float = 1.0  # its U in this run, over that of its streams' film coefficients
    drops_kPa: tuple[float | None, float | None] = (None, None)  # on the hot and the cold side, where they are known

    def find_fraction(self, kind: Kind) -> float:
        return self.hot_fraction if kind == "hot" else self.cold_fraction


@dataclass(frozen=True, slots=True)
class SizedExchanger:
    """An exchanger, sized for its hardest period. In an easier one, part of a stream is bypassed around it."""

    exchanger: Exchanger  # with its duty in the hardest period
    service: Service
    runs: tuple[Run | None, ...]  # None where it stands idle
    hardest: int
    shells: int
    new_area_m2: float  # what must be bought
    capital_cost: float
    annual_capital_cost: float
    hardware: Hardware | None = None  # the preliminary design of what is bought: the unit, or the shells added to it
    rated: Hardware | None = None  # an existing unit whose geometry is known, in this service
    bought: Purchase | None = None  # these two and any pipes between zones make up the capital cost
    moved: Purchase | None = None  # the unit as if it were new, of which moving it costs a share

    @property
    def hardest_run(self) -> Run:
        run = self.runs[self.hardest]
        assert run is not None
        return run

    @property
    def rating(self) -> Rating:
        return self.hardest_run.rating

    @property
    def duties_kW(self) -> list[float]:
        return [run.duty_kW if run else 0.0 for run in self.runs]

    @property
    def approach_K(self) -> float:
        return min(run.rating.approach_K for run in self.runs if run)

    def find_drop_kPa(self, kind: Kind) -> float | None:
        """The largest of one side in any period."""
        drops = (run.drops_kPa[kind == "cold"] for run in self.runs if run)
        return max((drop for drop in drops if drop is not None), default=None)


@dataclass(frozen=True, slots=True)
class StreamDrop:
    """The pressure that a stream loses in its exchangers."""

    stream: str
    drops_kPa: tuple[float, ...]  # in each period
    allowed_kPa: float
    is_whole: bool = True  # the drop of each of its units is known
    is_assumed: bool = False  # it rests on a usual drop for some of today's shells
    todays_kPa: tuple[float, ...] = ()  # in each period, where today's plant is known to lose any
    pumping_kW: float = 0.0  # the mean; beside today's plant, only what is needed beyond that
    pumping_cost: float = 0.0  # for a year
    powers_kW: tuple[float, ...] = ()  # of that pumping, in each period
    pump_cost: float = 0.0  # of a booster pump that makes up the excess
    pump_kPa: float = 0.0  # the rise that it is bought for, which may be that of a later project

    @property
    def drop_kPa(self) -> float:
        return max(self.drops_kPa)

    @property
    def excess_kPa(self) -> float:
        """Over what is allowed, and over what the plant is seen to manage today."""
        limit_kPa = max((self.allowed_kPa, *self.todays_kPa))
        return self.drop_kPa - limit_kPa if self.drop_kPa > limit_kPa * (1 + 1e-6) else 0.0


@dataclass(frozen=True, slots=True)
class Design:
    """Heat flows are means over the hours of the schedule's basis. Costs are for a year, apart from `capital_cost`."""

    kind: DesignKind
    schedule: Schedule
    networks: Networks
    units: tuple[SizedExchanger, ...]
    utility_duties: Duties
    net_duties: Duties  # without the steam that the network raises and uses itself
    tank: Tank | None = None
    drops: tuple[StreamDrop, ...] = ()  # of the streams for which any is known
    is_equipped: bool = False  # whatever of it can be designed as equipment has been

    @property
    def name(self) -> str:
        """As the JSON and `--design` have it."""
        return f"{len(self.units)}_units" if self.kind is DesignKind.BY_UNITS else self.kind.key

    @property
    def title(self) -> str:
        return f"{len(self.units)} units" if self.kind is DesignKind.BY_UNITS else self.kind.title

    @property
    def problem(self) -> Problem:
        """The prices and rules; and for a steady plant, the streams and their targets."""
        return self.schedule.basis

    @property
    def network(self) -> Network:
        """The structure; and for a steady plant, the duties."""
        return self.networks[0]

    @property
    def is_today(self) -> bool:
        return self.kind is DesignKind.EXISTING

    @property
    def is_standing(self) -> bool:
        """Whether it is today's plant or a change to that, whose pumps are there already."""
        return any(unit.exchanger.today for unit in self.units)

    @property
    def has_hardware(self) -> bool:
        return any(unit.hardware for unit in self.units)

    def find_drop(self, stream: str) -> StreamDrop | None:
        return next((drop for drop in self.drops if drop.stream == stream), None)

    @property
    def choked_streams(self) -> list[StreamDrop]:
        """Those that lose more than they may, with no pump to make that up."""
        return [drop for drop in self.drops if drop.excess_kPa and not drop.pump_cost]

    def utility_kW(self, kind: Kind) -> float:
        return sum(duty for utility, duty in self.utility_duties if utility.kind == kind)

    def net_utility_kW(self, kind: Kind) -> float:
        return sum(duty for utility, duty in self.net_duties if utility.kind == kind)

    def mean_kW(self, unit: SizedExchanger) -> float:
        return sum(duty * share for duty, share in zip(unit.duties_kW, self.schedule.year_shares, strict=True))

    def energy_MWh(self, unit: SizedExchanger) -> float:
        return self.mean_kW(unit) * self.problem.costs.hours_per_year / 1000

    def service_kW(self, service: Service) -> list[float]:
        """In each period, the sum of the duties of the units in that service."""
        duties = [unit.duties_kW for unit in self.units if unit.service == service]
        return [sum(own[index] for own in duties) for index in range(len(self.networks))]

    def cycle_kWh(self, service: Service) -> float:
        """The heat that the units in that service pass in one cycle of a batch."""
        duties = zip(self.service_kW(service), self.schedule.periods, strict=True)
        return sum(duty * period.duration_h for duty, period in duties)

    @property
    def recovery_units(self) -> list[SizedExchanger]:
        return [unit for unit in self.units if unit.service not in ("heater", "cooler")]

    @property
    def recovery_kW(self) -> float:
        """Heat that passes through the tank is recovered once, when it is drawn."""
        return sum(self.mean_kW(unit) for unit in self.units if unit.service in ("process", "draw"))

    @property
    def year(self) -> Year:
        to_MWh = self.problem.costs.hours_per_year / 1000
        energies = tuple((utility, duty * to_MWh) for utility, duty in self.utility_duties)
        return Year(self.recovery_kW * to_MWh, energies, self.utility_cost)

    @property
    def area_m2(self) -> float:
        return sum(unit.rating.area_m2 for unit in self.units)

    @property
    def splits(self) -> int:
        return sum(map(count_splits, self.network.paths.values()))

    @property
    def new_splits(self) -> int:
        """Those that a plant which stands must be given."""
        if (owned := self.network.owned_splits) is None:
            return 0
        return sum(max(count_splits(path) - owned.get(name, 0), 0) for name, path in self.network.paths.items())

    @property
    def other_capital(self) -> dict[str, float]:
        """What is bought beside exchangers."""
        costs = {
            "Tank": self.tank.capital_cost if self.tank else 0.0,
            "New splits": self.new_splits * self.problem.costs.split_cost,
            "Pumps": sum(drop.pump_cost for drop in self.drops),
            "Machines": self.problem.machines.capital_cost - self.problem.machines.changes_cost,
            "Changes to the process": self.problem.machines.changes_cost,
        }
        return {what: cost for what, cost in costs.items() if cost}

    @property
    def capital_cost(self) -> float:
        return sum(unit.capital_cost for unit in self.units) + sum(self.other_capital.values())

    @property
    def annual_capital_cost(self) -> float:
        machines = self.problem.machines
        others = (sum(self.other_capital.values()) - machines.capital_cost) * self.problem.costs.process.annuity
        return sum(unit.annual_capital_cost for unit in self.units) + others + machines.annual_capital_cost

    @property
    def utility_cost(self) -> float:
        return sum(utility.cost_per_kW_year * duty for utility, duty in self.net_duties)

    @property
    def pumping_cost(self) -> float:
        return sum((drop.pumping_cost for drop in self.drops), 0.0)

    @property
    def operating_cost(self) -> float:
        return self.utility_cost + self.pumping_cost + self.problem.machines.operating_cost

    @property
    def total_annual_cost(self) -> float:
        return self.annual_capital_cost + self.operating_cost

    @property
    def co2_t_year(self) -> float | None:
        return self.problem.machines.add_co2(emissions_t_year(self.net_duties, self.problem.costs.hours_per_year))

    @property
    def reserves_taken(self) -> list[Utility]:
        return [utility for utility, _ in self.utility_duties if utility in self.schedule.reserves]
