"""The server's addresses. Work is done off the event loop, so that progress and Stop are answered meanwhile."""

import logging
from collections.abc import Awaitable, Callable, Mapping
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote

from pydantic import BaseModel, NonNegativeInt, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Mount, Route

from adapters.files import limits
from extractor.workbench.changes import CHANGES, STARTS, SettingsText
from extractor.workbench.downloads import DOWNLOADS
from extractor.workbench.file_keys import Reading
from extractor.workbench.history import Bench
from extractor.workbench.opening import Role, open_files
from extractor.workbench.refusals import reword_for_form
from extractor.workbench.remedies import build_page_wording
from extractor.workbench.state import StudyState
from extractor.workbench.uploads import Upload, clean_name
from extractor.workbench.views import VIEWS
from extractor.workbench.views.overview import describe_bench, describe_studies
from extractor.workbench.views.parts import Choice
from pinchcore.display.units import Units
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort
from pinchcore.study import units_of

PAGE = Path(__file__).with_name("page")
# Named here, since the registry of some Windows computers calls a script plain text
MEDIA_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
MESSAGE_BYTES = 5_000_000
T = TypeVar("T")
Model = TypeVar("Model", bound=BaseModel)
Endpoint = Callable[[Bench, Request], Awaitable[Response]]


class Asker(BaseModel):
    """What a request's query says of the page that sends it."""

    revision: int | None = None


class SentFiles(BaseModel):
    """The files follow one another in the body. Each but the last has its size."""

    names: list[str]
    sizes: list[NonNegativeInt]
    role: Role = ""
    reading: Reading | None = None


def build_app(bench: Bench, token: str) -> Starlette:
    def route(path: str, method: str, endpoint: Endpoint) -> Route:
        async def answer(request: Request) -> Response:
            response = await _answer_or_explain(endpoint, bench, request)
            response.headers["Flowpinch-Revision"] = str(bench.revision)  # by which a page sees that it is behind
            return response

        return Route(path, answer, methods=[method])

    routes = [
        route("/api/overview", "GET", _send_overview),
        route("/api/progress", "GET", _send_progress),
        route("/api/view/{name}", "GET", _send_view),
        route("/api/download/{name}", "GET", _send_download),
        route("/api/studies", "GET", _send_studies),
        route("/api/studies/{key}/open", "POST", _open_study),
        route("/api/studies/{key}/delete", "POST", _delete_study),
        route("/api/file", "POST", _open_files),
        route("/api/start/{name}", "POST", _start_study),
        route("/api/change/{name}", "POST", _make_change),
        route("/api/{name}", "POST", _steer),
        route("/", "GET", _send_page),
        route("/{name}", "GET", _send_page),
    ]
    return Starlette(routes=[Mount(f"/{token}", routes=routes)])


async def _answer_or_explain(endpoint: Endpoint, bench: Bench, request: Request) -> Response:
    try:
        return await endpoint(bench, request)
    except InputError as error:
        word = build_page_wording(units_of(bench.state.study) if bench.past else Units()).word
        return JSONResponse({key: word(words) for key, words in error.phrases.items()}, 422)
    except OSError as error:  # a file is read, and a workbook written, in a temporary folder
        cause = f"a temporary file cannot be used ({error.strerror or error})"
        remedy = "Make room on the disk, and try again. Your work is as it was before."
        return JSONResponse({"cause": cause, "place": "", "remedy": remedy}, 422)
    except HTTPException:
        raise
    except Exception as error:
        logging.getLogger(__name__).exception("The workbench failed")
        remedy = "Your work is as it was before. Please report this, with the lines that the terminal shows."
        return JSONResponse({"cause": f"flowpinch failed ({type(error).__name__})", "place": "", "remedy": remedy}, 500)


async def _send_page(_: Bench, request: Request) -> Response:
    """The name picks from the files that are there, and is never joined to a path."""
    files = {path.name: path for path in PAGE.iterdir() if path.suffix in MEDIA_TYPES}
    path = _pick(files, request.path_params.get("name", "index.html"))
    return Response(path.read_bytes(), media_type=MEDIA_TYPES[path.suffix])


async def _send_overview(bench: Bench, _: Request) -> Response:
    """The notices of a file from the command line have had no other answer to go with."""
    return JSONResponse(describe_bench(bench, with_notices=bench.revision == 1))


async def _send_progress(bench: Bench, _: Request) -> Response:
    return JSONResponse(bench.progress)


