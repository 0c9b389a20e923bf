"""Temperatures that are given as a range, or accepted at another value."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from extractor import api
from pinchcore.errors import InputError
from tests.builders.evaporators import HEADER, UTILITIES, list_ends, study_rows, tell

# The pumparound causes the pinch at 150 °C hot and 140 °C cold. The desalter cools the crude by 10 K, so 10 K of
# the crude's heating is done twice, and that is best done below the pinch.
CRUDE = "Crude,cold,25,145,12000\nDesalted,cold,135,300,16500\nResidue,hot,300,150,7500\nPumparound,hot,150,50,20000\n"
FOLLOWS = {"Desalted": {"follows": "Crude"}}
FLUID = "name,type,supply T (°C),target T (°C),duty (kW),fluid,pressure (bar)\n"


def change(tmp_path, rows=CRUDE, header=HEADER, **streams):
    return study_rows(tmp_path, rows, header, stream=streams, find_changes=True)


def test_a_desalter_is_moved_just_far_enough(tmp_path):
    study = change(tmp_path, Crude={"t_target_range_C": [125, 150]}, **FOLLOWS)
    (best,) = study.process_changes.proposed
    assert (best.kind, best.settings) == ("temperature", {"stream": {"Crude": {"t_target_C": 140}}})
    assert study.problem.targets.hot_utility_kW - best.hot_utility_kW == pytest.approx(500)
    assert tell(best.action) == "Heat Crude to 140.0 °C in place of 145.0 °C. Desalted then starts at 130.0 °C."
    assert "no heat recovery" not in tell(*best.doubts)


def test_a_followers_range_is_that_of_the_stream_before_it(tmp_path):
    study = change(tmp_path, Desalted={"follows": "Crude", "t_supply_range_C": [132, 140]})
    assert study.process_changes.proposed[0].settings == {"stream": {"Crude": {"t_target_C": 142}}}


def test_asking_less_of_the_process_is_called_so(tmp_path):
    (best,) = change(tmp_path, Desalted={"t_target_range_C": [290, 310]}).process_changes.proposed
    assert best.settings == {"stream": {"Desalted": {"t_target_C": 290}}}
    assert "the process is asked for 1,000 kW less, which is no heat recovery" in tell(*best.doubts)


def test_a_range_that_gains_nothing_says_so(tmp_path):
    study = change(tmp_path, Crude={"t_target_range_C": [145, 148]}, **FOLLOWS)
    assert not study.process_changes.proposed
    assert "No other temperature" in tell(*study.process_changes.verdicts.values())


def test_both_ends_of_a_follower_move_in_one_change(tmp_path):
    streams = {"Crude": {"t_target_C": 138}, "Desalted": {"follows": "Crude", "t_target_range_C": [295, 300]}}
    study = change(tmp_path, **streams)
    assert list_ends(study)["Desalted"] == pytest.approx((128, 300, 17200))
    (best,) = study.process_changes.proposed
    assert best.settings == {"stream": {"Crude": {"t_target_C": 138}, "Desalted": {"t_target_C": 295}}}


def test_a_stream_that_is_overtaken_hands_the_rest_along_the_chain(tmp_path):
    rows = "A,cold,20,50,300\nB,cold,50,60,100\nC,cold,58,100,420\nH,hot,120,30,500\n"
    ends = list_ends(change(tmp_path, rows, A={"t_target_C": 65}, B={"follows": "A"}, C={"follows": "B"}))
    assert ends == {"A": (20, 65, 450), "C": pytest.approx((63, 100, 370)), "H": (120, 30, 500)}


def test_a_follower_of_the_other_kind_starts_hotter_too(tmp_path):
    rows = "Raw,cold,5,72,670\nPasteurised,hot,72,20,520\n"
    ends = list_ends(change(tmp_path, rows, Raw={"t_target_C": 75}, Pasteurised={"follows": "Raw"}))
    assert ends == {"Raw": pytest.approx((5, 75, 700)), "Pasteurised": pytest.approx((75, 20, 550))}


def test_a_follower_that_boils_makes_up_the_heat(tmp_path):
    rows = "Feed,cold,20,80,600\nKettle,cold,100,100,2000\nH,hot,120,30,900\n"
    ends = list_ends(change(tmp_path, rows, Feed={"t_target_C": 95}, Kettle={"follows": "Feed"}))
    assert ends["Kettle"] == pytest.approx((100, 100, 1850))


@given(st.floats(21, 160), st.floats(-10, 20))
@settings(max_examples=20, suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_a_segmented_stream_keeps_its_curve(tmp_path, target_C, supply_C):
    rows = "S,cold,20,60,40\nS,cold,60,100,80\nS,cold,100,140,120\nH,hot,200,30,100\n"
    study = study_rows(tmp_path, rows, stream={"S": {"t_supply_C": supply_C, "t_target_C": target_C}})
    by_hand_kW = target_C - supply_C + max(target_C - 60, 0) + max(target_C - 100, 0)
    assert list_ends(study)["S"] == pytest.approx((supply_C, target_C, by_hand_kW), abs=1e-4)


def test_every_branch_of_a_list_of_exchangers_is_moved(tmp_path):
    header = "exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)\n"
    rows = "E1,Oil,Crude,200,120,30,130,1000\nE2,Tar,Crude,220,140,30,130,3000\n"
    study = study_rows(tmp_path, rows, header, stream={"Crude": {"t_target_C": 140}})
    assert list_ends(study)["Crude"] == pytest.approx((30, 140, 4400))


@pytest.mark.parametrize(
    ("rows", "streams", "message"),
    [
        (CRUDE, {"Crude": {"t_target_C": 120, "t_target_range_C": [125, 140]}}, "outside its range of 125 to 140"),
        (CRUDE, {"Crude": {"t_target_range_C": [20, 150]}}, "stream Crude: Crude would start at 25.0 °C, beyond"),
        (CRUDE, {"Crude": {"t_target_range_C": [125]}}, "t_target_range_C"),
        (CRUDE, {"Desalted": {"follows": "Crude", "t_supply_C": 130}}, "Give the target temperature of Crude"),
        (CRUDE, {"Crude": {"t_target_C": 320}, **FOLLOWS}, "Desalted would start at 310.0 °C, beyond its target"),
        (
            CRUDE,
            {
                "Crude": {"t_target_range_C": [140, 150]},
                "Desalted": {"follows": "Crude", "t_supply_range_C": [100, 110]},
            },
            "no value suits both",
        ),
        ("V,hot,80,80,500\nV,hot,80,40,40\n", {"V": {"t_supply_range_C": [80, 90]}}, "V changes phase at 80.0 °C"),
        ("V,hot,90,80,5\nV,hot,80,80,500\nV,hot,80,40,40\n", {"V": {"t_target_C": 85}}, "V changes phase at 80.0"),
        ("V,hot,78.2,77.4,500\n", {"V": {"t_target_C": 70}}, "V changes phase"),
    ],
)
def test_a_move_that_the_curve_cannot_tell_is_refused(tmp_path, rows, streams, message):
    with pytest.raises(InputError, match=message):
        change(tmp_path, rows, **streams)


def test_a_fluid_is_not_carried_past_its_boiling_point(tmp_path):
    rows = "Water,cold,20,90,700,water,1.013\nH,hot,200,30,100,,\n"
    assert list_ends(change(tmp_path, rows, FLUID, Water={"t_target_C": 97}))["Water"][2] == pytest.approx(
        770, rel=0.01
    )
    with pytest.raises(InputError, match=r"Water would change phase at 100\.0 °C"):
        change(tmp_path, rows, FLUID, Water={"t_target_range_C": [85, 110]})


def test_a_workbook_keeps_the_range_and_the_accepted_value(tmp_path):
    (path := tmp_path / "plant.csv").write_text(HEADER + CRUDE, "utf-8")
    streams = {"Crude": {"t_target_C": 140, "t_target_range_C": [125, 150]}, **FOLLOWS}
    api.target(path, settings={"utility": UTILITIES, "stream": streams}).save_workbook(tmp_path / "book.xlsx")
    again = {
        stream["name"]: stream["segments"][0] for stream in api.target(tmp_path / "book.xlsx").to_dict()["streams"]
    }
    assert (again["Crude"]["t_end_C"], again["Desalted"]["t_start_C"]) == (140, 130)


def test_a_range_in_a_cell_is_searched_and_outlives_an_edit_of_its_row(tmp_path):
    rows, edit = CRUDE.replace("25,145,", "25,145 (125-150),"), {"row": "Crude", "h_kW_m2K": 0.5}
    study = study_rows(tmp_path, rows, stream=FOLLOWS, stream_edit=[edit], find_changes=True)
    assert study.process_changes.proposed[0].settings == {"stream": {"Crude": {"t_target_C": 140}}}
