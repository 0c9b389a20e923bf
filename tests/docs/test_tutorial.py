"""The tutorial's commands, run as they stand on the page. This keeps the page true; other tests check the figures."""

import re
import shlex
import shutil

import pytest
from openpyxl import load_workbook
from typer.testing import CliRunner

from extractor.cli.commands import app
from tests.builders.libreoffice import save_again
from tests.pinchcore.report.money.scenarios import edit_workbook
from tests.pinchcore.report.studies import cell, texts
from tests.samples import ROOT, SAMPLES

PAGE = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
SESSIONS = re.findall(r"```console\n\$ flowpinch (.*?)\n(.*?)```", PAGE, re.DOTALL)
PROJECTS = "Project 2", "Projects 1 and 2"
NUMBER = re.compile(r"\d[\d,]*\.?\d*")


def split_line(line):
    """Its words with the numbers taken out, and the numbers."""
    return NUMBER.sub("#", line).split(), [float(number.replace(",", "")) for number in NUMBER.findall(line)]


def read_table(first_heading):
    rows = re.search(rf"^\| {first_heading} \|.*\n.*\n((?:\|.*\n)+)", PAGE, re.MULTILINE)[1]
    return [[text.strip() for text in row.strip("|").split("|")] for row in rows.splitlines()]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorial")
    shutil.copytree(SAMPLES, folder / SAMPLES.name)
    (settings,) = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)
    (folder / "plant.toml").write_text(settings, "utf-8")
    return folder


@pytest.fixture(scope="module")
def printed(folder):
    """What each command prints, once all have run in order."""
    outputs = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for command, _ in SESSIONS:
            done = CliRunner().invoke(app, shlex.split(command), catch_exceptions=False)
            assert done.exit_code == 0, done.output
            outputs[command] = done.stdout
    return outputs


def test_the_page_goes_through_the_three_depths():
    assert [command.split()[0] for command, _ in SESSIONS] == ["extract", "target", "target", "run"]


@pytest.mark.parametrize(("command", "quoted"), SESSIONS, ids=[command for command, _ in SESSIONS])
def test_each_command_prints_what_the_page_quotes(printed, command, quoted):
    tolerance = 0.1 if command.startswith("run") else 0.002  # the search is a heuristic, as the page says
    found = [split_line(line) for line in printed[command].splitlines()]
    for line in re.sub(r"\n {4,}", " ", quoted).splitlines():  # the page wraps long lines, as a terminal does
        words, numbers = split_line(line)
        assert (words, pytest.approx(numbers, rel=tolerance)) in found, f"{line}\nis not in\n{printed[command]}"


@pytest.mark.usefixtures("printed")
def test_the_workbook_of_targets_holds_what_the_page_says(folder):
    book = load_workbook(folder / "targets.xlsx", data_only=True)
    for unit, cause, heat_kW in read_table("Unit"):
        assert cell(book, "Today", unit, "Cause").value == cause
        assert cell(book, "Today", unit, "Heat (kW)").value == pytest.approx(float(heat_kW), abs=0.5)
    straight_kW = re.search(r"would have been ([\d.]+) kW of heating", texts(book, "Summary"))[1]
    assert f"need only {float(straight_kW):.0f} kW of heating" in PAGE


@pytest.mark.usefixtures("printed")
def test_the_decision_follows_from_the_workbook(folder):
    book = load_workbook(folder / "aniline_integrated.xlsx", data_only=True)
    assert set(re.findall(r"(?:Its|The|whose)\s([A-Z][a-z]+(?: [a-z]+)?)\ssheet", PAGE)) <= set(book.sheetnames)
    bought = [row[3:5] for row in book["Business case"].values if row[1] == "new exchanger"]
    assert bought == [(hot, cold) for hot, cold, _ in read_table("Hot side")]
    titles = "Investment ($)", "Saving ($/year)", "Payback (years)", "Net present value ($)"
    for project, *figures in read_table("Proposal"):
        found = [cell(book, "Summary", project, title).value for title in titles]
        assert found == pytest.approx([float(text.replace(",", "")) for text in figures], rel=0.1)
    break_even = [cell(book, "Business case", name, "Break-even energy prices (%)").value for name in PROJECTS]
    assert break_even == pytest.approx([45, 5], rel=0.12)
    assert "at worst. Project 2 does not pay in 1 of them." in texts(book, "Summary")


@pytest.mark.usefixtures("printed")
def test_the_summary_follows_the_price_that_the_page_edits_and_turns_against_a_loss(folder):
    before, after, quoted = re.search(r'fired heat from\s(\d+) to (\d+)\..*?adds "(.*?)"', PAGE, re.DOTALL).groups()
    path = folder / "aniline_integrated.xlsx"
    assert cell(load_workbook(path), "Utility data", "Fired heat", "Price").value == float(before)
    free = {f"price_{name}": 0 for name in ("Fired_heat", "HP_steam", "MP_steam", "LP_steam", "Cooling_water")}
    edits = {"cheap": {"price_Fired_heat": float(after)}, "free": free}
    edited = [edit_workbook(path, own, folder / f"{name}.xlsx") for name, own in edits.items()]
    cheap, loss = (load_workbook(each, data_only=True)["Summary"]["A3"].value for each in save_again(edited, folder))
    assert cheap.startswith("Carry out 2 projects")
    assert cheap.endswith(" ".join(quoted.split()))
    assert re.fullmatch(r"At these prices the retrofit does not pay\. It costs .* It costs .* more to run\.", loss)
