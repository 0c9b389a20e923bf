"""A few chains that cool once, and if they have too many units, more chains that renew their parts.

Where the plant has a neck, those are the best of many that start from bundles.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from random import Random

import numpy as np

from pinchcore.networks.effort import Effort, Progress
from pinchcore.networks.model import Network
from pinchcore.networks.recovery.tightening.chain import COOLING, COOLING_MOVES, Chain, Climate
from pinchcore.networks.recovery.tightening.kernel.entries import tighten
from pinchcore.networks.recovery.tightening.kernel.memory import CHAIN
from pinchcore.networks.recovery.tightening.lines import Line
from pinchcore.networks.recovery.tightening.renewing import LEG_MOVES, count_lines, judge_at, renew_parts
from pinchcore.networks.recovery.tightening.starts import HEAD_START, start_from_bundles
from pinchcore.networks.search.crew import cores, run_side_by_side
from pinchcore.networks.search.warming import announce_compiling
from pinchcore.problem import Problem

HARDENING_MOVES, TRIAL_MOVES = 500, 250  # for each line
FIRST_CHAINS, THOROUGH_CHAINS = 2, 6
USUAL_LEGS, THOROUGH_LEGS, THOROUGH_PATIENCE = 8, 28, 2.0
SHORTFALL_WEIGHT, LEAST_LEAD = 1.5, 1.0  # in ranking chains: a shortfall will cost more to remove than its price
SELECTING_EVERY = 3  # legs; any more often, and all chains soon descend from one
COMPILED_FUNCTIONS = 75
STARTS, LEGS_AFTER_STARTS = 48, 16  # from bundles
MOST_STARTS, STARTS_TIME_SHARE, MOST_STARTS_TIME_SHARE = 400, 0.35, 0.8  # the first share is for cooling them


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
        search.spend_time()
    else:
        search.spend_moves(enough_units)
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

    def spend_time(self) -> None:
        self.add_chains(cores())
        spent, enough_units = max(self.clock.spent, 1e-9), self.problem.targets.units
        starts = min(int(STARTS_TIME_SHARE * (1 - spent) / spent) * cores(), MOST_STARTS)
        if self.fewest_units > enough_units and self.add_from_bundles(starts):
            self.renew(THOROUGH_LEGS, enough_units, HEAD_START)
        else:
            self.renew(THOROUGH_LEGS, enough_units)

    def spend_moves(self, enough_units: float) -> None:
        self.add_chains(FIRST_CHAINS)
        if not self.effort.is_thorough or self.fewest_units <= enough_units:
            self.renew(USUAL_LEGS, enough_units)
        elif self.add_from_bundles(STARTS):
            self.renew(LEGS_AFTER_STARTS, enough_units, HEAD_START)
        else:
            self.add_chains(THOROUGH_CHAINS - FIRST_CHAINS, THOROUGH_PATIENCE)
            self.renew(THOROUGH_LEGS, enough_units)

    def add_chains(self, count: int, patience: float = 1.0) -> None:
        """Each is cooled, with `patience` times the usual moves, and tried."""
        seeds = [(self.effort.seed, len(self.chains) + number) for number in range(count)]
        chains, effort = [Chain(self.lines, self.problem, seed) for seed in seeds], self.clock.part(0.6)
        scale = len(self.lines) * effort.scale * patience

        def cool(chain: Chain) -> None:
            clock = effort.start_clock()
            chain.cool(COOLING, COOLING_MOVES * scale, clock.part(COOLING_MOVES / (COOLING_MOVES + HARDENING_MOVES)))
            _try_hardening(chain, HARDENING_MOVES * scale, clock.part(1.0))

        moves = (COOLING_MOVES + HARDENING_MOVES) * scale * count
        self._run(cool, chains, lambda: sum(chain.moves_made for chain in chains) / moves)
        self.chains += chains

    def add_from_bundles(self, count: int) -> bool:
        """False if the plant offers none."""
        effort, report = self.clock.part(MOST_STARTS_TIME_SHARE), partial(self.effort.progress, self.task)
        started = start_from_bundles(self.lines, self.problem, count, effort, report)
        self.chains += started
        return bool(started)

    def renew(self, legs: int, enough_units: float, first_share: float = 0.0) -> None:
        for leg in range(legs):
            if self.effort.stop.is_set() or self.fewest_units <= enough_units:
                return
            self._run_leg(leg, legs, judge_at(1 - (1 - first_share) * (legs - leg - 1) / legs))

    def _run_leg(self, leg: int, legs: int, judging: Climate) -> None:
        """The best chains are then tried, and the worst third go on from where the best third are."""
        clock, scale = self.clock.part(1 / (legs - leg)).start_clock(), count_lines(self.lines, self.effort)
        moves = LEG_MOVES * scale if self.effort.seconds is None else math.inf
        effort = clock.part(0.85 / math.ceil(len(self.chains) / cores()))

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
        run_side_by_side(work, chains, self.effort, lambda: self.effort.progress(self.task, min(done(), 1.0)))


def _try_hardening(chain: Chain, moves: float, effort: Effort) -> None:
    """It keeps any network that holds, and then goes back, since a hard layout is stiff."""
    layout = chain.copy_layout()
    chain.harden(moves, effort)
    chain.take_layout(layout)
