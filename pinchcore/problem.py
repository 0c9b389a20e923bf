"""Everything that a design must satisfy and is costed by."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from pinchcore.economics.costs import Costs
from pinchcore.economics.machines import MachineCosts
from pinchcore.economics.steam import SteamRaising
from pinchcore.economics.utilities import Utility, usual_utilities
from pinchcore.further_utilities import find_extra_mains, temper_utilities
from pinchcore.rules import Rules
from pinchcore.streams import Segment, Stream
from pinchcore.targets.energy import Targets, energy_targets
from pinchcore.targets.forbidden import RuledTargets, find_ruled_targets
from pinchcore.targets.placement import Placement, place_utilities


@dataclass(frozen=True)
class Problem:
    streams: tuple[Stream, ...]
    dt_min_K: float = 10.0
    given_utilities: tuple[Utility, ...] = ()
    costs: Costs = field(default_factory=Costs)
    rules: Rules = field(default_factory=Rules)
    machines: MachineCosts = field(default_factory=MachineCosts)  # of those whose streams are among `streams`
    named_utilities: frozenset[str] = frozenset()  # as today's heaters and coolers name them
    steam_raising: SteamRaising = field(default_factory=SteamRaising)
    whole: "Problem | None" = field(default=None, repr=False)  # see `with_streams`

    def at(self, dt_min_K: float) -> "Problem":
        return self if dt_min_K == self.dt_min_K else replace(self, dt_min_K=dt_min_K)

    def with_streams(self, parts: tuple[Stream, ...]) -> "Problem":
        """Parts of the streams, served by the utilities of the whole."""
        return replace(self, streams=parts, whole=self)

    @cached_property
    def targets(self) -> Targets:
        return energy_targets(self.streams, self.dt_min_K)

    @cached_property
    def ruled_targets(self) -> RuledTargets:
        """The energy targets without the forbidden matches."""
        if not self.streams:
            return RuledTargets(0.0, 0.0, 0.0)
        return find_ruled_targets(self.streams, self.targets, self.rules)

    @cached_property
    def _usual(self) -> list[Utility]:
        """The usual set, without any that the user has too, and named apart from the user's streams and utilities."""
        taken = {stream.name for stream in self.streams} | {utility.name for utility in self.given_utilities}
        given = {(u.name, u.t_in_C, u.t_out_C, u.dt_contribution_K) for u in self.given_utilities}
        usual = []
        levels = usual_utilities(self.streams, self.dt_min_K, self.costs.hours_per_year, self.named_utilities)
        for utility in *levels, *temper_utilities(levels, self.streams, self.rules, self.dt_min_K):
            if (name := utility.name, utility.t_in_C, utility.t_out_C, None) not in given:
                while name in taken:
                    name += " (assumed)"
                usual.append(replace(utility, name=name))
        return usual

    @cached_property
    def _offered(self) -> list[Utility]:
        kinds = {utility.kind for utility in self.given_utilities}
        return [*self.given_utilities, *(utility for utility in self._usual if utility.kind not in kinds)]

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
        taken = {*self.stream_by_name, *(utility.name for utility in (*self._offered, *self._usual))}
        levels, hottest_C = [*self._offered, *self._extra_mains], max(supplies, default=0.0)
        return self.steam_raising.offer_sinks(levels, hottest_C, taken, has_reactor=bool(self._reactions))

    @cached_property
    def placement(self) -> Placement:
        """At the targets no heater can use steam raised from the process, so it is placed only if it is sold."""
        sold = [sink for sink in self._steam_sinks if sink.cost_per_kW_year < 0 and not sink.is_extra_main]
        return place_utilities(
            self.targets, [*self._offered, *sold], [u for u in self._usual if u not in self._offered]
        )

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
        return tuple(utility for utility in (self.whole or self)._usual if utility not in self.utilities)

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
