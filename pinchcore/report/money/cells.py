"""The input cells that formulas follow, as the input sheets know them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pinchcore.display.text import make_unique
from pinchcore.display.units import Units
from pinchcore.economics.utilities import Utility
from pinchcore.report.toolkit.formulas import below, choose, enter, equal
from pinchcore.setting_descriptions import Keys
from pinchcore.study import Study
from pinchcore.workbook_format.tables import PRICE_UNITS

# The input sheets work these out: how many of the cells that formulas follow differ from what was written, how many
# no longer stand beside their labels, and the titles of those that hold nothing usable.
CELLS_EDITED: float = enter("prices_edited", 0.0)
ROWS_MOVED: float = enter("rows_moved", 0.0)
UNUSABLE_INPUTS: str = enter("unusable_inputs", "")


@dataclass(frozen=True, slots=True)
class SettingCell:
    keys: Keys
    assumed: float | None = None
    may_be_blank: bool = field(default=True, compare=False)  # the formulas know the default that a run would take


@dataclass(frozen=True, slots=True)
class UtilityCell:
    name: str
    key: str  # of its column
    utility: Utility = field(compare=False)


def describe_edits() -> str:
    """What an edit does; or once there is one, what it has done."""
    unedited = (
        "The money figures follow the prices, hours, interest and cost laws on the Utility data and Settings sheets. "
        "Any other edit needs a new run."
    )
    edited = (
        "Prices have been edited. The figures follow them, but the networks and their order were chosen at the prices "
        "of the run. Run flowpinch on this file to search again."
    )
    moved = (
        "Rows on the Utility data or Settings sheet have been sorted, renamed or deleted, so the money figures may be "
        "WRONG. Undo that, or run flowpinch on this file."
    )
    unusable = "The money figures may be WRONG. Correct what is blank, text or out of range:" + UNUSABLE_INPUTS
    usual = choose(below(0, CELLS_EDITED), edited, unedited)
    return choose(below(0, ROWS_MOVED), moved, choose(equal(UNUSABLE_INPUTS, ""), usual, unusable))


def mark_as_run(text: str) -> str:
    """A note of the run, which says so once a price has been edited."""
    return choose(below(0, CELLS_EDITED), "At the prices of the run: ", "") + text


def name_utility_tables(study: Study) -> dict[str, Mapping[str, Any]]:
    """The user's utility tables, each by the name that it has in the study."""
    given = [u.name for u in study.schedule.basis.given_utilities if not u.raises] if study.schedule else []
    return dict(zip(given, study.settings.get("utility", ()), strict=False))


def name_case_tables(study: Study) -> dict[str, Mapping[str, Any]]:
    """Likewise for the operating cases."""
    tables: dict[str, Mapping[str, Any]] = {}
    for table in study.settings.get("case", ()):
        tables[make_unique(str(table["name"]), tables)] = table
    return tables


def quote_given_price(table: Mapping[str, Any], units: Units) -> tuple[float | None, str]:
    """A utility's price and its unit, as the user gave them. A price per GJ is per MMBtu in US units."""
    found = [(table[key] / factor, unit) for unit, (key, factor) in PRICE_UNITS.items() if key in table]
    return found[-1 if units.system == "US" else 0] if found else (None, quote_usual_price(0.0, units)[1])


def quote_usual_price(per_MWh: float, units: Units) -> tuple[float, str]:
    return units.of("price")(per_MWh / 1000), f"per {units.of('annual energy').label}"
