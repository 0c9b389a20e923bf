"""A retrofit's projects at other prices or for other streams, with no new search."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from pinchcore.existing.bottleneck import find_bottleneck
from pinchcore.existing.steps import Step
from pinchcore.existing.work import describe_work
from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.networks.effort import Effort
from pinchcore.networks.evaluation import AREA_MARGIN
from pinchcore.networks.hardware.designing import design_hardware
from pinchcore.networks.hardware.drops import add_pressure_drops
from pinchcore.networks.hardware.pricing import take_hardware_areas
from pinchcore.notes import Words


def reprice_steps(
    today: Design, start: Design, stages: Sequence[Design], changed: Sequence[Collection[str]], actions: Sequence[Words]
) -> tuple[Step, ...]:
    """The steps through these plants, fresh from the evaluator. `changed` has the ids of each one's changed units.

    `start` is today's plant after the `actions` on the process, if there are any. As in the search, a unit or a pump
    is bought once, at the size that it has when all the projects are done.
    """
    if not stages:
        return ()
    plan, steps = design_hardware(stages[-1], start), list[Step]()
    for stage, done in zip(stages, changed, strict=True):
        before, design = steps[-1] if steps else None, plan
        if stage is not stages[-1]:
            design = _add_pumps(_buy_for_plan(stage, done, plan, start), before.design if before else start, plan)
        step, bottleneck = Step.between(today, take_hardware_areas(design)), find_bottleneck(design, Effort())
        work = (*(() if before else actions), *describe_work(today, before, step))
        steps.append(replace(step, follows_previous=bool(steps), bottleneck=bottleneck, work=work))
    return tuple(steps)


def _buy_for_plan(stage: Design, done: Collection[str], plan: Design, today: Design) -> Design:
    finals = {unit.exchanger.id: unit for unit in plan.units if unit.exchanger.id in done}

    def buy(unit: SizedExchanger) -> SizedExchanger:
        final = finals.get(unit.exchanger.id)
        if final is None or unit.rating.area_m2 > (final.exchanger.owned_area_m2 + final.new_area_m2) * AREA_MARGIN:
            return unit
        exchanger = replace(final.exchanger, duty_kW=unit.exchanger.duty_kW)
        return replace(final, exchanger=exchanger, runs=unit.runs, hardest=unit.hardest)

    return add_pressure_drops(replace(stage, units=tuple(map(buy, stage.units)), is_equipped=True), today)


def _add_pumps(stage: Design, before: Design, plan: Design) -> Design:
    drops = []
    for drop in stage.drops:
        final, earlier = plan.find_drop(drop.stream), before.find_drop(drop.stream)
        is_bought = final and final.pump_cost and (drop.excess_kPa or (earlier and earlier.pump_cost))
        drops.append(replace(drop, pump_cost=final.pump_cost, pump_kPa=final.pump_kPa) if final and is_bought else drop)
    return replace(stage, drops=tuple(drops))
