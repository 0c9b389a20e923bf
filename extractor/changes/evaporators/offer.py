"""The offer for each evaporator that the settings declare, or that a flowsheet shows."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

from extractor.changes.context import ChangeContext
from extractor.changes.duty_ends import list_rows_by_stream
from extractor.changes.evaporators.balance import balance_effects
from extractor.changes.evaporators.equipment import EquipmentPrices
from extractor.changes.evaporators.recognition import recognise_trains, suspect_evaporators
from extractor.changes.evaporators.rows import RowFinder, UnfitRows
from extractor.changes.evaporators.search import EffectSearch
from extractor.changes.evaporators.train import (
    EffectTrain,
    find_least_driving_force_K,
    read_train,
    round_down,
    state_assumptions,
)
from extractor.changes.evaporators.variants import build_variant
from extractor.settings.files import validate_settings
from extractor.settings.rules import index_stream_names
from pinchcore.changes.offer import ChangeOffer, Variant
from pinchcore.errors import InputError
from pinchcore.notes import Notes, Remedy, Words, as_note, phrase
from pinchcore.problem import Problem


def offer_evaporators(context: ChangeContext) -> Iterator[ChangeOffer]:
    declared, study = context.settings.evaporator, context.study
    found = recognise_trains(context.source.plant, study.duties) if context.source.plant else {}
    if not (declared or found):
        yield from _suggest_declaring(context)
        return
    segments = {stream.name: stream.segments for stream in study.streams}
    finder = RowFinder(index_stream_names(study.duties), list_rows_by_stream(study), segments)
    for name, recognised in _name_evaporators(context, found, finder).items():
        given = declared[name].model_dump(exclude_unset=True) if name in declared else {}
        if not (context.is_searching or given.get("boiling_C")):
            continue
        try:
            table = validate_settings({"evaporator": {name: {**recognised, **given}}}, "settings").evaporator[name]
            train = read_train(name, table, finder.find_train(name, table))
            carried = {key: value for key, value in recognised.items() if key not in given}
            yield _build_offer(context, train, {"evaporator": {name: carried}} if carried else {})
        except InputError as error:
            if given and not isinstance(error, UnfitRows):  # what is only recognised never stops a study
                raise
            if given.get("boiling_C"):
                raise error.amend(place=f"settings, evaporator {name}") from None
            why = phrase("Other effects are not tried for {}, as ", name) + error.text
            context.notes.warnings += [why] if given else []
            yield ChangeOffer(name, lambda _: (), why)


def _name_evaporators(
    context: ChangeContext, found: Mapping[str, dict[str, Any]], finder: RowFinder
) -> dict[str, dict[str, Any]]:
    """What was recognised of each. The settings may know one by any name of its first effect's stream."""
    by_stream = {context.found[name].stream: name for name in found}
    named, left = {}, dict(found)
    for name, table in context.settings.evaporator.items():
        own = next((by_stream[stream] for stream in finder.names.get(name, ()) if stream in by_stream), "")
        for later in table.later_effects:
            left.pop(later, None)
        named[name] = left.pop(own, {})
        if table.later_effects:
            named[name].pop("effects_today", None)
    return named | left


def _build_offer(context: ChangeContext, train: EffectTrain, carried: Mapping[str, Any]) -> ChangeOffer:
    table, of_prices, accepted = train.table, Notes(), None
    prices = EquipmentPrices.of(train, replace(context, notes=of_prices))
    streams = {stream.name: stream for stream in context.study.streams}
    taken = {*context.found, *streams}
    liquor, vapour = (streams[each.carrier.stream] for each in (train.rows.effects[0], train.rows.vapours[-1]))
    approach_K = context.problems[0].approach_K(vapour, liquor)
    # A saving against such a target would be one that today's effects already make.
    uncounted = _warn_of_tight_effects(context, "Today's", train, find_least_driving_force_K(train), approach_K)
    if table.boiling_C:
        accepted = build_variant(train, table.boiling_C, table.bleed_kW, prices, taken)
        pairs = pairwise(balance_effects(train.liquor, table.boiling_C, table.bleed_kW))
        closest_K = min((before.condensing_C - after.boiling_C for before, after in pairs), default=approach_K)
        _warn_of_tight_effects(context, "The accepted", train, closest_K, approach_K)

    def list_variants(given: Problem) -> Iterator[Variant]:
        if not (accepted or uncounted):
            for best in EffectSearch(train, context.problems, given, prices).list_best():
                with suppress(UnfitRows):  # with its bleeds rounded, an effect may be left with nothing to do
                    yield build_variant(train, best.boiling_C, best.bleed_kW, prices, taken)

    text = "No effects between {:.1f (°C)} and {:.1f °C} can take the place of {}."
    return ChangeOffer(
        train.name,
        list_variants,
        uncounted or phrase(text, train.coldest_C, train.hottest_C, train.title),
        accepted,
        assumptions=(state_assumptions(train), *(as_note(note).text for note in of_prices.assumptions)),
        carried=carried,
    )


def _warn_of_tight_effects(
    context: ChangeContext, which: str, train: EffectTrain, driving_force_K: float, approach_K: float
) -> Words:
    """The warning, which is none where the targets let each vapour heat the next effect."""
    if driving_force_K >= approach_K - 1e-6:
        return ""
    text = (
        "{} effects of {} pass heat across only {:.1f K}, so the targets at {:g K} do not count all that they recover, "
        "and no saving can be told from those. Lower {@dt_min_K}, or give their rows a "
        "{@stream.NAME.dt_contribution_K}."
    )
    context.notes.warnings.append(words := phrase(text, which, train.title, round_down(driving_force_K), approach_K))
    return words


def _suggest_declaring(context: ChangeContext) -> Iterator[ChangeOffer]:
    for liquor, vapour in () if context.source.plant else suspect_evaporators(context.study.streams):
        text = "{} and {} look like an evaporator and its vapour. If it boils off water, {:add} to try other effects."
        why = phrase(text, liquor, vapour, Remedy(("evaporator", liquor, "vapour"), vapour))
        yield ChangeOffer(liquor, lambda _: (), why)
