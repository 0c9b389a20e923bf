"""Which of a study's warnings could overturn its recommendation."""

from collections.abc import Sequence
from dataclasses import dataclass

from pinchcore.business.recommendation import Recommendation
from pinchcore.notes import Note, NoteLike, as_note

GRAVE_SHARE = 0.25  # of the saving: a doubt of that size stands beside the advice, even if the rest would pay
LEAST_SHARE = 0.01  # and one of less never does


@dataclass(frozen=True, slots=True)
class WeighedDoubt:
    warning: Note
    share: float | None = None  # of the saving that is at stake; None where that cannot be put in numbers
    could_overturn: bool = True  # what cannot be weighed cannot be ruled out


def weigh_doubts(warnings: Sequence[NoteLike], advice: Recommendation | None) -> list[WeighedDoubt]:
    """The warnings that bear on the advice, the gravest first. One about another network does not.

    A kW by which a doubt could move the targets is taken to be worth as much as each kW that the advice saves.
    """
    notes = [as_note(warning) for warning in warnings]
    if advice is None:
        return [WeighedDoubt(note) for note in notes]
    saved = advice.utility_savings_kW
    saved_kW = max(sum(kW for utility, kW in saved.items() if utility.kind == kind) for kind in ("hot", "cold"))
    can_weigh = saved_kW > 0 and advice.appraisal.saving_per_year > 0

    def weigh(note: Note) -> WeighedDoubt:
        if note.stake_kW is None or not can_weigh:
            return WeighedDoubt(note)
        share = note.stake_kW / saved_kW
        return WeighedDoubt(note, share, share >= max(_find_margin(advice), LEAST_SHARE))

    doubts = (weigh(note) for note in notes if note.network in ("", advice.network.name))
    return sorted(doubts, key=lambda doubt: (not doubt.could_overturn, -min(doubt.share or GRAVE_SHARE, 1.0)))


def _find_margin(advice: Recommendation) -> float:
    """The share of the saving that may be lost before the whole, or its weakest project, stops paying."""
    parts = (advice.appraisal, *(project.appraisal for project in advice.projects))
    spare = min(part.saving_per_year - part.capital_charge for part in parts)
    return min(spare / advice.appraisal.saving_per_year, GRAVE_SHARE)
