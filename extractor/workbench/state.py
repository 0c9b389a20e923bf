"""A study's files, the user's settings, and what follows from them. Each change makes a new state.

The stages are those of the command line. One is done again only if the change can reach it.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import Any
from uuid import uuid4

from extractor.settings.descriptions import list_descriptions
from extractor.settings.files import UnknownNameError, overlay_on_file, validate_settings
from extractor.settings.keys.changes import ChangeKeys
from extractor.settings.keys.costs import CostKeys
from extractor.settings.keys.machines import MachineKeys
from extractor.settings.keys.network import NetworkKeys
from extractor.settings.keys.rules import RuleKeys
from extractor.settings.keys.utilities import UtilityKeys
from extractor.settings.schema import Settings
from extractor.sites.stage import list_design_problems
from extractor.stages.designing import design_networks, refuse_undesignable, refuse_unknown_designs
from extractor.stages.equipping import equip_baselines
from extractor.stages.own import IMPROVEMENT, add_own_network
from extractor.stages.pipeline import Extraction, Request, extract_study, target_study
from extractor.stages.projects import stop_retrofit
from extractor.stages.reviewing import review_notes
from extractor.workbench.duty_changes import list_duty_changes
from extractor.workbench.fitting import fit_own_network, match_utilities
from extractor.workbench.kept_designs import KeptDesigns, Search, keep_designs, keep_workbook_design
from extractor.workbench.names import drop_name, rename_in_settings
from extractor.workbench.recosting import recost_designs
from extractor.workbench.uploads import Upload
from pinchcore.errors import InputError
from pinchcore.networks.design import Design
from pinchcore.networks.effort import Effort
from pinchcore.notes import NoteLike, Notes, as_note
from pinchcore.periods.schedule import Schedule
from pinchcore.study import Study
from pinchcore.workbook_format.tables import AS_WRITTEN

OWN_KEYS = frozenset(NetworkKeys.model_fields)
# No reader and no property model sees these. A key that is not listed has the file read again.
LATER_KEYS = OWN_KEYS.union(
    ("dt_min_K", "min_approach_K", "hours_per_year", "currency"),
    ChangeKeys.model_fields,
    CostKeys.model_fields,
    UtilityKeys.model_fields,
    RuleKeys.model_fields.keys() - {"stream"},
)
STOPPED = "The search was stopped, so a whole one may find a better network."


def make_study_id() -> str:
    return uuid4().hex


@dataclass(frozen=True, slots=True)
class PartialStudy:
    """A study part of the way, with what it has had to tell so far."""

    study: Study
    notes: Notes

    def copy_notes(self) -> Notes:
        return Notes(list(self.notes.warnings), list(self.notes.assumptions))


@dataclass(frozen=True, slots=True)
class StudyState:
    """It is saved by its `uploads`, `given` and `kept`, from which all else follows."""

    uploads: tuple[Upload, ...]  # several make a site
    given: Mapping[str, Any]  # as a settings file would give them, with the user's network
    settings: Settings  # those laid over the file's own
    extraction: Extraction
    extracted: PartialStudy
    targeted: PartialStudy
    study: Study  # with the designs and the user's network, and its notes reviewed
    kept: KeptDesigns | None = None  # the designs as they were found
    designed: PartialStudy | None = None  # with those of them that hold, at today's prices
    set_aside: tuple[Design, ...] = ()  # those of them that can no longer be built, or no longer pay
    notices: tuple[NoteLike, ...] = ()  # what the change that led here did besides
    study_id: str = field(default_factory=make_study_id)  # the same in all states of one study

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

    @property
    def search(self) -> Search:
        return self.kept.search if self.kept else Search()

    @property
    def is_out_of_date(self) -> bool:
        """Whether the designs were searched for with other settings or data."""
        return self.kept is not None and self.kept.fingerprint not in ("", _take_fingerprint(self))


def open_state(
    upload: Upload,
    given: Mapping[str, Any],
    effort: Effort,
    more: Sequence[Upload] = (),
    kept: KeptDesigns | None = None,
) -> StudyState:
    """Begin a study, with any designs that were `kept` of it. With `more` files it is a site's."""
    state = _read((upload, *more), given, effort)
    kept = kept or keep_workbook_design(state.settings.network, state.study)
    return _finish(_recost(replace(state, kept=kept)), effort)


