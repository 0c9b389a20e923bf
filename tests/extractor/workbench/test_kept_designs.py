"""Designs outlast a change of settings or data: they are costed again, and what has become of them is told."""

import io
import json

import pytest
from openpyxl import load_workbook

from extractor.stages.pipeline import Request, run_study
from extractor.workbench.changes import GridEdit
from extractor.workbench.designs import list_designs
from extractor.workbench.downloads import make_workbook
from extractor.workbench.kept_designs import Search
from extractor.workbench.samples import read_sample
from extractor.workbench.state import change_state, design_state, open_state
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from pinchcore.display.units import Units
from pinchcore.existing import retrofit as retrofit_search
from pinchcore.networks.effort import Effort
from pinchcore.report.advice import word_advice
from tests.extractor.workbench.steps import QUICK, tell
from tests.samples import SAMPLES

STEAM = {"name": "Steam", "kind": "hot", "t_in_C": 260, "price_per_MWh": 40}
CASES = [
    {"name": "Clean", "hours_per_year": 4000},
    {"name": "Dirty", "hours_per_year": 4000, "flow": 0.8, "fouling_m2K_kW": 0.3},
]


def design(sample, *names, **settings):
    upload, given = read_sample(sample)
    return design_state(open_state(upload, given | settings, QUICK), Search(names), QUICK)


def alter(state, **settings):
    return change_state(state, {**state.given, **settings}, QUICK)


def read_headline(study):
    return word_advice(study, Units()).headline


def list_costs(state):
    study = state.study
    designs = *study.designs, *study.by_units, *(step.design for step in study.retrofit_steps)
    return [cost for each in designs for cost in (each.capital_cost, each.operating_cost)]


def list_utilities(design):
    return {utility.name: duty for utility, duty in design.utility_duties}


@pytest.fixture(scope="module")
def four():
    return design("four_stream.csv", "max_recovery", utility=[STEAM])


@pytest.fixture(scope="module")
def retrofit():
    return design("biorefinery_existing.csv", "retrofit")


@pytest.mark.parametrize(
    ("sample", "names", "settings"),
    [
        ("aniline.fsd", ("retrofit", "practical"), {}),
        ("salt_batch.csv", (), {}),
        ("biorefinery_existing.csv", ("retrofit",), {"case": CASES, "retrofit": {"max_changes": 3}}),
    ],
)
def test_with_nothing_changed_they_cost_what_the_search_found(sample, names, settings):
    found = design(sample, *names, **settings)
    again = open_state(found.upload, found.given, QUICK, kept=found.kept)
    assert list_costs(again) == pytest.approx(list_costs(found), rel=1e-6)
    assert (again.is_out_of_date, read_headline(again.study)) == (False, read_headline(found.study))


def test_a_new_price_costs_them_again_and_marks_them_until_it_is_taken_back(four):
    dearer = alter(four, utility=[STEAM | {"price_per_MWh": 50}])
    (before,), (after,) = four.study.designs, dearer.study.designs
    assert after.operating_cost - before.operating_cost == pytest.approx(7.5 * 8000 * 10)  # MW, hours, $/MWh
    assert after.capital_cost == pytest.approx(before.capital_cost)
    assert "out of date" in read_headline(dearer.study)
    assert "out of date" not in tell(alter(dearer, utility=[STEAM]))


@pytest.mark.parametrize("setting", [{"currency": "USD"}, {"units": "US"}, {"dt_min_K": 10}, {"gas_turbine": {}}])
def test_what_changes_no_network_leaves_them_up_to_date(four, setting):
    state = alter(four, **setting)
    assert (state.is_out_of_date, list_costs(state)) == (False, pytest.approx(list_costs(four)))


def test_the_workbook_says_that_they_are_out_of_date(four):
    book = load_workbook(io.BytesIO(make_workbook(alter(four, hours_per_year=6000)).data), data_only=True)
    assert any("out of date" in str(cell) for row in book.worksheets[0].values for cell in row)


def test_one_that_breaks_a_wider_approach_is_still_shown_but_not_recommended(four):
    wider = alter(four, dt_min_K=20)
    assert (wider.study.recommendation, "max_recovery" in list_designs(wider)) == (None, True)
    assert '"Maximum recovery" can no longer be built' in tell(wider)
    assert list_costs(alter(wider, dt_min_K=10)) == pytest.approx(list_costs(four))


def test_a_stream_that_is_switched_off_and_on_has_its_units_back(four):
    without = alter(four, exclude=["C3"])
    assert "as C3 is no longer there" in tell(without)
    assert list_costs(alter(without, exclude=[])) == pytest.approx(list_costs(four))


def test_designs_and_the_own_network_follow_a_utility_that_is_renamed(four):
    own = GridEdit(action="lock", network="max_recovery", unit="X1").apply(four, QUICK)
    renamed = alter(own, utility=[STEAM | {"name": "Boiler"}])
    assert [list_utilities(each)["Boiler"] for each in renamed.study.designs] == pytest.approx([7500, 7500])


def test_a_deleted_utility_is_not_kept_at_its_assumed_price():
    oil = {"name": "Oil", "kind": "hot", "t_in_C": 320, "t_out_C": 300, "price_per_MWh": 90}
    state = design("four_stream.csv", "max_recovery", utility=[STEAM | {"name": "HP steam"}, oil])
    state = alter(GridEdit(action="lock", network="max_recovery", unit="X1").apply(state, QUICK), utility=[oil])
    assert [list_utilities(each).get("Oil") for each in state.study.designs] == pytest.approx([7500, 7500])
    assert "HP steam is no longer there. New units on Oil" in state.notices[0]


