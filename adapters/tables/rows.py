"""The rows of a table as values in the inside units."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NoReturn

from adapters.files import Cell
from adapters.files.numbers import list_number_readings, parse_number
from adapters.files.sheets import NOT_CALCULATED
from adapters.tables import vocabulary
from adapters.tables.headings import Heading, find_converter
from adapters.tables.notes import quote_cell
from adapters.tables.table import TableColumn
from adapters.tables.units_and_decimals import SettledTable, drop_currency, get_quantity, split_unit
from adapters.units import INSIDE, explain_ambiguous_unit
from pinchcore.errors import InputError
from pinchcore.notes import Words, phrase
from pinchcore.streams import ABSOLUTE_ZERO_C

NOTHING = frozenset(("-", "--", "---", "–", "—", "n/a", "N/A", "n.a.", "NA", "none", "None", "<empty>"))
ERROR = re.compile(r"#(?:[A-ZÄÖÜ¡¿/0-9_.\-]+[!?]|N/[ADV]|NV)$")
_PLAIN_NUMBERS = {mark: re.compile(rf"-?[0-9]{{1,15}}(?:[{mark}][0-9]{{1,20}})?") for mark in ".,"}
_END = r"[-+−]?\d+(?:[.,]\d+)?"
_RANGE = re.compile(
    rf"(?P<first>{_END}) ?(?:[°º]?[CFK] ?)?(?:[-–—/→…]|->|\.\.\.?|to|a|à|bis) ?(?P<last>{_END}) ?(?P<unit>\D{{0,10}})"
)
_WITH_RANGE = re.compile(
    rf"(?P<today>{_END}) ?(?P<own>[^\d(\[]{{0,10}})[(\[] ?(?P<range>[^()\[\]]{{3,40}})[)\]] ?(?P<unit>\D{{0,10}})"
)
_LARGEST = 1e15
_DECISIVE = ("supply", "target", "duty", "cp", "enthalpy change")
_IN_WORDS = {"supply": "supply temperature", "target": "target temperature", "cp": "CP", "film": "film coefficient"}


class EditedCellError(InputError):
    """A fault in a row that the user has edited or added."""

    role: str  # of the column


def describe_role(role: str) -> str:
    side, _, rest = role.partition(" ")
    return f"{side} {describe_role(rest)}" if side in ("hot", "cold") else _IN_WORDS.get(role, role)


@dataclass(frozen=True, slots=True)
class Row:
    reading: SettledTable
    index: int
    section: str = ""  # the heading that it stands under, such as "Cold streams"
    case: str = ""  # the season or other period that a heading or a column gives it
    typed: Mapping[str, Cell] | None = None  # by role: what the user has put in place of its cells, in the inside units
    added: str = ""  # the place of a row that the file does not have

    @property
    def place(self) -> str:
        return self.added or self.reading.sheet.row_place(self.index)

    @property
    def is_switched_off(self) -> bool:
        return self.flag("include") is False or bool(self.flag("exclude"))

    def cells(self, role: str) -> Iterator[tuple[TableColumn, str | float]]:
        """The filled cells of a role; a table may have several columns for one."""
        reading = self.reading
        if self.typed and role in self.typed:
            if (typed := self.typed[role]) is not None:
                yield TableColumn(-1, Heading((role,), role)), typed
            return
        for column in reading.columns.get(role, ()):
            cell = reading.sheet.rows[self.index][column.index]
            if cell is None and reading.merged:
                cell = reading.merged.get((self.index, column.index))
            if cell is not None and cell not in NOTHING:
                yield column, cell

    def has_column(self, role: str) -> bool:
        return role in self.reading.columns or (self.typed is not None and role in self.typed)

    def has(self, role: str) -> bool:
        return self.has_column(role) and next(self.cells(role), None) is not None

    def refuse(self, role: str, cause: Words, remedy: str) -> NoReturn:
        if self.typed is not None:
            error = EditedCellError(cause, place=self.added or f"{self.place}, as edited", remedy=remedy)
            error.role = role
            raise error
        columns = [column for column, _ in self.cells(role)] or self.reading.columns.get(role)
        place = self.reading.sheet.place(self.index, columns[0].index) if columns else self.place
        raise InputError(cause, place=place, remedy=remedy)

    def text(self, *roles: str) -> str:
        """The first of these that is filled."""
        for role in roles:
            if self.has_column(role):
                self.reading.used.add(role)
                for _, cell in self.cells(role):
                    if isinstance(cell, float):
                        return f"{cell:.15g}"
                    if ERROR.match(cell):
                        self._refuse_text(role, cell)
                    return cell if cell.isprintable() else " ".join(cell.split())
        return ""

    def flag(self, role: str) -> bool | None:
        if not (text := self.text(role)):
            return None
        if text in "✓✔☑" or vocabulary.YES.fullmatch(vocabulary.simplify_text(text)):
            return True
        if not vocabulary.NO.fullmatch(vocabulary.simplify_text(text)):
            self.refuse(role, f"{quote_cell(text)} is neither yes nor no", "Enter yes or no.")
        return False

    def number(self, role: str) -> float | None:
        if not self.has_column(role):
            return None
        self.reading.used.add(role)
        first = None
        for column, cell in self.cells(role):
            if cell == "Global" and role == "contribution":  # Aspen Energy Analyzer's word for none of its own
                continue
            value = self._read_value(role, column, cell)
            if not first:  # of a hot and a cold duty column, one holds 0
                first = value if first is None or get_quantity(role) != "temperature" else first
            elif value and abs(abs(value) - abs(first)) > 0.01 * abs(first):
                title, what = quote_cell(column.heading.text), describe_role(role)
                if column.heading == self.reading.columns[role][0].heading and role in _DECISIVE:
                    cause = f"two columns headed {title} give the {what}, and differ"
                    self.refuse(role, cause, "Rename the one not to use; for exchangers, say which is hot and cold.")
                message = f"Two columns give the {what} and differ; {title} is not used"
                self.reading.notes.warn(message, self.place)
        return first

    def positive(self, role: str) -> float | None:
        """A value that cannot be negative."""
        value = self.number(role)
        if value is not None and value < 0:
            self.refuse(role, f"the {describe_role(role)} is negative", "Enter it without a sign.")
        return value

    def temperature(self, role: str) -> float | None:
        value = self.number(role)
        return None if value is None else self._check_temperature(role, value)

    def read_range(self, role: str) -> list[float]:
        """The two temperatures of a cell such as "20-30"; none for any other cell."""
        for column, cell in self.cells(role):
            if found := _RANGE.fullmatch(str(cell)):
                self.reading.used.add(role)
                return self._read_temperatures(role, column, found.group("first", "last"), found["unit"])
        return []

    def read_open_temperature(self, role: str) -> tuple[float | None, list[float]]:
        """Today's temperature, and the range of a cell such as "130 (125-140)". A unit in the cell holds for all."""
        for column, cell in self.cells(role):
            if not isinstance(cell, str) or cell.isdigit():
                break
            if (whole := _WITH_RANGE.fullmatch(cell)) and (found := _RANGE.fullmatch(whole["range"].strip())):
                self.reading.used.add(role)
                units = {unit.strip() for unit in (whole["own"], whole["unit"], found["unit"])} - {""}
                if len(units) > 1:
                    self.refuse(role, f"{quote_cell(cell)} has two units", "Give the value and its range in one unit.")
                numbers = whole["today"], *found.group("first", "last")
                today_C, *limits = self._read_temperatures(role, column, numbers, "".join(units))
                return today_C, limits
            if _RANGE.fullmatch(cell):
                cause = f"the {describe_role(role)} is {quote_cell(cell)}, a range without today's value"
                self.refuse(role, cause, "Enter one number, or that and the range after it, as in 130 (125-140).")
        return self.temperature(role), []

    def _read_temperatures(self, role: str, column: TableColumn, numbers: Iterable[str], unit: str) -> list[float]:
        cells = (f"{number} {unit}".strip() for number in numbers)
        return [self._check_temperature(role, self._read_value(role, column, cell)) for cell in cells]

    def find_unit(self, column: TableColumn) -> str:
        """The unit that a column of units gives this row's cell, if any."""
        cell = None if column.unit_index is None else self.reading.sheet.rows[self.index][column.unit_index]
        return cell if isinstance(cell, str) and cell not in NOTHING else ""

    def _check_temperature(self, role: str, value: float) -> float:
        if value <= ABSOLUTE_ZERO_C:
            cause = phrase("{:g °C} is not above absolute zero", value)
            self.refuse(role, cause, "Check the value and the column's unit.")
        if value > 3000:
            message = phrase("A temperature is above {:,g °C}; check its unit and decimal mark", 3000)
            self.reading.notes.warn(message, self.place)
        return value

    def _read_value(self, role: str, column: TableColumn, cell: Cell) -> float:
        reading, unit = self.reading, ""
        if column.index < 0 and isinstance(cell, float):
            return cell
        if isinstance(cell, str) and reading.mark and _PLAIN_NUMBERS[reading.mark].fullmatch(cell):
            value: float | None = float(cell.replace(",", "."))  # nearly every cell, so worth a short cut
        elif isinstance(cell, float):
            value = parse_number(cell, None)
        else:
            place = reading.sheet.place(self.index, column.index)
            number, unit = split_unit(drop_currency(cell) if role == "price" else cell)
            value = parse_number(number, reading.mark, place)
            found = list_number_readings(number) if isinstance(number, str) and not reading.is_mark_given else {}
            if len(set(found.values())) > 1 and value == max(found.values(), key=abs):
                message = f'The decimal mark is taken to be "{reading.mark}", so the other one marks thousands'
                reading.notes.assume(message, f"{number} in {place}")
        if value is None or abs(value) > _LARGEST:
            self._refuse_text(role, cell)
        unit = unit or self.find_unit(column)
        if not unit and (convert := reading.converters.get(column.index)):
            return convert(value) - convert(0.0) if role.endswith("drop") else convert(value)  # it has no datum
        quantity = get_quantity(role)
        if quantity is None:
            if unit not in ("", "%") and role not in ("brix", "price"):
                self._refuse_text(role, cell)
            return value / 100 if "vapour" in role and "%" in unit + column.heading.unit else value
        if not unit:
            note = f"{describe_role(role)} in {INSIDE[quantity]}"
            reading.notes.warn("The table does not state every unit, so these are assumed", note)
            return value
        if not (convert := find_converter(unit, quantity)):
            if unit != self.find_unit(column):
                self._refuse_text(role, cell)
            self.refuse(
                role, f"{quote_cell(unit)} is not a known unit of {quantity}", f"Give it in {INSIDE[quantity]}."
            )
        if note := explain_ambiguous_unit(unit):
            reading.notes.warn(f"In {quote_cell(column.heading.text)}, {note}")
        return convert(value) - convert(0.0) if role.endswith("drop") else convert(value)

    def _refuse_text(self, role: str, cell: Cell) -> NoReturn:
        what = describe_role(role)
        if cell == NOT_CALCULATED:
            cause, remedy = "a formula with no stored value", "Open the file in a spreadsheet and save it again."
        elif isinstance(cell, str) and ERROR.match(cell):
            cause, remedy = f"the spreadsheet error {cell}", "Mend its formula."
        else:
            cause, remedy = f"{quote_cell(cell)}, which is not a usable number", "Enter a number."
        self.refuse(role, f"the {what} is {cause}", remedy)
