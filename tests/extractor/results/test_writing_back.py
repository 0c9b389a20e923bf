"""Networks put into copies of constructed DWSIM flowsheets. The balances are checked on the copy's own XML."""

import warnings
from random import Random
from zipfile import ZipFile

import openpyxl
import pytest
from typer.testing import CliRunner

import flowpinch
from extractor.cli.commands import app
from tests.builders.dwsim_checks import Drawing
from tests.builders.plant import children
from tests.builders.rebuilt import HOT, build_plant, draw_network, run_own
from tests.samples import SAMPLES

NAPHTHA = SAMPLES / "naphtha_splitter.dwxmz"
BOTTOMS, FEED = "E-101 hot side + E-104", "E-101 cold side + E-102"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def in_series(*matches):
    """Each is an id, a hot stream, a cold stream and a duty. The cold streams meet them in reverse."""
    units = [dict(zip(("id", "hot", "cold", "duty_kW"), match, strict=True)) for match in matches]
    paths = {hot: [each[0] for each in matches if each[1] == hot] for _, hot, _, _ in matches}
    paths |= {cold: [each[0] for each in matches[::-1] if each[2] == cold] for _, _, cold, _ in matches}
    return {"exchangers": units, "paths": paths}


@pytest.fixture
def write(folder):
    def write(source, network, name="copy.dwxmz"):
        source = source if source is NAPHTHA else source.save(folder / "plant.dwxmz")
        before, result = source.read_bytes(), run_own(source, network)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result.write_back(name)
        assert source.read_bytes() == before
        copy = Drawing(folder / name)
        copy.check()
        copy.notes, copy.result = " ".join(str(each.message) for each in caught), result
        return copy

    return write


def test_the_sample_has_what_dwsim_needs():
    Drawing(NAPHTHA).check()


@pytest.mark.parametrize("name", ["copy.dwxmz", "copy.dwxml"])
def test_a_match_becomes_an_exchanger_and_todays_units_are_trimmed(write, name):
    today, copy = build_plant(), write(build_plant(), in_series(("X1", "Oil cooler", "Heater", 100)), name)
    (area_m2,) = copy.result.exchangers("own").query("id == 'X1'")["area_m2"]
    assert (copy.number("X1", "Q"), copy.number("X1", "Area")) == pytest.approx((100, area_m2))
    assert copy.inlets("X1") == ["Feed", "Oil"]
    for unit in "Heater", "Oil cooler":
        assert copy.number(unit, "DeltaQ") == pytest.approx(float(today.objects[unit].findtext("DeltaQ")) - 100)
        assert copy.objects[unit].findtext("CalcMode") == "OutletTemperature"
    assert (copy.list_kind("Recycle"), copy.notes) == ([], "")


def test_a_cooler_with_nothing_left_is_taken_out_with_its_energy_stream(write):
    plant = build_plant()
    copy = write(
        plant, in_series(("X1", "Oil cooler", "Heater", float(plant.objects["Oil cooler"].findtext("DeltaQ"))))
    )
    assert not {"Oil cooler", "Oil cooler Q"} & copy.objects.keys()
    assert copy.inlets("Cool oil") == ["X1"]


def test_two_exchangers_in_counter_current_get_one_recycle(write):
    copy = write(build_plant(), in_series(("X1", HOT[0], "Heater", 50), ("X2", HOT[0], "Heater", 60)))
    assert len(copy.list_kind("Recycle")) == 1


def test_a_drum_of_fixed_duty_is_relieved_through_its_feed(write):
    plant = build_plant()
    copy = write(plant, in_series(("X1", "Oil cooler", "Drum", 80)))
    assert copy.number("Drum Q", "EnergyFlow") == pytest.approx(float(plant.objects["Drum"].findtext("DeltaQ")) - 80)
    assert copy.inlets(copy.inlets("Drum")[0]) == ["X1"]


def test_a_drum_that_holds_only_its_pressure_is_given_todays_temperature(write):
    copy = write(build_plant(OverrideP=True, FlashTemperature=300.0), in_series(("X1", "Oil cooler", "Drum", 80)))
    assert copy.objects["Drum"].findtext("OverrideT") == "true"
    assert copy.number("Drum", "FlashTemperature") == pytest.approx(383.15)


def test_the_feed_of_a_drum_at_a_lower_pressure_is_let_down_before_it_is_heated(write):
    copy = write(build_plant(115, 6, OverrideT=True, OverrideP=True), in_series(("X1", "Oil cooler", "Drum", 30)))
    assert copy.outlets("Drum valve") == ["Wash let down"]
    assert copy.number("Drum valve", "OutletPressure") == pytest.approx(1.5e5)
    assert (copy.inlets("X1")[0], copy.number("X1", "ColdSidePressureDrop")) == ("Wash let down", 0)
    rows = [row for row in read_build_sheet(copy.result) if row["Process stream"] == "Drum"]
    assert [row["Kind"] for row in rows] == ["valve", "exchanger, cold side", "drum"]


