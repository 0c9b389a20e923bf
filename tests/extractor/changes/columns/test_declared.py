"""Rows of a table that are declared a column. The boiling points are benzene's and toluene's, by Antoine's equation."""

import pytest

from extractor import api
from pinchcore.errors import InputError
from tests.samples import SAMPLES

TABLE = """name,type,supply T (C),target T (C),duty (kW)
Top,hot,80.1,80.1,4300
Bottom,cold,110.6,110.6,4400
Still,cold,85,85,4000
"""
ROWS = {"condenser": "Top", "reboiler": "Bottom"}
POINTS = {
    "boiling_bar": [0.5, 1.013, 2, 4],
    "top_C": [58.7, 80.1, 103.9, 132.4],
    "bottom_C": [87.4, 110.6, 136.4, 167.3],
}


@pytest.fixture
def study(tmp_path):
    (path := tmp_path / "table.csv").write_text(TABLE, "utf-8")
    return lambda changes=False, **keys: api.target(path, settings={"column": {"C1": ROWS | keys}}, changes=changes)


@pytest.mark.parametrize(
    "known",
    [POINTS, POINTS | {"bottom_C": []}, {"fluid": "benzene"}, {"fluid": "benzene", "bottom_fluid": "toluene"}],
)
def test_its_ends_follow_their_boiling_points_and_the_separation_gets_harder(study, known):
    duties = study(pressure_bar=2, **known).duties.set_index("name")
    assert [duties.t_out_C["Top"], duties.t_out_C["Bottom"]] == pytest.approx([103.9, 136.4], abs=0.5)
    # By Fenske, Underwood and Gilliland, as α falls from 2.48 to 2.26 and the latent heat by 4.5 %
    assert duties.duty_kW["Top"] == pytest.approx(4300 * 1.118, rel=0.06)
    assert duties.duty_kW["Bottom"] - duties.duty_kW["Top"] == pytest.approx(100, abs=0.1)


def test_duties_that_are_given_are_used(study):
    duties = study(pressure_bar=2, reboiler_kW=[4000, 4400, 6000, 9000], **POINTS).duties.set_index("name")
    assert [duties.duty_kW["Top"], duties.duty_kW["Bottom"]] == pytest.approx([5900, 6000], rel=0.01)


def test_the_search_lifts_its_condenser_just_over_the_still(study):
    result = study(changes=True, **POINTS).to_dict()
    best = result["process_changes"][0]
    assert 1.55 <= best["settings"]["column"]["C1"]["pressure_bar"] <= 1.9  # benzene boils at 95 °C under 1.57 bar
    assert best["hot_utility_kW"] < 5200
    assert "spread of its two ends" in " ".join(result["assumptions"])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "neither a fluid nor boiling points"),
        ({"fluid": "zzunknown"}, "is not known"),
        ({"fluid": "water", "given_bar": 3}, "its top boils at 134 °C under 3 bar, but its condenser is at 80 °C"),
        ({"fluid": "benzene", "condenser": "Topp"}, 'Did you mean "Top"'),
        ({"fluid": "benzene", "condenser": "Still"}, "not counted as a hot row"),
        (POINTS | {"pressure_bar": 6}, "its boiling points do not reach so far"),
        (POINTS | {"given_bar": 9}, "outside its boiling points"),
        (POINTS | {"top_C": [60, 80]}, "2 values for the 4"),
        (POINTS | {"top_C": [60, 80, 70, 130]}, "must rise"),
        (POINTS | {"pressure_bar": None, "less_reflux_kW": 100}, "are not stored"),
        ({"boiling_bar": [2, 4], "top_C": [90, 132.4]}, "outside its boiling points"),
    ],
)
def test_a_wrong_declaration_is_explained(study, keys, message):
    with pytest.raises(InputError, match=message):
        study(**{"pressure_bar": 2} | keys)


def test_rows_with_their_own_fluids_need_no_more_and_come_back_from_a_workbook(tmp_path):
    (tmp_path / "fluids.csv").write_text(
        "name,fluid,pressure (bar),supply vapour fraction,target vapour fraction,duty (kW)\n"
        "Top,benzene,1.013,1,0,4300\nBottom,toluene,1.013,0,1,4400\n",
        "utf-8",
    )
    first = api.target(tmp_path / "fluids.csv", settings={"column": {"C1": ROWS | {"pressure_bar": 2}}})
    assert list(first.duties.t_out_C) == pytest.approx([103.9, 136.4], abs=0.5)
    first.save_workbook(tmp_path / "result.xlsx")
    assert list(api.target(tmp_path / "result.xlsx").duties.duty_kW) == pytest.approx(list(first.duties.duty_kW))


def test_rows_that_are_named_as_a_columns_ends_get_a_hint():
    hints = api.target(SAMPLES / "biorefinery_evaporator.csv", changes=True).to_dict()["unchanged_units"]
    assert "Column 2 condenser and Column 2 reboiler look like the ends of a column" in hints["Column 2"]
    assert "Column 1" not in hints  # it has no condenser
