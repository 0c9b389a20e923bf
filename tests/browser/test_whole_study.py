"""Everything at once, as a careless user does it. Each way out of the workbench must give the page's figures."""

import json
import shlex

import pytest
from playwright.sync_api import expect
from typer.testing import CliRunner

from extractor.cli.commands import app
from extractor.workbench.saved_studies import SavedStudies
from pinchcore.networks.effort import Effort
from tests.browser.actions import COMPILING_MS, download, drop, expect_figure, open_file, press, show

# Smith's (2005) four streams, which need 7,500 kW. C3 lies wholly above the pinch, and takes 300 kW for each kelvin.
TABLE = "name,Tin (°C),Tout (°C),CP (kW/K)\nC1,20,180,200\nH2,250,40,150\nC3,140,230 (220-240),300\nH4,200,80,250\n"


def enter(page, label, text):
    with page.expect_response(lambda response: "view/plant" in response.url):
        page.get_by_label(label, exact=True).fill(text)
        page.keyboard.press("Enter")
    expect(page.locator("main")).to_have_attribute("aria-busy", "false")


def expect_heating(page, text):
    show(page, "targets")
    expect_figure(page, "Least heating", text)


def read_comparison(page):
    show(page, "networks")
    return page.get_by_role("table", name="The cases side by side").inner_text()


def test_a_study_is_the_same_on_the_page_reopened_in_its_workbook_and_on_the_command_line(
    page, tmp_path, data_folder, monkeypatch
):
    open_file(page, content=TABLE.encode())
    enter(page, "C3 target temperature", "235")
    expect_heating(page, "9,000 kW")
    show(page, "results")
    press(page, "Changes and machines")
    press(page, "Look for changes")
    page.get_by_role("button", name="Accept").first.click()  # C3 then ends at 220 °C
    expect(page.get_by_role("button", name="Take back")).to_be_visible()
    expect_heating(page, "4,500 kW")

    show(page, "networks")
    for title in "Practical", "Cheapest":
        page.get_by_role("checkbox", name=title).uncheck()
    press(page, "Design")
    expect(page.locator(".advice .headline")).to_be_visible(timeout=COMPILING_MS)
    page.get_by_role("table", name="The cases side by side").get_by_role("button", name="Maximum recovery").click()
    page.locator('[data-key="unit X1"]').press("Enter")
    press(page, "Lock")
    show(page, "settings")
    press(page, "Prices")
    page.get_by_label("Operating hours").fill("6000")
    press(page, "Apply")
    drop(page, "plant.csv", TABLE.replace("H2,250", "H2,260").encode())  # 10 K more, at 150 kW/K
    expect(page.locator("#notices")).to_contain_text("taken as a corrected file")
    enter(page, "H4 supply temperature", "190")
    page.keyboard.press("Control+z")  # from the field that Enter has led to
    expect(page.get_by_label("H4 supply temperature")).to_have_value("200")
    expect_heating(page, "3,000 kW")
    comparison = read_comparison(page)

    press(page, "Open…")
    page.locator('[data-key="salt_batch.csv"]').click()
    expect(page.locator("header .file")).to_have_text("salt_batch.csv")
    press(page, "Open…")
    page.get_by_role("group", name="Recent studies").get_by_role("button", name="plant.csv").click()
    expect(page.locator("header .file")).to_have_text("plant.csv")
    assert read_comparison(page) == comparison

    workbook, settings = download(page, "Download workbook", tmp_path), download(page, "Save settings", tmp_path)
    saved = SavedStudies(data_folder)  # in this process, as in a workbench that is started anew
    state = saved.open(saved.list_recent()[0].key, Effort())
    (tmp_path / "plant.csv").write_bytes(state.upload.data)
    monkeypatch.chdir(tmp_path)
    command = shlex.split(settings.read_text("utf-8").splitlines()[0].partition("flowpinch ")[2])
    results = [
        json.loads(CliRunner().invoke(app, [*words, "--json", "-"]).stdout)
        for words in (command, ["run", workbook.name, "--design", "max_recovery", "-o", "again.xlsx"])
    ]
    own = state.study.designs[-1]
    for result in results:
        assert result["targets"]["hot_utility_kW"] == pytest.approx(3000)
        assert result["networks"][-1]["total_annual_cost"] == pytest.approx(own.total_annual_cost, rel=1e-4)
