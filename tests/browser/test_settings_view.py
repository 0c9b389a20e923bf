"""The settings' forms."""

import re

from playwright.sync_api import expect

from tests.browser.actions import (
    drop,
    open_file,
    press,
    show,
)


def test_an_error_gives_its_cause_and_remedy_and_keeps_the_work(page):
    open_file(page)
    show(page, "settings")
    press(page, "Prices")
    page.get_by_label("Operating hours").fill("6000")
    page.get_by_label("Interest").fill("8")
    press(page, "Apply")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("interest.*less than 1.*as a fraction"))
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
