"""A workbook keeps the plant's units and pipes, so that a run on it draws the same flowsheet."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook

from adapters.workbook.drawing import DAMAGED
from pinchcore.report.flowsheet.layout import lay_out_network, lay_out_today
from pinchcore.report.workbook import write_workbook
from tests.builders.wording import words_of
from tests.pinchcore.report.studies import SAMPLES, aniline, cell, targeted


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    path = tmp_path_factory.mktemp("drawing") / "aniline.xlsx"
    write_workbook(replace(aniline(), sweep=()), path)
    return path


def reopen(book, folder):
    book.save(folder / "edited.xlsx")
    return targeted(folder / "edited.xlsx")


def list_labels(drawings):
    return sorted(label.text for drawing in drawings for label in drawing.labels)


def test_the_reopened_plant_is_drawn_as_the_first_file_was(written):
    first, again = aniline(), targeted(written)
    assert again.flowsheet == first.flowsheet
    assert list_labels(lay_out_today(again)) == list_labels(lay_out_today(first))
    assert list_labels(lay_out_network(again, again.today)) == list_labels(lay_out_network(first, first.today))


@pytest.mark.parametrize("sample", ["naphtha_splitter.dwxmz", "aspen_octane_column.bkp", "hysys_naphtha_flash.xlsx"])
def test_every_simulators_units_and_pipes_come_back(sample, tmp_path):
    first = targeted(SAMPLES / sample)
    write_workbook(replace(first, sweep=()), tmp_path / "result.xlsx")
    assert first.flowsheet.blocks
    assert targeted(tmp_path / "result.xlsx").flowsheet == first.flowsheet


def test_the_pipes_of_an_edited_stream_no_longer_show_the_simulators_temperatures(written, tmp_path):
    book, duty = load_workbook(written), next(each for each in aniline().duties if each.name == "E-1")
    cell(book, "Streams", "E-1", "Start (°F)").value -= 9
    unknown = {pipe.name for pipe in reopen(book, tmp_path).flowsheet.pipes if pipe.t_C is None}
    assert unknown == {duty.inlet_stream, duty.outlet_stream}


@pytest.mark.parametrize("text", ["{", '{"name": "Other", "kind": "pump"}', '{"name": 3}', None])
def test_a_damaged_sheet_costs_only_the_drawing(written, tmp_path, text):
    book = load_workbook(written)
    next(row for row in book["Drawing data"].iter_rows() if row[0].value == "block")[1].value = text
    study = reopen(book, tmp_path)
    assert study.flowsheet is None
    assert DAMAGED in words_of(study.assumptions)
    assert [stream.name for stream in study.streams] == [stream.name for stream in aniline().streams]


def test_the_sheet_may_be_deleted(written, tmp_path):
    book = load_workbook(written)
    del book["Drawing data"]
    study = reopen(book, tmp_path)
    assert study.flowsheet is None
    assert DAMAGED not in words_of(study.assumptions)
