"""The duty of one exchanger of fixed area, from the state of its two inlets."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from itertools import accumulate

from pinchcore.economics.formulas import find_duty_left, log_mean, shell_correction
from pinchcore.streams import Segment, cut_segments

TOUCHING_K = 1e-9


def find_effectiveness(transfer_units: float, capacity_ratio: float) -> float:
    """The share of the greatest possible duty that a counter-current exchanger does.

        ε = (1 - exp(-N (1 - C))) / (1 - C exp(-N (1 - C))),   and N / (1 + N) at C = 1

    `transfer_units` is N, U A over the smaller heat-capacity flow, and `capacity_ratio` is C, the smaller over the
    larger. Neither has a unit. It is Q = U A ΔTlm solved for Q, as in the effectiveness-NTU method.

    >>> round(find_effectiveness(2, 0.5), 4), find_effectiveness(3, 1)  # (1 - 1/e) / (1 - 0.5/e), and 3/4
    (0.7746, 0.75)
    """
    if math.isinf(transfer_units):
        return 1.0
    if capacity_ratio > 1 - 1e-12:
        return transfer_units / (1 + transfer_units)
    rise = -math.expm1(-transfer_units * (1 - capacity_ratio))
    return rise / (1 - capacity_ratio + capacity_ratio * rise)


class Curve:
    """A stream's temperature against the heat from its supply end. Its first and last segments extend without end.

    The segments of `lead_in` come before the supply, where the heat is negative.
    """

    def __init__(self, segments: tuple[Segment, ...], lead_in: tuple[Segment, ...] = ()) -> None:
        self.segments = segments = (*lead_in, *segments)
        heats = list(accumulate((segment.duty_kW for segment in segments[:-1]), initial=0.0))
        self.starts_kW = [heat - heats[len(lead_in)] for heat in heats]
        self.ends_kW = [*self.starts_kW[1:], math.inf]
        self.slopes = [(segment.t_end_C - segment.t_start_C) / segment.duty_kW for segment in segments]

    def find_segment(self, heat_kW: float) -> int:
        return max(bisect_right(self.starts_kW, heat_kW) - 1, 0)

    def temperature_at(self, heat_kW: float, index: int | None = None) -> float:
        index = self.find_segment(heat_kW) if index is None else index
        return self.segments[index].t_start_C + self.slopes[index] * (heat_kW - self.starts_kW[index])

    def find_heat_kW(self, t_C: float) -> float:
        """Where a sloped segment reaches a temperature. It is infinite beyond an end that is level.

        >>> Curve((Segment(20, 100, 80), Segment(100, 150, 100))).find_heat_kW(160)
        200.0
        """
        sign = math.copysign(1.0, sum(self.slopes))
        reaching = (index for index, segment in enumerate(self.segments) if sign * (segment.t_end_C - t_C) >= 0)
        index = next(reaching, len(self.segments) - 1)
        rise_K, slope = t_C - self.segments[index].t_start_C, self.slopes[index]
        return self.starts_kW[index] + (rise_K / slope if slope else math.copysign(math.inf, sign * rise_K))

    def cut(self, from_kW: float, to_kW: float) -> tuple[Segment, ...]:
        """The part between two amounts of heat.

        >>> [(part.t_start_C, part.t_end_C) for part in Curve((Segment(20, 100, 80),)).cut(-10, 40)]
        [(10.0, 60.0)]
        """
        first, origin_kW = self.segments[0], min(from_kW, self.starts_kW[0])
        duty_kW = first.duty_kW + (self.starts_kW[0] - origin_kW)
        first = replace(first, t_start_C=self.temperature_at(origin_kW, 0), duty_kW=duty_kW)
        return cut_segments((first, *self.segments[1:]), from_kW - origin_kW, to_kW - origin_kW)


@dataclass(frozen=True, slots=True)
class RatedSide:
    curve: Curve
    fraction: float | None  # of the stream's flow; None for a utility, which runs its whole curve at any duty

    def span_kW(self, duty_kW: float) -> float:
        """How far along its curve a duty takes it."""
        return duty_kW / self.fraction if self.fraction else self.curve.segments[0].duty_kW


@dataclass(frozen=True, slots=True)
class Shells:
    """1-2 shells in series: those that a unit was built with, and any of another size that were added."""

    built: int = 1
    added: int = 0
    added_share: float = 0.0  # of the whole area

    @property
    def count(self) -> int:
        return self.built + self.added

    def find_correction(self, hot_fall_K: float, cold_rise_K: float, inlet_gap_K: float) -> float:
        """F. It is zero for a duty that they cannot reach with any area. Unequal shells do less than equal ones.

        >>> [round(shells.find_correction(60, 60, 100), 3) for shells in (Shells(2), Shells(1, 1, 0.5), Shells(1))]
        [0.898, 0.898, 0.0]
        """
        from scipy.optimize import brentq

        ends = hot_fall_K, cold_rise_K, inlet_gap_K

        def excess(correction: float) -> float:
            parts = (self.built, 1 - self.added_share), (self.added, self.added_share)
            return 1 - sum(find_duty_left(*ends, share / correction, shells)[0] for shells, share in parts)

        try:
            equal = shell_correction(*ends, self.count)
            return float(brentq(excess, 1e-3, equal)) if self.added and excess(equal) < 0 else equal
        except (ValueError, ZeroDivisionError):
            return 0.0


@dataclass(frozen=True, slots=True)
class Surface:
    """An exchanger between two curves. An inlet is given as the heat along its stream's curve, in kW."""

    hot: RatedSide
    cold: RatedSide
    area_m2: float
    u_share: float = 1.0
    fouling_m2K_kW: float = 0.0
    f_correction: float | None = 1.0  # None works it out for its shells
    shells: Shells = Shells()

    def find_duty(self, hot_inlet: float, cold_inlet: float, most_kW: float, above_kW: float = 0.0) -> float:
        """What the whole area passes, up to `most_kW`. `above_kW` is a guess from below, which only saves time.

        Heat never flows backwards: the unit is bypassed then.
        """
        from scipy.optimize import brentq

        if (duty := self._find_straight_duty(hot_inlet, cold_inlet)) is not None:
            return min(duty, most_kW)

        def excess(duty_kW: float) -> float:
            return duty_kW / self.area_m2 - self.find_flux(hot_inlet, cold_inlet, duty_kW)

        if excess(most_kW) <= 0:
            return most_kW
        least_kW = 1e-12 * most_kW
        for lower_kW in above_kW, least_kW:
            if 0 < lower_kW < most_kW and excess(lower_kW) < 0:
                return float(brentq(excess, lower_kW, most_kW, xtol=least_kW))
        return 0.0

    def find_flux(self, hot_inlet: float, cold_inlet: float, duty_kW: float) -> float:
        """The mean heat flux in kW/m² at a duty, zone by zone as in `pinchcore.networks.sizing.rate`.

            Q / A = F / Σ (share of Q) ((1/h hot + 1/h cold) / s + R fouling) / ΔTlm

        Where the temperatures cross it is the (negative) gap there, which leads a root finder back. With ends of 40
        and 10 K, ΔTlm is 21.64 K, and 1/U is 2 + 2 + 1 m² K/kW:

        >>> hot, cold = Curve((Segment(100, 60, 80, 0.5),)), Curve((Segment(50, 60, 80, 0.5),))
        >>> round(Surface(RatedSide(hot, 1), RatedSide(cold, 1), 20, fouling_m2K_kW=1).find_flux(0, 0, 80), 3)
        4.328
        """
        hot, cold = self.hot.curve, self.cold.curve
        hot_span, cold_span = self.hot.span_kW(duty_kW), self.cold.span_kW(duty_kW)
        cold_outlet = cold_inlet + cold_span
        on_hot, on_cold = hot.find_segment(hot_inlet), max(bisect_left(cold.starts_kW, cold_outlet) - 1, 0)
        hot_in_C = t_hot = hot.temperature_at(hot_inlet, on_hot)
        cold_out_C = t_cold = cold.temperature_at(cold_outlet, on_cold)
        gap = least_gap = hot_in_C - cold_out_C
        resistance = done = 0.0
        while done < 1:
            hot_share = (hot.ends_kW[on_hot] - hot_inlet) / hot_span
            cold_share = (cold_outlet - cold.starts_kW[on_cold]) / cold_span if on_cold else math.inf
            share = min(hot_share, cold_share, 1.0)
            t_hot = hot.temperature_at(hot_inlet + share * hot_span, on_hot)
            t_cold = cold.temperature_at(cold_outlet - share * cold_span, on_cold)
            before, gap = gap, t_hot - t_cold
            least_gap = min(least_gap, gap)
            if least_gap > TOUCHING_K:
                resistance += (share - done) * self._find_resistance(on_hot, on_cold) / log_mean(before, gap)
            on_hot, on_cold, done = on_hot + (hot_share <= share), on_cold - (cold_share <= share), share
        if least_gap <= TOUCHING_K:
            return least_gap - 2 * TOUCHING_K
        return self.find_correction(hot_in_C - t_hot, cold_out_C - t_cold, hot_in_C - t_cold) / resistance

    def find_correction(self, hot_fall_K: float, cold_rise_K: float, inlet_gap_K: float) -> float:
        return self.f_correction or self.shells.find_correction(hot_fall_K, cold_rise_K, inlet_gap_K)

    def _find_resistance(self, on_hot: int, on_cold: int) -> float:
        films = 1 / self.hot.curve.segments[on_hot].h_kW_m2K + 1 / self.cold.curve.segments[on_cold].h_kW_m2K
        return films / self.u_share + self.fouling_m2K_kW

    def _find_straight_duty(self, hot_inlet: float, cold_inlet: float) -> float | None:
        """By effectiveness and NTU; None unless two process streams each stay within one segment."""
        if not (self.hot.fraction and self.cold.fraction and self.f_correction):
            return None
        hot, cold = self.hot.curve, self.cold.curve
        on_hot, on_cold = hot.find_segment(hot_inlet), cold.find_segment(cold_inlet)
        gap_K = hot.temperature_at(hot_inlet, on_hot) - cold.temperature_at(cold_inlet, on_cold)
        if gap_K <= 0:
            return 0.0
        conductance = self.area_m2 * self.f_correction / self._find_resistance(on_hot, on_cold)
        flatter, steeper = sorted((-hot.slopes[on_hot] / self.hot.fraction, cold.slopes[on_cold] / self.cold.fraction))
        if steeper:
            duty = find_effectiveness(conductance * steeper, flatter / steeper) * gap_K / steeper
        else:
            duty = conductance * gap_K
        is_straight = (
            hot_inlet + self.hot.span_kW(duty) <= hot.ends_kW[on_hot]
            and cold_inlet + self.cold.span_kW(duty) <= cold.ends_kW[on_cold]
        )
        return duty if is_straight else None
