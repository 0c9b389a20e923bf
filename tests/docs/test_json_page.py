"""docs/json.md names every key that is written."""

import re
from pathlib import Path

from extractor import api
from tests.pinchcore.report.studies import SAMPLES

PAGE = (Path(__file__).parents[2] / "docs/json.md").read_text("utf-8")
# Their keys are names
BY_NAME = "paths", "existing_for", "verdicts", "details", "pressure_drops_kPa", "unchanged_units", "settings"
# Constructed: one match and a cooler, with heat left to recover
PLANT = """exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)
E1,Gas,Feed,200,150,20,70,500
C1,Gas,Cooling water,150,50,,,1000
H1,Steam,Feed,,,70,140,700
"""


def list_keys(value):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield key
            yield from () if key in BY_NAME else list_keys(inner)
    elif isinstance(value, list):
        for inner in value:
            yield from list_keys(inner)


def test_every_key_that_is_written_is_on_the_page(tmp_path):
    (plant := tmp_path / "plant.csv").write_text(PLANT, "utf-8")
    case = {"name": "Fouled", "hours_per_year": 4000, "fouling_m2K_kW": 1}
    results = (
        api.run(plant, settings={"case": [case]}, designs=["retrofit", "practical"], time_limit=1),
        api.run(SAMPLES / "salt_batch.csv", settings=SAMPLES / "salt_batch.toml", designs=["cheapest"], time_limit=1),
        api.target(SAMPLES / "site.csv"),
        api.target(SAMPLES / "heat_pump.csv", settings=SAMPLES / "heat_pump.toml"),
        api.extract(SAMPLES / "aniline.fsd"),
    )
    written = {re.sub("_t_h$", "_kW", key) for result in results for key in list_keys(result.to_dict())}
    assert written - set(re.findall(r"`(?:\w+\.)?(\w+)`", PAGE)) == set()