def test_a_drum_that_would_follow_its_feed_is_refused(write, folder):
    plant = build_plant()
    plant.objects["Drum"].find("CalculationMode").text = "HeatingCoolingIsothermic"
    with pytest.raises(flowpinch.InputError, match="X1 cannot be written, as Drum takes its temperature"):
        write(plant, in_series(("X1", "Oil cooler", "Drum", 80)))
    assert not (folder / "copy.dwxmz").exists()


def test_a_match_with_a_condenser_is_a_heater_named_for_it(write):
    copy = write(NAPHTHA, in_series(("X2", BOTTOMS, FEED, 500), ("X1", "T-101 condenser", FEED, 200)))
    assert (copy.kind("X1 (T-101 condenser)"), copy.number("X1 (T-101 condenser)", "DeltaQ")) == ("Heater", 200)
    assert copy.number("T-101", "CondenserDuty") == Drawing(NAPHTHA).number("T-101", "CondenserDuty")
    assert "DWSIM goes on showing the whole duty of T-101 condenser" in copy.notes


def test_an_exchanger_that_is_enlarged_keeps_its_name_and_its_outlets_and_gains_area(write):
    copy = write(NAPHTHA, in_series(("E-101", BOTTOMS, FEED, 600)))
    assert (copy.number("E-101", "Q"), copy.outlets("E-101")) == (600, ["Cooled bottoms", "Warm naphtha"])
    rows = [row for row in read_build_sheet(copy.result) if row["Block"] == "E-101"]
    assert [row["Outlet streams"] for row in rows] == copy.outlets("E-101")
    assert copy.number("E-101", "Area") == pytest.approx(rows[0]["Area needed (m²)"])
    assert copy.number("E-101", "Area") > 2 * Drawing(NAPHTHA).number("E-101", "Area")


def test_raised_steam_is_a_cooler_named_for_it(write):
    units = [
        {"id": "B1", "hot": "Oil cooler", "cold": "LP steam raising", "duty_kW": 60},
        {"id": "C1", "hot": "Oil cooler", "cold": "Cooling water"},
    ]
    copy = write(build_plant(), {"exchangers": units, "paths": {"Oil cooler": ["B1", "C1"]}})
    assert (copy.kind("B1 (LP steam raising)"), copy.number("B1 (LP steam raising)", "DeltaQ")) == ("Cooler", 60)


def test_a_specification_block_that_would_undo_the_design_is_taken_out(write):
    plant = build_plant()
    plant.specification("SPEC-1", ("Feed", "PROP_MS_2"), ("Cooler A", "PROP_CL_3"))
    plant.specification("SPEC-2", ("Feed", "PROP_MS_2"), ("Wash", "PROP_MS_2"))
    copy = write(plant, in_series(("X1", HOT[0], "Heater", 250)))
    assert (copy.list_kind("Spec"), "SPEC-1" in copy.notes) == (["SPEC-2"], True)


@pytest.mark.parametrize("seed", range(16))
def test_any_network_gives_a_whole_and_balanced_flowsheet(write, seed):
    network = draw_network(Random(seed))
    copy = write(build_plant(), network)
    written = {tag: copy.number(tag, "Q") for tag in copy.list_kind("HeatExchanger")}
    assert written == pytest.approx({unit["id"]: unit["duty_kW"] for unit in network["exchangers"]})
    assert all(copy.inlets(product) for product in ("Hot feed", "Cold product", "Cool oil", "Vapour"))


def test_the_copy_does_not_name_the_users_file_as_its_own(write, folder):
    plant = build_plant()
    children(plant.root.find("Settings"), FilePath="mine.dwxmz")
    write(plant, in_series(("X1", "Oil cooler", "Heater", 100)), "copy.dwxml")
    assert b"mine.dwxmz" not in (folder / "copy.dwxml").read_bytes()


def test_a_file_that_changed_after_the_run_is_refused(folder):
    plant = build_plant()
    result = run_own(plant.save(folder / "plant.dwxmz"), in_series(("X1", "Oil cooler", "Heater", 100)))
    plant.objects["Feed"].find(".//temperature").text = "310"
    plant.save(folder / "plant.dwxmz")
    with pytest.raises(flowpinch.InputError, match="stream Feed is not as it was"):
        result.write_back("copy.dwxmz")


