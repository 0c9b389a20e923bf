"""Correcting a stream table on the page. The tables are constructed, and each figure follows by hand."""

import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowpinch
from extractor.workbench.downloads import make_settings_file, make_workbook
from extractor.workbench.samples import read_sample
from extractor.workbench.state import change_state, open_state
from extractor.workbench.uploads import Upload
from pinchcore.errors import InputError
from tests.builders.tables_on_page import (
    EXCHANGERS,
    QUICK,
    STREAMS,
    ask,
    correct,
    find_row,
    list_streams,
    open_empty,
    open_text,
    read_notices,
    show_table,
)
from tests.builders.wording import words_of
from tests.extractor.workbench.steps import tell
from tests.extractor.workbench.test_editing import edit
from tests.samples import FOUR_STREAM

HEAD = "name,supply T (°C),target T (°C),"
SEGMENTED = f"{HEAD}duty (kW),type\nVapour,150,100,50,\nVapour,100,100,900,hot\nVapour,100,60,80,\nWater,20,80,600,\n"
LISTED = """exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)
E1,Product,Feed,150,100,20,70,500
C1,Product,Cooling water,100,40,,,600
H1,Steam,Feed,,,70,120,500
"""


@pytest.fixture(scope="module")
def smith():
    return open_state(*read_sample("four_stream.csv"), QUICK)


def test_a_table_shows_what_it_states_and_what_follows(smith):
    row = find_row(smith, "H2")
    assert row["cells"] == {"name": "H2", "t_supply_C": "250", "t_target_C": "40", "cp_kW_K": "150"}
    assert (row["workedOut"]["duty_kW"], row["workedOut"]["kind"]) == ("31500", "hot")


def test_a_corrected_temperature_keeps_the_stated_cp_and_is_no_edit_once_it_is_typed_back(smith):
    state = correct(smith, "H2", t_supply_C=260)
    assert (list_streams(state)["H2"], state.study.problem.targets.hot_utility_kW) == ([(260, 40, 33_000)], 6000)
    assert (state.given, find_row(state, "H2")["was"]) == (
        {STREAMS: [{"row": "H2", "t_supply_C": 260}]},
        {"t_supply_C": "250"},
    )
    assert [each.text for each in state.study.edits] == ["Supply temperature of H2 is 260 °C, and was 250 °C"]
    assert (correct(state, "H2", t_supply_C=250).given, state.upload) == ({}, smith.upload)


@pytest.mark.parametrize(
    ("columns", "stated", "typed", "heat_kW"),
    [
        ("duty (kW)", "600", [{"t_target_C": 50}], 600),
        ("duty (kW),CP (kW/K)", "600,10", [{"t_target_C": 50}], 300),
        ("duty (kW),CP (kW/K)", "600,10", [{"t_target_C": 50}, {"duty_kW": 600}], 600),
        ("duty (kW)", "600", [{"cp_kW_K": 2}], 120),
        ("CP (kW/K)", "10", [{"duty_kW": 90}, {"cp_kW_K": 2}], 120),
        ("CP (kW/K)", "10", [{"duty_kW": 90}, {"duty_kW": None}], 600),
        ("mass flow (t/h),specific heat (kJ/kg K),duty (kW)", "9,4,600", [{"mass_flow_kg_s": 5}], 1200),
        ("mass flow (kg/s),cp", "2.5,4", [{"specific_heat_kJ_kgK": 2}], 300),
        ("mass flow (kg/s),cp", "2.5,4", [{"t_target_C": 50}], 300),
    ],
)
def test_the_newest_way_to_give_a_load_counts(columns, stated, typed, heat_kW):
    state = open_text(f"{HEAD}{columns}\nWater,20,80,{stated}\n")
    for cells in typed:
        state = correct(state, "Water", **cells)
    assert state.study.streams[0].duty_kW == pytest.approx(heat_kW)
    assert not any("disagree" in words_of(note.text) for note in state.study.warnings)


def test_fields_are_in_the_units_shown_whatever_the_file_has():
    state = open_text("name,Tin (K),Tout (K),CP (MW/K)\nH,373.15,323.15,0.001\n", units="US")
    assert [find_row(state, "H")["cells"][key] for key in ("t_supply_C", "t_target_C")] == ["212", "122"]
    assert list_streams(correct(state, "H", t_supply_C=302)) == {"H": [(150, 50, 100)]}
    with pytest.raises(InputError, match=r"cannot be -500\. Give more than -459\.67 °F"):
        correct(state, "H", t_supply_C=-500)


def test_a_level_load_stays_on_its_side_where_only_a_sign_tells():
    state = open_text(f"{HEAD}duty (kW)\nH,150,60,-900\nC,20,80,600\nVapour,100,100,-500\n")
    state = correct(correct(state, "Vapour", duty_kW=700), 1, name="Oil", t_supply_C=90, t_target_C=40, duty_kW=50)
    assert [(s.kind, s.duty_kW) for s in state.study.streams] == [
        ("hot", 900),
        ("cold", 600),
        ("hot", 700),
        ("hot", 50),
    ]


