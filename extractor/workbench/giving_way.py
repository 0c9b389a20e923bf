"""Which heaters and coolers give way to an edit, so that each unit stays on its side of the pinch.

Until a side is designed, a heater or a cooler of its own holds what is left of each stream's load there.
"""

from collections.abc import Collection
from itertools import pairwise

from extractor.workbench.editor import Editor, Stretch
from extractor.workbench.paths import remove_units
from pinchcore.networks.end_utilities import choose_utility
from pinchcore.networks.own.pinch_sides import StreamPart
from pinchcore.streams import cut_segments


def lies_within(stretch: Stretch, part: StreamPart) -> bool:
    return part.start_kW - part.slack_kW <= stretch.start_kW and stretch.end_kW <= part.end_kW + part.slack_kW


def cut_heaters(editor: Editor, part: StreamPart) -> None:
    """Cut in two a heater or cooler that runs past an end of the part. The later piece keeps the name."""
    name = part.stream.name
    for border_kW in part.start_kW, part.end_kW:
        for index, stretch in enumerate(list(editor.list_stretches(name))):
            if stretch.gives_way and stretch.start_kW + part.slack_kW < border_kW < stretch.end_kW - part.slack_kW:
                whole = editor.units[stretch.keys[0]]
                piece = editor.list_unit(whole["hot"], whole["cold"])
                editor.set_duty(piece, border_kW - stretch.start_kW)
                editor.set_duty(whole["id"], stretch.end_kW - border_kW)
                editor.network["paths"][name].insert(index, piece)


def join_heaters(editor: Editor, streams: Collection[str]) -> None:
    """Neighbours on one utility become one unit again, unless the earlier one is today's."""
    for name in streams:
        for one, other in pairwise(list(editor.list_stretches(name))):
            if not (one.gives_way and other.gives_way):
                continue
            first, second = editor.units[one.keys[0]], editor.units[other.keys[0]]
            if (first["hot"], first["cold"], first["equipment"]) == (second["hot"], second["cold"], "new"):
                if "duties_kW" in second:
                    second["duties_kW"] = list(map(sum, zip(first["duties_kW"], second["duties_kW"], strict=True)))
                else:
                    second["duty_kW"] += first["duty_kW"]
                editor.network = remove_units(editor.network, [first["id"]])


def list_heaters_outside(editor: Editor, parts: Collection[StreamPart]) -> list[str]:
    stretches = (s for part in parts for s in editor.list_stretches(part.stream.name) if not lies_within(s, part))
    return [key for stretch in stretches for key in stretch.keys if editor.may_give_way(key)]


def list_own_parts(editor: Editor, key: str) -> list[StreamPart]:
    """On each of a unit's streams, the part that it stands in, if no unit reaches into that from another."""
    found = []
    for name in editor.list_streams(editor.units[key]):
        stretches, parts = list(editor.list_stretches(name)), editor.parts.get(name, {})
        for part in parts.values() if len(parts) > 1 and not all(each.gives_way for each in stretches) else ():
            inside = [stretch for stretch in stretches if lies_within(stretch, part)]
            is_whole = sum(each.end_kW - each.start_kW for each in inside) >= part.load_kW - 2 * part.slack_kW
            if is_whole and any(key in stretch.keys for stretch in inside):
                found.append(part)
                break
    return found


def change_duty_on_side(editor: Editor, key: str, duty_kW: float) -> None:
    """Set a unit's duty. The heaters and coolers on its side make up the difference, as far as they can."""
    for part in list_own_parts(editor, key):
        rest_kW = editor.read_duty_kW(key) - duty_kW
        stretches = list(editor.list_stretches(part.stream.name))
        heaters = [each.keys[0] for each in stretches if each.gives_way and lies_within(each, part)]
        if not heaters and rest_kW > part.slack_kW and _would_shift(stretches, part):
            heaters = [_add_heater(editor, part, stretches)]
        for heater in reversed(heaters):
            was_kW = editor.read_duty_kW(heater)
            editor.set_duty(heater, now_kW := max(was_kW + rest_kW, 0.0))
            rest_kW -= now_kW - was_kW
    editor.set_duty(key, duty_kW)


def _would_shift(stretches: list[Stretch], part: StreamPart) -> bool:
    """Whether matches would slide across the pinch, were the stream's last heater or cooler to close its balance."""
    earlier = (each.gives_way for each in stretches if each.end_kW <= part.start_kW + part.slack_kW)
    later = (not each.gives_way for each in stretches if each.start_kW >= part.end_kW - part.slack_kW)
    return not part.stream.soft and (any(earlier) or any(later))


def _add_heater(editor: Editor, part: StreamPart, stretches: list[Stretch]) -> str:
    """At the part's end away from the pinch."""
    stream, load = part.stream, (cut_segments(part.stream.segments, part.start_kW, part.end_kW), part.load_kW)
    loads = [load if index == editor.period else ((), 0.0) for index in range(len(editor.schedule.periods))]
    utility = choose_utility(editor.schedule, stream, loads).name
    key = editor.list_unit(*((stream.name, utility) if stream.kind == "hot" else (utility, stream.name)))
    inside = [index for index, stretch in enumerate(stretches) if lies_within(stretch, part)]
    editor.network["paths"][stream.name].insert(inside[0] if part.runs_to_pinch else inside[-1] + 1, key)
    return key


def free_tank_partners(editor: Editor, key: str) -> None:
    """Let the units on the tank's other side take as much as this one needs. The tank's balance then cuts them back."""
    other = {"hot": "cold", "cold": "hot"}
    for side in (side for side in other if editor.units[key][side] == editor.tank_name):
        for unit in editor.units.values():
            if unit[other[side]] == editor.tank_name and not unit.get("locked"):
                unit["duties_kW"] = [None] * len(editor.schedule.periods)
