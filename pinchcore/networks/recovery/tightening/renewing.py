"""Melting a few lines of a network at a time, and cooling them again.

The large matches of a whole network freeze early, and a chain that is warmed enough to move them loses all that it has
found. A part can be warmed far more, since the result is kept only if it is about as good as before.
"""

import math
from collections.abc import Sequence
from random import Random

from pinchcore.networks.effort import Effort
from pinchcore.networks.recovery.tightening.chain import Chain, Climate, find_climate
from pinchcore.networks.recovery.tightening.lines import Line

# How a renewed part is judged, by the share of the search that is done. A lenient start keeps the network fluid.
JUDGING = {
    0.0: Climate(0.7, 7, 0.5),
    0.5: Climate(0.5, 9, 0.25),
    0.72: Climate(0.4, 15, 0.05),
    0.87: Climate(0.3, 100, 2e-3),
    1.0: Climate(0.3, 1000, 1e-4),
}
MELTED, SETTING = Climate(0.75, 4, 2), Climate(0.27, 10, 0.4)
HEAT_SPREAD = 1.5  # the melting temperature varies by up to this factor
PART_LINES, MOST_ORIGINS = (14, 30), 3
MOVES_PER_PAIR, LOOKS = 10, 20  # for the square of a part's lines
LEG_MOVES = 900  # for each line, between two looks at how the chains stand
MOST_LINES_COUNTED = 65  # a larger plant gets no more moves, as each takes longer


def count_lines(lines: Sequence[Line], effort: Effort) -> float:
    """What the moves for each line are multiplied by."""
    return min(len(lines), MOST_LINES_COUNTED) * effort.scale


def renew_parts(chain: Chain, moves: float, judging: Climate, random: Random, effort: Effort) -> None:
    """For so many moves, or for the effort's time if that runs out first."""
    clock, last_move = effort.start_clock(), chain.moves_made + moves
    while chain.now["count"] and chain.moves_made < last_move and clock.spent < 1 and not effort.stop.is_set():
        layout = chain.copy_layout()
        allowed = chain.cost_in(judging) - judging.temperature * math.log(1 - random.random())
        part = _pick_part(chain, random)
        chain.chain["is_held"] = [line not in part for line in range(len(chain.chain["is_held"]))]
        course = {
            0.0: MELTED._replace(temperature=MELTED.temperature * HEAT_SPREAD ** random.uniform(-1, 1)),
            0.7: SETTING._replace(price=min(SETTING.price, judging.price)),
            0.9: judging._replace(temperature=0.13),
            1.0: judging._replace(temperature=0.03),
        }
        chain.cool(course, MOVES_PER_PAIR * len(part) ** 2, effort, LOOKS)
        if chain.cost_in(judging) > allowed:
            chain.take_layout(layout)
    chain.chain["is_held"] = False


def judge_at(share: float) -> Climate:
    return find_climate(JUDGING, share)


def _pick_part(chain: Chain, random: Random) -> set[int]:
    """It grows along the matches from a few units."""
    matches = [set(pair) for pair in chain.now["units"]["line"][: chain.now["count"]].tolist()]
    size = min(random.randint(*PART_LINES), len(set[int]().union(*matches)))
    part = set[int]().union(*random.choices(matches, k=random.randint(1, MOST_ORIGINS)))
    while len(part) < size:
        leaving = [match for match in matches if len(match & part) == 1]
        part |= random.choice(leaving or matches)
    return part
