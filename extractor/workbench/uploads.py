"""A file as the workbench holds it: in memory, under a name that is only ever a name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from adapters.files import InputFile

MOST_NAME_BYTES = 150
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes = field(repr=False)
    sheet: str | None = None
    notes: tuple[str, ...] = ()  # to show with a download

    @classmethod
    def read(cls, path: Path, sheet: str | None = None) -> "Upload":
        """Only for a path from the command line or the list of samples, never for one from a request."""
        return cls(clean_name(path.name), InputFile(path).data, sheet)

    @cached_property
    def digest(self) -> str:
        return sha256(self.data).hexdigest()

    @contextmanager
    def as_file(self) -> Iterator[Path]:
        """The readers take a path. This one lies alone in a private folder, and only while it is read."""
        with TemporaryDirectory(prefix="flowpinch-") as folder:
            path = Path(folder, clean_name(self.name))
            path.write_bytes(self.data)
            yield path


def clean_name(name: str) -> str:
    r"""A name that means one plain file on every system.

    >>> [clean_name(name) for name in ("../../Öl plant.csv", "C:\\a\\b:c.fsd", "..", "NUL.txt")]
    ['Öl plant.csv', 'b_c.fsd', 'file', '_NUL.txt']
    """
    last = re.split(r"[/\\]", name)[-1]
    plain = "".join(letter if letter.isprintable() and letter not in '<>:"|?*' else "_" for letter in last)
    plain = plain.encode()[-MOST_NAME_BYTES:].decode(errors="ignore").strip(" .")
    return f"_{plain}" if _WINDOWS_DEVICE.match(plain) else plain or "file"
