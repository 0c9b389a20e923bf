"""Process streams as chains of straight segments on a temperature-heat diagram."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from pinchcore.properties import SegmentFluid

Kind = Literal["hot", "cold"]
Phase = Literal["liquid", "vapour", "boiling", "condensing", "supercritical", "solid", "unknown"]
Method = Literal["given", "file", "coolprop", "thermo", "linear"]

ABSOLUTE_ZERO_C, FREEZING_C = -273.15, 0.0
GAS_CONSTANT = 8.314462618  # kJ/kmol K, which is J/mol K
KINDS: tuple[Kind, Kind] = "hot", "cold"
SENSIBLE_SPAN_K = 1.0  # tables enter latent heat over a nominal span of up to this


@dataclass(frozen=True, slots=True)
class Segment:
    """A straight piece of a heating or cooling curve. The duty is positive; equal temperatures make it level."""

    t_start_C: float
    t_end_C: float
    duty_kW: float
    h_kW_m2K: float = 1.0
    phase: Phase = "unknown"
    h_assumed: bool = True
    fluid: SegmentFluid | None = None  # None where its properties are not known

    @property
    def is_level(self) -> bool:
        return self.t_start_C == self.t_end_C

    @property
    def is_sensible(self) -> bool:
        """Whether a fluid only warms or cools along it."""
        is_sloped = abs(self.t_end_C - self.t_start_C) > SENSIBLE_SPAN_K
        return is_sloped and self.phase not in ("boiling", "condensing", "solid")

    @property
    def follows_flow(self) -> bool:
        """Whether its film coefficient goes with the flow through a unit. The user's own is never changed."""
        return self.h_assumed and self.is_sensible

    def temperature_at(self, heat_kW: float) -> float:
        return self.t_start_C + (self.t_end_C - self.t_start_C) * heat_kW / self.duty_kW


@dataclass(frozen=True, eq=False)
class Medium:
    """What its exchangers must know of the material of a stream or a utility."""

    load_curve: Callable[[], tuple[Segment, ...]] = tuple  # gives `curve`, which targets do not wait for
    pressure_bar: float | None = None  # absolute, where it enters
    fouling_m2K_kW: float | None = None  # the user's
    usual_fouling_m2K_kW: float = 0.0
    allowed_drop_kPa: float | None = None  # the user's, over all of a stream's exchangers
    least_velocity_m_s: float = 0.0  # of a liquid in tubes, against fouling
    belongs_in_tubes: bool = False
    assumed_fluid: str = ""  # what a utility is taken to be

    @cached_property
    def curve(self) -> tuple[Segment, ...]:
        """Its segments with their properties; none where no property is known."""
        segments = self.load_curve()
        return segments if any(segment.fluid for segment in segments) else ()


UNKNOWN_MEDIUM = Medium()


@dataclass(frozen=True, slots=True)
class Upstream:
    """A stream at whose end another starts, so that a target which it misses is passed on."""

    name: str
    share: float | None = None  # of its material, by the flowsheet; None keeps the difference in temperature as given


