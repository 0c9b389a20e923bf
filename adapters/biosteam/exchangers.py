"""How the units of a written network behave each time that the model is simulated."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import biosteam as bst
from scipy.optimize import brentq

from adapters.biosteam.curves import KJ_H_PER_KW, UNNAMED, set_enthalpy
from adapters.biosteam.loads import Load, find_load, list_uses

Ends = tuple[bst.Stream, bst.Stream]
_SMALLEST_RISE_K = 0.5  # of a coolant


@dataclass(frozen=True, slots=True)
class PortSide:
    """A material stream's way through an exchanger."""

    unit: bst.Unit
    port: int
    flow_kg_h: float  # as designed
    drop_Pa: float
    flashes: bool

    @property
    def ends(self) -> Ends:
        return self.unit.ins[self.port], self.unit.outs[self.port]

    @property
    def flow_share(self) -> float:
        return float(self.ends[0].F_mass / self.flow_kg_h)

    def add_heat(self, heat_kJ_h: float) -> None:
        inlet, outlet = self.ends
        outlet.copy_like(inlet)
        outlet.P = inlet.P - self.drop_Pa
        if heat_kJ_h:
            set_enthalpy(outlet, inlet.H + heat_kJ_h, flashes=self.flashes)


@dataclass(frozen=True, slots=True)
class InnerSide:
    """A stretch of a condenser's, a reboiler's or a vessel's heat. Its streams give only temperatures and phases."""

    unit: bst.Unit  # whose heat it is
    ends: Ends
    flow_kg_h: float  # into that unit, as designed

    @property
    def flow_share(self) -> float:
        return float(self.unit.F_mass_in / self.flow_kg_h)


@dataclass(frozen=True, slots=True)
class DutyTransfer:
    """Passes the designed duty, in proportion to the flows, and less where its ends would come closer than `dT`."""

    unit: bst.Unit
    hot: PortSide | InnerSide | None  # None is a utility
    cold: PortSide | InnerSide | None
    duty_kW: float

    def run(self) -> None:
        sides = [side for side in (self.hot, self.cold) if side]
        passages = [side for side in sides if isinstance(side, PortSide)]
        heat_kJ_h = self.duty_kW * KJ_H_PER_KW * min(side.flow_share for side in passages or sides)
        if self._try_heat(heat_kJ_h) < 0:
            heat_kJ_h = brentq(self._try_heat, 0.0, heat_kJ_h, rtol=1e-6) if self._try_heat(0.0) > 0 else 0.0
            self._try_heat(heat_kJ_h)
        self.unit.total_heat_transfer = heat_kJ_h

    def run_if_inner(self) -> None:
        """With no material stream it has no place in the order of the units, so it runs again once they all have."""
        if not any(isinstance(side, PortSide) for side in (self.hot, self.cold)):
            self.run()

    def _try_heat(self, heat_kJ_h: float) -> float:
        """Sets the outlets, and returns the kelvins to spare at the closer end."""
        for side, sign in (self.hot, -1), (self.cold, 1):
            if isinstance(side, PortSide):
                side.add_heat(sign * heat_kJ_h)
        if not (self.hot and self.cold):
            return 0.0
        (hot_in, hot_out), (cold_in, cold_out) = self.hot.ends, self.cold.ends
        return float(min(hot_in.T - cold_out.T, hot_out.T - cold_in.T) - self.unit.dT)


class InnerExchanger(bst.HX):  # type: ignore[misc]
    """An exchanger with a side inside another unit. Its ports are for a material stream on its other side, if any.

    An `HXprocess` would need a copy of the inner flow, which would count as a feed and a product of the plant.
    """

    _skip_simulation_when_inlets_are_empty = False
    exchange: DutyTransfer
    agent: bst.UtilityAgent | None = None

    Q = bst.HXprocess.Q

    def _init(self, U: float | None = None) -> None:
        bst.HXprocess._init(self, U=U)

    def _run(self) -> None:
        self.exchange.run()

    def _design(self) -> None:
        hot, cold = self.exchange.hot, self.exchange.cold
        self.exchange.run_if_inner()
        if (side := hot or cold) and not (hot and cold):
            heat_kJ_h, (inlet, outlet) = (1 if cold else -1) * self.total_heat_transfer, side.ends
            self.add_heat_utility(heat_kJ_h, inlet.T, outlet.T, choose_agent(self.agent, heat_kJ_h, inlet.T))
        super()._design()

    def get_streams(self) -> tuple[bst.Stream, ...]:
        ends = [side.ends for side in (self.exchange.hot, self.exchange.cold) if side]
        ends += [(use.inlet_utility_stream, use.outlet_utility_stream) for use in self.heat_utilities]
        return ends[0][0], ends[1][0], ends[0][1], ends[1][1]


