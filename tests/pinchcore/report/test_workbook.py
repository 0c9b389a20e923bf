import math
import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

from extractor.stages.pipeline import Request, run_study
from pinchcore.errors import InputError
from pinchcore.existing.reuse import Reuse
from pinchcore.existing.steps import Step
from pinchcore.networks.design import DesignKind
from pinchcore.report.comparison import write_comparison
from pinchcore.report.gallery import render_figures
from pinchcore.report.workbook import write_workbook
from tests.pinchcore.report.studies import (
    FOUR_STREAMS,
    HEADER,
    SAMPLES,
    UTILITIES,
    aniline,
    cell,
    four_stream_study,
    list_formulas,
    tangled_study,
    targeted,
    texts,
)

EXCHANGERS = "exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)\n"
ODD_NAMES = ["=1+1", "[bold] $x_{ $ \x07", "熱交換器 مبادل", "long " * 80 + "_x0041_"]


def written(study, folder):
    write_workbook(study, folder / "result.xlsx")
    return load_workbook(folder / "result.xlsx", data_only=True)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("four")
    return written(four_stream_study(folder, f_correction=1), folder)


def test_summary_sets_the_cases_side_by_side(book):
    heating = [
        cell(book, "Alternatives", "Heating (kW)", case).value for case in ("No recovery", "Target", "Maximum recovery")
    ]
    assert heating == pytest.approx([59_000, 7_500, 7_500])
    # 51,500 kW recovered spare steam at 100 and water at 10 a kW and year.
    saved = cell(book, "Alternatives", "Operating cost saved ($/year)", "Maximum recovery")
    assert saved.value == pytest.approx(5_665_000)
    assert "150.0 °C hot, 140.0 °C cold" in texts(book, "Notes")
    assert "87 % of it can be saved" in texts(book, "Summary")


def test_values_are_not_rounded(book):
    # D leaves X3 at 150 °C, C enters at 140 °C, and U is 0.5 kW/m² K.
    hot_end = 200 - (140 + 12_500 / 300)
    area = 12_500 / 0.5 / ((hot_end - 10) / math.log(hot_end / 10))
    assert cell(book, "Maximum recovery", "X3", "Area (m²)").value == pytest.approx(area, rel=1e-12)


def test_steam_flow_follows_from_its_latent_heat(book):
    assert cell(book, "Targets", "Target", "Flow (t/h)").value == pytest.approx(7_500 / 1_800 * 3.6)


def test_charts_are_native_with_axes_that_show(book):
    assert [len(book[name]._charts) for name in ("Targets", "Maximum recovery")] == [7, 1]
    for chart in book["Targets"]._charts[:3]:
        assert chart.x_axis.delete is chart.y_axis.delete is False
        assert chart.x_axis.title.tx.rich.p[0].r[0].t == "Heat flow (kW)"
    cold = book["Targets"]._charts[0].series[1]
    heats = [each.value for (each,) in book["Chart data"][cold.xVal.numRef.f.split("!")[1].replace("$", "")]]
    assert (heats[0], heats[-1]) == pytest.approx((10_000, 69_000))


def test_us_units(tmp_path):
    book = written(targeted(tmp_path / "four.csv", FOUR_STREAMS, units="US"), tmp_path)
    assert cell(book, "Summary", "Heating (MMBtu/h)", "Target").value == pytest.approx(25.591, rel=1e-4)
    assert cell(book, "Streams", "A", "End (°F)").value == pytest.approx(356)
    assert "302.0 °F hot, 284.0 °F cold" in texts(book, "Summary")


def test_each_depth_gives_the_sheets_that_it_can(tmp_path):
    (tmp_path / "four.csv").write_text(FOUR_STREAMS, encoding="utf-8")
    study = run_study(tmp_path / "four.csv", Request("extract"))
    assert written(study, tmp_path).sheetnames[:3] == ["Summary", "Duties", "Notes"]
    empty = written(replace(study, duties=(), streams=(), warnings=("Nothing is solved.",)), tmp_path)
    assert "Nothing is solved." in texts(empty, "Summary")


@pytest.mark.parametrize("rows", ["A,200,50,100\n", "A,50,200,100\n", "A,50,40,100\nB,100,200,100\n"])
def test_problems_with_nothing_to_recover(tmp_path, rows):
    book = written(targeted(tmp_path / "one.csv", HEADER + rows), tmp_path)
    assert cell(book, "Summary", "Heat recovered (kW)", "Target").value == 0


def test_names_stay_text(tmp_path, capsys, recwarn):
    book = written(four_stream_study(tmp_path, ODD_NAMES), tmp_path)
    assert {each.data_type for sheet in book for row in sheet.iter_rows() for each in row} <= {"s", "n", "str"}
    assert not [code for code in list_formulas(tmp_path / "result.xlsx") if "1+1+" in code or "=1+1" in code]
    assert cell(book, "Streams", "=1+1", "Stream").quotePrefix
    assert r"[bold] $x_{ $ \x07" in texts(book, "Maximum recovery")
    assert not capsys.readouterr().err
    assert not [warning for warning in recwarn if "Glyph" in str(warning.message)]


def test_no_author_or_path_is_stored(tmp_path):
    written(targeted(tmp_path / "four.csv", FOUR_STREAMS), tmp_path)
    with zipfile.ZipFile(tmp_path / "result.xlsx") as archive:
        assert b"creator" not in archive.read("docProps/core.xml")
        assert all(tmp_path.name.encode() not in archive.read(name) for name in archive.namelist())


