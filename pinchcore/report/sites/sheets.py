"""The Site sheet, and what the Summary says of it."""

from collections.abc import Iterator

from pinchcore.display.units import Units
from pinchcore.report.money import Money
from pinchcore.report.sites.charts import chart_site
from pinchcore.report.toolkit import Book, Column, Page, Row, Toned
from pinchcore.report.toolkit.formulas import add_up
from pinchcore.report.toolkit.sentences import (
    say,
    write_amount,
)
from pinchcore.sites.site import Site, Zone
from pinchcore.streams import Kind
from pinchcore.targets.mains import MainLoads

CASES = ("Zones alone", "Site, through its mains", "One process")
TARGET_COLUMNS = (
    Column("Target"),
    Column("Heating", "power"),
    Column("Cooling", "power"),
    Column("Fuel", "power"),
)
LOADS = {
    "Raised by the zones": "raised_kW",
    "Let down from above": "from_above_kW",
    "From the boiler": "from_boiler_kW",
    "Used by the zones": "used_kW",
    "Let down to colder mains": "let_down_kW",
    "Surplus": "surplus_kW",
}
MAIN_COLUMNS = (
    Column("Main"),
    Column("Supply", "temperature"),
    Column("Return", "temperature", optional=True),
    Column("Pressure, absolute", "pressure", optional=True),
    *(Column(title, "power") for title in LOADS),
    *(Column(title, "steam flow", optional=True) for title in LOADS),
)
ZONE_COLUMNS = (
    Column("Zone"),
    Column("Heating alone", "power"),
    Column("Cooling alone", "power"),
    Column("Recovered inside", "power"),
    Column("Pinch, shifted", "temperature", optional=True),
)


def write_site(book: Book, site: Site, money: Money | None = None) -> None:
    """With `money`, its costs and its CO2 follow the workbook's prices and hours."""
    note = (
        "Three targets for the same streams. Alone, a zone recovers only its own heat. In the site it also raises and "
        "uses the mains. In one process the zones exchange heat directly. Forbidden matches hold in all three."
    )
    if site.period:
        note += f" The figures are for {site.period}, which has the most heat in a year, and for its hours."
    page = book.page("Site", "The site and its mains", note)
    page.bullets(list_site_findings(site, book.units, money))
    cases = zip(CASES, _list_targets(site, "hot"), _list_targets(site, "cold"), strict=True)
    page.table(TARGET_COLUMNS, [(case, hot, cold, site.boiler.fuel_kW(hot)) for case, hot, cold in cases])
    page.charts(*chart_site(site), height=330)
    if site.mains:
        page.heading("Mains", "The first three loads of a main add up to the other three.")
        page.sideways(MAIN_COLUMNS, [list_main(main, site.mains_are_assumed) for main in site.mains])
    if site.net_duties:
        _write_bought(page, money, site)
    _write_zones(page, site)


def list_site_findings(site: Site, units: Units, money: Money | None = None) -> Iterator[str]:
    """With `money`, they follow the workbook's hours."""
    alone, shared, whole = (units.amount("power", heating) for heating in _list_targets(site, "hot"))
    mains = "the assumed steam mains" if site.mains_are_assumed else "the mains"
    start = f"In {site.period} the" if site.period else "The"
    yield (
        f"{start} {len(site.zones)} zones need {alone} of heating if each stands alone, {shared} if they share heat "
        f"through {mains}, and {whole} as one process, which takes process pipes between them."
    )
    if site.before_choice_kW is not None:
        yield (
            f"Choosing the mains' pressures saves {units.amount('power', site.choice_saving_kW)} of the "
            f"{units.amount('power', site.before_choice_kW)} that the site needs at the first ones."
        )
    yield say(
        "At the site's target a boiler of {} efficiency burns {} of fuel, and emits {} of CO2{}.",
        *(f"{site.boiler.efficiency:.0%}", units.amount("power", site.fuel_kW)),
        *(write_amount(units, "emissions", _count_co2(money, site)), " in those hours" * bool(site.period)),
    )


def _count_hours(money: Money | None, site: Site) -> float:
    """Those of the period that the site's figures are for."""
    if money is None:
        return site.problem.costs.hours_per_year
    return money.prices.period_hours[[period.label for period in money.periods].index(site.period)]


def _count_co2(money: Money | None, site: Site) -> float:
    return site.co2_t_year / site.problem.costs.hours_per_year * _count_hours(money, site)


def _list_targets(site: Site, kind: Kind) -> tuple[float, float, float]:
    """In kW, for each of the `CASES`."""
    whole = site.one_process
    return site.alone_kW(kind), site.utility_kW(kind), whole.hot_utility_kW if kind == "hot" else whole.cold_utility_kW


def list_main(main: MainLoads, is_assumed: bool) -> Row:
    supply, loads = main.supply, [getattr(main, key) for key in LOADS.values()]
    return (
        supply.name,
        Toned(supply.t_in_C, "assumed" if is_assumed and supply.assumed else "plain"),
        supply.t_out_C if supply.t_out_C != supply.t_in_C else None,
        main.pressure_bar,
        *loads,
        *map(main.flow_kg_s, loads),
    )


def _write_bought(page: Page, money: Money | None, site: Site) -> None:
    columns = (
        *(Column("Utility"), Column("Load", "power"), Column("Price", "price"), Column("Cost", "annual money")),
        *(Column("Fuel", "power", optional=True), Column("CO2", "emissions", optional=True)),
    )
    boiler, hours, rows, costs = site.boiler, _count_hours(money, site), list[Row](), []
    for utility, duty in site.net_duties:
        name = f"Surplus of {utility.raises}" if utility.raises else utility.name
        burnt = boiler.fuel_kW(duty), boiler.co2_kg_h(utility, duty) * hours / 1000
        price = money.prices.price_heat(utility) if money else utility.cost_per_kW_year / hours
        costs.append(duty * hours * price)
        rows.append((name, duty, price, costs[-1], *(burnt if utility.kind == "hot" else (None, None))))
    totals = "Total", None, None, add_up(costs), site.fuel_kW, _count_co2(money, site)
    page.heading("What the site buys", "At its target, without the heat that the zones raise for each other.")
    page.table(columns, [*rows, [Toned(value, "strong") for value in totals]])


def _write_zones(page: Page, site: Site) -> None:
    served = [(f"Uses {main.supply.name}", main.supply) for main in site.mains]
    served += [(f"Raises {main.supply.name}", main.sink) for main in site.mains if main.sink]

    page.heading("Zones", "Where several zones could raise the same steam, this is one of the ways to share it out.")
    columns = (*ZONE_COLUMNS, *(Column(title, "power", optional=True) for title, _ in served))
    page.table(columns, ((*list_zone(zone), *(dict(zone.duties).get(u) for _, u in served)) for zone in site.zones))


def list_zone(zone: Zone) -> Row:
    targets = zone.ruled_targets
    pinch = zone.targets.pinches[0].shifted_C if zone.targets.pinches and not targets.is_raised else None
    return zone.name, targets.hot_utility_kW, targets.cold_utility_kW, targets.recovery_kW, pinch
