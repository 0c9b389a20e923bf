"""Random changes of structure. Each guesses the duties, and returns False where it fails or looks hopeless."""

from pinchcore.networks.recovery.tightening.kernel.editing import (
    attach,
    change_places,
    detach,
    insert,
    place_of,
    remove,
    touch,
)
from pinchcore.networks.recovery.tightening.kernel.loops import find_path
from pinchcore.networks.recovery.tightening.kernel.memory import (
    AFTER,
    AHEAD,
    BESIDE,
    COLD,
    HOT,
    MOST_UNITS,
    NEW_STAGE,
    NONE,
    TRACE,
)
from pinchcore.networks.recovery.tightening.kernel.pricing import place_where_needed, price_places
from pinchcore.networks.recovery.tightening.kernel.shortfalls import NEGATIVE_DUTY
from pinchcore.networks.recovery.tightening.kernel.temperatures import find_gap
from pinchcore.networks.search.kernel.chance import below, uniform
from pinchcore.networks.search.kernel.compiling import Record, compiled

# Where each kind of move ends on a scale from zero to one; swapping partners takes the rest.
ADD, REPLACE, REMOVE, DRAIN, RELOCATE, REJOIN, REPARTNER, SWAP_PIECE = 0.04, 0.14, 0.165, 0.2, 0.208, 0.213, 0.46, 0.62
GUIDED = 0.85  # the share of new units that go where the prices point
SHIFTING = 20.0  # how far inlets may yet move when the duties are shifted
LARGE_DUTY = 60.0  # a smaller unit is less often swapped for a piece of another, as the other moves can shift it


@compiled
def pick_line(chain: Record, side: int) -> int:
    while True:
        line = int(chain.first_line[side] + below(chain, chain.first_line[side + 1] - chain.first_line[side]))
        if not chain.is_held[line]:
            return line


@compiled
def is_held(chain: Record, unit: int) -> bool:
    lines = chain.now[0].units[unit].line
    return bool(chain.is_held[lines[HOT]] | chain.is_held[lines[COLD]])


@compiled
def pick_unit(chain: Record) -> int:
    for _ in range(100):
        unit = below(chain, chain.now[0].count)
        if not is_held(chain, unit):
            break
    return unit


@compiled
def may_fit(chain: Record, unit: int, tolerance: float) -> bool:
    record = chain.now[0].units[unit]
    span = record.duty * max(chain.lines[record.line[HOT]].slope, chain.lines[record.line[COLD]].slope)
    return bool(-NEGATIVE_DUTY * record.duty < tolerance and span - find_gap(chain, unit) < tolerance)


@compiled
def may_all_fit(chain: Record, tolerance: float) -> bool:
    """A quick look at the lines that the move has touched, which spares most of the solving."""
    for entry in range(chain.touched_count):
        row = chain.now[0].rows[chain.touched[entry]]
        for place in range(row.length if chain.lines[chain.touched[entry]].slope else 0):
            if not may_fit(chain, int(row.units[place]), tolerance):
                return False
    return True


@compiled
def shift_along_path(chain: Record, length: int, heat: float) -> None:
    """The first unit of the path gains this heat, the second loses it, and so on."""
    for index in range(length):
        unit = chain.now[0].units[chain.path[index]]
        unit.duty += -heat if index % 2 else heat
        touch(chain, int(unit.line[HOT]))
        touch(chain, int(unit.line[COLD]))


@compiled
def add_unit(chain: Record, tolerance: float) -> bool:
    now = chain.now[0]
    unit, is_guided = now.count, uniform(chain) < GUIDED
    if unit == MOST_UNITS:
        return False
    if is_guided and not chain.is_priced:
        price_places(chain)
    now.count, now.units[unit].duty = unit + 1, 0.0
    if is_guided:
        return place_where_needed(chain, unit)
    hot, cold = pick_line(chain, HOT), pick_line(chain, COLD)
    if not (chain.allowed[hot, cold] and attach(chain, unit, hot) and attach(chain, unit, cold)):
        return False
    return find_gap(chain, unit) > -tolerance


@compiled
def replace_unit(chain: Record, tolerance: float) -> bool:
    """The unit just added closes a loop. Heat is shifted round it until another unit has none, and goes."""
    now = chain.now[0]
    unit = now.count - 1
    length = find_path(chain, int(now.units[unit].line[HOT]), int(now.units[unit].line[COLD]), unit)
    if not length:
        return False
    leaving = int(chain.path[0])
    for index in range(2, length, 2):
        if now.units[chain.path[index]].duty < now.units[leaving].duty:
            leaving = int(chain.path[index])
    if is_held(chain, leaving):
        return False
    now.units[unit].duty = now.units[leaving].duty
    shift_along_path(chain, length, -now.units[unit].duty)
    if not may_fit(chain, unit, tolerance):
        return False
    remove(chain, leaving)
    return True


@compiled
def relocate_unit(chain: Record, unit: int, side: int) -> bool:
    line = int(chain.now[0].units[unit].line[side])
    if chain.now[0].rows[line].length < 2 or not chain.lines[line].slope:
        return False
    detach(chain, unit, side)
    return attach(chain, unit, line)


@compiled
def make_up(chain: Record, short: int, over: int, heat: float, without: int) -> bool:
    """One line is left this much heat short of its duty, and another of its kind has as much too much."""
    length = find_path(chain, short, over, without)
    shift_along_path(chain, length, heat)
    return length > 0


