"""A column's duties, and those of its products, as a change leaves them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from adapters.fluids import build_heating_curve
from adapters.fluids.film import usual_film_coefficient
from adapters.records import Duty, FluidOptions, State
from extractor.changes.columns.prediction import Product
from pinchcore.display.text import make_unique
from pinchcore.errors import InputError
from pinchcore.plant.duties import FoundDuty, HeatingCurve
from pinchcore.streams import Kind, Phase, Segment, cut_segments, scale_segments

Segments = tuple[Segment, ...]
LEVEL_K = 0.02
LEAST_LEFT = 0.002  # of a duty, or it is gone


def scale_duty(duty: FoundDuty, factor: float) -> FoundDuty:
    """With more or less of the same flow."""
    return _reshape_duty(duty, lambda segments: scale_segments(segments, factor), factor)


def move_duty(duty: FoundDuty, shifts_K: tuple[float, float], factor: float, flow_factor: float) -> FoundDuty:
    """Its curve stretched onto other ends. A level one stays level, and none turns back."""
    first_C, last_C = duty.curve.segments[0].t_start_C, duty.curve.segments[-1].t_end_C
    span_K = first_C - last_C
    stretch = max(1 + (shifts_K[0] - shifts_K[1]) / span_K, 0.0) if abs(span_K) > LEVEL_K else 1.0

    def move(t_C: float) -> float:
        return last_C + shifts_K[1] + stretch * (t_C - last_C)

    def move_segments(segments: Segments) -> Segments:
        moved = (replace(each, t_start_C=move(each.t_start_C), t_end_C=move(each.t_end_C)) for each in segments)
        return scale_segments(moved, factor)

    return _reshape_duty(duty, move_segments, flow_factor)


def trace_duty(moved: FoundDuty, stated: Duty, options: FluidOptions) -> FoundDuty:
    """With the curve and the properties that its fluid has between its new ends, where the file gives one."""
    if stated.fluid is None or stated.segments or moved.curve.method == "linear":
        return moved
    segments = moved.curve.segments
    heats_kW = accumulate((each.duty_kW for each in segments), initial=0.0)
    points = tuple(zip(heats_kW, (segments[0].t_start_C, *(each.t_end_C for each in segments)), strict=True))
    duty = replace(
        stated,
        kind=moved.kind,
        duty_kW=moved.curve.duty_kW,
        inlet=State(moved.t_in_C, moved.pressure_in_bar, stated.inlet.vapour_fraction),
        outlet=State(moved.t_out_C, moved.pressure_out_bar, stated.outlet.vapour_fraction),
        mass_flow_kg_s=moved.mass_flow_kg_s,
        molar_flow_kmol_s=None,
        stored_curve=points if stated.stored_curve else (),
    )
    try:
        curve = build_heating_curve(duty, options)
    except InputError:
        return moved
    return replace(moved, curve=curve) if curve.method != "linear" and not curve.warnings else moved


def pass_on_heat(
    product: Product, gain_kW: float, shift_K: float, found: Mapping[str, FoundDuty], least_kW: float
) -> Iterator[FoundDuty]:
    """The duties that a product changes by leaving with more or less heat.

    Its next heater or cooler keeps its outlet. What that cannot make up, a new one does, unless the product leaves the
    plant. So every other unit gets what it did. A new duty is in no stream.
    """
    unserved_kW, start_C = 0.0, product.t_C + shift_K
    for route in product.routes:
        left_kW = route.share * gain_kW
        duties = [found[name] for name in route.duties if name in found and found[name].included]
        for duty in duties:
            if abs(left_kW) > least_kW:
                changed, left_kW = _change_inlet(duty, left_kW, start_C)
                yield changed
        if abs(left_kW) > least_kW and not (route.leaves_plant and len(duties) == len(route.duties)):
            unserved_kW += left_kW
    if not unserved_kW:
        return
    # A share of the flow goes the whole way back. After a duty that is gone, the whole flow goes a part of it.
    span_K = shift_K * unserved_kW / gain_kW if any(route.duties for route in product.routes) else shift_K
    points = [(0.0, start_C), (abs(unserved_kW), start_C - span_K if span_K * unserved_kW > 0 else start_C)]
    name = make_unique(f"{'Cooler' if unserved_kW > 0 else 'Heater'} on {product.name}", found)
    duty = build_duty(name, "hot" if unserved_kW > 0 else "cold", points, ["vapour" if product.is_vapour else "liquid"])
    is_at_column = not any(route.duties or route.leaves_plant for route in product.routes)
    inlet = f"{product.name} before its {duty.equipment}"
    yield replace(duty, inlet_stream=inlet, outlet_stream=product.name) if is_at_column else duty


def build_duty(name: str, kind: Kind, points: Sequence[tuple[float, float]], phases: Sequence[Phase]) -> FoundDuty:
    """A new heater or cooler, from (kW, °C) along it."""
    segments = tuple(
        Segment(start[1], end[1], end[0] - start[0], usual_film_coefficient(phase, None), phase)
        for (start, end), phase in zip(pairwise(points), phases, strict=True)
    )
    equipment, ends = "cooler" if kind == "hot" else "heater", (points[0][1], points[-1][1])
    curve = HeatingCurve(segments, "given")
    return FoundDuty(name, name, equipment, kind, curve, *ends, curve.duty_kW, True, "", "", "", "", "", None, "", "")


def _change_inlet(duty: FoundDuty, gain_kW: float, product_C: float) -> tuple[FoundDuty, float]:
    """The duty when what enters it holds more heat, and what is left of that gain at its outlet."""
    sign, total_kW = 1 if duty.kind == "hot" else -1, duty.curve.duty_kW
    if (more_kW := sign * gain_kW) < -(1 - LEAST_LEFT) * total_kW:
        reason = "the column's product comes without need of it"
        return replace(duty, included=False, reason=reason), gain_kW + sign * total_kW
    if more_kW < 0:
        return _reshape_duty(duty, lambda segments: cut_segments(segments, -more_kW, total_kW), 1.0), 0.0

    def extend(segments: Segments) -> Segments:
        """Along its first segment, but no further than the product's own temperature."""
        first = segments[0]
        reach_K = min(sign * (first.temperature_at(-more_kW) - first.t_start_C), sign * (product_C - first.t_start_C))
        start_C, duty_kW = first.t_start_C + sign * max(reach_K, 0.0), first.duty_kW + more_kW
        fluid = first.fluid and first.fluid.cut(-more_kW / first.duty_kW, 1.0)
        if abs(start_C - first.temperature_at(-more_kW)) < 0.5:
            return replace(first, t_start_C=start_C, duty_kW=duty_kW, fluid=fluid), *segments[1:]
        fluid = first.fluid and first.fluid.cut(-more_kW / first.duty_kW, 0.0)
        return replace(first, t_start_C=start_C, t_end_C=first.t_start_C, duty_kW=more_kW, fluid=fluid), *segments

    return _reshape_duty(duty, extend, 1.0), 0.0


def _reshape_duty(duty: FoundDuty, reshape: Callable[[Segments], Segments], flow_factor: float) -> FoundDuty:
    """Its segments with their properties get the same shape, once they are asked for."""
    given, segments = duty.curve, reshape(duty.curve.segments)
    medium = replace(given.medium, load_curve=lambda: given.medium.curve and reshape(given.medium.curve))
    curve = HeatingCurve(segments, given.method, given.model, deviation_K=given.deviation_K, medium=medium)
    return replace(
        duty,
        curve=curve,
        t_in_C=segments[0].t_start_C,
        t_out_C=segments[-1].t_end_C,
        stated_duty_kW=curve.duty_kW,
        mass_flow_kg_s=duty.mass_flow_kg_s and duty.mass_flow_kg_s * flow_factor,
    )
