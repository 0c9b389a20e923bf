import json
import random
import subprocess
import sys
from dataclasses import replace

import pytest

from pinchcore.errors import InputError
from pinchcore.networks.own.description import describe_network
from pinchcore.networks.own.evaluation import evaluate_own
from pinchcore.periods.schedule import Period, Schedule, build_period_problem
from pinchcore.rules import Rules
from pinchcore.streams import Segment, Stream, scale_stream
from tests.builders.own import PATHS, UNITS, duties_of, four_streams, network, smith, steady, straight

PUBLISHED = {key: duty for key, (_, _, duty) in UNITS.items()}


def subjects(faults):
    return {fault.subject for fault in faults}


def test_a_sound_network_is_taken_as_it_is():
    own = evaluate_own(smith(), four_streams())
    assert (duties_of(own.design), own.faults, own.departures) == (PUBLISHED, (), ())
    # X4 has ends of 10 and 27.5 K, and U is 0.5.
    assert own.design.units[3].rating.area_m2 == pytest.approx(17500 / 0.5 / 17.2993, rel=1e-5)


@pytest.mark.parametrize("blanks", [["X1"], ["X2", "X4"], ["H1", "C1"], ["X3", "X1", "H1"], list(UNITS)])
def test_blank_duties_come_out_as_published(blanks):
    own = evaluate_own(smith(**dict.fromkeys(blanks)), four_streams())
    assert duties_of(own.design) == pytest.approx(PUBLISHED)
    assert (own.faults, set(own.worked_out)) == ((), set(blanks))


def test_a_blank_match_stops_at_a_dew_point():
    """The water, at 10 kW/K, may be at 90 °C where the vapour starts to condense: 700 kW, and 50 kW more above."""
    vapour = Stream("V", "hot", (Segment(200, 100, 50), Segment(100, 100, 2000)))
    given = network({"X": ("V", "W", None)}, {"V": ["X"], "W": ["X"]})
    own = evaluate_own(given, steady(vapour, straight("W", 20, 150, 1300)))
    assert duties_of(own.design) == pytest.approx({"X": 750, "CU1": 1300, "HU1": 550}, rel=1e-5)
    assert not own.faults


def test_heaters_and_coolers_close_the_balances_and_say_so():
    own = evaluate_own(smith(X1=6000, X5=6000), four_streams())
    assert duties_of(own.design) == PUBLISHED | {"X1": 6000, "X5": 6000, "H1": 8500, "C1": 11500, "HU1": 500}
    assert (subjects(own.departures), own.faults) == ({"H1", "C1", "HU1"}, ())


def test_a_locked_heater_keeps_its_duty():
    assert duties_of(evaluate_own(smith(X1=6000, locked=["H1"]), four_streams()).design)["HU1"] == 1000


def test_a_soft_stream_needs_no_cooler():
    schedule = steady(straight("Flue", 300, 50, 500, soft=True), straight("W", 20, 60, 100))
    own = evaluate_own(network({"X": ("Flue", "W", None)}, {"Flue": ["X"], "W": ["X"]}), schedule)
    assert (duties_of(own.design), own.faults) == (pytest.approx({"X": 100}), ())


@pytest.mark.parametrize(
    ("given", "rules", "subject"),
    [
        (smith({"A": ["X2", "X4", "X5"]}), Rules(), "X5"),
        (smith(X1=7500), Rules(), "X2"),
        (smith(X4=18000), Rules(), "X4"),
        (smith(), Rules(forbidden=frozenset({("D", "C")})), "X3"),
    ],
)
def test_a_poor_network_has_faults_by_unit(given, rules, subject):
    assert subject in subjects(evaluate_own(given, four_streams(rules=rules)).faults)


def test_a_stream_that_no_utility_may_finish_is_a_fault():
    schedule = steady(straight("W", 20, 60, 100), rules=Rules(partner_range_C={"W": (0, 1)}))
    assert subjects(evaluate_own(network({}, {}), schedule).faults) == {"W"}


