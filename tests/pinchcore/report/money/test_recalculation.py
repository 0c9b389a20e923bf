"""Workbooks that LibreOffice has recalculated, against the evaluator and the business modules."""

import re
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import pytest
from openpyxl import load_workbook

from pinchcore.business.appraisal import appraise_change
from pinchcore.business.sensitivity import vary_saving
from pinchcore.report.workbook import write_workbook
from pinchcore.study import Study, units_of
from tests.adapters.workbook.test_round_trip import close_to, leaves
from tests.builders.libreoffice import save_again
from tests.pinchcore.report.money.scenarios import SCENARIOS, edit_workbook, evaluate_again, read_name
from tests.pinchcore.report.studies import cell, targeted

HARSH = [(name, harsh) for name, scenario in SCENARIOS.items() for harsh in scenario.harsh_edits]
AS_RUN = "At the prices of the run: "
# These hold the inputs, or the steps of formulas, which differ with the inputs that are given.
DATA = "given", "assumed", "price assumed", "price edited"
NOT_COMPARED = "Settings", "Utility data", "Origin", "As written", "Workings"


@dataclass(frozen=True, eq=False)
class Books:
    study: Study
    written: Path
    recalculated: dict[str, Path]  # by the name of the edits, of which "none" is one


@cache
def evaluate_edited(own: Books, edits: str, depth: str) -> Study:
    return evaluate_again(own.study, own.recalculated[edits], depth)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder, found, paths = tmp_path_factory.mktemp("books"), {}, []
    for name, scenario in SCENARIOS.items():
        write_workbook(study := scenario.run(), written := folder / f"{name}.xlsx")
        edits = {"none": {}, "usual": scenario.edits, **scenario.harsh_edits}
        own = {key: edit_workbook(written, each, folder / f"{name} {key}.xlsx") for key, each in edits.items()}
        found[name] = Books(study, written, {key: folder / "saved" / path.name for key, path in own.items()})
        paths += own.values()
    save_again(paths, folder)
    return found


@cache
def read_values(path):
    with closing(load_workbook(path, read_only=True, data_only=True)) as book:
        cells = (each for sheet in book for row in sheet.iter_rows() for each in row)
        return {(each.parent.title, each.coordinate): each.value for each in cells if each.value not in (None, "")}


def is_same(one, other):
    if isinstance(one, str) or isinstance(other, str) or None in (one, other):
        return one == other
    return one == pytest.approx(other, rel=1e-6, abs=1e-4)


def list_differences(found, expected):
    places = sorted(found.keys() | expected.keys())
    return [(*at, found.get(at), expected.get(at)) for at in places if not is_same(found.get(at), expected.get(at))]


@pytest.mark.parametrize("name", SCENARIOS)
def test_each_stored_value_is_that_of_its_formula(books, name):
    stored = read_values(books[name].written)
    assert list_differences(read_values(books[name].recalculated["none"]), stored) == []
    assert not any("WRONG" in str(value) for value in stored.values())


@pytest.mark.parametrize(("name", "edits"), [*((name, "usual") for name in SCENARIOS), *HARSH])
def test_no_cell_is_an_error(books, name, edits):
    values = read_values(books[name].recalculated[edits])
    assert [(at, value) for at, value in values.items() if str(value).startswith(("#", "Err:"))] == []


@pytest.mark.parametrize(
    ("name", "edits"), [*((name, "usual") for name, each in SCENARIOS.items() if each.depth == "run"), *HARSH]
)
def test_the_figures_are_the_evaluator_s_at_the_edited_prices(books, name, edits):
    path = books[name].recalculated[edits]
    book, later = load_workbook(path, data_only=True), evaluate_edited(books[name], edits, "run")
    for design in (later.baseline, *later.designs):
        figures = [read_name(book, f"{key}_{design.name}") for key in ("capital", "operating_cost", "total_cost")]
        assert figures == pytest.approx([design.capital_cost, design.operating_cost, design.total_annual_cost])
    before = books[name].study.recommendation
    advice = replace_network(before, later)
    appraisal = advice.appraisal
    assert appraisal.saving_per_year != pytest.approx(before.appraisal.saving_per_year) or edits != "usual"
    figures = [read_name(book, key) for key in ("saving_per_year", "investment", "net_present_value")]
    assert figures == pytest.approx(
        [appraisal.saving_per_year, appraisal.investment, appraisal.npv], rel=1e-9, abs=1e-4
    )
    currency = later.schedule.basis.costs.currency
    for outcome in vary_saving(advice):
        row = (cell(book, "Business case", outcome.variation.name, f"Operating cost saved ({currency}/year)"),)
        row += tuple(row[0].offset(column=step) for step in range(1, 5))
        payback = "no saving" if outcome.payback_years is None else outcome.payback_years
        expected = outcome.saving_per_year, outcome.extra_capital, outcome.net_saving_per_year, payback, outcome.npv
        assert all(map(is_same, (each.value for each in row), expected))
    measures = [value for sheet in ("Summary", "Business case") for row in book[sheet].values for value in row]
    tonne = 1 / units_of(later).of("emissions").factor
    per_tonne = None if before.appraisal.co2_saved_t_year is None else appraisal.cost_per_tonne_co2
    for value, factor in (appraisal.irr, 100), (per_tonne, tonne), (appraisal.payback_years, 1):
        assert value is None or pytest.approx(value * factor, rel=1e-6) in measures


def replace_network(advice, later):
    """The advice of the run, appraised in the later study, whether or not that would still give it."""
    network = next(design for design in later.designs if design.name == advice.network.name)
    return replace(advice, network=network, baseline=later.baseline, appraisal=appraise_change(later.baseline, network))


@pytest.mark.parametrize("name", SCENARIOS)
def test_no_cell_goes_stale(books, name, tmp_path):
    """Every figure, sentence and chart point is that of a workbook that is written at the edited prices."""
    path = books[name].recalculated["usual"]
    write_workbook(evaluate_edited(books[name], "usual", SCENARIOS[name].depth), tmp_path / "later.xlsx")
    found, expected = (
        {at: value for at, value in read_values(each).items() if at[0] not in NOT_COMPARED}
        for each in (path, tmp_path / "later.xlsx")
    )
    assert [each for each in list_differences(found, expected) if not tells_of_the_edit(*each[2:])] == []


def tells_of_the_edit(found, expected):
    """An assumed price says that it is edited, where a new run calls it given."""
    is_marked = AS_RUN in str(found) or "Prices have been edited" in str(found)
    return is_marked or (found in DATA and expected in DATA)


@pytest.mark.parametrize("name", SCENARIOS)
def test_a_sentence_that_quotes_money_is_a_formula(books, name):
    currency, book = units_of(books[name].study).currency, load_workbook(books[name].written)
    cells = (each for sheet in book if sheet.title not in NOT_COMPARED for row in sheet.iter_rows() for each in row)
    quote = re.compile(rf"\d {re.escape(currency)}|% interest|\d h a year")
    assert [each.value for each in cells if each.data_type == "s" and quote.search(each.value)] == []


@pytest.mark.parametrize("name", SCENARIOS)
def test_a_workbook_that_was_only_saved_again_gives_the_same_study(books, name):
    study, again = books[name].study, targeted(books[name].recalculated["none"])
    assert again.edits == ()
    given = {key: value for key, value in again.settings.items() if key not in ("network", "stream")}
    assert leaves(given) == close_to(leaves({key: study.settings[key] for key in given}))
    assert study.settings.keys() - given.keys() <= {"stream"}
    assert again.schedule.basis.costs.process == study.schedule.basis.costs.process
