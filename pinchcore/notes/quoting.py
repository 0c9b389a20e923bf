"""Settings written as TOML: a whole file, and the lines that a message quotes as its remedy."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import tomlkit

WHOLE_STUDY = "study"  # a key that starts so holds for the whole study, under whichever table it stands
Value = bool | int | float | str | list[Any]  # a list holds numbers, names, lists of names, or tables of them


def quote_setting(*keys: str, value: Value) -> str:
    r"""Lines of TOML between backticks, which are valid and mean the same anywhere in any settings file.

    The keys lead from the top of the file to the setting. Each item of a list gets a line and a key of its own, so
    that it clashes neither with the file's list nor with another remedy.

    >>> print(quote_setting("fluids", "models", '6" line\\2', value="srk"))
    `study.fluids.models."6\" line\\2" = "srk"`
    >>> print(quote_setting("include", value=["R-1", "R 2"]))
    `study.include.R-1 = true` and `study.include."R 2" = true`
    >>> print(quote_setting("pair", value=[{"inlet": "S2", "outlet": "S1"}]))
    `study.pair.S2 = {inlet = "S2", outlet = "S1"}`
    >>> print(quote_setting("evaporator", "E", "boiling_C", value=[90.0, 70.5]))
    `study.evaporator.E.boiling_C = [90.0, 70.5]`
    """
    if not isinstance(value, list) or is_series(value):
        return f"`{write_keys((WHOLE_STUDY, *keys))} = {write_value(value)}`"
    return " and ".join(_quote_item(keys, item) for item in value)


def is_series(value: Any) -> bool:
    """Whether it is a list of numbers. Their order and count matter, so it is one value, and is never added to."""
    return isinstance(value, list) and bool(value) and all(isinstance(item, int | float) for item in value)


def _quote_item(keys: Sequence[str], item: Any) -> str:
    if isinstance(item, str):
        return f"`{write_keys((WHOLE_STUDY, *keys, item))} = true`"
    label, *_ = item.values() if isinstance(item, Mapping) else item
    return f"`{write_keys((WHOLE_STUDY, *keys, label))} = {write_value(item)}`"


def write_keys(keys: Sequence[str]) -> str:
    """A key path, with dots."""
    return _escape(tomlkit.key(keys).as_string())


def write_value(value: Any) -> str:
    """A single value, a list or a table of single values, on one line."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update(value)
        return _escape(table.as_string())
    return _escape(tomlkit.item(value).as_string())


def write_toml(settings: Mapping[str, Any]) -> str:
    """A whole settings file."""
    return "\n".join(map(_escape, tomlkit.dumps(_drop_blanks(settings)).split("\n")))


def _drop_blanks(value: Any) -> Any:
    """TOML has no null."""
    if isinstance(value, Mapping):
        return {key: _drop_blanks(each) for key, each in value.items() if each is not None}
    return list(map(_drop_blanks, value)) if isinstance(value, list | tuple) else value


def _escape(line: str) -> str:
    r"""A backtick would end the quotation, what cannot be printed cannot be pasted, and tomllib knows no \e."""
    line = re.sub(r"\\.", lambda found: "\x1b" if found[0] == r"\e" else found[0], line)
    return "".join(letter if letter.isprintable() and letter != "`" else f"\\U{ord(letter):08X}" for letter in line)
