"""The settings of distillation columns."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from extractor.settings.keys.base import Celsius, Money, Positive, SettingsTable, setting
from pinchcore.errors import InputError
from pinchcore.notes import phrase

Bar = Annotated[float, Field(ge=0.001, le=300)]
StageNumber = Annotated[int, Field(ge=2, le=1000)]
ACCEPTING_KEYS = "pressure_bar", "less_reflux_kW", "feed_preheat_kW", "side_reboiler_kW", "side_condenser_kW"


class ColumnTable(SettingsTable):
    pressure_bar: Bar | None = setting("New pressure", "Accepts it: absolute, at the top")
    less_reflux_kW: Positive | None = setting("Less reflux", "Accepts more stages, for so much less heat at each end")
    feed_preheat_kW: Positive | None = setting("Feed preheat", "Accepts a heater on the feed")
    side_reboiler_kW: Positive | None = setting("Side reboiler", "Accepts one on the side stage")
    side_condenser_kW: Positive | None = setting("Side condenser", "Accepts one on the side stage")
    side_stage: StageNumber | None = setting("Side stage", "The condenser is stage 1")
    enabled: bool = setting("Search this column", "Look for changes to it", True)
    lowest_bar: Bar = setting("Lowest pressure", "That is searched", 0.1)
    highest_bar: Bar = setting("Highest pressure", "That is searched", 40.0)
    hottest_C: Celsius | None = setting(
        "Hottest bottoms", "That is searched", usual="40 K more, up to 200; no more under vacuum"
    )
    rated_from_bar: Bar | None = setting("Shell's lowest pressure", "At the top", usual="Any under vacuum, or else 1")
    rated_to_bar: Bar | None = setting("Shell's highest pressure", "At the top", usual="1 bar or 10 % more")
    flooding: float = setting("Share of flooding", "At which it runs as given", 0.8, ge=0.1, le=1)
    investment: Money | None = setting("Investment", "Installed, for any change to it", usual="Estimated")
    condenser: str | None = setting("Condenser", "Declares a table's column: its hot row")
    reboiler: str | None = setting("Reboiler", "And its cold row")
    given_bar: Bar | None = setting("Pressure as given", "Of a table's column", usual="Where its top boils")
    fluid: str | None = setting("Fluid", "The top product's main compound", usual="The two rows' own")
    bottom_fluid: str | None = setting("Bottom fluid", "The bottom product's", usual="Like the top")
    boiling_bar: tuple[Bar, ...] = setting("Pressures", "For boiling points in place of a fluid", (), max_length=50)
    top_C: tuple[Celsius, ...] = setting("Top boiling points", "One at each pressure", (), max_length=50)
    bottom_C: tuple[Celsius, ...] = setting("Bottom boiling points", "One at each, if known", (), max_length=50)
    reboiler_kW: tuple[Positive, ...] = setting("Reboiler duties", "One at each, if known", (), max_length=50)
    prediction: str | None = setting(
        "Prediction", "A result workbook keeps a flowsheet's column here; do not edit", max_length=30_000
    )

    @property
    def accepts_change(self) -> bool:
        return any(getattr(self, key) is not None for key in ACCEPTING_KEYS)

    @property
    def states_boiling(self) -> bool:
        return bool(self.fluid or self.boiling_bar)

    @model_validator(mode="after")
    def _takes_one_change(self) -> Self:
        if len(given := [key for key in ACCEPTING_KEYS if getattr(self, key) is not None]) > 1:
            raise ValueError(f"a column takes one change at a time, but has {' and '.join(given)}; keep one")
        if (self.side_reboiler_kW or self.side_condenser_kW) and self.side_stage is None:
            raise ValueError(f"{given[0]} needs side_stage, the number of its stage")
        if self.lowest_bar > self.highest_bar:
            raise InputError(phrase("lowest_bar is above highest_bar, {:g bar}", self.highest_bar))
        return self

    @model_validator(mode="after")
    def _is_declared_whole(self) -> Self:
        if (self.condenser is None) != (self.reboiler is None):
            raise ValueError("a table's column needs both condenser and reboiler, the names of their rows")
        if not (self.boiling_bar or self.top_C or self.bottom_C or self.reboiler_kW):
            return self
        if self.fluid or self.bottom_fluid:
            raise ValueError("a fluid and boiling points say the same thing; keep one")
        if len(set(self.boiling_bar)) < max(len(self.boiling_bar), 2) or not self.top_C:
            raise ValueError("boiling points need two or more different pressures in boiling_bar, and top_C at each")
        for key in "top_C", "bottom_C", "reboiler_kW":
            if (values := getattr(self, key)) and len(values) != len(self.boiling_bar):
                raise ValueError(f"{key} has {len(values)} values for the {len(self.boiling_bar)} of boiling_bar")
            rising = [value for _, value in sorted(zip(self.boiling_bar, values, strict=False))]
            if key != "reboiler_kW" and rising != sorted(set(rising)):
                raise ValueError(f"{key} must rise with the pressure")
        return self
