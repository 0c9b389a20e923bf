"""The duties of least penalty for a given structure, by the Gauss-Newton method on the shifts round its loops."""

import math

import numpy as np

from pinchcore.networks.recovery.tightening.kernel.shortfalls import NEAR, NEGATIVE_DUTY, differentiate, measure
from pinchcore.networks.search.kernel.compiling import Record, compiled

DAMPING = 6e-3  # keeps a loop that no shortfall depends on where it is
HOLDING = 0.02  # the weight that keeps a stage with a little room from being moved into a shortfall
FIRST_HOPE, LATER_HOPE = 1.5, 1.05  # a step is not taken if it promises more than so many times the allowed penalty
LEAST_FIRMNESS = 1e-6


@compiled
def add_term(chain: Record, unit: int, slope: float) -> float:
    """Add a slope by one duty to the row of slopes by the loops. Returns what mending the balances adds."""
    for index in range(chain.loop_counts[unit]):
        loop = chain.loops[unit, index]
        if not chain.in_row[loop]:
            chain.in_row[loop], chain.row[loop], chain.row_loops[chain.row_length] = True, 0.0, loop
            chain.row_length += 1
        chain.row[loop] += slope * chain.loop_signs[unit, index]
    return float(slope * chain.mending[unit])


@compiled
def add_row(chain: Record, weight: float, residual: float) -> float:
    """Add the row to the lower triangle of the normal equations, whose last row is their right side."""
    for first in range(np.uint32(chain.row_length)):
        loop = chain.row_loops[first]
        weighted, chain.in_row[loop] = weight * chain.row[loop], False
        chain.normal[chain.loop_count, loop] += weighted * residual
        for second in range(np.uint32(first + 1)):
            other = chain.row_loops[second]
            chain.normal[max(loop, other), min(loop, other)] += weighted * chain.row[other]
    chain.row_length = 0
    return weight * residual**2


@compiled
def add_stage(chain: Record, stage: Record, firmness: float) -> float:
    now, line, change = chain.now[0], chain.lines[stage.line], 0.0
    row = now.rows[stage.line]
    differentiate(chain, stage)
    for place in range(stage.first if line.slope else 0):
        change += add_term(chain, row.units[place], stage.by_start)
    for place in range(stage.first, stage.end):
        unit = row.units[place]
        own, partner = chain.sides[unit, line.side], now.units[unit].line[1 - line.side]
        change += add_term(chain, unit, own.by_duty)
        slope = own.by_gap * chain.lines[partner].slope
        for earlier in range(chain.sides[unit, 1 - line.side].first if slope else 0):
            change += add_term(chain, now.rows[partner].units[earlier], slope)
    if stage.shortfall >= 0:
        return add_row(chain, line.weight, stage.shortfall + change)
    return add_row(chain, firmness * HOLDING * line.weight, change)


@compiled
def solve_for_shifts(chain: Record, damping: float) -> float:
    """By elimination. Returns how much the shifts take off the penalty."""
    # Unsigned indices spare the compiled code its test for negative ones.
    normal, column, count, gain = chain.normal, chain.row, np.uint32(chain.loop_count), 0.0
    for pivot in range(count):
        diagonal = normal[pivot, pivot] = max(normal[pivot, pivot], damping)
        gain += normal[count, pivot] ** 2 / diagonal
        for first in range(np.uint32(pivot + 1), np.uint32(count + 1)):
            column[first] = normal[first, pivot]
            if column[first]:
                factor = normal[first, pivot] = column[first] / diagonal
                for second in range(np.uint32(pivot + 1), np.uint32(first + 1)):
                    normal[first, second] -= factor * column[second]
    for loop in range(count):
        chain.shifts[loop] = -normal[count, loop]
    for loop in range(chain.loop_count - 1, -1, -1):
        shift = chain.shifts[loop]
        gain += damping * shift**2
        for earlier in range(np.uint32(loop)):
            chain.shifts[earlier] -= normal[loop, earlier] * shift
    return float(gain)


@compiled
def find_step(chain: Record, firmness: float) -> float:
    """Set the `step` of every duty. Returns the penalty that it promises."""
    now, promise = chain.now[0], 0.0
    for first in range(chain.loop_count + 1):
        for second in range(first):
            chain.normal[first, second] = 0.0
        chain.normal[first, first] = firmness * DAMPING
    for index in range(chain.stage_count):
        promise += add_stage(chain, chain.stages[index], firmness)
    for unit in range(now.count):
        if now.units[unit].duty <= 0:
            promise += add_row(chain, NEGATIVE_DUTY**2, now.units[unit].duty + add_term(chain, unit, 1.0))
    promise -= solve_for_shifts(chain, firmness * DAMPING)
    for unit in range(now.count):
        step = chain.mending[unit]
        for index in range(chain.loop_counts[unit]):
            step += chain.shifts[chain.loops[unit, index]] * chain.loop_signs[unit, index]
        chain.step[unit] = step
    return promise


@compiled
def take_step(chain: Record, share: float) -> float:
    now = chain.now[0]
    for unit in range(now.count):
        now.units[unit].duty += share * chain.step[unit]
        chain.mending[unit] = 0.0
    return measure(chain, NEAR)


@compiled
def settle_duties(chain: Record, allowed: float, negligible: float, most_steps: int) -> bool:
    """The network is measured, and its loops are found. False as soon as the penalty `allowed` is out of reach."""
    now = chain.now[0]
    for number in range(most_steps):
        # Damping would hold back the last digits, so it fades with the penalty.
        promise = find_step(chain, min(max(10 * math.sqrt(now.penalty), LEAST_FIRMNESS), 1.0) if number else 1.0)
        if not promise <= allowed * (LATER_HOPE if number else FIRST_HOPE) + negligible:
            break
        # The first step mends the balances, so it is taken whole.
        penalty, share = take_step(chain, 1.0), 1.0
        while number and not penalty < now.penalty:
            back = share if share < 0.1 else 0.65 * share
            penalty, share = take_step(chain, -back), share - back
            if not share:
                break
        gain, now.penalty = now.penalty - penalty if number else penalty - promise, penalty
        if min(abs(gain), penalty) < negligible or not share:
            break
    return bool(now.penalty <= allowed) and is_balanced(chain)


@compiled
def is_balanced(chain: Record) -> bool:
    mending = 0.0
    for unit in range(chain.now[0].count):
        mending += abs(chain.mending[unit])
    return mending < 1e-9
