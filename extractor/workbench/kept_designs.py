"""What is kept of a search: enough to cost its networks again after any change, and in any later release."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from extractor.workbench.fitting import Circumstances
from extractor.workbench.names import rename_in_network
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import PROVISIONAL, SEARCH_OUTCOME
from pinchcore.networks.own.description import describe_network
from pinchcore.networks.stand_ins import list_stand_ins, pick_stand_ins
from pinchcore.notes import NoteLike, as_note
from pinchcore.notes.wording import TERMINAL
from pinchcore.study import Study
from pinchcore.workbook_format.tables import AS_WRITTEN

# These records are written into saved studies. A field keeps its name and meaning, and a new one needs a default.


@dataclass(frozen=True, slots=True)
class Search:
    designs: tuple[str, ...] = ()
    seconds: float | None = None


@dataclass(frozen=True, slots=True)
class KeptNetwork:
    kind: str  # the key of its `DesignKind`
    network: dict[str, Any]  # in the form of an own network
    changed: tuple[str, ...] = ()  # in a retrofit's step, the ids of the units that are changed by then


@dataclass(frozen=True, slots=True)
class KeptDesigns:
    search: Search = Search()
    fingerprint: str = ""  # of the study that was searched; none for the network of a workbook
    designs: tuple[KeptNetwork, ...] = ()  # without the retrofit
    by_units: tuple[KeptNetwork, ...] = ()
    steps: tuple[KeptNetwork, ...] | None = None  # of the retrofit; None if there is none, and empty if nothing paid
    film_factors: dict[str, float] = field(default_factory=dict)  # by stream, that the retrofit was sized with
    made_for: Circumstances = field(default_factory=Circumstances)
    shortcomings: tuple[str, ...] = ()  # of the search, such as that it was stopped
    outcomes: tuple[str, ...] = ()  # what else it had to tell, which holds only for the study that was searched

    def rename(self, names: Mapping[str, str]) -> "KeptDesigns":
        def follow(networks: Sequence[KeptNetwork]) -> tuple[KeptNetwork, ...]:
            return tuple(
                KeptNetwork(n.kind, rename_in_network(n.network, names), tuple(names.get(k, k) for k in n.changed))
                for n in networks
            )

        return replace(
            self,
            designs=follow(self.designs),
            by_units=follow(self.by_units),
            steps=self.steps and follow(self.steps),
            film_factors={names.get(name, name): factor for name, factor in self.film_factors.items()},
            made_for=replace(self.made_for, standing=tuple(names.get(key, key) for key in self.made_for.standing)),
        )


def keep_designs(study: Study, search: Search, fingerprint: str, warnings: Sequence[NoteLike]) -> KeptDesigns:
    """`warnings` are those of the search."""

    def keep(design: Design, changed: Sequence[str] = ()) -> KeptNetwork:
        return KeptNetwork(design.kind.key, describe_network(design), tuple(changed))

    def word(about: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(TERMINAL.word(note) for note in warnings if as_note(note).about == about)

    steps = tuple(keep(s.design, [change.unit.exchanger.id for change in s.changes]) for s in study.retrofit_steps)
    everything = (*study.designs, *study.by_units, *(step.design for step in study.retrofit_steps))
    stand_ins = (name for design in everything for name in list_stand_ins(design))
    return KeptDesigns(
        search,
        fingerprint,
        tuple(keep(design) for design in study.designs if design.kind is not DesignKind.RETROFIT),
        tuple(map(keep, study.by_units)),
        steps if study.find_design(DesignKind.RETROFIT) else None,
        _find_film_factors(study),
        Circumstances.of(study.schedule, study.adapted or study.today, stand_ins),
        word(PROVISIONAL),
        word(SEARCH_OUTCOME),
    )


def _find_film_factors(study: Study) -> dict[str, float]:
    """A retrofit whose equipment differed much from the search's estimate was searched again with other films."""
    if not (study.retrofit_steps and (start := study.adapted or study.today)):
        return {}
    used, usual = study.retrofit_steps[-1].design.schedule.streams, start.schedule.streams
    return {
        name: segment.h_kW_m2K / plain.h_kW_m2K
        for name, stream in used.items()
        for segment, plain in zip(stream.segments, usual[name].segments, strict=True)
        if segment.h_kW_m2K != plain.h_kW_m2K
    }


def keep_workbook_design(network: Mapping[str, Any] | None, study: Study) -> KeptDesigns | None:
    """The network that a workbook recommended, unless the user has edited it there and so made it their own."""
    name = (network or {}).get(AS_WRITTEN)
    if network is None or name in (None, DesignKind.EXISTING.key):
        return None
    kind = next((kind for kind in DesignKind if kind.key == name), DesignKind.BY_UNITS)
    kept = (KeptNetwork(kind.key, {key: value for key, value in network.items() if key != AS_WRITTEN}),)
    found = KeptDesigns(steps=kept) if kind is DesignKind.RETROFIT else KeptDesigns(designs=kept)
    schedule = study.schedule
    stand_ins = pick_stand_ins(schedule.utility_by_name.values(), schedule) if schedule else ()
    return replace(found, made_for=Circumstances.of(schedule, study.adapted or study.today, stand_ins))
