"""A flowsheet's column at another pressure, against the same stages solved again by the bubble-point method."""

import subprocess
import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from extractor import api
from extractor.changes.columns import shell
from extractor.stages.pipeline import Request, run_study
from pinchcore.errors import InputError
from pinchcore.report.flowsheet.layout import lay_out_network, lay_out_today
from tests.builders.columns import FEED_KMOL_S, build_column, solve_column
from tests.samples import ROOT, SAMPLES


def read_duties(result):
    return result.duties.query("included").set_index("name")


def add_heat_kW(duties):
    return sum(duty.duty_kW * (1 if duty.kind == "cold" else -1) for duty in duties.itertuples())


def test_at_its_own_pressure_the_prediction_is_the_file(study):
    keys = ["duty_kW", "t_in_C", "t_out_C"]
    assert read_duties(study({"pressure_bar": 1.0}))[keys].to_numpy() == pytest.approx(
        read_duties(study())[keys].to_numpy()
    )


@pytest.mark.parametrize(("pressure_bar", "reflux"), [(0.5, 1.70), (1.6, 2.77)])
def test_the_same_stages_give_the_same_products_with_the_predicted_duties(study, pressure_bar, reflux):
    """The reflux ratios are those at which the bubble-point method gives today's purity."""
    (_, stages, top, bottom), today = solve_column(pressure_bar, reflux), solve_column()[2]
    assert top.fractions[1] == pytest.approx(today.fractions[1], rel=0.02)
    duties = read_duties(study({"pressure_bar": pressure_bar}))
    ends = duties.loc[["T1 condenser", "T1 reboiler"]]
    assert list(ends.duty_kW) == pytest.approx([-stages[0].duty_kW, stages[-1].duty_kW], rel=0.03)
    assert list(ends.t_out_C) == pytest.approx([top.t_C, bottom.t_C], abs=0.1)
    assert list(ends.t_in_C) == pytest.approx([stages[1].t_C, stages[-2].t_C], abs=0.3)
    assert (duties.t_in_C["K1"], duties.t_out_C["K1"]) == pytest.approx((bottom.t_C, 40), abs=0.5)


@settings(max_examples=8, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.floats(0.3, 2.2), st.sampled_from(["cooler", "small cooler", "mixer", "both"]))
def test_no_heat_appears_or_vanishes(study, pressure_bar, after):
    """The plant takes more heat only by what its distillate carries off, at benzene's 142 kJ/kmol K."""
    before, changed = read_duties(study(after=after)), read_duties(study({"pressure_bar": pressure_bar}, after=after))
    carried_kW = FEED_KMOL_S / 2 * 142 * (changed.t_out_C["T1 condenser"] - before.t_out_C["T1 condenser"])
    if after == "small cooler" and "K1" not in changed.index:  # the bottoms leave colder than it made them
        carried_kW -= FEED_KMOL_S / 2 * 175 * (100 - changed.t_out_C["T1 reboiler"])
    assert add_heat_kW(changed) - add_heat_kW(before) == pytest.approx(carried_kW, abs=15, rel=0.1)


@pytest.mark.parametrize(("pressure_bar", "name"), [(0.5, "Heater on Bottoms"), (1.6, "Cooler on Bottoms")])
def test_a_product_that_goes_to_a_mixer_is_brought_back_to_its_temperature(study, pressure_bar, name):
    duties = read_duties(study({"pressure_bar": pressure_bar}, after="mixer"))
    ends_C = duties.t_out_C["T1 reboiler"], solve_column()[3].t_C
    assert (duties.t_in_C[name], duties.t_out_C[name]) == pytest.approx(ends_C, abs=0.01)


def test_a_pressure_near_the_least_stages_is_refused_with_the_range_that_serves(study):
    with pytest.raises(InputError, match=r"T1 cannot be predicted at 12 bar.* stages .* Give one from") as refusal:
        study({"pressure_bar": 12})
    highest = float(refusal.value.remedy.split()[5])
    assert read_duties(study({"pressure_bar": highest})).duty_kW["T1 reboiler"] > 2 * solve_column()[1][-1].duty_kW


def test_benzene_is_not_run_into_freezing(study):
    with pytest.raises(InputError, match="stream Top would come near to freezing"):
        study({"pressure_bar": 0.045})  # where it boils at 4 °C, and it melts at 5.5


def test_a_feed_with_vapour_does_not_enter_above_its_own_pressure(study):
    boiling = {"feed_C": 101.0, "feed_bar": 1.2}
    assert "T1 reboiler" in read_duties(study({"pressure_bar": 1.2}, **boiling)).index
    with pytest.raises(InputError, match="stream Feed comes with vapour"):
        study({"pressure_bar": 1.3}, **boiling)


def find_pressure_change(result):
    return next((each for each in result.to_dict()["process_changes"] if each["kind"] == "column pressure"), None)


def test_the_search_proposes_a_pressure_that_its_settings_bring_about(study):
    change = find_pressure_change(study(changes=True))
    keys = change["settings"]["column"]["T1"]
    assert keys["pressure_bar"] == float(f"{keys['pressure_bar']:.2g}") < 0.75
    accepted = study(keys)
    assert accepted.to_dict()["targets"]["hot_utility_kW"] == pytest.approx(change["hot_utility_kW"])
    assert read_duties(accepted).t_out_C["T1 condenser"] >= 40
    assert "air leaks" in " ".join(change["risks"])


def test_the_search_keeps_to_the_limits(study):
    assert (
        find_pressure_change(study({"lowest_bar": 0.6}, changes=True))["settings"]["column"]["T1"]["pressure_bar"]
        >= 0.6
    )
    assert find_pressure_change(study({"lowest_bar": 1}, changes=True)) is None
    assert not study({"enabled": False}, changes=True).to_dict()["process_changes"]


