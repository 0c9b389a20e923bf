"""The settings that belong to one file: how it is read, and the edits of its rows."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from extractor.settings.keys.base import SettingsTable
from extractor.stages.corrections import TABLES
from extractor.workbench.state import (
    StudyState,
)
from extractor.workbench.uploads import Upload

READING_KEYS = "decimal", "encoding"  # which belong to one file, and pass to no other
ROW_KEYS = TABLES  # the edits of a table's rows, which belong to it too
DRAWN_KEYS = "network", *ROW_KEYS  # which are made in other views than Settings
Given = Mapping[str, Any]


class Reading(SettingsTable):
    """How to read a table. What is blank is found by itself."""

    sheet: str = ""
    decimal: str = ""
    encoding: str = ""

    @classmethod
    def of(cls, state: StudyState) -> "Reading":
        return cls(sheet=state.upload.sheet or "", **{key: state.given.get(key) or "" for key in READING_KEYS})

    def apply_to(self, uploads: Sequence[Upload], given: Given) -> tuple[tuple[Upload, ...], dict[str, Any]]:
        others = {key: value for key, value in given.items() if key not in READING_KEYS}
        chosen = {key: value for key in READING_KEYS if (value := getattr(self, key))}
        return tuple(replace(upload, sheet=self.sheet or None) for upload in uploads), others | chosen


def pick_keys(given: Given, keys: Collection[str]) -> dict[str, Any]:
    return {key: value for key, value in given.items() if key in keys}
