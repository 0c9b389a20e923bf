"""One server, started as a user starts it, and the browsers."""

import json
import os
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack
from functools import cache
from types import SimpleNamespace
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.actions import PATIENCE_MS
from tests.samples import ROOT

PROGRAMS = {"chromium": ("chromium", "chromium-browser", "google-chrome"), "firefox": ("firefox-esr", "firefox")}
# Neither browser may look up a name or use a proxy, so neither can call its maker. The workbench's address is a number.
OPTIONS = {
    "chromium": {
        "args": ["--disable-gpu", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    },
    "firefox": {
        "channel": "moz-firefox",  # the stock browser, over WebDriver BiDi
        "firefox_user_prefs": {"network.dns.disabled": True, "network.trr.mode": 5, "network.proxy.type": 0},
    },
}


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """It has a temporary folder of its own, so that what it leaves there can be seen."""
    scratch = tmp_path_factory.mktemp("server") / "temporary"
    scratch.mkdir()
    command = [sys.executable, "-m", "extractor.cli", "open", "--no-browser"]
    variables = os.environ | {"TMPDIR": str(scratch), "TEMP": str(scratch)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT, env=variables) as process:
        try:
            address = process.stdout.readline().strip()
            parts = urlsplit(address)
            yield SimpleNamespace(address=address, host=parts.netloc, root=parts.path, scratch=scratch)
        finally:
            process.terminate() if os.name == "nt" else process.send_signal(signal.SIGINT)
    assert os.name == "nt" or process.returncode == 0, "Ctrl-C is the usual way to end it"


@pytest.fixture(scope="package")
def launch(tmp_path_factory):
    """Gives a browser by its name. Each starts when it is first needed, and serves all the tests."""

    @cache
    def launch(name):
        program = next(filter(None, map(shutil.which, PROGRAMS[name])), None)
        if program is None:
            give_up = pytest.fail if os.environ.get("FLOWPINCH_NEEDS_BROWSER") else pytest.skip
            give_up(f"The workbench's page is tested in a browser, and none of {', '.join(PROGRAMS[name])} is on PATH")
        downloads, home = tmp_path_factory.mktemp("downloads"), tmp_path_factory.mktemp("home")
        variables = os.environ | {"HOME": str(home)}
        browser = getattr(playwright, name).launch(
            executable_path=program, downloads_path=downloads, env=variables, **OPTIONS[name]
        )
        browser.downloads = downloads
        return closing.enter_context(browser)

    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright, ExitStack() as closing:
        yield launch


@pytest.fixture
def browser_name():
    """`in_both_browsers` overrides it."""
    return os.environ.get("FLOWPINCH_BROWSER", "chromium")


@pytest.fixture
def browser(launch, browser_name):
    return launch(browser_name)


def delete_studies(server):
    """A file that is dropped would otherwise be taken for the last test's, corrected."""
    fetch, origin = build_opener(ProxyHandler({})).open, {"Origin": f"http://{server.host}"}
    for study in json.load(fetch(f"{server.address}api/studies"))["recent"]:
        fetch(Request(f"{server.address}api/studies/{study['key']}/delete", b"", origin)).close()


@pytest.fixture
def page(browser, server):
    """In a laptop's window. No test may raise a script error, break the page's policy or reach another address."""
    page, trouble = browser.new_page(viewport={"width": 1366, "height": 650}), []
    page.set_default_timeout(PATIENCE_MS)
    page.on("pageerror", lambda error: trouble.append(error.message))
    page.on("console", lambda message: "status of 422" in message.text or trouble.append(message.text))
    page.on("request", lambda request: request.url.startswith((server.address, "blob:")) or trouble.append(request.url))
    delete_studies(server)
    page.goto(f"{server.address}#start")
    page.get_by_text("Drop a file here").wait_for()
    yield page
    page.close()
    assert trouble == []
