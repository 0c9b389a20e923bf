"""Everything that a design must satisfy and is costed by."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from pinchcore.display.units import Units
from pinchcore.economics.costs import Costs
from pinchcore.economics.further_utilities import derive_utilities, find_colder_water, find_extra_mains
from pinchcore.economics.machines import MachineCosts
from pinchcore.economics.steam import SteamRaising
from pinchcore.economics.utilities import USUAL_APPROACH_K, Utility, charge_carbon, list_usual_utilities
from pinchcore.rules import Rules
from pinchcore.streams import UNKNOWN_MEDIUM, Medium, Segment, Stream
from pinchcore.targets.balancing import UtilitySystem
from pinchcore.targets.energy import Pinch, Targets, find_energy_targets
from pinchcore.targets.forbidden import RuledTargets, find_ruled_targets
from pinchcore.targets.placement import Placement, place_under_rules


def _know_no_medium(utility: Utility) -> Medium:
    return UNKNOWN_MEDIUM


@dataclass(frozen=True)
class Problem:
    streams: tuple[Stream, ...]
    dt_min_K: float = 10.0
    given_utilities: tuple[Utility, ...] = ()
    costs: Costs = field(default_factory=Costs)
    rules: Rules = field(default_factory=Rules)
    machines: MachineCosts = field(default_factory=MachineCosts)  # and of process changes, that `streams` count on
    named_utilities: frozenset[str] = frozenset()  # as today's heaters and coolers name them
    stated_utilities: Mapping[str, str] = field(default_factory=dict)  # the user's word on those, by duty or stream
    water_cools_to_C: float = math.inf  # the coldest that today's plant reaches on cooling water
    steam_raising: SteamRaising = field(default_factory=SteamRaising)
    designs_equipment: bool = True  # False sizes every unit by its film coefficients alone
    find_utility_medium: Callable[[Utility], Medium] = field(default=_know_no_medium, compare=False, repr=False)
    whole: "Problem | None" = field(default=None, repr=False)  # see `with_streams`

    def at(self, dt_min_K: float) -> "Problem":
        return self if dt_min_K == self.dt_min_K else replace(self, dt_min_K=dt_min_K)

    def add_costs(self, costs: MachineCosts) -> "Problem":
        return replace(self, machines=self.machines + costs)

    def with_streams(self, parts: tuple[Stream, ...]) -> "Problem":
        """Parts of the streams, served by the utilities of the whole."""
        return replace(self, streams=parts, whole=self)

    def within_reach(self, zone: str) -> "Problem":
        """The streams that equipment in this zone may exchange heat with."""
        within = tuple(stream for stream in self.streams if {zone, stream.zone} not in self.rules.forbidden_zones)
        return self if len(within) == len(self.streams) else self.with_streams(within)

    @property
    def follows_dt_min(self) -> bool:
        """Whether ΔTmin sets the approach of any match, which it does not where every stream has its own share."""
        return any(stream.dt_contribution_K is None for stream in self.streams)

    def describe_approach(self, units: Units) -> str:
        """What stands where ΔTmin is shown."""
        return units.amount("difference", self.dt_min_K) if self.follows_dt_min else "the sum of the streams' shares"

    @property
    def pinches(self) -> tuple[Pinch, ...]:
        """Those that a network must keep to. Where the rules cost energy, the problem table's are no guide."""
        return () if self.ruled_targets.is_raised else self.targets.pinches

    @cached_property
    def targets(self) -> Targets:
        return find_energy_targets(self.streams, self.dt_min_K)

    @cached_property
    def ruled_targets(self) -> RuledTargets:
        """The energy targets without the forbidden matches."""
        if not self.streams:
            return RuledTargets(0.0, 0.0, 0.0)
        return find_ruled_targets(self.streams, self.targets, self.rules)

    @cached_property
    def _usual_levels(self) -> list[Utility]:
        """The usual set, without any that the user has too."""
        given = {(u.name, u.t_in_C, u.t_out_C, u.dt_contribution_K) for u in self.given_utilities}
        levels = list_usual_utilities(self.streams, self.dt_min_K, self.costs, self.named_utilities)
        usual = [charge_carbon(u, self.costs) for u in levels if (u.name, u.t_in_C, u.t_out_C, None) not in given]
        return self._name_apart(usual, self.given_utilities)

    def _name_apart(self, assumed: list[Utility], others: Sequence[Utility]) -> list[Utility]:
        taken = {*self.stream_by_name, *(utility.name for utility in others)}

        def rename(utility: Utility) -> Utility:
            return rename(replace(utility, name=f"{utility.name} (assumed)")) if utility.name in taken else utility

        return list(map(rename, assumed))

    def _derive(self, levels: list[Utility]) -> list[Utility]:
        """For the designs' approach, and for the usual one of today's plant."""
        derived = {
            utility.name: utility
            for approach_K in (self.dt_min_K, USUAL_APPROACH_K)
            for utility in (
                *derive_utilities(levels, self.streams, self.rules, approach_K),
                *find_colder_water(levels, self.water_cools_to_C, approach_K),
            )
        }
        return self._name_apart(list(derived.values()), self.given_utilities)

    @cached_property
    def _offered(self) -> list[Utility]:
        kinds = {utility.kind for utility in self.given_utilities}
        levels = [*self.given_utilities, *(utility for utility in self._usual_levels if utility.kind not in kinds)]
        return [*levels, *self._derive(levels)]

    @cached_property
    def _stand_ins(self) -> list[Utility]:
        """The usual utilities of a kind that the user gives, for what the user's cannot do."""
        names = {utility.name for utility in self._offered}
        usual = [*self._usual_levels, *self._derive(self._usual_levels)] if self.given_utilities else []
        return [utility for utility in usual if utility.name not in names]

    def is_stand_in(self, utility: Utility) -> bool:
        """Whether it is assumed although the user gives utilities of its kind, and is not made from those."""
        given = [each.name for each in self.given_utilities if each.kind == utility.kind]
        return bool(given) and utility.assumed and utility.made_from not in given

    @cached_property
    def _reactions(self) -> list[Segment]:
        """The heat that the rules of practice send to utilities."""
        reactors = (s for s in self.streams if s.kind == "hot" and s.name in self.rules.practice.reactors)
        return [segment for stream in reactors for segment in stream.segments if segment.is_level]

    @cached_property
    def _extra_mains(self) -> list[Utility]:
        if self.steam_raising.is_enabled is False or any(u.kind == "hot" for u in self.given_utilities):
            return []
        mains = find_extra_mains(self._reactions, self.streams, self._offered, self.dt_min_K)
        return [main for main in mains if main.name not in {*self.stream_by_name, *(u.name for u in self._offered)}]

    @cached_property
    def _steam_sinks(self) -> list[Utility]:
        supplies = [stream.t_supply_C - self.dt_min_K for stream in self.streams if stream.kind == "hot"]
        taken = {*self.stream_by_name, *(utility.name for utility in (*self._offered, *self._stand_ins))}
        levels, hottest_C = [*self._offered, *self._extra_mains], max(supplies, default=0.0)
        return self.steam_raising.offer_sinks(levels, hottest_C, taken, has_reactor=bool(self._reactions))

    @cached_property
    def placement(self) -> Placement:
        system = UtilitySystem.of([*self._offered, *self._steam_sinks], self._stand_ins)
        return place_under_rules(self.streams, self.targets, system, self.rules)

    @cached_property
    def net_targets(self) -> RuledTargets:
        """What must be bought under the rules, where steam passes between streams that may not meet."""
        ruled = self.ruled_targets
        return ruled.pass_through_mains(self.placement.through_mains_kW) if ruled.is_raised else ruled

    @cached_property
    def utilities(self) -> tuple[Utility, ...]:
        """The user's; the usual ones of a kind that is not given; raising steam; and what makes up a shortfall."""
        if self.whole:
            return self.whole.utilities
        placed = (utility for utility, _ in self.placement.duties) if self.given_utilities else ()
        return tuple(dict.fromkeys([*self._offered, *self._extra_mains, *self._steam_sinks, *placed]))

    @cached_property
    def reserves(self) -> tuple[Utility, ...]:
        """The rest of the usual set. A design takes one only where it finds no other way to finish a stream."""
        return tuple(utility for utility in (self.whole or self)._stand_ins if utility not in self.utilities)

    @cached_property
    def stream_by_name(self) -> dict[str, Stream]:
        return {stream.name: stream for stream in self.streams}

    @cached_property
    def utility_by_name(self) -> dict[str, Utility]:
        return {utility.name: utility for utility in (*self.utilities, *self.reserves)}

    def side(self, name: str) -> Stream:
        """A process stream, or a utility as a stream of 1 kW."""
        return self.stream_by_name.get(name) or self.utility_by_name[name].as_stream()

    def approach_K(self, hot: Stream, cold: Stream) -> float:
        return hot.contribution_K(self.dt_min_K) + cold.contribution_K(self.dt_min_K)

    def find_least_approach_K(self) -> float:
        """The closest that any unit may come."""
        utilities = [utility.as_stream() for utility in self.utility_by_name.values()]
        hot, cold, heating, cooling = (
            min((side.contribution_K(self.dt_min_K) for side in sides if side.kind == kind), default=math.inf)
            for sides in (self.streams, utilities)
            for kind in ("hot", "cold")
        )
        return min(heating + cold, hot + cooling, hot + cold)
