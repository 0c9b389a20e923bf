"""Column widths, row heights and picture sizes of a sheet, settled once it is full. Lengths are in pixels.

A sheet prints as wide as its paper, so the wider it is laid out, the smaller it prints and the more a page holds.
Of the widths and papers on which it can be read, the one with the fewest pages is taken.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from pinchcore.report.toolkit.cells import count_lines, measure_text
from pinchcore.report.toolkit.paper import LANDSCAPE, LARGE, PORTRAIT, Paper, break_pages, set_up_pages

ROW = 20
LINE = 17
PADDING = 18
TALLEST_ROW = 540
WIDEST_FILLER = 500  # LibreOffice cuts a sheet of one very wide column off in print, and does not shrink it
PIXELS_PER_CHARACTER = 7
POINTS_PER_PIXEL = 0.75
GOOD_SCALE, LEAST_SCALE = 0.75, 0.65  # in print, which make 10 points 7.5 and 6.5
STUB_SHARE, STUB_SHRINKING = 0.25, 0.08  # a last page that is less full is worth this much of the scale
WIDEST_TABLE = LANDSCAPE.width / LEAST_SCALE  # beyond this, columns of text give way
NARROWEST_TEXT = 125
ABOVE_PICTURE = 100  # kept for a title and a note


@dataclass(frozen=True, slots=True)
class Text:
    """The text of a cell, which wraps."""

    row: int
    column: int
    text: str
    scale: float = 1.0  # of its letters
    wish: float = 0.0  # the width that it asks of its column


@dataclass(frozen=True, slots=True)
class Table:
    header: int
    last_row: int
    last_column: int


@dataclass(frozen=True, slots=True)
class Picture:
    rows: range
    width: float
    height: float
    image: Any = None


@dataclass(frozen=True, slots=True)
class Plan:
    """One way to lay a sheet out."""

    paper: Paper
    width: float
    widths: dict[int, float]
    heights: dict[int, float]
    spans: dict[int, int]  # by row, the column whose cell runs on to the right edge
    picture_scales: list[float]
    breaks: list[int]
    last_page_share: float  # how full it is

    @property
    def scale(self) -> float:
        """Of its text, in print."""
        return self.paper.width / self.width

    @property
    def picture_scale(self) -> float:
        """Of the picture that shrinks most, in print."""
        return self.scale * min(self.picture_scales, default=1.0)

    @property
    def is_legible(self) -> bool:
        return self.picture_scale >= LEAST_SCALE - 1e-6

    @property
    def pages(self) -> int:
        return len(self.breaks) + 1


@dataclass(slots=True)
class Layout:
    papers: tuple[Paper, ...] = (LANDSCAPE, PORTRAIT)
    good_scale: float = GOOD_SCALE  # no page is saved by printing its text smaller
    is_one_page: bool = False  # however long it is
    least_width: float = 0.0  # that its charts need
    last_printed_row: int | None = None  # what follows is for the screen
    gaps: set[int] = field(default_factory=set)  # empty rows between blocks
    widths: dict[int, float] = field(default_factory=lambda: defaultdict(float))  # that numbers and headers need
    hidden_columns: set[int] = field(default_factory=set)
    heights: dict[int, float] = field(default_factory=dict)  # by row, where it is not ROW
    texts: list[Text] = field(default_factory=list)
    spans: dict[int, int] = field(default_factory=dict)  # by row, the column whose cell runs on to the right edge
    blocks: dict[int, int] = field(default_factory=dict)  # by their first row, the last of rows that share a page
    tables: list[Table] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)

    def widen(self, column: int, width: float) -> None:
        self.widths[column] = max(self.widths[column], width + PADDING)

    def choose_plan(self, last_row: int) -> Plan:
        """Large paper is the last resort."""
        last_row = self.last_printed_row or last_row
        widths, spans, needed = self._share_columns()

        def choose(papers: tuple[Paper, ...]) -> Plan:
            tried = ((paper, width) for paper in papers for width in self._list_widths(paper, needed))
            return max((self._plan(paper, width, widths, spans, last_row) for paper, width in tried), key=self._rank)

        plan = choose(self.papers)
        if not (plan.is_legible or self.is_one_page):
            plan = choose(LARGE)
        if plan.breaks and plan.last_page_share < STUB_SHARE:
            width = plan.paper.width / max(self.good_scale - STUB_SHRINKING, LEAST_SCALE)
            smaller = self._plan(plan.paper, max(width, plan.width), widths, spans, last_row)
            return smaller if smaller.pages < plan.pages and smaller.is_legible else plan
        return plan

    def apply(self, sheet: Worksheet, last_row: int) -> Plan:
        plan, last_row = self.choose_plan(last_row), self.last_printed_row or last_row
        last_column = max(plan.widths)
        for column, size in plan.widths.items():
            dimension = sheet.column_dimensions[get_column_letter(column)]
            dimension.width, dimension.hidden = min(size / PIXELS_PER_CHARACTER, 255), column in self.hidden_columns
        for row, column in plan.spans.items():
            if column < last_column:
                sheet.merge_cells(start_row=row, end_row=row, start_column=column, end_column=last_column)
        sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = ROW * POINTS_PER_PIXEL, True
        for row, height in plan.heights.items():
            sheet.row_dimensions[row].height = height * POINTS_PER_PIXEL or None
            sheet.row_dimensions[row].hidden = not height
        for picture, scale in zip(self.pictures, plan.picture_scales, strict=True):
            picture.image.width, picture.image.height = round(scale * picture.width), round(scale * picture.height)
            sheet.add_image(picture.image, f"A{picture.rows[0]}")
        sheet.print_area = f"A1:{get_column_letter(last_column)}{last_row}"
        set_up_pages(sheet, plan.paper, plan.breaks, self._find_repeated_header(last_row))
        return plan

    def _rank(self, plan: Plan) -> tuple[float, ...]:
        legibility = min(plan.scale / self.good_scale, plan.picture_scale / GOOD_SCALE, 1.0)
        return round(legibility, 2), -plan.pages, round(plan.picture_scale, 2), plan.scale

    def _list_widths(self, paper: Paper, needed: float) -> Iterator[float]:
        least = max(needed, self.least_width, paper.width)
        widest = least if self.is_one_page else max(least, paper.width / self.good_scale)
        yield from dict.fromkeys(least + (widest - least) * step / 4 for step in range(5))

    def _share_columns(self) -> tuple[dict[int, float], dict[int, int], float]:
        """The columns' widths, the rows that run on, and the least width of the sheet.

        The tables of a sheet share its columns. So a long text at the end of a short table runs on to the right edge,
        and does not widen a column that holds numbers in the others.
        """
        longest = max((table.last_column for table in self.tables), default=0)
        ends = {row: t for t in self.tables if t.last_column < longest for row in range(t.header, t.last_row + 1)}
        wishes, last_wishes = defaultdict[int, float](float), defaultdict[Table, float](float)
        for text in (text for text in self.texts if text.wish):
            if (table := ends.get(text.row)) and text.column == table.last_column and text.wish > NARROWEST_TEXT:
                last_wishes[table] = max(last_wishes[table], text.wish + PADDING)
            else:
                wishes[text.column] = max(wishes[text.column], text.wish + PADDING)
        columns = self.widths.keys() | wishes.keys()
        least = {each: max(self.widths[each], min(wishes[each], NARROWEST_TEXT)) for each in columns}
        more = {each: max(wishes[each] - least[each], 0.0) for each in columns}
        granted = min(max((WIDEST_TABLE - self._add_up(least)) / (self._add_up(more) or 1.0), 0.0), 1.0)
        widths = {each: least[each] + granted * more[each] for each in sorted(columns)}
        spans, needed = dict(self.spans), self._add_up(widths)
        for table, wish in last_wishes.items():
            if wish > widths[table.last_column]:
                spans |= dict.fromkeys(range(table.header, table.last_row + 1), table.last_column)
                before = needed - self._add_up(widths, table.last_column)
                needed = max(needed, min(before + wish, LANDSCAPE.width))
        return widths, spans, needed

    def _add_up(self, widths: dict[int, float], first: int = 1) -> float:
        return sum(size for column, size in widths.items() if column >= first and column not in self.hidden_columns)

    def _plan(self, paper: Paper, width: float, least: dict[int, float], spans: dict[int, int], last_row: int) -> Plan:
        widths, heights, room = self._fill_width(least, width), dict(self.heights), paper.height * width / paper.width
        rests = {column: self._add_up(widths, column) for column in set(spans.values())}
        for each in self.texts:
            size = (rests[each.column] if spans.get(each.row) == each.column else widths[each.column]) - PADDING
            lines = 1 if measure_text(each.text) * each.scale <= size else count_lines(each.text, size / each.scale)
            if (height := min(lines * LINE * each.scale + 3, TALLEST_ROW)) > heights.get(each.row, ROW):
                heights[each.row] = height
        scales = [min(1.0, (width - 10) / each.width, (room - ABOVE_PICTURE) / each.height) for each in self.pictures]
        for picture, scale in zip(self.pictures, scales, strict=True):
            # A row's height is rounded to whole pixels.
            rows = picture.rows
            tops = [math.ceil((scale * picture.height + 2) * index / len(rows)) for index in range(len(rows) + 1)]
            heights |= {row: tops[index + 1] - tops[index] for index, row in enumerate(rows)}
        printed = [] if self.is_one_page else [heights.get(row, ROW) for row in range(1, last_row + 1)]
        pictures = {picture.rows[0]: picture.rows[-1] for picture in self.pictures}
        breaks = break_pages(printed, pictures | self.blocks, room, self._find_repeated_header(last_row))
        return Plan(paper, width, widths, heights, spans, scales, breaks, sum(printed[max(breaks, default=0) :]) / room)

    def _fill_width(self, least: dict[int, float], width: float) -> dict[int, float]:
        """Narrow tables are stretched a little, and empty columns fill the rest of the page."""
        stretch = min(width / (self._add_up(least) or 1.0), 1.6)
        widths = {column: size * stretch for column, size in least.items()}
        if (rest := width - self._add_up(widths)) > 1:
            first, count = max(widths, default=0) + 1, math.ceil(rest / WIDEST_FILLER)
            widths |= dict.fromkeys(range(first, first + count), rest / count)
        return widths

    def _find_repeated_header(self, last_row: int) -> int:
        """A header is repeated on every later page, so only that of a table which ends the sheet can be."""
        return self.tables[-1].header if self.tables and self.tables[-1].last_row == last_row else 0
