"""A back-pressure steam turbine, whose exhaust heats the process."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from adapters.fluids.working_fluid import FluidState, WorkingFluid
from extractor.machines.context import Context, Generator
from extractor.settings.costs import BOILER, adjust_law, find_price_level
from extractor.settings.keys.base import EquipmentCostTable
from extractor.settings.keys.machines import SteamTurbineTable
from pinchcore.display.units import round_money
from pinchcore.economics.catalogue import USUAL_BOILER
from pinchcore.errors import InputError
from pinchcore.machines.costing import Costing
from pinchcore.machines.curve import GrandCompositeCurve
from pinchcore.machines.cycle import Cycle, Detail
from pinchcore.machines.offer import Family, Offer
from pinchcore.machines.sizing import size_to_serve
from pinchcore.machines.temperatures import list_side_temperatures
from pinchcore.notes import phrase
from pinchcore.streams import Segment, Stream

# All of these are assumed.
USUAL_SUPERHEAT_K = 150.0
LEAST_EXHAUST_C = 105.0  # of a chosen one, so that it stays above the atmosphere's pressure
LEAST_PRESSURE_RATIO, MOST_WETNESS, LEAST_POWER_KW, STEAM_FILM_KW_M2K = 2.0, 0.12, 100.0, 5.0
USUAL = Generator(
    "steam turbine set, without its boiler,",
    {
        "inlet_bar": "a boiler that can raise steam at {:g bar}",
        "inlet_C": phrase("{:g K} of superheat", USUAL_SUPERHEAT_K),
        "isentropic_efficiency": "an isentropic efficiency of {:.0%}",
    },
    law=(100_000.0, 5_000.0, 0.8),
    maintenance_per_MWh=6.0,
)


def list_offers(context: Context) -> Iterator[Offer]:
    settings = context.settings
    if context.steam_site or not (settings.steam_turbine or settings.power.try_all):
        return
    table = settings.steam_turbine or SteamTurbineTable()
    turbine = SteamTurbine.build(table, settings.boiler.efficiency)
    yield Offer(
        "steam_turbine",
        "Steam turbine",
        [Family(turbine.build_cycle, turbine.list_starts, (table.exhaust_C is None,))],
        size_to_serve,
        build_costing(context, table),
        phrase("The process needs no heating that steam at {:.0f °C} could give.", turbine.hottest_exhaust_C),
        table.accept,
        power_kW=table.power_kW,
        least_power_kW=LEAST_POWER_KW,
    )


def build_costing(context: Context, table: SteamTurbineTable) -> Costing:
    """The turbine's price, with a new boiler unless the user has one of a stated pressure or gives the whole."""
    costing = context.build_generator_costing("steam_turbine", table, USUAL, context.boiler_fuel)
    if {"inlet_bar", "cost"} & table.model_fields_set:
        return costing
    usual = USUAL_BOILER.scale(find_price_level(context.settings))
    boiler = adjust_law(usual, BOILER, EquipmentCostTable(), context.settings)
    text = (
        "The steam turbine is priced with a new boiler (Towler and Sinnott): {:,.0f} {} for {:,.0f kg/h}. "
        "If you have one, give its {@steam_turbine.inlet_bar}."
    )
    context.notes.assumptions.append(phrase(text, round_money(boiler.capital(5e4)), context.settings.currency, 5e4))
    return replace(costing, boiler=boiler)


