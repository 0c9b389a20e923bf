"""The kinds of change. Each lists an offer for every unit that it could change."""

from collections.abc import Callable, Iterable

from extractor.changes import columns, evaporators, temperatures
from extractor.changes.context import ChangeContext
from pinchcore.changes.offer import ChangeOffer

KINDS: tuple[Callable[[ChangeContext], Iterable[ChangeOffer]], ...] = (
    columns.list_offers,
    evaporators.list_offers,
    temperatures.list_offers,
)
