"""A study on the terminal: the Summary's words and the sheets' rows, as named lines by which two studies compare."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from extractor.cli.printing import print_lines, print_table
from pinchcore.display.text import make_unique, printable
from pinchcore.display.units import Units, count_things
from pinchcore.notes.wording import Wording
from pinchcore.report.advice import APPRAISAL_COLUMNS, word_advice
from pinchcore.report.cases import HeatScale, list_cases, tabulate_cases
from pinchcore.report.findings import list_findings
from pinchcore.report.lead import APPROACH_REMEDY, describe_better_approach, describe_least_need, describe_scope
from pinchcore.report.periods.sheets import PERIOD_COLUMNS, tabulate_period
from pinchcore.report.sheets.rating import CASE_COLUMNS, tabulate_case
from pinchcore.report.sites.sheets import MAIN_COLUMNS, ZONE_COLUMNS, list_main, list_zone
from pinchcore.report.toolkit import Column, Row
from pinchcore.report.toolkit.cells import tabulate_as_text
from pinchcore.study import Study, units_of

MOST_STREAMS_LISTED = 40
MOST_ROWS_LISTED = 20  # of periods, and of zones
CASE_FIGURES = "heating", "cooling", "recovery", "units", "breaching_units", "tank_m3", "total_annual_cost"


def describe_streams(study: Study) -> dict[str, str]:
    amount = units_of(study).amount
    return {
        stream.name: f"{stream.kind}, {amount('temperature', stream.t_supply_C)} to "
        f"{amount('temperature', stream.t_target_C)}, {amount('power', stream.duty_kW)}, "
        f"{count_things(len(stream.segments), 'segment')} ({stream.method})"
        for stream in study.streams
    }


def summarise_study(study: Study) -> dict[str, str]:
    units, schedule = units_of(study), study.schedule
    lines = {"Streams": describe_scope(study, units)}
    if schedule is None:
        return lines
    lines["Least need"] = describe_least_need(study, schedule, units)
    if better := describe_better_approach(study, units):
        lines["ΔTmin matters"] = f"{better} {Wording(units).word(APPROACH_REMEDY)}"
    cases = [replace(c, name=c.name + " (recommended)" * c.is_recommended) for c in list_cases(study)]
    lines |= _describe_rows("", *tabulate_cases(cases, HeatScale.of(schedule), CASE_FIGURES), units)
    if len(periods := [p for p in schedule.periods if p.name and p.problem.streams]) <= MOST_ROWS_LISTED:
        lines |= _describe_rows("In ", PERIOD_COLUMNS[:5], (tabulate_period(period)[:5] for period in periods), units)
    if site := study.site:
        zones = site.zones if len(site.zones) <= MOST_ROWS_LISTED else ()
        lines |= _describe_rows("Zone ", ZONE_COLUMNS, map(list_zone, zones), units)
        mains = ([value or None for value in list_main(main, False)] for main in site.mains)
        lines |= _describe_rows("Main ", MAIN_COLUMNS, mains, units)
    lines |= _describe_rows("Rated: ", CASE_COLUMNS, map(tabulate_case, study.ratings), units)
    return lines | {title: Wording(units).word(text) for title, text in list_findings(study, units).items()}


def _describe_rows(prefix: str, columns: Sequence[Column], rows: Iterable[Row], units: Units) -> dict[str, str]:
    """A line for each row of a sheet's table, named by its first cell. A blank, and a count of none, are left out."""
    (_, names), *others = tabulate_as_text(columns, rows, units)
    lines = dict[str, str]()
    for index, (name, _) in enumerate(names):
        parts = dict[str, str]()
        for column, cells in others:
            if (text := cells[index][0]) and (column.quantity, text) != ("count", "0"):
                title = column.title.lower().replace(",", "")
                amount = f"{text} {units.of(column.quantity or 'number').label}".rstrip()
                parts[title] = f"{parts[title]} ({amount})" if title in parts else f"{title} {amount}"
        lines[make_unique(prefix + name, lines)] = ", ".join(parts.values())
    return lines


def summarise_recommendation(study: Study) -> dict[str, str]:
    advice = word_advice(study, units_of(study))
    work = {title: " ".join(pieces) for title, pieces in advice.work.items()}
    return {"Recommendation": advice.headline, **work} if advice.headline else {}


def print_summary(study: Study, *, with_streams: bool, title: str = "") -> None:
    print(f"{printable(title or study.source_name)} ({printable(study.source_format)})")
    if (advice := word_advice(study, units_of(study))).headline:
        print_lines({"Recommendation": advice.headline, **advice.work})
        if advice.rows:
            print()
            print_table(APPRAISAL_COLUMNS, advice.rows, units_of(study))
            print()
        print_lines({"Basis": advice.measures, **advice.key_points} if advice.rows else advice.key_points)
        print()
    print_lines({**summarise_study(study), **({"Other networks": advice.remarks} if advice.remarks else {})})
    if with_streams and 0 < len(study.streams) <= MOST_STREAMS_LISTED:
        print()
        print_lines(describe_streams(study))


def describe_changes(before: Study, after: Study) -> dict[str, str]:
    """What differs between two studies of one file."""
    changes: dict[str, str] = {}
    for lines in summarise_recommendation, describe_streams, summarise_study:
        old, new = lines(before), lines(after)
        changes |= {name: "gone" for name in old if name not in new}
        changes |= {
            name: f"{text} (was: {old.get(name, 'not there')})" for name, text in new.items() if old.get(name) != text
        }
    return changes
