"""Gains that the targets show only because today's exchangers come closer than ΔTmin: the plant has them already."""

from collections.abc import Iterable

from pinchcore.changes.change import ProcessChange
from pinchcore.changes.offer import Variant
from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.periods.year import sum_year_at_targets

LEAST_SHARE = 0.1  # assumed: of the largest duty that a change acts on, for an exchanger to matter to it
SLACK_K = 0.01


def find_closest_unit(today: Design, variants: Iterable[Variant]) -> SizedExchanger | None:
    """Of today's on the streams that the variants change, if one is under ΔTmin. One that crosses tells nothing."""
    duties = [duty for variant in variants for duty in variant.duties]
    streams = {duty.stream for duty in duties}
    least_kW = LEAST_SHARE * max((duty.curve.duty_kW for duty in duties), default=0.0)
    close = (
        unit
        for unit in today.units
        if streams & {unit.exchanger.hot, unit.exchanger.cold}
        and unit.exchanger.duty_kW >= least_kW
        and SLACK_K < unit.approach_K < today.problem.dt_min_K - SLACK_K
    )
    return min(close, key=lambda unit: unit.approach_K, default=None)


def find_share_left(change: ProcessChange, approach_K: float) -> float:
    """Of a change's saving, between the targets at a closer approach. The saving must be positive."""
    was, now = (
        sum_year_at_targets([problem.at(approach_K - SLACK_K) for problem in plant]).utility_cost
        for plant in (change.before, change.after)
    )
    return (was - now - change.bill.operating_cost) / change.saving_per_year
