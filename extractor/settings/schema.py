"""Every key of a settings file."""

from typing import Literal

from extractor.settings.keys.base import Difference, setting
from extractor.settings.keys.changes import ChangeKeys
from extractor.settings.keys.costs import CostKeys
from extractor.settings.keys.edits import EditKeys
from extractor.settings.keys.equipment import EquipmentKeys
from extractor.settings.keys.existing import ExistingKeys
from extractor.settings.keys.machines import MachineKeys
from extractor.settings.keys.network import NetworkKeys
from extractor.settings.keys.periods import PeriodKeys
from extractor.settings.keys.reading import ReadingKeys
from extractor.settings.keys.rules import RuleKeys
from extractor.settings.keys.site import SiteKeys
from extractor.settings.keys.utilities import UtilityKeys
from pinchcore.economics.currencies import USUAL_RATES, find_code


class Settings(
    ReadingKeys,
    EditKeys,
    UtilityKeys,
    CostKeys,
    RuleKeys,
    ExistingKeys,
    EquipmentKeys,
    PeriodKeys,
    MachineKeys,
    ChangeKeys,
    NetworkKeys,
    SiteKeys,
):
    dt_min_K: Difference | Literal["auto"] | None = setting(
        "ΔTmin", 'Least temperature difference, or "auto" for the cheapest', usual="The file's, or 10"
    )
    min_approach_K: float | None = setting(
        "Minimum approach", "How close practical and cheapest may come", usual="ΔTmin", gt=0, le=1000
    )
    hours_per_year: float = setting("Operating hours a year", "For which the plant runs", 8000.0, gt=0, le=8784)
    currency: str = setting(
        "Currency", "Such as EUR; your own figures are not converted", "$", min_length=1, max_length=8
    )
    units: Literal["SI", "US"] = setting("Units", "Of the results; a settings file is always SI", "SI")

    @property
    def per_dollar(self) -> float:
        """What built-in prices are multiplied by. It is 1 where no rate is known, which the study then tells."""
        return self.exchange_rate or USUAL_RATES[find_code(self.currency) or "USD"]
