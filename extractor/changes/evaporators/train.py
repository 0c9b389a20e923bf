"""Today's evaporator: its liquor and its effects, worked out from the heat and temperatures of its rows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from extractor.changes.duty_ends import Rows
from extractor.changes.evaporators.balance import (
    Effect,
    Liquor,
    balance_effects,
    find_vapour_heats_kJ_kg,
)
from extractor.changes.evaporators.rows import PhaseChange, TrainRows, refuse_rows
from extractor.settings.keys.evaporators import LIQUID_RANGE_C, EvaporatorTable
from pinchcore.display.text import list_names
from pinchcore.economics.utilities import WATER_KJ_KG_K
from pinchcore.existing.layout import JOIN_K
from pinchcore.notes import Remedy, Words, join_phrases, phrase

# All are assumed.
SOLIDS_KJ_KG_K = 1.5
USUAL_SHARE_BOILED_OFF = 0.75
USUAL_LAST_VAPOUR_C, USUAL_MOST_EFFECTS = 50.0, 6
LARGEST_RISE_K = 25.0  # that is believed unasked; a wider gap more likely spans effects that have no rows
UNBALANCED_SHARES = -0.15, 0.3  # of the effects' heat, beyond which the rows are not those of one evaporator
ROUNDING_K = 1.0  # by which a vapour's row may seem hotter than its liquor's
ROUNDS = 40


@dataclass(frozen=True, slots=True)
class EffectTrain:
    name: str
    table: EvaporatorTable
    rows: TrainRows
    liquor: Liquor
    today: tuple[Effect, ...]

    @property
    def title(self) -> str:
        """What it and its new duties are called: "EV", where the first effect's duty is "EV first effect"."""
        unit = self.rows.effects[0].carrier.unit
        return unit if unit and self.name.startswith(unit) else self.name

    @property
    def hottest_today_C(self) -> float:
        return max(effect.boiling_C for effect in self.today)

    @property
    def coldest_today(self) -> Effect:
        return min(self.today, key=lambda effect: effect.boiling_C)

    @property
    def hottest_C(self) -> float:
        return round_down(self.table.hottest_C or self.hottest_today_C)

    @property
    def coldest_C(self) -> float:
        if self.table.coldest_C:
            return -round_down(-self.table.coldest_C)
        usual_C = USUAL_LAST_VAPOUR_C + self.liquor.find_rise_K(self.liquor.evaporation_kg_s, USUAL_LAST_VAPOUR_C)
        return round_down(min(usual_C, self.coldest_today.boiling_C, self.hottest_C))

    @property
    def most_effects(self) -> int:
        return self.table.most_effects or max(USUAL_MOST_EFFECTS, len(self.today))


def round_down(t_C: float) -> float:
    """To a tenth, in which boiling temperatures are chosen."""
    return math.floor(10 * t_C + 1e-6) / 10


def read_train(name: str, table: EvaporatorTable, rows: TrainRows) -> EffectTrain:
    """The water boiled off follows from the rows, and the feed's flow may follow from that, so the two are iterated."""
    if (table.feed_solids is None) != (table.product_solids is None):
        raise refuse_rows("only one of its two fractions of solids is given", "Give feed_solids and product_solids.")
    for change in (*rows.effects, *rows.vapours):
        if not LIQUID_RANGE_C[0] <= change.t_C <= LIQUID_RANGE_C[1]:
            text = "{} is at {:.1f °C}, and water is boiled off only from {:g (°C)} to {:g °C}"
            raise refuse_rows(phrase(text, change.carrier.name, change.t_C, *LIQUID_RANGE_C), "Name other rows.")
    has_hidden_effects = (table.effects_today or 1) > 1
    evaporation_kg_s = table.evaporation_kg_s or rows.vapours[-1].duty_kW / find_vapour_heats_kJ_kg(100, 100)[1]
    for _ in range(ROUNDS):
        liquor = _describe_liquor(table, rows, evaporation_kg_s)
        liquor, today = (_infer_effects if has_hidden_effects else _read_effects)(table, rows, liquor)
        evaporation_kg_s = table.evaporation_kg_s or sum(effect.vapour_kg_s for effect in today)
        if abs(evaporation_kg_s / liquor.evaporation_kg_s - 1) < 1e-12:
            break
    if liquor.concentrate_kW_K <= 0 or liquor.water_left_kg_s <= 0:
        text = "its feed, of {:kW/K}, cannot hold the {:kg/s} of water that is boiled off"
        remedy = "Name the right row as its feed, or give an empty name for none."
        raise refuse_rows(phrase(text, liquor.feed_kW_K, evaporation_kg_s), remedy)
    return EffectTrain(name, table, rows, replace(liquor, lost_kW=_find_lost_kW(table, rows, liquor, today)), today)


