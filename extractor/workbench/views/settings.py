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
FIRST_COLUMNS = {
    "utility": (
        "name",
        "kind",
        "t_in_C",
        "t_out_C",
        "pressure_bar",
        "price",
        "price_unit",
        "latent_kJ_kg",
        "h_kW_m2K",
        "co2_kg_kWh",
    ),
    "stream": ("h_kW_m2K", "dt_contribution_K", "zone", "soft", "split", "equipment"),
}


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
    greys: Mapping[Keys, float | None]

    def describe_field(self, keys: Keys) -> Json:
        """The page shows a number in the study's units, and sends it back in those of a settings file."""
        about, unit = list_descriptions()[keys], self.units.of(list_descriptions()[keys].quantity or "number")
        # Words on a default are in SI units and dollars, and would mislead beside a field in any other.
        is_converted = unit.factor != 1 or (
            self.units.currency != "$" and (about.quantity == "money" or about.kind == "table")
        )
        is_misleading = keys in self.greys or (is_converted and re.search(r"\d", about.computed_default))
        usual = "" if is_misleading else about.computed_default
        # Its own help tells of a settings file, where a factor alone is a linear law.
        is_factor = keys[-1] == "factor" and (*keys[:-1], "exponent") in list_descriptions()
        field = {
            "key": keys[-1],
            "label": self.units.titled(about.title, about.quantity),
            "help": "Of the size, raised to the exponent" if is_factor else about.help,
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
        inner = self._join_prices(inner) if keys == ("utility",) else inner
        if first := FIRST_COLUMNS.get(keys[0]):  # the fluid's properties are seldom needed
            inner.sort(key=lambda each: each["key"] in MediumKeys.model_fields)
            inner.sort(key=lambda each: first.index(each["key"]) if each["key"] in first else len(first))
        blank = {"kind": "hot", "price_unit": PRICE_KEYS[USUAL_PRICE]} if keys == ("utility",) else {}
        return field | {"isOptional": about.is_optional, "fields": inner, "blank": blank}

    def _join_prices(self, fields: list[Json]) -> list[Json]:
        usual = next(field for field in fields if field["key"] == USUAL_PRICE)
        price = usual | {
            "key": "price",
            "label": f"Price ({self.units.currency})",
            "help": "A negative one is a credit",
        }
        unit = {"key": "price_unit", "label": "Unit of price", "kind": "text", "choices": list(PRICE_KEYS.values())}
        return [*(field for field in fields if field["key"] not in PRICE_KEYS), price, unit | {"isRequired": True}]
