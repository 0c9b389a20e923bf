"""The plant's two editable tables, streams and today's exchangers, as the file and the user's edits leave them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from adapters.row_edits import ENDS, MOST_LISTED, Cells, ListedRow, RowKey
from extractor.settings.descriptions import list_descriptions
from extractor.settings.keys.edits import EditTable, ExchangerEdit, StreamEdit
from extractor.stages.corrections.duties import CASE_KEYS, DUTY_KEYS, list_cells
from extractor.stages.corrections.exchanges import EXCHANGE_FIELDS
from extractor.workbench.state import StudyState
from pinchcore.plant.duties import FoundDuty
from pinchcore.setting_descriptions import SettingDescription
from pinchcore.streams import KINDS

TableName = Literal["stream_edit", "exchanger_edit"]  # as the settings call the edits of each
MODELS: dict[TableName, type[EditTable]] = {"stream_edit": StreamEdit, "exchanger_edit": ExchangerEdit}


@dataclass(frozen=True, slots=True)
class TableRow:
    key: RowKey
    label: str  # no other row has it
    was: Cells  # what the file states
    cells: Cells  # what is stated now
    worked_out: Cells = field(default_factory=dict)
    stream: str = ""
    duties: tuple[FoundDuty, ...] = ()  # that it gives
    switch: str = ""  # the duty or the stream that its box leaves out
    editable: Sequence[str] | None = None  # None for every column

    def read(self, key: str) -> object:
        return self.cells.get(key, self.worked_out.get(key))


def list_columns(state: StudyState, table: TableName) -> dict[str, SettingDescription]:
    keys, is_table = MODELS[table].list_cell_keys(), state.extraction.source.listing.is_table
    if table == "exchanger_edit":
        keys = [key for key in keys if (key != "utility" if is_table else key in EXCHANGE_FIELDS)]
    elif not is_table:
        keys = [key for key in keys if key not in CASE_KEYS]
    return {key: list_descriptions()[table, key] for key in keys}


def list_rows(state: StudyState, table: TableName) -> list[TableRow]:
    """They are of the plant as given, without any change to the process that was accepted."""
    listing, duties = state.extraction.source.listing, state.extracted.study.duties
    if table == "exchanger_edit":
        return list(_list_exchanger_rows(state))
    found, by_stream = {duty.name: duty for duty in duties}, defaultdict[str, list[FoundDuty]](list)
    for duty in (duty for duty in state.extraction.source.duties if duty.name in found):
        by_stream[duty.stream].append(found[duty.name])
    own = [row for row in listing.streams if row.cells is not None and (listing.is_table or isinstance(row.key, int))]
    rows = [_describe_table_row(row, found, by_stream) for row in own]
    if listing.is_table:
        return rows
    added, edited = {row.duty for row in own}, {row.key: row for row in listing.streams}
    given = [duty for duty in state.extraction.source.duties if duty.name in found and duty.name not in added]
    return [*(_describe_duty(found[d.name], d, edited.get(d.name)) for d in given[:MOST_LISTED]), *rows]


def _describe_table_row(
    row: ListedRow, found: Mapping[str, FoundDuty], by_stream: Mapping[str, Sequence[FoundDuty]]
) -> TableRow:
    """A row has a duty of its own, unless today's exchangers cut its stream up or another case's row stands for it."""
    cells, stream = row.cells or {}, row.stream or row.name
    own = found.get(row.duty) if row.duty in found and found[row.duty].place == row.place else None
    duties = (own,) if own else tuple(by_stream.get(stream, ()))
    worked_out = _work_out(own) if own else {}
    if not own and row.heat_kW and cells.keys() >= {*ENDS}:
        worked_out = _work_out_line(row.heat_kW, cells[ENDS[0]], cells[ENDS[1]]) | (
            {"kind": duties[0].kind} if duties else {}
        )
    label = row.duty or row.name or row.place
    label += f" ({cells['case']})" if "case" in cells else ""
    switch = "" if not duties else own.name if own else stream
    return TableRow(row.key, label, row.was, cells, worked_out, stream, duties, switch)


def _describe_duty(found: FoundDuty, details: object, edited: ListedRow | None) -> TableRow:
    """Its heat is not stated but follows its temperatures, as on a workbook's Streams sheet."""
    segments, worked_out = found.curve.segments, _work_out(found)
    cells = list_cells(segments, details) if segments else {}
    fixed = {"name": found.name, "fluid": found.fluid}
    was = edited.was if edited else cells
    stream = found.stream or found.kept.get("stream") or found.name
    editable = DUTY_KEYS if segments else ()
    return TableRow(found.name, found.name, was, cells, worked_out | fixed, stream, (found,), found.name, editable)


def _work_out(duty: FoundDuty) -> dict[str, object]:
    if not (segments := duty.curve.segments):
        return {"kind": duty.kind, ENDS[0]: duty.t_in_C, ENDS[1]: duty.t_out_C, "duty_kW": duty.stated_duty_kW}
    figures = _work_out_line(duty.curve.duty_kW, segments[0].t_start_C, segments[-1].t_end_C)
    if len(segments) > 1 or not segments[0].is_sensible:  # a mean over a bend or a change of phase is no CP
        figures.pop("cp_kW_K", None)
    films = {segment.h_kW_m2K for segment in segments}
    return figures | {"kind": duty.kind, "h_kW_m2K": films.pop() if len(films) == 1 else None}


def _work_out_line(heat_kW: float, supply_C: float, target_C: float) -> dict[str, object]:
    figures: dict[str, object] = {ENDS[0]: supply_C, ENDS[1]: target_C, "duty_kW": heat_kW}
    return figures | ({"cp_kW_K": heat_kW / abs(supply_C - target_C)} if supply_C != target_C else {})


def _list_exchanger_rows(state: StudyState) -> Iterator[TableRow]:
    source, found = state.extraction.source, {duty.name: duty for duty in state.extracted.study.duties}
    exchanges, seen = {exchange.unit: exchange for exchange in source.exchanges}, set[str]()
    for row in (row for row in source.listing.exchangers if row.cells is not None):
        sides = [found.get((row.cells or {}).get(kind, "")) for kind in KINDS]
        if all(side and side.equipment == "mixer" for side in sides):  # its heat passes in no exchanger
            continue
        worked_out: dict[str, object] = {}
        exchange = exchanges.get(row.name) if source.listing.is_table and row.name not in seen else None
        for kind in KINDS if exchange else ():
            if exchange and (duty := found.get(getattr(exchange, kind))):
                worked_out |= {f"{kind}_in_C": duty.t_in_C, f"{kind}_out_C": duty.t_out_C, "duty_kW": exchange.duty_kW}
        label = (
            row.name if row.name and row.name not in seen else str(row.key) if isinstance(row.key, str) else row.place
        )
        seen.add(row.name)
        yield TableRow(row.key, label, row.was, row.cells or {}, worked_out)
