"""A form's refusal is in its own words and units."""

import re

import pytest

from extractor.settings.descriptions import list_descriptions
from extractor.workbench.changes import Sample
from extractor.workbench.forms import list_forms
from extractor.workbench.refusals import reword_for_form
from extractor.workbench.remedies import build_page_wording
from pinchcore.display.units import Units
from pinchcore.errors import InputError
from tests.extractor.workbench.steps import QUICK, change, fill

STEAM = {"name": "Steam", "kind": "hot", "price": 20}
WATER = {"name": "Water", "kind": "cold", "t_in_C": 10, "price": 1}


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ({"min_approach_K": -10}, "Minimum approach: the minimum approach cannot be -18. Give more than 0 °F."),
        ({"stream.H2.h_kW_m2K": "high"}, 'Stream, H2, Film coefficient: the film coefficient cannot be "high". Give a'),
        ({"utility": [STEAM | {"t_in_C": -300}, WATER]}, "cannot be -508. Give more than -459.67 °F."),
        (
            {"utility": [STEAM | {"t_in_C": 100, "t_out_C": 150}, WATER]},
            "Utility Steam: a hot utility cannot go from 212 to 302 °F.",
        ),
        ({"utility": [STEAM, WATER]}, 'a utility needs "Inlet", or "Steam pressure"'),
        ({"utility": [WATER | {"t_out_C": -300}, STEAM | {"t_in_C": 300}]}, "Utility Water, Outlet: the outlet cannot"),
        ({"exchanger_cost.interest": 8}, "Give less than 1. It is a fraction"),
        (
            {"heat_pump": {"evaporating_C": 100, "condensing_C": 50}},
            "above the 212 °F at which it evaporates, not at 122",
        ),
        ({"case": [{"name": name, "hours_per_year": 8000} for name in "AB"]}, 'Lower their "Hours a year".'),
        ({"stream.H9.zone": "North"}, "Stream: there is no"),
    ],
)
def test_it_names_the_field_and_quotes_what_was_typed(typed, told):
    with pytest.raises(InputError) as refusal:
        change(Sample(name="four_stream.csv").open(QUICK), fill(typed))
    text = build_page_wording(Units("US")).word(reword_for_form(refusal.value, Units("US")).text)
    assert told in text
    assert not re.search(r"_|settings|°C", text)


def test_no_help_in_a_form_names_a_flag_a_key_or_a_table():
    shown = {key for form in list_forms().values() for key in form.keys}
    helps = [
        f"{about.help} {about.computed_default}" for keys, about in list_descriptions().items() if keys[0] in shown
    ]
    assert [text for text in helps if re.search(r"--|\w_\w|\[", text)] == []