def _find_entry_C(table: EvaporatorTable, rows: TrainRows) -> float:
    """Of the feed, as it enters the first effect today."""
    first = rows.effects[0]
    if rows.feed:
        return max(duty.curve.segments[-1].t_end_C for duty in rows.feed)
    return first.head[0].t_start_C if first.head else table.feed_C or first.t_C


def _find_capacity_kW_K(rows: Rows, end: int) -> float:
    """A liquid's heat-capacity flow at its supply (0) or target (-1), over all branches."""
    outer = [duty.curve.segments[end] for duty in rows]
    ends_C = [segment.t_end_C if end else segment.t_start_C for segment in outer]
    there = (segment for segment, t_C in zip(outer, ends_C, strict=True) if abs(t_C - ends_C[end]) <= JOIN_K)
    return sum(segment.duty_kW / abs(segment.t_end_C - segment.t_start_C) for segment in there)


def _describe_liquor(table: EvaporatorTable, rows: TrainRows, evaporation_kg_s: float) -> Liquor:
    """Its heat capacity is from the feed's row, or else the solids, the concentrate's row or the usual share."""
    first, water_kW_K, entry_C = rows.effects[0], WATER_KJ_KG_K * evaporation_kg_s, _find_entry_C(table, rows)
    product_kW_K = _find_capacity_kW_K(rows.concentrate, 0) if rows.concentrate else None
    feed_kW_K, water_left_kg_s = (
        water_kW_K + product_kW_K if product_kW_K else water_kW_K / USUAL_SHARE_BOILED_OFF,
        None,
    )
    if table.feed_solids and table.product_solids:
        product_kg_s = evaporation_kg_s * table.feed_solids / (table.product_solids - table.feed_solids)
        water_left_kg_s = product_kg_s * (1 - table.product_solids)
        feed_kW_K = water_kW_K + WATER_KJ_KG_K * water_left_kg_s + SOLIDS_KJ_KG_K * (product_kg_s - water_left_kg_s)
    if rows.feed:
        feed_kW_K = _find_capacity_kW_K(rows.feed, -1)
    elif first.head:
        feed_kW_K = sum(segment.duty_kW for segment in first.head) / (first.head[-1].t_end_C - entry_C)
    # A feed whose target is not the boiling point may need it, as to be pasteurised or clarified, and so keeps it.
    is_preheated = rows.feed and (rows.feed[0].stream == first.carrier.stream or abs(entry_C - first.t_C) <= ROUNDING_K)
    return Liquor(
        feed_kW_K,
        evaporation_kg_s,
        water_left_kg_s or (feed_kW_K - water_kW_K) / WATER_KJ_KG_K,
        table.boiling_point_rise_K or 0.0,
        rows.effects[-1].t_C,
        rows.feed[0].curve.segments[0].t_start_C if is_preheated else entry_C,
        product_kW_K=product_kW_K,
    )


def match_vapours(rows: TrainRows) -> list[list[PhaseChange]]:
    """For each effect that has a row, the vapours that condense just below its liquor."""
    matched = [list[PhaseChange]() for _ in rows.effects]
    for vapour in rows.vapours:
        hotter = [
            (effect.t_C, index) for index, effect in enumerate(rows.effects) if effect.t_C >= vapour.t_C - ROUNDING_K
        ]
        if not hotter:
            cause = phrase(
                "{} condenses at {:.1f °C}, above the liquor that it comes from", vapour.carrier.name, vapour.t_C
            )
            raise refuse_rows(cause, "Name the vapour as it leaves the effect; a recompressed one is not modelled.")
        matched[min(hotter)[1]].append(vapour)
    return matched


