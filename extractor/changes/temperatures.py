"""Supply and target temperatures that the process leaves open, such as a desalter's."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from adapters.fluids import build_heating_curve
from adapters.plant.connections import find_reachable
from adapters.records import State
from extractor.changes.context import ChangeContext
from extractor.changes.duty_ends import Rows, drop_duty, list_rows_by_stream, move_rows, reshape_duty
from extractor.settings.rules import index_stream_names
from pinchcore.changes.offer import ChangeOffer, Variant
from pinchcore.changes.stream_ends import End, EndPricer, Moved, StreamEnd, changes_phase, shift_ends
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.machines.cycle import Detail
from pinchcore.notes import Remedy, Words, join_phrases, phrase
from pinchcore.plant.duties import FoundDuty
from pinchcore.problem import Problem
from pinchcore.rating.following import Succession
from pinchcore.setting_descriptions import ANY_NAME
from pinchcore.streams import FREEZING_C, Stream

KIND = "temperature"
ENDS: tuple[End, End] = "supply", "target"
TRIED_VALUES, DECIMALS = 41, 1  # across a range, and again around the best of those
NEARLY_BEST = 0.995  # of the best saving, for the value nearest to today's to be chosen
SHORTER_MOVES = 2 / 3, 1 / 3  # offered too, since the exchangers' cost may favour them
LATENT_SHARE = 0.02  # of the heat beyond a curve's end, from which the fluid is held to change phase there
WATER_BOILS_C = 100.0
GONE = "The changed temperature leaves nothing of it."
ASSUMPTION = (
    "A stream whose temperature is moved keeps its flow, and beyond today's ends it keeps the heat capacity that it "
    "has there. Only the streams that follow it move along; no other unit's duty changes."
)

Values = Mapping[StreamEnd, float]  # in °C


@dataclass(frozen=True, slots=True)
class OpenEnd:
    """What the settings say of one temperature."""

    key: str  # the name under which the settings know its stream
    today_C: float
    range_C: tuple[float, float] | None = None
    accepted_C: float | None = None


def list_offers(context: ChangeContext) -> Iterator[ChangeOffer]:
    """One offer for all the open temperatures along a chain of streams, as two of them may move the same stream."""
    ends = _read_open_ends(context)
    if not (context.is_searching and ends) and all(each.accepted_C is None for each in ends.values()):
        return
    succession, rows = Succession(context.study.streams), list_rows_by_stream(context.study)
    while ends:
        linked = _find_linked_streams(context.study.streams, next(iter(ends)).stream)
        chain = StreamChain(
            context, succession, rows, {end: ends.pop(end) for end in list(ends) if end.stream in linked}
        )
        yield chain.build_offer()


def list_ranged_ends(context: ChangeContext) -> frozenset[StreamEnd]:
    """The temperatures that are chosen or accepted here, and so need no value for each kelvin."""
    return frozenset(_read_open_ends(context))


def _find_linked_streams(streams: tuple[Stream, ...], name: str) -> set[str]:
    neighbours = {stream.name: {link.name for link in stream.follows} for stream in streams}
    for stream in streams:
        for link in stream.follows:
            neighbours[link.name].add(stream.name)
    return find_reachable(name, neighbours)


def _read_open_ends(context: ChangeContext) -> dict[StreamEnd, OpenEnd]:
    stated = [
        (key, end, limits, t_C)
        for key, table in context.settings.stream.items()
        for end, limits, t_C in zip(
            ENDS, (table.t_supply_range_C, table.t_target_range_C), (table.t_supply_C, table.t_target_C), strict=True
        )
        if limits or t_C is not None
    ]
    if not stated:
        return {}
    names, streams = index_stream_names(context.study.duties), {s.name: s for s in context.study.streams}
    ends = dict[StreamEnd, OpenEnd]()
    for key, end, limits, t_C in stated:
        if len(own := list(dict.fromkeys(names[key]))) > 1:
            remedy = "Name one of them: " + " or ".join(f'"{each}"' for each in own) + "."
            raise InputError(f'"{key}" is on several streams', place=f"settings, stream {key}", remedy=remedy)
        for stream in map(streams.__getitem__, own):
            today_C = stream.t_supply_C if end == "supply" else stream.t_target_C
            found, at = OpenEnd(key, today_C, limits and (min(limits), max(limits)), t_C), StreamEnd(stream.name, end)
            if end == "supply" and stream.follows:
                at, found = _refer_upstream(stream, found, streams)
            ends[at] = _combine_ends(ends[at], found, at) if at in ends else found
    return ends


def _refer_upstream(stream: Stream, end: OpenEnd, streams: Mapping[str, Stream]) -> tuple[StreamEnd, OpenEnd]:
    """A follower's supply is the target of the stream before it, at the difference as given."""
    before = streams[stream.follows[0].name]
    if end.range_C is None or end.accepted_C is not None or stream.follows[0].share is not None:
        cause = f"{stream.name} follows {before.name}, so it starts where that ends"
        remedy = (
            f"Give the target temperature of {before.name} instead, or an empty name as the stream that it follows."
        )
        raise InputError(cause, place=f"settings, stream {end.key}", remedy=remedy)
    low_C, high_C = (t_C + before.t_target_C - end.today_C for t_C in end.range_C)
    return StreamEnd(before.name, "target"), OpenEnd(before.name, before.t_target_C, (low_C, high_C))


