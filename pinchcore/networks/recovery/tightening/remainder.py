"""A chain on what some bundles leave of a plant, and its layout joined to theirs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pinchcore.networks.recovery.tightening.bundles import Bundle
from pinchcore.networks.recovery.tightening.chain import Chain, Climate
from pinchcore.networks.recovery.tightening.kernel.memory import BESIDE, MOST_ON_LINE, MOST_UNITS, NEW_STAGE
from pinchcore.networks.recovery.tightening.lines import Line, Scale, shift_inlet
from pinchcore.networks.recovery.tightening.necks import Stretch
from pinchcore.problem import Problem

Row = list[tuple[int, int]]  # each unit on a line, and its joint


class Remainder:
    def __init__(self, lines: Sequence[Line], bundles: Sequence[Bundle], problem: Problem, seed: Sequence[int]) -> None:
        self.lines, self.problem, self.seed = lines, problem, seed
        if not any(bundle.before or bundle.after for bundle in bundles):
            bundles = bundles[:-1]  # they might leave the chain no stream at all
        self.duties_kW = {match: duty for bundle in bundles for match, duty in bundle.duties_kW.items()}
        bundled = {line for bundle in bundles for line in bundle.members}
        # Each is the number of a line, whether this comes after the line's bundle, and the line or a piece of it.
        pieces = [(number, False, line) for number, line in enumerate(lines) if number not in bundled]
        for bundle in bundles:
            for stretches, is_after in (bundle.before, False), (bundle.after, True):
                pieces += [
                    (stretch.line, is_after, _cut(lines[stretch.line], stretch, problem)) for stretch in stretches
                ]
        self.pieces = sorted(pieces, key=lambda piece: piece[:2])
        self.chain = Chain([line for _, _, line in self.pieces], problem, seed)

    def cost_in(self, climate: Climate) -> float:
        """With the bundles' units."""
        return self.chain.cost_in(climate) + len(self.duties_kW) if self.chain.now["count"] else np.inf

    def join(self) -> Chain | None:
        """A chain on the whole plant, in which the bundles are free to change. None if it cannot hold the layout."""
        count, rows, heat_kW = int(self.chain.now["count"]), self._list_rows(), Scale(self.lines).heat_kW
        if not count or count + len(self.duties_kW) > MOST_UNITS or max(map(len, rows)) > MOST_ON_LINE:
            return None
        layout: Any = self.chain.copy_layout()
        now, owners = layout[0], np.array([number for number, _, _ in self.pieces])
        units = now["units"][:count]
        units["line"] = owners[units["line"]]
        units["duty"] *= Scale(self.chain.lines).heat_kW / heat_kW
        for unit, ((hot, cold), duty_kW) in enumerate(self.duties_kW.items(), count):
            now["units"][unit], now["count"] = (duty_kW / heat_kW, (0.0, 0.0), (hot.line, cold.line)), unit + 1
        now["rows"]["followers"] = np.bincount(owners, now["rows"]["followers"][: len(owners)], len(now["rows"]))
        now["rows"]["length"], now["splits"] = 0, sum(joint == BESIDE for row in rows for _, joint in row)
        for record, row in zip(now["rows"], rows, strict=False):
            record["length"] = len(row)
            record["units"][: len(row)], record["joints"][: len(row)] = zip(*row, strict=True)
        whole = Chain(self.lines, self.problem, self.seed)
        whole.take_layout(layout)
        return whole

    def _list_rows(self) -> list[Row]:
        """Of the whole lines. The bundles' units are numbered after the chain's."""
        rows = [Row() for _ in self.lines]
        for unit, match in enumerate(self.duties_kW, int(self.chain.now["count"])):
            for stretch in match:
                rows[stretch.line].append((unit, int(BESIDE if rows[stretch.line] else NEW_STAGE)))
        for (number, is_after, _), record in zip(self.pieces, self.chain.now["rows"], strict=False):
            row = list(zip(record["units"][: record["length"]].tolist(), record["joints"].tolist(), strict=False))
            rows[number] = rows[number] + row if is_after else row + rows[number]
        return rows


def _cut(line: Line, stretch: Stretch, problem: Problem) -> Line:
    """A branch of the piece may run on to the end of the whole line."""
    shift_K, (segment,) = shift_inlet(line, problem) - line.stream.t_supply_C, line.stream.segments
    piece = replace(segment, t_start_C=stretch.start - shift_K, t_end_C=stretch.end - shift_K, duty_kW=stretch.duty_kW)
    rest_kW = stretch.flow_kW_K * abs(segment.t_end_C - piece.t_end_C)
    return Line(replace(line.stream, segments=(piece,)), stretch.duty_kW, line.beyond_kW + rest_kW)
