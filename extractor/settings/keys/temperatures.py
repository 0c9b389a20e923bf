"""The keys of a stream whose supply or target temperature may be changed."""

from typing import Self

from pydantic import model_validator

from extractor.settings.keys.base import Celsius, SettingsTable, setting
from pinchcore.errors import InputError
from pinchcore.notes import phrase

Range = tuple[Celsius, Celsius]


class TemperatureKeys(SettingsTable):
    t_supply_range_C: Range | None = setting("Supply range", "The lowest and highest that the process allows")
    t_target_range_C: Range | None = setting("Target range", "The same; a stream that follows it moves along")
    t_supply_C: Celsius | None = setting("New supply temperature", "Accepts this change", usual="The file's")
    t_target_C: Celsius | None = setting("New target temperature", "Accepts this change", usual="The file's")

    @model_validator(mode="after")
    def _values_in_range(self) -> Self:
        for end in "supply", "target":
            t_C, limits = getattr(self, f"t_{end}_C"), getattr(self, f"t_{end}_range_C")
            if t_C is not None and limits and not min(limits) <= t_C <= max(limits):
                text = "{}, {:g (°C)}, lies outside its range of {:g (°C)} to {:g (°C)}"
                raise InputError(phrase(text, f"t_{end}_C", t_C, *sorted(limits)))
        return self
