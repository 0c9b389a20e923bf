"""What each kind of change is given to make its offers from."""

from dataclasses import dataclass
from functools import cached_property

from adapters.records import Duty
from extractor.machines.context import Context
from pinchcore.plant.duties import FoundDuty


@dataclass(frozen=True)
class ChangeContext(Context):
    """Its study and problems are of the plant as given."""

    is_searching: bool  # if not, only units with an accepted change need an offer

    @cached_property
    def found(self) -> dict[str, FoundDuty]:
        """The duties with their curves, by name."""
        return {duty.name: duty for duty in self.study.duties}

    @cached_property
    def stated(self) -> dict[str, Duty]:
        """The same as the file gives them, with their fluids and end states."""
        return {duty.name: duty for duty in self.source.duties}