def test_a_copy_that_dwsim_has_saved_over_is_kept(write, folder):
    result = write(build_plant(), in_series(("X1", "Oil cooler", "Heater", 100))).result
    assert result.write_back("copy.dwxmz") is None
    with ZipFile(folder / "copy.dwxmz", "a") as archive:
        archive.writestr("results.db", "solved")
    solved = (folder / "copy.dwxmz").read_bytes()
    assert result.write_back("copy.dwxmz").read_bytes() == solved


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([NAPHTHA, "--write-back", NAPHTHA], "naphtha_splitter.dwxmz"),
        ([NAPHTHA, "--write-back", "copy.fsd"], "End it in .dwxmz"),
        ([SAMPLES / "aniline.fsd", "--write-back", "copy.dwxmz"], "only into a DWSIM flowsheet"),
        ([NAPHTHA, SAMPLES / "aniline.fsd", "--write-back", "copy.dwxmz"], "several files"),
    ],
)
def test_what_cannot_be_written_is_refused_before_any_work(folder, words, message):
    done = CliRunner().invoke(app, ["run", *map(str, words)])
    assert (done.exit_code, list(folder.iterdir())) == (2, [])
    assert message in " ".join(done.stderr.split())


def test_the_command_writes_the_design_that_it_names_and_says_how_to_check_it(folder):
    words = "--design", "max_recovery", "--time-limit", "0.5", "--write-back", "copy.dwxmz", "-o", "book.xlsx"
    done = CliRunner().invoke(app, ["run", str(NAPHTHA), *words])
    Drawing(folder / "copy.dwxmz").check()
    assert "flowpinch verify book.xlsx copy.dwxmz --design max_recovery" in done.stderr
    done = CliRunner().invoke(app, ["verify", "book.xlsx", "copy.dwxmz"])
    assert (done.exit_code, "there are no results for" in done.stderr) == (2, True)


def read_build_sheet(result):
    result.save_workbook("book.xlsx")
    rows = list(openpyxl.load_workbook("book.xlsx")["Build"].values)
    head = next(index for index, row in enumerate(rows) if row[0] == "Network")
    return [dict(zip(rows[head], row, strict=True)) for row in rows[head + 1 :] if row[0] == "Own"]


def test_a_list_of_exchangers_is_built_stream_by_stream(tmp_path):
    (plant := tmp_path / "plant.csv").write_text(
        "exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)\n"
        "C1,Gas,Cooling water,200,50,,,1500\nH1,Steam,Feed,,,20,120,1000\n",
        "utf-8",
    )
    match = {"id": "X1", "hot": "Gas", "cold": "Feed", "duty_kW": 1000}
    network = {"exchangers": [match], "paths": {"Gas": ["X1"], "Feed": ["X1"]}}
    rows = read_build_sheet(flowpinch.run(plant, network=network, designs=["max_recovery"]))
    sides = {row["Kind"]: row["Check outlet (°C)"] for row in rows if row["Block"] == "X1"}
    assert sides == pytest.approx({"exchanger, hot side": 100, "exchanger, cold side": 120})


def test_the_build_sheet_shares_out_the_pressure_drop_and_ends_at_the_drum(write):
    plant = build_plant()
    rows = read_build_sheet(write(plant, in_series(("X1", HOT[1], "Heater", 90), ("X2", HOT[1], "Drum", 50))).result)
    first, last = (row for row in rows if row["Process stream"] == "Heater")
    share = 90 / float(plant.objects["Heater"].findtext("DeltaQ"))  # of the 1 bar that the feed loses
    assert (first["Outlet pressure (bar)"], first["Pressure drop (kPa)"]) == pytest.approx((10 - share, 100 * share))
    assert (last["Outlet pressure (bar)"], last["What to do"]) == (pytest.approx(9), "Keep Heater, with this duty.")
    exchanger, drum = (row for row in rows if row["Process stream"] == "Drum")
    assert (drum["Kind"], drum["Inlet streams"]) == ("drum", exchanger["Outlet streams"])
    assert drum["Set duty to (kW)"] == pytest.approx(float(plant.objects["Drum"].findtext("DeltaQ")) - 50)


def test_the_build_sheet_says_what_to_do_at_a_column(write):
    rows = read_build_sheet(write(NAPHTHA, in_series(("X1", "T-101 condenser", FEED, 200))).result)
    (heater,), (column,) = ([row for row in rows if row["Block"] == block] for block in ("X1", "T-101"))
    assert (heater["Kind"], "with no energy stream" in heater["What to do"]) == ("heater", True)
    assert "goes on showing 2,163 kW. With X1 taken off, 1,963 kW is left" in column["What to do"]
