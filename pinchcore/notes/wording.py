"""A note as text: its amounts in the user's units, and its remedies as the front end lets the user follow them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any, TypeVar

from pinchcore.display.units import BY_SI_LABEL, Units, count_decimals
from pinchcore.notes.note import CARRIED, NoteLike, as_note
from pinchcore.notes.phrases import Amount, Remedy, list_parts
from pinchcore.notes.quoting import is_series, quote_setting, write_keys
from pinchcore.setting_descriptions import ANY_NAME, Keys, SettingDescription, find_description, title_setting

# The forms of a remedy, for one who types it in a settings file. The last four have a value.
TYPED = {
    "": "{key}{under}",
    "key": "{key}",
    "bare": "{key}",  # without saying where it stands
    "quoted": "`{key}` in the settings",
    "table": "{table}",
    "under": "under {table}",
    "example": "{line}",
    "set": "set {line}",
    "add": "add {line} to the settings file",
    "adding": "adding {line} to the settings file",
}
# And for one who has a cell or a control for it
TITLED = dict.fromkeys(TYPED, '"{title}" {place}') | {
    "bare": '"{title}"',
    "under": 'under "{title}" {place}',
    "example": '"{title}" set to {value} {place}',
    "adding": 'setting "{title}" to {value} {place}',
    **dict.fromkeys(("set", "add"), 'set "{title}" to {value} {place}'),
}
OPTIONS = "sheet", "design", "network", "settings", "figures"  # of a run, which have no key in a settings file
FLAGS: dict[Keys, str] = {(key,): f"--{key}" for key in OPTIONS}
FLAGS |= {("dt_min_K",): "--dt-min", ("heat_pump", "enabled"): "--heat-pump", ("power", "try_all"): "--power"}
REPEATED_TABLES = ("utility", "case", "distance", "recompression")
Told = TypeVar("Told", bound=NoteLike)


@dataclass(frozen=True, slots=True)
class Control:
    """Where a front end lets the user change a setting."""

    place: str = ""  # such as "on the Settings sheet"
    title: str = ""  # if it is not the setting's own
    forms: Mapping[str, str] = field(default_factory=dict)  # those that differ from `TITLED`


_AS_FLAG = dict.fromkeys(TYPED, "{title}") | {"bare": "{key}", "example": "{title} {value}"}
_FLAGGED = {keys: Control(title=flag, forms=_AS_FLAG) for keys, flag in FLAGS.items()}


@dataclass(frozen=True, slots=True)
class Wording:
    """One front end's words. Given only units, it is the terminal's.

    >>> from pinchcore.notes.phrases import phrase
    >>> Wording(Units("US")).word(phrase("It is {:g K} above {:g °C}. Give {@batch.cycle_h}.", 10, 100))
    'It is 18 °F above 212 °F. Give cycle_h under [batch].'
    """

    units: Units = field(default_factory=Units)
    controls: Mapping[Keys, Control] = field(default_factory=lambda: _FLAGGED)  # by a setting's general keys
    other: Control = field(default_factory=lambda: Control(forms=TYPED))  # for any other setting
    descriptions: Mapping[Keys, SettingDescription] = field(default_factory=dict)

    def word(self, note: NoteLike) -> str:
        note = as_note(note)
        text = "".join(map(self._word_part, list_parts(note.text))).strip()
        return f"{CARRIED}{note.origin}: {text}" if note.origin else text

    def find_control(self, remedy: Remedy) -> Control:
        about = find_description(self.descriptions, remedy.keys)
        return self.controls.get(about.keys if about else remedy.keys, self.other)

    def _word_part(self, part: str | Amount | Remedy) -> str:
        if isinstance(part, str):
            return part
        return self._word_amount(part) if isinstance(part, Amount) else self._word_remedy(part)

    def _word_amount(self, amount: Amount) -> str:
        """Degrees keep their format in either system, and anything else that is converted gets about four digits."""
        si, us = BY_SI_LABEL[amount.unit]
        unit, value, digits = si, amount.value, amount.digits
        if self.units.system == "US":
            unit, value = us, us(si.inside(value))
            value, digits = (
                (value, f"z{digits}") if us.label == "°F" else (round(value, count_decimals(value)), "z,.12g")
            )
        number = format(value, digits or (",.0f" if abs(value) >= 1000 else ".4g"))
        return f"{number} {unit.label}" if amount.is_labelled else number

    def _word_remedy(self, remedy: Remedy) -> str:
        keys, value, control = remedy.keys, remedy.value, self.find_control(remedy)
        about, amount = find_description(self.descriptions, keys), _word_value(value)
        if about and about.quantity and isinstance(value, float):  # for a cell or a field that is in the user's units
            amount = self.units.amount(about.quantity, value)
        return control.forms.get(remedy.form, TITLED[remedy.form]).format(
            title=control.title or title_setting(self.descriptions, keys),
            place=control.place,
            value=_word_value(value),
            amount=amount,
            key=keys[-1],
            table=_name_table(keys),
            under=f" under {_name_table(keys[:-1])}" if keys[:-1] else "",
            line="" if value is None else quote_setting(*keys, value=value),
        )


TERMINAL = Wording()  # in SI, as the JSON and the Python API give it


def drop_repeats(notes: Iterable[Told]) -> list[Told]:
    """Figures that differ only beyond the digits shown make no second note."""
    return list({TERMINAL.word(note): note for note in notes}.values())


def _name_table(keys: Keys) -> str:
    path = ".".join(write_keys([key]) for key in takewhile(lambda key: key != ANY_NAME, keys))
    return f"[[{path}]]" if path in REPEATED_TABLES else f"[{path}]"


def _word_value(value: Any, separator: str = ", ") -> str:
    if isinstance(value, list) and not is_series(value):
        return separator.join(_word_value(item, " with ") for item in value)
    if isinstance(value, dict):
        return " → ".join(value.values())
    return str(value).lower() if isinstance(value, bool) else str(value)
