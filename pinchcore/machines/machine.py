"""A machine in a plant, with what it costs and saves there, and all the machines of a study."""

from collections.abc import Mapping
from dataclasses import dataclass

from pinchcore.economics.machines import MachineCosts
from pinchcore.machines.costing import PowerGrid
from pinchcore.machines.cycle import Cycle, Detail
from pinchcore.machines.proposal import Proposal
from pinchcore.notes import Words


@dataclass(frozen=True, slots=True)
class Machine(Proposal):
    """A heat pump, a turbine or an engine, at its place and size."""

    cycle: Cycle  # its streams have the names that they have in `after`
    source: str  # the process stream whose vapour it compresses, if any
    loads_kW: tuple[float, ...]  # in each period
    heat_kW: float  # given to the process, or taken from it, at the largest load

    @property
    def load_kW(self) -> float:
        return max(self.loads_kW)

    @property
    def zone(self) -> str:
        """Where it stands, if the rules keep zones apart."""
        return next((stream.zone for stream in self.cycle.streams), "")

    @property
    def power_kW(self) -> float:
        """Positive if it is made, negative if it is used."""
        return self.load_kW * self.cycle.power_kW

    @property
    def fuel_kW(self) -> float:
        return self.load_kW * self.cycle.fuel_kW

    @property
    def details(self) -> list[Detail]:
        return [detail.at_load(self.load_kW) for detail in self.cycle.details]


@dataclass(frozen=True, slots=True)
class Verdict:
    """Why a machine has no place, or does not pay."""

    kind: str
    text: Words


@dataclass(frozen=True, slots=True)
class Machines:
    machines: tuple[Machine, ...]  # each on the plant with the accepted ones before it
    verdicts: Mapping[str, Verdict]  # by a machine's name
    grid: PowerGrid

    @property
    def accepted(self) -> list[Machine]:
        return [machine for machine in self.machines if machine.accepted]

    @property
    def ranked(self) -> list[Machine]:
        return sorted(self.machines, key=lambda machine: -machine.net_saving_per_year)

    @property
    def costs(self) -> MachineCosts:
        return sum((machine.bill.totals for machine in self.accepted), MachineCosts())
