"""Fitting a network to a study that has changed since it was drawn or designed."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from extractor.settings.schema import Settings
from extractor.settings.storage import build_storage
from extractor.sites.stage import build_site_schedule
from extractor.workbench.names import rename_in_network
from extractor.workbench.paths import Steps, find_stop, remove_unit, remove_units, walk_path
from pinchcore.display.text import list_names
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.own.description import describe_network, describe_own, describe_paths
from pinchcore.networks.own.evaluation import evaluate_own
from pinchcore.networks.stand_ins import list_stand_ins, pick_stand_ins
from pinchcore.notes import Notes
from pinchcore.periods.schedule import Schedule
from pinchcore.streams import KINDS
from pinchcore.study import Study

Network = Mapping[str, Any]  # as `describe_network` gives it


@dataclass(frozen=True, slots=True)
class Circumstances:
    """What a network was made for. It is written into saved studies."""

    periods: tuple[str, ...] = ()
    stand_ins: tuple[str, ...] = ()  # the utilities that it could use though the user did not have them
    standing: tuple[str, ...] = ()  # the ids of today's units

    @classmethod
    def of(cls, schedule: Schedule | None, today: Design | None, stand_ins: Iterable[str]) -> "Circumstances":
        periods = schedule.periods if schedule else ()
        standing = (unit.id for unit in today.network.exchangers if unit.owned_area_m2) if today else ()
        return cls(tuple(period.label for period in periods), tuple(sorted(set(stand_ins))), tuple(standing))


@dataclass(frozen=True, slots=True)
class FittedNetwork:
    network: Network
    lost: tuple[str, ...]  # the ids of the units that are taken out
    gone: tuple[str, ...]  # the streams, utilities and units of today's for want of which they are

    def describe_loss(self) -> str:
        verb = "is" if len(self.gone) == 1 else "are"
        return f"lost {list_names(self.lost)}, as {list_names(self.gone)} {verb} no longer there"


def fit_network(
    network: Network, made_for: Circumstances, schedule: Schedule, today: Design | None, tank: str | None
) -> FittedNetwork:
    """The network without the units that have lost a side, and for the periods and the plant that there now are.

    A usual utility that the user has deleted is still held in reserve under its name, and counts as gone all the same.
    """
    network = _fit_periods(network, made_for.periods, schedule, tank)
    network = _follow_todays_utilities(network, made_for.standing, today) if today else network
    deleted = set(pick_stand_ins(schedule.utility_by_name.values(), schedule)) - set(made_for.stand_ins)
    kinds = {name: schedule.side(name).kind for name in {*schedule.streams, *schedule.utility_by_name}}
    homes, missing = {unit.id: unit for unit in today.network.exchangers} if today else {}, dict[str, list[str]]()
    for unit in network["exchangers"]:
        home = homes.get(unit["id"]) if _is_owned(unit) else None
        barred = deleted - {home.hot, home.cold} if home else deleted
        sides = ((kind, unit[kind]) for kind in KINDS if unit[kind] != tank)
        gone = [name for kind, name in sides if kinds.get(name) != kind or name in barred]
        if gone or (_is_owned(unit) and not home):
            missing[unit["id"]] = gone or [f"today's {unit['id']}"]
    names = dict.fromkeys(name for each in missing.values() for name in each)
    return FittedNetwork(remove_units(network, missing) if missing else network, tuple(missing), tuple(names))


def _is_owned(unit: Mapping[str, Any]) -> bool:
    return unit.get("equipment") in ("existing", "moved")


def _follow_todays_utilities(network: Network, earlier: Collection[str], today: Design) -> Network:
    """The network with today's heaters and coolers as they now are. `earlier` has the ids that today's units had.

    Where the file names no utility, they follow from those on offer and their prices, which is no work on the plant.
    """
    if not any(map(_is_owned, network["exchangers"])):
        return network
    streams, paths = today.schedule.streams, deepcopy(dict(network["paths"]))
    units = {unit["id"]: unit for unit in network["exchangers"]}
    todays = {unit["id"]: unit for unit in describe_network(today)["exchangers"] if _is_owned(unit)}

    def list_served(path: Steps, among: Mapping[str, Any]) -> list[str]:
        found = (among[stop.step] for stop in walk_path(path) if stop.step in among)
        return [u["id"] for u in found if u.get("equipment") == "existing" and not {u["hot"], u["cold"]} <= {*streams}]

    for name, todays_path in describe_paths(today).items():
        path = paths.setdefault(name, [])
        was, now = list_served(path, units), list_served(todays_path, todays)
        if set(was) <= set(now) <= set(earlier):
            units |= {key: {**units[key], **{kind: todays[key][kind] for kind in KINDS}} for key in was}
            continue
        now = [key for key in now if key in was or key not in units]
        for key in was[:-1]:
            remove_unit(path, key)
        steps, index = (find_stop(path, was[-1]).steps, find_stop(path, was[-1]).index) if was else (path, len(path))
        steps[index : index + 1] = now
        units = {key: unit for key, unit in units.items() if key not in was} | {key: todays[key] for key in now}
    return {**network, "exchangers": list(units.values()), "paths": paths}


def fit_own_network(
    before: Study, after: Study, settings: Settings, renamed: Mapping[str, str]
) -> tuple[Network | None, list[str]]:
    """The user's network of the earlier study, for the later one; None if it fits as it is. Then what to tell them."""
    network, own = before.settings["network"], before.find_design(DesignKind.OWN)
    if (schedule := build_site_schedule(after, settings, Notes()) or after.schedule) is None:
        return None, []
    made_for = Circumstances.of(before.schedule, before.adapted or before.today, list_stand_ins(own) if own else ())
    standing = after.adapted or after.today
    has_tank = network.get("tank") and schedule.cycle_h
    storage = build_storage(settings, schedule, after.duties, Notes()) if has_tank else None
    fitted = fit_network(
        rename_in_network(network, renamed), made_for, schedule, standing, storage.name if storage else None
    )
    if fitted.network == network:
        return None, []
    schedule = schedule.at(settings.min_approach_K or schedule.basis.dt_min_K)
    closed = evaluate_own(fitted.network, schedule, standing, storage)
    notices = [f"Your network has {fitted.describe_loss()}."] if fitted.lost else []
    kept = {unit["id"] for unit in fitted.network["exchangers"]}
    sides = (side for u in closed.design.network.exchangers if u.id not in kept for side in (u.hot, u.cold))
    if notices and (taken := dict.fromkeys(side for side in sides if side in schedule.utility_by_name)):
        notices[0] += f" New units on {list_names(taken)} make up for that."
    return describe_own(closed), notices