def test_networks_last_through_one_more_operating_case(four):
    state = GridEdit(action="lock", network="max_recovery", unit="X1").apply(alter(four, case=CASES), QUICK)
    state = alter(state, case=[*CASES, {"name": "Low", "hours_per_year": 500, "flow": 0.5}])
    assert [len(list_designs(state)[name].networks) for name in ("own", "max_recovery")] == [3, 3]


def test_the_projects_of_a_retrofit_are_costed_again(retrofit):
    hours = retrofit.settings.hours_per_year
    steps, fewer = retrofit.study.retrofit_steps, alter(retrofit, hours_per_year=0.95 * hours).study.retrofit_steps
    assert fewer[0].saving_per_year == pytest.approx(0.95 * steps[0].saving_per_year)
    assert (fewer[0].design.capital_cost, fewer[0].work) == (pytest.approx(steps[0].design.capital_cost), steps[0].work)


def test_projects_that_no_longer_pay_or_fit_the_budget_are_named_and_not_recommended(retrofit):
    idle = alter(retrofit, hours_per_year=10)
    assert (idle.study.retrofit_steps, "project 1 no longer pays" in tell(idle)) == ((), True)
    assert "retrofit" in list_designs(idle)
    tight = alter(retrofit, retrofit={"budget": retrofit.study.retrofit_steps[0].design.capital_cost + 1})
    assert (len(tight.study.retrofit_steps), "project 2 is over the budget" in tell(tight)) == (1, True)


def test_today_s_heaters_that_follow_the_prices_are_no_work_in_a_kept_retrofit():
    found = design("aniline.fsd", "retrofit")
    short = alter(found, hours_per_year=700)  # at which a heater in several stages no longer pays
    assert len(short.study.today.units) < len(found.study.today.units)
    assert short.study.retrofit_steps[0].pieces_of_work == found.study.retrofit_steps[0].pieces_of_work


def test_a_workbook_s_network_is_there_again_and_goes_into_the_next_workbook(four):
    reopened = open_state(make_workbook(four), {}, QUICK)
    assert list_costs(reopened) == pytest.approx(list_costs(four))
    assert "from the workbook" in read_headline(reopened.study)
    renamed = alter(reopened, utility=[STEAM | {"name": "Boiler"}])
    (design,) = open_state(make_workbook(renamed), {}, QUICK).study.designs
    assert list_utilities(design)["Boiler"] == pytest.approx(7500)


def test_a_workbook_s_retrofit_is_there_again(retrofit):
    reopened = open_state(make_workbook(retrofit), {}, QUICK).study.recommendation.appraisal
    assert reopened.saving_per_year == pytest.approx(retrofit.study.recommendation.appraisal.saving_per_year, rel=1e-4)


def test_a_stopped_search_says_so_and_a_retrofit_that_never_ran_is_no_finding():
    (stopped := Effort()).stop.set()
    study = run_study(SAMPLES / "biorefinery_existing.csv", Request("run", effort=stopped))
    headline = read_headline(study)
    assert "retrofit" not in [each.name for each in study.designs]
    assert ("interrupted" in headline, "retrofit was stopped" in headline, "No change" in headline) == (
        True,
        True,
        False,
    )


def test_a_stopped_search_still_says_so_when_it_is_opened_again(four):
    (stopped := Effort()).stop.set()
    state = design_state(four, Search(("practical",)), stopped)
    assert "interrupted" in read_headline(open_state(state.upload, state.given, QUICK, kept=state.kept).study)


def test_the_headline_names_a_utility_that_the_user_does_not_have():
    state = design("four_stream.csv", "max_recovery", utility=[STEAM | {"t_in_C": 120}])
    assert "It relies on the assumed" in read_headline(state.study)


@pytest.mark.parametrize("change", [{"dt_min_K": 30}, {"hours_per_year": 10}, {"exclude": ["Wine"]}, {"case": CASES}])
def test_every_view_and_the_workbook_can_be_made_of_designs_that_no_longer_hold(retrofit, change):
    state = alter(retrofit, **change)
    views = (describe(state, Choice(network="retrofit")) for describe in VIEWS.values())
    assert all(json.dumps(view, allow_nan=False) for view in views)
    assert "out of date" in str(
        list(load_workbook(io.BytesIO(make_workbook(state).data), data_only=True).worksheets[0].values)
    )


def test_a_retrofit_that_was_searched_again_with_other_films_is_costed_with_those(monkeypatch):
    monkeypatch.setattr(retrofit_search, "find_better_films", lambda plain, _: dict.fromkeys(plain.schedule.streams, 2))
    found = design("biorefinery_existing.csv", "retrofit", retrofit={"max_changes": 2})
    assert set(found.kept.film_factors.values()) == {2}
    assert list_costs(open_state(found.upload, found.given, QUICK, kept=found.kept)) == pytest.approx(list_costs(found))


def test_a_retrofit_alone_that_never_ran_leaves_a_workbook_that_says_so(retrofit):
    (stopped := Effort()).stop.set()
    state = design_state(retrofit, Search(("retrofit",)), stopped)
    book = load_workbook(io.BytesIO(make_workbook(state).data), data_only=True)
    assert (state.study.recommendation, "retrofit was stopped" in str(list(book.worksheets[0].values))) == (None, True)
