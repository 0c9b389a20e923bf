"""Where a column's feeds come from and its products go, and what that asks of its pressure."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from adapters.plant.graph import Plant, Unit
from adapters.plant.materials import Material, drop_empty
from extractor.changes.columns.prediction import Route
from pinchcore.plant.duties import FoundDuty

PASSING = "pump", "valve", "splitter", "recycle", "connector", "pipe", "tank"
EXCHANGING = "heater", "cooler", "exchanger"
LEAST_VAPOUR = 0.02  # of a feed's moles; less is a dissolved gas, or a boiling liquid's rounding
LEAST_SHARE = 1e-3


@dataclass(frozen=True, slots=True)
class FeedSupply:
    """What a feed can be brought in at."""

    pressure_bar: float  # before any valve that lets it down
    is_pumpable: bool


class ColumnPiping:
    def __init__(self, plant: Plant, found: Mapping[str, FoundDuty]) -> None:
        self.plant, self.units = plant, {unit.name: unit for unit in plant.units}
        self.duties = [duty for duty in found.values() if duty.included and duty.equipment in EXCHANGING]

    def list_routes(self, product: str) -> list[Route]:
        return list(self._follow(self.plant.streams[product], 1.0, (), ()))

    def find_supply(self, feed: Material) -> FeedSupply:
        stream, passed = self.plant.streams.get(feed.name, feed), set[str]()
        while (source := self._find_line_unit(stream.source, passed)) and source.kind != "pump":
            stream = self.plant.streams[drop_empty(source.inlets)[0].name]
        is_liquid = (stream.vapour_fraction or 0.0) <= LEAST_VAPOUR
        return FeedSupply(stream.pressure_bar or feed.pressure_bar or 0.0, is_liquid)

    def has_pump(self, product: str) -> bool:
        after = self.units.get(self.plant.streams[product].destination)
        return after is not None and after.kind == "pump"

    def find_spare_bar(self, product: str) -> float:
        """How much pressure a vapour product can do without: what its valve takes, and all if it leaves the plant.

        A valve into another column is left to that column.
        """
        stream = self.plant.streams[product]
        if not (after := self.units.get(stream.destination)):
            return math.inf
        if after.kind != "valve" or not after.outlets:
            return 0.0
        outlet = self.plant.streams[after.outlets[0].name]
        if outlet.destination in self.units and self.units[outlet.destination].column:
            return 0.0
        return max((stream.pressure_bar or 0.0) - (outlet.pressure_bar or math.inf), 0.0)

    def _find_line_unit(self, name: str, passed: set[str]) -> Unit | None:
        """A unit that passes one stream on, and has not been met before."""
        unit = self.units.get(name)
        if unit is None or name in passed or unit.kind not in PASSING or len(drop_empty(unit.inlets)) != 1:
            return None
        passed.add(name)
        return unit

    def _follow(
        self, stream: Material, share: float, duties: tuple[str, ...], seen: tuple[str, ...]
    ) -> Iterator[Route]:
        """`seen` holds the streams so far. A duty knows its inlet by the name that it had before any connector."""
        unit, trail = self.units.get(stream.destination), (*seen, stream.name)
        own = (duty for duty in self.duties if unit and duty.unit == unit.name and duty.name not in duties)
        duty = next((each for each in own if each.inlet_stream in trail), None)
        is_alone = unit is not None and len(drop_empty(unit.inlets)) == 1
        if stream.name in seen or unit is None:
            yield Route(share=share, duties=duties, leaves_plant=stream.name in self.plant.products)
        elif duty and duty.outlet_stream in self.plant.streams and (is_alone or duty.equipment == "exchanger"):
            yield from self._follow_exchanger(duty, share, duties, trail)
        elif unit.kind in PASSING and is_alone and not unit.sides and (outlets := drop_empty(unit.outlets)):
            total = sum(outlet.flow for outlet in outlets) or math.inf
            for outlet in outlets:
                if (part := share * outlet.flow / total) >= LEAST_SHARE:
                    yield from self._follow(self.plant.streams[outlet.name], part, duties, trail)
        else:
            yield Route(share=share, duties=duties, leaves_plant=False)

    def _follow_exchanger(
        self, duty: FoundDuty, share: float, duties: tuple[str, ...], trail: tuple[str, ...]
    ) -> Iterator[Route]:
        """What is split after it is one route, so that no duty is on two. That ends at the last unit which all pass."""
        routes = list(self._follow(self.plant.streams[duty.outlet_stream], share, (*duties, duty.name), trail))
        if len(routes) == 1:
            yield routes[0]
        else:
            yield Route(share=share, duties=(*duties, duty.name), leaves_plant=all(r.leaves_plant for r in routes))
