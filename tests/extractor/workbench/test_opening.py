"""A corrected file keeps the work that was done on it, and another file takes none of it."""

from dataclasses import replace
from io import BytesIO

import pytest
from openpyxl import Workbook

from extractor.stages.pipeline import Request, run_study
from extractor.workbench.changes import (
    Approach,
    Designing,
    FreshStart,
    GridEdit,
    Rereading,
    Reverting,
    RowCorrection,
    Switch,
)
from extractor.workbench.downloads import make_settings_file, make_workbook, write_command
from extractor.workbench.file_keys import Reading
from extractor.workbench.opening import open_files
from extractor.workbench.uploads import Upload
from pinchcore.errors import InputError
from tests.extractor.workbench.steps import QUICK, change, fill, tell

HEAD = "name,supply T (°C),target T (°C),CP (kW/K)\n"
SMITH = "C1,20,180,200\nH2,250,40,150\nC3,140,230,300\nH4,200,80,250\n"
AMBIGUOUS = "name;supply T (°C);target T (°C);duty (kW)\nFeed;20;90;1,250\n"


def table(rows=SMITH, name="plant.csv"):
    return Upload(name, (HEAD + rows).encode())


def drop(before, *files, reading=None, role=""):
    return open_files(before, files, reading, role, QUICK)


@pytest.fixture(scope="module")
def worked():
    settings = fill({"hours_per_year": 6000, "stream.H4.h_kW_m2K": 0.4})
    matches = GridEdit(action="add", hot="H2", cold="C3"), GridEdit(action="add", hot="H4", cold="C1")
    return change(drop(None, table()), Approach(value=20), settings, *matches, Designing(designs=("max_recovery",)))


@pytest.mark.parametrize("name", ["plant.csv", "plant (1).csv"])
def test_a_corrected_file_keeps_the_settings_and_the_networks(worked, name):
    state = drop(worked, table(SMITH.replace("230,300", "230,310"), name))
    assert (state.given["dt_min_K"], state.given["hours_per_year"], state.is_out_of_date) == (20, 6000, True)
    assert state.schedule.basis.targets.hot_utility_kW == 11_500 + 10 * 90  # C3 lies wholly above the pinch
    assert [design.name for design in state.study.designs] == ["max_recovery", "own"]
    assert "taken as a corrected file" in tell(state)
    assert (state.study_id == worked.study_id) == (name == "plant.csv")


def test_what_no_longer_applies_is_dropped_and_named(worked):
    state = drop(change(worked, Switch(duty="C3", included=False)), table(SMITH.replace("H4,200,80,250\n", "")))
    assert ("stream" in state.given, state.given["exclude"]) == (False, ["C3"])
    assert '"H4" under "Stream" is dropped' in tell(state)
    assert "Your network has lost X2" in tell(state)


def test_a_setting_that_the_corrected_file_cannot_take_is_dropped_and_named(worked):
    cases = fill({"case": [{"name": "Low", "hours_per_year": 3000, "flow": 0.5}]})
    batch = (HEAD.strip() + ",start (h),end (h)\n" + SMITH.replace("\n", ",0,2\n")).encode()
    state = drop(change(drop(None, table()), Approach(value=20), cases), Upload("plant.csv", batch))
    assert (state.given, '"Operating case" no longer fits' in tell(state)) == ({"dt_min_K": 20}, True)


@pytest.mark.parametrize(
    "other",
    [table("Milk,5,75,40\nWhey,60,10,30\n"), table("C1,25,90,20\nH2,120,45,15\nC3,60,70,3\nH4,95,30,2\n", "b.csv")],
)
def test_another_plant_starts_afresh_whatever_its_names(worked, other):
    state = drop(worked, other)
    assert (state.given, state.kept, state.study_id == worked.study_id) == ({}, None, False)
    assert drop(worked, other, role="replace").given["dt_min_K"] == 20


def test_a_workbook_brings_its_own_settings(worked):
    assert drop(change(worked, Approach(value=5)), make_workbook(worked)).schedule.basis.dt_min_K == 20


def test_a_decimal_mark_stays_with_its_file():
    first = drop(None, Upload("a.csv", AMBIGUOUS.encode()), reading=Reading(decimal=","))
    assert first.study.streams[0].duty_kW == 1.25
    assert "decimal" not in drop(first, table("Feed,20,90,1.250\n", "b.csv")).given
    assert drop(first, Upload("prices.toml", b"hours_per_year = 5000")).study.streams[0].duty_kW == 1.25
    assert change(first, FreshStart()).study.streams[0].duty_kW == 1.25
    assert change(first, Rereading(decimal=".")).study.streams[0].duty_kW == 1250


def test_settings_that_come_with_a_file_hold_for_its_first_reading():
    state = drop(None, Upload("a.toml", b'decimal = "."'), Upload("a.csv", AMBIGUOUS.encode()))
    assert state.study.streams[0].duty_kW == 1250


def test_a_settings_file_names_the_settings_that_it_puts_away(worked):
    state = drop(worked, Upload("a.toml", b"dt_min_K = 20"))
    assert (state.has_own_network, 'does not have: "Stream", "Operating hours a year"' in tell(state)) == (True, True)


