"""What else could be changed, where that beats the recommendation or adds much to it."""

from collections.abc import Iterator

from pinchcore.business.recommendation import Action, Recommendation
from pinchcore.changes.change import ProcessChange
from pinchcore.display.units import Units
from pinchcore.machines.proposal import Proposal
from pinchcore.notes.brief import cut_short, drop_remedies
from pinchcore.notes.wording import Wording
from pinchcore.report.money import Money
from pinchcore.report.sheet_names import CHANGES
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.report.toolkit.formulas import below, choose
from pinchcore.report.toolkit.sentences import say, say_if, write_amount
from pinchcore.study import Study

MOST_NAMED = 3
LONGEST_ACTION = 200  # characters
WORTH_NAMING = 0.25  # of what the recommendation saves after its capital


def describe_other_changes(advice: Recommendation, money: Money, units: Units) -> Iterator[str]:
    """A few sentences on each machine or change to the process."""
    if advice.action is Action.KEEP and money.study.unchanged:  # they count from a change that is not advised
        return
    earned = advice.appraisal.saving_per_year - advice.appraisal.capital_charge
    for proposal in _choose_proposals(money.study, WORTH_NAMING * earned)[:MOST_NAMED]:
        figures, (title, risk) = money.price_proposal(proposal), _word_proposal(proposal, Wording(units))
        text = say(
            "Between the targets it saves a further {}{}{}",
            write_amount(units, "annual money", figures.saving_per_year),
            say_if(
                below(0.5, figures.capital_cost), " for about " + write_amount(units, "money", figures.capital_cost)
            ),
            say_if(below(earned, figures.net_saving_per_year), ", and so earns more than the advice above"),
        )
        outcome = choose(figures.pays, text, "At these prices it does not pay")
        yield say("{} {}.{} See the {} sheet.", title, outcome, risk, CHANGES)


def _word_proposal(proposal: Proposal, wording: Wording) -> tuple[str, str]:
    """What it is, and the first of a change's risks that names no setting."""
    if not isinstance(proposal, ProcessChange) or len(proposal.plan) > 1:  # the work on several units is too long
        return f"{shorten_text(proposal.name, 60)}.", ""
    risks = (f" Mind that {text}." for risk in proposal.doubts if (text := wording.word(drop_remedies(risk))))
    return cut_short(wording.word(proposal.action), LONGEST_ACTION), next(risks, "")


def _choose_proposals(study: Study, least_per_year: float) -> list[Proposal]:
    """The best first, and only one for each unit."""
    chosen, changed = [], set[str]()
    for proposal in study.proposals:
        units = set(proposal.plan) if isinstance(proposal, ProcessChange) else set()
        is_worth_it = proposal.pays and proposal.net_saving_per_year >= least_per_year
        if is_worth_it and not proposal.accepted and not units & changed:
            chosen.append(proposal)
            changed |= units
    return chosen