@compiled
def change_partner(chain: Record, unit: int, side: int, tolerance: float) -> bool:
    now = chain.now[0]
    record, other = now.units[unit], pick_line(chain, side)
    line = int(record.line[side])
    if other == line or now.rows[line].length < 2 or not chain.allowed[other, record.line[1 - side]]:
        return False
    detach(chain, unit, side)
    if not attach(chain, unit, other) or record.duty > chain.lines[other].duty:
        return False
    return find_gap(chain, unit) > -tolerance - SHIFTING and make_up(chain, line, other, record.duty, unit)


@compiled
def drain_unit(chain: Record, unit: int) -> bool:
    """Remove a unit, and send its heat the other way round its shortest loop."""
    record = chain.now[0].units[unit]
    if not make_up(chain, int(record.line[HOT]), int(record.line[COLD]), record.duty, unit):
        return False
    remove(chain, unit)
    return True


@compiled
def rejoin_unit(chain: Record, unit: int, side: int) -> bool:
    """Join a unit in another way to the one before it."""
    now, line = chain.now[0], int(chain.now[0].units[unit].line[side])
    row = touch(chain, line)
    place = place_of(row, unit)
    if not (place and chain.lines[line].slope):
        return False
    joint = (row.joints[place] + 1 + below(chain, 2)) % 3
    now.splits += int(joint == BESIDE) - int(row.joints[place] == BESIDE)
    row.joints[place] = joint
    now.units[unit].flow[side] = now.units[row.units[place - 1]].flow[side] = 0.0
    return True


@compiled
def may_swap(chain: Record, first: Record, second: Record, side: int) -> bool:
    is_allowed = chain.allowed[first.line[HOT], second.line[COLD]] and chain.allowed[second.line[HOT], first.line[COLD]]
    return bool(is_allowed and first.line[side] != second.line[side])


@compiled
def swap_partners(chain: Record, unit: int, side: int, tolerance: float) -> bool:
    now = chain.now[0]
    partner = pick_unit(chain)
    first, second = now.units[unit], now.units[partner]
    if not may_swap(chain, first, second, side):
        return False
    change_places(chain, unit, partner, side)
    if min(find_gap(chain, unit), find_gap(chain, partner)) < -tolerance - SHIFTING:
        return False
    return make_up(chain, int(second.line[side]), int(first.line[side]), first.duty - second.duty, NONE)


@compiled
def cut_piece(chain: Record, unit: int, duty: float) -> bool:
    """A new unit takes over so much of one, in parallel or at either of its ends."""
    now, joints = chain.now[0], ((BESIDE, BESIDE), (AFTER, AHEAD), (AHEAD, AFTER))[below(chain, 3)]
    piece, record = now.count, now.units[unit]
    now.count, now.units[piece].duty, record.duty = piece + 1, duty, record.duty - duty
    for side in range(2):
        line = int(record.line[side])
        joint = joints[side] if chain.lines[line].slope else NEW_STAGE
        if not insert(chain, piece, line, place_of(now.rows[line], unit) + 1, joint):
            return False
    return True


@compiled
def swap_piece(chain: Record, unit: int, side: int, tolerance: float) -> bool:
    """Swap a unit for an equal piece of a larger one. No balance changes, so even large matches can be undone."""
    now = chain.now[0]
    smaller, piece = pick_unit(chain), now.count
    if now.units[smaller].duty > now.units[unit].duty:
        unit, smaller = smaller, unit
    first, second = now.units[unit], now.units[smaller]
    if piece == MOST_UNITS or first.line[1 - side] == second.line[1 - side] or not may_swap(chain, first, second, side):
        return False
    if second.duty < LARGE_DUTY * uniform(chain) or not cut_piece(chain, unit, second.duty):
        return False
    change_places(chain, piece, smaller, side)
    return may_fit(chain, piece, tolerance) and may_fit(chain, smaller, tolerance)


@compiled
def make_move(chain: Record, tolerance: float) -> bool:
    """`tolerance` is the shortfall that a unit may have at the guessed duties."""
    now, draw = chain.now[0], uniform(chain)
    unit, side = pick_unit(chain), below(chain, 2)
    if draw < ADD:
        is_made = add_unit(chain, 0.0)
        now.units[now.count - 1].duty += TRACE
        return is_made
    if draw < REPLACE:
        is_made = add_unit(chain, tolerance) and replace_unit(chain, tolerance)
    elif draw < REMOVE:
        rival = pick_unit(chain)
        remove(chain, rival if now.units[rival].duty < now.units[unit].duty else unit)
        return True
    elif draw < DRAIN:
        is_made = drain_unit(chain, unit)
    elif draw < RELOCATE:
        is_made = relocate_unit(chain, unit, side) and (uniform(chain) < 0.75 or relocate_unit(chain, unit, 1 - side))
    elif draw < REJOIN:
        is_made = rejoin_unit(chain, unit, side)
    elif draw < REPARTNER:
        is_made = change_partner(chain, unit, side, tolerance)
    elif draw < SWAP_PIECE:
        is_made = swap_piece(chain, unit, side, tolerance)
    else:
        is_made = swap_partners(chain, unit, side, tolerance)
    return is_made and may_all_fit(chain, tolerance)
