"""A column at another pressure: which are offered, and what each changes and takes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.interpolate import PchipInterpolator

from extractor.changes.columns import shell
from extractor.changes.columns.column import PredictedColumn, Work
from extractor.changes.columns.duties import move_duty, pass_on_heat, trace_duty
from extractor.changes.columns.prediction import EndState, Prediction, PressurePoint
from pinchcore.changes.offer import COLUMN_PRESSURE, Variant
from pinchcore.display.text import list_names
from pinchcore.economics.pumping import find_pumping_kW, price_pump
from pinchcore.errors import InputError
from pinchcore.machines.cycle import Detail
from pinchcore.notes import Remedy, Words, phrase
from pinchcore.plant.duties import FoundDuty
from pinchcore.setting_descriptions import ANY_NAME

STEP_K = 2.0  # at least, between the pressures that are offered
SLIGHT_VACUUM_BAR = 0.75  # above it, a vacuum system is bought for next to nothing
WATER_COOLED_C = 40.0  # the coldest condenser that is offered, unless it is colder already
COLDER_BY_K = 15.0
HOTTER_BY_K, USUALLY_STABLE_C = 40.0, 200.0
LEAST_PUMPED_BAR = 0.2  # less is found in a control valve or a liquid's head
LEAST_PASSED_ON = 0.002  # of the reboiler's duty
NOTICED_K = 10.0


def list_variants(column: PredictedColumn) -> Iterator[Variant]:
    """At pressures of two significant digits, outwards from that as given."""
    prediction, table, given = column.prediction, column.table, column.prediction.given
    lowest_bar = max(prediction.points[0].pressure_bar, prediction.least_offered_bar, table.lowest_bar)
    highest_bar = min(prediction.points[-1].pressure_bar, table.highest_bar)
    written = [*(digits / 10**places for places in (3, 2, 1) for digits in range(10, 100)), *range(10, 100)]
    if not shell.is_vacuum(given.pressure_bar):
        written = [each for each in written if not SLIGHT_VACUUM_BAR < each < shell.ATMOSPHERE_BAR]
    top_C, bottom_C = (duty.curve.segments[-1].t_end_C for duty in (column.condenser, column.reboiler))
    coldest_K = WATER_COOLED_C - top_C if top_C >= WATER_COOLED_C else -COLDER_BY_K
    hottest_K = max(_find_hottest_C(column) - bottom_C, 0.0)
    within = [each for each in written if lowest_bar <= each <= highest_bar and each != given.pressure_bar]
    lower, higher = ([each for each in within if (each > given.pressure_bar) == is_up] for is_up in (False, True))
    for pressures in reversed(lower), higher:
        last_K = 0.0
        for pressure_bar in pressures:
            point = _interpolate(prediction)(pressure_bar)
            top_K = point.condenser.outlet_C - given.condenser.outlet_C
            if top_K < coldest_K or point.reboiler.outlet_C - given.reboiler.outlet_C > hottest_K:
                break
            if abs(top_K - last_K) >= STEP_K:
                last_K = top_K
                yield build_variant(column, pressure_bar, is_full=False)


def accept_pressure(column: PredictedColumn) -> Variant:
    prediction, pressure_bar = column.prediction, column.table.pressure_bar or 0.0
    lowest_bar, highest_bar = prediction.points[0].pressure_bar, prediction.points[-1].pressure_bar
    if not 0.9999 * lowest_bar <= pressure_bar <= 1.0001 * highest_bar:
        cause = prediction.why_no_lower if pressure_bar < lowest_bar else prediction.why_no_higher
        raise InputError(
            phrase("{} cannot be predicted at {:g bar}, because {}", column.name, pressure_bar, cause),
            place=f"settings, column {column.name} pressure_bar",
            remedy=phrase("Give one from {:.3g (bar)} to {:.3g bar}, ", *_round_inwards(lowest_bar, highest_bar))
            + "or solve it in the simulator and read that file.",
        )
    return build_variant(column, pressure_bar, is_full=True)


def explain_no_pressure(column: PredictedColumn) -> Words:
    prediction, given = column.prediction, column.prediction.given
    lower: Words = "it would be too cold to condense, or pass its lowest pressure"
    if prediction.points[0] is given:
        lower = prediction.why_no_lower
    elif prediction.least_offered_bar >= given.pressure_bar:
        lower = "a vapour product would leave the plant with less pressure"
    higher: Words = phrase(
        "it would pass its highest pressure, or its bottoms would pass {:.0f °C}", _find_hottest_C(column)
    )
    if prediction.points[-1] is given:
        higher = prediction.why_no_higher
    words = phrase("{} stays at its pressure: at a lower one {}, and at a higher one {}.", column.name, lower, higher)
    if len(prediction.points) == 1:
        return words
    return words + phrase(" Its limits can be set {:under}.", Remedy(("column", ANY_NAME)))


def build_variant(column: PredictedColumn, pressure_bar: float, *, is_full: bool) -> Variant:
    """Unless it `is_full`, the curves keep the shapes that they have as given."""
    prediction, context, given = column.prediction, column.context, column.prediction.given
    point = _interpolate(prediction)(pressure_bar)
    rise_bar = pressure_bar - given.pressure_bar
    own = [
        *(_move_end(duty, point.condenser, given.condenser, rise_bar) for duty in column.cooling),
        _move_end(column.reboiler, point.reboiler, given.reboiler, rise_bar),
    ]
    if is_full and rise_bar:
        own = [trace_duty(duty, context.stated[duty.name], context.settings.fluid_options) for duty in own]
    passed_on = list(_list_products_duties(column, point))
    added = [duty.name for duty in passed_on if not duty.stream]
    works = [
        column.plan_shell(point.diameter_m, pressure_bar),
        *_plan_vacuum(column, point),
        *_plan_pumps(column, point),
    ]
    condenser, reboiler = own[0], own[-1]
    text = "Run {} at {:g bar} instead of {:.3g bar}: it condenses at {:.1f °C} and reboils at {:.1f °C}, with {:kW}."
    figures = pressure_bar, given.pressure_bar, condenser.t_out_C, reboiler.t_out_C, reboiler.curve.duty_kW
    return Variant(
        COLUMN_PRESSURE,
        phrase(text, column.name, *figures),
        column.accept_with(pressure_bar=pressure_bar),
        (*own, *passed_on),
        dict.fromkeys(added, reboiler.name),
        column.price_works(works),
        sum(work.power_kW for work in works),
        tuple(filter(None, (*prediction.risks, *(work.risk for work in works), *_list_risks(column, point, added)))),
        (
            Detail("pressure_bar", "Pressure at the top", "pressure", pressure_bar),
            Detail("condenser_C", "Condenser's outlet", "temperature", condenser.t_out_C or 0.0),
            Detail("reboiler_C", "Reboiler's outlet", "temperature", reboiler.t_out_C or 0.0),
            Detail("condenser_kW", "Condenser's duty", "power", condenser.curve.duty_kW),
            Detail("reboiler_kW", "Reboiler's duty", "power", reboiler.curve.duty_kW),
            Detail("diameter_m", "Diameter that it wants", "length", point.diameter_m),
        ),
    )


@lru_cache(maxsize=8)
def _interpolate(prediction: Prediction) -> Callable[[float], PressurePoint]:
    """Against ln P. A duty rises without bound near the least stages, so its reciprocal is the smooth one."""
    if len(prediction.points) == 1:
        return lambda pressure_bar: prediction.given

    offset_kW = max(prediction.given.condenser.duty_kW, prediction.given.reboiler.duty_kW) / 2  # for a duty near zero

    def flatten(end: EndState) -> tuple[float, ...]:
        return end.inlet_C, end.outlet_C, 1 / (end.duty_kW + offset_kW), end.latent_kJ_kmol

    def build_end(values: list[float], duty_kW: float) -> EndState:
        return EndState(inlet_C=values[0], outlet_C=values[1], duty_kW=duty_kW, latent_kJ_kmol=values[3])

    rows = [(*flatten(p.condenser), *flatten(p.reboiler), p.diameter_m, *p.products_kW) for p in prediction.points]
    curves = PchipInterpolator(np.log([point.pressure_bar for point in prediction.points]), rows)
    given = prediction.given
    balance_kW = given.reboiler.duty_kW - given.condenser.duty_kW - sum(given.products_kW)

    def find_point(pressure_bar: float) -> PressurePoint:
        """The smaller duty is interpolated, and the energy balance gives the other."""
        values = curves(math.log(pressure_bar)).tolist()
        more_kW = balance_kW + sum(values[9:])
        smaller_kW = 1 / values[2 if more_kW > 0 else 6] - offset_kW
        ends = build_end(values[:4], smaller_kW - min(more_kW, 0)), build_end(values[4:8], smaller_kW + max(more_kW, 0))
        return PressurePoint(
            pressure_bar=pressure_bar, condenser=ends[0], reboiler=ends[1], diameter_m=values[8], products_kW=values[9:]
        )

    return find_point


def _move_end(duty: FoundDuty, end: EndState, given: EndState, rise_bar: float) -> FoundDuty:
    """A subcooler starts where the condenser ends."""
    outlet_K, factor = end.outlet_C - given.outlet_C, end.duty_kW / given.duty_kW
    inlet_K = outlet_K if duty.equipment == "cooler" else end.inlet_C - given.inlet_C
    moved = move_duty(duty, (inlet_K, outlet_K), factor, factor * given.latent_kJ_kmol / end.latent_kJ_kmol)
    first, last = (each and max(each + rise_bar, 1e-3) for each in (duty.pressure_in_bar, duty.pressure_out_bar))
    return replace(moved, pressure_in_bar=first, pressure_out_bar=last)


def _list_products_duties(column: PredictedColumn, point: PressurePoint) -> Iterator[FoundDuty]:
    found, given = column.context.found, column.prediction.given
    least_kW = LEAST_PASSED_ON * given.reboiler.duty_kW
    for product, now_kW, given_kW in zip(column.prediction.products, point.products_kW, given.products_kW, strict=True):
        yield from pass_on_heat(
            product, now_kW - given_kW, _find_shift_K(point, given, product.is_top), found, least_kW
        )


def _find_shift_K(point: PressurePoint, given: PressurePoint, is_top: bool) -> float:
    now, before = (each.condenser if is_top else each.reboiler for each in (point, given))
    return now.outlet_C - before.outlet_C


def _plan_vacuum(column: PredictedColumn, point: PressurePoint) -> Iterator[Work]:
    given, stages = column.prediction.given, column.prediction.stages
    if shell.is_vacuum(point.pressure_bar) and point.pressure_bar < given.pressure_bar:
        dollars, power_kW = shell.size_vacuum_pump(point.diameter_m, stages, point.pressure_bar)
        if shell.is_vacuum(given.pressure_bar):
            power_kW -= shell.size_vacuum_pump(given.diameter_m, stages, given.pressure_bar)[1]
            yield Work(dollars, "its vacuum system must draw deeper", max(power_kW, 0.0))
        else:
            yield Work(dollars, "air leaks in under vacuum, and may ignite or spoil the product", power_kW)


def _plan_pumps(column: PredictedColumn, point: PressurePoint) -> Iterator[Work]:
    """A liquid under vacuum has to be pumped out, however slight the change."""
    is_new_vacuum = shell.is_vacuum(point.pressure_bar) and not shell.is_vacuum(column.prediction.given_bar)
    for pump in column.prediction.pumps:
        rise_bar = (point.pressure_bar - pump.from_bar) * (1 if pump.is_feed else -1)
        if rise_bar > (0.0 if is_new_vacuum else LEAST_PUMPED_BAR):
            dollars = price_pump(pump.volume_m3_s, 100 * rise_bar) if pump.is_new else 0.0
            risk = f"stream {pump.stream} needs a pump" if pump.is_new else ""
            yield Work(dollars, risk, find_pumping_kW(pump.volume_m3_s, 100 * rise_bar))


def _list_risks(column: PredictedColumn, point: PressurePoint, added: list[str]) -> Iterator[Words]:
    given = column.prediction.given
    if (hotter_K := _find_shift_K(point, given, is_top=False)) > NOTICED_K:
        yield phrase("the bottoms are {:.0f K} hotter, and may foul or degrade", hotter_K)
    if (colder_K := -_find_shift_K(point, given, is_top=True)) > 0:
        yield phrase("its condenser must do its duty {:.0f K} colder, in summer too", colder_K)
    if added:
        yield f"it needs a new {list_names(name[0].lower() + name[1:] for name in added)}"
    for product in column.prediction.products:
        shift_K = _find_shift_K(point, given, product.is_top)
        if abs(shift_K) > NOTICED_K and any(route.leaves_plant and not route.duties for route in product.routes):
            text = "stream {} leaves the plant at {:.0f °C} in place of {:.0f °C}"
            yield phrase(text, product.name, product.t_C + shift_K, product.t_C)


def _find_hottest_C(column: PredictedColumn) -> float:
    """A column is put under vacuum to keep its bottoms cool."""
    if column.table.hottest_C is not None:
        return column.table.hottest_C
    given_C = column.reboiler.curve.segments[-1].t_end_C
    return given_C if shell.is_vacuum(column.prediction.given_bar) else min(given_C + HOTTER_BY_K, USUALLY_STABLE_C)


def _round_inwards(low: float, high: float) -> tuple[float, float]:
    """To three digits, so that both can be typed in.

    >>> _round_inwards(0.24712, 3.4873)
    (0.248, 3.48)
    """
    places = [2 - math.floor(math.log10(each)) for each in (low, high)]
    rounded = math.ceil(low * 10 ** places[0]) / 10 ** places[0], math.floor(high * 10 ** places[1]) / 10 ** places[1]
    return rounded if rounded[0] <= rounded[1] else (low, high)