def reopen_state(
    uploads: Sequence[Upload], given: Mapping[str, Any], kept: KeptDesigns | None, effort: Effort
) -> StudyState:
    """Take up a saved study. A later release may name a duty or a utility otherwise, which must not keep it shut."""

    def open_with(given: Mapping[str, Any]) -> StudyState:
        return _drop_unknown_names(lambda rest: open_state(uploads[0], rest, effort, uploads[1:], kept), given, set())

    try:
        return open_with(given)
    except InputError:
        if "network" not in given:
            raise
    bare = open_with({key: value for key, value in given.items() if key != "network"})
    as_saved = replace(bare.study, settings={"network": given["network"]})
    network, loss = fit_own_network(as_saved, bare.targeted.study, bare.settings, {})
    return add_notices(open_with({**bare.given, "network": network or given["network"]}), *bare.notices, *loss)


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
    changed = list_changed_keys(before.given, given)

    def rebuild(given: Mapping[str, Any]) -> StudyState:
        keys = list_changed_keys(before.given, given)
        if files != before.uploads or not keys <= LATER_KEYS:
            return replace(_read(files, given, effort), study_id=before.study_id)
        state = _replace_settings(replace(before, notices=()), given)
        return state if keys <= OWN_KEYS else _target(state, effort)

    state = _drop_unknown_names(rebuild, rename_in_settings(given, names), changed)
    if state.targeted is before.targeted:
        return _finish(state, effort)
    if state.extracted is not before.extracted and not names:
        state = add_notices(state, *list_duty_changes(before.extracted.study, state.extracted.study))
    names = match_utilities(before.study.schedule, state.targeted.study.schedule) | dict(names)
    if files != before.uploads and not (before.kept and before.kept.fingerprint):
        state = replace(state, kept=keep_workbook_design(state.settings.network, state.targeted.study))
    else:
        state = replace(state, kept=before.kept and before.kept.rename(names))
    if before.has_own_network and "network" not in changed and (files == before.uploads or "network" in given):
        network, loss = fit_own_network(before.study, state.targeted.study, state.settings, names)
        state = _replace_settings(state, {**state.given, "network": network}) if network else state
        state = add_notices(state, *loss)
    return _finish(_recost(state), effort)


def design_state(before: StudyState, search: Search, effort: Effort) -> StudyState:
    refuse_unknown_designs(search.designs)
    before = _forget_last_project(before)
    study, notes = equip_baselines(before.targeted.study), before.targeted.copy_notes()
    for problem in list_design_problems(study, before.schedule, before.settings):
        refuse_undesignable(problem)
    study = design_networks(study, search.designs, before.settings, replace(effort, seconds=search.seconds), notes)
    kept = keep_designs(study, search, _take_fingerprint(before), notes.warnings)
    return _finish(replace(before, kept=kept, designed=PartialStudy(study, notes), set_aside=(), notices=()), effort)


def _forget_last_project(state: StudyState) -> StudyState:
    """It counted in the earlier list of projects, also if a workbook holds it."""
    state = _replace_settings(state, {key: value for key, value in state.given.items() if key != "last_project"})
    if state.settings.last_project is None:
        return state
    return _replace_settings(state, {**state.given, "unset": [*state.given.get("unset", ()), ["last_project"]]})


def add_notices(state: StudyState, *notices: NoteLike) -> StudyState:
    return replace(state, notices=(*state.notices, *notices))


def list_changed_keys(before: Mapping[str, Any], after: Mapping[str, Any]) -> set[str]:
    return {key for key in {*before, *after} if before.get(key) != after.get(key)}


def _drop_unknown_names(
    rebuild: Callable[[Mapping[str, Any]], StudyState], given: Mapping[str, Any], just_typed: set[str]
) -> StudyState:
    """An earlier setting must not block a change that takes away what it names. One just typed is a mistake."""
    notices: list[NoteLike] = []
    while True:
        try:
            return add_notices(rebuild(given), *notices)
        except UnknownNameError as error:
            if error.table in just_typed or (rest := drop_name(given, error.table, error.name)) == given:
                raise
            title = list_descriptions()[error.table,].title
            notices.append(f'What was set for "{error.name}" under "{title}" is dropped, as {error.cause}.')
            given = rest


