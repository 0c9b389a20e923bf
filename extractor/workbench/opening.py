"""What dropped files are: a new study, the open one's files corrected, more of its site, or its settings."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from extractor.settings.descriptions import list_descriptions
from extractor.settings.files import read_settings
from extractor.settings.keys.base import SettingsTable
from extractor.sites.zone_prefixes import add_zone
from extractor.workbench.state import (
    StudyState,
    add_notices,
    change_state,
    list_changed_keys,
    make_study_id,
    open_state,
)
from extractor.workbench.uploads import Upload
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort
from pinchcore.notes import NoteLike, Notes, phrase
from pinchcore.workbook_format.tables import SOURCE_FORMAT

READING_KEYS = "decimal", "encoding"  # which belong to one file, and pass to no other
ROW_KEYS = "stream_edit", "exchanger_edit"  # the edits of a table's rows, which belong to it too
DRAWN_KEYS = "network", *ROW_KEYS  # which are made in other views than Settings
OTHER_PLANT = (
    "The file has other streams than the last of its name, so this is a new study. To keep the settings, undo, and "
    'press "Replace its file…" under "Open…".'
)
Role = Literal["", "replace", "add"]  # what the user says that the files are for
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


def open_files(
    before: StudyState | None, files: Sequence[Upload], reading: Reading | None, role: Role, effort: Effort
) -> StudyState:
    """`reading` is None unless the user has just chosen it, for these very files."""
    plants = [file for file in files if not file.name.lower().endswith(".toml")]
    if len(files) - len(plants) > 1:
        raise InputError("there are several settings files", remedy="Give one at a time.")
    if len({file.name for file in plants}) < len(plants):
        raise InputError("two files have the same name", remedy="Rename one, as each names its zone of the site.")
    typed, notices = next((read_settings_file(file) for file in files if file not in plants), (None, []))
    if plants:
        return add_notices(_open_plants(before, plants, typed, reading, role, effort), *notices)
    if before is None or typed is None:
        raise InputError("no file is open", remedy="Drop the plant's file first, or with its settings.")
    return add_notices(_take_settings(before, typed, effort), *notices)


def read_settings_file(upload: Upload) -> tuple[dict[str, Any], list[NoteLike]]:
    notes = Notes()
    with upload.as_file() as path:
        return read_settings(path, notes), [*notes.warnings, *notes.assumptions]


def _take_settings(before: StudyState, typed: Given, effort: Effort) -> StudyState:
    """In place of the user's. Their network, their edits and the way of reading stay, unless it has its own."""
    given = _pick(before.given, (*DRAWN_KEYS, *READING_KEYS)) | dict(typed)
    state = change_state(before, given, effort)
    if lost := _name_settings(before.given.keys() - given.keys()):
        return add_notices(state, f"The file takes the place of your settings, and does not have: {lost}.")
    return state


def _open_plants(
    before: StudyState | None,
    plants: Sequence[Upload],
    typed: Given | None,
    reading: Reading | None,
    role: Role,
    effort: Effort,
) -> StudyState:
    def open_anew() -> StudyState:
        uploads, given = reading.apply_to(plants, {}) if reading else (tuple(plants), {})
        return open_state(uploads[0], {**(typed or {}), **given}, effort, uploads[1:])

    if before is None:
        return open_anew()
    if role == "add":
        return _add_zones(before, plants, typed, reading, effort)
    by_name = {upload.name: upload for upload in before.uploads}
    if all(plant.name in by_name for plant in plants) and not (role and len(plants) < len(by_name)):
        uploads = list((by_name | {plant.name: plant for plant in plants}).values())
        try:
            state = _correct_files(before, uploads, typed, reading or Reading.of(before), effort)
        except InputError:
            if reading or not before.upload.sheet:
                raise
            state = _correct_files(before, uploads, typed, Reading(), effort)  # the sheet may have another name now
        if role or _measure_likeness(before, state, by_figures=False) >= 0.5:
            return state
        return add_notices(open_anew(), *[OTHER_PLANT] * bool(before.given or before.kept))
    if role == "replace":
        return _correct_files(before, plants, typed, reading or Reading(), effort)
    fresh = open_anew()
    # A result workbook, like a settings file, brings the settings that it is meant to be read with.
    if typed is not None or fresh.study.source_format == SOURCE_FORMAT or not (before.given or before.kept):
        return fresh
    if len(plants) != len(before.uploads) or _measure_likeness(before, fresh, by_figures=True) < 0.5:
        return fresh
    return _correct_files(before, plants, None, reading or Reading(), effort)


def _add_zones(
    before: StudyState, plants: Sequence[Upload], typed: Given | None, reading: Reading | None, effort: Effort
) -> StudyState:
    """Once a file is one of several, its names have its zone in front."""
    for plant in (plant for plant in plants if plant.name in {upload.name for upload in before.uploads}):
        raise InputError("the study has a file of that name", place=plant.name, remedy="Rename this one.")
    edits = {
        table: [{"file": before.upload.name, **edit} for edit in rows]
        for table, rows in _pick(before.given, ROW_KEYS if len(before.uploads) == 1 else ()).items()
    }
    duties, today = before.study.duties, before.study.today
    names = {name for duty in duties for name in (duty.name, duty.unit, duty.stream) if name}
    names |= {unit.id for unit in today.network.exchangers} if today else set()
    renamed = {name: add_zone(Path(before.upload.name).stem, name) for name in names if len(before.uploads) == 1}
    given = {**before.given, **edits, **(typed or {})}
    uploads, given = (reading or Reading.of(before)).apply_to((*before.uploads, *plants), given)
    site = change_state(before, given, effort, uploads=uploads, renamed=renamed)
    if "decimal" in before.given or "decimal" in given:
        _refuse_misreading(before, site, plants, reading, effort)
    told = [f"Your edits of {before.upload.name} hold in its zone, and Notes lists them."] if edits else []
    return add_notices(replace(site, study_id=make_study_id()), *told)


