"""What a reader can work out from a workbook with a calculator."""

import math
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from extractor.settings.files import read_settings
from extractor.stages.pipeline import Request, run_study
from pinchcore.networks.design import DesignKind, StreamDrop
from pinchcore.networks.effort import Effort
from pinchcore.networks.sizing import size_exchanger
from pinchcore.notes import Notes
from pinchcore.report.money import Money, describe_fixed_sums
from pinchcore.report.workbook import write_workbook
from pinchcore.streams import Segment
from tests.pinchcore.report.studies import SAMPLES, cell, four_stream_study, texts


def list_units(sheet):
    """The rows of the table of exchangers, each by the titles without their units."""
    rows = iter(sheet.values)
    titles = next([str(each).split(" (")[0] for each in row] for row in rows if "F" in row)
    for row in rows:
        if not isinstance((unit := dict(zip(titles, row, strict=True)))["Duty"], int | float):
            return
        yield unit


@pytest.mark.parametrize(("name", "units", "factor"), [("aniline.fsd", "SI", 1), ("fluids.csv", "US", 1e-6)])
def test_duty_is_u_times_area_times_f_times_the_mean_difference(tmp_path, name, units, factor):
    """Both have bent streams, and units that are designed as equipment."""
    settings = {"units": units, "find_changes": False}
    study = run_study(SAMPLES / name, Request("run", settings, designs=("practical",), effort=Effort(scale=0.02)))
    assert any(unit.hardware and len(unit.rating.profile) > 2 for unit in study.designs[0].units)
    write_workbook(study, tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx", data_only=True)
    rows = list(list_units(book["Practical"]))
    assert len(rows) == len(study.designs[0].units)
    assert "The Alternatives sheet" not in texts(book, "Alternatives")
    for unit in (*rows, *(list_units(book["Today"]) if study.today else ())):
        assert factor * unit["U"] * unit["Area"] * unit["F"] * unit["Mean ΔT"] == pytest.approx(unit["Duty"])


def test_it_holds_for_given_areas_and_in_a_rating(tmp_path):
    """E1 is fouled, and the heater H2 has area to spare."""
    settings = {
        "existing_area_m2": {"E1": 3000, "H2": 2000},
        "case": [{"name": "Low", "hours_per_year": 99, "flow": 0.7}],
    }
    write_workbook(run_study(SAMPLES / "biorefinery_existing.csv", Request("rate", settings)), tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx", data_only=True)
    for unit in (*list_units(book["Today"]), *list_units(book["Rating"])):
        area = unit["Area"] * (unit.get("Area needed") or 100) / 100
        assert (unit.get("U measured") or unit["U"]) * area * unit["F"] * unit["Mean ΔT"] == pytest.approx(
            unit["Duty"], rel=1e-3
        ), unit


def test_a_straight_unit_has_the_log_mean_and_its_price_refers_to_its_row(tmp_path):
    """X1 cools B from 250 to 203.3 °C, and warms C from 181.7 to 205 °C."""
    write_workbook(four_stream_study(tmp_path), tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    mean, area, cost = (
        cell(book, "Maximum recovery", "X1", title) for title in ("Mean ΔT (K)", "Area (m²)", "Capital cost ($)")
    )
    assert mean.value == pytest.approx((45 - 65 / 3) / math.log(45 / (65 / 3)))
    assert "exchanger_fixed+exchanger_factor*" in cost.value
    assert area.coordinate in cost.value


def test_a_change_is_financed_as_an_investment_beside_an_annual_law():
    settings = {"find_changes": True, "exchanger_cost": {"factor": 300, "annuity": 1}}
    study = run_study(SAMPLES / "naphtha_splitter.dwxmz", Request("target", settings))
    assert any(proposal.bill.capital_cost for proposal in study.proposals)
    live = [Money(study).price_proposal(proposal).net_saving_per_year for proposal in study.proposals]
    assert live == pytest.approx([proposal.net_saving_per_year for proposal in study.proposals])


@pytest.mark.parametrize("name", ["seasons", "salt_batch"])
def test_it_holds_in_the_period_that_a_unit_is_sized_for(tmp_path, name):
    settings = read_settings(SAMPLES / f"{name}.toml", Notes()) | {"find_changes": False}
    request = Request("run", settings, designs=("practical",), effort=Effort(scale=0.02))
    write_workbook(study := run_study(SAMPLES / f"{name}.csv", request), tmp_path / "a.xlsx")
    rows = list(list_units(load_workbook(tmp_path / "a.xlsx", data_only=True)["Practical"]))
    assert len(rows) == len(study.find_design(DesignKind.PRACTICAL).units)
    for unit in rows:
        assert unit["U"] * unit["Area"] * unit["F"] * unit["Mean ΔT"] == pytest.approx(unit["Duty"]), unit


def test_a_sum_that_no_cell_prices_is_called_fixed(tmp_path):
    study = four_stream_study(tmp_path)
    (design,), pump = study.designs, StreamDrop("A", 90.0, 50.0, pump_cost=4000.0)
    assert describe_fixed_sums(design) == ""
    assert "booster pumps is a fixed sum" in describe_fixed_sums(replace(design, drops=(pump,)))


@pytest.mark.parametrize("cold_in_C", [20, 50])  # its own sides stay apart, or cross
def test_a_part_of_a_multi_stream_unit_has_no_mean_difference_of_its_own(cold_in_C):
    part = size_exchanger((Segment(100, 40, 1),), (Segment(cold_in_C, 90, 1),), 100)
    assert replace(part, approach_K=3.0).mean_difference_K == 0
