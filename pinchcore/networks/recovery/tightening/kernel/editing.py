"""Putting units on lines and taking them off, and taking a move back."""

from pinchcore.networks.recovery.tightening.kernel.memory import AFTER, AHEAD, BESIDE, MOST_ON_LINE, NEW_STAGE
from pinchcore.networks.search.kernel.chance import below, uniform
from pinchcore.networks.search.kernel.compiling import Record, compiled

IN_PARALLEL, ON_A_BRANCH = 0.3, 0.4  # chances; the second is for a place in a split


@compiled
def touch(chain: Record, line: int) -> Record:
    if not chain.is_touched[line]:
        chain.is_touched[line], chain.touched[chain.touched_count] = True, line
        chain.touched_count += 1
    return chain.now[0].rows[line]


@compiled
def copy_touched(chain: Record, source: Record, target: Record) -> None:
    """From the present layout to the kept one to accept a move, and the other way to take it back."""
    for entry in range(chain.touched_count):
        line = chain.touched[entry]
        target.rows[line], chain.is_touched[line] = source.rows[line], False
    for unit in range(source.count):
        target.units[unit] = source.units[unit]
    target.count, target.splits, target.followers = source.count, source.splits, source.followers
    target.penalty, chain.touched_count = source.penalty, 0


@compiled
def place_of(row: Record, unit: int) -> int:
    place = 0
    while row.units[place] != unit:
        place += 1
    return place


@compiled
def stage_end(row: Record, place: int) -> int:
    end = place + 1
    while end < row.length and row.joints[end] != NEW_STAGE:
        end += 1
    return end


@compiled
def count_followers(row: Record, first: int, end: int) -> int:
    count = 0
    for place in range(first + 1, end):
        count += row.joints[place] == AFTER
    return count


@compiled
def insert(chain: Record, unit: int, line: int, place: int, joint: int) -> bool:
    """A new stage goes at `place`; any other joint is to the unit before it. False where the line is full."""
    now, row, side = chain.now[0], touch(chain, line), chain.lines[line].side
    if row.length == MOST_ON_LINE:
        return False
    while joint == BESIDE and place < row.length and row.joints[place] == AFTER:
        place += 1
    for later in range(row.length, place, -1):
        row.units[later], row.joints[later] = row.units[later - 1], row.joints[later - 1]
    row.units[place], row.joints[place] = unit, min(joint, AFTER)
    if joint == AHEAD:
        row.units[place - 1], row.units[place] = unit, row.units[place - 1]
    now.units[unit].line[side], now.units[unit].flow[side] = line, 0.0
    row.length += 1
    now.splits += joint == BESIDE
    return True


@compiled
def attach(chain: Record, unit: int, line: int) -> bool:
    """At a random place: as a stage of its own, on a further branch of one, or on a branch that is there."""
    row = chain.now[0].rows[line]
    if not (chain.lines[line].slope and row.length):
        return insert(chain, unit, line, row.length, NEW_STAGE)
    place = below(chain, row.length)
    if uniform(chain) < IN_PARALLEL:
        return insert(chain, unit, line, place + 1, BESIDE)
    is_in_split = row.joints[place] != NEW_STAGE or stage_end(row, place) > place + 1
    if is_in_split and uniform(chain) < ON_A_BRANCH:
        return insert(chain, unit, line, place + 1, AFTER if below(chain, 2) else AHEAD)
    place = below(chain, row.length + 1)
    while place < row.length and row.joints[place] != NEW_STAGE:
        place = below(chain, row.length + 1)
    return insert(chain, unit, line, place, NEW_STAGE)


@compiled
def detach(chain: Record, unit: int, side: int) -> None:
    now = chain.now[0]
    row = touch(chain, int(now.units[unit].line[side]))
    place = place_of(row, unit)
    row.length -= 1
    lost = row.joints[place]
    if place < row.length:  # of the joints on its two sides, the looser one stays
        lost, row.joints[place + 1] = max(lost, row.joints[place + 1]), min(lost, row.joints[place + 1])
    now.splits -= lost == BESIDE
    if lost != NEW_STAGE:
        neighbour = row.units[place + 1 if row.joints[place] == NEW_STAGE else place - 1]
        now.units[neighbour].flow[side] = 0.0
    for later in range(place, row.length):
        row.units[later], row.joints[later] = row.units[later + 1], row.joints[later + 1]


@compiled
def change_places(chain: Record, unit: int, other: int, side: int) -> None:
    """Two units on different lines."""
    first, second = chain.now[0].units[unit], chain.now[0].units[other]
    row, other_row = touch(chain, int(first.line[side])), touch(chain, int(second.line[side]))
    row.units[place_of(row, unit)], other_row.units[place_of(other_row, other)] = other, unit
    first.line[side], second.line[side] = second.line[side], first.line[side]
    first.flow[side] = second.flow[side] = 0.0


@compiled
def remove(chain: Record, unit: int) -> None:
    """The last unit takes its number."""
    now = chain.now[0]
    for side in range(2):
        detach(chain, unit, side)
    now.count -= 1
    if unit != now.count:
        now.units[unit] = now.units[now.count]
        for side in range(2):
            row = touch(chain, int(now.units[unit].line[side]))
            row.units[place_of(row, now.count)] = unit


@compiled
def tidy_rows(chain: Record) -> None:
    """A stage that a move has left with one branch becomes a series of stages. The other followers are counted."""
    now = chain.now[0]
    for entry in range(chain.touched_count):
        row, first = now.rows[chain.touched[entry]], 0
        now.followers, row.followers = now.followers - row.followers, 0
        while first < row.length:
            end = stage_end(row, first)
            followers = count_followers(row, first, end)
            if followers < end - first - 1:
                row.followers += followers
            else:
                for place in range(first, end):
                    row.joints[place] = NEW_STAGE
            first = end
        now.followers += row.followers
