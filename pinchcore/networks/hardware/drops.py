"""The pressure that each unit and each stream loses, and what it costs to make that up."""

import math
from dataclasses import replace
from functools import lru_cache

from pinchcore.economics.pumping import find_pumping_kW, price_pump
from pinchcore.equipment.rating import rate_exchanger
from pinchcore.networks.design import Design, Run, SizedExchanger, StreamDrop
from pinchcore.networks.evaluation import find_flow_ratio, find_sides
from pinchcore.networks.hardware.allowances import add_along, find_usual_drop_kPa, holds_vapour
from pinchcore.networks.hardware.services import Services, describe_segments
from pinchcore.streams import KINDS, Kind, Stream, compare_flows

FLOW_EXPONENT = 1.8  # a pressure drop goes with the flow to this power, as in turbulent flow by Blasius's friction
MARGIN_SHARE = 0.5  # assumed: of a usual allowance, that the pumps and valves of a plant that stands have to spare
OIL_KJ_M3K, WATER_KJ_M3K = 1900.0, 4180.0  # the heat capacity of a usual liquid; the first is assumed
ROUNDING = 1e-6

_rate_exchanger = lru_cache(maxsize=1024)(rate_exchanger)


def add_pressure_drops(design: Design, today: Design | None = None) -> Design:
    """With the drops that can be known. Beside `today`'s plant, only a rise over that has a cost."""
    has_data = (unit.hardware or (unit.exchanger.today and unit.exchanger.today.tells_drops) for unit in design.units)
    if not any(has_data):
        return design
    services = Services(design)
    design = replace(design, units=tuple(_find_unit_drops(services, unit, today) for unit in design.units))
    drops = (_add_up_stream(design, services, stream, today) for stream in design.schedule.streams.values())
    return replace(design, drops=tuple(filter(None, drops)))


def list_units_on(design: Design, stream: Stream) -> list[SizedExchanger]:
    return [unit for unit in design.units if getattr(unit.exchanger, stream.kind) == stream.name]


def find_allowed_drop_kPa(services: Services, stream: Stream, today: Design | None) -> float:
    """The user's, or else the usual one. A plant that stands may lose what it does today, and somewhat more."""
    if stream.medium.allowed_drop_kPa:
        return stream.medium.allowed_drop_kPa
    usual_kPa = _find_usual_drop_kPa(services, stream)
    before = today.find_drop(stream.name) if today and services.design.is_standing else None
    return max(usual_kPa, before.drop_kPa + MARGIN_SHARE * usual_kPa) if before else usual_kPa


def _find_usual_drop_kPa(services: Services, stream: Stream) -> float:
    parts = (services.list_phases(unit, stream.kind) for unit in list_units_on(services.design, stream))
    return find_usual_drop_kPa(parts, stream.medium.pressure_bar)


def _find_unit_drops(services: Services, unit: SizedExchanger, today: Design | None) -> SizedExchanger:
    geometry = unit.exchanger.today and unit.exchanger.today.geometry
    unit = replace(unit, rated=_rate_exchanger(services.build(unit), geometry)) if geometry else unit

    def add_drops(period: int, run: Run) -> Run:
        hot, cold = (_find_side_drop_kPa(services, unit, kind, period, today) for kind in KINDS)
        return replace(run, drops_kPa=(hot, cold))

    return replace(unit, runs=tuple(run and add_drops(period, run) for period, run in enumerate(unit.runs)))


def _find_side_drop_kPa(
    services: Services, unit: SizedExchanger, kind: Kind, period: int, today: Design | None
) -> float | None:
    """That of the shells which it has, and that of any which are bought. None where neither is known."""
    owned_kPa, bought_kPa = _find_owned_drop_kPa(services, unit, kind, period), None
    if unit.hardware and (designed_kPa := unit.hardware.side(kind).pressure_drop_kPa) is not None:
        # An added shell is designed for a part of the duty, but for all of the flow.
        flows = services.build(unit, period).find_flow_kg_s(kind), unit.hardware.service.find_flow_kg_s(kind)
        bought_kPa = designed_kPa * (flows[0] / flows[1] if flows[0] and flows[1] else 1.0) ** FLOW_EXPONENT
    elif unit.exchanger.owned_area_m2:
        bought_kPa = owned_kPa and owned_kPa * find_growth(unit)
    elif today:
        bought_kPa = _estimate_drop_kPa(services.design, unit, kind, today)
    return None if owned_kPa is None and bought_kPa is None else (owned_kPa or 0.0) + (bought_kPa or 0.0)


def find_growth(unit: SizedExchanger) -> float:
    """What added shells that are not designed add to a unit's drops: as much as its own each, or less if smaller."""
    exchanger = unit.exchanger
    return min(unit.new_area_m2 / exchanger.owned_area_m2, max(unit.shells / max(exchanger.owned_shells, 1) - 1, 0.0))


def _find_owned_drop_kPa(services: Services, unit: SizedExchanger, kind: Kind, period: int) -> float | None:
    """From the drop that is measured today, or else from its geometry."""
    exchanger, schedule, run = unit.exchanger, services.design.schedule, unit.runs[period]
    if exchanger.today is None or run is None:
        return None
    name, measured_kPa = getattr(exchanger, kind), exchanger.today.side(kind).drop_kPa
    if measured_kPa is not None and name in schedule.streams:
        stream = schedule.periods[period].problem.stream_by_name[name]
        ratio = find_flow_ratio(exchanger, kind, run.find_fraction(kind), schedule)
        ratio *= compare_flows(stream, schedule.basis.stream_by_name.get(name, stream))
        return measured_kPa * math.pow(ratio, FLOW_EXPONENT)
    if geometry := exchanger.today.geometry:
        return _rate_exchanger(services.build(unit, period), geometry).side(kind).pressure_drop_kPa
    return None


