"""A set of effects as a change to the process: its duties, its words and the settings that accept it."""

from collections.abc import Container, Iterator, Sequence
from itertools import pairwise

from extractor.changes.evaporators.balance import Effect, balance_effects
from extractor.changes.evaporators.duties import TrainDuties, find_condensate_C
from extractor.changes.evaporators.equipment import EquipmentPrices, TrainPurchase
from extractor.changes.evaporators.rows import refuse_rows
from extractor.changes.evaporators.train import EffectTrain
from extractor.settings.keys.evaporators import LIQUID_RANGE_C
from pinchcore.changes.offer import Variant
from pinchcore.machines.cycle import Detail
from pinchcore.notes import Words, join_phrases, phrase

KIND = "effects"
NOTICEABLE_K = 2.0
PRESSURE_VESSEL_BAR = 1.5  # absolute; from here on a body needs a vessel's design and papers


def build_variant(
    train: EffectTrain,
    boiling_C: Sequence[float],
    bleed_kW: Sequence[float],
    prices: EquipmentPrices,
    taken: Container[str],
) -> Variant:
    """`taken` are the names that new duties must not have."""
    effects = balance_effects(train.liquor, boiling_C, bleed_kW)
    _check_effects(effects)
    built, purchase = TrainDuties(train, taken), prices.price_effects(effects, train.today)
    built.add_effects(effects)
    built.add_liquids(effects[0].boiling_C, effects[-1].boiling_C, effects[-1].condensing_C)
    given = {duty.name: duty for duty in train.rows.duties}
    choice = {"boiling_C": list(boiling_C)} | ({"bleed_kW": list(bleed_kW)} if any(bleed_kW) else {})
    return Variant(
        KIND,
        _word_action(train, effects, bleed_kW),
        {"evaporator": {train.name: choice}},
        tuple(duty for name, duty in built.duties.items() if duty is not given.get(name)),
        built.parents,
        purchase.investment,
        purchase.power_kW,
        tuple(_list_risks(train, effects)),
        tuple(_list_details(train, effects, purchase)),
    )


def _check_effects(effects: Sequence[Effect]) -> None:
    for number, (before, after) in enumerate(pairwise(effects), 1):
        if before.condensing_C <= after.boiling_C:
            text = "the vapour of effect {} condenses at {:.1f °C}, and cannot heat the next at {:.1f °C}"
            remedy = "List boiling_C from the hottest down, with room for the rise in boiling point."
            raise refuse_rows(phrase(text, number, before.condensing_C, after.boiling_C), remedy)
    for number, effect in enumerate(effects, 1):
        if effect.vapour_kg_s <= 0 or effect.boiling_kW <= 0:
            cause = f"effect {number} would {'boil off nothing' if effect.vapour_kg_s <= 0 else 'need no heat'}"
            raise refuse_rows(cause, "Bleed less, or take fewer effects or a narrower span of temperatures.")
        if effect.condensing_C < LIQUID_RANGE_C[0]:
            raise refuse_rows(f"the vapour of effect {number} would freeze", "Give a higher boiling_C.")


def _word_action(train: EffectTrain, effects: Sequence[Effect], bleed_kW: Sequence[float]) -> Words:
    count, today = len(effects), len(train.today)
    number = f"{count} effect{'s' * (count > 1)}" + (f" in place of {today}" if count != today else "")
    *upper, last = (effect.boiling_C for effect in effects)
    levels = join_phrases(
        [join_phrases(phrase("{:.1f (°C)}", t_C) for t_C in upper), phrase("{:.1f °C}", last)], " and "
    )
    sentences = [phrase("Run {} with {}, boiling at {}.", train.title, number, levels)]
    if bled := [phrase("{:kW} from effect {}", kW, index) for index, kW in enumerate(bleed_kW, 1) if kW > 0]:
        sentences.append(phrase("Bleed vapour to other streams: {}.", join_phrases(bled)))
    if added := [phrase("{:kW} to effect {}", -kW, index) for index, kW in enumerate(bleed_kW, 2) if kW < 0]:
        sentences.append(phrase("Bring in other heat: {}.", join_phrases(added)))
    return join_phrases(sentences, " ")


def _list_risks(train: EffectTrain, effects: Sequence[Effect]) -> Iterator[Words]:
    first, last, today = effects[0], effects[-1], train.today
    if first.boiling_C > train.hottest_today_C + NOTICEABLE_K:
        yield phrase("the product may suffer, and scale form, at {:.0f °C}", first.boiling_C)
    feed = train.rows.feed
    if (
        feed
        and (fed_C := max(first.boiling_C, train.liquor.arrival_C)) < feed[-1].curve.segments[-1].t_end_C - NOTICEABLE_K
    ):
        yield phrase("the feed is heated to only {:.0f °C}", fed_C)
    if len(effects) > len(today):
        yield "the liquor stays hot for longer"
    if last.boiling_C < train.liquor.concentrate_C - NOTICEABLE_K:
        yield phrase("the concentrate may thicken or crystallise at {:.0f °C}", last.boiling_C)
    if first.pressure_bar > max(PRESSURE_VESSEL_BAR, *(1.05 * effect.pressure_bar for effect in today)):
        yield phrase("the first body must be built for {:.1f bar}", first.pressure_bar)
    if last.condensing_C < train.coldest_today.condensing_C - NOTICEABLE_K and last.pressure_bar < 1:
        yield phrase("the last body and its condenser must hold {:.2f bar}", last.pressure_bar)
    if not train.liquor.rise_K and train.table.boiling_point_rise_K is None:
        yield "no rise in boiling point is counted"
    before_C, after_C = (_mix_condensates_C(each) for each in (today, effects))
    if after_C < before_C - NOTICEABLE_K and find_condensate_C(train, last.condensing_C) is None:
        yield phrase("the condensate leaves at {:.0f °C} in place of {:.0f °C}", after_C, before_C)


def _mix_condensates_C(effects: Sequence[Effect]) -> float:
    return sum(each.vapour_kg_s * each.condensing_C for each in effects) / sum(each.vapour_kg_s for each in effects)


def _list_details(train: EffectTrain, effects: Sequence[Effect], purchase: TrainPurchase) -> Iterator[Detail]:
    yield Detail("effects", "Effects", "count", len(effects))
    yield Detail("evaporation_kg_s", "Water boiled off", "mass flow", train.liquor.evaporation_kg_s)
    yield Detail("new_bodies", "Bodies to buy", "count", purchase.bodies)
    yield Detail("new_vacuum_sets", "Vacuum sets to buy", "count", int(purchase.has_vacuum_set))
    for number, effect in enumerate(effects, 1):
        key, title = f"effect_{number}_", f"Effect {number}: "
        yield Detail(key + "boiling_C", title + "liquor", "temperature", effect.boiling_C)
        yield Detail(key + "pressure_bar", title + "pressure", "pressure", effect.pressure_bar)
        yield Detail(key + "vapour_kg_s", title + "vapour", "mass flow", effect.vapour_kg_s)
