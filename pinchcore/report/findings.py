"""A study's findings, as the terminal, the Summary and the page give them: the pinch, losses, rules and steam."""

import math
from collections.abc import Iterator, Sequence

from pinchcore.cost_targets import find_optimum
from pinchcore.display.text import list_names
from pinchcore.display.units import Units
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.steam_use import NOTHING_KW, balance_steam, find_wasted_heat
from pinchcore.notes import Phrase, Remedy, Words, join_phrases, phrase
from pinchcore.notes.brief import drop_remedies
from pinchcore.notes.wording import Wording
from pinchcore.periods.schedule import Schedule
from pinchcore.problem import Problem
from pinchcore.rating.outcome import CaseRating
from pinchcore.report.cases import describe_heat
from pinchcore.report.changes import list_change_findings
from pinchcore.report.machines import list_machine_findings
from pinchcore.report.money import Money, locate_optimum, mark_as_run
from pinchcore.report.sites import list_site_findings
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.report.toolkit.sentences import join_sentences, say, word_phrase, write_amount
from pinchcore.rules import Rules
from pinchcore.study import Study
from pinchcore.targets.energy import Pinch

STEAM, OPPORTUNITY = "Steam", "An opportunity"
WORTH_A_MENTION = 0.05  # of a network's cooling


def list_findings(study: Study, units: Units) -> dict[str, Words]:
    """What the targets show, each by a short title."""
    findings = dict[str, Words]()
    for title, text in _find_all(study, units):
        findings[title] = join_phrases([findings.get(title, ""), text], " ")
    return findings


def word_findings(study: Study, wording: Wording) -> list[str]:
    return [f"{title}: {text}" for title, text in tell_findings(study, wording).items()]


def tell_findings(study: Study, wording: Wording, *, with_remedies: bool = True) -> dict[str, str]:
    """In one front end's words. Figures that follow a workbook's input cells go on doing so."""
    findings = dict[str, str]()
    for title, text in _find_all(study, wording.units):
        if text := text if with_remedies else drop_remedies(text):
            findings[title] = join_sentences((findings.get(title, ""), word_phrase(wording, text)))
    return findings


def _find_all(study: Study, units: Units) -> Iterator[tuple[str, Words]]:
    if (schedule := study.schedule) is None:
        return
    money = Money(study)
    if study.ratings:
        yield from (("Rating", text) for text in _describe_ratings(study.ratings, money, units))
    if study.site:
        yield from (("Site", text) for text in list_site_findings(study.site, units, money))
    if problem := study.problem:
        yield from _describe_pinches(problem, units)
    if schedule.ruled_targets.is_raised and not (study.site and study.site.is_the_target):
        yield "Rules", _date_yearly(_describe_forbidden_matches(schedule, units), schedule)
    if study.recommended:
        yield from _describe_steam(study.recommended, money, units)
    if problem:
        yield from _describe_steady_plant(money, problem, units)
    if study.process_changes:
        yield from list_change_findings(study.process_changes, units, money)
    if study.machines:
        yield from list_machine_findings(study.machines, units, money)


def _date_yearly(text: str, schedule: Schedule) -> str:
    """Unless the plant is steady, its heat is given for a year, and so for the hours of the run."""
    return text if schedule.is_steady else mark_as_run(text)


def describe_pinches(pinches: Sequence[Pinch], units: Units) -> str:
    pairs = [
        f"{units.amount('temperature', pinch.hot_C)} hot, {units.amount('temperature', pinch.cold_C)} cold"
        for pinch in pinches[:4]
    ]
    return "; ".join(pairs) + (f"; and {len(pinches) - 4} more" if len(pinches) > 4 else "")


def _describe_ratings(ratings: Sequence[CaseRating], money: Money, units: Units) -> Iterator[str]:
    given, *cases = ratings
    text = f"With its areas fixed, {given.subject} needs {units.amount('power', given.utility_kW('hot'))} of heating"
    if cases:
        worst = max(cases, key=lambda rating: rating.utility_kW("hot"))
        most = units.amount("power", worst.utility_kW("hot"))
        text += f' as given. Of its cases, "{shorten_text(worst.case.name, 60)}" needs the most, at {most}'
    yield f"{text}."
    if (dearest := max(ratings, key=lambda rating: rating.fouling_cost)).fouling_cost > 0:
        yield say(
            'Fouling costs {} in the case "{}", in utilities and in heat that streams lack at their targets.',
            write_amount(units, "annual money", money.price_case(dearest.case, dearest.fouling_loads)),
            shorten_text(dearest.case.name, 60),
        )
    if fouled := [rating for rating in ratings if rating.cleaning]:
        best = max(fouled, key=lambda rating: rating.cleaning[0].saving_per_year)
        yield say(
            'Clean {} first. That saves {} in the case "{}", before the cost of cleaning.',
            shorten_text(best.cleaning[0].unit, 60),
            write_amount(units, "annual money", money.price_case(best.case, best.cleaning[0].loads)),
            shorten_text(best.case.name, 60),
        )


def _describe_pinches(problem: Problem, units: Units) -> Iterator[tuple[str, str]]:
    targets, proviso = problem.targets, ", were every match allowed" if problem.ruled_targets.is_raised else ""
    if targets.pinches:
        title = "Pinches" if len(targets.pinches) > 1 else "Pinch"
        yield title + proviso, f"{describe_pinches(targets.pinches, units)}."
    if targets.is_threshold and not proviso:
        needless = [
            name for name, kW in (("heating", targets.hot_utility_kW), ("cooling", targets.cold_utility_kW)) if not kW
        ]
        yield "Threshold problem", f"At this ΔTmin the process needs no {' and no '.join(needless)}."


