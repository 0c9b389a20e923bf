"""A column's own grand composite curve, from its stored stages, and the changes that it shows scope for.

The method is Dhole and Linnhoff's. On each stage the least flows are those at which the vapour and the liquid that
pass each other are in equilibrium. The curve shows how much more heat than that passes the stage, which could be
given or taken there, or left out altogether, if the stages were endless.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from adapters.fluids.equilibrium import Saturation
from adapters.fluids.models.interface import ModelError
from extractor.changes.columns.model import STEPS_BELOW, ColumnModel
from extractor.changes.columns.prediction import Alteration, AlterationKind, LoadPoint, StageProfile, Unpredictable
from extractor.changes.columns.separation import Flow
from extractor.changes.columns.stages import Heats, Vector

PRUDENT_SHARE = 0.5  # of a scope
LOADS = 4  # that are worked out, up to that share
LEAST_WORTH = 0.05  # of the end's duty
LEAST_LEVEL_K = 10.0  # that a side exchanger must lie from its end
MOST_SIDE_STAGES = 4
MOST_STAGES_FLASHED = 40
MOST_ADDED_STAGES = 0.6  # of those that there are
FEED_VAPOURS = 0.0, 0.005, 0.03, 0.12, 0.3, 0.5  # close at first, where a dissolved gas comes off


def read_profile(model: ColumnModel, side_stage: int | None) -> StageProfile | None:
    """None unless the file stores every stage. `side_stage` is one that the settings ask for."""
    stages, last = model.stages, max(model.stages, default=0)
    is_whole = all(stage.t_C is not None and stage.pressure_bar and stage.liquid.fluid for stage in stages.values())
    if not (model.feed_stage and is_whole and len(stages) == last):
        return None
    t_C = {number: stage.t_C or 0.0 for number, stage in stages.items()}
    spare_kW = {1: model.heats.condenser_kW, **dict(_list_spare_heats(model)), last: model.heats.reboiler_kW}
    scope_kW = min(spare_kW.values())
    alterations = [
        _cut_reflux(model, scope_kW),
        _preheat_feed(model),
        *_list_side_exchangers(model, t_C, spare_kW, side_stage, "side reboiler"),
        *_list_side_exchangers(model, t_C, spare_kW, side_stage, "side condenser"),
    ]
    points = tuple((heat_kW, t_C[number]) for number, heat_kW in spare_kW.items())
    return StageProfile(points=points, scope_kW=scope_kW, alterations=tuple(filter(None, alterations)))


def _list_spare_heats(model: ColumnModel) -> Iterator[tuple[int, float]]:
    """The compounds that gather at the top count as one light key, and the others as one heavy key."""
    separation, equilibrium, feed, last = model.separation, model.equilibrium, model.feed_stage or 0, max(model.stages)
    top, bottom = (separation.add_products(is_top=is_top) for is_top in (True, False))
    is_light = top / top.sum() > bottom / bottom.sum()
    products_kW = model.find_products_kW(model.given)
    top_kW = sum(kW for kW, product in zip(products_kW, separation.products, strict=True) if product.is_top)
    for number in sorted({*np.linspace(2, last - 1, MOST_STAGES_FLASHED).round().astype(int).tolist(), feed}):
        stage = model.stages[number]
        if not (stage.liquid.fluid and stage.vapour.fluid):
            continue
        x, y = (equilibrium.count_kmol(fluid)[0] for fluid in (stage.liquid.fluid, stage.vapour.fluid))
        state = Saturation(stage.t_C or 0.0, stage.pressure_bar or 0.0, x := x / x.sum(), y := y / y.sum(), y)
        liquid, vapour = equilibrium.find_enthalpies_kJ_kmol(state)
        # Each end's balance is on the compounds that are scarce there, as the others' figures are rounded.
        if number < feed and (gain := x[~is_light].sum() - y[~is_light].sum()) > 0:
            rising = (top.sum() * x[~is_light].sum() - top[~is_light].sum()) / gain
            needed_kW, end_kW = rising * (vapour - liquid) + top.sum() * liquid - top_kW, model.heats.condenser_kW
        elif number >= feed and (gain := y[is_light].sum() - x[is_light].sum()) > 0:
            rising = (bottom.sum() * x[is_light].sum() - bottom[is_light].sum()) / gain
            warming_kW = sum(products_kW) - top_kW - bottom.sum() * liquid
            needed_kW, end_kW = rising * (vapour - liquid) + warming_kW, model.heats.reboiler_kW
        else:
            continue
        yield number, float(np.clip(end_kW - needed_kW, 0.0, end_kW))


def _cut_reflux(model: ColumnModel, scope_kW: float) -> Alteration | None:
    """The feed moves to its best stage, which may save some of the stages that less reflux needs."""
    sections, t_C = model.sections, model.ends.reboiler.outlet.t_C or 0.0

    def find_load(heat_kW: float) -> LoadPoint:
        counted = sections.count_stages(model.conditions, model.heats.add(-heat_kW), is_feed_on_stage=True)
        added = counted.above + counted.below - sections.above - sections.below if counted else np.inf
        if not counted or added > MOST_ADDED_STAGES * model.stage_count:
            raise Unpredictable("it would need too many stages")
        load = _compare_heats(heat_kW, model.heats.add(-heat_kW), model.heats, t_C)
        feed_stage = int(counted.above) - model.count_steps(0)
        return load.model_copy(update={"stages": max(float(added), 0.0), "feed_stage": feed_stage})

    return _tabulate("less reflux", find_load, PRUDENT_SHARE * scope_kW, model.heats.reboiler_kW, t_C)


def _preheat_feed(model: ColumnModel) -> Alteration | None:
    """A warmer feed relieves the reboiler by less than its heat, since the same stages then need more reflux."""
    heats, feed = model.heats, max(model.separation.feeds, key=lambda each: each.kmol_s.sum())
    try:
        heats_kW, temperatures, boils_from_kW = _trace_feed(model, feed)
    except ModelError:
        return None

    def find_load(heat_kW: float) -> LoadPoint:
        found = model.sections.find_heats(model.conditions, replace(heats, reboiler_kW=heats.reboiler_kW - heat_kW))
        load = _compare_heats(heat_kW, found, heats, float(np.interp(heat_kW, heats_kW, temperatures)))
        return load.model_copy(update={"is_boiling": heat_kW > boils_from_kW})

    most_kW = min(float(heats_kW[-1]), PRUDENT_SHARE * heats.reboiler_kW)
    return _tabulate("feed preheat", find_load, most_kW, heats.reboiler_kW, temperatures[0], heats_kW.tolist())


def _trace_feed(model: ColumnModel, feed: Flow) -> tuple[Vector, Vector, float]:
    """Its heating curve at the column's pressure until half of it has boiled, and the heat at which it starts to."""
    equilibrium, stream, near = model.equilibrium, feed.stream, model.given.path[STEPS_BELOW]
    own_bar = stream.pressure_bar or near.pressure_bar

    def boil(vapour: float, pressure_bar: float) -> tuple[float, float]:
        state = equilibrium.saturate(feed.kmol_s, vapour, pressure_bar, near)
        liquid_kJ_kmol, vapour_kJ_kmol = equilibrium.find_enthalpies_kJ_kmol(state)
        return liquid_kJ_kmol + vapour * (vapour_kJ_kmol - liquid_kJ_kmol), state.t_C

    if stream.vapour_fraction:
        start, t_C = boil(stream.vapour_fraction, own_bar)
    else:
        start, t_C = equilibrium.find_enthalpy_kJ_kmol(feed.kmol_s, feed.t_C, own_bar, is_vapour=False), feed.t_C
    enthalpies, temperatures = np.array([boil(vapour, near.pressure_bar) for vapour in FEED_VAPOURS]).T
    start_C = np.interp(start, enthalpies, temperatures) if start > enthalpies[0] else min(t_C, temperatures[0])
    ahead = enthalpies > start
    heats_kW = np.append(0.0, enthalpies[ahead] - start) * feed.kmol_s.sum()
    anchored_C = np.maximum.accumulate(np.append(start_C, temperatures[ahead])) + feed.t_C - t_C
    return heats_kW, anchored_C, float(heats_kW[1]) if ahead[0] else 0.0


