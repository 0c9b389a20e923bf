"""What a reader should know before signing, and what the other networks would cost."""

from collections.abc import Iterator, Sequence

from pinchcore.business.recommendation import Action, Recommendation
from pinchcore.display.units import Units, count_things
from pinchcore.economics.costs import LEAST_SAVING
from pinchcore.networks.checking import Fault
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.flaws import find_flaws
from pinchcore.notes.wording import Wording
from pinchcore.report.advice.certainty import describe_assumed, describe_break_even, describe_range, describe_saving
from pinchcore.report.advice.headline import name_machines, name_network
from pinchcore.report.money import Money
from pinchcore.report.money.appraisal import find_payback
from pinchcore.report.sheet_names import ALTERNATIVES
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.report.toolkit.formulas import all_of, below, choose, most
from pinchcore.report.toolkit.sentences import join_sentences, say, say_if, write_amount, write_fixed, write_time
from pinchcore.study import Study

NO_DIFFERENCE, WORTH_TELLING = 5e-4, 5e-3  # of an annual cost


def list_certainty(advice: Recommendation, money: Money, units: Units) -> Iterator[tuple[str, str]]:
    """How sure the saving is, each point with a short title."""
    if advice.appraisal.saving_per_year > 0:
        yield "Saving", join_sentences(describe_saving(advice, money, units))
        yield "Break-even", join_sentences(describe_break_even(advice, money, units))
        yield "Sensitivity", join_sentences(describe_range(advice, money, units))


def list_checks(advice: Recommendation, money: Money, units: Units) -> Iterator[tuple[str, str]]:
    """What must be found out before signing, each point with a short title."""
    study, network, counted = money.study, advice.network, advice.network.problem.machines
    yield from (("Assumed", text) for text in describe_assumed(advice, study))
    if advice.action is not Action.KEEP and (breaches := find_flaws(network, study.today).breaches):
        yield "To check", f"Check {name_network(network)} first: {_quote_first(breaches, units)}."
    if study.machines and study.machines.accepted and counted.capital_cost <= counted.changes_cost:
        yield "Machines", f"This is for today's streams. Only a new plant's design is made{name_machines(study)}."
    if advice.action is Action.BUILD and (reuse := money.find_reuse(network)) and reuse.existing_for:
        count = len(reuse.existing_for)
        text = f"These figures are for buying every unit. By area, existing exchangers could be {count} of them"
        price = write_amount(units, "money", reuse.investment) + ", with re-piping" * bool(reuse.repiping_cost)
        yield "Reuse", say("{}, which would leave {} to spend.", text, price)
    if study.today and not study.find_design(DesignKind.RETROFIT):
        yield "Smaller changes", "No retrofit was asked for. A few changes to today's plant may pay better."


def describe_own_network(money: Money, units: Units) -> Iterator[str]:
    study = money.study
    best, own = study.best_design, study.find_design(DesignKind.OWN)
    if own and (faults := find_flaws(own, study.today).faults):
        yield f"Your own network cannot be built as it is: {_quote_first(faults, units)}."
    elif own and best and own is not best:
        more = _write_difference(money.cost(own).total_annual_cost - money.cost(best).total_annual_cost, units)
        yield say("Your own network can be built, and costs {} than {}.", more, name_network(best))


def point_to_alternatives(study: Study) -> Iterator[str]:
    """For a reader who is not on that sheet."""
    if len(study.by_units) > 1 and not study.find_design(DesignKind.RETROFIT):
        fewest = count_things(len(study.by_units[0].units), "unit")
        yield f"The {ALTERNATIVES} sheet has networks from {fewest} up, and how to ask for each."


def describe_other_networks(money: Money, units: Units) -> Iterator[str]:
    study = money.study
    if not study.find_design(DesignKind.RETROFIT):
        yield from _weigh_new_designs(money, units)
    elif study.today and (new := next((d for d in study.designs if d.kind.is_for_new_plant), None)):
        yield join_sentences(_compare_new_plant(new, money, units))


def _write_difference(per_year: float, units: Units) -> str:
    return write_amount(units, "annual money", abs(per_year)) + choose(below(per_year, 0), " less", " more")


def _compare_new_plant(new: Design, money: Money, units: Units) -> Iterator[str]:
    study, totals, saving = money.study, money.cost(new), money.find_saving(new)
    yield say(
        "A new plant designed from scratch ({}) would take {}, and save {} against today's.",
        name_network(new) + name_machines(study),
        write_amount(units, "money", totals.capital_cost),
        choose(below(0, saving), write_amount(units, "annual money", saving), "nothing"),
    )
    if chosen := study.recommended:
        less = money.cost(chosen).total_annual_cost - totals.total_annual_cost
        text = say(
            "With its capital that is {} less than the recommendation, but it counts no demolition and no shutdown. "
            "A retrofit that is allowed more changes may gain part of it.",
            write_amount(units, "annual money", less),
        )
        yield say_if(below(WORTH_TELLING * abs(totals.total_annual_cost), less), text)


def _weigh_new_designs(money: Money, units: Units) -> Iterator[str]:
    study = money.study
    if practical := study.find_design(DesignKind.PRACTICAL):
        least = study.by_units[-1] if study.by_units else practical
        if cheapest := study.find_design(DesignKind.CHEAPEST):
            yield _describe_cost_of_practice(least, cheapest, money, units)
        yield from _describe_cost_of_simplicity(practical, least, money, units)
    if (advice := study.recommendation) and advice.action is Action.REBUILD:
        yield "In the comparison, the capital and the payback are those of a new plant with every unit bought."


def _quote_first(faults: Sequence[Fault], units: Units) -> str:
    more = f"; its sheet lists {count_things(len(faults) - 1, 'more point')}" if len(faults) > 1 else ""
    return shorten_text(Wording(units).word(faults[0].text), 160) + more


def _describe_cost_of_practice(least: Design, cheapest: Design, money: Money, units: Units) -> str:
    """`least` is the cheapest network that keeps the rules."""
    free = "Keeping the rules of practice costs nothing here: no cheaper network was found without them."
    if not (breaches := find_flaws(cheapest).breaches):
        return free
    lowest = money.cost(cheapest).total_annual_cost
    extra = money.cost(least).total_annual_cost - lowest
    share = extra / most(abs(lowest), 1.0)
    text = say(
        "Keeping the rules of practice costs {} ({} %) more than the cheapest network, in which {}.",
        write_amount(units, "annual money", extra),
        write_fixed(100 * share, choose(below(share, 0.1), 1.0, 0.0)),
        _quote_first(breaches, units),
    )
    return choose(below(share, NO_DIFFERENCE), free, text)


def _describe_cost_of_simplicity(practical: Design, least: Design, money: Money, units: Units) -> Iterator[str]:
    simple, cheap = money.cost(practical), money.cost(least)
    if simple.total_annual_cost - cheap.total_annual_cost > WORTH_TELLING * abs(cheap.total_annual_cost):
        splits = f" and {count_things(least.splits, 'split')}" if least.splits else ""
        capital, saving = cheap.capital_cost - simple.capital_cost, simple.operating_cost - cheap.operating_cost
        payback = "; its further capital pays back in " + write_time(find_payback(capital, saving))
        yield say(
            "The practical network is the simplest near the least cost. One of {} keeps the rules too, and costs {}{}.",
            f"{len(least.units)} units{splits}",
            _write_difference(cheap.total_annual_cost - simple.total_annual_cost, units),
            say_if(all_of(below(0, capital), below(LEAST_SAVING, saving)), payback),
        )
