"""The network as a graph. Duties can shift round its loops without upsetting any line's balance."""

from pinchcore.networks.recovery.tightening.kernel.memory import COLD, HOT, MOST_LOOPS, NONE
from pinchcore.networks.search.kernel.chance import below
from pinchcore.networks.search.kernel.compiling import Record, compiled

BALANCED = 1e-9  # of a line's duty


@compiled
def grow_tree(chain: Record, root: int, goal: int, without: int, size: int) -> int:
    """Breadth first from `root`, until `goal` is reached. The lines are added to the `size` that `order` has."""
    now, nodes, turn = chain.now[0], chain.nodes, below(chain, 2)
    nodes[root].parent, nodes[root].unit, nodes[root].depth, chain.order[size] = root, NONE, 0, root
    done, size = size, size + 1
    while done < size and (goal == NONE or nodes[goal].parent == NONE):
        line, done = chain.order[done], done + 1
        row, other_side = now.rows[line], 1 - chain.lines[line].side
        for place in range(row.length):
            unit = row.units[row.length - 1 - place if turn else place]
            other = now.units[unit].line[other_side]
            if nodes[other].parent == NONE and unit != without:
                nodes[other].parent, nodes[other].unit, nodes[other].depth = line, unit, nodes[line].depth + 1
                chain.order[size], size = other, size + 1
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
def put_on_loop(chain: Record, unit: int, sign: int) -> None:
    count = chain.loop_counts[unit]
    chain.loops[unit, count], chain.loop_signs[unit, count] = chain.loop_count, sign
    chain.loop_counts[unit] = count + 1


@compiled
def find_loops(chain: Record) -> bool:
    """Each unit outside the trees closes one loop. False if there are too many."""
    now, nodes, chain.loop_count = chain.now[0], chain.nodes, 0
    for unit in range(now.count):
        chain.loop_counts[unit] = 0
    for unit in range(now.count):
        one, other = int(now.units[unit].line[HOT]), int(now.units[unit].line[COLD])
        if nodes[one].unit == unit or nodes[other].unit == unit:
            continue
        if chain.loop_count == MOST_LOOPS:
            return False
        put_on_loop(chain, unit, 1)
        sign = other_sign = -1
        while one != other:
            if nodes[one].depth < nodes[other].depth:
                one, other, sign, other_sign = other, one, other_sign, sign
            put_on_loop(chain, nodes[one].unit, sign)
            one, sign = nodes[one].parent, -sign
        chain.loop_count += 1
    return True
