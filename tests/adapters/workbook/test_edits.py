from dataclasses import replace

import pytest

from adapters.readers import read_file
from adapters.records import ReadOptions
from pinchcore.errors import InputError
from tests.builders.editor import Editor
from tests.builders.wording import words_of
from tests.pinchcore.report.studies import FOUR_STREAMS, HEADER, SAMPLES, cell, targeted

BOILING = "name,type,supply T (°C),target T (°C),duty (kW)\nB,cold,20,100,80\nB,cold,100,100,500\nB,cold,100,140,20\n"
BOILING += "Gas,hot,300,50,500\n"


@pytest.fixture(scope="module")
def studies(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    # The cost curve takes most of the time, and is not read back.
    return {text: replace(targeted(folder / "table.csv", text), sweep=()) for text in (FOUR_STREAMS, BOILING)}


@pytest.fixture
def four(studies, tmp_path):
    return Editor(studies[FOUR_STREAMS], tmp_path)


@pytest.fixture
def boiling(studies, tmp_path):
    return Editor(studies[BOILING], tmp_path)


def test_editable_cells_are_marked_and_validated(four):
    for header in "Use", "Start (°C)", "End (°C)", "Heat (kW)", "Film coefficient (kW/m² K)":
        found = cell(four.book, "Streams", "A", header)
        assert found.fill.fill_type == "solid"
        assert any(found.coordinate in rule for rule in four.book["Streams"].data_validations.dataValidation)
    assert cell(four.book, "Streams", "A", "Phase").fill.fill_type is None


def test_dt_min(four):
    four.set("Settings", "dt_min_K", "Value", 20)
    study = four.study()
    assert study.problem.targets.hot_utility_kW == pytest.approx(11_500)  # Smith (2005)
    assert not any("ΔTmin is assumed" in note for note in words_of(study.assumptions))


def test_dt_min_in_fahrenheit_with_the_next_workbook_in_si(tmp_path):
    editor = Editor(targeted(tmp_path / "four.csv", FOUR_STREAMS, units="US"), tmp_path)
    editor.set("Settings", "dt_min_K", "Value", 36)
    editor.set("Settings", "units", "Value", "SI")
    study = editor.study()
    assert (study.unit_system, study.problem.dt_min_K, study.streams[0].t_target_C) == ("SI", 20, 180)


def test_a_start_follows_the_end_above_it(boiling):
    boiling.set("Streams", "B", "End (°C)", 110)
    boiling.set("Streams", "B", "End (°C)", 110, skip=1)
    boiling.set("Streams", "B", "Heat (kW)", 450, skip=1)
    segments = boiling.study().streams[0].segments
    assert [(s.t_start_C, s.t_end_C, s.duty_kW) for s in segments] == [(20, 110, 90), (110, 110, 450), (110, 140, 15)]


def test_only_an_edited_film_coefficient_counts_as_given(four):
    four.set("Streams", "A", "Film coefficient (kW/m² K)", 0.3)
    four.set("Streams", "B", "Film coefficient (kW/m² K)", None)
    found = [(stream.segments[0].h_kW_m2K, stream.segments[0].h_assumed) for stream in four.study().streams]
    assert found == [(0.3, False), (1, True), (1, True), (1, True)]


def test_a_stream_is_switched_off_and_on_again_in_the_next_workbook(tmp_path):
    text = HEADER.strip() + ",start (h),end (h)\nA,20,60,40,1,2\nA,60,70,90,1,2\nB,90,30,60,0,3\nC,10,50,10,0,1\n"
    settings = {"stream": {"A": {"zone": "east", "split": False}}, "forbidden": [{"hot": "B", "cold": "A"}]}
    first = targeted(tmp_path / "batch.csv", text, **settings)
    editor = Editor(first, tmp_path)
    editor.set("Streams", "A", "Use", "No")
    without = editor.study()
    assert [stream.name for stream in without.streams] == ["B", "C"]
    editor = Editor(without, tmp_path)
    editor.set("Streams", "A", "Use", "yes")
    assert (last := editor.study()).streams == first.streams
    assert last.schedule.basis.rules == first.schedule.basis.rules


def test_switching_off_one_side_leaves_the_other_on_a_utility(tmp_path):
    editor = Editor(study := targeted(SAMPLES / "biorefinery_existing.csv"), tmp_path)
    before = study.diagnosis.design.utility_kW("hot")
    editor.set("Streams", "Vinasse", "Use", "no")
    assert editor.study().diagnosis.design.utility_kW("hot") == pytest.approx(before + 24_185.42)


def test_a_new_row_is_a_new_stream(four):
    for header, value in ("Stream", "E"), ("Type", "hot"), ("Start (°C)", 300), ("End (°C)", 280), ("Heat (kW)", 500):
        four.set("Streams", "D", header, value, skip=3)
    assert four.study().problem.targets.hot_utility_kW == pytest.approx(7_000)


def test_a_price_is_edited_and_the_other_levels_stay_assumed(four, tmp_path):
    four.set("Utility data", "HP steam", "Price", 10)
    for study in (first := four.study()), Editor(first, tmp_path).study():
        prices = {utility.name: utility.cost_per_kW_year for utility in study.problem.utilities}
        assert (prices["HP steam"], prices["LP steam"]) == pytest.approx((10 * 8, 60 * 8))
        assert any("LP steam" in note and "assumed" in note for note in words_of(study.assumptions))
        assert study.problem.utility_by_name["Cooling water"].assumed


def test_a_deleted_utility_stays_away(four):
    four.book["Utility data"].delete_rows(cell(four.book, "Utility data", "LP steam", "Price").row)
    assert "LP steam" not in [utility.name for utility in four.study().problem.utilities]


def test_sheets_may_be_renamed_and_rows_and_columns_added(four):
    sheet = four.book["Streams"]
    sheet.title = "Correntes"
    sheet.insert_cols(3)
    sheet.insert_rows(1)
    assert four.study().problem.targets.hot_utility_kW == pytest.approx(7_500)


@pytest.mark.parametrize(
    ("sheet", "label", "header", "value", "skip", "words"),
    [
        ("Streams", "B", "End (°C)", 90, 2, "cannot get colder"),
        ("Streams", "Gas", "End (°C)", 400, 0, "cannot get hotter"),
        ("Streams", "Gas", "End (°C)", 300, 0, "gives it no heat"),
        ("Streams", "Gas", "Start (°C)", None, 0, "is blank"),
        ("Streams", "Gas", "End (°C)", -300, 0, "more than -273"),
        ("Streams", "Gas", "Heat (kW)", "1,500", 0, "not a usable number"),
        ("Streams", "Gas", "Heat (kW)", "=2*3", 0, "formula"),
        ("Streams", "Gas", "Heat (kW)", 0, 0, "more than 0"),
        ("Streams", "Gas", "Use", "maybe", 0, "yes, no"),
        ("Streams", "Gas", "Type", None, 0, "hot or cold"),
        ("Streams", "B", "Zone", "west", 1, "whole stream"),
        ("Utility data", "Cooling water", "Outlet (°C)", 5, 0, "cannot leave colder"),
        ("Settings", "dt_min_K", "Value", "ten", 0, "not a usable number"),
        ("Settings", "dt_min_K", "Value", -5, 0, "negative"),
        ("Origin", "format_version", "Value", 4, 0, "Upgrade flowpinch"),
    ],
)
def test_a_bad_edit_is_named_by_its_cell(boiling, sheet, label, header, value, skip, words):
    edited = boiling.set(sheet, label, header, value, skip)
    with pytest.raises(InputError, match=words) as raised:
        boiling.study()
    assert raised.value.place == f"{sheet}!{edited.coordinate}"


@pytest.mark.parametrize("sheet", ["Streams", "Settings", "Origin", "As written"])
def test_a_deleted_sheet_is_missed(four, sheet):
    del four.book[sheet]
    with pytest.raises(InputError, match=f"{sheet}: this sheet"):
        four.study()


def test_a_copied_sheet_is_not_chosen_silently(four):
    four.book.copy_worksheet(four.book["Streams"])
    with pytest.raises(InputError, match="same input"):
        four.study()


def test_an_exchange_with_an_unknown_duty_is_refused(tmp_path):
    editor = Editor(targeted(SAMPLES / "biorefinery_existing.csv"), tmp_path)
    editor.set("Plant data", "E1", "Hot duty", "Vinase")
    with pytest.raises(InputError, match='no hot duty named "Vinase"'):
        editor.study()


def test_a_table_of_the_users_own_can_be_named(four):
    sheet = four.book.create_sheet("Mine")
    for row in HEADER.strip().split(","), ["Z", 90, 30, 5], ["Y", 20, 50, 5]:
        sheet.append(row)
    four.study()
    assert [duty.name for duty in read_file(four.path, ReadOptions(sheet="Mine")).duties] == ["Z", "Y"]


def test_an_assumed_steam_level_takes_its_outlet_and_latent_heat_along(four):
    for header, value in ("Inlet (°C)", 250), ("Price", 30), ("Price is", "per tonne"):
        four.set("Utility data", "LP steam", header, value)
    steam = four.study().problem.utility_by_name["LP steam"]
    assert (steam.t_out_C, steam.latent_kJ_kg) == pytest.approx((250, 1715), abs=1)  # steam tables


def test_an_exchange_larger_than_its_streams_is_warned_of(tmp_path):
    editor = Editor(targeted(SAMPLES / "biorefinery_existing.csv"), tmp_path)
    editor.set("Plant data", "E1", "Heat (kW)", 90_000)
    assert any("would pass 90,000.0 kW" in warning for warning in words_of(editor.study().warnings))


def test_a_segment_keeps_its_cp_and_the_edit_is_listed(four):
    edited = four.set("Streams", "C", "End (°C)", 240)
    study = four.study()
    assert study.problem.targets.hot_utility_kW == pytest.approx(7_500 + 300 * 10)
    assert [(edit.was, edit.now) for edit in study.edits] == [(230, 240), (27_000, pytest.approx(30_000))]
    assert (study.edits[0].place, study.edits[0].text) == (
        f"Streams!{edited.coordinate}",
        "End of C is 240 °C, and was 230 °C",
    )


def test_an_edited_heat_comes_before_the_cp(four):
    four.set("Streams", "C", "End (°C)", 240)
    four.set("Streams", "C", "Heat (kW)", 28_000)
    assert four.study().streams[2].duty_kW == 28_000


def test_a_segment_that_boils_over_a_range_keeps_its_heat(tmp_path):
    study = targeted(tmp_path / "four.csv", FOUR_STREAMS)
    first, *others = study.streams
    boiling = replace(first, segments=(replace(first.segments[0], phase="boiling"),))
    editor = Editor(replace(study, streams=(boiling, *others), sweep=()), tmp_path)
    editor.set("Streams", "A", "End (°C)", 190)
    assert editor.study().streams[0].duty_kW == 32_000


def test_added_deleted_and_copied_rows_are_listed(four, tmp_path):
    sheet, last = four.book["Streams"], cell(four.book, "Streams", "D", "Stream").row
    for each in sheet[last]:
        sheet.cell(last + 1, each.column).value = "E" if each.value == "D" else each.value
    sheet.delete_rows(last - 1)
    four.set("Settings", "dt_min_K", "Value", 20)
    texts = ["A row of E is added", "A row of C is deleted", "dt_min_K is 20, and was 10"]
    study = four.study()
    assert [edit.text for edit in study.edits] == texts
    editor = Editor(replace(study, sweep=()), tmp_path)
    assert cell(editor.book, "Edits", "Streams", "Edit").value == "A row of C is deleted."
    assert editor.study().edits == ()


def test_the_validation_allows_a_duty_of_nought_where_the_format_does(tmp_path):
    book = Editor(replace(targeted(SAMPLES / "biorefinery_existing.csv"), sweep=()), tmp_path).book
    found = cell(book, "Plant data", "E1", "Heat (kW)")
    (rule,) = (rule for rule in book["Plant data"].data_validations.dataValidation if found.coordinate in rule)
    assert (rule.operator, float(rule.formula1)) == ("greaterThanOrEqual", 0)
