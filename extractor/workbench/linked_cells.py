"""The cells that must change with an edited one, so that a stream stays in one piece and keeps its exchangers."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from adapters.row_edits import ENDS, Cells, RowKey
from extractor.workbench.state import StudyState
from extractor.workbench.tables import TableName, TableRow
from pinchcore.existing.layout import JOIN_K
from pinchcore.streams import KINDS
from pinchcore.workbook_format.tables import STREAM_DETAILS

Rows = Mapping[TableName, Mapping[RowKey, TableRow]]
Following = tuple[TableName, RowKey, Cells]


@dataclass(frozen=True, slots=True)
class _End:
    row: TableRow
    key: str
    t_C: float


def follow_cells(table: TableName, row: TableRow, typed: Cells, rows: Rows) -> Iterator[Following]:
    if row.key not in rows[table]:
        return
    follow = _follow_stream if table == "stream_edit" else _follow_exchanger
    for other_table, key, cells in follow(row, typed, rows):
        is_own = (other_table, key) == (table, row.key)
        if cells := {name: value for name, value in cells.items() if not (is_own and name in typed)}:
            yield other_table, key, cells


def _follow_stream(row: TableRow, typed: Cells, rows: Rows) -> Iterator[Following]:
    streams, case = rows["stream_edit"].values(), row.cells.get("case")
    namesakes = [other for other in streams if other.stream == row.stream and other.read("kind") == row.read("kind")]
    segments = [other for other in namesakes if other.cells.get("case") == case]
    if whole := {key: value for key, value in typed.items() if key in (*STREAM_DETAILS, "case")}:
        yield from (("stream_edit", other.key, whole) for other in segments)
    if "hours_per_year" in typed and case:
        alike = (other for other in streams if other.cells.get("case") == case and "hours_per_year" in other.cells)
        yield from (("stream_edit", other.key, {"hours_per_year": typed["hours_per_year"]}) for other in alike)
    if name := typed.get("name"):
        yield from (("stream_edit", other.key, {"name": name}) for other in namesakes)
        for exchanger in rows["exchanger_edit"].values():
            yield "exchanger_edit", exchanger.key, {k: name for k in KINDS if exchanger.cells.get(k) == row.stream}
    for end, t_C in _follow_ends(row, typed, segments, ENDS, row.read("kind") == "hot"):
        yield "stream_edit", end.row.key, {end.key: t_C}


def _follow_exchanger(row: TableRow, typed: Cells, rows: Rows) -> Iterator[Following]:
    """On a stream that has its own row, one temperature and the duty fix the other. Elsewhere neighbours share one."""
    tabled = {other.stream for other in rows["stream_edit"].values() if other.editable is None}
    for kind in KINDS:
        inlet, outlet, name = f"{kind}_in_C", f"{kind}_out_C", row.cells.get(kind)
        if typed.get(kind, name) not in tabled:
            on_stream = [other for other in rows["exchanger_edit"].values() if name and other.cells.get(kind) == name]
            for end, t_C in _follow_ends(row, typed, on_stream, (inlet, outlet), kind == "hot"):
                yield "exchanger_edit", end.row.key, {end.key: t_C}
        elif inlet in row.cells and outlet in row.cells:
            if typed.get(outlet) is not None and "duty_kW" not in typed:
                yield "exchanger_edit", row.key, {inlet: None}
            elif any(typed.get(key) is not None for key in (inlet, "duty_kW")):
                yield "exchanger_edit", row.key, {outlet: None}


def _follow_ends(
    row: TableRow, typed: Cells, parts: Iterable[TableRow], keys: tuple[str, str], is_hot: bool
) -> Iterator[tuple[_End, float]]:
    """The ends that met an edited one go with it. A level load moves with its supply, and is sloped by its target."""
    sign = -1 if is_hot else 1
    known = [part for part in parts if all(key in part.cells for key in keys)]
    known.sort(key=lambda part: [sign * part.cells[key] for key in keys])
    ends = [_End(part, key, part.cells[key]) for part in known for key in keys]
    for index, end in enumerate(ends):
        if end.row is row and (t_C := typed.get(end.key)) is not None:
            for other in (*(ends[:index] if end.key == keys[0] else ()), *ends[index + 1 :]):
                if abs(other.t_C - end.t_C) <= (0.0 if other.row is row else JOIN_K):
                    yield other, t_C


def list_new_names(state: StudyState, table: TableName, row: TableRow, typed: Cells) -> dict[str, str]:
    """Of a renamed stream or exchanger and of the duties that go by it, for the settings and networks to follow."""
    old, new = row.stream if table == "stream_edit" else row.cells.get("name"), typed.get("name")
    duties = state.extraction.source.duties
    if not (old and new) or any(new in (duty.name, duty.unit, duty.stream) for duty in duties):
        return {}
    own = (duty.name for duty in duties if old == (duty.stream if table == "stream_edit" else duty.unit))
    return {old: new} | {name: new + name.removeprefix(old) for name in own if name.startswith(old)}
