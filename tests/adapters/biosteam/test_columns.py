"""A column's predicted duties against BioSTEAM's own at other pressures, and the pressure put into the model."""

import pytest

import flowpinch
from tests.builders.biosteam_models import add_heat_kW, bst, describe, open_flowsheet, solve

MIXTURES = {
    "methanol and water": ({"Methanol": 300, "Water": 700}, 0.995, 0.002),
    "benzene and toluene": ({"Benzene": 200, "Toluene": 200}, 0.999, 0.001),
    "ethanol and water": ({"Ethanol": 100, "Water": 900}, 0.8, 0.001),
}


def build_column(mixture="methanol and water", bottoms_go_to="cooler"):
    flowsheet, (flows, y_top, x_bot) = open_flowsheet(), MIXTURES[mixture]
    bst.settings.set_thermo(list(flows))
    feed = bst.Stream("feed", **flows)
    feed.vle(V=0, P=101325)
    feed.phase = "l"
    keys = {"LHK": tuple(flows), "y_top": y_top, "x_bot": x_bot, "k": 1.3, "partial_condenser": False}
    tower = bst.BinaryDistillation("D1", feed, ("top", "bottoms"), **keys)
    if bottoms_go_to == "cooler":
        bst.HXutility("K1", tower - 1, "waste", T=320)
    else:
        bst.HXutility("K1", bst.StorageTank("T1", bst.Mixer("M1", (tower - 1, ""), "mixed") - 0) - 0, "waste", T=320)
    return solve(flowsheet), tower


def read_ends(tower):
    """The condenser's and the reboiler's kW, and the products' °C."""
    heats = (abs(sum(use.unit_duty for use in end.heat_utilities)) / 3600 for end in (tower.condenser, tower.reboiler))
    return *heats, *(product.T - 273.15 for product in tower.outs)


def find_least_reflux(tower, stages):
    """The model counts whole stages, so a number of them is pinned down by the least reflux at which it serves."""
    low, high = 1.01, 8.0
    for _ in range(16):
        tower.k = (low + high) / 2
        tower.reset_cache()
        tower.simulate()
        low, high = (low, tower.k) if tower.design_results["Theoretical stages"] <= stages else (tower.k, high)
    tower.k = high
    tower.reset_cache()
    tower.simulate()


def accept(pressure_bar):
    return {"column": {"D1": {"pressure_bar": pressure_bar}}, "find_changes": False}


@pytest.mark.parametrize("pressure_bar", [0.4, 3.0])
@pytest.mark.parametrize("mixture", MIXTURES)
def test_the_prediction_is_borne_out_by_the_same_stages_solved_again(mixture, pressure_bar):
    system, tower = build_column(mixture)
    stages = tower.design_results["Theoretical stages"]
    find_least_reflux(tower, stages)
    system.simulate()
    duties = flowpinch.target(system, settings=accept(pressure_bar)).duties.set_index("name")
    tower.P = 1e5 * pressure_bar
    find_least_reflux(tower, stages)
    assert tower.design_results["Theoretical stages"] == stages
    solved, ends = read_ends(tower), duties.loc[["D1 condenser", "D1 reboiler"]]
    assert list(ends.duty_kW) == pytest.approx(solved[:2], rel=0.15)
    assert list(ends.t_out_C) == pytest.approx(solved[2:], abs=1.0)


@pytest.mark.parametrize("bottoms_go_to", ["cooler", "mixer"])
@pytest.mark.parametrize("pressure_bar", [0.5, 2.5])
def test_the_model_gets_the_pressure_and_bears_out_the_network(pressure_bar, bottoms_go_to):
    system, tower = build_column(bottoms_go_to=bottoms_go_to)
    stages, waste = tower.design_results["Theoretical stages"], system.flowsheet.stream.waste.copy()
    result = flowpinch.run(system, settings=accept(pressure_bar), designs=["retrofit"], time_limit=1)
    result.write_back(network="retrofit")
    assert pytest.approx(1e5 * pressure_bar) == tower.P
    assert tower.design_results["Theoretical stages"] == pytest.approx(stages, abs=2)
    assert add_heat_kW(system) == pytest.approx(result.networks.set_index("name").hot_utility_kW["retrofit"], rel=0.02)
    after = system.flowsheet.stream.waste
    assert (after.T, *after.mol) == pytest.approx((waste.T, *waste.mol), rel=1e-3)
    if bottoms_go_to == "mixer":
        mixed = system.flowsheet.stream.mixed
        assert pytest.approx((372.8, 101325), rel=2e-3) == (mixed.T, mixed.P)


def test_a_beer_column_with_next_to_no_reflux_is_predicted_too():
    flowsheet = open_flowsheet()
    bst.settings.set_thermo(["Ethanol", "Water"])
    feed = bst.Stream("beer", Ethanol=40, Water=960, T=360)
    tower = bst.BinaryDistillation("D1", feed, LHK=("Ethanol", "Water"), y_top=0.28, x_bot=1e-4, k=1.2, Rmin=0.01)
    duties = flowpinch.target(solve(flowsheet), settings=accept(2)).duties.query("included and kind == 'cold'")
    tower.P = 2e5
    tower.simulate()
    assert duties.duty_kW.sum() == pytest.approx(read_ends(tower)[1], rel=0.15)


def test_a_change_that_cannot_be_written_is_named_and_the_model_stays():
    system, _ = build_column()
    declared = {"condenser": "D1 condenser", "reboiler": "D1 reboiler", "fluid": "methanol", "pressure_bar": 2}
    result = flowpinch.run(system, settings={"column": {"Other": declared}}, designs=["retrofit"], time_limit=1)
    before = describe(system)
    with pytest.raises(flowpinch.InputError, match="Other: its new pressure cannot be written"):
        result.write_back(network="retrofit")
    assert describe(system) == before
