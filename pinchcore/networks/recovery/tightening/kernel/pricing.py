"""Where a new unit would cut the penalty fastest, as the simplex method prices a column."""

from pinchcore.networks.recovery.tightening.kernel.editing import insert, place_of, stage_end
from pinchcore.networks.recovery.tightening.kernel.loops import span_network
from pinchcore.networks.recovery.tightening.kernel.memory import BESIDE, COLD, HOT, INLET, NEW_STAGE, NONE, OUTLET
from pinchcore.networks.recovery.tightening.kernel.shortfalls import differentiate, measure
from pinchcore.networks.recovery.tightening.kernel.temperatures import temperature
from pinchcore.networks.search.kernel.chance import below
from pinchcore.networks.search.kernel.compiling import Record, compiled

MOST_RIVALS = 60  # random pairs of places, of which the best is taken
LEAST_GAP = 0.2
USEFUL_DUTY = 6.0  # the prices hold for about this much heat


@compiled
def pull_on(chain: Record, unit: int, own: int, pull: float, at_outlet: int) -> None:
    """Book a slope by how far a line has come when it meets a unit; see `add_position`."""
    side, number = chain.sides[unit, own], chain.now[0].units[unit].line[own]
    chain.by_heat[number, side.first] += pull
    if side.stretch:
        row = chain.now[0].rows[number]
        for place in range(side.head, place_of(row, unit) + at_outlet):
            chain.slopes[row.units[place]] += pull * side.stretch


@compiled
def find_slopes(chain: Record) -> None:
    """Of the penalty: by each duty, and `by_heat` exchanged just before each place on a line."""
    now = chain.now[0]
    measure(chain, 0.0)
    for unit in range(now.count):
        chain.slopes[unit] = 0.0
    for number in range(chain.line_count):
        for place in range(now.rows[number].length + 1):
            chain.by_heat[number, place], chain.limit_at[number, place] = 0.0, NONE
    for index in range(chain.limit_count):
        limit = chain.limits[index]
        line, row = chain.lines[limit.line], now.rows[limit.line]
        differentiate(chain, limit)
        pull, chain.limit_at[limit.line, limit.first] = line.weight * limit.shortfall, index
        pull_on(chain, row.units[limit.first], line.side, pull * limit.by_start, OUTLET)
        for place in range(limit.first, limit.end):
            unit = row.units[place]
            side, partner = chain.sides[unit, line.side], chain.lines[now.units[unit].line[1 - line.side]]
            chain.slopes[unit] += pull * side.by_duty
            pull_on(chain, unit, partner.side, pull * side.by_gap * partner.slope, INLET)
    for number in range(chain.line_count):
        for place in range(now.rows[number].length - 1, -1, -1):
            chain.slopes[now.rows[number].units[place]] += chain.by_heat[number, place + 1]
            chain.by_heat[number, place] += chain.by_heat[number, place + 1]


@compiled
def offer_place(chain: Record, number: int, first: int, joint: int, heat: float) -> None:
    """Before the stage that begins at `first`, or beside its units."""
    line = chain.lines[number]
    place = chain.places[line.side, chain.place_counts[line.side]]
    chain.place_counts[line.side] += 1
    place.line, place.place, place.joint = number, first + (joint == BESIDE), joint
    place.inlet, place.crowding, place.shortfall, place.reach = temperature(line, heat), 0.0, 0.0, 1.0
    place.price = chain.by_heat[number, place.place] - chain.nodes[number].potential
    if joint == BESIDE and chain.limit_at[number, first] != NONE:
        limit = chain.limits[chain.limit_at[number, first]]
        place.crowding = line.weight * limit.shortfall * limit.by_new_duty
        place.shortfall, place.reach = limit.shortfall, limit.reach


@compiled
def price_places(chain: Record) -> None:
    now, chain.is_priced = chain.now[0], True
    find_slopes(chain)
    span_network(chain)
    chain.place_counts[HOT] = chain.place_counts[COLD] = 0
    for index in range(chain.line_count):
        number = int(chain.order[index])
        node, row, first, heat = chain.nodes[number], now.rows[number], 0, 0.0
        node.potential = 0.0 if node.unit == NONE else chain.slopes[node.unit] - chain.nodes[node.parent].potential
        if chain.is_held[number]:
            continue
        while first < row.length and chain.lines[number].slope:
            for joint in NEW_STAGE, BESIDE:
                offer_place(chain, number, first, joint, heat)
            end = stage_end(row, first)
            for place in range(first, end):
                heat += now.units[row.units[place]].duty
            first = end
        offer_place(chain, number, row.length, NEW_STAGE, heat)


@compiled
def place_where_needed(chain: Record, unit: int) -> bool:
    """Put a new unit at the most promising of some pairs of places. False if none promises anything."""
    best_hot, best_cold, best = NONE, NONE, -1e-12
    for _ in range(1 + below(chain, MOST_RIVALS)):
        first, second = below(chain, chain.place_counts[HOT]), below(chain, chain.place_counts[COLD])
        hot, cold = chain.places[HOT, first], chain.places[COLD, second]
        gap = hot.inlet - cold.inlet
        if gap > LEAST_GAP and chain.allowed[hot.line, cold.line]:
            price = hot.price + hot.crowding / min(gap + hot.shortfall, hot.reach)
            price += cold.price + cold.crowding / min(gap + cold.shortfall, cold.reach)
            gain = price * min(gap / max(chain.lines[hot.line].slope, chain.lines[cold.line].slope), USEFUL_DUTY)
            if gain < best:
                best_hot, best_cold, best = first, second, gain
    if best_hot == NONE:
        return False
    hot, cold = chain.places[HOT, best_hot], chain.places[COLD, best_cold]
    return insert(chain, unit, hot.line, hot.place, hot.joint) and insert(
        chain, unit, cold.line, cold.place, cold.joint
    )
