"""Opening a study: a file, a corrected file, a site or a recent study. The figures are Smith's (2005), or by hand."""

import io
import json
import shutil

import openpyxl
from playwright.sync_api import expect

from tests.browser.actions import choose_files, drop, expect_figure, match, open_file, press, set_approach, show
from tests.samples import FOUR_STREAM

AMBIGUOUS = "name;Tin (°C);Tout (°C);duty (kW)\nFeed;20;90;1,250\n".encode()
DRYER = "name,Tin (°C),Tout (°C),duty (kW)\nAir,20,60,{}\n"


def test_a_workbook_with_two_tables_is_read_again_once_its_sheet_is_named(page):
    book = openpyxl.Workbook()
    for name, duty_kW in ("North", 100), ("South", 250):
        sheet = book.create_sheet(name)
        for row in ("name", "Tin (°C)", "Tout (°C)", "duty (kW)"), (f"{name} feed", 20, 90, duty_kW):
            sheet.append(row)
    book.save(content := io.BytesIO())
    drop(page, "plants.xlsx", content.getvalue())
    expect(page.get_by_role("alert")).to_contain_text("Several sheets")
    page.get_by_label("Sheet").fill("South")
    press(page, "Read it again")
    expect(page.get_by_label("South feed name")).to_be_visible()


def test_a_decimal_mark_for_a_refused_file_does_not_reach_the_next(page):
    drop(page, "first.csv", AMBIGUOUS)
    page.get_by_label("Decimal mark").select_option("comma")
    open_file(page, "second.csv", DRYER.format("400.000").encode())
    show(page, "targets")
    expect_figure(page, "Least heating", "400.0 kW")


def test_a_table_that_was_misread_is_read_another_way(page):
    drop(page, "first.csv", AMBIGUOUS)
    page.get_by_label("Decimal mark").select_option("comma")
    press(page, "Read it again")
    press(page, "Open…")
    page.get_by_text("If its table is misread").click()
    page.get_by_label("Decimal mark").select_option("point")
    press(page, "Read it this way")
    expect(page.locator("main.plant")).to_be_visible()
    show(page, "targets")
    expect_figure(page, "Least heating", "1,250 kW")


def test_a_file_that_is_corrected_on_disk_is_asked_for_again(page, tmp_path):
    (path := tmp_path / "dryer.csv").write_text(DRYER.format("much"), "utf-8")
    choose_files(page, path)
    expect(page.get_by_role("alert")).to_contain_text("much")
    path.write_text(DRYER.format(400), "utf-8")
    with page.expect_file_chooser() as chooser:
        press(page, "Read it again")
    expect(page.locator("#notices")).to_contain_text("has changed on disk")
    chooser.value.set_files(path)
    expect(page.locator("header .file")).to_have_text("dryer.csv")


def test_a_corrected_file_keeps_the_settings_and_the_network(page):
    open_file(page)
    set_approach(page, 20)
    show(page, "grid")
    match(page, "H2", "C3")
    expect_figure(page, "Heating", "45,500 kW")
    drop(page, "plant.csv", FOUR_STREAM.read_bytes().replace(b"140,230", b"140,235"))
    expect(page.locator("#notices")).to_contain_text('keeps "ΔTmin", your own network')
    show(page, "grid")
    expect(page.locator('[data-key="unit X1"]')).to_be_visible()
    press(page, "Open…")
    press(page, "Start afresh")
    expect(page.locator("main.plant")).to_be_visible()
    show(page, "targets")
    expect_figure(page, "Pinch", "150.0 / 140.0 °C")


def test_several_files_and_their_settings_make_a_site(page, tmp_path):
    (dryer := tmp_path / "dryer.csv").write_text(DRYER.format(400), "utf-8")
    (settings := tmp_path / "site.toml").write_text("dt_min_K = 20")
    choose_files(page, FOUR_STREAM, settings, dryer)
    expect(page.locator("header .file")).to_have_text("four_stream.csv, dryer.csv")
    expect(page.get_by_label("Include dryer.Air")).to_be_checked()
    show(page, "targets")
    expect(page.get_by_role("slider")).to_have_value("20")


def test_a_recent_study_is_taken_up_and_deleted(page, data_folder):
    open_file(page)
    set_approach(page, 20)
    open_file(page, "dryer.csv", DRYER.format(400).encode())
    press(page, "Open…")
    recent = page.get_by_role("group", name="Recent studies")
    recent.get_by_role("button", name="plant.csv").dblclick()
    expect(page.locator("header .file")).to_have_text("plant.csv")
    show(page, "targets")
    expect_figure(page, "Least heating", "11,500 kW")
    press(page, "Open…")
    for left in 1, 0:
        recent.get_by_role("button", name="Delete this study").first.click()
        press(page, "Delete")
        expect(recent.get_by_role("button", name=".csv")).to_have_count(left)
    assert list(data_folder.iterdir()) == []


def test_a_saved_study_s_name_stays_text_and_a_damaged_one_is_explained(page, data_folder):
    open_file(page)
    (record,) = data_folder.glob("*/study.json")
    saved = json.loads(record.read_bytes()) | {"about": "<img src=x id=picture>", "settings": "= 1"}
    shutil.copytree(record.parent, copy := data_folder / ("0" * 32))
    (copy / record.name).write_text(json.dumps(saved))
    press(page, "Open…")
    page.get_by_role("button", name="<img src=x id=picture>").click()
    expect(page.get_by_role("alert")).to_contain_text("the saved study is damaged.It is left as it is.")
    assert page.locator("#picture").count() == 0
