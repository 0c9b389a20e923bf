import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinchcore.economics.costs import Costs
from pinchcore.networks.design import DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.networks.evaluation import evaluate_network
from pinchcore.networks.model import Branch, Split, list_ids
from pinchcore.problem import Problem
from pinchcore.rating.equipment import Case, Installation, change_flow
from pinchcore.rating.gains import find_fouling_loads, rank_cleaning
from pinchcore.rules import Rules
from tests.builders.designs import max_recovery
from tests.builders.installed import forget_utility_areas, install, rate_with
from tests.independent import integrated, problems, stream

# 10 kW/K against 20 kW/K, with ends of 100 and 70 K: ΔTlm = 84.11 K and UA = 7.133 kW/K, at U = 0.5 on 14.27 m²
PAIR = stream("H", 150, 40, duties=1100), stream("C", 20, 120, duties=2000)
ONE_MATCH = [("E", "H", "C", 600)]


@pytest.mark.parametrize(
    ("conditions", "duty_kW"),
    [
        ({}, 600),
        ({"flow": 0.5}, 439.3),  # N = 1.4267, ε = 0.6755, of 5 kW/K times 130 K
        ({"flow": 0.5, "exponent": 0.8}, 327.1),  # UA is 0.5743 of it: N = 0.8194, ε = 0.5032
        ({"fouling_m2K_kW": 2}, 365.1),  # U is halved: N = 0.3567, ε = 0.2808, of 10 kW/K times 130 K
        ({"fouling_m2K_kW": 9, "unit_fouling_m2K_kW": {"E": 2}}, 365.1),
    ],
)
def test_one_exchanger_follows_effectiveness_and_ntu(conditions, duty_kW):
    rating, flow = rate_with(forget_utility_areas(install(PAIR, ONE_MATCH)), **conditions), conditions.get("flow", 1)
    assert rating.duties_kW["E"] == pytest.approx(duty_kW, abs=0.3)
    assert rating.utility_kW("hot") == pytest.approx(2000 * flow - duty_kW, abs=0.3)
    assert rating.utility_cost == pytest.approx(100 * (2000 * flow - duty_kW) + 10 * (1100 * flow - duty_kW), abs=35)


def test_one_shell_follows_the_effectiveness_of_a_1_2_exchanger():
    installation = install(PAIR, ONE_MATCH, costs=Costs(f_correction=None))
    units, root = 0.5 * installation.units[0].area_m2 / 5, math.hypot(1, 0.5)
    effectiveness = 2 / (1.5 + root / math.tanh(units * root / 2))
    assert rate_with(installation, flow=0.5).duties_kW["E"] == pytest.approx(effectiveness * 5 * 130)


def find_effectiveness_in_series(units_by_shell):
    """Of 1-2 shells in series with equal flows: each by Kays and London, and their P / (1 - P) add up."""
    shares = [2 / (2 + math.sqrt(2) / math.tanh(units / math.sqrt(2))) for units in units_by_shell]
    total = sum(share / (1 - share) for share in shares)
    return total / (1 + total)


@pytest.mark.parametrize("adds_area", [False, True])
def test_an_existing_unit_gains_a_shell_only_with_area_that_is_bought(adds_area):
    # Equal flows of 10 kW/K, 100 K apart, at U = 0.5. One shell of 60 m² cannot pass the 650 kW that are asked.
    streams = stream("H", 140, 30, duties=1100), stream("C", 40, 150, duties=1100)
    owned = install(streams, [("E", "H", "C", 650, 60.0, False, 1.0, 1)], costs=Costs(f_correction=None))
    design = evaluate_network(DesignKind.PRACTICAL, owned.network, owned.problem)
    rating = rate_with(forget_utility_areas(Installation.of(design, adds_area=adds_area)))
    areas_m2 = [60, design.units[0].new_area_m2] if adds_area else [60]
    assert rating.units[0].run.rating.shells == len(areas_m2)
    assert rating.duties_kW["E"] == pytest.approx(1000 * find_effectiveness_in_series([a / 20 for a in areas_m2]))


def test_a_loop_of_two_exchangers_acts_as_one_of_their_whole_area():
    # Equal flows 2 K apart: UA = 490 kW/K. Fouled to half of that, N = 24.5 and ε = 24.5 / 25.5.
    streams = stream("H", 140, 30, duties=1100), stream("C", 40, 150, duties=1100)
    loop = install(streams, [("A", "H", "C", 300), ("B", "H", "C", 680)], {"C": ("B", "A")})
    assert rate_with(loop, fouling_m2K_kW=2).recovery_kW == pytest.approx(1000 * 24.5 / 25.5)


def test_a_condensing_stream_is_rated_zone_by_zone():
    # 10 kW/K of water from 20 °C. To 60 °C by condensing at 100 °C takes UA = 10 ln 2; with half of it, 100 - 80/√2.
    streams = stream("V", 100, 100, 50, duties=(400, 50)), stream("W", 20, 90, duties=700)
    installation = install(streams, [("E", "V", "W", 400)])
    assert rate_with(installation, fouling_m2K_kW=2).duties_kW["E"] == pytest.approx(10 * (80 - 80 / math.sqrt(2)))
    turned_down = rate_with(installation, change_flow(streams[0], 0.8, 0))
    assert 320 < turned_down.duties_kW["E"] <= 360  # all of the vapour, and some of its condensate's heat


