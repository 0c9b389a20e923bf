"""Bundles: a few hot and cold lines whose heat capacity flows balance, so that they pass a neck by themselves.

Each bundle saves a unit. They are listed, as annealing finds few: the large matches at a neck freeze early.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pinchcore.networks.recovery.tightening.necks import Neck, Stretch, cascade

Match = tuple[Stretch, Stretch]  # the hot line, and the cold one

MOST_MEMBERS, MOST_OF_A_KIND, BEST_BALANCED = 5, 20, 150  # the last is for each number of hot and of cold lines
SPARE_SHARES = 0.22, 0.36  # of the spare heat, that all bundles together may use; the other lines need the rest
SPARE_PRICE = 10.0  # in units, for all the spare heat at every level
UNITS_PER_LINE = 1.9, 2.2  # what a line is taken to need if it is in no bundle
WHIM = 0.15  # in units: the spread of a bundle's worth between choices
MOST_CHOICES = 3000  # that are kept as the bundles are taken up in turn
SAME_K, NO_FLOW, NO_HEAT = 1e-6, 1e-9, 1e-9


@dataclass(frozen=True, slots=True)
class Bundle:
    duties_kW: dict[Match, float]  # on each line, its matches stand side by side
    before: list[Stretch]  # the pieces of its lines that are left to other units
    after: list[Stretch]
    passed_kW: NDArray[np.float64]  # down through each level

    @property
    def members(self) -> set[int]:
        return {stretch.line for match in self.duties_kW for stretch in match}

    @property
    def units(self) -> int:
        """Each piece that is left will take one."""
        return len(self.duties_kW) + len(self.before) + len(self.after)


class _Choice(NamedTuple):
    worth: float  # in units
    bundles: list[Bundle]
    lines: set[int]
    left_kW: NDArray[np.float64]  # that further bundles may pass


def find_bundles(neck: Neck) -> list[Bundle]:
    """The best for each set of lines, where it takes fewer than two units a line."""
    found, most_kW = [], _allow(neck, SPARE_SHARES[1])
    for hots, colds in _find_balanced(neck.crossing):
        is_hot_larger = sum(hot.flow_kW_K for hot in hots) > sum(cold.flow_kW_K for cold in colds)
        trees = combinations(product(hots, colds), len(hots) + len(colds) - 1)
        laid = (_lay_out(tree, root, neck) for tree in trees for root in (hots if is_hot_larger else colds))
        fitting = [bundle for bundle in laid if bundle and (bundle.passed_kW <= most_kW).all()]
        found += sorted(fitting, key=lambda bundle: _price(bundle, neck))[:1]
    return found


def choose_bundles(bundles: Sequence[Bundle], neck: Neck, random: Random) -> list[Bundle]:
    """A good set that shares no line. It differs from call to call, as its worth shows only in a whole network."""
    allowed_kW, per_line = _allow(neck, random.uniform(*SPARE_SHARES)), random.uniform(*UNITS_PER_LINE)
    worths = [per_line * len(bundle.members) - _price(bundle, neck) + random.gauss(0, WHIM) for bundle in bundles]
    choices = [_Choice(0.0, [], set(), allowed_kW)]
    for worth, bundle in sorted(zip(worths, bundles, strict=True), key=lambda pair: -pair[0]):
        members = bundle.members
        choices += [
            _Choice(each.worth + worth, [*each.bundles, bundle], each.lines | members, each.left_kW - bundle.passed_kW)
            for each in choices
            if each.lines.isdisjoint(members) and (bundle.passed_kW <= each.left_kW).all()
        ]
        choices = sorted(choices, key=lambda each: -each.worth)[:MOST_CHOICES]
    return choices[0].bundles


def _allow(neck: Neck, share: float) -> NDArray[np.float64]:
    return share * neck.spare_kW + NO_HEAT * sum(stretch.duty_kW for stretch in neck.crossing)


def _price(bundle: Bundle, neck: Neck) -> float:
    return bundle.units + SPARE_PRICE * float(np.mean(bundle.passed_kW / _allow(neck, 1.0)))


def _find_balanced(crossing: Sequence[Stretch]) -> Iterator[tuple[tuple[Stretch, ...], tuple[Stretch, ...]]]:
    hots, colds = ([each for each in crossing if each.is_hot == is_hot][:MOST_OF_A_KIND] for is_hot in (True, False))
    for hot_count in range(1, MOST_MEMBERS):
        for cold_count in range(1, MOST_MEMBERS - hot_count + 1):
            sets = list(combinations(hots, hot_count)), list(combinations(colds, cold_count))
            hot_flows, cold_flows = ([sum(stretch.flow_kW_K for stretch in each) for each in side] for side in sets)
            imbalances = np.abs(np.subtract.outer(hot_flows, cold_flows))
            for pair in np.argsort(imbalances, axis=None, kind="stable")[:BEST_BALANCED].tolist():
                yield sets[0][pair // len(cold_flows)], sets[1][pair % len(cold_flows)]


def _lay_out(tree: Sequence[Match], root: Stretch, neck: Neck) -> Bundle | None:
    """Each match runs at the approach throughout, but for those of `root`, which has the flow that is over."""
    flows = _share_flows(tree, root)
    if not flows:
        return None
    members = list(dict.fromkeys(stretch for match in tree for stretch in match))
    totals = {stretch: sum(flow for match, flow in flows.items() if stretch in match) for stretch in members}
    starts = _find_starts(tree, {stretch: stretch.flow_kW_K / totals[stretch] for stretch in members})
    duties_kW = {(hot, cold): flow * (starts[hot] - starts[cold]) for (hot, cold), flow in flows.items()}
    before, after = [], []
    for stretch in members:
        change_K = sum(duty for match, duty in duties_kW.items() if stretch in match) / stretch.flow_kW_K
        mixed = starts[stretch] + (-change_K if stretch.is_hot else change_K)
        if abs(starts[stretch] - stretch.start) > SAME_K:
            before.append(stretch.cut(stretch.start, starts[stretch]))
        if abs(stretch.end - mixed) > SAME_K:
            after.append(stretch.cut(mixed, stretch.end))
    if len(tree) + len(before) + len(after) >= 2 * len(members):
        return None
    return Bundle(duties_kW, before, after, cascade(members, neck.levels) - cascade(before + after, neck.levels))


def _share_flows(tree: Sequence[Match], root: Stretch) -> dict[Match, float]:
    """From the leaves inward. None at all if the matches are no tree, or one would flow backward."""
    rests = {stretch: stretch.flow_kW_K for match in tree for stretch in match}
    flows, waiting = dict[Match, float](), list(tree)
    while waiting:
        ends = [stretch for match in waiting for stretch in match]
        leaf = next((stretch for stretch in ends if stretch != root and ends.count(stretch) == 1), None)
        if leaf is None or rests[leaf] <= NO_FLOW * leaf.flow_kW_K:
            return {}
        match = waiting.pop(ends.index(leaf) // 2)
        flows[match] = rests[leaf]
        for stretch in match:
            rests[stretch] -= flows[match]
    return flows if len(rests) == len(tree) + 1 else {}


def _find_starts(tree: Sequence[Match], excess: dict[Stretch, float]) -> dict[Stretch, float]:
    """Where each line's matches begin: at its own start, unless a partner's branch would then run past its end.

    `excess` is a line's flow over that of its partners' branches, so its own branches change that much less.
    """
    starts = {stretch: stretch.start for stretch in excess}
    for _ in range(2):  # only the root has an excess, so only its partners wait for another line's start
        last, starts = starts, {stretch: stretch.start for stretch in excess}
        for hot, cold in tree:
            starts[hot] = min(starts[hot], last[cold] + (cold.end - last[cold]) * excess[cold])
            starts[cold] = max(starts[cold], last[hot] - (last[hot] - hot.end) * excess[hot])
    return starts
