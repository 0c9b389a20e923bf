"""An accepted pressure in a copy of a constructed DWSIM flowsheet."""

import warnings

import openpyxl
import pytest

import flowpinch
from tests.builders.columns import build_column, solve_column
from tests.builders.dwsim_checks import Drawing


@pytest.fixture
def write(tmp_path):
    def write(after, **keys):
        settings = {"column": {"T1": keys}, "find_changes": False}
        path = build_column(after).save(tmp_path / "plant.dwxmz")
        result = flowpinch.run(path, settings=settings, designs=["max_recovery"], time_limit=1)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result.write_back(tmp_path / "copy.dwxmz", network="max_recovery")
        copy = Drawing(tmp_path / "copy.dwxmz")
        copy.notes = " ".join(str(each.message) for each in caught)
        return copy

    return write


@pytest.mark.parametrize(("pressure_bar", "reflux"), [(0.5, 1.70), (1.6, 2.77)])
def test_the_column_has_its_pressure_and_the_reflux_that_holds_its_products(write, pressure_bar, reflux):
    copy = write("cooler", pressure_bar=pressure_bar)
    copy.check()
    column = copy.objects["T1"]
    assert {float(each.text) for each in column.iterfind("Stages/*/P")} == {1e5 * pressure_bar}
    held = [float(each.text) for each in column.iterfind("Specs/*/SpecValue")]
    assert held == pytest.approx([reflux, 50], rel=0.04)
    assert f"still has {solve_column()[2].fractions[1]:.2g} of Toluene" in copy.notes


def test_bottoms_under_vacuum_are_pumped_and_heated_back_for_their_mixer(write):
    copy = write("mixer", pressure_bar=0.5)
    [pump], [heater] = copy.list_kind("Pump"), copy.list_kind("Heater")
    assert copy.inlets(copy.inlets(pump)[0]) == ["T1"]
    assert (copy.outlets(pump), copy.number(pump, "Pout")) == (copy.inlets(heater), 1e5)
    assert copy.outlets(heater) == ["Bottoms"]


def test_hotter_bottoms_are_cooled_before_they_are_let_down(write):
    copy = write("mixer", pressure_bar=1.6)
    [valve], [cooler] = copy.list_kind("Valve"), copy.list_kind("Cooler")
    assert (copy.inlets(valve), copy.outlets(valve)) == (copy.outlets(cooler), ["Bottoms"])
    assert copy.number(valve, "OutletPressure") == 1e5


@pytest.mark.parametrize(
    ("after", "keys", "cause"),
    [
        ("cooler", {"less_reflux_kW": 300}, "this is less reflux"),
        ("small cooler", {"pressure_bar": 0.5}, "it takes K1 out"),
        ("both", {"pressure_bar": 0.5}, "Heater on Bottoms has no one stream"),
    ],
)
def test_a_change_that_cannot_be_written_is_named(write, tmp_path, after, keys, cause):
    with pytest.raises(flowpinch.InputError, match=f"change to T1 cannot be written, as .*{cause}"):
        write(after, **keys)
    assert not (tmp_path / "copy.dwxmz").exists()


@pytest.mark.parametrize("design", ["retrofit", "max_recovery"])
def test_a_plant_that_is_solved_at_the_new_pressure_is_verified_against_the_workbook(tmp_path, design):
    path, book = build_column("mixer").save(tmp_path / "plant.dwxmz"), tmp_path / "result.xlsx"
    settings = {"column": {"T1": {"pressure_bar": 0.5}}, "find_changes": False}
    flowpinch.run(path, settings=settings, designs=[design], time_limit=1).save_workbook(book)
    told = " ".join(str(cell.value) for row in openpyxl.load_workbook(book)["Build"] for cell in row)
    assert "First change the process. Run T1 at 0.5 bar" in told
    rebuilt = build_column("heater", pressure_bar=0.5, reflux=1.70).save(tmp_path / "rebuilt.dwxmz")
    heating = flowpinch.verify(book, rebuilt, design=design)["hot_utility"]
    assert heating["today_kW"] == pytest.approx(solve_column()[1][-1].duty_kW)
    assert heating["saved_kW"] == pytest.approx(heating["promised_saving_kW"], rel=0.1)
    assert heating["saved_kW"] > 600
    again = flowpinch.run(book, designs=[design], time_limit=1).networks.set_index("name")
    assert again.hot_utility_kW[design] == pytest.approx(heating["designed_kW"])
