"""Every setting has its words on the schema, and the sheets and the forms show those. The inputs are constructed."""

from dataclasses import dataclass

import pytest
from openpyxl import load_workbook

import flowpinch
from extractor.settings.descriptions import describe_setting, list_descriptions
from extractor.settings.keys.base import build_table, read_declared
from pinchcore.display.units import Units
from pinchcore.setting_descriptions import declare_setting
from tests.samples import FOUR_STREAM


def test_no_setting_lacks_its_words_and_each_quantity_has_a_us_unit():
    descriptions = list_descriptions().values()
    assert [each.keys for each in descriptions if not (each.title and 0 < len(each.help) <= 80)] == []
    assert all(Units("US").of(each.quantity).label for each in descriptions if each.quantity)


@pytest.mark.parametrize(
    ("keys", "quantity"),
    [
        (("case", "fouling_m2K_kW"), "fouling"),
        (("case", "stream", "zone", "duty_kW"), "power"),
        (("storage", "density_kg_m3"), "density"),
        (("storage", "largest_m3"), "volume"),
        (("existing_area_m2", "E-1"), "area"),
        (("utility", "price_per_GJ"), "money"),
        (("utility", "co2_kg_kWh"), "emission factor"),
        (("retrofit", "split_cost"), "money"),
    ],
)
def test_a_key_path_leads_through_lists_and_names_to_its_quantity(keys, quantity):
    assert describe_setting(*keys).quantity == quantity


def test_what_is_no_setting_has_no_description():
    assert [describe_setting("dtmin"), describe_setting("dt_min_K", "x"), describe_setting()] == [None] * 3


@pytest.mark.parametrize(("quantity", "us"), [("density", 0.06243), ("fouling", 0.005678), ("specific heat", 0.2388)])
def test_the_units_of_settings_agree_with_the_conversion_tables(quantity, us):
    assert Units("US").of(quantity)(1) == pytest.approx(us, rel=1e-3)


def test_a_declared_field_is_a_checked_setting_with_no_further_code():
    @dataclass
    class Limits:
        most: int = declare_setting("Most", "Of anything", 3, "most_things", ge=1)

    table = build_table(Limits)
    assert [Limits(**read_declared(Limits, table(**given))).most for given in ({}, {"most_things": 5})] == [3, 5]
    with pytest.raises(ValueError, match="greater than or equal to 1"):
        table(most_things=0)


def test_the_settings_sheet_names_every_row_and_its_unit(tmp_path):
    settings = {"units": "US", "min_approach_K": 5, "stream": {"C1": {"hottest_utility_C": 300}}}
    flowpinch.extract(FOUR_STREAM, settings=settings).save_workbook(tmp_path / "a.xlsx")
    rows = [[cell for cell in row if cell is not None] for row in load_workbook(tmp_path / "a.xlsx")["Settings"].values]
    found = {row[0]: row[1:] for row in rows if row}
    assert found["Minimum approach (°F)"][0] == 9
    value, _, key, meaning, *_ = found["C1: Hottest partner (°C)"]
    assert (value, key, meaning.endswith("572.0 °F.")) == (300, "stream.C1.hottest_utility_C", True)
