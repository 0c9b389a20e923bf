"""Sheets that only seem to compete with the one to read: results that look like a table, and copies."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from adapters.records import Duty, Source
from adapters.tables import streams, utilities
from adapters.tables.body import find_data_rows
from adapters.tables.columns_by_content import refine_columns
from adapters.tables.contents import Contents
from adapters.tables.exchangers import read_exchangers
from adapters.tables.notes import TableNotes
from adapters.tables.pages import SheetTables, is_filled
from adapters.tables.rows import Row
from adapters.tables.units_and_decimals import SettledTable
from pinchcore.errors import InputError

_ROWS_TRIED = 50
_ROUNDING = 2e-3  # of a figure, by which a copy may differ


def find_doubt(page: SheetTables) -> InputError | None:
    """Why a sheet is probably no input: its headings, or most of its rows, cannot be read.

    A table with a few faulty cells is an input, and the user must hear of them.
    """
    faults, tried = list[InputError](), 0
    for table in (table for table in page.tables if is_filled(table) and not table.missing):
        try:
            reading = SettledTable(refine_columns(table, TableNotes()), page.decimal, TableNotes())
            for row in islice(find_data_rows(reading, ()), _ROWS_TRIED):
                tried += 1
                faults += filter(None, [_find_fault(row)])
        except InputError as fault:
            tried += 1
            faults.append(fault)
    return faults[0] if 2 * len(faults) > tried else None


def drop_copies(pages: Sequence[SheetTables]) -> list[SheetTables]:
    """Without the sheets that repeat another's streams, or all its hot or all its cold ones. The fullest is kept."""
    sources: list[tuple[SheetTables, Source | None]] = [(page, _try_reading(page)) for page in pages]
    sources.sort(key=lambda each: (each[0].sheet.hidden, *(-count for count in _count_contents(*each))))
    kept: list[tuple[SheetTables, Source | None]] = []
    for page, source in sources:
        if not any(page.sheet.rows == other.sheet.rows or _repeats(source, whole) for other, whole in kept):
            kept.append((page, source))
    return [page for page in pages if any(page is other for other, _ in kept)]


def _find_fault(row: Row) -> InputError | None:
    try:
        if row.reading.table.is_exchangers:
            read_exchangers([row], set(), {}, row.reading.notes)
        elif utilities.is_utility(row, name := streams.read_name(row)):
            utilities.read_utility(row, name)
        else:
            streams.read_stream(row, name)
    except InputError as fault:
        return fault
    return None


def _try_reading(page: SheetTables) -> Source | None:
    with suppress(InputError):
        contents = Contents(page.decimal, TableNotes())
        contents.add(page)
        return contents.build_source()
    return None


def _count_contents(page: SheetTables, source: Source | None) -> tuple[int, int, int]:
    columns = max(len(table.columns) for table in page.tables)
    return (len(_list_duties(source)), len(source.settings), columns) if source else (0, 0, 0)


def _list_duties(source: Source) -> list[Duty]:
    """In an order that is not the sheet's, and each with the share of ΔTmin that it has anyway."""
    half_K = source.settings["dt_min_K"] / 2 if "dt_min_K" in source.settings else None
    counted = (duty for duty in source.duties if duty.included)
    duties = (replace(duty, dt_contribution_K=duty.dt_contribution_K or half_K) for duty in counted)
    return sorted(duties, key=lambda duty: (duty.kind or "", *(round(x or 0.0, 1) for x in _list_figures(duty)[:3])))


def _repeats(copy: Source | None, whole: Source | None) -> bool:
    """Whether the copy says nothing that would give other targets. Names and order may differ."""
    if copy is None or whole is None or any(whole.settings.get(key) != value for key, value in copy.settings.items()):
        return False
    copied = _list_duties(copy)
    kinds = {duty.kind for duty in copied}
    originals = [duty for duty in _list_duties(whole) if duty.kind in kinds]
    return len(copied) == len(originals) and all(map(_agree, copied, originals))


def _agree(copy: Duty, original: Duty) -> bool:
    if copy.kind != original.kind or (copy.fluid and (copy.fluid, copy.inlet) != (original.fluid, original.inlet)):
        return False
    if copy.zone not in ("", original.zone) or copy.soft > original.soft:
        return False
    pairs = [*zip(_list_figures(copy), _list_figures(original), strict=True)]
    pairs += [(copy.h_kW_m2K, original.h_kW_m2K)] if original.h_kW_m2K else []
    return all(
        first is None or (second is not None and math.isclose(first, second, rel_tol=_ROUNDING, abs_tol=1e-9))
        for first, second in pairs
    )


def _list_figures(duty: Duty) -> tuple[float | None, ...]:
    """The first three tell one stream from another."""
    flows = (duty.mass_flow_kg_s, duty.molar_flow_kmol_s) if duty.duty_kW is None else (None, None)
    return duty.inlet.t_C, duty.outlet.t_C, duty.duty_kW, *flows, duty.dt_contribution_K, duty.start_h, duty.end_h
