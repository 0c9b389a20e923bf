"""One unit of a network: its figures, and where it may go on each of its streams."""

from collections.abc import Collection, Mapping

from extractor.workbench.paths import Steps, find_stop, read_share, walk_path
from extractor.workbench.views.parts import Json, write_amount
from pinchcore.display.units import Units
from pinchcore.networks.design import SizedExchanger


def describe_unit(
    running: SizedExchanger, whole: SizedExchanger, paths: Mapping[str, Steps], period: int, units: Units
) -> Json:
    """One unit's details. `running` is the unit in the period shown, and `whole` as it is sized for all."""
    exchanger, rating = running.exchanger, running.rating
    facts = {
        "Least approach": write_amount("difference", rating.approach_K, units),
        "Area": write_amount("area", whole.rating.area_m2, units),
        "Area it has": write_amount("area", whole.exchanger.owned_area_m2 or None, units),
        "Capital cost": write_amount("money", whole.capital_cost, units),
    }
    ends = {"hot": (rating.hot_in_C, rating.hot_out_C), "cold": (rating.cold_in_C, rating.cold_out_C)}
    sides = []
    for kind, (t_in_C, t_out_C) in ends.items():
        name = getattr(exchanger, kind)
        course = f"{units.number('temperature', t_in_C)} → {units.amount('temperature', t_out_C)}"
        place = _describe_place(paths[name], exchanger.id, period) if name in paths else None
        sides.append({"kind": kind, "name": name, "course": course, "place": place})
    return {
        "id": exchanger.id,
        "duty": float(f"{units.of('power')(exchanger.duty_kW):.6g}"),
        "dutyText": units.number("power", exchanger.duty_kW),
        "facts": [(label, text) for label, text in facts.items() if text],
        "sides": sides,
    }


def describe_idle_unit(unit: Json, paths: Mapping[str, Steps], period: int, utilities: Collection[str]) -> Json:
    """A unit of a network's dictionary that passes no heat in the period shown."""
    sides = []
    for kind in "hot", "cold":
        place = _describe_place(paths[unit[kind]], unit["id"], period) if unit[kind] in paths else None
        sides.append({"kind": kind, "name": unit[kind], "course": "", "place": place})
    kind = "Heater" if unit["hot"] in utilities else "Cooler" if unit["cold"] in utilities else "Exchanger"
    return {"id": unit["id"], "kind": kind, "locked": bool(unit.get("locked")), "duty": 0, "facts": [], "sides": sides}


def _describe_place(path: Steps, key: str, period: int) -> Json:
    stop = find_stop(path, key)
    branches = stop.split.step["split"] if stop.split else ()
    return {
        "canGoEarlier": bool(branches) or stop.index > 0,
        "canGoLater": bool(branches) or stop.index < len(stop.steps) - 1,
        "others": [other.step for other in walk_path(path) if other.step != key],
        "percent": next((round(100 * read_share(b, period), 1) for b in branches if b["path"] is stop.steps), None),
    }
