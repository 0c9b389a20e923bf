"""What the headline must not be read without."""

from collections.abc import Iterator

from pinchcore.business.recommendation import Action, Recommendation
from pinchcore.display.text import list_names
from pinchcore.display.units import Units
from pinchcore.networks.effort import PROVISIONAL
from pinchcore.networks.stand_ins import list_stand_ins
from pinchcore.notes.wording import Wording
from pinchcore.study import Study


def describe_provisional(study: Study, units: Units) -> list[str]:
    """Why the networks are not those of a whole search for this study; nothing if they are."""
    return [Wording(units).word(note) for note in study.warnings if note.about == PROVISIONAL and not note.origin]


def state_caveats(advice: Recommendation, study: Study, units: Units) -> Iterator[str]:
    if advice.action is not Action.KEEP and (names := list_stand_ins(advice.network)):
        yield f"It relies on the assumed {list_names(names, 3)}, since the given utilities do not suffice."
    yield from describe_provisional(study, units)
