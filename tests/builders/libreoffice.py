"""LibreOffice, as a second spreadsheet program."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

import pytest


def save_again(paths: Sequence[Path], folder: Path) -> list[Path]:
    """Open each workbook and save it, in one run. A formula that has no stored value is calculated."""
    if not shutil.which("soffice"):
        give_up = pytest.fail if os.environ.get("FLOWPINCH_NEEDS_LIBREOFFICE") else pytest.skip
        give_up("Workbooks are recalculated in LibreOffice, and soffice is not on PATH")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "saved", *paths]
    subprocess.run(command, check=True, timeout=600, capture_output=True, env=os.environ | {"LC_ALL": "en_US.UTF-8"})
    return [folder / "saved" / path.name for path in paths]
