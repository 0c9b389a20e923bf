"""By how much each stage misses the approach, when its flow is shared out as well as can be.

A unit whose inlets are `gap` apart, beyond the approach, needs a heat capacity flow of duty / gap on each side. So a
stage holds if those of its units add up to no more than its line has. Its shortfall is the widening of every gap at
which they just do; it is negative where there is room. No branch may run past the line's end, which caps each gap.
"""

import math

from pinchcore.networks.recovery.tightening.kernel.editing import place_of, stage_end
from pinchcore.networks.recovery.tightening.kernel.memory import COLD, HOT, TRACE
from pinchcore.networks.search.kernel.compiling import Record, compiled

NEAR = 1.5  # a stage with less room than this is kept in view
NEGATIVE_DUTY = 3.0  # the shortfall that each unit of heat in the wrong direction counts as


@compiled
def temperature(line: Record, heat: float) -> float:
    return float(line.inlet + (line.slope if line.side else -line.slope) * heat)


@compiled
def find_gap(chain: Record, unit: int) -> float:
    """Between a unit's inlets, worked out afresh."""
    now, gap = chain.now[0], 0.0
    for side in range(2):
        line, row = chain.lines[now.units[unit].line[side]], now.rows[now.units[unit].line[side]]
        first, heat = place_of(row, unit) if line.slope else 0, 0.0
        while row.is_beside[first]:
            first -= 1
        for place in range(first):
            heat += now.units[row.units[place]].duty
        gap += (1 - 2 * side) * temperature(line, min(heat, line.duty))
    return gap


@compiled
def gap_of(chain: Record, unit: int) -> float:
    """As `measure` last found it."""
    return float(chain.sides[unit, HOT].inlet - chain.sides[unit, COLD].inlet)


@compiled
def span_of(chain: Record, line: Record, unit: int) -> float:
    """The change of temperature that a unit would bring about in the whole of a line."""
    return float(max(chain.now[0].units[unit].duty, TRACE) * line.slope)


@compiled
def share_stage(chain: Record, stage: Record, most_room: float) -> None:
    """Set the shortfall of parallel units, by Newton's method from below; or any bound that shows over `most_room`."""
    line, row = chain.lines[stage.line], chain.now[0].rows[stage.line]
    total, narrowest, shortfall = 0.0, math.inf, -math.inf
    for place in range(stage.first, stage.end):
        span, gap = span_of(chain, line, row.units[place]), gap_of(chain, row.units[place])
        total, narrowest, shortfall = total + span, min(narrowest, gap), max(shortfall, span - gap)
    stage.shortfall, stage.reach = total - narrowest, max(stage.reach, total * (1 + 1e-11))
    if stage.shortfall < -most_room:
        return
    for _ in range(30):
        free, slope, capped = 0.0, 0.0, 0.0
        for place in range(stage.first, stage.end):
            span, gap = span_of(chain, line, row.units[place]), gap_of(chain, row.units[place]) + shortfall
            if gap < stage.reach:
                free, slope = free + span / gap, slope + span / gap**2
            else:
                capped += span / stage.reach
        excess = free / (1 - capped) - 1
        if not excess > 1e-11:
            break
        shortfall += excess * free / slope
    stage.shortfall = min(stage.shortfall, shortfall)


@compiled
def measure(chain: Record, most_room: float) -> float:
    """The penalty: the weighted squares of all shortfalls. It lists the stages with less room than `most_room`."""
    now, penalty, count = chain.now[0], 0.0, 0
    for number in range(chain.line_count):
        line, row, heat, first, inlet = chain.lines[number], now.rows[number], 0.0, 0, 0.0
        for place in range(row.length):
            if not row.is_beside[place]:
                first, inlet = place, temperature(line, heat)
            side = chain.sides[row.units[place], line.side]
            side.first, side.inlet = first, inlet
            heat += now.units[row.units[place]].duty
    chain.worst = 0.0
    for unit in range(now.count):
        shortfall = max(-NEGATIVE_DUTY * now.units[unit].duty, 0.0)
        penalty, chain.worst = penalty + shortfall**2, max(chain.worst, shortfall)
    for number in range(chain.line_count):
        line, row, first = chain.lines[number], now.rows[number], 0
        while first < row.length:
            stage, unit = chain.stages[count], row.units[first]
            stage.line, stage.first, stage.end = number, first, stage_end(row, first)
            stage.reach = abs(temperature(line, line.duty + line.beyond) - chain.sides[unit, line.side].inlet)
            if stage.end == first + 1:
                stage.shortfall = line.glide + now.units[unit].duty * line.slope - gap_of(chain, unit)
            else:
                share_stage(chain, stage, most_room)
            first, count = stage.end, count + (not stage.shortfall <= -most_room)
            if not stage.shortfall <= 0:
                penalty, chain.worst = penalty + line.weight * stage.shortfall**2, max(chain.worst, stage.shortfall)
    chain.stage_count = count
    return penalty


@compiled
def differentiate(chain: Record, stage: Record) -> None:
    """Set a stage's slopes: by each unit's duty and gap, and by the heat that its line has exchanged before it."""
    line, row = chain.lines[stage.line], chain.now[0].rows[stage.line]
    if not line.slope:
        side = chain.sides[row.units[stage.first], line.side]
        side.by_duty, side.by_gap, side.share, stage.by_start, stage.by_new_duty = 0.0, 1.0, 1.0, 0.0, 0.0
        return
    narrowest, free, every = math.inf, 0.0, 0.0
    for place in range(stage.first, stage.end):
        narrowest = min(narrowest, gap_of(chain, row.units[place]))
    for place in range(stage.first, stage.end):
        side, span = chain.sides[row.units[place], line.side], span_of(chain, line, row.units[place])
        gap = gap_of(chain, row.units[place])
        used = max(min(gap + stage.shortfall, stage.reach), span)
        side.share, side.by_duty = span / used, line.slope / used
        side.by_gap = span / used**2 if used < stage.reach or gap == narrowest else 0.0
        free, every = free + side.by_gap, every + span / used**2
    for place in range(stage.first, stage.end):
        side = chain.sides[row.units[place], line.side]
        side.by_duty, side.by_gap = side.by_duty / free, side.by_gap / free
    stage.by_start, stage.by_new_duty = line.slope * every / free, line.slope / free