def _refuse_misreading(
    before: StudyState, site: StudyState, added: Sequence[Upload], reading: Reading | None, effort: Effort
) -> None:
    """One decimal mark holds for all the files of a site, so each must give the figures that it gives alone."""

    def list_figures(*states: StudyState) -> Counter[object]:
        duties = (duty for state in states for duty in state.extracted.study.duties)
        return Counter((duty.t_in_C, duty.t_out_C, duty.stated_duty_kW) for duty in duties)

    uploads, given = (reading or Reading()).apply_to(added, {})
    if list_figures(before, *(open_state(upload, given, effort) for upload in uploads)) != list_figures(site):
        remedy = "Save one of them with the other's mark, and add it again."
        raise InputError("the files have different decimal marks, and those of a site are read alike", remedy=remedy)


def _correct_files(
    before: StudyState, files: Sequence[Upload], typed: Given | None, reading: Reading, effort: Effort
) -> StudyState:
    uploads, given = reading.apply_to(files, before.given if typed is None else _pick(before.given, DRAWN_KEYS))
    has_same_names = [upload.name for upload in uploads] == [upload.name for upload in before.uploads]
    given = given if has_same_names else _pick(given, given.keys() - set(ROW_KEYS))
    state = _change_files(before, uploads, given | dict(typed or {}), typed or {}, effort)
    if not has_same_names or _measure_likeness(before, state, by_figures=True) < 0.5:
        state = replace(state, study_id=make_study_id())  # it may be a variant, so the earlier one stays saved
    if uploads == before.uploads and typed is None and reading == Reading.of(before):
        return add_notices(state, "The file is the same as before, so nothing has changed.")
    return replace(state, notices=(*_describe_correction(before, state), *state.notices))


def read_again(before: StudyState, reading: Reading, effort: Effort) -> StudyState:
    """The rows of another sheet may have the same names, and are not those that were edited."""
    is_other_sheet = (reading.sheet or None) != before.upload.sheet
    left = _pick(before.given, ROW_KEYS if is_other_sheet else ())
    given = _pick(before.given, before.given.keys() - left.keys())
    state = _change_files(before, *reading.apply_to(before.uploads, given), READING_KEYS, effort)
    if not left:
        return state
    told = "Your edits of the other sheet's rows do not pass to this one. They stay among the recent studies."
    return add_notices(replace(state, study_id=make_study_id()), told)


def _change_files(
    before: StudyState, uploads: Sequence[Upload], given: Given, just_typed: Collection[str], effort: Effort
) -> StudyState:
    """Where the files are refused only for one earlier setting, that is dropped."""
    try:
        return change_state(before, given, effort, uploads=uploads)
    except InputError as error:
        refusal = error
    for key in (key for key in given if key not in just_typed):
        with suppress(InputError):
            state = change_state(before, _pick(given, given.keys() - {key}), effort, uploads=uploads)
            text = "{} no longer fits, and is dropped: {}."
            return add_notices(state, phrase(text, _name_settings([key]), refusal.phrases["cause"]))
    raise refusal


def _measure_likeness(before: StudyState, after: StudyState, *, by_figures: bool) -> float:
    """The share of the smaller study's duties that the other has too. A name such as H1 alone says little."""
    was, now = (
        {(duty.name, (duty.t_in_C, duty.t_out_C) if by_figures else None) for duty in state.study.duties}
        for state in (before, after)
    )
    return len(was & now) / min(len(was), len(now)) if was and now else float(not by_figures)


def _describe_correction(before: StudyState, after: StudyState) -> list[NoteLike]:
    kept = [
        _name_settings(after.given.keys() - {*DRAWN_KEYS, *READING_KEYS}),
        "your own network" * after.has_own_network,
    ]
    kept = list(filter(None, (*kept, "the designs" * bool(after.kept and after.kept.fingerprint))))
    notices: list[NoteLike] = []
    if kept:
        notices.append(
            f"{after.study.source_name} is taken as a corrected file, so it keeps {', '.join(kept)}. "
            'For a study without them, press "Start afresh" under "Open…".'
        )
    if after.given.keys() & set(ROW_KEYS):
        notices.append("Your edits of its rows hold again, and come before its own figures. The Plant view marks them.")
    elif before.given.keys() & set(ROW_KEYS):
        notices.append(f"Your edits of the rows of {before.study.source_name} do not pass to it.")
    if (reading := Reading.of(after)) == Reading.of(before) != Reading():
        ways = {
            f'from the sheet "{reading.sheet}"': reading.sheet,
            f"with a decimal {'comma' if reading.decimal == ',' else 'point'}": reading.decimal,
            f"as {reading.encoding}": reading.encoding,
        }
        notices.append(f'It is read as before, {", ".join(filter(ways.get, ways))}. You can change that under "Open…".')
    own = list_changed_keys(before.extraction.source.settings, after.extraction.source.settings)
    if hidden := _name_settings(own & after.given.keys()):
        notices.append(f"The file itself has changed {hidden}, but what you have set comes first.")
    return notices


def _name_settings(keys: Collection[str]) -> str:
    titles = (about.title for path, about in list_descriptions().items() if len(path) == 1 and path[0] in keys)
    return list_names((f'"{title}"' for title in titles), 12)


def _pick(given: Given, keys: Collection[str]) -> dict[str, Any]:
    return {key: value for key, value in given.items() if key in keys}
