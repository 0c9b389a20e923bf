"""The plant's view. The figures follow by hand from Smith's (2005) four streams, or from constructed tables."""

from playwright.sync_api import expect

from tests.browser.actions import drop, expect_figure, open_file, press, show
from tests.builders.hand_plant import preheat_train
from tests.builders.reports import aspen_summary, save_csv

NAMESAKES = "name,Tin (°C),Tout (°C),duty (kW)\n" + "".join(f"Steam demand,{t},90,100\n" for t in (20, 30, 40))


def test_a_sample_shows_a_duty_s_curve_and_the_duty_is_switched_off(page):
    page.get_by_role("button", name="Four streams").click()
    page.get_by_role("group", name="Pages of the plant").get_by_role("button", name="Flowsheet").click()
    expect(page.get_by_role("row", name="Include C3")).to_contain_text("cold")
    page.get_by_role("group", name="Streams").get_by_role("button", name="C3").click()
    expect(page.get_by_role("region", name="The chosen duty").get_by_role("img", name="C3")).to_be_visible()
    press(page, "Switch off")
    expect(page.get_by_label("Include C3")).not_to_be_checked()
    show(page, "targets")
    expect_figure(page, "Least cooling", "29,500 kW")  # 61,500 kW given, and C1 takes all of its 32,000


def test_a_box_switches_its_own_duty_and_ends_as_quick_clicks_leave_it(page):
    open_file(page, content=NAMESAKES.encode())
    box = page.get_by_label("Include Steam demand", exact=True)
    box.evaluate("box => [1, 2, 3].forEach(() => box.click())")
    show(page, "targets")
    expect_figure(page, "Least heating", "200.0 kW")
    show(page, "plant")
    expect(page.get_by_label("Include Steam demand (2)")).to_be_checked()
    press(page, "Curve of Steam demand")
    page.get_by_role("button", name="Switch on").evaluate("button => [1, 2].forEach(() => button.click())")
    expect(box).to_be_checked()
    box.click()
    expect(page.get_by_role("button", name="Switch on")).to_be_visible()


def test_why_a_duty_is_left_out_is_seen_without_scrolling(page):
    open_file(page)
    page.get_by_role("group", name="Pages of the plant").get_by_role("button", name="Flowsheet").click()
    page.get_by_role("table", name="Duties", exact=True).get_by_role("button", name="C3").click()
    press(page, "Switch off")
    expect(page.get_by_text("The settings leave it out.")).to_be_in_viewport(ratio=1)


def test_a_pair_tells_which_duties_it_takes_away(page, tmp_path):
    open_file(page, "report.csv", save_csv(tmp_path / "a.csv", aspen_summary(preheat_train())).read_bytes())
    drop(page, "pair.toml", b'pair = [{inlet = "S2", outlet = "S4"}]')
    expect(page.locator("#notices")).to_contain_text("No longer counted: X1 cold")
    expect(page.locator('[data-key="warnings"]')).to_contain_text("That duty is no longer counted")
