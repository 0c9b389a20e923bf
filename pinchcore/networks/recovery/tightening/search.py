"""Rounds of chains, each round longer than the last, until a network has few enough units."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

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

ROUNDS: tuple[tuple[int, float], ...] = ((2, 3e3), (2, 1.2e4), (6, 1.6e4))  # chains, and moves for each line
USUAL_ROUNDS, MOST_MOVES = 2, 1e6
# After each leg but the first and the last few, the worst third of the chains follow the best third.
LEGS, FIRST_SELECTING, LAST_SELECTING, LEAST_LEAD = 100, 7, 96, 0.5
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
    rounds = ROUNDS if effort.is_thorough else ROUNDS[:USUAL_ROUNDS]
    if effort.seconds is not None:
        rounds, enough_units = ((cores(), ROUNDS[0][1]), (cores(), math.inf)), problem.targets.units
    for number, (count, per_line) in enumerate(rounds):
        moves = per_line if per_line == math.inf else min(per_line * len(lines), MOST_MOVES) * effort.scale
        own = clock.part(1 / (len(rounds) - number))
        found += _run_chains([Chain(lines, problem, moves, own, (number, n)) for n in range(count)], own, task)
        if effort.stop.is_set() or any(len(network.exchangers) <= enough_units for network in found):
            break
    return sorted(found, key=lambda network: len(network.exchangers))


def _run_chains(chains: Sequence[Chain], effort: Effort, task: str) -> list[Network]:
    """Each has its own seed, so that with no time limit the result does not depend on the number of cores."""
    followers = len(chains) // 3
    with ThreadPoolExecutor(cores()) as threads:
        for leg in range(1, LEGS + 1) if followers else [LEGS]:
            running = [threads.submit(chain.advance, leg / LEGS) for chain in chains]
            wait_for(running, effort, lambda: effort.progress(task, fmean(chain.done for chain in chains)))
            ranked = sorted((job.result(), number) for number, job in enumerate(running))
            for (least, leader), (most, laggard) in zip(ranked[:followers], reversed(ranked), strict=False):
                if FIRST_SELECTING <= leg <= LAST_SELECTING and most > least + LEAST_LEAD:
                    chains[laggard].follow(chains[leader])
    return [network for chain in chains if (network := chain.network)]
