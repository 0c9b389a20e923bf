"""From a network's dictionary to its design. It takes milliseconds, and needs no compiled search."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pinchcore.errors import InputError
from pinchcore.networks.checking import Fault, find_faults
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.end_utilities import finish_streams
from pinchcore.networks.evaluation import evaluate_periods, find_sides
from pinchcore.networks.model import Network, Networks, list_ids, remove_idle
from pinchcore.networks.own.balances import Balances
from pinchcore.networks.own.blanks import fill_blanks
from pinchcore.networks.own.draft import Draft, DraftUnit, pick_period_value, read_draft
from pinchcore.networks.own.naming import name_new_units
from pinchcore.networks.own.structure import build_exchangers, fit_draft
from pinchcore.networks.own.tank_balance import balance_tank
from pinchcore.notes import phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.tank import Storage, Tank


@dataclass(frozen=True, slots=True)
class OwnDesign:
    design: Design
    faults: tuple[Fault, ...]  # why it could not be built; none if it is valid
    departures: tuple[Fault, ...]  # where the design is not what was given: units added, left out or given other duties
    worked_out: tuple[str, ...]  # the units whose duty was blank
    locked: frozenset[str]
    follows_flows: bool  # some unit has a single duty, which is scaled to each of several periods
    draft: Draft  # as it was given
    idle: frozenset[str]  # the units that were given no duty, and so are not in the design


def evaluate_own(
    network: Mapping[str, Any],
    schedule: Schedule,
    today: Design | None = None,
    storage: Storage | None = None,
    *,
    keeps_areas: bool = False,
) -> OwnDesign:
    """Size and cost the user's network. A poor one has faults; only a malformed one raises InputError.

    Units are sized for their duties. With `keeps_areas`, as a rating needs, a unit with a stated area owns it and
    keeps its duty, and a network whose areas are all stated gains no unit.
    """
    return evaluate_draft(read_draft(network), schedule, today, storage, keeps_areas=keeps_areas)


def evaluate_draft(
    draft: Draft, schedule: Schedule, today: Design | None, storage: Storage | None, *, keeps_areas: bool = False
) -> OwnDesign:
    draft = _hold_equipment(draft, schedule) if keeps_areas else draft
    standing = [exchanger.id for exchanger in today.network.exchangers] if today else []
    if today and not schedule.is_steady and any(u.equipment != "new" and u.id in standing for u in draft.units):
        schedule = _run_as_today(schedule, today.schedule)
    draft = fit_draft(draft, schedule, storage.name if storage else None)
    exchangers = build_exchangers(draft, today)
    is_standing = any(exchanger.owned_area_m2 for exchanger in exchangers)
    owned_splits = today.network.owned_splits if today and is_standing else None
    if keeps_areas:
        areas = {unit.id: unit.area_m2 for unit in draft.units}
        exchangers = tuple(replace(each, owned_area_m2=areas[each.id] or each.owned_area_m2) for each in exchangers)
    bare = Network(exchangers, {}, _build_tank(draft, storage), owned_splits)
    networks = _foul_as_today(remove_idle(_settle_periods(draft, bare, schedule)), None if keeps_areas else today)
    if not (keeps_areas and all(unit.area_m2 for unit in draft.units)):
        networks = _finish_what_can_be(networks, schedule)
    design = name_new_units(
        evaluate_periods(DesignKind.OWN, networks, schedule), {unit.id for unit in draft.units}, standing
    )
    return OwnDesign(
        design,
        tuple(find_faults(design, today)),
        tuple(_find_departures(draft, design)),
        tuple(unit.id for unit in draft.units if any(map(math.isnan, unit.duties_kW))),
        frozenset(unit.id for unit in draft.units if unit.is_locked),
        len(networks) > 1 and any(len(unit.duties_kW) == 1 and unit.duties_kW[0] > 0 for unit in draft.units),
        draft,
        frozenset(unit.id for unit in draft.units if not any(unit.duties_kW)),
    )


def _foul_as_today(networks: Networks, today: Design | None) -> Networks:
    """An existing unit has in each case the coefficient that it has there today."""
    if today is None or len(today.networks) != len(networks):
        return networks
    fouled = []
    for network, now in zip(networks, today.networks, strict=True):
        shares = {each.id: each.u_share for each in now.exchangers}
        units = (replace(each, u_share=shares[each.id]) if each.owned_area_m2 else each for each in network.exchangers)
        fouled.append(replace(network, exchangers=tuple(units)))
    return tuple(fouled)


def _run_as_today(schedule: Schedule, today: Schedule) -> Schedule:
    """As in a retrofit, each case's streams start and end where today's plant is counted to bring them."""
    alike = {stream.name for stream in set(schedule.basis.streams) & set(today.basis.streams)}
    basis, periods = schedule.basis, []
    for period, now in zip(schedule.periods, today.periods, strict=True):
        streams = (now.problem.stream_by_name.get(s.name) if s.name in alike else s for s in period.problem.streams)
        periods.append(replace(period, problem=replace(period.problem, streams=tuple(filter(None, streams)))))
    if len(periods) == 1:  # each unit's one duty is that of the one case, and must not be scaled as those ends move
        moved = {s.name: s for s in set(periods[0].problem.streams) - set(schedule.periods[0].problem.streams)}
        basis = replace(basis, streams=tuple((basis.stream_by_name | moved).values()))
    return replace(schedule, basis=basis, periods=tuple(periods))


def _hold_equipment(draft: Draft, schedule: Schedule) -> Draft:
    """For a steady plant, a network over several periods is set as in its busiest. A unit idle then stays in place."""
    units = [replace(unit, is_locked=True) if unit.area_m2 else unit for unit in draft.units]
    periods = max((len(unit.duties_kW) for unit in units), default=1)
    if periods == 1 or not schedule.is_steady or any(len(unit.duties_kW) not in (1, periods) for unit in units):
        return replace(draft, units=tuple(units))
    busiest = max(range(periods), key=lambda index: sum(pick_period_value(unit.duties_kW, index) for unit in units))
    units = [replace(u, duties_kW=(pick_period_value(u.duties_kW, busiest) or 1e-6 * max(u.duties_kW),)) for u in units]
    paths = {name: own[busiest : busiest + 1] or own for name, own in draft.paths.items()}
    return replace(draft, units=tuple(units), paths=paths)


def _build_tank(draft: Draft, storage: Storage | None) -> Tank | None:
    on_tank = [unit for unit in draft.units if storage and storage.name in (unit.hot, unit.cold)]
    if storage is None or not on_tank:
        return None
    if draft.tank_C is None:
        remedy = 'Give the temperatures of its hot and its cold layer: "tank": {"hot_C": 90, "cold_C": 50}.'
        raise InputError(f"{on_tank[0].id} is on a tank that is not described", place=on_tank[0].place, remedy=remedy)
    return Tank(storage, *draft.tank_C)


def _settle_periods(draft: Draft, bare: Network, schedule: Schedule) -> Networks:
    def settle(draft: Draft) -> Networks:
        return tuple(_settle_period(draft, bare, schedule, index) for index in range(len(schedule.periods)))

    networks = settle(draft)
    if balanced := balance_tank(draft, networks, schedule):
        networks = settle(balanced)
    tank_name = bare.tank.storage.name if bare.tank else None
    if any(each.duty_kW and tank_name in (each.hot, each.cold) for network in networks for each in network.exchangers):
        return networks
    return tuple(replace(network, tank=None) for network in networks)


def _settle_period(draft: Draft, bare: Network, schedule: Schedule, index: int) -> Network:
    exchangers = tuple(
        replace(exchanger, duty_kW=_find_duty_kW(unit, schedule, index))
        for exchanger, unit in zip(bare.exchangers, draft.units, strict=True)
    )
    paths = {name: pick_period_value(own, index) for name, own in draft.paths.items()}
    on_utility = frozenset(unit.id for unit in draft.units if {unit.hot, unit.cold} & schedule.utility_by_name.keys())
    locked = frozenset(
        u.id for u in draft.units if u.is_locked and not math.isnan(pick_period_value(u.duties_kW, index))
    )
    network = replace(bare, exchangers=exchangers, paths=paths)
    most = _list_taking_most(network, on_utility, [unit.id for unit in draft.units if unit.takes_most])
    closing = on_utility - set(most)
    sides = {each.id: find_sides(each, schedule, bare.tank) for each in exchangers if each.id not in closing}
    return fill_blanks(Balances(network, schedule.periods[index].problem, closing, locked, most, sides))


def _list_taking_most(network: Network, on_utility: Collection[str], asked: Collection[str]) -> tuple[str, ...]:
    """Of the blank units: those asked for, the tank's, and a heater or cooler that has a blank one after it."""
    blank = {each.id: each for each in network.exchangers if math.isnan(each.duty_kW)}
    tank_name = network.tank.storage.name if network.tank else None
    most = [key for key, each in blank.items() if key in asked or tank_name in (each.hot, each.cold)]
    for path in network.paths.values():
        most += [key for key in list_ids(path) if key in blank and key in on_utility][:-1]
    return tuple(dict.fromkeys(most))


