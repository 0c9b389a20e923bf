"""Building a network's units in a model, and connecting them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate

import biosteam as bst

from adapters.biosteam.curves import KJ_H_PER_KW, UNNAMED, ZERO_C, changes_phase, set_enthalpy
from adapters.biosteam.exchangers import (
    DutyTransfer,
    InnerExchanger,
    InnerSide,
    PortSide,
    Relief,
    copy_stretch,
    hold_outlet,
    prefer_agent,
    run_to_phase,
)
from adapters.biosteam.reading import Model
from pinchcore.display.text import generate_free_names, make_unique
from pinchcore.errors import InputError
from pinchcore.plant.duties import FoundDuty
from pinchcore.plant.rebuild import BuiltMatch, Fate, LinePlace, Mixer, Pass, PipeState, Rebuild, Splitter, StreamLine
from pinchcore.rebuilding.today import is_same_duty

_APPROACH_MARGIN = 0.9  # the designed curves are straight segments, which the model's miss by a little


def list_changed_lines(model: Model, rebuild: Rebuild) -> list[StreamLine]:
    """Unlike a file, the model has utilities, so a line that only takes another one changes too."""

    def is_new(each: Pass) -> bool:
        match, load = rebuild.matches[each.id], model.find_load(each.existing.name if each.existing else "")
        agent = _find_agent(match)
        return match.fate in (Fate.NEW, Fate.MOVED) or bool(load and agent and agent.ID != load.use.agent.ID)

    lines = rebuild.lines.values()
    return [line for line in lines if line.is_changed or any(map(is_new, line.passes))]


class ModelPiping:
    """Changes the model's objects. `added` has the new units along each line, and `exchangers` the matches by id."""

    def __init__(self, model: Model, rebuild: Rebuild, lines: Sequence[StreamLine]) -> None:
        self.model, self.rebuild, self.flowsheet = model, rebuild, model.system.flowsheet
        self.added: list[bst.Unit] = []
        self.removed: list[bst.Unit] = []
        self.exchangers: dict[str, bst.Unit] = {}
        self._sides: dict[tuple[str, str], PortSide | InnerSide] = {}  # by match and line
        for line in lines:
            self._refuse_unwritable(line)
        in_line = [duty for line in lines if line.place is not LinePlace.INSIDE for duty in line.today]
        self._ports = {duty.name: self._find_port(duty) for duty in in_line if duty.name not in model.feeds}
        ends = {line.name: self._open_line(line) for line in lines if line.place is not LinePlace.INSIDE}
        for line in lines:
            if line.place is LinePlace.INSIDE:
                self._relieve_load(line)
            else:
                _LinePiping(self, line, *ends[line.name]).lay()
        for key, unit in self.exchangers.items():
            self._set_exchange(rebuild.matches[key], unit)
        self._take_out_idle_units()

    def _refuse_unwritable(self, line: StreamLine) -> None:
        model, own = self.model, [each.id for each in line.passes if self.rebuild.matches[each.id].is_process]
        place = ", ".join(own or [each.id for each in line.passes])
        known = [d.name in model.loads or d.name in model.feeds or d.equipment == "exchanger" for d in line.today]
        if not (known and all(known)):
            remedy = "Design without machines and without isothermal mixing."
            raise InputError(f"no unit of the model has the heat of {line.name}", place=place, remedy=remedy)
        for each in line.passes:
            if each.existing and each.existing.equipment == "exchanger" and each.id not in own:
                cause = f"the other side of {each.existing.unit} is left out of the study"
                raise InputError(cause, place=place, remedy="Leave out both of its sides, or neither.")

    def _find_port(self, duty: FoundDuty) -> tuple[bst.Unit, int]:
        unit = self.model.units[duty.unit]
        return unit, unit.ins.index(self.model.streams[duty.inlet_stream])

    def _open_line(self, line: StreamLine) -> tuple[bst.Stream, bst.Stream]:
        """Disconnects today's units. The streams at the ends stay, since specifications may refer to them."""
        streams = self.model.streams
        inlet = streams[line.inlet.name]
        outlet = self.model.feeds.get(line.today[-1].name) or streams[line.outlet.name]
        if outlet is inlet:  # only a column's feed
            outlet = self.add_stream(line.inlet.name, inlet)
            inlet.sink.ins.replace(inlet, outlet)
        for duty in (duty for duty in line.today if duty.name in self._ports):
            unit, port = self._ports[duty.name]
            if unit.outs[port] is not outlet:
                self.flowsheet.stream.discard(unit.outs[port])
            unit.ins[port] = unit.outs[port] = None
        return inlet, outlet

    def _relieve_load(self, line: StreamLine) -> None:
        if (load := self.model.find_load(line.today[-1].name)) is None:
            raise InputError("it has lost its duty since it was read", place=line.name, remedy="Run the study again.")
        ends, own = load.copy_ends(), self._find_own_pass(line, load.use.agent)
        relief = Relief(load.unit, load.label, 1 if line.kind == "cold" else -1, ends[1].T, load.use.agent)
        if own:
            relief.agent = _find_agent(self.rebuild.matches[own.id]) or relief.agent
            relief.rest_K = own.inlet.t_C - line.outlet.t_C, own.outlet.t_C - line.outlet.t_C
        for each in (each for each in line.passes if each is not own):
            stretch = copy_stretch(ends, (each.inlet.t_C + ZERO_C, each.outlet.t_C + ZERO_C))
            side = self._sides[each.id, line.name] = InnerSide(load.unit, stretch, load.unit.F_mass_in)
            relief.served.append((side, self._find_exchanger(each.id, ends[0])))
        relief.install()

    def _find_own_pass(self, line: StreamLine, agent: bst.UtilityAgent) -> Pass | None:
        """Of utilities in series, the unit's own exchanger keeps the one that it has, or else takes the last."""
        own = [each for each in line.passes[::-1] if each.existing]
        return min(own, key=lambda each: self.rebuild.matches[each.id].utility != agent.ID, default=None)

    def _find_exchanger(self, key: str, like: bst.Stream) -> bst.Unit:
        """A new one, which both of its lines ask for. One that is moved keeps its U."""
        if key not in self.exchangers:
            match = self.rebuild.matches[key]
            is_in_line = all(line.place is not LinePlace.INSIDE for line, _ in self.rebuild.find_sides(match))
            u_kW_m2K = getattr(self.model.units.get(key), "U", None) if match.fate is Fate.MOVED else None
            kind = bst.HXprocess if is_in_line else InnerExchanger
            self.exchangers[key] = self.add_unit(kind, key, like, ins=None, outs=None, U=u_kW_m2K)
        return self.exchangers[key]

    def connect_exchanger(
        self, line: StreamLine, each: Pass, ends: tuple[bst.Stream, bst.Stream], flashes: bool
    ) -> None:
        if each.existing:
            unit, port = self._ports[each.existing.name]
            self.exchangers[each.id] = unit
        else:
            unit = self._find_exchanger(each.id, ends[0])
            port = int(line.kind == "cold" and isinstance(unit, bst.HXprocess))
        unit.ins[port], unit.outs[port] = ends
        self._sides[each.id, line.name] = PortSide(unit, port, ends[0].F_mass, 1e5 * each.pressure_drop_bar, flashes)

    def _set_exchange(self, match: BuiltMatch, unit: bst.Unit) -> None:
        sides: dict[str, PortSide | InnerSide] = {}
        for line, each in self.rebuild.find_sides(match):
            if (side := self._sides.get((match.id, line.name))) is None and each.existing:  # on a line that stays
                port = self._find_port(each.existing)[1]
                inlet, outlet = unit.ins[port], unit.outs[port]
                side = PortSide(unit, port, inlet.F_mass, inlet.P - outlet.P, changes_phase(inlet, outlet))
            sides |= {line.kind: side} if side else {}
        exchange = DutyTransfer(unit, sides.get("hot"), sides.get("cold"), match.duty_kW)
        if match.is_process:
            (_, hot), (_, cold) = self.rebuild.find_sides(match)
            approach_K = min(hot.inlet.t_C - cold.outlet.t_C, hot.outlet.t_C - cold.inlet.t_C, bst.HeatUtility.dT)
            unit.dT = _APPROACH_MARGIN * approach_K
        if unit in self.added:
            unit.N_shells = match.shells
        unit.total_heat_transfer = match.duty_kW * KJ_H_PER_KW
        if isinstance(unit, InnerExchanger):
            unit.exchange, unit.agent = exchange, _find_agent(match)
        else:
            unit._run = exchange.run

    def _take_out_idle_units(self) -> None:
        for unit in dict.fromkeys(unit for unit, _ in self._ports.values() if not any(unit.ins)):
            if unit.specifications:
                remedy = "Put that specification on another unit, simulate, and run again."
                raise InputError("the network takes it out, but it has a specification", place=unit.ID, remedy=remedy)
            self.removed.append(unit)
            self.flowsheet.unit.discard(unit)

    def find_todays_unit(self, duty: FoundDuty) -> bst.Unit | None:
        return self._ports.get(duty.name, (None, 0))[0]

    def add_unit(self, kind: type, name: str, like: bst.Stream, **arguments: object) -> bst.Unit:
        self.added.append(kind(make_unique(name, self.flowsheet.to_dict()), thermo=like.thermo, **arguments))
        return self.added[-1]

    def add_stream(self, name: str, like: bst.Stream) -> bst.Stream:
        taken = self.flowsheet.to_dict()
        return like.copy(next(generate_free_names("NEW", set(taken))) if name in taken else name)


