"""Saving a workbook whose cells hold both a formula and its value, of which openpyxl can write only one."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, BinaryIO
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from pinchcore.report.toolkit.cells import escape_codes

_CELL = re.compile(r'<c r="([A-Z]+\d+)"( s="\d+")?[^>]*?(?:/>|>.*?</c>)', re.DOTALL)


class _Archive(ZipFile):
    """Adds the formulas to each sheet on its way into the file."""

    formulas: dict[Any, dict[str, str]]  # by sheet and by cell

    def write(self, filename: Any, arcname: Any = None, *options: Any, **named: Any) -> None:
        sheet = next((sheet for sheet in self.formulas if sheet.path == f"/{arcname}"), None)
        if sheet is None:
            return super().write(filename, arcname, *options, **named)

        def add_formula(found: re.Match[str]) -> str:
            if (code := self.formulas[sheet].get(found[1])) is None:
                return found[0]
            value = sheet[found[1]].value
            kind, stored = ("str", escape(value)) if isinstance(value, str) else ("n", repr(value))
            # A part of a choice that is not taken may have no value, such as a payback where nothing is saved.
            kind, stored = ("e", "#NUM!") if stored in ("nan", "inf", "-inf") and kind == "n" else (kind, stored)
            return (
                f'<c r="{found[1]}"{found[2] or ""} t="{kind}"><f>{escape(escape_codes(code))}</f><v>{stored}</v></c>'
            )

        return self.writestr(arcname, _CELL.sub(add_formula, Path(filename).read_text("utf-8")))


def save_with_formulas(workbook: Workbook, formulas: Iterable[tuple[Any, str]], path: Path | BinaryIO) -> None:
    """The cells hold their values, so that a viewer which does not calculate shows them."""
    by_sheet = defaultdict[Any, dict[str, str]](dict)
    for cell, code in formulas:
        by_sheet[cell.parent][cell.coordinate] = code
    with _Archive(path, "w", ZIP_DEFLATED) as archive:
        archive.formulas = by_sheet
        ExcelWriter(workbook, archive).save()
