"""The forms, made from the settings' schema and filled with the settings in force."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from extractor.settings.descriptions import list_descriptions
from extractor.settings.keys.equipment import MediumKeys
from extractor.workbench.cost_laws import list_grey_figures
from extractor.workbench.downloads import write_command
from extractor.workbench.forms import list_forms, show_values
from extractor.workbench.settings_text import write_text
from extractor.workbench.state import StudyState
from extractor.workbench.utility_form import PRICE_KEYS, USUAL_PRICE
from extractor.workbench.views.networks import describe_stand_ins
from extractor.workbench.views.parts import Choice, Json
from pinchcore.display.units import Units
from pinchcore.setting_descriptions import ANY_NAME, REQUIRED, Keys
from pinchcore.study import units_of

MOST_STREAMS = 300  # with a row of their own; any that has settings gets one too
FIRST_COLUMNS = "name", "kind", "t_in_C", "t_out_C", "pressure_bar", "price", "price_unit", "latent_kJ_kg"


def describe_settings(state: StudyState, _: Choice) -> Json:
    values, forms = show_values(state), list_forms()
    schema = _Schema(units_of(state.study), list_grey_figures(state.settings))
    listed = {*list(values["stream"])[:MOST_STREAMS], *state.settings.stream}
    described: dict[str, Json] = {
        name: {"title": form.title, "about": form.about, "fields": [schema.describe_field((key,)) for key in form.keys]}
        for name, form in forms.items()
    }
    described["utilities"] |= {"warning": describe_stand_ins(state), "canReset": "utility" in state.given}
    return {
        "forms": described,
        "values": values | {"stream": {name: table for name, table in values["stream"].items() if name in listed}},
        "names": _list_names(state),
        "text": write_text(state),
        "command": write_command(state),
    }


def _list_names(state: StudyState) -> list[str]:
    """Those that a setting may refer to, to be offered as the user types."""
    study = state.study.as_given or state.study
    units = (unit.id for unit in study.today.network.exchangers) if study.today else ()
    duties = (name for duty in study.duties[:MOST_STREAMS] for name in (duty.stream, duty.name, duty.unit))
    zones = (stream.zone for stream in study.streams)
    return [name for name in dict.fromkeys((*duties, *units, *(u.name for u in study.utilities), *zones)) if name]


@dataclass(frozen=True, slots=True)
class _Schema:
    units: Units
    greys: Mapping[Keys, float]

    def describe_field(self, keys: Keys) -> Json:
        """The page shows a number in the study's units, and sends it back in those of a settings file."""
        about, unit = list_descriptions()[keys], self.units.of(list_descriptions()[keys].quantity or "number")
        # Words on a default are in SI units and dollars, and would mislead beside a field in any other.
        is_converted = unit.factor != 1 or (about.quantity == "money" and self.units.currency != "$")
        usual = "" if is_converted and re.search(r"\d", about.computed_default) else about.computed_default
        field = {
            "key": keys[-1],
            "label": self.units.titled(about.title, about.quantity),
            "help": about.help,
            "kind": about.kind,
            "choices": about.choices,
            "isRequired": usual == REQUIRED,
            "default": self.greys.get(keys, about.default),
            "usual": "" if usual == REQUIRED else usual,
            "factor": unit.factor,
            "offset": unit.offset,
        }
        if (*keys, ANY_NAME) in list_descriptions():
            return field | {"kind": "named", "each": self.describe_field((*keys, ANY_NAME))}
        if about.kind == "list":
            return field | {"itemKind": about.item_kind, "length": about.length}
        if about.kind not in ("table", "tables"):
            return field
        inner = [self.describe_field(path) for path in list_descriptions() if path[:-1] == keys]
        inner.sort(key=lambda each: each["key"] in MediumKeys.model_fields and keys[0] in ("stream", "utility"))
        field |= {"isOptional": about.is_optional, "fields": inner}
        return self._join_prices(field) if keys == ("utility",) else field

    def _join_prices(self, table: Json) -> Json:
        by_key = {field["key"]: field for field in table["fields"]}
        price = by_key[USUAL_PRICE] | {"key": "price", "label": f"Price ({self.units.currency})"}
        unit = {"key": "price_unit", "label": "Unit of price", "kind": "text", "choices": list(PRICE_KEYS.values())}
        by_key |= {"price": price | {"help": "A negative one is a credit"}, "price_unit": unit | {"isRequired": True}}
        fields = [by_key[key] for key in dict.fromkeys((*FIRST_COLUMNS, *by_key)) if key not in PRICE_KEYS]
        return table | {"fields": fields, "blank": {"kind": "hot", "price_unit": PRICE_KEYS[USUAL_PRICE]}}
