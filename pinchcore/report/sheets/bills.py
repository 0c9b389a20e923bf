"""The tables of what a plant buys of each utility, and of the steam that it raises."""

from collections.abc import Iterator, Sequence

from pinchcore.display.units import Units
from pinchcore.economics.utilities import Utility
from pinchcore.networks.design import Design, Duties
from pinchcore.networks.steam_use import NOTHING_KW, balance_steam
from pinchcore.report.money import Money
from pinchcore.report.money.ledger import sort_loads
from pinchcore.report.toolkit import Column, Page, Row, Toned
from pinchcore.report.toolkit.formulas import below, choose
from pinchcore.report.toolkit.sentences import (
    say,
    say_if,
    write_amount,
    write_number,
)
from pinchcore.study import Study

ROUNDING = 1e-9
LOAD_COLUMNS = (
    Column("Case"),
    Column("Utility"),
    Column("Type"),
    Column("Inlet", "temperature"),
    Column("Outlet", "temperature"),
    Column("Load", "power"),
    Column("Flow", "steam flow", optional=True),
    Column("Price", "price"),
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
    money, note = Money(study), explain_bills(study, page.units)
    note += " Steam that is raised and used within the plant is left out." * bool(steam)
    page.heading("Utility bills", note + " Loads are means over the year." * (not schedule.is_steady))
    page.table(LOAD_COLUMNS, (row for design in designs for row in tabulate_bills(money, design)))
    if steam:
        page.heading("Steam raised by the process", "It serves the heaters at its own level or a lower one.")
        page.table(STEAM_COLUMNS, steam)


def explain_bills(study: Study, units: Units) -> str:
    prices = Money(study).prices
    carbon = say(" Prices include a carbon price of {}.", write_amount(units, "carbon price", prices.carbon_price))
    note = say(
        "Each cost is load × price × {} h; a negative one is a credit.{}",
        write_number(units, "count", prices.hours),
        say_if(below(0, prices.carbon_price), carbon),
    )
    if study.machines and study.machines.accepted:
        note += " Power and fuel are on the Changes sheet."
    return note


def tabulate_bills(money: Money, design: Design) -> Iterator[Row]:
    """Its utilities, whatever else it costs to run, and the sum."""
    totals, machines = money.cost(design), money.price_machines(design.problem.machines)
    yield from tabulate_loads(money, design.title, totals.net_duties)
    title, blanks = Toned(design.title, "muted"), [None] * (len(LOAD_COLUMNS) - 5)
    if design.pumping_cost:
        yield title, "Pumping", *blanks, totals.pumping_cost, None, None
    if design.problem.machines.operating_cost:
        co2_t_year = None if totals.co2_t_year is None else machines.co2_t_year
        yield title, "Power, fuel and upkeep", *blanks, machines.operating_cost, co2_t_year, None
    sums = "Operating cost", *blanks, totals.operating_cost, totals.co2_t_year, None
    yield title, *(Toned(value, "strong") for value in sums)


def _tabulate_steam(design: Design) -> Iterator[Row]:
    for index, level in enumerate(balance_steam(design)):
        raised: Row = level.raised_kW, level.used_kW, level.surplus_kW, level.supply.flow_kg_s(level.raised_kW)
        *heat, flow = raised if level.raised_kW else [None] * len(raised)  # one that only takes a hotter level's
        title = Toned(design.title, "muted" if index else "strong")
        yield title, level.supply.name, *heat, level.needed_kW, level.bought_kW, flow


def tabulate_loads(money: Money, case: str, duties: Duties) -> Iterator[Row]:
    in_use = [(utility, duty) for utility, duty in duties if duty > NOTHING_KW]
    for index, (utility, duty) in enumerate(sort_loads(tuple(in_use))):
        yield (
            Toned(case, "muted" if index else "strong"),
            *(utility.name, utility.kind, utility.t_in_C, utility.t_out_C, duty, utility.flow_kg_s(duty)),
            *(money.prices.price_heat(utility), money.bill(utility, duty)),
            money.count_co2(((utility, duty),)) if utility.co2_kg_kWh is not None else None,
            _judge_data(money, utility),
        )


def _judge_data(money: Money, utility: Utility) -> Toned:
    if not (utility.assumed or utility.has_assumed_price):
        return Toned("given")
    price = money.prices.price_energy(utility)
    is_edited = below(ROUNDING * abs(float(price)), abs(price - float(price)))
    return Toned(choose(is_edited, "price edited", "assumed" if utility.assumed else "price assumed"), "assumed")
