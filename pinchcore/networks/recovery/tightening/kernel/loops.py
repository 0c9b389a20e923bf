"""The network as a graph. Duties can shift round its loops without upsetting any line's balance."""

import numpy as np

from pinchcore.networks.recovery.tightening.kernel.memory import BESIDE, COLD, HOT, MOST_VARIABLES, NONE
from pinchcore.networks.recovery.tightening.kernel.vectors import add_multiple, clear
from pinchcore.networks.search.kernel.chance import below
from pinchcore.networks.search.kernel.compiling import Record, compiled

BALANCED = 1e-9  # of a line's duty


@compiled
def grow_tree(chain: Record, root: int, goal: int, without: int, size: int) -> int:
    """Breadth first from `root`, until `goal` is reached. The lines are added to the `size` that `order` has."""
    now, nodes, turn = chain.now[0], chain.nodes, below(chain, 2)
    nodes[root].parent, nodes[root].unit, chain.order[size] = root, NONE, root
    done, size = size, size + 1
    while done < size and (goal == NONE or nodes[goal].parent == NONE):
        line, done = chain.order[np.uint32(done)], done + 1
        row, other_side = now.rows[line], np.uint32(1 - chain.lines[line].side)
        for place in range(row.length):
            unit = row.units[np.uint32(row.length - 1 - place if turn else place)]
            other = now.units[unit].line[other_side]
            if nodes[other].parent == NONE and unit != without:
                nodes[other].parent, nodes[other].unit = line, unit
                chain.order[np.uint32(size)], size = other, size + 1
    return size


@compiled
def find_path(chain: Record, start: int, goal: int, without: int) -> int:
    """The number of units on a shortest way between two lines, which `path` then holds; zero if there is none."""
    for line in range(chain.line_count):
        chain.nodes[line].parent = NONE
    grow_tree(chain, goal, start, without, 0)
    length = 0
    while start != goal and chain.nodes[start].parent != NONE:
        chain.path[length], start, length = chain.nodes[start].unit, chain.nodes[start].parent, length + 1
    return length


@compiled
def span_network(chain: Record) -> bool:
    """Find spanning trees, and the `mending` of their duties that balances every line. False if none can."""
    now, nodes, size = chain.now[0], chain.nodes, 0
    for line in range(chain.line_count):
        nodes[line].parent, nodes[line].rest = NONE, chain.lines[line].duty
    for line in range(chain.line_count):
        if nodes[line].parent == NONE:
            size = grow_tree(chain, line, NONE, NONE, size)
    for unit in range(now.count):
        chain.mending[unit] = 0.0
        nodes[now.units[unit].line[HOT]].rest -= now.units[unit].duty
        nodes[now.units[unit].line[COLD]].rest -= now.units[unit].duty
    for index in range(size - 1, -1, -1):
        node = nodes[chain.order[index]]
        if node.unit != NONE:
            chain.mending[node.unit] = node.rest
            nodes[node.parent].rest -= node.rest
        elif not abs(node.rest) <= BALANCED * chain.lines[chain.order[index]].duty:
            return False
    return True


@compiled
def list_variables(chain: Record) -> None:
    """Each unit outside the trees closes one loop. In a stage with followers, each branch but the first has a flow."""
    now, nodes, count = chain.now[0], chain.nodes, 0
    for unit in range(now.count):
        chain.variable_units[count + 1], lines = unit, now.units[unit].line
        count += (nodes[lines[HOT]].unit != unit) & (nodes[lines[COLD]].unit != unit)
    chain.loop_count = count
    for line in range(chain.line_count if now.followers else 0):
        row, own = now.rows[line], chain.lines[line].side
        for place in range(row.length if row.followers else 0):
            side = chain.sides[row.units[place], own]
            if side.stretch and row.joints[place] == BESIDE:
                count += 1
                side.variable, chain.variable_units[count], chain.variable_sides[count] = count, row.units[place], own
    chain.variable_count = count


@compiled
def find_loops(chain: Record) -> bool:
    """A unit of a tree makes up for all that changes below it. False if there are too many variables."""
    now, nodes = chain.now[0], chain.nodes
    list_variables(chain)
    if chain.variable_count > MOST_VARIABLES:
        return False
    for unit in range(np.uint32(now.count)):
        clear(chain.loops[unit], chain.variable_count)
    for loop in range(1, chain.loop_count + 1):
        unit = chain.variable_units[loop]
        chain.loops[unit, loop] = 1.0
        for side in range(2):
            above = nodes[now.units[unit].line[side]].unit
            if above != NONE:
                chain.loops[above, loop] -= 1.0
    for index in range(chain.line_count - 1, -1, -1):
        node = nodes[chain.order[index]]
        above = nodes[node.parent].unit
        if above != NONE:
            add_multiple(chain.loops[above], chain.loops[node.unit], -1.0, chain.loop_count)
    return True


@compiled
def spread_shifts(chain: Record) -> None:
    """Set the `step` of every duty from the shifts round the loops and the mending."""
    now, nodes = chain.now[0], chain.nodes
    for line in range(chain.line_count):
        nodes[line].rest = 0.0
    for loop in range(1, chain.loop_count + 1):
        unit = chain.variable_units[loop]
        chain.step[unit] = shift = chain.shifts[loop]
        nodes[now.units[unit].line[HOT]].rest -= shift
        nodes[now.units[unit].line[COLD]].rest -= shift
    for index in range(chain.line_count - 1, -1, -1):
        node = nodes[chain.order[index]]
        if node.unit != NONE:
            chain.step[node.unit] = chain.mending[node.unit] + node.rest
            nodes[node.parent].rest -= node.rest
