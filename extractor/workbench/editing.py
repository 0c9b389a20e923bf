"""One edit on the grid diagram. Whichever network it is made on, the result is the user's own."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from extractor.settings.keys.base import NotNegative, SettingsTable
from extractor.workbench import paths
from extractor.workbench.designs import choose_design, list_designs
from extractor.workbench.editor import Editor
from extractor.workbench.giving_way import (
    change_duty_on_side,
    free_tank_partners,
    join_heaters,
    list_heaters_outside,
    list_own_parts,
)
from extractor.workbench.grid_networks import describe_for_editing, fit_no_recovery, make_evaluator
from extractor.workbench.matching import add_unit
from extractor.workbench.state import StudyState, change_state
from pinchcore.display.text import list_names
from pinchcore.display.units import Units
from pinchcore.errors import InputError
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.networks.own.description import describe_network
from pinchcore.notes import Words
from pinchcore.study import units_of

Improvement = Literal["duties", "rest"]
OnUnit = Literal["duty", "utility", "lock", "unlock", "delete"]
OnPath = Literal["earlier", "later", "parallel", "series", "share"]


class NetworkEdit(SettingsTable):
    action: Literal["add", "clear"] | Improvement | OnUnit | OnPath
    network: str = DesignKind.OWN.key  # the one that is shown
    period: Annotated[int, Field(ge=0)] = 0
    unit: str = ""
    stream: str = ""  # the one of the unit's two on which it is moved
    other: str = ""  # the unit to stand beside, or the utility to use
    hot: str = ""
    cold: str = ""
    region: Annotated[int, Field(ge=0)] | None = None  # for a new unit: 0 is above the pinch; None is anywhere
    duty: NotNegative | None = None  # in the units shown; None asks for the most
    percent: Annotated[float, Field(gt=0, lt=100)] | None = None


def edit_state(state: StudyState, edit: NetworkEdit, effort: Effort) -> StudyState:
    design = choose_design(list_designs(state), edit.network)
    notices, given = _tell_of_replacing(state, design, edit), dict(state.given)
    design = fit_no_recovery(state, design, is_edited=edit.action == "add")
    if design is state.study.today and state.study.adapted:
        design = state.study.adapted
    if edit.action in ("duties", "rest"):
        given |= {"network": describe_for_editing(state, design), "improve_network": edit.action}
    elif edit.action == "clear":
        given["network"] = describe_network(make_evaluator(state)({"exchangers": [], "paths": {}}).design)
    else:
        standing = [unit.exchanger.id for unit in state.study.today.units] if state.study.today else []
        editor = Editor(describe_for_editing(state, design), make_evaluator(state), edit.period, standing)
        notices += (_add if edit.action == "add" else _alter)(editor, edit, units_of(state.study))
        given["network"] = editor.network
    changed = change_state(state, given, effort)
    return replace(changed, notices=(*notices, *changed.notices))


def _tell_of_replacing(state: StudyState, design: Design, edit: NetworkEdit) -> list[Words]:
    notices: list[Words] = []
    if design.kind is not DesignKind.OWN and edit.action != "clear":
        notices.append(f'"{design.title}" is kept as it was, and you are editing a copy: "Own".')
    if state.has_own_network and (design.kind is not DesignKind.OWN or edit.action in ("duties", "rest", "clear")):
        notices.append("This takes the place of your earlier network. Undo brings that back.")
    return notices


def _add(editor: Editor, edit: NetworkEdit, units: Units) -> list[Words]:
    schedule = editor.schedule
    for kind, name in ("hot", edit.hot), ("cold", edit.cold):
        is_known = name in schedule.streams or name in schedule.utility_by_name
        if name != editor.tank_name and not (is_known and schedule.side(name).kind == kind):
            raise InputError(f'"{name}" is no {kind} stream or utility', remedy="Choose one hot and one cold.")
    if edit.hot not in schedule.streams and edit.cold not in schedule.streams:
        raise InputError("neither side is a process stream", remedy="Choose a process stream for one of them.")
    if editor.tank_name in (edit.hot, edit.cold):
        return add_unit(editor, edit.hot, edit.cold, None)
    hot_C, cold_C = (schedule.side(name).t_supply_C for name in (edit.hot, edit.cold))
    if hot_C <= cold_C:
        ends = units.amount("temperature", hot_C), units.amount("temperature", cold_C)
        cause = f"{edit.hot} starts at {ends[0]}, and so cannot heat {edit.cold}, which starts at {ends[1]}"
        raise InputError(cause, remedy="Choose a hotter source or a colder sink.")
    return add_unit(editor, edit.hot, edit.cold, edit.region if editor.view.problem.pinches else None)


def _alter(editor: Editor, edit: NetworkEdit, units: Units) -> list[Words]:
    if (unit := editor.units.get(edit.unit)) is None:
        raise InputError(f'there is no unit named "{edit.unit}"', remedy="Choose one on the diagram.")
    if unit.get("locked") and edit.action in ("duty", "utility", "delete"):
        raise InputError(f"{edit.unit} is locked", remedy="Unlock it first.")
    held: list[str] = []
    if edit.action in ("lock", "unlock"):
        unit["locked"] = edit.action == "lock"
    elif edit.action == "delete":
        if not editor.is_on_utility(unit):
            change_duty_on_side(editor, edit.unit, 0.0)
        editor.network = paths.remove_units(editor.network, [edit.unit])
        join_heaters(editor, editor.list_streams(unit))
    elif edit.action == "duty":
        held = _change_duty(editor, edit.unit, None if edit.duty is None else units.of("power").inside(edit.duty))
    elif edit.action == "utility":
        unit["cold" if unit["hot"] in editor.schedule.streams else "hot"] = edit.other
    else:
        _alter_path(editor.network["paths"].get(edit.stream, []), edit)
    settled = [editor.settle(held, edit.unit)]
    if edit.unit in held and editor.tank_name in (unit["hot"], unit["cold"]):
        settled.append(editor.settle(edited=edit.unit))  # where the tank's other side could not follow all the way
    # Heaters and coolers follow every edit. That needs no word, unless one comes or goes or was the one edited.
    before, after = ({each.exchanger.id for each in own.design.units} for own in (editor.before, settled[-1]))
    news = ({edit.unit} & after) | (after - before) | (before - editor.units.keys())
    notices: list[Words] = [each.text + "." for own in settled for each in own.departures if each.subject in news]
    if idle := sorted((before | {edit.unit} if edit.action == "duty" else before) & editor.units.keys() - after):
        notices.append(f"No heat passes in {list_names(idle)}. An idle unit is listed under the diagram.")
    return notices


def _change_duty(editor: Editor, key: str, duty_kW: float | None) -> list[str]:
    """Give a unit its duty in the period shown, or with None the most. It gives the units that must keep theirs."""
    unit, was_kW = editor.units[key], editor.read_duty_kW(key)
    if duty_kW is None:
        held = list_heaters_outside(editor, list_own_parts(editor, key))
        editor.set_duty(key, None)
    elif editor.is_on_utility(unit):
        others = (stop.step for stop in paths.walk_path(editor.network["paths"][editor.list_streams(unit)[0]]))
        held = [key] if any(editor.may_give_way(other) for other in others if other != key) else []
        editor.set_duty(key, duty_kW)
    else:
        held = [key]
        change_duty_on_side(editor, key, duty_kW)
    if duty_kW is None or duty_kW > was_kW:
        free_tank_partners(editor, key)
    return held


def _alter_path(path: paths.Steps, edit: NetworkEdit) -> None:
    keys = {stop.step for stop in paths.walk_path(path)}
    if edit.unit not in keys or (edit.action == "parallel" and edit.other not in keys - {edit.unit}):
        raise InputError(f'there is no such unit on "{edit.stream}"', remedy="Choose one that is on the stream.")
    if edit.action == "parallel":
        paths.put_in_parallel(path, edit.unit, edit.other)
    elif edit.action == "series":
        paths.leave_split(path, edit.unit)
    elif edit.action == "share":
        paths.set_share(path, edit.unit, edit.percent and edit.percent / 100)
    else:
        paths.move_unit(path, edit.unit, is_later=edit.action == "later")
