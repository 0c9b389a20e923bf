import pytest
from openpyxl import load_workbook

from extractor.api import target
from pinchcore.report.machines import build_machine_charts
from pinchcore.report.workbook import write_workbook
from tests.builders.over_time import sample, studied

ROWS = [("Source", "hot", 37, 37, 2000, 2.0), ("Sink", "cold", 63, 63, 1550, 2.0)]
PUMP = {"refrigerant": "R134a", "superheat_K": 0, "evaporating_C": 27, "condensing_C": 73}


def test_both_sides_are_drawn_from_the_pinch_at_shifted_temperatures(tmp_path):
    condenser, evaporator, _ = build_machine_charts(studied(tmp_path, ROWS, heat_pump=PUMP).machines)[0].series
    assert (condenser.x[0], condenser.y[0], condenser.x[-1]) == pytest.approx((0, 68, 1550))
    assert set(evaporator.y) == {32}


def test_the_summary_says_when_none_pays(tmp_path):
    study = studied(tmp_path, ROWS, heat_pump=PUMP, compressor={"electricity_per_MWh": 900})
    write_workbook(study, path := tmp_path / "dear.xlsx")
    for name in "Summary", "Changes":
        assert "None pays" in str(list(load_workbook(path, data_only=True)[name].values))


def test_a_run_on_the_workbook_has_the_machine_once(tmp_path):
    write_workbook(sample("recompression"), path := tmp_path / "column.xlsx")
    result = target(path)
    assert list(result.streams["name"]) == ["Overhead compressed", "Reboiler", "Feed", "Bottoms"]
    assert list(result.machines["fluid"]) == ["Methanol"]


def test_an_exhaust_is_drawn_only_as_far_as_it_is_used(tmp_path):
    study = studied(tmp_path, [("Bath", "cold", 200, 200, 1000)], gas_turbine={})
    exhaust, _ = build_machine_charts(study.machines)[0].series
    assert (*exhaust.x, *exhaust.y) == pytest.approx((0, 1000, 205, 495))


def test_the_ranking_has_each_kind_and_an_empty_table_survives_the_workbook(tmp_path):
    write_workbook(studied(tmp_path, ROWS, gas_turbine={}, gas_engine={}), path := tmp_path / "power.xlsx")
    names = [
        row[0]
        for row in load_workbook(path, data_only=True)["Changes"].values
        if row[0] in ("Gas turbine", "Gas engine")
    ]
    assert sorted(names) == ["Gas engine", "Gas turbine"]
    assert list(target(path).machines["name"]) == names