class _LinePiping:
    """One material stream's blocks. Each stream starts at its designed state, so that new loops close at once."""

    def __init__(self, piping: ModelPiping, line: StreamLine, inlet: bst.Stream, outlet: bst.Stream) -> None:
        self.piping, self.line, self.supply = piping, line, inlet.copy(UNNAMED)
        self.flashes = changes_phase(inlet, outlet)
        ends_kW = accumulate(duty.curve.duty_kW for duty in line.today)
        self.todays_ends_kW = {duty.name: heat_kW for duty, heat_kW in zip(line.today, ends_kW, strict=True)}
        self.blocks, last, end = list(line.blocks), line.today[-1], line.outlet
        if line.place is LinePlace.AHEAD:  # the column does the rest by itself
            while isinstance(own := self.blocks[-1], Pass) and own.existing is last and self.blocks[1:]:
                end = own.inlet
                self.blocks.pop()
        elif last.equipment != "exchanger" and not line.find_duty_left_kW(last) and self._ends_as_today(last, end):
            # With no duty left it stays on standby, and holds its outlet if the model is changed.
            self.blocks.append(Pass("", end, end := replace(end, name=""), 0.0, last))
        self.streams = {line.inlet.name: inlet, end.name: self._seed(outlet, end)}

    def lay(self) -> None:
        for block in self.blocks:
            if isinstance(block, Splitter):
                self._split(block)
            elif isinstance(block, Mixer):
                ends = {
                    "ins": [self._find_stream(each) for each in block.inlets],
                    "outs": self._find_stream(block.outlet),
                }
                self.piping.add_unit(bst.Mixer, block.id, self.supply, rigorous=self.flashes, **ends)
            elif (match := self.piping.rebuild.matches.get(block.id)) and match.is_process:
                self.piping.connect_exchanger(self.line, block, self._find_ends(block), self.flashes)
            else:
                self._connect_utility(block, _find_agent(match) if match else None)

    def _split(self, splitter: Splitter) -> None:
        """BioSTEAM's splitter has two outlets, so each further branch takes another."""
        feed, left = self._find_stream(splitter.inlet), splitter.inlet.share
        for branch in splitter.outlets[:-1]:
            own, is_last = self._find_stream(branch), branch is splitter.outlets[-2]
            rest = self._find_stream(splitter.outlets[-1]) if is_last else self.piping.add_stream(branch.name, feed)
            self.piping.add_unit(bst.Splitter, splitter.id, feed, ins=feed, outs=(own, rest), split=branch.share / left)
            feed, left = rest, left - branch.share

    def _connect_utility(self, each: Pass, agent: bst.UtilityAgent | None) -> None:
        """Today's unit keeps its own specification where it ends as it did."""
        duty, (inlet, outlet) = each.existing, self._find_ends(each)
        is_last = duty and all(other.existing is not duty for other in self._list_passes_after(each))
        unit = self.piping.find_todays_unit(duty) if duty and is_last else None
        keeps_specification = duty and unit and self._ends_as_today(duty, each.outlet)
        unit = unit or self.piping.add_unit(bst.HXutility, each.id, inlet, ins=None, outs=None)
        unit.ins[0], unit.outs[0] = inlet, outlet
        unit.dP, unit.estimate_pressure_drop = 1e5 * each.pressure_drop_bar, False
        if not keeps_specification:
            unit._run = hold_outlet(PortSide(unit, 0, inlet.F_mass, unit.dP, self.flashes), outlet.H / outlet.F_mass)
        elif not unit.rigorous and unit.V is not None:
            unit.T, unit._run = unit.T or each.outlet.t_C + ZERO_C, partial(run_to_phase, unit)
        prefer_agent(unit, agent)

    def _list_passes_after(self, each: Pass) -> list[Pass]:
        return [block for block in self.blocks[self.blocks.index(each) + 1 :] if isinstance(block, Pass)]

    def _ends_as_today(self, duty: FoundDuty, point: PipeState) -> bool:
        return is_same_duty(point.heat_kW, self.todays_ends_kW[duty.name])

    def _find_ends(self, each: Pass) -> tuple[bst.Stream, bst.Stream]:
        return self._find_stream(each.inlet), self._find_stream(each.outlet)

    def _find_stream(self, point: PipeState) -> bst.Stream:
        if point.name not in self.streams:
            self.streams[point.name] = self._seed(self.piping.add_stream(point.name, self.supply), point)
        return self.streams[point.name]

    def _seed(self, stream: bst.Stream, point: PipeState) -> bst.Stream:
        stream.copy_like(self.supply)
        stream.P = 1e5 * point.pressure_bar if point.pressure_bar else stream.P
        gain_kJ_h = (1 if self.line.kind == "cold" else -1) * point.heat_kW * KJ_H_PER_KW
        if gain_kJ_h:
            set_enthalpy(stream, self.supply.H + gain_kJ_h, flashes=self.flashes)
        stream.scale(point.share)
        return stream


def _find_agent(match: BuiltMatch) -> bst.UtilityAgent | None:
    """None for a utility of the user's that the model lacks."""
    agents = (*bst.HeatUtility.heating_agents, *bst.HeatUtility.cooling_agents)
    return next((agent for agent in agents if match.utility == agent.ID), None)