def test_a_shell_is_kept_where_it_is_rated_and_has_room(study):
    def price(**keys):
        change = find_pressure_change(study({"pressure_bar": 0.6, **keys}))
        return change["investment"] - change["exchanger_cost"], " ".join(change["risks"])

    (new, why), (kept, kept_why) = price(), price(rated_from_bar=0.01, flooding=0.6)
    assert "rated for that vacuum" in why
    assert "column is priced" not in kept_why
    assert 0 < kept < new / 3
    assert price(investment=123_000)[0] == pytest.approx(123_000)


def test_a_column_costs_what_its_correlations_give_by_hand():
    # 2 m by 30.0 m with an 11.6 mm wall is 39,900 lb: a shell of 131,600, platforms of 39,200 and 42.9 trays of 1,091.
    assert shell.price_column(2.0, 30, 1.0) == pytest.approx(4 * 607.5 / 500 * (131_600 + 39_200 + 46_800), rel=0.01)


def test_an_unknown_column_is_named_with_the_nearest(tmp_path):
    path = build_column().save(tmp_path / "column.dwxmz")
    with pytest.raises(InputError, match='Did you mean "T1"'):
        api.target(path, settings={"column": {"T-1": {"pressure_bar": 2}}})


def test_a_column_of_one_file_of_a_site_is_known_with_its_zone(study, tmp_path):
    alone = read_duties(study({"pressure_bar": 1.6}))
    files, accepted = [tmp_path / "column.dwxmz", SAMPLES / "four_stream.csv"], {"column.T1": {"pressure_bar": 1.6}}
    site = read_duties(api.target(files, settings={"column": accepted}))
    assert [site.duty_kW[f"column.{name}"] for name in alone.index] == pytest.approx(list(alone.duty_kW))


def test_nothing_of_columns_or_evaporators_is_loaded_unless_asked():
    code = (
        "import sys, flowpinch; flowpinch.target('sample_flowsheets/aspen_octane_column.bkp');"
        "print([name for name in sys.modules if name.startswith('extractor.changes.') and name.count('.') > 2])"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout.strip() == "[]"


@pytest.mark.parametrize("keys", [{"pressure_bar": 1.6}, {"less_reflux_kW": 300}, {}])
def test_a_workbook_stands_for_the_flowsheet(study, tmp_path, keys):
    first = study(keys, changes=True, after="both")
    first.save_workbook(tmp_path / "result.xlsx")
    again, figures = api.target(tmp_path / "result.xlsx", changes=True), ["duty_kW", "t_in_C", "t_out_C"]
    before, after = (read_duties(each).sort_index()[figures] for each in (first, again))
    assert list(after.index) == list(before.index)
    assert after.to_numpy() == pytest.approx(before.to_numpy(), rel=1e-4)
    assert list(again.process_changes.kind) == list(first.process_changes.kind)
    assert list(again.process_changes.hot_utility_kW) == pytest.approx(
        list(first.process_changes.hot_utility_kW), rel=1e-3
    )


def test_a_damaged_prediction_is_refused():
    with pytest.raises(InputError, match="the prediction is damaged"):
        api.target(SAMPLES / "four_stream.csv", settings={"column": {"T1": {"prediction": "{", "pressure_bar": 2}}})


@pytest.mark.parametrize(
    ("pressure_bar", "risk"),
    [
        (1.6, "only assumed to be rated"),
        (0.5, "its condenser must do its duty 21 K colder"),  # benzene boils at 79.6 and 58.7 °C
        (0.5, "leaves the plant at 59 °C in place of 80 °C"),
    ],
)
def test_what_a_pressure_takes_for_granted_is_among_its_risks(study, pressure_bar, risk):
    (change,) = study({"pressure_bar": pressure_bar}).to_dict()["process_changes"]
    assert risk in "; ".join(change["risks"])


def test_no_pressure_just_under_the_atmospheres_is_proposed():
    """The sample's column runs at 1.1 bar, and could not vent at 1 bar."""
    changes = api.target(SAMPLES / "aspen_benzene_column.rep", changes=True).to_dict()["process_changes"]
    assert changes
    assert not any(0.75 < each["settings"]["column"]["T-101"].get("pressure_bar", 0) < 1.01 for each in changes)


def test_the_drawing_of_a_changed_plant_has_no_figure_of_todays(tmp_path):
    """At 0.5 bar the distillate is no longer at 80 °C, and the bottoms are too cold for their cooler."""
    path = build_column("small cooler").save(tmp_path / "column.dwxmz")
    study = run_study(path, Request("target", {"column": {"T1": {"pressure_bar": 0.5}}}))
    today, changed = (
        {label.text for part in parts for label in part.labels}
        for parts in (lay_out_today(study), lay_out_network(study, study.adapted))
    )
    stale = {text for text in today if text.endswith(("°", "kW"))}
    assert len(stale) > 4
    assert not stale & changed


def test_a_heater_that_a_change_adds_has_no_kelvin_to_gain(study):
    values = study({"pressure_bar": 0.5}, after="mixer", changes=True).to_dict()["kelvin_values"]
    assert "Heater on Bottoms" not in {value["stream"] for value in values}


def test_a_column_whose_other_changes_gain_nothing_says_why_its_pressure_stays(study):
    keys = {"lowest_bar": 1.0, "hottest_C": 100, "investment": 1e9}
    verdict = study(keys, changes=True).to_dict()["unchanged_units"]["T1"]
    assert "less reflux" in verdict
    assert "T1 stays at its pressure" in verdict
    assert "its bottoms would pass 100 °C" in verdict
