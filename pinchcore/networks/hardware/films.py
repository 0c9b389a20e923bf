"""Film coefficients for a search, which knows no geometry: those that a stream's equipment is likely to have."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace

from pinchcore.networks.design import Design
from pinchcore.networks.evaluation import evaluate_periods, find_sides
from pinchcore.networks.hardware.allowances import find_usual_drop_kPa
from pinchcore.networks.hardware.services import describe_segments, find_fouling_m2K_kW
from pinchcore.periods.schedule import Schedule
from pinchcore.problem import Problem
from pinchcore.properties import Properties
from pinchcore.streams import Segment, Stream, compare_flows

# Assumed, for a usual exchanger: tubes of 19 mm, half of their wall, and the mean temperature difference
BORE_M, BORE_SHARE, HALF_WALL_M2K_KW, USUAL_DIFFERENCE_K = 0.0157, 0.82, 0.02, 25.0
TURNS = 1.8  # its whole drop over that of its straight tubes
FASTEST_LIQUID_M_S, FASTEST_GAS_M_S, MOST_MOMENTUM_PA = 1.5, 30.0, 4000.0
# Equipment differs much from the search where the capital does by this share, and the total cost by the second.
MUCH_CAPITAL, MUCH_COST = 0.2, 0.02
LEAST_FACTOR, LARGEST_FACTOR = 0.1, 4.0
FIRST_SHARE = 0.7  # of a time limit, where a second search may follow
SECOND_EFFORT = 0.5  # of the first search's moves


def estimate_film(fluid: Properties, fouling_m2K_kW: float, allowed_kPa: float, span_K: float) -> float:
    """In kW/m² K with fouling and wall, at the velocity in tubes that uses up the allowed drop, or at a usual one.

        Nu = 0.023 Re^0.8 Pr^(1/3),   ΔP = 1.8 (0.184 Re^-0.2) (L / d) ρ v² / 2,   L = ρ v cp d span / (4 U ΔT)

    This is Polley's ΔP ∝ A h^3.5. The other side is taken to be like this one, so that U = h / 2. Clean water at
    1.5 m/s has Re = 23,550, Pr = 6.97 and Nu = 138, so h = 5.28 kW/m² K on the inside, and 4.0 outside with the wall:

    >>> round(estimate_film(Properties(1000, 1.0, 0.6, 4.18), 0.0, 100.0, 10.0), 1)
    4.0
    """
    density = fluid.density_kg_m3
    velocity = fastest = min(
        math.sqrt(MOST_MOMENTUM_PA / density), FASTEST_GAS_M_S, FASTEST_LIQUID_M_S * 1000 / density
    )
    for _ in range(5):
        reynolds = density * velocity * BORE_M / fluid.viscosity_Pa_s
        inside = 0.023 * reynolds**0.8 * fluid.prandtl ** (1 / 3) * fluid.conductivity_W_mK / BORE_M / 1e3
        film: float = 1 / (1 / (inside * BORE_SHARE) + fouling_m2K_kW + HALF_WALL_M2K_KW)
        bores = density * velocity * fluid.specific_heat_kJ_kgK * span_K * BORE_SHARE / (2 * film * USUAL_DIFFERENCE_K)
        drop_kPa = TURNS * 0.184 * reynolds**-0.2 * bores * density * velocity**2 / 2e3
        velocity = min(velocity * (allowed_kPa / drop_kPa) ** (1 / 2.2), fastest)
    return film


def has_properties(schedule: Schedule) -> bool:
    """Whether any unit could be designed as equipment."""
    return schedule.basis.designs_equipment and any(stream.medium.curve for stream in schedule.streams.values())


def suit_films(schedule: Schedule) -> Schedule:
    """With that estimate for each assumed coefficient of one phase whose properties are known."""

    def suit(stream: Stream) -> Stream:
        medium, described = stream.medium, describe_segments(stream.segments, stream.medium)
        flow = compare_flows(stream, basis.stream_by_name.get(stream.name, stream)) ** basis.costs.film_flow_exponent
        span_K = sum(abs(segment.t_end_C - segment.t_start_C) for segment in described if segment.is_sensible)

        def suit_segment(segment: Segment, known: Segment) -> Segment:
            state = known.fluid.find_state(0.5) if known.fluid and segment.follows_flow else None
            if state is None or (fluid := state.liquid or state.vapour) is None:
                return segment
            allowed_kPa = medium.allowed_drop_kPa or find_usual_drop_kPa([[known]], medium.pressure_bar)
            film = estimate_film(fluid, find_fouling_m2K_kW(medium, (known,)), allowed_kPa, span_K)
            return replace(segment, h_kW_m2K=film * flow)

        return replace(stream, segments=tuple(map(suit_segment, stream.segments, described)))

    basis = schedule.basis
    return _change_streams(schedule, suit) if has_properties(schedule) else schedule


def scale_films(schedule: Schedule, factors: Mapping[str, float]) -> Schedule:
    """With the assumed coefficients of these streams multiplied."""

    def scale(stream: Stream) -> Stream:
        factor = factors.get(stream.name, 1.0)
        segments = (replace(s, h_kW_m2K=s.h_kW_m2K * factor) if s.h_assumed else s for s in stream.segments)
        return replace(stream, segments=tuple(segments))

    return _change_streams(schedule, scale) if factors else schedule


def _change_streams(schedule: Schedule, change: Callable[[Stream], Stream]) -> Schedule:
    def change_problem(problem: Problem) -> Problem:
        return replace(problem, streams=tuple(map(change, problem.streams)))

    return schedule.change_problems(change_problem)


def find_better_films(plain: Design, equipped: Design) -> dict[str, float]:
    """By stream, the factor on its films that gives the area of its hardware; none where the two designs cost alike.

    Each unit asks both its streams for the ratio of its two areas, and counts by its price.
    """
    pairs = [pair for pair in zip(plain.units, equipped.units, strict=True) if pair[1].hardware]
    gap = sum(abs(built.annual_capital_cost - unit.annual_capital_cost) for unit, built in pairs)
    if gap <= max(MUCH_CAPITAL * plain.annual_capital_cost, MUCH_COST * abs(plain.total_annual_cost)):
        return {}
    logs, weights = defaultdict[str, float](float), defaultdict[str, float](float)
    for unit, built in pairs:
        for side in (side for side in find_sides(unit.exchanger, plain.schedule, plain.tank) if not side.is_utility):
            logs[side.name] += built.capital_cost * math.log(unit.new_area_m2 / built.new_area_m2)
            weights[side.name] += built.capital_cost
    return {name: min(max(math.exp(logs[name] / weights[name]), LEAST_FACTOR), LARGEST_FACTOR) for name in logs}


def hold_conductances(today: Design, schedule: Schedule) -> Design:
    """Today's plant on a schedule with other film coefficients. Each unit keeps the U that it has."""
    if schedule is today.schedule:
        return today
    networks, trial = [], evaluate_periods(today.kind, today.networks, schedule)
    for period, network in enumerate(today.networks):
        shares = {
            unit.exchanger.id: before.rating.u_kW_m2K / after.rating.u_kW_m2K
            for unit, other in zip(today.units, trial.units, strict=True)
            if unit.exchanger.owned_area_m2 and (before := unit.runs[period]) and (after := other.runs[period])
        }
        exchangers = (replace(e, u_share=e.u_share * shares.get(e.id, 1.0)) for e in network.exchangers)
        networks.append(replace(network, exchangers=tuple(exchangers)))
    return evaluate_periods(today.kind, tuple(networks), schedule)
