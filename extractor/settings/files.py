"""Reading settings, with messages that name the key."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from adapters.files import InputFile
from adapters.records import TABLE_CASES
from extractor.settings.descriptions import describe_setting, list_descriptions
from extractor.settings.migration import migrate_settings
from extractor.settings.schema import Settings
from extractor.settings.table_cases import complete_table_cases
from extractor.settings.whole_study import gather_study_keys
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.notes import Notes, Words
from pinchcore.setting_descriptions import Keys
from pinchcore.workbook_format.tables import ADJUSTED_LAWS


class UnknownNameError(InputError):
    """A setting names something which the file does not hold."""

    name: str
    table: str  # the key at the top of the settings, under which the name stands


class SettingError(InputError):
    """A setting that the schema refuses. A form words it anew from these."""

    values: Mapping[str, Any]  # all that were judged
    steps: tuple[str | int, ...]  # the keys, names and indices that lead to it
    fault: Mapping[str, Any]  # pydantic's


def read_settings(path: Path, notes: Notes | None = None) -> dict[str, Any]:
    """The settings in a TOML file. A code page that had to be guessed is told in `notes`."""
    file = InputFile(path)
    if (text := file.text) is None:
        raise InputError("this is no text file", place=path.name, remedy="Give the settings as a TOML file.")
    if file.guessed_encoding and notes is not None:
        notes.assumptions.append(
            f"{path.name} is read as {file.guessed_encoding}; if names look wrong, save it as UTF-8."
        )
    try:
        return gather_study_keys(migrate_settings(text, notes or Notes()))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        remedy = 'Write each setting once, as key = value, with text in "quotes" and a point for decimals.'
        raise InputError(f"this is not valid TOML: {error}", place=path.name, remedy=remedy) from None


def validate_settings(values: Mapping[str, Any], place: str) -> Settings:
    try:
        return Settings.model_validate(values)
    except ValidationError as errors:
        # A misspelt key also makes the right one missing; the misspelling is the cause.
        error = min(errors.errors(), key=lambda error: error["type"] != "extra_forbidden")
    # Pydantic puts the names of types among the keys.
    steps = [step for step in error["loc"] if not str(step).startswith(("constrained-", "literal[", "function-"))]
    words = " ".join(f"number {step + 1}" if isinstance(step, int) else step for step in steps)
    keys = tuple(step for step in steps if isinstance(step, str))
    if error["type"] == "extra_forbidden":
        raise InputError("this is no setting", place=f"{place}, {words}", remedy=_advise_on_key(keys))
    cause: Words = (
        error["msg"]
        .removeprefix("Value error, ")
        .replace("Input should", "it should")
        .replace("Field required", "it is missing")
    )
    if isinstance(own := error.get("ctx", {}).get("error"), InputError):  # whose amounts follow the user's units
        cause = own.phrases["cause"]
    if not isinstance(error["input"], dict | list):
        cause += f", not {error['input']!r}"
    share = "Give it as a fraction: 0.05 for 5 %." if words.endswith("interest") else ""
    remedy = share or "Correct it; docs/settings.md lists every key."
    refusal = SettingError(cause, place=f"{place}, {words}", remedy=remedy)
    refusal.values, refusal.steps, refusal.fault = values, tuple(steps), error
    raise refusal


def overlay_settings(lower: Mapping[str, Any], upper: Mapping[str, Any]) -> dict[str, Any]:
    """Two sets of settings as one. `upper` wins key by key; a network or a cost law is one whole."""
    merged = dict(lower)
    if "currency" in upper and upper["currency"] != lower.get("currency", upper["currency"]):
        merged.pop("exchange_rate", None)  # it was that of the other currency
    if isinstance(adjusted := merged.get(ADJUSTED_LAWS), Mapping):  # a law that is replaced takes its adjustments along
        merged[ADJUSTED_LAWS] = {key: table for key, table in adjusted.items() if key not in upper}
    for key, value in upper.items():
        is_whole = key == "network" or key.endswith("_cost")
        is_table = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping) and not is_whole
        merged[key] = overlay_settings(merged[key], value) if is_table else value
    if _is_list_of_tables(lower.get("utility")) and _is_list_of_tables(upper.get("utility")):
        merged["utility"] = _overlay_utilities(lower["utility"], upper["utility"])
    return merged


def overlay_on_file(own: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """The user's settings over a file's own. Forbidding one more match must not lift those that the file forbids.

    A list that is empty, or that repeats one of the file's, is an edit of the file's list and takes its place.
    """
    for keys in validate_settings({"unset": given["unset"]}, "settings").unset if "unset" in given else ():
        own = _remove_key(own, keys)
    merged, lists = overlay_settings(own, given), (own.get("forbidden"), given.get("forbidden"))
    merged.pop("unset", None)  # it is about this file, and must not reach a workbook that is made from it
    if all(map(_is_list_of_tables, lists)) and not any(table in own["forbidden"] for table in given["forbidden"]):
        merged["forbidden"] = [*own["forbidden"], *given["forbidden"]]
    if listed := merged.pop(TABLE_CASES, None):
        hours = validate_settings(given, "settings").hours_per_year
        merged["case"] = complete_table_cases(listed, given.get("case", ()), hours)
    return merged


def _remove_key(values: Any, keys: Keys) -> Any:
    if not (isinstance(values, Mapping) and keys[0] in values):
        return values
    others = {key: value for key, value in values.items() if key != keys[0]}
    return {**values, keys[0]: _remove_key(values[keys[0]], keys[1:])} if keys[1:] else others


def _is_list_of_tables(value: object) -> bool:
    return isinstance(value, list | tuple) and bool(value) and all(isinstance(each, Mapping) for each in value)


def _overlay_utilities(
    lower: Sequence[Mapping[str, Any]], upper: Sequence[Mapping[str, Any]]
) -> list[Mapping[str, Any]]:
    """Hot utilities replace the hot ones, and cold ones the cold. A level of kind `both`, a steam main, is hot."""

    def is_cold(table: Mapping[str, Any]) -> bool:
        return str(table.get("kind")).strip().lower() == "cold"

    replaced, names = set(map(is_cold, upper)), [table.get("name") for table in upper]
    return [*upper, *(table for table in lower if is_cold(table) not in replaced and table.get("name") not in names)]


def explain_unknown_name(name: str, known: Iterable[str], what: str, key: str) -> InputError:
    """The error for a setting that names something which the file does not hold."""
    known = list(known)
    nearest = get_close_matches(name, known, 1, 0.5)
    remedy = f'Did you mean "{nearest[0]}"?' if nearest else f"There are: {', '.join(known[:20]) or 'none'}."
    error = UnknownNameError(f'there is no {what} named "{name}"', place=f"settings, {key}", remedy=remedy)
    error.name, error.table = name, key.split()[0]
    return error


def _advise_on_key(keys: Keys) -> str:
    if keys[-1] in Settings.model_fields:
        return "It belongs at the top of the file, above the first [table]."
    outer = table.keys if (table := describe_setting(*keys[:-1])) else ()
    known = {path[-1].lower(): path[-1] for path in list_descriptions() if path[:-1] == outer}
    homes = [".".join(path[:-1]) for path in list_descriptions() if path[-1] == keys[-1]]
    if nearest := get_close_matches(keys[-1].lower(), known, 1, 0.8 if homes else 0.4):
        return f"Did you mean {known[nearest[0]]}?"
    return f"It is a key of {list_names(homes)}." if homes else f"The keys here are {', '.join(known.values())}."
