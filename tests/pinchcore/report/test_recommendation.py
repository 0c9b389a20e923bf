"""The recommendation in words, and that every front end shows the same one. The plants are constructed."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook

import flowpinch
from extractor.cli.summary import print_summary
from extractor.results.result import Result
from pinchcore.display.units import Units
from pinchcore.networks.design import DesignKind
from pinchcore.report.advice import word_advice
from pinchcore.report.comparison import write_comparison
from pinchcore.report.workbook import write_workbook
from pinchcore.study import units_of
from tests.pinchcore.business.plants import COSTS, LAW, build_problem, build_retrofit, build_study, lay_out, recover
from tests.pinchcore.report.studies import HEADER, UTILITIES, cell, four_stream_study, targeted, texts

PROBLEM = build_problem()
RETROFIT = build_retrofit(PROBLEM, recover("practical", PROBLEM, 1700, owned=()))
HEADLINE = (
    "Carry out 2 projects on today's plant, for 200,000 $ in all. This saves 283,000 $/year and pays back in 8 months."
)


def advise(study):
    return word_advice(study, units_of(study))


def advise_new(duty_kW, problem=PROBLEM):
    return advise(build_study(problem, recover("practical", problem, *[duty_kW] * bool(duty_kW), owned=())))


def test_the_terminal_leads_with_the_projects(capsys):
    print_summary(RETROFIT, with_streams=False)
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[1].startswith(f"Recommendation {HEADLINE}")
    assert lines[2:5] == ["Project 1 Install X1, of 1,000 kW.", "Project 2 Install X2.", "Retire H1."]
    # 73,000 * 6.7101 - 100,000; ten years at 72.7 % are worth 1.37 yearly sums; (14,903 - 73,000) / 600
    assert "Project 2 100,000 73,000 1.37 390,000 73 600.0 -97" in lines


def test_the_summary_leads_with_the_projects_and_shows_their_flowsheet(tmp_path):
    write_workbook(RETROFIT, tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx", data_only=True)
    assert texts(book, "Summary").splitlines()[2].startswith(HEADLINE)
    titles = "Project 1", "Project 2", "Projects 1 and 2"
    savings = [cell(book, "Summary", title, "Saving ($/year)").value for title in titles]
    assert savings == pytest.approx([210_000, 73_000, 283_000])
    assert "Retire H1." in texts(book, "Summary")
    assert "designed from scratch (the practical network) would take 400,000 $" in texts(book, "Alternatives")
    assert len(book["Summary"]._images) == 1


def test_the_sheet_of_projects_lists_each_purchase_once(tmp_path):
    write_workbook(RETROFIT, tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx", data_only=True)
    bought = [row[:3] for row in book["Business case"].values if row[1] == "new exchanger"]
    assert bought == [("Project 1", "new exchanger", "X1"), ("Project 2", "new exchanger", "X2")]
    assert cell(book, "Business case", "Project 2", "Saved by recovery ($/year)").value == pytest.approx(73_000)
    assert cell(book, "Business case", "After project 2", "Heating (kW)").value == pytest.approx(700)


def test_a_rating_of_an_own_network_makes_no_business_case(tmp_path):
    """Its areas are taken as owned, so it would seem to cost nothing."""
    (table := tmp_path / "two.csv").write_text(HEADER + "H,200,100,1000\nC,50,150,1000\n", encoding="utf-8")
    unit = {"id": "X1", "hot": "H", "cold": "C", "duty_kW": 1000, "area_m2": 60}
    result = flowpinch.rate(table, network={"exchangers": [unit], "paths": {"H": ["X1"], "C": ["X1"]}})
    assert (len(result.ratings), result.recommendation) == (1, {})


def test_the_json_and_the_tables_of_the_api_have_the_same_record():
    result = Result(RETROFIT, ())
    found = result.recommendation
    assert (found["network"], found["baseline"], found["interest"], found["years"]) == (
        "retrofit",
        "existing",
        0.08,
        10,
    )
    assert found["text"].startswith(HEADLINE)
    assert found["recovery_saving_per_year"] + found["utility_saving_per_year"] == pytest.approx(283_000)
    # 200,000 / 6.7101 a year are 10.53 % of the saving, and low steam costs 25 a MWh.
    assert found["break_even_price"]["price_per_MWh"] == pytest.approx(25 * 0.10532, rel=1e-3)
    assert list(result.projects["work"]) == ["Install X1, of 1,000 kW.", "Install X2. Retire H1."]
    assert list(result.projects["total_investment"]) == pytest.approx([100_000, 200_000])


def test_scenarios_are_compared_by_their_recommendations(tmp_path):
    new = build_study(PROBLEM, recover("practical", PROBLEM, 1000, owned=()))
    write_comparison({"Old": RETROFIT, "New": new}, tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx", data_only=True)
    assert [cell(book, "Comparison", name, "Investment ($)").value for name in ("Old", "New")] == [200_000, 100_000]
    assert HEADLINE in texts(book, "Comparison")


def test_us_units_reach_the_work_and_the_cost_per_tonne():
    assert advise(replace(RETROFIT, unit_system="US")).work["Project 1"] == ["Install X1, of 3.412 MMBtu/h."]
    assert Units("US").amount("carbon price", 100) == "91 $/short ton"


def test_the_break_even_is_given_and_no_certainty_is_claimed():
    points = advise(RETROFIT).key_points
    assert "fall to 11 % of those used here: Low at 2.63 $/MWh in place of 25 $/MWh." in points["Break-even"]
    assert "Project 2 is the first to stop paying, at 20 %." in points["Break-even"]
    assert "every case" not in " ".join(points.values())


def test_a_weak_project_does_not_hide_behind_a_strong_one():
    """At 400,000 a unit, the second saves 73,000 for a charge of 59,612. Cheap energy or dear capital turn that."""
    dear = replace(LAW, fixed=400_000)
    text = advise(build_retrofit(build_problem(costs=replace(COSTS, process=dear)))).key_points["Sensitivity"]
    assert text.endswith("at worst. Project 2 does not pay in 3 of them.")


def test_a_price_that_was_not_given_is_called_assumed(tmp_path):
    study = four_stream_study(tmp_path)
    assert "energy prices" not in advise(study).key_points["Assumed"]
    unpriced = targeted(tmp_path / "four.csv", utility=[{"name": "Steam", "kind": "hot", "t_in_C": 250}, UTILITIES[1]])
    design = replace(study.designs[0], net_duties=())
    assert "assumed: energy prices" in advise(replace(unpriced, designs=(design,))).key_points["Assumed"]


def test_both_parts_of_the_saving_are_named():
    wasteful = lay_out("existing", PROBLEM, ("C2", "H2"), Gas=[("C2", "Brine", 2400)], Feed=[("H2", "High", 2000)])
    text = advise(build_study(PROBLEM, recover("practical", PROBLEM, 1000, owned=()), today=wasteful)).key_points
    assert text["Saving"] == (
        "Heating falls by 1,000 kW, or 50 %. Recovered heat saves 800,000 $/year, and serving the same heat with "
        "other utilities saves 510,000 $/year."
    )


def test_a_network_that_does_not_pay_is_not_advised():
    advice = advise_new(50)  # 10,500 a year against a charge of 14,903
    assert advice.headline.startswith("At these prices the practical network does not pay.")
    assert advice.key_points["Break-even"].startswith("It would pay if energy prices rose to 142 %")


def test_with_nothing_to_recover_no_saving_is_claimed():
    advice = advise_new(0)
    assert advice.headline.startswith("No heat recovery was found that pays")
    assert (advice.rows, list(advice.key_points)) == ((), ["Assumed"])


def test_an_annuity_alone_is_explained():
    costs = replace(COSTS, process=replace(LAW, annuity=0.25), interest=None, years=None)
    assert "25 % of the capital charged each year" in advise_new(1000, build_problem(costs=costs)).measures


def test_a_retrofit_that_changes_nothing_is_not_shown_beside_today(tmp_path):
    today = recover("existing", PROBLEM)
    write_workbook(build_study(PROBLEM, replace(today, kind=DesignKind.RETROFIT), today=today), tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx", data_only=True)
    assert "Keep today's plant, at 700,000 $/year. No change was found that pays" in texts(book, "Summary")
    assert "Retrofit" not in (*book.sheetnames, *texts(book, "Summary").splitlines())
