"""The formulas of a workbook, written once every figure has its cell.

A part of a formula that some cell shows becomes a reference to that cell. A named figure that no cell shows, and a
part that is too long to repeat, get a row on a hidden sheet.
"""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from itertools import count, groupby
from typing import Any, cast
from unicodedata import normalize

from openpyxl import Workbook
from openpyxl.utils import quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from pinchcore.display.units import Shown
from pinchcore.report.toolkit.cells import CellStyle, Place, Writer
from pinchcore.report.toolkit.formulas import (
    CHOICE,
    Node,
    Outcome,
    Rank,
    build_node,
    choose,
    find_node,
    name_cell,
    wrap_node,
)

SHEET = "Workings"
# In characters, and a choice has three parts. Excel allows 8,192, but only 16,384 bytes once it has parsed a formula,
# when a character may have become three or more.
LONGEST_PART, LONGEST_REPEATED = 1400, 40
Code = tuple[str, Rank]


class Workings:
    def __init__(self, sheet: Worksheet, writer: Writer) -> None:
        self._sheet, self._writer, self._rows = sheet, writer, count(2)
        self._places = defaultdict[Node, list[Place]](list)
        self._homes: dict[Node, tuple[str, Place]] = {}  # of named figures, each with its name
        self._names: set[str] = set()
        self._kept: list[Node] = []
        self._meanings: dict[Node, Node] = {}

    def keep(self, *values: object) -> None:
        """Give each of these named figures a cell, whether or not a sheet uses it."""
        self._kept += (node for value in values if (node := getattr(value, "node", None)))

    def define(self, cell: Outcome, title: str, value: Outcome) -> None:
        """Say at last how a cell is worked out that formulas have used as an input."""
        self._meanings[find_node(cell)] = find_node(name_cell(find_node(cell).name, title, value))

    def list_inputs(self) -> list[Node]:
        """The input cells that the figures so far follow from."""
        found, waiting = dict[Node, None](), deque([*self._kept, *(place.node for place in self._writer.places)])
        while waiting:
            if (node := waiting.popleft()) not in found:
                found[node] = None
                waiting += node.args
        return [node for node in found if node.name and not node.args]

    def write_formulas(self) -> Iterator[tuple[Any, str]]:
        """Each cell that has a formula, with its code. A workbook without input cells has none."""
        waiting = self._writer.places
        for place in (place for place in waiting if place.cell.parent.sheet_state == "visible"):
            if not (place.is_converted and place.node.template == CHOICE):  # a text could not be converted back
                self._places[place.node].append(place)
        if not any(node.name and not node.args for node in self._places):
            cast(Workbook, self._sheet.parent).remove(self._sheet)
            return
        for column, title in enumerate(("Figure", "Value", "Name"), 1):
            self._writer.put(self._sheet.cell(1, column), title, CellStyle("header"))
        for node in [*self._kept, *(node for node in self._places if node.name)]:
            self._find_home(node)
        while waiting:
            place = waiting.popleft()
            if place.node.args:
                yield place.cell, self._write_cell(place)

    def _write_cell(self, place: Place) -> str:
        node = place.node
        if node.name:
            name, home = self._find_home(node)
            if home is not place and home.unit == place.unit:
                return name
            node = node.args[0] if home is place else node
        shown = find_node(_convert(wrap_node(node), place.unit)) if place.is_converted else node
        own = {each for each in (place.node, node, shown) if not each.name}
        uses = Counter[Node]()
        self._count_uses(shown, uses, own)
        return self._write(shown, place.cell, uses, own)[0]

    def _count_uses(self, node: Node, uses: Counter[Node], own: set[Node]) -> None:
        uses[node] += 1
        if uses[node] == 1 and not node.name and (node in own or node not in self._places):
            for arg in node.args:
                self._count_uses(arg, uses, own)

    def _write(self, node: Node, cell: Any, uses: Counter[Node], own: set[Node]) -> Code:
        """`own` are the nodes that this cell is to work out itself."""
        node = self._meanings.get(node, node)
        if node.name and (node.args or node in self._places):
            name, home = self._find_home(node)
            return _convert_back(name, home.unit)
        if node not in own and (place := self._find_nearest(node, cell)):
            return _convert_back(_write_address(place, cell), place.unit)
        if not node.args:  # a literal, or a figure that no cell shows
            literal = node if node.template else find_node("" if node.value is None else node.value)
            return (literal.template, literal.rank) if not literal.args else self._write(literal, cell, uses, own)
        if node.template in ("+", "&"):
            code = self._write_list(node, cell, uses, own)
        else:
            parts = [self._write(arg, cell, uses, own) for arg in node.args]
            if sum(len(code) for code, _ in parts) > 3 * LONGEST_PART:
                parts = [(self._set_aside(arg, cell), Rank.ATOM) for arg in node.args]
            needs = node.needs or [Rank.COMPARISON] * len(parts)
            code = node.template.format(*map(_bracket, parts, needs))
        if node not in own and len(code) > (LONGEST_REPEATED if uses[node] > 1 else LONGEST_PART):
            return self._set_aside(node, cell), Rank.ATOM
        return code, node.rank

    def _write_list(self, node: Node, cell: Any, uses: Counter[Node], own: set[Node]) -> str:
        """A sum or a joined text. Cells that stand below each other are summed as a range."""

        def find_run(numbered: tuple[int, Node]) -> object:
            index, arg = numbered
            place = self._find_nearest(arg, cell) if node.template == "+" and not arg.name else None
            is_plain = place and not place.is_converted
            return (place.cell.parent, place.cell.column, place.cell.row - index) if place and is_plain else index

        parts = []
        for _, run in groupby(enumerate(node.args), find_run):
            codes = [_bracket(self._write(arg, cell, uses, own), node.rank) for _, arg in run]
            parts += [f"SUM({codes[0]}:{codes[-1].rpartition('!')[2]})"] if len(codes) > 2 else codes
        code = node.template.join(parts)
        if len(code) <= 3 * LONGEST_PART:
            return code
        middle = len(node.args) // 2
        halves = (_join_nodes(node, args) for args in (node.args[:middle], node.args[middle:]))
        return node.template.join(self._set_aside(half, cell) for half in halves)

    def _set_aside(self, part: Node, cell: Any) -> str:
        return _write_address(self._add_row(part, f"Part of {cell.parent.title}!{cell.coordinate}"), cell)

    def _find_nearest(self, node: Node, cell: Any) -> Place | None:
        def measure(place: Place) -> tuple[bool, int]:
            is_elsewhere = place.cell.parent is not cell.parent
            return is_elsewhere, -place.cell.row if is_elsewhere else abs(place.cell.row - cell.row)

        return min((place for place in self._places.get(node, ()) if place.cell is not cell), key=measure, default=None)

    def _find_home(self, node: Node) -> tuple[str, Place]:
        """The cell that has the name: that on the sheet which shows most of its parts, or else on the last."""
        if node not in self._homes:
            parts = node.args[0].args if node.args else ()
            sheets = Counter(place.cell.parent for part in parts for place in self._places.get(part, ()))
            places = self._places.get(node) or [self._add_row(node, node.title)]
            last = places[-1].cell.parent
            home = max(places, key=lambda place: (sheets[place.cell.parent], place.cell.parent is last))
            self._homes[node] = (name := self._choose_name(node.name)), home
            sheet, cell = home.cell.parent, home.cell
            address = f"{quote_sheetname(sheet.title)}!${cell.column_letter}${cell.row}"
            sheet.parent.defined_names[name] = DefinedName(name, attr_text=address)
            if sheet is self._sheet:
                self._writer.put(sheet.cell(cell.row, 3), name, CellStyle("muted"))
        return self._homes[node]

    def _choose_name(self, wanted: str) -> str:
        """Users' names enter it as letters, digits and underscores. Ours starts it, so it is no cell's address."""
        plain = "_".join(re.findall("[A-Za-z0-9]+", normalize("NFKD", wanted).encode("ascii", "ignore").decode()))
        plain = re.sub("_(?=x[0-9A-Fa-f]{4})", "", plain[:80])  # which would be read as a character's code
        name = next(each for n in count(1) if (each := plain + f"_{n}" * (n > 1)).lower() not in self._names)
        self._names.add(name.lower())
        return name

    def _add_row(self, node: Node, title: str) -> Place:
        row = next(self._rows)
        self._writer.put(self._sheet.cell(row, 1), title, CellStyle())
        self._writer.put(self._sheet.cell(row, 2), wrap_node(node), CellStyle("plain", "General"))
        self._places[node].append(place := self._writer.places[-1])
        return place


def _write_address(place: Place, seen_from: Any) -> str:
    sheet = place.cell.parent
    return f"{quote_sheetname(sheet.title)}!" * (sheet is not seen_from.parent) + str(place.cell.coordinate)


def _join_nodes(like: Node, args: tuple[Node, ...]) -> Node:
    values: list[Any] = [arg.value for arg in args]
    return build_node(sum(values) if like.template == "+" else "".join(values), like.template, args, rank=like.rank)


def _convert(value: Any, unit: Shown) -> Any:
    """Into a cell's unit. A text among the outcomes of a choice stays as it is."""
    node = find_node(value)
    if node.template == CHOICE:
        condition, then, otherwise = map(wrap_node, node.args)
        return choose(condition, _convert(then, unit), _convert(otherwise, unit))
    return value if isinstance(value, str) else unit(value)


def _convert_back(address: str, unit: Shown) -> Code:
    code = f"({address}-{unit.offset!r})" if unit.offset else address
    return (code, Rank.ATOM) if unit.factor == 1 else (f"{code}/{find_node(unit.factor).template}", Rank.PRODUCT)


def _bracket(code: Code, needed: Rank) -> str:
    return code[0] if code[1] >= needed else f"({code[0]})"
