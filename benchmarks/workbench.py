"""The workbench's speed on 30 streams: in a real browser from the slider to the screen, and in the server alone."""

import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import sync_playwright

from extractor.workbench.changes import Approach, GridEdit
from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from pinchcore.networks.effort import Effort

STREAMS, SEGMENTS, MOVES = 30, 4, 30
# From the slider's event until the frame with the new curves has been drawn
TIME_MOVE = """value => new Promise(resolve => {
  const slider = document.getElementById("approach"), began = performance.now();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - began)));
  }).observe(document.querySelector(".charts.large"), { childList: true });
  slider.value = value;
  slider.dispatchEvent(new Event("input"));
})"""


def write_table() -> bytes:
    draw, lines = random.Random(1), ["name,supply T (°C),target T (°C),duty (kW)"]
    for number in range(STREAMS):
        is_hot = number % 2 == 0
        ends = sorted(draw.sample(range(30, 320), SEGMENTS + 1), reverse=is_hot)
        name = f"{'H' if is_hot else 'C'}{number // 2 + 1}"
        lines += [f"{name},{ends[i]},{ends[i + 1]},{draw.randint(100, 900)}" for i in range(SEGMENTS)]
    return "\n".join(lines).encode()


def report(title: str, times_ms: list[float]) -> None:
    print(f"{title}: median {statistics.median(times_ms):.0f} ms, slowest {max(times_ms):.0f} ms")


def measure_cpu(title: str, work: Callable[[int], object], count: int) -> None:
    work(0)  # the first pays for imports
    times_ms = []
    for number in range(1, count + 1):
        began = time.process_time()
        work(number)
        times_ms.append(1000 * (time.process_time() - began))
    report(f"{title}, CPU", times_ms)


def measure_server(upload: Upload) -> None:
    effort = Effort()
    state = open_state(upload, {}, effort)
    measure_cpu("Curves and targets", lambda n: VIEWS["curves"](state, Choice(approach=n + 0.5)), MOVES)
    measure_cpu("The whole study, once the slider is let go", lambda n: Approach(value=n + 5).apply(state, effort), 3)
    states = [state]

    def add_match(number: int) -> None:
        states.append(GridEdit(action="add", hot=f"H{number + 1}", cold=f"C{number + 1}").apply(states[-1], effort))

    def set_duty(number: int) -> None:
        VIEWS["grid"](GridEdit(action="duty", unit="X1", duty=50 + number).apply(states[-1], effort), Choice())

    measure_cpu("Adding a match", add_match, 5)
    measure_cpu("Changing a duty, with the new grid", set_duty, 5)


def measure_browser(upload: Upload) -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        (path := Path(folder, upload.name)).write_bytes(upload.data)
        command = [sys.executable, "-m", "extractor.cli", "open", str(path), "--no-browser"]
        variables = os.environ | {"FLOWPINCH_STUDIES": str(Path(folder, "studies"))}
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=variables
        ) as server:
            try:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(f"{server.stdout.readline().strip()}#targets")
                page.locator(".plot svg").first.wait_for()
                report("From the slider to the screen", [page.evaluate(TIME_MOVE, n + 0.5) for n in range(MOVES)])
            finally:
                server.terminate()


if __name__ == "__main__":
    table = Upload("thirty.csv", write_table())
    measure_server(table)
    measure_browser(table)
