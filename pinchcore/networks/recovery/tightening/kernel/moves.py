"""Random changes of structure. Each guesses the duties, and returns False where it fails or looks hopeless."""

from pinchcore.networks.recovery.tightening.kernel.editing import attach, detach, place_of, remove, touch
from pinchcore.networks.recovery.tightening.kernel.loops import find_path
from pinchcore.networks.recovery.tightening.kernel.memory import COLD, HOT, MOST_UNITS, NONE, TRACE
from pinchcore.networks.recovery.tightening.kernel.pricing import place_where_needed, price_places
from pinchcore.networks.recovery.tightening.kernel.shortfalls import NEGATIVE_DUTY, find_gap
from pinchcore.networks.search.kernel.chance import below, uniform
from pinchcore.networks.search.kernel.compiling import Record, compiled

# Where each kind of move ends on a scale from zero to one; swapping partners takes the rest.
ADD, REPLACE, REMOVE, RELOCATE, REPARTNER = 0.01, 0.5, 0.507, 0.535, 0.72
GUIDED = 0.4  # the share of new units that go where the prices point
SHIFTING = 20.0  # how far inlets may yet move when the duties are shifted


@compiled
def pick_line(chain: Record, side: int) -> int:
    return int(chain.first_line[side] + below(chain, chain.first_line[side + 1] - chain.first_line[side]))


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
def swap_partners(chain: Record, unit: int, side: int, tolerance: float) -> bool:
    now = chain.now[0]
    partner = below(chain, now.count)
    first, second = now.units[unit], now.units[partner]
    line, other = int(first.line[side]), int(second.line[side])
    if line == other or not (chain.allowed[other, first.line[1 - side]] and chain.allowed[line, second.line[1 - side]]):
        return False
    row, other_row = touch(chain, line), touch(chain, other)
    row.units[place_of(row, unit)], other_row.units[place_of(other_row, partner)] = partner, unit
    first.line[side], second.line[side] = other, line
    if min(find_gap(chain, unit), find_gap(chain, partner)) < -tolerance - SHIFTING:
        return False
    return make_up(chain, line, other, first.duty - second.duty, NONE)


@compiled
def make_move(chain: Record, tolerance: float) -> bool:
    """`tolerance` is the shortfall that a unit may have at the guessed duties."""
    now, draw = chain.now[0], uniform(chain)
    unit, side = below(chain, now.count), below(chain, 2)
    if draw < ADD:
        is_made = add_unit(chain, 0.0)
        now.units[now.count - 1].duty += TRACE
        return is_made
    if draw < REPLACE:
        is_made = add_unit(chain, tolerance) and replace_unit(chain, tolerance)
    elif draw < REMOVE:
        rival = below(chain, now.count)
        remove(chain, rival if now.units[rival].duty < now.units[unit].duty else unit)
        return True
    elif draw < RELOCATE:
        is_made = relocate_unit(chain, unit, side) and (uniform(chain) < 0.75 or relocate_unit(chain, unit, 1 - side))
    elif draw < REPARTNER:
        is_made = change_partner(chain, unit, side, tolerance)
    else:
        is_made = swap_partners(chain, unit, side, tolerance)
    return is_made and may_all_fit(chain, tolerance)
