"""The settings of machines."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from extractor.settings.keys.base import (
    Celsius,
    EquipmentCostTable,
    Money,
    NotNegative,
    Positive,
    SettingsTable,
    Share,
    setting,
)
from pinchcore.errors import InputError
from pinchcore.notes import phrase

Kelvin = Annotated[float, Field(ge=0, le=60)]
Efficiency = Annotated[float, Field(ge=0.2, le=1)]
Stages = Annotated[int, Field(ge=1, le=6)]
FuelShare = Annotated[float, Field(ge=0, le=0.4)]
CoolantCelsius = Annotated[float, Field(ge=30, le=150)]


class HeatPumpTable(SettingsTable):
    enabled: bool = setting("Try a heat pump", "Switch it off to keep its figures unused", True)
    accept: bool = setting("Accept", "Put the machine into the networks", False)
    refrigerant: str | None = setting(
        "Refrigerant", "Any CoolProp fluid", usual="The best of ammonia, water, R1234ze(E), R1233zd(E) and four alkanes"
    )
    evaporating_C: Celsius | None = setting("Evaporating temperature", "Its dew point", usual="Chosen")
    condensing_C: Celsius | None = setting("Condensing temperature", "Its dew point", usual="Chosen")
    delivered_kW: Positive | None = setting("Heat delivered", "By the condenser, at full load", usual="Chosen")
    superheat_K: Kelvin | None = setting("Superheat", "At the compressor's inlet", usual="Chosen, 5 to 40")
    subcooling_K: Kelvin = setting("Subcooling", "At the condenser's outlet", 0.0)
    stages: Stages | None = setting("Stages", "Of compression, up to 6", usual="The fewest that serve")

    @model_validator(mode="after")
    def _lifts(self) -> Self:
        low, high = self.evaporating_C, self.condensing_C
        if low is not None and high is not None and high - low < 1:
            text = "a heat pump must condense above the {:g °C} at which it evaporates, not at {:g (°C)}"
            raise InputError(phrase(text, low, high))
        return self


class RecompressionTable(SettingsTable):
    stream: str = setting("Vapour", "A hot stream that condenses over at most 20 K", ...)
    accept: bool = setting("Accept", "Put the machine into the networks", False)
    fluid: str | None = setting("Fluid", "Any CoolProp fluid", usual="The stream's own")
    condensing_C: Celsius | None = setting("Condensing temperature", "After compression", usual="Chosen")
    share: Share | None = setting("Share compressed", "A fraction of the vapour", usual="Chosen")
    stages: Stages | None = setting("Stages", "Of compression, up to 6", usual="The fewest that serve")


class CompressorTable(SettingsTable):
    isentropic_efficiency: Efficiency = setting("Isentropic efficiency", "Of each stage", 0.7)
    motor_efficiency: Efficiency = setting("Motor efficiency", "Its loss is not recovered", 0.95)
    electricity_per_MWh: Money | None = setting("Power price per MWh", "Shared by all machines", usual="120")
    co2_kg_kWh: NotNegative | None = setting("CO₂ of power", "Shared by all machines", usual="0.4")
    cost: EquipmentCostTable = setting(
        "Compressor cost", "Each stage, by electric kW", EquipmentCostTable, usual="20,000 + 4,000 P^0.8"
    )


class SteamJetTable(SettingsTable):
    accept: bool = setting("Accept", "Put the machine into the networks", False)
    stream: str | None = setting("Vapour", "Needed to accept the jet", usual="Each water vapour")
    motive_bar: float = setting("Motive steam", "Absolute, from 1 to 35 bar", 10.0, ge=1, le=35)
    condensing_C: Celsius | None = setting("Condensing temperature", "After the jet", usual="Chosen")
    share: Share | None = setting("Share entrained", "A fraction of the vapour", usual="Chosen")
    cost: EquipmentCostTable = setting(
        "Steam jet cost", "By kW delivered", EquipmentCostTable, usual="20,000 + 400 P^0.6"
    )

    @model_validator(mode="after")
    def _names_what_it_accepts(self) -> Self:
        if self.accept and self.stream is None:
            raise ValueError("an accepted steam jet needs the stream whose vapour it compresses")
        return self


class GeneratorTable(SettingsTable):
    """What every machine that makes power has."""

    accept: bool = setting("Accept", "Put the machine into the networks", False)
    power_kW: Positive | None = setting("Power", "Net, at full load", usual="Sized on the heat")
    generator_efficiency: Efficiency = setting("Generator efficiency", "Electric over shaft power", 0.97)
    maintenance_per_MWh: Money | None = setting(
        "Maintenance per MWh", "Of power", usual="Steam turbine 6, gas turbine 11.1, engine 17.7, Rankine cycle 10"
    )
    cost: EquipmentCostTable = setting(
        "Machine cost", "By electric kW", EquipmentCostTable, usual="The machine's usual law"
    )


class SteamTurbineTable(GeneratorTable):
    inlet_bar: float = setting("Inlet pressure", "Absolute; if given, no boiler is bought", 40.0, ge=1.5, le=200)
    inlet_C: float | None = setting("Inlet temperature", "Of the steam", usual="150 K of superheat", ge=100, le=650)
    exhaust_C: float | None = setting("Exhaust temperature", "At saturation", usual="Chosen", ge=30, le=350)
    isentropic_efficiency: Efficiency = setting("Isentropic efficiency", "Of the expansion", 0.75)


class GasTurbineTable(GeneratorTable):
    efficiency: float = setting("Efficiency", "Shaft power over fuel", 0.33, ge=0.1, le=0.5)
    exhaust_C: float = setting("Exhaust temperature", "Leaving the turbine", 500.0, ge=150, le=800)
    ambient_C: float = setting("Air temperature", "At the intake", 15.0, ge=-50, le=60)
    least_stack_C: Celsius = setting("Least stack temperature", "The exhaust is used down to this", 120.0)

    @model_validator(mode="after")
    def _cools(self) -> Self:
        if not self.ambient_C <= self.least_stack_C < self.exhaust_C:
            text = "least_stack_C must lie from {:g °C} up to the exhaust's {:g (°C)}"
            raise InputError(phrase(text, self.ambient_C, self.exhaust_C))
        return self


class GasEngineTable(GasTurbineTable):
    """The shares of the fuel are those of the data sheet of a Jenbacher JGS 320 (2007), which makes 1,063 kW."""

    efficiency: float = setting("Efficiency", "Shaft power over fuel", 0.42, ge=0.1, le=0.55)
    exhaust_C: float = setting("Exhaust temperature", "Leaving the engine", 450.0, ge=150, le=800)
    jacket_share: FuelShare = setting("Jacket heat", "A fraction of the fuel", 0.117)
    oil_share: FuelShare = setting("Oil heat", "A fraction of the fuel", 0.045)
    intercooler_share: FuelShare = setting("Intercooler heat", "A fraction of the fuel", 0.063)
    lost_share: FuelShare = setting("Lost heat", "A fraction of the fuel", 0.084)
    jacket_C: CoolantCelsius = setting("Jacket temperature", "Returns 10 K colder", 90.0)
    oil_C: CoolantCelsius = setting("Oil temperature", "Returns 10 K colder", 80.0)
    intercooler_C: CoolantCelsius = setting("Intercooler temperature", "Returns 10 K colder", 85.0)

    @property
    def exhaust_share(self) -> float:
        return 1 - self.efficiency - self.jacket_share - self.oil_share - self.intercooler_share - self.lost_share

    @model_validator(mode="after")
    def _balances(self) -> Self:
        if self.exhaust_share < 0.1:
            raise ValueError(
                f"the efficiency and the shares leave {self.exhaust_share:.0%} of the fuel for the exhaust"
            )
        return self


class OrcTable(GeneratorTable):
    fluid: str | None = setting(
        "Working fluid", "Any CoolProp fluid", usual="The best of R1234ze(E), R1233zd(E) and five hydrocarbons"
    )
    evaporating_C: Celsius | None = setting("Evaporating temperature", "To saturated vapour", usual="Chosen")
    condensing_C: Celsius | None = setting("Condensing temperature", "After the expander", usual="Chosen")
    isentropic_efficiency: Efficiency = setting("Isentropic efficiency", "Of the expander", 0.8)
    pump_efficiency: Efficiency = setting("Pump efficiency", "Of the feed pump", 0.65)

    @model_validator(mode="after")
    def _falls(self) -> Self:
        high, low = self.evaporating_C, self.condensing_C
        if low is not None and high is not None and high - low < 1:
            text = "the cycle must condense below the {:g °C} at which it evaporates, not at {:g (°C)}"
            raise InputError(phrase(text, high, low))
        return self


class PowerTable(SettingsTable):
    try_all: bool = setting("Try all machines", "Every kind that suits the plant, at its usual figures", False)
    electricity_per_MWh: Money | None = setting("Power price per MWh", "Bought", usual="120")
    electricity_co2_kg_kWh: NotNegative | None = setting("CO₂ of power", "From the grid", usual="0.4")
    export_per_MWh: Money | None = setting("Export price per MWh", "Beyond demand", usual="Half the price")
    demand_kW: NotNegative | None = setting("Power demand", "Of the plant", usual="30 % of the larger energy target")
    gas_per_MWh: Money | None = setting(
        "Gas price per MWh", "Lower heating value", usual="Steam's (at least 60) × boiler efficiency"
    )
    gas_co2_kg_kWh: NotNegative = setting("CO₂ of gas", "For turbines and engines", 0.202)


class MachineKeys(SettingsTable):
    heat_pump: HeatPumpTable | None = setting("Heat pump", "The table asks for one, even if empty")
    recompression: tuple[RecompressionTable, ...] = setting(
        "Vapour recompression", "One table for each vapour", (), max_length=30
    )
    compressor: CompressorTable = setting("Compressor", "Of heat pumps and recompression", CompressorTable)
    steam_jet: SteamJetTable | None = setting("Steam jet", "Asks for a thermocompressor on water vapour")
    steam_turbine: SteamTurbineTable | None = setting("Steam turbine", "Asks for a back-pressure turbine")
    gas_turbine: GasTurbineTable | None = setting("Gas turbine", "Asks for one whose exhaust heats the process")
    gas_engine: GasEngineTable | None = setting("Gas engine", "Asks for one, with its cooling circuits")
    orc: OrcTable | None = setting("Organic Rankine cycle", "Asks for one below the pinch")
    power: PowerTable = setting("Power and fuel", "Prices for all machines", PowerTable)

    @property
    def accepts_machine(self) -> bool:
        single = self.heat_pump, self.steam_jet, self.steam_turbine, self.gas_turbine, self.gas_engine, self.orc
        return any(table and table.accept for table in (*single, *self.recompression))
