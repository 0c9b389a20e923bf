"""The first lines of a result: what was studied, the least that it needs, and how far ΔTmin decides that."""

from pinchcore.business.sensitivity import WORTH_A_NOTICE
from pinchcore.display.units import Units
from pinchcore.notes import Remedy, phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.year import average_over_time
from pinchcore.report.advice.headline import name_machines
from pinchcore.report.cases import describe_heat, describe_loads
from pinchcore.report.money import Money, mark_as_run
from pinchcore.report.toolkit.formulas import below, choose, most
from pinchcore.report.toolkit.sentences import say, say_if, write_amount, write_fixed, write_number
from pinchcore.streams import Kind, total_duty_kW
from pinchcore.study import Study

CLOSE_APPROACH_K = 5.0  # assumed: shell-and-tube exchangers are seldom designed closer
APPROACH_REMEDY = phrase("Set ΔTmin, or run with {:example}.", Remedy(("dt_min_K",), "auto"))
_VERBS: dict[Kind, str] = {"hot": "giving", "cold": "taking"}


def describe_scope(study: Study, units: Units) -> str:
    if not study.streams:
        return "The file gives no stream to analyse."
    sentences, has_times = [], any(stream.start_h is not None for stream in study.streams)
    for kind, verb in _VERBS.items():
        heat = f", {verb} {units.amount('power', total_duty_kW(study.streams, kind))}"
        has_sum = not (has_times or study.settings.get("case"))  # streams that do not flow together have none
        sentences.append(
            f"{kind.capitalize()} streams: {sum(s.kind == kind for s in study.streams):,}{heat * has_sum}."
        )
    if left_out := sum(not duty.included for duty in study.duties):
        sentences.append(f"Duties left out: {left_out:,}.")
    if study.schedule:
        sentences.append(f"ΔTmin: {study.schedule.basis.describe_approach(units)}.")
    return " ".join(sentences)


def describe_least_need(study: Study, schedule: Schedule, units: Units) -> str:
    def heat(mean_kW: float) -> str:
        return describe_heat(mean_kW, schedule, units)

    targets, site = schedule.net_targets, study.site
    heating, cooling = targets.hot_utility_kW, targets.cold_utility_kW
    subject = f"With {schedule.name_rules()}, the process" if targets.is_raised else "The process"
    if site and site.keeps_zones_apart and not site.period:
        subject = "With its zones sharing heat only through the mains, the site"
        heating, cooling = site.utility_kW("hot"), site.utility_kW("cold")
    text = f"{subject}{name_machines(study)} needs at least {heat(heating)} of heating and {heat(cooling)} of cooling"
    if schedule.cycle_h:
        text += (
            f", with a batch every {schedule.cycle_h:g} h and {schedule.batches_per_year:,.0f} a year, if heat is used "
            f"as it arises. With ideal storage it needs {heat(average_over_time(schedule).net_targets.hot_utility_kW)} "
            "of heating"
        )
    elif not schedule.is_steady:
        hours = sum(period.hours_per_year for period in schedule.periods)
        text += f", over {len(schedule.periods)} operating cases and {hours:,.0f} h"
    now = study.baseline.net_utility_kW("hot") if study.baseline else describe_loads(study, schedule).heating
    cut = 1 - heating / now if now else 0.0
    text += f". Heating is {heat(now)} {'today' if study.today else 'with no recovery'}"
    saved = f", so {100 * cut:.{0 if 0.01 < cut < 0.99 else 1}f} % of it can be saved"
    text += (saved + " without storage" * bool(schedule.cycle_h) if cut > 5e-4 else "") + "."
    return text if schedule.is_steady else mark_as_run(text)  # a year's heat goes with the hours


def describe_better_approach(study: Study, units: Units) -> str:
    """The advice on ΔTmin; empty unless it was assumed, and another would cost much less."""
    if (better := study.better_approach) is None:
        return ""
    assumed, best = better.assumed, better.best
    whose = "the cost target" if study.sweep else "the cost target of the period that recovers the most"
    here, there = assumed.total_annual_cost, best.total_annual_cost
    if problem := study.problem:
        here, there = (Money(study).price_target(each, problem).total_annual_cost for each in (assumed, best))
    share = (here - there) / most(abs(here), 1.0)
    text = say(
        "ΔTmin was only assumed{}. At {} in place of {}, {} is {} % {}: {} against {}.",
        say_if(below(WORTH_A_NOTICE, share), ", and it matters"),
        *(units.amount("difference", each.dt_min_K) for each in (best, assumed)),
        *(whose, write_fixed(100 * abs(share)), choose(below(share, 0), "higher", "lower")),
        *(write_number(units, "annual money", there), write_amount(units, "annual money", here)),
    )
    text = text if problem else mark_as_run(text)
    if best.dt_min_K < CLOSE_APPROACH_K:
        text += " An approach that close needs temperatures that are well known and steady."
    return text
