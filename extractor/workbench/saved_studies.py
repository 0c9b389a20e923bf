"""The studies in the user's own data folder. Each is a folder with `study.json`, and its files under their digests."""

import os
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from tempfile import mkstemp
from typing import Annotated

from platformdirs import user_data_path
from pydantic import BaseModel, Field, ValidationError

from extractor.settings.migration import migrate_settings
from extractor.settings.whole_study import gather_study_keys
from extractor.workbench.kept_designs import KeptDesigns
from extractor.workbench.state import StudyState, add_notices, make_study_id, reopen_state
from extractor.workbench.uploads import Upload, clean_name
from pinchcore.display.units import count_things
from pinchcore.errors import InputError
from pinchcore.networks.design import DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.notes import Notes
from pinchcore.notes.quoting import write_toml
from pinchcore.study import units_of

# Every later release must open a study whole. So a key keeps its name and meaning, and a new one needs a default.
# An earlier release refuses a study with a key that it does not know, or with a higher number.
FORMAT = 1
RECORD = "study.json"
FOLDER_VARIABLE = "FLOWPINCH_STUDIES"


class SavedFile(BaseModel):
    name: str
    digest: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]  # SHA-256 of its bytes
    sheet: str | None = None


class SavedHeading(BaseModel):
    """What a list of studies needs, whichever release has written them."""

    format: int
    files: Annotated[tuple[SavedFile, ...], Field(min_length=1)]
    about: str = ""


class SavedStudy(SavedHeading, extra="forbid"):
    settings: str = ""  # as a settings file, which opens in every later release too
    designs: KeptDesigns | None = None


@dataclass(frozen=True, slots=True)
class RecentStudy:
    key: str  # the name of its folder
    title: str
    about: str
    saved_at: datetime


def find_studies_folder() -> Path:
    return Path(os.environ.get(FOLDER_VARIABLE) or user_data_path("flowpinch", appauthor=False) / "studies")


class SavedStudies:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._keys: dict[str, str] = {}  # by the study's id
        self._seen: dict[str, bytes] = {}  # by the same, its record as it was last written or read

    def find_key(self, state: StudyState) -> str | None:
        return self._keys.get(state.study_id)

    def list_recent(self) -> list[RecentStudy]:
        """The latest first. One that is damaged is listed too, so that it can be deleted."""
        found = []
        for key, record, saved_at in self._read_records():
            try:
                heading = SavedHeading.model_validate_json(record)
                title, about = ", ".join(clean_name(file.name) for file in heading.files), heading.about
            except ValidationError:
                title, about = "A damaged study", ""
            found.append(RecentStudy(key, title, about, saved_at))
        return sorted(found, key=lambda study: study.saved_at, reverse=True)

    def save(self, state: StudyState) -> bool:
        """Whether it is saved apart, as another workbench has changed the same study meanwhile."""
        files = tuple(SavedFile(name=each.name, digest=each.digest, sheet=each.sheet) for each in state.uploads)
        saved = SavedStudy(
            format=FORMAT, files=files, about=_summarise(state), settings=write_toml(state.given), designs=state.kept
        )
        record, key = saved.model_dump_json().encode(), self.find_key(state)
        path = self.folder / key / RECORD if key else None
        there = path.read_bytes() if path and path.is_file() else None
        is_overtaken = there is not None and there not in (self._seen[state.study_id], record)
        if key is None or there is None or is_overtaken:
            # A file that is opened again, and not yet changed, makes no second entry.
            twins = (twin for twin, content, _ in self._read_records() if content == record)
            key = next(twins, None) or make_study_id()
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        _write_folder(self.folder / key, state.uploads, record)
        self._keys[state.study_id], self._seen[state.study_id] = key, record
        return is_overtaken

    def open(self, key: str, effort: Effort) -> StudyState:
        """One that opens only in part is left as it is, and the work goes on in a copy."""
        folder = self._find_folder(key)
        try:
            saved = _read_record(record := (folder / RECORD).read_bytes())
            uploads = [_read_file(folder, file) for file in saved.files]
            given = gather_study_keys(migrate_settings(saved.settings, Notes()))
        except InputError:
            raise
        except (OSError, ValueError):
            remedy = "It is left as it is. Open its file or its workbook."
            raise InputError("the saved study is damaged", place=str(folder), remedy=remedy) from None
        try:
            state = reopen_state(uploads, given, saved.designs, effort)
        except InputError as error:
            remedy = "The saved study is left as it is. If a later flowpinch has saved it, upgrade to open it."
            raise error.amend(remedy=remedy) from None
        if state.given != given:
            return add_notices(state, "This is a copy. The study as it was saved stays among the recent ones.")
        self._keys[state.study_id], self._seen[state.study_id] = key, record
        return state

    def delete(self, key: str) -> None:
        try:
            shutil.rmtree(folder := self._find_folder(key))
        except OSError as error:
            cause = f"the study cannot be deleted ({error.strerror})"
            raise InputError(cause, place=str(folder), remedy="Check that no other program holds it.") from None

    def _find_folder(self, key: str) -> Path:
        """The key picks from the folders that are there, and is never joined to a path."""
        found = next((path.parent for path in self._list_paths() if path.parent.name == key), None)
        if found is None:
            raise InputError("there is no such study any more", remedy="Choose another, or open its file.")
        return found

    def _list_paths(self) -> Iterator[Path]:
        return self.folder.glob(f"{'[0-9a-f]' * 32}/{RECORD}")

    def _read_records(self) -> Iterator[tuple[str, bytes, datetime]]:
        for path in self._list_paths():
            try:
                yield path.parent.name, path.read_bytes(), datetime.fromtimestamp(path.stat().st_mtime).astimezone()
            except OSError:  # another workbench has just deleted it
                continue