def test_blank_fractions_follow_the_duties():
    schedule = steady(straight("G", 200, 100, 1000), straight("P", 20, 90, 300), straight("Q", 20, 90, 700))
    paths = {"G": [{"split": [{"path": ["X"]}, {"path": ["Y"]}]}], "P": ["X"], "Q": ["Y"]}
    design = evaluate_own(network({"X": ("G", "P", 300), "Y": ("G", "Q", None)}, paths), schedule).design
    assert [unit.hardest_run.hot_fraction for unit in design.units] == pytest.approx([0.3, 0.7])


def test_a_single_duty_follows_the_flows_of_each_case():
    basis = four_streams().basis
    cases = basis.streams, [scale_stream(stream, 0.5) for stream in basis.streams], basis.streams[:3]
    schedule = Schedule(basis, tuple(Period(str(n), build_period_problem(basis, s, 2000)) for n, s in enumerate(cases)))
    own = evaluate_own(smith(), schedule)
    duties = {unit.exchanger.id: unit.duties_kW for unit in own.design.units}
    assert (duties["X4"], duties["H1"], duties["HU1"]) == ([17500, 8750, 0], [7500, 3750, 20000], [0, 0, 17500])
    assert evaluate_own(describe_network(own.design), schedule).design == own.design


def test_existing_units_keep_their_area_and_a_reordered_one_is_moved():
    schedule = four_streams()
    built = evaluate_own(describe_network(evaluate_own(smith(), schedule).design), schedule, keeps_areas=True).design
    assert evaluate_own(smith(), schedule, built).design.capital_cost == 0
    reordered = evaluate_own(smith({"B": ["X2", "X5", "X1", "C1"]}), schedule, built).design
    assert [unit.exchanger.id for unit in reordered.units if unit.exchanger.is_moved] == ["X1"]
    namesakes = describe_network(evaluate_own(smith(), schedule).design)
    assert not any(unit.exchanger.owned_area_m2 for unit in evaluate_own(namesakes, schedule, built).design.units)


def test_a_network_with_its_areas_kept_neither_gains_nor_loses_a_unit():
    schedule = four_streams()
    built = describe_network(evaluate_own(smith(), schedule).design)
    changed = steady(*(scale_stream(s, {"C": 0.5, "D": 1.2}.get(s.name, 1)) for s in schedule.basis.streams))
    assert duties_of(evaluate_own(built, changed, keeps_areas=True).design) == PUBLISHED
    for unit in built["exchangers"]:
        unit["duties_kW"] = [unit["duty_kW"] / 2, unit.pop("duty_kW")]
    assert duties_of(evaluate_own(built, schedule, keeps_areas=True).design) == PUBLISHED


def with_first(**changes):
    given = smith()
    given["exchangers"][0] |= changes
    return given


def split_d(*fractions):
    branches = [{"fraction": f, "path": [key]} for f, key in zip(fractions, ("X3", "X4"), strict=True)]
    return smith({"D": [{"split": branches}]})


