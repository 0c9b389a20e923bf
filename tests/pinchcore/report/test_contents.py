"""The order of the sheets, and the Summary's list of them."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook

from extractor.stages.pipeline import Request, run_study
from pinchcore.networks.design import DesignKind
from pinchcore.report.workbook import write_workbook
from tests.pinchcore.report.studies import FOUR_STREAMS, aniline, four_stream_study, targeted, texts


def write_and_open(study, folder):
    write_workbook(replace(study, sweep=()), folder / "result.xlsx")
    return load_workbook(folder / "result.xlsx", data_only=True)


def list_links(book):
    """Each link's text, where it leads, and the line beside it."""
    rows = [row for row in book["Summary"].iter_rows() if row[0].hyperlink]
    return [(row[0].value, row[0].hyperlink.location, row[1].value) for row in rows]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Smith's network as the practical and the cheapest one, and a dearer one as that of maximum recovery."""
    study = four_stream_study(tmp_path_factory.mktemp("contents"))
    (smith,) = study.designs
    designs = [
        replace(study.no_recovery, kind=DesignKind.MAX_RECOVERY),
        *(replace(smith, kind=kind) for kind in (DesignKind.CHEAPEST, DesignKind.PRACTICAL)),
    ]
    return replace(study, designs=tuple(designs))


@pytest.fixture(scope="module")
def book(study, tmp_path_factory):
    return write_and_open(study, tmp_path_factory.mktemp("book"))


def test_the_summary_links_to_every_visible_sheet(book):
    visible = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
    assert [(name, place) for name, place, _ in list_links(book)] == [(name, f"'{name}'!A1") for name in visible[1:]]
    assert all(cell.hyperlink.target is None for cell in book["Summary"]["A"] if cell.hyperlink)


def test_the_advice_comes_first_and_the_inputs_last(book):
    names = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
    assert names[:3] == ["Summary", "Business case", "Practical"]
    assert names[-4:] == ["Streams", "Utility data", "Network", "Settings"]
    assert [name for name, _, line in list_links(book) if line.startswith("Recommended.")] == ["Practical"]


def test_the_bounds_share_a_sheet_on_which_no_network_is_repeated(book):
    assert not {"Cheapest", "Maximum recovery"} & set(book.sheetnames)
    lines = texts(book, "Alternatives").splitlines()
    assert {"Cheapest is the same network as Practical.", "Network: maximum recovery"} <= set(lines)
    assert "Network: cheapest" not in lines


def test_a_bound_that_is_asked_for_by_name_has_its_own_sheet(study, tmp_path):
    book = write_and_open(replace(study, named_designs=("practical", "max_recovery")), tmp_path)
    assert book.sheetnames[2:5] == ["Practical", "Maximum recovery", "Alternatives"]
    assert "Maximum recovery" in texts(book, "Build")


def test_no_recovery_is_left_out_where_todays_plant_is_known(book, tmp_path):
    assert "No recovery" in texts(book, "Alternatives")
    plant = write_and_open(aniline(), tmp_path)
    assert [name for name in plant.sheetnames if "No recovery" in texts(plant, name)] == []


def test_duties_are_listed_only_where_they_say_more_than_the_streams(book, tmp_path):
    assert "Duties" not in book.sheetnames
    assert "Duties" in write_and_open(targeted(tmp_path / "four.csv", FOUR_STREAMS, exclude=["A"]), tmp_path).sheetnames


def test_every_sheet_of_a_flowsheet_has_a_line_of_its_own(tmp_path):
    book = write_and_open(aniline(), tmp_path)
    links = list_links(book)
    assert {"Today", "Duties", "Targets", "Plant data"} <= {name for name, _, _ in links}
    assert [name for name, _, line in links if line == f"{book[name]['A1'].value}."] == []


def test_a_rating_is_told_on_the_summary_and_follows_it(tmp_path):
    (plant := tmp_path / "plant.csv").write_text(
        "exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),"
        "cold T in (°C),cold T out (°C),duty (kW),area (m2)\n"
        "E1,Product,Feed,150,100,20,70,500,25\nH1,Steam,Feed,,,70,140,700,\nC1,Product,Cooling water,100,40,,,600,\n",
        encoding="utf-8",
    )
    # Fouling halves U, so NTU is 0.3125 for equal flows. E1 then passes 1,300 NTU / (1 + NTU) = 309.5 of 1,200 kW.
    settings = {"f_correction": 1, "case": [{"name": "Fouled", "hours_per_year": 4000, "fouling_m2K_kW": 4}]}
    book = write_and_open(run_study(plant, Request("rate", settings)), tmp_path)
    assert book.sheetnames[:2] == ["Summary", "Rating"]
    assert 'needs 700.0 kW of heating as given. Of its cases, "Fouled" needs the most, at 890.5 kW' in texts(
        book, "Summary"
    )
    assert "Clean E1 first." in texts(book, "Summary")


def test_no_hidden_sheet_is_printed(book):
    hidden = [sheet for sheet in book if sheet.sheet_state != "visible"]
    assert {sheet.title: sheet.print_area for sheet in hidden} == dict.fromkeys(
        ("Origin", "As written", "Chart data", "Workings"), ""
    )
