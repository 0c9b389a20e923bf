"""Putting units on lines and taking them off, and taking a move back."""

from pinchcore.networks.recovery.tightening.kernel.memory import MOST_ON_LINE
from pinchcore.networks.search.kernel.chance import below, uniform
from pinchcore.networks.search.kernel.compiling import Record, compiled

IN_PARALLEL = 0.3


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
    target.count, target.splits, target.penalty, chain.touched_count = source.count, source.splits, source.penalty, 0


@compiled
def place_of(row: Record, unit: int) -> int:
    place = 0
    while row.units[place] != unit:
        place += 1
    return place


@compiled
def stage_end(row: Record, first: int) -> int:
    end = first + 1
    while end < row.length and row.is_beside[end]:
        end += 1
    return end


@compiled
def insert(chain: Record, unit: int, line: int, place: int, is_beside: int) -> bool:
    """False where the line is full."""
    now, row = chain.now[0], touch(chain, line)
    if row.length == MOST_ON_LINE:
        return False
    for later in range(row.length, place, -1):
        row.units[later], row.is_beside[later] = row.units[later - 1], row.is_beside[later - 1]
    row.units[place], row.is_beside[place], now.units[unit].line[chain.lines[line].side] = unit, is_beside, line
    row.length += 1
    now.splits += is_beside
    return True


@compiled
def attach(chain: Record, unit: int, line: int) -> bool:
    """At a random place: as a stage of its own, or on a further branch of one."""
    row = chain.now[0].rows[line]
    place, is_beside = row.length, 0
    if chain.lines[line].slope and row.length:
        is_beside = int(uniform(chain) < IN_PARALLEL)
        place = is_beside + below(chain, row.length + 1 - is_beside)
        while not is_beside and place < row.length and row.is_beside[place]:
            place = below(chain, row.length + 1)
    return insert(chain, unit, line, place, is_beside)


@compiled
def detach(chain: Record, unit: int, side: int) -> None:
    now = chain.now[0]
    row = touch(chain, now.units[unit].line[side])
    place = place_of(row, unit)
    if row.is_beside[place]:
        now.splits -= 1
    elif place + 1 < row.length and row.is_beside[place + 1]:
        row.is_beside[place + 1] = False
        now.splits -= 1
    row.length -= 1
    for later in range(place, row.length):
        row.units[later], row.is_beside[later] = row.units[later + 1], row.is_beside[later + 1]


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
            row = touch(chain, now.units[unit].line[side])
            row.units[place_of(row, now.count)] = unit