def test_low_and_high_temperatures_are_edited_as_supply_and_target():
    state = open_text("name,type,T min (°C),T max (°C),CP (kW/K)\nH,hot,60,150,2\nC,cold,20,80,1\n")
    assert list_streams(correct(state, "H", t_supply_C=160))["H"] == [(160, 60, 200)]


def test_a_range_after_a_temperature_outlasts_an_edit_of_another_cell():
    state = correct(open_text(f"{HEAD}CP (kW/K)\nCrude,20,130 (125-140),2\n"), "Crude", t_supply_C=30)
    assert state.settings.stream["Crude"].t_target_range_C == (125, 140)


@pytest.mark.parametrize(("target_C", "is_outside"), [(135, False), (150, True)])
def test_a_range_outlasts_a_temperature_that_is_typed_over_it(target_C, is_outside):
    state = correct(open_text(f"{HEAD}CP (kW/K)\nCrude,20,130 (125-140),2\n"), "Crude", t_target_C=target_C)
    assert (state.study.streams[0].t_target_C, state.settings.stream["Crude"].t_target_range_C) == (
        target_C,
        (125, 140),
    )
    assert ("outside its range of 125 to 140 °C" in tell(state)) == is_outside


def test_a_stream_s_segments_stay_joined():
    state = correct(open_text(SEGMENTED), "Vapour", t_target_C=105)
    assert list_streams(state)["Vapour"] == [(150, 105, 50), (105, 105, 900), (105, 60, 80)]
    state = correct(correct(state, "Vapour #3", name="Steam off"), "Vapour #2", zone="North")
    assert [(stream.name, stream.zone) for stream in state.study.streams] == [("Steam off", "North"), ("Water", "")]


def test_an_added_row_that_continues_a_stream_is_its_segment():
    state = correct(open_text(SEGMENTED), 1, name="Vapour", t_supply_C=60, t_target_C=30, cp_kW_K=2)
    assert list_streams(state)["Vapour"][2:] == [(100, 60, 80), (60, 30, 60)]


def test_a_fluid_s_curve_is_worked_out_again():
    state = open_text(f"{HEAD}fluid,mass flow (kg/s),pressure (bar)\nFeed,20,90,water,1,1.01325\n")
    (stream,) = correct(state, "Feed", t_target_C=120).study.streams
    # Steam tables: 84.0 kJ/kg at 20 °C, and 2716.5 at 120 °C and 1 atm
    assert (stream.duty_kW, any(s.is_level for s in stream.segments)) == (pytest.approx(2632.5, rel=1e-3), True)


def test_batch_times_are_edited_and_one_alone_is_refused():
    state = open_text(f"{HEAD}duty (kW),start,end\nH,150,60,90,7:30,9:00\nC,20,80,60,9:00,10:00\n")
    assert find_row(state, "H")["cells"]["start_h"] == "7.5"
    assert correct(state, "C", start_h=8).schedule.periods[1].target_kW("recovery_kW") == 60
    with pytest.raises(InputError, match="the end time is missing"):
        correct(state, "C", end_h=None)


def test_each_case_s_row_is_edited_alone():
    rows = "H,150,50,2,Summer\nC,20,80,1,Summer\nH,150,50,1,Winter\nC,20,80,1,Winter\n"
    state = open_text(f"{HEAD}CP (kW/K),season\n{rows}")
    state = correct(state, find_row(state, "H (Winter)")["key"], t_supply_C=120)
    state = correct(state, 1, name="Rooms", t_supply_C=30, t_target_C=50, duty_kW=5, case="Winter")
    summer, winter = ({s.name: s.duty_kW for s in p.problem.streams} for p in state.schedule.periods)
    assert (summer, winter) == ({"H": 200, "C": 60}, {"H": 70, "C": 60, "Rooms": 5})


def test_settings_and_the_own_network_follow_a_new_name_and_let_go_of_a_deleted_one(smith):
    state = change_state(smith, {"forbidden": [{"hot": "H2", "cold": "C1"}]}, QUICK)
    state = correct(edit(state, "add", hot="H2", cold="C3"), "H2", name="Product")
    assert (state.given["forbidden"][0]["hot"], "X1" in state.given["network"]["paths"]["Product"]) == ("Product", True)
    state = ask(state, "delete_row", table=STREAMS, row="H2")
    assert ("forbidden" in state.given, list(list_streams(state))) == (False, ["C1", "C3", "H4"])
    assert "X1, as Product is no longer there" in read_notices(state)
    assert list_streams(ask(state, "revert", table=STREAMS)) == list_streams(smith)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"cp_kW_K": -5}, "the CP cannot be -5. Give more than 0 kW/K"),
        ({"cp_kW_K": None}, "the stream has no duty"),
        ({"t_supply_C": None}, "the supply temperature is missing"),
        ({"t_supply_C": 40}, "a CP gives no heat between equal temperatures"),
        ({"soft": "perhaps"}, 'the soft cannot be "perhaps". Give yes or no'),
        ({"colour": 1}, "cannot be edited"),
    ],
)
def test_a_bad_entry_is_refused_with_its_cause(smith, cells, message):
    with pytest.raises(InputError, match=message):
        correct(smith, "H2", **cells)


