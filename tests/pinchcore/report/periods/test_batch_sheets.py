import pytest
from openpyxl import load_workbook

from extractor.api import target
from pinchcore.display.units import Units
from pinchcore.report.periods.charts import chart_tank
from pinchcore.report.periods.gantt import draw_gantt
from pinchcore.report.toolkit.drawing import drawing
from pinchcore.report.workbook import write_workbook
from tests.builders.over_time import sample, studied
from tests.pinchcore.report.studies import list_formulas


def rows_of(sheet):
    return {row[0]: [value for value in row[1:] if value is not None] for row in sheet.values if row[0]}


@pytest.fixture(scope="module")
def salt():
    return sample("salt_batch", "run", f_correction=1)


def test_the_workbook_compares_the_three_designs(salt, tmp_path):
    write_workbook(salt, path := tmp_path / "salt.xlsx")
    book = load_workbook(path, data_only=True)
    assert {"Time slices", "Cheapest", "With storage"} <= set(book.sheetnames)
    assert "Stratified tank" in rows_of(book["With storage"])
    summary = rows_of(book["Alternatives"])
    assert ("Case", "No recovery", "Target", "Time-average target", "Cheapest", "With storage") in [
        row[:6] for row in book["Alternatives"].values
    ]
    none, direct, stored = summary["Total annual cost (€/year)"]
    assert (none, direct) == pytest.approx((75_174, 64_703), rel=5e-4)
    assert stored <= 48_282
    assert rows_of(book["With storage"])["Total"][-1] == pytest.approx(summary["Capital cost (€)"][-1])
    assert target(path).batch["time_average_recovery_kWh"] == pytest.approx(674.65)


def test_the_level_chart_closes_and_just_fills_the_tank(salt):
    design = salt.designs[-1]
    level, tank = chart_tank(design, design.tank, salt.tank_sizes)[0].series
    assert (level.x[0], level.x[-1], level.y[0]) == pytest.approx((0, 8, level.y[-1]))
    assert (min(level.y), max(level.y)) == pytest.approx((0, tank.y[0]))


def test_the_gantt_chart_folds_overlapping_batches():
    schedule = sample("salt_batch", batch={"cycle_h": 3, "batches_per_year": 100}).schedule
    with drawing():
        bars = [(bar.get_x(), bar.get_width()) for bar in draw_gantt(schedule, Units()).axes[0].patches]
    assert bars == [(0, 0.25), (2, 1), (0, 1), (2, 1), (0, 0.75), (0, 1.5), (2, 1)]


@pytest.mark.parametrize("depth", ["target", "run"])
def test_names_stay_text_and_units_follow_the_settings(tmp_path, depth):
    rows = [("=1+1 $x^$", "hot", 100, 60, 293.07107, 1.0), ("@Cold", "cold", 20, 60, 400, 1.0)]
    cases = [
        {"name": "=HYPERLINK($A$", "hours_per_year": 3000},
        {"name": "Stop", "hours_per_year": 9, "off": ["@Cold"]},
    ]
    write_workbook(studied(tmp_path, rows, depth, case=cases, units="US"), path := tmp_path / "cases.xlsx")
    book = load_workbook(path, data_only=True)
    assert not [code for code in list_formulas(path) if "HYPERLINK(" in code or "@" in code or "1+1 " in code]
    assert rows_of(book["Operating cases"])["Stop"][:4] == pytest.approx([9, 0, 1, 0])
