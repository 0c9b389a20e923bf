"""What a change to one exchanger brings to the whole network, whose other units give part of it back."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from pinchcore.economics.utilities import Utility
from pinchcore.networks.design import Duties
from pinchcore.rating.circuit import WorkingUnit, build_circuit
from pinchcore.rating.equipment import Case, Installation
from pinchcore.rating.exchanger import Surface
from pinchcore.rating.outcome import Gain, list_bought
from pinchcore.rating.shortfalls import Shortfalls, price_loads
from pinchcore.rating.solver import solve_duties
from pinchcore.targets.cascade import Floats

LEAST_GAIN = 1e-5  # of the heat that the network passes


def rank_cleaning(installation: Installation, case: Case) -> tuple[Gain, ...]:
    """Each fouled exchanger between process streams whose cleaning would recover heat, the largest saving first."""
    return _rank_changes(installation, case, None)


def rank_enlarging(installation: Installation, case: Case, factor: float) -> tuple[Gain, ...]:
    """Each exchanger that would recover more with `factor` times its area, the largest saving first."""
    return _rank_changes(installation, case, factor)


def find_fouling_loads(installation: Installation, case: Case) -> Duties:
    """What the case takes more, in utilities and in missed heat, than it would with every unit clean."""
    links, shortfalls = build_circuit(installation, case), Shortfalls(installation, case)
    clean = [replace(link, surface=_clean_units(link)) for link in links]
    if all(one.surface == other.surface for one, other in zip(links, clean, strict=True)):
        return ()
    return _subtract(*(_list_loads(shortfalls, each, solve_duties(each).duties_kW) for each in (links, clean)))


def _rank_changes(installation: Installation, case: Case, area_factor: float | None) -> tuple[Gain, ...]:
    links, shortfalls = build_circuit(installation, case), Shortfalls(installation, case)
    before, recovers, gains = solve_duties(links).duties_kW, [not link.unit.utility for link in links], []
    loads = _list_loads(shortfalls, links, before)
    for index, link in enumerate(links):
        surface = (
            replace(link.surface, area_m2=link.surface.area_m2 * area_factor) if area_factor else _clean_units(link)
        )
        if recovers[index] and surface != link.surface:
            changed = [*links[:index], replace(link, surface=surface), *links[index + 1 :]]
            after = solve_duties(changed, before).duties_kW
            recovery_kW = float((after - before)[recovers].sum())
            saved = _subtract(loads, _list_loads(shortfalls, links, after))
            gains.append(
                Gain(link.unit.exchanger.id, price_loads(installation.problem, case, saved), recovery_kW, saved)
            )
    worthwhile = [gain for gain in gains if gain.recovery_kW > LEAST_GAIN * before.sum()]
    return tuple(sorted(worthwhile, key=lambda gain: (-gain.saving_per_year, -gain.recovery_kW)))


def _clean_units(link: WorkingUnit) -> Surface:
    return replace(link.surface, u_share=link.unit.clean_u_share, fouling_m2K_kW=0.0)


def _list_loads(shortfalls: Shortfalls, links: Sequence[WorkingUnit], duties_kW: Floats) -> Duties:
    """The utilities, and the missed heat that must be made up somewhere."""
    missed = shortfalls.list_missed(dict(zip((e.unit.exchanger.id for e in links), duties_kW.tolist(), strict=True)))
    bought = list_bought(shortfalls.installation.problem, links, duties_kW)
    return (*bought, *(load for miss in missed for load in miss.loads))


def _subtract(more: Duties, less: Duties) -> Duties:
    differences = defaultdict[Utility, float](float)
    for loads, sign in (more, 1), (less, -1):
        for utility, load in loads:
            differences[utility] += sign * load
    return tuple(differences.items())
