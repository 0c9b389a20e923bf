"""A column's own grand composite curve, and the changes within its scope."""

import re

import pytest

from extractor import api
from pinchcore.errors import InputError
from tests.builders.columns import FEED_KMOL_S, FEED_STAGE, REFLUX, STAGES, solve_column
from tests.samples import SAMPLES


def read_duties(result):
    return result.duties.query("included").set_index("name")


def test_the_curve_runs_between_the_duties_and_its_nose_is_the_reflux_above_the_least(study):
    [profile], (_, stages, top, _) = study(changes=True)._study.process_changes.profiles, solve_column()
    assert profile.points[0] == pytest.approx((-stages[0].duty_kW, stages[0].t_C))
    assert profile.points[-1] == pytest.approx((stages[-1].duty_kW, stages[-1].t_C))
    # McCabe and Thiele's least reflux for a pinch on the feed stage, with a latent heat of 31,500 kJ/kmol there
    x, y = stages[FEED_STAGE - 1].liquid[0], stages[FEED_STAGE - 1].vapour[0]
    least = (top.fractions[0] - y) / (y - x)
    assert min(kW for kW, _ in profile.points) == pytest.approx((REFLUX - least) * FEED_KMOL_S / 2 * 31_500, rel=0.1)


def test_less_reflux_with_the_stages_that_it_names_keeps_the_products(study):
    result, (_, stages, today, _) = study({"less_reflux_kW": 500}), solve_column()
    assert read_duties(result).duty_kW["T1 reboiler"] == pytest.approx(stages[-1].duty_kW - 500)
    added, fed = map(int, re.findall(r"(?:Add|on stage) (\d+)", result.process_changes.action[0]))
    reflux = (REFLUX + 1) * (1 + 500 / stages[0].duty_kW) - 1
    impurities = [
        solve_column(reflux=reflux, stages=STAGES + added - 2 * less, feed_stage=fed - less)[2].fractions[1]
        for less in (0, 1)
    ]
    assert impurities[0] < 1.05 * today.fractions[1] < impurities[1]


def test_a_preheated_feed_relieves_the_reboiler_by_less_than_its_heat(study):
    (cold, _, today, _), (warm, stages, top, _) = solve_column(), solve_column(reflux=2.5, feed_C=93.4, feed_bar=1.0)
    assert top.fractions[1] == pytest.approx(today.fractions[1], rel=0.02)
    duties = read_duties(study({"feed_preheat_kW": warm.enthalpy_kW - cold.enthalpy_kW}))
    assert duties.duty_kW["T1 reboiler"] == pytest.approx(stages[-1].duty_kW, rel=0.02)
    assert list(duties.loc["T1 feed preheater", ["t_in_C", "t_out_C"]]) == pytest.approx([85, 93.4], abs=0.3)


@pytest.mark.parametrize(("kind", "stage"), [("reboiler", 9), ("condenser", 5)])
def test_a_side_exchanger_takes_heat_off_its_end_at_a_milder_level(study, kind, stage):
    given, stages = read_duties(study()), solve_column()[1]
    duties = read_duties(study({f"side_{kind}_kW": 600, "side_stage": stage}))
    other = "T1 condenser" if kind == "reboiler" else "T1 reboiler"
    more_kW = duties.duty_kW - given.duty_kW
    assert 0 < more_kW[other] < 400  # its stages separate less, which more reflux makes up
    assert more_kW[f"T1 {kind}"] == pytest.approx(more_kW[other] - 600)
    assert duties.t_out_C[f"T1 side {kind}"] == pytest.approx(stages[stage - 1].t_C, abs=3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"less_reflux_kW": 3000}, "beyond the prudent scope of T1 for less reflux. Give at most"),
        ({"side_reboiler_kW": 100, "side_stage": 3}, "no scope for a side reboiler on stage 3. Take one of the stages"),
        ({"side_reboiler_kW": 100}, "needs side_stage"),
        ({"less_reflux_kW": 100, "pressure_bar": 2}, "one change at a time"),
    ],
)
def test_what_the_stages_do_not_allow_is_refused(study, keys, message):
    with pytest.raises(InputError, match=message):
        study(keys)


@pytest.mark.parametrize("name", ["aniline.fsd", "aspen_benzene_column.rep", "aspen_octane_column.bkp"])
def test_every_format_with_stages_gives_a_curve_and_proposals_that_can_be_accepted(name):
    result = api.target(SAMPLES / name, changes=True)
    assert result._study.process_changes.profiles
    for change in result.to_dict()["process_changes"]:
        targets = api.target(SAMPLES / name, settings=change["settings"]).to_dict()["targets"]
        assert targets["hot_utility_kW"] == pytest.approx(change["hot_utility_kW"])
