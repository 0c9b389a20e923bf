"""What a reader should know before signing, and what the other networks would cost."""

from collections.abc import Iterator, Sequence

from pinchcore.business.recommendation import Action, Recommendation
from pinchcore.display.units import Units, count_things, describe_time
from pinchcore.economics.costs import payback_years
from pinchcore.networks.checking import Fault
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.flaws import find_flaws
from pinchcore.notes.wording import Wording
from pinchcore.report.advice.certainty import describe_assumed, describe_break_even, describe_range, describe_saving
from pinchcore.report.advice.headline import name_machines, name_network
from pinchcore.report.sheet_names import ALTERNATIVES
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.study import Study

NO_DIFFERENCE, WORTH_TELLING = 5e-4, 5e-3  # of an annual cost


def list_key_points(
    advice: Recommendation, study: Study, units: Units, *, has_figures: bool
) -> Iterator[tuple[str, str]]:
    """What a reader must know beside the recommendation, each with a short title."""
    network = advice.network
    if has_figures and advice.appraisal.saving_per_year > 0:
        yield "Saving", " ".join(describe_saving(advice, units))
        if break_even := " ".join(describe_break_even(advice, units)):
            yield "Break-even", break_even
        yield "Sensitivity", " ".join(describe_range(advice, units))
    yield from (("Assumed", text) for text in describe_assumed(advice, study))
    if advice.action is not Action.KEEP and (breaches := find_flaws(network, study.today).breaches):
        yield "To check", f"Check {name_network(network)} first: {_quote_first(breaches, units)}."
    if study.machines and study.machines.accepted and network.problem.machines != study.machines.costs:
        yield "Machines", f"This is for today's streams. Only a new plant's design is made{name_machines(study)}."


def list_remarks(study: Study, units: Units) -> Iterator[str]:
    best, own = study.best_design, study.find_design(DesignKind.OWN)
    if own and (faults := find_flaws(own, study.today).faults):
        yield f"Your own network cannot be built as it is: {_quote_first(faults, units)}."
    elif own and best and own is not best:
        more = units.amount("annual money", own.total_annual_cost - best.total_annual_cost)
        yield f"Your own network can be built, and costs {more} more than {name_network(best)}."
    if not study.find_design(DesignKind.RETROFIT):
        yield from _weigh_new_designs(study, units)
    elif study.today and (new := next((d for d in study.designs if d.kind.is_for_new_plant), None)):
        yield _compare_new_plant(new, study, units)


def _compare_new_plant(new: Design, study: Study, units: Units) -> str:
    saving = study.saving_per_year(new)
    outcome = f"save {units.amount('annual money', saving)}" if saving > 0 else "save nothing"
    text = (
        f"A new plant designed from scratch ({name_network(new)}{name_machines(study)}) would take "
        f"{units.amount('money', new.capital_cost)}, and {outcome} against today's."
    )
    chosen = study.recommended
    if chosen and (less := chosen.total_annual_cost - new.total_annual_cost) > WORTH_TELLING * new.total_annual_cost:
        text += (
            f" With its capital that is {units.amount('annual money', less)} less than the recommendation, but it "
            "counts no demolition and no shutdown. A retrofit that is allowed more changes may gain part of it."
        )
    return text


def _weigh_new_designs(study: Study, units: Units) -> Iterator[str]:
    if practical := study.find_design(DesignKind.PRACTICAL):
        least = study.by_units[-1] if study.by_units else practical
        if cheapest := study.find_design(DesignKind.CHEAPEST):
            yield _describe_cost_of_practice(least, cheapest, units)
        yield from _describe_cost_of_simplicity(practical, least, units)
    if len(study.by_units) > 1:
        fewest = count_things(len(study.by_units[0].units), "unit")
        yield f"The {ALTERNATIVES} sheet has networks from {fewest} up, and how to ask for each."
    if (advice := study.recommendation) and advice.action is Action.REBUILD:
        yield "In the comparison, the capital and the payback are those of a new plant with every unit bought."
    elif advice and (reuse := study.reuse.get(advice.network.name)) and reuse.existing_for:
        yield (
            f"These figures are for buying every unit. By area, existing exchangers could be {len(reuse.existing_for)} "
            f"of them, which would leave {units.amount('money', reuse.investment)} to spend"
            + (", with re-piping." if reuse.repiping_cost else ".")
        )
    if study.today and study.designs:
        yield "No retrofit was asked for. A few changes to today's plant may pay better."


def _quote_first(faults: Sequence[Fault], units: Units) -> str:
    more = f"; its sheet lists {count_things(len(faults) - 1, 'more point')}" if len(faults) > 1 else ""
    return shorten_text(Wording(units).word(faults[0].text), 160) + more


def _describe_cost_of_practice(least: Design, cheapest: Design, units: Units) -> str:
    """`least` is the cheapest network that keeps the rules."""
    extra, flaws = least.total_annual_cost - cheapest.total_annual_cost, find_flaws(cheapest)
    share = extra / (abs(cheapest.total_annual_cost) or 1.0)
    if share < NO_DIFFERENCE or not flaws.breaches:
        return "Keeping the rules of practice costs nothing here: no cheaper network was found without them."
    more = f"{units.amount('annual money', extra)} ({100 * share:.{1 if share < 0.1 else 0}f} %) more"
    return (
        f"Keeping the rules of practice costs {more} than the cheapest network, in which "
        f"{_quote_first(flaws.breaches, units)}."
    )


def _describe_cost_of_simplicity(practical: Design, least: Design, units: Units) -> Iterator[str]:
    extra = practical.total_annual_cost - least.total_annual_cost
    if extra > WORTH_TELLING * abs(least.total_annual_cost):
        splits = f" and {count_things(least.splits, 'split')}" if least.splits else ""
        text = (
            f"The practical network is the simplest near the least cost. One of {len(least.units)} units{splits} "
            f"keeps the rules too, and costs {units.amount('annual money', extra)} less"
        )
        payback = payback_years(
            least.capital_cost - practical.capital_cost, practical.operating_cost - least.operating_cost
        )
        yield text + (f"; its further capital pays back in {describe_time(payback)}." if payback else ".")
