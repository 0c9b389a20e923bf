"""What the Summary advises, how sure that is, and what the rules of practice cost."""

from collections.abc import Iterator, Sequence

from pinchcore.display import Units, count_things, describe_time
from pinchcore.economics.costs import payback_years
from pinchcore.existing.reuse import Reuse
from pinchcore.networks.design import Design
from pinchcore.networks.flaws import find_flaws
from pinchcore.periods.tank import Tank
from pinchcore.report.cases import title_of
from pinchcore.report.sheets.summary_lead import name_machines
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.sensitivity import Outcome
from pinchcore.study import Study

SENSITIVITY_SHEET, UNITS_SHEET = "Sensitivity", "Cost against units"
NO_DIFFERENCE, WORTH_TELLING = 5e-4, 5e-3  # of an annual cost


def state_recommendation(study: Study, best: Design, units: Units) -> str:
    if study.today and study.recommended is study.today:
        return " ".join(_keep_plant(study, study.today, best, units))
    if study.today and _pays_only_with_reuse(study, best):
        return " ".join(_rebuild(study.today, best, study.reuse[best.name], name_machines(study), units))
    return " ".join(_build(study, best, units))


def _pays_only_with_reuse(study: Study, best: Design) -> bool:
    """Reuse is judged by area alone, so the advice rests on it only where it must."""
    is_dearer_new = study.today is not None and best.total_annual_cost >= study.today.total_annual_cost
    return is_dearer_new and study.recommended is best and best.name in study.reuse


def _name_network(design: Design) -> str:
    if design.name == "own":
        return "your own network"
    return "the network with storage" if design.tank else f"the {title_of(design).lower()} network"


def _keep_plant(study: Study, today: Design, best: Design, units: Units) -> Iterator[str]:
    yield f"Keep today's plant, at {units.amount('annual money', today.total_annual_cost)}."
    if best.name == "retrofit":
        yield "No change was found that pays."
    else:
        cost = units.amount("annual money", best.total_annual_cost)
        yield f"Built new, {_name_network(best)} would cost {cost} with its capital."
        if (reuse := study.reuse.get(best.name)) and reuse.existing_for:
            yield f"With today's exchangers reused, it is {units.amount('annual money', reuse.total_annual_cost)}."
    if study.diagnosis and (flagged := sum(bool(finding.flag) for finding in study.diagnosis.findings)):
        yield f"But today's cost rests on exchangers that cross or come closer than ΔTmin ({flagged}): check them."


def _rebuild(today: Design, best: Design, reuse: Reuse, machines: str, units: Units) -> Iterator[str]:
    saving = today.operating_cost - best.operating_cost
    yield f"Change today's plant to {_name_network(best)}{machines}, for {units.amount('money', reuse.investment)}"
    yield f"with re-piping. By area, {len(reuse.existing_for)} of its {len(best.units)} units can be today's."
    if payback := payback_years(reuse.investment, saving):
        yield f"That saves {units.amount('annual money', saving)} and pays back in {describe_time(payback)}."
    yield f"With its capital it costs {units.amount('annual money', reuse.total_annual_cost)} in all, against"
    yield f"{units.amount('annual money', today.total_annual_cost)} today."
    yield f"As a new plant it would take {units.amount('money', best.capital_cost)}."


def _build(study: Study, best: Design, units: Units) -> Iterator[str]:
    capital = units.amount("money", best.capital_cost)
    if best.name == "retrofit":
        changes = count_things(len(study.retrofit_steps[-1].changes), "change")
        yield f"Make {changes} to today's plant{name_machines(study)}, for {capital}."
    else:
        equipment = count_things(len(best.units), "unit")
        if best.splits:
            equipment += f" and {count_things(best.splits, 'split')}"
        yield f"Build {_name_network(best)}{name_machines(study)}: {equipment}, for {capital}."
    if (payback := study.payback_years(best)) is not None:
        yield f"It saves {units.amount('annual money', study.saving_per_year(best))} in operating cost"
        yield f"and pays back in {describe_time(payback)}." if payback else "and needs no more capital."
    yield f"With its capital it costs {units.amount('annual money', best.total_annual_cost)}"
    if baseline := study.baseline:
        when = "today" if study.today else "with no recovery"
        yield f"in all, against {units.amount('annual money', baseline.total_annual_cost)} {when}."
    else:
        yield "in all."
    if best.tank:
        yield _describe_tank(best, best.tank, units)


