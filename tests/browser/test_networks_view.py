"""Designing, and the networks side by side. The figures are Smith's (2005) for his four streams."""

import re

from playwright.sync_api import expect

from tests.browser.actions import (
    COMPILING_MS,
    download,
    expect_figure,
    match,
    open_file,
    press,
    show,
)
from tests.builders.dwsim_checks import Drawing


def test_a_search_shows_its_progress_is_stopped_and_its_networks_are_compared(page):
    open_file(page)
    show(page, "networks")
    page.get_by_label("Time limit").fill("3600")
    press(page, "Design")
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.reload()  # the search goes on
    press(page, "Stop")
    table = page.get_by_role("table", name="The cases side by side")
    expect(table).to_contain_text("Practical", timeout=COMPILING_MS)
    expect(page.locator(".advice .headline")).to_contain_text("Build the practical network")
    expect(page.get_by_role("table", name="What it costs and saves")).to_contain_text("Net present value")
    table.get_by_role("button", name="Maximum recovery").click()
    expect_figure(page, "Heating", "7,500 kW")
    show(page, "flowsheet")
    page.get_by_role("group", name="Integrated flowsheet: maximum recovery").get_by_role("button", name="X1").click()
    expect(page.locator("polygon.picked")).to_have_count(2)
    press(page, "Edit X1 on the grid")

    press(page, "Clear")
    expect_figure(page, "Heating", "59,000 kW")
    match(page, "H2", "C3")
    press(page, "Lock")
    expect(page.get_by_role("button", name="Unlock")).to_be_visible()
    with page.expect_request(re.compile("change/edit")):
        press(page, "Design the rest")
        page.get_by_role("dialog").get_by_role("button", name="Design the rest").click()
    page.evaluate("document.getElementById('stop').click()")
    expect(page.locator("#notices")).to_contain_text("designed anew, with X1 locked")
    expect(page.get_by_label("Duty (kW)")).to_have_value("15000")


def test_a_dwsim_flowsheet_is_downloaded_with_the_recommended_network(page, tmp_path):
    page.get_by_role("button", name="Naphtha splitter").click()
    expect(page.get_by_role("table", name="Duties")).to_be_visible(timeout=COMPILING_MS)
    show(page, "networks")
    page.get_by_label("Time limit").fill("2")
    press(page, "Design")
    expect(page.locator(".advice .headline")).to_be_visible(timeout=COMPILING_MS)
    path = download(page, "Download the flowsheet with this network", tmp_path)
    Drawing(path).check()
    assert path.name == "naphtha_splitter_integrated.dwxmz"
    expect(page.locator("#notices")).to_contain_text("DWSIM goes on showing the whole duty of T-101 condenser")