def test_branches_keep_their_shares_and_mix():
    streams = *PAIR[:1], stream("H2", 150, 40, duties=1100), stream("C", 20, 120, duties=4000)
    split = Split((Branch(0.5, ("A",)), Branch(0.5, ("B",))))
    installation = install(streams, [("A", "H", "C", 600), ("B", "H2", "C", 600)], {"C": (split,)})
    rating = rate_with(installation, unit_fouling_m2K_kW={"A": 2})
    assert (rating.duties_kW["A"], rating.duties_kW["B"]) == pytest.approx((365.1, 600), abs=0.3)
    heater = next(rated for rated in rating.units if rated.unit.service == "heater")
    assert heater.run.rating.cold_in_C == pytest.approx(20 + 965.1 / 40, abs=0.01)
    # With H2 off its branch is shut, and A has all 40 kW/K: N = 0.7133 and C = 0.25 give ε = 0.4854.
    assert rate_with(installation, off=["H2"]).duties_kW["A"] == pytest.approx(631.0, abs=0.3)


def test_an_exchanger_is_bypassed_where_it_would_pass_a_target():
    rating = rate_with(install((stream("H", 150, 90, duties=600), PAIR[1]), ONE_MATCH), flow=0.5)
    (rated,) = (rated for rated in rating.units if rated.state == "bypassed")
    assert (rated.duty_kW, rated.bypassed_stream, rated.load) == (pytest.approx(300), "H", pytest.approx(0.5))
    through = 5 * (1 - rated.bypass_share)
    decay = math.exp(-7.1335 / through * (1 - through / 10))
    assert (1 - decay) / (1 - through / 10 * decay) * through * 130 == pytest.approx(300, rel=1e-3)
    assert not rating.missed_targets


def test_a_stream_with_no_cooler_misses_its_target_and_the_rest_is_costed():
    installation = forget_utility_areas(install((stream("H", 150, 90, duties=600), PAIR[1]), ONE_MATCH))
    rating = rate_with(installation, fouling_m2K_kW=2)
    assert [(miss.stream, miss.t_reached_C) for miss in rating.missed_targets] == [("H", pytest.approx(113.5, abs=0.1))]
    assert rating.missed_heat_cost == pytest.approx(10 * (600 - 365.1), abs=3)
    fouled = replace(rating, fouling_loads=find_fouling_loads(installation, rating.case))
    assert fouled.fouling_cost == pytest.approx((100 + 10) * (600 - 365.1), abs=35)
    heater = rating.units[-1]
    assert (heater.state, heater.duty_kW) == ("", pytest.approx(2000 - 365.1, abs=0.3))
    assert heater.load == pytest.approx(math.log((200 - 20 - 365.1 / 20) / 80) / math.log(150 / 80), rel=1e-3)


def test_a_heater_of_known_area_does_only_what_that_allows():
    # From 50 to 120 °C on steam at 200 °C, it leaves 80/150 of the gap at its inlet, wherever that lies.
    rating = rate_with(install(PAIR, ONE_MATCH), fouling_m2K_kW=2)
    reached_C = 200 - (200 - 20 - 365.1 / 20) * 80 / 150
    (miss,) = (miss for miss in rating.missed_targets if miss.stream == "C")
    assert (miss.t_reached_C, miss.utility) == (pytest.approx(reached_C, abs=0.02), "Steam")
    assert miss.cost == pytest.approx(100 * 20 * (120 - reached_C), rel=2e-3)
    (heater,) = (rated for rated in rating.units if rated.unit.service == "heater")
    assert heater.state == "overloaded"
    assert heater.load == pytest.approx(math.log((200 - 20 - 365.1 / 20) / 80) / math.log(150 / 80), rel=1e-3)


def test_a_second_heater_takes_what_a_small_first_one_leaves():
    installation = forget_utility_areas(install(PAIR[1:], [("First", "Steam", "C", 1000)]))  # to 70 °C
    first = replace(installation.units[0], area_m2=installation.units[0].area_m2 / 4, has_known_area=True)
    rating = rate_with(replace(installation, units=(first, installation.units[1])))
    assert rating.duties_kW["First"] == pytest.approx(20 * 180 * (1 - (130 / 180) ** 0.25))
    assert (rating.utility_kW("hot"), rating.missed_targets) == (pytest.approx(2000), ())


def test_a_heater_whose_steam_is_too_cold_does_what_its_area_allows():
    rating = rate_with(install(PAIR[1:], []), stream("C", 20, 220, duties=4000))
    assert [miss.t_reached_C for miss in rating.missed_targets] == [pytest.approx(120)]


def test_a_heater_before_an_exchanger_gives_way_first():
    streams = stream("H", 190, 40, duties=1500), PAIR[1]
    installation = install(streams, [("Heater", "Steam", "C", 1500), ("E", "H", "C", 500)])
    rating = rate_with(installation, flow=0.5)
    assert rating.duties_kW["E"] > 260
    assert rating.duties_kW["E"] + rating.duties_kW["Heater"] == pytest.approx(1000)
    assert not rating.list_units("bypassed")


