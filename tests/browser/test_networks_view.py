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
    set_approach,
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
    expect(page.locator(".advice .headline")).to_contain_text("The search was interrupted")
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


def design_max_recovery(page, how="click"):
    show(page, "networks")
    for title in "Practical", "Cheapest":
        page.get_by_role("checkbox", name=title).uncheck()
    getattr(page.get_by_role("button", name="Design", exact=True), how)()


def test_design_takes_prices_that_are_only_typed_and_a_double_click_runs_it_once(page):
    searches = []
    page.on("request", lambda request: "change/design" in request.url and searches.append(request))
    open_file(page)
    show(page, "settings")
    press(page, "Prices")
    page.get_by_label("Interest").fill("8")
    design_max_recovery(page)
    expect(page.get_by_role("alert")).to_contain_text("It is a fraction")
    page.get_by_label("Interest").fill("0.08")
    design_max_recovery(page, "dblclick")
    expect(page.locator(".advice")).to_contain_text(re.compile(r"8(\.0)? ?%"), timeout=COMPILING_MS)
    expect(page.locator("#notices")).to_contain_text('"Prices" has been applied')
    show(page, "targets")
    assert len(searches) == 1


def test_designs_outlast_other_settings_and_the_workbook(page, tmp_path):
    open_file(page)
    design_max_recovery(page)
    headline = page.locator(".advice .headline")
    expect(headline).to_contain_text("Build the maximum recovery network", timeout=COMPILING_MS)
    book = download(page, "Download workbook", tmp_path)
    for label, value, words in (
        ("Currency", "USD", r"USD/year and pays back[^.]*\.$"),
        ("Operating hours", "6000", "out of date"),
    ):
        show(page, "settings")
        press(page, "Prices")
        page.get_by_label(label).fill(value)
        press(page, "Apply")
        show(page, "networks")
        expect(headline).to_contain_text(re.compile(words))
    set_approach(page, 20)
    show(page, "networks")
    expect(page.locator(".caution")).to_contain_text('"Maximum recovery" can no longer be built')
    press(page, "Maximum recovery")
    expect(page.locator("#banner")).to_contain_text("out of date")

    open_file(page, book.name, book.read_bytes())
    show(page, "networks")
    expect(headline).to_contain_text(re.compile("maximum recovery.*from the workbook"))


def test_a_retrofit_that_is_stopped_at_once_is_not_shown_as_one_that_saves_nothing(page):
    page.get_by_role("button", name="Biorefinery").click()
    expect(page.locator("main.plant")).to_be_visible()
    show(page, "networks")
    page.get_by_label("Time limit").fill("3600")
    press(page, "Design")
    press(page, "Stop")
    expect(page.locator("main")).to_contain_text("The search was interrupted", timeout=COMPILING_MS)
    expect(page.locator("main")).not_to_contain_text("No change was found")
