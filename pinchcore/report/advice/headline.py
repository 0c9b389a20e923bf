"""The recommendation's first sentences: what to do, what it costs and what it saves."""

from collections.abc import Iterator

from pinchcore.business.appraisal import Appraisal
from pinchcore.business.recommendation import Action, Recommendation
from pinchcore.business.saving import ROUNDING
from pinchcore.display.units import Units, count_things
from pinchcore.economics.costs import LEAST_SAVING
from pinchcore.networks.design import Design, DesignKind
from pinchcore.notes.brief import cut_short
from pinchcore.notes.wording import Wording
from pinchcore.periods.tank import Tank
from pinchcore.report.advice.caveats import describe_provisional, state_caveats
from pinchcore.report.money import Money
from pinchcore.report.money.appraisal import find_payback
from pinchcore.report.money.cells import CELLS_EDITED
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.report.toolkit.formulas import all_of, below, choose, least
from pinchcore.report.toolkit.sentences import join_sentences, say, say_if, write_amount, write_fixed, write_time
from pinchcore.study import Study

SEARCHED_PRICES = choose(below(0, CELLS_EDITED), "the prices of the run", "these prices")
_NAMES = {
    DesignKind.OWN: "your own network",
    DesignKind.RETROFIT: "retrofit",
    DesignKind.STORAGE: "network with storage",
}


def state_headline(money: Money, units: Units) -> str:
    """Empty where nothing is recommended."""
    if (advice := money.advice) is None:
        return ""
    state = {Action.KEEP: _keep, Action.RETROFIT: _describe_retrofit, Action.REBUILD: _rebuild, Action.BUILD: _build}
    sentences, changes = list(state[advice.action](advice, money, units)), money.study.process_changes
    if changes and changes.accepted and advice.action in (Action.BUILD, Action.REBUILD):  # a retrofit's work lists it
        action = cut_short(Wording(units).word(changes.accepted.action), 200)
        sentences.append(f"These figures count on a change to the process. {action}")
    return join_sentences((*sentences, *state_caveats(advice, money.study, units)))


def name_network(design: Design, article: str = "the ") -> str:
    return article * (design.kind is not DesignKind.OWN) + _NAMES.get(design.kind, f"{design.title.lower()} network")


def name_machines(study: Study) -> str:
    """The accepted machines, to follow a noun: " with the heat pump"."""
    names = [machine.name for machine in study.machines.accepted] if study.machines else []
    return f" with the {' and the '.join(name[0].lower() + name[1:] for name in names)}" if names else ""


def _keep(advice: Recommendation, money: Money, units: Units) -> Iterator[str]:
    study, today = money.study, money.cost(advice.network).total_annual_cost
    cost = write_amount(units, "annual money", today)
    keep = say("Keep today's plant, at {}.", cost)
    if (best := study.best_design) and best.kind is not DesignKind.RETROFIT:
        new, reuse = money.cost(best).total_annual_cost, money.find_reuse(best)
        reusing = reuse.total_annual_cost if reuse and reuse.existing_for else None
        is_beaten = below(new if reusing is None else least(new, reusing), today - ROUNDING * abs(today))
        yield choose(is_beaten, say("At these prices a change pays. Today's plant costs {}.", cost), keep)
        yield say("With its capital, {} would cost {}.", name_network(best), write_amount(units, "annual money", new))
        if reusing is not None:
            yield say("With today's exchangers reused, it is {}.", write_amount(units, "annual money", reusing))
    else:
        yield keep
        if not describe_provisional(study, units):
            where = " to its exchangers" * any(proposal.pays for proposal in study.proposals)
            yield say("No change{} was found that pays at {}.", where, SEARCHED_PRICES)
    if study.diagnosis and (flagged := sum(bool(finding.flag) for finding in study.diagnosis.findings)):
        yield f"But today's cost rests on exchangers that cross or come closer than ΔTmin ({flagged}): check them."


