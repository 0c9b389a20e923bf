"""Evaporators: how many effects, how hot, and with how much vapour bled. Only water is boiled off."""

from collections.abc import Iterator

from extractor.changes.context import ChangeContext
from pinchcore.changes.offer import ChangeOffer


def list_offers(context: ChangeContext) -> Iterator[ChangeOffer]:
    if context.is_searching or any(table.boiling_C for table in context.settings.evaporator.values()):
        from extractor.changes.evaporators.offer import offer_evaporators  # a plain target does without its modules

        yield from offer_evaporators(context)
