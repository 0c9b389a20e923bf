"""Which form holds which settings, and how what is typed in one becomes settings.

Titles, help, units, choices and defaults come from the settings' schema, which also judges the answers.
"""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

from pydantic import Field

from extractor.settings.descriptions import describe_setting, list_descriptions
from extractor.settings.keys.base import SettingsTable
from extractor.settings.keys.changes import ChangeKeys
from extractor.settings.keys.costs import CostKeys
from extractor.settings.keys.equipment import EquipmentKeys
from extractor.settings.keys.existing import ExistingKeys
from extractor.settings.keys.machines import MachineKeys
from extractor.settings.keys.network import NetworkKeys
from extractor.settings.keys.periods import PeriodKeys
from extractor.settings.keys.reading import ReadingKeys
from extractor.settings.keys.rules import RuleKeys
from extractor.settings.keys.site import SiteKeys
from extractor.workbench.cost_laws import complete_cost_laws
from extractor.workbench.file_keys import DRAWN_KEYS
from extractor.workbench.state import StudyState, add_notices, change_state
from extractor.workbench.utility_form import list_utility_rows, read_utility_rows
from pinchcore.display.text import list_names
from pinchcore.economics.currencies import find_code
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort
from pinchcore.setting_descriptions import Keys, title_setting
from pinchcore.streams import Stream

Values = dict[str, Any]


@dataclass(frozen=True, slots=True)
class SettingsForm:
    title: str
    about: str
    keys: tuple[str, ...]  # at the top of a settings file


@cache
def list_forms() -> dict[str, SettingsForm]:
    """A key stands in the first form that names it, and one that none names in the last."""
    wanted = {
        "utilities": (
            "Utilities",
            "Rows in italics are assumed. Change one, and all of its kind become yours. The kind “both” is a level "
            "that the process may also feed, such as a steam main. More columns lie to the right.",
            ("utility",),
        ),
        "prices": (
            "Prices",
            "Grey figures hold where a field is blank. Figures of your own are not converted to another currency.",
            ("hours_per_year", "currency", "exchange_rate", "carbon_price", "units", "exchanger_cost", "steam"),
        ),
        "rules": (
            "Rules",
            "What a network may not do. Shares are fractions.",
            ("dt_min_K", "min_approach_K", *(key for key in RuleKeys.model_fields if key != "stream")),
        ),
        "streams": (
            "Streams",
            "What you enter here comes before the file's own figures. More columns lie to the right.",
            ("stream",),
        ),
        "equipment": (
            "Equipment",
            "How exchangers are built and priced, where that differs from the general law under Prices.",
            ("design_equipment", *CostKeys.model_fields),
        ),
        "today": (
            "Today's plant",
            "What the file does not say of the existing exchangers, and the terms of a retrofit.",
            (*ExistingKeys.model_fields, *EquipmentKeys.model_fields),
        ),
        "cases": ("Cases and batches", "One network then serves all the periods.", ("case", *PeriodKeys.model_fields)),
        "machines": (
            "Machines",
            "Tick a machine to have it tried. Blanks are chosen.",
            tuple(MachineKeys.model_fields),
        ),
        "changes": ("Process changes", "What is searched, and what is accepted.", tuple(ChangeKeys.model_fields)),
        "site": ("Site", "Zones, their steam mains and the boiler.", tuple(SiteKeys.model_fields)),
        "reading": ("Reading", "How the file becomes duties and curves.", tuple(ReadingKeys.model_fields)),
        "other": ("Other", "", tuple(keys[0] for keys in list_descriptions())),
    }
    taken, forms = {*NetworkKeys.model_fields, *DRAWN_KEYS, "unset"}, {}
    for name, (title, about, keys) in wanted.items():
        if free := tuple(key for key in dict.fromkeys(keys) if key not in taken):
            forms[name] = SettingsForm(title, about, free)
        taken.update(keys)
    return forms


class FieldEdit(SettingsTable):
    """Only what the user has touched is sent, so that a form which was left open undoes no later change."""

    keys: Annotated[Keys, Field(min_length=1)]  # they end at a list, which is replaced as a whole
    value: Any = None  # in the units of a settings file; None is blank


def show_values(state: StudyState) -> Values:
    """The settings in force, with the utilities as rows, and with what the file says of each stream."""
    values = state.settings.model_dump(mode="json", exclude_unset=True, exclude_none=True, exclude=set(DRAWN_KEYS))
    streams = {stream.name: _describe_stream(stream) for stream in (state.study.as_given or state.study).streams}
    for name, table in values.get("stream", {}).items():
        streams[name] = streams.get(name, {}) | table
    return values | {"utility": list_utility_rows(state), "stream": streams}


