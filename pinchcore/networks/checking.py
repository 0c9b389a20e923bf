"""The check that a network can be built as its problem asks."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from pinchcore.display.text import generate_free_names, list_names
from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.networks.evaluation import SLACK_K, SLACK_SHARE, evaluate_periods, find_sides, place_units
from pinchcore.networks.model import Network, Split, count_splits, list_ids, rename_units, walk_steps
from pinchcore.notes import Words, join_phrases, phrase
from pinchcore.notes.wording import TERMINAL
from pinchcore.periods.schedule import Schedule
from pinchcore.problem import Problem

PREFIXES = {"process": "X", "charge": "T", "draw": "T", "heater": "H", "cooler": "C"}
LONG_PREFIXES = PREFIXES | {"heater": "HU", "cooler": "CU"}  # where H1 or C1 could mean something else


@dataclass(frozen=True, slots=True)
class Fault:
    subject: str  # the id of a unit, or the name of a stream
    text: Words  # a sentence without its full stop, which names the subject
    periods: tuple[int, ...] = ()  # those in which it shows, unless it is of the whole network


def find_faults(design: Design, today: Design | None = None) -> list[Fault]:
    """Why the network could not be built. What `today`'s plant already does is allowed."""
    faults: list[Fault] = []
    for index, (period, network) in enumerate(zip(design.schedule.periods, design.networks, strict=True)):
        faults += (replace(fault, periods=(index,)) for fault in _find_stream_faults(period.problem, network, today))
    standing = {unit.exchanger.id: unit for unit in today.units} if today else {}
    for unit in design.units:
        faults += _find_unit_faults(design, unit, None if unit.exchanger.is_new else standing.get(unit.exchanger.id))
    alike = defaultdict[tuple[str, str], list[Fault]](list)
    for fault in (*faults, *_find_tank_faults(design)):
        alike[fault.subject, TERMINAL.word(fault.text)].append(fault)
    return [_name_periods(same, design.schedule) for same in alike.values()]


def _name_periods(same: list[Fault], schedule: Schedule) -> Fault:
    """One fault that shows alike in several periods. Nothing need be said where it shows in all."""
    periods = tuple(dict.fromkeys(index for fault in same for index in fault.periods))
    if len(periods) in (0, len(schedule.periods)):
        return replace(same[0], periods=periods)
    labels = list_names(schedule.periods[index].label for index in periods)
    return Fault(same[0].subject, same[0].text + f", in the period{'s' * (len(periods) > 1)} {labels}", periods)


def _find_tank_faults(design: Design) -> Iterator[Fault]:
    """A tank that is drawn as fast as it is charged has no capacity, so rounding is judged by the heat that passes."""
    if tank := design.tank:
        slack_kWh = SLACK_SHARE * max(10 * tank.capacity_kWh, design.cycle_kWh("charge"))
        if abs(tank.stored_kWh[-1] - tank.stored_kWh[0]) > slack_kWh:
            yield Fault(tank.storage.name, "the tank does not end its cycle where it began")


def _find_stream_faults(problem: Problem, network: Network, today: Design | None) -> Iterator[Fault]:
    placed, on_stream = place_units(network), defaultdict[str, dict[str, float]](dict)
    for exchanger in network.exchangers:
        on_stream[exchanger.hot][exchanger.id] = on_stream[exchanger.cold][exchanger.id] = exchanger.duty_kW
    for name in (name for name in placed if placed[name] and name not in problem.stream_by_name):
        yield Fault(name, f"{name} exchanges heat while it does not flow")
    for name, stream in problem.stream_by_name.items():
        path = network.paths.get(name, ())
        if Counter(list_ids(path)) != Counter(on_stream[name].keys()):
            yield Fault(name, f"the path of {name} does not hold its exchangers once each")
        excess = sum(on_stream[name].values()) / stream.duty_kW - 1
        if excess > SLACK_SHARE:
            last = next(reversed(placed.get(name, {})), name)
            yield Fault(last, phrase("{} leaves {} {:,.1f kW} past its target", last, name, excess * stream.duty_kW))
        elif excess < -SLACK_SHARE and not stream.soft:
            yield Fault(name, phrase("{} is left {:,.1f kW} short of its target", name, -excess * stream.duty_kW))
        for key, (_, end, share) in placed.get(name, {}).items():
            if share < 1 and end > problem.rules.reach_kW(stream) * (1 + SLACK_SHARE):
                yield Fault(key, f"{key} drives a branch of {name} past the end of its curve")
        splits = [[branch.fraction for branch in step.branches] for step in walk_steps(path) if isinstance(step, Split)]
        if any(min(fractions) <= 0 or abs(sum(fractions) - 1) > 1e-9 for fractions in splits):
            yield Fault(name, f"the split fractions of {name} do not add up")
        was_split = today is not None and count_splits(today.network.paths.get(name, ())) > 0
        if splits and not problem.rules.may_split(stream) and not was_split:
            yield Fault(name, f"{name} is split, though the settings forbid that")


