"""BioSTEAM's own multiple-effect evaporator, as an independent balance."""

import pytest

from extractor import api
from tests.builders.biosteam_models import bst, open_flowsheet


def build_train(pressures_Pa, feed_K):
    open_flowsheet()
    bst.settings.set_thermo(["Water", bst.Chemical("Glucose", phase="l", default=True)])
    juice = bst.Stream("juice", Water=90_000, Glucose=10_000, units="kg/hr", T=feed_K)
    unit = bst.MultiEffectEvaporator("EV", juice, P=pressures_Pa, V=0.8)
    (system := bst.System("train", [unit])).simulate()
    return system, unit


@pytest.mark.parametrize("feed_K", [300, 370])
def test_three_effects_are_recognised_and_made_into_the_models_five(feed_K):
    today, _ = build_train((101_325, 60_000, 25_000), feed_K)
    _, five = build_train((101_325, 76_000, 55_000, 38_000, 25_000), feed_K)
    table = {"boiling_C": [effect.outs[0].T - 273.15 for effect in five.evaporators]}
    result = api.target(today, settings={"evaporator": {"EV first effect": table}}).to_dict()
    heat_kW = {stream["name"]: sum(s["duty_kW"] for s in stream["segments"]) for stream in result["streams"]}
    steam_kW = sum(use.unit_duty for use in five.heat_utilities if use.unit_duty > 0) / 3600
    assert "5 effects in place of 3" in result["process_changes"][0]["action"]
    assert heat_kW["EV feed"] + heat_kW["EV first effect"] == pytest.approx(steam_kW, rel=0.03)
