"""Evaporators and open temperatures, constructed with round figures."""

from pathlib import Path

from extractor.stages.pipeline import Request, run_study
from pinchcore.notes.wording import TERMINAL

HEADER = "name,type,supply T (°C),target T (°C),duty (kW)\n"
# The single effect that would do the work of Coulson and Richardson's example 14.2: 3.2 kg/s from a feed of 4 kg/s
SINGLE_EFFECT = "Feed,cold,21,52,518.32\nEvaporator,cold,52,52,7606.7\nVapour,hot,52,52,7606.7\n"
UTILITIES = [
    {"name": "Steam", "kind": "hot", "t_in_C": 250, "cost_per_kW_year": 300},
    {"name": "Water", "kind": "cold", "t_in_C": 5, "t_out_C": 10, "cost_per_kW_year": 10},
]


def study_rows(folder, rows, header=HEADER, depth="target", **settings):
    (path := folder / "plant.csv").write_text(header + rows, "utf-8")
    return run_study(path, Request(depth, {"utility": UTILITIES, "dt_min_K": 10} | settings))


def study_graph(plant, **settings):
    return run_study(Path("drawn"), Request("target", {"utility": UTILITIES} | settings, plant=plant))


def study_evaporator(folder, rows=SINGLE_EFFECT, find_changes=None, **keys):
    table = {"Evaporator": {"vapour": "Vapour"} | keys}
    return study_rows(folder, rows, evaporator=table, find_changes=find_changes or "boiling_C" not in keys)


def list_ends(study):
    """(supply, target, duty) by stream."""
    return {stream.name: (stream.t_supply_C, stream.t_target_C, stream.duty_kW) for stream in study.streams}


def tell(*words):
    return " ".join(map(TERMINAL.word, words))
