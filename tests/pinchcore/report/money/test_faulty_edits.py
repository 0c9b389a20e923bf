"""Edits after which the formulas cannot give what a run would, as LibreOffice recalculates them."""

import re
from collections import ChainMap

import pytest
from openpyxl import load_workbook

from pinchcore.report.inputs.watch import holds_number
from pinchcore.report.toolkit.formulas import enter
from pinchcore.report.workbook import write_workbook
from tests.builders.libreoffice import save_again
from tests.pinchcore.report.money.scenarios import edit_workbook, read_name
from tests.pinchcore.report.studies import FOUR_STREAMS, UTILITIES, cell, targeted, texts

FURNACE = {"name": "Furnace", "kind": "hot", "t_in_C": 900}
# For each workbook, the edits by the inputs that the Summary is to name
FAULTY = {
    "text": {
        "Price of Steam": {"price_Steam": "90 $"},
        "Carbon price": {"carbon_price": "50"},
        "Unit of the price of Water": {"price_unit_Water": "per t"},
    },
    "blanks": {
        "Price of Water": {"price_Water": None},
        "Unit of the price of Steam": {"price_unit_Steam": None},
        "Exchanger cost: Cost factor": {"exchanger_cost_factor": None},  # which the user gave
    },
    "numbers": {
        "Price of Steam": {"price_Steam": "=1/0"},
        "Unit of the price of Furnace": {"price_Furnace": 9, "price_unit_Furnace": "per tonne"},
        "Exchanger cost: Interest": {"interest": 5},
        "Exchanger cost: Payoff time": {"years": 0},
        "Operating hours a year": {"hours_per_year": 80_000},
    },
}
SOUND = {"price_Steam": 30, "price_unit_Steam": "per tonne", "interest": 0, "years": None, "hours_per_year": 8784}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edits")
    settings = {"utility": [*UTILITIES, FURNACE], "exchanger_cost": {"factor": 900}}
    study = targeted(folder / "four.csv", FOUR_STREAMS + "E,300,400,100\n", **settings)
    write_workbook(study, written := folder / "written.xlsx")
    edits = {"sound": SOUND} | {name: ChainMap(*own.values()) for name, own in FAULTY.items()}
    paths = [edit_workbook(written, own, folder / f"{name}.xlsx") for name, own in edits.items()]

    book = load_workbook(written)
    steam, water = (cell(book, "Utility data", each["name"], "Utility") for each in UTILITIES)
    steam.value, water.value = water.value, steam.value
    book.save(sorted_rows := folder / "sorted.xlsx")

    book = load_workbook(written)  # as a spreadsheet leaves it when the row of Steam is deleted
    for name in "price_Steam", "price_unit_Steam":
        book.defined_names[name].attr_text = "#REF!"
    moved = cell(book, "Workings", "rows_moved", "Value")
    moved.value = moved.value.replace(f"'Utility data'!{steam.coordinate}=", "#REF!=")
    book.save(deleted := folder / "deleted.xlsx")

    cases = [{"name": "Winter", "hours_per_year": 4000}, {"name": "Summer", "hours_per_year": 4000, "flow": 0.5}]
    write_workbook(targeted(folder / "four.csv", case=cases), seasons := folder / "seasons.xlsx")
    paths.append(edit_workbook(seasons, {"case_Winter_hours_per_year": 5000}, seasons))
    return {path.stem: path for path in (written, *save_again([*paths, sorted_rows, deleted], folder))}


@pytest.mark.parametrize("name", FAULTY)
def test_an_input_that_cannot_be_used_is_named(books, name):
    book = load_workbook(books[name], data_only=True)
    (named,) = re.findall(r"may be WRONG. Correct what is blank, text or out of range: (.*)\.", texts(book, "Summary"))
    assert set(named.split(". ")) == FAULTY[name].keys()
    assert read_name(book, "input_faults") == 1


def test_cases_that_last_more_than_a_year_together_are_told(books):
    assert "out of range: The hours of a year in all." in texts(
        load_workbook(books["seasons"], data_only=True), "Summary"
    )


@pytest.mark.parametrize("name", ["sorted", "deleted"])
def test_rows_that_have_moved_are_told(books, name):
    """A name stays with its cell, so a utility would be billed at another's price, or at the usual one."""
    book = load_workbook(books[name], data_only=True)
    assert "sorted, renamed or deleted, so the money figures may be WRONG" in texts(book, "Summary")
    assert read_name(book, "input_faults") > 0


@pytest.mark.parametrize("name", ["written", "sound"])
def test_a_sound_edit_raises_no_alarm(books, name):
    book = load_workbook(books[name], data_only=True)
    assert ("WRONG" in texts(book, "Summary"), read_name(book, "input_faults")) == (False, 0)


def test_each_sheet_has_the_alarm_in_place_of_its_title(books):
    for sheet in (sheet for sheet in load_workbook(books["written"]) if sheet.sheet_state == "visible"):
        (rule,) = sheet.conditional_formatting["A1"]
        assert (rule.formula, "may be WRONG" in rule.dxf.numFmt.formatCode) == (["input_faults>0"], True)


def test_a_cell_refuses_what_a_run_would(books):
    sheet = (book := load_workbook(books["written"]))["Settings"]
    for key, limits in {
        "hours_per_year": (0, 8784),
        "exchanger_cost.years": (0.1, 200),
        "exchanger_cost.exponent": (0, 2),
    }.items():
        place = cell(book, "Settings", key, "Value").coordinate
        (rule,) = (rule for rule in sheet.data_validations.dataValidation if place in rule)
        assert (float(rule.formula1), float(rule.formula2)) == pytest.approx(limits, abs=1e-5)


def test_a_constant_that_was_written_is_no_fault_though_a_user_could_not_give_it():
    assert holds_number(enter("law_exponent", -0.3), (0, 2), may_be_blank=False)
