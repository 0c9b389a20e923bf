from dataclasses import replace
from xml.etree import ElementTree

import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath
from openpyxl import load_workbook

from extractor.stages.pipeline import Request, run_study
from pinchcore.existing.reuse import Reuse
from pinchcore.networks.design import DesignKind
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.model import Exchanger, Network
from pinchcore.report.flowsheet.diagram import COLD, HOT, KEPT_MATCH, LEFT_OUT, NEW_MATCH, RETIRED, UTILITY
from pinchcore.report.flowsheet.layout import lay_out_network, lay_out_today
from pinchcore.report.flowsheet.painting import paint_drawing
from pinchcore.report.flowsheet.shapes import Label
from pinchcore.report.flowsheet.sheet import draw_flowsheets, show_network_flowsheet
from pinchcore.report.toolkit import Book
from pinchcore.report.toolkit.drawing import drawing, render_figure
from pinchcore.report.workbook import write_workbook
from pinchcore.study import units_of
from tests.builders.graphs import exchanger, flow, unit
from tests.builders.random_plants import study_units
from tests.pinchcore.report.flowsheet.promises import find_centre, find_symbols, list_faults, list_texts
from tests.pinchcore.report.studies import (
    HEADER,
    SAMPLES,
    UTILITIES,
    design,
    four_stream_study,
    tangled_study,
    targeted,
    texts,
)


@pytest.fixture(scope="module")
def plant():
    """2 kW/K throughout. The feed is heated by 200 kW, and a drum cools the product by 240 kW."""
    feed, warm, hot = (flow(f"F{t_C}", "crude", 1.0, t_C) for t_C in (20, 70, 120))
    product, cool, cold = (flow(f"P{t_C}", "crude", 1.0, t_C) for t_C in (200, 80, 59))
    units = [
        unit("E-1", "heater", feed, warm),
        unit("E-2", "heater", warm, hot),
        unit("K-1", "compressor", hot, product),
        unit("V-1", "flash", product, cool),
        unit("P-1", "pump", cool, pumped := flow("Pumped", "crude", 1.0, 80)),
        exchanger("E-3", (pumped, cold), (flow("CW in", "water", 1.0, 20), flow("CW out", "water", 1.0, 30))),
        unit("E-4", "heater", cold, flow("Out", "crude", 1.0, 50)),
    ]
    study = study_units(units, exclude=["E-4"], utility=UTILITIES)
    heated, drum, cooled = (stream.name for stream in study.streams)
    rows = [("X1", drum, heated, 200), ("C1", drum, "Water", 40), ("C2", cooled, "Water", 42)]
    network = design("practical", study.problem, rows, {heated: ["X1"], drum: ["X1", "C1"], cooled: ["C2"]})
    return replace(study, designs=(network,), reuse={"practical": Reuse({"C1": "E-2", "C2": "E-3"}, 0.0, 0.0)})


def list_looks(sheet, **names):
    return [(shape.stroke, shape.fill) for shape in find_symbols(sheet, **names)]


def list_captions(sheet, name):
    return [label.text for label in sheet.labels if label.unit == name]


def test_each_duty_has_the_colour_of_how_it_was_read(plant):
    (sheet,) = lay_out_today(plant)
    expected = {"E-1": COLD, "V-1": HOT, "E-3 hot side": HOT, "E-3 cold side": UTILITY, "E-4": LEFT_OUT}
    for duty, look in expected.items():
        assert list_looks(sheet, duty=duty) == [(look.stroke, look.fill)]
    assert list_captions(sheet, "E-1") == ["E-1", "100.0 kW"]
    assert {look.meaning for look in expected.values()} <= set(list_texts(sheet))
    assert NEW_MATCH.meaning not in list_texts(sheet)


