"""The moves that undo a change to today's plant."""

from pinchcore.networks.search.kernel.chance import uniform
from pinchcore.networks.search.kernel.compiling import Record, compiled
from pinchcore.networks.search.kernel.editing import insert_in_series, put_on_line, remove
from pinchcore.networks.search.kernel.journal import touch_unit
from pinchcore.networks.search.kernel.memory import COLD, HOT, NONE, NOW, count_periods
from pinchcore.networks.search.kernel.routes import step_end


@compiled
def put_back(search: Record, index: int, side: int) -> bool:
    """Put one side of an existing unit in series between the same neighbours as today."""
    now, line, rank = search.networks[NOW], search.homes[index].line[side], search.homes[index].rank[side]
    if not put_on_line(search, index, line):
        return False
    if line >= search.streams:
        return True
    route = now.routes[line, 0]
    place, earliest, latest = 0, 0, route.length
    while place < route.length:
        end = step_end(route, place)
        for inner in range(place, end):
            other = route.tokens[inner].code
            if other >= 0 and now.units[other].owned > 0 and not now.units[other].moved:
                if search.homes[other].rank[side] < rank:
                    earliest = end
                else:
                    latest = min(latest, place)
        place = end
    if rank == NONE or earliest > latest:
        return False
    insert_in_series(search, index, line, earliest if uniform(search) < 0.5 else latest)
    return True


@compiled
def revise(search: Record, index: int) -> bool:
    """Return a moved or idle unit to its place; for one that is there, switch whether area may be added."""
    now, unit, home = search.networks[NOW], touch_unit(search, index), search.homes[index]
    if unit.owned == 0:
        return False
    if unit.alive and not unit.moved:
        unit.may_grow = not unit.may_grow
        return True
    if unit.alive:
        remove(search, index)
    line, takes_rest, share = min(home.line[HOT], home.line[COLD]), uniform(search) < 0.6, 0.01 + 2 * uniform(search)
    for period in range(count_periods(search)):
        load, rest, today = now.loads[index, period], now.routes[line, period].rest, search.home_loads[index, period]
        load.duty = rest if takes_rest and rest > 1e-6 * today.duty else today.duty * min(1.0, share)
        load.mark = search.move
    unit.alive, unit.moved = True, False
    return put_back(search, index, HOT) and put_back(search, index, COLD)
