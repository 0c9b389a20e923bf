"""The edits to the settings that try machines and changes to the process, that accept one, and that take it back."""

from collections.abc import Mapping
from typing import Any, Literal

from extractor.workbench.forms import FieldEdit, look_up
from extractor.workbench.state import StudyState
from pinchcore.changes.change import ProcessChange
from pinchcore.errors import InputError
from pinchcore.machines.machine import Machine
from pinchcore.setting_descriptions import Keys, flatten_settings
from pinchcore.study import Study

Family = Literal["machines", "changes"]
TRIALS: dict[Family, Keys] = {"machines": ("power", "try_all"), "changes": ("find_changes",)}


def is_tried(state: StudyState, family: Family) -> bool:
    return bool(look_up(state.values, TRIALS[family]))


def switch_trial(family: Family, is_on: bool) -> list[FieldEdit]:
    return [FieldEdit(keys=TRIALS[family], value=is_on or None)]


def accept_proposal(state: StudyState, name: str) -> list[FieldEdit]:
    proposal = next((each for each in state.study.proposals if each.name == name and not each.accepted), None)
    if isinstance(proposal, Machine):
        return _mark_machine(state, proposal, is_accepted=True)
    if not isinstance(proposal, ProcessChange):
        raise InputError(f'"{name}" is not proposed', remedy="Choose one from the list.")
    standing = _list_accepting_keys(state.study)
    replaced = {keys: None for unit in proposal.plan for keys in standing.get(unit, ())}  # a unit takes one at a time
    edits = replaced | dict(flatten_settings(proposal.settings))
    return [FieldEdit(keys=keys, value=value) for keys, value in edits.items()]


def take_back(state: StudyState, name: str) -> list[FieldEdit]:
    """`name` is that of a machine, or of a unit that is changed."""
    for machine in state.study.machines.accepted if state.study.machines else ():
        if machine.name == name:
            return _mark_machine(state, machine, is_accepted=False)
    if name not in (standing := _list_accepting_keys(state.study)):
        raise InputError(f'"{name}" is not accepted', remedy="Choose one from the list.")
    return [FieldEdit(keys=keys) for keys in standing[name]]


def _list_accepting_keys(study: Study) -> dict[str, list[Keys]]:
    """By each unit that is changed."""
    change = study.process_changes.accepted if study.process_changes else None
    plan = change.plan if change else {}
    return {unit: [keys for keys, _ in flatten_settings(variant.settings)] for unit, variant in plan.items()}


def _mark_machine(state: StudyState, machine: Machine, *, is_accepted: bool) -> list[FieldEdit]:
    """A table that did nothing but accept a machine goes with it, where the trial of all machines proposes that."""
    kind, bare = machine.kind, {"accept": is_accepted} | ({"stream": machine.source} if machine.source else {})

    def mark(table: Mapping[str, Any]) -> dict[str, Any] | None:
        marked = {**bare, **table, "accept": is_accepted}
        return None if marked == bare and not is_accepted and is_tried(state, "machines") else marked

    if kind != "recompression":
        return [FieldEdit(keys=(kind,), value=mark(state.values.get(kind, {})))]
    rows, stream_of = list(state.values.get(kind, ())), {duty.name: duty.stream for duty in state.study.duties}
    own = next((row for row in rows if machine.source in (row["stream"], stream_of.get(row["stream"]))), None)
    return [FieldEdit(keys=(kind,), value=[*(row for row in rows if row is not own), mark(own or {})])]
