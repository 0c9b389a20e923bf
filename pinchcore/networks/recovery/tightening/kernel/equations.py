"""The normal equations of a least-squares step. Only their lower triangle counts, and column zero is their right side.

Unsigned indices spare the compiled code its test for negative ones.
"""

import numpy as np

from pinchcore.networks.recovery.tightening.kernel.vectors import add_multiple, clear
from pinchcore.networks.search.kernel.compiling import Record, compiled


@compiled
def begin_equations(chain: Record, damping: float) -> None:
    clear(chain.row, chain.variable_count)
    for variable in range(1, chain.variable_count + 1):
        clear(chain.normal[variable], variable)
        chain.normal[variable, variable] = damping


@compiled
def add_row(chain: Record, weight: float, residual: float) -> float:
    """Add the chain's `row` of slopes, and clear it. Returns the residual's penalty."""
    chain.row[0], count = residual, np.uint32(0)
    for variable in range(np.uint32(1), np.uint32(chain.variable_count + 1)):
        chain.nonzero[count] = variable
        count = np.uint32(count + (chain.row[variable] != 0))
    for index in range(count):
        variable = chain.nonzero[index]
        add_multiple(chain.normal[variable], chain.row, weight * chain.row[variable], np.int64(variable))
    clear(chain.row, chain.variable_count)
    return weight * residual**2


@compiled
def solve_for_shifts(chain: Record, damping: float) -> float:
    """By elimination, from the last variable down. Returns how much the shifts take off the penalty."""
    normal, count, gain = chain.normal, np.uint32(chain.variable_count), 0.0
    for done in range(count):
        pivot = np.uint32(count - done)
        row = normal[pivot]
        inverse = row[pivot] = 1 / max(row[pivot], damping)
        gain += row[0] ** 2 * inverse
        for variable in range(np.uint32(1), pivot):
            add_multiple(normal[variable], row, -row[variable] * inverse, np.int64(variable))
    for variable in range(np.uint32(1), np.uint32(count + 1)):
        total = normal[variable, 0]
        for earlier in range(np.uint32(1), variable):
            total += normal[variable, earlier] * chain.shifts[earlier]
        chain.shifts[variable] = shift = -total * normal[variable, variable]
        gain += damping * shift**2
    return float(gain)
