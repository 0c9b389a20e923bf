"""A network rated in one case: temperatures, utility use, bypasses, overloads and missed targets."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from pinchcore.economics.steam import find_mains, find_net_loads
from pinchcore.networks.design import Design, Duties, Run
from pinchcore.networks.hardware.allowances import add_along
from pinchcore.networks.hardware.drops import FLOW_EXPONENT, list_units_on
from pinchcore.networks.sizing import Rating, size_exchanger
from pinchcore.problem import Problem
from pinchcore.rating.circuit import WorkingUnit, build_circuit
from pinchcore.rating.equipment import Case, Installation, InstalledUnit
from pinchcore.rating.exchanger import Surface
from pinchcore.rating.shortfalls import MISSED_ABOVE, MissedTarget, Shortfalls, price_loads
from pinchcore.rating.solver import solve_duties
from pinchcore.streams import Kind, compare_flows
from pinchcore.targets.cascade import Floats

State = Literal["", "bypassed", "overloaded", "idle", "not rated"]

BYPASSED_BELOW = 0.995  # of its area in use


@dataclass(frozen=True, slots=True)
class RatedUnit:
    unit: InstalledUnit
    run: Run | None  # None where one of its streams does not flow
    state: State
    load: float | None = None  # the area that the duty asked of it needs, over the area that it has
    bypassed_stream: str = ""  # the one that it would drive past its target
    bypass_share: float | None = None  # of that stream's flow to it; None where the stream is level

    @property
    def duty_kW(self) -> float:
        return self.run.duty_kW if self.run else 0.0


@dataclass(frozen=True, slots=True)
class Gain:
    """What cleaning or enlarging one exchanger, and no other, would bring in the hours of a case."""

    unit: str
    saving_per_year: float
    recovery_kW: float
    loads: Duties = ()  # that are saved


@dataclass(frozen=True, slots=True)
class CaseRating:
    network: Design
    case: Case
    units: tuple[RatedUnit, ...]
    missed_targets: tuple[MissedTarget, ...]
    loads: Duties  # without the steam that the network raises and uses itself
    is_converged: bool
    cleaning: tuple[Gain, ...] = ()  # the best first
    fouling_loads: Duties = ()  # what the case takes more than with every exchanger clean
    drops_kPa: Mapping[str, float] = field(default_factory=dict)  # by stream, where any is known

    @property
    def utility_cost(self) -> float:
        """For the hours of the case, as are its other costs."""
        return price_loads(self.network.problem, self.case, self.loads)

    @property
    def fouling_cost(self) -> float:
        return price_loads(self.network.problem, self.case, self.fouling_loads)

    @property
    def missed_heat_cost(self) -> float:
        """Of making up the missed targets that no later stream takes up."""
        return sum((miss.cost for miss in self.missed_targets), 0.0)

    @property
    def subject(self) -> str:
        return "today's plant" if self.network.is_today else f"the {self.network.name.replace('_', ' ')} network"

    @property
    def duties_kW(self) -> dict[str, float]:
        return {rated.unit.exchanger.id: rated.duty_kW for rated in self.units}

    @property
    def recovery_kW(self) -> float:
        return sum(rated.duty_kW for rated in self.units if rated.unit.service == "process")

    def list_units(self, state: str) -> list[str]:
        return [rated.unit.exchanger.id for rated in self.units if rated.state == state]

    def utility_kW(self, kind: Kind) -> float:
        service = "heater" if kind == "hot" else "cooler"
        return sum(rated.duty_kW for rated in self.units if rated.unit.service == service)


def rate_case(installation: Installation, case: Case) -> CaseRating:
    links = build_circuit(installation, case)
    solution = solve_duties(links)
    rated = {link.unit.exchanger.id: _rate_unit(link, index, solution.duties_kW) for index, link in enumerate(links)}
    units = tuple(rated.get(unit.exchanger.id) or RatedUnit(unit, None, "idle") for unit in installation.units)
    missed = Shortfalls(installation, case).list_missed({key: unit.duty_kW for key, unit in rated.items()})
    loads = list_bought(installation.problem, links, solution.duties_kW)
    drops = _scale_drops(installation, case, units)
    return CaseRating(installation.design, case, units, missed, loads, solution.is_converged, drops_kPa=drops)


def _scale_drops(installation: Installation, case: Case, units: Sequence[RatedUnit]) -> dict[str, float]:
    """Each unit's drop goes with the flow through it. A bypass is taken as shut."""
    design, drops_kPa = installation.design, {}
    runs = {rated.unit.exchanger.id: rated.run for rated in units}
    for stream in (stream for stream in case.streams if design.find_drop(stream.name)):
        flow, own = compare_flows(stream, design.schedule.streams[stream.name]), {}
        for unit in list_units_on(design, stream):
            if (run := runs[unit.exchanger.id]) and (drop_kPa := unit.find_drop_kPa(stream.kind)):
                ratio = flow * run.find_fraction(stream.kind) / unit.hardest_run.find_fraction(stream.kind)
                own[unit.exchanger.id] = drop_kPa * ratio**FLOW_EXPONENT
        drops_kPa[stream.name] = add_along(installation.network.paths[stream.name], own)
    return drops_kPa


