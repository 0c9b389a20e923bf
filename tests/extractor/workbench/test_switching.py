"""Switching duties, and the duties that a setting takes away."""

import pytest

from extractor.workbench.duty_changes import list_duty_changes
from extractor.workbench.state import change_state, open_state
from extractor.workbench.switching import switch_duty
from extractor.workbench.uploads import Upload
from tests.builders.hand_plant import preheat_train
from tests.builders.reports import aspen_summary, save_csv
from tests.builders.wording import words_of
from tests.extractor.workbench.test_editing import QUICK

NAMESAKES = "name,Tin (°C),Tout (°C),duty (kW)\nSteam,20,90,1\nSteam,30,95,2\nSteam,40,99,4\nH,150,100,8\nH,100,50,16\n"
EXCHANGERS = """exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)
E1,Product,Feed,150,100,20,70,500
"""


def opened(text, **given):
    return open_state(Upload("a.csv", text.encode()), given, QUICK)


def list_off(state):
    return [duty.name for duty in state.study.duties if not duty.included]


@pytest.mark.parametrize("name", ["Steam", "Steam (2)", "H, part 1"])
def test_a_switch_reaches_only_its_own_duty(name):
    assert list_off(switch_duty(opened(NAMESAKES), name, False, QUICK)) == [name]


def test_a_stream_s_name_leaves_out_all_its_segments():
    assert list_off(opened(NAMESAKES, exclude=["H"])) == ["H, part 1", "H, part 2"]


def test_a_duty_that_is_switched_off_twice_is_switched_on_at_once():
    state = opened(NAMESAKES)
    for included in False, False, True:
        state = switch_duty(state, "Steam", included, QUICK)
    assert (list_off(state), state.given) == ([], {})


@pytest.mark.parametrize(
    ("key", "included", "off"), [("exclude", True, "E1 (cold side)"), ("include", False, "E1 (hot side)")]
)
def test_one_side_is_switched_against_what_is_set_for_its_unit(key, included, off):
    assert list_off(switch_duty(opened(EXCHANGERS, **{key: ["E1"]}), "E1 (hot side)", included, QUICK)) == [off]


def test_a_pair_names_the_duties_that_it_takes_away(tmp_path):
    before = open_state(Upload.read(save_csv(tmp_path / "a.csv", aspen_summary(preheat_train()))), {}, QUICK)
    after = change_state(before, {"pair": [{"inlet": "S2", "outlet": "S4"}]}, QUICK)
    gone, new = words_of(list(list_duty_changes(before.study, after.study)))
    lost = [duty.name for duty in before.study.duties if duty.inlet_stream == "S2" or duty.outlet_stream == "S4"]
    assert (len(lost), new) == (2, "Now counted: S2 to S4 (1,600 kW).")
    for name in lost:
        assert name in gone
        assert any(f"replaces {name} (" in warning for warning in words_of(after.study.warnings))
