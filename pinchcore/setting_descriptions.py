"""What a setting is called and what it means, as plain records for the sheets, the forms and the manual."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

ANY_NAME = "NAME"  # stands in a key path for a name of the user's, as in stream.NAME.zone
REQUIRED = "Required"  # in place of a computed default
ANY_NUMBER = -math.inf, math.inf
Keys = tuple[str, ...]
ValueKind = Literal["number", "text", "boolean", "list", "table", "tables"]


@dataclass(frozen=True, slots=True)
class SettingDescription:
    keys: Keys  # from the top of a settings file
    title: str
    help: str
    kind: ValueKind
    quantity: str  # as `Units` names it, or empty. The setting itself is in SI units.
    choices: tuple[str, ...]
    default: Any  # None where there is no fixed one
    computed_default: str  # in words
    is_optional: bool = False  # a table that asks for something by being there, even if it is empty
    item_kind: ValueKind | None = None  # of a list
    length: int | None = None  # of a list that always has so many items
    limits: tuple[float, float] = ANY_NUMBER  # the least and the greatest number that is allowed, to a millionth


def find_description(descriptions: Mapping[Keys, SettingDescription], keys: Sequence[str]) -> SettingDescription | None:
    """The description at a key path, which may hold the user's names. None if that is no setting."""
    path: Keys = ()
    for key in keys:
        path = (*path, key if (*path, key) in descriptions else ANY_NAME)
    return descriptions.get(path)


def title_setting(descriptions: Mapping[Keys, SettingDescription], keys: Sequence[str]) -> str:
    """Its title, after the user's name or the table that it belongs to. Empty if that is no setting."""
    if (about := find_description(descriptions, keys)) is None:
        return ""
    names = [name for name, general in zip(keys, about.keys, strict=True) if general == ANY_NAME != name]
    owners = names or [descriptions[about.keys[:depth]].title for depth in range(1, len(keys))]
    return ": ".join(dict.fromkeys([*owners[-1:], about.title]))


def declare_setting(title: str, help: str, default: Any, key: str = "", **details: Any) -> Any:
    """A field of a record that is a setting too, under `key` if that differs from its name.

    The schema takes it from there. The details are those of `keys.base.setting`.
    """
    return field(default=default, metadata={"key": key, "setting": {"title": title, "help": help, **details}})


def flatten_settings(settings: Mapping[str, Any], outer: Keys = ()) -> Iterator[tuple[Keys, Any]]:
    """Each value that is no table, with the keys that lead to it.

    >>> list(flatten_settings({"column": {"T1": {"pressure_bar": 2}}}))
    [(('column', 'T1', 'pressure_bar'), 2)]
    """
    for key, value in settings.items():
        yield from flatten_settings(value, (*outer, key)) if isinstance(value, Mapping) else [((*outer, key), value)]
