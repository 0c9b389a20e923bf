"""Edits of a network over periods, on a constructed batch of two hours.

In the first hour H cools from 120 to 60 °C at 2 kW/K, and Early warms from 20 to 50 °C at 1 kW/K. In the second, Late
warms from 10 to 70 °C at 1 kW/K. The tank's layers are at 80 and 40 °C.
"""

import pytest

from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from tests.builders.batch_with_tank import BATCH, WITH_TANK
from tests.builders.wording import words_of
from tests.extractor.workbench.test_editing import QUICK, edit, faults


def duties(state):
    return {unit["id"]: unit["duties_kW"] for unit in state.given["network"]["exchangers"]}


@pytest.fixture(scope="module")
def stored():
    return open_state(Upload("batch.csv", BATCH), {"network": WITH_TANK}, QUICK)


def test_a_fault_names_its_period(stored):
    state = edit(stored, "add", hot="H", cold="Early", period=0)
    state = edit(state, "duty", unit="X1", duty=40, period=0)
    (flaw,) = [flaw for flaw in VIEWS["grid"](state, Choice(period=1))["flaws"] if flaw["kind"] == "fault"]
    assert (flaw["text"], flaw["periods"]) == ("X1 leaves Early 10.0 kW past its target, in the period 0 to 1 h.", (0,))


def test_a_unit_at_zero_stays_through_other_edits_and_is_raised_again(stored):
    state = edit(edit(stored, "add", hot="H", cold="Early", period=0), "duty", unit="X1", duty=0, period=0)
    assert "No heat passes in X1" in " ".join(words_of(state.notices))
    state = edit(state, "lock", unit="T1")
    assert {unit["id"]: unit["period"] for unit in VIEWS["grid"](state, Choice(period=1))["idle"]}["X1"] == 0
    assert duties(edit(state, "duty", unit="X1", period=0))["X1"] == pytest.approx([30, 0])
    assert "X1" not in duties(edit(state, "delete", unit="X1"))


@pytest.mark.parametrize(
    ("unit", "period", "typed", "passed"),
    [
        ("T1", 0, 10, 10),
        ("T2", 1, 10, 10),
        ("T1", 0, 45, 45),
        ("T2", 1, 45, 45),
        ("T1", 0, None, 60),
        ("T1", 0, 99, 60),
    ],
)
def test_the_tank_s_other_side_follows_as_far_as_it_can(stored, unit, period, typed, passed):
    state = edit(stored, "duty", unit=unit, duty=typed, period=period)
    assert (duties(state)["T1"], duties(state)["T2"]) == (pytest.approx([passed, 0]), pytest.approx([0, passed]))
    assert (faults(state), "T1 does 60.0 kW" in " ".join(words_of(state.notices))) == ([], typed == 99)


def test_a_locked_unit_of_the_tank_holds_the_other_side(stored):
    state = edit(edit(stored, "lock", unit="T2", period=1), "duty", unit="T1", duty=50, period=0)
    assert (duties(state)["T1"], faults(state)) == (pytest.approx([30, 0]), [])


def test_a_tank_that_nothing_draws_is_not_paid_for(stored):
    state = edit(stored, "delete", unit="T2", period=1)
    assert (state.study.designs[0].tank, duties(state)["T1"], faults(state)) == (None, [0, 0], [])


def test_a_unit_is_added_to_the_tank(stored):
    state = edit(stored, "add", hot="Tank", cold="Early", period=0)  # Early's 30 kW, beside Late's 30
    assert (duties(state)["T3"], duties(state)["T1"]) == (pytest.approx([30, 0]), pytest.approx([60, 0]))


def test_a_match_on_one_side_of_a_case_s_pinch_works_in_the_other_cases_too():
    rows = "C1,20,180,200\nH2,250,40,150\nC3,140,230,300\nH4,200,80,250\n"
    cases = [{"name": name, "hours_per_year": 4000, "flow": flow} for name, flow in (("Full", 1), ("Half", 0.5))]
    state = open_state(Upload("a.csv", f"name,Tin (°C),Tout (°C),CP (kW/K)\n{rows}".encode()), {"case": cases}, QUICK)
    state = edit(state, "add", hot="H4", cold="C3", region=0, period=0)
    assert (duties(state)["X1"], faults(state)) == (pytest.approx([12_500, 6250]), [])
