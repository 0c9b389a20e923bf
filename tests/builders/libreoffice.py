"""LibreOffice, as a second spreadsheet program."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

import pytest


def save_again(paths: Sequence[Path], folder: Path) -> list[Path]:
    """Open each workbook and save it, in one run. A formula that has no stored value is calculated."""
    return _convert(paths, folder, "xlsx")


def print_to_pdf(paths: Sequence[Path], folder: Path) -> list[Path]:
    """In one run. Poppler's tools then read the pages."""
    _require("pdftotext")
    return _convert(paths, folder, "pdf")


def _require(program: str) -> None:
    if not shutil.which(program):
        give_up = pytest.fail if os.environ.get("FLOWPINCH_NEEDS_LIBREOFFICE") else pytest.skip
        give_up(f"Workbooks are recalculated and printed in LibreOffice, and {program} is not on PATH")


def _convert(paths: Sequence[Path], folder: Path, kind: str) -> list[Path]:
    _require("soffice")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", folder / "saved", *paths]
    subprocess.run(command, check=True, timeout=600, capture_output=True, env=os.environ | {"LC_ALL": "en_US.UTF-8"})
    return [folder / "saved" / f"{path.stem}.{kind}" for path in paths]
