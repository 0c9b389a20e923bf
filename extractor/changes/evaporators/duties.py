"""The duties of a changed evaporator. Feed and concentrate enter and leave the plant as they do today."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field, replace

from extractor.changes.duty_ends import Rows, drop_duty, move_rows, reshape_duty
from extractor.changes.evaporators.balance import Effect
from extractor.changes.evaporators.rows import PhaseChange
from extractor.changes.evaporators.train import EffectTrain, match_vapours
from pinchcore.display.text import make_unique
from pinchcore.economics.utilities import WATER_KJ_KG_K
from pinchcore.plant.duties import FoundDuty, HeatingCurve
from pinchcore.properties import UNSTATED
from pinchcore.rating.following import move_ends
from pinchcore.streams import Kind, Phase, Segment

LEAST_SPAN_K = 0.05  # a liquid that would be heated or cooled by less gets no duty
GONE = "The changed evaporator does not have it."


def find_condensate_C(train: EffectTrain, last_vapour_C: float) -> float | None:
    """Where condensate is cooled today, each effect's is cooled to this temperature, and joins the others there."""
    tails = [vapour.tail for vapour in train.rows.vapours if vapour.tail]
    tails += [rows[-1].curve.segments for rows in train.rows.condensates]
    return max(last_vapour_C, min(tail[-1].t_end_C for tail in tails)) if tails else None


@dataclass
class TrainDuties:
    """Today's rows keep their names wherever they have a counterpart, so that their exchangers and rules stay."""

    train: EffectTrain
    taken: Container[str]  # the plant's names
    duties: dict[str, FoundDuty] = field(default_factory=dict)
    parents: dict[str, str] = field(default_factory=dict)

    def add_liquids(self, first_C: float, last_C: float, last_vapour_C: float) -> None:
        """The feed, the concentrate and the joined condensate, none of which depends on how the load is shared."""
        self._add_feed(first_C)
        self._add_concentrate(last_C)
        if (joined_C := find_condensate_C(self.train, last_vapour_C)) is None:
            return
        for vapour in (vapour for vapour in self.train.rows.vapours if vapour.tail):
            if tail := move_ends(vapour.tail, joined_C, vapour.tail[-1].t_end_C):
                self._add_new(f"{vapour.carrier.name} condensate", vapour.carrier, "hot", tail)
        for rows in self.train.rows.condensates:
            self._keep(move_rows(rows, GONE, supply_C=joined_C))

    def add_effects(self, effects: Sequence[Effect]) -> None:
        rows, name = self.train.rows, self.train.title
        self._keep(tuple(drop_duty(duty, GONE) for each in (*rows.effects, *rows.vapours) for duty in each.rows))
        joined_C = find_condensate_C(self.train, effects[-1].condensing_C)
        for number, (effect, vapour) in enumerate(zip(effects, self._assign_vapours(len(effects)), strict=True), 1):
            liquor = rows.effects[number - 1] if number <= len(rows.effects) else None
            boiling = _draw_level((liquor or rows.effects[-1]).main, effect.boiling_C, effect.boiling_kW, "boiling")
            self._add_change(f"{name} effect {number}", liquor, rows.effects[-1], effect, [boiling])
            like = (vapour or rows.vapours[-1]).main
            condensing = [_draw_level(like, effect.condensing_C, effect.condensing_kW, "condensing")]
            if joined_C is not None and effect.condensing_C > joined_C:
                condensing += _draw_liquid(effect.condensing_C, joined_C, WATER_KJ_KG_K * effect.vapour_kg_s, like)
            self._add_change(f"{name} vapour {number}", vapour, rows.vapours[-1], effect, condensing)

    def _assign_vapours(self, count: int) -> Iterator[PhaseChange | None]:
        """Each effect keeps its vapour's row, but the coldest row goes to the last effect, with its condenser."""
        coldest, matched = self.train.rows.vapours[-1], match_vapours(self.train.rows)
        for index in range(count - 1):
            own = matched[index] if index < len(matched) else []
            yield next((vapour for vapour in own if vapour is not coldest), None)
        yield coldest

    def _add_feed(self, first_C: float) -> None:
        rows, liquor = self.train.rows, self.train.liquor
        if rows.feed:
            self._keep(move_rows(rows.feed, GONE, target_C=max(first_C, liquor.arrival_C)))
        elif first_C > liquor.arrival_C + LEAST_SPAN_K:
            first = rows.effects[0]
            heating = _draw_liquid(liquor.arrival_C, first_C, liquor.feed_kW_K, first.segments[0])
            self._add_new(f"{self.train.title} feed", first.carrier, "cold", heating)

    def _add_concentrate(self, last_C: float) -> None:
        rows, liquor, last = self.train.rows.concentrate, self.train.liquor, self.train.rows.effects[-1]
        start_C, end_C = last_C, liquor.concentrate_C
        if rows:
            start_C = rows[0].curve.segments[0].t_start_C + last_C - liquor.concentrate_C
            end_C = rows[-1].curve.segments[-1].t_end_C
            self._keep(moved := move_rows(rows, GONE, supply_C=start_C))
            if any(duty.included for duty in moved):
                return
        if self.train.table.restore_concentrate and abs(end_C - start_C) > LEAST_SPAN_K:
            change = _draw_liquid(start_C, end_C, liquor.product_kW_K or liquor.concentrate_kW_K, last.main)
            self._add_new(f"{self.train.title} concentrate", last.carrier, "cold" if end_C > start_C else "hot", change)

    def _add_change(
        self, name: str, own: PhaseChange | None, like: PhaseChange, effect: Effect, segments: Sequence[Segment]
    ) -> None:
        duty = own.carrier if own else self._add_new(name, like.carrier, like.carrier.kind, segments)
        self.duties[duty.name] = replace(
            reshape_duty(duty, segments),
            curve=HeatingCurve(tuple(segments), duty.curve.method),  # today's properties are at another pressure
            mass_flow_kg_s=effect.vapour_kg_s,
            pressure_in_bar=effect.pressure_bar,
            pressure_out_bar=effect.pressure_bar,
        )

    def _add_new(self, name: str, parent: FoundDuty, kind: Kind, segments: Sequence[Segment]) -> FoundDuty:
        name, curve = make_unique(name, self.taken), HeatingCurve(tuple(segments), parent.curve.method)
        self.parents[name] = parent.name
        self.duties[name] = replace(
            reshape_duty(parent, segments),
            inlet_stream="",
            outlet_stream="",
            place="",
            mass_flow_kg_s=None,
            pressure_in_bar=None,
            pressure_out_bar=None,
            drop_kPa=None,
            name=name,
            unit=name,
            equipment="stream",
            kind=kind,
            curve=curve,
            evidence=f"It is part of the changed {self.train.title}.",
            is_water_based=True,
            properties=UNSTATED,
        )
        return self.duties[name]

    def _keep(self, rows: Rows) -> None:
        self.duties |= {duty.name: duty for duty in rows}


def _draw_level(like: Segment, t_C: float, duty_kW: float, phase: Phase) -> Segment:
    return Segment(t_C, t_C, duty_kW, like.h_kW_m2K, phase, like.h_assumed)


def _draw_liquid(start_C: float, end_C: float, capacity_kW_K: float, like: Segment) -> list[Segment]:
    """It has the user's film coefficient for the row that it is like, or else a liquid's usual one."""
    segment = Segment(start_C, end_C, capacity_kW_K * abs(end_C - start_C), phase="liquid")
    return [segment if like.h_assumed else replace(segment, h_kW_m2K=like.h_kW_m2K, h_assumed=False)]
