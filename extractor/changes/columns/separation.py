"""What a flowsheet's column takes in and separates, and whether that is a kind that can be predicted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from adapters.fluids.equilibrium import Equilibrium
from adapters.plant.graph import Stage, Unit
from adapters.plant.materials import Material, drop_empty
from adapters.records import Duty
from extractor.changes.columns.prediction import Unpredictable
from extractor.changes.columns.stages import Vector

MOST_SIDE_HEAT = 0.03  # of the larger end's duty
MOST_SIDE_DRAW = 0.1  # of the feed
MOST_REACTED = 0.02
SAME_DRUM_K = 0.5
SMALL_SHARE = 0.05
KEY_SHARE = 0.02  # of the smaller product, below which a compound is only a trace
PUREST = 1e-12  # of a key in the other product


@dataclass(frozen=True, slots=True)
class EndDuties:
    """A column's own duties, as the file states them."""

    condenser: Duty
    reboiler: Duty
    subcooler: Duty | None

    @property
    def cooling_kW(self) -> float:
        return sum(duty.duty_kW or 0.0 for duty in (self.condenser, self.subcooler) if duty)


@dataclass(frozen=True, slots=True)
class Flow:
    """A feed or a product."""

    stream: Material
    kmol_s: Vector
    is_top: bool = False  # a side draw counts with the nearer end

    @property
    def t_C(self) -> float:
        return self.stream.t_C or 0.0

    @property
    def is_vapour(self) -> bool:
        return (self.stream.vapour_fraction or 0.0) > 0.5


@dataclass(frozen=True, slots=True)
class Separation:
    feeds: tuple[Flow, ...]
    products: tuple[Flow, ...]
    top: tuple[Flow, ...]  # what leaves the condenser
    bottom: Flow
    light: int  # the keys' places among the substances
    heavy: int

    def add_products(self, *, is_top: bool) -> Vector:
        return add_flows([each for each in self.products if each.is_top == is_top])

    @property
    def top_vapour_share(self) -> float:
        return float(sum(each.kmol_s.sum() for each in self.top if each.is_vapour) / add_flows(self.top).sum())


def find_ends(unit: Unit, duties: Sequence[Duty]) -> EndDuties:
    own = {duty.name.removeprefix(f"{unit.name} "): duty for duty in duties if duty.unit == unit.name and duty.duty_kW}
    condenser, reboiler = own.pop("condenser", None), own.pop("reboiler", None)
    if not (condenser and reboiler):
        raise Unpredictable("without both a condenser and a reboiler, it has no reflux to hold its products with")
    if None in (condenser.outlet.t_C, condenser.outlet.pressure_bar, reboiler.outlet.t_C, reboiler.outlet.pressure_bar):
        raise Unpredictable("the file lacks the temperature or the pressure of one of its ends")
    ends = EndDuties(condenser, reboiler, own.pop("subcooler", None))
    own.pop("feed", None)  # the part of a live model's reboiler that only warms the feed
    if sum(duty.duty_kW or 0.0 for duty in own.values()) > MOST_SIDE_HEAT * max(ends.cooling_kW, reboiler.duty_kW or 0):
        raise Unpredictable("it has pumparounds or side exchangers, which would have to be set anew")
    return ends


def list_streams(unit: Unit) -> tuple[list[Material], list[Material]]:
    """Its feeds and its products."""
    feeds, products = drop_empty(unit.inlets), drop_empty(unit.outlets)
    if not feeds or len(products) < 2 or any(s.fault or s.t_C is None or not s.fluid for s in (*feeds, *products)):
        raise Unpredictable("the file lacks the state or the composition of one of its feeds or products")
    if any(SMALL_SHARE < (product.vapour_fraction or 0.0) < 1 - SMALL_SHARE for product in products):
        raise Unpredictable("one of its products is stored as both vapour and liquid")
    return feeds, products


