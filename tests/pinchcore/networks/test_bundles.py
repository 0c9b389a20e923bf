"""Necks, the bundles that pass them, and chains that start from those."""

from random import Random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from pinchcore.networks.effort import Effort
from pinchcore.networks.recovery.drafting import finish_draft
from pinchcore.networks.recovery.tightening.bundles import choose_bundles, find_bundles
from pinchcore.networks.recovery.tightening.chain import COOLING, Climate
from pinchcore.networks.recovery.tightening.lines import find_lines
from pinchcore.networks.recovery.tightening.necks import Neck, Stretch, find_neck
from pinchcore.networks.recovery.tightening.remainder import Remainder
from pinchcore.networks.recovery.tightening.search import tighten_networks
from pinchcore.networks.recovery.tightening.starts import start_from_bundles
from pinchcore.periods.schedule import Schedule
from pinchcore.problem import Problem
from tests.independent import integrated, least_hot_utility, random_streams, stream


def with_neck(seed, count, spare_kW=20):
    """One stream above all others brings the heating that they need and a little more, which opens their pinch."""
    streams = random_streams(seed, count)
    return Problem((*streams, stream("Top", 460, 420, duties=least_hot_utility(streams, 10) + spare_kW)))


def neck_of(*stretches, spare_kW=100.0):
    """Each is given by its shifted ends and its heat capacity flow."""
    crossing = [Stretch(line, a > b, a, b, flow * abs(a - b)) for line, (a, b, flow) in enumerate(stretches)]
    levels = np.arange(0.0, 401, 50)
    return Neck(crossing, levels, np.full(len(levels), spare_kW))


def ends(stretches):
    return {stretch.line: pytest.approx((stretch.start, stretch.end)) for stretch in stretches}


def test_a_neck_lies_where_the_pinch_was_and_passes_the_spare_heat():
    problem = with_neck(303, 50)
    neck, (pinch,) = find_neck(find_lines(problem), problem), Problem(problem.streams[:-1]).targets.pinches
    assert np.interp(pinch.hot_C - 5, neck.levels, neck.spare_kW) == pytest.approx(20)
    assert len(neck.crossing) >= 8
    assert all(each.crosses(pinch.hot_C - 5, pinch.hot_C - 5) for each in neck.crossing)


def test_curves_that_stay_apart_have_no_neck():
    problem = with_neck(303, 50, spare_kW=2000)
    assert find_neck(find_lines(problem), problem) is None


def test_a_hot_line_passes_with_two_cold_ones_of_the_same_flow():
    # The hot line must come down to 250 first, or the third would pass its end. Its branches then leave at 100 and
    # 150, and mix at 130. The second cold line is left from 250 to 300.
    (bundle,) = find_bundles(neck_of((350, 50, 5), (100, 300, 2), (150, 250, 3), spare_kW=1000))[-1:]
    assert {cold.line: duty for (_, cold), duty in bundle.duties_kW.items()} == pytest.approx({1: 300, 2: 300})
    assert (ends(bundle.before), ends(bundle.after)) == ({0: (350, 250)}, {0: (130, 50), 1: (250, 300)})
    assert bundle.units == 5


def test_a_pair_that_does_not_balance_passes_heat_down():
    # The cold line takes 3 kW/K from 100 to 300. The hot one has 0.1 kW/K more, so 10 kW pass down through 200.
    lines = (300, 50, 3.1), (100, 350, 3)
    (bundle,) = find_bundles(neck := neck_of(*lines))
    assert np.interp(200, neck.levels, bundle.passed_kW) == pytest.approx(10)
    assert not find_bundles(neck_of(*lines, spare_kW=10))


@settings(max_examples=10, deadline=None)
@given(st.integers(0, 10_000))
def test_chosen_bundles_share_no_line_and_leave_heat_to_spare(seed):
    problem = with_neck(seed, 40)
    neck = find_neck(find_lines(problem), problem)
    assume(neck)
    chosen = choose_bundles(find_bundles(neck), neck, Random(seed))
    members = [line for bundle in chosen for line in bundle.members]
    assert len(members) == len(set(members))
    assert (sum(bundle.passed_kW for bundle in chosen) <= neck.spare_kW / 2 + 1e-3).all()


def test_joining_adds_the_bundles_and_no_shortfall():
    problem, hard = with_neck(303, 50), Climate(0.0, 10, 0.0)
    lines = find_lines(problem)
    neck = find_neck(lines, problem)
    remainder = Remainder(lines, choose_bundles(find_bundles(neck), neck, Random(0)), problem, [0])
    remainder.chain.cool(COOLING, 60_000, Effort())
    remainder.chain.harden(30_000, Effort())
    remainder.chain.take_layout(remainder.chain.chain["best"])
    whole = remainder.join()
    whole.cool({0.0: Climate(1e-9, 1e4, 1e-6), 1.0: Climate(1e-9, 1e4, 1e-6)}, 1, Effort(), looks=1)
    assert remainder.duties_kW
    assert whole.fewest_units == pytest.approx(remainder.cost_in(hard), abs=0.01)
    design = finish_draft(whole.network, Schedule.steady(problem))
    assert min(approach for approach, _ in integrated(design).values()) >= 10 - 1e-4


def test_a_thorough_search_of_a_neck_gives_networks_that_hold():
    problem = with_neck(305, 50)
    networks = tighten_networks(find_lines(problem), problem, 0, Effort(scale=0.05, is_thorough=True), "")
    design = finish_draft(networks[0], Schedule.steady(problem))
    assert design.utility_kW("hot") == 0
    assert min(approach for approach, _ in integrated(design).values()) >= 10 - 1e-4


def test_bundles_that_take_every_line_whole_still_leave_a_start():
    flows = range(1, 6)
    hots = [stream(f"H{flow}", 300 + flow, 100 - flow, duties=flow * (200 + 2 * flow)) for flow in flows]
    colds = [stream(f"C{flow}", 90 - flow, 290 + flow, duties=flow * (200 + 2 * flow)) for flow in flows]
    problem = Problem((*hots, *colds))
    chains = start_from_bundles(find_lines(problem), problem, 6, Effort(scale=0.05), lambda share: None)
    assert [chain.now["count"] for chain in chains] == [5] * 6


def test_starts_that_are_stopped_give_nothing():
    problem, stopped = with_neck(303, 50), Effort()
    stopped.stop.set()
    assert start_from_bundles(find_lines(problem), problem, 6, stopped, lambda share: None) == []
