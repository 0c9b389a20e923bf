"""The keys of what exchangers cost."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from extractor.settings.keys.base import EquipmentCostTable, Exponent, Money, Positive, SettingsTable, setting
from pinchcore.economics.construction import Equipment, Material

Turton = tuple[
    Annotated[float, Field(ge=-20, le=20)], Annotated[float, Field(ge=-5, le=5)], Annotated[float, Field(ge=0, le=1)]
]


class CostTable(SettingsTable):
    fixed: Money | None = setting("Fixed cost", "Cost = fixed + factor × size^exponent, by m² or kW", usual="10,000")
    factor: Money | None = setting("Cost factor", "If given, fixed defaults to 0 and exponent to 1", usual="4,182")
    exponent: Exponent | None = setting("Cost exponent", "Of the size", usual="0.71")
    turton: Turton | None = setting("Turton constants", "K1, K2 and K3, in place of factor and exponent")
    installation_factor: Positive | None = setting("Installation factor", "Multiplies the whole law", usual="1")
    annuity: Positive | None = setting("Annuity", "Yearly share of capital, in place of interest and years")
    interest: float | None = setting("Interest", "As a fraction: 0.05 for 5 %", usual="0.05", ge=0, lt=1)
    years: float | None = setting("Payoff time", "Over which capital is paid", usual="7", ge=0.1, le=200)

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        for keys in ("annuity", "interest"), ("annuity", "years"), ("turton", "factor"), ("turton", "exponent"):
            self.one_of(*keys)
        return self

    @property
    def has_own_law(self) -> bool:
        """Whether it says what equipment costs, beyond how that is installed and paid for."""
        return any(value is not None for value in (self.fixed, self.factor, self.exponent, self.turton))


class EquipmentTable(SettingsTable):
    """What one stream or utility asks of its exchangers."""

    type: Equipment | None = setting("Exchanger type", "Heaters and air coolers are for utilities only")
    material: Material | None = setting(
        "Material", "Of this side", usual="Carbon steel from -29 to 425 °C, else stainless"
    )
    pressure_bar: float | None = setting(
        "Design pressure", "Absolute; raises the cost above 5 bar gauge", usual="From the file's", gt=0, le=5000
    )
    factor: float | None = setting("Cost multiplier", "On every unit of this side", usual="1", ge=0.01, le=1000)


class DistanceTable(SettingsTable):
    zones: tuple[str, str] = setting("Zones", "The two that it lies between", ...)
    metres: float = setting("Distance", "One way; a match pays there and back", ..., quantity="length", ge=0, le=1e6)


class CostKeys(SettingsTable):
    exchanger_cost: CostTable = setting("Exchanger cost", "The law of shell-and-tube units", CostTable)
    heater_cost: CostTable = setting("Heater cost", "Where it differs from the exchangers' law", CostTable)
    cooler_cost: CostTable = setting("Cooler cost", "Where it differs from the exchangers' law", CostTable)
    f_correction: Annotated[float, Field(gt=0, le=1)] | Literal["shell-and-tube"] | None = setting(
        "F correction", "One F for all units; 1 is counter-current", usual="Worked out for each unit"
    )
    exchanger_type: Literal["shell-and-tube", "plate"] = setting(
        "Exchanger type", "For the whole plant", "shell-and-tube"
    )
    largest_shell_m2: float | None = setting(
        "Largest shell", "A larger unit gets more shells", usual="1,000; none under your own law", ge=1, le=1e9
    )
    cost_index: float | None = setting(
        "Cost index", "The CEPCI that built-in prices are moved to", usual="607.5, of 2019", ge=10, le=1e5
    )
    exchange_rate: float | None = setting(
        "Exchange rate", "Units of the currency for a US dollar", usual="The currency's mean of 2025", ge=1e-7, le=1e7
    )
    plate_cost: CostTable = setting("Plate cost", "The law of plate exchangers", CostTable)
    air_cooler_cost: CostTable = setting("Air cooler cost", "By the bare tubes' area", CostTable)
    fired_heater_cost: CostTable = setting("Fired heater cost", "By the duty in kW", CostTable)
    electric_heater_cost: CostTable = setting("Electric heater cost", "By the duty in kW", CostTable)
    adjusted_cost: dict[str, EquipmentCostTable] = setting(
        "Adjusted cost law",
        "Under that law's key; replaces only its assumed constants",
        dict,
    )
    equipment: dict[str, EquipmentTable] = setting("Equipment", "What a stream or utility asks of its exchangers", dict)
    distance: tuple[DistanceTable, ...] = setting("Distance", "Prices the pipes between two zones", ())
    pipe_cost_per_m: Money | None = setting("Pipe cost per metre", "Installed", usual="400")
