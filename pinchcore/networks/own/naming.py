"""Names for the units that are added to a person's network, whose own units keep theirs."""

from collections.abc import Collection, Mapping
from itertools import product

from pinchcore.display.text import generate_free_names
from pinchcore.networks.checking import LONG_PREFIXES
from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.model import rename_networks


def match_units(found: Design, given: Design, fixed: Mapping[str, str]) -> dict[str, str]:
    """For each bought unit that a search has `found`, the `given` one that it is: between the same streams.

    Of several such, the nearest in duty go together. `fixed` are the pairs that are known already.
    """

    def find_streams(unit: SizedExchanger) -> tuple[str, ...]:
        return unit.service, *(
            name for name in (unit.exchanger.hot, unit.exchanger.cold) if name in given.schedule.streams
        )

    def list_bought(design: Design) -> list[SizedExchanger]:
        return [unit for unit in design.units if not unit.exchanger.owned_area_m2]

    alike = [
        (
            (new.exchanger.hot, new.exchanger.cold) != (old.exchanger.hot, old.exchanger.cold),
            abs(found.mean_kW(new) - given.mean_kW(old)),
            new.exchanger.id,
            old.exchanger.id,
        )
        for new, old in product(list_bought(found), list_bought(given))
        if find_streams(new) == find_streams(old)
    ]
    names = dict(fixed)
    for *_, new_id, old_id in sorted(alike):
        if new_id not in names and old_id not in names.values():
            names[new_id] = old_id
    return names


def name_new_units(design: Design, kept: Collection[str], taken: Collection[str] = ()) -> Design:
    """Name the units that a search has added: none as one that is `kept` or `taken`, or as a stream."""
    unfree = {*kept, *taken, *design.schedule.streams}
    fresh = {prefix: generate_free_names(prefix, unfree) for prefix in LONG_PREFIXES.values()}
    names = {u.exchanger.id: next(fresh[LONG_PREFIXES[u.service]]) for u in design.units if u.exchanger.id not in kept}
    return evaluate_periods(design.kind, rename_networks(design.networks, names), design.schedule) if names else design