@dataclass(frozen=True, slots=True)
class SteamTurbine:
    water: WorkingFluid
    inlet: FluidState
    hottest_exhaust_C: float
    table: SteamTurbineTable
    boiler_efficiency: float

    @classmethod
    def build(cls, table: SteamTurbineTable, boiler_efficiency: float) -> "SteamTurbine":
        water = WorkingFluid("Water")
        dew = water.saturate(table.inlet_bar, 1)
        boils = f"steam at {table.inlet_bar:g} bar condenses at {dew.t_C:.1f} °C"
        superheat_K = USUAL_SUPERHEAT_K if table.inlet_C is None else table.inlet_C - dew.t_C
        if superheat_K < -0.5:
            remedy = "Give at least that temperature, or a lower inlet_bar."
            raise InputError(boils, place="settings, steam_turbine inlet_C", remedy=remedy)
        if table.exhaust_C is not None and table.exhaust_C > dew.t_C - 1:
            remedy = "Give the exhaust's saturation temperature, which must be lower."
            raise InputError(boils, place="settings, steam_turbine exhaust_C", remedy=remedy)
        hottest_C = table.exhaust_C or water.saturate(table.inlet_bar / LEAST_PRESSURE_RATIO, 1).t_C
        return cls(water, water.leave_saturation(dew, max(superheat_K, 0.0)), hottest_C, table, boiler_efficiency)

    def list_starts(self, curves: Sequence[GrandCompositeCurve]) -> list[tuple[float]]:
        found = {self.hottest_exhaust_C}
        if self.table.exhaust_C is None:
            found = found.union([LEAST_EXHAUST_C], *(list_side_temperatures(curve, "hot", 300.0) for curve in curves))
        return [(t_C,) for t_C in sorted(found)]

    def build_cycle(self, exhaust_C: float) -> Cycle | None:
        is_usual = LEAST_EXHAUST_C <= exhaust_C <= self.hottest_exhaust_C
        return self.expand_steam(exhaust_C) if is_usual or self.table.exhaust_C is not None else None

    def expand_steam(self, exhaust_C: float) -> Cycle:
        """The exhaust gives all its heat at its saturation temperature, and its condensate returns to the boiler.

            heat = h_out - h_liquid, power = (h_in - h_out) η_generator, fuel = (h_in - h_liquid) / η_boiler

        Enthalpies are in kJ/kg, from IAPWS-95. From 41 bar and 300 °C to 150 °C at 85 %, the steam tables give
        h_in = 2958, h_out = 2602 and h_liquid = 632:

        >>> table = SteamTurbineTable(inlet_bar=41, inlet_C=300, isentropic_efficiency=0.85, generator_efficiency=1)
        >>> round(SteamTurbine.build(table, 1.0).expand_steam(150).power_kW, 3)  # 356 / 1970
        0.181
        """
        table, water, inlet = self.table, self.water, self.inlet
        dew = water.find_dew_point(exhaust_C)
        liquid = water.saturate(dew.p_bar, 0)
        outlet = water.change_pressure(inlet, dew.p_bar, table.isentropic_efficiency)
        flow_kg_s = 1 / (outlet.h_kJ_kg - liquid.h_kJ_kg)
        shaft_kW = flow_kg_s * (inlet.h_kJ_kg - outlet.h_kJ_kg)
        fuel_kW = flow_kg_s * (inlet.h_kJ_kg - liquid.h_kJ_kg) / self.boiler_efficiency
        wetness = max((dew.h_kJ_kg - outlet.h_kJ_kg) / (dew.h_kJ_kg - liquid.h_kJ_kg), 0.0)
        details = (
            Detail("high_bar", "High pressure", "pressure", inlet.p_bar),
            Detail("condensing_C", "Condensing", "temperature", exhaust_C),
            Detail("low_bar", "Low pressure", "pressure", dew.p_bar),
            Detail("inlet_C", "Turbine inlet", "temperature", inlet.t_C),
            Detail("outlet_C", "Turbine outlet", "temperature", outlet.t_C),
            Detail("wetness", "Wetness at the outlet", "share", wetness),
            Detail("steam_kg_s", "Live steam", "steam flow", flow_kg_s, grows_with_load=True),
        )
        exhaust = Segment(exhaust_C, exhaust_C, 1.0, STEAM_FILM_KW_M2K, "condensing")
        return Cycle(
            "Water",
            (Stream("Turbine exhaust steam", "hot", (exhaust,), "coolprop"),),
            power_kW=shaft_kW * table.generator_efficiency,
            lost_kW=shaft_kW * (1 - table.generator_efficiency) + fuel_kW * (1 - self.boiler_efficiency),
            details=details,
            boiler_kg_s=flow_kg_s,
            fuel_kW=fuel_kW,
            doubts=(f"its exhaust is {wetness:.0%} wet, which wears the blades",) if wetness > MOST_WETNESS else (),
        )
