"""The way into the compiled code."""

import math
from collections.abc import Callable

from pinchcore.networks.recovery.tightening.kernel.duties import is_balanced, settle_duties
from pinchcore.networks.recovery.tightening.kernel.editing import copy_touched, tidy_rows
from pinchcore.networks.recovery.tightening.kernel.loops import find_loops, span_network
from pinchcore.networks.recovery.tightening.kernel.moves import make_move
from pinchcore.networks.recovery.tightening.kernel.shortfalls import NEAR, differentiate, measure
from pinchcore.networks.recovery.tightening.kernel.temperatures import guess_flows
from pinchcore.networks.search.kernel.chance import uniform
from pinchcore.networks.search.kernel.compiling import Record, compile_entry, compiled, constant, hash_sources

STEPS, LAST_STEPS = constant(10), constant(40)
NEGLIGIBLE_UNITS, NO_PENALTY = 0.03, 1e-18
LEAST_TOLERANCE, TOLERANCE_RANGE = 8.0, 2.3  # the second is a natural logarithm
MOST_RISE = 0.5  # of the penalty at the guessed duties, in squares of the tolerance
PROMISING = 0.3  # units of penalty: the network may hold once its duties are settled to the last digits
HOLDS = 2e-7  # the largest shortfall of one that does
MOST_TRIES = 30  # for each move that is worth solving
FOLLOWER_PRICE = 0.1  # of a unit, since its stage takes longer to solve


@compiled
def find_price(chain: Record, layout: Record) -> float:
    return float(layout.count + chain.split_price * layout.splits + FOLLOWER_PRICE * layout.followers)


@compiled
def find_root(chain: Record) -> float:
    """What is priced. It grows with the square of a small shortfall, but only in proportion to a large one."""
    return math.sqrt(chain.kept[0].penalty + chain.softness**2)


@compiled
def find_negligible(chain: Record, price: float) -> float:
    """A change of the present penalty that is not worth solving for."""
    step = NEGLIGIBLE_UNITS / price
    return step * (2 * find_root(chain) + step)


@compiled
def conclude(chain: Record, is_taken: bool) -> None:
    now, kept = chain.now[0], chain.kept[0]
    copy_touched(chain, now if is_taken else kept, kept if is_taken else now)
    chain.is_priced &= not is_taken


@compiled
def is_good_enough(chain: Record, allowed: float, most_rise: float, negligible: float) -> bool:
    """Whether the present layout has duties with no more penalty than is `allowed`."""
    now = chain.now[0]
    guess_flows(chain)
    now.penalty = measure(chain, NEAR)
    if not (now.penalty <= allowed + most_rise and span_network(chain)):
        return False
    # Many moves keep the balances and stay clear of the tight places.
    if now.penalty <= min(allowed, chain.kept[0].penalty + negligible / 100) and is_balanced(chain):
        return True
    return find_loops(chain) and settle_duties(chain, allowed, negligible, STEPS)


@compiled
def refine(chain: Record, negligible: float) -> None:
    """Settle the duties of the kept layout further."""
    now = chain.now[0]
    before = now.penalty = chain.kept[0].penalty = measure(chain, NEAR)
    conclude(chain, span_network(chain) and find_loops(chain) and settle_duties(chain, before, negligible, LAST_STEPS))
    measure(chain, math.inf)


@compiled
def keep_if_best(chain: Record) -> None:
    now, best = chain.now[0], chain.best[0]
    if best.count and (now.count, now.splits) >= (best.count, best.splits):
        return
    refine(chain, NO_PENALTY)
    if chain.worst <= HOLDS:
        for index in range(chain.limit_count):
            differentiate(chain, chain.limits[index])
        for unit in range(now.count):
            for side in range(2):
                chain.best_shares[unit, side] = chain.sides[unit, side].share
        chain.best[0] = now


def _make_entry(sources: str) -> Callable[..., None]:
    """It closes over `sources`; see `hash_sources`."""

    def tighten(memory: Record, moves: int, temperature: float, price: float) -> None:
        """Try so many moves. The temperature, and the price of the penalty's root, are in units of the network."""
        chain = memory[0]
        now, kept = chain.now[0], chain.kept[0]
        if not (sources and now.count):
            return
        chain.is_priced = False
        refine(chain, find_negligible(chain, price) / 10)
        # Without this, a unit that is already far out would bar every move that touches its lines.
        standing = 2 * chain.worst
        for _ in range(moves * MOST_TRIES):
            tolerance = standing + LEAST_TOLERANCE * math.exp(TOLERANCE_RANGE * uniform(chain) * uniform(chain))
            if not make_move(chain, tolerance):
                copy_touched(chain, kept, now)
                continue
            tidy_rows(chain)
            spare = find_price(chain, kept) - find_price(chain, now) - temperature * math.log(1 - uniform(chain))
            allowed = max(find_root(chain) + spare / price, 0.0) ** 2 - chain.softness**2
            negligible = find_negligible(chain, price)
            conclude(chain, allowed > 0 and is_good_enough(chain, allowed, MOST_RISE * tolerance**2, negligible))
            moves -= 1
            if not moves:
                break
        if price * (find_root(chain) - chain.softness) < PROMISING:
            keep_if_best(chain)

    return compile_entry(tighten)


tighten = _make_entry(hash_sources(__file__))
