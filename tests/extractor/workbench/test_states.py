"""A state of the workbench is the study that the command line gives for its settings file."""

import json
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowpinch
from extractor.results.result import Result
from extractor.workbench import state as states
from extractor.workbench.changes import Approach, GridEdit, SettingsText, Switch
from extractor.workbench.downloads import make_settings_file, make_workbook, write_command
from extractor.workbench.history import Bench
from extractor.workbench.samples import SAMPLES, read_sample
from extractor.workbench.saved_studies import SavedStudies
from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload, clean_name
from extractor.workbench.utility_form import list_utility_rows
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from pinchcore.errors import InputError
from pinchcore.notes.quoting import write_toml
from tests.extractor.workbench.steps import QUICK, change, fill
from tests.samples import FOUR_STREAM
from tests.samples import SAMPLES as FOLDER


@pytest.fixture(scope="module")
def four():
    return open_state(Upload.read(FOUR_STREAM), {}, QUICK)


def save_settings(state, folder):
    (path := folder / "settings.toml").write_bytes(make_settings_file(state).data)
    return path


@pytest.mark.parametrize("name", SAMPLES)
def test_every_view_of_every_sample_can_be_sent(name):
    state = open_state(*read_sample(name), QUICK)
    choice = Choice(duty=state.study.duties[0].name, approach=0)
    assert all(len(json.dumps(describe(state, choice), allow_nan=False)) > 50 for describe in VIEWS.values())


def test_the_settings_file_and_the_workbook_hold_every_change(tmp_path):
    state = open_state(*read_sample("aniline.fsd"), QUICK)
    utilities = list_utility_rows(state)
    utilities[0] |= {"price": 25, "price_unit": "per GJ"}
    state = change(
        state,
        Switch(duty="E-10", included=False),
        Approach(value=14),
        fill({"utility": utilities}),
        fill({"hours_per_year": 6000, "currency": "€", "exchanger_cost.fixed": 5000}),
        fill({"no_splits": True, "forbidden": [{"hot": "R-1", "cold": "E-1"}]}),
    )
    repeated = flowpinch.target(FOLDER / "aniline.fsd", settings=save_settings(state, tmp_path))
    assert Result(state.study, ()).to_dict() == repeated.to_dict()
    assert {table["kind"] for table in state.given["utility"]} == {"hot"}  # the cold ones stay assumed
    assert write_command(state) == "flowpinch target aniline.fsd --settings aniline_settings.toml"

    reopened = open_state(make_workbook(state), {}, QUICK)
    assert reopened.study.cost_targets.total_annual_cost == pytest.approx(state.study.cost_targets.total_annual_cost)
    assert reopened.schedule.basis.rules == state.schedule.basis.rules
    assert [duty.included for duty in reopened.study.duties] == [duty.included for duty in state.study.duties]


def test_the_pinch_is_marked_between_the_composite_curves(four):
    mark = VIEWS["curves"](four, Choice(approach=20))["charts"][0]["series"][-1]
    # Below 160 °C, H2 gives 150 kW/K from 40 °C, and H4 250 kW/K from 80 °C.
    assert (mark["x"][0], mark["y"][:2]) == (pytest.approx(150 * 120 + 250 * 80), [140, 160])


def test_the_settings_file_repeats_the_user_s_network(four, tmp_path):
    state = change(four, GridEdit(action="add", hot="H2", cold="C3"))
    again = open_state(four.upload, tomllib.loads(save_settings(state, tmp_path).read_text("utf-8")), QUICK)
    assert again.study.designs[0].total_annual_cost == pytest.approx(state.study.designs[0].total_annual_cost)
    assert write_command(state).startswith("flowpinch run ")


def test_the_file_is_read_again_only_for_a_setting_that_could_change_its_reading(four):
    assert change(four, Approach(value=15)).extracted is four.extracted
    assert change(four, GridEdit(action="clear")).targeted is four.targeted
    assert change(four, SettingsText(text="segment_tolerance_K = 2")).extracted is not four.extracted
    assert not states.LATER_KEYS & {"include", "exclude", "stream", "site", "units"}


def test_figures_are_typed_in_the_units_that_are_shown(four):
    state = change(four, fill({"units": "US"}), Approach(value=36))
    state = change(state, GridEdit(action="add", hot="H2", cold="C3"), GridEdit(action="duty", unit="X1", duty=10))
    assert (state.given["dt_min_K"], state.study.designs[0].recovery_kW) == (20, pytest.approx(2930.71))


def test_a_stream_that_is_switched_off_takes_its_units_with_it(four):
    matches = GridEdit(action="add", hot="H2", cold="C3"), GridEdit(action="add", hot="H4", cold="C1")
    state = change(four, *matches, Switch(duty="C3", included=False))
    assert [unit.exchanger.id for unit in state.study.designs[0].recovery_units] == ["X2"]
    assert "X1" in state.notices[0]
    assert "exclude" not in change(state, Switch(duty="C3", included=True)).given


def test_with_every_duty_off_the_plant_is_still_shown(four):
    state = change(four, *(Switch(duty=duty.name, included=False) for duty in four.study.duties))
    assert "left out" in VIEWS["plant"](state, Choice())["warnings"][0]
    assert VIEWS["settings"](state, Choice())["values"]["stream"] == {}
    assert change(state, Switch(duty="H2", included=True)).schedule.basis.targets.cold_utility_kW == 31_500


def test_a_change_that_fails_leaves_the_history_as_it_was(four, tmp_path):
    bench = Bench(SavedStudies(tmp_path))
    for make in lambda _: four, lambda effort: Approach(value=20).apply(four, effort):
        bench.change(make)
    bench.undo()
    with pytest.raises(InputError, match="dt_min_K"):
        bench.change(lambda effort: SettingsText(text="dt_mn_K = 3").apply(four, effort))
    bench.redo()
    assert (bench.state.given, bench.progress) == ({"dt_min_K": 20}, None)


def test_one_change_is_made_at_a_time(tmp_path):
    bench = Bench(SavedStudies(tmp_path))
    with pytest.raises(InputError, match="still under way"):
        bench.change(lambda _: bench.undo())


KEYS = st.text(max_size=5)
SCALARS = st.booleans() | st.integers(-999, 999) | st.sampled_from([0.125, 1e-7, 3e14]) | st.text(max_size=5)


VALUES = st.recursive(SCALARS, lambda v: st.lists(v, max_size=2) | st.dictionaries(KEYS, v, max_size=2), max_leaves=5)


@given(st.dictionaries(KEYS, VALUES, max_size=3))
def test_any_settings_are_read_back_as_they_were_written(settings):
    assert tomllib.loads(write_toml(settings)) == settings


@given(st.text())
def test_any_name_becomes_one_plain_file_name(name):
    cleaned = clean_name(name)
    assert cleaned.strip(".")
    assert not set(cleaned) & set("/\\:\0\r\n")
    assert clean_name(cleaned) == cleaned


def test_the_carbon_price_of_the_form_is_charged_once_also_after_the_workbook(four, tmp_path):
    state = change(four, fill({"carbon_price": 100}))
    (path := tmp_path / "taxed.xlsx").write_bytes(make_workbook(state).data)
    plain = four.study.no_recovery
    bills = state.study.no_recovery.operating_cost, flowpinch.target(path).to_dict()["no_recovery"]["operating_cost"]
    assert bills == pytest.approx([plain.operating_cost + 100 * plain.co2_t_year] * 2)
    assert list_utility_rows(state) == list_utility_rows(four)
