"""Pricing the accepted changes, and the best of those on offer, by the plant's full targets."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from extractor.settings.files import overlay_settings
from pinchcore.changes.change import ChangePrices, Plan, ProcessChange
from pinchcore.changes.close_units import find_closest_unit, find_share_left
from pinchcore.changes.estimating import Estimator
from pinchcore.changes.offer import ChangeOffer, Variant
from pinchcore.changes.search import PlanSearch
from pinchcore.display.text import make_unique
from pinchcore.errors import InputError
from pinchcore.networks.design import Design
from pinchcore.notes import Words, join_phrases, phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.year import sum_year_at_targets
from pinchcore.plant.duties import FoundDuty

LEAST_SHARE_OF_BILL = 0.005  # assumed: nobody changes a working unit to save less
NEARLY_PAYS = 0.5  # of its capital charge, that a change must save to be listed; other prices might make it pay
JOINT_GAIN = 1.05  # assumed: times the best single change, for several together to be listed
# Assumed: of a saving, what must be left at the approach of today's exchangers to be listed, and to pass without a word
LEAST_LEFT, NEARLY_ALL = 0.5, 0.9
JOINT_KIND = "several"  # of a plan whose variants are of different kinds


@dataclass(frozen=True)
class Survey:
    offers: Mapping[str, ChangeOffer]  # by unit
    given: Schedule
    schedule_plan: Callable[[Plan], Schedule]  # the plant's periods with these variants
    prices: ChangePrices
    today: Design | None

    @property
    def accepted(self) -> Plan:
        return {unit: offer.accepted for unit, offer in self.offers.items() if offer.accepted}

    def price_accepted(self, changed: Schedule) -> ProcessChange:
        return self._price_plan(self.accepted, {}, self.given, changed, accepted=True)

    def find_changes(
        self, present: Schedule, duties: Sequence[FoundDuty], accepted: ProcessChange | None
    ) -> tuple[tuple[ProcessChange, ...], dict[str, Words]]:
        """The best change of each kind to each unit, and the best to several; and why a unit has none.

        `present` is the plant with what is accepted, and `duties` are those as given.
        """
        listed = {unit: list(offer.list_variants(self.given.basis)) for unit, offer in self.offers.items()}
        variants = {unit: own for unit, own in listed.items() if own}
        least = LEAST_SHARE_OF_BILL * abs(sum_year_at_targets(present.problems).utility_cost)
        search = PlanSearch(variants, self.accepted, Estimator(self.given, duties, self.prices), least)
        found = (self._choose_change(plans, present) for plans in search.list_single_changes())
        distinct = {repr(change.settings): change for change in found if change}.values()
        changes = [c for c in distinct if c.saving_per_year > max(least, NEARLY_PAYS * c.annual_capital_cost)]
        if len(variants) > 1 and len(plan := search.find_joint_change()) > 1:
            joint, best = self._choose_change([plan], present), max([least, *(c.net_saving_per_year for c in changes)])
            changes += [joint] if joint and joint.net_saving_per_year > JOINT_GAIN * best else []
        if accepted:  # to make less of a change that loses is no saving
            lost = min(accepted.saving_per_year, 0.0)
            changes = [
                c for c in changes if c.plan.keys().isdisjoint(accepted.plan) or c.saving_per_year + lost > least
            ]
        named = {unit for change in changes for unit in change.plan} | self.accepted.keys()
        verdicts = {
            unit: self._explain_no_gain(unit, own) if own else self.offers[unit].why_none
            for unit, own in listed.items()
            if unit not in named
        }
        return tuple(_name_apart(changes, {_name_plan(self.accepted)})), verdicts

    def _choose_change(self, plans: Iterable[Plan], present: Schedule) -> ProcessChange | None:
        ranked = sorted(self._price_in_full(plans, present), key=lambda change: -change.net_saving_per_year)
        return next(filter(None, map(self._hold_against_today, ranked)), None)

    def _hold_against_today(self, change: ProcessChange) -> ProcessChange | None:
        """None if today's plant has most of its gain already."""
        closest = self.today and find_closest_unit(self.today, change.plan.values())
        if not closest or change.saving_per_year <= 0:
            return change
        share = find_share_left(change, closest.approach_K)
        text = "only {:.0%} of the saving is left at the {:.1f K} to which today's {} comes"
        doubts = [phrase(text, share, closest.approach_K, closest.exchanger.id)] * (share < NEARLY_ALL)
        return replace(change, doubts=(*doubts, *change.doubts)) if share >= LEAST_LEFT else None

    def _explain_no_gain(self, unit: str, variants: Sequence[Variant]) -> Words:
        kinds = join_phrases(dict.fromkeys(variant.kind for variant in variants))
        words = phrase("Nothing that was tried saves enough to be worth its cost: {}.", kinds)
        if closest := self.today and find_closest_unit(self.today, variants):
            text = " Today's {} comes within {:.1f K}, under ΔTmin, and what it gains by that is not counted again."
            words += phrase(text, closest.exchanger.id, closest.approach_K)
        return join_phrases([words, self.offers[unit].untried], " ")

    def _price_in_full(self, plans: Iterable[Plan], present: Schedule) -> Iterator[ProcessChange]:
        for estimated in plans:
            plan = {unit: full for unit, each in estimated.items() if (full := self.offers[unit].refine(each))}
            if len(plan) == len(estimated):
                try:
                    changed = self.schedule_plan({**self.accepted, **plan})
                    yield self._price_plan(plan, self.accepted, present, changed, accepted=False)
                except InputError:  # the rules or the operating cases do not allow it
                    continue

    def _price_plan(
        self, plan: Plan, standing: Plan, before: Schedule, after: Schedule, *, accepted: bool
    ) -> ProcessChange:
        """What it takes is counted beyond any `standing` variant that it replaces."""
        bill = self.prices.find_bill(plan.values(), (standing[unit] for unit in plan if unit in standing))
        was, now = ([period.problem for period in schedule.periods] for schedule in (before, after))
        fullest = max(range(len(was)), key=lambda index: sum(stream.duty_kW for stream in was[index].streams))
        kinds = list(dict.fromkeys(variant.kind for variant in plan.values()))
        return ProcessChange.between(
            *(was, now, bill, fullest, _list_risks(plan)),
            kind=JOINT_KIND if kinds[1:] else kinds[0],
            name=_name_plan(plan),
            accepted=accepted,
            plan=plan,
            settings=reduce(overlay_settings, (variant.settings for variant in plan.values()), dict[str, Any]()),
        )


def _name_plan(plan: Plan) -> str:
    """Such as "T-1 + T-2: column pressure"."""
    kinds = dict.fromkeys(variant.kind for variant in plan.values())
    return "; ".join(f"{' + '.join(unit for unit in plan if plan[unit].kind == kind)}: {kind}" for kind in kinds)


def _name_apart(changes: Iterable[ProcessChange], taken: set[str]) -> Iterator[ProcessChange]:
    for change in changes:
        taken.add(name := make_unique(change.name, taken))
        yield replace(change, name=name)


def _list_risks(plan: Plan) -> list[Words]:
    return [risk + f" ({unit})" * (len(plan) > 1) for unit, variant in plan.items() for risk in variant.risks]
