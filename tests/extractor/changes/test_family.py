"""What every kind of change goes through: the search, the list, and the designs once it is accepted."""

import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from extractor import api
from extractor.stages.pipeline import Request, run_study
from pinchcore.errors import InputError
from pinchcore.report.advice import word_advice
from pinchcore.study import units_of
from tests.builders.shifted_columns import INVESTMENT, PLANT, SETTINGS, TABLE, offer_shifts
from tests.pinchcore.report.studies import SAMPLES, texts


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "columns.csv").write_text(TABLE, "utf-8")
    return path


@pytest.fixture
def plant(tmp_path):
    (path := tmp_path / "plant.csv").write_text(PLANT, "utf-8")
    return path


def find_changes(path, **more):
    return api.target(path, settings=SETTINGS | more, changes=True).to_dict()


def test_nothing_is_looked_for_unless_asked(table, monkeypatch):
    offer_shifts(monkeypatch, [40])
    assert api.target(table, settings=SETTINGS).process_changes.empty


def test_one_column_is_lifted_until_it_drives_the_other(table, monkeypatch):
    offer_shifts(monkeypatch, [20, 40, 45, 60])
    best = find_changes(table)["process_changes"][0]
    # At 40 K the lifted column takes 1,400 kW, and its condenser does the other's 1,000. Cooling falls alike.
    assert (best["kind"], best["hot_utility_kW"], best["risks"]) == ("shift", pytest.approx(1400), ["it may flood"])
    assert best["settings"] == {"stream": {best["unit"]: {"shift": 40}}}
    assert best["saving_per_year"] == pytest.approx(600 * 110)
    assert best["investment"] == pytest.approx(INVESTMENT + best["exchanger_cost"])


def test_two_columns_move_together_where_neither_gains_alone(table, monkeypatch):
    offer_shifts(monkeypatch, [shift for shift in range(-25, 26) if shift])
    (only,) = find_changes(table)["process_changes"]
    # 20 K each: both take 1,200 kW, and one condenser does all of the other reboiler.
    assert (set(only["unit"].split(" + ")), only["hot_utility_kW"]) == ({"A", "B"}, pytest.approx(1200))
    assert sorted(own["shift"] for own in only["settings"]["stream"].values()) == [-20, 20]


def test_a_modest_change_is_listed_beside_a_dear_one_and_a_hopeless_one_is_not(table, monkeypatch):
    # 40 K saves 66,000 a year and 70 K saves 33,000, before a fifth of the investment.
    offer_shifts(monkeypatch, [40, 70], price={40: 100_000, 70: 1_000}.get)
    listed = [each["settings"]["stream"].get("A") for each in find_changes(table)["process_changes"]]
    assert list(filter(None, listed)) == [{"shift": 40}, {"shift": 70}]
    offer_shifts(monkeypatch, [40], price=lambda _: 700_000)
    assert not find_changes(table)["process_changes"]


def test_what_a_kelvin_is_worth_is_listed_with_the_changes():
    # H4 arrives above the pinch, with 250 kW for each kelvin.
    best = api.target(SAMPLES / "four_stream.csv", changes=True).to_dict()["kelvin_values"][0]
    assert (best["stream"], best["end"], best["heating_kW"]) == ("H4", "supply", pytest.approx(250))


def test_a_unit_with_no_change_says_why(table, monkeypatch):
    offer_shifts(monkeypatch, [5])
    result = find_changes(table)
    assert not result["process_changes"]
    assert "Nothing that was tried" in result["unchanged_units"]["A"]
    offer_shifts(monkeypatch, [])
    assert find_changes(table)["unchanged_units"]["B"] == "It has no other way to run."


def test_columns_in_zones_that_are_kept_apart_gain_nothing(table, monkeypatch):
    offer_shifts(monkeypatch, [40])
    zones = {unit: [f"{unit} reboiler", f"{unit} condenser"] for unit in "AB"}
    assert not find_changes(table, site={"zones": zones})["process_changes"]


def test_a_change_saves_only_in_the_cases_in_which_both_columns_run(table, monkeypatch):
    offer_shifts(monkeypatch, [40])
    cases = [
        {"name": "Both", "hours_per_year": 6000},
        {"name": "A alone", "hours_per_year": 2000, "off": ["B reboiler", "B condenser"]},
    ]
    savings = {each["unit"]: each["saving_per_year"] for each in find_changes(table, case=cases)["process_changes"]}
    assert savings == pytest.approx({"B": 0.75 * 600 * 110, "A": (0.75 * 600 - 0.25 * 400) * 110})