@dataclass(slots=True)
class Relief:
    """Takes what the network's exchangers pass off one of a unit's utilities, each time that the unit is costed.

    The unit's own exchanger keeps its size, as it would in a plant. If the others pass more than the whole load, the
    opposite utility makes that up, so the model's energy balance holds.
    """

    unit: bst.Unit
    label: str
    sign: int  # 1 where the unit is heated
    t_K: float  # at the load's outlet, when it was last costed
    agent: bst.UtilityAgent | None = None
    rest_K: tuple[float, float] = (0.0, 0.0)  # where what is left of the load starts and ends, from that outlet
    served: list[tuple[InnerSide, InnerExchanger]] = field(default_factory=list)

    def install(self) -> None:
        load_costs = self.unit._load_costs

        def load_costs_and_relieve() -> None:
            is_new = not self.unit._costs_loaded
            load_costs()
            if is_new:
                self.unit.heat_utilities[:] = list_uses(self.unit)
                self._relieve(find_load(self.unit, self.label))

        self.unit._load_costs = load_costs_and_relieve

    def _relieve(self, load: Load | None) -> None:
        t_K = load.copy_ends()[1].T if load else self.t_K
        for side, exchanger in self.served:
            for stream in side.ends:  # they follow a column whose pressure is changed
                stream.T += t_K - self.t_K
            exchanger.exchange.run_if_inner()
        self.t_K = t_K
        passed_kJ_h = self.sign * sum(exchanger.total_heat_transfer for _, exchanger in self.served)
        left_kJ_h = (load.heat_kW * KJ_H_PER_KW if load else 0.0) - passed_kJ_h
        start_K, end_K = (t_K + each * (left_kJ_h * self.sign > 0) for each in self.rest_K)
        use, copies = (load.use, load.copies) if load else (self.unit.create_heat_utility(), 1)
        use(left_kJ_h / copies, start_K, end_K, choose_agent(self.agent, left_kJ_h, start_K))
        use.hxn_ok = False  # BioSTEAM's own network would take the whole load from the exchanger's streams


def copy_stretch(ends: Ends, temperatures_K: Sequence[float]) -> Ends:
    """A load's ends at other temperatures. BioSTEAM takes an exchanger's U from their phases."""
    inlet, outlet = (stream.copy(UNNAMED) for stream in ends)
    inlet.T, outlet.T = temperatures_K
    return inlet, outlet


def hold_outlet(passage: PortSide, enthalpy_kJ_kg: float) -> Callable[[], None]:
    """For a heater or cooler in the middle of a stream, where no temperature need say how much has boiled."""

    def run() -> None:
        inlet = passage.ends[0]
        passage.add_heat(enthalpy_kJ_kg * inlet.F_mass - inlet.H)

    return run


def run_to_phase(unit: bst.HXutility) -> None:
    """As a unit with `V` that is not rigorous runs, but without refusing a feed in equilibrium just past its `T`."""
    inlet, outlet = unit.ins[0], unit.outs[0]
    outlet.copy_like(inlet)
    outlet.phase, outlet.T, outlet.P = "g" if unit.V else "l", unit.T, inlet.P - unit.dP


def prefer_agent(unit: bst.HXutility, agent: bst.UtilityAgent | None) -> None:
    """BioSTEAM itself would take the first that can serve, at an approach of its own."""
    add = unit.add_heat_utility

    def add_heat_utility(heat_kJ_h: float, in_K: float, out_K: float | None = None, **others: Any) -> bst.HeatUtility:
        in_K = (min if heat_kJ_h > 0 else max)(in_K, out_K or in_K)  # see `run_to_phase`
        return add(heat_kJ_h, in_K, out_K, **(others | {"agent": choose_agent(agent, heat_kJ_h, in_K)}))

    unit.add_heat_utility = add_heat_utility


def choose_agent(agent: bst.UtilityAgent | None, heat_kJ_h: float, t_in_K: float) -> bst.UtilityAgent | None:
    """The designed one while it can serve. None leaves the choice to BioSTEAM."""
    if agent is None or (heat_kJ_h > 0) != (agent in bst.HeatUtility.heating_agents):
        return None
    spare_K = (agent.T - t_in_K if heat_kJ_h > 0 else t_in_K - agent.T) - bst.HeatUtility.dT
    return agent if agent.isfuel or spare_K >= _SMALLEST_RISE_K else None
