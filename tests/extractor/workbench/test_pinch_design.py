"""The pinch design method on the grid, with Smith's (2005) four streams. The pinch is at 150 / 140 °C.

Stream   CP (kW/K)   above (kW)   below (kW)
H2       150         15,000       16,500
H4       250         12,500       17,500
C3       300         27,000
C1       200          8,000       24,000
"""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractor.workbench.changes import SettingsText
from extractor.workbench.samples import read_sample
from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from pinchcore.errors import InputError
from tests.builders.wording import words_of
from tests.extractor.workbench.test_editing import QUICK, duties, edit, faults

ABOVE, BELOW = 0, 1
SMITH = {
    ("H4", "C3", ABOVE): 12_500,
    ("H2", "C1", ABOVE): 8000,
    ("H2", "C3", ABOVE): 7000,
    ("H4", "C1", BELOW): 17_500,
    ("H2", "C1", BELOW): 6500,
}


def match(state, *matches):
    for hot, cold, region in matches:
        state = edit(state, "add", hot=hot, cold=cold, region=region)
    return state


def list_parts(state):
    streams = VIEWS["grid"](state, Choice())["streams"]
    return {(stream["name"], part.pop("region")): part for stream in streams for part in stream["parts"]}


def list_across(state):
    return [u["id"] for u in VIEWS["grid"](state, Choice())["units"] if u["crossesPinch"] and u["kind"] == "Exchanger"]


def list_heaters(state, stream):
    units = {unit["id"]: unit for unit in state.given["network"]["exchangers"]}
    on_stream = (units[key] for key in state.given["network"]["paths"][stream] if not key.startswith("X"))
    return [(unit["hot" if unit["cold"] == stream else "cold"], round(unit["duty_kW"])) for unit in on_stream]


@pytest.fixture(scope="module")
def plain():
    return open_state(*read_sample("four_stream.csv"), QUICK)


@pytest.fixture(scope="module")
def smith(plain):
    return match(plain, *SMITH)


def test_each_stream_has_its_load_and_cp_on_each_side(plain):
    assert {place: (part["cp"], part["load"]) for place, part in list_parts(plain).items()} == {
        ("H2", ABOVE): ("150.0", "15,000"),
        ("H2", BELOW): ("150.0", "16,500"),
        ("H4", ABOVE): ("250.0", "12,500"),
        ("H4", BELOW): ("250.0", "17,500"),
        ("C3", ABOVE): ("300.0", "27,000"),
        ("C1", ABOVE): ("200.0", "8,000"),
        ("C1", BELOW): ("200.0", "24,000"),
    }


def test_the_cp_is_that_of_the_segment_at_the_pinch_and_a_level_load_is_on_its_own_side():
    rows = "H,hot,200,120,80\nH,hot,120,60,180\nBoiler,cold,100,100,150\nC,cold,20,100,80\n"
    state = open_state(Upload("a.csv", f"name,type,Tin (°C),Tout (°C),duty (kW)\n{rows}".encode()), {}, QUICK)
    parts = {place: (part["cp"], part["load"]) for place, part in list_parts(state).items()}
    # The pinch is at 110 / 100 °C: H gives 80 + 30 kW above it, and the boiler lacks 40.
    assert (parts["H", ABOVE], parts["H", BELOW]) == (("3.000", "110.0"), ("3.000", "150.0"))
    assert (parts["Boiler", ABOVE], ("Boiler", BELOW) in parts) == (("∞", "150.0"), False)


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4), (3, 4, 0, 1, 2), (1, 3, 0, 4, 2)])
def test_ticking_off_gives_smith_s_network_whichever_side_is_first(plain, order):
    matches = [list(SMITH)[index] for index in order]
    state = match(plain, *matches)
    assert [duties(state)[f"X{number}"] for number in range(1, 6)] == pytest.approx([SMITH[each] for each in matches])
    own = state.study.designs[0]
    assert (own.utility_kW("hot"), own.utility_kW("cold")) == pytest.approx((7500, 10_000))
    assert (len(own.units), faults(state), list_across(state)) == (7, [], [])


def test_what_is_left_of_each_load_follows_the_matches(plain):
    parts = list_parts(match(plain, ("H2", "C1", ABOVE)))
    assert (parts["H2", ABOVE]["left"], parts["C1", ABOVE]["isTickedOff"]) == ("7,000", True)
    assert (parts["C1", BELOW]["left"], parts["C1", BELOW]["isTickedOff"]) == ("", False)