@pytest.mark.parametrize(
    ("given", "place", "words"),
    [
        ({"paths": PATHS}, "network", "no list of exchangers"),
        (with_first(cold="Watre"), "exchanger X1", 'Did you mean "Water"'),
        (with_first(hot="C", cold="B"), "exchanger X1", "Swap"),
        (with_first(hot="Steam", cold="Water"), "exchanger X1", "no process stream"),
        (with_first(id="X2"), "exchanger X2", "two units"),
        (with_first(duty_kW=-1), "exchanger X1", "cannot be -1"),
        (with_first(duty_kW=float("nan")), "exchanger X1", "cannot be nan"),
        (with_first(duties_kW=[1, 2]), "exchanger X1", "2 periods"),
        (with_first(area=5), "exchanger X1", "Did you mean area_m2"),
        (with_first(equipment="existing"), "exchanger X1", "Mark it as new"),
        (smith({"D": ["X3"]}), "exchanger X4", "missing from the path of D"),
        (smith({"D": ["X3", "X4", "X3"]}), "path of D", "twice"),
        (smith({"D": ["X3", "X4", "X1"]}), "path of D", 'no unit "X1"'),
        (smith({"Z": ["X1"]}), "paths", 'no stream named "Z"'),
        (split_d(0.5, 0.6), "path of D", "add up to 1.1"),
        (with_first(id=""), "exchanger number 1", "cannot be ''"),
        (with_first(locked="yes"), "exchanger X1", "locked cannot be 'yes'"),
        (with_first(duty_kW=True, place="Network!A7"), "Network!A7", "duty cannot be True"),
        ({"exchangers": [5], "paths": PATHS}, "exchanger number 1", "cannot be 5"),
        ({"exchangers": [{"id": "A", "hot": "B"}], "paths": PATHS}, "exchanger A", "no cold side"),
        (smith({"D": "X3"}), "path of D", "cannot be 'X3'"),
        (smith({"D": [{"branches": []}]}), "path of D", "no split"),
        (smith({"D": [{"split": [{"fracton": 1}]}]}), "path of D", "Did you mean fraction"),
        (smith() | {"tank": {"hot_C": 90}}, "tank", "no cold layer"),
        (smith() | {"tank": {"hot_C": 20, "cold_C": 90}}, "tank", "hot layer above"),
        (split_d(0, 1), "path of D", "no flow"),
    ],
)
def test_a_malformed_network_gets_cause_place_and_remedy(given, place, words):
    with pytest.raises(InputError, match=words) as raised:
        evaluate_own(given, four_streams())
    assert raised.value.place.endswith(place)
    assert raised.value.remedy


def draw_network(rng, schedule, draw_duty):
    hot, cold = ([name for name, s in schedule.streams.items() if s.kind == kind] for kind in ("hot", "cold"))
    units = {f"U{n}": (rng.choice(hot), rng.choice(cold), draw_duty()) for n in range(rng.randint(1, 6))}
    paths = {}
    for name in schedule.streams:
        paths[name] = ids = rng.sample(on := [key for key, unit in units.items() if name in unit], len(on))
        if len(ids) > 1 and rng.random() < 0.5:
            branches = [{"fraction": rng.choice([None, 0.4]), "path": ids[:1]}, {"path": ids[1:2]}]
            paths[name] = [{"split": branches}, *ids[2:]]
    return network(units, paths)


@pytest.mark.parametrize("seed", range(40))
def test_blank_matches_never_cross_and_any_network_comes_back(seed):
    rng, schedule = random.Random(seed), four_streams()
    boiling = replace(schedule.streams["A"], segments=(Segment(20, 120, 9e3), Segment(120, 120, 2e4)))
    schedule = steady(boiling, *schedule.basis.streams[1:])
    assert not evaluate_own(draw_network(rng, schedule, lambda: None), schedule).faults
    own = evaluate_own(draw_network(rng, schedule, lambda: rng.choice([None, 0, 3000, 20000])), schedule)
    back = evaluate_own(json.loads(json.dumps(describe_network(own.design), allow_nan=False)), schedule)
    assert duties_of(back.design) == pytest.approx(duties_of(own.design))
    assert (subjects(back.faults), back.departures) == (subjects(own.faults), ())


def test_it_needs_no_compiler():
    imports = "import sys, pinchcore.networks.own.evaluation, pinchcore.networks.own.description"
    assert subprocess.run([sys.executable, "-c", f"{imports}; sys.exit('numba' in sys.modules)"]).returncode == 0


def test_of_two_blank_heaters_the_first_takes_what_its_utility_can_reach():
    """LP steam condenses at 150 °C, and so takes the water to 140 °C."""
    units = {"LP": ("LP steam", "W", None), "HP": ("HP steam", "W", None)}
    own = evaluate_own(network(units, {"W": ["LP", "HP"]}), steady(straight("W", 20, 200, 1800)))
    assert (duties_of(own.design), own.faults) == (pytest.approx({"LP": 1200, "HP": 600}), ())
