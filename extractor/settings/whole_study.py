"""Keys that start with `study.`, as remedies do. They hold for the whole study wherever in a file they stand."""

from collections.abc import Callable, Mapping
from typing import Any

from extractor.settings.descriptions import describe_setting
from pinchcore.notes.quoting import WHOLE_STUDY, is_series
from pinchcore.setting_descriptions import ANY_NAME, Keys

Table = dict[str, Any]


def gather_study_keys(values: Mapping[str, Any]) -> Table:
    """The settings, with each such key put in its place. It replaces a single value, and adds to a list.

    >>> gather_study_keys({"include": ["A"], "batch": {"cycle_h": 8, "study": {"include": {"B": True}}}})
    {'include': ['A', 'B'], 'batch': {'cycle_h': 8}}
    """
    kept, found = take_out_keys(values, lambda keys, value: keys[-1] == WHOLE_STUDY and isinstance(value, dict))
    for _, table in found:
        kept = add_settings(kept, table)
    return kept


def take_out_keys(
    values: Mapping[str, Any], is_wanted: Callable[[Keys, Any], bool]
) -> tuple[Table, list[tuple[Keys, Any]]]:
    """The settings without the wanted keys, and those keys with their values. A table keeps the keys of its own."""
    found: list[tuple[Keys, Any]] = []

    def visit(value: Any, outer: Keys) -> Any:
        if not isinstance(value, Mapping):
            return [visit(each, outer) for each in value] if isinstance(value, list) else value
        taken = [key for key, each in value.items() if is_wanted(at := (*outer, key), each) and not _belongs(at, each)]
        found.extend(((*outer, key), value[key]) for key in taken)
        return {key: visit(each, (*outer, key)) for key, each in value.items() if key not in taken}

    return visit(values, ()), found


def _belongs(keys: Keys, value: Any) -> bool:
    """Among the user's names a stream may be called "study" or "steam", so there its own keys must tell."""
    if (about := describe_setting(*keys)) is None or about.keys[-1] != ANY_NAME:
        return about is not None
    is_table = about.kind == "table" and isinstance(value, dict)
    return is_table and all(describe_setting(*keys, key) for key in value.keys() - {WHOLE_STUDY})


def add_settings(earlier: Any, later: Any, keys: Keys = ()) -> Any:
    """Joins tables and adds to lists. A list's items may stand under labels, where `true` is the label itself."""
    if isinstance(later, dict) and (about := describe_setting(*keys)) and about.kind in ("list", "tables"):
        later = [label if item is True else item for label, item in later.items() if item is not False]
    if isinstance(later, dict):
        table = earlier if isinstance(earlier, dict) else {}
        return table | {key: add_settings(table.get(key), each, (*keys, key)) for key, each in later.items()}
    if isinstance(earlier, list | tuple) and isinstance(later, list) and not is_series(later):
        return [*earlier, *(item for item in later if item not in earlier)]
    return later
