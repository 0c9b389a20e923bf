"""Which networks a run gives, and the settings of practice."""

import pytest

from extractor.results.serialising import as_json
from pinchcore.errors import InputError
from tests.builders.over_time import studied

ROWS = [("Reactor", "hot", 300, 300, 2000), ("Reboiler", "cold", 120, 120, 1500)]
REACTOR = {"Reactor": {"equipment": "reactor"}}


def run(folder, designs=(), **settings):
    return as_json(studied(folder, ROWS, "run", scale=0.02, designs=designs, **settings))


def test_the_practical_network_comes_first_and_is_recommended_though_it_costs_more(tmp_path):
    result = run(tmp_path, stream=REACTOR)
    practical, cheapest, _ = result["networks"]
    assert [network["name"] for network in result["networks"]] == ["practical", "cheapest", "max_recovery"]
    assert result["recommended"] == "practical"
    assert practical["total_annual_cost"] > cheapest["total_annual_cost"]
    assert (practical["hot_utility_kW"], practical["net_hot_utility_kW"]) == pytest.approx((1500, 0), abs=1e-3)
    assert (practical["breaches"], [breach["unit"] for breach in cheapest["breaches"]]) == ([], ["X1"])


def test_a_rule_of_practice_and_the_raising_of_steam_can_be_switched_off(tmp_path):
    free = run(tmp_path, ("practical",), stream=REACTOR, practice={"reaction_heat_to_utilities": False})
    bound = run(tmp_path, ("practical",), stream=REACTOR, steam={"raising": False})
    assert [result["networks"][0]["net_hot_utility_kW"] for result in (free, bound)] == pytest.approx(
        [0, 1500], abs=1e-3
    )


def test_a_network_is_had_by_its_number_of_units(tmp_path):
    result = run(tmp_path, ("2_units",))
    assert (result["networks"][-1]["name"], result["networks"][-1]["units"]) == ("2_units", 2)
    assert result["networks"][-1]["total_annual_cost"] == result["cost_against_units"][0]["total_annual_cost"]
    with pytest.raises(InputError, match="Ask for 2_units or more"):
        run(tmp_path, ("1_units",))


def test_design_chooses_among_the_networks_of_operating_cases(tmp_path):
    cases = [{"name": "Full", "hours_per_year": 4000}, {"name": "Half", "hours_per_year": 3000, "flow": 0.5}]
    names = [
        [each["name"] for each in run(tmp_path, asked, case=cases)["batch"]["designs"]]
        for asked in ((), ("max_recovery",))
    ]
    assert names == [["no_recovery", "direct", "practical", "max_recovery"], ["no_recovery", "max_recovery"]]


@pytest.mark.parametrize(
    ("inlet_C", "equipment", "warns"), [(60, "condenser", 1), (-20, "condenser", 0), (60, "other", 0)]
)
def test_a_condenser_that_is_refrigerated_for_its_light_gas_is_warned_of(tmp_path, inlet_C, equipment, warns):
    rows = [("Top", "hot", inlet_C, -40, 500), ("Reboiler", "cold", 120, 120, 500)]
    study = studied(tmp_path, rows, "run", scale=0.02, stream={"Top": {"equipment": equipment}})
    assert sum("Top cools from" in warning and "vent" in warning for warning in study.warnings) == warns


def test_a_stream_below_freezing_is_warmed_by_ambient_heat_and_not_by_steam(tmp_path):
    rows = [("Cold reboiler", "cold", -60, -60, 500), ("Warm reboiler", "cold", 120, 120, 500)]
    result = as_json(studied(tmp_path, rows, "run", scale=0.02))
    for network in result["networks"]:
        heaters = {unit["cold"]: unit["hot"] for unit in network["exchangers"]}
        assert heaters == {"Cold reboiler": "Ambient heat", "Warm reboiler": "LP steam"}
    assert not any("freeze" in warning for warning in result["warnings"])


@pytest.mark.parametrize(("inlet_C", "warns"), [(-30, 1), (5, 0)])
def test_steam_on_a_stream_below_freezing_is_warned_of(tmp_path, inlet_C, warns):
    steam = [{"name": "Steam", "kind": "hot", "pressure_bar": 5, "price_per_MWh": 40}]
    study = studied(tmp_path, [("Feed", "cold", inlet_C, 60, 500)], "run", scale=0.02, utility=steam)
    assert sum("could freeze: H1 (Feed, from -30.0 °C)" in warning for warning in study.warnings) == warns
    assert "Ambient heat" not in [utility.name for utility in study.problem.utilities]
