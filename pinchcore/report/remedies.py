"""Where a workbook lets its reader follow a remedy. No sheet that is read for advice quotes a flag, a key or TOML."""

from collections.abc import Iterable, Iterator

from pinchcore.notes import NoteLike, Remedy, as_note
from pinchcore.notes.phrases import list_parts
from pinchcore.notes.wording import OPTIONS, Control, Wording
from pinchcore.setting_descriptions import ANY_NAME, Keys, find_description
from pinchcore.study import Study, units_of
from pinchcore.workbook_format.tables import EXCHANGES, SETTINGS, STREAMS, UTILITIES

# These only shaped the reading of the first file. Any other setting is carried, also one that is new.
NOT_CARRIED: tuple[str, ...] = ("decimal", "encoding", "pair", "link", "reactor_duty", "fluids", "segment_tolerance_K")
NOT_CARRIED += ("stream_edit", "exchanger_edit")
USE = {"include": "yes", "exclude": "no"}  # which the column Use holds
IN_STREAM_ROWS = ("h_kW_m2K", "dt_contribution_K", "zone", "soft")
OPTION_CONTROLS: dict[Keys, Control] = {(key,): Control(forms={"": f'the option "{key.title()}"'}) for key in OPTIONS}


def build_workbook_wording(study: Study) -> Wording:
    streams, in_table = f"on the {STREAMS.sheet} sheet", {"under": "{place}"}
    in_rows = {"under": "in the settings", "example": "{amount} {place}"}
    tables = {key: Control("in the settings of a run on the first file") for key in NOT_CARRIED}
    tables["utility"] = Control(f"on the {UTILITIES.sheet} sheet", forms=in_table)
    tables["existing_area_m2"] = Control(f"on the {EXCHANGES.sheet} sheet", forms=in_table)
    for key, answer in USE.items():
        tables[key] = Control(streams, "Use", {"add": f'set "Use" to {answer} for {{value}} {{place}}'})
    controls = {keys: tables[keys[0]] for keys in study.setting_descriptions if keys[0] in tables}
    controls |= {("stream", ANY_NAME, key): Control(streams, forms=in_rows) for key in IN_STREAM_ROWS}
    controls["dt_min_K",] = Control(f"on the {SETTINGS.sheet} sheet", forms={"example": '"{value}" as its value'})
    other = Control(f"on the {SETTINGS.sheet} sheet")
    return Wording(units_of(study), controls | OPTION_CONTROLS, other, study.setting_descriptions)


def list_named_settings(study: Study, notes: Iterable[NoteLike]) -> Iterator[Keys]:
    """The rows that the Settings sheet must have for these notes to be followed."""
    wording, known = build_workbook_wording(study), study.setting_descriptions
    for part in (part for note in notes for part in list_parts(as_note(note).text) if isinstance(part, Remedy)):
        if wording.find_control(part) is wording.other and (about := find_description(known, part.keys)):
            if known[part.keys[:1]].kind == "tables":  # such a list is written in one cell
                yield part.keys[:1]
            else:
                size = len(about.keys)
                rows = (keys for keys, each in known.items() if keys[:size] == about.keys and each.kind != "table")
                yield from ((*part.keys, *keys[size:]) for keys in rows)
