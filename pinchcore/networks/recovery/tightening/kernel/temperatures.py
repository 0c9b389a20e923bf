"""The temperature at which each line enters each of its units."""

import numpy as np

from pinchcore.networks.recovery.tightening.kernel.editing import count_followers, place_of, stage_end
from pinchcore.networks.recovery.tightening.kernel.memory import AFTER, COLD, HOT, NEW_STAGE, TRACE
from pinchcore.networks.search.kernel.compiling import Record, compiled

LEAST_FLOW = 1e-9


@compiled
def signed_slope(line: Record) -> float:
    return float(line.slope if line.side else -line.slope)


@compiled
def temperature(line: Record, heat: float) -> float:
    return float(line.inlet + signed_slope(line) * heat)


@compiled
def reach_from(line: Record, inlet: float) -> float:
    """How far a branch may run from there. It is negative beyond the line's end."""
    return float((temperature(line, line.duty + line.beyond) - inlet) * (1 if line.side else -1))


@compiled
def span_of(chain: Record, line: Record, unit: int) -> float:
    """The change of temperature that a unit would bring about in the whole of a line."""
    return float(max(chain.now[0].units[unit].duty, TRACE) * line.slope)


@compiled
def find_gap(chain: Record, unit: int) -> float:
    """Between a unit's inlets, worked out afresh. For a follower it is a bound, as if its branch had all the flow."""
    now, gap = chain.now[0], 0.0
    for side in range(2):
        line, row = chain.lines[now.units[unit].line[side]], now.rows[now.units[unit].line[side]]
        first, heat = place_of(row, unit) if line.slope else 0, 0.0
        while row.joints[first] == AFTER:
            first -= 1
            heat += now.units[row.units[first]].duty
        while row.joints[first] != NEW_STAGE:
            first -= 1
        for place in range(first):
            heat += now.units[row.units[place]].duty
        gap += (1 - 2 * side) * temperature(line, min(heat, line.duty))
    return gap


@compiled
def gap_of(chain: Record, unit: int) -> float:
    """As `find_inlets` last left it."""
    return float(chain.sides[unit, HOT].inlet - chain.sides[unit, COLD].inlet)


@compiled
def walk_branches(chain: Record, line: Record, row: Record, first: int, end: int) -> None:
    """Of a stage with followers."""
    now, total = chain.now[0], 0.0
    for place in range(first, end):
        total += now.units[row.units[place]].flow[line.side] if row.joints[place] != AFTER else 0.0
    head, stretch, heat = first, 1.0, 0.0
    for place in range(first, end):
        unit, side = now.units[row.units[place]], chain.sides[row.units[place], line.side]
        if row.joints[place] != AFTER:
            head, stretch, heat = place, total / unit.flow[line.side], 0.0
        side.head, side.stretch, side.share = head, stretch, 1 / stretch
        side.inlet += signed_slope(line) * stretch * heat
        heat += unit.duty


@compiled
def find_inlets(chain: Record) -> None:
    now = chain.now[0]
    for number in range(np.uint32(chain.line_count)):
        line, row = chain.lines[number], now.rows[number]
        first, slope, inlet, mixed = 0, signed_slope(line), line.inlet, line.inlet
        for place in range(np.uint32(row.length)):
            if row.joints[place] == NEW_STAGE:
                first, inlet = int(np.int64(place)), mixed
            side = chain.sides[row.units[place], np.uint32(line.side)]
            side.first, side.inlet, side.stretch = first, inlet, 0.0
            mixed += slope * now.units[row.units[place]].duty
        first = 0
        while row.followers and first < row.length:
            end = stage_end(row, first)
            if count_followers(row, first, end):
                walk_branches(chain, line, row, first, end)
            first = end


@compiled
def guess_branch_flows(chain: Record, line: Record, row: Record, first: int, end: int, reach: float) -> None:
    """Each branch gets the least flow with which its units would hold."""
    now, head, spans = chain.now[0], int(row.units[first]), 0.0
    for place in range(first, end):
        unit = int(row.units[place])
        now.units[unit].flow[line.side] = LEAST_FLOW
        if row.joints[place] != AFTER:
            head, spans = unit, 0.0
        room = min(find_gap(chain, unit) + spans, reach)  # from the stage's inlet
        spans += span_of(chain, line, unit)
        now.units[head].flow[line.side] = max(now.units[head].flow[line.side], spans / max(room, spans))


@compiled
def guess_flows(chain: Record) -> None:
    """In each stage with followers that the present move has changed."""
    now = chain.now[0]
    for entry in range(chain.touched_count):
        line, row = chain.lines[chain.touched[entry]], now.rows[chain.touched[entry]]
        reach, first = reach_from(line, line.inlet), 0
        while row.followers and first < row.length:
            end, spans, is_changed = stage_end(row, first), 0.0, False
            for place in range(first, end):
                is_changed |= now.units[row.units[place]].flow[line.side] == 0
                spans += span_of(chain, line, row.units[place])
            if is_changed and count_followers(row, first, end):
                guess_branch_flows(chain, line, row, first, end, reach)
            reach, first = reach - spans, end
