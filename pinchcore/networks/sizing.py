"""Temperatures and area of one counter-current exchanger, zone by zone."""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise

from pinchcore.economics.formulas import find_duty_left, fits_one_shell, log_mean, shell_correction, shells_needed
from pinchcore.streams import Kind, Segment, find_heat_before_kW


@dataclass(frozen=True, slots=True)
class Rating:
    profile: tuple[tuple[float, float, float], ...]  # (kW from the hot end, hot °C, cold °C) at every segment end
    approach_K: float  # the smallest difference anywhere inside
    u_kW_m2K: float  # the mean over the area
    area_m2: float  # infinite where the temperatures touch or cross
    f_correction: float
    shells: int  # 1-2 shells in series: those that are owned, and those that the rest of the duty needs

    @property
    def hot_in_C(self) -> float:
        return self.profile[0][1]

    @property
    def hot_out_C(self) -> float:
        return self.profile[-1][1]

    @property
    def cold_in_C(self) -> float:
        return self.profile[-1][2]

    @property
    def cold_out_C(self) -> float:
        return self.profile[0][2]

    @property
    def mean_difference_K(self) -> float:
        """ΔT = Q / Σ (Q zone / ΔTlm zone), so that Q = U A F ΔT. It is zero where the temperatures touch or cross.

        It is zero too for a part of a multi-stream unit, whose approach and area are those of the whole.
        """
        if self.approach_K <= 1e-9 or self.approach_K != min(t_hot - t_cold for _, t_hot, t_cold in self.profile):
            return 0.0
        zones = ((b[0] - a[0]) / log_mean(a[1] - a[2], b[1] - b[2]) for a, b in pairwise(self.profile))
        return self.profile[-1][0] / sum(zones)

    def find_heat_above_kW(self, kind: Kind, level_C: float) -> float:
        """How much of the duty one side passes at or above a temperature."""
        side = 1 if kind == "hot" else 2
        return find_heat_before_kW((Segment(a[side], b[side], b[0] - a[0]) for a, b in pairwise(self.profile)), level_C)

    def fits_shells(self, shells: int, area_m2: float) -> bool:
        """Whether so many 1-2 shells in series, with that area in all, would do this duty."""
        ends = self.hot_in_C - self.hot_out_C, self.cold_out_C - self.cold_in_C, self.hot_in_C - self.cold_in_C
        return not find_duty_left(*ends, area_m2 / (self.area_m2 * self.f_correction), shells)[0]


def size_exchanger(
    hot: tuple[Segment, ...],
    cold: tuple[Segment, ...],
    duty_kW: float,
    f_correction: float | None = 1.0,
    u_share: float = 1.0,
    owned_shells: int = 0,
    owned_area_m2: float = 0.0,
) -> Rating:
    """The area of a counter-current exchanger in m², summed over the zones in which both sides are straight.

        A = Σ Q (1/h hot + 1/h cold) / (ΔTlm F s)

    Each side's segments run from its inlet to its outlet, and are scaled to `duty_kW`. `f_correction` is F; None works
    it out for 1-2 shells in series. `u_share` is s, the real U over that of the film coefficients. An existing
    unit has `owned_shells`, which hold `owned_area_m2` or, without it, any area; what they cannot do takes further
    shells. With ends of 40 and 10 K, ΔTlm is 21.64 K, and 108.2 kW at U = 0.25 kW/m² K need 20 m²:

    >>> rating = size_exchanger((Segment(100, 60, 1, 0.5),), (Segment(50, 60, 1, 0.5),), 108.2)
    >>> rating.approach_K, rating.u_kW_m2K, round(rating.area_m2, 1)
    (10.0, 0.25, 20.0)
    """
    hot_ends, cold_ends = _list_shares(hot), _list_shares(cold[::-1])
    profile = [(0.0, float(hot[0].t_start_C), float(cold[-1].t_end_C))]
    area = conductance = done = 0.0
    on_hot = on_cold = 0
    while done < 1:
        upper, lower = hot[on_hot], cold[-1 - on_cold]
        share = min(hot_ends[on_hot + 1], cold_ends[on_cold + 1])
        t_hot = upper.temperature_at(upper.duty_kW * _trace_along(hot_ends, on_hot, share))
        t_cold = lower.temperature_at(lower.duty_kW * (1 - _trace_along(cold_ends, on_cold, share)))
        gaps = profile[-1][1] - profile[-1][2], t_hot - t_cold
        zone = duty_kW * (share - done) / log_mean(*gaps) if min(gaps) > 1e-9 else math.inf
        conductance += zone
        area += zone * (1 / upper.h_kW_m2K + 1 / lower.h_kW_m2K)
        profile.append((duty_kW * share, t_hot, t_cold))
        on_hot, on_cold, done = (
            on_hot + (hot_ends[on_hot + 1] == share),
            on_cold + (cold_ends[on_cold + 1] == share),
            share,
        )
    approach = min(t_hot - t_cold for _, t_hot, t_cold in profile)
    if math.isinf(area):
        return Rating(tuple(profile), approach, 1 / (1 / hot[0].h_kW_m2K + 1 / cold[0].h_kW_m2K), area, 1.0, 1)
    (_, hot_in, cold_out), (_, hot_out, cold_in) = profile[0], profile[-1]
    ends = hot_in - hot_out, cold_out - cold_in, hot_in - cold_in
    plain_m2 = area / u_share
    if owned_shells and not f_correction:
        area_m2, shells = _size_in_owned_shells(plain_m2, ends, owned_shells, owned_area_m2 or math.inf)
    else:
        shells = owned_shells or _count_in_series(*ends)
        area_m2 = plain_m2 / (f_correction or shell_correction(*ends, shells))
    return Rating(tuple(profile), approach, conductance / plain_m2, area_m2, f_correction or plain_m2 / area_m2, shells)


def _count_in_series(hot_fall_K: float, cold_rise_K: float, inlet_gap_K: float) -> int:
    """Where the outlets just meet, as at a round target, rounding must not add a shell."""
    ends = hot_fall_K, cold_rise_K, inlet_gap_K
    return 1 if fits_one_shell(*ends[:2], inlet_gap_K + 1e-9) else math.ceil(shells_needed(*ends))


def _size_in_owned_shells(
    plain_m2: float, ends: tuple[float, float, float], shells: int, owned_m2: float
) -> tuple[float, int]:
    """The area and the shells in all, from the counter-current area."""
    left, gap_K = find_duty_left(*ends, owned_m2 / plain_m2, shells)
    if not left:
        return plain_m2 / shell_correction(*ends, shells), shells
    added = _count_in_series(*ends[:2], gap_K)
    return owned_m2 + left * plain_m2 / shell_correction(*ends[:2], gap_K, added), shells + added


def _list_shares(segments: tuple[Segment, ...]) -> list[float]:
    heats = list(accumulate((segment.duty_kW for segment in segments), initial=0.0))
    return [heat / heats[-1] for heat in heats]


def _trace_along(ends: list[float], index: int, share: float) -> float:
    return (share - ends[index]) / ((ends[index + 1] - ends[index]) or 1.0)
