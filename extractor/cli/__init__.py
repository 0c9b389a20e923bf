"""The `flowpinch` command."""

import atexit
import gc
import glob
import io
import os
import sys
from pathlib import Path

_LOCK_FILES = ("~$", ".~lock.")  # what Excel and LibreOffice put before the name of a file that they have open


def main() -> None:
    # The matrices are small, so further threads only wait for each other, and take the cores of the search.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(20_000)  # the libraries make millions of lasting objects, which it would go through in vain
    atexit.register(gc.freeze)  # as it would again at the end, for a tenth of a short command's time
    _reserve_standard_output()
    # After a failed write, which has its own message, openpyxl's clean-up fails too and would print a traceback.
    sys.unraisablehook = lambda _: None
    # A console with a legacy code page must not turn "Δ" or a stream's name into a crash.
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        from extractor.cli.commands import app
    except KeyboardInterrupt:
        sys.exit(130)
    # Given the arguments, typer leaves them alone. On Windows it would take plant[1].csv for a pattern.
    app(expand_wildcards(sys.argv[1:]) if os.name == "nt" else sys.argv[1:], prog_name="flowpinch")


def expand_wildcards(arguments: list[str]) -> list[str]:
    """What a Windows shell leaves undone: ~, * and ?. Square brackets are ordinary letters of a file's name there."""
    expanded = []
    for argument in map(os.path.expanduser, arguments):
        pattern = argument.replace("[", "[[]")
        is_pattern = "*" in argument or "?" in argument
        matches = sorted(glob.glob(pattern, recursive=True)) if is_pattern else []  # noqa: PTH207 (it may be absolute)
        expanded += [match for match in matches if not Path(match).name.startswith(_LOCK_FILES)] or [argument]
    return expanded


def _reserve_standard_output() -> None:
    """Keep what compiled libraries print out of a file or a pipe, where it would spoil the JSON.

    HiGHS prints lines of its own that no option turns off. C holds them in a buffer until the program ends, so the
    descriptor is never given back.
    """
    output = sys.__stdout__
    if output is None or output is not sys.stdout or output.isatty():
        return
    sys.stdout = os.fdopen(os.dup(output.fileno()), "w", buffering=1, encoding=output.encoding)
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), output.fileno())
