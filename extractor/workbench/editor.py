"""A network's dictionary while one edit is made on it, as it runs in the period that is shown."""

from collections.abc import Collection, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

from extractor.workbench.grid_networks import Evaluate
from extractor.workbench.paths import Steps, walk_path
from pinchcore.display.text import generate_free_names
from pinchcore.networks.own.description import describe_own
from pinchcore.networks.own.evaluation import OwnDesign
from pinchcore.networks.own.pinch_sides import divide_streams
from pinchcore.networks.period_view import view_period

Entry = dict[str, Any]  # a unit, as the dictionary lists it


@dataclass(frozen=True, slots=True)
class Stretch:
    """A unit or a whole split, between two amounts of heat from its stream's supply."""

    keys: tuple[str, ...]
    start_kW: float
    end_kW: float
    gives_way: bool  # it is one heater or cooler, and not locked


class Editor:
    def __init__(self, network: Entry, evaluate: Evaluate, period: int, taken: Collection[str]) -> None:
        """`taken` are the names that a new unit may not have."""
        self.network, self._evaluate, self._taken = deepcopy(network), evaluate, {*taken}
        self.before = evaluate(network)
        design = self.before.design
        self.schedule, self.period = design.schedule, min(period, len(design.networks) - 1)
        self.tank_name = design.tank.storage.name if design.tank else None
        self.view = design if self.schedule.is_steady else view_period(design, self.period)
        self.parts = divide_streams(self.view.problem) if self.view.problem.streams else {}

    @property
    def units(self) -> dict[str, Entry]:
        return {unit["id"]: unit for unit in self.network["exchangers"]}

    def list_streams(self, unit: Mapping[str, Any]) -> list[str]:
        return [name for name in (unit["hot"], unit["cold"]) if name in self.schedule.streams]

    def is_on_utility(self, unit: Mapping[str, Any]) -> bool:
        return not self.schedule.utility_by_name.keys().isdisjoint((unit["hot"], unit["cold"]))

    def may_give_way(self, key: str) -> bool:
        return self.is_on_utility(unit := self.units[key]) and not unit.get("locked")

    def read_duty_kW(self, key: str) -> float:
        unit = self.units[key]
        return float(unit["duties_kW"][self.period] if "duties_kW" in unit else unit["duty_kW"])

    def set_duty(self, key: str, duty_kW: float | None) -> None:
        """None asks for the most that the approach allows."""
        unit = self.units[key]
        if "duties_kW" in unit:
            unit["duties_kW"][self.period] = duty_kW
        else:
            unit["duty_kW"] = duty_kW
        unit["most"] = duty_kW is None

    def list_stretches(self, name: str) -> Iterator[Stretch]:
        heat_kW = 0.0
        for step in self.network["paths"][name]:
            keys = tuple(stop.step for stop in walk_path([step]))
            end_kW = heat_kW + sum(map(self.read_duty_kW, keys))
            yield Stretch(keys, heat_kW, end_kW, isinstance(step, str) and self.may_give_way(step))
            heat_kW = end_kW

    def list_unit(self, hot: str, cold: str) -> str:
        """List a new unit, idle and not yet on any path, and give its name."""
        unit: Entry = {"hot": hot, "cold": cold, "equipment": "new"}
        prefix = "X" if len(self.list_streams(unit)) == 2 else "T"
        if self.is_on_utility(unit):
            prefix = "CU" if hot in self.schedule.streams else "HU"
        key = next(generate_free_names(prefix, {*self._taken, *self.schedule.streams, *self.units}))
        periods = len(self.schedule.periods)
        duties = {"duties_kW": [0.0] * periods} if periods > 1 else {"duty_kW": 0.0}
        self.network["exchangers"].append({"id": key, **unit, **duties})
        return key

    def evaluate(self, held: Collection[str] = (), paths: Mapping[str, Steps] | None = None) -> OwnDesign:
        """The design as it now stands, or with other `paths`. The `held` units keep their duties, as locked ones do."""
        units = [unit | {"locked": True} if key in held else unit for key, unit in self.units.items()]
        return self._evaluate(
            {**self.network, "exchangers": units, "paths": {**self.network["paths"], **(paths or {})}}
        )

    def settle(self, held: Collection[str] = (), edited: str = "") -> OwnDesign:
        """Work out the blanks and close the balances. An idle heater or cooler goes, unless it is `edited`."""
        own, units = self.evaluate(held), self.units
        locked = frozenset(key for key, unit in units.items() if unit.get("locked"))
        staying = {key for key, unit in units.items() if key == edited or not self.is_on_utility(unit)}
        self.network = describe_own(replace(own, locked=locked, idle=self.before.idle | staying))
        return own
