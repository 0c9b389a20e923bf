"""Supply and target cells that give a range after today's value, such as "130 (125-140)"."""

from collections.abc import Mapping, Sequence
from typing import Any

from adapters.records import Duty
from adapters.tables.rows import Row

StreamTables = dict[str, dict[str, Any]]  # as under [stream.NAME]


def add_ranges(
    tables: StreamTables, duties: Sequence[Duty], listed: Sequence[Duty], rows: Mapping[str, Row]
) -> StreamTables:
    """The tables with each range, under its stream's first duty. `listed` are the duties before exchangers cut them."""
    names = {duty.stream: duty.name for duty in reversed(duties)}
    firsts, lasts = ({duty.stream: duty for duty in order} for order in (reversed(listed), listed))
    tables = dict(tables)
    for duty in (duty for duty in listed if duty.included and duty.place in rows):
        for role in "supply", "target":
            today_C, limits = rows[duty.place].read_open_temperature(role)
            if not limits:
                continue
            # Under the headings low and high, a cell may be either end.
            is_supply = role == "supply" if duty.inlet.t_C == duty.outlet.t_C else today_C == duty.inlet.t_C
            if duty is not (firsts if is_supply else lasts)[duty.stream]:
                remedy = "Give the two parts different names, and let the second follow the first in the settings."
                rows[duty.place].refuse(role, "a range is given between two rows of one stream", remedy)
            name, key = names[duty.stream], "t_supply_range_C" if is_supply else "t_target_range_C"
            tables[name] = tables.get(name, {}) | {key: sorted(limits)}
    return tables
