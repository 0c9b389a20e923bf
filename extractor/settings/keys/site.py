"""The keys of a site and its boiler."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from extractor.settings.keys.base import Money, NotNegative, SettingsTable, setting
from pinchcore.errors import InputError
from pinchcore.notes import phrase

Pressure = Annotated[float, Field(ge=1.1, le=120)]


class SiteTable(SettingsTable):
    zones: dict[str, tuple[str, ...]] = setting("Zone", "A list of its streams, duties or units", dict)
    direct_exchange: bool | None = setting(
        "Direct exchange",
        "Whether a new match may join two zones",
        usual="Only for hierarchies, or with distances or forbidden zones",
    )
    choose_pressures: bool = setting("Choose pressures", "Move the steam mains for the least heating", False)
    lowest_bar: Pressure = setting("Lowest main", "Absolute, for a chosen pressure", 1.5)
    highest_bar: Pressure = setting("Highest main", "Absolute, for a chosen pressure", 100.0)

    @model_validator(mode="after")
    def _limits_in_order(self) -> Self:
        if self.lowest_bar >= self.highest_bar:
            text = "lowest_bar, {:g (bar)}, must be below highest_bar, {:g (bar)}"
            raise InputError(phrase(text, self.lowest_bar, self.highest_bar))
        return self


class BoilerTable(SettingsTable):
    efficiency: float = setting("Boiler efficiency", "Heat over fuel", 0.85, ge=0.2, le=1.1)
    fuel_co2_kg_kWh: NotNegative | None = setting(
        "CO₂ of fuel", "Per unit of fuel", usual="From the utilities, or 0.202"
    )
    fuel_per_MWh: Money | None = setting(
        "Fuel price per MWh", "For machines only", usual="Steam's, times the efficiency"
    )


class SiteKeys(SettingsTable):
    site: SiteTable = setting("Site", "Zones and their steam mains", SiteTable)
    boiler: BoilerTable = setting("Boiler", "Supplies the heating that is bought", BoilerTable)