def test_a_cross_is_told_in_words_and_today_can_be_the_advice(tmp_path):
    study = targeted(tmp_path / "plant.csv", EXCHANGERS + "E1,Oil,Feed,100,40,50,90,600\n", utility=UTILITIES)
    book = written(replace(study, designs=(replace(study.no_recovery, kind=DesignKind.CHEAPEST),)), tmp_path)
    assert cell(book, "Today", "E1", "Area (m²)").value == "not finite"
    assert cell(book, "Today", "E1", "Flag").value == "temperature cross"
    assert "Keep today's plant" in texts(book, "Summary")
    assert cell(book, "Alternatives", "Heating (kW)", "Today").font.bold
    assert not cell(book, "Alternatives", "Heating (kW)", "Cheapest").font.bold


def test_rules_are_priced_in_energy(tmp_path):
    study = targeted(tmp_path / "four.csv", FOUR_STREAMS, no_splits=True)
    book = written(replace(study, designs=(replace(study.no_recovery, kind=DesignKind.MAX_RECOVERY),)), tmp_path)
    assert "(no splits) cost 51,500 kW of heating over the target" in texts(book, "Notes")


def test_straight_lines_are_compared_with_the_segments(tmp_path):
    book = written(aniline(), tmp_path)
    assert "With one straight line for each duty, the targets would have been" in texts(book, "Summary")
    assert "boiling" in cell(book, "Duties", "E-1", "Phases").value
    assert "E-1" in [chart.title.tx.rich.p[0].r[0].t for chart in book["Duties"]._charts]


def test_retrofit_steps_and_reuse(tmp_path):
    study = four_stream_study(tmp_path)
    step = Step.between(study.no_recovery, study.designs[0])
    study = replace(study, retrofit_steps=(step,), reuse={"max_recovery": Reuse({"X2": "E-7"}, 1234.0, 56.0)})
    book = written(study, tmp_path)
    assert cell(book, "Business case", "Project 1", "Saving ($/year)").value == pytest.approx(5_665_000)
    assert cell(book, "Maximum recovery", "X2", "Equipment").value == "reuse today's E-7"


def test_blocks_to_build_are_connected(tmp_path):
    rows = [row for row in written(tangled_study(tmp_path), tmp_path)["Build"].values if row[1] == "Gas"]
    inlets, outlets = ([name for row in rows for name in row[column].split("; ")] for column in (4, 5))
    assert sorted([*inlets, "Gas out"]) == sorted([*outlets, "Gas in"])
    assert len(set(outlets)) == len(outlets)
    assert [row[6] for row in rows if row[3] == "splitter"] == ["0.4000; 0.5000; 0.1000", "0.3000; 0.7000"]
    # X2 takes 200 kW from 15 % of 10 kW/K.
    assert next(row[8] for row in rows if row[2] == "X2") == pytest.approx(300 - 200 / 1.5)


def test_every_note_is_somewhere(tmp_path):
    warnings = tuple(f"Warning number {number}." for number in range(40))
    book = written(replace(targeted(tmp_path / "four.csv", FOUR_STREAMS), warnings=warnings), tmp_path)
    assert "So could 28 more, which are on the Notes sheet." in texts(book, "Summary")
    assert all(warning in texts(book, "Notes") for warning in warnings)


def test_comparison(tmp_path):
    outcomes = {
        "=base": four_stream_study(tmp_path),
        "broken": InputError("the file is empty", place="broken.csv"),
        "wide": targeted(tmp_path / "four.csv", dt_min_K=20, currency="€"),
        "salt": targeted(SAMPLES / "salt_batch.csv"),
    }
    write_comparison(outcomes, tmp_path / "all.xlsx")
    book = load_workbook(tmp_path / "all.xlsx", data_only=True)
    # Smith (2005) gives 11.5 MW at 20 K.
    assert [cell(book, "Comparison", name, "Target (kW)").value for name in ("=base", "wide")] == pytest.approx(
        [7500, 11500]
    )
    assert "broken.csv: the file is empty" in texts(book, "Comparison")
    assert "currencies differ" in texts(book, "Comparison")
    assert len(book["Comparison"]._charts) == 2


def test_figures_are_saved_under_safe_names(tmp_path):
    study = replace(four_stream_study(tmp_path, ODD_NAMES), sweep=())
    files = dict(render_figures(study))
    assert {"composite_curves.svg", "grand_composite_curve.png", "grid_maximum_recovery.svg"} <= files.keys()
    assert all(re.fullmatch(r"(\w+/)*\w+\.(svg|png)", name) for name in files)
    assert {Path(name).parent.as_posix() for name in files} == {
        ".",
        "comparison",
        "targets",
        "networks/maximum_recovery",
    }
    assert b"$x_{ $" in files["grid_maximum_recovery.svg"]


def test_a_workbook_of_targets_needs_no_matplotlib(tmp_path):
    (tmp_path / "four.csv").write_text(FOUR_STREAMS, encoding="utf-8")
    script = (
        "import sys; from extractor.api import target; target(sys.argv[1]).save_workbook(sys.argv[2]); "
        "assert not {'matplotlib', 'CoolProp', 'thermo', 'numba'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path / "four.csv", tmp_path / "out.xlsx"], check=True)
