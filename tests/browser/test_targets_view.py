"""The targets' view. The figures follow by hand from Smith's (2005) four streams."""

from playwright.sync_api import expect

from tests.browser.actions import expect_figure, open_file, show


def test_the_curves_follow_the_slider_before_it_is_let_go(page):
    open_file(page)
    show(page, "targets")
    page.get_by_role("slider").hover()  # its middle is 25 K
    page.mouse.down()
    expect_figure(page, "Pinch", "165.0 / 140.0 °C")
    expect(page.get_by_text("needs at least 7,500 kW")).to_be_visible()
    page.mouse.up()
    expect(page.get_by_text("needs at least 13,500 kW")).to_be_visible()