def read_separation(unit: Unit, ends: EndDuties, equilibrium: Equilibrium) -> Separation:
    feeds, products = ([_count_flow(stream, equilibrium) for stream in streams] for streams in list_streams(unit))
    fed = add_flows(feeds)
    if np.abs(add_flows(products) - fed).sum() > MOST_REACTED * fed.sum():
        raise Unpredictable("its products do not add up to its feeds, as where compounds react in it")
    bottom = _find_bottom(unit, products, ends, equilibrium)
    others = [each for each in products if each is not bottom]
    top_C = min(each.t_C for each in others)
    top = [replace(each, is_top=True) for each in others if _leaves_condenser(each, top_C, ends)]
    sides = [
        replace(each, is_top=each.t_C < (top_C + bottom.t_C) / 2)
        for each in others
        if not _leaves_condenser(each, top_C, ends)
    ]
    if sum(each.kmol_s.sum() for each in sides) > MOST_SIDE_DRAW * fed.sum():
        raise Unpredictable("it has large side draws, and one reflux cannot hold more than two products")
    light, heavy = _choose_keys(add_flows(top), bottom.kmol_s)
    for feed in feeds if len(feeds) > 1 else ():
        keys_share, main_share = (each[[light, heavy]].sum() / each.sum() for each in (feed.kmol_s, fed - feed.kmol_s))
        if feed.kmol_s.sum() > SMALL_SHARE * fed.sum() and keys_share < main_share / 3:
            raise Unpredictable("one of its feeds is a solvent or a stripping gas, whose flow would have to change")
    return Separation(tuple(feeds), (*top, *sides, bottom), tuple(top), bottom, light, heavy)


def add_flows(flows: Sequence[Flow]) -> Vector:
    total: Vector = np.sum([flow.kmol_s for flow in flows], axis=0)
    return total


def find_feed_stage(stages: dict[int, Stage]) -> int | None:
    """The first from which more liquid runs down than vapour comes up, if the file holds the flows around it."""
    rising = dict(_list_net_flows(stages))
    first = min((number for number, flow in rising.items() if flow < 0), default=None)
    return first if first and (first == 2 or first - 1 in rising) else None


def _list_net_flows(stages: dict[int, Stage]) -> Iterator[tuple[int, float]]:
    for number, stage in stages.items():
        up = stages[number + 1].vapour.molar_flow_kmol_s if number + 1 in stages else None
        if number > 1 and up is not None and stage.liquid.molar_flow_kmol_s is not None:
            yield number, up - stage.liquid.molar_flow_kmol_s


def _find_bottom(unit: Unit, products: Sequence[Flow], ends: EndDuties, equilibrium: Equilibrium) -> Flow:
    """By the last stage's liquid where that is stored, as a column with its own properties has other temperatures."""
    stages = unit.column.stages if unit.column else {}
    if not (last := stages and stages[max(stages)].liquid.fluid):
        return min(products, key=lambda each: abs(each.t_C - (ends.reboiler.outlet.t_C or 0.0)))
    liquid = equilibrium.count_kmol(last)[0]
    return min(products, key=lambda each: np.abs(each.kmol_s / each.kmol_s.sum() - liquid / liquid.sum()).sum())


def _leaves_condenser(product: Flow, coldest_C: float, ends: EndDuties) -> bool:
    return min(abs(product.t_C - t_C) for t_C in (coldest_C, ends.condenser.outlet.t_C or 0.0)) <= SAME_DRUM_K


def _count_flow(stream: Material, equilibrium: Equilibrium) -> Flow:
    assert stream.fluid
    amounts, mass_kg = equilibrium.count_kmol(stream.fluid)
    if stream.fluid.basis == "mole" and stream.molar_flow_kmol_s:
        return Flow(stream, amounts * stream.molar_flow_kmol_s)
    if not stream.mass_flow_kg_s:
        raise Unpredictable("the file lacks the flow of one of its feeds or products")
    return Flow(stream, amounts * stream.mass_flow_kg_s / mass_kg)


def _choose_keys(top: Vector, bottom: Vector) -> tuple[int, int]:
    """Of the compounds that gather at each end, the one that does so least.

    >>> _choose_keys(np.array([10, 39, 1, 1e-6]), np.array([1e-5, 1, 29, 20]))
    (1, 2)
    """
    x_top, x_bottom = (np.maximum(each / each.sum(), PUREST) for each in (top, bottom))
    gathers, amounts = np.log(x_top / x_bottom), top + bottom
    for least in KEY_SHARE * min(top.sum(), bottom.sum()), 1e-4 * amounts.sum():
        lights, heavies = (np.flatnonzero((amounts >= least) & (sign * gathers > 0)) for sign in (1, -1))
        if lights.size and heavies.size:
            return int(lights[gathers[lights].argmin()]), int(heavies[gathers[heavies].argmax()])
    raise Unpredictable("its products are nearly alike")
