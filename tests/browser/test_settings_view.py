"""The settings' forms."""

import re
import tomllib

from playwright.sync_api import expect

from tests.browser.actions import download, drop, in_both_browsers, open_file, press, set_approach, show


def open_form(page, title):
    show(page, "settings")
    press(page, title)
    expect(page.get_by_role("form", name=title)).to_be_visible()


def apply(page):
    press(page, "Apply")
    expect(page.get_by_role("button", name="Apply", exact=True)).to_be_disabled()


def read_settings(page, folder):
    return tomllib.loads(download(page, "Save settings", folder).read_text("utf-8"))


def test_an_error_gives_its_cause_and_remedy_and_keeps_the_work(page):
    open_file(page)
    show(page, "settings")
    press(page, "Prices")
    page.get_by_label("Operating hours").fill("6000")
    page.get_by_label("Interest").fill("8")
    press(page, "Apply")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("Exchanger cost, Interest.*less than 1.*a fraction"))
    drop(page, "picture.png", b"\x89PNG\0\1\2")
    expect(page.get_by_role("alert")).to_contain_text("picture.png")
    show(page, "targets")
    show(page, "settings")
    expect(page.get_by_label("Operating hours")).to_have_value("6000")
    page.get_by_label("Interest").fill("0.08")
    press(page, "Apply")
    expect(page.get_by_role("button", name="Apply")).to_be_disabled()
    page.reload()
    press(page, "Settings file")
    expect(page.get_by_label("Settings as TOML")).to_have_value(re.compile(r"year = 6000.*interest = 0\.08", re.S))


def test_steam_that_is_moved_shows_its_new_latent_heat(page):
    open_file(page)
    open_form(page, "Utilities")
    page.get_by_label("Price ($), row 1").fill("30")
    page.get_by_label("Unit of price, row 1").select_option("per tonne")
    apply(page)
    page.get_by_label("Inlet (°C), row 1").fill("250")
    apply(page)
    expect(page.get_by_label("Latent heat (kJ/kg), row 1")).to_have_value("1715.2")  # IAPWS


def test_a_network_follows_a_renamed_utility_and_leaves_a_deleted_one(page):
    open_file(page)
    show(page, "grid")
    press(page, "Clear")
    expect(page.get_by_role("combobox", name="Network")).to_have_value("own")
    open_form(page, "Utilities")
    page.get_by_label("Utility, row 3").fill("Boiler")
    apply(page)
    show(page, "grid")
    expect(page.get_by_role("button", name="Boiler to C3")).to_be_visible()
    open_form(page, "Utilities")
    press(page, "Delete row 3")
    apply(page)
    expect(page.locator("#notices")).to_contain_text("Boiler is no longer there")
    expect(page.get_by_role("form")).to_contain_text("taken from the assumed HP steam")
    show(page, "networks")
    press(page, "Design")
    expect(page.get_by_role("dialog")).to_contain_text("a utility that you do not have")
    press(page, "Cancel")


@in_both_browsers
def test_a_decimal_comma_is_one_and_a_factor_keeps_the_grey_figures(page, tmp_path):
    open_file(page)
    open_form(page, "Prices")
    page.get_by_label("Cost factor").press_sequentially("3,000")
    page.get_by_label("Carbon price").press_sequentially("12,5")
    expect(page.get_by_label("Cost factor")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("Cost factor").fill("3 000")
    apply(page)
    expect(page.get_by_label("Cost exponent")).to_have_value("0.71")
    law = {"fixed": 10_000, "factor": 3000, "exponent": 0.71}
    assert read_settings(page, tmp_path) == {"carbon_price": 12.5, "exchanger_cost": law}


def test_an_old_draft_of_the_text_keeps_later_settings_and_outlasts_a_reload(page, tmp_path):
    open_file(page)
    open_form(page, "Settings file")
    page.get_by_label("Settings as TOML").fill("hours_per_year = 6000")
    set_approach(page, 20)
    expect(page.locator("#banner")).to_contain_text("not applied yet")
    page.reload()
    open_form(page, "Settings file")
    apply(page)
    assert read_settings(page, tmp_path) == {"dt_min_K": 20, "hours_per_year": 6000}


def test_cases_machines_and_streams_are_typed_in_us_units(page, tmp_path):
    open_file(page)
    open_form(page, "Prices")
    page.get_by_label("Units", exact=True).select_option("US")
    apply(page)
    press(page, "Streams")
    page.get_by_label("Hottest partner (°F), C1").fill("572")
    press(page, "Machines")
    page.get_by_role("checkbox", name="Gas engine").check()
    press(page, "Cases and batches")
    press(page, "Add operating case")
    page.keyboard.type("Winter")
    page.get_by_label("Hours a year, row 1").fill("3000")
    page.get_by_label("Stream in a case to add").fill("C1")
    page.keyboard.press("Enter")
    page.get_by_label("Supply temperature (°F), C1, row 1").fill("41")
    press(page, "Add to Streams off, row 1")
    page.keyboard.type("H4")
    case = {"name": "Winter", "hours_per_year": 3000, "off": ["H4"], "stream": {"C1": {"t_supply_C": 5}}}
    typed = {"units": "US", "stream": {"C1": {"hottest_utility_C": 300}}, "gas_engine": {}, "case": [case]}
    assert read_settings(page, tmp_path) == typed  # a download first takes what is typed


def test_a_workbook_s_stream_settings_are_in_the_form(page, tmp_path):
    open_file(page)
    open_form(page, "Streams")
    page.get_by_label(re.compile("Own ΔT share.*, H2")).fill("7,5")
    book = download(page, "Download workbook", tmp_path)
    open_file(page, book.name, book.read_bytes())
    open_form(page, "Streams")
    expect(page.get_by_label(re.compile("Own ΔT share.*, H2"))).to_have_value("7.5")


def test_every_form_fits_the_window(page):
    open_file(page)
    show(page, "settings")
    for title in page.get_by_role("navigation", name="Forms").get_by_role("button").all_inner_texts():
        press(page, title)
        expect(page.get_by_role("form", name=title).get_by_role("button", name="Apply")).to_be_in_viewport()
        assert page.locator("main").evaluate("box => box.scrollWidth <= box.clientWidth")


def test_a_refusal_is_in_the_form_s_words_and_units_and_only_the_text_box_s_has_keys(page):
    open_file(page)
    drop(page, "us.toml", b'units = "US"')
    open_form(page, "Rules")
    page.get_by_label("Minimum approach (°F)").fill("-9")
    press(page, "Apply")
    expect(page.get_by_role("alert")).to_contain_text("the minimum approach cannot be -9.Give more than 0 °F.")
    press(page, "Settings file")
    page.get_by_label("Settings as TOML").fill("min_approach_K = -5")
    press(page, "Apply")
    expect(page.get_by_role("alert")).to_contain_text("min_approach_K: it should be greater than 0, not -5")
