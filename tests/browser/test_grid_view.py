"""The grid diagram. The figures are Smith's (2005) for his four streams, or follow by hand from the batch's."""

from playwright.sync_api import expect

from pinchcore.notes.quoting import write_toml
from tests.browser.actions import COMPILING_MS, drop, expect_figure, in_both_browsers, match, open_file, press, show
from tests.builders.batch_with_tank import BATCH, WITH_TANK

ABOVE, BELOW = 0, 1


def find_stream(page, name):
    return page.locator(f'[data-key="stream {name}"]')


def match_on_side(page, hot, cold, region):
    find_stream(page, hot).locator(f'[data-region="{region}"]').click(position={"x": 20, "y": 20})
    expect(page.get_by_text(f"{hot} is picked {'below' if region else 'above'} the pinch")).to_be_visible()
    find_stream(page, cold).locator(f'[data-region="{region}"]').click(position={"x": 20, "y": 20})


def set_duty(page, duty):
    page.get_by_label("Duty (kW)").fill(duty)
    press(page, "Set")


def open_batch(page):
    open_file(page, "batch.csv", BATCH)
    drop(page, "batch.toml", write_toml({"network": WITH_TANK}).encode())
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()
    show(page, "grid")
    page.get_by_role("combobox", name="Period").select_option("0")


@in_both_browsers
def test_the_four_streams_are_designed_to_their_targets_by_clicks_alone(page):
    page.get_by_role("button", name="Four streams").click()
    expect(page.get_by_role("table", name="Duties")).to_be_visible()
    show(page, "grid")
    expect(find_stream(page, "H4").locator(".load")).to_have_text(["250.012,500", "250.017,500"])
    steps = ("H4", "C3", ABOVE, "12500"), ("H2", "C1", ABOVE, "8000"), ("H2", "C3", ABOVE, "7000")
    for hot, cold, region, duty in (*steps, ("H4", "C1", BELOW, "17500"), ("H2", "C1", BELOW, "6500")):
        match_on_side(page, hot, cold, region)
        expect(page.get_by_label("Duty (kW)")).to_have_value(duty)
    expect_figure(page, "Heating", "7,500 kW")
    expect_figure(page, "Cooling", "10,000 kW")
    expect_figure(page, "Units", "7")
    expect(page.get_by_role("region", name="Checks")).to_contain_text("It can be built")
    expect(page.get_by_text("ticked off")).to_have_count(5)
    expect(find_stream(page, "C3")).to_contain_text("7,500 left")
    expect(page.locator("svg.grid-diagram .across")).to_have_count(0)


def test_hot_and_cold_are_told_in_words(page):
    open_file(page)
    show(page, "grid")
    expect(find_stream(page, "H2")).to_contain_text("hot →")
    expect(find_stream(page, "C1")).to_contain_text("← cold")
    match(page, "H2", "C3")
    expect(page.get_by_role("group", name="cold side")).to_contain_text("coldC3")


def test_a_second_steam_level_starts_at_its_reach_and_a_heater_has_most(page):
    open_file(page)
    show(page, "grid")
    press(page, "Clear")
    expect(page.get_by_role("combobox", name="Network")).to_have_value("own")
    page.get_by_label("Hot side").select_option("LP steam")
    page.get_by_label("Cold side").select_option("C1")
    press(page, "Add")
    expect(page.get_by_label("Duty (kW)")).to_have_value("24000")  # 200 kW/K from 20 °C to 10 K under its 150
    expect(page.locator("#notices")).to_be_empty()
    set_duty(page, "1000")
    expect(page.get_by_role("button", name="LP steam to C1, 1,000 kW")).to_be_visible()
    press(page, "Most")
    expect(page.get_by_label("Duty (kW)")).to_have_value("24000")


def test_the_own_network_is_replaced_only_after_a_question(page):
    open_file(page)
    show(page, "grid")
    match(page, "H2", "C3")
    expect_figure(page, "Heating", "44,000 kW")
    question = page.get_by_role("dialog", name="Replace your own network?")
    for action in "Optimise duties", "Design the rest", "Clear":
        press(page, action)
        question.get_by_role("button", name="Cancel").click()
    page.get_by_role("combobox", name="Network").select_option("no_recovery")
    expect_figure(page, "Heating", "59,000 kW")
    match(page, "H4", "C1")
    expect(question).to_contain_text("A copy of “No recovery” takes the place of “Own”")
    page.keyboard.press("Escape")
    page.get_by_role("combobox", name="Network").select_option("own")
    expect_figure(page, "Heating", "44,000 kW")
    press(page, "Clear")
    question.get_by_role("button", name="Clear").click()
    expect(page.locator("#notices")).to_contain_text("Undo brings that back")
    expect_figure(page, "Heating", "59,000 kW")


