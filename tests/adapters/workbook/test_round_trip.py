from dataclasses import asdict, fields, replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

from adapters.readers import read_file
from extractor.settings.files import read_settings
from pinchcore.existing.layout import Exchange
from pinchcore.networks.own.evaluation import evaluate_own
from pinchcore.notes import Note
from pinchcore.report.workbook import write_workbook
from pinchcore.workbook_format.tables import EXCHANGES
from tests.builders.libreoffice import save_again
from tests.builders.wording import words_of
from tests.pinchcore.report.studies import FOUR_STREAMS, SAMPLES, UTILITIES, aniline, cell, targeted

DETAILED = """name,type,supply T (°C),target T (°C),duty (kW),h (kW/m2 K)
=Feed,cold,20,100,800.5,0.7
=Feed,cold,100,100,2000,
=Feed,cold,100,130,60,0.2
Flue _x0041_,hot,300,40,1500,
007,hot,150,149,1200,2
Wash\x07,cold,-17.7777,60,300,
Spare,hot,90,30,100,
"""
SETTINGS = {
    "dt_min_K": 12.5,
    "currency": "€",
    "no_splits": True,
    "utility": [*UTILITIES, {"name": "Oil", "kind": "hot", "t_in_C": 320, "t_out_C": 290, "price_per_GJ": 9.5}],
    "exchanger_cost": {"turton": [4.3247, -0.303, 0.1634], "interest": 0.08},
    "forbidden": [{"hot": "007", "cold": "=Feed"}, {"zones": ["boiler house", "1"]}],
    "retrofit": {"max_changes": 3},
}
STREAM_SETTINGS = {
    "Flue _x0041_": {"soft": True, "zone": "boiler house", "dt_contribution_K": 15, "h_kW_m2K": 0.05},
    "007": {"zone": "1", "split": False},
}


def again(study, path):
    write_workbook(study, path)
    return targeted(path)


def leaves(value):
    if isinstance(value, dict):
        return [leaf for key in sorted(value) for leaf in (key, *leaves(value[key]))]
    if isinstance(value, list | tuple):
        return [leaf for item in value for leaf in leaves(item)]
    return [value.replace("\x07", r"\x07") if isinstance(value, str) else value]


def close_to(values):
    return [pytest.approx(value, rel=1e-8, abs=1e-8) if isinstance(value, float) else value for value in values]


def unpack_stream(stream):
    """With the properties that its medium loads, in place of the function that loads them."""
    found = asdict(stream)
    found["medium"]["load_curve"] = [asdict(segment) for segment in stream.medium.curve]
    return found


def outcome(study):
    problem = study.schedule.basis
    found = [list(map(unpack_stream, problem.streams)), [asdict(utility) for utility in problem.utilities]]
    found += [problem.dt_min_K, asdict(problem.costs), problem.targets.hot_utility_kW, problem.targets.cold_utility_kW]
    found += [sorted(problem.rules.forbidden), sorted(problem.rules.unsplit), len(problem.rules.forbidden_zones)]
    if study.diagnosis:
        found += [[asdict(unit.exchanger) for unit in study.diagnosis.design.units]]
        found += [[(f.unit, f.area_m2, f.area_is_inferred, f.flag) for f in study.diagnosis.findings]]
    return leaves(found)


def assert_same(one, other):
    assert outcome(one) == close_to(outcome(other))
    assert one.edits == ()


@pytest.fixture(params=["SI", "US"])
def detailed(request, tmp_path):
    settings = SETTINGS | {"stream": STREAM_SETTINGS, "exclude": ["Spare"], "units": request.param}
    return targeted(tmp_path / "detailed.csv", DETAILED, **settings)


def test_a_table_and_its_settings_come_back_twice(detailed, tmp_path):
    second = again(again(detailed, tmp_path / "first.xlsx"), tmp_path / "second.xlsx")
    assert_same(second, detailed)
    expected = SETTINGS | {"stream": {"007": {"split": False}}, "units": detailed.unit_system}
    assert leaves(dict(second.settings)) == close_to(leaves(expected))
    assert [duty.name for duty in second.duties if not duty.included] == ["Spare"]


