"""The tables of what a plant buys of each utility, and of the steam that it raises."""

from collections.abc import Iterator, Mapping, Sequence

from pinchcore.display.units import Units
from pinchcore.economics.utilities import emissions_t_year
from pinchcore.networks.design import Design, Duties
from pinchcore.networks.steam_use import NOTHING_KW, balance_steam
from pinchcore.report.toolkit import Column, Page, Row, Toned
from pinchcore.study import Study

LOAD_COLUMNS = (
    Column("Case"),
    Column("Utility"),
    Column("Type"),
    Column("Inlet", "temperature"),
    Column("Outlet", "temperature"),
    Column("Load", "power"),
    Column("Flow", "steam flow", optional=True),
    Column("Cost", "annual money"),
    Column("CO₂", "emissions", optional=True),
    Column("Data"),
)
STEAM_COLUMNS = (
    Column("Case"),
    Column("Steam"),
    *(Column(title, "power") for title in ("Raised", "Of that, used", "Left over", "Heaters need", "Bought")),
    Column("Raised", "steam flow", optional=True),
)


def write_bills(page: Page, study: Study, designs: Sequence[Design]) -> None:
    """What each of these plants buys, and what becomes of any steam that it raises."""
    steam, schedule = [row for design in designs for row in _tabulate_steam(design)], designs[0].schedule
    note = explain_bills(study, page.units)
    note += " Steam that is raised and used within the plant is left out." * bool(steam)
    page.heading("Utility bills", note + " Loads are means over the year." * (not schedule.is_steady))
    write_loads(page, {design.title: design.net_duties for design in designs}, schedule.basis.costs.hours_per_year)
    if steam:
        page.heading("Steam raised by the process", "It serves the heaters at its own level or a lower one.")
        page.table(STEAM_COLUMNS, steam)


def explain_bills(study: Study, units: Units) -> str:
    note = "A negative cost is a credit."
    if study.schedule and (price := study.schedule.basis.costs.carbon_price):
        note += f" Costs include a carbon price of {units.amount('carbon price', price)}."
    if study.machines and study.machines.accepted:
        note += " Power and fuel are on the Changes sheet."
    return note


def write_loads(page: Page, loads: Mapping[str, Duties], hours: float) -> None:
    """`loads` holds the utilities of each case, by its title."""
    page.table(LOAD_COLUMNS, (row for name, duties in loads.items() for row in _tabulate_loads(name, duties, hours)))


def _tabulate_steam(design: Design) -> Iterator[Row]:
    for index, level in enumerate(balance_steam(design)):
        yield (
            Toned(design.title, "muted" if index else "strong"),
            *(level.supply.name, level.raised_kW, level.used_kW, level.surplus_kW, level.needed_kW, level.bought_kW),
            level.supply.flow_kg_s(level.raised_kW),
        )


def _tabulate_loads(case: str, duties: Duties, hours: float) -> Iterator[Row]:
    in_use = [(utility, duty) for utility, duty in duties if duty > NOTHING_KW]
    for index, (utility, duty) in enumerate(sorted(in_use, key=lambda pair: (pair[0].kind == "cold", -pair[0].t_in_C))):
        yield (
            Toned(case, "muted" if index else "strong"),
            *(utility.name, utility.kind, utility.t_in_C, utility.t_out_C, duty, utility.flow_kg_s(duty)),
            utility.cost_per_kW_year * duty,
            emissions_t_year([(utility, duty)], hours) if utility.co2_kg_kWh is not None else None,
            Toned("assumed", "assumed") if utility.assumed else "given",
        )
