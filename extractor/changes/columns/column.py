"""A column in a study: its prediction, its settings and its duties as given."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from extractor.changes.columns import shell
from extractor.changes.columns.prediction import Prediction, Unpredictable
from extractor.changes.context import ChangeContext
from extractor.settings.costs import find_price_level
from extractor.settings.keys.columns import ColumnTable
from pinchcore.plant.duties import FoundDuty

MOST_FLOODING = 0.85  # at which trays still run steadily
HIGH_CAPACITY = 1.25  # assumed: what the best trays or packing pass, over ordinary trays
RATING_MARGIN, RATING_MARGIN_BAR = 1.1, 1.0


@dataclass(frozen=True, slots=True)
class Work:
    """Something that is built, or only has to be checked."""

    dollars: float = 0.0
    risk: str = ""
    power_kW: float = 0.0


@dataclass(frozen=True)
class PredictedColumn:
    name: str
    prediction: Prediction
    table: ColumnTable
    context: ChangeContext

    def __post_init__(self) -> None:
        for name, kind in (self.prediction.condenser, "hot"), (self.prediction.reboiler, "cold"):
            if not (duty := self.context.found.get(name)) or not duty.included or duty.kind != kind:
                raise Unpredictable(f"{name} is not counted as a {kind} duty")

    @property
    def condenser(self) -> FoundDuty:
        return self.context.found[self.prediction.condenser]

    @property
    def reboiler(self) -> FoundDuty:
        return self.context.found[self.prediction.reboiler]

    @property
    def cooling(self) -> list[FoundDuty]:
        """The condenser, and any subcooler that is counted."""
        subcooler = self.context.found.get(self.prediction.subcooler)
        return [self.condenser, *([subcooler] if subcooler and subcooler.included else [])]

    @property
    def diameter_m(self) -> float:
        return self.prediction.given.diameter_m * math.sqrt(shell.DESIGN_FLOODING / self.table.flooding)

    @property
    def rated_from_bar(self) -> float:
        """A shell for any vacuum is built for a full one."""
        return self.table.rated_from_bar or (0.0 if shell.is_vacuum(self.prediction.given_bar) else 1.0)

    @property
    def rated_to_bar(self) -> float:
        given_bar = self.prediction.given_bar
        return self.table.rated_to_bar or max(RATING_MARGIN * given_bar, given_bar + RATING_MARGIN_BAR)

    def plan_shell(self, diameter_m: float, pressure_bar: float) -> Work:
        """What must be done to it for a vapour load that wants this diameter."""
        flooding, stages = shell.DESIGN_FLOODING * (diameter_m / self.diameter_m) ** 2, self.prediction.stages
        most = max(MOST_FLOODING, self.table.flooding)
        new = shell.price_column(diameter_m, stages, pressure_bar)
        if flooding > HIGH_CAPACITY * most:
            return Work(new, "it would flood, so a wider column is priced")
        if pressure_bar > max(self.rated_to_bar, self.prediction.given_bar):
            return Work(new, "a new column is priced, unless the shell is rated for that pressure")
        if pressure_bar < min(shell.LEAST_UNPUMPED_BAR * self.rated_from_bar, self.prediction.given_bar):
            return Work(new, "a new column is priced, unless the shell is rated for that vacuum")
        if flooding > most:
            return Work(shell.price_new_trays(self.diameter_m, stages), "it needs high-capacity trays or packing")
        if pressure_bar > self.prediction.given_bar and self.table.rated_to_bar is None:
            return Work(risk="its shell and its relief valves are only assumed to be rated for that pressure")
        return Work(risk="its trays may weep at the lighter load" if flooding < self.table.flooding / 2 else "")

    def price_works(self, works: list[Work]) -> float:
        if self.table.investment is not None:
            return self.table.investment
        return find_price_level(self.context.settings) * sum(work.dollars for work in works)

    def accept_with(self, **keys: float) -> Mapping[str, Any]:
        return {"column": {self.name: keys}}
