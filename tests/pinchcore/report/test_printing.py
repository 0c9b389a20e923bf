"""Workbooks as LibreOffice prints them."""

import re
import subprocess
from dataclasses import dataclass
from statistics import median

import pytest
from openpyxl import load_workbook

from extractor.stages.pipeline import Request, run_study
from pinchcore.networks.effort import Effort
from pinchcore.report.workbook import write_workbook
from tests.builders.libreoffice import print_to_pdf
from tests.pinchcore.report.hard_cases import build_long_names, build_long_retrofit
from tests.pinchcore.report.studies import SAMPLES

RUNS = {
    "flowsheet": ("aniline.fsd", "run", None),
    "retrofit": ("biorefinery_existing.csv", "run", {"units": "US"}),
    "table": ("aniline.csv", "run", SAMPLES / "aniline.toml"),
    "site": ("site.csv", "run", None),
    "batch": ("salt_batch.csv", "run", SAMPLES / "salt_batch.toml"),
    "machines": ("heat_and_power.csv", "target", {"power": {"try_all": True}}),
    "extract": ("naphtha_splitter.dwxmz", "extract", None),
    "rate": ("biorefinery_existing.csv", "rate", None),
}
CASES = *RUNS, "long retrofit", "long names"
LINE_PER_POINT = 1.2  # the height of a word's box


@dataclass(frozen=True)
class PrintedPage:
    sheet: str
    lines: list[str]  # without the footer
    points: float  # the usual size of its letters
    has_picture: bool


def read_pages(pdf):
    def run(*command):
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout

    pictured = {int(line.split()[0]) for line in run("pdfimages", "-list", pdf).splitlines()[2:]}
    texts, boxes = (
        run("pdftotext", "-layout", pdf, "-").split("\f"),
        run("pdftotext", "-bbox", pdf, "-").split("<page "),
    )
    for number, (text, words) in enumerate(zip(texts[:-1], boxes[1:], strict=True), 1):
        *lines, footer = (" ".join(line.split()) for line in text.splitlines() if line.strip())
        heights = [float(low) - float(top) for top, low in re.findall(r'yMin="([\d.]+)".*yMax="([\d.]+)"', words)]
        yield PrintedPage(footer.partition(" Page ")[0], lines, median(heights) / LINE_PER_POINT, number in pictured)


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """Each case's workbook and its pages, from one run of LibreOffice."""
    folder = tmp_path_factory.mktemp("printing")
    studies = {"long retrofit": build_long_retrofit(9, 60), "long names": build_long_names(folder)}
    for name, (file, depth, settings) in RUNS.items():
        studies[name] = run_study(SAMPLES / file, Request(depth, settings, effort=Effort(seconds=1)))
    paths = [folder / f"{name}.xlsx" for name in studies]
    for path, study in zip(paths, studies.values(), strict=True):
        write_workbook(study, path)
    pairs = zip(paths, print_to_pdf(paths, folder), strict=True)
    return {path.stem: (load_workbook(path, data_only=True), list(read_pages(pdf))) for path, pdf in pairs}


@pytest.mark.parametrize("case", CASES)
def test_the_summary_takes_two_pages_at_most_in_letters_of_seven_points(printed, case):
    book, pages = printed[case]
    summary = [page for page in pages if page.sheet == "Summary"]
    assert 1 <= len(summary) <= 2
    assert summary[0].points >= 7
    assert book["Summary"].page_setup.paperSize == 9  # A4
    assert summary[-1].has_picture == ("Business case" in book.sheetnames)


@pytest.mark.parametrize("case", CASES)
def test_no_page_is_empty_or_ends_with_a_heading(printed, case):
    book, pages = printed[case]
    for page in (page for page in pages if not page.has_picture):
        headings = {cell.value for cell in book[page.sheet]["A"] if cell.font.b and cell.font.sz >= 12}
        assert set(page.lines) - headings, page
        assert page.lines[-1] not in headings, page


@pytest.mark.parametrize("case", CASES)
def test_no_table_is_cut_or_too_small_to_read(printed, case):
    """A page beyond those that were planned would hold the right edge of a table, or its foot."""
    book, pages = printed[case]
    visible = [sheet for sheet in book if sheet.sheet_state == "visible"]
    assert [page.sheet for page in pages] == [each.title for each in visible for _ in range(len(each.row_breaks) + 1)]
    assert [page for page in pages if page.points < 5.8 or "###" in "".join(page.lines)] == []


def test_the_example_of_the_readme_is_short(printed):
    book, pages = printed["flowsheet"]
    assert len({page.sheet for page in pages}) <= 15
    assert len(pages) <= 31
    assert book.sheetnames[0] == "Summary"
