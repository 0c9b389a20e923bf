"""Correcting which duties exchange heat today, in a file that is no table, as on a workbook's Plant data sheet."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from adapters.records import Duty, Exchange, Source
from adapters.row_edits import Cells, ListedRow, RowEdit, RowKeys
from pinchcore.errors import InputError
from pinchcore.notes import Words, phrase
from pinchcore.streams import KINDS

# Each key of an edit, with its field of an exchange
EXCHANGE_FIELDS = {"name": "unit"} | {key: key for key in ("hot", "cold", "duty_kW", "utility", "area_m2", "shells")}
ROUNDING_SHARE = 1e-3


def correct_exchanges(
    source: Source, edits: Sequence[RowEdit], edited_duties: Sequence[ListedRow]
) -> tuple[Source, tuple[ListedRow, ...]]:
    """The source with its exchanges corrected, deleted and added, and the rows of them all."""
    by_key, keys, duties = {edit.key: edit for edit in edits}, RowKeys(), {duty.name: duty for duty in source.duties}
    deleted = {row.name for row in edited_duties if row.cells is None}
    entries: list[tuple[str | int, Exchange | None]] = [(keys.take(each.unit), each) for each in source.exchanges]
    entries += [(edit.key, None) for edit in edits if isinstance(edit.key, int)]
    exchanges, rows, changed = list[Exchange](), list[ListedRow](), {row.name for row in edited_duties}
    for key, was in entries:
        edit = by_key.get(key)
        now = None if edit and edit.is_deleted else _drop_sides(was or Exchange("", None, None, 0.0), deleted)
        if now and edit and (now.hot or now.cold or not was):
            now = _correct_exchange(now, edit, deleted, duties)
            changed |= {now.hot or "", now.cold or ""}
        now = now if now and (now.hot or now.cold) else None
        exchanges += [now] if now else []
        name, place = now.unit if now else was.unit if was else "", was.unit if was else f"added exchanger {key}"
        rows.append(ListedRow(key, name, place, _list_cells(was) if was else {}, _list_cells(now) if now else None))
    source = replace(
        source,
        exchanges=tuple(exchanges),
        is_plant=source.is_plant or bool(edits and exchanges),
        warnings=(*source.warnings, *_warn_of_excess(exchanges, [d for d in source.duties if d.name in changed])),
    )
    return source, tuple(rows)


def _list_cells(exchange: Exchange) -> Cells:
    return {key: value for key, field in EXCHANGE_FIELDS.items() if (value := getattr(exchange, field))}


def _drop_sides(exchange: Exchange, deleted: set[str]) -> Exchange:
    """What is left of a match is on a utility."""
    hot, cold = (None if name in deleted else name for name in (exchange.hot, exchange.cold))
    return replace(exchange, hot=hot, cold=cold)


def _correct_exchange(exchange: Exchange, edit: RowEdit, deleted: set[str], duties: Mapping[str, Duty]) -> Exchange:
    place = exchange.unit or f"added exchanger {edit.key}"
    if not edit.cells.keys() <= EXCHANGE_FIELDS.keys():
        cause = "outside a table, an exchanger has the temperatures of its duties"
        raise InputError(cause, place=place, remedy="Correct those among the streams.")
    typed = {EXCHANGE_FIELDS[key]: value for key, value in edit.cells.items()}
    if "utility" in typed:  # the temperatures that the file draws are those of the utility that it had
        typed |= {"utility": typed["utility"] or "", "utility_in_C": None, "utility_out_C": None}
    exchange = _drop_sides(replace(exchange, **typed), deleted)
    for kind in KINDS:
        if (name := getattr(exchange, kind)) and (name not in duties or duties[name].kind not in (kind, None)):
            remedy = "Name it as among the streams. For a utility, leave this side blank and fill in Utility."
            raise InputError(f'there is no {kind} duty named "{name}"', place=place, remedy=remedy)
    if not (exchange.unit and exchange.duty_kW and (exchange.hot or exchange.cold or deleted & {*typed.values()})):
        remedy = "Fill them in, or delete the row."
        raise InputError("an exchanger needs a name, a duty and at least one side", place=place, remedy=remedy)
    return exchange


def _warn_of_excess(exchanges: Sequence[Exchange], duties: Sequence[Duty]) -> Iterator[Words]:
    matched_kW = defaultdict[str | None, float](float)
    for exchange in (exchange for exchange in exchanges if exchange.hot and exchange.cold):
        matched_kW[exchange.hot] += exchange.duty_kW
        matched_kW[exchange.cold] += exchange.duty_kW
    for duty in duties:
        if duty.duty_kW and matched_kW[duty.name] > duty.duty_kW * (1 + ROUNDING_SHARE):
            text = (
                "Today's exchangers pass {:kW} on {}, which has only {:kW}. They are cut to that, and the rest of "
                "their other sides is taken to be on utilities."
            )
            yield phrase(text, matched_kW[duty.name], duty.name, duty.duty_kW)