def test_a_study_is_typed_from_nothing_with_today_s_exchanger():
    state = correct(open_empty(), 1, name="Product", t_supply_C=150, t_target_C=40, cp_kW_K=10)
    state = correct(state, 2, name="Feed", t_supply_C=20, t_target_C=120, duty_kW=1000)
    state = correct(state, 1, EXCHANGERS, name="E1", hot="Product", cold="Feed", duty_kW=500)
    assert (state.study.today.utility_kW("hot"), state.study.problem.targets.hot_utility_kW) == (500, 0)
    shown = find_row(state, "E1", EXCHANGERS)["workedOut"]
    assert [shown[f"{side}_{end}_C"] for side in ("hot", "cold") for end in ("in", "out")] == ["150", "100", "20", "70"]
    state = correct(correct(state, 2, name="Crude"), 1, EXCHANGERS, duty_kW=800)
    assert (state.study.today.utility_kW("hot"), find_row(state, "E1", EXCHANGERS)["cells"]["cold"]) == (200, "Crude")


def test_on_a_table_s_streams_an_exchanger_s_outlets_follow_its_duty():
    state = open_text(f"{HEAD}CP (kW/K)\nProduct,150,40,10\nFeed,20,120,10\n\n{LISTED.rpartition('C1')[0]}")
    assert correct(state, "E1", EXCHANGERS, duty_kW=700).study.today.utility_kW("hot") == pytest.approx(300)
    assert "existing exchangers are not used" in read_notices(correct(state, "E1", EXCHANGERS, duty_kW=7000))


def test_in_a_list_of_exchangers_neighbours_share_a_temperature_and_a_stream_is_added():
    state = correct(open_text(LISTED), "E1", EXCHANGERS, hot_out_C=95, area_m2=30)
    assert list_streams(state)["Product"] == [(150, 95, 500), (95, 40, 600)]
    state = correct(state, 1, name="Wash", t_supply_C=10, t_target_C=50, duty_kW=100)
    assert (list(list_streams(state)), state.study.today.utility_kW("hot")) == (["Product", "Feed", "Wash"], 600)
    assert ask(state, "delete_row", table=EXCHANGERS, row="H1").study.today.utility_kW("hot") == 100


def test_an_edited_study_is_repeated_by_its_settings_and_by_its_workbook(smith):
    state = correct(correct(smith, "H2", t_supply_C=260), 1, name="Oil", t_supply_C=300, t_target_C=290, duty_kW=1000)
    state = ask(state, "delete_row", table=STREAMS, row="C1")
    # Above 200 °C, 10,000 kW are given and C3 takes 12,000. In all, 64,000 are given and 27,000 taken.
    repeated = flowpinch.target(FOUR_STREAM, settings=tomllib.loads(make_settings_file(state).data.decode()))
    assert repeated.targets["cold_utility_kW"] == state.study.problem.targets.cold_utility_kW == 39_000
    reopened = open_state(make_workbook(state), {}, QUICK)
    assert (list_streams(reopened), reopened.study.edits) == (list_streams(state), ())


def test_an_edit_of_a_row_that_a_corrected_file_lacks_is_dropped_and_told(smith):
    state = correct(correct(smith, "H2", t_supply_C=260), "H4", t_supply_C=210)
    corrected = Upload(smith.upload.name, smith.upload.data.replace(b"H4", b"H5"))
    state = change_state(state, state.given, QUICK, uploads=[corrected])
    assert (state.given[STREAMS], '"H4"' in read_notices(state)) == ([{"row": "H2", "t_supply_C": 260}], True)


@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.sampled_from(["C1", "H2", "C3", "H4"]), st.integers(1, 3), st.integers(1, 19)), max_size=5)
)
def test_edits_give_what_the_same_changes_to_the_file_give(changes):
    rows = {
        "C1": ["C1", 20, 180, 200],
        "H2": ["H2", 250, 40, 150],
        "C3": ["C3", 140, 230, 300],
        "H4": ["H4", 200, 80, 250],
    }

    def open_rows():
        return open_text(HEAD + "CP (kW/K)\n" + "\n".join(",".join(map(str, row)) for row in rows.values()))

    state = open_rows()
    for name, column, step in changes:
        rows[name][column] += step
        state = correct(state, name, **{show_table(state)["columns"][column]["key"]: rows[name][column]})
    assert list_streams(state) == list_streams(open_rows())


def test_a_stream_meets_exchangers_with_no_temperatures_in_the_order_listed():
    state = open_text(f"{HEAD}CP (kW/K)\nProduct,150,40,10\nFeed,20,120,10\nWash,10,40,10\n")
    for number, cold in enumerate(("Feed", "Wash"), 1):
        state = correct(state, number, EXCHANGERS, name=f"E{number}", hot="Product", cold=cold, duty_kW=300)
    assert [find_row(state, "E2", EXCHANGERS)["workedOut"][key] for key in ("hot_in_C", "hot_out_C")] == ["120", "90"]
