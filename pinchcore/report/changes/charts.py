"""A change to the process on the grand composite curve, and a unit's own curve."""

from collections.abc import Iterator
from dataclasses import replace

from pinchcore.changes.change import ProcessChange, ProcessChanges
from pinchcore.changes.offer import UnitProfile
from pinchcore.plant.duties import FoundDuty
from pinchcore.problem import Problem
from pinchcore.report.figures.curves import HEAT, chart_grand_composite
from pinchcore.report.toolkit import Axis, Chart, Series, colours
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.streams import KINDS, Kind
from pinchcore.targets.composites import Composite

LEAST_SHARE_DRAWN = 0.05  # of the largest duty that the change moves


def build_change_charts(changes: ProcessChanges) -> list[Chart]:
    return [*map(chart_change, changes.ranked), *map(chart_profile, changes.profiles)]


def chart_change(change: ProcessChange) -> Chart:
    """The curve without it and with it, and the duties that it moves, at their shifted temperatures."""
    before, after = change.before[change.fullest], change.after[change.fullest]
    chart, (changed,) = chart_grand_composite(before.targets), chart_grand_composite(after.targets).series
    curves = (
        replace(chart.series[0], name="Without the change", colour=colours.GREY, style="dashed"),
        replace(changed, name="With it"),
    )
    duties = [duty for variant in change.plan.values() for duty in variant.duties if duty.included]
    sides = (series for kind in KINDS for series in _draw_duties(duties, kind, after))
    title = f"On the grand composite curve: {shorten_text(change.name, 44)}"
    return replace(chart, title=title, series=(*sides, *curves))


def _draw_duties(duties: list[FoundDuty], kind: Kind, problem: Problem) -> Iterator[Series]:
    """Each from the axis, with a gap before the next."""
    least_kW = LEAST_SHARE_DRAWN * max((duty.curve.duty_kW for duty in duties), default=0.0)
    heats_kW, shifted_C = list[float](), list[float]()
    for duty in (duty for duty in duties if duty.kind == kind and duty.curve.duty_kW > least_kW):
        if stream := problem.stream_by_name.get(duty.stream) or problem.stream_by_name.get(duty.name):
            curve = Composite.of([replace(stream, segments=duty.curve.segments)], kind)
            shift_K = stream.contribution_K(problem.dt_min_K) * (1 if kind == "cold" else -1)
            heats_kW += [*curve.heat_kW.tolist(), float("nan")]
            shifted_C += [*(curve.t_C + shift_K).tolist(), float("nan")]
    if heats_kW:
        name, colour = ("Heat that it gives", colours.HOT) if kind == "hot" else ("Heat that it takes", colours.COLD)
        yield Series(name, heats_kW[:-1], shifted_C[:-1], colour, "wide")


def chart_profile(profile: UnitProfile) -> Chart:
    heats_kW, t_C = zip(*profile.points, strict=True)
    series = Series("Heat that must flow at that stage", heats_kW, t_C, colours.INK, "line and points")
    return Chart(profile.title, replace(HEAT, from_zero=True), Axis("Stage temperature", "temperature"), (series,))
