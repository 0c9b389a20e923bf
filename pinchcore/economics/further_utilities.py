"""Levels beside the usual ones, for a stream that no usual one suits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pinchcore.economics.steam import COLDEST_STEAM_C, HOTTEST_STEAM_C
from pinchcore.economics.utilities import (
    COLDEST_COOLING_WATER_C,
    COOLING_WATER,
    LATENT_KJ_KG,
    Utility,
    is_named_as,
)
from pinchcore.rules import UNLIMITED, Rules
from pinchcore.streams import FREEZING_C, Segment, Stream

LOOP_GLIDE_K, LOOP_H_KW_M2K, LOOP_PREMIUM = 5.0, 2.0, 1.05  # assumed; the last is for its pump
GLYCOL_C = 80.0  # assumed: where a loop that steam warms enters
SMALLER_RISES_K = 5.0, 3.0  # assumed; less would take more water than a plant's mains carry
STEP_K = 5.0  # of an extra main's temperature
WORTH_A_MAIN = 0.25  # of a reaction's heat


def derive_utilities(
    levels: Sequence[Utility], streams: Sequence[Stream], rules: Rules, dt_min_K: float
) -> list[Utility]:
    """What a plant would make from these levels: cooling water with a smaller rise, and pumped loops."""
    derived = [*_narrow_cooling_water(levels, streams, dt_min_K), *_temper_levels(levels, streams, rules, dt_min_K)]
    if rules.practice.prevents_freezing:
        derived += _find_glycol_loop(levels, streams)
    return list({utility.name: utility for utility in derived}.values())


def _narrow_cooling_water(levels: Sequence[Utility], streams: Sequence[Stream], dt_min_K: float) -> Iterator[Utility]:
    """For heat that starts above the water's inlet but not above its outlet, as in a condenser at 38 °C."""
    for water in (u for u in levels if u.kind == "cold" and is_named_as(u.name, COOLING_WATER)):
        for stream in (stream for stream in streams if stream.kind == "hot"):
            lowest_C = water.t_in_C + stream.contribution_K(dt_min_K) + water.as_stream().contribution_K(dt_min_K)
            for room_K in (segment.t_start_C - lowest_C for segment in stream.segments):
                if SMALLER_RISES_K[-1] <= room_K < water.t_out_C - water.t_in_C:
                    rise_K = max(rise_K for rise_K in SMALLER_RISES_K if rise_K <= room_K)
                    yield _vary_water(water, f"{water.name}, {rise_K:g} K rise", water.t_in_C, rise_K)


def find_colder_water(levels: Sequence[Utility], cooled_to_C: float, dt_min_K: float) -> list[Utility]:
    """Where today's plant cools further on water than the assumed water could, its own must be colder."""
    waters, rise_K = [u for u in levels if u.assumed and u.name == COOLING_WATER], SMALLER_RISES_K[-1]
    needed_C = max(cooled_to_C - dt_min_K - rise_K, COLDEST_COOLING_WATER_C)
    if not waters or not COLDEST_COOLING_WATER_C + dt_min_K <= cooled_to_C < waters[0].t_in_C + dt_min_K + rise_K:
        return []
    t_in_C = float(math.floor(needed_C))
    return [_vary_water(waters[0], f"{COOLING_WATER} at {t_in_C:g} °C", t_in_C, rise_K)]


def _vary_water(water: Utility, name: str, t_in_C: float, rise_K: float) -> Utility:
    """Water is paid for by the tonne, so half the rise costs twice as much."""
    flow = (water.t_out_C - water.t_in_C) / rise_K
    cost, co2 = flow * water.cost_per_kW_year, water.co2_kg_kWh and flow * water.co2_kg_kWh
    varied = replace(water, t_in_C=t_in_C, t_out_C=t_in_C + rise_K, cost_per_kW_year=cost, co2_kg_kWh=co2)
    return replace(varied, name=name, latent_kJ_kg=None, assumed=True, made_from=water.name, priced_as=(water, flow))


