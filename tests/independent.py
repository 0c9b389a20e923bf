"""Slow, plain methods that share no code with the product, and generators of problems to try them on."""

from random import Random

import numpy as np
from hypothesis import strategies as st

from pinchcore.networks.model import Split
from pinchcore.streams import Segment, Stream


def stream(name, *temperatures, duties, kind=None, h=1.0, **details):
    duties = duties if isinstance(duties, tuple) else (duties,)
    segments = tuple(Segment(a, b, q, h) for a, b, q in zip(temperatures, temperatures[1:], duties, strict=False))
    return Stream(name, kind or ("hot" if temperatures[0] > temperatures[-1] else "cold"), segments, **details)


# Smith (2005): 7,500 kW hot, 10,000 kW cold and seven units at 10 K, with the pinch at 145 °C
FOUR_STREAMS = (
    stream("C1", 20, 180, duties=32000),
    stream("H2", 250, 40, duties=31500),
    stream("C3", 140, 230, duties=27000),
    stream("H4", 200, 80, duties=30000),
)


@st.composite
def problems(draw, most=7):
    """Streams on a coarse grid, so that kinks, level loads and coinciding temperatures are common."""
    streams = []
    for number in range(draw(st.integers(2, most))):
        kind = ("hot", "cold")[number % 2]
        ends = sorted(draw(st.lists(st.integers(4, 28), min_size=2, max_size=4)), reverse=kind == "hot")
        duties = tuple(draw(st.integers(1, 4000)) / 4 for _ in ends[1:])
        streams.append(stream(f"S{number}", *(10.0 * end for end in ends), duties=duties, kind=kind))
    return tuple(streams)


def random_streams(seed, count):
    draw = Random(seed)
    ends = [sorted(draw.sample(range(40, 400), 2), reverse=number % 2 == 0) for number in range(count)]
    return tuple(
        stream(f"S{n}", a, b, duties=round(draw.uniform(0.5, 15), 2) * abs(a - b)) for n, (a, b) in enumerate(ends)
    )


def least_hot_utility(streams, dt_min):
    """The largest deficit above any temperature, tried just over and just under every segment end."""

    def surplus_above(level):
        total = 0.0
        for each in streams:
            sign = 1 if each.kind == "hot" else -1
            shift = sign * (dt_min / 2 if each.dt_contribution_K is None else each.dt_contribution_K)
            for segment in each.segments:
                low, high = sorted((segment.t_start_C - shift, segment.t_end_C - shift))
                share = float(high > level) if low == high else np.clip((high - level) / (high - low), 0, 1)
                total += sign * segment.duty_kW * share
        return total

    shifts = {
        sign * (dt_min / 2 if s.dt_contribution_K is None else s.dt_contribution_K) for s in streams for sign in (1, -1)
    }
    ends = {t + shift for s in streams for g in s.segments for t in (g.t_start_C, g.t_end_C) for shift in shifts}
    return max(0.0, *(-surplus_above(end + nudge) for end in ends for nudge in (-1e-9, 1e-9)))


def integrated(design, slices=2000):
    """Each unit's least approach and its area, by walking the paths and summing thin slices."""
    problem, duties = design.problem, {unit.id: unit.duty_kW for unit in design.network.exchangers}
    ranges, found = {}, {}

    def follow(name, path, heat, flow):
        for step in path:
            if isinstance(step, Split):
                heat += sum(b.fraction * (follow(name, b.path, heat, flow * b.fraction) - heat) for b in step.branches)
            else:
                ranges[step, name] = heat, (heat := heat + duties[step] / flow)
        return heat

    for each in problem.streams:
        passed = follow(each.name, design.network.paths[each.name], 0.0, 1.0)
        assert each.soft or abs(passed / each.duty_kW - 1) < 1e-5

    def along(key, name):
        segments = problem.side(name).segments
        heats = np.cumsum([0, *(segment.duty_kW for segment in segments)])
        points = np.linspace(*ranges.get((key, name), (0, 1)), slices + 1)
        index = np.clip(np.searchsorted(heats, points) - 1, 0, len(segments) - 1)
        start, end, duty, h = np.array([(s.t_start_C, s.t_end_C, s.duty_kW, s.h_kW_m2K) for s in segments])[index].T
        return start + (end - start) * (points - heats[index]) / duty, 1 / h

    for unit in design.network.exchangers:
        (hot, hot_film), (cold, cold_film) = along(unit.id, unit.hot), along(unit.id, unit.cold)
        gap = hot - cold[::-1]
        found[unit.id] = gap.min(), np.trapezoid((hot_film + cold_film[::-1]) / gap, dx=unit.duty_kW / slices)
    return found
