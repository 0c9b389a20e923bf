"""The two ways into the compiled code: annealing, and measuring for the polish."""

import math
from collections.abc import Callable

from pinchcore.networks.search.kernel.chance import uniform
from pinchcore.networks.search.kernel.compiling import Record, compile_entry, compiled, hash_sources
from pinchcore.networks.search.kernel.journal import begin_move, copy_network, touch_line, touch_unit, undo_move
from pinchcore.networks.search.kernel.memory import BEST, NONE, NOW, SAVED, YES, count_periods
from pinchcore.networks.search.kernel.pricing import clear_score, price_unit
from pinchcore.networks.search.kernel.proposing import propose
from pinchcore.networks.search.kernel.rating import least_approach, rate_load, span_of, walk_route
from pinchcore.networks.search.kernel.routes import normalise
from pinchcore.networks.search.kernel.scoring import score_move, score_shared
from pinchcore.networks.search.kernel.steam import book_unit
from pinchcore.networks.search.kernel.tank import set_layers

MARGINS = 8  # that `measure` gives for each load: its area, three approaches, and two for the branch on each side
CLEARANCE = 3e-8  # the polish ends a rounding error either side of a limit, and the kernel allows none


@compiled
def clear_steam(search: Record) -> None:
    for period in range(count_periods(search)):
        flows = search.networks[NOW].steam[period]
        for main in range(search.mains):
            flows.raised[main] = flows.needed[main] = 0.0


@compiled
def score_afresh(search: Record) -> bool:
    """Score the whole network, which also sheds the rounding of millions of differences."""
    now, saved = search.networks[NOW], search.networks[SAVED]
    clear_score(now.whole[0].score)
    clear_score(now.whole[0].shared)
    clear_steam(search)
    begin_move(search)
    if search.has_tank:
        set_layers(search)
    for index in range(now.slots):
        clear_score(now.units[index].score)
        touch_unit(search, index)
        saved.units[index].alive = False
        for period in range(count_periods(search)):
            now.loads[index, period].is_stale = True
    for line in range(search.streams):
        now.ends[line].utility = NONE
        clear_score(now.ends[line].score)
        clear_score(now.ends[line].splits)
        touch_line(search, line)
        now.routes[line, 0].priced_rest = math.inf
    return score_move(search)


@compiled
def keep_if_best(search: Record) -> None:
    now, best = search.networks[NOW].whole[0].score, search.networks[BEST].whole[0].score
    if now.flaws < best.flaws or (now.flaws == best.flaws and now.cost < best.cost):
        copy_network(search, search.networks[NOW], search.networks[BEST])


@compiled
def is_taken(search: Record, temperature: float) -> bool:
    score = search.networks[NOW].whole[0].score
    if score.changes > search.change_limit or score.capital > search.capital_limit:
        return False
    rise = score.cost - search.networks[SAVED].whole[0].score.cost
    return bool(rise <= 0 or (rise < 20 * temperature and uniform(search) < math.exp(-rise / temperature)))


@compiled
def measure_branches(search: Record, unit: Record, load: Record, period: int, row: Record) -> None:
    """In per cent: how far each branch stays short of its stream's reach, and over the thinnest that is allowed."""
    for side in range(2):
        if load.stretch[side] > 1:
            end, reach = load.start[side] + span_of(load, side), search.curves[unit.line[side], period].reach
            row[4 + side] = 100 * (1 - CLEARANCE - end / reach)
            row[6 + side] = 100 * (1 / load.stretch[side] - CLEARANCE - search.least_branch)


@compiled
def measure_point(search: Record, areas: Record, margins: Record) -> float:
    """The cost of the present network, whether it holds or not. `areas` are the units' sizes, or zero."""
    now, cost = search.networks[NOW], 0.0
    clear_steam(search)
    for line in range(search.streams):
        for period in range(count_periods(search)):
            walk_route(search, line, period)
    for index in range(now.slots):
        unit = now.units[index]
        for period in range(count_periods(search)):
            load, row = now.loads[index, period], margins[index, period]
            if load.duty > 0:
                least = least_approach(search, unit, index, period)
                hot_end, cold_end, inside = rate_load(search, unit, load, period, -math.inf, YES)
                row[0], row[1], row[2], row[3] = load.area, hot_end - least, cold_end - least, inside - least
                measure_branches(search, unit, load, period, row)
        price_unit(search, unit, index, now.loads[index], areas[index])
        book_unit(search, now, index, 1.0)
        cost += unit.score.cost - unit.score.flaws * search.flaw_price
    score_shared(search, 0)
    return float(cost + now.whole[0].shared.cost)


def _make_entries(sources: str) -> tuple[Callable[..., None], Callable[..., None]]:
    """They close over `sources`; see `hash_sources`."""

    def anneal(chain: Record, moves: int, first_temperature: float, last_temperature: float) -> None:
        """Make so many moves while the temperature falls geometrically. A start that breaks a rule is left as it is."""
        search = chain[0]
        if not (sources and score_afresh(search)):
            return
        keep_if_best(search)
        temperature, cooling = first_temperature, (last_temperature / first_temperature) ** (1 / max(moves, 1))
        for _ in range(moves):
            temperature *= cooling
            begin_move(search)
            if propose(search) and is_taken(search, temperature):
                keep_if_best(search)
            else:
                undo_move(search)
                if count_periods(search) > 1 and search.has_tank:
                    set_layers(search)

    def measure(
        chain: Record,
        branches: Record,  # the line and the place of each token that begins a branch
        duties: Record,  # this and the rest have one entry for each point
        weights: Record,
        areas: Record,
        layers: Record,
        costs: Record,
        margins: Record,
    ) -> None:
        search = chain[0]
        now = search.networks[NOW]
        for point in range(len(costs) if sources else 0):
            begin_move(search)
            now.whole[0].layer[0], now.whole[0].layer[1] = layers[point, 0], layers[point, 1]
            if search.has_tank:
                set_layers(search)
            for period in range(count_periods(search)):
                for index in range(now.slots):
                    now.loads[index, period].duty = duties[point, index, period]
                for mark in range(len(branches)):
                    token = now.routes[branches[mark, 0], period].tokens[branches[mark, 1]]
                    token.fraction = weights[point, mark, period]
                for mark in range(len(branches)):
                    normalise(now.routes[branches[mark, 0], period], branches[mark, 1])
            costs[point] = measure_point(search, areas[point], margins[point])

    return compile_entry(anneal), compile_entry(measure)


anneal, measure = _make_entries(hash_sources(__file__))
