"""Numbers and texts that remember how they follow from a workbook's input cells.

A `Formula` is a float and a `Sentence` is a str, so the terminal and the page show them as any other value, while a
workbook writes the formula too. Arithmetic and the functions here keep it; `max`, `if` and f-strings lose it.

>>> price = enter("steam_price", 60.0)
>>> bill = price * 8000 - 1000
>>> bill, bill.node.template, choose(below(bill, 0), "credit", "cost")
(479000.0, '{0}-{1}', 'cost')
"""

import math
import operator
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary

from pinchcore.display.text import printable

LONGEST_LITERAL = 120  # characters. Excel's limit is 255, and a quote or a rare letter counts twice.
MOST_ARGUMENTS = 255
DIGITS = 15  # that a spreadsheet keeps
CHOICE = "IF({0},{1},{2})"
Outcome = TypeVar("Outcome", float, str, float | str)


class Rank(IntEnum):
    """How tightly a formula binds. One that binds less than its place asks is put in brackets."""

    COMPARISON, JOIN, SUM, PRODUCT, POWER, ATOM = range(6)


@dataclass(frozen=True, eq=False)
class Node:
    """One step of a formula. Like steps are one object, so a figure is known again wherever it is worked out."""

    value: float | str | None
    template: str  # ours, with a field for each argument; or the sign between any number of them; or a literal
    args: tuple["Node", ...] = ()
    rank: Rank = Rank.ATOM
    needs: tuple[Rank, ...] = ()  # of each argument, where it matters
    name: str = ""  # of its cell
    title: str = ""
    source: Hashable = None  # for a cell that holds no formula: what it stands for


_nodes = WeakValueDictionary[tuple[Any, ...], Node]()


def build_node(value: float | str | None, template: str, args: tuple[Node, ...] = (), **details: Any) -> Node:
    key = repr(value), template, args, *details.items()
    return _nodes.get(key) or _nodes.setdefault(key, Node(value, template, args, **details))


class Formula(float):
    node: Node

    def __add__(self, other: float) -> float:
        return add_up((self, other))

    def __radd__(self, other: float) -> float:
        return add_up((other, self))

    def __sub__(self, other: float) -> float:
        return self if _is_constant(other, 0) else _operate(self, "-", other)

    def __rsub__(self, other: float) -> float:
        return -self if _is_constant(other, 0) else _operate(other, "-", self)

    def __mul__(self, other: float) -> float:
        return 0.0 if _is_constant(other, 0) else self if _is_constant(other, 1) else _operate(self, "*", other)

    def __rmul__(self, other: float) -> float:
        return self * other if _is_constant(other, 0) or _is_constant(other, 1) else _operate(other, "*", self)

    def __truediv__(self, other: float) -> float:
        return self if _is_constant(other, 1) else _operate(self, "/", other)

    def __rtruediv__(self, other: float) -> float:
        return _operate(other, "/", self)

    def __pow__(self, other: float, _: None = None) -> float:
        return self if _is_constant(other, 1) else _operate(self, "^", other)

    def __rpow__(self, other: float, _: None = None) -> float:
        return _operate(other, "^", self)

    def __neg__(self) -> float:
        return cast(float, _apply(operator.neg, "-{0}", (self,), rank=Rank.SUM, needs=(Rank.ATOM,)))

    def __abs__(self) -> float:
        return cast(float, call("ABS", abs, self))

    def __deepcopy__(self, _: object) -> "Formula":
        return self


class Sentence(str):
    node: Node

    def __add__(self, other: str) -> str:
        return join_texts((self, other)) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> str:
        return join_texts((other, self))

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec else self

    def __deepcopy__(self, _: object) -> "Sentence":
        return self


def is_live(value: object) -> bool:
    return isinstance(value, Formula | Sentence)


def find_node(value: float | str) -> Node:
    """A plain value becomes a literal, which is the only way for users' text into a formula."""
    if isinstance(value, Formula | Sentence):
        return value.node
    if not isinstance(value, str):
        code = f"{value:.{DIGITS}G}"
        return build_node(float(value), code, rank=Rank.SUM if value < 0 else Rank.ATOM)
    text = printable(value)
    pieces = [text[start : start + LONGEST_LITERAL] for start in range(0, len(text) or 1, LONGEST_LITERAL)]
    nodes = tuple(build_node(piece, '"' + piece.replace('"', '""') + '"') for piece in pieces)
    return nodes[0] if len(nodes) == 1 else build_node(text, "&", nodes, rank=Rank.JOIN)


def wrap_node(node: Node) -> Any:
    """A blank cell counts as zero, as it does in a spreadsheet."""
    live = Sentence(node.value) if isinstance(node.value, str) else Formula(node.value or 0.0)
    live.node = node
    return live


def find_longest_text(text: str) -> str:
    """What a sentence may grow to after an edit, so that its row can be made high enough."""

    def grow(node: Node) -> str:
        if node.template == CHOICE:
            return max(map(grow, node.args[1:]), key=len)
        if node.args and node.template in ("&", "TRIM({0})"):
            return "".join(map(grow, node.args))
        return node.value if isinstance(node.value, str) else ""

    return grow(text.node) if isinstance(text, Sentence) else printable(text)


def enter(name: str, value: float | str | None, source: Hashable = "") -> Any:
    """An input cell, which may be blank. It gets this name where an input sheet writes it."""
    value = float(f"{value:.{DIGITS}g}") if isinstance(value, float) else value
    return wrap_node(build_node(value, "", name=name, source=source))


def show_figure(value: float, *label: Hashable) -> float:
    """A figure of the run, such as an area. Where a cell shows it, formulas refer to that cell."""
    return cast(float, wrap_node(build_node(float(value), "", source=label))) if math.isfinite(value) else value


