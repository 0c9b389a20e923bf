"""What plans would cost, estimated on the grand composite curves without targeting again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pinchcore.changes.change import ChangePrices
from pinchcore.changes.offer import Variant
from pinchcore.machines.curve import GrandCompositeCurve, build_zone_curves, select_soft_heat
from pinchcore.periods.schedule import Schedule
from pinchcore.plant.duties import FoundDuty
from pinchcore.problem import Problem
from pinchcore.streams import Stream
from pinchcore.targets.cascade import Floats, Loads

PLANS_AT_ONCE = 40  # each variant adds temperatures at which all the others are priced too


@dataclass(frozen=True, slots=True)
class _Shift:
    """The heat that a variant adds to a curve; negative amounts of hot streams are taken away."""

    loads: Loads
    heat_kW: Floats
    soft_kW: Floats


class Estimator:
    """It knows the periods and the zones. Exchangers and other rules are left to the full targets."""

    def __init__(self, schedule: Schedule, duties: Sequence[FoundDuty], prices: ChangePrices) -> None:
        self.given, self.prices = schedule.basis.stream_by_name, prices
        self.duties = {duty.name: duty for duty in duties if duty.included}
        self.curves = [curve for problem in schedule.problems for curve in build_zone_curves(problem)]
        self.shifts: dict[tuple[int, int], _Shift] = {}  # by the identities of a variant and a curve

    def estimate_costs(self, plans: Sequence[Sequence[Variant]]) -> Floats:
        """For each plan, a year's utilities, power and capital charge."""
        batches = (plans[start : start + PLANS_AT_ONCE] for start in range(0, len(plans), PLANS_AT_ONCE))
        utilities = [sum(self._price_utilities(curve, batch) for curve in self.curves) for batch in batches]
        bills = (self.prices.find_bill(plan) for plan in plans)
        return np.array(np.hstack(utilities) + [bill.operating_cost + bill.annual_capital_cost for bill in bills])

    def _price_utilities(self, curve: GrandCompositeCurve, plans: Sequence[Sequence[Variant]]) -> Floats:
        shifts = {id(variant): self._find_shift(variant, curve) for plan in plans for variant in plan}
        levels_C = curve.add_levels(shift.loads for shift in shifts.values())
        heat = {key: shift.loads.running_total(levels_C, shift.heat_kW) for key, shift in shifts.items()}
        soft = {key: shift.loads.running_total(levels_C, shift.soft_kW) for key, shift in shifts.items()}
        nothing = np.zeros(2 * len(levels_C))
        gains, soft_gains = (
            np.array([sum((rows[id(variant)] for variant in plan), nothing) for plan in plans]) for rows in (heat, soft)
        )
        return curve.price_flows(levels_C, curve.find_flows(levels_C) + gains, soft_gains)

    def _find_shift(self, variant: Variant, curve: GrandCompositeCurve) -> _Shift:
        if (key := (id(variant), id(curve))) not in self.shifts:
            found = list(self._list_streams(variant, curve.problem))
            streams = [stream for stream, _ in found]
            loads = Loads.of(streams, curve.problem.dt_min_K)
            multiples = np.array([multiple for _, multiple in found])[loads.stream]
            self.shifts[key] = _Shift(loads, multiples * loads.duty_kW, multiples * select_soft_heat(streams, loads))
        return self.shifts[key]

    def _list_streams(self, variant: Variant, problem: Problem) -> Iterator[tuple[Stream, float]]:
        """Each changed duty as it is and as it was, with the multiple in which the problem gains it."""
        for duty in variant.duties:
            was = self.duties.get(duty.name)
            parent = was or self.duties.get(variant.parents.get(duty.name, ""))
            if stream := problem.stream_by_name.get(parent.stream) if parent else None:
                flow = stream.duty_kW / self.given[stream.name].duty_kW
                for each, multiple in (duty, flow), (was, -flow):
                    if each and each.included:
                        is_soft = stream.soft and was is not None and was.kind == each.kind
                        yield replace(stream, kind=each.kind, segments=each.curve.segments, soft=is_soft), multiple