def test_a_side_with_nothing_to_match_is_refused_with_its_reason(plain):
    with pytest.raises(InputError, match="C3 has no load below the pinch"):
        match(plain, ("H2", "C3", BELOW))
    with pytest.raises(InputError, match="H4 is ticked off above the pinch"):
        match(plain, ("H4", "C3", ABOVE), ("H4", "C1", ABOVE))


def test_a_match_against_the_cp_rule_stands_away_from_the_pinch_and_says_why(plain):
    state = match(plain, ("H4", "C1", ABOVE))
    told = " ".join(words_of(state.notices))
    assert "CP of C1, which is 200 kW/K, to be at least that of H4, which is 250 kW/K" in told
    assert (duties(state)["X1"], faults(state), list_across(state)) == (pytest.approx(8000), [], [])


def test_a_change_on_one_side_leaves_the_other_side_as_it_is(smith):
    lowered = edit(smith, "duty", unit="X5", duty=6000)
    assert ([kW for _, kW in list_heaters(lowered, "C1")], list_across(lowered)) == ([500], [])
    assert duties(edit(lowered, "duty", unit="X5")) == pytest.approx(duties(smith))
    deleted = edit(smith, "delete", unit="X1")
    assert ([kW for _, kW in list_heaters(deleted, "H4")], list_across(deleted)) == ([12_500], [])
    assert len(match(deleted, ("H4", "C3", ABOVE)).study.designs[0].units) == 7


def test_deleting_the_only_match_joins_the_heaters_again(plain):
    state = edit(match(plain, ("H2", "C1", ABOVE)), "delete", unit="X1")
    assert [kW for _, kW in list_heaters(state, "H2")] == [31_500]


@pytest.fixture(scope="module")
def on_hot_oil(plain):
    levels = ("Oil", 300, 200), ("LP", 120, 50), ("MP", 160, 100)
    tables = (
        f'{{name = "{name}", kind = "hot", t_in_C = {t_C}, cost_per_kW_year = {cost}}}' for name, t_C, cost in levels
    )
    return edit(SettingsText(text=f"utility = [{', '.join(tables)}]").apply(plain, QUICK), "clear")


def test_each_further_steam_level_starts_at_all_that_it_can_reach(on_hot_oil):
    state = edit(on_hot_oil, "add", hot="MP", cold="C1")  # it takes C1 from 20 to 150 °C
    assert (list_heaters(state, "C1"), state.notices) == ([("MP", 26_000), ("Oil", 6000)], ())
    state = edit(state, "add", hot="LP", cold="C1")  # and this one to 110 °C
    assert (list_heaters(state, "C1"), faults(state)) == ([("LP", 18_000), ("MP", 8000), ("Oil", 6000)], [])


def test_a_heater_takes_a_typed_duty_or_the_most(on_hot_oil):
    state = edit(on_hot_oil, "add", hot="MP", cold="C1")
    first, last = state.given["network"]["paths"]["C1"]
    lowered = edit(state, "duty", unit=last, duty=10_000)
    assert list_heaters(lowered, "C1") == [("MP", 22_000), ("Oil", 10_000)]
    assert list_heaters(edit(lowered, "duty", unit=first), "C1") == [("MP", 26_000), ("Oil", 6000)]
    assert list_heaters(edit(lowered, "duty", unit=last), "C1") == [("Oil", 32_000)]


def test_the_most_of_a_last_heater_that_cannot_finish_its_stream_brings_another(on_hot_oil):
    (key,) = on_hot_oil.given["network"]["paths"]["C1"]
    state = edit(on_hot_oil, "utility", unit=key, other="LP")
    assert faults(state) == [key]
    assert list_heaters(edit(state, "duty", unit=key), "C1") == [("LP", 18_000), ("Oil", 14_000)]


def test_a_level_that_can_serve_nowhere_is_refused(on_hot_oil):
    with pytest.raises(InputError, match="MP cannot heat any part of C3"):
        edit(match(on_hot_oil, ("H4", "C3", ABOVE)), "add", hot="MP", cold="C3")


@settings(max_examples=10)
@given(st.data())
def test_no_run_of_matches_and_deletions_on_the_sides_passes_heat_across_the_pinch(plain, data):
    state, sides = edit(plain, "clear"), st.sampled_from([*SMITH, ("H4", "C1", ABOVE)])
    for _ in range(6):
        if (matches := [key for key in duties(state) if key.startswith("X")]) and data.draw(st.integers(0, 2)) == 0:
            state = edit(state, "delete", unit=data.draw(st.sampled_from(matches)))
        else:
            with suppress(InputError):  # a stream is ticked off
                state = match(state, data.draw(sides))
        assert list_across(state) == []