def _describe_tank(design: Design, tank: Tank, units: Units) -> str:
    giving = ", ".join(dict.fromkeys(unit.exchanger.hot for unit in design.units if unit.service == "charge"))
    taking = ", ".join(dict.fromkeys(unit.exchanger.cold for unit in design.units if unit.service == "draw"))
    return (
        f"Its tank of {units.amount('volume', tank.volume_m3)}, with layers at "
        f"{units.number('temperature', tank.cold_C)} and {units.amount('temperature', tank.hot_C)}, "
        f"takes heat from {shorten_text(giving, 120)} and gives it to {shorten_text(taking, 120)}."
    )


def qualify_recommendation(study: Study, units: Units) -> Iterator[str]:
    """What a reader should know before signing."""
    best, designs = study.best_design, {design.name: design for design in study.designs}
    if (outcomes := study.sensitivity) and outcomes[0].saving_per_year > 0:
        yield _describe_sensitivity(outcomes, units)
    if best and (breaches := find_flaws(best, study.today).breaches):
        yield f"Check {_name_network(best)} first: {_quote_first([each.text for each in breaches])}."
    if practical := designs.get("practical"):
        least = study.by_units[-1] if study.by_units else practical
        if "cheapest" in designs:
            yield _describe_cost_of_practice(least, designs["cheapest"], units)
        yield from _describe_cost_of_simplicity(practical, least, units)
    if (own := designs.get("own")) and (faults := find_flaws(own, study.today).faults):
        yield f"Your own network cannot be built as it is: {_quote_first([each.text for each in faults])}."
    elif own and best and own is not best:
        more = units.amount("annual money", own.total_annual_cost - best.total_annual_cost)
        yield f"Your own network can be built, and costs {more} more than {_name_network(best)}."
    if len(study.by_units) > 1:
        fewest = count_things(len(study.by_units[0].units), "unit")
        yield f"The {UNITS_SHEET} sheet has networks from {fewest} up, and how to ask for each."
    if best and _pays_only_with_reuse(study, best):
        yield "The table's capital and payback, and the sensitivity, are those of a new plant with every unit bought."
    elif best and study.recommended is best and (reuse := study.reuse.get(best.name)) and reuse.existing_for:
        yield (
            f"These figures are for buying every unit. By area, existing exchangers could be {len(reuse.existing_for)} "
            f"of them, which would leave {units.amount('money', reuse.investment)} to spend"
            + (", with re-piping." if reuse.repiping_cost else ".")
        )
    if study.today and "retrofit" not in designs:
        yield "For the few changes to today's plant that pay best, run with --design retrofit."


def _quote_first(texts: Sequence[str]) -> str:
    return shorten_text(texts[0], 160) + (
        f"; its sheet lists {count_things(len(texts) - 1, 'more point')}" if len(texts) > 1 else ""
    )


def _describe_sensitivity(outcomes: Sequence[Outcome], units: Units) -> str:
    savings, paybacks = [each.saving_per_year for each in outcomes], [each.payback_years or 0.0 for each in outcomes]
    text = (
        f"How sure it is: with other energy prices, capital costs and film coefficients ({SENSITIVITY_SHEET} sheet), "
        f"it saves from {units.number('annual money', min(savings))} to {units.amount('annual money', max(savings))}"
    )
    if max(paybacks):
        text += f" and pays back in {describe_time(max(paybacks))} at worst"
    losing = sum(each.net_saving_per_year < 0 for each in outcomes[1:])
    if losing:
        return f"{text}. In {losing} of these {len(outcomes) - 1} cases the saving does not cover its capital charge."
    return f"{text}. It is worth building in every case."


def _describe_cost_of_practice(least: Design, cheapest: Design, units: Units) -> str:
    """`least` is the cheapest network that keeps the rules."""
    extra, flaws = least.total_annual_cost - cheapest.total_annual_cost, find_flaws(cheapest)
    share = extra / (abs(cheapest.total_annual_cost) or 1.0)
    if share < NO_DIFFERENCE or not flaws.breaches:
        return "Keeping the rules of practice costs nothing here: no cheaper network was found without them."
    more = f"{units.amount('annual money', extra)} ({100 * share:.{1 if share < 0.1 else 0}f} %) more"
    return (
        f"Keeping the rules of practice costs {more} than the cheapest network, in which "
        f"{_quote_first([each.text for each in flaws.breaches])}."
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
