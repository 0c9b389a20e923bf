from dataclasses import replace

import pytest
from openpyxl import load_workbook

from pinchcore.networks.design import DesignKind
from pinchcore.report.workbook import write_workbook
from tests.pinchcore.report.studies import cell, four_stream_study


def test_the_sheets_behind_the_recommendation(tmp_path):
    study = four_stream_study(tmp_path, dt_min_K=10)
    by_units = replace(study.no_recovery, kind=DesignKind.BY_UNITS), replace(study.designs[0], kind=DesignKind.BY_UNITS)
    write_workbook(
        replace(study, designs=(replace(by_units[1], kind=DesignKind.PRACTICAL),), by_units=by_units),
        tmp_path / "a.xlsx",
    )
    book = load_workbook(tmp_path / "a.xlsx", data_only=True)
    asked = [cell(book, "Alternatives", "No recovery", "Name to ask for", skip).value for skip in (1, 2)]
    assert asked == ["4_units", "practical"]
    assert len(book["Alternatives"]._charts) == 3
    saving = cell(book, "Business case", "Energy prices 30 % lower", "Operating cost saved ($/year)")
    assert (saving.value, saving.number_format) == (pytest.approx(0.7 * 5_665_000), '#,##0.00,," M"_W')
