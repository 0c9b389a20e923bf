"""The duties that make up an evaporator, as its settings name them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from extractor.changes.duty_ends import Rows
from extractor.settings.files import explain_unknown_name
from extractor.settings.keys.evaporators import EvaporatorTable
from pinchcore.changes.stream_ends import changes_phase
from pinchcore.economics.utilities import LATENT_KJ_KG, WATER_KJ_KG_K
from pinchcore.errors import InputError
from pinchcore.notes import Words
from pinchcore.plant.duties import FoundDuty
from pinchcore.streams import Kind, Segment, Stream

WIDEST_GLIDE_K = 20.0  # of a row of unknown phase that is said to boil or condense
FEED_GAP_K, NAMED_FEED_GAP_K = 1.0, 15.0  # from a row's target to the first effect, for it to be taken as the feed
LARGEST_FEED = 10.0  # times the water that is boiled off
_FEED = re.compile(r"(?i)feed|alimenta|zulauf")


class UnfitRows(InputError):
    """The rows are there, but do not make an evaporator whose effects could be worked out."""


@dataclass(frozen=True, slots=True)
class PhaseChange:
    """A stream that boils the liquor or condenses a vapour."""

    rows: Rows
    segments: tuple[Segment, ...]
    latent: slice  # of the segments

    @property
    def main(self) -> Segment:
        return max(self.segments[self.latent], key=lambda segment: segment.duty_kW)

    @property
    def t_C(self) -> float:
        """The liquor's as it leaves, or the vapour's dew point."""
        return self.segments[self.latent][-1].t_end_C if self.rows[0].kind == "cold" else self.main.t_start_C

    @property
    def carrier(self) -> FoundDuty:
        """The duty that lends its name and its exchanger to a changed effect."""
        return max(self.rows, key=lambda duty: (any(map(changes_phase, duty.curve.segments)), duty.curve.duty_kW))

    @property
    def head(self) -> tuple[Segment, ...]:
        return self.segments[: self.latent.start]

    @property
    def tail(self) -> tuple[Segment, ...]:
        return self.segments[self.latent.stop :]

    @property
    def duty_kW(self) -> float:
        """Without a vapour's subcooling."""
        return sum(segment.duty_kW for segment in self.segments[: self.latent.stop])


@dataclass(frozen=True, slots=True)
class TrainRows:
    effects: tuple[PhaseChange, ...]  # in the liquor's order
    vapours: tuple[PhaseChange, ...]  # from the hottest down
    feed: Rows
    concentrate: Rows
    condensates: tuple[Rows, ...]

    @property
    def duties(self) -> list[FoundDuty]:
        groups = *(each.rows for each in (*self.effects, *self.vapours)), self.feed, self.concentrate, *self.condensates
        return [duty for rows in groups for duty in rows]


