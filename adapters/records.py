"""What every reader returns. Units are °C, bar (absolute), kW, kg/s, m² and hours."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from adapters.plant.graph import Equipment as Equipment
from adapters.plant.graph import Plant
from adapters.plant.substances import Compound as Compound
from adapters.plant.substances import Fluid as Fluid
from adapters.plant.substances import Model as Model
from adapters.plant.substances import State as State
from adapters.row_edits import Listing, RowEdit
from pinchcore.existing.layout import Exchange as Exchange
from pinchcore.notes import NoteLike, Words
from pinchcore.plant.flowsheet import Flowsheet
from pinchcore.properties import UNSTATED, StatedProperties
from pinchcore.streams import Kind, Method, Segment
from pinchcore.workbook_format.tables import Edit

# A key of `Source.settings`: the operating cases without which a table's streams would all flow at once. They are
# written as under `case`, but may lack their hours.
TABLE_CASES = "table_cases"


@dataclass(frozen=True, slots=True)
class Duty:
    """One heated or cooled side of one unit, or one row of a stream table."""

    name: str  # unique in its file
    unit: str  # the file's own label for the equipment
    equipment: Equipment  # a reactor's heat of reaction is level, at its outlet temperature
    kind: Kind | None  # None only where the fluid's end states must decide
    duty_kW: float | None  # positive; None where the fluid and its flow must give it
    inlet: State
    outlet: State
    fluid: Fluid | None = None
    mass_flow_kg_s: float | None = None
    molar_flow_kmol_s: float | None = None
    # (kW from the inlet, °C): a curve that the simulator stored, to be thinned into segments
    stored_curve: tuple[tuple[float, float], ...] = ()
    # Finished segments, used as they are and reported under `method`
    segments: tuple[Segment, ...] = ()
    method: Method = "given"
    # The simulator's names. A duty whose inlet is another's outlet is joined to it; a column's own flows have none.
    inlet_stream: str = ""
    outlet_stream: str = ""
    stream: str = ""  # where the file itself groups duties into process streams, that stream's unique name
    place: str = ""  # where in the file it stands, such as "Sheet1 row 7"
    evidence: str = ""  # why an inferred duty is believed
    included: bool = True
    reason: Words = ""  # why it is left out
    is_utility: bool = False  # it was found to be a utility's side, and not process heat
    is_water_based: bool | None = None  # as a workbook keeps it; None leaves it to the fluid, or the stream's name
    h_kW_m2K: float | None = None
    dt_contribution_K: float | None = None
    zone: str = ""
    soft: bool = False
    start_h: float | None = None
    end_h: float | None = None
    runs_to_dew_point: bool = False  # it is boiled dry, past the outlet temperature that the file states
    properties: StatedProperties = UNSTATED  # in a table's columns
    drop_kPa: float | None = None  # what it loses in today's exchanger


@dataclass(frozen=True, slots=True)
class Source:
    """Everything that a reader found in one file."""

    format: str
    duties: tuple[Duty, ...]
    exchanges: tuple[Exchange, ...] = ()
    is_plant: bool = False  # the file shows today's equipment, as a flowsheet does and a stream table does not
    material_streams: int = 0
    feeds: frozenset[str] = frozenset()  # material streams that no unit produces
    products: frozenset[str] = frozenset()  # material streams that no unit consumes
    settings: Mapping[str, Any] = field(default_factory=dict)  # the file's own, keyed as in a settings file
    warnings: tuple[NoteLike, ...] = ()  # with no duties, one of them says why
    assumptions: tuple[NoteLike, ...] = ()
    plant: Plant | None = None  # a simulator's graph, from which `extractor.plant` works out the fields above
    edits: tuple[Edit, ...] = ()  # found in a result workbook, or made by the settings
    zone_plants: tuple[Plant, ...] = ()  # those of a site's files, with their zones in front of their names
    flowsheet: Flowsheet | None = None  # for the drawings
    listing: Listing = field(default_factory=Listing, compare=False)  # a table's rows, to be edited


@dataclass(frozen=True, slots=True)
class Pair:
    """An inlet and an outlet stream that the user names as one duty."""

    inlet: str
    outlet: str
    name: str = ""


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """What the user can tell a reader."""

    sheet: str | None = None
    pairs: tuple[Pair, ...] = ()
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    stream_edits: tuple[RowEdit, ...] = ()  # for the reader of tables; any other's duties are corrected afterwards
    exchanger_edits: tuple[RowEdit, ...] = ()


@dataclass(frozen=True, slots=True)
class FluidOptions:
    """What the user can tell the property models."""

    tolerance_K: float = 0.5
    model: Model | None = None  # for every duty
    models: Mapping[str, Model] = field(default_factory=dict)  # by the name of a duty or of its unit
    compounds: Mapping[str, str] = field(
        default_factory=dict
    )  # a file's label -> a known name, a CAS number or "solid"
