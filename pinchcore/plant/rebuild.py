"""What to build in a simulator for one network, as plain data. The Build sheet and every writer are made from it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum

from pinchcore.notes import Words
from pinchcore.plant.duties import FoundDuty
from pinchcore.streams import Kind


class LinePlace(Enum):
    """Where a process stream's blocks go."""

    IN_LINE = "in line"  # between two material streams, in place of today's heaters, coolers and exchanger sides
    AHEAD = "ahead"  # the same, but they end in the feed of the drum or mixer that is the last of today's duties
    INSIDE = "inside"  # no material stream carries the heat: a condenser, a reboiler, a pumparound, a reactor


class Fate(Enum):
    """What one of the network's units is to today's plant."""

    NEW = "new"
    KEPT = "kept"  # with the duty that it has
    CHANGED = "changed"  # on the same streams, with another duty
    MOVED = "moved"  # re-piped; in a simulator it is built anew


@dataclass(frozen=True, slots=True)
class PipeState:
    """A material stream at its designed state. Pressure falls with the duty, as it does in today's units."""

    name: str  # the simulator's own at each end of a line, and otherwise one that the plant does not use
    t_C: float
    pressure_bar: float | None
    heat_kW: float  # what the whole flow would have given or taken since the line's inlet, to reach this state
    share: float = 1.0  # of the line's flow


@dataclass(frozen=True, slots=True)
class Pass:
    """A process stream's way through one exchanger, heater or cooler."""

    id: str  # a key of `Rebuild.matches`
    inlet: PipeState
    outlet: PipeState
    duty_kW: float
    # The side of today's unit that does it; None where a block must be added. In a line, a side does one pass at
    # most, unless its utilities are not merged. With several partners and no change, it has the first one's id.
    existing: FoundDuty | None = None

    @property
    def pressure_drop_bar(self) -> float:
        inlet, outlet = self.inlet.pressure_bar, self.outlet.pressure_bar
        return inlet - outlet if inlet and outlet else 0.0


@dataclass(frozen=True, slots=True)
class Splitter:
    id: str
    inlet: PipeState
    outlets: tuple[PipeState, ...]

    @property
    def fractions(self) -> tuple[float, ...]:
        return tuple(outlet.share / self.inlet.share for outlet in self.outlets)


@dataclass(frozen=True, slots=True)
class Mixer:
    id: str
    inlets: tuple[PipeState, ...]  # a bypass comes straight from the splitter
    outlet: PipeState


Block = Pass | Splitter | Mixer


def flashes_on_entry(duty: FoundDuty) -> bool:
    """Whether it is a heated drum that is colder than its feed, and so takes all its heat at its own pressure."""
    is_colder = duty.kind == "cold" and (duty.t_out_C or 0.0) < (duty.t_in_C or 0.0)
    return duty.equipment == "flash" and is_colder and (duty.pressure_out_bar or 0.0) < (duty.pressure_in_bar or 0.0)


@dataclass(frozen=True, slots=True)
class StreamLine:
    """One process stream, from supply to target. Each block comes after those that feed it."""

    name: str
    kind: Kind
    place: LinePlace
    inlet: PipeState
    outlet: PipeState  # ahead of a drum that still has a duty, the last pass is the drum's own and ends here
    blocks: tuple[Block, ...]
    today: tuple[FoundDuty, ...]  # in the order of the flow; none for a table's row or a machine's stream
    is_changed: bool  # False where a simulator's flowsheet can stay as it is, though the utility may be another

    @property
    def passes(self) -> list[Pass]:
        return [block for block in self.blocks if isinstance(block, Pass)]

    @property
    def is_built_in(self) -> bool:
        """Whether its heat passes inside one of today's units, where no block can stand."""
        return self.place is LinePlace.INSIDE and bool(self.today)

    @property
    def is_let_down(self) -> bool:
        """Whether a valve must take its feed to the drum's pressure before the first block."""
        return self.place is LinePlace.AHEAD and flashes_on_entry(self.today[0])

    def name_stream(self, point: PipeState) -> str:
        """As a user sees it: a unit that stays keeps its outlet, and so does a drum whose feed takes all its heat."""
        if point == self.inlet:
            return f"{point.name} let down" if self.is_let_down else point.name
        if point == self.outlet:
            is_feed = self.place is LinePlace.AHEAD and not self.find_duty_left_kW(self.today[-1])
            return f"{self.today[-1].unit} feed" if is_feed else point.name
        duty = next((each.existing for each in self.passes if each.outlet == point), None)
        return (duty.outlet_stream if duty and duty is not self.today[-1] else "") or point.name

    def find_duty_left_kW(self, duty: FoundDuty) -> float:
        """What one of today's units still does. With none, a heater, a cooler or an exchanger is taken out."""
        return sum(each.duty_kW for each in self.passes if each.existing is duty)


@dataclass(frozen=True, slots=True)
class BuiltMatch:
    """One unit of the network. A side that names no line is a utility."""

    id: str
    hot: str
    cold: str
    duty_kW: float
    area_m2: float  # what the duty needs
    u_kW_m2K: float
    shells: int
    fate: Fate
    is_process: bool  # between two process streams
    raises_steam: bool = False
    utility: str = ""  # the one that is bought: for a loop, or water with another rise, the one behind it


@dataclass(frozen=True, slots=True)
class DutyRelief:
    """Heat that the network takes off a condenser, a reboiler, an evaporator, a drum or a reactor."""

    line: StreamLine
    duty: FoundDuty
    passes: tuple[Pass, ...]  # those that are new to it
    left_kW: float


@dataclass(frozen=True, slots=True)
class NewPressure:
    """A column at another pressure, as it is predicted."""

    pressure_bar: float  # at the top
    condensate_ratio: float  # what its condenser makes, over today's
    more_heating_kW: float  # in its reboiler
    passing: tuple[tuple[FoundDuty, float], ...]  # its products' heaters and coolers, and how many kW more each does
    added: tuple[FoundDuty, ...]  # new ones, each ending in the product that it brings back to today's temperature


@dataclass(frozen=True, slots=True)
class ProcessStep:
    """An accepted change to the process. The network is designed for the plant that has it."""

    unit: str
    instruction: Words
    pressure: NewPressure | None = None
    obstacle: Words = ""  # why it cannot be written into a simulator, as a clause


@dataclass(frozen=True, slots=True)
class Rebuild:
    lines: Mapping[str, StreamLine]  # by the process stream's name
    matches: Mapping[str, BuiltMatch]  # by id
    steps: tuple[ProcessStep, ...] = ()  # which come first

    @property
    def pressures(self) -> dict[str, NewPressure]:
        """By the column's name."""
        return {step.unit: step.pressure for step in self.steps if step.pressure}

    @property
    def changed_lines(self) -> list[StreamLine]:
        return [line for line in self.lines.values() if line.is_changed]

    @property
    def reliefs(self) -> Iterator[DutyRelief]:
        for line in self.changed_lines:
            if line.place is not LinePlace.IN_LINE and line.today:
                duty, added = line.today[-1], tuple(each for each in line.passes if each.existing is None)
                yield DutyRelief(line, duty, added, line.find_duty_left_kW(duty))

    def find_sides(self, match: BuiltMatch) -> list[tuple[StreamLine, Pass]]:
        """Its process sides, the hot one first."""
        lines = (self.lines[name] for name in (match.hot, match.cold) if name in self.lines)
        return [(line, each) for line in lines for each in line.passes if each.id == match.id]
