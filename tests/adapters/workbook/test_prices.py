"""The cells that formulas follow, read back by a run."""

from dataclasses import replace

import pytest

from extractor.settings.files import overlay_settings
from pinchcore.errors import InputError
from pinchcore.networks.sizing import size_exchanger
from pinchcore.streams import Segment
from tests.builders.editor import Editor
from tests.builders.wording import words_of
from tests.pinchcore.report.studies import FOUR_STREAMS, UTILITIES, cell, targeted

CASES = [{"name": "Full", "hours_per_year": 5000}, {"name": "Full", "hours_per_year": 2000, "flow": 0.5}]


def edit(tmp_path, text=FOUR_STREAMS, **settings):
    return Editor(targeted(tmp_path / "four.csv", text, **settings), tmp_path)


def test_an_edited_constant_leaves_the_rest_of_a_built_in_law_as_it_was(tmp_path):
    editor, before = edit(tmp_path), targeted(tmp_path / "four.csv").problem.costs
    editor.set("Settings", "exchanger_cost.factor", "Value", 5000)
    study = editor.study()
    assert study.settings["adjusted_cost"] == {"exchanger_cost": {"factor": 5000}}
    law = replace(before.process, factor=5000)
    assert study.problem.costs == replace(before, process=law, heater=law, cooler=law)
    again = Editor(study, tmp_path)
    row = [cell(again.book, "Settings", "exchanger_cost.factor", title).value for title in ("Value", "Assumed value")]
    assert (row, again.study().settings["adjusted_cost"]) == ([5000, 4182], study.settings["adjusted_cost"])


def test_without_its_assumed_values_a_law_is_the_user_s_own(tmp_path):
    editor = edit(tmp_path)
    for key, value in {"fixed": 8000, "factor": 500, "exponent": 0.75}.items():
        editor.set("Settings", f"exchanger_cost.{key}", "Value", value)
        editor.set("Settings", f"exchanger_cost.{key}", "Assumed value", None)
    law = editor.study().problem.costs.process
    assert (law.capital(16, 2), law.prices_series) == (pytest.approx(8000 + 500 * 8), False)


def test_an_adjustment_spares_what_is_given(tmp_path):
    adjusted = {"exchanger_cost": {"fixed": 7, "factor": 9}, "cooler_cost": {"fixed": 3}}
    costs = targeted(
        tmp_path / "four.csv",
        FOUR_STREAMS,
        adjusted_cost=adjusted,
        heater_cost={"factor": 2},
        cooler_cost={"factor": 5},
    ).problem.costs
    laws = costs.process, costs.heater, costs.cooler
    assert [(law.fixed, law.factor, law.exponent) for law in laws] == [(7, 9, 0.71), (0, 2, 1), (3, 5, 1)]
    own = {"exchanger_cost": {"factor": 1}}
    assert overlay_settings({"adjusted_cost": adjusted}, own) == own | {"adjusted_cost": {"cooler_cost": {"fixed": 3}}}
    with pytest.raises(InputError, match="no cost law named") as caught:
        targeted(tmp_path / "four.csv", adjusted_cost={"exchanger": {"factor": 1}})
    assert "exchanger_cost" in str(caught.value.remedy)


def test_each_case_has_a_cell_for_its_hours(tmp_path):
    assert edit(tmp_path, case=CASES).study().settings["case"] == CASES
    editor = edit(tmp_path, case=CASES)
    editor.set("Settings", 'case."Full (2)".hours_per_year', "Value", 1500)
    schedule = editor.study().schedule
    assert [each.hours_per_year for each in (*schedule.periods, schedule.basis.costs)] == [5000, 1500, 6500]


def test_a_new_list_of_cases_replaces_the_old_unless_their_hours_are_edited_too(tmp_path):
    editor = edit(tmp_path, case=CASES)
    editor.set("Settings", "case", "Value", '[{"name": "Full", "hours_per_year": 100}]')
    assert editor.study().settings["case"] == [{"name": "Full", "hours_per_year": 100}]
    editor = edit(tmp_path, case=CASES)
    editor.set("Settings", "case", "Value", '[{"name": "Full"}]')
    edited = editor.set("Settings", 'case."Full (2)".hours_per_year', "Value", 1500)
    with pytest.raises(InputError, match="there is no case named") as caught:
        editor.study()
    assert caught.value.place == f"Settings!{edited.coordinate}"


def test_a_utility_in_reserve_is_the_user_s_only_once_it_is_edited(tmp_path):
    editor = edit(tmp_path, FOUR_STREAMS + "E,300,400,100\n", utility=UTILITIES)
    assert cell(editor.book, "Utility data", "Fired heat", "Data").value == "in reserve"
    assert editor.study().settings["utility"] == UTILITIES
    editor.set("Utility data", "Fired heat", "Price", 90)
    furnace = editor.study().problem.utility_by_name["Fired heat"]
    assert (furnace.cost_per_kW_year, furnace.assumed) == (pytest.approx(90 * 8), False)


def test_a_usual_price_stays_assumed_beside_one_that_is_edited(tmp_path):
    editor = edit(tmp_path)
    editor.set("Utility data", "HP steam", "Price", 80)
    offered = editor.study().problem.utility_by_name
    assert [offered[name].has_assumed_price for name in ("LP steam", "MP steam", "HP steam")] == [True, True, False]


def test_another_unit_of_a_price_is_told(tmp_path):
    editor = edit(tmp_path, utility=UTILITIES)
    editor.set("Utility data", "Steam", "Price is", "per MWh")
    assert [each.text for each in editor.study().edits] == ['Price unit of Steam is "per MWh", and was "per kW year"']


def test_the_sheet_says_when_each_edit_takes_effect(tmp_path):
    book, keys = edit(tmp_path).book, ("hours_per_year", "exchanger_cost.years", "dt_min_K")
    effects = [cell(book, "Settings", key, "An edit takes effect").value for key in keys]
    assert effects == ["at once", "at once", "in a new run"]
    assert book.defined_names["hours_per_year"].attr_text == "'Settings'!$B$" + str(
        cell(book, "Settings", keys[0], "Value").row
    )


def test_a_price_of_power_alone_is_for_pumping_and_no_fault(tmp_path):
    study = targeted(tmp_path / "four.csv", FOUR_STREAMS, power={"electricity_per_MWh": 200})
    assert study.problem.costs.power_per_kWh == pytest.approx(0.2)
    assert not [text for text in words_of(study.warnings) if "has no effect" in text]


def test_the_last_digit_of_a_cell_adds_no_shell():
    """A cooler's outlets meet at 30 °C, which is as far as one shell goes."""
    hot, cold = ([Segment(238.5, t_C, 1, 1)] for t_C in (30.0, 30.0 - 1e-13)), (Segment(20, 30, 1, 1),)
    assert [size_exchanger(tuple(own), cold, 17.5, None).shells for own in hot] == [1, 1]
