"""Formulas that watch the input cells, so that the workbook can say what an edit has done to its figures."""

from typing import Any

from pinchcore.report.money.cells import CELLS_EDITED, ROWS_MOVED, UNUSABLE_INPUTS
from pinchcore.report.toolkit import Book
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.report.toolkit.formulas import (
    add_up,
    all_of,
    at_most,
    choose,
    equal,
    find_node,
    is_blank,
    is_filled,
    join_texts,
    name_cell,
    or_on_error,
)

ALARM = "Money figures may be WRONG. The Summary says why."
LARGEST = 1e14  # a limit beyond this only keeps out infinity


class Watch:
    """A cell whose row is deleted holds an error, which none of these formulas may pass on."""

    def __init__(self) -> None:
        self._edited, self._moved, self._unusable = list[float](), list[float](), list[str]()

    def add_cell(self, cell: Any) -> None:
        is_empty = cell.node.value is None
        self._edited.append(choose(is_blank(cell), 0.0, 1.0) if is_empty else _count_change(cell))

    def add_label(self, label: str) -> None:
        """A name stays with its cell when rows are sorted, and would then be another row's."""
        self._moved.append(_count_change(label))

    def require(self, condition: float, title: str) -> None:
        """The input of this title can be used for as long as the condition holds."""
        self._unusable.append(choose(or_on_error(condition, 0.0), "", f" {shorten_text(title, 60)}."))

    def finish(self, book: Book) -> None:
        if not self._edited:
            return
        book.workings.define(CELLS_EDITED, "Input cells that have been edited", add_up(self._edited))
        book.workings.define(ROWS_MOVED, "Input rows that have moved", add_up(self._moved))
        book.workings.define(UNUSABLE_INPUTS, "Inputs that cannot be used", join_texts(self._unusable))
        faults = ROWS_MOVED + choose(equal(UNUSABLE_INPUTS, ""), 0.0, 1.0)
        book.set_alarm(name_cell("input_faults", "Above zero where the figures may be wrong", faults), ALARM)


def holds_number(cell: float, limits: tuple[float, float], *, may_be_blank: bool) -> float:
    """A condition. Formulas take the default for all but a number, which is right only for a blank cell.

    What was written passes too, since a law's constants need not be those that a user could give.
    """
    written = () if find_node(cell).value is None else (float(cell),)
    least, most = min((limits[0], *written)), max((limits[1], *written))
    within = [at_most(least, cell)] * (least > -LARGEST) + [at_most(cell, most)] * (most < LARGEST)
    is_number = all_of(is_filled(cell), *within)
    return choose(is_blank(cell), 1.0, is_number) if may_be_blank else is_number


def _count_change(cell: Any) -> float:
    return or_on_error(choose(equal(cell, cell.node.value), 0.0, 1.0), 1.0)
