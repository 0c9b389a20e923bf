"""What a cell holds, and how it looks."""

import math
import re
import unicodedata
from collections import deque
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from statistics import median
from typing import Any, Literal

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from pinchcore.display.text import printable
from pinchcore.display.units import FIXED_DECIMALS, MONEY_DIGITS, Shown, Units, count_decimals
from pinchcore.report.toolkit import colours
from pinchcore.report.toolkit.formulas import Formula, Node, Sentence

Tone = Literal["plain", "strong", "muted", "assumed", "warning", "chosen", "title", "heading", "header", "lead", "link"]

MOST_CHARACTERS = 32_000  # Excel's limit for a cell is 32,767
UNBOUNDED = "not finite"  # an area or a cost where temperatures touch or cross
RIGHT_MARGIN = "_W"  # in a number format; LibreOffice loses an indent on some numbers
AS_IT_IS = Shown("")
_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # which a spreadsheet would read as a character's code
_FONTS: dict[Tone, dict[str, Any]] = {
    "strong": {"bold": True},
    "chosen": {"bold": True},
    "muted": {"color": colours.GREY},
    "assumed": {"italic": True, "color": colours.PURPLE},
    "warning": {"color": colours.AMBER, "bold": True},
    "title": {"size": 16, "bold": True, "color": colours.INK},
    "heading": {"size": 12, "bold": True, "color": colours.INK},
    "header": {"bold": True, "color": colours.WHITE},
    "lead": {"size": 12, "color": colours.INK},
    "link": {"underline": "single", "color": colours.COLD},
}
_FILLS = {"header": colours.INK, "chosen": colours.CHOSEN, "lead": colours.PALE}


@dataclass(frozen=True, slots=True)
class Toned:
    """A value that stands out from its column. `editable` overrides the column's."""

    value: str | float | None
    tone: Tone = "plain"
    editable: bool | None = None


Value = str | float | Toned | None
Row = Sequence[Value]


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    quantity: str = ""  # empty for text
    editable: bool = False
    hidden: bool = False
    optional: bool = False  # left out if it is empty in every row
    widest: int = 230  # pixels; longer text wraps
    warns_of_loss: bool = False  # a value stands out for as long as it is negative


@dataclass(frozen=True, slots=True)
class CellStyle:
    tone: Tone = "plain"
    number_format: str = ""  # empty for text
    is_right: bool = False
    is_ruled: bool = False
    is_editable: bool = False
    is_boxed: bool = False
    is_centred: bool = False


@dataclass(frozen=True, slots=True)
class Place:
    """A cell that shows the value of a formula or of an input, in some unit."""

    cell: Any
    node: Node
    unit: Shown = AS_IT_IS

    @property
    def is_converted(self) -> bool:
        return (self.unit.factor, self.unit.offset) != (1, 0)


class Writer:
    """Puts values into the cells of one workbook, and notes where the live ones stand."""

    def __init__(self) -> None:
        self._styles: dict[tuple[CellStyle, bool], Any] = {}
        self.places = deque[Place]()

    def put(self, cell: Any, value: str | float | None, look: CellStyle, unit: Shown = AS_IT_IS) -> None:
        """A number is given as it is inside, and shown in `unit`."""
        if is_live := isinstance(value, Formula | Sentence):
            self.places.append(Place(cell, value.node, unit))
            value = value.node.value  # which is None for an input cell that is blank
        if isinstance(value, str):
            cell.value = escape_codes(printable(value))[:MOST_CHARACTERS]
            cell.data_type = "s"  # never a formula or an error code
        else:
            cell.value = value if value is None else unit(float(value))
        key = look, isinstance(value, str) and not is_live and value.startswith(("=", "+", "-", "@"))
        # Styling a cell afresh costs twenty times as much as copying the style of one like it.
        if key in self._styles:
            cell._style = copy(self._styles[key])
        else:
            _apply_style(cell, *key)
            self._styles[key] = copy(cell._style)


def escape_codes(text: str) -> str:
    return _ESCAPE.sub("_x005F_", text)


