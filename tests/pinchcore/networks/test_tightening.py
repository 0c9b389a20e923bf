from random import Random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from numba import njit

from pinchcore.networks.effort import Effort
from pinchcore.networks.recovery.drafting import finish_draft
from pinchcore.networks.recovery.tightening.chain import COOLING, Chain, Climate
from pinchcore.networks.recovery.tightening.kernel.equations import add_row, begin_equations, solve_for_shifts
from pinchcore.networks.recovery.tightening.kernel.memory import CHAIN
from pinchcore.networks.recovery.tightening.lines import find_lines
from pinchcore.networks.recovery.tightening.renewing import renew_parts
from pinchcore.networks.recovery.tightening.search import tighten_networks
from pinchcore.periods.schedule import Schedule
from pinchcore.problem import Problem
from pinchcore.rules import Rules
from tests.builders.designs import max_recovery
from tests.independent import FOUR_STREAMS, integrated, least_hot_utility, random_streams, stream


def tighten(streams, effort, **details):
    problem = Problem(streams, **details)
    networks = tighten_networks(find_lines(problem), problem, np.inf, effort, "")
    return [finish_draft(network, Schedule.steady(problem)) for network in networks]


def assert_holds_at_the_target(design, streams):
    slack = 1e-6 * sum(each.duty_kW for each in streams)
    assert design.utility_kW("hot") == pytest.approx(least_hot_utility(streams, 10), abs=slack)
    assert min(approach for approach, _ in integrated(design).values()) >= 10 - 1e-4


def test_smiths_problem_takes_seven_units():
    best = tighten(FOUR_STREAMS, Effort())[0]
    assert (len(best.units), best.utility_kW("hot")) == (7, pytest.approx(7500))


def test_a_split_follows_the_flows_that_its_partners_need():
    # Both cold streams run parallel to the hot one at the approach, so the branches must carry 1 and 3 kW/K.
    streams = stream("H", 200, 100, duties=400), stream("C1", 90, 190, duties=100), stream("C2", 90, 190, duties=300)
    (split,) = tighten(streams, Effort())[0].network.paths["H"]
    assert sorted(branch.fraction for branch in split.branches) == pytest.approx([0.25, 0.75])


@pytest.mark.parametrize(("overshoot_K", "units"), [(0, 3), (50, 2)])
def test_a_branch_runs_past_its_target_only_where_allowed(overshoot_K, units):
    # Both hot streams end at the pinch, so C is split. H2 needs 2 of its 3 kW/K, which leaves H1 a rise of 100 K
    # where C has 60. Otherwise H1 needs a second unit, on the whole of C.
    streams = stream("H1", 260, 100, duties=100), stream("H2", 140, 100, duties=80), stream("C", 90, 150, duties=180)
    assert len(tighten(streams, Effort(), rules=Rules(overshoot_K=overshoot_K))[0].units) == units


@settings(max_examples=25)
@given(st.integers(0, 10_000), st.integers(4, 12))
def test_every_network_that_it_gives_holds_at_the_target(seed, count):
    streams = random_streams(seed, count)
    assume(Problem(streams).targets.recovery_kW)
    designs = tighten(streams, Effort(scale=0.2))
    assert designs
    for design in designs:
        assert_holds_at_the_target(design, streams)


def test_a_seed_gives_one_result():
    first, second = (tighten(random_streams(1, 12), Effort(scale=0.2, seed=3)) for _ in range(2))
    assert first
    assert [each.network for each in first] == [each.network for each in second]


def test_a_search_that_is_stopped_still_gives_a_network():
    streams, stopped = random_streams(0, 30), Effort()
    stopped.stop.set()
    assert_holds_at_the_target(max_recovery(Problem(streams), stopped), streams)


def test_thirty_streams_come_near_the_unit_target():
    streams = random_streams(4, 30)
    design = max_recovery(Problem(streams), Effort())
    assert_holds_at_the_target(design, streams)
    assert len(design.units) <= 1.1 * design.problem.targets.units


@pytest.mark.parametrize("rules", [Rules(no_splits=True), Rules(smallest_duty_kW=5)])
def test_rules_that_it_does_not_know_are_left_to_the_other_search(rules):
    assert not find_lines(Problem(FOUR_STREAMS, rules=rules))


def test_a_thorough_search_goes_on_with_six_chains_that_renew_their_parts():
    streams = random_streams(1, 12)
    problem = Problem(streams)
    networks = tighten_networks(find_lines(problem), problem, 0, Effort(scale=0.1, is_thorough=True), "")
    assert len(networks) == 6
    for network in networks:
        assert_holds_at_the_target(finish_draft(network, Schedule.steady(problem)), streams)


def test_two_units_stand_in_series_on_one_branch():
    # All run parallel at the approach. C1 and C2 take turns at 1 kW/K of H, while C3 has the rest throughout. With
    # one unit to a branch, C3 would need one on each side of 110 °C.
    colds = stream("C1", 100, 190, duties=90), stream("C2", 90, 100, duties=10), stream("C3", 90, 190, duties=300)
    best = tighten((stream("H", 200, 100, duties=400), *colds), Effort())[0]
    (split,) = best.network.paths["H"]
    assert sorted((len(branch.path), round(branch.fraction, 4)) for branch in split.branches) == [(1, 0.75), (2, 0.25)]


def test_renewing_keeps_no_part_that_is_worse():
    problem, judging = Problem(random_streams(2, 24)), Climate(0.0, 10, 0.1)
    chain = Chain(find_lines(problem), problem, [0])
    chain.cool(COOLING, 2000, Effort())
    costs = [chain.cost_in(judging)]
    for seed in range(8):
        renew_parts(chain, 1, judging, Random(seed), Effort())
        costs.append(chain.cost_in(judging))
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


@settings(max_examples=20, deadline=None)
@given(st.integers(0, 10_000), st.integers(1, 50))
def test_the_shifts_are_the_least_squares_solution(seed, count):
    draw, chain = np.random.default_rng(seed), np.zeros(1, CHAIN)[0]
    slopes = draw.normal(size=(2 * count, count)) * (draw.random((2 * count, count)) < 0.4)
    residuals, chain["variable_count"] = draw.normal(size=2 * count), count
    shifts = solve_least_squares(chain, slopes, residuals, 0.25)
    damped = np.vstack([slopes, 0.5 * np.eye(count)]), np.r_[-residuals, np.zeros(count)]
    assert shifts == pytest.approx(np.linalg.lstsq(*damped)[0], abs=1e-9)


@njit
def solve_least_squares(chain, slopes, residuals, damping):
    begin_equations(chain, damping)
    for row in range(len(residuals)):
        for column in range(chain.variable_count):
            chain.row[column + 1] = slopes[row, column]
        add_row(chain, 1.0, residuals[row])
    solve_for_shifts(chain, damping)
    return [chain.shifts[column + 1] for column in range(chain.variable_count)]
