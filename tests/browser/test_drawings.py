"""The flowsheet and the charts can be read on a laptop, and without telling colours apart."""

from playwright.sync_api import expect

from pinchcore.report.toolkit.colours import COLD, HOT
from tests.browser.actions import in_both_browsers, open_file, press, show
from tests.builders.small_plants import ONE_MATCH

LEAST_TEXT_PX = """box => Math.min(...[...box.querySelectorAll("text")].map(
  text => text.getAttribute("font-size") * text.getScreenCTM().a))"""
OVERFLOWS = "box => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight"
DASHES = "shape => getComputedStyle(shape).strokeDasharray"


def open_large_plant(page):
    rows = [f"Stream {n},{200 + n},{50 + 300 * (n % 2)},{1000 + n}" for n in range(24)]
    open_file(page, content="\n".join(["name,supply T (°C),target T (°C),CP (kW/K)", *rows]).encode())
    show(page, "flowsheet")
    return page.locator(".drawing")


@in_both_browsers
def test_a_large_flowsheet_can_be_read_and_is_dragged_zoomed_and_shown_whole(page):
    box = open_large_plant(page)
    assert box.evaluate(LEAST_TEXT_PX) >= 11
    assert box.evaluate(OVERFLOWS)

    box.get_by_role("button").nth(2).hover()
    page.mouse.down()
    place = box.get_by_role("button").nth(2).bounding_box()
    page.mouse.move(place["x"] + place["width"] / 2, place["y"] + place["height"] / 2 - 100, steps=4)
    page.mouse.up()
    assert 95 < box.evaluate("box => box.scrollTop") < 105
    expect(page.locator("polygon.picked")).to_have_count(0)  # letting go is no click

    press(page, "Zoom in")
    assert box.evaluate(LEAST_TEXT_PX) >= 14
    press(page, "Fit")
    assert not box.evaluate(OVERFLOWS)
    expect(page.get_by_text("Drag for more")).to_be_hidden()
    press(page, "Fit")
    assert 11 <= box.evaluate(LEAST_TEXT_PX) < 12


def test_a_unit_that_is_picked_on_the_grid_is_brought_into_view(page):
    open_large_plant(page)
    show(page, "grid")
    page.locator('[data-key="unit H12"]').dispatch_event("click")  # Playwright cannot scroll to it in Firefox
    show(page, "flowsheet")
    expect(page.locator("polygon.picked")).to_be_in_viewport(ratio=1)


def test_hot_and_cold_differ_by_more_than_colour(page):
    open_file(page, "match.csv", ONE_MATCH)
    show(page, "flowsheet")
    page.get_by_label("Network").select_option("existing")
    expect(page.get_by_role("group", name="Integrated flowsheet: today")).to_be_visible()
    lines = (page.locator(f'.drawing polyline[stroke="#{colour}"][stroke-width="1.7"]') for colour in (HOT, COLD))
    hot, cold = ({line.evaluate(DASHES) for line in each.all()} for each in lines)
    assert (hot, len(cold - hot)) == ({"none"}, 1)
    expect(page.locator('.drawing polygon[fill="url(#cold-duty)"]')).to_have_count(3)  # E1, H1 and the key

    show(page, "targets")
    curves = page.get_by_role("img", name="Composite curves")
    assert len({curves.locator(f'path[stroke="#{colour}"]').evaluate(DASHES) for colour in (HOT, COLD)}) == 2
    show(page, "networks")
    bars = page.locator(".plot").first.locator("svg > rect")
    expect(bars.first).to_be_attached()
    assert {bar.get_attribute("fill")[0] for bar in bars.all()} == {"#", "u"}  # plain, and hatched by a url()