def _combine_ends(first: OpenEnd, second: OpenEnd, at: StreamEnd) -> OpenEnd:
    ranges = [end.range_C for end in (first, second) if end.range_C]
    values = {end.accepted_C for end in (first, second) if end.accepted_C is not None}
    limits = (max(low for low, _ in ranges), min(high for _, high in ranges)) if ranges else None
    if len(values) > 1 or (limits and not all(limits[0] <= t_C <= limits[1] for t_C in (*values, limits[0]))):
        cause = f"the {at.end} temperature of {at.stream} is given twice, and no value suits both"
        raise InputError(cause, place=f"settings, stream {second.key}", remedy="Keep one of the two.")
    key = second.key if second.accepted_C is not None else first.key
    return OpenEnd(key, first.today_C, limits, next(iter(values), None))


@dataclass(frozen=True)
class StreamChain:
    """Streams that follow one another, with their open temperatures."""

    context: ChangeContext
    succession: Succession
    rows: Mapping[str, Rows]
    ends: Mapping[StreamEnd, OpenEnd]

    @property
    def accepted(self) -> Values:
        return {at: end.accepted_C for at, end in self.ends.items() if end.accepted_C is not None}

    @property
    def ranges(self) -> dict[StreamEnd, tuple[float, float]]:
        return {at: end.range_C for at, end in self.ends.items() if end.range_C and end.accepted_C is None}

    def build_offer(self) -> ChangeOffer:
        limits = [{at: t_C} for at, limits in self.ranges.items() for t_C in limits if self.context.is_searching]
        for values in (*limits, self.accepted):
            self._check_values(values)
        return ChangeOffer(
            " + ".join(dict.fromkeys(at.stream for at in self.ends)),
            self.list_variants,
            "No other temperature within the range lowers the utility bill.",
            self.build_variant(self.accepted),
            assumptions=(ASSUMPTION,),
        )

    def list_variants(self, _: Problem) -> Iterator[Variant]:
        best = self._choose_values()
        for share in 1.0, *SHORTER_MOVES:
            values = {at: self._move_part_way(at, t_C, share) for at, t_C in best.items()}
            with suppress(InputError):
                if values and (variant := self.build_variant({**self.accepted, **values})):
                    yield variant

    def _move_part_way(self, at: StreamEnd, t_C: float, share: float) -> float:
        today_C = self.ends[at].today_C
        return float(np.clip(round(today_C + share * (t_C - today_C), DECIMALS), *self.ranges[at]))

    def _choose_values(self) -> Values:
        """Each temperature in turn, over all periods, until none moves. Those that stay as today are left out."""
        pricer, values = EndPricer(self.context.problems), dict[StreamEnd, float]()
        for _ in range(len(self.ranges) ** 2):
            before = dict(values)
            for at, (low_C, high_C) in self.ranges.items():
                tried, step_K = np.linspace(low_C, high_C, TRIED_VALUES), (high_C - low_C) / (TRIED_VALUES - 1)
                rough_C = self._choose_value(pricer, values, at, tried.tolist())
                finer = np.linspace(rough_C - step_K, rough_C + step_K, TRIED_VALUES)
                values[at] = self._choose_value(pricer, values, at, [*tried.tolist(), *finer.tolist()])
            if values == before:
                break
        return {at: t_C for at, t_C in values.items() if t_C != self.ends[at].today_C}

    def _choose_value(self, pricer: EndPricer, others: Values, at: StreamEnd, tried_C: list[float]) -> float:
        today_C = self.ends[at].today_C
        within = np.unique(np.clip(np.round(tried_C, DECIMALS), *self.ranges[at])).tolist()
        options = [today_C, *sorted(within, key=lambda t_C: abs(t_C - today_C))]
        shifts = [self._find_shifts({**self.accepted, **others, at: t_C}) for t_C in options]
        savings = pricer.find_savings(shifts)[:, 2]
        gains = np.nan_to_num(savings - np.nan_to_num(savings[0]), nan=-np.inf).round(2)
        return float(options[int(np.argmax(gains >= NEARLY_BEST * gains.max()))])

    def _find_shifts(self, values: Values) -> dict[StreamEnd, float]:
        return {at: t_C - self.ends[at].today_C for at, t_C in values.items()}

    def _check_values(self, values: Values) -> None:
        try:
            for duty in self._list_duties(shift_ends(self.succession, self._find_shifts(values))):
                _check_fluid(self.context, duty)
        except InputError as error:
            keys = list_names(dict.fromkeys(self.ends[at].key for at in values))
            raise error.amend(place=f"settings, stream {keys}") from None

    def build_variant(self, values: Values) -> Variant | None:
        """None if they are today's."""
        if not (moved := shift_ends(self.succession, self._find_shifts(values))):
            return None
        settings: dict[str, dict[str, Any]] = {}
        for at, t_C in values.items():
            settings.setdefault(self.ends[at].key, {})[f"t_{at.end}_C"] = t_C
        details = (
            Detail(f"{at.stream} t_{at.end}_C", f"{at.stream}: {at.end} temperature", "temperature", t_C)
            for at, t_C in values.items()
        )
        return Variant(
            KIND,
            self._word_action(values, moved),
            {"stream": settings},
            tuple(self._list_duties(moved)),
            risks=tuple(self._list_risks(values, moved)),
            details=tuple(details),
        )

    def _list_duties(self, moved: Moved) -> Iterator[FoundDuty]:
        for name, stream in moved.items():
            given, rows = self.succession.streams[name], self.rows[name]
            if stream is None:
                yield from (drop_duty(duty, GONE) for duty in rows)
                continue
            supply_C = None if stream.t_supply_C == given.t_supply_C else stream.t_supply_C
            target_C = None if stream.t_target_C == given.t_target_C else stream.t_target_C
            changed = move_rows(rows, GONE, supply_C, target_C)
            if supply_C is None and changes_phase(given.segments[0]):
                changed = _make_up_heat(changed, stream.duty_kW)
            yield from (new for new, old in zip(changed, rows, strict=True) if new is not old)

    def _word_action(self, values: Values, moved: Moved) -> Words:
        sentences: list[Words] = []
        for at, t_C in values.items():
            if t_C != (today_C := self.ends[at].today_C):
                verb = "Heat" if self.succession.streams[at.stream].kind == "cold" else "Cool"
                opening = f"Supply {at.stream} at" if at.end == "supply" else f"{verb} {at.stream} to"
                sentences.append(phrase("{} {:.1f °C} in place of {:.1f °C}.", opening, t_C, today_C))
        for name, stream in moved.items():
            given = self.succession.streams[name]
            if stream is None:
                sentences.append(f"{name} is then not needed.")
            elif given.follows and stream.t_supply_C != given.t_supply_C:
                sentences.append(phrase("{} then starts at {:.1f °C}.", name, stream.t_supply_C))
            elif all(at.stream != name for at in values):
                sentences.append(f"{name} makes up the difference.")
        return join_phrases(sentences, " ")

    def _list_risks(self, values: Values, moved: Moved) -> Iterator[Words]:
        for at, t_C in values.items():
            stream, today_C = self.succession.streams[at.stream], self.ends[at].today_C
            if at.end == "supply":
                yield phrase("nothing is charged upstream for delivering {} at {:.1f °C}", at.stream, t_C)
            elif self.succession.list_from(at.stream):
                yield phrase("the unit after {} must work at {:.1f °C}", at.stream, t_C)
            else:
                text = "no stream after {} makes up the difference, unless it is named with {}"
                yield phrase(text, at.stream, Remedy(("stream", ANY_NAME, "follows")))
            if stream.is_water_based and any(
                (today_C - edge) * (t_C - edge) < 0 for edge in (FREEZING_C, WATER_BOILS_C)
            ):
                yield f"{at.stream} may boil or freeze on the way"
        given = [self.succession.streams[name] for name in moved]
        less_kW = [old.duty_kW - (new.duty_kW if new else 0.0) for old, new in zip(given, moved.values(), strict=True)]
        if sum(less_kW) > 0.05 * max(map(abs, less_kW)):
            yield phrase("the process is asked for {:kW} less, which is no heat recovery", sum(less_kW))


