"""The keys of utilities."""

from typing import Literal, Self

from pydantic import field_validator, model_validator

from extractor.settings.keys.base import (
    Celsius,
    Difference,
    NotNegative,
    Positive,
    Price,
    SettingsTable,
    setting,
)
from extractor.settings.keys.equipment import MediumKeys
from pinchcore.errors import InputError
from pinchcore.notes import phrase


class UtilityTable(MediumKeys):
    name: str = setting("Utility", "Its name in the results", ..., min_length=1)
    kind: Literal["hot", "cold", "both"] = setting("Type", "Both is a main, which the process may also feed", ...)
    t_in_C: Celsius | None = setting("Inlet", "Needed unless steam is given by its pressure")
    t_out_C: Celsius | None = setting("Outlet", "Leaving each exchanger", usual="The inlet")
    pressure_bar: Positive | None = setting("Steam pressure", "Absolute and saturated, in place of temperatures")
    h_kW_m2K: Positive | None = setting("Film coefficient", "On the utility's side", usual="5 if level, else 1")
    dt_contribution_K: Difference | None = setting("Own ΔT share", "Its part of the approach", usual="Half of ΔTmin")
    cost_per_kW_year: Price | None = setting(
        "Price per kW year", "Give one price; a negative one is a credit", usual="By its temperature"
    )
    price_per_kWh: Price | None = setting("Price per kWh", "Of heat")
    price_per_MWh: Price | None = setting("Price per MWh", "Of heat")
    price_per_GJ: Price | None = setting("Price per GJ", "Of heat")
    price_per_tonne: Price | None = setting("Price per tonne", "Of steam, or of water if cold and sloped")
    co2_kg_kWh: Price | None = setting("CO₂", "Emitted per unit of heat", usual="Assumed under a carbon price")
    latent_kJ_kg: Positive | None = setting(
        "Latent heat", "Heat per unit of mass; gives the flow", usual="Steam's or water's"
    )

    @field_validator("kind", mode="before")
    @classmethod
    def _ignore_case(cls, kind: object) -> object:
        return kind.strip().lower() if isinstance(kind, str) else kind

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        self.one_of("cost_per_kW_year", "price_per_kWh", "price_per_MWh", "price_per_GJ", "price_per_tonne")
        self.one_of("t_in_C", "pressure_bar")
        self.one_of("t_out_C", "pressure_bar")
        if self.t_in_C is None and self.pressure_bar is None:
            raise ValueError("a utility needs t_in_C, or pressure_bar if it is saturated steam")
        rise = 0.0 if self.t_in_C is None or self.t_out_C is None else self.t_out_C - self.t_in_C
        if rise and self.kind != "both" and (rise > 0) == (self.kind == "hot"):
            text = "a {} utility cannot go from {:g (°C)} to {:g °C}"
            raise InputError(phrase(text, self.kind, self.t_in_C, self.t_out_C))
        return self


class SteamTable(SettingsTable):
    raising: bool | None = setting(
        "Raise steam",
        "Whether process heat may raise steam",
        usual="Usual levels; yours with a reactor or no cold utility",
    )
    export_share: float = setting(
        "Value of surplus steam", "As a fraction of its price; at 0 it is condensed", 0.0, ge=0, le=1
    )


class UtilityKeys(SettingsTable):
    carbon_price: NotNegative = setting(
        "Carbon price", "For CO₂; part of every operating cost", 0.0, quantity="carbon price"
    )
    steam: SteamTable = setting("Steam", "Raised by the process", SteamTable)
    utility: tuple[UtilityTable, ...] = setting(
        "Utility", "Yours replace the usual ones of their kind", (), max_length=30
    )
