"""The prediction of a flowsheet's column: its model at a few pressures, as far either way as it can be trusted."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np

from adapters.fluids.models.interface import ModelError
from adapters.plant.graph import Plant, Unit
from extractor.changes.columns.grand_composite import read_profile
from extractor.changes.columns.model import ColumnModel, fit_model
from extractor.changes.columns.piping import ColumnPiping
from extractor.changes.columns.prediction import Prediction, PressurePoint, Product, Pump, Unpredictable
from extractor.changes.columns.separation import SMALL_SHARE, Flow, add_flows, find_ends
from extractor.changes.context import ChangeContext
from pinchcore.errors import InputError

PRESSURE_STEP = 1.6
HALVINGS = 3  # of the step in which the prediction fails
LOWEST_BAR, HIGHEST_BAR, WIDEST_RATIO = 0.02, 100.0, 25.0
TOO_FAR = "it is too far from the pressure at which the file solved the column"
NEAR_AZEOTROPE = 0.25  # ln α at an end, if it is also well under the column's largest
MOST_SENSITIVITY = 1.0  # an ordinary column has 0.1 to 0.6
USUAL_EFFICIENCIES = 0.6, 1.15
DENSITY_KG_M3 = 750.0  # assumed, of a liquid that is pumped


@dataclass(frozen=True, order=True)
class PressureLimit:
    pressure_bar: float
    cause: str


def predict_column(unit: Unit, plant: Plant, context: ChangeContext, side_stage: int | None) -> Prediction:
    ends, piping = find_ends(unit, context.source.duties), ColumnPiping(plant, context.found)
    with _report_faults():
        model = fit_model(unit, ends, context.settings.fluid_options)
        given, profile = model.predict_point(model.given), None
    with suppress(Unpredictable), _report_faults():
        profile = read_profile(model, side_stage)
    is_sensitive = _find_sensitivity(model) > MOST_SENSITIVITY
    if is_sensitive and (_is_near_azeotrope(model) or _fits_poorly(model)):
        raise Unpredictable("its reflux hangs on small errors of the property model, as it does near an azeotrope")
    lower, why_no_lower = _walk(model, max(_list_floors(model, piping)))
    higher, why_no_higher = _walk(model, min(_list_ceilings(model, piping)))
    products, keys = model.separation.products, (model.separation.light, model.separation.heavy)
    is_delivered = any(each.is_vapour and math.isinf(piping.find_spare_bar(each.stream.name)) for each in products)
    light, heavy = (model.equilibrium.substances[key].label for key in keys)
    return Prediction(
        condenser=ends.condenser.name,
        reboiler=ends.reboiler.name,
        subcooler=ends.subcooler.name if ends.subcooler else "",
        given_bar=given.pressure_bar,
        points=(*reversed(lower), given, *higher),
        why_no_lower=why_no_lower,
        why_no_higher=why_no_higher,
        stages=model.stage_count,
        method=(
            f"{unit.name} is predicted stage by stage for {light} and {heavy} by {model.equilibrium.name}, fitted to "
            "the file's reflux. Its products, its feed's enthalpy, its pressure drop and any subcooling stay."
        ),
        least_offered_bar=given.pressure_bar if is_delivered else 0.0,  # the file does not say who needs that pressure
        products=tuple(_describe_product(product, piping) for product in products),
        pumps=tuple(_list_pumps(model, piping)),
        risks=tuple(_list_risks(model, is_sensitive)),
        profile=profile,
    )


@contextmanager
def _report_faults() -> Iterator[None]:
    """A file may store figures that no column has, and one odd column never stops a study."""
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except ModelError as error:
        raise Unpredictable(error.cause) from None
    except InputError:
        raise
    except (ArithmeticError, ValueError) as error:
        raise Unpredictable("its stored figures do not fit together") from error


def _walk(model: ColumnModel, limit: PressureLimit) -> tuple[list[PressurePoint], str]:
    """The points from the pressure as given towards a limit, and why there are no more."""
    near, points, cause, halvings = model.given, list[PressurePoint](), limit.cause, 0
    step = math.copysign(math.log(PRESSURE_STEP), limit.pressure_bar - model.given_bar)
    while halvings <= HALVINGS and abs(left := math.log(limit.pressure_bar / near.pressure_bar)) > 1e-3:
        is_last = abs(left) < 1.2 * abs(step)
        try:
            with _report_faults():
                flashes = model.flash(limit.pressure_bar if is_last else near.pressure_bar * math.exp(step), near)
                points.append(model.predict_point(flashes))
            near, cause = flashes, limit.cause if is_last else cause
        except Unpredictable as fault:
            cause, step, halvings = fault.cause, (left if is_last else step) / 2, halvings + 1
        else:
            step, halvings = (step / 2, halvings + 1) if halvings else (step, 0)
    return points, cause


def _list_floors(model: ColumnModel, piping: ColumnPiping) -> Iterator[PressureLimit]:
    yield PressureLimit(min(max(model.given_bar / WIDEST_RATIO, LOWEST_BAR), model.given_bar), TOO_FAR)
    for stream in (product.stream for product in model.separation.products if product.is_vapour):
        cause = f"stream {stream.name} leaves as a vapour, and would need a compressor to go where it does"
        yield PressureLimit(model.given_bar - piping.find_spare_bar(stream.name), cause)


def _list_ceilings(model: ColumnModel, piping: ColumnPiping) -> Iterator[PressureLimit]:
    yield PressureLimit(max(min(model.given_bar * WIDEST_RATIO, HIGHEST_BAR), model.given_bar), TOO_FAR)
    for feed in model.separation.feeds:
        if not (supply := piping.find_supply(feed.stream)).is_pumpable:
            cause = f"stream {feed.stream.name} comes with vapour, which cannot enter above its own pressure"
            yield PressureLimit(max(supply.pressure_bar - model.drop_bar, model.given_bar), cause)


def _describe_product(product: Flow, piping: ColumnPiping) -> Product:
    name = product.stream.name
    routes = tuple(piping.list_routes(name))
    return Product(name=name, is_top=product.is_top, is_vapour=product.is_vapour, t_C=product.t_C, routes=routes)


def _list_pumps(model: ColumnModel, piping: ColumnPiping) -> Iterator[Pump]:
    """A top product has the reflux's pump."""

    def describe(flow: Flow, is_feed: bool, from_bar: float, is_new: bool) -> Pump:
        volume_m3_s = float(flow.kmol_s @ model.equilibrium.molar_masses) / DENSITY_KG_M3
        return Pump(stream=flow.stream.name, is_feed=is_feed, from_bar=from_bar, volume_m3_s=volume_m3_s, is_new=is_new)

    for feed in model.separation.feeds:
        if (supply := piping.find_supply(feed.stream)).is_pumpable:  # any that it has lacks the head
            yield describe(feed, True, max(supply.pressure_bar - model.drop_bar, model.given_bar), True)
    for product in (each for each in model.separation.products if not each.is_vapour):
        yield describe(product, False, model.given_bar, not (product.is_top or piping.has_pump(product.stream.name)))


