"""All that is predicted of one column. Its variants come from this alone, so a workbook can stand for the flowsheet.

Result workbooks hold these records as JSON: a field never changes its meaning, and a new one needs a default.
"""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from pinchcore.notes import Words
from pinchcore.notes.wording import TERMINAL


def _round_figure(value: Any) -> Any:
    return float(f"{value:.7g}") if isinstance(value, float) else value


Figure = Annotated[float, Field(gt=-1e12, lt=1e12), BeforeValidator(_round_figure)]
Size = Annotated[float, Field(gt=0, lt=1e12), BeforeValidator(_round_figure)]
AlterationKind = Literal["less reflux", "feed preheat", "side reboiler", "side condenser"]


class Unpredictable(Exception):
    """The cause is a clause that can follow "because", with no quantity in it."""

    def __init__(self, cause: Words) -> None:
        self.cause = TERMINAL.word(cause)


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class EndState(Record):
    """A condenser or a reboiler. Only its change from the pressure as given is used."""

    inlet_C: Figure
    outlet_C: Figure
    duty_kW: Size
    latent_kJ_kmol: Size


class PressurePoint(Record):
    """The column at one pressure."""

    pressure_bar: Size
    condenser: EndState
    reboiler: EndState
    diameter_m: Size  # at which it would run at 80 % of flooding
    products_kW: tuple[Figure, ...] = ()  # their enthalpies


class Route(Record):
    """Where a share of a product goes."""

    share: Size
    duties: tuple[str, ...]  # the heaters and coolers that it passes, in order
    leaves_plant: bool  # or else it comes to a unit that counts on its temperature


class Product(Record):
    name: str
    is_top: bool
    is_vapour: bool
    t_C: Figure
    routes: tuple[Route, ...]


class Pump(Record):
    """It makes up what the column's pressure lies above a feed's, or below what a product's was."""

    stream: str
    is_feed: bool
    from_bar: Size  # at the top of the column
    volume_m3_s: Size
    is_new: bool


class LoadPoint(Record):
    """The column with so much heat taken off its ends, or moved from them."""

    heat_kW: Figure
    condenser_kW: Figure  # the changes
    reboiler_kW: Figure
    t_C: Figure  # to which that heat is given, or from which it is taken
    stages: Figure = 0.0  # that are added
    feed_stage: int = 0  # with those
    is_boiling: bool = False  # of a feed, on its way to this load


class Alteration(Record):
    kind: AlterationKind
    loads: tuple[LoadPoint, ...] = Field(min_length=2)  # from none to the largest that is prudent
    stage: int | None = None


class StageProfile(Record):
    """What the stages that a file stores show."""

    points: tuple[tuple[Figure, Figure], ...] = Field(min_length=2)  # the grand composite curve, from the cold end
    scope_kW: Figure  # for less reflux, with endless stages
    alterations: tuple[Alteration, ...]


class Prediction(Record):
    condenser: str  # the names of its duties
    reboiler: str
    subcooler: str = ""
    given_bar: Size
    points: tuple[PressurePoint, ...] = Field(min_length=1)  # by rising pressure, that as given among them
    why_no_lower: str  # clauses
    why_no_higher: str
    stages: Size
    method: str  # a sentence
    least_offered_bar: Figure = 0.0
    products: tuple[Product, ...] = ()
    pumps: tuple[Pump, ...] = ()
    risks: tuple[str, ...] = ()
    profile: StageProfile | None = None

    @property
    def given(self) -> PressurePoint:
        return next(point for point in self.points if point.pressure_bar == self.given_bar)

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        pressures = [point.pressure_bar for point in self.points]
        has_products = all(len(point.products_kW) == len(self.products) for point in self.points)
        if self.given_bar not in pressures or pressures != sorted(set(pressures)) or not has_products:
            raise ValueError("its points do not fit together")
        return self
