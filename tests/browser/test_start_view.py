"""Opening a study."""

import io

import openpyxl
from playwright.sync_api import expect

from tests.browser.actions import (
    drop,
    press,
)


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
    expect(page.get_by_role("table", name="Duties")).to_contain_text("South feed")
