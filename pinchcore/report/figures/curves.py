"""The charts of streams, targets and networks."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, cycle

import numpy as np

from pinchcore.cost_targets import CostTargets, list_balanced_streams
from pinchcore.existing.steps import Step
from pinchcore.networks.design import Design
from pinchcore.plant.duties import FoundDuty
from pinchcore.problem import Problem
from pinchcore.report.money import locate_optimum
from pinchcore.report.toolkit import Axis, Chart, Series, colours
from pinchcore.streams import Kind, Stream
from pinchcore.targets.cascade import Floats
from pinchcore.targets.composites import Composite
from pinchcore.targets.energy import Targets

MOST_POINTS = 1500
MOST_DRAWN = 8
HEAT, TEMPERATURE = Axis("Heat flow", "power"), Axis("Temperature", "temperature")
DT_MIN = Axis("ΔTmin", "difference")
KIND_COLOURS: dict[Kind, str] = {"hot": colours.HOT, "cold": colours.COLD}


def chart_composites(targets: Targets) -> Chart:
    return _chart_composite_pair("Composite curves", targets.streams, targets.cold_utility_kW)


def chart_balanced_composites(problem: Problem) -> Chart:
    return _chart_composite_pair("Balanced composite curves, with the utilities", list_balanced_streams(problem), 0.0)


def _chart_composite_pair(title: str, streams: Sequence[Stream], cold_start_kW: float) -> Chart:
    curves = {kind: Composite.of(streams, kind, cold_start_kW * (kind == "cold")) for kind in KIND_COLOURS}
    series = (
        Series(f"{kind.capitalize()} streams", *_thin_points(curve.heat_kW, curve.t_C), KIND_COLOURS[kind])
        for kind, curve in curves.items()
        if len(curve.t_C)
    )
    return Chart(title, HEAT, TEMPERATURE, tuple(series))


def chart_grand_composite(targets: Targets, *more: Series) -> Chart:
    process = Series("Process", *_thin_points(*targets.grand_composite()), colours.INK)
    return Chart("Grand composite curve", HEAT, Axis("Shifted temperature", "temperature"), (process, *more))


def trace_placed_utilities(problem: Problem) -> list[Series]:
    """Each utility at its shifted temperature, end to end from the pinch outwards."""
    if problem.ruled_targets.is_raised:  # the curve allows every match, so they would not fit it
        return []
    series, (top, bottom) = [], problem.targets.cascade.shifted_C[[0, -1]].tolist()
    shades = {
        "hot": (colours.HOT, colours.AMBER, colours.GOLD, colours.ROSE),
        "cold": (colours.COLD, colours.GREEN, colours.TEAL, colours.PURPLE, colours.GREY, colours.MIST),
    }
    for kind, sign in ("hot", 1), ("cold", -1):
        own = sorted(
            (pair for pair in problem.placement.duties if pair[0].kind == kind), key=lambda p: sign * p[0].t_in_C
        )
        start = 0.0
        for (utility, duty), colour in zip(own, cycle(shades[kind])):
            shift = sign * utility.as_stream().contribution_K(problem.dt_min_K)
            ends = utility.t_out_C - shift, utility.t_in_C - shift
            name = utility.name
            if min(ends) > top + max(top - bottom, 100.0):  # a flame would squeeze the curve into a corner
                name, ends = f"{name}, off scale", (top + 0.15 * (top - bottom) + 10,) * 2
            series.append(Series(name, (start, start + duty), ends, colour, "wide"))
            start += duty
    return series


def chart_duty(duty: FoundDuty) -> Chart:
    curve = duty.curve
    heats = list(accumulate((segment.duty_kW for segment in curve.segments), initial=0.0))
    ends = [curve.segments[0].t_start_C, *(segment.t_end_C for segment in curve.segments)]
    name = "Simulator's curve" if curve.method == "file" else "Model"
    model = Series(name, [heat for heat, _ in curve.points], [t_C for _, t_C in curve.points], colours.INK, "thin")
    series = (
        *[model] * bool(curve.points),
        Series("Segments", heats, ends, KIND_COLOURS[duty.kind], "line and points"),
        *[Series("Straight", (0.0, heats[-1]), (ends[0], ends[-1]), colours.GREY, "dashed")] * (len(ends) > 2),
    )
    return Chart(duty.name, Axis("Heat from the inlet", "power"), TEMPERATURE, series)


def sweep_charts(sweep: Sequence[CostTargets]) -> list[Chart]:
    def series(name: str, field: str, colour: str) -> Series:
        return Series(name, [point.dt_min_K for point in sweep], [getattr(point, field) for point in sweep], colour)

    best_K, least = locate_optimum(sweep)
    costs = (
        series("Total", "total_annual_cost", colours.INK),
        series("Operating", "operating_cost", colours.HOT),
        series("Capital", "annual_capital_cost", colours.COLD),
        Series("Optimum", (best_K,), (least,), colours.GREEN, "points"),
    )
    energy = series("Heating", "hot_utility_kW", colours.HOT), series("Cooling", "cold_utility_kW", colours.COLD)
    counts = series("Units", "units", colours.INK), series("Shells", "shells", colours.GREY)
    return [
        Chart("Cost against ΔTmin", DT_MIN, Axis("Annual cost", "annual money"), costs),
        Chart("Energy against ΔTmin", DT_MIN, Axis("Utility", "power", from_zero=True), energy),
        Chart(
            "Area against ΔTmin",
            DT_MIN,
            Axis("Area", "area", from_zero=True),
            (series("Area", "area_m2", colours.INK),),
        ),
        Chart("Units against ΔTmin", DT_MIN, Axis("Number", "count", from_zero=True), counts),
    ]


def chart_driving_force(design: Design, name: str) -> Chart:
    """The driving-force plot. Exchangers that follow its line pass heat vertically, with the least area."""
    series = []
    hot, cold = (Composite.of(design.problem.targets.streams, kind) for kind in KIND_COLOURS)
    if design.problem.targets.recovery_kW:
        start = design.problem.targets.cold_utility_kW
        marks = np.unique(np.clip(np.union1d(hot.heat_kW, cold.heat_kW + start), start, hot.heat_kW[-1]))
        is_real = np.diff(marks) > design.problem.targets.cascade.zero_kW
        t_hot, t_cold = (np.stack(ends, 1)[is_real].ravel() for ends in (hot.ends_C(marks), cold.ends_C(marks - start)))
        series.append(Series("Composite curves", *_thin_points(t_cold, t_hot - t_cold), colours.AMBER))
    x, y = _join_with_gaps(
        [(t_cold, t_hot - t_cold) for _, t_hot, t_cold in unit.rating.profile]
        for unit in design.units
        if unit.service == "process"
    )
    series.append(Series("Process exchangers", x, y, colours.COLD, "line and points"))
    span = [t for each in series for t in each.x if math.isfinite(t)] or [0.0]
    if all(stream.dt_contribution_K is None for stream in design.problem.streams):
        series.append(Series("ΔTmin", (min(span), max(span)), (design.problem.dt_min_K,) * 2, colours.HOT, "dashed"))
    axes = Axis("Cold-side temperature", "temperature"), Axis("Driving force", "difference", from_zero=True)
    return Chart(f"Driving forces: {name}", *axes, tuple(series))


def _join_with_gaps(lines: Iterable[list[tuple[float, float]]]) -> tuple[list[float], list[float]]:
    """Lines as one series with gaps. LibreOffice loses a line that starts where the last ended, so it is turned round.

    >>> _join_with_gaps([[(0, 5), (1, 1)], [(1, 1), (2, 3)]])
    ([0, 1, nan, 2, 1], [5, 1, nan, 3, 1])
    """
    points: list[tuple[float, float]] = []
    for line in lines:
        if points:
            is_nearer = math.dist(points[-1], line[0]) < math.dist(points[-1], line[-1])
            line = [(math.nan, math.nan), *(line[::-1] if is_nearer else line)]
        points += line
    return [x for x, _ in points], [y for _, y in points]


def _thin_points(x: Floats, y: Floats) -> tuple[list[float], list[float]]:
    """Of each run of points, the ends and the two that lie furthest left and right, so that no pinch is lost."""
    if len(x) > MOST_POINTS:
        runs = np.array_split(np.arange(len(x)), MOST_POINTS // 4)
        kept = np.unique([run[index] for run in runs for index in (0, x[run].argmin(), x[run].argmax(), -1)])
        x, y = x[kept], y[kept]
    return x.tolist(), y.tolist()


def chart_retrofit(steps: Sequence[Step]) -> Chart:
    return chart_savings([(step.design.capital_cost, step.saving_per_year) for step in steps])


def chart_savings(points: Sequence[tuple[float, float]]) -> Chart:
    """Each point is an investment with its saving."""
    investments, savings = zip((0.0, 0.0), *points, strict=True)
    series = Series("Steps", investments, savings, colours.GREEN, "line and points")
    return Chart("Saving against investment", Axis("Investment", "money"), Axis("Saving", "annual money"), (series,))


def pick_largest(values: Sequence[float]) -> list[int]:
    """The places of the periods that get a figure of their own, in their order."""
    return sorted(sorted((i for i, value in enumerate(values) if value), key=lambda i: -values[i])[:MOST_DRAWN])