def _temper_levels(
    levels: Sequence[Utility], streams: Sequence[Stream], rules: Rules, dt_min_K: float
) -> Iterator[Utility]:
    """A loop at the limit of each stream whose limit, or whose freezing, bars every level that could finish it."""
    for stream in streams:
        lowest, highest = rules.partner_range_C.get(stream.name, UNLIMITED)
        if rules.practice.prevents_freezing:
            lowest = max(lowest, stream.frost_limit_C(dt_min_K))
        sign, limit_C = (1, highest) if stream.kind == "cold" else (-1, lowest)
        reach_C = stream.t_target_C + sign * stream.utility_approach_K(dt_min_K)
        able = [u for u in levels if u.kind != stream.kind and u.may_finish and sign * (u.t_in_C - reach_C) >= 0]
        if able and all(sign * (utility.t_in_C - limit_C) > 0 for utility in able):
            source = min(able, key=lambda utility: utility.cost_per_kW_year)
            yield _build_loop(f"{'Heating' if sign > 0 else 'Cooling'} loop at {limit_C:g} °C", source, limit_C)


def _find_glycol_loop(levels: Sequence[Utility], streams: Sequence[Stream]) -> list[Utility]:
    """It stands between steam and a stream that enters below freezing."""
    steam = [utility for utility in levels if utility.is_steam and utility.t_in_C > GLYCOL_C]
    if not (steam and any(stream.kind == "cold" and stream.t_supply_C < FREEZING_C for stream in streams)):
        return []
    return [_build_loop("Glycol loop", min(steam, key=lambda utility: utility.cost_per_kW_year), GLYCOL_C)]


def _build_loop(name: str, source: Utility, t_in_C: float) -> Utility:
    ends = t_in_C, t_in_C + (LOOP_GLIDE_K if source.kind == "cold" else -LOOP_GLIDE_K)
    cost, co2 = LOOP_PREMIUM * source.cost_per_kW_year, source.co2_kg_kWh and LOOP_PREMIUM * source.co2_kg_kWh
    loop = Utility(name, source.kind, *ends, LOOP_H_KW_M2K, cost, co2, assumed=True, made_from=source.name)
    return replace(loop, priced_as=(source, LOOP_PREMIUM))


def find_extra_mains(
    reactions: Sequence[Segment], streams: Sequence[Stream], offered: Sequence[Utility], dt_min_K: float
) -> list[Utility]:
    """A level of steam between a reactor and the streams that no steam it can raise is hot enough for.

    It lies midway, and costs what the level above it does, from which it would be made up.
    """
    heating, mains = sorted((u for u in offered if u.kind == "hot"), key=lambda u: u.t_in_C), list[Utility]()
    demands = [segment for stream in streams if stream.kind == "cold" for segment in stream.segments]
    for reaction in sorted(reactions, key=lambda reaction: reaction.t_start_C):
        top_C = min(STEP_K * math.floor((reaction.t_start_C - dt_min_K) / STEP_K), HOTTEST_STEAM_C)
        raisable_C = (u.t_in_C for u in (*heating, *mains) if u.latent_kJ_kg and u.t_in_C <= top_C)
        band = max(raisable_C, default=-math.inf) - dt_min_K, top_C - dt_min_K
        users = [(kW, min(each.t_end_C, band[1])) for each in demands if (kW := _find_heat_within(each, *band))]
        if top_C < COLDEST_STEAM_C or sum(kW for kW, _ in users) < WORTH_A_MAIN * reaction.duty_kW:
            continue
        midway_C = (reaction.t_start_C + max(t_C for _, t_C in users)) / 2
        level_C = min(max(STEP_K * math.ceil(midway_C / STEP_K), COLDEST_STEAM_C), top_C)
        if source := next((utility for utility in heating if utility.t_in_C >= level_C), None):
            latent = float(np.interp(level_C, list(LATENT_KJ_KG), list(LATENT_KJ_KG.values())))
            steam = replace(source, name=f"Steam at {level_C:g} °C", t_in_C=level_C, t_out_C=level_C, h_kW_m2K=5.0)
            mains.append(replace(steam, latent_kJ_kg=latent, is_extra_main=True, priced_as=(source, 1.0)))
    return mains


def _find_heat_within(segment: Segment, low_C: float, high_C: float) -> float:
    """Of a cold stream's segment, above the first temperature and up to the second."""
    if segment.is_level:
        return segment.duty_kW if low_C < segment.t_start_C <= high_C else 0.0
    overlap_K = min(segment.t_end_C, high_C) - max(segment.t_start_C, low_C)
    return segment.duty_kW * max(overlap_K, 0.0) / (segment.t_end_C - segment.t_start_C)
