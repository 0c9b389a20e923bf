"""The keys of an own network. Each description also serves as the remedy for a bad value."""

from difflib import get_close_matches
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, Tag, model_validator

from pinchcore.errors import InputError

Name = Annotated[str, Field(min_length=1)]
Number = Annotated[float, Field(strict=True, ge=0, lt=1e15)]
Celsius = Annotated[float, Field(strict=True, ge=-273, lt=1e15)]
ByPeriod = Annotated[
    tuple[Number | None, ...],
    BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [] if value is None else [value]),
]


class GivenPart(BaseModel):
    """Keys that are not needed are passed over, so that an entry of a result serves as it is."""

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_misspelt(cls, given: Any) -> Any:
        """A misspelt key would otherwise count as a blank."""
        if isinstance(given, dict):
            blank = {k.lower(): k for k in ("duty_kW", "area_m2", "locked", "equipment", "fraction") if k not in given}
            for key in given.keys() - {*cls.model_fields, "new_area_m2"}:
                for near in get_close_matches(str(key).lower(), blank, 1, 0.7):
                    if blank[near] in cls.model_fields:
                        raise InputError(f'"{key}" is not understood', remedy=f"Did you mean {blank[near]}?")
        return given


class GivenUnit(GivenPart):
    id: Name = Field(title="Unit", description="A name that no other unit has")
    hot: Name = Field(title="Hot side", description="The name of a stream or a utility")
    cold: Name = Field(title="Cold side", description="The name of a stream or a utility")
    duty_kW: ByPeriod = Field((), title="Duty", description="A number from 0 up, or none to have it worked out")
    duties_kW: ByPeriod = Field((), title="Duties", description="A duty from 0 up for each period")
    area_m2: Number | None = Field(None, title="Area", description="A number from 0 up, for rating")
    locked: bool = Field(False, strict=True, title="Locked", description="True to keep the unit in an improvement")
    most: bool = Field(False, strict=True, title="Most", description="True to make a blank duty as large as can be")
    equipment: Literal["", "new", "existing", "moved"] | None = Field(
        None, title="Equipment", description='Either "new", "existing" or "moved"'
    )


class GivenBranch(GivenPart):
    fraction: ByPeriod = Field((), title="Fraction", description="A share of the flow, or none to follow the duties")
    fractions: ByPeriod = Field((), title="Fractions", description="A share of the flow for each period")
    path: tuple["Step", ...] = Field((), title="Path", description='The units in order, like ["X1", "H1"]')


class GivenSplit(GivenPart):
    split: tuple[GivenBranch, ...] = Field(
        min_length=1, title="Split", description='Its branches, like [{"fraction": 0.4, "path": ["X1"]}, {"path": []}]'
    )


Step = Annotated[
    Annotated[Name, Tag("unit")] | Annotated[GivenSplit, Tag("split")],
    Discriminator(lambda step: "split" if isinstance(step, dict) else "unit"),
]


class GivenTank(GivenPart):
    hot_C: Celsius = Field(title="Hot layer", description="The temperature of the tank's top")
    cold_C: Celsius = Field(title="Cold layer", description="The temperature of the tank's bottom")


class GivenNetwork(GivenPart):
    exchangers: tuple[GivenUnit, ...] = Field(
        title="List of exchangers", description="Each unit's id, hot, cold and duty_kW"
    )
    paths: dict[Name, tuple[Step, ...]] = Field(
        title="List of paths", description="Each stream's units and splits, from its supply to its target"
    )
    tank: GivenTank | None = Field(None, title="Tank", description="The hot_C and cold_C of a batch plant's tank")
