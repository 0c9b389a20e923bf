"""Where the page lets its user follow a remedy. Only an addition to a list is quoted as TOML, to be pasted."""

from functools import cache

from extractor.settings.descriptions import list_descriptions
from extractor.workbench.forms import list_forms
from pinchcore.display.units import Units
from pinchcore.notes.wording import TYPED, Control, Wording
from pinchcore.setting_descriptions import Keys

IN_BOX = "in the Settings file box"
PASTED = {form: f"{TYPED[form]} {IN_BOX}" for form in ("example", "set")}
PASTED |= {form: f"{form} {{line}} {IN_BOX}" for form in ("add", "adding")}
IN_FIELD = {
    "example": '"{title}" set to {amount} {place}',
    "adding": 'setting "{title}" to {amount} {place}',
    **dict.fromkeys(("set", "add"), 'set "{title}" to {amount} {place}'),
}


def build_page_wording(units: Units) -> Wording:
    typed = {form: f"{words} {IN_BOX}" for form, words in TYPED.items()} | PASTED
    other = Control(forms=typed | {"bare": "{key}", "key": typed[""]})
    return Wording(units, _list_controls(), other, list_descriptions())


@cache
def _list_controls() -> dict[Keys, Control]:
    forms, in_forms = {key: form for form in list_forms().values() for key in form.keys}, {}
    for keys, about in list_descriptions().items():
        if form := forms.get(keys[0]):
            words = PASTED if about.kind in ("list", "tables") else IN_FIELD
            words = words | {"under": "{place}"} if len(form.keys) == 1 else words
            in_forms[keys] = Control(f"in the {form.title} form of Settings", forms=words)
    controls = {key: Control("on the start page", key.title()) for key in ("sheet", "encoding")}
    controls |= {
        "decimal": Control("on the start page", forms={"add": 'choose "{value}" as the decimal mark {place}'}),
        "dt_min_K": Control("in the Targets view", forms={"example": '"Find the cheapest" {place}'}),
        "improve_network": Control("in the Grid view", "Design the rest", {"set": 'press "{title}" {place}'}),
        "include": Control(forms={"add": "switch {value} on in the Plant view"}),
        "exclude": Control(
            forms={"add": "switch {value} off in the Plant view", "quoted": "its box in the Plant view"}
        ),
        "design": Control(forms={"": "the Networks view"}),
        "network": Control(forms={"": "the Grid view"}),
        "settings": Control(forms={"": "the last form of Settings"}),
    }
    return in_forms | {(key,): control for key, control in controls.items()}
