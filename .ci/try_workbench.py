"""Start the installed workbench, and have it serve its page and open one of its samples."""

import json
import subprocess
import sys
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

fetch = build_opener(ProxyHandler({})).open
with subprocess.Popen(["flowpinch", "open", "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
    try:
        address = server.stdout.readline().strip()
        for name in "", "app.js", "page.css":
            fetch(address + name).read()
        origin = {"Origin": f"http://{urlsplit(address).netloc}"}
        fetch(Request(f"{address}api/start/sample", b'{"name": "four_stream.csv"}', origin)).read()
        heating = json.load(fetch(f"{address}api/view/curves"))["figures"][0]["value"]
    finally:
        server.terminate()
if heating != "7,500 kW":
    sys.exit(f"The workbench gives {heating} of heating for Smith's four streams")
