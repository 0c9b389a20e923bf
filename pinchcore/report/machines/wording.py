"""What the Summary, the sheet and the terminal say of machines."""

from collections.abc import Iterator

from pinchcore.display.units import Units, format_figure
from pinchcore.economics.costs import LEAST_SAVING
from pinchcore.machines.machine import Machine, Machines
from pinchcore.notes import Remedy, Words, join_phrases, phrase
from pinchcore.notes.phrases import Phrase, list_parts
from pinchcore.report.money import Money, mark_as_run
from pinchcore.report.money.appraisal import find_payback
from pinchcore.report.toolkit.formulas import below, choose
from pinchcore.report.toolkit.sentences import (
    say,
    write_amount,
)


def describe_machine(machine: Machine, units: Units, money: Money | None = None) -> str:
    """A machine in a sentence. Electric power is in kW in every system of units."""
    heat, power = units.amount("power", machine.heat_kW), f"{format_figure(abs(machine.power_kW))} kW of power"
    fuel = f"{units.amount('power', machine.fuel_kW)} of fuel"
    if machine.cycle.passed:
        deed = f"makes {power} as {heat} pass to the mains, for a further {fuel}"
    elif machine.cycle.is_cogeneration:
        deed = f"makes {power} and {heat} of heat from {fuel}"
    elif machine.power_kW > 0:
        deed = f"makes {power} from {heat} of waste heat"
    else:
        deed = f"delivers {heat} for {power if machine.power_kW else fuel}"
    details = (f"{d.title.lower()} {units.amount(d.quantity, d.value)}" for d in machine.details[:2])
    figures = money.price_proposal(machine) if money else machine
    saving = write_amount(units, "annual money", abs(figures.saving_per_year))
    payback = write_amount(units, "years", find_payback(figures.capital_cost, figures.saving_per_year))
    saves = below(LEAST_SAVING, figures.saving_per_year)
    outcome = choose(saves, say("It saves {} and pays back in {}.", saving, payback), say("It loses {}.", saving))
    subject = f"In {machine.zone} it" if machine.zone else "It"
    return f"{machine.cycle.fluid or 'Estimated'}, {', '.join(details)}. {subject} {deed}. " + outcome


def list_machine_findings(machines: Machines, units: Units, money: Money | None = None) -> Iterator[tuple[str, Words]]:
    """With `money`, they follow the workbook's prices, or else say that they are those of the run."""
    for machine in machines.ranked:
        if machine.pays or machine.accepted:
            status = "accepted" if machine.accepted else "proposed"
            yield f"{machine.name}, {status}", describe_machine(machine, units, money)
    opening = mark_as_run("") if money else ""
    yield from ((name, Phrase((opening, *list_parts(each.text)))) for name, each in machines.verdicts.items())
    if machines.accepted:
        costs = money.price_machines(machines.costs) if money else machines.costs
        text = say(
            "The targets and the new networks count on what is accepted. Their costs hold its {} of machinery and its "
            "net {} of {}, and their recovered heat holds the heat into and out of it.",
            write_amount(units, "money", costs.capital_cost),
            choose(below(costs.operating_cost, 0), "income", "running cost"),
            write_amount(units, "annual money", abs(costs.operating_cost)),
        )
        yield "Accepted machines", text
    if kinds := dict.fromkeys(machine.kind for machine in machines.ranked if machine.pays and not machine.accepted):
        keys = join_phrases((phrase("{}", Remedy((kind, "accept"))) for kind in kinds), " or ")
        yield "Proposed machines", phrase("Each is in no target or network until you set {} to true.", keys)
