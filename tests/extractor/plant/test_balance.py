"""Heat that no duty holds, and the balance of each unit."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook

from adapters.plant.graph import ColumnEnd, Stage, StagedColumn
from adapters.plant.materials import Material
from pinchcore.report.workbook import write_workbook
from tests.builders.graphs import flow, list_left_out, read_plant, study_plant, unit
from tests.builders.summaries import matches, warns
from tests.builders.wording import words_of

COLD, WARM = flow("a", "crude", 1, 20), flow("b", "crude", 1, 70)
HOT, COOLED = flow("c", "feed", 1, 200), flow("d", "feed", 1, 100)


@pytest.mark.parametrize("kind", ["other", "separator", "pipe"])
def test_heat_that_only_the_streams_show_is_listed_and_can_be_put_back(stated_form, kind):
    units = [unit("U", kind, COLD, WARM)]
    source = read_plant(stated_form, units)
    assert [(duty.kind, duty.duty_kW, duty.included) for duty in source.duties] == [("cold", 100, False)]
    assert warns(source, "gain 100 kW", "study.include.U = true")
    (stream,) = study_plant(stated_form, units, include=("U",))[0].streams
    assert (stream.t_supply_C, stream.t_target_C, stream.duty_kW) == (20, 70, 100)


def test_a_script_is_listed_side_by_side_where_its_streams_pair_up(stated_form):
    source = read_plant(stated_form, [unit("U", "other", [COLD, HOT], [COOLED, WARM], unread="a script")])
    assert list_left_out(source) == [("U", "cold"), ("U", "hot")]
    assert matches(source) == {("U side 2", "U side 1"): 100}


def test_an_absorber_that_loses_heat(stated_form):
    stages = {1: Stage(70, 1), 2: Stage(80, 1)}
    absorber = unit("A", "column", [COLD, HOT], [WARM, flow("d", "feed", 1, 60)], column=StagedColumn(stages))
    (duty,) = read_plant(stated_form, [absorber]).duties
    assert (duty.kind, duty.duty_kW, duty.included) == ("hot", pytest.approx(40), False)


def split(column):
    products = [flow("top", "crude", 1, 60), flow("bottom", "crude", 1, 140)]
    return [unit("T", "column", flow("feed", "crude", 2, 75), products, column=column)]


@pytest.mark.parametrize("stages", [{}, {number: Stage(None, None) for number in range(1, 6)}])
def test_a_column_with_no_stage_temperatures_gets_level_loads(stated_form, stages):
    study, _ = study_plant(stated_form, split(StagedColumn(stages, ColumnEnd(-900), ColumnEnd(1000))))
    found = [(each.t_supply_C, each.t_target_C, each.duty_kW) for each in study.streams]
    assert found == [(60, 60, 900), (140, 140, 1000)]


def test_a_total_reboiler_runs_from_the_bubble_point_to_the_dew_point(stated_form):
    """Equimolar benzene and toluene at 1 atm boil from 92.1 °C to 98.8 °C, by Raoult's law."""
    liquid = Material(molar_flow_kmol_s=0.03, mole_fractions={"benzene": 0.5, "toluene": 0.5})
    stages = {number: Stage(92.1, 1.013, liquid, liquid) for number in (9, 10)}
    study, notes = study_plant(stated_form, split(StagedColumn(stages, None, ColumnEnd(1000, True, True))))
    assert study.streams[0].t_target_C == pytest.approx(98.8, abs=0.7)
    assert not any(" %" in each for each in words_of(notes.warnings))


def test_the_balance_shows_where_all_heat_goes(stated_form):
    pumped = flow("p", "crude", 1, 21, 20)
    units = [
        unit("P", "pump", COLD, pumped),
        unit("H", "heater", pumped, WARM),
        unit("V", "valve", WARM, flow("v", "crude", 1, 90, 1)),
        unit("U", "other", HOT, COOLED),
        replace(unit("Z", "mixer", flow("y", "crude", 1, 20), flow("z", "crude", 1, 20)), outlets=()),
    ]
    study, notes = study_plant(stated_form, units)
    found = {
        each.unit: (each.gain_kW, each.work_kW, each.heating_kW, each.left_out_kW, each.unexplained_kW)
        for each in study.balance
    }
    assert found == {
        "P": (2, 2, 0, 0, 0),
        "H": (98, 0, 98, 0, 0),
        "V": (40, 0, 0, 0, 40),
        "U": (-100, 0, 0, -100, 0),
        "Z": (None, 0, 0, 0, None),
    }
    assert any("V takes no heat or work" in each for each in words_of(notes.warnings))


def test_the_balance_sheet_adds_up(stated_form, tmp_path):
    units = [unit("H", "heater", COLD, WARM), unit("V", "valve", WARM, flow("v", "crude", 1, 90, 1))]
    write_workbook(study_plant(stated_form, units)[0], tmp_path / "book.xlsx")
    rows = {row[0]: row[1] for row in load_workbook(tmp_path / "book.xlsx")["Duties"].iter_rows(values_only=True)}
    assert (rows["Unexplained gains"], rows["Net, which the products carry away"]) == (40, 140)