def _read(uploads: tuple[Upload, ...], given: Mapping[str, Any], effort: Effort) -> StudyState:
    notes = Notes()
    with ExitStack() as files:
        path, *more = (files.enter_context(upload.as_file()) for upload in uploads)
        request = Request("target", given, sheet=uploads[0].sheet, effort=effort, more_files=tuple(more))
        extraction = extract_study(path, request, notes)
    stage = PartialStudy(extraction.study, notes)
    state = _target(StudyState(uploads, given, extraction.settings, extraction, stage, stage, stage.study), effort)
    return replace(state, study=state.targeted.study)


def _replace_settings(state: StudyState, given: Mapping[str, Any]) -> StudyState:
    state = replace(state, given=given)
    return replace(state, settings=validate_settings(state.values, "settings"))


def _target(state: StudyState, effort: Effort) -> StudyState:
    """A file with no duty stops at its extraction, so that its warnings can be read and a duty switched on."""
    study, notes = _carry_settings(state.extracted.study, state.settings, LATER_KEYS), state.extracted.copy_notes()
    if study.streams:
        extraction = replace(state.extraction, study=study, settings=state.settings)
        study = target_study(extraction, Request("target", effort=effort), notes)
    return replace(state, targeted=PartialStudy(study, notes), designed=None, set_aside=())


def _recost(state: StudyState) -> StudyState:
    if state.kept is None or state.targeted.study.schedule is None:
        return state
    study, notes = equip_baselines(state.targeted.study), state.targeted.copy_notes()
    study, set_aside = recost_designs(state.kept, study, state.settings, notes, is_out_of_date=state.is_out_of_date)
    return replace(state, designed=PartialStudy(study, notes), set_aside=set_aside)


def _take_fingerprint(state: StudyState) -> str:
    """Of all that a search depends on. ΔTmin and the currency count by their effect, however they are stated."""
    settings, study, schedule = state.settings, state.targeted.study, state.targeted.study.schedule
    apart = {"units", "currency", "exchange_rate", "dt_min_K", "find_changes", *OWN_KEYS}
    for keys, proposals in (MachineKeys, study.machines), (ChangeKeys, study.process_changes):
        apart.update(() if proposals and proposals.accepted else keys.model_fields)  # a proposal changes no network
    facts = (
        [(upload.digest, upload.sheet) for upload in state.uploads],
        settings.model_dump(mode="json", exclude_defaults=True, exclude=apart),
        float(settings.per_dollar),
        schedule and (float(schedule.basis.dt_min_K), schedule.basis.costs.power_per_kWh),
    )
    return sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()


def _finish(state: StudyState, effort: Effort) -> StudyState:
    """Adds the user's network. Improving it is done once, and its result then stands as the network."""
    scope = state.given.get("improve_network")
    # A workbook's unedited network is among the kept designs.
    is_kept = state.kept and not (state.has_own_network or scope)
    settings = state.settings.model_copy(update={"improve_network": scope} | ({"network": None} if is_kept else {}))
    stage = state.designed or state.targeted
    study, notes = _carry_settings(stage.study, settings), stage.copy_notes()
    if state.has_own_network or scope:
        equipped = _carry_settings(equip_baselines(state.targeted.study), settings)
        own, study = add_own_network(equipped, settings, notes, effort), study if state.designed else equipped
        designs, reuse = (*study.designs, *own.designs), {**study.reuse, **own.reuse}
        study = replace(study, designs=designs, reuse=reuse, settings=own.settings)
    if scope:
        others = {key: value for key, value in state.given.items() if key != "improve_network"}
        state = _replace_settings(
            state, others | {key: study.settings[key] for key in OWN_KEYS if key in study.settings}
        )
        told = (*notes.assumptions[len(stage.notes.assumptions) :], *notes.warnings[len(stage.notes.warnings) :])
        outcome = [note for note in told if as_note(note).about == IMPROVEMENT]
        return _finish(add_notices(state, *outcome, *[STOPPED] * effort.stop.is_set()), effort)
    return replace(state, study=review_notes(stop_retrofit(study, settings, notes), settings, notes))


def _carry_settings(study: Study, settings: Settings, keys: frozenset[str] = OWN_KEYS) -> Study:
    """With these keys as they now are. The others stay as the earlier stages have left them."""
    now = settings.model_dump(mode="json", include=set(keys), exclude_unset=True, exclude_none=True)
    return replace(study, settings={key: value for key, value in study.settings.items() if key not in keys} | now)
