"""Correcting the duties of a file that is no table: a reopened workbook, a simulator's file and a site."""

import pytest

from extractor.workbench.downloads import make_flowsheet, make_workbook
from extractor.workbench.samples import read_sample
from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload
from pinchcore.errors import InputError
from tests.builders.hand_plant import preheat_train
from tests.builders.reports import aspen_summary, save_csv
from tests.builders.tables_on_page import (
    EXCHANGERS,
    QUICK,
    STREAMS,
    ask,
    correct,
    find_row,
    list_streams,
    open_text,
    read_notices,
    show_table,
)
from tests.extractor.workbench.test_table_editing import HEAD, LISTED, SEGMENTED


def reopen(state):
    return open_state(make_workbook(state), {}, QUICK)


@pytest.fixture(scope="module")
def workbook():
    return reopen(open_text(SEGMENTED))


def test_a_workbook_s_duty_keeps_its_cp_unless_its_heat_is_typed(workbook):
    state = correct(workbook, "Water", t_target_C=50)
    assert list_streams(state)["Water"] == [(20, 50, 300)]
    assert "The duty of Water follows, from 600 kW to 300 kW" in read_notices(state)
    assert list_streams(correct(state, "Water", duty_kW=600))["Water"] == [(20, 50, 600)]
    assert list_streams(correct(correct(state, "Water", duty_kW=1), "Water", cp_kW_K=2))["Water"] == [(20, 50, 60)]


def test_a_level_part_keeps_its_heat_and_takes_its_neighbours_along(workbook):
    state = correct(workbook, "Vapour, part 2", t_supply_C=110)
    assert list_streams(state)["Vapour"] == [(150, 110, 40), (110, 110, 900), (110, 60, 100)]


def test_a_workbook_gains_and_loses_streams_and_times(workbook):
    state = correct(workbook, 1, name="Air", t_supply_C=10, t_target_C=60, cp_kW_K=1)
    state = correct(ask(state, "delete_row", table=STREAMS, row="Water"), "Vapour, part 1", start_h=0, end_h=2)
    assert [(s.name, s.end_h) for s in state.study.streams] == [("Vapour", 2), ("Air", None)]
    assert list_streams(reopen(state)) == list_streams(state)


@pytest.mark.parametrize(
    ("row", "cells", "message"),
    [
        ("Water", {"t_target_C": 10}, "a cold stream cannot go from 20 °C to 10 °C"),
        ("Water", {"name": "Brine"}, "the name of Water cannot be edited here"),
        ("Water", {"start_h": 1}, "the end time is missing"),
        (1, {"name": "Water", "t_supply_C": 1, "t_target_C": 5, "duty_kW": 1}, 'named "Water" already'),
    ],
)
def test_what_a_duty_cannot_be_is_refused(workbook, row, cells, message):
    with pytest.raises(InputError, match=message):
        correct(workbook, row, **cells)


def test_a_bent_curve_is_cut_back_to_a_new_end():
    state = reopen(open_text(f"{HEAD}fluid,mass flow (kg/s),pressure (bar)\nFeed,20,120,water,1,1.01325\n"))
    (stream,) = correct(state, "Feed", t_target_C=90).study.streams
    assert stream.duty_kW == pytest.approx(377.0 - 84.0, rel=5e-3)  # steam tables: it no longer boils


def test_a_workbook_s_exchangers_are_corrected_added_and_deleted():
    state = reopen(open_text(LISTED))
    assert find_row(state, "E1", EXCHANGERS)["cells"]["hot"] == "E1 (hot side)"
    assert correct(state, "E1", EXCHANGERS, duty_kW=400).study.today.utility_kW("hot") == pytest.approx(600)
    assert ask(state, "delete_row", table=EXCHANGERS, row="E1").study.today.utility_kW("hot") == pytest.approx(1000)
    assert "pass 500 kW on E1 (hot side), which has only 300 kW" in read_notices(
        correct(state, "E1 (hot side)", t_supply_C=130)
    )
    with pytest.raises(InputError, match='no cold duty named "Feed"'):
        correct(state, 1, EXCHANGERS, name="E2", hot="C1", cold="Feed", duty_kW=10)


def test_an_exchanger_makes_a_plant_of_a_table_s_workbook(workbook):
    state = correct(workbook, 1, EXCHANGERS, name="E1", hot="Vapour, part 2", cold="Water", duty_kW=450)
    assert state.study.today.utility_kW("hot") == pytest.approx(150)


def test_a_simulator_s_duty_is_corrected_as_its_workbook_would_be(tmp_path):
    state = open_state(Upload.read(save_csv(tmp_path / "a.csv", aspen_summary(preheat_train()))), {}, QUICK)
    row = max(show_table(state)["rows"], key=lambda row: (row["kind"] == "cold", float(row["cells"]["t_target_C"])))
    assert (row["cells"]["t_target_C"], row["canDelete"]) == ("180.5", False)
    direct, by_workbook = (correct(each, row["key"], t_target_C=190.5) for each in (state, reopen(state)))
    assert list_streams(direct) == list_streams(by_workbook) == list_streams(reopen(direct)) != list_streams(state)
    added = correct(direct, 1, name="Rooms", t_supply_C=30, t_target_C=50, duty_kW=5)
    assert added.study.today.utility_kW("hot") == pytest.approx(direct.study.today.utility_kW("hot") + 5)


def test_a_flowsheet_with_a_corrected_duty_is_not_written_back():
    state = open_state(*read_sample("naphtha_splitter.dwxmz"), QUICK)
    condenser = find_row(state, "T-101 condenser")
    state = correct(state, condenser["key"], duty_kW=float(condenser["cells"]["duty_kW"]) + 100)
    with pytest.raises(InputError, match="does not have the corrections"):
        make_flowsheet(state)


def test_a_site_s_duty_goes_by_its_zone_s_name():
    north, south = (Upload(f"{name}.csv", SEGMENTED.encode()) for name in ("north", "south"))
    streams = list_streams(correct(open_state(north, {}, QUICK, [south]), "south.Water", t_target_C=50))
    assert (streams["north.Water"], streams["south.Water"]) == ([(20, 80, 600)], [(20, 50, 300)])