def _read_effects(table: EvaporatorTable, rows: TrainRows, liquor: Liquor) -> tuple[Liquor, tuple[Effect, ...]]:
    """An effect boils off what its vapours' rows condense. Where it has none, its own heat balance tells."""
    effects, liquor_kW_K, before_C = list[Effect](), liquor.feed_kW_K, _find_entry_C(table, rows)
    rise_K, boiled_off_kg_s = 0.0, 0.0
    for row, vapours in zip(rows.effects, match_vapours(rows), strict=True):
        condensing_C = min(row.t_C, vapours[0].t_C if vapours else row.t_C - liquor.rise_K)
        taken_kJ_kg, given_kJ_kg = find_vapour_heats_kJ_kg(row.t_C, condensing_C)
        from_balance_kg_s = (row.duty_kW + liquor_kW_K * (before_C - row.t_C)) / taken_kJ_kg
        vapour_kg_s = sum(vapour.duty_kW for vapour in vapours) / given_kJ_kg or from_balance_kg_s
        if vapour_kg_s <= 0:
            raise refuse_rows(
                f"{row.carrier.name} has too little heat to bring its liquor to the boil", "Check its duty."
            )
        effects.append(Effect(row.t_C, condensing_C, vapour_kg_s, row.duty_kW, vapour_kg_s * given_kJ_kg))
        liquor_kW_K, before_C = liquor_kW_K - WATER_KJ_KG_K * vapour_kg_s, row.t_C
        boiled_off_kg_s += vapour_kg_s
        if vapours and table.boiling_point_rise_K is None:
            _check_rise(row, vapours[0])
            share = (
                replace(liquor, rise_K=1.0).find_rise_K(boiled_off_kg_s, row.t_C) if liquor.water_left_kg_s > 0 else 1
            )
            rise_K = (row.t_C - condensing_C) / share
    return replace(liquor, rise_K=rise_K or liquor.rise_K), tuple(effects)


def _check_rise(effect: PhaseChange, vapour: PhaseChange) -> None:
    if (gap_K := effect.t_C - vapour.t_C) > LARGEST_RISE_K:
        text = "{} condenses {:.0f K} below {}, which is much for a rise in boiling point"
        remedy = "If the rows are a train's two ends, give effects_today; if not, give boiling_point_rise_K."
        raise refuse_rows(phrase(text, vapour.carrier.name, gap_K, effect.carrier.name), remedy)


def _infer_effects(table: EvaporatorTable, rows: TrainRows, liquor: Liquor) -> tuple[Liquor, tuple[Effect, ...]]:
    """Effects with no rows are taken as evenly spaced, each heated by the last, and sized to give the last vapour."""
    first, count = rows.effects[0], table.effects_today or 1
    last_C = rows.vapours[-1].t_C + liquor.rise_K
    if len(rows.vapours) > 1 or last_C >= first.t_C:
        cause = "effects_today needs one vapour, the last effect's, which is colder than the first effect"
        raise refuse_rows(cause, "Where vapour is bled, give each effect a row, and name those as later_effects.")
    liquor = replace(liquor, concentrate_C=last_C)
    sound = liquor if liquor.water_left_kg_s > 0 else replace(liquor, rise_K=0.0)
    effects = balance_effects(sound, np.linspace(first.t_C, last_C, count).tolist())
    if not table.evaporation_kg_s:  # each effect boils off about as much more as the last one must
        more_kg_s = (rows.vapours[-1].duty_kW / effects[-1].condensing_kW - 1) * effects[-1].vapour_kg_s
        effects = tuple(replace(effect, vapour_kg_s=effect.vapour_kg_s + more_kg_s) for effect in effects)
    if min(effect.vapour_kg_s for effect in effects) <= 0:
        raise refuse_rows(f"the rows' heat is too little for {count} effects", "Check effects_today and the feed.")
    return liquor, effects


