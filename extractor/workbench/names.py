"""The names of streams, units and utilities inside settings: following a new one, and dropping one that is gone."""

from collections.abc import Mapping
from typing import Any

from extractor.settings.descriptions import describe_setting
from pinchcore.setting_descriptions import ANY_NAME, Keys

OWN_NAMES = frozenset({"name", "currency", "encoding", "fluid", "bottom_fluid", "zone"})  # texts that refer to nothing
# Tables whose names are not those of the study's streams, though they may be spelt alike
OTHER_NAMES = ("stream_edit",), ("exchanger_edit",), ("fluids", "compounds"), ("unset",)


def rename_in_settings(given: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    """The settings with each old name replaced by its new one.

    >>> rename_in_settings({"exclude": ["A"], "stream": {"A": {"zone": "A"}}}, {"A": "B"})
    {'exclude': ['B'], 'stream': {'B': {'zone': 'A'}}}
    """

    def rename(value: Any, keys: Keys) -> Any:
        if keys == ("network",):
            return rename_in_network(value, names)
        if keys in OTHER_NAMES:
            return value
        if isinstance(value, Mapping):
            return {names.get(k, k) if _is_name(*keys, k) else k: rename(v, (*keys, k)) for k, v in value.items()}
        if isinstance(value, list | tuple):
            return [rename(each, keys) for each in value]
        return names.get(value, value) if isinstance(value, str) and _holds_names(keys) else value

    return dict(rename(given, ()) if names else given)


def rename_in_network(network: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    """A unit of today's plant that is named after its stream follows it too."""

    def rename_path(step: Any) -> Any:
        if isinstance(step, Mapping):
            return {key: rename_path(inner) for key, inner in step.items()}
        return [rename_path(each) for each in step] if isinstance(step, list | tuple) else names.get(step, step)

    units = [
        {key: names.get(value, value) if key in ("id", "hot", "cold") else value for key, value in unit.items()}
        for unit in network["exchangers"]
    ]
    paths = {names.get(stream, stream): rename_path(path) for stream, path in network["paths"].items()}
    return {**network, "exchangers": units, "paths": paths}


def drop_name(given: Mapping[str, Any], table: str, name: str) -> dict[str, Any]:
    """The settings without what one table says of a name. A row or a link that is about it goes as a whole.

    >>> drop_name({"forbidden": [{"hot": "A", "cold": "B"}], "exclude": ["A"]}, "forbidden", "A")
    {'exclude': ['A']}
    """

    def is_about(item: Any, keys: Keys) -> bool:
        if isinstance(item, Mapping):
            pairs = (is_about(item[key], (*keys, key)) for key in item if key == "zones" or isinstance(item[key], str))
            return any(pairs)
        return _holds_names(keys) and (name in item if isinstance(item, list | tuple) else item == name)

    def drop(value: Any, keys: Keys) -> Any:
        if isinstance(value, list | tuple):
            return [drop(item, keys) for item in value if not is_about(item, keys)]
        if not isinstance(value, Mapping):
            return value
        return {
            key: drop(inner, (*keys, key))
            for key, inner in value.items()
            if not (key == name and _is_name(*keys, key)) and not (inner == name and _holds_names((*keys, key)))
        }

    if table not in given:
        return dict(given)
    rest = {**given, table: drop(given[table], (table,))}
    return {key: value for key, value in rest.items() if value or key != table}


def _is_name(*keys: str) -> bool:
    """Whether the last key is a name of the user's."""
    return (about := describe_setting(*keys)) is not None and about.keys[-1] == ANY_NAME


def _holds_names(keys: Keys) -> bool:
    return (about := describe_setting(*keys)) is not None and not about.choices and about.keys[-1] not in OWN_NAMES