def test_a_match_has_two_sides_under_one_tag_and_what_it_replaces_is_grey(plant):
    (sheet,) = lay_out_network(plant, plant.designs[0])
    assert list_faults(sheet) == []
    assert list_looks(sheet, unit="X1") == [(NEW_MATCH.stroke, NEW_MATCH.fill)] * 2
    assert list_captions(sheet, "X1") == ["X1", "200.0 kW", "new"] * 2
    assert list_looks(sheet, unit="E-1") == list_looks(sheet, unit="E-2") == [(RETIRED.stroke, RETIRED.fill)]
    assert list_captions(sheet, "E-1") == ["E-1", "retired"]
    assert list_captions(sheet, "E-2") == ["E-2", "moved to C1"]
    assert list_captions(sheet, "C2") == ["C2", "42.00 kW", "Water", "reuses E-3"]
    assert "100.0°" in list_texts(sheet)  # 200 °C less 200 kW at 2 kW/K


def test_a_drums_exchangers_stand_in_its_feed_and_the_drum_itself_is_not_retired(plant):
    (sheet,) = lay_out_network(plant, plant.designs[0])
    compressor, cooler = (find_centre(*find_symbols(sheet, unit=name))[0] for name in ("K-1", "C1"))
    assert compressor < cooler < find_centre(*find_symbols(sheet, unit="V-1", duty=""))[0]
    assert "V-1 cooler" in list_texts(sheet)


def test_a_retrofit_says_what_is_kept_and_what_is_enlarged(plant):
    first, *others = plant.today.network.exchangers
    smaller = replace(plant.today.network, exchangers=(replace(first, owned_area_m2=0.01), *others))
    retrofit = evaluate_periods(DesignKind.RETROFIT, (smaller,), plant.today.schedule)
    (sheet,) = lay_out_network(plant, retrofit)
    assert list_captions(sheet, "E-1")[-1] == "enlarged"
    assert list_captions(sheet, "E-2")[-1] == "existing"
    assert RETIRED.meaning not in list_texts(sheet)


def test_a_table_gives_each_stream_from_supply_to_target(tmp_path):
    study = four_stream_study(tmp_path)
    (sheet,) = lay_out_network(study, study.designs[0])
    assert list_faults(sheet) == []
    y = next(label.y for label in sheet.labels if label.text == "B")
    on_line = sorted((label.x, label.text) for label in sheet.labels if -10 < label.y - y <= 0)
    # B gives 150 kW/K, so that 7,000, 8,000, 6,500 and 10,000 kW cool it by 46.7, 53.3, 43.3 and 66.7 K.
    assert " ".join(text for _, text in on_line) == "B 250.0° X1 203.3° X2 150.0° X5 106.7° C1 40.0°"
    assert KEPT_MATCH.meaning not in list_texts(sheet)
    (streams,) = lay_out_today(study)
    assert {shape.duty for shape in streams.shapes} == {"", *"ABCD"}


def test_us_units(tmp_path):
    study = four_stream_study(tmp_path, units="US")
    shown = list_texts(lay_out_network(study, study.designs[0])[0])
    assert {"482.0°", "25.59 MMBtu/h", "Temperatures are in °F."} <= set(shown)


def test_splits_within_splits_and_bypasses(tmp_path):
    study = tangled_study(tmp_path)
    (sheet,) = lay_out_network(study, study.designs[0])
    assert list_faults(sheet) == []
    shares = sorted((label.y, label.x, label.text) for label in sheet.labels if label.text.endswith("%"))
    assert [text for *_, text in shares] == ["40%", "50%", "30%", "70%", "10%"]
    assert "Trim cooler" in list_texts(sheet)


