"""Writing results so that nothing is lost: never over an input, never half a file, never over someone's edits."""

import json
import secrets
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import Any, BinaryIO

from extractor.results import seals
from pinchcore.errors import InputError

# Each file that was written, and the new name of an edited file that stood in its place
Saved = dict[Path, Path | None]

_LARGEST_RESULT_BYTES = 1_000_000_000


class FileInUse(InputError):
    def __init__(self, path: Path, lock: Path | None = None) -> None:
        stale = f" If it is not open, delete {lock.name} beside it." if lock else ""
        super().__init__(
            "the file is open in Excel or another program",
            place=str(path),
            remedy=f"Close it, or choose another name.{stale}",
        )


def refuse_unwritable(path: Path, inputs: Iterable[Path]) -> None:
    """Raise InputError unless a file can be written here. Called before a study, so that its result has a place."""
    _refuse_bad_name(path, inputs)
    _try_writing(path.parent, path)


def refuse_unwritable_workbook(path: Path, inputs: Iterable[Path]) -> None:
    _refuse_other_than_xlsx(path)
    refuse_unwritable(path, inputs)


def refuse_unwritable_folder(folder: Path) -> None:
    """Raise InputError unless files can be written in this folder, which need not exist yet."""
    with _explain_failure(folder):
        nearest = next(each for each in (folder, *folder.absolute().parents) if each.exists())
    if not nearest.is_dir():
        raise InputError("this is a file", place=str(nearest), remedy="Give a folder for the figures.")
    _try_writing(nearest, folder)


def save_workbook(path: Path, write: Callable[[BinaryIO], object], inputs: Iterable[Path]) -> Saved:
    _refuse_other_than_xlsx(path)
    with _explain_failure(path):  # openpyxl passes each sheet through a temporary file
        write(content := BytesIO())
    return {path: save_file(path, content.getvalue(), seals.XLSX, inputs)}


def save_json(path: Path, content: Any, inputs: Iterable[Path]) -> Saved:
    return {path: save_file(path, write_json(content).encode(), seals.JSON, inputs)}


def save_figures(folder: Path, figures: Iterable[tuple[str, bytes]], inputs: Sequence[Path]) -> Saved:
    """Write the figures. `figures` gives the path within the folder and the content of each file."""
    files = [(folder / name, content) for name, content in figures]
    folders = sorted({folder, *(path.parent for path, _ in files)})
    for each in folders:  # all of them, before anything is written
        refuse_unwritable_folder(each)
    for each in folders:
        with _explain_failure(each):
            each.mkdir(parents=True, exist_ok=True)
    return {path: save_file(path, content, seals.FIGURES[path.suffix], inputs) for path, content in files}


def save_file(path: Path, content: bytes, seal: seals.Seal | None = None, inputs: Iterable[Path] = ()) -> Path | None:
    """Every output is written here. A file of that name that is no unedited result is kept, under the name returned."""
    _refuse_bad_name(path, inputs)
    with _explain_failure(path), _name_partial_file(path.parent) as partial:
        partial.write_bytes(seal.put_on(content) if seal else content)
        kept = None if _may_replace(path, seal) else _find_free_name(path, "kept")
        try:
            if kept:
                path.rename(kept)
            partial.replace(path)
        except PermissionError:
            raise FileInUse(path) from None
    return kept


def save_elsewhere(path: Path, save: Callable[[Path], Saved], fault: InputError) -> tuple[Path, Saved]:
    """Rescue a result that could not be saved at `path`: beside it under a new name, or else in a temporary folder."""
    with suppress(InputError, OSError):
        return (other := _find_free_name(path, "new")), save(other)
    with suppress(InputError, OSError):
        return (other := Path(tempfile.mkdtemp(prefix="flowpinch-"), path.name)), save(other)
    raise fault


def write_json(content: Any) -> str:
    return json.dumps(content, indent=1, allow_nan=False) + "\n"


def _refuse_other_than_xlsx(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError("Excel would not open a workbook under this name", place=str(path), remedy="End it in .xlsx.")


def _refuse_bad_name(path: Path, inputs: Iterable[Path]) -> None:
    with _explain_failure(path):
        if not path.parent.is_dir():
            raise InputError("there is no such folder", place=str(path.parent), remedy="Create it, or choose another.")
        if not path.exists():
            return
        if any(source.exists() and path.samefile(source) for source in inputs):
            raise InputError("the result would overwrite an input", place=str(path), remedy="Choose another name.")
        if not path.is_file():
            cause = "this is a folder" if path.is_dir() else "this is a device or a pipe"
            raise InputError(cause, place=str(path), remedy="Give the name of a file.")
        for lock in path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#"):
            if lock.exists():
                raise FileInUse(path, lock)


def _try_writing(folder: Path, place: Path) -> None:
    """Only a trial tells: a folder's permissions show neither a full disk nor the rules of a network drive."""
    with _explain_failure(place), _name_partial_file(folder) as partial:
        partial.write_bytes(bytes(4096))


@contextmanager
def _name_partial_file(folder: Path) -> Iterator[Path]:
    partial = folder / f".flowpinch-{secrets.token_hex(4)}.partial"
    try:
        yield partial
    finally:
        with suppress(OSError):
            partial.unlink()


@contextmanager
def _explain_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"it cannot be written: {error.strerror or error}"
        raise InputError(cause, place=str(path), remedy="Make room on the disk, or choose another place.") from None


def _may_replace(path: Path, seal: seals.Seal | None) -> bool:
    """Whether nothing would be lost: there is no such file, or it is empty, or it is a result as it was written."""
    if not (path.exists() and (size := path.stat().st_size)):
        return True
    with suppress(OSError):
        return seal is not None and size <= _LARGEST_RESULT_BYTES and seal.is_unbroken(path.read_bytes())
    return False


def _find_free_name(path: Path, word: str) -> Path:
    names = (path.parent / f"{path.stem}_{word}_{number}{path.suffix}" for number in count(1))
    return next(name for name in names if not name.exists())