@pytest.mark.parametrize(
    ("name", "units"),
    [("biorefinery_existing.csv", "SI"), ("salt_batch.csv", "US"), ("seasons.csv", "SI")],
)
def test_samples_come_back(name, units, tmp_path):
    toml = (SAMPLES / name).with_suffix(".toml")
    study = targeted(SAMPLES / name, **(read_settings(toml) if toml.exists() else {}), units=units)
    back = again(study, tmp_path / "result.xlsx")
    assert_same(back, study)
    assert leaves(dict(back.settings)) == close_to(leaves(dict(study.settings)))


def test_a_flowsheet_comes_back(tmp_path):
    assert_same(again(aniline(), tmp_path / "result.xlsx"), aniline())


def test_streams_keep_their_order_and_their_branches(tmp_path):
    text = """exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)
H1,Steam,Feed,,,90,150,600
C1,Gas,Cooling water,120,40,,,800
E1,Oil,Feed,200,130,20,90,400
E2,Gas,Feed,150,120,20,90,300
"""
    study = targeted(tmp_path / "plant.csv", text, stream={"Feed": {"h_kW_m2K": 0.4}})
    back = again(study, tmp_path / "result.xlsx")
    assert leaves(list(map(unpack_stream, back.streams))) == close_to(leaves(list(map(unpack_stream, study.streams))))
    assert back.diagnosis.design.network.paths == study.diagnosis.design.network.paths


def test_a_heat_pump_is_not_saved_as_streams(tmp_path):
    settings = read_settings(SAMPLES / "heat_pump.toml")
    settings["heat_pump"]["accept"] = True
    study = targeted(SAMPLES / "heat_pump.csv", **settings)
    back = again(study, tmp_path / "result.xlsx")
    assert len(back.streams) == len(study.streams) == len(study.problem.streams) - 2
    assert_same(back, study)


def test_what_was_assumed_is_assumed_again(tmp_path):
    study = targeted(tmp_path / "four.csv", FOUR_STREAMS)
    back = again(study, tmp_path / "result.xlsx")
    assert (back.settings, words_of(back.assumptions)) == ({}, words_of(study.assumptions))


def test_warnings_about_the_first_file_are_handed_on_once(tmp_path):
    study = replace(targeted(tmp_path / "four.csv", FOUR_STREAMS), reading_warnings=(Note("T-1 is not solved."),))
    second = again(again(study, tmp_path / "first.xlsx"), tmp_path / "second.xlsx")
    assert words_of(second.warnings) == ("From the run on four.csv: T-1 is not solved.",)


def test_settings_of_a_later_release_are_carried(tmp_path):
    settings = {"later": {"a.b": "true", "depth": {"list": [1, {"x": "y"}], "flag": False}}, "label": "12", "empty": {}}
    study = replace(targeted(tmp_path / "four.csv", FOUR_STREAMS), settings=settings | {"decimal": ","})
    write_workbook(study, tmp_path / "result.xlsx")
    assert read_file(tmp_path / "result.xlsx").settings == settings


def test_libreoffice_may_save_it(tmp_path):
    studies = {
        "table": targeted(tmp_path / "detailed.csv", DETAILED, **SETTINGS, stream=STREAM_SETTINGS, units="US"),
        "plant": targeted(SAMPLES / "biorefinery_existing.csv", units="US"),
        "batch": targeted(SAMPLES / "salt_batch.csv"),
    }
    for name, study in studies.items():
        write_workbook(study, tmp_path / f"{name}.xlsx")
    save_again([tmp_path / f"{name}.xlsx" for name in studies], tmp_path)
    for name, study in studies.items():
        assert_same(targeted(tmp_path / "saved" / f"{name}.xlsx"), study)


