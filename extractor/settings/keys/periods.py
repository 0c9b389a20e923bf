"""The settings of batch plants, operating cases and heat storage."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from extractor.settings.keys.base import (
    Celsius,
    EquipmentCostTable,
    NotNegative,
    Positive,
    SettingsTable,
    Share,
    setting,
)
from pinchcore.errors import InputError
from pinchcore.notes import phrase

MOST_CASES = 128  # the periods that the search can hold

Hours = Annotated[float, Field(ge=1e-3, le=8784)]
Fouling = Annotated[float, Field(ge=0, le=1e4)]


class BatchTable(SettingsTable):
    cycle_h: Hours | None = setting("Cycle time", "From one batch's start to the next", usual="First start to last end")
    batches_per_year: Positive | None = setting("Batches a year", "Cycles run", usual="Operating hours ÷ cycle time")


class CaseStreamTable(SettingsTable):
    flow: float | None = setting("Flow multiplier", "For this stream", usual="The case's", ge=0, le=1000)
    duty_kW: NotNegative | None = setting("Duty", "In place of a multiplier")
    t_supply_C: Celsius | None = setting("Supply temperature", "In this case", usual="The file's")
    t_target_C: Celsius | None = setting("Target temperature", "In this case", usual="The file's")

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        self.one_of("flow", "duty_kW")
        return self


class CaseTable(SettingsTable):
    name: str = setting("Case", "Its name in the results", ..., min_length=1)
    hours_per_year: Hours = setting("Hours a year", "For which the plant runs this way", ...)
    flow: float = setting("Flow multiplier", "For every stream", 1.0, gt=0, le=1000)
    fouling_m2K_kW: Fouling = setting("Fouling", "Added to 1/U between process streams", 0.0)
    unit_fouling_m2K_kW: dict[str, Fouling] = setting("Fouling of a unit", "In place of the case's", dict)
    off: tuple[str, ...] = setting("Streams off", "Those that do not flow", ())
    stream: dict[str, CaseStreamTable] = setting("Stream in a case", "What differs for this stream", dict)


class StorageTable(SettingsTable):
    enabled: bool = setting("Try a tank", "For a batch plant", True)
    hot_C: Celsius | None = setting("Hot layer", "Fixes its temperature", usual="Chosen")
    cold_C: Celsius | None = setting("Cold layer", "Fixes its temperature", usual="Chosen")
    highest_C: Celsius = setting("Hottest layer", "Limits a chosen layer", 95.0)
    lowest_C: Celsius = setting("Coldest layer", "Limits a chosen layer", 5.0)
    least_difference_K: float = setting("Least difference", "Between the layers", 10.0, ge=1, le=1000)
    largest_m3: Positive = setting("Largest tank", "Its whole volume", 1000.0)
    usable_share: Share = setting("Usable share", "Of the volume; the rest is mixed or empty", 0.9)
    h_kW_m2K: Positive = setting("Film coefficient", "Of the medium", 1.0)
    density_kg_m3: Positive = setting("Density", "Of the medium", 980.0)
    specific_heat_kJ_kgK: Positive = setting("Specific heat", "Of the medium", 4.19)
    exclude: tuple[str, ...] = setting("Streams kept off", "They neither charge nor draw", ())
    cost: EquipmentCostTable = setting("Tank cost", "By volume in m³", EquipmentCostTable, usual="5,703 V^0.71")

    @model_validator(mode="after")
    def _layers_apart(self) -> Self:
        hot = self.highest_C if self.hot_C is None else self.hot_C
        cold = self.lowest_C if self.cold_C is None else self.cold_C
        if hot - cold < self.least_difference_K:
            text = "layers at {:g (°C)} and {:g °C} are closer than least_difference_K ({:g (K)})"
            raise InputError(phrase(text, hot, cold, self.least_difference_K))
        return self


def _check_number_of_cases(cases: object) -> object:
    if isinstance(cases, list | tuple) and len(cases) > MOST_CASES:
        raise ValueError(f"there are {len(cases)} cases, and the limit is {MOST_CASES}; merge those that are alike")
    return cases


class PeriodKeys(SettingsTable):
    batch: BatchTable = setting("Batch", "For a table with start and end times", BatchTable)
    case: Annotated[tuple[CaseTable, ...], BeforeValidator(_check_number_of_cases)] = setting(
        "Operating case", "The file's streams, with changes", ()
    )
    film_flow_exponent: float = setting(
        "Film exponent", "A film coefficient goes with flow to this power", 0.8, ge=0, le=1
    )
    storage: StorageTable = setting("Heat storage", "One stratified tank", StorageTable)
