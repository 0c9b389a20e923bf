"""The keys that shape the reading of a file and the segmenting of its duties."""

from typing import Annotated, Literal

from pydantic import Field

from adapters.records import FluidOptions, Model
from extractor.settings.keys.base import SettingsTable, setting


class PairTable(SettingsTable):
    inlet: str = setting("Inlet stream", "Its name in the report", ...)
    outlet: str = setting("Outlet stream", "Its name in the report", ...)
    name: str = setting("Duty name", "For the results", "")


class FluidsTable(SettingsTable):
    model: Model | None = setting("Property model", "For every duty", usual="Chosen by the fluid")
    models: dict[str, Model] = setting("Property model", "For this duty or unit", dict)
    compounds: dict[str, str] = setting("Compound", 'What this label means: a name, a CAS number or "solid"', dict)


class ReadingKeys(SettingsTable):
    decimal: Literal[".", ","] | None = setting("Decimal mark", "Where a table is ambiguous", usual="Detected")
    encoding: str | None = setting("Text encoding", "A code page, such as cp1250", usual="Detected")
    pair: tuple[PairTable, ...] = setting("Stream pair", "The two ends of a duty in a report", ())
    include: tuple[str, ...] = setting("Duties to count", "Puts back duties or units that were left out", ())
    exclude: tuple[str, ...] = setting("Duties to leave out", "Duties, units or streams, by name", ())
    link: tuple[Annotated[tuple[str, ...], Field(min_length=2)], ...] = setting(
        "Linked duties", "Lists of duties that heat one another today", ()
    )
    unset: tuple[Annotated[tuple[str, ...], Field(min_length=1)], ...] = setting(
        "Settings to ignore", 'Of the file\'s own, each by its keys, as in [["steam", "raising"]]', ()
    )
    reactor_duty: Literal["streams", "stored"] = setting(
        "Reactor duty", "Which counts where the two disagree", "streams"
    )
    mixing: Literal["simulated", "isothermal"] = setting(
        "Mixing", "Isothermal lets no heat pass between a mixer's feeds", "simulated"
    )
    fluids: FluidsTable = setting("Fluids", "Property models and compounds", FluidsTable)
    segment_tolerance_K: float = setting(
        "Segment tolerance", "How far segments may lie from a fluid's curve", 0.5, ge=0.01, le=100
    )

    @property
    def fluid_options(self) -> FluidOptions:
        return FluidOptions(self.segment_tolerance_K, self.fluids.model, self.fluids.models, self.fluids.compounds)
