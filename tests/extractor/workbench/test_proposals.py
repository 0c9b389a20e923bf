"""Trying, accepting and taking back. Each leaves the user's other settings as they were."""

import pytest

from extractor.workbench.changes import Decision, Trial
from extractor.workbench.downloads import make_workbook
from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload
from pinchcore.errors import InputError
from tests.builders.small_plants import EFFECTS, EVAPORATOR
from tests.extractor.workbench.steps import QUICK
from tests.samples import SAMPLES

RECOMPRESSION = "Recompression of Overhead"


def decide(state, name, accept):
    return Decision(name=name, accept=accept).apply(state, QUICK)


def heating_kW(state):
    return state.schedule.net_targets.hot_utility_kW


@pytest.fixture(scope="module")
def searched():
    state = open_state(Upload("plant.csv", EVAPORATOR), EFFECTS, QUICK)
    return Trial(family="changes", is_on=True).apply(state, QUICK)


def test_a_change_is_accepted_and_taken_back(searched):
    accepted = decide(searched, "Evaporator: effects", True)
    assert (heating_kW(searched), 2000 < heating_kW(accepted) < 3500) == (6000, True)  # about half, with two effects
    assert decide(accepted, "Evaporator", False).given == searched.given
    assert Trial(family="changes", is_on=False).apply(searched, QUICK).given == EFFECTS


def test_what_a_workbook_accepts_is_taken_back(searched):
    reopened = open_state(make_workbook(decide(searched, "Evaporator: effects", True)), {}, QUICK)
    assert heating_kW(reopened) < 3500
    assert heating_kW(decide(reopened, "Evaporator", False)) == pytest.approx(6000)


def test_a_stale_decision_is_explained(searched):
    for name, accept in ("Heat pump", True), ("Evaporator", False):
        with pytest.raises(InputError, match="is not"):
            decide(searched, name, accept)


def test_a_machine_keeps_what_the_user_set_for_it():
    row = {"stream": "Overhead", "share": 0.5}
    state = open_state(Upload.read(SAMPLES / "recompression.csv"), {"recompression": [row]}, QUICK)
    accepted = decide(state, RECOMPRESSION, True)
    assert accepted.given == {"recompression": [row | {"accept": True}]}
    assert heating_kW(state) - heating_kW(accepted) > 1900  # half of the vapour's 4,000 kW now boils the bottoms
    assert heating_kW(decide(accepted, RECOMPRESSION, False)) == heating_kW(state)