def _list_side_exchangers(
    model: ColumnModel, t_C: dict[int, float], spare_kW: dict[int, float], asked: int | None, kind: AlterationKind
) -> Iterator[Alteration | None]:
    """On a few stages that lie well apart. Each takes a share of the least that is spare between it and its end."""
    heats, feed, last, is_reboiler = model.heats, model.feed_stage or 0, max(t_C), kind == "side reboiler"
    numbers = range(last - 1, feed, -1) if is_reboiler else range(2, feed)
    end, end_kW = (last, heats.reboiler_kW) if is_reboiler else (1, heats.condenser_kW)
    end_C = t_C[last] if is_reboiler else model.ends.condenser.outlet.t_C or 0.0
    gains_K = {number: (end_C - t_C[number]) * (1 if is_reboiler else -1) for number in numbers}
    widest_K = max(gains_K.values(), default=0.0)
    levels = np.linspace(LEAST_LEVEL_K, widest_K, MOST_SIDE_STAGES * (widest_K >= LEAST_LEVEL_K), endpoint=False)
    chosen = {next(number for number in numbers if gains_K[number] >= level) for level in levels}
    for stage in sorted(chosen | ({asked or 0} & set(numbers))):
        steps = last - stage if is_reboiler else model.count_steps(stage)

        def find_load(heat_kW: float, stage: int = stage, steps: int = steps) -> LoadPoint:
            moved = (0.0, heat_kW) if is_reboiler else (heat_kW, 0.0)
            start = Heats(heats.condenser_kW - moved[0], heats.reboiler_kW - moved[1], moved[1] - moved[0], steps)
            found = model.sections.find_heats(model.conditions, start)
            return _compare_heats(heat_kW, found, heats, t_C[stage] + model.find_side_shift_K(found))

        scope_kW = min(kW for number, kW in spare_kW.items() if min(stage, end) <= number <= max(stage, end))
        alteration = _tabulate(kind, find_load, PRUDENT_SHARE * scope_kW, end_kW, t_C[stage])
        yield alteration and alteration.model_copy(update={"stage": stage})


