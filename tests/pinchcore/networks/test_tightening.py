import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from pinchcore.networks.effort import Effort
from pinchcore.networks.recovery.drafting import finish_draft
from pinchcore.networks.recovery.tightening.lines import find_lines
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


def test_a_thorough_search_goes_on_with_six_chains_that_follow_the_best():
    streams = random_streams(1, 12)
    problem = Problem(streams)
    networks = tighten_networks(find_lines(problem), problem, 0, Effort(scale=0.05, is_thorough=True), "")
    assert len(networks) == 2 + 2 + 6
    for network in networks:
        assert_holds_at_the_target(finish_draft(network, Schedule.steady(problem)), streams)
