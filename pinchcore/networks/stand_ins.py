"""The usual utilities that are taken where the user's own fall short."""

from collections.abc import Iterable

from pinchcore.economics.utilities import Utility
from pinchcore.networks.design import Design
from pinchcore.periods.schedule import Schedule


def pick_stand_ins(utilities: Iterable[Utility], schedule: Schedule) -> list[str]:
    """The names of those that the user does not have, and that only make up for what the given ones cannot do."""
    if not schedule.basis.given_utilities:
        return []
    short = {shortfall.kind for problem in schedule.problems for shortfall in problem.placement.shortfalls}
    return [
        utility.name
        for utility in utilities
        if schedule.basis.is_stand_in(utility)
        and (utility in schedule.reserves or (utility.kind in short and not utility.raises))
    ]


def list_stand_ins(design: Design) -> list[str]:
    return pick_stand_ins((utility for utility, _ in design.utility_duties), design.schedule)