def test_format_1_still_opens():
    """Never write this file again: it stands for the workbooks that users have kept."""
    study = targeted(Path(__file__).with_name("format_1.xlsx"))
    targets = study.problem.targets
    assert (targets.hot_utility_kW, targets.cold_utility_kW) == pytest.approx((7_500, 10_000))
    assert study.diagnosis.design.utility_kW("hot") == pytest.approx(59_000 - 17_500)
    assert {finding.unit: finding.area_m2 for finding in study.diagnosis.findings}["E1"] == pytest.approx(900)
    assert [(utility.name, utility.assumed) for utility in study.problem.utilities][:2] == [
        ("Steam", False),
        ("Cooling water", True),
    ]
    assert (study.unit_system, study.settings["exchanger_cost"]) == ("US", {"factor": 500, "exponent": 0.75})


def test_format_2_still_opens():
    """Never write this file again. In it, C's target is edited to 240 °C, and N2 is locked at 20 MMBtu/h."""
    study = targeted(Path(__file__).with_name("format_2.xlsx"))
    assert study.problem.targets.hot_utility_kW == pytest.approx(7_500 + 300 * 10)
    assert [edit.place for edit in study.edits] == ["Streams!F10", "Streams!G10", "Network!D8", "Network!K8"]
    own = evaluate_own(study.settings["network"], study.schedule, study.today)
    units = {unit.exchanger.id: unit for unit in own.design.units}
    assert (units["N2"].exchanger.duty_kW, own.locked) == (pytest.approx(20 * 293.071), {"N2"})
    assert (units["E1"].exchanger.owned_area_m2, units["E1"].hardest_run.cold_fraction) == pytest.approx((900, 0.7))


def test_format_3_still_opens():
    """Never write this file again. The steam's price, a case's hours and an assumed constant are edited in it."""
    study = targeted(Path(__file__).with_name("format_3.xlsx"))
    assert len(study.edits) == 3
    assert [period.hours_per_year for period in study.schedule.periods] == [5000, 3000]
    assert [(each["name"], each["cost_per_kW_year"]) for each in study.settings["utility"]] == [
        ("Steam", 120),
        ("Water", 10),
    ]
    law = study.schedule.basis.costs.process
    assert (law.fixed, law.factor, law.exponent, law.prices_series) == (10_000, 4600, 0.71, True)


def test_format_1_keeps_the_heat_of_an_edited_segment(tmp_path):
    before = targeted(path := Path(__file__).with_name("format_1.xlsx")).streams[0]
    book = load_workbook(path)
    cell(book, "Streams", before.name, "Start (°F)").value += 1.8
    book.save(tmp_path / "edited.xlsx")
    study = targeted(tmp_path / "edited.xlsx")
    assert (study.streams[0].t_supply_C, study.streams[0].duty_kW) == pytest.approx(
        (before.t_supply_C + 1, before.duty_kW)
    )
    assert any("format 1" in note for note in words_of(study.assumptions))


def test_every_field_of_an_exchange_comes_back(tmp_path):
    assert {field.name for field in fields(Exchange)} <= {field.key for field in EXCHANGES.fields}
    study = replace(targeted(SAMPLES / "biorefinery_existing.csv", units="US"), sweep=())
    first = replace(study.exchanges[0], utility_in_C=150.0, utility_out_C=149.0, shared_unit="Cold box")
    write_workbook(replace(study, exchanges=(first, *study.exchanges[1:])), tmp_path / "result.xlsx")
    assert leaves(asdict(read_file(tmp_path / "result.xlsx").exchanges[0])) == close_to(leaves(asdict(first)))


def test_humid_air_keeps_its_fouling_whatever_its_stream_is_called(tmp_path):
    """With no fluid, "exhaust" would foul as an engine's does."""
    text = "name,fluid,mass flow (kg/s),pressure (bar),supply T (°C),target T (°C),humidity (kg/kg)\n"
    study = targeted(tmp_path / "dryer.csv", text + "Dryer exhaust,humid air,1,1.01325,90,60,0.08\n")
    later = again(study, tmp_path / "a.xlsx")
    assert [duty.fluid for duty in later.duties] == ["humid air, 0.08 kg/kg"]
    assert [each.streams[0].medium.usual_fouling_m2K_kW for each in (study, later)] == [0.18, 0.18]
