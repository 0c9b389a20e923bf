"""A file, the user's settings, and the study that follows from them. Each change makes a new state.

The stages are those of the command line. One is done again only if the change can reach it.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any

from extractor.settings.descriptions import list_descriptions
from extractor.settings.files import UnknownNameError, overlay_on_file, validate_settings
from extractor.settings.keys.costs import CostKeys
from extractor.settings.keys.network import NetworkKeys
from extractor.settings.keys.rules import RuleKeys
from extractor.settings.keys.utilities import UtilityKeys
from extractor.settings.schema import Settings
from extractor.sites.stage import list_design_problems
from extractor.stages.designing import design_networks, refuse_undesignable, refuse_unknown_designs
from extractor.stages.equipping import equip_baselines
from extractor.stages.own import IMPROVEMENT, add_own_network
from extractor.stages.pipeline import Extraction, Request, extract_study, target_study
from extractor.stages.reviewing import review_notes
from extractor.workbench.names import drop_name, rename_in_settings
from extractor.workbench.paths import remove_units
from extractor.workbench.uploads import Upload
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort
from pinchcore.notes import NoteLike, Notes, as_note
from pinchcore.periods.schedule import Schedule
from pinchcore.study import Study
from pinchcore.workbook_format.tables import AS_WRITTEN

OWN_KEYS = frozenset(NetworkKeys.model_fields)
# No reader and no property model sees these. A key that is not listed has the file read again.
LATER_KEYS = OWN_KEYS.union(
    ("dt_min_K", "min_approach_K", "hours_per_year", "currency"),
    CostKeys.model_fields,
    UtilityKeys.model_fields,
    RuleKeys.model_fields.keys() - {"stream"},
)


@dataclass(frozen=True, slots=True)
class PartialStudy:
    """A study part of the way, with what it has had to tell so far."""

    study: Study
    notes: Notes

    def copy_notes(self) -> Notes:
        return Notes(list(self.notes.warnings), list(self.notes.assumptions))


@dataclass(frozen=True, slots=True)
class Search:
    designs: tuple[str, ...] = ()
    seconds: float | None = None


@dataclass(frozen=True, slots=True)
class StudyState:
    uploads: tuple[Upload, ...]  # several make a site
    given: Mapping[str, Any]  # as a settings file would give them, with the user's network
    settings: Settings  # those laid over the file's own
    extraction: Extraction
    extracted: PartialStudy
    targeted: PartialStudy
    designed: PartialStudy | None
    search: Search
    study: Study  # with the user's network, and its notes reviewed
    notices: tuple[NoteLike, ...] = ()  # what the change that led here did besides

    @property
    def upload(self) -> Upload:
        return self.uploads[0]

    @property
    def values(self) -> dict[str, Any]:
        """The settings in force, as they were written."""
        return overlay_on_file(self.extraction.source.settings, self.given)

    @property
    def schedule(self) -> Schedule:
        if self.study.schedule is None:
            raise InputError("there is no duty to analyse", remedy="Switch one on, or open another file.")
        return self.study.schedule

    @property
    def has_own_network(self) -> bool:
        return self.settings.network is not None and AS_WRITTEN not in self.settings.network


def open_state(upload: Upload, given: Mapping[str, Any], effort: Effort, more: Sequence[Upload] = ()) -> StudyState:
    """Begin a study. With `more` files it is that of a site."""
    return _finish(_read((upload, *more), given, effort), effort)


def change_state(
    before: StudyState,
    given: Mapping[str, Any],
    effort: Effort,
    *,
    uploads: Sequence[Upload] | None = None,
    renamed: Mapping[str, str] | None = None,
) -> StudyState:
    """The same study with other settings, or with corrected `uploads`. What no longer applies is dropped, and told.

    `renamed` gives the new name of a stream or a utility, which the settings and the networks then follow.
    """
    files, names = tuple(uploads or before.uploads), renamed or {}
    changed = _list_changed(before.given, given)

    def rebuild(given: Mapping[str, Any]) -> StudyState:
        keys = _list_changed(before.given, given)
        if files != before.uploads or not keys <= LATER_KEYS:
            return _read(files, given, effort)
        state = _replace_settings(replace(before, notices=()), given)
        return state if keys <= OWN_KEYS else _target(state, effort)

    state = _drop_unknown_names(rebuild, rename_in_settings(given, names), changed)
    if before.designed and not state.designed:
        state = _add_notice(state, "The designed networks were for the earlier settings. Design again, or undo.")
    if before.has_own_network and "network" not in changed:
        state = _drop_stranded_units(state, before, names)
    return _finish(state, effort)


def _list_changed(before: Mapping[str, Any], after: Mapping[str, Any]) -> set[str]:
    return {key for key in {*before, *after} if before.get(key) != after.get(key)}


def _drop_unknown_names(
    rebuild: Callable[[Mapping[str, Any]], StudyState], given: Mapping[str, Any], just_typed: set[str]
) -> StudyState:
    """An earlier setting must not block a change that takes away what it names. One just typed is a mistake."""
    notices: list[NoteLike] = []
    while True:
        try:
            return _add_notice(rebuild(given), *notices)
        except UnknownNameError as error:
            if error.table in just_typed or (rest := drop_name(given, error.table, error.name)) == given:
                raise
            title = list_descriptions()[error.table,].title
            notices.append(f'What was set for "{error.name}" under "{title}" is dropped, as {error.cause}.')
            given = rest


def design_state(before: StudyState, search: Search, effort: Effort) -> StudyState:
    refuse_unknown_designs(search.designs)
    study, notes = equip_baselines(before.targeted.study), before.targeted.copy_notes()
    for problem in list_design_problems(study, before.schedule, before.settings):
        refuse_undesignable(problem)
    study = design_networks(study, search.designs, before.settings, replace(effort, seconds=search.seconds), notes)
    return _finish(replace(before, designed=PartialStudy(study, notes), search=search, notices=()), effort)


def _read(uploads: tuple[Upload, ...], given: Mapping[str, Any], effort: Effort) -> StudyState:
    notes = Notes()
    with ExitStack() as files:
        path, *more = (files.enter_context(upload.as_file()) for upload in uploads)
        request = Request("target", given, sheet=uploads[0].sheet, effort=effort, more_files=tuple(more))
        extraction = extract_study(path, request, notes)
    stage = PartialStudy(extraction.study, notes)
    state = StudyState(uploads, given, extraction.settings, extraction, stage, stage, None, Search(), stage.study)
    return _target(state, effort)


def _replace_settings(state: StudyState, given: Mapping[str, Any]) -> StudyState:
    state = replace(state, given=given)
    return replace(state, settings=validate_settings(state.values, "settings"))


def _target(state: StudyState, effort: Effort) -> StudyState:
    """A file with no duty stops at its extraction, so that its warnings can be read and a duty switched on."""
    study, notes = _carry_settings(state.extracted.study, state.settings), state.extracted.copy_notes()
    if study.streams:
        extraction = replace(state.extraction, study=study, settings=state.settings)
        study = target_study(extraction, Request("target", effort=effort), notes)
    return replace(state, targeted=PartialStudy(study, notes), designed=None, search=Search())


def _finish(state: StudyState, effort: Effort) -> StudyState:
    """Adds the user's network. Improving it is done once, and its result then stands as the network."""
    scope = state.given.get("improve_network")
    settings = state.settings.model_copy(update={"improve_network": scope})
    stage = state.designed or state.targeted
    study, notes = _carry_settings(stage.study, settings), stage.copy_notes()
    if state.has_own_network or state.designed or scope:
        equipped = _carry_settings(equip_baselines(state.targeted.study), settings)
        own, study = add_own_network(equipped, settings, notes, effort), study if state.designed else equipped
        study = replace(study, designs=(*study.designs, *own.designs), settings=own.settings)
    if scope:
        others = {key: value for key, value in state.given.items() if key != "improve_network"}
        state = _replace_settings(
            state, others | {key: study.settings[key] for key in OWN_KEYS if key in study.settings}
        )
        told = (*notes.assumptions[len(stage.notes.assumptions) :], *notes.warnings[len(stage.notes.warnings) :])
        outcome = [note for note in told if as_note(note).about == IMPROVEMENT]
        return _finish(_add_notice(state, *outcome), effort)
    return replace(state, study=review_notes(study, settings, notes))


def _carry_settings(study: Study, settings: Settings) -> Study:
    return replace(study, settings=settings.model_dump(mode="json", exclude_unset=True, exclude_none=True))


def _drop_stranded_units(state: StudyState, before: StudyState, renamed: Mapping[str, str]) -> StudyState:
    """A stream that is switched off, or a utility that is deleted, takes its units out of the user's network."""
    now, was = state.targeted.study.schedule, before.study.schedule
    if now is None or was is None:
        return state
    gone = {*was.streams, *was.utility_by_name} - {*now.streams, *now.utility_by_name}
    network = rename_in_settings({"network": before.study.settings["network"]}, renamed)["network"]
    if not (stranded := [unit["id"] for unit in network["exchangers"] if {unit["hot"], unit["cold"]} & gone]):
        return _replace_settings(state, {**state.given, "network": network}) if renamed else state
    state = _replace_settings(state, {**state.given, "network": remove_units(network, stranded)})
    return _add_notice(state, f"Your network has lost {list_names(stranded)}, whose stream or utility is gone.")


def _add_notice(state: StudyState, *notices: NoteLike) -> StudyState:
    return replace(state, notices=(*state.notices, *notices))
