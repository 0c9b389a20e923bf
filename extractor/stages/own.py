"""The user's own network, beside the designed ones."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from adapters.files import InputFile
from extractor.settings.schema import Settings
from extractor.settings.storage import build_storage
from extractor.sites.stage import build_site_schedule
from extractor.stages.equipment_notes import write_equipment_notes
from extractor.stages.rating import allow_for_fouling
from extractor.stages.reusing import add_reuse
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.networks.checking import Fault
from pinchcore.networks.design import DesignKind
from pinchcore.networks.effort import Effort
from pinchcore.networks.hardware.designing import equip_design, hold_to_hardware
from pinchcore.networks.hardware.films import has_properties, suit_films
from pinchcore.networks.own.description import describe_own
from pinchcore.networks.own.evaluation import OwnDesign, evaluate_own
from pinchcore.networks.rule_breaches import find_breaches
from pinchcore.notes import Note, Notes, Phrase, Remedy, join_phrases, phrase
from pinchcore.periods.tank import Storage
from pinchcore.study import Study
from pinchcore.workbook_format.tables import AS_WRITTEN

IMPROVEMENT = ("improve_network",)  # what the note on its outcome is about


def load_network(source: Path | Mapping[str, Any]) -> dict[str, Any]:
    """A network from a JSON file or a dictionary. Of a whole result, it is the recommended one."""
    place, content = (source.name, _read_json(source)) if isinstance(source, Path) else ("network", source)
    if not isinstance(content, Mapping):
        raise InputError("this is no network", place=place, remedy='Give an object with "exchangers" and "paths".')
    if "format_version" not in content:
        return dict(content)
    part = content["batch"] if isinstance(content.get("batch"), Mapping) else content
    entries = part.get("designs") or part.get("networks")
    for entry in (*(entries if isinstance(entries, list) else ()), content.get("existing")):
        if isinstance(entry, Mapping) and entry.get("name") == part.get("recommended"):
            return dict(entry)
    raise InputError("this result recommends no network", place=place, remedy="Give a result of `flowpinch run`.")


def _read_json(path: Path) -> object:
    try:
        return json.loads(InputFile(path).text or "")
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        remedy = "Mend it, or copy an entry of a result's networks and edit that."
        raise InputError(f"this is not valid JSON: {error}", place=path.name, remedy=remedy) from None


def add_own_network(
    study: Study, settings: Settings, notes: Notes, effort: Effort, *, keeps_areas: bool = False
) -> Study:
    """Add the user's network. With `keeps_areas`, for a rating, a workbook's counts even if it is unedited."""
    network, scope = settings.network, None if keeps_areas else settings.improve_network
    if network is None and scope:
        remedy = phrase("Give one with {@network}, or run on a workbook that has a Network sheet.")
        raise InputError("there is no network to improve", place="settings, improve_network", remedy=remedy)
    if network is None or study.schedule is None:
        return study
    if keeps_areas and network.get(AS_WRITTEN) == DesignKind.EXISTING.key:
        return study
    if AS_WRITTEN in network and not (keeps_areas or scope):
        if study.edits:
            notes.assumptions.append(
                "The Network sheet is unedited, so the networks are designed anew. To see what that network does "
                "after your edits, lock one of its units, or use `flowpinch rate`."
            )
        return _carry_network(study, None)
    site_schedule = build_site_schedule(study, settings, Notes())  # the designs tell of the site
    schedule = suit_films(site_schedule) if site_schedule else study.schedule
    schedule = schedule.at(settings.min_approach_K or schedule.basis.dt_min_K)
    storage = build_storage(settings, schedule, study.duties, notes) if network.get("tank") else None
    standing = study.adapted or study.today
    own = evaluate_own(network, schedule, standing, storage, keeps_areas=keeps_areas)
    if keeps_areas:
        # The duties only size the units that have no area, so their faults say nothing of the rated network.
        _warn_of_departures(own, notes)
        bought = (
            equip_design(evaluate_own(network, schedule, standing, storage).design, study.today)
            if has_properties(schedule)
            else own.design
        )
        return replace(study, designs=(*study.designs, hold_to_hardware(own.design, bought, study.today)))
    if improved := _improve(study, own, settings, storage, effort, notes):
        own = improved
    else:
        _note_reading(own, settings, notes)
    own = replace(own, design=equip_design(allow_for_fouling(own.design, study, settings), study.today))
    write_equipment_notes([own.design], study.today, settings, notes)
    _warn_of_faults(own, notes)
    study = _carry_network(study, describe_own(own))
    return add_reuse(replace(study, designs=(*study.designs, own.design)), settings)


def _carry_network(study: Study, network: dict[str, Any] | None) -> Study:
    """The next workbook holds the network as it came out, and does not ask to have it improved again."""
    others = {key: value for key, value in study.settings.items() if key not in ("network", "improve_network")}
    return replace(study, settings=others | ({"network": network} if network else {}))


def _improve(
    study: Study, given: OwnDesign, settings: Settings, storage: Storage | None, effort: Effort, notes: Notes
) -> OwnDesign | None:
    if not (settings.network and (scope := settings.improve_network)):
        return None
    from pinchcore.networks.own.improving import improve_own

    improved = improve_own(
        settings.network, scope, given.design.schedule, effort, study.adapted or study.today, storage
    )
    if improved is None:
        kept = "structure and its locked units" if scope == "duties" else "locked units"
        text = f"The own network is shown as given, since no valid one was found with its {kept}."
        notes.warnings.append(Note(f"{text} Mend the faults named, or unlock units.", IMPROVEMENT))
        return None
    locked = list_names(sorted(given.locked)) or "no unit"
    done = "has its duties optimised" if scope == "duties" else "is designed anew"
    cost = f"cost {given.design.total_annual_cost:,.0f} {settings.currency} a year"
    before = "was not valid" if given.faults else cost
    text = f"The own network {done}, with {locked} locked. As given, it {before}."
    ids = [[unit.exchanger.id for unit in own.design.units] for own in (given, improved)]
    for words, one, other in ("Left out", *ids), ("Added", *ids[::-1]):
        if scope == "duties" and (only := [key for key in one if key not in other]):
            text += f" {words}: {list_names(only)}."
    notes.assumptions.append(Note(text, IMPROVEMENT))
    return improved


def _warn_of_departures(own: OwnDesign, notes: Notes) -> None:
    if own.departures:
        notes.warnings.append("The own network differs from what was given: " + _join(own.departures))


def _note_reading(own: OwnDesign, settings: Settings, notes: Notes) -> None:
    _warn_of_departures(own, notes)
    if own.worked_out:
        notes.assumptions.append(
            f"The blank duties of {list_names(own.worked_out)} are worked out from the balances; where those leave a "
            "choice, a match takes as much heat as the approach allows."
        )
    if own.locked and not settings.improve_network:
        remedy = Remedy(("improve_network",), "rest")
        notes.assumptions.append(phrase("To have the rest designed around the locked units, {:set}.", remedy))
    if own.follows_flows:
        notes.assumptions.append(
            "A single duty in the own network is for the streams as given. In each period it is scaled as the heat "
            "of its streams is, by the smaller of the two shares."
        )


def _warn_of_faults(own: OwnDesign, notes: Notes) -> None:
    if own.faults:
        notes.warnings.append("The own network is not valid, and so is not recommended: " + _join(own.faults))
    if breaches := find_breaches(own.design):
        notes.warnings.append("The own network breaks rules of practice: " + _join(breaches))
    if taken := [utility.name for utility in own.design.reserves_taken]:
        notes.warnings.append(
            f"The own network uses the assumed {list_names(taken)}, which is not among the given utilities."
        )


def _join(faults: Sequence[Fault]) -> Phrase:
    return join_phrases((fault.text for fault in faults), "; ") + "."