def _fit_periods(network: Network, periods: Sequence[str], schedule: Schedule, tank: str | None) -> Network:
    """A period that stays keeps its duties and shares. Those of a new one are left blank, to be worked out."""
    if len(periods) in (0, 1, len(schedule.periods)):
        return network

    def pick(values: Sequence[float], blank: float | None = None) -> list[float | None]:
        return [dict(zip(periods, values, strict=False)).get(period.label, blank) for period in schedule.periods]

    def fit_path(path: Sequence[Any]) -> list[Any]:
        return [step if isinstance(step, str) else {"split": list(map(fit_branch, step["split"]))} for step in path]

    def fit_branch(branch: Mapping[str, Any]) -> dict[str, Any]:
        shares = {"fractions": pick(branch["fractions"])} if "fractions" in branch else {}
        return {**branch, **shares, "path": fit_path(branch["path"])}

    units = [
        {**unit, "duties_kW": pick(unit["duties_kW"], 0.0 if tank in (unit["hot"], unit["cold"]) else None)}
        if "duties_kW" in unit
        else unit
        for unit in network["exchangers"]
    ]
    return {**network, "exchangers": units, "paths": {name: fit_path(path) for name, path in network["paths"].items()}}


def match_utilities(before: Schedule | None, after: Schedule | None) -> dict[str, str]:
    """The new name of each utility that is no longer on offer, where a newcomer has its kind and temperatures."""
    if before is None or after is None:
        return {}
    was, now = _list_levels(before), _list_levels(after)
    newcomers = {level: name for name, level in now.items() if name not in was}
    return {name: newcomers[level] for name, level in was.items() if name not in now and level in newcomers}


def _list_levels(schedule: Schedule) -> dict[str, tuple[str, float, float]]:
    utilities = schedule.utility_by_name.values()
    spare = pick_stand_ins(utilities, schedule)
    return {each.name: (each.kind, each.t_in_C, each.t_out_C) for each in utilities if each.name not in spare}
