"""Whole jobs, across the views. The figures are Smith's (2005) for his four streams, or follow by hand."""

import openpyxl
import pytest
from playwright.sync_api import expect

import flowpinch
from tests.browser.actions import (
    choose_files,
    download,
    expect_figure,
    in_both_browsers,
    match,
    open_file,
    press,
    show,
    tab_to,
)
from tests.samples import FOUR_STREAM


@in_both_browsers
def test_from_a_dropped_file_through_edits_to_a_workbook_that_opens_again(page, tmp_path):
    open_file(page)
    show(page, "targets")
    expect_figure(page, "Least heating", "7,500 kW")
    expect_figure(page, "Pinch", "150.0 / 140.0 °C")
    page.get_by_role("slider").fill("20")
    expect_figure(page, "Least heating", "11,500 kW")
    expect(page.get_by_text("needs at least 11,500 kW")).to_be_visible()

    show(page, "grid")
    expect_figure(page, "Heating", "59,000 kW")
    match(page, "H2", "C3")  # H2 may fall from 250 to 160 °C, which at 150 kW/K is 13,500 kW
    expect_figure(page, "Heating", "45,500 kW")
    page.get_by_label("Duty (kW)").fill("18000")  # to 130 °C, below C3's supply
    press(page, "Set")
    expect(page.get_by_role("region", name="Checks")).to_contain_text("It cannot be built")
    press(page, "Undo")
    expect(page.get_by_role("region", name="Checks")).to_contain_text("It can be built")
    press(page, "Lock")
    expect(page.get_by_role("button", name="Delete")).to_be_disabled()

    sheets = openpyxl.load_workbook(download(page, "Data sheets", tmp_path))
    assert sheets["X1"]["C4"].value == "From H2 to C3"

    workbook, settings = download(page, "Download workbook", tmp_path), download(page, "Save settings", tmp_path)
    assert (workbook.name, settings.name) == ("plant_integrated.xlsx", "plant_settings.toml")
    assert flowpinch.target(FOUR_STREAM, settings=settings).targets["hot_utility_kW"] == 11_500

    open_file(page, workbook.name, workbook.read_bytes())
    show(page, "grid")
    expect_figure(page, "Heating", "45,500 kW")
    expect(page.locator('[data-figure="Heating"] small')).to_have_text("target 11,500 kW")
    expect(page.locator('[data-key="unit X1"] .lock')).to_have_count(2)


@in_both_browsers
def test_it_works_by_keyboard_alone(page):
    keys = page.keyboard
    tab_to(page, "four_stream.csv")
    keys.press("Enter")
    expect(page.get_by_role("table", name="Duties")).to_be_visible()
    keys.press("2")
    expect_figure(page, "Least heating", "7,500 kW")
    tab_to(page, "slider")
    for _ in range(2):
        keys.press("ArrowRight")
    expect(page.get_by_text("needs at least 7,900 kW")).to_be_visible()  # 400 kW for each kelvin
    expect(page.get_by_role("slider")).to_be_focused()

    keys.press("5")
    expect_figure(page, "Heating", "59,000 kW")
    for stream, outcome in ("H4", "H4 is picked"), ("C1", "Least approach"):
        tab_to(page, f"stream {stream}")
        keys.press("Enter")
        expect(page.get_by_text(outcome)).to_be_visible()
    tab_to(page, "unit X1")
    keys.press("Enter")
    expect(page.get_by_label("Duty (kW)")).to_be_focused()
    keys.press("ControlOrMeta+A")
    keys.type("9000\n")
    expect_figure(page, "Heating", "50,000 kW")
    keys.press("Escape")
    expect(page.locator('[data-key="unit X1"]')).to_be_focused()
    keys.press("Delete")
    expect_figure(page, "Heating", "59,000 kW")
    keys.press("Control+z")
    expect_figure(page, "Heating", "50,000 kW")


@in_both_browsers
def test_names_stay_text_in_every_view_and_each_view_fits_the_screen(page):
    hot, cold = "<img src=x onerror=f()>", "</text><b id=bold>&amp;"
    open_file(page, "a&lt;b.csv", f"name,Tin (°C),Tout (°C),duty (kW)\n{hot},200,50,900\n{cold},40,150,800\n".encode())
    press(page, f"Curve of {hot}")
    expect(page.get_by_role("heading", name=hot)).to_be_visible()
    show(page, "grid")
    match(page, hot, cold)
    expect(page.get_by_role("group", name="cold side")).to_contain_text(cold)
    for tab in page.locator("header nav button").all():
        show(page, tab.get_attribute("data-key").removeprefix("tab "))
        assert page.locator("main img, #bold, #error *").count() == 0
        assert page.evaluate("[document.body, document.querySelector('main')].every(e => e.scrollWidth <= 1366)")


@in_both_browsers
@pytest.mark.parametrize("mistake", ["3x", "3x0", "31x00"], ids=["longer", "as long", "shorter"])
def test_a_file_that_is_corrected_on_disk_is_read_again_whole(page, tmp_path, mistake):
    """A browser may give a changed file at its old length, which would turn the 300 kW into 30."""
    table = "name,Tin (°C),Tout (°C),duty (kW)\nAir,20,90,{}"
    (path := tmp_path / "dryer.csv").write_text(table.format(mistake), "utf-8")
    choose_files(page, path)
    expect(page.get_by_role("alert")).to_contain_text("not a usable number")
    path.write_text(table.format(300), "utf-8")
    press(page, "Read it again")
    expect(page.locator("#notices")).to_contain_text("has changed on disk")
    choose_files(page, path)
    expect(page.locator("header .file")).to_have_text("dryer.csv")
    show(page, "targets")
    expect_figure(page, "Least heating", "300.0 kW")


@in_both_browsers
def test_an_open_file_is_corrected_on_disk_and_its_workbook_has_the_new_figure_and_the_old_settings(page, tmp_path):
    (path := tmp_path / "plant.csv").write_bytes(FOUR_STREAM.read_bytes())
    choose_files(page, path)
    show(page, "targets")
    page.get_by_role("slider").fill("20")
    expect(page.get_by_text("needs at least 11,500 kW")).to_be_visible()
    path.write_bytes(FOUR_STREAM.read_bytes().replace(b"140,230", b"140,235"))  # 5 K more of C3, at 300 kW/K
    choose_files(page, path)
    expect(page.locator("#notices")).to_contain_text("ΔTmin")
    assert flowpinch.target(download(page, "Download workbook", tmp_path)).targets["hot_utility_kW"] == 13_000
