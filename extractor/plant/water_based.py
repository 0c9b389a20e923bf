"""Which streams are mostly water, and so would freeze on a cold wall."""

import re
from collections.abc import Iterable

from adapters.records import Fluid
from pinchcore.plant.duties import FoundDuty

_WATER = re.compile(r"(?i)(water|h2o|[aá]gua|wasser|eau)\b")
_NAMES = re.compile(
    r"(?i)\b(water|[aá]gua|\w*wasser|eau|milk|leite|leche|milch|lait|cream|whey|juice|suco|caldo|wort|beer|mash|"
    r"must|mosto|wine|vinho|broth|stillage|vinasse|vinha[cç]a)\b"
)
_ANTIFREEZE = re.compile(r"(?i)glycol|brine|ammonia|methanol|\bgas\b")


def is_water(label: str) -> bool:
    return bool(_WATER.match(label))


def is_mostly_water(fluid: Fluid) -> bool | None:
    """Whether water is the main compound, with no antifreeze among the next two. None with no compounds."""
    if fluid.humidity_kg_kg is not None or fluid.brix is not None:
        return True
    shares = sorted(zip(fluid.fractions, (compound.label for compound in fluid.compounds), strict=True), reverse=True)
    main = [label for fraction, label in shares[:3] if fraction >= 0.005]
    return is_water(main[0]) and not any(map(_ANTIFREEZE.search, main)) if main else None


def find_water_based_streams(duties: Iterable[FoundDuty]) -> set[str]:
    """The streams that can freeze: by the fluid, or where a table gives none, by the name."""
    return {
        duty.stream
        for duty in duties
        if duty.is_water_based
        or (duty.is_water_based is None and _NAMES.search(duty.stream) and not _ANTIFREEZE.search(duty.stream))
    }