def _describe_forbidden_matches(schedule: Schedule, units: Units) -> str:
    ruled = schedule.net_targets
    heating = describe_heat(ruled.hot_utility_kW - schedule.mean_target_kW("hot_utility_kW"), schedule, units)
    cooling = describe_heat(ruled.cold_utility_kW - schedule.mean_target_kW("cold_utility_kW"), schedule, units)
    bound = "" if ruled.is_exact else "at least "
    return f"The rules add {bound}{heating} to the least heating, and {cooling} to the least cooling."


def _describe_steam(design: Design, money: Money, units: Units) -> Iterator[tuple[str, Words]]:
    def heat(mean_kW: float) -> str:
        return describe_heat(mean_kW, design.schedule, units)

    levels = balance_steam(design)
    if raising := [level for level in levels if level.raised_kW > NOTHING_KW]:
        names = list_names(shorten_text(level.supply.name, 40) for level in raising)
        raised, used = sum(level.raised_kW for level in raising), sum(level.used_kW for level in raising)
        share = "all" if raised - used < 1e-3 * raised else heat(used) if used > NOTHING_KW else "none"
        text = f"The process raises {heat(raised)} of {names}, and its own heaters use {share} of that."
        if spare := [level for level in raising if level.surplus_kW > 1e-3 * raised]:
            text += f" {heat(raised - used)} are left over"
            if all(level.is_sold for level in spare):
                text += " and credited as sold."
            else:
                worth = money.add_bills(tuple((level.supply, level.surplus_kW) for level in spare))
                text += ", worth up to " + write_amount(units, "annual money", worth)
                text += " to a user elsewhere on the site."
        yield STEAM, _date_yearly(text, design.schedule)
        if not all(level.is_sold for level in spare):
            yield STEAM, phrase("Give {@steam.export_share} to count that.")
    wasted = find_wasted_heat(design)
    if wasted.duty_kW > max(WORTH_A_MENTION * design.utility_kW("cold"), NOTHING_KW):
        sources = list_names((shorten_text(name, 40) for name in wasted.streams), most=3)
        text = f"{heat(wasted.duty_kW)} from {sources} go to cooling, though hot enough to raise "
        if steam := wasted.steam:
            value = write_amount(units, "annual money", money.bill(steam, wasted.duty_kW))
            text += say("{}, worth up to {} if it has a user.", shorten_text(steam.name, 40), value)
        else:
            text += f"steam at {units.amount('temperature', wasted.steam_C)}."
        yield OPPORTUNITY, _date_yearly(text, design.schedule)
        yield OPPORTUNITY, _advise_on_raising(design, has_steam=wasted.steam is not None)


def _advise_on_raising(design: Design, *, has_steam: bool) -> Phrase:
    if any(utility.raises for utility in design.schedule.utility_by_name.values()):
        return phrase("To design for selling it, give {@steam.export_share}.")
    if has_steam:
        raising = Remedy(("steam", "raising"), True)
        return phrase("To design for it, {:set}, with {@steam.export_share:bare} if it can be sold.", raising)
    return phrase('To design for it, add that steam as a {@utility:table} of kind "both".')


def _describe_steady_plant(money: Money, problem: Problem, units: Units) -> Iterator[tuple[str, str]]:
    def power(kW: float) -> str:
        return units.amount("power", kW)

    study, targets = money.study, problem.targets
    if study.diagnosis and study.diagnosis.causes and (cause := study.diagnosis.causes[0]).duty_kW > 0:
        worth, unit = write_amount(units, "annual money", money.add_bills(cause.loads)), shorten_text(cause.unit, 60)
        yield "Today's largest loss", say("{} of {} in {}, worth {}.", power(cause.duty_kW), cause.reason, unit, worth)
    if (straight := study.straight_targets) and power(straight.hot_utility_kW) == power(targets.hot_utility_kW):
        yield "Curves", "With one straight line for each duty, the energy targets would have been the same."
    elif straight:
        yield (
            "Curves",
            (
                f"With one straight line for each duty, the targets would have been {power(straight.hot_utility_kW)} "
                f"of heating and {power(straight.cold_utility_kW)} of cooling"
                + (f", with the pinch at {describe_pinches(straight.pinches, units)}." if straight.pinches else ".")
            ),
        )
    is_site = study.site and study.site.keeps_zones_apart  # its distance from its own target is a warning
    design, rules = study.find_design(DesignKind.MAX_RECOVERY), _name_untargeted_rules(problem.rules, units)
    if design and rules and not is_site:
        excess = design.utility_kW("hot") - problem.ruled_targets.hot_utility_kW
        costs = f"{power(excess)} of heating over the target" if excess > 1e-5 * targets.recovery_kW else "no energy"
        yield "Rules", f"In the best network found, the rules ({rules}) cost {costs}."
    if targets.unused_soft_kW > targets.cascade.zero_kW:
        yield "Soft streams", f"At the target, {power(targets.unused_soft_kW)} of their heat stay unused."
    if study.sweep and not study.better_approach and find_optimum(study.sweep).total_annual_cost < math.inf:
        dt_min_K, cost = locate_optimum([money.price_target(point, problem) for point in study.sweep])
        figures = write_amount(units, "difference", dt_min_K), write_amount(units, "annual money", cost)
        yield "Cost target", say("It is least at a ΔTmin of {}: {}.", *figures)


def _name_untargeted_rules(rules: Rules, units: Units) -> str:
    found = {
        "no splits": rules.no_splits,
        "streams that may not be split": rules.unsplit,
        f"no exchanger under {units.amount('power', rules.smallest_duty_kW)}": rules.smallest_duty_kW,
    }
    return ", ".join(name for name, holds in found.items() if holds)
