"""From any design to the dictionary that gives it back."""

import math
from collections.abc import Collection, Sequence
from typing import Any

from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.networks.model import Path, Split, drop_idle_steps, list_ids
from pinchcore.networks.own.evaluation import OwnDesign


def describe_network(design: Design, locked: Collection[str] = ()) -> dict[str, Any]:
    """A design in the form of an own network, with no None or infinity, so that JSON and TOML take it."""
    network = {"exchangers": [_describe_unit(unit, locked) for unit in design.units], "paths": describe_paths(design)}
    return network | ({"tank": {"hot_C": design.tank.hot_C, "cold_C": design.tank.cold_C}} if design.tank else {})


def describe_own(own: OwnDesign) -> dict[str, Any]:
    """The user's network with its idle units too. Each comes after the unit that it followed, outside any split."""
    network, periods = describe_network(own.design, own.locked), len(own.design.networks)
    missing = own.idle - {unit["id"] for unit in network["exchangers"]}
    for unit in (unit for unit in own.draft.units if unit.id in missing):
        entry: dict[str, Any] = {"id": unit.id, "hot": unit.hot, "cold": unit.cold, "equipment": unit.equipment}
        entry |= {"duties_kW": [0.0] * periods} if periods > 1 else {"duty_kW": 0.0}
        network["exchangers"].append(entry | ({"locked": True} if unit.id in own.locked else {}))
        for name in network["paths"].keys() & {unit.hot, unit.cold}:
            path, order = network["paths"][name], list_ids(own.draft.paths[name][0])
            followed = [index for index, step in enumerate(path) if _holds_any(step, order[: order.index(unit.id)])]
            path.insert(max(followed, default=-1) + 1, unit.id)
    if missing and own.draft.tank_C:
        network["tank"] = dict(zip(("hot_C", "cold_C"), own.draft.tank_C, strict=True))
    return network


def _holds_any(step: Any, keys: Collection[str]) -> bool:
    if isinstance(step, str):
        return step in keys
    return any(_holds_any(inner, keys) for branch in step["split"] for inner in branch["path"])


def describe_paths(design: Design) -> dict[str, list[Any]]:
    """The one structure of all periods."""
    working = {unit.exchanger.id for unit in design.units}
    works = {exchanger.id: float(exchanger.id in working) for exchanger in design.network.exchangers}
    return {
        name: _describe_path([drop_idle_steps(network.paths[name], works) for network in design.networks])
        for name in design.network.paths
    }


def _describe_unit(unit: SizedExchanger, locked: Collection[str]) -> dict[str, Any]:
    exchanger, duties = unit.exchanger, unit.duties_kW
    entry: dict[str, Any] = {"id": exchanger.id, "hot": exchanger.hot, "cold": exchanger.cold}
    entry |= {"duties_kW": duties} if len(duties) > 1 else {"duty_kW": duties[0]}
    if math.isfinite(area := exchanger.owned_area_m2 + unit.new_area_m2):
        entry["area_m2"] = area
    entry["equipment"] = "moved" if exchanger.is_moved else "existing" if exchanger.owned_area_m2 else "new"
    return entry | ({"locked": True} if exchanger.id in locked else {})


def _describe_path(paths: Sequence[Path]) -> list[Any]:
    steps: list[Any] = []
    for alike in zip(*paths, strict=True):
        splits = [step for step in alike if isinstance(step, Split)]
        branches = []
        for own in zip(*(split.branches for split in splits), strict=True):
            shares = {"fractions": [b.fraction for b in own]} if len(own) > 1 else {"fraction": own[0].fraction}
            branches.append({**shares, "path": _describe_path([branch.path for branch in own])})
        steps.append({"split": branches} if splits else alike[0])
    return steps
