"""The plant's view. The figures follow by hand from Smith's (2005) four streams."""

from playwright.sync_api import expect

from tests.browser.actions import expect_figure, press, show


def test_a_sample_shows_a_duty_s_curve_and_the_duty_is_switched_off(page):
    page.get_by_role("button", name="Four streams").click()
    page.get_by_role("group", name="Streams").get_by_role("button", name="C3").click()
    expect(page.get_by_role("region", name="The chosen duty").get_by_role("img", name="C3")).to_be_visible()
    press(page, "Switch off")
    expect(page.get_by_label("Include C3")).not_to_be_checked()
    show(page, "targets")
    expect_figure(page, "Least cooling", "29,500 kW")  # 61,500 kW given, and C1 takes all of its 32,000
