"""Machines as JSON."""

from extractor.results.json_parts import Json, serialise_fields
from pinchcore.machines.machine import Machine, Machines
from pinchcore.notes.wording import TERMINAL

SAVINGS = "heating_saved_MWh cooling_saved_MWh utility_saving_per_year saving_per_year"
INVESTMENT = "exchanger_cost capital_cost annual_capital_cost payback_years"
ACCEPTED = "capital_cost annual_capital_cost operating_cost electricity_MWh co2_t_year maintenance_cost"


def serialise_machines(machines: Machines) -> Json:
    """Every machine, from the one that earns most."""
    return {
        "machines": [_serialise_machine(machine) for machine in machines.ranked],
        "verdicts": {name: TERMINAL.word(verdict.text) for name, verdict in machines.verdicts.items()},
        "accepted": serialise_fields(machines.costs, ACCEPTED),
    }


def _serialise_machine(machine: Machine) -> Json:
    return {
        **serialise_fields(machine, "kind name source zone accepted pays power_kW heat_kW fuel_kW"),
        "fluid": machine.cycle.fluid,
        "loads_kW": list(machine.loads_kW),
        **serialise_fields(machine.bill, "electricity_MWh electricity_cost fuel_MWh fuel_cost maintenance_cost"),
        "carbon_cost": machine.bill.carbon_cost,
        **serialise_fields(machine, f"{SAVINGS} net_saving_per_year co2_saved_t_year {INVESTMENT}"),
        "details": {detail.key: detail.value for detail in machine.details},
        "doubts": list(map(TERMINAL.word, machine.doubts)),
    }
