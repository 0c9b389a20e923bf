"""What one kelvin is worth at each temperature near a pinch: the plus-minus principle, in figures."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pinchcore.changes.stream_ends import End, EndPricer, StreamEnd, changes_phase, shift_ends
from pinchcore.display.text import list_names
from pinchcore.economics.utilities import Utility
from pinchcore.notes import Words, phrase
from pinchcore.plant.duties import FoundDuty
from pinchcore.plant.flowsheet import Flowsheet
from pinchcore.problem import Problem
from pinchcore.rating.following import Succession
from pinchcore.streams import Stream, scale_stream
from pinchcore.targets.cascade import Cascade, Floats

NEAR_K = 20.0
STEPS_K = (2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30)  # at which a value is tried again
HOLDING_SHARE = 0.9  # of the first kelvin's worth, that each further one must have
STEP_SHARE = 0.1  # of the same; where the second has less, the first was a step
STEP = "This is gained once, as a match that now just misses the approach comes within reach. "
LATENT_SPAN_K = 3.0  # a row of unknown phase that spans less mostly stands for boiling or condensing
PINCHED_SHARE = 1e-6  # of all heat; the utilities' loads are no more exact
LEAST_SHARE_OF_BILL = 1e-4
MAKING_UP = ("column", "reactor", "flash")  # units that would have to supply the heat that their feed lacks
CARRYING = ("pump", "valve", "mixer", "splitter", "recycle", "connector", "pipe")


@dataclass(frozen=True, slots=True)
class KelvinValue:
    """What is saved for each kelvin by which one temperature moves, with all others as they are."""

    stream: str
    end: End
    t_C: float
    direction: int  # 1 if it helps to raise it, and -1 to lower it
    heating_kW: float  # a mean over the year's hours, as is the cooling
    cooling_kW: float
    saving_per_year: float
    holds_K: float  # at least this far; nothing beyond 30 K is tried
    followers: tuple[str, ...]  # the streams that move with it
    is_recovery: bool  # else the process is asked for less, or is handed heat from outside
    caution: Words  # whole sentences
    loads: tuple[tuple[tuple[Utility, float], ...], ...] = ()  # of the utilities, that it saves in each period


def list_kelvin_values(
    problems: Sequence[Problem],
    duties: Sequence[FoundDuty] = (),
    flowsheet: Flowsheet | None = None,
    settled: Collection[StreamEnd] = (),
) -> tuple[KelvinValue, ...]:
    """For the periods' problems, the best first and heat recovery before the rest. `settled` ends are left out.

    Utility pinches count. Where forbidden matches raise the targets the curves are no guide, and nothing is listed.
    """
    pricer = EndPricer(problems)
    parts = [(succession, curve.problem) for succession, curves in pricer.periods for curve in curves]
    if any(problem.ruled_targets.is_raised for _, problem in parts):
        return ()
    near = dict[StreamEnd, tuple[Succession, float]]()
    for succession, problem in sorted(parts, key=lambda part: part[1].costs.hours_per_year):
        near |= {end: (succession, t_C) for end, t_C in _list_near_ends(problem, succession) if end not in settled}
    least = LEAST_SHARE_OF_BILL * sum(abs(problem.placement.cost_per_year) for _, problem in parts)
    reactors = {duty.stream for duty in duties if duty.equipment == "reactor"}
    reactors.update(*(problem.rules.practice.reactors for _, problem in parts))
    valuer = _Valuer(pricer, least, reactors, _find_fed_units(duties, flowsheet))
    values = (valuer.value_end(end, *found) for end, found in near.items())
    return tuple(sorted(filter(None, values), key=lambda value: (not value.is_recovery, -value.saving_per_year)))


def _list_near_ends(problem: Problem, succession: Succession) -> Iterator[tuple[StreamEnd, float]]:
    pinches_C = _find_pinches_C(problem)
    for stream in problem.streams:
        latent = [segment for segment in stream.segments if changes_phase(segment)]
        span_K = abs(stream.t_target_C - stream.t_supply_C)
        is_level = span_K < LATENT_SPAN_K and stream.segments[0].phase not in ("liquid", "vapour")
        ends: dict[End, float] = {} if is_level else {"supply": stream.t_supply_C, "target": stream.t_target_C}
        if succession.into[stream.name]:  # it starts where another ends
            ends.pop("supply", None)
        if is_level or 2 * sum(segment.duty_kW for segment in latent) > stream.duty_kW:
            ends["level"] = max(latent or stream.segments, key=lambda segment: segment.duty_kW).t_start_C
        shift_K = stream.contribution_K(problem.dt_min_K) * (1 if stream.kind == "cold" else -1)
        for end, t_C in ends.items():
            if (np.abs(pinches_C - (t_C + shift_K)) <= NEAR_K).any():
                yield StreamEnd(stream.name, end), t_C


def _find_pinches_C(problem: Problem) -> Floats:
    """The shifted temperatures that no heat passes, once the utilities are placed."""
    utilities = (scale_stream(utility.as_stream(), duty_kW) for utility, duty_kW in problem.placement.duties)
    balanced = Cascade.of([*problem.targets.streams, *utilities], problem.dt_min_K, PINCHED_SHARE)
    levels_C, targets = balanced.shifted_C, problem.targets
    # Nothing passes the cascade's own ends either, but those are pinches only where no utility is needed there.
    is_end = (
        (levels_C == levels_C[0]) * targets.hot_utility_kW + (levels_C == levels_C[-1]) * targets.cold_utility_kW
    ) > 0
    return np.array(levels_C[(balanced.flow_kW == 0) & ~is_end])


def _find_fed_units(duties: Sequence[FoundDuty], flowsheet: Flowsheet | None) -> dict[str, str]:
    """By stream, the column, reactor or drum that it runs into."""
    if flowsheet is None:
        return {}
    kinds, pipes = {block.name: block.kind for block in flowsheet.blocks}, {pipe.name: pipe for pipe in flowsheet.pipes}
    onward = {pipe.source: pipe.destination for pipe in sorted(flowsheet.pipes, key=lambda pipe: pipe.flow)}
    fed = {}
    for duty in (duty for duty in duties if duty.stream and duty.outlet_stream in pipes):
        unit, passed = pipes[duty.outlet_stream].destination, set[str]()
        while kinds.get(unit) in CARRYING and unit not in passed:
            passed.add(unit)
            unit = onward.get(unit, "")
        if kinds.get(unit) in MAKING_UP:
            fed[duty.stream] = unit
    return fed


@dataclass(frozen=True)
class _Valuer:
    pricer: EndPricer
    least_per_year: float
    reactors: Collection[str]
    fed_units: dict[str, str]

    def value_end(self, end: StreamEnd, succession: Succession, t_C: float) -> KelvinValue | None:
        """None where neither direction saves anything that is worth telling."""
        stream = succession.streams[end.stream]
        first = np.nan_to_num(self.pricer.find_savings([{end: 1.0}, {end: -1.0}]))
        direction, (heating_kW, cooling_kW, saving) = max(
            zip((1, -1), first.tolist(), strict=True), key=lambda o: o[1][2]
        )
        if saving <= self.least_per_year:
            return None
        moved = shift_ends(succession, {end: direction})
        less_kW = {name: succession.streams[name].duty_kW - (new.duty_kW if new else 0) for name, new in moved.items()}
        own_kW, net_kW = less_kW[stream.name], sum(less_kW.values())
        is_net = end.end != "level" and abs(net_kW) > 0.5 * max(heating_kW, cooling_kW, 0.2 * abs(own_kW))
        if is_net and net_kW < 0 and stream.kind == "cold":  # to heat it more would only spare the coolers
            return None
        followers = tuple(name for name in moved if name != stream.name)
        holds_K, is_step = self._find_reach(end, direction, saving)
        caution = self._word_caution(stream, end.end, direction, followers, net_kW * is_net)
        return KelvinValue(
            *(*end, t_C, direction, _drop_noise(heating_kW, stream), _drop_noise(cooling_kW, stream), saving),
            holds_K,
            followers,
            end.end != "supply" and not (is_net and net_kW > 0),
            STEP + caution if is_step else caution,
            self.pricer.find_saved_loads({end: direction}),
        )

    def _find_reach(self, end: StreamEnd, direction: int, first_saving: float) -> tuple[float, bool]:
        """How far the first kelvin's worth holds, and whether it is that of one level passing another."""
        steps_K = np.array([1, *STEPS_K])
        further = self.pricer.find_savings([{end: direction * step_K} for step_K in STEPS_K])[:, 2]
        holds = np.diff(further, prepend=first_saving) / np.diff(steps_K) >= HOLDING_SHARE * first_saving
        is_step = end.end == "level" and further[0] < (1 + STEP_SHARE) * first_saving
        return float(steps_K[np.cumprod(holds).sum()]), bool(is_step)

    def _word_caution(
        self, stream: Stream, end: End, direction: int, followers: Sequence[str], less_kW: float
    ) -> Words:
        way, fed = "hotter" if direction > 0 else "colder", self.fed_units.get(stream.name)
        if stream.name in self.reactors:
            return f"The reactor itself would run {way}, which changes its rate and yield; its heat is taken to stay."
        if end == "level":
            verb = "boil" if stream.kind == "cold" else "condense"
            return (
                f"It would {verb} or react {way}. That takes another pressure, which moves whatever shares it, such "
                "as a column's other end; its heat is taken to stay."
            )
        if end == "supply":
            return f"It would have to arrive {way} at no cost upstream, which is no heat recovery."
        if less_kW > 0 and followers:
            text = "With {} it passes {:kW} less in all, as their CPs differ, which is no heat recovery."
            return phrase(text, list_names(followers), less_kW)
        receiver = f"{fed} would have to make up the difference" if fed else "what it feeds must allow that"
        if less_kW > 0:
            done = "heated" if stream.kind == "cold" else "cooled"
            return f"It is only {done} less, which is no heat recovery: {receiver}."
        if followers:
            return f"The unit between it and {list_names(followers)} would run {way}."
        if fed:
            return f"{fed} would get a {way} feed, and its own duty and products are taken to stay."
        return f"It would leave {way}, which what it feeds must allow."


def _drop_noise(heat_kW: float, stream: Stream) -> float:
    return heat_kW if abs(heat_kW) > PINCHED_SHARE * stream.duty_kW else 0.0
