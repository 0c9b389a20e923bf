"""Levels beside the usual ones, for a stream that no usual one suits."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pinchcore.economics.steam import COLDEST_STEAM_C, HOTTEST_STEAM_C
from pinchcore.economics.utilities import LATENT_KJ_KG, Utility
from pinchcore.rules import Rules
from pinchcore.streams import Segment, Stream

LOOP_GLIDE_K, LOOP_H_KW_M2K, LOOP_PREMIUM = 5.0, 2.0, 1.05  # assumed; the last is for its pump
STEP_K = 5.0  # of an extra main's temperature
WORTH_A_MAIN = 0.25  # of a reaction's heat


def temper_utilities(
    usual: Sequence[Utility], streams: Sequence[Stream], rules: Rules, dt_min_K: float
) -> list[Utility]:
    """A pumped loop at the limit of each stream whose limit bars every usual utility that could finish it."""
    loops: dict[str, Utility] = {}
    for stream in (stream for stream in streams if stream.name in rules.utility_range_C):
        (lowest, highest), reach_K = rules.utility_range_C[stream.name], stream.utility_approach_K(dt_min_K)
        sign, limit_C = (1, highest) if stream.kind == "cold" else (-1, lowest)
        able = [u for u in usual if u.kind != stream.kind and sign * (u.t_in_C - stream.t_target_C) >= reach_K]
        if able and all(sign * (utility.t_in_C - limit_C) > 0 for utility in able):
            source, name = able[0], f"{'Heating' if sign > 0 else 'Cooling'} loop at {limit_C:g} °C"
            ends, price = (limit_C, limit_C - sign * LOOP_GLIDE_K), LOOP_PREMIUM * source.cost_per_kW_year
            loops[name] = Utility(name, source.kind, *ends, LOOP_H_KW_M2K, price, source.co2_kg_kWh, assumed=True)
    return list(loops.values())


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
            mains.append(replace(steam, latent_kJ_kg=latent, is_extra_main=True))
    return mains


def _find_heat_within(segment: Segment, low_C: float, high_C: float) -> float:
    """Of a cold stream's segment, above the first temperature and up to the second."""
    if segment.is_level:
        return segment.duty_kW if low_C < segment.t_start_C <= high_C else 0.0
    overlap_K = min(segment.t_end_C, high_C) - max(segment.t_start_C, low_C)
    return segment.duty_kW * max(overlap_K, 0.0) / (segment.t_end_C - segment.t_start_C)