def test_a_first_heater_of_two_holds_its_outlet():
    installation = install(PAIR[1:], [("First", "Steam", "C", 1000)])  # to 70 °C
    assert rate_with(installation, stream("C", 40, 120, duties=1600)).duties_kW["First"] == pytest.approx(600)


def test_heat_never_flows_backwards():
    rating = rate_with(install(PAIR, ONE_MATCH), stream("H", 60, 40, duties=200), stream("C", 70, 120, duties=1000))
    assert (rating.duties_kW["E"], rating.list_units("idle"), rating.utility_kW("cold")) == (
        0,
        ["E"],
        pytest.approx(200),
    )


def test_a_branch_may_overshoot_but_the_mixed_stream_may_not():
    streams = stream("H", 190, 40, duties=3000), stream("C", 20, 60, duties=400)
    paths = {"C": (Split((Branch(0.5, ("E",)), Branch(0.5, ()))),)}
    installation = install(streams, [("E", "H", "C", 400)], paths, rules=Rules(overshoot_K=100))
    assert rate_with(installation, flow=0.5).duties_kW["E"] == pytest.approx(200)


def test_the_exchanger_whose_cleaning_saves_most_comes_first():
    streams = *PAIR, stream("H2", 150, 40, duties=110), stream("C2", 20, 120, duties=200)
    installation = install(streams, [("Small", "H2", "C2", 60), *ONE_MATCH])
    gains = rank_cleaning(installation, Case("Fouled", streams, 4000, fouling_m2K_kW=2))
    assert [gain.unit for gain in gains] == ["E", "Small"]
    assert gains[0].saving_per_year == pytest.approx((600 - 365.1) * 110 / 2, rel=1e-3)
    assert rank_cleaning(installation, Case.as_given(installation.problem)) == ()


@settings(max_examples=30, derandomize=True, deadline=None)
@given(problems(), st.sampled_from([1.0, None]), st.floats(0.3, 1.5), st.floats(0, 3))
def test_a_design_gives_back_its_duties_and_holds_its_areas_in_any_case(streams, f_correction, flow, fouling):
    problem = Problem(streams, costs=Costs(f_correction=f_correction))
    design = max_recovery(problem, Effort(scale=0.002))
    installation, slack = Installation.of(design), 1e-5 * max(each.duty_kW for each in streams)
    # From other duties, so that the solver has to find them
    units = tuple(
        replace(u, exchanger=replace(u.exchanger, duty_kW=0.5 * u.exchanger.duty_kW)) for u in installation.units
    )
    rating = rate_with(replace(installation, units=units))
    assert rating.duties_kW == pytest.approx({u.exchanger.id: u.exchanger.duty_kW for u in design.units}, abs=slack)
    assert [*rating.missed_targets, *rating.list_units("overloaded"), *rating.list_units("bypassed")] == []

    rating = rate_with(installation, flow=flow, fouling_m2K_kW=fouling)
    short = {miss.stream: miss.short_kW for miss in rating.missed_targets}
    for each in streams:
        done = sum(rating.duties_kW[key] for key in list_ids(design.network.paths[each.name]))
        assert done + short.get(each.name, 0) == pytest.approx(flow * each.duty_kW, rel=2e-4)
    assert all(rated.run.rating.approach_K > -1e-4 for rated in rating.units if rated.duty_kW)


def test_a_segmented_network_uses_just_its_areas_by_thin_slices():
    streams = (
        stream("H", 180, 120, 120, 50, duties=(200, 500, 300)),
        stream("C", 30, 90, 95, 170, duties=(300, 400, 400)),
    )
    installation = install(streams, [("A", "H", "C", 300), ("B", "H", "C", 400)], {"C": ("B", "A")})
    rating = rate_with(installation, flow=0.9)
    network = replace(
        installation.network,
        exchangers=tuple(replace(e, duty_kW=rating.duties_kW[e.id]) for e in installation.network.exchangers),
    )
    found = integrated(
        evaluate_network(DesignKind.PRACTICAL, network, installation.problem.with_streams(rating.case.streams)), 20000
    )
    np.testing.assert_allclose([found[key][1] for key in "AB"], [u.area_m2 for u in installation.units[:2]], rtol=1e-3)


def test_duty_settles_in_a_loop_whose_streams_are_both_nearly_on_target():
    # At half flow there is area to spare. The first unit on C works fully, and the one that closes C is bypassed.
    streams = stream("H", 190, 89.99, duties=1000.1), stream("C", 70, 170, duties=1000)
    loop = install(streams, [("A", "H", "C", 500), ("B", "H", "C", 500)], {"C": ("B", "A")})
    rating = rate_with(loop, flow=0.5)
    # B has UA = 25 kW/K on equal flows of 5 kW/K, and leaves a gap of 20 K at each end: all 500 kW.
    assert (rating.duties_kW["B"], rating.recovery_kW) == pytest.approx((500, 500), abs=0.5)
    assert rating.list_units("bypassed") == ["A"]
