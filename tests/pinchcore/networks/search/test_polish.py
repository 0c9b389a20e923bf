from dataclasses import replace

import pytest

from pinchcore.economics.costs import USUAL_LAW, Costs
from pinchcore.networks.cheapest import find_starts
from pinchcore.networks.design import DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.networks.end_utilities import finish_streams
from pinchcore.networks.model import Branch, Exchanger, Network, Split
from pinchcore.networks.objectives import build_cost_objective
from pinchcore.networks.search.parallel_chains import ScoredNetwork
from pinchcore.networks.search.polish import polish_network
from pinchcore.networks.search.space import NO_LIMIT, Space
from pinchcore.periods.schedule import Schedule
from pinchcore.problem import Problem
from tests.independent import stream


def polish_small_branch(small_kW, *, keeps_practice):
    """H is split between a large cold stream and a small one, and a cooler finishes it."""
    colds = stream("large", 60, 180, duties=3000), stream("small", 20, 30, duties=small_kW)
    schedule = Schedule.steady(Problem((stream("H", 200, 80, duties=4000), *colds)))
    units = Exchanger("A", "H", "large", 3000), Exchanger("B", "H", "small", small_kW)
    cooler = Exchanger(
        "C", "H", find_starts(DesignKind.PRACTICAL, schedule, ())[0].network.exchangers[0].cold, 1000 - small_kW
    )
    paths = {"H": (Split((Branch(0.8, ("A",)), Branch(0.2, ("B",)))), "C"), "large": ("A",), "small": ("B",)}
    space = Space(
        schedule, build_cost_objective(find_starts(DesignKind.PRACTICAL, schedule, ()), keeps_practice=keeps_practice)
    )
    found = polish_network(
        space, ScoredNetwork((NO_LIMIT, 0.0), (Network((*units, cooler), paths),)), Effort(), quenches=False
    )
    return found.networks[0].paths["H"][0].branches[1].fraction


@pytest.mark.parametrize("small_kW", range(100, 200, 13))
def test_an_optimum_at_the_thinnest_branch_is_kept(small_kW):
    assert polish_small_branch(small_kW, keeps_practice=True) == pytest.approx(0.1, rel=2e-3)


@pytest.mark.parametrize("small_kW", range(100, 200, 13))
def test_an_optimum_where_a_branch_ends_at_its_target_is_kept(small_kW):
    assert polish_small_branch(small_kW, keeps_practice=False) == pytest.approx(small_kW / 4000, rel=1e-4)


def test_a_unit_grows_until_it_would_need_a_second_shell():
    """With equal flows one shell reaches P = 0.9 * 2 / (2 + √2) of the 100 K between the inlets."""
    streams = stream("H", 200, 60, duties=14_000), stream("C", 100, 190, duties=9000)
    schedule = Schedule.steady(Problem(streams, costs=Costs(replace(USUAL_LAW, fixed=1e8))))
    start = finish_streams((Network((Exchanger("A", "H", "C", 4000),), {"H": ("A",), "C": ("A",)}),), schedule)
    space = Space(schedule, build_cost_objective(find_starts(DesignKind.PRACTICAL, schedule, ()), keeps_practice=False))
    found = polish_network(space, ScoredNetwork((NO_LIMIT, 0.0), start), Effort(), quenches=False)
    assert found.networks[0].exchangers[0].duty_kW == pytest.approx(10_000 * 1.8 / (2 + 2**0.5), rel=1e-5)


def test_two_exchangers_with_one_id_are_refused_before_the_kernel_sees_them():
    schedule = Schedule.steady(Problem((stream("H", 200, 80, duties=400), stream("C", 60, 180, duties=400))))
    space = Space(schedule, build_cost_objective(find_starts(DesignKind.PRACTICAL, schedule, ()), keeps_practice=True))
    network = Network((Exchanger("A", "H", "C", 200),) * 2, {"H": ("A", "A"), "C": ("A", "A")})
    with pytest.raises(ValueError, match="one id"):
        polish_network(space, ScoredNetwork((NO_LIMIT, 0.0), (network,)), Effort())
