"""The heaters, coolers and other duties that were found in a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pinchcore.notes import NoteLike, Words
from pinchcore.properties import UNSTATED, StatedProperties
from pinchcore.streams import UNKNOWN_MEDIUM, Kind, Medium, Method, Segment


@dataclass(frozen=True, slots=True)
class HeatingCurve:
    """The segments of one duty, and how far they can be trusted."""

    segments: tuple[Segment, ...]
    method: Method
    model: str = ""  # in words, such as "Peng-Robinson, two liquids"
    model_duty_kW: float | None = None  # what the model gives between the same end states
    deviation_K: float = 0.0  # the largest distance of the segments from the model's curve
    points: tuple[tuple[float, float], ...] = ()  # the model's curve as (kW from the inlet, °C), scaled to the duty
    warnings: tuple[NoteLike, ...] = ()
    assumptions: tuple[NoteLike, ...] = ()
    medium: Medium = field(default=UNKNOWN_MEDIUM, compare=False, repr=False)  # for its segments' properties

    @property
    def duty_kW(self) -> float:
        return sum(segment.duty_kW for segment in self.segments)


@dataclass(frozen=True, slots=True)
class FoundDuty:
    """One heated or cooled side of one unit, as found in the file and then segmented."""

    name: str
    unit: str
    equipment: str
    kind: Kind
    curve: HeatingCurve
    t_in_C: float | None  # the file's own
    t_out_C: float | None
    stated_duty_kW: float | None  # None where the model gave the duty
    included: bool
    reason: Words  # why it is left out
    stream: str  # the process stream that it is part of; empty if it is left out
    inlet_stream: str  # the simulator's names
    outlet_stream: str
    fluid: str  # in words
    mass_flow_kg_s: float | None
    place: str
    evidence: str
    # For one that is left out: its stream's name, times and the like as the file gives them, should it be put back
    kept: Mapping[str, Any] = field(default_factory=dict)
    is_utility: bool = False  # it was found to be a utility's side, and not process heat
    is_water_based: bool | None = None  # None where the fluid is not known
    pressure_in_bar: float | None = None
    pressure_out_bar: float | None = None
    drop_kPa: float | None = None  # what it loses in today's exchanger
    properties: StatedProperties = UNSTATED  # in a table's columns
    composition: str = ""  # as `fluid`, in enough detail for a data sheet
    parent: "FoundDuty | None" = None  # for one that a change to the process adds, the duty whose settings it has
