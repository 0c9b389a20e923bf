"""What the first sheet tells the one who decides, and what it leaves to the others."""

import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from extractor.warnings.ranking import rank_warnings
from pinchcore.networks.design import DesignKind
from pinchcore.notes import Note, phrase
from pinchcore.notes.alternative_readings import AddStream
from pinchcore.report.flowsheet.overview import fits_one_page, lay_out_overview
from pinchcore.report.workbook import write_workbook
from pinchcore.streams import Segment
from tests.pinchcore.business.plants import build_problem, build_retrofit
from tests.pinchcore.report.hard_cases import build_long_retrofit
from tests.pinchcore.report.studies import SAMPLES, aniline, cell, four_stream_study, targeted, texts


def write_and_open(study, folder):
    write_workbook(study, folder / "result.xlsx")
    return load_workbook(folder / "result.xlsx", data_only=True)


def test_a_grave_doubt_stands_under_the_advice_with_its_worth_and_without_its_remedy(tmp_path):
    grave = Note(phrase("E-7 may be {:kW} smaller. Give {@batch.cycle_h}.", 650), stake_kW=650)
    others = Note("E-8 may be larger.", stake_kW=20), Note("It has many units.", network="max_recovery")
    book = write_and_open(replace(build_retrofit(build_problem()), warnings=(*others, grave)), tmp_path)
    summary = texts(book, "Summary")
    # Half of the 1,300 kW that save 283,000 a year
    assert summary.splitlines()[3:5] == [
        "Doubts that could change this advice",
        "•  E-7 may be 650 kW smaller. Up to about 142,000 $/year is at stake.",
    ]
    assert "The Notes sheet also has 2 other warnings." in summary
    assert "E-8" not in summary
    assert all(text in texts(book, "Notes") for text in ("E-8 may be", "many units", "smaller. Give"))


def test_no_setting_flag_or_file_format_is_named(tmp_path):
    summary = texts(write_and_open(aniline(), tmp_path), "Summary")
    assert "ΔTmin was only assumed" in summary
    assert re.findall(r"--\w+|\w+_\w+|\[\w+\]|\.fsd|JSON|TOML|`|on the Settings sheet", summary) == []


def test_no_other_network_has_a_column(tmp_path):
    summary = texts(write_and_open(four_stream_study(tmp_path), tmp_path), "Summary").splitlines()
    assert not {"No recovery", "Target", "Case"} & set(summary)


def test_projects_that_do_not_fit_share_a_row_and_no_figure_or_doubt_is_lost(tmp_path):
    book = write_and_open(build_long_retrofit(projects=14, warnings=30), tmp_path)
    titles = [row[0] for row in book["Summary"].values if str(row[0]).startswith("Project") and row[2] is not None]
    *parts, whole = (cell(book, "Summary", title, "Saving ($/year)").value for title in titles)
    assert titles[-2:] == [f"Projects {len(parts)} to 14", "Projects 1 to 14"]
    assert sum(parts) == pytest.approx(whole) == pytest.approx(14 * 80 * 210)
    summary = texts(book, "Summary")
    assert summary.count("•") + int(re.search(r"So could (\d+) more", summary)[1]) == 30
    assert texts(book, "Notes").count("To count it") == 30
    assert "The Business case sheet has all of it." in summary


def test_of_a_plant_that_is_too_large_the_dearest_streams_are_drawn(tmp_path, monkeypatch):
    monkeypatch.setattr("pinchcore.report.flowsheet.overview.ABOVE_PICTURE", 720)
    study = four_stream_study(tmp_path)
    drawing, is_whole = lay_out_overview(study, study.recommended)
    assert fits_one_page([drawing])
    assert not is_whole
    assert 0 < len({label.text for label in drawing.labels} & set("ABCD")) < 4


def test_a_reader_s_doubt_reaches_the_summary_with_its_weight(tmp_path):
    """A further 25,750 kW above the pinch raise the heating by that much, which is half of what is recovered."""
    study = four_stream_study(tmp_path)
    doubt = Note("E-9 may be a heater.", otherwise=(AddStream("cold", (Segment(240, 240, 25_750),)),))
    summary = texts(write_and_open(rank_warnings(study, [doubt], study.schedule), tmp_path), "Summary")
    assert re.search(r"E-9 may be a heater\..* Up to about 2,830,000 \$/year is at stake\.", summary)  # of 5,665,000


def test_three_machines_at_most_are_named_beside_the_advice(tmp_path):
    study = targeted(SAMPLES / "heat_and_power.csv", power={"try_all": True})
    study = replace(study, designs=(replace(study.no_recovery, kind=DesignKind.PRACTICAL),))
    paying = [proposal.name for proposal in study.proposals if proposal.pays]
    lines = [line for line in texts(write_and_open(study, tmp_path), "Summary").splitlines() if "earns more" in line]
    assert len(paying) > 3
    assert [line[: len(name)] for line, name in zip(lines, paying[:3], strict=True)] == paying[:3]
