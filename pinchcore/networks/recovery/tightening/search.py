"""A few chains that cool once, and if they have too many units, more chains that renew their parts."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np

from pinchcore.networks.effort import Effort, Progress
from pinchcore.networks.model import Network
from pinchcore.networks.recovery.tightening.chain import COOLING, Chain
from pinchcore.networks.recovery.tightening.kernel.entries import tighten
from pinchcore.networks.recovery.tightening.kernel.memory import CHAIN
from pinchcore.networks.recovery.tightening.lines import Line
from pinchcore.networks.recovery.tightening.renewing import judge_at, renew_parts
from pinchcore.networks.search.crew import cores, wait_for
from pinchcore.networks.search.warming import announce_compiling
from pinchcore.problem import Problem

# Moves for each line
COOLING_MOVES, HARDENING_MOVES, LEG_MOVES, TRIAL_MOVES = 2500, 500, 900, 250
MOST_LINES_COUNTED = 65  # a larger plant gets no more moves for renewing, as each takes longer
FIRST_CHAINS, THOROUGH_CHAINS = 2, 6
USUAL_LEGS, THOROUGH_LEGS, THOROUGH_PATIENCE = 8, 28, 2.0
SHORTFALL_WEIGHT, LEAST_LEAD = 1.5, 1.0  # in ranking chains: a shortfall will cost more to remove than its price
SELECTING_EVERY = 3  # legs; any more often, and all chains soon descend from one
COMPILED_FUNCTIONS = 75


def compile_tightening(progress: Progress) -> None:
    with announce_compiling(progress, COMPILED_FUNCTIONS):
        tighten(np.zeros(1, CHAIN), 0, 1.0, 1.0)


def tighten_networks(
    lines: Sequence[Line], problem: Problem, enough_units: float, effort: Effort, task: str
) -> list[Network]:
    """Networks that meet the targets, the fewest units first.

    Under a time limit the search takes all of it, unless it meets the unit target.
    """
    compile_tightening(effort.progress)
    search = _Search(lines, problem, effort, task)
    if effort.seconds is not None:
        search.add_chains(cores())
        search.renew(THOROUGH_LEGS, problem.targets.units)
    else:
        search.add_chains(FIRST_CHAINS)
        if effort.is_thorough and search.fewest_units > enough_units:
            search.add_chains(THOROUGH_CHAINS - FIRST_CHAINS, THOROUGH_PATIENCE)
        search.renew(THOROUGH_LEGS if effort.is_thorough else USUAL_LEGS, enough_units)
    found = [network for chain in search.chains if (network := chain.network)]
    return sorted(found, key=lambda network: len(network.exchangers))


class _Search:
    """Each chain has its own seed, so that with no time limit the result does not depend on the number of cores."""

    def __init__(self, lines: Sequence[Line], problem: Problem, effort: Effort, task: str) -> None:
        self.lines, self.problem, self.effort, self.task = lines, problem, effort, task
        self.clock, self.chains = effort.start_clock(), list[Chain]()

    @property
    def fewest_units(self) -> float:
        return min(chain.fewest_units for chain in self.chains)

    def add_chains(self, count: int, patience: float = 1.0) -> None:
        """Each is cooled, with `patience` times the usual moves, and tried."""
        seeds = [(self.effort.seed % 2**64, len(self.chains) + number) for number in range(count)]
        chains, effort = [Chain(self.lines, self.problem, seed) for seed in seeds], self.clock.part(0.6)
        scale = len(self.lines) * effort.scale * patience

        def cool(chain: Chain) -> None:
            clock = effort.start_clock()
            chain.cool(COOLING, COOLING_MOVES * scale, clock.part(COOLING_MOVES / (COOLING_MOVES + HARDENING_MOVES)))
            _try_hardening(chain, HARDENING_MOVES * scale, clock.part(1.0))

        moves = (COOLING_MOVES + HARDENING_MOVES) * scale * count
        self._run(cool, chains, lambda: sum(chain.moves_made for chain in chains) / moves)
        self.chains += chains

    def renew(self, legs: int, enough_units: float) -> None:
        for leg in range(legs):
            if self.effort.stop.is_set() or self.fewest_units <= enough_units:
                return
            self._run_leg(leg, legs)

    def _run_leg(self, leg: int, legs: int) -> None:
        """The best chains are then tried, and the worst third go on from where the best third are."""
        clock, judging = self.clock.part(1 / (legs - leg)).start_clock(), judge_at((leg + 1) / legs)
        scale = min(len(self.lines), MOST_LINES_COUNTED) * self.effort.scale
        moves, effort = LEG_MOVES * scale if self.effort.seconds is None else math.inf, clock.part(0.85)

        def renew(chain: Chain) -> None:
            random = Random(f"{self.effort.seed} {leg} {self.chains.index(chain)}")
            renew_parts(chain, moves, judging, random, effort)

        self._run(renew, self.chains, lambda: leg / legs)
        ranking = judging._replace(price=SHORTFALL_WEIGHT * judging.price)
        ranked, rest = sorted(self.chains, key=lambda chain: chain.cost_in(ranking)), clock.part(1.0)
        hopeful = [chain for chain in ranked[:FIRST_CHAINS] if chain.now["count"] < self.fewest_units]
        self._run(lambda chain: _try_hardening(chain, TRIAL_MOVES * scale, rest), hopeful, lambda: (leg + 1) / legs)
        for leader, laggard in zip(ranked[: len(ranked) // 3], reversed(ranked), strict=False):
            if (
                leg % SELECTING_EVERY == SELECTING_EVERY - 1
                and laggard.cost_in(ranking) > leader.cost_in(ranking) + LEAST_LEAD
            ):
                laggard.take_layout(leader.copy_layout())

    def _run(self, work: Callable[[Chain], None], chains: Sequence[Chain], done: Callable[[], float]) -> None:
        with ThreadPoolExecutor(cores()) as threads:
            running = [threads.submit(work, chain) for chain in chains]
            wait_for(running, self.effort, lambda: self.effort.progress(self.task, min(done(), 1.0)))
        for job in running:
            job.result()


def _try_hardening(chain: Chain, moves: float, effort: Effort) -> None:
    """It keeps any network that holds, and then goes back, since a hard layout is stiff."""
    layout = chain.copy_layout()
    chain.harden(moves, effort)
    chain.take_layout(layout)
