"""The retrofit within a run. The lists are constructed."""

from threading import Event

import pytest

from extractor.stages.pipeline import Request, run_study
from pinchcore.networks.effort import Effort
from pinchcore.networks.search import chain
from tests.builders.wording import words_of

HEADER = "exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)"
ROWS = (
    "E1,Product,Feed,150,100,20,70,500",
    "H1,Steam,Feed,,,70,140,700",
    "C1,Vapour,Cooling water,130,120,,,600",
)
CASES = [{"name": "Clean", "hours_per_year": 4000}, {"name": "Fouled", "hours_per_year": 4000, "fouling_m2K_kW": 4}]


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "plant.csv").write_text("\n".join((HEADER, *ROWS)) + "\n", encoding="utf-8")
    return path


def test_a_default_run_recommends_the_retrofit(path):
    study = run_study(path, Request("run", effort=Effort(scale=0.02)))
    assert [design.name for design in study.designs] == ["practical", "cheapest", "max_recovery", "retrofit"]
    assert study.recommended.name == "retrofit"
    assert study.recommended.recovery_kW > 500


def test_projects_pay_beside_the_trim_cooler_that_a_case_needs(path):
    study = run_study(path, Request("run", {"case": CASES}, designs=("retrofit",), effort=Effort(scale=0.01)))
    costs = [design.total_annual_cost for design in (study.today, *(step.design for step in study.retrofit_steps))]
    assert study.today.capital_cost > 0
    assert len(costs) > 1
    assert costs == sorted(costs, reverse=True)


@pytest.mark.parametrize("settings", [{}, {"case": CASES}])
def test_a_stopped_run_makes_no_move_and_does_not_claim_that_nothing_pays(path, settings, monkeypatch):
    moves, anneal = [], chain.anneal
    monkeypatch.setattr(
        chain, "anneal", lambda memory, count, *rest: (moves.append(count), anneal(memory, count, *rest))
    )
    (stop := Event()).set()
    study = run_study(path, Request("run", settings, effort=Effort(stop=stop)))
    assert not any(moves)
    assert any("stopped before it had a project" in warning for warning in words_of(study.warnings))
    assert "retrofit" not in (design.name for design in study.designs)


@pytest.mark.parametrize(("pairs", "is_warned"), [(1, False), (3, True)])
def test_a_limited_search_that_ends_far_from_the_target_says_so(path, pairs, is_warned):
    # Each pair can save 1,000 kW, and one change takes one pair.
    rows = (f"C{n},Gas {n},Cooling water,200,100,,,1000\nH{n},Steam,Feed {n},,,20,80,1000" for n in range(pairs))
    path.write_text("\n".join((HEADER, *rows)), encoding="utf-8")
    study = run_study(path, Request("run", {"retrofit": {"max_changes": 1}}, designs=("retrofit",), effort=Effort(2)))
    assert study.retrofit_steps
    assert any("under half of what the target" in warning for warning in words_of(study.warnings)) == is_warned