def _find_unit_faults(design: Design, unit: SizedExchanger, standing: SizedExchanger | None) -> Iterator[Fault]:
    problem, key = design.problem, unit.exchanger.id
    hot, cold = find_sides(unit.exchanger, design.schedule, design.tank)
    if (hot.kind, cold.kind) != ("hot", "cold") or not (standing or problem.rules.may_match(hot, cold)):
        yield Fault(key, f"{key} matches {hot.name} with {cold.name}, which is forbidden")
    smallest = problem.rules.smallest_duty_kW if unit.service == "process" and not standing else 0.0
    for index, run in enumerate(unit.runs):
        if run is None:
            continue
        least_K = problem.approach_K(hot, cold)
        if standing and (before := standing.runs[index]):
            least_K = min(least_K, before.rating.approach_K)
        if (approach_K := run.rating.approach_K) < least_K - SLACK_K:
            tight = phrase("{} approaches to {:.4g K}, under the {:.4g K} allowed", key, approach_K, least_K)
            crossed = phrase("in {} the temperatures cross by {:.4g K}", key, -approach_K)
            yield Fault(key, tight if approach_K >= 0 else crossed, (index,))
        hot_in_C, cold_in_C = run.rating.hot_in_C - SLACK_K, run.rating.cold_in_C + SLACK_K
        if not (standing or problem.rules.keeps_limits(hot, cold, hot_in_C, cold_in_C)):
            yield Fault(
                key, f"in {key}, {hot.name} or {cold.name} enters beyond the other's temperature limit", (index,)
            )
        if not run.duty_kW > smallest * (1 - SLACK_SHARE):
            yield Fault(key, f"{key} is too small", (index,))


def check_design(design: Design, today: Design | None = None) -> Design:
    """The design with its new units numbered. No designed network reaches the user except through here."""
    design = name_units(design, [exchanger.id for exchanger in today.network.exchangers] if today else ())
    if faults := find_faults(design, today):
        found = TERMINAL.word(join_phrases((fault.text for fault in faults), "; ", 5))
        raise RuntimeError(f"the {design.name} network failed its check: {found}")
    return design


def name_units(design: Design, taken: Collection[str] = ()) -> Design:
    """The design with its new units numbered, and in that order. None is given an id that is `taken`."""
    names = _number_units(design, taken)
    networks = []
    for network in design.networks:
        by_id = {exchanger.id: exchanger for exchanger in network.exchangers}
        exchangers = tuple(replace(by_id[old], id=new) for old, new in names.items())
        paths = {name: rename_units(network.paths.get(name, ()), names) for name in design.schedule.streams}
        networks.append(replace(network, exchangers=exchangers, paths=paths))
    return evaluate_periods(design.kind, tuple(networks), design.schedule)


def _number_units(design: Design, taken: Collection[str]) -> dict[str, str]:
    """X1, X2, ... from the hottest down, then the tank's T, heaters H and coolers C. Existing units keep theirs."""
    prefixes, streams = PREFIXES, design.schedule.streams
    # Textbook streams are called H1 and C1, and a heater H1 beside them would mislead.
    if any(f"{prefix}{number}" in streams for prefix in "HC" for number in range(1, 10)):
        prefixes = LONG_PREFIXES
    order = sorted(
        design.units, key=lambda u: (list(prefixes).index(u.service), -u.rating.hot_in_C, -u.rating.cold_out_C)
    )
    kept = {unit.exchanger.id for unit in order if unit.exchanger.owned_area_m2}
    fresh = {prefix: generate_free_names(prefix, {*taken, *kept, *streams}) for prefix in prefixes.values()}
    return {
        unit.exchanger.id: unit.exchanger.id if unit.exchanger.id in kept else next(fresh[prefixes[unit.service]])
        for unit in order
    }