def _find_lost_kW(table: EvaporatorTable, rows: TrainRows, liquor: Liquor, today: Sequence[Effect]) -> float:
    """The heat that enters today's effects and does not leave with the vapour, condensate or concentrate."""
    scale = liquor.evaporation_kg_s / sum(effect.vapour_kg_s for effect in today)
    entry_C = _find_entry_C(table, rows)
    needed_kW = liquor.concentrate_kW_K * (today[-1].boiling_C - entry_C) + sum(
        scale * effect.vapour_kg_s * (WATER_KJ_KG_K * (effect.condensing_C - entry_C)) + scale * effect.condensing_kW
        for effect in today
    )
    hidden_kW = sum(effect.boiling_kW for effect in today[len(rows.effects) :])
    given_kW = sum(effect.duty_kW for effect in rows.effects)
    lost_kW = given_kW + hidden_kW - needed_kW
    if not UNBALANCED_SHARES[0] <= lost_kW / given_kW <= UNBALANCED_SHARES[1]:
        text = "its rows do not balance: the effects get {:kW}, and the water that they boil off needs {:kW}"
        remedy = "Name every row of its vapour, and give feed_C if the feed enters colder or hotter than it boils."
        raise refuse_rows(phrase(text, given_kW, needed_kW - hidden_kW), remedy)
    return max(lost_kW, 0.0)


def find_least_driving_force_K(train: EffectTrain) -> float:
    """Between today's vapours and the effects just below them. It is infinite where no row shows such a pair."""
    gaps_K = (vapour.t_C - effect.t_C for vapour in train.rows.vapours for effect in train.rows.effects)
    return min((gap_K for gap_K in gaps_K if gap_K > ROUNDING_K), default=math.inf)


def state_assumptions(train: EffectTrain) -> Words:
    """What was found or assumed of this evaporator, with the table that says otherwise."""
    text = "{} boils off {:kg/s} of water, and it is assumed that {}. Give your own figures {:under}."
    clauses = join_phrases(_list_assumed(train), "; ")
    return phrase(text, train.title, train.liquor.evaporation_kg_s, clauses, Remedy(("evaporator", train.name)))


def _list_assumed(train: EffectTrain) -> Iterator[Words]:
    table, rows, liquor = train.table, train.rows, train.liquor
    if table.hottest_C is None and not table.boiling_C:
        yield phrase("the product bears no more than today's {:.1f °C}", train.hottest_C)
    if table.coldest_C is None and not table.boiling_C:
        yield phrase("the last effect may boil as cold as {:.1f °C}", train.coldest_C)
    if table.boiling_point_rise_K is None:
        rise = (
            phrase("a rise in boiling point of {:.1f K}", liquor.rise_K)
            if liquor.rise_K
            else "no rise in boiling point"
        )
        yield phrase("the concentrate has {}, as the rows show", rise)
    if len(train.today) > len(rows.effects):
        yield f"today's {len(train.today)} effects are evenly spaced"
    if rows.feed and table.feed is None:
        yield f"{list_names(duty.name for duty in rows.feed)} preheats its feed"
    if not (rows.feed or rows.effects[0].head or table.feed_C):
        yield "the feed enters at its boiling point"
    if not (rows.feed or rows.effects[0].head or table.feed_solids or rows.concentrate):
        yield f"{USUAL_SHARE_BOILED_OFF:.0%} of the feed is boiled off"
    if not table.restore_concentrate:
        yield "the concentrate may leave at any temperature"
    elif not rows.concentrate:
        yield phrase("the concentrate must still leave at {:.1f °C}", liquor.concentrate_C)
    if len(train.today) == len(rows.effects):
        vented = [
            row.carrier.name for row, vapours in zip(rows.effects, match_vapours(rows), strict=True) if not vapours
        ]
        yield from (f"the vapour of {name}, which no row condenses, is free to be used" for name in vented)
    if not (rows.condensates or any(vapour.tail for vapour in rows.vapours)):
        yield "each condensate leaves at its dew point, and its heat is not used"
    if liquor.lost_kW > 0.005 * train.today[0].boiling_kW:
        yield phrase("the first effect goes on taking the {:kW} that today's balance does not explain", liquor.lost_kW)
