"""What one kelvin is worth, by hand and against targeting again."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinchcore.changes.kelvin_values import list_kelvin_values
from pinchcore.changes.stream_ends import StreamEnd, shift_ends
from pinchcore.economics.utilities import Utility
from pinchcore.notes.wording import TERMINAL
from pinchcore.periods.schedule import build_period_problem
from pinchcore.problem import Problem
from pinchcore.rating.following import Succession
from pinchcore.rules import Practice, Rules
from pinchcore.streams import Segment, Stream, Upstream

STEAM, WATER = Utility("Steam", "hot", 400, 400, 5, 100), Utility("Water", "cold", -20, -20, 5, 10)


def line(name, supply_C, target_C, kW_K, **more):
    kind = "hot" if supply_C > target_C else "cold"
    return Stream(name, kind, (Segment(supply_C, target_C, kW_K * abs(supply_C - target_C)),), **more)


def pose(*streams, utilities=(STEAM, WATER), **more):
    return Problem(streams, 10, utilities, **more)


def index_values(*problems, **more):
    return {(value.stream, value.end): value for value in list_kelvin_values(problems, **more)}


# The pinch is at 150 °C hot and 140 °C cold.
PINCHED = line("Cold", 140, 300, 20), line("Waste", 150, 40, 30), line("Wash", 20, 100, 10)


def test_cooling_a_stream_further_above_the_pinch_is_recovery_down_to_the_pinch():
    value = index_values(pose(*PINCHED, line("Product", 250, 158, 5)))["Product", "target"]
    assert (value.direction, value.holds_K, value.is_recovery) == (-1, 8, True)
    assert (value.heating_kW, value.cooling_kW, value.saving_per_year) == pytest.approx((5, 0, 500))


def test_heating_less_and_a_hotter_supply_are_not_called_recovery():
    values = index_values(pose(*PINCHED, line("Feed", 30, 150, 4)))
    less, hotter = values["Feed", "target"], values["Waste", "supply"]
    assert (less.direction, less.heating_kW, less.is_recovery) == (-1, pytest.approx(4), False)
    assert "only heated less, which is no heat recovery" in TERMINAL.word(less.caution)
    assert (hotter.direction, hotter.is_recovery) == (1, False)
    assert "upstream" in TERMINAL.word(hotter.caution)
    assert ("Cold", "target") not in values  # it is far from the pinch


def test_a_follower_moves_along_and_has_no_supply_of_its_own():
    crude, desalted = line("Crude", 25, 145, 10), line("Desalted", 135, 300, 10, follows=(Upstream("Crude"),))
    values = index_values(pose(crude, desalted, line("Pumparound", 150, 50, 40)))
    value = values["Crude", "target"]
    assert (value.direction, value.followers, value.holds_K, value.is_recovery) == (-1, ("Desalted",), 5, True)
    assert (value.heating_kW, value.cooling_kW) == pytest.approx((10, 10))
    assert ("Desalted", "supply") not in values


def test_a_utility_pinch_counts_in_money_alone():
    low = Utility("Low steam", "hot", 150, 150, 5, 40)
    first, second = line("A", 25, 145, 10), line("B", 135, 300, 10, follows=(Upstream("A"),))
    value = index_values(pose(first, second, utilities=(STEAM, low, WATER)))["A", "target"]
    assert (value.heating_kW, value.saving_per_year, value.is_recovery) == (0, pytest.approx(10 * 60), True)


def test_a_level_is_named_for_what_it_is():
    level = Stream("Level", "hot", (Segment(150, 150, 5000),))
    streams = level, line("Cold", 100, 300, 20)
    value = index_values(pose(*streams))["Level", "level"]
    assert value.heating_kW == pytest.approx(20)
    assert "another pressure" in TERMINAL.word(value.caution)
    rules = Rules(practice=Practice(reactors=frozenset({"Level"})))
    value = index_values(pose(*streams, rules=rules))["Level", "level"]
    assert "The reactor itself would run hotter" in TERMINAL.word(value.caution)


def test_a_level_that_just_misses_another_is_a_step_and_says_so():
    vapour, reboiler = Segment(109.5, 109.5, 800), Segment(100, 100, 900)
    value = index_values(pose(Stream("Vapour", "hot", (vapour,)), Stream("Reboiler", "cold", (reboiler,))))[
        "Vapour", "level"
    ]
    assert (value.heating_kW, value.holds_K) == (pytest.approx(800), 1)
    assert TERMINAL.word(value.caution).startswith("This is gained once")


def test_heating_a_stream_more_only_to_spare_the_coolers_is_not_listed():
    assert ("Extra", "target") not in index_values(pose(*PINCHED, line("Extra", 30, 130, 2)))


def test_periods_count_by_their_hours_and_a_settled_end_is_left_out():
    basis = pose(*PINCHED, line("Product", 250, 158, 5))
    periods = build_period_problem(basis, basis.streams, 2000), build_period_problem(basis, PINCHED, 6000)
    value = index_values(*periods)["Product", "target"]
    assert (value.heating_kW, value.saving_per_year) == pytest.approx((1.25, 125))
    assert ("Product", "target") not in index_values(basis, settled={StreamEnd("Product", "target")})


def test_nothing_is_listed_where_a_forbidden_match_decides_the_targets():
    problem = pose(*PINCHED, line("Product", 250, 158, 5), rules=Rules(forbidden=frozenset({("Product", "Cold")})))
    assert not list_kelvin_values([problem])


@given(st.lists(st.tuples(st.integers(20, 200), st.integers(20, 200), st.integers(1, 30), st.booleans()), max_size=6))
@settings(max_examples=25)
def test_each_value_is_what_targeting_again_gives_as_far_as_it_is_said_to_hold(rows):
    drawn = (line(f"S{n}", a, b, kW_K, soft=soft and a > b) for n, (a, b, kW_K, soft) in enumerate(rows) if a != b)
    problem = pose(*PINCHED, *drawn)

    def target_again(value, step_K):
        moved = shift_ends(Succession(problem.streams), {StreamEnd(value.stream, value.end): value.direction * step_K})
        return replace(problem, streams=tuple(filter(None, (problem.stream_by_name | moved).values())))

    for value in list_kelvin_values([problem]):
        near, far, now = target_again(value, 1), target_again(value, value.holds_K), problem.targets
        assert value.heating_kW == pytest.approx(now.hot_utility_kW - near.targets.hot_utility_kW, abs=1e-2)
        assert value.cooling_kW == pytest.approx(now.cold_utility_kW - near.targets.cold_utility_kW, abs=1e-2)
        saving = problem.placement.cost_per_year - far.placement.cost_per_year
        assert saving >= 0.89 * value.holds_K * value.saving_per_year