def test_a_cases_duty_is_of_the_process_as_given(table, monkeypatch):
    offer_shifts(monkeypatch, [], {"A": 10})
    case = {"name": "Half", "hours_per_year": 8000, "stream": {"A reboiler": {"duty_kW": 500}}}
    result = api.target(table, settings=SETTINGS | {"case": [case]})
    assert result.targets["hot_utility_kW"] == pytest.approx(500 * 1.1 + 1000)
    case["stream"] = {"A reboiler": {"t_supply_C": 90, "t_target_C": 90}}
    with pytest.raises(InputError, match="which a change to the process moves too"):
        api.target(table, settings=SETTINGS | {"case": [case]})


@settings(max_examples=8, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.integers(-35, 70).filter(bool), min_size=1, max_size=5, unique=True))
def test_accepting_a_change_gives_the_target_that_it_promised(table, monkeypatch, shifts_K):
    offer_shifts(monkeypatch, [*shifts_K, 50])
    best = find_changes(table)["process_changes"][0]
    offer_shifts(monkeypatch, [], {unit: own["shift"] for unit, own in best["settings"]["stream"].items()})
    result = api.target(table, settings=SETTINGS).to_dict()
    (accepted,) = result["process_changes"]
    assert result["targets"]["hot_utility_kW"] == pytest.approx(best["hot_utility_kW"])
    assert (accepted["accepted"], accepted["saving_per_year"]) == (True, pytest.approx(best["saving_per_year"]))


def test_a_new_plant_with_a_change_counts_from_the_process_as_given(table, monkeypatch):
    offer_shifts(monkeypatch, [], {"A": 40})
    result = api.run(table, settings=SETTINGS, designs=["practical"], time_limit=1).to_dict()
    assert (result["no_recovery"]["hot_utility_kW"], result["networks"][0]["hot_utility_kW"]) == pytest.approx(
        (2000, 1400)
    )
    assert result["recommendation"]["saving_per_year"] == pytest.approx(600 * 110)
    # With U = 1, as given: 10 + 11.11 + 16.67 + 20 m². Changed: 23.33 + 100 + 4 + 20 m². Both have four units.
    assert result["recommendation"]["investment"] == pytest.approx(INVESTMENT + 100 * (147.333 - 57.778), rel=1e-3)


def test_a_change_that_loses_alone_is_one_project_with_the_match_that_it_allows(plant, monkeypatch):
    offer_shifts(monkeypatch, [], {"A": 40})
    result = api.run(plant, settings=SETTINGS, designs=["retrofit"], time_limit=2).to_dict()
    advice = result["recommendation"]
    (project,) = advice["projects"]
    assert result["existing"]["hot_utility_kW"] == pytest.approx(2000)
    assert advice["saving_per_year"] == pytest.approx(600 * 110, rel=1e-3)
    assert project["work"][0] == "Shift A by 40 K."
    # The reboiler passes 1.4 times the heat at 60 K in place of 100 K, and so needs 2.33 times the area.
    today, changed = (
        sum(unit["area_m2"] for unit in plant["exchangers"] if unit["cold"] == "A reboiler")
        for plant in (result["existing"], result["networks"][0])
    )
    assert changed / today == pytest.approx(1.4 * 100 / 60)
    assert advice["investment"] > INVESTMENT + 100 * 0.98 * (changed - today)


def test_a_change_that_does_not_pay_leaves_todays_plant_recommended(plant, monkeypatch):
    offer_shifts(monkeypatch, [], {"A": 10})
    result = api.run(plant, settings=SETTINGS, designs=["retrofit"], time_limit=1).to_dict()
    assert result["recommended"] == "existing"
    assert result["networks"][0]["hot_utility_kW"] == pytest.approx(2100)


