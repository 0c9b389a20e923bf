"""What a user does on the page, and what they then expect to see."""

import os
import re

import pytest
from playwright.sync_api import expect

from tests.samples import FOUR_STREAM

in_both_browsers = pytest.mark.parametrize("browser_name", ["chromium", "firefox"])
PATIENCE_MS = int(
    os.environ.get("FLOWPINCH_PATIENCE_MS", 60_000)
)  # no test is timed, so this only ends one that has failed
COMPILING_MS = 900_000  # the first search after installing
DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.querySelector("main").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def drop(page, name, content):
    page.evaluate(DROP, [name, list(content)])


def open_file(page, name="plant.csv", content=None):
    drop(page, name, content or FOUR_STREAM.read_bytes())
    expect(page.get_by_role("table", name="Duties")).to_be_visible()
    expect(page.locator("header .file")).to_have_text(name)


def choose_files(page, *paths):
    """Unlike a dropped file's bytes, these stay on disk, as a user's do."""
    page.locator("#chooser").set_input_files(paths)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def show(page, view):
    page.locator(f'[data-key="tab {view}"]').click()
    expect(page.locator(f"main.{view}")).to_have_attribute("aria-busy", "false")


def expect_figure(page, label, text):
    expect(page.locator(f'[data-figure="{label}"] strong')).to_have_text(text)


def set_approach(page, dt_min_K):
    show(page, "targets")
    with page.expect_response(re.compile("change/approach")):
        page.get_by_role("slider").fill(str(dt_min_K))


def match(page, hot, cold):
    page.locator(".stream .name").get_by_text(hot, exact=True).click()
    expect(page.get_by_text(f"{hot} is picked")).to_be_visible()
    page.locator(".stream .name").get_by_text(cold, exact=True).click()


def download(page, name, folder):
    if page.context.browser.browser_type.name == "firefox":
        press(page, name)
        return _collect_download(page, folder)
    with page.expect_download() as started:
        press(page, name)
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def _collect_download(page, folder):
    """Playwright does not hear of the stock Firefox's downloads, so the file is awaited where Firefox saves it."""
    for _ in range(PATIENCE_MS // 50):
        files = list(page.context.browser.downloads.iterdir())
        if len(files) == 1 and files[0].suffix != ".part" and files[0].stat().st_size:
            return files[0].replace(folder / files[0].name)
        page.wait_for_timeout(50)
    raise AssertionError("nothing is downloaded")


def tab_to(page, key):
    for _ in range(80):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.dataset.key") == key:
            return
    raise AssertionError(f"the Tab key never reaches {key}")
