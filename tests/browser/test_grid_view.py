"""The grid diagram."""

from playwright.sync_api import expect

from tests.browser.actions import open_file, press, show


def test_long_names_and_a_large_grid_fit_a_laptop(page):
    rows = [f"Column {n} upper pumparound return,{200 + n},{50 + 300 * (n % 2)},{1000 + n}" for n in range(20)]
    open_file(page, content="\n".join(["name,supply T (°C),target T (°C),CP (kW/K)", *rows]).encode())
    overflow = "box => [box.scrollWidth > box.clientWidth, box.scrollHeight > box.clientHeight]"
    assert not page.locator('[data-key="duties"]').evaluate(overflow)[0]
    expect(page.get_by_role("table", name="Duties")).to_contain_text("Column 19 upper pumparound return")
    show(page, "grid")
    assert page.locator('[data-key="grid 0"]').evaluate(overflow)[1]
    press(page, "Fit")
    expect(page.get_by_role("button", name="Fit")).to_have_attribute("aria-pressed", "true")
    assert page.locator('[data-key="grid 0"]').evaluate(overflow) == [False, False]
