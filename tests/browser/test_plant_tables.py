"""The plant's editable tables. The figures follow by hand from Smith's (2005) four streams, or from those typed."""

import os
import shlex
import subprocess
import sys

from playwright.sync_api import expect

from tests.browser.actions import download, expect_figure, in_both_browsers, open_file, press, show
from tests.builders.hand_plant import preheat_train
from tests.builders.reports import aspen_summary, save_csv
from tests.samples import ROOT

# Firefox hides the data of a ClipboardEvent that a script has made.
PASTE = """(field, text) => {
  const event = new Event("paste", { bubbles: true, cancelable: true });
  field.dispatchEvent(Object.assign(event, { clipboardData: { getData: () => text } }));
}"""


def field(page, label):
    return page.get_by_label(label, exact=True)


def enter(page, label, text):
    field(page, label).fill(text)
    field(page, label).press("Enter")


def expect_worked_out(page, label, text):
    expect(field(page, label)).to_have_attribute("placeholder", text)


def type_row(page, *cells):
    for cell in cells[:-1]:
        page.keyboard.type(cell)
        page.keyboard.press("Tab")
    page.keyboard.type(f"{cells[-1]}\n")


def start_empty(page):
    press(page, "Start with an empty table")
    field(page, "New stream name").click()


@in_both_browsers
def test_a_temperature_is_corrected_undone_and_kept_in_the_workbook(page, tmp_path):
    open_file(page)
    expect_worked_out(page, "H2 type", "hot")
    field(page, "H2 supply temperature").fill("260,5")
    show(page, "targets")  # leaving the field is enough
    expect_figure(page, "Least heating", "5,925 kW")
    press(page, "Undo")
    expect_figure(page, "Least heating", "7,500 kW")
    press(page, "Redo")
    expect_figure(page, "Least heating", "5,925 kW")
    workbook = download(page, "Download workbook", tmp_path)
    open_file(page, workbook.name, workbook.read_bytes())
    expect(field(page, "H2 supply temperature")).to_have_value("260.5")
    enter(page, "H2 supply temperature", "250")
    expect(field(page, "H2 duty")).to_have_value("31500")


def test_a_click_that_leaves_a_field_is_not_lost_however_slow_it_is(page):
    open_file(page)
    field(page, "H2 supply temperature").fill("260")
    page.get_by_role("button", name="Delete C1").click(delay=600)
    expect(field(page, "C1 name")).to_have_count(0)
    expect_worked_out(page, "H2 duty", "33000")
    press(page, "Revert…")
    press(page, "Revert")
    expect(field(page, "C1 name")).to_be_visible()
    expect(field(page, "H2 supply temperature")).to_have_value("250")


def test_a_bad_entry_is_explained_at_its_field_and_stays_while_other_rows_are_edited(page):
    open_file(page)
    enter(page, "C1 CP", "-3")
    expect(field(page, "C1 CP")).to_have_accessible_description(
        "The CP cannot be -3. Give more than 0 kW/K. It does not count yet. Escape takes it back."
    )
    enter(page, "C3 CP", "1,250")
    expect(page.get_by_text("Is that 1250 or 1.250?")).to_be_visible()
    enter(page, "H2 CP", "100")
    expect_worked_out(page, "H2 duty", "21000")
    show(page, "targets")
    show(page, "plant")
    expect(field(page, "C1 CP")).to_have_value("-3")
    expect(field(page, "C1 CP")).to_have_attribute("aria-invalid", "true")
    field(page, "C3 CP").press("Escape")
    expect(field(page, "C3 CP")).to_have_value("300")
    enter(page, "C1 CP", "3")
    expect_worked_out(page, "C1 duty", "480")
    expect(page.locator("main").get_by_role("alert")).to_have_count(0)


def test_a_study_is_typed_from_nothing_and_its_settings_repeat_it(page, tmp_path):
    start_empty(page)
    type_row(page, "Product", "150", "40")
    type_row(page, "Feed", "20", "160", "", "1400")  # without waiting for the first
    expect(field(page, "Feed name")).to_be_visible()
    expect(page.get_by_text("The stream has no duty")).to_be_visible()
    enter(page, "New stream CP", "10")
    expect_worked_out(page, "Product duty", "1100")
    expect_worked_out(page, "Feed CP", "10")
    press(page, "Today's exchangers")
    field(page, "New exchanger name").click()
    type_row(page, "E1", "Product", "Feed", "500")
    expect_worked_out(page, "E1 cold outlet", "70")
    show(page, "grid")
    expect_figure(page, "Heating", "900.0 kW")

    heading = download(page, "Save settings", tmp_path).read_text("utf-8").splitlines()[0]
    for command in heading.partition(": ")[2].split(", and then "):
        words, variables = shlex.split(command)[1:], os.environ | {"PYTHONPATH": str(ROOT)}
        run = [sys.executable, "-m", "extractor.cli", *words]
        done = subprocess.run(run, cwd=tmp_path, env=variables, capture_output=True, check=True)
    assert b"300.0 kW" in done.stdout  # the feed takes 300 kW more than the product gives


@in_both_browsers
def test_rows_are_pasted_and_an_unclear_number_waits_for_its_decimal_mark(page):
    start_empty(page)
    field(page, "New stream name").evaluate(PASTE, "Stream\tCP (kW/K)\tTin (°C)\tTout (°C)\r\nH\t2,5\t150\t50\r\n")
    expect_worked_out(page, "H duty", "250")
    field(page, "New stream name").evaluate(PASTE, "C\t20\t120\t1,250\r\n")
    box = page.get_by_role("dialog", name="Paste rows")
    expect(box).to_contain_text("1,250 could mean 1.25 or 1250")
    expect(box.get_by_label("Rows to paste")).to_have_value("C\t20\t120\t1,250\n")
    box.get_by_label("Decimal mark").select_option(",")
    press(page, "Take these rows")
    expect_worked_out(page, "C duty", "125")
    field(page, "H CP").evaluate(PASTE, "3\r\n4\r\n")
    expect_worked_out(page, "C duty", "400")


def test_a_simulator_s_duty_is_corrected_and_keeps_its_cp(page, tmp_path):
    open_file(page, "report.csv", save_csv(tmp_path / "a.csv", aspen_summary(preheat_train())).read_bytes())
    press(page, "Streams")
    expect(field(page, "X1 cold duty")).to_have_value("600")
    enter(page, "X1 cold supply temperature", "30.5")
    expect(page.locator("#notices")).to_contain_text("The duty of X1 cold follows, from 600 kW to 50")  # 50 K of its 60
    expect(page.get_by_role("button", name="Delete X1 cold")).to_have_count(0)
