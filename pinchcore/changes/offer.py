"""The one interface of all changes to the process: the other ways in which a unit could run, and what each takes."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pinchcore.machines.cycle import Detail
from pinchcore.notes import Words
from pinchcore.plant.duties import FoundDuty
from pinchcore.problem import Problem

COLUMN_PRESSURE = "column pressure"  # the one kind that can be written into a simulator


@dataclass(frozen=True, slots=True)
class Variant:
    """One unit, run or built otherwise. All of it is told against the plant as given."""

    kind: str  # such as "column pressure" or "effects"; the best of each kind is listed
    action: Words  # what to do, in a sentence with no money in it
    settings: Mapping[str, Any]  # that accept it, keyed as in a settings file
    # Each takes the place of the duty of its name, in that duty's stream. One that is not included is gone.
    duties: tuple[FoundDuty, ...]
    # A duty with a new name is a stream of its own. It has the zone, times and rules of the duty named here.
    parents: Mapping[str, str] = field(default_factory=dict)
    investment: float = 0.0  # installed, without the exchangers of its duties, which the networks buy
    power_kW: float = 0.0  # what its pumps and fans use beyond today's
    risks: tuple[Words, ...] = ()  # what must be checked, each as a short clause; doubts about the saving come first
    details: tuple[Detail, ...] = ()


@dataclass(frozen=True, slots=True)
class UnitProfile:
    """A unit's own grand composite curve, and what can be read from it."""

    title: str
    points: tuple[tuple[float, float], ...]  # (kW, °C), from the cold end
    findings: tuple[Words, ...] = ()  # whole sentences


@dataclass(frozen=True, slots=True)
class ChangeOffer:
    """A unit takes one variant at a time. Where one is accepted, the others hold what it holds."""

    unit: str
    list_variants: Callable[[Problem], Iterable[Variant]]  # to search among; they may be quick estimates
    why_none: Words  # a sentence, for when it has no variant
    accepted: Variant | None = None  # as the settings ask
    # Works a variant out in full, exactly as its settings would give it; None if it then cannot be trusted
    refine: Callable[[Variant], Variant | None] = lambda variant: variant
    assumptions: tuple[Words, ...] = ()  # for when a variant is listed
    profile: UnitProfile | None = None
    # Settings that stand for what it read from a flowsheet, so that a workbook, which has none, gives the same offer
    carried: Mapping[str, Any] = field(default_factory=dict)
    untried: Words = ""  # a sentence on a kind that it has no variant of, for when its others gain nothing


def find_shared_duty(variants: Iterable[Variant]) -> str:
    """One that two of them change. Each knows only the plant as given, so they cannot both be made."""
    counts = Counter(duty.name for variant in variants for duty in variant.duties)
    return next((name for name, count in counts.items() if count > 1), "")