def _read_record(record: bytes) -> SavedStudy:
    """What this release does not know it would leave out when it next saves, so it opens no such study."""
    later = InputError("a later flowpinch has saved this study", remedy="Upgrade flowpinch to open it.")
    if SavedHeading.model_validate_json(record).format > FORMAT:
        raise later
    try:
        saved = SavedStudy.model_validate_json(record)
    except ValidationError as errors:
        if all(error["type"] in ("extra_forbidden", "unexpected_keyword_argument") for error in errors.errors()):
            raise later from None
        raise
    if saved.designs and not {each.kind for each in saved.designs.designs} <= {kind.key for kind in DesignKind}:
        raise later
    return saved


def _read_file(folder: Path, file: SavedFile) -> Upload:
    upload = Upload(clean_name(file.name), (folder / file.digest).read_bytes(), file.sheet)
    if upload.digest != file.digest:
        raise ValueError("the copy has changed")
    return upload


def _write_folder(folder: Path, uploads: Sequence[Upload], record: bytes) -> None:
    """The record comes last. Without one no list shows the folder, so a first save that fails must leave nothing."""
    folder.mkdir(mode=0o700, exist_ok=True)
    try:
        for upload in uploads:
            if not (folder / upload.digest).is_file():
                _write_whole(folder / upload.digest, upload.data)
        _write_whole(folder / RECORD, record)
    except OSError:
        if not (folder / RECORD).is_file():
            shutil.rmtree(folder, ignore_errors=True)
        raise
    for path in set(folder.iterdir()) - {folder / name for name in (RECORD, *(each.digest for each in uploads))}:
        path.unlink(missing_ok=True)


def _write_whole(path: Path, content: bytes) -> None:
    """Whatever happens, the file is either the old one or the new one. Only its owner may read it."""
    handle, name = mkstemp(dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(handle)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)


def _summarise(state: StudyState) -> str:
    """Enough to tell two studies of one file apart."""
    schedule, kept = state.study.schedule, state.kept
    parts = [count_things(len(state.study.streams), "stream")]
    if schedule and schedule.basis.follows_dt_min:
        parts.append(f"ΔTmin {schedule.basis.describe_approach(units_of(state.study))}")
    if kept and (count := len(kept.designs) + bool(kept.steps)):
        parts.append(count_things(count, "design"))
    return ", ".join((*parts, *["your own network"] * state.has_own_network))
