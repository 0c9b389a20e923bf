"""A network as its author gave it: well formed, but with blanks, and not yet held against any streams."""

import math
import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import ValidationError

from pinchcore.errors import InputError
from pinchcore.networks.model import Branch, Path, Split
from pinchcore.networks.own.schema import GivenBranch, GivenNetwork, GivenSplit, GivenTank, GivenUnit

BLANK = math.nan  # a duty or a fraction that is to be worked out
ROUNDING = 2e-3  # by which the fractions of a split may miss one
MOST_DEPTH = 20  # of splits within splits
T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class DraftUnit:
    id: str
    hot: str
    cold: str
    duties_kW: tuple[float, ...]  # one, or one for each period
    area_m2: float | None
    is_locked: bool
    equipment: str  # "new", "existing" or "moved"; or empty where its id must tell
    place: str
    takes_most: bool = False  # a blank duty is as large as the approach allows, whatever the balances would give


@dataclass(frozen=True, slots=True)
class Draft:
    units: tuple[DraftUnit, ...]
    paths: Mapping[str, tuple[Path, ...]]  # by stream: one, or one for each period, which differ only in fractions
    tank_C: tuple[float, float] | None  # the hot and the cold layer


def read_draft(network: Mapping[str, Any]) -> Draft:
    """Validates the dictionary of an own network, and marks its blanks."""
    try:
        given = GivenNetwork.model_validate(network)
    except ValidationError as errors:
        raise _explain_error(errors.errors()[0], network) from None
    units: dict[str, DraftUnit] = {}
    for index, unit in enumerate(given.exchangers):
        entry, place = network["exchangers"][index], _place_unit(network, index)
        if unit.id in units:
            raise InputError(f'two units are named "{unit.id}"', place=place, remedy="Rename one.")
        # A result tells a new unit by having all of its area to buy.
        is_bought = unit.area_m2 is not None and entry.get("new_area_m2") == unit.area_m2
        duties, equipment = _mark_blanks(unit.duties_kW or unit.duty_kW), unit.equipment or ("new" if is_bought else "")
        units[unit.id] = DraftUnit(
            unit.id, unit.hot, unit.cold, duties, unit.area_m2 or None, unit.locked, equipment, place, unit.most
        )
    if (tank := given.tank) and tank.hot_C <= tank.cold_C:
        raise InputError("the tank needs a hot layer above a cold one", place="network, tank", remedy="Raise hot_C.")
    paths = {name: _build_paths(steps, f"network, path of {name}", 0) for name, steps in given.paths.items()}
    return Draft(tuple(units.values()), paths, (tank.hot_C, tank.cold_C) if tank else None)


def pick_period_value(values: Sequence[T], index: int) -> T:
    """A single value holds for every period."""
    return values[index if len(values) > 1 else 0]


def _explain_error(error: Mapping[str, Any], network: Mapping[str, Any]) -> InputError:
    """Pydantic's error, with the place and the remedy in the user's terms."""
    match error["loc"]:
        case ("exchangers", int(index), *_):
            place = _place_unit(network, index)
        case ("paths", name, *_):
            place = f"network, path of {name}"
        case location:
            place = "network, tank" if "tank" in location else "network"
    if isinstance(own := error.get("ctx", {}).get("error"), InputError):
        return InputError(own.cause, place=place, remedy=own.remedy)
    parts = GivenNetwork, GivenUnit, GivenSplit, GivenBranch, GivenTank
    fields = {key: field for part in parts for key, field in part.model_fields.items()}
    field = fields[next((key for key in reversed(error["loc"]) if key in fields), "exchangers")]
    what, wanted = str(field.title).lower(), str(field.description)
    cause = (
        f"there is no {what}" if error["type"] == "missing" else f"the {what} cannot be {reprlib.repr(error['input'])}"
    )
    return InputError(cause, place=place, remedy=f"Give {wanted[0].lower()}{wanted[1:]}.")


def _place_unit(network: Mapping[str, Any], index: int) -> str:
    """A unit from a workbook names its row."""
    entry = entry if isinstance(entry := list(network["exchangers"])[index], Mapping) else {}
    return str(entry.get("place") or f"network, exchanger {entry.get('id') or f'number {index + 1}'}")


def _mark_blanks(values: Sequence[float | None]) -> tuple[float, ...]:
    return tuple(BLANK if value is None else value for value in values or [None])


def _build_paths(steps: Sequence[str | GivenSplit], place: str, depth: int) -> tuple[Path, ...]:
    if depth > MOST_DEPTH:
        raise InputError(f"splits lie over {MOST_DEPTH} deep", place=place, remedy="Join them into fewer splits.")
    built: list[Sequence[str | Split]] = [
        (step,) if isinstance(step, str) else _build_splits(step.split, place, depth) for step in steps
    ]
    return tuple(
        tuple(pick_period_value(step, index) for step in built) for index in range(_count_periods(built, place))
    )


def _build_splits(branches: Sequence[GivenBranch], place: str, depth: int) -> tuple[Split, ...]:
    fractions = [_mark_blanks(branch.fractions or branch.fraction) for branch in branches]
    paths = [_build_paths(branch.path, place, depth + 1) for branch in branches]
    splits = []
    for index in range(_count_periods([*fractions, *paths], place)):
        shares = _check_fractions([pick_period_value(own, index) for own in fractions], place)
        splits.append(
            Split(tuple(Branch(s, pick_period_value(own, index)) for s, own in zip(shares, paths, strict=True)))
        )
    return tuple(splits)


def _check_fractions(fractions: list[float], place: str) -> list[float]:
    stated = [fraction for fraction in fractions if not math.isnan(fraction)]
    total, has_blanks = sum(stated), len(stated) < len(fractions)
    if 0 in stated:
        raise InputError("a branch has no flow", place=place, remedy="Give it a fraction above zero, or remove it.")
    if (total >= 1) if has_blanks else (abs(total - 1) > ROUNDING):
        remedy = "Make them add up to 1, or leave some blank. A bypass is a branch with an empty path."
        raise InputError(f"the given fractions of a split add up to {total:.4g}", place=place, remedy=remedy)
    return fractions if has_blanks else [fraction / total for fraction in fractions]


def _count_periods(lists: Sequence[Sequence[object]], place: str) -> int:
    if len(counts := {len(each) for each in lists} - {1}) > 1:
        raise InputError("the lists of fractions differ in length", place=place, remedy="Give one for each period.")
    return max(counts, default=1)
