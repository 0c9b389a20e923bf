"""The sheet of a network rated with its areas fixed."""

from collections.abc import Iterator, Sequence

from pinchcore.networks.design import Duties
from pinchcore.rating.outcome import CaseRating, RatedUnit
from pinchcore.rating.shortfalls import MissedTarget, price_loads
from pinchcore.report.money import Money
from pinchcore.report.toolkit import Book, Column, Row, Toned

CASE_COLUMNS = (
    Column("Case", widest=150),
    Column("Time a year", "hours"),
    Column("Heating", "power"),
    Column("Cooling", "power"),
    Column("Recovery", "power"),
    Column("Utilities", "annual money"),
    Column("Missed heat", "annual money", optional=True),
    Column("Due to fouling", "annual money", optional=True),
    Column("Bypassed", optional=True, widest=130),
    Column("Overloaded", optional=True, widest=130),
    Column("Off target", optional=True, widest=130),
    Column("Clean first", optional=True, widest=130),
)
MISS_COLUMNS = (
    Column("Case", widest=150),
    Column("Stream", widest=150),
    Column("Target", "temperature"),
    Column("Reached", "temperature"),
    Column("Short by", "power"),
    Column("Passed on", "power", optional=True),
    Column("Passed to", optional=True, widest=150),
    Column("Rest priced as", optional=True, widest=150),
    Column("Cost", "annual money", optional=True),
)
CLEANING_COLUMNS = (
    Column("Case", widest=150),
    Column("Unit", widest=150),
    Column("Rank", "count"),
    Column("More recovery", "power"),
    Column("Saving", "annual money"),
)
UNIT_COLUMNS = (
    Column("Case", widest=150),
    *(Column(title, widest=150) for title in ("Unit", "Hot side", "Cold side")),
    Column("Duty", "power"),
    *(Column(title, "temperature") for title in ("Hot in", "Hot out", "Cold in", "Cold out")),
    Column("Least approach", "difference"),
    Column("Mean ΔT", "mean difference"),
    Column("F", "factor"),
    Column("U", "coefficient"),
    Column("Area", "area"),
    Column("Area needed", "share"),
    Column("State", optional=True, widest=170),
)


def write_ratings(book: Book, ratings: Sequence[CaseRating], money: Money | None = None) -> None:
    """With `money`, the costs follow the workbook's prices and hours."""
    note = "Areas and split fractions are fixed. Each row is costed for its own hours."
    if any(rating.fouling_cost for rating in ratings):
        note += " What is due to fouling is part of the other costs: every unit clean would save that much."
    page = book.page("Rating", f"Rating of {ratings[0].subject}", note)
    page.table(CASE_COLUMNS, (_price_case(money, rating) if money else tabulate_case(rating) for rating in ratings))
    if misses := [_miss_row(money, rating, miss) for rating in ratings for miss in rating.missed_targets]:
        note = "What is passed on is made up by the later stream's units. The rest is costed at a utility's price."
        page.heading("Missed targets", note)
        page.table(MISS_COLUMNS, misses)
    gains = [
        (rating.case.name, gain.unit, rank, gain.recovery_kW, _price_loads(money, rating, gain.loads))
        for rating in ratings
        for rank, gain in enumerate(rating.cleaning, 1)
    ]
    if gains:
        note = "Each is cleaned alone, and stays clean for the case's hours. The others give part of its gain back."
        note += " The ranks are those at the prices of the run." * bool(money)
        note += " The saving counts missed heat as well as utilities." if misses else ""
        page.heading("Which exchanger to clean first", note)
        page.table(CLEANING_COLUMNS, gains)
    else:
        page.text("No exchanger is known to be so fouled that cleaning it would recover heat.", "muted")
    if drops := [(rating.case.name, name, kPa) for rating in ratings for name, kPa in rating.drops_kPa.items()]:
        page.heading("Pressure drops", "In the exchangers for which they are known, at each case's flows.")
        page.table((Column("Case", widest=150), Column("Stream", widest=150), Column("Loses", "pressure drop")), drops)
    note = (
        "Duty = U × area × area needed × F × mean ΔT, but an overloaded unit does only what its whole area allows. A "
        "bypassed stream's outlet is that after mixing. An area in italics is inferred from the given duty, and does "
        "not limit a heater or a cooler."
    )
    page.heading("Exchangers", note)
    page.table(UNIT_COLUMNS, (row for rating in ratings for row in _tabulate_units(rating)))


def tabulate_case(rating: CaseRating) -> Row:
    return (
        *(rating.case.name, rating.case.hours_per_year, rating.utility_kW("hot"), rating.utility_kW("cold")),
        *(rating.recovery_kW, rating.utility_cost, rating.missed_heat_cost or None, rating.fouling_cost or None),
        ", ".join(rating.list_units("bypassed")),
        Toned(", ".join(rating.list_units("overloaded")), "warning"),
        Toned(", ".join(miss.stream for miss in rating.missed_targets), "warning"),
        rating.cleaning[0].unit if rating.cleaning else "",
    )


def _price_case(money: Money, rating: CaseRating) -> Row:
    case, row = rating.case, list(tabulate_case(rating))
    missed = tuple(load for miss in rating.missed_targets for load in miss.loads)
    row[1] = money.prices.count_case_hours(case.name, case.hours_per_year)
    row[5] = money.price_case(case, rating.loads)
    row[6:8] = (money.price_case(case, loads) if loads else None for loads in (missed, rating.fouling_loads))
    return row


def _price_loads(money: Money | None, rating: CaseRating, loads: Duties) -> float:
    return money.price_case(rating.case, loads) if money else price_loads(rating.network.problem, rating.case, loads)


def _miss_row(money: Money | None, rating: CaseRating, miss: MissedTarget) -> Row:
    return (
        *(rating.case.name, miss.stream, miss.t_target_C, miss.t_reached_C, miss.short_kW, miss.passed_on_kW or None),
        *(", ".join(miss.passed_to), miss.utility, _price_loads(money, rating, miss.loads) if miss.utility else None),
    )


def _tabulate_units(rating: CaseRating) -> Iterator[Row]:
    for place, rated in enumerate(rating.units):
        exchanger, found = rated.unit.exchanger, rated.run.rating if rated.run else None
        ends = (found.hot_in_C, found.hot_out_C, found.cold_in_C, found.cold_out_C) if found else (None,) * 4
        transfer: Row = (None,) * 4
        if found and rated.duty_kW:
            transfer = found.approach_K, found.mean_difference_K or None, found.f_correction, found.u_kW_m2K
        area = Toned(rated.unit.area_m2, "plain" if rated.unit.has_known_area else "assumed")
        yield (
            *(Toned(rating.case.name, "muted" if place else "strong"), exchanger.id, exchanger.hot, exchanger.cold),
            *(rated.duty_kW, *ends, *transfer, None if rated.unit.is_held else area, rated.load),
            Toned(_describe_state(rated), "warning" if rated.state == "overloaded" else "plain"),
        )


def _describe_state(rated: RatedUnit) -> str:
    if rated.state != "bypassed":
        return rated.state
    if rated.bypass_share is None:
        return f"bypassed, to hold {rated.bypassed_stream} on target"
    return f"{100 * rated.bypass_share:.0f} % of {rated.bypassed_stream} bypasses it"
