"""Pairs of chains, each pair longer than the last, until a network has few enough units."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from pinchcore.networks.effort import Effort, Progress
from pinchcore.networks.model import Network
from pinchcore.networks.recovery.tightening.chain import Chain
from pinchcore.networks.recovery.tightening.kernel.entries import tighten
from pinchcore.networks.recovery.tightening.kernel.memory import CHAIN
from pinchcore.networks.recovery.tightening.lines import Line
from pinchcore.networks.search.crew import cores, wait_for
from pinchcore.networks.search.warming import announce_compiling
from pinchcore.problem import Problem

MOVES_PER_LINE = (3e3, 1.2e4, 6e4)  # of a chain, in each round
USUAL_ROUNDS, CHAINS = 2, 2
MOST_MOVES = 4e6
COMPILED_FUNCTIONS = 50


def compile_tightening(progress: Progress) -> None:
    with announce_compiling(progress, COMPILED_FUNCTIONS):
        tighten(np.zeros(1, CHAIN), 0, 1.0, 1.0)


def tighten_networks(
    lines: Sequence[Line], problem: Problem, enough_units: float, effort: Effort, task: str
) -> list[Network]:
    """Networks that meet the targets, the fewest units first. The last round is only for a thorough search.

    Under a time limit the second round takes all that is left, unless the first has met the unit target.
    """
    compile_tightening(effort.progress)
    clock, found = effort.start_clock(), list[Network]()
    rounds = MOVES_PER_LINE if effort.is_thorough else MOVES_PER_LINE[:USUAL_ROUNDS]
    if effort.seconds is not None:
        rounds, enough_units = (MOVES_PER_LINE[0], math.inf), problem.targets.units
    for number, per_line in enumerate(rounds):
        moves = per_line if per_line == math.inf else min(per_line * len(lines), MOST_MOVES) * effort.scale
        found += _run_chains(lines, problem, moves, clock.part(1 / (len(rounds) - number)), number, task)
        if effort.stop.is_set() or any(len(network.exchangers) <= enough_units for network in found):
            break
    return sorted(found, key=lambda network: len(network.exchangers))


def _run_chains(
    lines: Sequence[Line], problem: Problem, moves: float, effort: Effort, round_number: int, task: str
) -> list[Network]:
    """Each has its own seed, so that with no time limit the result does not depend on the number of cores."""
    count = CHAINS if effort.seconds is None else cores()
    chains = [Chain(lines, problem, effort, (round_number, number)) for number in range(count)]
    with ThreadPoolExecutor(cores()) as threads:
        running = [threads.submit(chain.run, moves) for chain in chains]
        wait_for(running, effort, lambda: effort.progress(task, sum(chain.done for chain in chains) / count))
    return [network for job in running if (network := job.result())]
