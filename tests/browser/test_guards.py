"""Each guard, tried with wrong requests to the tests' own server. These need no browser."""

import io
import json
import socket
import zipfile
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import quote

import pytest
from typer.testing import CliRunner

from adapters.files import limits
from extractor.cli.commands import app
from extractor.workbench.routes import MESSAGE_BYTES
from extractor.workbench.server import listen
from tests.samples import FOUR_STREAM

SAMPLE = "api/start/sample", b'{"name": "four_stream.csv"}'


@pytest.fixture
def ask(server):
    def ask(path, body=None, *, root=server.root, **headers):
        usual = {} if body is None else {"Origin": f"http://{server.host}"}
        sent = {name.replace("_", "-"): value for name, value in (usual | headers).items() if value is not None}
        with closing(HTTPConnection(server.host, timeout=120)) as connection:
            connection.request("GET" if body is None else "POST", root + path, body, sent)
            response = connection.getresponse()
            response.text = response.read().decode()
        return response

    return ask


def test_it_listens_on_the_loopback_address_only(server):
    with listen(0) as listener:
        assert (listener.family, listener.getsockname()[0]) == (socket.AF_INET, "127.0.0.1")
    assert server.address.startswith("http://127.0.0.1:")


def test_a_port_in_use_is_explained():
    with listen(0) as taken:
        result = CliRunner().invoke(app, ["open", "--no-browser", "--port", str(taken.getsockname()[1])])
    assert (result.exit_code, result.stdout) == (2, "")
    assert "in use" in result.stderr


def test_a_file_that_cannot_be_used_starts_no_server(tmp_path):
    result = CliRunner().invoke(app, ["open", "--no-browser", str(tmp_path / "gone.csv")])
    assert (result.exit_code, result.stdout) == (2, "")
    assert "no such file" in result.stderr


@pytest.mark.parametrize("path", ["", "app.js", "api/overview", "api/download/source", "api/studies"])
def test_nothing_is_served_without_the_whole_token(ask, server, path):
    token = server.root.strip("/")
    assert len(token) >= 32
    for root in "/", f"/{token[:-1]}/", f"/{token}x/", f"/{token[::-1]}/", "/%C3%A9/":
        response = ask(path, root=root)
        assert (response.status, token in response.text) == (403, False)


def test_a_wrong_host_is_refused_even_with_the_token(ask, server):
    port = server.host.partition(":")[2]
    for host in f"rebound.invalid:{port}", "127.0.0.1", "127.0.0.1:1", f"127.0.0.1.invalid:{port}", "":
        assert ask("api/overview", Host=host).status == 403
    assert ask("api/overview", Host=f"localhost:{port}").status == 200


def test_another_origin_can_neither_read_nor_change(ask, server):
    before = json.loads(ask("api/overview").text)["revision"]
    for origin in "http://other.invalid", "null", "http://127.0.0.1:1", f"https://{server.host}":
        assert ask("api/overview", Origin=origin).status == 403
        assert ask(*SAMPLE, Origin=origin).status == 403
    assert ask(*SAMPLE, Origin=None).status == 403
    assert ask(SAMPLE[0]).status in (404, 405)
    assert json.loads(ask("api/overview").text)["revision"] == before


def test_every_answer_carries_the_policy(ask):
    for response in ask(""), ask("app.js"), ask("missing"), ask("", root="/"):
        policy = response.headers["Content-Security-Policy"]
        assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy.split("; "))
        assert "unsafe" not in policy
        assert response.headers["X-Content-Type-Options"] == "nosniff"
        assert "Access-Control-Allow-Origin" not in response.headers


def test_an_upload_over_the_limit_is_refused_by_its_stated_length(ask):
    response = ask("api/file?name=large.csv", b"", Content_Length=str(limits.FILE_BYTES + 1))
    assert (response.status, json.loads(response.text)["place"]) == (422, "large.csv")
    assert "100,000,000 bytes" in response.text


