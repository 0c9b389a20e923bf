"""Many short chains that start from bundles at a plant's neck, of which ever fewer go on."""

from collections.abc import Callable, Sequence
from functools import partial
from random import Random

from pinchcore.networks.effort import Effort
from pinchcore.networks.recovery.tightening.bundles import choose_bundles, find_bundles
from pinchcore.networks.recovery.tightening.chain import COOLING, COOLING_MOVES, Chain, Climate
from pinchcore.networks.recovery.tightening.kernel.memory import MOST_LINES
from pinchcore.networks.recovery.tightening.lines import Line
from pinchcore.networks.recovery.tightening.necks import find_neck
from pinchcore.networks.recovery.tightening.remainder import Remainder
from pinchcore.networks.recovery.tightening.renewing import LEG_MOVES, count_lines, judge_at, renew_parts
from pinchcore.networks.search.crew import run_side_by_side
from pinchcore.problem import Problem

RANKING = Climate(0.0, 12, 0.2)
QUENCHED_COOLING = COOLING | {1.0: RANKING._replace(temperature=0.08)}  # a warm chain has units that it does not need
ROUNDS = (2, 2), (4, 3)  # one start in so many goes on, for so many legs
FINALISTS = 6
HEAD_START = 0.45  # the starts are judged as a chain is when this share of its renewing is done
COOLING_SHARE = 0.65  # of the work


def start_from_bundles(
    lines: Sequence[Line], problem: Problem, count: int, effort: Effort, report: Callable[[float], None]
) -> list[Chain]:
    """The best of `count` starts, or none if the plant has no bundles. `report` is told the share that is done."""
    neck = find_neck(lines, problem) if count >= FINALISTS else None
    if neck is None or len(lines) + len(neck.crossing) > MOST_LINES or not (bundles := find_bundles(neck)):
        return []
    clock, scale, cooled = effort.start_clock(), count_lines(lines, effort), dict[int, Remainder]()

    def cool(number: int) -> None:
        if clock.spent < 1 and not effort.stop.is_set():
            chosen = choose_bundles(bundles, neck, Random(f"{effort.seed} {number}"))
            remainder = Remainder(lines, chosen, problem, (effort.seed, number, 1))
            remainder.chain.cool(QUENCHED_COOLING, COOLING_MOVES * scale, clock.part(1.0))
            cooled[number] = remainder

    def renew(legs: int, remainder: Remainder) -> None:
        random = Random(f"{remainder.seed} {legs}")
        renew_parts(remainder.chain, legs * LEG_MOVES * scale, judge_at(HEAD_START), random, clock.part(1.0))

    run_side_by_side(cool, range(count), effort, lambda: report(COOLING_SHARE * len(cooled) / count))
    ranked = _rank([cooled[number] for number in sorted(cooled)])
    for done, (one_in, legs) in enumerate(ROUNDS):
        ranked = ranked[: max(count // one_in, FINALISTS)]
        share = COOLING_SHARE + (1 - COOLING_SHARE) * done / len(ROUNDS)
        run_side_by_side(partial(renew, legs), ranked, effort, partial(report, share))
        ranked = _rank(ranked)
    return [chain for remainder in ranked[:FINALISTS] if (chain := remainder.join())]


def _rank(remainders: Sequence[Remainder]) -> list[Remainder]:
    return sorted(remainders, key=lambda remainder: remainder.cost_in(RANKING))
