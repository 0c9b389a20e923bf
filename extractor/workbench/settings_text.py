"""The box that shows the user's settings as TOML."""

from collections.abc import Mapping
from typing import Any

from extractor.workbench.file_keys import DRAWN_KEYS
from extractor.workbench.opening import read_settings_file
from extractor.workbench.state import StudyState, add_notices, change_state
from extractor.workbench.uploads import Upload
from pinchcore.networks.effort import Effort
from pinchcore.notes import NoteLike
from pinchcore.notes.quoting import write_toml


def write_text(state: StudyState) -> str:
    return write_toml({key: value for key, value in state.given.items() if key not in DRAWN_KEYS})


def apply_text(state: StudyState, text: str, shown: str | None, effort: Effort) -> StudyState:
    """Only what the user has changed in the text that was `shown` counts, so an old draft undoes nothing since."""
    (before, _), (typed, notices) = _read_text(write_text(state) if shown is None else shown), _read_text(text)
    given = _merge_changes(before, typed, state.given) | {key: typed[key] for key in DRAWN_KEYS if key in typed}
    return add_notices(change_state(state, given, effort), *notices)


def _read_text(text: str) -> tuple[dict[str, Any], list[NoteLike]]:
    return read_settings_file(Upload("settings", f"{text}\n#".encode(errors="replace")))  # an empty file is refused


def _merge_changes(shown: Any, typed: Any, now: Any) -> Any:
    """The settings as they are `now`, with the changes that the user has made to those that were `shown`.

    >>> _merge_changes({"a": 1, "b": {"c": 1}}, {"b": {"c": 2}}, {"a": 1, "b": {"c": 1, "d": 3}, "e": 4})
    {'b': {'c': 2, 'd': 3}, 'e': 4}
    """
    if typed == shown:
        return now
    if not (isinstance(typed, Mapping) and isinstance(now, Mapping)):
        return typed
    was = shown if isinstance(shown, Mapping) else {}
    merged = {key: _merge_changes(was.get(key), typed.get(key), now.get(key)) for key in {**now, **typed}}
    return {key: value for key, value in merged.items() if value is not None}
