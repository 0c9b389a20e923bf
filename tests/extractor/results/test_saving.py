import json
import zipfile
from xml.etree import ElementTree

import pytest
from openpyxl import Workbook, load_workbook
from PIL import Image

from extractor.api import target
from extractor.results.saving import save_workbook
from pinchcore.errors import InputError
from tests.samples import FOUR_STREAM


@pytest.fixture
def path(tmp_path):
    save(path := tmp_path / "out.xlsx")
    return path


def save(path):
    return save_workbook(path, Workbook().save, ())[path]


def set_comment(path, comment):
    with zipfile.ZipFile(path, "a") as archive:
        archive.comment = comment


def test_an_unedited_workbook_opens_and_is_replaced(path):
    assert load_workbook(path).sheetnames == ["Sheet"]
    assert save(path) is None


def test_an_edited_workbook_is_kept_though_the_editor_left_the_comment(path):
    with zipfile.ZipFile(path) as archive:
        comment = archive.comment
    book = load_workbook(path)
    book.active["A1"] = "My note"
    book.save(path)
    set_comment(path, comment)
    assert load_workbook(save(path)).active["A1"].value == "My note"


def test_a_workbook_of_the_first_release_is_kept_as_nothing_proves_it_unedited(path):
    set_comment(path, b"written by flowpinch")
    before = path.read_bytes()
    assert save(path).read_bytes() == before


def test_a_json_file_is_kept_unless_it_is_an_unedited_result(tmp_path):
    result, path = target(FOUR_STREAM), tmp_path / "network.json"
    path.write_text('{"exchangers": []}')
    assert result.save_json(path).read_text() == '{"exchangers": []}'
    assert json.loads(path.read_bytes()) == json.loads(json.dumps(result.to_dict()))
    assert result.save_json(path) is None
    path.write_bytes(edited := path.read_bytes().replace(b'"H2"', b'"H9"'))
    assert result.save_json(path).read_bytes() == edited


def test_a_workbook_is_not_lost_to_an_output_of_another_kind(path):
    assert load_workbook(target(FOUR_STREAM).save_json(path)).sheetnames == ["Sheet"]


def test_only_edited_figures_are_kept_and_sealed_ones_still_open(tmp_path):
    result = target(FOUR_STREAM)
    paths = result.save_figures(folder := tmp_path / "new" / "figures")
    drawing, picture = folder / "composite_curves.svg", folder / "composite_curves.png"
    assert ElementTree.parse(drawing).getroot().tag.endswith("svg")
    with Image.open(picture) as image:
        image.verify()
    drawing.write_bytes(edited := drawing.read_bytes().replace(b"<svg", b"<svg id='mine'"))
    picture.write_bytes(b"my own work")
    (folder / "comparison" / "utility_use.png").write_bytes(b"in a folder")
    assert result.save_figures(folder) == paths
    kept = {path.name: path.read_bytes() for path in set(folder.rglob("*.*")) - set(paths)}
    assert kept == {
        "composite_curves_kept_1.svg": edited,
        "composite_curves_kept_1.png": b"my own work",
        "utility_use_kept_1.png": b"in a folder",
    }


def test_a_file_with_the_name_of_a_folder_of_figures_is_left_alone(tmp_path):
    (mine := tmp_path / "targets").write_bytes(b"my own work")
    with pytest.raises(InputError, match="targets: this is a file"):
        target(FOUR_STREAM).save_figures(tmp_path)
    assert (list(tmp_path.iterdir()), mine.read_bytes()) == ([mine], b"my own work")
