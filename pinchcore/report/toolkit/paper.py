"""How a sheet lies on paper: its size, its way up, and where its pages end. Lengths are in pixels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

MOST_BREAKS = 1000  # Excel takes 1,026
FIRST_ROWS = 8  # of a table that is longer than a page, which stay with its heading


@dataclass(frozen=True, slots=True)
class Paper:
    """The room inside the margins."""

    width: int
    height: int
    is_large: bool = False


LANDSCAPE, PORTRAIT = Paper(1030, 690), Paper(715, 975)  # on A4, and about as much on Letter
LARGE = Paper(1500, 1000, is_large=True), Paper(1040, 1460, is_large=True)  # on A3


def break_pages(heights: Sequence[float], blocks: Mapping[int, int], room: float, header: int = 0) -> list[int]:
    """The last row of each page but the last. `blocks` has the last row that belongs with each first one.

    `header` is a row that every later page repeats.

    >>> break_pages([20] * 12, {4: 7}, room=100), break_pages([20] * 12, {}, room=100, header=2)
    ([3, 8], [5, 9])
    """
    breaks, used, tops = list[int](), 0.0, [0.0, *accumulate(heights)]
    for row, height in enumerate(heights, 1):
        last = min(blocks.get(row, row), len(heights))
        if row <= header <= last or tops[last] - tops[row - 1] > room:
            last = min(last, row + FIRST_ROWS)
        if used and used + tops[last] - tops[row - 1] > room + 1e-6:
            breaks.append(row - 1)
            used = heights[header - 1] if 0 < header < row else 0.0
        used += height
    return breaks


def set_up_pages(sheet: Worksheet, paper: Paper, breaks: Sequence[int], header: int) -> None:
    """The sheet's width fills the paper's."""
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup, margins = sheet.page_setup, sheet.page_margins
    setup.orientation = "portrait" if paper.height > paper.width else "landscape"
    setup.paperSize = int(sheet.PAPERSIZE_A3 if paper.is_large else sheet.PAPERSIZE_A4)
    setup.fitToWidth, setup.fitToHeight = 1, int(not breaks)
    margins.left = margins.right = margins.top = 0.4
    margins.bottom, margins.footer, margins.header = 0.55, 0.25, 0.2
    if sheet.oddFooter is not None:
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
    if breaks and header:
        sheet.print_title_rows = f"{header}:{header}"
    for row in breaks[:MOST_BREAKS]:
        sheet.row_breaks.append(Break(row))