def _estimate_drop_kPa(design: Design, unit: SizedExchanger, kind: Kind, today: Design) -> float | None:
    """A new unit that is not designed loses in each shell what today's do on that stream, or less if it is smaller."""
    sides = find_sides(unit.exchanger, design.schedule, design.tank)
    stream = sides[kind == "cold"]
    if today.find_drop(stream.name) is None or design.problem.costs.law(*sides).by_duty:
        return None
    known = [each for each in list_units_on(today, stream) if each.find_drop_kPa(kind) is not None]
    drop_kPa = sum(each.find_drop_kPa(kind) or 0.0 for each in known)
    area_m2 = sum(each.exchanger.owned_area_m2 for each in known)
    shells = sum(max(each.exchanger.owned_shells, 1) for each in known)
    return drop_kPa * min(unit.new_area_m2 / area_m2, unit.shells / shells)


def _add_up_stream(design: Design, services: Services, stream: Stream, today: Design | None) -> StreamDrop | None:
    units = list_units_on(design, stream)
    known = [unit.find_drop_kPa(stream.kind) is not None for unit in units]
    if not any(known):
        return None
    drops_kPa = []
    for period, network in enumerate(design.networks):
        runs = ((unit.exchanger.id, run) for unit in units if (run := unit.runs[period]))
        own = {key: run.drops_kPa[stream.kind == "cold"] or 0.0 for key, run in runs}
        drops_kPa.append(add_along(network.paths.get(stream.name, ()), own))
    before = today.find_drop(stream.name) if today else None
    drop = StreamDrop(stream.name, tuple(drops_kPa), find_allowed_drop_kPa(services, stream, today), all(known))
    if design.is_today:  # it is seen to manage its own drop
        drop = replace(drop, allowed_kPa=find_allowed_drop_kPa(services, stream, replace(design, drops=(drop,))))
    sides = (each.exchanger.today.side(stream.kind) for each in units if each.exchanger.today)
    drop = replace(
        drop, is_assumed=any(side.is_drop_assumed for side in sides), todays_kPa=before.drops_kPa if before else ()
    )
    return _price_pumping(design, stream, drop)


def _price_pumping(design: Design, stream: Stream, drop: StreamDrop) -> StreamDrop:
    """Today's pumping is in no bill, so less of it saves nothing.

    Without properties there is no cost until a pump is needed. That is then priced for a usual liquid.
    """
    schedule, costs = design.schedule, design.problem.costs
    todays_kPa = drop.todays_kPa or [0.0] * len(drop.drops_kPa)
    rises_kPa = [max(now - before, 0.0) for now, before in zip(drop.drops_kPa, todays_kPa, strict=True)]
    if design.is_today or max(rises_kPa) <= ROUNDING:
        return drop
    flowing = [period.problem.stream_by_name.get(stream.name) for period in schedule.periods]
    volumes = [find_pumped_flow_m3_s(design, each) if each else 0.0 for each in flowing]
    needs_pump = design.is_standing and drop.excess_kPa and enters_as_liquid(stream)
    if needs_pump and not any(volumes) and stream.name not in design.problem.rules.practice.columns:
        heat_kJ_m3K = WATER_KJ_M3K if stream.is_water_based else OIL_KJ_M3K
        volumes = [each.capacity_flow_kW_K / heat_kJ_m3K if each else 0.0 for each in flowing]
    drop = replace(drop, powers_kW=tuple(map(find_pumping_kW, volumes, rises_kPa)))
    power_kW = sum(share * kW for share, kW in zip(schedule.year_shares, drop.powers_kW, strict=True))
    pump_cost = price_pump(max(volumes), drop.excess_kPa) * costs.price_level if needs_pump and power_kW else 0.0
    pumping_cost = power_kW * costs.power_per_kWh * costs.hours_per_year
    pump_kPa = drop.excess_kPa if pump_cost else 0.0
    return replace(drop, pumping_kW=power_kW, pumping_cost=pumping_cost, pump_cost=pump_cost, pump_kPa=pump_kPa)


def enters_as_liquid(stream: Stream) -> bool:
    first = describe_segments(stream.segments, stream.medium)[0]
    return (
        first.fluid.start.vapour_fraction < ROUNDING if first.fluid else first.is_sensible and not holds_vapour(first)
    )


def find_pumped_flow_m3_s(design: Design, stream: Stream) -> float:
    """At the end where it is smaller, which is where a pump or a compressor would stand.

    It is zero without properties, and for a condenser or a reboiler, which its column drives.
    """
    if stream.name in design.problem.rules.practice.columns:
        return 0.0
    volumes, segments = [], describe_segments(stream.segments, stream.medium)
    for segment, share in (segments[0], 0.0), (segments[-1], 1.0):
        if fluid := segment.fluid:
            volumes.append(segment.duty_kW / fluid.heat_kJ_kg / fluid.find_state(share).density_kg_m3)
    return min(volumes, default=0.0)