def _find_duty_kW(unit: DraftUnit, schedule: Schedule, index: int) -> float:
    """A single duty is for the streams as given, and follows the one of them that has the smaller share of its heat."""
    flowing, given = schedule.periods[index].problem.stream_by_name, schedule.basis.stream_by_name
    names = [name for name in (unit.hot, unit.cold) if name in schedule.streams]
    if not all(name in flowing for name in names):
        return 0.0
    if len(unit.duties_kW) > 1:
        return unit.duties_kW[index]
    return unit.duties_kW[0] * min(flowing[n].duty_kW / given.get(n, schedule.streams[n]).duty_kW for n in names)


def _finish_what_can_be(networks: Networks, schedule: Schedule) -> Networks:
    try:
        return finish_streams(networks, schedule)
    except InputError:  # the rules leave some stream no utility, which the faults then tell
        return networks


def _find_departures(draft: Draft, design: Design) -> Iterator[Fault]:
    schedule, units = design.schedule, {unit.exchanger.id: unit for unit in design.units}
    for given in draft.units:
        if (unit := units.pop(given.id, None)) is None:
            yield Fault(given.id, f"{given.id} has no heat to pass, and is left out")
            continue
        for index, (period, duty) in enumerate(zip(schedule.periods, unit.duties_kW, strict=True)):
            asked = given.duties_kW[index] if len(given.duties_kW) > 1 else _find_duty_kW(given, schedule, index)
            if abs(duty - asked) > 1e-3 * asked:
                when = "" if schedule.is_steady else f" in {period.label}"
                text = "{} does {:,.1f kW}{}, not {:,.1f (kW)}, to close the balance"
                yield Fault(given.id, phrase(text, given.id, duty, when, asked))
                break
    for key, unit in units.items():
        hot, cold = unit.exchanger.hot, unit.exchanger.cold
        stream, utility = (cold, hot) if unit.service == "heater" else (hot, cold)
        added = f"the {unit.service} {key} on {utility} is added"
        short = phrase("{}{:,.1f kW}", "" if schedule.is_steady else "up to ", max(unit.duties_kW))
        yield Fault(key, phrase("{} is left {} short of its target, so {}", stream, short, added))