def test_units_keep_their_names_when_the_rest_is_designed(page):
    open_file(page)
    show(page, "grid")
    for hot, cold, duty in ("H2", "C1", "8000"), ("H4", "C3", "12500"):
        match_on_side(page, hot, cold, ABOVE)
        expect(page.get_by_label("Duty (kW)")).to_have_value(duty)
    press(page, "Design the rest")
    page.get_by_role("dialog").get_by_role("button", name="Design the rest").click()
    expect(page.locator("#notices")).to_contain_text("designed anew", timeout=COMPILING_MS)
    for name in "X1: H2 to C1", "X2: H4 to C3":
        expect(page.get_by_role("button", name=name)).to_be_visible()


def test_a_designed_network_keeps_its_reuse_once_a_unit_is_locked(page):
    page.get_by_role("button", name="Biorefinery").click()
    expect(page.get_by_role("table", name="Duties")).to_be_visible()
    show(page, "networks")
    page.get_by_label("Time limit").fill("2")
    press(page, "Design")
    page.get_by_role("button", name="Maximum recovery").first.click(timeout=COMPILING_MS)
    capital = page.locator('main.grid [data-figure="Capital cost"]')
    expect(capital).to_contain_text("with reuse")
    designed = capital.text_content()
    page.locator('[data-key="unit X1"] .body').first.click()
    press(page, "Lock")
    expect(page.get_by_role("combobox", name="Network")).to_have_value("own")
    expect(capital).to_have_text(designed)


def test_over_periods_a_fault_leads_to_its_period_and_an_idle_unit_is_reached(page):
    open_batch(page)
    match(page, "H", "Early")
    expect(page.get_by_label("Duty (kW)")).to_have_value("30")
    set_duty(page, "40")
    expect(page.get_by_role("region", name="Checks")).to_contain_text("It cannot be built")
    page.get_by_role("combobox", name="Period").select_option("1")
    expect(find_stream(page, "Late")).to_be_visible()
    page.get_by_role("button", name="past its target, in the period 0 to 1 h").click()
    expect(page.get_by_role("combobox", name="Period")).to_have_value("0")
    set_duty(page, "0")
    expect(page.get_by_text("It is idle in this period")).to_be_visible()
    press(page, "Close")
    page.get_by_role("group", name="Idle in this period").get_by_role("button", name="X1").click()
    press(page, "Most")
    expect(page.get_by_label("Duty (kW)")).to_have_value("30")


def test_the_tank_s_draw_follows_its_charge(page):
    open_batch(page)
    page.locator('[data-key="unit T1"] .body').first.click()
    set_duty(page, "45")
    expect(page.get_by_role("button", name="T1: H to Tank in T1, 45.00 kW")).to_be_visible()
    page.get_by_role("group", name="Idle in this period").get_by_role("button", name="T2").click()
    expect(page.get_by_role("button", name="T2: Tank in T2 to Late, 45.00 kW")).to_be_visible()
    expect(page.get_by_role("region", name="Checks")).to_contain_text("It can be built")


def test_long_names_and_a_large_grid_fit_a_laptop(page):
    rows = [f"Column {n} upper pumparound return,{200 + n},{50 + 300 * (n % 2)},{1000 + n}" for n in range(20)]
    open_file(page, content="\n".join(["name,supply T (°C),target T (°C),CP (kW/K)", *rows]).encode())
    overflow = "box => [box.scrollWidth > box.clientWidth, box.scrollHeight > box.clientHeight]"
    assert not page.locator('[data-key="duties"]').evaluate(overflow)[0]
    expect(page.get_by_label("Column 19 upper pumparound return name")).to_be_attached()
    show(page, "grid")
    assert page.locator('[data-key="grid 0"]').evaluate(overflow)[1]
    press(page, "Fit")
    expect(page.get_by_role("button", name="Fit")).to_have_attribute("aria-pressed", "true")
    assert page.locator('[data-key="grid 0"]').evaluate(overflow) == [False, False]