def test_an_upload_of_no_stated_length_is_refused_as_it_passes_the_limit(ask):
    chunks = [b"0" * (limits.FILE_BYTES // 100)] * 100 + [b"0"]
    response = ask("api/file?name=large.csv", iter(chunks))
    assert (response.status, "100,000,000 bytes" in response.text) == (422, True)


def test_the_limits_inside_a_file_hold_too(ask):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for number in range(limits.ARCHIVE_MEMBERS + 1):
            archive.writestr(str(number), "")
    response = ask("api/file?name=many.fsd", content.getvalue())
    assert (response.status, "limit of 10,000" in response.text) == (422, True)


def test_no_path_in_a_request_is_read(ask, tmp_path):
    (private := tmp_path / "private.csv").write_text(FOUR_STREAM.read_text())
    for name in str(private), "../sample_flowsheets/four_stream.csv":
        assert ask(SAMPLE[0], json.dumps({"name": name}).encode()).status == 422
    assert "the file is empty" in ask(f"api/file?name={quote(str(private))}", b"").text
    for path in "../routes.py", "..%2Froutes.py", "..%5Croutes.py", quote(str(private), safe=""):
        assert ask(path).status == ask(f"api/download/{path}").status == 404


def test_an_upload_is_written_nowhere_that_it_names_and_nothing_is_left(ask, server):
    for name in "../../placed.csv", str(server.scratch.parent / "placed.csv"):
        assert json.loads(ask(f"api/file?name={quote(name)}", FOUR_STREAM.read_bytes()).text)["file"] == "placed.csv"
    assert list(server.scratch.parent.rglob("*")) == [server.scratch]


def test_a_saved_study_is_opened_and_deleted_only_by_its_key_and_from_the_page(ask, data_folder):
    ask(*SAMPLE)
    before = json.loads(ask("api/studies").text)["recent"]
    for verb in "open", "delete":
        path = f"api/studies/{before[0]['key']}/{verb}"
        refused = ask(path, b"", root="/"), ask(path, b"", Origin="http://other.invalid"), ask(path, b"", Origin=None)
        assert [response.status for response in refused] == [403] * 3
        assert ask(path).status in (404, 405)
        for key in "..", ".", "*", "..%2F" + data_folder.name, before[0]["key"][:-1] + "%3F", "%00":
            assert ask(f"api/studies/{key}/{verb}", b"").status in (404, 422)
    assert json.loads(ask("api/studies").text)["recent"] == before


@pytest.mark.parametrize("path", ["start/empty", "change/paste", "change/row"])
def test_a_message_over_its_limit_is_refused(ask, path):
    response = ask(f"api/{path}", b"", Content_Length=str(MESSAGE_BYTES + 1))
    assert (response.status, "5,000,000 bytes" in response.text) == (422, True)


def test_a_temporary_folder_that_cannot_be_written_is_explained_and_the_study_stays(ask, server):
    before = json.loads(ask(*SAMPLE).text)["revision"]
    away = server.scratch.rename(server.scratch.with_name("away"))
    try:
        refusals = ask("api/download/workbook"), ask("api/file?name=a.csv", FOUR_STREAM.read_bytes())
    finally:
        away.rename(server.scratch)
    assert [(each.status, "Make room on the disk" in each.text) for each in refusals] == [(422, True)] * 2
    assert json.loads(ask("api/overview").text)["revision"] == before


def test_a_name_cannot_add_a_header(ask):
    name = quote('a"\r\nSet-Cookie: b.csv')
    ask(f"api/file?name={name}", FOUR_STREAM.read_bytes())
    headers = ask("api/download/settings").headers
    assert "Set-Cookie" not in headers
    assert headers["Content-Disposition"] == "attachment; filename*=UTF-8''a___Set-Cookie_%20b_settings.toml"


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("edit", b"{"),
        ("edit", b'{"action": "fly"}'),
        ("edit", b'{"action": "delete", "unit": "none"}'),
        ("edit", b'{"action": "add", "hot": "C1", "cold": "H2"}'),
        ("approach", b'{"value": -1}'),
        ("approach", b'{"value": 1e9}'),
        ("form", b'{"form": "utilities", "rows": [{"kind": [1], "price": {}}]}'),
        ("design", b'{"designs": ["best"]}'),
        ("approach?revision=-1", b'{"value": 5}'),
    ],
)
def test_a_malformed_or_stale_change_is_explained_and_changes_nothing(ask, path, body):
    before = json.loads(ask(*SAMPLE).text)["revision"]
    response = ask(f"api/change/{path}", body)
    assert response.status == 422
    assert all(json.loads(response.text)[key] for key in ("cause", "remedy"))
    assert json.loads(ask("api/overview").text)["revision"] == before
