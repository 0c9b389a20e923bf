"""The browser around the page: Back, a reload, a second tab, and clicks that come faster than their answers."""

import re

from playwright.sync_api import expect

from tests.browser.actions import expect_figure, in_both_browsers, open_file, press, set_approach, show

DRYER = "name,Tin (°C),Tout (°C),duty (kW)\nAir,20,60,400\n".encode()


@in_both_browsers
def test_back_and_a_reload_keep_the_view_the_network_and_the_period(page):
    page.get_by_role("button", name="Salt works").click()
    expect(page.locator("main.plant")).to_be_visible()
    show(page, "grid")
    period = page.get_by_role("combobox", name="Period")
    period.select_option(index=0)
    expect(page).to_have_url(re.compile(r"#grid\?.*period=\d"))
    chosen = period.input_value()
    show(page, "notes")
    page.evaluate("history.back()")
    expect(page.locator("main.grid")).to_be_visible()
    page.reload()
    expect(period).to_have_value(chosen)


def open_second_tab(page, server):
    """The first does not hear that it is in front again, as then it would catch up by itself."""
    for name in "focus", "visibilitychange":
        page.evaluate("name => addEventListener(name, event => event.stopImmediatePropagation(), true)", name)
    other = page.context.browser.new_page()
    other.goto(f"{server.address}#start")
    other.get_by_text("Drop a file here").wait_for()
    open_file(other, "dryer.csv", DRYER)
    other.close()


def test_a_tab_shows_no_plant_under_another_s_name(page, server):
    open_file(page)
    open_second_tab(page, server)
    show(page, "targets")
    expect_figure(page, "Least heating", "400.0 kW")
    assert page.locator("header .file").inner_text() == "dryer.csv"
    expect(page.locator("#notices")).to_contain_text("Another tab has opened dryer.csv")


def test_a_tab_downloads_no_plant_that_it_has_not_shown(page, server):
    open_file(page)
    open_second_tab(page, server)
    press(page, "Download workbook")
    expect(page.get_by_role("alert")).to_contain_text("changed in another tab")
    expect(page.locator("header .file")).to_have_text("dryer.csv")


def test_quick_clicks_all_count(page):
    open_file(page)
    for dt_min_K in 15, 20, 25:
        set_approach(page, dt_min_K)
    expect(page.get_by_text("needs at least 13,500 kW")).to_be_visible()
    page.get_by_role("button", name="Undo").evaluate("button => { button.click(); button.click(); }")
    expect(page.get_by_text("needs at least 9,500 kW")).to_be_visible()  # 400 kW for each kelvin over Smith's 7,500
