"""The Results view. The figures follow by hand from the constructed plants."""

import re
import tomllib

import openpyxl
from playwright.sync_api import expect

from pinchcore.notes.quoting import write_toml
from tests.browser.actions import COMPILING_MS, download, drop, expect_figure, open_file, press, show
from tests.builders.small_plants import EFFECTS, EVAPORATOR, FOULED, ONE_MATCH, TWO_PAIRS
from tests.samples import SAMPLES


def test_a_retrofit_is_stopped_after_a_project_and_the_rest_of_the_study_follows(page, tmp_path):
    open_file(page, "pairs.csv", TWO_PAIRS)
    show(page, "results")
    press(page, "Go to Networks")
    for title in "Practical", "Cheapest", "Maximum recovery":
        page.get_by_label(title, exact=True).uncheck()
    page.get_by_label("Time limit").fill("2")
    press(page, "Design")
    expect(page.locator(".advice .headline")).to_be_visible(timeout=COMPILING_MS)
    show(page, "results")
    first, second = (page.get_by_role("region", name=f"Project {number}") for number in (1, 2))
    expect(first).to_contain_text("2,000 kW from Product to Feed")
    expect(second).to_contain_text("600 kW from Wash to Water")
    expect(page.locator(".drawing text").get_by_text("X2")).to_have_count(0)
    press(page, "Project 2")
    expect(page.locator(".drawing text").get_by_text("X2")).to_have_count(2)
    expect(page.locator("polygon.picked")).to_have_count(2)

    press(page, "Stop after this: Project 1")
    expect(second).to_contain_text("left out")
    press(page, "Show on the grid")
    expect_figure(page, "Heating", "600.0 kW")
    book = openpyxl.load_workbook(download(page, "Download workbook", tmp_path))
    texts = {str(cell) for sheet in book for row in sheet.values for cell in row}
    assert ("X1" in texts, "X2" in texts) == (True, False)

    page.go_back()
    press(page, "Take up to this: Project 2")
    expect(page.get_by_role("region", name="What is taken")).to_contain_text("projects 1 and 2")
    press(page, "Equipment")
    expect(page.get_by_role("table", name="New and changed exchangers")).to_contain_text("Wash")
    assert (
        openpyxl.load_workbook(download(page, "Data sheet of X2", tmp_path))["X2"]["C4"].value == "From Wash to Water"
    )


def test_a_rating_is_made_on_request_and_is_not_shown_for_other_settings(page):
    open_file(page, "match.csv", ONE_MATCH)
    show(page, "results")
    press(page, "Rating and cleaning")
    press(page, "Rate")
    cases = page.get_by_role("table", name="Rating of today's plant")
    expect(cases).to_contain_text("As given")
    drop(page, "cases.toml", write_toml(FOULED).encode())
    expect(page.get_by_text("As given, and in: Fouled.")).to_be_visible()
    expect(cases).to_have_count(0)
    press(page, "Rate")
    expect(page.get_by_role("table", name="Which exchanger to clean first")).to_contain_text("E1")
    expect(cases.get_by_role("row", name="Fouled")).to_contain_text("333.3")


def test_a_site_shows_its_zones_and_mains(page):
    open_file(page, "site.csv", (SAMPLES / "site.csv").read_bytes())
    show(page, "results")
    # The acid plant has heat to spare at every level, and gives the combustion air its 1,300 kW.
    acid_plant = page.get_by_role("table", name="Zones").get_by_role("row", name="Acid plant")
    expect(acid_plant.get_by_role("cell").nth(2)).to_have_text("1,300")
    expect(page.get_by_role("table", name="Mains", exact=True)).to_contain_text("MP steam")
    expect(page.get_by_role("img", name="Site source and sink profiles")).to_be_visible()


def test_a_machine_is_tried_accepted_and_taken_back(page, tmp_path):
    open_file(page, "column.csv", (SAMPLES / "recompression.csv").read_bytes())
    show(page, "results")
    press(page, "Try machines")
    press(page, "Accept: Recompression of Overhead")
    expect(page.get_by_role("table", name="Ranking").get_by_role("row", name="Recompression")).to_contain_text(
        "accepted"
    )
    show(page, "targets")
    expect_figure(page, "Least heating", re.compile(r"^[\d.]+ kW"))  # under 1,000, where the reboiler alone took 4,300
    show(page, "results")
    press(page, "Take back: Recompression of Overhead")
    expect(page.get_by_role("button", name="Accept: Recompression of Overhead")).to_be_visible()
    press(page, "Stop trying machines")
    expect(page.get_by_role("table", name="Ranking")).to_have_count(0)
    assert tomllib.loads(download(page, "Save settings", tmp_path).read_text("utf-8")) == {}


def test_a_change_to_the_process_is_found_accepted_and_taken_back(page):
    open_file(page, "evaporator.csv", EVAPORATOR)
    drop(page, "effects.toml", write_toml(EFFECTS).encode())
    show(page, "results")
    press(page, "Look for changes")
    expect(page.get_by_text('To design for it, press "Accept".')).to_be_visible()
    press(page, "Accept: Evaporator: effects")
    expect(page.get_by_text("It is in the targets and the designs.")).to_be_visible()
    show(page, "targets")
    expect_figure(
        page, "Least heating", re.compile(r"^(2,\d|3,[0-4])\d\d kW")
    )  # two effects take about half of 6,000 kW
    show(page, "results")
    press(page, "Take back: Evaporator")
    expect(page.get_by_role("button", name="Accept: Evaporator: effects")).to_be_visible()
    show(page, "targets")
    expect_figure(page, "Least heating", "6,000 kW")
