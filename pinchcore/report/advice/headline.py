"""The recommendation's first sentences: what to do, what it costs and what it saves."""

from collections.abc import Iterator

from pinchcore.business.appraisal import Appraisal
from pinchcore.business.recommendation import Action, Recommendation
from pinchcore.display.units import Units, count_things, describe_time
from pinchcore.networks.design import Design, DesignKind
from pinchcore.periods.tank import Tank
from pinchcore.report.advice.caveats import describe_provisional, state_caveats
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.study import Study

_NAMES = {
    DesignKind.OWN: "your own network",
    DesignKind.RETROFIT: "retrofit",
    DesignKind.STORAGE: "network with storage",
}


def state_headline(advice: Recommendation, study: Study, units: Units) -> str:
    state = {Action.KEEP: _keep, Action.RETROFIT: _describe_retrofit, Action.REBUILD: _rebuild, Action.BUILD: _build}
    return " ".join((*state[advice.action](advice, study, units), *state_caveats(advice, study, units)))


def name_network(design: Design, article: str = "the ") -> str:
    return article * (design.kind is not DesignKind.OWN) + _NAMES.get(design.kind, f"{design.title.lower()} network")


def name_machines(study: Study) -> str:
    """The accepted machines, to follow a noun: " with the heat pump"."""
    names = [machine.name for machine in study.machines.accepted] if study.machines else []
    return f" with the {' and the '.join(name[0].lower() + name[1:] for name in names)}" if names else ""


def _keep(advice: Recommendation, study: Study, units: Units) -> Iterator[str]:
    yield f"Keep today's plant, at {units.amount('annual money', advice.network.total_annual_cost)}."
    if (best := study.best_design) and best.kind is not DesignKind.RETROFIT:
        cost = units.amount("annual money", best.total_annual_cost)
        yield f"With its capital, {name_network(best)} would cost {cost}."
        if (reuse := study.reuse.get(best.name)) and reuse.existing_for:
            yield f"With today's exchangers reused, it is {units.amount('annual money', reuse.total_annual_cost)}."
    elif not describe_provisional(study, units):
        yield "No change was found that pays at these prices."
    if study.diagnosis and (flagged := sum(bool(finding.flag) for finding in study.diagnosis.findings)):
        yield f"But today's cost rests on exchangers that cross or come closer than ΔTmin ({flagged}): check them."


def _describe_retrofit(advice: Recommendation, _: Study, units: Units) -> Iterator[str]:
    count, price = len(advice.projects), units.amount("money", advice.appraisal.investment)
    if advice.network.kind is DesignKind.OWN:
        yield f"Change today's plant to your own network, for {price}."
    else:
        projects = f"{count} projects" if count > 1 else "one project"
        yield f"Carry out {projects} on today's plant, for {price}{' in all' * (count > 1)}."
    yield _state_return(advice.appraisal, units)
    if count > 1 and (first := advice.projects[0].appraisal).saving_per_year > 0:
        yield f"The first alone saves {units.amount('annual money', first.saving_per_year)}"
        yield f"for {units.amount('money', first.investment)}."


def _rebuild(advice: Recommendation, study: Study, units: Units) -> Iterator[str]:
    network, reused = advice.network, len(advice.reuse.existing_for) if advice.reuse else 0
    yield f"Change today's plant to {name_network(network)}{name_machines(study)},"
    yield f"for {units.amount('money', advice.appraisal.investment)} with re-piping."
    yield _state_return(advice.appraisal, units)
    yield f"By area, {reused} of its {len(network.units)} units can be today's;"
    yield f"as a new plant it would take {units.amount('money', network.capital_cost)}."


def _build(advice: Recommendation, study: Study, units: Units) -> Iterator[str]:
    network, appraisal = advice.network, advice.appraisal
    equipment = count_things(len(network.units), "unit")
    if network.splits:
        equipment += f" and {count_things(network.splits, 'split')}"
    equipment += f", for {units.amount('money', network.capital_cost)}"
    if advice.is_without_recovery:
        if not describe_provisional(study, units):
            yield "No heat recovery was found that pays at these prices."
        yield f"Heat and cool with utilities alone: {equipment}."
        return
    subject = f"{name_network(network)}{name_machines(study)}"
    if appraisal.npv < 0:
        yield f"At these prices {subject} does not pay. It has {equipment}."
    else:
        yield f"Build {subject}: {equipment}."
    if advice.baseline.capital_cost:
        yield f"That is {units.amount('money', abs(appraisal.investment))}"
        yield f"{'less' if appraisal.investment < 0 else 'more'} than heaters and coolers alone would cost."
    yield _state_return(appraisal, units)
    if network.tank:
        yield _describe_tank(network, network.tank, units)


def _state_return(appraisal: Appraisal, units: Units) -> str:
    saving = units.amount("annual money", abs(appraisal.saving_per_year))
    if (payback := appraisal.payback_years) is None:
        return f"It costs {saving} more to run." if appraisal.saving_per_year < -0.5 else "It saves no operating cost."
    return f"This saves {saving}" + (f" and pays back in {describe_time(payback)}." if payback else ".")


def _describe_tank(design: Design, tank: Tank, units: Units) -> str:
    giving = ", ".join(dict.fromkeys(unit.exchanger.hot for unit in design.units if unit.service == "charge"))
    taking = ", ".join(dict.fromkeys(unit.exchanger.cold for unit in design.units if unit.service == "draw"))
    return (
        f"Its tank of {units.amount('volume', tank.volume_m3)}, with layers at "
        f"{units.number('temperature', tank.cold_C)} and {units.amount('temperature', tank.hot_C)}, "
        f"takes heat from {shorten_text(giving, 120)} and gives it to {shorten_text(taking, 120)}."
    )
