"""Missed targets: how far each stream gets, which later streams take up the rest, and what is left to pay for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from pinchcore.economics.utilities import USUAL_APPROACH_K, Utility
from pinchcore.networks.design import Duties
from pinchcore.networks.model import list_ids
from pinchcore.problem import Problem
from pinchcore.rating.equipment import Case, Installation
from pinchcore.rating.following import Succession
from pinchcore.streams import Kind, Stream

MISSED_ABOVE = 1e-4  # of a stream's duty


@dataclass(frozen=True, slots=True)
class MissedTarget:
    stream: str
    t_target_C: float
    t_reached_C: float
    short_kW: float  # negative where it arrives past its target from the stream before it
    passed_on_kW: float  # the part of that which later streams take over
    passed_to: tuple[str, ...]
    utility: str  # that prices the rest; empty where there is none
    cost: float  # of the rest, for the hours of the case
    loads: Duties = ()  # that this is the cost of


def price_loads(problem: Problem, case: Case, loads: Duties) -> float:
    """For the hours of a case."""
    share = case.hours_per_year / problem.costs.hours_per_year
    return share * sum(utility.cost_per_kW_year * load for utility, load in loads)


class Shortfalls:
    """Of one network in one case."""

    def __init__(self, installation: Installation, case: Case) -> None:
        self.installation, self.case, self.succession = installation, case, Succession(case.streams)

    def find_spans_kW(self, duties_kW: Mapping[str, float]) -> dict[str, tuple[float, float]]:
        """Where on its curve each stream starts and ends, from its units' duties."""
        paths, streams = self.installation.network.paths, self.succession.streams
        done = {name: sum(duties_kW.get(key, 0.0) for key in list_ids(paths.get(name, ()))) for name in streams}
        starts = self.succession.find_starts({name: stream.duty_kW - done[name] for name, stream in streams.items()})
        return {name: (starts[name], starts[name] + done[name]) for name in streams}

    def list_missed(self, duties_kW: Mapping[str, float]) -> tuple[MissedTarget, ...]:
        ends = ((self.succession.streams[name], end) for name, (_, end) in self.find_spans_kW(duties_kW).items())
        return tuple(
            self._describe_miss(stream, end_kW)
            for stream, end_kW in ends
            if not stream.soft and abs(stream.duty_kW - end_kW) > MISSED_ABOVE * stream.duty_kW
        )

    def _describe_miss(self, stream: Stream, end_kW: float) -> MissedTarget:
        succession, short_kW = self.succession, stream.duty_kW - end_kW
        passed_kW = short_kW * succession.find_passed_share(stream.name)
        needs_heat = (stream.kind == "cold") == (short_kW > 0)
        is_left = abs(short_kW - passed_kW) > MISSED_ABOVE * stream.duty_kW
        utility = self._choose_utility(stream, "hot" if needs_heat else "cold") if is_left else None
        loads = ((utility, abs(short_kW - passed_kW)),) if utility and utility.cost_per_kW_year >= 0 else ()
        return MissedTarget(
            stream.name,
            stream.t_target_C,
            succession.build_curve(stream.name).temperature_at(end_kW),
            short_kW,
            passed_kW,
            tuple(handover.after.name for handover in succession.list_from(stream.name)),
            utility.name if utility else "",
            price_loads(self.installation.problem, self.case, loads),
            loads,
        )

    def _choose_utility(self, stream: Stream, kind: Kind) -> Utility:
        """That of its own last heater or cooler, if that can reach the target. Else the cheapest that can."""
        problem, sign = self.installation.problem, 1 if kind == "hot" else -1
        units = {unit.exchanger.id: unit for unit in self.installation.units}
        for key in reversed(list_ids(self.installation.network.paths.get(stream.name, ()))):
            if (unit := units.get(key)) and unit.utility and stream.kind != kind:
                own = problem.utility_by_name[getattr(unit.exchanger, kind)]
                if own.may_finish and sign * (unit.utility.t_start_C - stream.t_target_C) > 0:
                    return own

        def rank(utility: Utility) -> tuple[float, bool, bool, float]:
            side = utility.as_stream()
            hot, cold = (side, stream) if kind == "hot" else (stream, side)
            lacks_K = hot.contribution_K(USUAL_APPROACH_K) + cold.contribution_K(USUAL_APPROACH_K)
            lacks_K -= sign * (utility.t_in_C - stream.t_target_C)
            is_barred = not problem.rules.may_match(hot, cold)
            return max(lacks_K, 0.0), is_barred, utility not in problem.utilities, utility.cost_per_kW_year

        return min((utility for utility in self._utilities if utility.kind == kind and utility.may_finish), key=rank)

    @cached_property
    def _utilities(self) -> list[Utility]:
        """A case may take its streams beyond the usual levels of the plant as given."""
        problem = self.installation.problem
        wider = replace(problem, streams=self.case.streams, whole=None)
        return list((wider.utility_by_name | problem.utility_by_name).values())