def name_cell(name: str, title: str, value: Outcome) -> Outcome:
    """A figure that other formulas call by name. Unless a table shows it, it stands among the workings."""
    if not (isinstance(value, str) or math.isfinite(value)):
        return value
    plain = str(value) if isinstance(value, str) else float(value)
    named: Outcome = wrap_node(build_node(plain, "{0}", (find_node(value),), name=name, title=title))
    return named


def call(function: str, compute: Callable[..., Any], *args: float | str) -> Any:
    """A spreadsheet function that Excel 2016 and LibreOffice share. `compute` does the same in Python."""
    return _apply(compute, f"{function}({','.join(f'{{{index}}}' for index in range(len(args)))})", args)


def add_up(terms: Iterable[float]) -> float:
    kept = [term for term in terms if not _is_constant(term, 0)]
    if len(kept) < 2:
        return kept[0] if kept else 0.0
    return cast(float, _apply(lambda *values: sum(values), "+", kept, rank=Rank.SUM))


def join_texts(parts: Iterable[str], separator: str = "") -> str:
    """As `str.join`."""
    merged: list[str] = []
    for part in [piece for each in parts for piece in (separator, each)][1:]:
        if merged and not (is_live(part) or is_live(merged[-1])):
            merged[-1] += part
        elif part or is_live(part):
            merged.append(part)
    text: str = merged[0] if len(merged) == 1 else _apply(lambda *texts: "".join(texts), "&", merged, rank=Rank.JOIN)
    return text


def choose(condition: float, then: Outcome, otherwise: Outcome) -> Outcome:
    """`then` if the condition holds, which comes from `below`, `equal` or `all_of`."""
    if not is_live(condition):
        return then if condition else otherwise
    chosen: Outcome = _apply(lambda holds, a, b: a if holds else b, CHOICE, (condition, then, otherwise))
    return chosen


def below(low: float, high: float) -> float:
    return _operate(low, "<", high)


def at_most(low: float, high: float) -> float:
    return _operate(low, "<=", high)


def equal(one: Outcome, other: Outcome) -> float:
    return cast(float, _apply(operator.eq, "{0}={1}", (one, other), rank=Rank.COMPARISON, needs=(Rank.JOIN,) * 2))


def is_filled(cell: float) -> float:
    """Whether an input cell holds a number."""
    return cast(float, call("ISNUMBER", lambda _: isinstance(find_node(cell).value, float), cell))


def is_blank(cell: float) -> float:
    return cast(float, call("ISBLANK", lambda _: find_node(cell).value is None, cell))


def all_of(*conditions: float) -> float:
    return _gather("AND", all, conditions)


def any_of(*conditions: float) -> float:
    return _gather("OR", any, conditions)


def or_on_error(value: float, otherwise: float) -> float:
    return cast(float, call("IFERROR", lambda first, second: second if math.isnan(first) else first, value, otherwise))


def count_true(conditions: Iterable[float]) -> float:
    return add_up(choose(condition, 1.0, 0.0) for condition in conditions)


def divide(part: float, whole: float) -> float:
    """Zero where the whole is. Use it for any divisor that an edit can make zero, so that no cell shows an error."""
    return choose(equal(whole, 0.0), 0.0, part / whole) if is_live(whole) or whole else 0.0


def least(*values: float) -> float:
    values = tuple(value for value in values if value != math.inf or is_live(value)) or values
    return _gather("MIN", min, values)


def most(*values: float) -> float:
    return _gather("MAX", max, values)


def _gather(function: str, compute: Callable[[Iterable[float]], float], values: Iterable[float]) -> float:
    """A function of any number of values, each of which is given once. Excel takes 255 at a time."""
    unlike = list({getattr(value, "node", value): value for value in values}.values())
    if len(unlike) > MOST_ARGUMENTS:
        first = _gather(function, compute, unlike[:MOST_ARGUMENTS])
        return _gather(function, compute, [first, *unlike[MOST_ARGUMENTS:]])
    return cast(float, call(function, lambda *each: compute(each), *unlike)) if len(unlike) > 1 else unlike[0]


_OPERATORS: dict[str, tuple[Callable[[float, float], float], Rank]] = {
    "-": (operator.sub, Rank.SUM),
    "*": (operator.mul, Rank.PRODUCT),
    "/": (operator.truediv, Rank.PRODUCT),
    "^": (math.pow, Rank.POWER),
    "<": (operator.lt, Rank.COMPARISON),
    "<=": (operator.le, Rank.COMPARISON),
}


def _operate(left: float, sign: str, right: float) -> float:
    compute, rank = _OPERATORS[sign]
    needs = Rank.ATOM if rank is Rank.POWER else max(rank, Rank.JOIN), Rank(rank + 1)
    return cast(float, _apply(compute, f"{{0}}{sign}{{1}}", (left, right), rank=rank, needs=needs))


def _apply(compute: Callable[..., Any], template: str, args: Iterable[float | str], **details: Any) -> Any:
    """A step that fails gives NaN, since both branches of a choice are worked out. No formula can hold an infinity."""
    args = tuple(args)
    try:
        value = compute(*(str(arg) if isinstance(arg, str) else float(arg) for arg in args))
    except (ArithmeticError, ValueError):
        value = math.nan
    value = value if isinstance(value, str) else float(value)
    constants = [arg for arg in args if not is_live(arg)]
    if len(constants) == len(args) or not all(isinstance(arg, str) or math.isfinite(arg) for arg in constants):
        return value
    return wrap_node(build_node(value, template, tuple(map(find_node, args)), **details))


def _is_constant(value: float, constant: float) -> bool:
    return not is_live(value) and value == constant
