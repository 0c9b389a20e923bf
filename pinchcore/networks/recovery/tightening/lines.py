"""A problem as the straight lines that the search works on, and its result as a network again."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from pinchcore.networks.model import Branch, Exchanger, Network, Path, Split, without_idle
from pinchcore.networks.recovery.tightening.kernel.memory import AFTER, MOST_LINES, NEW_STAGE
from pinchcore.problem import Problem
from pinchcore.streams import Kind, Stream

DEGREES = 360  # that the search divides the plant's range of temperature into
MOST_SEGMENTS_PER_STREAM = 1.3  # each bend costs about one unit, which the other search can do without
NO_DUTY = 1e-8  # of a line's duty


@dataclass(frozen=True, slots=True)
class Line:
    stream: Stream  # one segment of a process stream, or a utility
    duty_kW: float
    beyond_kW: float = 0.0  # that a branch may run past its end

    @property
    def span_K(self) -> float:
        return abs(self.stream.t_target_C - self.stream.t_supply_C)

    @property
    def is_sloped(self) -> bool:
        return not self.stream.is_utility and self.span_K > 0


def find_lines(problem: Problem) -> list[Line]:
    """The hot ones first. None where rules may put the targets out of reach, or the streams are too bent or many."""
    targets, lines = problem.targets, list[Line]()
    if problem.rules.limit_recovery or targets.is_all_soft or not targets.recovery_kW:
        return []
    for stream in targets.streams:
        whole = problem.stream_by_name[stream.name]
        beyond_kW = problem.rules.reach_kW(whole) - whole.duty_kW
        lines += [Line(replace(stream, segments=(each,)), each.duty_kW, beyond_kW) for each in stream.segments]
    if len(lines) > min(MOST_SEGMENTS_PER_STREAM * len(targets.streams), MOST_LINES - 2):
        return []
    duties: dict[Kind, float] = {"hot": targets.hot_utility_kW, "cold": targets.cold_utility_kW}
    lines += [
        Line(_find_harshest(problem, kind), duty)
        for kind, duty in duties.items()
        if duty > NO_DUTY * targets.recovery_kW
    ]
    return sorted(lines, key=lambda line: line.stream.kind == "cold")


def _find_harshest(problem: Problem, kind: Kind) -> Stream:
    """It stands for all utilities of its kind. Each heater and cooler is given its own afterwards."""
    offered = [utility for utility in problem.utilities if utility.kind == kind and utility.may_finish]
    return max(offered, key=lambda utility: utility.harshness).as_stream()


class Scale:
    """The search's constants hold for any plant, as it counts in its own degrees, and a mean flow as one."""

    def __init__(self, lines: Sequence[Line]) -> None:
        process = [line for line in lines if not line.stream.is_utility]
        ends = [end for line in process for end in (line.stream.t_supply_C, line.stream.t_target_C)]
        self.degree_K = (max(ends) - min(ends) or 1.0) / DEGREES
        spans = sum(line.span_K for line in process) / self.degree_K
        self.heat_kW = sum(line.duty_kW for line in process) / max(spans, len(process))


def shift_inlet(line: Line, problem: Problem) -> float:
    stream = line.stream
    return stream.t_supply_C + stream.contribution_K(problem.dt_min_K) * (1 if stream.kind == "cold" else -1)


def write_lines(chain: Any, lines: Sequence[Line], problem: Problem) -> None:
    scale = Scale(lines)
    for line, record in zip(lines, chain["lines"], strict=False):
        stream, span = line.stream, line.span_K / scale.degree_K
        record["side"], record["inlet"] = stream.kind == "cold", shift_inlet(line, problem) / scale.degree_K
        record["duty"], record["beyond"] = line.duty_kW / scale.heat_kW, line.beyond_kW / scale.heat_kW
        record["slope"], record["glide"] = line.is_sloped * span / record["duty"], stream.is_utility * span
        # A shortfall matters as much as the heat that it stands for, but a nearly level line has no endless flow.
        record["weight"] = min(1 / record["slope"], 10.0) if line.is_sloped else 1.0
    hot_lines = sum(line.stream.kind == "hot" for line in lines)
    chain["line_count"], chain["first_line"] = len(lines), (0, hot_lines, len(lines))
    for first, hot in enumerate(lines[:hot_lines]):
        for second, cold in enumerate(lines[hot_lines:], hot_lines):
            gap = chain["lines"]["inlet"][first] - chain["lines"]["inlet"][second]
            has_room = gap > 0 if hot.is_sloped or cold.is_sloped else gap > -1e-9
            is_wanted = not (hot.stream.is_utility and cold.stream.is_utility)
            chain["allowed"][first, second] = chain["allowed"][second, first] = has_room and is_wanted


def read_network(chain: Any, lines: Sequence[Line]) -> Network:
    """The best one that holds, with every heater and cooler on the harshest utility."""
    best, heat_kW, exchangers = chain["best"][0], Scale(lines).heat_kW, list[Exchanger]()
    for number, unit in enumerate(best["units"][: best["count"]]):
        hot, cold = (lines[line] for line in unit["line"])
        duty_kW = float(unit["duty"]) * heat_kW
        is_idle = duty_kW < NO_DUTY * min(hot.duty_kW, cold.duty_kW)
        exchangers.append(Exchanger(str(number), hot.stream.name, cold.stream.name, 0.0 if is_idle else duty_kW))
    duties, paths = {exchanger.id: exchanger.duty_kW for exchanger in exchangers}, dict[str, Path]()
    for line, row in zip(lines, best["rows"], strict=False):
        if not line.stream.is_utility:
            path = _read_path(row, chain["best_shares"][:, int(line.stream.kind == "cold")])
            paths[line.stream.name] = paths.get(line.stream.name, ()) + without_idle(path, duties)
    return Network(tuple(exchanger for exchanger in exchangers if exchanger.duty_kW), paths)


def _read_path(row: Any, shares: Any) -> Path:
    stages: list[list[list[int]]] = []  # the units on each branch of each
    for unit, joint in zip(row["units"][: row["length"]].tolist(), row["joints"].tolist(), strict=False):
        if joint == NEW_STAGE:
            stages.append([])
        if joint != AFTER:
            stages[-1].append([])
        stages[-1][-1].append(unit)
    return tuple(
        Split(tuple(Branch(float(shares[units[0]]), tuple(map(str, units))) for units in stage))
        if stage[1:]
        else str(stage[0][0])
        for stage in stages
    )
