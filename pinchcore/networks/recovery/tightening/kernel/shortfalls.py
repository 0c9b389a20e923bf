"""By how much each stage misses the approach, when its flow is shared out as well as can be.

A unit whose inlets are `gap` apart, beyond the approach, needs a heat capacity flow of duty / gap on each side. So a
stage holds if those of its units add up to no more than its line has. Its shortfall is the widening of every gap at
which they just do; it is negative where there is room. No branch may run past the line's end, which caps each gap.

A follower's inlet depends on its branch's flow, so in its stage the flows are variables, and each unit and each outlet
has a shortfall of its own.
"""

import math

import numpy as np

from pinchcore.networks.recovery.tightening.kernel.memory import AFTER, INLET, NEW_STAGE, OUTLET
from pinchcore.networks.recovery.tightening.kernel.temperatures import find_inlets, gap_of, reach_from, span_of
from pinchcore.networks.search.kernel.compiling import Record, compiled

NEAR = 1.5  # a limit with less room than this is kept in view
NEGATIVE_DUTY = 3.0  # the shortfall that each unit of heat in the wrong direction counts as


@compiled
def share_stage(chain: Record, limit: Record, most_room: float) -> None:
    """Set the shortfall of parallel units, by Newton's method from below; or any bound that shows over `most_room`."""
    line, row = chain.lines[limit.line], chain.now[0].rows[limit.line]
    places, own = range(np.uint32(limit.first), np.uint32(limit.end)), np.uint32(line.side)
    total, moment, narrowest, shortfall = 0.0, 0.0, math.inf, -math.inf
    for place in places:
        side = chain.sides[row.units[place], own]
        side.span, side.gap = span_of(chain, line, row.units[place]), gap_of(chain, row.units[place])
        total, moment = total + side.span, moment + side.span * side.gap
        narrowest, shortfall = min(narrowest, side.gap), max(shortfall, side.span - side.gap)
    limit.shortfall, limit.reach = total - narrowest, max(limit.reach, total * (1 + 1e-11))
    if limit.shortfall < -most_room:
        return
    shortfall = max(shortfall, total - moment / total)  # equal gaps would need the least
    for _ in range(30):
        free, slope, capped = 0.0, 0.0, 0.0
        for place in places:
            side = chain.sides[row.units[place], own]
            if side.gap + shortfall < limit.reach:
                inverse = 1 / (side.gap + shortfall)
                free, slope = free + side.span * inverse, slope + side.span * inverse**2
            else:
                capped += side.span
        excess = free * limit.reach / (limit.reach - capped) - 1
        if not excess > 1e-11:
            break
        shortfall += excess * free / slope
    limit.shortfall = min(limit.shortfall, shortfall)


@compiled
def note_limit(chain: Record, limit: Record, most_room: float) -> float:
    """Keep it on the list if it is near. Returns its penalty."""
    chain.limit_count += not limit.shortfall <= -most_room
    if limit.shortfall <= 0:
        return 0.0
    chain.worst = max(chain.worst, limit.shortfall)
    return float(chain.lines[limit.line].weight * limit.shortfall**2)


@compiled
def measure_on_branch(chain: Record, number: int, place: int, is_outlet: int, most_room: float) -> float:
    line, unit = chain.lines[number], chain.now[0].rows[number].units[place]
    side, limit = chain.sides[unit, line.side], chain.limits[chain.limit_count]
    room = reach_from(line, side.inlet) if is_outlet else gap_of(chain, unit)
    limit.line, limit.first, limit.end, limit.is_outlet = number, place, place + 1, is_outlet
    limit.shortfall, limit.reach = chain.now[0].units[unit].duty * line.slope * side.stretch - room, math.inf
    return note_limit(chain, limit, most_room)


@compiled
def measure(chain: Record, most_room: float) -> float:
    """The penalty: the weighted squares of all shortfalls. It lists the limits with less room than `most_room`."""
    now, penalty = chain.now[0], 0.0
    find_inlets(chain)
    chain.worst, chain.limit_count = 0.0, 0
    for unit in range(np.uint32(now.count)):
        if now.units[unit].duty < 0:
            shortfall = -NEGATIVE_DUTY * now.units[unit].duty
            penalty, chain.worst = penalty + shortfall**2, max(chain.worst, shortfall)
    for number in range(chain.line_count):
        line, row, first = chain.lines[np.uint32(number)], now.rows[np.uint32(number)], 0
        while first < row.length:
            unit, end = row.units[np.uint32(first)], first + 1
            side = chain.sides[unit, np.uint32(line.side)]
            if side.stretch:
                penalty += measure_on_branch(chain, number, first, INLET, most_room)
                if end == row.length or row.joints[end] != AFTER:
                    penalty += measure_on_branch(chain, number, first, OUTLET, most_room)
            else:
                while end < row.length and row.joints[np.uint32(end)] != NEW_STAGE:
                    end += 1
                shortfall = line.glide + now.units[unit].duty * line.slope - gap_of(chain, unit)
                if end > first + 1 or not shortfall <= -most_room:
                    limit = chain.limits[np.uint32(chain.limit_count)]
                    limit.line, limit.first, limit.end, limit.is_outlet = number, first, end, False
                    limit.shortfall, limit.reach = shortfall, abs(reach_from(line, side.inlet))
                    if end > first + 1:
                        share_stage(chain, limit, most_room)
                    penalty += note_limit(chain, limit, most_room)
            first = end
    return penalty


@compiled
def differentiate(chain: Record, limit: Record) -> None:
    """Set a limit's slopes: by each unit's duty and gap, and by the heat that its line has exchanged before it."""
    line, row = chain.lines[limit.line], chain.now[0].rows[limit.line]
    places, own = range(np.uint32(limit.first), np.uint32(limit.end)), np.uint32(line.side)
    if limit.end == limit.first + 1:
        unit = row.units[np.uint32(limit.first)]
        side = chain.sides[unit, own]
        side.by_duty, side.by_gap = 0.0 if side.stretch else line.slope, 0.0 if limit.is_outlet else 1.0
        limit.by_start, limit.by_new_duty = line.slope, line.slope * span_of(chain, line, unit)
        return
    narrowest, free, every = math.inf, 0.0, 0.0
    for place in places:
        narrowest = min(narrowest, chain.sides[row.units[place], own].gap)
    for place in places:
        side = chain.sides[row.units[place], own]
        used = max(min(side.gap + limit.shortfall, limit.reach), side.span)
        inverse = 1 / used
        side.share, side.by_duty = side.span * inverse, line.slope * inverse
        side.by_gap = side.share * inverse if used < limit.reach or side.gap == narrowest else 0.0
        free, every = free + side.by_gap, every + side.share * inverse
    inverse = 1 / free
    for place in places:
        side = chain.sides[row.units[place], own]
        side.by_duty, side.by_gap = side.by_duty * inverse, side.by_gap * inverse
    limit.by_start, limit.by_new_duty = line.slope * every * inverse, line.slope * inverse
