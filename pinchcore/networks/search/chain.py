"""One annealing chain: a network written into the kernel's memory, annealed, and read back."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pinchcore.networks.model import Branch, Exchanger, Network, Networks, Path, Split
from pinchcore.networks.search.kernel.entries import anneal
from pinchcore.networks.search.kernel.memory import (
    BEST,
    CLOSE,
    COLD,
    FINISHED_SHARE,
    HOT,
    MOST_LINES,
    NEXT,
    NONE,
    NOW,
    OPEN,
)
from pinchcore.networks.search.kernel_input import write_problem
from pinchcore.networks.search.space import NO_LIMIT, Space
from pinchcore.periods.tank import Storage, Tank


class Chain:
    def __init__(self, space: Space) -> None:
        self.space, self.memory = space, np.zeros(1, space.record)
        self.search: Any = self.memory[0]
        write_problem(self.search, space)
        self.seed(0)
        self.focus(range(len(space.schedule.streams)))

    def focus(self, lines: Collection[int]) -> None:
        """Let moves start from these streams only."""
        first_cold = self.search["first_stream"][1]
        for side in HOT, COLD:
            own = [line for line in lines if (line >= first_cold) == side]
            self.search["focus_count"][side], self.search["focus"][side, : len(own)] = len(own), own
        self.search["is_focused"] = len(lines) < self.search["streams"]

    def seed(self, *words: int) -> None:
        sequence = np.random.SeedSequence([word % 2**64 for word in words])
        self.search["random"], self._random = sequence.generate_state(2, np.uint64), np.random.default_rng(sequence)

    def price_breaches(self, price: float) -> None:
        """All but a match on heat of reaction, which shapes the whole network and so always has the full price."""
        best = self.search["networks"][BEST]["whole"][0]["score"]
        if price != self.search["flaw_price"] and best["flaws"]:
            best["cost"] = math.inf  # at the old price it could not be compared, so any as good takes its place
        self.search["flaw_price"] = price

    def anneal(self, moves: int, first_temperature: float, last_temperature: float, *, hops: bool = False) -> None:
        anneal(self.memory, moves, first_temperature, last_temperature, hops)

    @property
    def score(self) -> tuple[int, float]:
        """The flaws and the cost of the best network since the last `load`."""
        score = self.search["networks"][BEST]["whole"][0]["score"]
        return int(score["flaws"]), float(score["cost"])

    def load(self, networks: Networks, *, keeps_ends: bool = False) -> bool:
        """Start from a network; False if it is too large or breaks one of the user's rules."""
        space, now = self.space, self.search["networks"][NOW]
        if len({exchanger.id for exchanger in networks[0].exchangers}) < len(networks[0].exchangers):
            raise ValueError("two exchangers have one id")  # they would share a slot, and the kernel checks no bounds
        if any(
            (kind, getattr(e, kind)) not in space.numbers for e in networks[0].exchangers for kind in ("hot", "cold")
        ):
            return False
        dropped = set() if keeps_ends else self._find_plain_ends(networks[0])
        slots = {exchanger.id: slot for slot, exchanger in enumerate(space.homes)}
        for exchanger in (exchanger for exchanger in networks[0].exchangers if exchanger.id not in dropped):
            slots.setdefault(exchanger.id, len(slots))
        rows = [
            {name: list(_write_tokens(network.paths.get(name, ()), slots)) for name in space.schedule.streams}
            for network in networks
        ]
        if len(slots) > len(now["units"]) or max(map(len, rows[0].values())) > now["routes"]["tokens"].shape[-1]:
            return False
        now["units"][: now["slots"]], now["slots"] = 0, len(slots)
        now["loads"][:, : len(networks)] = 0  # an idle load keeps its last place, which would carry over between jobs
        now["units"]["home"][: len(space.homes)] = range(len(space.homes))
        for exchanger, record in zip(space.homes, now["units"], strict=False):
            record["owned"], record["owned_shells"] = exchanger.owned_area_m2, exchanger.owned_shells
            record["may_grow"] = True
        for period, homes in enumerate(space.homes_by_period):
            now["loads"]["u_share"][: len(homes), period] = [exchanger.u_share for exchanger in homes]
        for period, network in enumerate(networks):
            for exchanger in (exchanger for exchanger in network.exchangers if exchanger.id not in dropped):
                record = now["units"][slots[exchanger.id]]
                record["alive"], record["moved"], record["line"] = (
                    True,
                    exchanger.is_moved,
                    space.line_numbers(exchanger),
                )
                now["loads"][slots[exchanger.id], period]["duty"] = exchanger.duty_kW
            for name, row in rows[period].items():
                route = now["routes"][space.numbers[space.schedule.streams[name].kind, name], period]
                route["length"], route["units"] = len(row), sum(code >= 0 for code, _ in row)
                route["tokens"][: len(row)] = row
        if space.storage:
            tank = networks[0].tank
            now["whole"][0]["layer"] = (tank.hot_C, tank.cold_C) if tank else self._draw_layers(space.storage)
        return self.restart()

    def _find_plain_ends(self, network: Network) -> set[str]:
        """The heaters and coolers that the kernel would put at the streams' ends by itself, or better ones."""
        space, lasts = self.space, {path[-1] for path in network.paths.values() if path}
        lines, homes = self.search["lines"], {exchanger.id for exchanger in space.homes}
        return {
            exchanger.id
            for exchanger in network.exchangers
            if exchanger.id in lasts
            and exchanger.id not in homes
            and lines[max(space.line_numbers(exchanger))]["may_end"]
        }

    def _draw_layers(self, storage: Storage) -> tuple[float, float]:
        """Two temperatures within both the tank's limits and the streams' range, as far as that can be had."""
        supplies = [stream.t_supply_C for stream in self.space.schedule.streams.values()]
        limits = np.clip([min(supplies), max(supplies)], storage.cold_range_C[0], storage.hot_range_C[1])
        cold, hot = np.sort(self._random.uniform(limits[0], limits[1], 2))
        cold = min(np.clip(cold, *storage.cold_range_C), storage.hot_range_C[1] - storage.least_difference_K)
        return float(np.clip(max(hot, cold + storage.least_difference_K), *storage.hot_range_C)), float(cold)

    def restart(self) -> bool:
        """Forget the best network and take the present one for it; False if that breaks one of the user's rules."""
        score = self.search["networks"][BEST]["whole"][0]["score"]
        score["cost"], score["flaws"] = math.inf, NO_LIMIT
        self.anneal(0, 1.0, 1.0)
        return math.isfinite(score["cost"])

    def cost_groups(self) -> dict[frozenset[int], float]:
        """Each group of the best network's streams that exchanges heat with no other, and what it costs.

        The costs are infinite where they do not add up to the network's, as when it raises steam for its own use.
        """
        best, streams = self.search["networks"][BEST], int(self.search["streams"])
        units = best["units"][: best["slots"]]
        units, ends = units[units["alive"] == 1], best["ends"][:streams]
        groups = {line: frozenset({line}) for line in range(streams)}
        for hot, cold in units["line"][units["line"].max(axis=1, initial=0) < streams].tolist():
            groups |= dict.fromkeys(joined := groups[hot] | groups[cold], joined)
        costs = np.bincount(units["line"].min(axis=1, initial=MOST_LINES), units["score"]["cost"], streams)
        costs = costs + ends["score"]["cost"] + ends["splits"]["cost"]
        is_shared = best["whole"][0]["shared"]["cost"] != 0
        return {group: math.inf if is_shared else float(costs[list(group)].sum()) for group in groups.values()}

    def best(self) -> Networks:
        return tuple(map(self._read_period, range(len(self.space.schedule.periods))))

    def _read_period(self, period: int) -> Network:
        space, best = self.space, self.search["networks"][BEST]
        lines, exchangers, paths = space.lines, {}, {}
        homes = space.homes_by_period[period]
        units, duties = best["units"][: best["slots"]], best["loads"]["duty"][: best["slots"], period].tolist()
        for slot, (is_alive, is_moved, (hot, cold)) in enumerate(
            zip(units["alive"].tolist(), units["moved"].tolist(), units["line"].tolist(), strict=True)
        ):
            if is_alive:
                unit = homes[slot] if slot < len(homes) else Exchanger(space.name_new_unit(slot), "", "", 0.0)
                sides = {"hot": lines[hot].name, "cold": lines[cold].name}
                exchangers[slot] = replace(unit, **sides, duty_kW=duties[slot], is_moved=bool(is_moved))
        for number, stream in enumerate(lines[: len(space.schedule.streams)]):
            route, utility = best["routes"][number, period], best["ends"][number]["utility"]
            paths[stream.name] = _read_path(iter(route["tokens"][: route["length"]].tolist()), exchangers)[0]
            if utility != NONE:
                names = (
                    (stream.name, lines[utility].name) if stream.kind == "hot" else (lines[utility].name, stream.name)
                )
                is_open = route["rest"] > FINISHED_SHARE * self.search["curves"][number, period]["duty"]
                exchangers[-1 - number] = end = Exchanger(
                    space.name_new_unit(-1 - number), names[0], names[1], float(route["rest"] * is_open)
                )
                paths[stream.name] += (end.id,)
        tank = None
        if space.storage and any(space.storage.name in (e.hot, e.cold) for e in exchangers.values()):
            tank = Tank(space.storage, *best["whole"][0]["layer"].tolist())
        return Network(
            tuple(exchangers.values()), paths, tank, space.today.network.owned_splits if space.today else None
        )


def _write_tokens(path: Path, slots: Mapping[str, int]) -> Iterator[tuple[int, float]]:
    """Without the units that have no slot."""
    for step in path:
        if isinstance(step, str):
            yield from [(slots[step], 0.0)] if step in slots else []
            continue
        for index, branch in enumerate(step.branches):
            yield NEXT if index else OPEN, branch.fraction
            yield from _write_tokens(branch.path, slots)
        yield CLOSE, 0.0


def _read_path(tokens: Iterator[tuple[int, float]], exchangers: Mapping[int, Exchanger]) -> tuple[Path, float | None]:
    """The steps up to the end of a branch, and the fraction of the branch that follows it, if one does."""
    steps: list[str | Split] = []
    for code, fraction in tokens:
        if code in (NEXT, CLOSE):
            return tuple(steps), fraction if code == NEXT else None
        if code >= 0:
            steps.append(exchangers[code].id)
            continue
        branches: list[Branch] = []
        following: float | None = fraction
        while following is not None:
            share, (inner, following) = following, _read_path(tokens, exchangers)
            branches.append(Branch(share, inner))
        steps.append(Split(tuple(branches)))
    return tuple(steps), None