def _is_near_azeotrope(model: ColumnModel) -> bool:
    volatility = model.conditions.log_volatility
    return bool(min(volatility[0], volatility[-1]) < min(NEAR_AZEOTROPE, volatility.max() / 2))


def _fits_poorly(model: ColumnModel) -> bool:
    return not USUAL_EFFICIENCIES[0] < model.sections.efficiency < USUAL_EFFICIENCIES[1]


def _find_sensitivity(model: ColumnModel) -> float:
    """How the larger of its duties goes with the pressure, as an exponent."""
    try:
        with _report_faults():
            lower = model.predict_point(model.flash(model.given_bar / 1.05, model.given))
    except Unpredictable:
        return math.inf
    before, after = model.heats, (lower.condenser.duty_kW, lower.reboiler.duty_kW)
    return abs(math.log(max(after) / max(before.condenser_kW, before.reboiler_kW)) / math.log(1.05))


def _list_risks(model: ColumnModel, is_sensitive: bool) -> Iterator[str]:
    separation = model.separation
    if is_sensitive:
        yield "its reflux is uncertain, as its stages are near the least for its products"
    if _is_near_azeotrope(model):
        yield "a product is near an azeotrope, which moves with the pressure"
    yield from (f"its property model is in doubt, as {doubt}" for doubt in model.equilibrium.doubts[:1])
    if _fits_poorly(model):
        yield "the property model fits the file's stages poorly, so solve the column again"
    if len(_drop_small(separation.feeds)) > 1:
        yield "its feeds are taken as one"
    if len(separation.products) > len(separation.top) + 1:
        yield "its side draws will change"


def _drop_small(flows: Sequence[Flow]) -> list[Flow]:
    return [flow for flow in flows if flow.kmol_s.sum() > SMALL_SHARE * add_flows(flows).sum()]