async def _send_view(bench: Bench, request: Request) -> Response:
    describe, choice = _pick(VIEWS, request.path_params["name"]), _validate(Choice, dict(request.query_params))
    return JSONResponse(await run_in_threadpool(describe, bench.state, choice))


async def _send_download(bench: Bench, request: Request) -> Response:
    make = _pick(DOWNLOADS, request.path_params["name"])
    bench.refuse_stale(_read_revision(request))
    file = await run_in_threadpool(make, bench.state, request.query_params)
    disposition = f"attachment; filename*=UTF-8''{quote(file.name, safe='')}"
    headers = {"Content-Disposition": disposition, "Flowpinch-Notes": quote("\n".join(file.notes))}
    return Response(file.data, headers=headers, media_type="application/octet-stream")


async def _send_studies(bench: Bench, _: Request) -> Response:
    return JSONResponse(await run_in_threadpool(describe_studies, bench))


async def _open_study(bench: Bench, request: Request) -> Response:
    return await _change(bench, lambda effort: bench.saved.open(request.path_params["key"], effort))


async def _delete_study(bench: Bench, request: Request) -> Response:
    await run_in_threadpool(bench.delete_study, request.path_params["key"])
    return JSONResponse(describe_bench(bench))


async def _open_files(bench: Bench, request: Request) -> Response:
    query = request.query_params
    reading = {key: query[key] for key in Reading.model_fields if key in query} if "reading" in query else None
    parts = {"names": query.getlist("name") or [""], "sizes": query.getlist("size"), "reading": reading}
    sent = _validate(SentFiles, parts | {"role": query.get("role", "")})
    names = list(map(clean_name, sent.names))
    body = await _read_body(request, limits.FILE_BYTES, ", ".join(names))
    ends = pairwise((0, *accumulate(sent.sizes[: len(names) - 1]), len(body)))
    files = [Upload(name, body[start:end]) for name, (start, end) in zip(names, ends, strict=False)]

    def make(effort: Effort) -> StudyState:
        return open_files(bench.state if bench.past else None, files, sent.reading, sent.role, effort)

    return await _change(bench, make, _read_revision(request))


async def _start_study(bench: Bench, request: Request) -> Response:
    start = _validate(_pick(STARTS, request.path_params["name"]), await _read_body(request, MESSAGE_BYTES))
    return await _change(bench, start.open)


async def _make_change(bench: Bench, request: Request) -> Response:
    change = _validate(_pick(CHANGES, request.path_params["name"]), await _read_body(request, MESSAGE_BYTES))

    def make(effort: Effort) -> StudyState:
        state = bench.state
        try:
            return change.apply(state, effort)
        except InputError as error:
            raise error if isinstance(change, SettingsText) else reword_for_form(error, units_of(state.study)) from None

    return await _change(bench, make, _read_revision(request))


async def _steer(bench: Bench, request: Request) -> Response:
    if request.path_params["name"] == "stop":
        bench.stop()
    else:
        step = _pick({"undo": bench.undo, "redo": bench.redo}, request.path_params["name"])
        await run_in_threadpool(step, _read_revision(request))
    return JSONResponse(describe_bench(bench))


async def _change(bench: Bench, make: Callable[[Effort], StudyState], revision: int | None = None) -> Response:
    await run_in_threadpool(bench.change, make, revision)
    return JSONResponse(describe_bench(bench, with_notices=True))


def _read_revision(request: Request) -> int | None:
    return _validate(Asker, dict(request.query_params)).revision


async def _read_body(request: Request, most_bytes: int, place: str = "") -> bytes:
    """A stated length is refused before anything is read, and an unstated one as soon as it is passed."""
    body = bytearray()
    try:
        limits.check(int(request.headers.get("content-length", 0)), most_bytes, "bytes")
        async for chunk in request.stream():
            body += chunk
            limits.check(len(body), most_bytes, "bytes")
    except InputError as error:
        raise error.amend(place=place) from None
    return bytes(body)


def _validate(model: type[Model], content: bytes | Mapping[str, Any]) -> Model:
    try:
        return model.model_validate_json(content) if isinstance(content, bytes) else model.model_validate(content)
    except ValidationError as errors:
        error = errors.errors()[0]
    place = str(error["loc"][0]) if error["loc"] else "request"
    raise InputError(error["msg"].replace("Input should", "it should"), place=place, remedy="Correct it.")


def _pick(known: Mapping[str, T], name: str) -> T:
    if name not in known:
        raise HTTPException(404)
    return known[name]
