"""What is known of a duty beside its curve comes back from a workbook, with or without a column for it."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook

from pinchcore.report.workbook import write_workbook
from pinchcore.workbook_format.tables import DUTY_FLAGS
from tests.pinchcore.report.studies import targeted

# Constructed
TABLE = """name,type,supply T (°C),target T (°C),duty (kW),fluid,pressure (bar),humidity (kg/kg),mass flow (kg/s)
Exhaust,hot,90,70,100,humid air,1,0.02,5
Wash,cold,20,60,100,water,3,,
Milk,cold,20,60,100,,,,
Water side,hot,60,30,100,toluene,3,,
Jacket,cold,20,30,50,,,,
Spare,cold,20,30,50,,,,
"""


@pytest.mark.parametrize("has_columns", [True, False])
def test_a_utility_and_a_water_based_stream_come_back(tmp_path, has_columns):
    study = targeted(tmp_path / "plant.csv", TABLE, exclude=["Jacket", "Spare"])
    reason = "In any words." if has_columns else "It is cooling water drawn as a stream: a utility, not process heat."
    duties = [replace(d, is_utility=True, reason=reason) if d.name == "Jacket" else d for d in study.duties]
    write_workbook(replace(study, duties=tuple(duties), settings={}), path := tmp_path / "plant.xlsx")
    if not has_columns:
        book, keys = load_workbook(path), [f"flowpinch.streams.{key}" for key in DUTY_FLAGS]
        cells = [cell for row in book["Streams"].iter_rows() for cell in row if cell.value in keys]
        for cell in sorted(cells, key=lambda cell: -cell.column):
            book["Streams"].delete_cols(cell.column)
        book.save(path)
    again = targeted(path)
    assert [duty.name for duty in again.duties if duty.is_utility] == ["Jacket"]
    for found in study, again:
        assert [stream.name for stream in found.streams if stream.is_water_based] == ["Exhaust", "Wash", "Milk"]
