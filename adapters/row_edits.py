"""Corrections of a file's streams and exchangers, which leave the file as it is; and the rows that they are made on."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pinchcore.streams import SENSIBLE_SPAN_K

MOST_LISTED = 1000  # of a table's unedited rows; a browser labours under many more
RowKey = str | int  # the name of a row in the file, or the number of one that is added
Cells = Mapping[str, Any]  # by the keys of the settings' table, in °C, kW and m²; None is blank
ENDS = "t_supply_C", "t_target_C"


@dataclass(frozen=True, slots=True)
class RowEdit:
    key: RowKey
    cells: Cells = field(default_factory=dict)
    is_deleted: bool = False


@dataclass(frozen=True, slots=True)
class ListedRow:
    key: RowKey
    name: str
    place: str
    was: Cells  # what the file states; nothing for a row that is added
    cells: Cells | None  # what it states now; None if it is deleted
    stream: str = ""  # of a stream's row: the process stream that it is part of
    duty: str = ""  # and the duty that it gives
    heat_kW: float | None = None  # however the row gives it; None where its fluid must


@dataclass(frozen=True, slots=True)
class Listing:
    """The rows that can be edited. Of a file that is no table, its unedited duties are not listed again."""

    streams: tuple[ListedRow, ...] = ()
    exchangers: tuple[ListedRow, ...] = ()
    is_table: bool = False
    unlisted: int = 0


class RowKeys:
    """Gives each row of a file its key: its name, with a number if it is not the first of that name.

    >>> keys = RowKeys()
    >>> [keys.take(name) for name in ("Feed", "Feed", "")]
    ['Feed', 'Feed #2', '#1']
    """

    def __init__(self) -> None:
        self._counts = Counter[str]()

    def take(self, name: str) -> str:
        self._counts[name] += 1
        return name if name and self._counts[name] == 1 else f"{name} #{self._counts[name]}".strip()


def list_displaced(stated: Cells, typed: Cells) -> set[str]:
    """The figures of a stream's row that give way to newer ones, since they would say the same thing another way.

    >>> row = {"t_supply_C": 20, "t_target_C": 80, "cp_kW_K": 2, "duty_kW": 120}
    >>> list_displaced(row, {"t_target_C": 90}), list_displaced(row, {"duty_kW": 60})
    ({'duty_kW'}, {'cp_kW_K'})
    """
    duty, cp, flow, specific = "duty_kW", "cp_kW_K", "mass_flow_kg_s", "specific_heat_kJ_kgK"
    new, now = {key for key, value in typed.items() if value is not None}, {**stated, **typed}
    has_product = now.get(flow) and now.get(specific)
    is_modelled = now.get("fluid") and now.get("pressure_bar")
    displaced = set[str]()
    if new & {duty, cp}:
        displaced |= {duty, cp, specific}
    if (has_product and new & {flow, specific}) or (is_modelled and flow in new):
        displaced |= {duty, cp}
    if new & {*ENDS} and (now.get(cp) or has_product) and _is_sloped(stated) and _is_sloped(now):
        displaced.add(duty)
    for end, fraction in zip(ENDS, ("supply_vapour_fraction", "target_vapour_fraction"), strict=True):
        if end in new and stated.get(end) is None:
            displaced.add(fraction)
        if fraction in new and now.get("pressure_bar"):
            displaced.add(end)
    return {key for key in displaced - new if stated.get(key) is not None}


def _is_sloped(cells: Cells) -> bool:
    supply_C, target_C = map(cells.get, ENDS)
    return supply_C is not None and target_C is not None and abs(supply_C - target_C) > SENSIBLE_SPAN_K