def test_a_reboiler_that_its_steam_no_longer_reaches_is_replaced(plant, monkeypatch):
    offer_shifts(monkeypatch, [], {"A": 40})
    steam, water = SETTINGS["utility"]
    utilities = [steam | {"t_in_C": 130, "t_out_C": 130}, steam | {"name": "Hot steam"}, water]
    result = api.run(plant, settings=SETTINGS | {"utility": utilities}, designs=["retrofit"], time_limit=2).to_dict()
    (heater,) = (unit for unit in result["networks"][0]["exchangers"] if unit["cold"] == "A reboiler")
    assert (heater["hot"], heater["capital_cost"]) == ("Hot steam", pytest.approx(1000 + 100 * heater["area_m2"]))


def test_a_gain_that_todays_close_exchanger_has_already_is_not_proposed(tmp_path, monkeypatch):
    """A's condenser drives B's reboiler across 5 K. The targets at 10 K would credit a shift of 5 K with that."""
    header, steam, *_, water = PLANT.splitlines()
    rows = header, steam, "E1,A condenser,B reboiler,80,80,75,75,1000", water.replace("70", "50")
    (path := tmp_path / "close.csv").write_text("\n".join(rows), "utf-8")
    offer_shifts(monkeypatch, [-5, 5])
    result = find_changes(path)
    assert (result["existing"]["hot_utility_kW"], result["targets"]["hot_utility_kW"]) == pytest.approx((1000, 2000))
    assert not result["process_changes"]
    assert "Today's E1 comes within 5.0 K" in result["unchanged_units"]["A"]


def test_no_change_is_credited_with_the_heat_that_an_accepted_machine_saves(table, monkeypatch):
    offer_shifts(monkeypatch, [40])
    result = find_changes(table, heat_pump={"accept": True})
    assert result["targets"]["hot_utility_kW"] < 1400  # which is what the shift would leave
    assert not result["process_changes"]
    assert not result["kelvin_values"]
    assert "beside an accepted machine" in result["unchanged_units"]["A"]


def test_a_better_variant_is_not_named_as_the_accepted_one(table, monkeypatch):
    offer_shifts(monkeypatch, [40], {"A": 70})
    changes = run_study(table, Request("target", SETTINGS | {"find_changes": True})).process_changes
    assert [change.name for change in changes.ranked if change.unit == "A"] == ["A: shift (2)", "A: shift"]


def test_less_of_an_accepted_change_that_loses_is_not_proposed_as_a_saving(table, monkeypatch):
    offer_shifts(monkeypatch, [5], {"A": 20})  # each costs heat, and gains nothing
    assert [each["accepted"] for each in find_changes(table)["process_changes"]] == [True]


def test_the_workbook_prices_the_change_and_calls_none_of_its_saving_recovered(plant, monkeypatch, tmp_path):
    offer_shifts(monkeypatch, [], {"A": 40})
    api.run(plant, settings=SETTINGS, designs=["retrofit"], time_limit=1).save_workbook(
        path := tmp_path / "result.xlsx"
    )
    book = load_workbook(path, data_only=True)
    rows = ([value for value in row if value is not None] for row in book["Business case"].values)
    assert ["Project 1", "change to the process", INVESTMENT] in rows
    assert "from the change to the process" in texts(book, "Summary")
    assert "ecovered" not in texts(book, "Summary")


def advise(plant, **more):
    study = run_study(plant, Request("run", SETTINGS | more, designs=("retrofit",)))
    return word_advice(study, units_of(study))


def test_the_summary_says_what_a_change_is_and_its_first_risk(plant, monkeypatch):
    offer_shifts(monkeypatch, [40])
    advice = advise(plant)
    first = advice.other_changes[0]
    assert "No change to its exchangers was found that pays" in advice.headline
    assert re.fullmatch(r"Shift [AB] by 40 K\. .* saves a further 66,000 .* Mind that it may flood\. See .*", first)


def test_the_summary_names_nothing_that_counts_from_a_change_that_is_not_advised(plant, monkeypatch):
    offer_shifts(monkeypatch, [40], {"A": 10})
    assert not advise(plant).other_changes


def test_the_summary_says_that_heating_a_product_less_is_no_recovery(tmp_path):
    (path := tmp_path / "heater.csv").write_text(f"{PLANT.splitlines()[0]}\nH,Steam,Feed,,,20,120,1000", "utf-8")
    first = advise(path, stream={"Feed": {"t_target_range_C": [100, 130]}}).other_changes[0]
    assert first.startswith("Heat Feed to 100.")
    assert "no heat recovery" in first
