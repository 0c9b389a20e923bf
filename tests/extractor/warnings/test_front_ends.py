"""The samples' notes in US units, on the sheets that are read for advice and on the page."""

import io
import json
import re

import pytest
from openpyxl import load_workbook

from extractor.results.serialising import serialise_study
from extractor.stages.pipeline import Request, run_study
from extractor.workbench.changes import Designing
from extractor.workbench.remedies import build_page_wording
from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from pinchcore.display.units import Units
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort
from pinchcore.notes import Remedy, phrase
from pinchcore.report.remedies import build_workbook_wording
from pinchcore.report.workbook import write_workbook
from tests.builders.editor import Editor
from tests.pinchcore.report.studies import cell
from tests.samples import FOUR_STREAM, SAMPLES

QUICK = Effort(scale=0.02)
# Electric power is in kW in every system.
SI_AMOUNT = re.compile(r"\d (?:°C|K|kW(?! of power| of it|, and few)|MWh|m²|m³|bar|kg/[shm]³?|kJ/kg|W/m²)(?![\w-])")
FLAG, TYPED = re.compile(r"(?<![\w-])--[a-z]"), re.compile(r"study\.\w|\[\[?[a-z_.]+\]|\b[a-z]+(?:_[A-Za-z0-9]+)+\b")
INPUT_SHEETS = "Settings", "Streams", "Network", "Utility data", "Plant data", "As written", "Drawing data", "Workings"
CASES = {
    "aniline.fsd": {},
    "aspen_gas_compression.xlsx": {},
    "hysys_naphtha_flash.xlsx": {},
    "fluids.csv": {"steam_turbine": {}, "gas_engine": {}},
    "salt_batch.csv": {},
    "site.csv": {"utility": [{"name": "Steam 5 bar", "kind": "hot", "pressure_bar": 5, "price_per_tonne": 20}]},
    "seasons.csv": {"case": [{"name": "Low", "hours_per_year": 4000, "flow": 0.5}]},
}


def drop_names(text, study):
    """Longest first. A utility may be called "Refrigerant at -20 °C"."""
    names = {"max_recovery", "_units", study.source_name, *(each.name for each in (*study.utilities, *study.streams))}
    names.add(study.source_name.rpartition(".")[0])  # the Summary's title
    for name in sorted(names, key=len, reverse=True):
        text = text.replace(name, "")
    return text


def read_advice(study):
    write_workbook(study, file := io.BytesIO())
    sheets = (sheet for sheet in load_workbook(file, data_only=True) if sheet.title not in INPUT_SHEETS)
    return [
        each.value
        for sheet in sheets
        for row in sheet.iter_rows(
            max_col=2 if sheet.title == "Origin" else None, min_row=11 * (sheet.title == "Origin")
        )
        for each in row
        if isinstance(each.value, str) and not each.value.startswith("=")
    ]


@pytest.mark.parametrize("name", CASES)
def test_a_us_study_leaves_no_si_amount_and_only_the_terminal_names_flags(name):
    state = open_state(Upload.read(SAMPLES / name), {"units": "US", **CASES[name]}, QUICK)
    if name in ("aniline.fsd", "salt_batch.csv"):
        state = Designing(designs=("retrofit",) if state.study.today else ("practical",)).apply(state, QUICK)
    views = [VIEWS[view](state, Choice()) for view in ("notes", "plant", "targets", "networks")]
    views += [VIEWS["duty"](state, Choice(duty=duty.name)) for duty in state.study.duties]
    page = drop_names(json.dumps(views, ensure_ascii=False), state.study)
    sheets = drop_names("\n".join(read_advice(state.study)), state.study)
    assert "ΔTmin" in page
    assert "°F" in sheets
    for text in page, sheets:
        assert [text[found.start() - 60 : found.end()] for found in SI_AMOUNT.finditer(text)] == []
        assert FLAG.findall(text) == []
        assert "Phrase(" not in text
    assert TYPED.findall(sheets) == []


@pytest.mark.parametrize(
    ("words", "on_sheet", "on_page"),
    [
        (phrase("{@dt_min_K}"), '"ΔTmin" on the Settings sheet', '"ΔTmin" in the Targets view'),
        (phrase("{@utility:under}"), "on the Utility data sheet", "in the Utilities form of Settings"),
        (
            phrase("{:add}", Remedy(("include",), ["R-1", "R-2"])),
            'set "Use" to yes for R-1, R-2 on the Streams sheet',
            "switch R-1, R-2 on in the Plant view",
        ),
        (
            phrase("{:add}", Remedy(("mixing",), "isothermal")),
            'set "Mixing" to isothermal on the Settings sheet',
            'set "Mixing" to isothermal in the Reading form of Settings',
        ),
        (
            phrase("{:example}", Remedy(("stream", "H1", "h_kW_m2K"), 1.0)),
            "176.1 Btu/h ft² °F on the Streams sheet",
            '"H1: Film coefficient" set to 176.1 Btu/h ft² °F in the Streams form of Settings',
        ),
    ],
)
def test_each_front_end_names_its_own_control(words, on_sheet, on_page):
    study = run_study(FOUR_STREAM, Request("extract", {"units": "US"}))
    assert (build_workbook_wording(study).word(words), build_page_wording(Units("US")).word(words)) == (
        on_sheet,
        on_page,
    )


def test_an_error_on_the_page_names_no_flag():
    with pytest.raises(InputError, match="--network") as caught:
        open_state(Upload.read(FOUR_STREAM), {"improve_network": "rest"}, QUICK)
    assert build_page_wording(Units()).word(caught.value.phrases["remedy"]).startswith("Give one with the Grid view")


def test_a_setting_that_a_note_names_has_a_row_that_answers_it(tmp_path):
    editor = Editor(run_study(SAMPLES / "salt_batch.csv", Request("target")), tmp_path)
    sheet = load_workbook(editor.path, data_only=True)["Notes"]
    notes = [each for row in sheet.values for each in row if isinstance(each, str)]
    assert any('Give "Batch: Batches a year" on the Settings sheet.' in each for each in notes)
    editor.set("Settings", "Batch: Batches a year", "Value", 300)
    assert editor.study().schedule.batches_per_year == 300


def test_such_a_row_adds_to_a_table_that_was_given_empty(tmp_path):
    editor = Editor(run_study(FOUR_STREAM, Request("target", {"gas_turbine": {}})), tmp_path)
    editor.set("Settings", "Gas turbine: Efficiency", "Value", 0.3)
    assert editor.study().settings["gas_turbine"] == {"efficiency": 0.3}


def test_the_json_words_a_breach_that_holds_an_amount(tmp_path):
    (table := tmp_path / "frost.csv").write_text(
        "name,supply T (C),target T (C),duty (kW)\nWater,90,40,50\nLNG,-60,-10,50"
    )
    unit = {"id": "X1", "hot": "Water", "cold": "LNG", "duty_kW": 50}
    network = {"exchangers": [unit], "paths": {"Water": ["X1"], "LNG": ["X1"]}}
    own = serialise_study(open_state(Upload.read(table), {"network": network}, QUICK).study)["networks"][0]
    assert own["breaches"] == [{"unit": "X1", "text": "X1 could freeze Water, since LNG enters at -60.0 °C"}]


def test_an_assumed_price_in_us_units_is_shown_to_few_digits(tmp_path):
    study = run_study(FOUR_STREAM, Request("target", {"units": "US"}))
    price = cell(Editor(study, tmp_path).book, "Utility data", "Cooling water", "Price")
    assert price.value != round(price.value, 8)
    assert re.match(r"#,##0\.0{2,4}(?!0)", price.number_format)
