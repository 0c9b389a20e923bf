"""The machines of every kind: side by side, and each on the grand composite curve."""

from collections.abc import Sequence

from pinchcore.machines.cycle import Detail
from pinchcore.machines.machine import Machine, Machines
from pinchcore.notes.wording import Wording
from pinchcore.report.machines.charts import build_machine_charts
from pinchcore.report.machines.wording import list_machine_findings
from pinchcore.report.money import Money, ProposalFigures
from pinchcore.report.toolkit import Column, Page, Row, Toned
from pinchcore.report.toolkit.sentences import (
    say,
    word_phrase,
    write_digits,
)

ACCOUNTS = (
    Column("Power made (kW)", "number"),
    Column("Heat", "power"),
    Column("Fuel", "power", optional=True),
    Column("Heating saved a year", "annual energy"),
    Column("Cooling saved a year", "annual energy"),
    Column("Electricity bought a year (MWh)", "number"),
    Column("Utilities saved", "annual money"),
    Column("Electricity bought", "annual money"),
    Column("Fuel bought", "annual money", optional=True),
    Column("Maintenance", "annual money", optional=True),
    Column("Carbon price of its fuel and power", "annual money"),
    Column("Saving", "annual money"),
    Column("Machinery", "money"),
    Column("Further exchangers", "money"),
    Column("Annual capital cost", "annual money"),
)


def write_machines(page: Page, money: Money, machines: Machines, wording: Wording) -> None:
    note = say(
        "Electricity costs {} {}/MWh. Where loads change with time, duties and curves are those of the largest load.",
        *(write_digits(1000 * money.prices.power_per_kWh, 4), page.units.currency),
    )
    ranked = machines.ranked
    page.heading("Heat pumps, turbines and engines", note)
    findings = list_machine_findings(machines, page.units, money)
    page.bullets(f"{title}: " + word_phrase(wording, text) for title, text in findings)
    if not ranked:
        return
    page.bullets(f"{machine.name}: {wording.word(doubt)}." for machine in ranked for doubt in machine.doubts)
    page.heading("Side by side", "Power that is used is negative. Heat goes to the process, or is taken for power.")
    details = list({detail.key: detail for machine in ranked for detail in machine.details}.values())
    columns = (
        Column("Machine"),
        Column("Fluid"),
        *(Column(d.title, d.quantity) for d in details),
        *ACCOUNTS,
    )
    page.sideways(columns, [_build_detail_row(each, money.price_proposal(each), details) for each in ranked])
    page.charts(*build_machine_charts(machines), height=330)


def _build_detail_row(machine: Machine, figures: ProposalFigures, details: Sequence[Detail]) -> Row:
    own, bill = {detail.key: detail.value for detail in machine.details}, figures.bill
    return (
        machine.name,
        machine.cycle.fluid or Toned("not known: an estimate", "assumed"),
        *(own.get(detail.key) for detail in details),
        *(machine.power_kW, machine.heat_kW, machine.fuel_kW or None),
        *(figures.heating_saved_MWh, figures.cooling_saved_MWh, bill.electricity_MWh),
        *(
            figures.utility_saving_per_year,
            bill.electricity_cost,
            bill.fuel_cost if bill.fuel_MWh else None,
            bill.maintenance_cost if bill.maintenance_per_MWh else None,
            bill.carbon_cost,
        ),
        Toned(figures.saving_per_year, "strong"),
        *(bill.capital_cost, figures.exchanger_cost, figures.annual_capital_cost),
    )
