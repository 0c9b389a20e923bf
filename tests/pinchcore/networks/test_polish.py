import pytest

from pinchcore.networks.cheapest import find_starts
from pinchcore.networks.model import Branch, Exchanger, Network, Split
from pinchcore.networks.objectives import cost_objective
from pinchcore.networks.search.crew import Found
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
    cooler = Exchanger("C", "H", find_starts("", schedule, ())[0].network.exchangers[0].cold, 1000 - small_kW)
    paths = {"H": (Split((Branch(0.8, ("A",)), Branch(0.2, ("B",)))), "C"), "large": ("A",), "small": ("B",)}
    space = Space(schedule, cost_objective(find_starts("", schedule, ()), keeps_practice=keeps_practice))
    found = polish_network(space, Found((NO_LIMIT, 0.0), (Network((*units, cooler), paths),)), quenches=False)
    return found.networks[0].paths["H"][0].branches[1].fraction


@pytest.mark.parametrize("small_kW", range(100, 200, 13))
def test_an_optimum_at_the_thinnest_branch_is_kept(small_kW):
    assert polish_small_branch(small_kW, keeps_practice=True) == pytest.approx(0.1, rel=2e-3)


@pytest.mark.parametrize("small_kW", range(100, 200, 13))
def test_an_optimum_where_a_branch_ends_at_its_target_is_kept(small_kW):
    assert polish_small_branch(small_kW, keeps_practice=False) == pytest.approx(small_kW / 4000, rel=1e-4)
