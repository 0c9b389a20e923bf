"""The Results view. The figures follow by hand from the constructed plants, or are those of the command line."""

import io

import openpyxl
import pytest

import flowpinch
from extractor.settings.files import read_settings
from extractor.workbench.changes import GridEdit, LastProject
from extractor.workbench.designs import list_designs
from extractor.workbench.downloads import DOWNLOADS, make_settings_file
from extractor.workbench.kept_designs import Search
from extractor.workbench.rating import rate_design
from extractor.workbench.samples import read_sample
from extractor.workbench.state import design_state, open_state
from extractor.workbench.uploads import Upload
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from pinchcore.errors import InputError
from pinchcore.notes import Notes
from tests.builders.small_plants import FOULED, ONE_MATCH, TWO_PAIRS
from tests.extractor.workbench.steps import QUICK, tell
from tests.samples import SAMPLES

RETROFIT = Search(("retrofit",))


def show(state, section, **picked):
    return VIEWS["results"](state, Choice(section=section, **picked))


def read_tables(view):
    """By its card's title, each table as a list of rows by column."""
    return {
        card["title"]: [
            {column["text"]: cell["text"] for column, cell in zip(block["columns"], row, strict=True)}
            for row in block["rows"]
        ]
        for card in view["cards"]
        for block in card["blocks"]
        if "rows" in block
    }


@pytest.fixture(scope="module")
def retrofit():
    return design_state(open_state(Upload("plant.csv", TWO_PAIRS), {}, QUICK), RETROFIT, QUICK)


@pytest.fixture(scope="module")
def stopped(retrofit):
    return LastProject(last=1).apply(retrofit, QUICK)


def test_each_project_marks_its_own_units_only(retrofit):
    for number, unit in (1, "X1"), (2, "X2"), (99, "X2"):
        view = show(retrofit, "projects", project=number)
        assert view["changed"] == [unit]
    drawn = {shape["unit"] for shape in show(retrofit, "projects", project=1)["drawing"]["shapes"]}
    assert ("X1" in drawn, "X2" in drawn) == (True, False)


def test_the_advice_and_the_files_stop_at_the_chosen_project(retrofit, stopped):
    assert retrofit.study.recommended.utility_kW("hot") == pytest.approx(0, abs=1)
    assert stopped.study.recommended.utility_kW("hot") == pytest.approx(600, abs=1)
    assert len(stopped.study.recommendation.projects) == 1
    assert len(show(stopped, "projects")["projects"]) == 2
    sheets = openpyxl.load_workbook(io.BytesIO(DOWNLOADS["data_sheets"](stopped, {"network": "retrofit"}).data))
    assert sheets.sheetnames[:2] == ["Exchangers", "X1"]
    assert "X2" not in sheets.sheetnames


def test_a_new_search_is_not_cut_where_a_workbook_stopped_the_last(stopped):
    state = design_state(open_state(DOWNLOADS["workbook"](stopped, {}), {}, QUICK), RETROFIT, QUICK)
    assert state.study.recommended.utility_kW("hot") == pytest.approx(0, abs=1)
    assert LastProject(last=2).apply(state, QUICK).given == state.given


def test_no_warning_is_of_a_project_that_is_left_out(monkeypatch):
    def warn_of_all(design, notes):
        notes.warnings.extend(f"{unit.exchanger.id} is slow." for unit in design.units)

    monkeypatch.setattr("extractor.stages.equipment_notes._warn_of_slow_units", warn_of_all)
    whole = design_state(open_state(Upload("plant.csv", TWO_PAIRS), {}, QUICK), RETROFIT, QUICK)
    told = tell(LastProject(last=1).apply(whole, QUICK))
    assert ("X2 is slow" in tell(whole), "X1 is slow" in told, "X2 is slow" in told) == (True, True, False)