def _describe_stream(stream: Stream) -> Values:
    films = {None if segment.h_assumed else segment.h_kW_m2K for segment in stream.segments}
    stated = {"h_kW_m2K": films.pop() if len(films) == 1 else None, "dt_contribution_K": stream.dt_contribution_K}
    stated_too = {"zone": stream.zone or None, "soft": stream.soft or None}
    return {key: value for key, value in {**stated, **stated_too}.items() if value is not None}


def apply_edits(state: StudyState, edits: Sequence[FieldEdit], effort: Effort) -> StudyState:
    """A setting that is blanked goes back to its default, even if the file is a workbook that holds it."""
    shown, own, given = show_values(state), state.extraction.source.settings, deepcopy(dict(state.given))
    unset, renamed, blanked = [tuple(keys) for keys in given.get("unset", ())], dict[str, str](), list[Keys]()
    for edit in edits:
        keys, value = edit.keys, _drop_blanks(edit.value, edit.keys)
        if describe_setting(*keys) is None or keys[0] in DRAWN_KEYS:
            raise InputError(f'there is no field "{".".join(keys)}"', remedy="Reload the page.")
        if value == look_up(shown, keys):
            continue
        if keys == ("utility",) and edit.value is None:  # which brings the file's or the usual ones back
            unset = [each for each in unset if each != keys]
        elif keys[0].endswith("_cost") and keys[0] in own and (keys[0],) not in unset:  # a law is replaced as a whole
            given.setdefault(keys[0], deepcopy(shown.get(keys[0], {})))
            unset.append((keys[0],))
        elif look_up(own, keys) is not None and (value is None or isinstance(value, list | dict)):
            unset.append(keys)
        if keys == ("utility",) and edit.value is not None:
            value, renamed = read_utility_rows(state, value or [])
        _put(given, keys, value)
        blanked += [keys] if value is None and keys != ("utility",) else []
    _put(given, ("unset",), [list(keys) for keys in dict.fromkeys(unset)] or None)
    given, notices = complete_cost_laws(state, given)
    notices += _leave_currency(state, given, has_new_rate=any(edit.keys == ("exchange_rate",) for edit in edits))
    changed = change_state(state, given, effort, renamed=renamed)
    return add_notices(changed, *notices, *_tell_what_stays(changed, blanked))


def _leave_currency(state: StudyState, given: Values, *, has_new_rate: bool) -> list[str]:
    """Take the earlier currency's rate out of `given`. Another name for the same currency changes nothing."""
    label = given.get("currency") or state.extraction.source.settings.get("currency", "$")
    if find_code(str(label)) == find_code(state.settings.currency):
        return []
    notices = []
    if not has_new_rate and given.pop("exchange_rate", None):
        notices.append("The exchange rate was that of the earlier currency, and is cleared.")
    if any(key in ("utility", "carbon_price") or key.endswith("_cost") for key in state.values):
        notices.append("The prices that you or the file have given are not converted. Check them.")
    return notices


def _tell_what_stays(state: StudyState, blanked: Sequence[Keys]) -> Iterator[str]:
    """Such as a table's own film coefficient, which is no setting."""
    shown = show_values(state)
    if staying := [title_setting(list_descriptions(), k) for k in blanked if look_up(shown, k) not in (None, {})]:
        yield f"The file itself gives {list_names(staying)}, so that holds again. Type another value, or edit the file."


def look_up(values: Any, keys: Keys) -> Any:
    for key in keys:
        values = values.get(key) if isinstance(values, Mapping) else None
    return values


def _put(values: Values, keys: Keys, value: Any, outer: Keys = ()) -> None:
    """None takes the key out, and with it any table that it leaves empty and meaningless."""
    key, *inner = keys
    if inner:
        table = values[key] if isinstance(values.get(key), dict) else {}
        _put(table, tuple(inner), value, (*outer, key))
        value = table or _drop_blanks(table, (*outer, key))
    if value is None:
        values.pop(key, None)
    else:
        values[key] = value


def _drop_blanks(value: Any, keys: Keys) -> Any:
    """None if nothing is left. A machine's table means something even if it is empty, and so does a row."""
    if isinstance(value, Mapping):
        table = {key: kept for key, each in value.items() if (kept := _drop_blanks(each, (*keys, key))) is not None}
        about = describe_setting(*keys)
        return table if table or (about and (about.is_optional or about.kind == "tables")) else None
    if isinstance(value, list):
        items = [_drop_blanks(each, keys) for each in value]
        return [item for item in items if item is not None] or None
    return None if value == "" else value