@dataclass(frozen=True)
class RowFinder:
    names: Mapping[str, Sequence[str]]  # see `index_stream_names`
    rows: Mapping[str, Rows]  # by stream
    streams: Mapping[str, tuple[Segment, ...]]

    def find_train(self, name: str, table: EvaporatorTable) -> TrainRows:
        place = f"evaporator {name}"
        effects = [self._find_change(each, "cold", place) for each in (name, *table.later_effects)]
        vapours = [self._find_change(each, "hot", place) for each in table.vapour]
        if not vapours:
            raise refuse_rows("no vapour is named", "Name the hot row that condenses it as its vapour.")
        feed, effects[0] = _split_off_feed(effects[0])
        if table.feed and not feed:
            feed = self._find_sensible(table.feed, "cold", place)
        elif table.feed is None and table.feed_C is None and not (feed or effects[0].head):
            vapour_kW = (table.effects_today or 1) * sum(vapour.duty_kW for vapour in vapours)
            feed = self._guess_feed(effects[0].t_C, WATER_KJ_KG_K * vapour_kW / LATENT_KJ_KG[100])
        found = TrainRows(
            tuple(effects),
            tuple(sorted(vapours, key=lambda vapour: -vapour.t_C)),
            feed,
            self._find_sensible(table.concentrate, None, place) if table.concentrate else (),
            tuple(self._find_sensible(each, "hot", place) for each in table.condensate),
        )
        names = [duty.name for duty in found.duties]
        if twice := next((each for each in names if names.count(each) > 1), None):
            raise refuse_rows(f"{twice} is named for two parts of it", "Name each stream once.")
        return found

    def _find_rows(self, name: str, kind: Kind | None, place: str) -> Rows:
        if name not in self.names:
            raise explain_unknown_name(name, self.names, "stream", place)
        found = [self.rows[stream] for stream in dict.fromkeys(self.names[name])]
        if not found:
            raise refuse_rows(f"{name} is left out of the study", "Put it back, or name another row.")
        if len(found := [rows for rows in found if kind in (None, rows[0].kind)]) != 1:
            cause = f"{name} is on several streams" if found else f"{name} is no {kind} stream"
            raise refuse_rows(cause, "The liquor's rows are cold and the vapour's are hot; name one stream for each.")
        return found[0]

    def _find_sensible(self, name: str, kind: Kind | None, place: str) -> Rows:
        rows = self._find_rows(name, kind, place)
        if any(map(changes_phase, self.streams[rows[0].stream])):
            raise refuse_rows(f"{name} changes phase", "Name only a liquid as its feed, concentrate or condensate.")
        return rows

    def _find_change(self, name: str, kind: Kind, place: str) -> PhaseChange:
        rows = self._find_rows(name, kind, place)
        segments, verb = self.streams[rows[0].stream], "boil" if kind == "cold" else "condense"
        latent = [index for index, segment in enumerate(segments) if changes_phase(segment)]
        if not latent and segments[0].phase == "unknown":
            latent = [len(segments) - 1 if kind == "cold" else 0]
        if not latent or abs(segments[latent[0]].t_start_C - segments[latent[-1]].t_end_C) > WIDEST_GLIDE_K:
            cause = f"{name} does not {verb} at about one temperature"
            raise refuse_rows(cause, "Give the latent heat a row of its own, with equal temperatures.")
        change = PhaseChange(rows, segments, slice(latent[0], latent[-1] + 1))
        if kind == "cold" and change.tail:
            raise refuse_rows(f"{name} is heated on after it has boiled", "Give that heat a row with another name.")
        if kind == "hot" and change.carrier.is_water_based is False:
            raise refuse_rows(
                f"{name} is not water", "Only water is boiled off here; try another solvent in a simulator."
            )
        return change

    def _guess_feed(self, boiling_C: float, water_kW_K: float) -> Rows:
        """The one cold liquid that ends where the first effect boils, or near it under the name of a feed.

        Its flow must suit that of the water that is boiled off.
        """
        found = [
            self.rows[name]
            for name, segments in self.streams.items()
            if self.rows[name][0].kind == "cold"
            and not any(changes_phase(segment) or segment.phase == "vapour" for segment in segments)
            and abs(segments[-1].t_end_C - boiling_C) <= (NAMED_FEED_GAP_K if _FEED.search(name) else FEED_GAP_K)
            and water_kW_K < Stream(name, "cold", segments).capacity_flow_kW_K < LARGEST_FEED * water_kW_K
        ]
        return found[0] if len(found) == 1 else ()


def _split_off_feed(effect: PhaseChange) -> tuple[Rows, PhaseChange]:
    """The duties of the first effect's stream that only preheat the liquor, and the rest."""
    boils_C = effect.segments[effect.latent.start].t_start_C
    feed = tuple(
        duty
        for duty in effect.rows
        if duty.curve.segments[-1].t_end_C <= boils_C and not any(map(changes_phase, duty.curve.segments))
    )
    ends_C = max((duty.curve.segments[-1].t_end_C for duty in feed), default=-float("inf"))
    count = sum(segment.t_end_C <= ends_C for segment in effect.head)
    latent = slice(effect.latent.start - count, effect.latent.stop - count)
    return feed, PhaseChange(tuple(duty for duty in effect.rows if duty not in feed), effect.segments[count:], latent)


def refuse_rows(cause: Words, remedy: Words) -> UnfitRows:
    return UnfitRows(cause, remedy=remedy)