def test_over_periods_the_largest_duty_and_only_the_fixed_temperatures_are_shown(tmp_path):
    table = HEADER.strip() + ",start (h),end (h)\nHot,150,50,100,0,2\nCold,20,120,100,0,1\n"
    study = targeted(tmp_path / "batch.csv", table, utility=UTILITIES)
    paths = {"Hot": ("X1", "C1"), "Cold": ("X1",)}
    networks = tuple(
        Network((Exchanger("X1", "Hot", "Cold", kW), Exchanger("C1", "Hot", "Water", 100 - kW)), paths)
        for kW in (100, 0)
    )
    (sheet,) = lay_out_network(study, evaluate_periods(DesignKind.CHEAPEST, networks, study.schedule))
    assert list_captions(sheet, "C1") == ["C1", "100.0 kW", "Water"]
    assert [text for text in list_texts(sheet) if text.endswith("°")] == ["150.0°", "50.0°", "20.0°", "120.0°"]
    assert "Each duty is the largest of any period." in list_texts(sheet)


def test_a_workbook_without_the_graph_is_drawn_by_streams(plant, tmp_path):
    write_workbook(replace(plant, designs=(), flowsheet=None), tmp_path / "result.xlsx")
    study = run_study(tmp_path / "result.xlsx", Request("target", shows_costs=False))
    (sheet,) = lay_out_today(study)
    assert study.flowsheet is None
    assert list_faults(sheet) == []
    assert {duty.name for duty in plant.duties} <= {shape.duty for shape in sheet.shapes}
    assert list_looks(sheet, duty="E-3 cold side") == [(UTILITY.stroke, UTILITY.fill)]


def test_each_network_has_its_figure(plant):
    study = replace(plant, designs=(*plant.designs, replace(plant.designs[0], kind=DesignKind.CHEAPEST)))
    with drawing():
        names = {name for name, _ in draw_flowsheets(study)}
    assert names == {"Flowsheet today", "Integrated flowsheet: practical", "Integrated flowsheet: cheapest"}


def test_a_workbook_says_when_it_shows_only_some_parts(tmp_path, monkeypatch):
    monkeypatch.setattr("pinchcore.report.flowsheet.layout.MOST_ROWS", 1)
    study = four_stream_study(tmp_path)
    book = Book(units_of(study))
    show_network_flowsheet(book.page("Flowsheets", "Flowsheets"), study, study.designs[0])
    book.save(tmp_path / "book.xlsx")
    assert "Only the first 3 parts" in texts(load_workbook(tmp_path / "book.xlsx"), "Flowsheets")


def test_names_stay_text(tmp_path):
    names = ["<script>&'", "$x_{ $", "熱交換器", "a\x1bb"]
    study = four_stream_study(tmp_path, names)
    (sheet,) = lay_out_network(study, study.designs[0])
    assert list_faults(sheet) == []
    with drawing():
        painted = render_figure(paint_drawing(sheet), "svg")
        assert render_figure(paint_drawing(sheet)).startswith(b"\x89PNG")
    elements = list(ElementTree.fromstring(painted).iter())
    assert {*names[:3], "a\\x1bb"} <= {element.text for element in elements}
    assert not any(element.tag.endswith("script") for element in elements)
    assert names[0] in {each.duty for each in (*sheet.shapes, *sheet.labels)}


@pytest.mark.parametrize("weight", ["normal", "bold"])
@pytest.mark.parametrize("text", ["WWW MMM", "Cooling water", "-187.7°", "illicit", "E-101_A…Öl", "1,234 kW", "100%"])
def test_a_label_is_given_at_least_the_room_that_its_font_needs(text, weight):
    font = FontProperties(family="DejaVu Sans", weight=weight, size=100)
    needed = TextToPath().get_text_width_height_descent(text, font, ismath=False)[0]
    assert Label(0, 0, text, size=100, is_bold=weight == "bold").width >= 0.99 * needed


def test_an_exchangers_side_on_one_of_the_simulators_utilities_is_drawn_as_a_utility():
    (sheet,) = lay_out_today(targeted(SAMPLES / "aspen_octane_column.bkp"))
    words = [label.text for label in sheet.labels if label.duty == "E-103 cold"]
    assert "utility" in words
    assert "left out" not in words
