"""Everything that the chosen tables hold, gathered into one source."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from adapters.files import limits
from adapters.files.numbers import DecimalMark
from adapters.records import Duty, Exchange, Source
from adapters.row_edits import Listing, RowEdit
from adapters.tables import repeats, streams, utilities
from adapters.tables.body import find_data_rows
from adapters.tables.cases import build_streams
from adapters.tables.columns_by_content import refine_columns
from adapters.tables.dt_min import Mention
from adapters.tables.edits import EditedRows
from adapters.tables.equipment import list_stream_limits
from adapters.tables.exchangers import read_exchangers
from adapters.tables.existing import MismatchError, lay_onto_table
from adapters.tables.loaded_utilities import separate_utilities, warn_of_balance
from adapters.tables.names import Names
from adapters.tables.notes import TableNotes, quote_cell, write_sentences
from adapters.tables.open_temperatures import add_ranges
from adapters.tables.pages import SheetTables, is_filled
from adapters.tables.phases import mark_phases
from adapters.tables.rows import Row
from adapters.tables.seasons import find_cases, label_rows
from adapters.tables.units_and_decimals import SettledTable
from adapters.units import build_converter
from pinchcore.errors import InputError
from pinchcore.notes import phrase


class Contents:
    def __init__(
        self,
        decimal: DecimalMark | None,
        notes: TableNotes,
        stream_edits: Sequence[RowEdit] = (),
        exchanger_edits: Sequence[RowEdit] = (),
    ) -> None:
        self.decimal, self.notes = decimal, notes
        self.edited_streams = EditedRows(stream_edits, notes, are_streams=True)
        self.edited_exchangers = EditedRows(exchanger_edits, notes, are_streams=False)
        self.readings: list[SettledTable] = []
        self.entries: list[streams.Entry] = []
        self.exchanger_rows: list[Row] = []
        self.utilities: list[dict[str, Any]] = []
        self.forbidden: list[tuple[str, str, str]] = []  # two names, and the place
        self.geometries: dict[str, dict[str, Any]] = {}  # by unit
        self.dt_mins: list[Mention] = []  # in K

    def add(self, page: SheetTables) -> None:
        for table in filter(is_filled, page.tables):
            if table.missing:
                self.notes.warn(f"The table at {table.place} has no {table.missing} column, and is not read")
                continue
            reading = SettledTable(refine_columns(table, self.notes), self.decimal, self.notes)
            self.readings.append(reading)
            rows = label_rows(list(find_data_rows(reading, page.remarks.find_rows_in(table))))
            if table.is_exchangers:
                self.exchanger_rows += self.edited_exchangers.apply(rows)
            else:
                self.entries += self._compare_with_earlier(self._read_streams(self.edited_streams.apply(rows)))
                limits.check(len(self.entries), limits.STREAMS, "streams", "Split the table, or merge small streams.")
        scale = next((reading.scale for reading in self.readings if reading.scale), "K")
        for mention in page.remarks.dt_mins:
            convert = build_converter(mention.unit or scale, "temperature difference") or float
            self.dt_mins.append(replace(mention, value=mention.value and convert(mention.value), unit="K"))
        self.forbidden += page.remarks.forbidden

    def build_source(self) -> Source:
        self.entries += self._read_streams(self.edited_streams.take_added())
        self.exchanger_rows += self.edited_exchangers.take_added()
        named, cases = build_streams(self.entries, self.notes)
        if not cases:
            repeats.warn_of_cases(named, self.notes)
            warn_of_balance(named, self.notes)
        duties, exchanges = self._add_exchangers(named)
        rows = {each.row.place: each.row for each in self.entries}
        listed = {row.place: row for row in self.exchanger_rows}
        duties = mark_phases(duties, named or duties, rows, self.notes)
        settings = {
            "dt_min_K": self._settle_dt_min(),
            "utility": self._list_utilities(),
            "forbidden": self._list_forbidden(duties),
            "batch": {"cycle_h": 24.0} if self.notes.is_daily else None,
            "stream": add_ranges(list_stream_limits(duties, named, rows, listed), duties, named, rows) or None,
            "exchanger": self.geometries if exchanges and self.geometries else None,
            **cases,
        }
        for reading in self.readings:
            reading.report_unused()
        if not duties:
            self.notes.warn("The table holds no streams yet. Fill in one row under the header for each")
        return Source(
            "exchanger list"
            if self.exchanger_rows and all(each.row.added for each in self.entries)
            else "stream table",
            tuple(duties),
            tuple(exchanges),
            is_plant=bool(exchanges),
            settings={key: value for key, value in settings.items() if value not in (None, [])},
            warnings=write_sentences(self.notes.warnings),
            assumptions=write_sentences(self.notes.assumptions),
            listing=self.list_rows(named),  # last, as it reads cells again
        )

    def list_rows(self, named: Sequence[Duty] = ()) -> Listing:
        """`named` are the duties with the names that they have in the end."""
        duties = {duty.place: duty for duty in (*(entry.duty for entry in self.entries), *named)}
        rows = (tuple(each.list_rows(duties)) for each in (self.edited_streams, self.edited_exchangers))
        return Listing(next(rows), next(rows), True, self.edited_streams.unlisted + self.edited_exchangers.unlisted)

    def _read_streams(self, rows: list[Row]) -> list[streams.Entry]:
        entries, names = [], set()
        for row in rows:
            name = streams.read_name(row)
            if name in names and (other := row.text("supply")) in names and _is_match(row, other):
                self.notes.warn("These rows name two streams, and are taken as forbidden matches", row.place)
                self.forbidden.append((name, other, row.place))
                continue
            names.add(name)
            if utilities.is_utility(row, name):
                self._add_utility(row, name)
            elif entry := streams.read_stream(row, name):
                entries.append(entry)
                if others := row.text("forbidden"):
                    self.forbidden += [(name, other.strip(), row.place) for other in re.split("[,;]", others)]
        entries, loaded = separate_utilities(entries, self.notes)
        for each in loaded:
            self._add_utility(each.row, each.duty.name)
        if any(entry.row.flag("include") for entry in entries):  # an empty cell may then be meant as off
            for row in (entry.row for entry in entries if not (entry.row.has("include") or entry.row.added)):
                self.notes.warn("These rows are switched neither on nor off, and are counted", row.place)
        duties = self._apply_dt_min_column(entries, streams.settle_kinds(entries, self.notes))
        row_at = {entry.duty.place: entry.row for entry in entries}
        return [streams.Entry(row_at[duty.place], duty) for duty in repeats.drop_summaries(duties, self.notes)]

    def _add_utility(self, row: Row, name: str) -> None:
        if utility := utilities.read_utility(row, name):
            self.utilities.append(utility)

    def _apply_dt_min_column(self, entries: list[streams.Entry], duties: list[Duty]) -> list[Duty]:
        values = [entry.row.positive("dt min") for entry in entries]
        given = {value: entry.row.place for entry, value in zip(entries, values, strict=True) if value is not None}
        if len(given) < 2:
            self.dt_mins[:0] = [Mention(value, "K", f"the ΔTmin column, {place}") for value, place in given.items()]
            return duties
        self.notes.warn("ΔTmin differs between the rows, so half of each is taken as that stream's ΔT contribution")
        return [
            duty if value is None or duty.dt_contribution_K is not None else replace(duty, dt_contribution_K=value / 2)
            for duty, value in zip(duties, values, strict=True)
        ]

    def _compare_with_earlier(self, entries: list[streams.Entry]) -> list[streams.Entry]:
        """A second table adds to the first, unless it lists the same streams again, as another case or as results."""
        if not (self.entries and entries):
            return entries
        earlier = {(each.duty.name, each.duty.kind, each.row.case) for each in self.entries}
        place = f"from {entries[0].duty.place}"
        if all(each.duty.name and (each.duty.name, each.duty.kind, each.row.case) in earlier for each in entries):
            self.notes.warn("A further table repeats the streams' names, and is left out", place)
            reason = "it repeats a table above"
            return [replace(each, duty=replace(each.duty, included=False, reason=reason)) for each in entries]
        if {(kind, case) for _, kind, case in earlier} & {(each.duty.kind, each.row.case) for each in entries}:
            message = (
                "A further table is read as part of the same process; if it is another case, give it its own sheet"
            )
            self.notes.warn(message, place)
        return entries

    def _add_exchangers(self, duties: list[Duty]) -> tuple[list[Duty], list[Exchange]]:
        if not self.exchanger_rows:
            return duties, []
        if find_cases(self.exchanger_rows, [row.text("exchanger", "name") for row in self.exchanger_rows]):
            remedy = "Give each season a sheet of its own, or list one and give the others as [[case]] in the settings."
            place = self.exchanger_rows[0].reading.table.place
            raise InputError("the list of exchangers holds several seasons or cases", place=place, remedy=remedy)
        known = {utility["name"] for utility in self.utilities}
        by_stream = defaultdict[str, list[Duty]](list)
        for duty in duties:
            by_stream[duty.stream].append(duty)
        sides, exchanges, self.geometries = read_exchangers(self.exchanger_rows, known, dict(by_stream), self.notes)
        # Streams that are added to a list of exchangers stand beside its own.
        has_table = any(not entry.row.added for entry in self.entries)
        laid = [side for side in sides if has_table or side.stream in by_stream]
        if apart := [side for side in sides if not (has_table or side.stream in by_stream)]:
            self.notes.assume("Each side of an exchanger is taken as a straight line between its temperatures")
        if not duties:
            return sides, exchanges
        try:
            duties = [*apart, *lay_onto_table(duties, laid)]
        except MismatchError as error:
            text = "The existing exchangers are not used, as {}; {@sheet} reads a list on its own"
            self.notes.warn(phrase(text, error))
            return duties, []
        self.notes.assume("Whatever heat the listed exchangers do not pass is taken to be on utilities today")
        loads = {duty.name: duty.duty_kW or 0.0 for duty in duties}
        return duties, [
            replace(exchange, duty_kW=min(loads[name] for name in (exchange.hot, exchange.cold) if name))
            for exchange in exchanges
        ]

    def _settle_dt_min(self) -> float | None:
        """A labelled cell comes before a sentence."""
        places: dict[float, str] = {}
        for mention in sorted(self.dt_mins, key=lambda mention: mention.is_prose):
            if mention.value is not None:
                places.setdefault(mention.value, mention.place)
        if not places:
            message = phrase("No single ΔTmin can be read from these cells; set it with {@dt_min_K}")
            for mention in self.dt_mins:
                self.notes.warn(message, mention.place)
            return None
        for value, place in places.items() if len(places) > 1 else ():
            found = phrase("{:g K} in {}", value, place)
            self.notes.warn("The file gives ΔTmin more than once; the first counts unless you set another", found)
        value, place = next(iter(places.items()))
        self.notes.assume(phrase("The file's ΔTmin, which counts unless you set another, is {:g K}", value), place)
        return value

    def _list_utilities(self) -> list[dict[str, Any]]:
        distinct = {tuple(utility.items()): utility for utility in self.utilities}.values()
        names = Names(utility["name"] for utility in distinct)
        return [utility | {"name": names.take(utility["name"])} for utility in distinct]

    def _list_forbidden(self, duties: list[Duty]) -> list[dict[str, str]]:
        named: dict[tuple[str, str | None], dict[str, None]] = {}
        for duty in duties if self.forbidden else ():
            for name in (duty.stream, duty.unit):
                named.setdefault((name, duty.kind), {})[duty.stream] = None
        pairs: dict[tuple[str, str], None] = {}
        for first, second, place in self.forbidden:
            found = [
                (hot, cold)
                for one, other in ((first, second), (second, first))
                for hot in named.get((one, "hot")) or named.get((one, None), {})
                for cold in named.get((other, "cold")) or named.get((other, None), {})
            ]
            pairs |= dict.fromkeys(found)
            if not found:
                message = "These forbidden matches are not between a hot and a cold process stream, and are not used"
                self.notes.warn(message, f"{place} ({quote_cell(first)} with {quote_cell(second)})")
        return [{"hot": hot, "cold": cold} for hot, cold in pairs]


def _is_match(row: Row, other: str) -> bool:
    """Two names and at most a flag of 0."""
    return (
        not other.replace(".", "").isdigit() and other != "" and row.text("target") in ("", "0") and not row.has("cp")
    )
