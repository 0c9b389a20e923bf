"""The table of what one kelvin is worth at the temperatures near a pinch."""

from collections.abc import Sequence
from itertools import starmap

from pinchcore.changes.kelvin_values import KelvinValue
from pinchcore.notes.wording import Wording
from pinchcore.report.money import Money
from pinchcore.report.money.ledger import complete
from pinchcore.report.toolkit import Column, Page, Row, Toned
from pinchcore.report.toolkit.formulas import add_up

MOST_LISTED = 12
ENDS = {"supply": "supply", "target": "target", "level": "whole stream"}
COLUMNS = (
    Column("Stream", widest=170),
    Column("Temperature"),
    Column("Change"),
    Column("Now", "temperature"),
    Column("Heating saved", "power"),
    Column("Cooling saved", "power"),
    Column("Saving", "annual money"),
    Column("Holds for", "difference"),
    Column("What it takes", widest=430),
)


def write_kelvin_values(page: Page, money: Money, values: Sequence[KelvinValue], wording: Wording) -> None:
    if not values:
        return
    degree = page.units.of("difference")
    note = f"At the targets, for each {degree.label} by which one temperature moves. Heat recovery comes first."
    note += " The order and the mean heat flows are those of the run."
    note += f" These are the best {MOST_LISTED} of {len(values):,}." * (len(values) > MOST_LISTED)
    page.heading("What one degree is worth", note)
    page.table(COLUMNS, [_build_row(money, value, degree.inside(1.0), wording) for value in values[:MOST_LISTED]])


def _build_row(money: Money, value: KelvinValue, degree_K: float, wording: Wording) -> Row:
    by_period = zip(value.loads, money.prices.period_hours, strict=True)
    saving = complete(add_up(starmap(money.add_bills, by_period)), value.saving_per_year)
    return (
        Toned(value.stream, "strong" if value.is_recovery else "plain"),
        ENDS[value.end],
        "hotter" if value.direction > 0 else "colder",
        value.t_C,
        *(degree_K * each for each in (value.heating_kW, value.cooling_kW, saving)),
        value.holds_K,
        wording.word(value.caution),
    )
