"""The description of every setting, read from its field in the schema."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from extractor.settings.keys.base import MONEY
from extractor.settings.schema import Settings
from pinchcore.networks.own.schema import GivenNetwork
from pinchcore.setting_descriptions import ANY_NAME, REQUIRED, Keys, SettingDescription, ValueKind, find_description

# A key ends in its unit. The first ending that fits counts.
QUANTITIES = {
    "_C": "temperature",
    "_kW_K": "capacity flow",
    "_K": "difference",
    "_m2K_kW": "fouling",
    "_kW": "power",
    "_kW_m2K": "coefficient",
    "_m2": "area",
    "_kg_m3": "density",
    "_m3": "volume",
    "_bar": "pressure",
    "_kPa": "pressure drop",
    "_cP": "viscosity",
    "_W_mK": "conductivity",
    "_mm": "diameter",
    "_m_s": "velocity",
    "_kJ_kg": "enthalpy",
    "_kJ_kgK": "specific heat",
    "_kg_kWh": "emission factor",
    "_h": "hours",
    "years": "years",
}
KINDS: dict[Any, ValueKind] = {bool: "boolean", int: "number", float: "number", tuple: "list", dict: "table"}


def describe_setting(*keys: str) -> SettingDescription | None:
    """The title, help, quantity and default at a key path. None if that is no setting.

    >>> describe_setting("min_approach_K").title, describe_setting("stream", "E-1", "h_kW_m2K").quantity
    ('Minimum approach', 'coefficient')
    """
    return find_description(list_descriptions(), keys)


@cache
def list_descriptions() -> Mapping[Keys, SettingDescription]:
    """Every setting's description by key path, in the schema's order. A table comes before its keys."""
    return {each.keys: each for each in _describe_table(Settings, ())}


def _describe_table(table: type[BaseModel], outer: Keys) -> Iterator[SettingDescription]:
    for key, field in table.model_fields.items():
        details: Any = field.json_schema_extra or {}
        parts = list(_list_parts(GivenNetwork if key == "network" else field.annotation))
        # The splits on an own network's paths nest without end, so they have no key path.
        inner = next((part for part in parts if type(part) is type(BaseModel) and key != "paths"), None)
        kind = _find_kind(parts)
        choices = tuple(choice for part in parts if get_origin(part) is Literal for choice in get_args(part))
        stated = MONEY if any(MONEY in get_args(part) for part in parts) else details.get("quantity", "")
        quantity = next((name for end, name in QUANTITIES.items() if key.endswith(end)), stated)
        default = None if field.is_required() or field.default_factory or field.default == () else field.default
        computed = REQUIRED if field.is_required() else details.get("usual", "")
        words, keys = (field.title or "", field.description or ""), (*outer, key)
        if get_origin(field.annotation) is dict:  # by the user's names
            yield SettingDescription(keys, *words, "table", "", (), None, "")
            keys, parts = (*keys, ANY_NAME), parts[2:]
            kind = _find_kind(parts)
        if inner:
            kind = "tables" if kind == "list" else "table"
        about = SettingDescription(keys, *words, kind, quantity, choices, default, computed)
        if kind == "number":
            about = replace(about, limits=_find_limits(field, parts))
        if kind == "list":
            items = get_args(next(part for part in parts if get_origin(part) is tuple))
            item_kind = _find_kind(list(_list_parts(items[0])))
            about = replace(about, item_kind=item_kind, length=None if ... in items else len(items))
        yield replace(about, is_optional=kind == "table" and field.default is None)
        if inner:
            yield from _describe_table(inner, keys)


def _find_limits(field: Any, parts: list[Any]) -> tuple[float, float]:
    """They stand on the field, or on its type."""
    fields = field, *(inner for part in parts for inner in get_args(part))
    rules = [rule for each in fields for rule in getattr(each, "metadata", ())]

    def list_limits(kind: str, step: float = 0.0) -> list[float]:
        return [getattr(rule, kind) + step for rule in rules if hasattr(rule, kind)]

    least = max(list_limits("ge") + list_limits("gt", 1e-6), default=-math.inf)
    return least, min(list_limits("le") + list_limits("lt", -1e-6), default=math.inf)


def _find_kind(parts: list[Any]) -> ValueKind:
    return next((KINDS[each] for part in parts if (each := get_origin(part) or part) in KINDS), "text")


def _list_parts(annotation: Any) -> Iterator[Any]:
    """A type, then the types inside it, down to the first table."""
    if isinstance(annotation, type) or get_origin(annotation):
        yield annotation
    for inner in get_args(annotation):
        yield from _list_parts(inner)
