"""Several scenarios side by side."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle
from pathlib import Path
from typing import BinaryIO

from pinchcore.display.units import Units
from pinchcore.errors import InputError
from pinchcore.notes.wording import Control, Wording
from pinchcore.report.advice.headline import state_headline
from pinchcore.report.advice.table import APPRAISAL_COLUMNS, list_figures
from pinchcore.report.cases import (
    AVERAGE_TARGET,
    FREE_TARGET,
    TARGET,
    HeatScale,
    list_cases,
    tabulate_cases,
)
from pinchcore.report.figures.curves import chart_composites
from pinchcore.report.findings import describe_pinches
from pinchcore.report.money import Money
from pinchcore.report.remedies import OPTION_CONTROLS
from pinchcore.report.sheets.notes import describe_study
from pinchcore.report.toolkit import Axis, Bars, Book, Column, Page, Row, Toned, colours
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.study import Study, units_of

SHADES = {"No recovery": colours.MIST, "Today": colours.AMBER, TARGET: colours.INK, FREE_TARGET: colours.GREY}
SHADES |= {"Practical": colours.GREEN, "Cheapest": colours.GOLD, "Maximum recovery": colours.COLD}
SHADES |= {"Retrofit": colours.PURPLE}
SCENARIO_COLUMNS = (
    Column("Scenario"),
    Column("Streams", "count"),
    Column("ΔTmin", "difference"),
    Column("Pinch"),
    Column("Recommended"),
    Column("Warnings", "count"),
)


def write_comparison(outcomes: Mapping[str, Study | InputError], path: Path | BinaryIO) -> None:
    studies = {name: outcome for name, outcome in outcomes.items() if isinstance(outcome, Study)}
    every = [units_of(study) for study in studies.values()] or [Units()]
    is_mixed = len({units.currency for units in every}) > 1
    book = Book(Units(every[0].system, "own currency") if is_mixed else every[0])
    page = book.page("Comparison", "Scenarios side by side", describe_study())
    descriptions = next((study.setting_descriptions for study in studies.values()), {})
    word = Wording(book.units, OPTION_CONTROLS, Control("in the settings"), descriptions).word
    if failed := [f"{name}: {word(error.text)}" for name, error in outcomes.items() if isinstance(error, InputError)]:
        page.heading("Could not be used")
        page.bullets(failed)
    if is_mixed:
        listed = "; ".join(f"{name}: {units_of(study).currency}" for name, study in studies.items())
        page.text(f"The currencies differ and are not converted ({listed}).", "warning")
    if timed := [name for name, study in studies.items() if study.schedule and not study.problem]:
        page.text(
            f"Heat flows change with time in {', '.join(timed)}, and are given as means over its hours.", "warning"
        )
    cases = {name: [c for c in list_cases(study) if c.name != AVERAGE_TARGET] for name, study in studies.items()}
    # Heat flows are means over the hours in which each plant runs.
    scales = {name: 1 / sum(study.schedule.year_shares) if study.schedule else 1.0 for name, study in studies.items()}
    heating = {name: {case.name: case.heating * scales[name] for case in own} for name, own in cases.items()}
    costs = {name: {case.name: case.total_annual_cost for case in own} for name, own in cases.items()}
    _write_recommendations(page, studies)
    _write_measure(page, heating, Axis("Heating", "power"))
    _write_measure(page, costs, Axis("Total annual cost", "annual money"))
    overview = book.page("Scenarios", "Scenarios")
    overview.table(SCENARIO_COLUMNS, (_tabulate_scenario(name, study, book.units) for name, study in studies.items()))

    note = "Savings are against today's plant where the file shows one, and otherwise against no recovery."
    rows = [
        (Toned(name, "muted" if index else "strong"), *row)
        for name, own in cases.items()
        for index, row in enumerate(tabulate_cases(own, HeatScale(factor=scales[name]))[1])
    ]
    book.page("Cases", "Every case of every scenario", note).table(
        (Column("Scenario"), *tabulate_cases((), HeatScale())[0]), rows, freeze=True
    )
    charts = [
        replace(chart_composites(study.problem.targets), title=shorten_text(name, 36))
        for name, study in studies.items()
        if study.problem
    ]
    if charts:
        book.page("Curves", "Composite curves").charts(*charts, across=3, height=290)
    notes = [
        (name, kind, word(note))
        for name, study in studies.items()
        for kind, own in (("Warning", study.warnings), ("Assumption", study.assumptions))
        for note in own
    ]
    columns = Column("Scenario"), Column("Kind"), Column("Note", widest=720)
    book.page("Notes", "Warnings and assumptions").table(columns, notes, freeze=True)
    book.save(path)


def _write_recommendations(page: Page, studies: Mapping[str, Study]) -> None:
    if not (found := {name: Money(study) for name, study in studies.items() if study.recommendation}):
        return
    page.heading("Recommendations", "Each counts from its own scenario's plant, at its own prices, interest and years.")
    rows = [(name, *list_figures(advice.appraisal)) for name, money in found.items() if (advice := money.advice)]
    page.table((Column("Scenario"), *APPRAISAL_COLUMNS[1:]), rows)
    page.entries(
        (name, [state_headline(money, replace(units_of(money.study), system=page.units.system))])
        for name, money in found.items()
    )


def _write_measure(page: Page, values: Mapping[str, Mapping[str, float | None]], axis: Axis) -> None:
    """`values` holds each scenario's figure for each of its cases."""
    names = list(dict.fromkeys(name for own in values.values() for name in own))
    names.sort(key=lambda name: list(SHADES).index(name) if name in SHADES else len(SHADES))
    if not names:
        return
    page.heading(axis.title)
    columns = Column("Scenario"), *(Column(name, axis.quantity) for name in names)
    page.table(columns, ((scenario, *map(own.get, names)) for scenario, own in values.items()))
    others = cycle((colours.TEAL, colours.HOT, colours.ROSE))
    series = tuple(
        (
            name,
            [math.nan if (value := own.get(name)) is None else value for own in values.values()],
            SHADES.get(name) or next(others),
        )
        for name in names
    )
    page.charts(Bars(axis.title, axis, tuple(values), series), across=1, height=240)


def _tabulate_scenario(name: str, study: Study, units: Units) -> Row:
    problem, best = study.problem, study.recommended.title if study.recommended else ""
    pinch = describe_pinches(problem.targets.pinches, units) or "none: a threshold problem" if problem else ""
    return (
        name,
        len(study.streams),
        study.schedule.basis.dt_min_K if study.schedule and study.schedule.basis.follows_dt_min else None,
        pinch,
        best,
        len(study.warnings),
    )
