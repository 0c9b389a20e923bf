"""The effects of a flowsheet, in plants drawn by hand."""

from dataclasses import replace

import pytest

from adapters.plant.graph import Side, Unit
from adapters.plant.materials import Material, Package
from extractor.changes.evaporators.recognition import recognise_trains
from extractor.stages.pipeline import Request, extract_study, run_study
from pinchcore.notes import Notes
from pinchcore.notes.wording import TERMINAL
from tests.builders.evaporators import study_graph
from tests.builders.graphs import draw_plant, unit
from tests.samples import SAMPLES

BAR = {100: 1.01418, 70: 0.31201}
STRAIGHT = Package("constructed", "linear")


def liquor(name, kg_s, t_C, bar=1.01418, solids_kg_s=0.5, vapour=0.0, solvent="water"):
    shares = {solvent: 1 - solids_kg_s / kg_s} | ({"zzsolids": solids_kg_s / kg_s} if solids_kg_s else {})
    enthalpy_kW = kg_s * (4.18 * t_C + (2256.4 + 2.55 * (100 - t_C)) * vapour)
    return Material(name, "", t_C, bar, vapour, kg_s, None, enthalpy_kW, mass_fractions=shares, package=STRAIGHT)


def draw_effect(number, feed, vapour_kg_s, t_C, solvent="water", condenser="heater"):
    bar, solids_kg_s = BAR[t_C], feed.flow * feed.mass_fractions.get("zzsolids", 0)
    vapour = liquor(f"V{number}", vapour_kg_s, t_C, bar, 0, 1.0, solvent)
    left = liquor(f"L{number}", feed.flow - vapour_kg_s, t_C, bar, solids_kg_s, solvent=solvent)
    after = liquor(f"W{number}", vapour_kg_s, t_C, bar, 0, float(condenser != "heater"), solvent)
    return [unit(f"EV{number}", "flash", feed, [vapour, left]), unit(f"C{number}", condenser, vapour, after)], left


def draw_double_effect(solids_kg_s=0.5, **kind):
    solvent = kind.get("solvent", "water")
    cold, warm = (
        liquor(name, 5, t_C, solids_kg_s=solids_kg_s, solvent=solvent) for name, t_C in (("F", 20), ("F1", 100))
    )
    first, between = draw_effect(1, warm, 1.0, 100, **kind)
    second, product = draw_effect(2, between, 1.2, 70, **kind)
    cooler = unit("Cooler", "heater", product, replace(liquor("P", 2.8, 40, BAR[70], solids_kg_s, solvent=solvent)))
    return [unit("Heater", "heater", cold, warm), *first, *second, cooler]


def recognise(path, plant=None):
    found = extract_study(path, Request("extract", plant=plant), Notes())
    return recognise_trains(found.source.plant, found.study.duties)


def test_drums_in_series_are_one_train(tmp_path):
    assert recognise(tmp_path, draw_plant("flowsheet", draw_double_effect())) == {
        "EV1": {
            "vapour": ["C1", "C2"],
            "later_effects": ["EV2"],
            "feed": "",  # the heater is of the first effect's own stream
            "concentrate": "Cooler",
            "feed_C": 100,
            "feed_solids": pytest.approx(0.1),
            "product_solids": pytest.approx(0.5 / 2.8, rel=1e-5),
            "evaporation_kg_s": pytest.approx(2.2),
            "boiling_point_rise_K": pytest.approx(0, abs=0.01),
        }
    }


@pytest.mark.parametrize("kind", [{"solids_kg_s": 0}, {"solvent": "zzhexane"}, {"condenser": "compressor"}])
def test_a_steam_drum_a_solvent_and_a_recompressed_vapour_are_passed_over(tmp_path, kind):
    assert not recognise(tmp_path, draw_plant("flowsheet", draw_double_effect(**kind)))


@pytest.mark.parametrize("name", ["aniline.fsd", "hysys_naphtha_flash.xlsx"])
def test_the_samples_drums_are_no_evaporators(name):
    assert not recognise(SAMPLES / name)


def test_a_limit_is_laid_over_what_is_recognised_and_the_rest_is_carried():
    plant = draw_plant("flowsheet", draw_double_effect())
    study = study_graph(plant, find_changes=True, evaporator={"EV1": {"most_effects": 3}})
    best = study.process_changes.proposed[0]
    assert len(best.settings["evaporator"]["EV1"]["boiling_C"]) == 3
    assert study.settings["evaporator"]["EV1"]["later_effects"] == ["EV2"]
    accepted = study_graph(plant, **best.settings)
    assert accepted.problem.targets.hot_utility_kW == pytest.approx(best.hot_utility_kW)


def test_a_unit_that_holds_a_whole_train_shows_how_many_effects_it_has(tmp_path):
    feed, product, water = (
        liquor("F", 4, 21, solids_kg_s=0.4),
        liquor("P", 0.8, 52, 0.136, 0.4),
        liquor("W", 3.2, 79, solids_kg_s=0),
    )

    def draw_side(name, equipment, t_C, heat_kW):
        ends = [Material(t_C=t_C, vapour_fraction=share, package=STRAIGHT) for share in (heat_kW < 0, heat_kW > 0)]
        return Side(equipment, (ends[0],), (ends[1],), heat_kW, name=name)

    sides = draw_side("EV first effect", "reboiler", 103, 3599), draw_side("EV condenser", "condenser", 52, -2719)
    plant = draw_plant("flowsheet", [Unit("EV", "flash", (feed,), (product, water), sides)])
    (table,) = recognise(tmp_path, replace(plant, books_utilities=True)).values()
    assert (table["effects_today"], table["evaporation_kg_s"], table["feed_C"]) == (3, 3.2, 21)


def test_a_concentrate_that_leaves_the_flowsheet_is_not_heated_again():
    plant = draw_plant("flowsheet", draw_double_effect()[:-1])
    study = study_graph(plant, evaporator={"EV1": {"boiling_C": [100, 78, 55]}})
    assert {"EV1 effect 3", "EV1 vapour 2"} == {each.name for each in study.duties} - {
        d.name for d in study.as_given.duties
    }


def test_each_new_vapour_gets_a_cooler_of_its_own_in_todays_plant():
    plant = draw_plant("flowsheet", draw_double_effect())
    network = study_graph(plant, evaporator={"EV1": {"boiling_C": [110, 95, 80, 65]}}).adapted.network
    assert len({each.id for each in network.exchangers}) == len(network.exchangers)
    assert network.paths["EV1 vapour 2"] != network.paths["EV1 vapour 3"]


def test_a_recognised_evaporator_with_unfit_figures_does_not_stop_the_study(tmp_path, monkeypatch):
    table = {"EV1": {"vapour": ["C1"], "evaporation_kg_s": -1.0}}
    monkeypatch.setattr("extractor.changes.evaporators.offer.recognise_trains", lambda *_: table)
    request = Request("target", {"find_changes": True}, plant=draw_plant("flowsheet", draw_double_effect()))
    verdicts = run_study(tmp_path / "plant", request).process_changes.verdicts
    assert "Other effects are not tried" in TERMINAL.word(verdicts["EV1"])
