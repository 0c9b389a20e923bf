"""What the Summary and the terminal say of hand-made networks."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook

from extractor.cli.summary import print_summary, summarise_study
from pinchcore.display.units import Units
from pinchcore.networks.flaws import find_flaws
from pinchcore.networks.steam_use import balance_steam, find_wasted_heat
from pinchcore.report.advice import word_advice
from pinchcore.report.figures.grid import draw_grid_diagrams
from pinchcore.report.figures.profiles import chart_profiles
from pinchcore.report.findings import list_findings
from pinchcore.report.lead import describe_least_need
from pinchcore.report.toolkit.drawing import drawing
from pinchcore.report.workbook import write_workbook
from tests.builders.wording import words_of
from tests.pinchcore.report.studies import HEADER, UTILITIES, cell, design, four_stream_study, targeted, texts

FORBIDDEN = HEADER + "H,200,100,1500\nC,50,150,1000\n"
# At 10 K the boiler is out of the vapour's reach, and at 4 K within it.
NEAR_MISS = HEADER + "Vapour,104.2,104.1,5000\nBoiler,100,100.1,5000\n"
STEAM = {"name": "Steam", "kind": "both", "t_in_C": 180, "cost_per_kW_year": 100, "h_kW_m2K": 5}


def written(study, folder):
    write_workbook(study, folder / "result.xlsx")
    return load_workbook(folder / "result.xlsx", data_only=True)


@pytest.fixture(scope="module")
def steam_study(tmp_path_factory):
    """Gas gives 5 kW/K. The practical network raises 400 kW of steam and uses 300; the cheapest has a trifle."""
    text = HEADER + "Gas,300,100,1000\nStill,140,150,300\n"
    study = targeted(tmp_path_factory.mktemp("steam") / "gas.csv", text, utility=[STEAM, UTILITIES[1]], dt_min_K=10)
    rows = [("C1", "Gas", "Steam (as a sink)", 400), ("C2", "Gas", "Water", 600), ("H1", "Steam", "Still", 300)]
    practical = design("practical", study.problem, rows, {"Gas": ["C1", "C2"], "Still": ["H1"]})
    rows = [("X1", "Gas", "Still", 297), ("C1", "Gas", "Water", 703), ("H1", "Steam", "Still", 3)]
    cheapest = design("cheapest", study.problem, rows, {"Gas": ["X1", "C1"], "Still": ["X1", "H1"]})
    return replace(study, designs=(practical, cheapest))


def test_raised_steam_is_set_against_the_heaters(steam_study):
    (level,) = balance_steam(steam_study.recommended)
    assert (level.raised_kW, level.used_kW, level.surplus_kW, level.bought_kW) == pytest.approx((400, 300, 100, 0))
    # The cooler takes Gas from 220 °C, and steam could be raised down to 190 °C.
    assert find_wasted_heat(steam_study.recommended).duty_kW == pytest.approx(150)
    findings = " ".join(map(words_of, list_findings(steam_study, Units()).values()))
    assert "100.0 kW are left over, worth up to 10,000 $/year" in findings
    assert "150.0 kW from Gas go to cooling" in findings
    lines = summarise_study(steam_study)
    assert lines["Practical (recommended)"].startswith("heating 0 kW, cooling 700.0 kW")
    assert "units against the rules of practice 1," in lines["Cheapest"]


def test_the_workbook_gives_the_heating_that_is_bought_and_marks_a_breach(steam_study, tmp_path):
    book = written(replace(steam_study, named_designs=("cheapest",)), tmp_path)
    titles = "Heating (kW)", "Heat recovered (kW)", "Steam left over (kW)"
    assert [cell(book, "Alternatives", title, "Practical").value for title in titles] == pytest.approx([0, 300, 100])
    assert "than the cheapest network, in which H1 does only 1 % of the duty of Still" in texts(book, "Alternatives")
    assert [cell(book, "Cheapest", unit, "Check").value for unit in ("X1", "H1")] == [None, "against practice"]
    assert cell(book, "Business case", "Practical", "Left over (kW)").value == pytest.approx(100)


def test_a_level_that_only_takes_raised_steam_shows_none_raised(tmp_path):
    low = STEAM | {"name": "Low", "t_in_C": 165, "cost_per_kW_year": 90}
    text = HEADER + "Gas,300,100,1000\nStill,140,150,300\n"
    study = targeted(tmp_path / "gas.csv", text, utility=[STEAM, low, UTILITIES[1]], dt_min_K=10)
    rows = [("C1", "Gas", "Steam (as a sink)", 400), ("C2", "Gas", "Water", 600), ("H1", "Low", "Still", 300)]
    practical = design("practical", study.problem, rows, {"Gas": ["C1", "C2"], "Still": ["H1"]})
    book = written(replace(study, designs=(practical,)), tmp_path)
    raised, needed = (cell(book, "Business case", "Low", title).value for title in ("Raised (kW)", "Heaters need (kW)"))
    assert (raised, needed) == (None, 300)


def test_an_own_network_that_cannot_be_built_is_marked_and_not_advised(steam_study, capsys):
    rows = [("Late", "Gas", "Still", 300), ("C1", "Gas", "Water", 700)]  # Gas would leave Late at 100 °C
    own = design("own", steam_study.problem, rows, {"Gas": ["C1", "Late"], "Still": ["Late"]})
    study = replace(steam_study, designs=(own,))
    print_summary(study, with_streams=False)
    assert "Your own network cannot be built" in capsys.readouterr().out
    assert "in Late the temperatures cross by 40 K" in " ".join(word_advice(study, Units()).remarks)
    with drawing():
        (figure,) = draw_grid_diagrams(own, "Grid", Units(), find_flaws(own))
        assert "Cannot be built" in [each.text for each in figure.artists[0].inscriptions]


def test_the_target_with_forbidden_matches_is_the_headline(tmp_path):
    study = targeted(tmp_path / "two.csv", FORBIDDEN, forbidden=[{"hot": "H", "cold": "C"}], dt_min_K=10)
    # The 600 kW that H has above 160 °C raise LP steam for C.
    assert summarise_study(study)["Target"].startswith("heating 400.0 kW, cooling 900.0 kW")
    book = written(study, tmp_path)
    assert "needs at least 400.0 kW of heating" in texts(book, "Summary")
    heating = [cell(book, "Summary", "Heating (kW)", case).value for case in ("Target", "Target without rules")]
    assert heating == pytest.approx([400, 0])


def test_forbidden_matches_count_in_every_period(tmp_path):
    cases = [{"name": "Full", "hours_per_year": 4000}, {"name": "Half", "hours_per_year": 2000, "flow": 0.5}]
    study = targeted(tmp_path / "two.csv", FORBIDDEN, forbidden=[{"hot": "H", "cold": "C"}], case=cases, dt_min_K=10)
    assert summarise_study(study)["Target"].startswith("heating a year 2,000 MWh, cooling a year 4,500 MWh")
    assert "at least 2,000 MWh" in describe_least_need(study, study.schedule, Units())


def test_an_assumed_approach_that_matters_is_on_the_summary(tmp_path):
    study = targeted(tmp_path / "near.csv", NEAR_MISS)
    assert "At 4.0 K in place of 10.0 K" in summarise_study(study)["ΔTmin matters"]
    assert "ΔTmin was only assumed, and it matters." in texts(written(study, tmp_path), "Summary")
    assert targeted(tmp_path / "near.csv", dt_min_K=10).better_approach is None
    assert targeted(tmp_path / "far.csv", FORBIDDEN).better_approach is None


def test_the_saving_under_other_prices_and_films(tmp_path):
    law = {"fixed": 0, "factor": 1000, "exponent": 1, "annuity": 0.1}
    study = four_stream_study(tmp_path, exchanger_cost=law, dt_min_K=10)
    extra = 1000 * (study.designs[0].area_m2 - study.no_recovery.area_m2)
    worst = study.sensitivity[-1]  # 70 % of the saving; twice the area, at 1.5 times the price
    assert (worst.saving_per_year, worst.extra_capital) == pytest.approx((0.7 * 5_665_000, 3 * extra))
    assert worst.net_saving_per_year == pytest.approx(0.7 * 5_665_000 - 0.3 * extra)
    assert worst.payback_years == pytest.approx(3 * extra / (0.7 * 5_665_000))
    assert "This saves 5,670,000 $/year" in word_advice(study, Units()).headline


def test_only_a_bent_exchanger_is_plotted_with_its_inner_approach(tmp_path):
    text = HEADER + "Gas,200,100,1000\nFeed,20,110,300\nFeed,110,111,700\nOil,90,60,50\nWash,20,40,50\n"
    problem = targeted(tmp_path / "bent.csv", text, dt_min_K=10).problem
    rows = [("X1", "Gas", "Feed", 1000), ("X2", "Oil", "Wash", 50)]
    paths = {"Gas": ["X1"], "Feed": ["X1"], "Oil": ["X2"], "Wash": ["X2"]}
    (chart,) = chart_profiles(design("own", problem, rows, paths))
    approach = chart.series[-1]
    assert (chart.title, approach.x, approach.y) == ("Inside X1", pytest.approx((300, 300)), pytest.approx((110, 130)))
