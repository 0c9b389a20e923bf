"""What the heat balances of one period settle: blank duties, blank fractions, and the heaters and coolers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pinchcore.networks.evaluation import SLACK_SHARE
from pinchcore.networks.model import Branch, Exchanger, Network, Path, Split, list_ids
from pinchcore.problem import Problem
from pinchcore.streams import Stream, find_heat_before_kW

Duties = dict[str, float]  # by unit, in kW; NaN where blank


@dataclass(frozen=True)
class Balances:
    """A draft network in one period."""

    network: Network
    problem: Problem
    on_utility: frozenset[str]  # the heaters and coolers, but for those that take the most
    locked: frozenset[str]
    taking_most: tuple[str, ...]  # blank units that take all the heat that they can, in this order
    sides: Mapping[str, tuple[Stream, Stream]]  # of each unit whose approach limits a blank duty

    @cached_property
    def ids(self) -> dict[str, list[str]]:
        """The units of each stream that flows."""
        return {name: list_ids(self.network.paths[name]) for name in self.problem.stream_by_name}

    def rest_kW(self, name: str, duties: Duties) -> float:
        """What the known duties leave of a stream."""
        done = sum(duties[key] for key in self.ids[name] if not math.isnan(duties[key]))
        return self.problem.stream_by_name[name].duty_kW - done

    def may_give_way(self, key: str) -> bool:
        return key in self.on_utility and key not in self.locked

    def solve_blanks(self, duties: Duties) -> Duties | None:
        """The duties, if just one set of the blank ones closes the balance of every stream that they are on."""
        blanks = [key for key, duty in duties.items() if math.isnan(duty)]
        streams = [s for s in self.problem.streams if not s.soft and not set(blanks).isdisjoint(self.ids[s.name])]
        if not streams:
            return None
        matrix = np.array([[float(key in self.ids[stream.name]) for key in blanks] for stream in streams])
        rests = np.array([self.rest_kW(stream.name, duties) for stream in streams])
        slacks = np.array([stream.duty_kW * SLACK_SHARE for stream in streams])
        solved, _, rank, _ = np.linalg.lstsq(matrix, rests, rcond=None)
        if rank < len(blanks) or (np.abs(matrix @ solved - rests) > slacks).any() or solved.min() < slacks.min():
            return None
        return duties | dict(zip(blanks, solved.tolist(), strict=True))

    def close_streams(self, duties: Duties) -> Duties:
        """A stream's last blank heater or cooler, or else its last, takes up the difference. No other is blank."""
        closed = {key: 0.0 if math.isnan(duty) else duty for key, duty in duties.items()}
        for name, stream in self.problem.stream_by_name.items():
            self._hold_within_reach(stream, closed)
            closing = [key for key in self.ids[name][::-1] if math.isnan(duties[key]) or self.may_give_way(key)]
            rest, slack = self.rest_kW(name, closed), stream.duty_kW * SLACK_SHARE / 2
            for key in sorted(closing, key=lambda key: not math.isnan(duties[key])):
                may_stay_short = stream.soft and not math.isnan(duties[key])
                if rest < -slack or (rest > slack and not may_stay_short):
                    duty = closed[key] + rest if closed[key] + rest > slack else 0.0
                    rest, closed[key] = rest - (duty - closed[key]), duty
        return closed

    def _hold_within_reach(self, stream: Stream, duties: Duties) -> None:
        """Where a stream is given too much, a heater or cooler that is pushed beyond its utility gives way first.

        Otherwise a match ahead of several in series would leave the mildest at temperatures that it cannot serve.
        """
        excess_kW, done_kW = -self.rest_kW(stream.name, duties), 0.0
        if excess_kW <= stream.duty_kW * SLACK_SHARE or sum(map(self.may_give_way, self.ids[stream.name])) < 2:
            return
        sign, by_id = 1 if stream.kind == "hot" else -1, {each.id: each for each in self.network.exchangers}
        for step in self.network.paths[stream.name]:
            if isinstance(step, str) and self.may_give_way(step):
                unit = by_id[step]
                if utility := self.problem.utility_by_name.get(unit.cold if sign > 0 else unit.hot):
                    limit_C = utility.t_in_C + sign * self.problem.approach_K(stream, utility.as_stream())
                    beyond_kW = done_kW + duties[step] - find_heat_before_kW(stream.segments, limit_C, sign)
                    cut_kW = max(min(beyond_kW, duties[step], excess_kW), 0.0)
                    duties[step], excess_kW = duties[step] - cut_kW, excess_kW - cut_kW
            done_kW += sum(duties[key] for key in list_ids((step,)))

    def build_network(self, duties: Duties) -> Network:
        closed = self.close_streams(duties)
        exchangers: list[Exchanger] = [replace(each, duty_kW=closed[each.id]) for each in self.network.exchangers]
        paths = {name: _fill_fractions(path, closed) for name, path in self.network.paths.items()}
        return replace(self.network, exchangers=tuple(exchangers), paths=paths)


def _fill_fractions(path: Path, duties: Mapping[str, float]) -> Path:
    """Branches with a blank fraction share what the others leave by their duties, and so end at one temperature."""

    def fill(split: Split) -> Split:
        left = 1 - sum(branch.fraction for branch in split.branches if not math.isnan(branch.fraction))
        heats = [sum(duties[key] for key in list_ids(b.path)) + 1e-9 for b in split.branches]  # none may have no flow
        total = sum(heat for heat, branch in zip(heats, split.branches, strict=True) if math.isnan(branch.fraction))
        return Split(
            tuple(
                Branch(left * heat / total if math.isnan(b.fraction) else b.fraction, _fill_fractions(b.path, duties))
                for heat, b in zip(heats, split.branches, strict=True)
            )
        )

    return tuple(step if isinstance(step, str) else fill(step) for step in path)