def _make_up_heat(rows: Rows, duty_kW: float) -> Rows:
    """The change of phase with which a follower starts takes whatever brings the stream to this duty."""
    first, *rest = rows[0].curve.segments
    missing_kW = duty_kW - sum(duty.curve.duty_kW for duty in rows if duty.included)
    if abs(missing_kW) < 1e-9 * duty_kW:
        return rows
    if first.duty_kW + missing_kW <= 0:
        cause = f"nothing would be left of the change of phase in {rows[0].name}"
        raise InputError(cause, remedy="Move the temperature less far.")
    return reshape_duty(rows[0], (replace(first, duty_kW=first.duty_kW + missing_kW), *rest)), *rows[1:]


def _check_fluid(context: ChangeContext, duty: FoundDuty) -> None:
    """Refuse a curve that is carried on in a straight line where the property model has the fluid change phase."""
    stated, given, segments = (
        context.stated.get(duty.name),
        context.found[duty.name].curve.segments,
        duty.curve.segments,
    )
    if not (duty.included and stated and stated.fluid) or stated.segments:
        return
    sign, beyond = 1 if duty.kind == "cold" else -1, []
    inlet, outlet = replace(stated.inlet, t_C=given[0].t_start_C), replace(stated.outlet, t_C=given[-1].t_end_C)
    if sign * (given[0].t_start_C - segments[0].t_start_C) > 0:
        beyond.append((State(segments[0].t_start_C, inlet.pressure_bar or outlet.pressure_bar), inlet))
    if sign * (segments[-1].t_end_C - given[-1].t_end_C) > 0:
        beyond.append((outlet, State(segments[-1].t_end_C, outlet.pressure_bar or inlet.pressure_bar)))
    for start, end in beyond:
        piece = replace(stated, kind=duty.kind, inlet=start, outlet=end, duty_kW=1.0, stored_curve=())
        curve = build_heating_curve(piece, context.settings.fluid_options).segments
        latent = [segment for segment in curve if segment.phase in ("boiling", "condensing")]
        if sum(segment.duty_kW for segment in latent) > LATENT_SHARE:
            text = "{} would change phase at {:.1f °C}, beyond the curve that the file gives"
            remedy = "Keep the temperature short of that, or change the stream in the file itself."
            raise InputError(phrase(text, duty.name, latent[0].t_start_C), remedy=remedy)
