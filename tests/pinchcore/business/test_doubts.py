"""The retrofit saves 283,000 a year by 1,300 kW. Its weaker project has 73,000 - 14,903 to spare, or 267 kW."""

import pytest

from pinchcore.business.doubts import weigh_doubts
from pinchcore.notes import Note
from tests.pinchcore.business.plants import build_problem, build_retrofit

ADVICE = build_retrofit(build_problem()).recommendation


@pytest.mark.parametrize(("stake_kW", "could_overturn"), [(13, False), (260, False), (275, True), (5000, True)])
def test_a_doubt_is_grave_once_it_could_stop_the_weakest_project_from_paying(stake_kW, could_overturn):
    (doubt,) = weigh_doubts([Note("E-1 may be larger.", stake_kW=stake_kW)], ADVICE)
    assert (doubt.share, doubt.could_overturn) == (pytest.approx(stake_kW / 1300), could_overturn)


def test_what_cannot_be_weighed_is_not_ruled_out_and_the_gravest_comes_first():
    notes = [Note("Small", stake_kW=20), Note("Unknown"), Note("Large", stake_kW=1000)]
    found = [(doubt.warning.text, doubt.could_overturn) for doubt in weigh_doubts(notes, ADVICE)]
    assert found == [("Large", True), ("Unknown", True), ("Small", False)]


def test_a_warning_about_another_network_does_not_bear_on_the_advice():
    notes = [Note("Many units", network="max_recovery"), Note("Choked", network="retrofit")]
    assert [doubt.warning.text for doubt in weigh_doubts(notes, ADVICE)] == ["Choked"]
