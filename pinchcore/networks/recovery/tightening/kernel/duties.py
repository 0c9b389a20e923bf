"""The duties and flows of least penalty for a given structure, by the Gauss-Newton method."""

import math

import numpy as np

from pinchcore.networks.recovery.tightening.kernel.editing import place_of, stage_end
from pinchcore.networks.recovery.tightening.kernel.equations import add_row, begin_equations, solve_for_shifts
from pinchcore.networks.recovery.tightening.kernel.loops import spread_shifts
from pinchcore.networks.recovery.tightening.kernel.memory import BESIDE, INLET, OUTLET
from pinchcore.networks.recovery.tightening.kernel.shortfalls import NEAR, NEGATIVE_DUTY, differentiate, measure
from pinchcore.networks.recovery.tightening.kernel.vectors import add_multiple
from pinchcore.networks.search.kernel.compiling import Record, compiled

DAMPING = 6e-3  # keeps a variable that no shortfall depends on where it is
HOLDING = 0.02  # the weight that keeps a limit with a little room from being moved into a shortfall
FIRST_HOPE, LATER_HOPE = 1.5, 1.05  # a step is not taken if it promises more than so many times the allowed penalty
LEAST_FIRMNESS = 1e-6
FLOW_AS_HEAT, LARGEST_FLOW_STEP = 40.0, 1.5  # a flow's variable is its logarithm times the first, about a usual duty


@compiled
def add_term(chain: Record, unit: int, slope: float) -> float:
    """Add a slope by one duty to the row of slopes by the variables. Returns what mending the balances adds."""
    add_multiple(chain.row, chain.loops[unit], slope, chain.variable_count)
    return float(slope * chain.mending[unit])


@compiled
def add_position(chain: Record, unit: int, own: int, slope: float, at_outlet: int) -> float:
    """Add a slope by how far a line has come when it meets a unit. `at_outlet` counts only among followers."""
    now, side, change = chain.now[0], chain.sides[unit, own], 0.0
    row = now.rows[now.units[unit].line[own]]
    for place in range(np.uint32(side.first)):
        change += add_term(chain, row.units[place], slope)
    if not side.stretch:
        return change
    heat = 0.0
    for place in range(side.head, place_of(row, unit) + at_outlet):
        change += add_term(chain, row.units[place], slope * side.stretch)
        heat += now.units[row.units[place]].duty
    for place in range(side.first + 1, stage_end(row, side.first)):
        if row.joints[place] == BESIDE:
            branch = chain.sides[row.units[place], own]
            by_flow = heat * side.stretch * (branch.share - (place == side.head)) / FLOW_AS_HEAT
            chain.row[branch.variable] += slope * by_flow
    return change


@compiled
def add_limit(chain: Record, limit: Record, firmness: float) -> float:
    now, line = chain.now[0], chain.lines[limit.line]
    row = now.rows[limit.line]
    differentiate(chain, limit)
    change = add_position(chain, row.units[limit.first], line.side, limit.by_start, OUTLET) if line.slope else 0.0
    for place in range(limit.first, limit.end):
        unit = row.units[place]
        side, partner = chain.sides[unit, line.side], chain.lines[now.units[unit].line[1 - line.side]]
        change += add_term(chain, unit, side.by_duty)
        if side.by_gap and partner.slope:
            change += add_position(chain, unit, partner.side, side.by_gap * partner.slope, INLET)
    if limit.shortfall >= 0:
        return add_row(chain, line.weight, limit.shortfall + change)
    return add_row(chain, firmness * HOLDING * line.weight, change)


@compiled
def find_shifts(chain: Record, firmness: float) -> float:
    """Returns the penalty that they promise."""
    now, promise = chain.now[0], 0.0
    begin_equations(chain, firmness * DAMPING)
    for index in range(chain.limit_count):
        promise += add_limit(chain, chain.limits[index], firmness)
    for unit in range(now.count):
        if now.units[unit].duty <= 0:
            promise += add_row(chain, NEGATIVE_DUTY**2, now.units[unit].duty + add_term(chain, unit, 1.0))
    return promise - solve_for_shifts(chain, firmness * DAMPING)


@compiled
def take_step(chain: Record, share: float) -> float:
    now = chain.now[0]
    for unit in range(now.count):
        now.units[unit].duty += share * chain.step[unit]
        chain.mending[unit] = 0.0
    for variable in range(chain.loop_count + 1, chain.variable_count + 1):
        step = min(max(chain.shifts[variable] / FLOW_AS_HEAT, -LARGEST_FLOW_STEP), LARGEST_FLOW_STEP)
        now.units[chain.variable_units[variable]].flow[chain.variable_sides[variable]] *= math.exp(share * step)
    return measure(chain, NEAR)


@compiled
def settle_duties(chain: Record, allowed: float, negligible: float, most_steps: int) -> bool:
    """The network is measured, and its variables are found. False as soon as the penalty `allowed` is out of reach."""
    now = chain.now[0]
    for number in range(most_steps):
        # Damping would hold back the last digits, so it fades with the penalty.
        promise = find_shifts(chain, min(max(10 * math.sqrt(now.penalty), LEAST_FIRMNESS), 1.0) if number else 1.0)
        if not promise <= allowed * (LATER_HOPE if number else FIRST_HOPE) + negligible:
            break
        spread_shifts(chain)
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