def _apply_style(cell: Cell, look: CellStyle, is_quoted: bool) -> None:
    cell.font = Font(**{"name": "Calibri", "size": 10, **_FONTS.get(look.tone, {})})
    if fill := colours.EDITABLE if look.is_editable else _FILLS.get(look.tone):
        cell.fill = PatternFill("solid", fgColor=fill)
    side, is_text = "center" if look.is_centred else "right" if look.is_right else "left", not look.number_format
    cell.alignment = Alignment(side, "center", wrap_text=is_text, indent=int(look.is_ruled and is_text))
    if look.is_ruled:
        cell.border = Border(bottom=Side("thin", color=colours.RULE))
    if look.is_boxed:
        rule = Side("thin", color=colours.RULE)
        cell.border = Border(left=rule, right=rule, top=rule, bottom=rule)
    if not is_text:
        cell.number_format = look.number_format
    cell.quotePrefix = is_quoted  # so that it stays text when someone edits it


def tabulate_as_text(
    columns: Sequence[Column], rows: Iterable[Row], units: Units
) -> list[tuple[Column, list[tuple[str, Tone]]]]:
    """A table for the terminal or the page, column by column. An optional column with nothing in it is left out."""

    def write(cell: Value, column: Column) -> tuple[str, Tone]:
        toned = cell if isinstance(cell, Toned) else Toned(cell)
        if toned.value is None or isinstance(toned.value, str):
            return str(toned.value or ""), toned.tone
        is_finite = math.isfinite(toned.value)
        tone = "warning" if column.warns_of_loss and toned.value < 0 else toned.tone
        return units.number(column.quantity or "number", float(toned.value)) if is_finite else UNBOUNDED, tone

    by_column = list(zip(*rows, strict=True)) or [()] * len(columns)
    written = ((column, [write(cell, column) for cell in own]) for column, own in zip(columns, by_column, strict=True))
    return [(column, own) for column, own in written if not column.optional or any(text for text, _ in own)]


def font_size(tone: Tone) -> float:
    return float(_FONTS.get(tone, {}).get("size", 10))


def count_column_decimals(quantity: str, values: Sequence[float]) -> int:
    """The decimals of a whole column, so that the points line up.

    >>> count_column_decimals("power", [7500.0, 0.0, 120.0, 30000.0]), count_column_decimals("area", [1.5, 12.4, 17.0])
    (0, 2)
    """
    if quantity in FIXED_DECIMALS:
        return FIXED_DECIMALS[quantity]
    sizes = [abs(value) for value in values if 1e-9 < abs(value) < math.inf]
    digits = 3 if quantity in ("coefficient", "number") else 4
    return min(count_decimals(median(sizes), digits), count_decimals(max(sizes), digits + 1)) if sizes else 0


def count_cell_decimals(quantity: str, usual: int, value: float) -> int:
    """The decimals of one cell, as a value far smaller than its neighbours must not look like zero."""
    digits = 4 if quantity == "as typed" else 2
    return usual if quantity in FIXED_DECIMALS or abs(value) < 1e-6 else max(usual, count_decimals(value, digits))


def choose_number_format(places: int) -> str:
    return "#,##0" + "." * bool(places) + "0" * places


def choose_money_format(value: float, largest: float) -> str:
    """About three digits of an amount, in thousands or millions unless its whole column is small. The cell is exact.

    >>> choose_money_format(612_701, 993_131), choose_money_format(12_889, 993_131), choose_money_format(450, 9000)
    ('#,##0," k"', '#,##0.0," k"', '#,##0')
    """
    if largest < 1e4 or abs(value) < 1e3:
        return choose_number_format(0)
    scale, suffix = (1e6, ',," M"') if abs(value) >= 1e6 else (1e3, '," k"')
    return choose_number_format(count_decimals(value / scale, MONEY_DIGITS)) + suffix


def measure_text(text: str) -> float:
    """The width of a text in pixels, at 10 points.

    >>> measure_text("熱") > measure_text("W") > measure_text("w")
    True
    """
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return 5.9 * len(text) + 2.0 * sum(map(str.isupper, text)) + 7.5 * wide


def count_lines(text: str, width: float) -> int:
    """How many lines the text takes when it is wrapped to so many pixels."""
    lines, used = 1, -3.0
    for size in map(measure_text, text.split(" ")):
        if used > 0 and used + 3 + size > width:
            lines, used = lines + 1, -3.0
        more, used = divmod(used + 3 + size, width + 1)
        lines += int(more)
    return lines