def _describe_retrofit(advice: Recommendation, _: Money, units: Units) -> Iterator[str]:
    appraisal, count = advice.appraisal, len(advice.projects)
    price = write_amount(units, "money", appraisal.investment) + " in all" * (count > 1)
    if advice.network.kind is DesignKind.OWN:
        do, subject = "Change today's plant to your own network", "your own network"
    else:
        projects = f"{count} projects" if count > 1 else "one project"
        do, subject = f"Carry out {projects} on today's plant", "the retrofit"
    yield _judge(appraisal, say("{}, for {}.", do, price), subject, say("It costs {}.", price))
    yield _state_return(appraisal, units)
    if count > 1:
        first = advice.projects[0].appraisal
        saving = write_amount(units, "annual money", first.saving_per_year)
        text = say("The first alone saves {} for {}.", saving, write_amount(units, "money", first.investment))
        yield say_if(below(0, first.saving_per_year), text)
        losses = (below(project.appraisal.npv, 0) for project in advice.projects)
        failing = least(*(choose(loses, float(number), count + 1.0) for number, loses in enumerate(losses, 1)))
        text = say("Project {} by itself does not pay.", write_fixed(failing))
        yield say_if(all_of(below(0, appraisal.npv), below(failing, count + 1)), text)


def _rebuild(advice: Recommendation, money: Money, units: Units) -> Iterator[str]:
    network, reused = advice.network, len(advice.reuse.existing_for) if advice.reuse else 0
    subject = name_network(network) + name_machines(money.study)
    price = write_amount(units, "money", advice.appraisal.investment) + " with re-piping."
    do = say("Change today's plant to {}, for {}", subject, price)
    yield _judge(advice.appraisal, do, subject, "It costs " + price)
    yield _state_return(advice.appraisal, units)
    yield f"By area, {reused} of its {len(network.units)} units can be today's;"
    yield say("as a new plant it would take {}.", write_amount(units, "money", money.cost(network).capital_cost))


def _build(advice: Recommendation, money: Money, units: Units) -> Iterator[str]:
    network, appraisal = advice.network, advice.appraisal
    equipment = count_things(len(network.units), "unit")
    if network.splits:
        equipment += f" and {count_things(network.splits, 'split')}"
    equipment += ", for " + write_amount(units, "money", money.cost(network).capital_cost)
    if advice.is_without_recovery:
        if not describe_provisional(money.study, units):
            yield say("No heat recovery was found that pays at {}.", SEARCHED_PRICES)
        yield say("Heat and cool with utilities alone: {}.", equipment)
        return
    subject = name_network(network) + name_machines(money.study)
    yield _judge(appraisal, say("Build {}: {}.", subject, equipment), subject, say("It has {}.", equipment))
    extra, way = abs(appraisal.investment), choose(below(appraisal.investment, 0), "less", "more")
    text = say("That is {} {} than heaters and coolers alone would cost.", write_amount(units, "money", extra), way)
    yield say_if(below(0, money.cost(advice.baseline).capital_cost), text)
    yield _state_return(appraisal, units)
    if network.tank:
        yield _describe_tank(network, network.tank, units)


def _judge(appraisal: Appraisal, advice: str, subject: str, facts: str) -> str:
    """The advice for as long as it pays, and otherwise only the facts."""
    return choose(below(appraisal.npv, 0), say("At these prices {} does not pay. {}", subject, facts), advice)


def _state_return(appraisal: Appraisal, units: Units) -> str:
    saving, investment = appraisal.saving_per_year, appraisal.investment
    amount = write_amount(units, "annual money", abs(saving))
    payback = say_if(below(0, investment), " and pays back in " + write_time(find_payback(investment, saving)))
    loss = choose(below(saving, -0.5), say("It costs {} more to run.", amount), "It saves no operating cost.")
    return choose(below(LEAST_SAVING, saving), say("This saves {}{}.", amount, payback), loss)


def _describe_tank(design: Design, tank: Tank, units: Units) -> str:
    giving = ", ".join(dict.fromkeys(unit.exchanger.hot for unit in design.units if unit.service == "charge"))
    taking = ", ".join(dict.fromkeys(unit.exchanger.cold for unit in design.units if unit.service == "draw"))
    return (
        f"Its tank of {units.amount('volume', tank.volume_m3)}, with layers at "
        f"{units.number('temperature', tank.cold_C)} and {units.amount('temperature', tank.hot_C)}, "
        f"takes heat from {shorten_text(giving, 120)} and gives it to {shorten_text(taking, 120)}."
    )