@dataclass(frozen=True, slots=True)
class Stream:
    """A material to be heated (cold) or cooled (hot). Segments run from supply to target and never turn back."""

    name: str
    kind: Kind
    segments: tuple[Segment, ...]
    method: Method = "given"
    dt_contribution_K: float | None = None  # its own share of the approach; None is half of ΔTmin
    zone: str = ""
    soft: bool = False  # a hot stream that need not be cooled all the way
    start_h: float | None = None  # when a batch stream flows; None for a continuous one
    end_h: float | None = None
    is_utility: bool = False
    follows: tuple[Upstream, ...] = ()
    is_water_based: bool = False  # steam too, whose condensate can freeze
    medium: Medium = field(default=UNKNOWN_MEDIUM, compare=False, repr=False)

    @property
    def duty_kW(self) -> float:
        return sum(segment.duty_kW for segment in self.segments)

    @property
    def t_supply_C(self) -> float:
        return self.segments[0].t_start_C

    @property
    def t_target_C(self) -> float:
        return self.segments[-1].t_end_C

    @property
    def capacity_flow_kW_K(self) -> float:
        """The mean CP where it only warms or cools, as a measure of its flow; zero if it does that nowhere."""
        sensible = [segment for segment in self.segments if segment.is_sensible]
        span_K = sum(abs(segment.t_end_C - segment.t_start_C) for segment in sensible)
        return sum(segment.duty_kW for segment in sensible) / span_K if sensible else 0.0

    def contribution_K(self, dt_min_K: float) -> float:
        return dt_min_K / 2 if self.dt_contribution_K is None else self.dt_contribution_K

    def utility_approach_K(self, dt_min_K: float) -> float:
        """The least approach to a utility that has no contribution of its own."""
        return self.contribution_K(dt_min_K) + dt_min_K / 2

    def frost_limit_C(self, dt_min_K: float) -> float:
        """The coldest that may cool it without ice on the wall: 0 °C, or as little under that as its target needs.

        >>> Stream("Milk", "hot", (Segment(72, 4, 100),), is_water_based=True).frost_limit_C(10)
        -6.0
        """
        if not (self.is_water_based and self.kind == "hot" and self.t_target_C > FREEZING_C):
            return -math.inf
        return min(FREEZING_C, float(math.floor(self.t_target_C - self.utility_approach_K(dt_min_K))))


def total_duty_kW(streams: Iterable[Stream], kind: Kind) -> float:
    return sum(stream.duty_kW for stream in streams if stream.kind == kind)


def compare_flows(stream: Stream, given: Stream) -> float:
    """A stream's flow in some period, over its flow as given."""
    if stream.capacity_flow_kW_K and given.capacity_flow_kW_K:
        return stream.capacity_flow_kW_K / given.capacity_flow_kW_K
    return stream.duty_kW / given.duty_kW


def cut_segments(segments: tuple[Segment, ...], from_kW: float, to_kW: float) -> tuple[Segment, ...]:
    """The part of a curve between two amounts of heat from its supply end; its last segment extends if need be.

    >>> parts = cut_segments((Segment(20, 100, 80), Segment(100, 100, 500)), 40, 90)
    >>> [(part.t_start_C, part.t_end_C) for part in parts]
    [(60.0, 100.0), (100.0, 100.0)]
    """
    parts, passed = [], 0.0
    for index, segment in enumerate(segments):
        start, end = max(from_kW - passed, 0.0), to_kW - passed
        if index < len(segments) - 1:
            end = min(end, segment.duty_kW)
        if end - start > 1e-12 * (to_kW - from_kW):
            t_start, t_end = segment.temperature_at(start), segment.temperature_at(end)
            fluid = segment.fluid and segment.fluid.cut(start / segment.duty_kW, end / segment.duty_kW)
            parts.append(replace(segment, t_start_C=t_start, t_end_C=t_end, duty_kW=end - start, fluid=fluid))
        passed += segment.duty_kW
    if not parts:  # less heat than rounding can tell from none
        t_C = cut_segments(segments, 0.0, from_kW)[-1].t_end_C if from_kW > 0 else segments[0].t_start_C
        return (replace(segments[0], t_start_C=t_C, t_end_C=t_C),)
    return tuple(parts)


def scale_segments(segments: Iterable[Segment], factor: float) -> tuple[Segment, ...]:
    return tuple(replace(segment, duty_kW=segment.duty_kW * factor) for segment in segments)


def scale_stream(stream: Stream, factor: float) -> Stream:
    return replace(stream, segments=scale_segments(stream.segments, factor))


def find_heat_before_kW(segments: Iterable[Segment], limit_C: float, sign: int = 1) -> float:
    """The heat that a curve passes before it goes beyond a temperature. `sign` is 1 where it falls.

    >>> find_heat_before_kW([Segment(200, 180, 100), Segment(180, 120, 300)], 160)
    200.0
    """
    heat_kW = 0.0
    for segment in segments:
        if sign * (segment.t_end_C - limit_C) < 0:
            room_K, span_K = sign * (segment.t_start_C - limit_C), abs(segment.t_end_C - segment.t_start_C)
            return heat_kW + (segment.duty_kW * room_K / span_K if room_K > 0 else 0.0)
        heat_kW += segment.duty_kW
    return heat_kW
