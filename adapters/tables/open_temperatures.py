"""Supply and target cells that give a range after today's value, such as "130 (125-140)"."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from adapters.records import Duty
from adapters.tables.rows import Row
from adapters.tables.streams import read_ends
from pinchcore.errors import InputError

ENDS = "supply", "target"
StreamTables = dict[str, dict[str, Any]]  # as under [stream.NAME]


def add_ranges(
    tables: StreamTables, duties: Sequence[Duty], listed: Sequence[Duty], rows: Mapping[str, Row]
) -> StreamTables:
    """The tables with each range, under its stream's first duty. `listed` are the duties before exchangers cut them."""
    names = {duty.stream: duty.name for duty in reversed(duties)}
    firsts, lasts = ({duty.stream: duty for duty in order} for order in (reversed(listed), listed))
    tables = dict(tables)
    for duty in (duty for duty in listed if duty.included and duty.place in rows):
        for end, limits in read_ranges(row := rows[duty.place]).items():
            if duty is not (firsts if end == "supply" else lasts)[duty.stream]:
                remedy = "Give the two parts different names, and let the second follow the first in the settings."
                row.refuse(end, "a range is given between two rows of one stream", remedy)
            name = names[duty.stream]
            tables[name] = tables.get(name, {}) | {f"t_{end}_range_C": sorted(limits)}
    return tables


def read_ranges(row: Row) -> dict[str, list[float]]:
    """By the stream's end. They are the file's own, also where the row is edited, perhaps to mend those very cells."""
    own = replace(row, typed=None)
    with suppress(InputError):
        cells = [] if row.added else [own.read_open_temperature(role) for role in ENDS]
        if any(limits for _, limits in cells):
            is_turned = cells[0][0] != read_ends(own)[0]  # under the headings low and high
            return {
                end: limits
                for end, (_, limits) in zip(ENDS, cells[::-1] if is_turned else cells, strict=True)
                if limits
            }
    return {}
