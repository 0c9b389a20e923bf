"""The studies in the user's own data folder. Each is a folder with `study.json`, and its files under their digests."""

import os
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Annotated

from platformdirs import user_data_path
from pydantic import BaseModel, Field, ValidationError

from extractor.settings.migration import migrate_settings
from extractor.settings.whole_study import gather_study_keys
from extractor.workbench.kept_designs import KeptDesigns
from extractor.workbench.state import StudyState, make_study_id, open_state
from extractor.workbench.uploads import Upload, clean_name
from pinchcore.display.units import count_things
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort
from pinchcore.notes import Notes
from pinchcore.notes.quoting import write_toml
from pinchcore.study import units_of

# Every later release must open a study whole. So a key keeps its name and meaning, and a new one needs a default.
# The number rises only with a key that an earlier release must not pass over.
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


class SavedStudy(SavedHeading):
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
        self._seen: dict[str, bytes] = {}  # by key, the record as this server last wrote or read it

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

    def save(self, state: StudyState) -> None:
        """If another workbench has changed the same study meanwhile, both are kept."""
        files = tuple(SavedFile(name=each.name, digest=each.digest, sheet=each.sheet) for each in state.uploads)
        saved = SavedStudy(
            format=FORMAT, files=files, about=_summarise(state), settings=write_toml(state.given), designs=state.kept
        )
        record, key = saved.model_dump_json().encode(), self.find_key(state)
        if key is None or not (path := self.folder / key / RECORD).is_file() or path.read_bytes() != self._seen[key]:
            # A file that is opened again, and not yet changed, makes no second entry.
            twins = (twin for twin, content, _ in self._read_records() if content == record)
            key = next(twins, None) or make_study_id()
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder := self.folder / key).mkdir(mode=0o700, exist_ok=True)
        for upload in state.uploads:
            if not (folder / upload.digest).is_file():
                _write_whole(folder / upload.digest, upload.data)
        _write_whole(folder / RECORD, record)
        self._assign(state, key, record)
        for path in set(folder.iterdir()) - {folder / name for name in (RECORD, *(file.digest for file in files))}:
            path.unlink(missing_ok=True)

    def open(self, key: str, effort: Effort) -> StudyState:
        folder = self._find_folder(key)
        damaged = InputError("the saved study is damaged", place=str(folder), remedy="Open its file or its workbook.")
        try:
            if SavedHeading.model_validate_json(record := (folder / RECORD).read_bytes()).format > FORMAT:
                raise InputError("a later flowpinch has saved this study", remedy="Upgrade flowpinch to open it.")
            saved = SavedStudy.model_validate_json(record)
            uploads = [Upload(clean_name(f.name), (folder / f.digest).read_bytes(), f.sheet) for f in saved.files]
            given = gather_study_keys(migrate_settings(saved.settings, Notes()))
        except InputError:
            raise
        except (OSError, ValueError):
            raise damaged from None
        if any(upload.digest != file.digest for upload, file in zip(uploads, saved.files, strict=True)):
            raise damaged
        state = open_state(uploads[0], given, effort, uploads[1:], saved.designs)
        self._assign(state, key, record)
        return state

    def delete(self, key: str) -> None:
        try:
            shutil.rmtree(folder := self._find_folder(key))
        except OSError as error:
            cause = f"the study cannot be deleted ({error.strerror})"
            raise InputError(cause, place=str(folder), remedy="Check that no other program holds it.") from None

    def _assign(self, state: StudyState, key: str, record: bytes) -> None:
        """An earlier study that had this folder, and that Undo may bring back, must not write over it."""
        self._keys = {study: own for study, own in self._keys.items() if own != key} | {state.study_id: key}
        self._seen[key] = record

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


def _write_whole(path: Path, content: bytes) -> None:
    """Whatever happens, the file is either the old one or the new one. Only its owner may read it."""
    with NamedTemporaryFile(dir=path.parent, delete=False) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    Path(file.name).replace(path)


def _summarise(state: StudyState) -> str:
    """Enough to tell two studies of one file apart."""
    schedule, kept = state.study.schedule, state.kept
    parts = [count_things(len(state.study.streams), "stream")]
    if schedule and schedule.basis.follows_dt_min:
        parts.append(f"ΔTmin {schedule.basis.describe_approach(units_of(state.study))}")
    if kept and (count := len(kept.designs) + bool(kept.steps)):
        parts.append(count_things(count, "design"))
    return ", ".join((*parts, *["your own network"] * state.has_own_network))
