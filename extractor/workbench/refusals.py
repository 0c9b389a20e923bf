"""A refused setting, in the words and units of its field. Only a settings file has keys, and is in SI units."""

import re
from collections.abc import Mapping
from typing import Any

from extractor.settings.descriptions import describe_setting, list_descriptions
from extractor.settings.files import SettingError
from pinchcore.display.units import Units
from pinchcore.errors import InputError
from pinchcore.notes import Words
from pinchcore.notes.phrases import Phrase, list_parts
from pinchcore.setting_descriptions import ANY_NAME, Keys, SettingDescription

LIMITS = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}
# By the type of pydantic's error
WANTED = {"bool_parsing": "yes or no", "int_from_float": "a whole number"}
WANTED |= dict.fromkeys(("float_parsing", "float_type", "int_parsing", "finite_number"), "a number")
_KEY = re.compile(r"\b[a-z]\w*_\w+")


def name_field(about: SettingDescription) -> str:
    """Inside a sentence."""
    return about.title if about.title.isupper() else about.title[0].lower() + about.title[1:]


def explain_value(fault: Mapping[str, Any], about: SettingDescription, units: Units) -> InputError:
    """Pydantic's error about one value, in the units that were typed."""
    unit, wanted, value = units.of(about.quantity or "number"), WANTED.get(fault["type"], "a number"), fault["input"]
    for key in LIMITS.keys() & fault.get("ctx", {}).keys():
        wanted = f"{LIMITS[key]} {unit(fault['ctx'][key]):g} {unit.label}".strip()
    typed = f"{unit(value):g}" if isinstance(value, int | float) else f'"{value}"'
    share = " It is a fraction: 0.05 for 5 %." if about.keys[-1] == "interest" else ""
    return InputError(f"the {name_field(about)} cannot be {typed}", remedy=f"Give {wanted}.{share}")


def reword_for_form(error: InputError, units: Units) -> InputError:
    """An error that is about no setting stays as it is."""
    if isinstance(error, SettingError):
        steps, about = _name_row(error), describe_setting(*(step for step in error.steps if isinstance(step, str)))
        is_figure = error.fault["type"] in WANTED or LIMITS.keys() & error.fault.get("ctx", {}).keys()
        error = explain_value(error.fault, about, units) if about and is_figure else error.amend(remedy="Correct it.")
    elif error.place.startswith("settings, "):
        steps = tuple(error.place.removeprefix("settings, ").split(" "))
    else:
        return error
    place, keys = _title_place(steps)
    return InputError(
        _title_keys(error.phrases["cause"], keys), place=place, remedy=_title_keys(error.phrases["remedy"], keys)
    )


def _name_row(error: SettingError) -> tuple[str | int, ...]:
    """A form also shows assumed rows, which the settings lack, so a row's number may not be the one shown."""
    match error.steps:
        case (str(table), int(index), *rest) if isinstance(row := error.values[table][index], Mapping):
            return table, str(row["name"]) if row.get("name") else index, *rest
    return error.steps


def _title_place(steps: tuple[str | int, ...]) -> tuple[str, Keys]:
    """The place in words, and the general keys that lead to it. A name of the user's may take several steps.

    >>> _title_place(("stream", "Lean", "oil", "h_kW_m2K"))
    ('Stream, Lean oil, Film coefficient', ('stream', 'NAME', 'h_kW_m2K'))
    """
    known, keys, words = list_descriptions(), Keys(), ""
    for step in steps:
        if isinstance(step, int):
            words += f", row {step + 1}"
        elif (*keys, step) in known:
            keys = (*keys, step)
            words += f", {known[keys].title}"
        elif (*keys, ANY_NAME) in known:
            keys = (*keys, ANY_NAME)
            words += f", {step}"
        else:
            words += f" {step}"
    return words.lstrip(", "), keys


def _title_keys(words: Words, place: Keys) -> Words:
    """Each key becomes its title. The nearest table that has such a key is meant."""

    def title(found: re.Match[str]) -> str:
        nearest = (list_descriptions().get((*place[:depth], found[0])) for depth in range(len(place), -1, -1))
        return next((f'"{about.title}"' for about in nearest if about), found[0])

    parts = (_KEY.sub(title, part) if isinstance(part, str) else part for part in list_parts(words))
    return Phrase(tuple(parts))
