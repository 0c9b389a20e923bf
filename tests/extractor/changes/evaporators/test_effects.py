"""An evaporator in a table: accepted effects, those that are found, and rows that make no evaporator."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from extractor import api
from pinchcore.errors import InputError
from pinchcore.notes.quoting import quote_setting
from tests.builders.evaporators import (
    HEADER,
    SINGLE_EFFECT,
    UTILITIES,
    list_ends,
    study_evaporator,
    study_rows,
    tell,
)
from tests.samples import SAMPLES

# 1 kg/s at 100 °C, and what a second effect at 70 °C makes of it, with 5 kg/s of feed at its boiling point
DOUBLE_EFFECT = (
    "Evaporator,cold,100,100,2256.4\nVapour,hot,100,100,2256.4\nSecond,cold,70,70,2256.4\nLast,hot,70,70,2758\n"
)
ATMOSPHERIC = "Evaporator,cold,100,100,4512.8\nVapour,hot,100,100,4512.8\n"  # 2 kg/s


def find_best(study):
    return next(change for change in study.process_changes.proposed if change.kind == "effects")


def list_levels(change):
    return change.settings["evaporator"]["Evaporator"]["boiling_C"]


def find_net_heat_kW(study):
    return sum(stream.duty_kW * (1 if stream.kind == "cold" else -1) for stream in study.streams)


def test_the_published_triple_effect_has_its_rows(tmp_path):
    ends = list_ends(study_evaporator(tmp_path, boiling_C=[103, 86, 52]))
    # The book's flows times its latent heats: 0.991 * 2249, 1.065 * 2293 and 1.144 * 2377
    assert ends == {
        "Feed": pytest.approx((21, 103, 1371), rel=0.002),
        "Evaporator": pytest.approx((103, 103, 2229), rel=0.002),
        "Evaporator vapour 1": pytest.approx((103, 103, 2229), rel=0.002),
        "Evaporator effect 2": pytest.approx((86, 86, 2229), rel=0.002),
        "Evaporator vapour 2": pytest.approx((86, 86, 2442), rel=0.002),
        "Evaporator effect 3": pytest.approx((52, 52, 2442), rel=0.002),
        "Vapour": pytest.approx((52, 52, 2719), rel=0.002),
    }


def test_todays_own_temperatures_give_todays_rows(tmp_path):
    keys = {"vapour": ["Vapour", "Last"], "later_effects": "Second", "feed_solids": 0.1, "product_solids": 0.1774}
    ends = list_ends(study_evaporator(tmp_path, DOUBLE_EFFECT, boiling_C=[100, 70], **keys))
    assert ends == {
        name: pytest.approx(own, rel=0.01) for name, own in list_ends(study_rows(tmp_path, DOUBLE_EFFECT)).items()
    }


def test_a_train_that_shows_only_its_ends_is_filled_in(tmp_path):
    rows = "Evaporator,cold,103,103,3599\nVapour,hot,52,52,2719\n"
    keys = {"effects_today": 3, "feed_C": 21, "feed_solids": 0.1, "product_solids": 0.5}
    study = study_evaporator(tmp_path, rows, boiling_C=[103, 85, 70, 52], **keys)
    details = {each.key: each.value for each in study.process_changes.accepted.plan["Evaporator"].details}
    assert (details["evaporation_kg_s"], details["new_bodies"]) == (pytest.approx(3.2, rel=0.02), 1)
    assert list_ends(study)["Evaporator feed"][:2] == (21, 103)


@given(st.floats(75, 130), st.lists(st.floats(12, 20), max_size=2), st.floats(0, 400), st.sampled_from([0, 4]))
@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_no_heat_comes_from_nowhere(tmp_path, first_C, steps_K, bleed_kW, rise_K):
    """Feed, concentrate and condensate enter and leave at fixed temperatures, so the net heat cannot change."""
    given_kJ_kg = 2256.4 + 1.9 * rise_K
    rows = (
        f"Feed,cold,20,{100 + rise_K},{12 * (80 + rise_K)}\n"
        f"Evaporator,cold,{100 + rise_K},{100 + rise_K},{2 * (given_kJ_kg - 4.18 * rise_K)}\n"
        f"Vapour,hot,100,100,{2 * given_kJ_kg}\nVapour,hot,100,30,{2 * 4.18 * 70}\n"
        f"Syrup,hot,{100 + rise_K},60,{(12 - 2 * 4.18) * (40 + rise_K)}\n"
    )
    boiling_C = [first_C - sum(steps_K[:count]) for count in range(len(steps_K) + 1)]
    keys = {"boiling_C": boiling_C, "bleed_kW": [bleed_kW] * len(steps_K), "concentrate": "Syrup"}
    changed = study_evaporator(tmp_path, rows, **keys)
    assert find_net_heat_kW(changed) == pytest.approx(find_net_heat_kW(changed.as_given), abs=0.5)


def test_todays_losses_stay(tmp_path):
    lossy = ATMOSPHERIC.replace("cold,100,100,4512.8", "cold,100,100,4812.8")
    ends = list_ends(study_evaporator(tmp_path, lossy, boiling_C=[100, 70]))
    assert ends["Evaporator"][2] - ends["Evaporator vapour 1"][2] == pytest.approx(300, abs=0.5)


def test_a_feed_that_is_heated_for_its_own_sake_keeps_its_target_and_flashes(tmp_path):
    ends = list_ends(study_evaporator(tmp_path, "Feed,cold,20,110,1080\n" + ATMOSPHERIC, boiling_C=[80]))
    # The 120 kW of flashing that today's row does not show stay with the effect, as a loss.
    assert ends["Feed"] == (20, 110, 1080)
    assert ends["Evaporator"][2] == pytest.approx(2 * 2308.0 - 12 * 30 + 120, abs=1)


def test_a_concentrate_that_would_leave_too_cold_is_warmed(tmp_path):
    rows = "Syrup,hot,100,80,60\n" + ATMOSPHERIC
    ends = list_ends(study_evaporator(tmp_path, rows, concentrate="Syrup", boiling_C=[100, 60]))
    assert "Syrup" not in ends
    assert ends["Evaporator concentrate"] == pytest.approx((60, 80, 60))


def test_the_most_effects_that_are_allowed_save_most(tmp_path):
    best = find_best(study_evaporator(tmp_path, hottest_C=103, most_effects=3))
    assert len(list_levels(best)) == 3
    assert max(list_levels(best)) <= 103
    assert 7400 / 3 < best.hot_utility_kW < 3599  # the book's train bleeds nothing for its feed
    accepted = study_evaporator(tmp_path, **best.settings["evaporator"]["Evaporator"])
    assert accepted.problem.targets.hot_utility_kW == pytest.approx(best.hot_utility_kW)


def test_with_no_limit_given_nothing_boils_hotter_than_today(tmp_path):
    study = study_evaporator(tmp_path, ATMOSPHERIC, most_effects=3, least_driving_force_K=20)
    levels = list_levels(find_best(study))
    assert max(levels) <= 100
    assert min(levels) >= 50
    assert levels[0] - levels[1] >= 20 - 1e-9
    assert "the product bears no more than today's 100.0 °C" in tell(*study.assumptions)


def test_an_evaporator_goes_under_the_pinch_where_heat_is_free(tmp_path):
    study = study_evaporator(tmp_path, "Overhead,hot,85,85,6000\nReboiler,cold,150,150,1000\n" + ATMOSPHERIC)
    best = find_best(study)
    # Only the reboiler is left, and at most the warming of the concentrate from 75 back to 100 °C.
    assert max(list_levels(best)) <= 75
    assert best.hot_utility_kW == pytest.approx(1000 + 2 * 4.18 / 3 * 25, abs=1)


def test_an_evaporator_goes_above_the_pinch_where_its_vapour_is_wanted(tmp_path):
    best = find_best(study_evaporator(tmp_path, "Reboiler,cold,105,105,6000\n" + ATMOSPHERIC, hottest_C=120))
    assert len(list_levels(best)) == 1
    assert list_levels(best)[0] >= 115
    assert best.hot_utility_kW < 6250  # the reboiler's heat, and the warming of the feed


def test_a_train_is_split_about_the_pinch_with_unequal_loads(tmp_path):
    rows = "Reboiler,cold,100,100,1500\nOverhead,hot,75,75,3300\n" + ATMOSPHERIC
    best = find_best(study_evaporator(tmp_path, rows, hottest_C=115, coldest_C=60, most_effects=2))
    upper_C, lower_C = list_levels(best)
    details = {each.key: each.value for each in best.plan["Evaporator"].details}
    assert upper_C >= 110
    assert lower_C <= 65
    assert details["effect_2_vapour_kg_s"] > 1.5 * details["effect_1_vapour_kg_s"]
    assert best.hot_utility_kW < 1750


def test_effects_that_are_closer_than_the_approach_promise_no_saving(tmp_path):
    rows = DOUBLE_EFFECT.replace("70,70", "93,93").replace("2758", "2373")
    study = study_evaporator(tmp_path, rows, vapour=["Vapour", "Last"], later_effects="Second")
    assert not study.process_changes.proposed
    assert "across only 7.0 K" in tell(study.process_changes.verdicts["Evaporator"])


def test_accepted_effects_that_are_closer_than_the_approach_are_warned_of(tmp_path):
    assert "across only 6.0 K" in tell(*study_evaporator(tmp_path, ATMOSPHERIC, boiling_C=[100, 94]).warnings)


def test_prices_are_the_users_or_else_in_the_studys_currency(tmp_path):
    def find_investment(keys, **more):
        table = {"Evaporator": {"vapour": "Vapour", "boiling_C": [120, 100]} | keys}
        study = study_rows(tmp_path, ATMOSPHERIC, evaporator=table, **more)
        return study.process_changes.accepted.plan["Evaporator"].investment

    assert find_investment({"body_cost": {"fixed": 5000, "factor": 0}}) == 5000
    assert find_investment({}, currency="EUR", exchange_rate=0.5) == pytest.approx(find_investment({}) / 2)


def test_rows_that_look_like_an_evaporator_are_pointed_out(tmp_path):
    verdicts = study_rows(tmp_path, SINGLE_EFFECT, find_changes=True).process_changes.verdicts
    assert 'study.evaporator.Evaporator.vapour = "Vapour"' in tell(verdicts["Evaporator"])
    column = SINGLE_EFFECT.replace("Evaporator", "Reboiler")
    assert not study_rows(tmp_path, column, find_changes=True).process_changes.verdicts


@pytest.mark.parametrize(
    ("rows", "keys", "message"),
    [
        (ATMOSPHERIC, {"vapour": "Vapor"}, 'Did you mean "Vapour"'),
        (ATMOSPHERIC, {"vapour": []}, "no vapour is named"),
        (ATMOSPHERIC, {"vapour": "Evaporator"}, "Evaporator is no hot stream"),
        (ATMOSPHERIC, {"vapour": ["Vapour", "Vapour"]}, "named for two parts"),
        (ATMOSPHERIC, {"boiling_C": [70, 100]}, "cannot heat the next"),
        (ATMOSPHERIC, {"boiling_C": [100, 70], "bleed_kW": [9000]}, "effect 2 would boil off nothing"),
        (ATMOSPHERIC, {"bleed_kW": [1, 2]}, "one figure fewer"),
        (ATMOSPHERIC, {"hottest_C": 80}, "above hottest_C"),
        (ATMOSPHERIC, {"feed_solids": 0.1}, "Give feed_solids and product_solids"),
        (ATMOSPHERIC, {"feed_solids": 10, "product_solids": 50}, "less than 1"),
        ("Juice,cold,20,100,80\n" + ATMOSPHERIC, {"feed": "Juice"}, "cannot hold the 2 kg/s"),
        ("Evaporator,cold,100,100,1000\nVapour,hot,100,100,3000\n", {}, "do not balance"),
        ("Evaporator,cold,120,120,1000\nVapour,hot,55,55,900\n", {}, "give effects_today"),
        ("Evaporator,cold,80,80,1000\nVapour,hot,95,95,1000\n", {}, "above the liquor"),
        ("Evaporator,cold,20,100,1000\nVapour,hot,95,95,1000\n", {}, "does not boil at about one temperature"),
        ("Evaporator,cold,-20,-20,1000\nVapour,hot,-20,-20,1000\n", {}, "water is boiled off only from"),
    ],
)
def test_rows_that_make_no_evaporator_are_refused(tmp_path, rows, keys, message):
    with pytest.raises(InputError, match=message):
        study_evaporator(tmp_path, rows, **{"boiling_C": [90]} | keys)


def test_no_effect_is_tried_whose_vapour_would_freeze(tmp_path):
    rows = "Evaporator,cold,45,45,4500\nVapour,hot,25,25,4600\nWarm,hot,28,28,9000\n"
    study = study_evaporator(tmp_path, rows, coldest_C=2)
    assert all(min(list_levels(change)) > 15 for change in study.process_changes.proposed)
    assert study.process_changes.proposed or "Evaporator" in study.process_changes.verdicts


def test_unfit_rows_do_not_stop_a_search(tmp_path):
    study = study_evaporator(tmp_path, "Evaporator,cold,100,100,1000\nVapour,hot,100,100,3000\n")
    assert "do not balance" in tell(*study.warnings)


def test_a_row_that_only_happens_to_end_at_the_boiling_point_is_no_feed(tmp_path):
    ends = list_ends(study_evaporator(tmp_path, "Wash,cold,20,100,80\n" + ATMOSPHERIC, boiling_C=[110, 90]))
    assert ends["Wash"] == (20, 100, 80)


def test_a_workbook_gives_the_same_effects_again(tmp_path):
    (path := tmp_path / "plant.csv").write_text(HEADER + SINGLE_EFFECT, "utf-8")
    table = {"vapour": "Vapour", "boiling_C": [103, 86, 52], "bleed_kW": [300, 0], "boiling_point_rise_K": 2}
    first = api.target(path, settings={"utility": UTILITIES, "evaporator": {"Evaporator": table}})
    first.save_workbook(tmp_path / "book.xlsx")
    streams = (result.to_dict()["streams"] for result in (first, api.target(tmp_path / "book.xlsx")))
    before, after = ({s["name"]: list(s["segments"][0].values())[:3] for s in own} for own in streams)
    assert after == {name: pytest.approx(own) for name, own in before.items()}
    assert len(after) == 7


def test_the_lines_that_the_terminal_quotes_accept_the_change(tmp_path):
    (path := tmp_path / "plant.csv").write_text(HEADER + SINGLE_EFFECT, "utf-8")
    (own := tmp_path / "plant.toml").write_text(
        '[evaporator.Evaporator]\nvapour = "Vapour"\nboiling_C = [60]\n', "utf-8"
    )
    choice = find_best(study_evaporator(tmp_path, hottest_C=103, most_effects=2)).settings["evaporator"]["Evaporator"]
    lines = (quote_setting("evaporator", "Evaporator", key, value=value).strip("`") for key, value in choice.items())
    own.write_text(own.read_text("utf-8") + "\n".join(lines), "utf-8")
    (accepted,) = api.target(path, settings=own).to_dict()["process_changes"]
    assert accepted["settings"]["evaporator"]["Evaporator"] == choice


def test_the_sample_lies_between_no_evaporator_and_its_single_effect():
    path = SAMPLES / "biorefinery_evaporator.csv"
    result = api.target(path, settings=path.with_suffix(".toml"), changes=True).to_dict()
    best = result["process_changes"][0]
    # With no evaporator at all the distillery needs 49,019 kW.
    assert best["kind"] == "effects"
    assert 49_019 < best["hot_utility_kW"] < 0.4 * result["targets"]["hot_utility_kW"]