def list_bought(problem: Problem, links: Sequence[WorkingUnit], duties_kW: Floats) -> Duties:
    """The utilities' loads, without the steam that the network raises and uses itself."""
    utilities, loads = problem.utility_by_name, defaultdict[str, float](float)
    for link, duty in zip(links, duties_kW.tolist(), strict=True):
        if link.unit.utility:
            loads[link.unit.exchanger.hot if link.unit.service == "heater" else link.unit.exchanger.cold] += duty
    return tuple((utilities[name], load) for name, load in find_net_loads(loads, find_mains(utilities)).items())


def _rate_unit(link: WorkingUnit, index: int, duties: Floats) -> RatedUnit:
    unit, surface, duty = link.unit, link.surface, float(duties[index])
    hot_inlet, cold_inlet = link.find_inlets(duties)
    rating = _find_temperatures(surface, hot_inlet, cold_inlet, duty)
    run = Run(duty, rating, surface.hot.fraction or 1.0, surface.cold.fraction or 1.0)
    if unit.is_held or math.isinf(unit.area_m2):
        return RatedUnit(unit, run, "not rated")
    room, kind = min((limit.room_kW - float(limit.taken @ duties), limit.kind) for limit in link.limits)
    if unit.utility and duty and room - duty > MISSED_ABOVE * link.most_kW:
        return RatedUnit(unit, run, "overloaded", _find_load(surface, hot_inlet, cold_inlet, room))
    load = _find_load(surface, hot_inlet, cold_inlet, duty) if duty else 0.0
    if unit.utility:
        return RatedUnit(unit, run, "" if duty else "idle", load)
    if room - duty > 1e-6 * link.most_kW:
        return RatedUnit(unit, run, "" if duty else "idle", float(duty > 0))
    if load is None or load >= BYPASSED_BELOW:
        return RatedUnit(unit, run, "", load or 1.0)
    share = _find_bypass_share(surface, kind, hot_inlet, cold_inlet, duty)
    return RatedUnit(unit, run, "bypassed", load, getattr(unit.exchanger, kind), share)


def _find_load(surface: Surface, hot_inlet: float, cold_inlet: float, duty_kW: float) -> float | None:
    """None for a duty that no area could do."""
    flux = surface.find_flux(hot_inlet, cold_inlet, duty_kW)
    return duty_kW / flux / surface.area_m2 if flux > 0 else None


def _find_temperatures(surface: Surface, hot_inlet: float, cold_inlet: float, duty_kW: float) -> Rating:
    """With the installed area, and the U that it has in this case. A bypassed stream leaves mixed again."""
    hot, cold = surface.hot, surface.cold
    hot_part = hot.curve.cut(hot_inlet, hot_inlet + hot.span_kW(duty_kW))
    cold_part = cold.curve.cut(cold_inlet, cold_inlet + cold.span_kW(duty_kW))
    rating = size_exchanger(hot_part, cold_part, duty_kW or 1.0, 1.0, surface.u_share)
    ends = rating.hot_in_C - rating.hot_out_C, rating.cold_out_C - rating.cold_in_C, rating.hot_in_C - rating.cold_in_C
    return replace(
        rating,
        u_kW_m2K=1 / (1 / rating.u_kW_m2K + surface.fouling_m2K_kW),
        area_m2=surface.area_m2,
        f_correction=surface.find_correction(*ends) if rating.approach_K > 0 else 1.0,
        shells=surface.shells.count,
    )


def _find_bypass_share(surface: Surface, kind: Kind, hot_inlet: float, cold_inlet: float, duty: float) -> float | None:
    """The share of one side's flow that must go round, for the whole area to pass no more than the duty."""
    from scipy.optimize import brentq

    if not duty:
        return 1.0
    side = getattr(surface, kind)

    def excess(share: float) -> float:
        narrowed = replace(surface, **{kind: replace(side, fraction=side.fraction * (1 - share))})
        return narrowed.find_flux(hot_inlet, cold_inlet, duty) * surface.area_m2 - duty

    most = 1 - 1e-9
    if side.curve.segments[-1].is_level or not excess(0.0) > 0 > excess(most):
        return None
    return float(brentq(excess, 0.0, most, xtol=1e-5))
