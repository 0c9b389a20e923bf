"""A new unit between two sides: where it stands, and the duty that it starts at."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

from extractor.workbench.editor import Editor
from extractor.workbench.giving_way import (
    cut_heaters,
    free_tank_partners,
    join_heaters,
    lies_within,
    list_heaters_outside,
)
from extractor.workbench.paths import Steps
from pinchcore.errors import InputError
from pinchcore.networks.own.pinch_sides import StreamPart, find_unmatched_kW, name_region
from pinchcore.notes import Words, phrase

STARTING_SHARE = 0.1  # of the smaller load, for a match that finds no heat within the approach
TRACE_SHARE = 1e-4  # of the smaller load: less is no heat


@dataclass(frozen=True, slots=True)
class Placing:
    paths: Mapping[str, Steps]
    heat_kW: float
    faults: int
    annual_cost: float

    @property
    def rank(self) -> tuple[int, float, float]:
        return self.faults, -float(f"{self.heat_kW:.5g}"), self.annual_cost


def add_unit(editor: Editor, hot: str, cold: str, region: int | None) -> list[Words]:
    """Add a unit with all the heat that the approach allows, and give what the user should know of it.

    On one side of the pinch it goes next to the matches there, as the pinch design method works outward, and takes at
    most what is left of either stream's load. With no side, or no heat there, it goes where it does the most.
    """
    streams = editor.list_streams({"hot": hot, "cold": cold})
    parts = {} if region is None else {name: _find_open_part(editor, name, region) for name in streams}
    key = editor.list_unit(hot, cold)
    for part in parts.values():
        cut_heaters(editor, part)
    held, unit = list_heaters_outside(editor, parts.values()), editor.units[key]
    places = {name: _list_places(editor, name, parts.get(name)) for name in streams}
    loads_kW = [part.load_kW for part in parts.values()] or [editor.schedule.streams[name].duty_kW for name in streams]

    def try_places(duty_kW: float | None) -> list[Placing]:
        editor.set_duty(key, duty_kW)
        if not parts:  # one duty stands for every period
            unit.pop("duties_kW", None)
            unit["duty_kW"] = duty_kW
        each_way = (dict(zip(places, own, strict=True)) for own in product(*places.values()))
        return [_try_placing(editor, key, own, held) for own in each_way]

    free_tank_partners(editor, key)
    placings, notices = try_places(None), list[Words]()
    working = [placing for placing in placings if placing.heat_kW > TRACE_SHARE * min(loads_kW)]
    is_outward = bool(parts and working and working[0] is placings[0])
    is_outward = is_outward and working[0].faults <= min(placing.faults for placing in working)
    if parts and not is_outward:
        notices += _explain_cp_rule(editor, parts)
    if not working and len(streams) == 2:
        working = [placing for placing in try_places(STARTING_SHARE * min(loads_kW)) if placing.heat_kW]
        notices.append(
            f"{key} found no heat to take within the approach, and starts with a tenth of the smaller load. "
            "Make room for it: split a stream, move it, or lower another duty."
        )
    elif notices:
        notices.append(f"So {key} stands away from the pinch.")
    if not working:
        raise _explain_no_heat(editor, hot, cold)
    editor.network["paths"] |= (working[0] if is_outward else min(working, key=lambda placing: placing.rank)).paths
    editor.settle(held, key)
    if parts and len(editor.schedule.periods) > 1:
        unit = editor.units[key]
        duties_kW = [duty_kW if index == editor.period else None for index, duty_kW in enumerate(unit["duties_kW"])]
        unit |= {"duties_kW": duties_kW, "most": True}
        editor.settle(edited=key)
    join_heaters(editor, parts)
    return notices


def _find_open_part(editor: Editor, name: str, region: int) -> StreamPart:
    where = name_region(region, len(editor.view.problem.pinches))
    if (part := editor.parts.get(name, {}).get(region)) is None:
        raise InputError(f"{name} has no load {where}", remedy="Choose another stream, or the other side.")
    if find_unmatched_kW(editor.view, part) <= part.slack_kW:
        remedy = "To make room for another match there, first lower the duty of one that it has."
        raise InputError(f"{name} is ticked off {where}", remedy=remedy)
    return part


def _list_places(editor: Editor, name: str, part: StreamPart | None) -> list[int]:
    """Where on a stream's path the unit may go. In a part, the first is between its matches and what is left."""
    stretches = list(editor.list_stretches(name))
    if part is None:
        return list(range(len(stretches) + 1))
    inside = [index for index, stretch in enumerate(stretches) if lies_within(stretch, part)]
    if not inside:
        return [sum(stretch.end_kW <= part.start_kW + part.slack_kW for stretch in stretches)]
    heaters = [index for index in inside if stretches[index].gives_way]
    outward = inside[-1] + 1 if not heaters else heaters[-1] + 1 if part.runs_to_pinch else heaters[0]
    return list(dict.fromkeys((outward, *range(inside[0], inside[-1] + 2))))


def _try_placing(editor: Editor, key: str, places: Mapping[str, int], held: list[str]) -> Placing:
    before = editor.network["paths"]
    paths = {name: [*before[name][:place], key, *before[name][place:]] for name, place in places.items()}
    own = editor.evaluate(held, paths)
    heat_kW = sum(sum(unit.duties_kW) for unit in own.design.units if unit.exchanger.id == key)
    return Placing(paths, heat_kW, len(own.faults), own.design.total_annual_cost)


def _explain_cp_rule(editor: Editor, parts: Mapping[str, StreamPart]) -> list[Words]:
    """Where both streams are still unmatched on that side, and the one that flows to the pinch has the larger CP."""
    if len(parts) < 2 or any(find_unmatched_kW(editor.view, p) < p.load_kW - p.slack_kW for p in parts.values()):
        return []
    leaving, entering = sorted(parts.values(), key=lambda part: part.runs_to_pinch)
    if not (leaving.cp_kW_K and entering.cp_kW_K and entering.cp_kW_K > leaving.cp_kW_K):
        return []
    text = "A match at the pinch needs the CP of {}, which is {:kW/K}, to be at least that of {}, which is {:kW/K}."
    return [phrase(text, leaving.stream.name, leaving.cp_kW_K, entering.stream.name, entering.cp_kW_K)]


def _explain_no_heat(editor: Editor, hot: str, cold: str) -> InputError:
    if len(streams := editor.list_streams({"hot": hot, "cold": cold})) == 2:
        return InputError(f"{hot} and {cold} never flow at the same time", remedy="Choose two that do.")
    if editor.tank_name in (hot, cold):
        remedy = "The tank's layers must keep the approach, and a unit on its other side must be able to do more."
        return InputError(f"{hot} has no heat to give to {cold}", remedy=remedy)
    stream, (utility, verb) = streams[0], (cold, "cool") if hot in streams else (hot, "heat")
    cause = f"{utility} cannot {verb} any part of {stream} that the other units leave, within the approach"
    return InputError(cause, remedy=f"Choose another utility, or first lower the duty of a unit on {stream}.")