def test_the_saved_settings_repeat_the_choice(stopped, tmp_path):
    (source := tmp_path / "plant.csv").write_bytes(TWO_PAIRS)
    (settings := tmp_path / "settings.toml").write_bytes(make_settings_file(stopped).data)
    result = flowpinch.run(source, settings=settings, designs=["retrofit"], time_limit=1)
    assert result.networks["hot_utility_kW"].item() == pytest.approx(600, abs=1)


def test_the_choice_is_taken_back_and_does_not_outlive_its_list(stopped):
    for state in LastProject(last=2).apply(stopped, QUICK), design_state(stopped, RETROFIT, QUICK):
        assert (len(state.study.retrofit_steps), state.given) == (2, {})
    with pytest.raises(InputError, match="no project 3"):
        LastProject(last=3).apply(stopped, QUICK)


def test_an_own_change_to_the_plant_is_a_project_and_is_named_where_it_beats_those_taken(retrofit):
    plant = open_state(Upload("plant.csv", TWO_PAIRS), {}, QUICK)
    view = show(GridEdit(action="add", network="existing", hot="Product", cold="Feed").apply(plant, QUICK), "projects")
    assert (view["network"], view["changed"], view["taken"], view["rival"]) == ("own", ["X1"], 1, "")
    with_both = GridEdit(action="lock", network="retrofit", unit="X1").apply(retrofit, QUICK)
    assert show(LastProject(last=1).apply(with_both, QUICK), "projects")["rival"] == "Own"


def test_a_data_sheet_is_of_one_exchanger(retrofit):
    file = DOWNLOADS["data_sheets"](retrofit, {"network": "retrofit", "unit": "X2"})
    names = openpyxl.load_workbook(io.BytesIO(file.data)).sheetnames
    assert (file.name, "X1" in names, "X2" in names) == ("plant_retrofit_X2_data_sheet.xlsx", False, True)
    with pytest.raises(InputError, match="no new or changed exchanger C1"):
        DOWNLOADS["data_sheets"](retrofit, {"network": "retrofit", "unit": "C1"})


@pytest.mark.parametrize("network", ["", "own"])
def test_a_fouled_match_is_rated_as_by_effectiveness(network):
    state = open_state(Upload("plant.csv", ONE_MATCH), FOULED, QUICK)
    state = GridEdit(action="lock", network="existing", unit="H1").apply(state, QUICK) if network else state
    rated = rate_design(state, list_designs(state)[network or "existing"], Notes()).ratings
    assert [rating.duties_kW["E1"] for rating in rated] == pytest.approx([500, 1000 / 3], rel=1e-3)
    (first,) = read_tables(show(state, "rating", network=network, rate=True))["Which exchanger to clean first"]
    assert (first["Case"], first["Unit"], first["More recovery (kW)"]) == ("Fouled", "E1", "166.7")


def test_a_designed_network_keeps_its_duties_when_it_is_rated_as_given(retrofit):
    (rating,) = rate_design(retrofit, list_designs(retrofit)["retrofit"], Notes()).ratings
    assert (rating.recovery_kW, rating.subject) == (pytest.approx(2600, abs=1), "the retrofit network")


def test_a_network_for_several_cases_is_rated_in_each_under_its_own_name():
    state = open_state(Upload.read(SAMPLES / "seasons.csv"), read_settings(SAMPLES / "seasons.toml"), QUICK)
    state = design_state(state, Search(("practical",)), QUICK)
    rows = read_tables(show(state, "rating", network="practical", rate=True))["Rating of the practical network"]
    assert [row["Case"] for row in rows] == ["As given", "Harvest", "Winter", "Summer"]


def test_a_section_is_offered_where_it_can_have_something(retrofit):
    site, batch = open_state(Upload.read(SAMPLES / "site.csv"), {}, QUICK), read_sample("salt_batch.csv")
    offered = [show(state, "")["sections"] for state in (retrofit, site, open_state(*batch, QUICK))]
    found = [[name in each for name in ("projects", "site", "rating")] for each in offered]
    assert found == [[True, False, True], [False, True, True], [False, False, False]]
