"""The keys of single streams, and of what a network may not do."""

from typing import Literal, Self

from pydantic import model_validator

from extractor.settings.keys.base import Celsius, Difference, NotNegative, Positive, SettingsTable, build_table, setting
from extractor.settings.keys.equipment import MediumKeys
from extractor.settings.keys.temperatures import TemperatureKeys
from pinchcore.errors import InputError
from pinchcore.notes import phrase
from pinchcore.rules import Practice


class ForbiddenTable(SettingsTable):
    hot: str | None = setting("Hot side", "A stream, one of its units, or a utility")
    cold: str | None = setting("Cold side", "A stream, one of its units, or a utility")
    zones: tuple[str, str] | None = setting("Zones", "Two that may not exchange, in place of the sides")

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.model_fields_set not in ({"hot", "cold"}, {"zones"}):
            raise ValueError("give both hot and cold, or else zones")
        return self


class StreamTable(TemperatureKeys, MediumKeys):
    h_kW_m2K: Positive | None = setting("Film coefficient", "Of the whole stream", usual="The file's, or by phase")
    dt_contribution_K: Difference | None = setting("Own ΔT share", "Its part of the approach", usual="Half of ΔTmin")
    zone: str | None = setting("Zone", "The part of the site that it lies in", usual="The file's")
    soft: bool | None = setting("Soft", "A hot stream that need not be cooled all the way", usual="The file's")
    split: bool = setting("May be split", "Into parallel branches", True)
    follows: str | None = setting("Follows", "The stream at whose end it starts", usual="The flowsheet's link")
    equipment: Literal["reactor", "condenser", "reboiler", "other"] | None = setting(
        "Equipment", "Says which rules of practice apply", usual="The file's"
    )
    coldest_utility_C: Celsius | None = setting("Coldest partner", "Nothing colder may enter its exchangers")
    hottest_utility_C: Celsius | None = setting("Hottest partner", "Nothing hotter may enter its exchangers")

    @model_validator(mode="after")
    def _limits_in_order(self) -> Self:
        lowest, highest = self.coldest_utility_C, self.hottest_utility_C
        if lowest is not None and highest is not None and lowest > highest:
            text = "the coldest utility, at {:g °C}, is hotter than the hottest, at {:g °C}"
            raise InputError(phrase(text, lowest, highest))
        return self


class PracticeTable(build_table(Practice)):  # type: ignore[misc]
    """Its keys stand on the fields of `Practice`."""


class RuleKeys(SettingsTable):
    stream: dict[str, StreamTable] = setting("Stream", "By its own name or a unit's", dict)
    practice: PracticeTable = setting("Rules of practice", "The practical network keeps these", PracticeTable)
    no_splits: bool = setting("Split no stream", "In any network", False)
    forbidden: tuple[ForbiddenTable, ...] = setting("Forbidden match", "No network may have it", ())
    smallest_exchanger_kW: NotNegative = setting("Smallest exchanger", "Between process streams", 0.0)
    overshoot_K: float = setting("Overshoot", "How far a branch may run past its target", 0.0, ge=0, le=1e4)