def test_several_files_are_a_site_of_which_one_may_be_corrected():
    site = change(drop(None, table(), table("Air,20,60,10\n", "dryer.csv")), Approach(value=20))
    assert [zone.targets.hot_utility_kW for zone in site.study.site.zones] == [11_500, 400]
    assert write_command(site).startswith("flowpinch target plant.csv dryer.csv ")
    corrected = drop(site, table("Air,20,70,10\n", "dryer.csv"))
    assert [zone.targets.hot_utility_kW for zone in corrected.study.site.zones] == [11_500, 500]
    with pytest.raises(InputError, match="same name"):
        drop(None, table(), table())


def test_a_file_is_added_to_a_study_whose_work_follows_the_zone_s_names(worked):
    site = drop(worked, table("Air,20,60,10\n", "dryer.csv"), role="add")
    assert list(site.given["stream"]) == ["plant.H4"]
    assert [unit.exchanger.hot for unit in site.study.designs[-1].recovery_units] == ["plant.H2", "plant.H4"]


def test_a_corrected_file_says_how_it_is_read():
    first = drop(None, Upload("a.csv", AMBIGUOUS.encode()), reading=Reading(decimal=","))
    assert "with a decimal comma" in tell(drop(first, Upload("a.csv", AMBIGUOUS.replace("250", "500").encode())))


def test_a_file_that_has_grown_is_still_the_same_plant_and_another_of_its_name_is_told(worked):
    more = "".join(f"Tank {number},20,60,5\n" for number in range(6))
    assert drop(worked, table(SMITH + more)).given["dt_min_K"] == 20
    assert "this is a new study" in tell(drop(worked, table(more)))


def test_edits_of_rows_stay_with_their_file(worked):
    edited = change(worked, RowCorrection(table="stream_edit", row="C3", cells={"t_target_C": 235}))
    same, other = (drop(edited, table(SMITH.replace("20,180", "25,180"), name)) for name in ("plant.csv", "b.csv"))
    assert [state.schedule.streams["C3"].t_target_C for state in (same, other)] == [235, 230]
    assert ("edits of its rows hold again" in tell(same), "do not pass" in tell(other)) == (True, True)
    assert '"C3" under' in tell(drop(edited, table(SMITH.replace("C3,140,230,300\n", ""))))


def list_zone_targets(study):
    return [zone.targets.hot_utility_kW for zone in study.site.zones]


def test_a_table_with_edits_becomes_a_zone_and_the_command_line_repeats_it(worked, tmp_path):
    """Both edits lie wholly above the pinch: 5 K more of C3, and a stream of 100 kW."""
    hot_oil = {"name": "Oil", "t_supply_C": 200, "t_target_C": 210, "cp_kW_K": 10}
    edits = (
        RowCorrection(table="stream_edit", row="C3", cells={"t_target_C": 235}),
        RowCorrection(table="stream_edit", row="H4", cells={"name": "Gas"}),
        RowCorrection(table="stream_edit", row=1, cells=hot_oil),
    )
    site = drop(change(worked, *edits), table("C3,20,60,10\n", "dryer.csv"), role="add")
    assert (list_zone_targets(site.study), list(site.given["stream"])) == ([11_500 + 1500 + 100, 400], ["plant.Gas"])
    assert "Target temperature of C3 is 235 °C, and was 230 °C" in [edit.text for edit in site.study.edits]
    site = change(site, RowCorrection(table="stream_edit", row="plant.C3", cells={"t_target_C": 236}))
    for file in *site.uploads, make_settings_file(site):
        (tmp_path / file.name).write_bytes(file.data)
    request = Request("target", tmp_path / "plant_settings.toml", more_files=(tmp_path / "dryer.csv",))
    assert list_zone_targets(run_study(tmp_path / "plant.csv", request)) == [11_500 + 1800 + 100, 400]
    assert list_zone_targets(change(site, Reverting(table="stream_edit")).study) == [11_500, 400]
    with pytest.raises(InputError, match=r'no file of a site named "plant\.csv"'):
        run_study(tmp_path / "plant.csv", replace(request, more_files=()))


def test_a_decimal_mark_reaches_no_other_file_of_a_site():
    first = drop(None, Upload("a.csv", AMBIGUOUS.encode()), reading=Reading(decimal=","))
    pointed = Upload("b.csv", AMBIGUOUS.replace("1,250", "1.250").encode())
    for reading in None, Reading(decimal="."):
        with pytest.raises(InputError, match="decimal"):
            drop(first, pointed, reading=reading, role="add")
    site = drop(first, Upload("b.csv", AMBIGUOUS.encode()), reading=Reading(decimal=","), role="add")
    assert list_zone_targets(site.study) == [1.25, 1.25]


def test_edits_of_one_sheet_do_not_pass_to_another():
    book = Workbook()
    for title, target_C in ("Summer", 80), ("Winter", 90):
        sheet = book.create_sheet(title)
        sheet.append(HEAD.strip().split(","))
        sheet.append(["Feed", 20, target_C, 2])
    book.save(content := BytesIO())
    summer = drop(None, Upload("a.xlsx", content.getvalue()), reading=Reading(sheet="Summer"))
    edited = change(summer, RowCorrection(table="stream_edit", row="Feed", cells={"t_target_C": 70}))
    winter = change(edited, Rereading(sheet="Winter"))
    assert (winter.study.streams[0].duty_kW, "do not pass" in tell(winter)) == (140, True)
    assert winter.study_id != edited.study_id
