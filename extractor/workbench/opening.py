"""What dropped files are: a new study, the open one's files corrected, more of its site, or its settings."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from extractor.settings.descriptions import list_descriptions
from extractor.settings.files import read_settings
from extractor.workbench.adding_zones import add_zones
from extractor.workbench.file_keys import DRAWN_KEYS, READING_KEYS, ROW_KEYS, Given, Reading, pick_keys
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

OTHER_PLANT = (
    "The file has other streams than the last of its name, so this is a new study. To keep the settings, undo, and "
    'press "Replace its file…" under "Open…".'
)
Role = Literal["", "replace", "add"]  # what the user says that the files are for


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
    given = pick_keys(before.given, (*DRAWN_KEYS, *READING_KEYS)) | dict(typed)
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
        return add_zones(before, plants, typed, reading, effort)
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


def _correct_files(
    before: StudyState, files: Sequence[Upload], typed: Given | None, reading: Reading, effort: Effort
) -> StudyState:
    uploads, given = reading.apply_to(files, before.given if typed is None else pick_keys(before.given, DRAWN_KEYS))
    has_same_names = [upload.name for upload in uploads] == [upload.name for upload in before.uploads]
    given = given if has_same_names else pick_keys(given, given.keys() - set(ROW_KEYS))
    state = _change_files(before, uploads, given | dict(typed or {}), typed or {}, effort)
    if not has_same_names or _measure_likeness(before, state, by_figures=True) < 0.5:
        state = replace(state, study_id=make_study_id())  # it may be a variant, so the earlier one stays saved
    if uploads == before.uploads and typed is None and reading == Reading.of(before):
        return add_notices(state, "The file is the same as before, so nothing has changed.")
    return replace(state, notices=(*_describe_correction(before, state), *state.notices))


def read_again(before: StudyState, reading: Reading, effort: Effort) -> StudyState:
    """The rows of another sheet may have the same names, and are not those that were edited."""
    is_other_sheet = (reading.sheet or None) != before.upload.sheet
    left = pick_keys(before.given, ROW_KEYS if is_other_sheet else ())
    given = pick_keys(before.given, before.given.keys() - left.keys())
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
            state = change_state(before, pick_keys(given, given.keys() - {key}), effort, uploads=uploads)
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
        notices.append("Your edits of its rows hold again, and come before its own figures. Notes lists them.")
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