def _compare_heats(heat_kW: float, found: Heats, given: Heats, t_C: float) -> LoadPoint:
    condenser_kW, reboiler_kW = found.condenser_kW - given.condenser_kW, found.reboiler_kW - given.reboiler_kW
    return LoadPoint(heat_kW=heat_kW, condenser_kW=condenser_kW, reboiler_kW=reboiler_kW, t_C=t_C)


def _tabulate(
    kind: AlterationKind,
    find_load: Callable[[float], LoadPoint],
    most_kW: float,
    end_kW: float,
    t_C: float,
    corners_kW: Sequence[float] = (),
) -> Alteration | None:
    """Up to the last load that can be predicted; None if that is not worth having."""
    if most_kW < LEAST_WORTH * end_kW:
        return None
    loads = [LoadPoint(heat_kW=0.0, condenser_kW=0.0, reboiler_kW=0.0, t_C=t_C)]
    corners_kW = [heat_kW for heat_kW in corners_kW if heat_kW < most_kW]
    for heat_kW in sorted({*np.linspace(0, most_kW, LOADS + 1).tolist(), *corners_kW})[1:]:
        try:
            loads.append(find_load(heat_kW))
        except Unpredictable:
            break
    return Alteration(kind=kind, loads=tuple(loads)) if loads[-1].heat_kW >= LEAST_WORTH * end_kW else None
