"""What becomes of a network when it is made the user's own, or designed anew."""

import pytest

from extractor.workbench.changes import Designing
from extractor.workbench.samples import read_sample
from extractor.workbench.state import open_state
from extractor.workbench.switching import switch_duty
from extractor.workbench.uploads import Upload
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from pinchcore.networks.design import DesignKind
from tests.builders.wording import words_of
from tests.extractor.workbench.test_editing import QUICK, edit
from tests.extractor.workbench.test_pinch_design import SMITH, match
from tests.samples import SAMPLES


def list_sides(state):
    return {unit["id"]: (unit["hot"], unit["cold"]) for unit in state.given["network"]["exchangers"]}


@pytest.fixture(scope="module")
def smith():
    return match(open_state(*read_sample("four_stream.csv"), QUICK), *SMITH)


def test_locking_a_unit_of_a_designed_network_changes_neither_its_reuse_nor_its_money():
    state = Designing(designs=("max_recovery",)).apply(
        open_state(*read_sample("biorefinery_existing.csv"), QUICK), QUICK
    )
    designed = state.study.find_design(DesignKind.MAX_RECOVERY)
    state = edit(state, "lock", network="max_recovery", unit=designed.units[0].exchanger.id)
    was, now = state.study.reuse["max_recovery"], state.study.reuse["own"]
    assert now.existing_for == was.existing_for != {}
    assert (now.investment, now.total_annual_cost) == pytest.approx((was.investment, was.total_annual_cost))
    figures = [VIEWS["grid"](state, Choice(network=name))["figures"] for name in ("max_recovery", "own")]
    assert figures[0] == figures[1]


def test_a_change_to_today_s_plant_reuses_only_what_it_names():
    state = edit(open_state(*read_sample("biorefinery_existing.csv"), QUICK), "lock", network="existing", unit="E1")
    assert ("own" in state.study.reuse, state.study.designs[0].capital_cost) == (False, 0)


@pytest.mark.parametrize(
    ("action", "network"), [("clear", "own"), ("duties", "own"), ("rest", "no_recovery"), ("add", "no_recovery")]
)
def test_whatever_replaces_the_own_network_says_so(smith, action, network):
    state = edit(smith, action, network=network, hot="H2", cold="C3")
    assert "takes the place of your earlier network" in " ".join(words_of(state.notices))


def test_a_unit_keeps_its_name_while_it_keeps_its_streams_and_no_other_gets_it(smith):
    was, now = list_sides(smith), list_sides(edit(edit(smith, "lock", unit="X1"), "rest"))
    matches = {key: sides for key, sides in now.items() if key.startswith("X")}
    assert all(was[key] == sides for key, sides in matches.items() if key in was)
    for sides in set(matches.values()):
        before, after = ({key for key in each if each[key] == sides} for each in (was, now))
        assert len(before & after) == min(len(before), len(after))
    assert len(was.keys() & now.keys()) > 2


def test_an_idle_unit_does_not_block_switching_its_stream_off(smith):
    state = switch_duty(edit(smith, "duty", unit="X2", duty=0), "C1", False, QUICK)
    assert sorted(key for key in list_sides(state) if key.startswith("X")) == ["X1", "X3"]


def test_today_s_units_keep_each_case_s_fouling():
    upload, given = read_sample("biorefinery_existing.csv")
    cases = [{"name": name, "hours_per_year": 4000, "fouling_m2K_kW": r} for name, r in (("Clean", 0), ("Foul", 0.5))]
    state = edit(open_state(upload, given | {"case": cases}, QUICK), "lock", network="existing", unit="E1")
    shares = [
        [{e.id: e.u_share for e in n.exchangers}["E1"] for n in d.networks]
        for d in (state.study.designs[0], state.study.today)
    ]
    assert (shares[0], shares[1][1] < shares[1][0]) == (shares[1], True)


def test_a_network_whose_temperatures_cross_is_offered_no_reuse():
    state = edit(
        edit(open_state(*read_sample("biorefinery_existing.csv"), QUICK), "clear"), "add", hot="Vinasse", cold="Wine"
    )
    assert "own" in state.study.reuse
    crossed = edit(state, "duty", unit="X1", duty=35_500)  # the vinasse would leave colder than the wine comes
    assert "own" not in crossed.study.reuse


def test_with_an_accepted_machine_the_grid_starts_from_the_streams_that_it_leaves():
    given = {"recompression": [{"stream": "Overhead", "share": 0.5, "accept": True}]}
    state = open_state(Upload.read(SAMPLES / "recompression.csv"), given, QUICK)
    streams = VIEWS["grid"](state, Choice())["streams"]
    assert (
        {stream["name"] for stream in streams}
        == state.schedule.streams.keys()
        != state.study.no_recovery.schedule.streams.keys()
    )
    assert (
        VIEWS["grid"](edit(state, "lock", unit=VIEWS["grid"](state, Choice())["units"][0]["id"]), Choice())["flaws"]
        == []
    )
