"""The machines of every kind: side by side, and each on the grand composite curve."""

from collections.abc import Sequence

from pinchcore.display.units import format_figure
from pinchcore.machines.cycle import Detail
from pinchcore.machines.machine import Machine, Machines
from pinchcore.notes.wording import Wording
from pinchcore.report.machines.charts import build_machine_charts
from pinchcore.report.machines.wording import list_machine_findings
from pinchcore.report.toolkit import Column, Page, Row, Toned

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
    Column("Carbon price of its fuel and power", "annual money", optional=True),
    Column("Saving", "annual money"),
    Column("Machinery", "money"),
    Column("Further exchangers", "money"),
    Column("Annual capital cost", "annual money"),
)


def write_machines(page: Page, machines: Machines, wording: Wording) -> None:
    note = (
        f"Electricity costs {format_figure(1000 * machines.grid.price_per_kWh)} {page.units.currency}/MWh. Where loads "
        "change with time, duties and curves are those of the largest load."
    )
    ranked = machines.ranked
    page.heading("Heat pumps, turbines and engines", note)
    page.bullets(f"{title}: {wording.word(text)}" for title, text in list_machine_findings(machines, page.units))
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
    page.sideways(columns, [_build_detail_row(machine, details) for machine in ranked])
    page.charts(*build_machine_charts(machines), height=330)


def _build_detail_row(machine: Machine, details: Sequence[Detail]) -> Row:
    own, bill = {detail.key: detail.value for detail in machine.details}, machine.bill
    return (
        machine.name,
        machine.cycle.fluid or Toned("not known: an estimate", "assumed"),
        *(own.get(detail.key) for detail in details),
        *(machine.power_kW, machine.heat_kW, machine.fuel_kW or None),
        *(machine.heating_saved_MWh, machine.cooling_saved_MWh, bill.electricity_MWh),
        *(
            machine.utility_saving_per_year,
            bill.electricity_cost,
            bill.fuel_cost or None,
            bill.maintenance_cost or None,
            bill.carbon_cost or None,
        ),
        Toned(machine.saving_per_year, "strong"),
        *(bill.capital_cost, machine.exchanger_cost, machine.annual_capital_cost),
    )
