"""More files for the open study, which makes it a site."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from extractor.sites.zone_prefixes import add_zone
from extractor.workbench.file_keys import ROW_KEYS, Given, Reading, pick_keys
from extractor.workbench.state import (
    StudyState,
    add_notices,
    change_state,
    make_study_id,
    open_state,
)
from extractor.workbench.uploads import Upload
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort


def add_zones(
    before: StudyState, plants: Sequence[Upload], typed: Given | None, reading: Reading | None, effort: Effort
) -> StudyState:
    """Once a file is one of several, its names have its zone in front."""
    for plant in (plant for plant in plants if plant.name in {upload.name for upload in before.uploads}):
        raise InputError("the study has a file of that name", place=plant.name, remedy="Rename this one.")
    edits = {
        table: [{"file": before.upload.name, **edit} for edit in rows]
        for table, rows in pick_keys(before.given, ROW_KEYS if len(before.uploads) == 1 else ()).items()
    }
    duties, today = before.study.duties, before.study.today
    names = {name for duty in duties for name in (duty.name, duty.unit, duty.stream) if name}
    names |= {unit.id for unit in today.network.exchangers} if today else set()
    renamed = {name: add_zone(Path(before.upload.name).stem, name) for name in names if len(before.uploads) == 1}
    given = {**before.given, **edits, **(typed or {})}
    uploads, given = (reading or Reading.of(before)).apply_to((*before.uploads, *plants), given)
    site = change_state(before, given, effort, uploads=uploads, renamed=renamed)
    if "decimal" in before.given or "decimal" in given:
        _refuse_misreading(before, site, plants, reading, effort)
    told = [f"Your edits of {before.upload.name} hold in its zone, and Notes lists them."] if edits else []
    return add_notices(replace(site, study_id=make_study_id()), *told)


def _refuse_misreading(
    before: StudyState, site: StudyState, added: Sequence[Upload], reading: Reading | None, effort: Effort
) -> None:
    """One decimal mark holds for all the files of a site, so each must give the figures that it gives alone."""

    def list_figures(*states: StudyState) -> Counter[object]:
        duties = (duty for state in states for duty in state.extracted.study.duties)
        return Counter((duty.t_in_C, duty.t_out_C, duty.stated_duty_kW) for duty in duties)

    uploads, given = (reading or Reading()).apply_to(added, {})
    if list_figures(before, *(open_state(upload, given, effort) for upload in uploads)) != list_figures(site):
        remedy = "Save one of them with the other's mark, and add it again."
        raise InputError("the files have different decimal marks, and those of a site are read alike", remedy=remedy)
