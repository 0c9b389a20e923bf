"""Formats that follow a live figure: amber while it is a loss, whole units once it has become small, and an alarm."""

import math
from collections import defaultdict
from typing import Any

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.worksheet import Worksheet

from pinchcore.report.toolkit import colours
from pinchcore.report.toolkit.cells import RIGHT_MARGIN, choose_number_format

_WHOLE_UNITS = NumberFormat(390, choose_number_format(0) + RIGHT_MARGIN)  # a number beyond the cells' own formats
_AMBER = Font(bold=True, color=colours.AMBER)


def add_alarm(sheet: Worksheet, name: str, text: str) -> None:
    """While the cell of that name is above zero, the sheet shows this text of ours on red, in place of its title."""
    wording = NumberFormat(_WHOLE_UNITS.numFmtId + 1, f'0;0;0;"{text}"')
    style = DifferentialStyle(Font(color=colours.WHITE), wording, PatternFill("solid", bgColor=colours.HOT))
    sheet.conditional_formatting.add("A1", Rule("expression", formula=[f"{name}>0"], dxf=style))


class Highlights:
    """Gathers a sheet's cells, so that each rule is written once."""

    def __init__(self) -> None:
        self._cells = defaultdict[tuple[int, bool], list[str]](list)

    def add(self, cell: str, live_money: float, *, warns_of_loss: bool) -> None:
        """Money is shown in the thousands or millions that suit it now. A hundredth of it must not read as 0 k."""
        limit = 10 ** (math.floor(math.log10(abs(live_money))) - 1) if abs(live_money) >= 1000 else 0
        if limit or warns_of_loss:
            self._cells[limit, warns_of_loss].append(cell)

    def apply(self, sheet: Worksheet) -> None:
        """LibreOffice takes only the first rule that holds, so a small loss has one of its own."""
        for (limit, warns), cells in self._cells.items():
            rules: list[tuple[Any, list[float], DifferentialStyle]] = []
            if limit and warns:
                rules.append(("between", [-limit, -0.5], DifferentialStyle(_AMBER, _WHOLE_UNITS)))
            if limit:
                rules.append(("between", [-limit, limit], DifferentialStyle(numFmt=_WHOLE_UNITS)))
            if warns:
                rules.append(("lessThan", [0], DifferentialStyle(_AMBER)))
            for test, bounds, style in rules:
                rule = Rule("cellIs", operator=test, formula=list(map(str, bounds)), dxf=style)
                sheet.conditional_formatting.add(" ".join(cells), rule)
