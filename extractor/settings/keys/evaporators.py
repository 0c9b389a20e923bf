"""The keys of an evaporator, whose effects may be changed."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from extractor.settings.keys.base import LARGEST, EquipmentCostTable, Positive, SettingsTable, setting
from pinchcore.errors import InputError
from pinchcore.notes import phrase

MOST_EFFECTS = 12
LIQUID_RANGE_C = 1.0, 250.0

Names = Annotated[tuple[str, ...], BeforeValidator(lambda names: [names] if isinstance(names, str) else names)]
Effects = Annotated[int, Field(ge=1, le=MOST_EFFECTS)]
LiquorCelsius = Annotated[float, Field(ge=LIQUID_RANGE_C[0], le=LIQUID_RANGE_C[1])]
Solids = Annotated[float, Field(gt=0, lt=1)]
Heat = Annotated[float, Field(gt=-LARGEST, lt=LARGEST)]


class EvaporatorTable(SettingsTable):
    vapour: Names = setting("Vapour", "The hot row, or rows, that condense what it boils off", ())
    later_effects: Names = setting("Later effects", "The cold rows of today's others, in the liquor's order", ())
    effects_today: Effects | None = setting(
        "Effects today", "Where the rows show only the first effect and the last vapour", usual="One for each cold row"
    )
    feed: str | None = setting("Feed", 'The cold row that preheats the liquor, or ""', usual="One that plainly does")
    concentrate: str | None = setting("Concentrate", "The row that cools or heats the product next")
    restore_concentrate: bool = setting(
        "Restore the concentrate", "With a further duty, to the temperature that it has today", True
    )
    condensate: Names = setting("Condensate", "Rows of their own that cool the condensed vapour", ())
    feed_C: LiquorCelsius | None = setting("Feed temperature", "Where no row preheats it", usual="The first effect's")
    feed_solids: Solids | None = setting("Solids in the feed", "A fraction by mass")
    product_solids: Solids | None = setting("Solids in the concentrate", "A fraction by mass")
    evaporation_kg_s: Positive | None = setting(
        "Water boiled off", "In all effects", usual="From the rows' heat", quantity="mass flow"
    )
    boiling_point_rise_K: float | None = setting(
        "Boiling-point rise", "Of the concentrate, today", usual="From the rows' temperatures", ge=0, le=100
    )
    hottest_C: LiquorCelsius | None = setting("Hottest liquor", "What the product bears", usual="Today's hottest")
    coldest_C: LiquorCelsius | None = setting(
        "Coldest liquor", "In the last effect", usual="50 and the boiling-point rise, or today's if colder"
    )
    most_effects: Effects | None = setting("Most effects", "That are tried", usual="6, or today's if more")
    least_driving_force_K: float = setting(
        "Least driving force", "From a vapour to the next liquor; never less than ΔTmin", 5.0, ge=0.5, le=100
    )
    boiling_C: tuple[LiquorCelsius, ...] = setting(
        "Boiling temperatures", "Accepts these effects, from the first on", (), max_length=MOST_EFFECTS
    )
    bleed_kW: tuple[Heat, ...] = setting(
        "Vapour bled", "What each effect but the last gives beyond what the next one takes", (), usual="None"
    )
    body_cost: EquipmentCostTable = setting(
        "Cost of a body", "Without its tubes, by kW of vapour", EquipmentCostTable, usual="100,000 + 2,000 P^0.6"
    )
    vacuum_cost: EquipmentCostTable = setting(
        "Cost of a vacuum set", "By kW of the last vapour", EquipmentCostTable, usual="30,000 + 300 P^0.6"
    )

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.feed_solids and self.product_solids and self.product_solids <= self.feed_solids:
            raise ValueError("product_solids must be more than feed_solids")
        if self.coldest_C and self.hottest_C and self.coldest_C > self.hottest_C:
            raise InputError(phrase("coldest_C, {:g °C}, is above hottest_C, {:g °C}", self.coldest_C, self.hottest_C))
        if self.effects_today and self.later_effects:
            raise ValueError("effects_today is for a train whose later effects have no rows; keep one of the two keys")
        if self.bleed_kW and len(self.bleed_kW) != len(self.boiling_C) - 1:
            raise ValueError("bleed_kW takes one figure fewer than boiling_C, as the last vapour heats no effect")
        if self.hottest_C and max(self.boiling_C, default=0) > self.hottest_C:
            raise InputError(phrase("boiling_C goes above hottest_C, {:g °C}", self.hottest_C))
        if self.coldest_C and min(self.boiling_C, default=self.coldest_C) < self.coldest_C:
            raise InputError(phrase("boiling_C goes below coldest_C, {:g °C}", self.coldest_C))
        return self
