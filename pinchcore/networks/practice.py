"""Where a network breaks the rules of practice. What a plant already has is not judged."""

from collections import Counter
from collections.abc import Iterator

from pinchcore.networks.checking import Fault
from pinchcore.networks.design import Design, Unit
from pinchcore.networks.evaluation import SLACK_SHARE, place_units
from pinchcore.networks.model import count_splits


def find_breaches(design: Design) -> list[Fault]:
    """Each has the id of a unit for its subject."""
    new = [unit for unit in design.units if unit.exchanger.is_new]
    found = (*_find_reaction_heat(design, new), *_find_crowds(design, new), *_find_trifles(design, new))
    return list(dict.fromkeys((*found, *_find_trickles(design))))


def _find_reaction_heat(design: Design, units: list[Unit]) -> Iterator[Fault]:
    practice = design.problem.rules.practice
    matches = [u.exchanger for u in units if u.service == "process"] if practice.reactors else []
    matches = [match for match in matches if (match.hot, match.cold) not in practice.standing_matches]
    for period, network in zip(design.schedule.periods, design.networks, strict=True):
        placed = place_units(network) if matches else {}
        for match in matches:
            for name, other in (match.hot, match.cold), (match.cold, match.hot):
                if name in practice.reactors and match.id in placed[name]:
                    stream, (start, end, _) = period.problem.stream_by_name[name], placed[name][match.id]
                    first, last = practice.reaction_span_kW(stream)
                    if min(end, last) - max(start, first) > SLACK_SHARE * stream.duty_kW:
                        yield Fault(match.id, f"{match.id} ties the heat of reaction in {name} to {other}")


def _find_crowds(design: Design, units: list[Unit]) -> Iterator[Fault]:
    practice = design.problem.rules.practice
    counts = Counter(name for unit in design.units for name in (unit.exchanger.hot, unit.exchanger.cold))
    for exchanger in (unit.exchanger for unit in units):
        for name in exchanger.hot, exchanger.cold:
            if name in practice.columns and counts[name] > practice.most_on_column:
                text = f"{exchanger.id} is one of {counts[name]} units on {name}, a condenser or reboiler"
                yield Fault(exchanger.id, text)


def _find_trifles(design: Design, units: list[Unit]) -> Iterator[Fault]:
    streams, least = design.schedule.streams, design.problem.rules.practice.least_duty_share
    for unit in units:
        key, sides = unit.exchanger.id, (unit.exchanger.hot, unit.exchanger.cold)
        smallest = min((streams[name] for name in sides if name in streams), key=lambda stream: stream.duty_kW)
        if (share := max(unit.duties_kW) / smallest.duty_kW) < least:
            yield Fault(key, f"{key} does only {_in_per_cent(share, least)} of the duty of {smallest.name}")


def _find_trickles(design: Design) -> Iterator[Fault]:
    least, owned = design.problem.rules.practice.least_branch_share, design.network.owned_splits or {}
    split_anew = {name for name, path in design.network.paths.items() if count_splits(path) > owned.get(name, 0)}
    for unit in design.units:
        key, runs = unit.exchanger.id, [run for run in unit.runs if run]
        shares = min(run.hot_fraction for run in runs), min(run.cold_fraction for run in runs)
        for name, share in zip((unit.exchanger.hot, unit.exchanger.cold), shares, strict=True):
            if name in split_anew and share < least:
                yield Fault(key, f"{key} stands on a branch with only {_in_per_cent(share, least)} of {name}")


def _in_per_cent(share: float, limit: float) -> str:
    """With enough digits to be seen to lie under the limit.

    >>> _in_per_cent(0.02996, 0.03), _in_per_cent(0.00042, 0.03)
    ('2.996 %', '0.042 %')
    """
    shown = (f"{100 * share:.{digits}g}" for digits in range(2, 12))
    return f"{next((text for text in shown if float(text) < 100 * limit), 100 * share)} %"
