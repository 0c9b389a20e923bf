"""How far a doubt moves the energy targets, by the cascade of the plant read the other way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from extractor.warnings.readings import DutyStreams, OtherReading
from pinchcore.notes.alternative_readings import Bend, Change
from pinchcore.periods.schedule import Period, Schedule
from pinchcore.periods.slicing import count_batches
from pinchcore.rules import Rules
from pinchcore.streams import Stream, scale_stream
from pinchcore.targets.energy import find_energy_targets
from pinchcore.targets.groups import split_at_zones

HARMLESS_SHARE = 0.005  # of the heat of all streams, hot and cold
MOST_PERIODS = 12  # for one doubt: those with the most heat in a year, among the periods in which its streams flow
SEGMENT_BUDGET = 200_000  # cascaded in all for single doubts, which takes about half a second
CASCADE_OVERHEAD = 200  # what a cascade costs before its first segment, in segments
FEWEST_WEIGHED = 5


@dataclass(frozen=True, slots=True)
class TargetShift:
    """The other reading's targets, less the study's own."""

    hot_kW: float = 0.0
    cold_kW: float = 0.0
    unplaced_kW: float = 0.0  # by which either may move besides
    share: float = 0.0  # the three added up, over the plant's heat
    is_bound: bool = False  # the most that they could move, and not what they do move
    period: str = ""

    @property
    def size_kW(self) -> float:
        return max(abs(self.hot_kW), abs(self.cold_kW)) + self.unplaced_kW

    @property
    def is_harmless(self) -> bool:
        return self.share < HARMLESS_SHARE


@dataclass(frozen=True, slots=True)
class _Operation:
    """What flows in one period."""

    label: str
    streams: Mapping[str, Stream]
    heat_kW: float
    hours_per_year: float


class Scales:
    """Weighs changes against one plant."""

    def __init__(self, duties: DutyStreams, schedule: Schedule) -> None:
        self.duties, self.dt_min_K, self.rules = duties, schedule.basis.dt_min_K, schedule.basis.rules
        operations = (_find_operation(period, schedule) for period in schedule.periods if period.problem.streams)
        self.operations = sorted(operations, key=lambda each: -each.heat_kW * each.hours_per_year)

    def count_affordable(self) -> int:
        """How many doubts can be weighed one by one. Each takes up to three cascades in each period."""
        segments = sum(
            CASCADE_OVERHEAD + sum(len(stream.segments) for stream in operation.streams.values())
            for operation in self.operations[:MOST_PERIODS]
        )
        return max(SEGMENT_BUDGET // (3 * segments), FEWEST_WEIGHED)

    def bound(self, changes: Sequence[Change]) -> TargetShift:
        """The most that the changes could do, without a cascade."""
        stake_kW = sum(map(self.duties.find_stake_kW, changes))
        least_heat_kW = min(operation.heat_kW for operation in self.operations)
        return TargetShift(unplaced_kW=stake_kW, share=stake_kW / least_heat_kW, is_bound=True)

    def weigh(self, changes: Sequence[Change]) -> TargetShift:
        """The effect in the period where it is largest, with the largest share of any period's heat."""
        if not changes:
            return TargetShift()
        readings = self.duties.list_readings(changes)
        touched = {self.duties.found[name].stream for name in readings[0].duties}
        unplaced_kW = sum(map(self.duties.find_unplaced_kW, changes))
        is_bound = bool(unplaced_kW) or any(isinstance(change, Bend) for change in changes)
        # Heat whose zone is not known could meet any stream, so then both readings are of one process.
        moved = [part for reading in readings for part in (*reading.duties.values(), *reading.added) if part]
        moved += [self.duties.streams[name] for name in touched if name]
        effects, rules = [], self.rules if all(stream.zone for stream in moved) else Rules()
        for operation in sorted(self.operations, key=lambda each: touched.isdisjoint(each.streams))[:MOST_PERIODS]:
            own_hot_kW, own_cold_kW = self._find_targets(operation, touched, OtherReading({}, ()), rules)
            for reading in readings:
                hot_kW, cold_kW = self._find_targets(operation, touched, reading, rules)
                hot_kW, cold_kW = hot_kW - own_hot_kW, cold_kW - own_cold_kW
                share = (abs(hot_kW) + abs(cold_kW) + unplaced_kW) / operation.heat_kW
                effects.append(TargetShift(hot_kW, cold_kW, unplaced_kW, share, is_bound, operation.label))
        return replace(max(effects, key=lambda each: each.size_kW), share=max(each.share for each in effects))

    def _find_targets(
        self, operation: _Operation, touched: set[str], reading: OtherReading, rules: Rules
    ) -> tuple[float, float]:
        """A stream that is touched is taken apart into its duties, for the study's own reading too."""
        streams = [stream for name, stream in operation.streams.items() if name not in touched]
        for name in sorted(touched & operation.streams.keys()):
            flow = operation.streams[name].duty_kW / self.duties.streams[name].duty_kW
            parts = (reading.duties.get(duty.name, self.duties.draw(duty.name)) for duty in self.duties.in_stream[name])
            streams += (part if flow == 1 else scale_stream(part, flow) for part in parts if part)
        put_back = (part for name, part in reading.duties.items() if part and not self.duties.found[name].stream)
        streams = [stream for stream in (*streams, *put_back, *reading.added) if stream.duty_kW > 0]
        if not streams:
            return 0.0, 0.0
        zones = [find_energy_targets(part, self.dt_min_K) for part in split_at_zones(streams, rules)]
        return sum(each.hot_utility_kW for each in zones), sum(each.cold_utility_kW for each in zones)


def _find_operation(period: Period, schedule: Schedule) -> _Operation:
    streams: Sequence[Stream] = period.problem.streams
    if schedule.cycle_h and period.start_h is not None:  # a slice renames a stream that repeats an earlier one
        middle_h = period.start_h + period.duration_h / 2
        counts = ((stream, count_batches(stream, middle_h, schedule.cycle_h)) for stream in schedule.basis.streams)
        streams = [scale_stream(stream, count) for stream, count in counts if count]
    return _Operation(
        period.label,
        {stream.name: stream for stream in streams},
        sum(stream.duty_kW for stream in streams),
        period.hours_per_year,
    )
