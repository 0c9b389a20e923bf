"""Where the workbook came from, and the notes that it hands on."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pinchcore.networks.design import DesignKind
from pinchcore.notes import as_note
from pinchcore.notes.wording import drop_repeats
from pinchcore.report.inputs.network import list_design_records
from pinchcore.report.inputs.tables import InputSheets
from pinchcore.report.remedies import build_workbook_wording
from pinchcore.study import Study
from pinchcore.workbook_format.notes import write_record
from pinchcore.workbook_format.tables import (
    AS_WRITTEN,
    ORIGIN,
    SOURCE_FORMAT,
    WORKBOOK_VERSION,
)


def write_origin(sheets: InputSheets, study: Study, network: Mapping[str, Any] | None) -> None:
    assumptions = [note for duty in study.duties if duty.included for note in duty.curve.assumptions]
    notes = {"warning": study.reading_warnings, "assumption": drop_repeats(map(as_note, assumptions))}
    origin, word = study.source_name, build_workbook_wording(study).word
    if study.source_format == SOURCE_FORMAT:  # it hands on only what it was handed
        notes["assumption"], origin = study.assumptions, ""
    carried = [(key, replace(note, origin=note.origin or origin)) for key, own in notes.items() for note in own]
    facts = {
        "format_version": str(WORKBOOK_VERSION),
        "unit_system": study.unit_system,
        "is_plant": "yes" if study.is_plant else "no",
        "material_streams": str(study.material_streams),
    }
    if network:
        facts["network"] = network.get(AS_WRITTEN, DesignKind.OWN.key)
    entries = [{"key": key, "value": value} for key, value in facts.items()]
    entries += ({"key": key, "value": word(n), "record": write_record(n, word(n))} for key, n in carried if n.origin)
    note = "For a run on this workbook, which repeats the notes below. Delete any note that no longer holds."
    entries += list_design_records(study)
    sheets.write(ORIGIN, "Origin", note, entries, widest=860).sheet.sheet_state = "hidden"
