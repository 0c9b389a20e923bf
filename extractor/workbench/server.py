"""Starting the server, and stopping it."""

import secrets
import socket
import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Thread
from types import FrameType

import uvicorn

from extractor.settings.files import read_settings
from extractor.workbench.guards import LOOPBACK, Guard
from extractor.workbench.history import Bench
from extractor.workbench.routes import build_app
from extractor.workbench.saved_studies import SavedStudies, find_studies_folder
from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload
from pinchcore.errors import InputError


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, bench: Bench) -> None:
        super().__init__(config)
        self.bench = bench

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """uvicorn waits for the requests under way, and one of them may be a search."""
        self.bench.stop()
        super().handle_exit(sig, frame)


def open_bench(files: Sequence[Path], settings: Path | None, sheet: str | None) -> Bench:
    """Start a study of a file, or of a site's. They are held in memory from here on, so their maker may delete them."""
    bench = Bench(SavedStudies(find_studies_folder()))
    if files:
        (upload, *more), given = (
            (Upload.read(file, sheet) for file in files),
            read_settings(settings) if settings else {},
        )
        bench.change(lambda effort: open_state(upload, given, effort, more))
    elif settings or sheet:
        raise InputError("--settings and --sheet need a file", remedy="Name one, or drop both on the page.")
    return bench


def serve(bench: Bench, port: int, announce: Callable[[str], None], *, opens_browser: bool) -> None:
    """Serve the workbench until Ctrl-C. The address is announced once it can be reached."""
    with listen(port) as listener, suppress(KeyboardInterrupt):
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        app = Guard(build_app(bench, token), token, port)
        config = uvicorn.Config(
            app, log_level="error", lifespan="off", ws="none", proxy_headers=False, server_header=False
        )
        address = f"http://{LOOPBACK}:{port}/{token}/"
        announce(address)
        if opens_browser:  # on some systems the call lasts as long as the browser does
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        _Server(config, bench).run([listener])


def listen(port: int) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        remedy = "Choose another, or leave --port out to take a free one."
        raise InputError(f"port {port} is in use or not allowed", place="--port", remedy=remedy) from error
    # Without this each answer's body waits 40 ms for the receipt of its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
