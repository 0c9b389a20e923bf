"""The tables of a result workbook that are read back as input.

Each stands on a sheet of its own, under a hidden row of keys such as `flowpinch.streams.t_end_C`. The reader goes by
those alone, so sheets, titles and the order of columns may change. A key keeps its meaning for ever.
"""

import math
from dataclasses import dataclass, replace

SOURCE_FORMAT = "workbook"
WORKBOOK_VERSION = 3
KEY_PREFIX = "flowpinch."
YES_NO = ("yes", "no")
KINDS = ("hot", "cold")
# Each unit of a price, with its key in the settings and the factor to that key's unit
PRICE_UNITS = {
    "per kW year": ("cost_per_kW_year", 1.0),
    "per kWh": ("price_per_kWh", 1.0),
    "per MWh": ("price_per_MWh", 1.0),
    "per GJ": ("price_per_GJ", 1.0),
    "per MMBtu": ("price_per_GJ", 1 / 1.05505585262),
    "per tonne": ("price_per_tonne", 1.0),
}
# Settings whose cells follow the workbook's units. Every other one is in the unit that its key names.
SETTING_QUANTITIES = {"dt_min_K": "difference", "min_approach_K": "difference"}
# An edit of an assumed constant of a cost law goes under this setting, which leaves all else about that law as it is.
LAW_CONSTANTS, ADJUSTED_LAWS = ("fixed", "factor", "exponent"), "adjusted_cost"
CASES, CASE_HOURS = "case", "hours_per_year"  # each case's hours have a row of their own, with its name in the key
ROW_NUMBER = "row"  # the key of the hidden column that ties a row to what was written in it
DESIGN_RECORD = "design "  # and its name: the entry on Origin that holds a network as JSON
AS_WRITTEN = "as_written"  # marks a network that is still the named design's, and so not the user's own


@dataclass(frozen=True, slots=True)
class Field:
    key: str
    title: str = ""  # empty for a setting, whose title is on the schema
    quantity: str = ""  # empty for text
    choices: tuple[str, ...] = ()
    above: float | None = None  # a number must be greater, in °C, kW and m²
    editable: bool = True
    hidden: bool = False
    optional: bool = False  # the column may be missing, as in an earlier format
    is_sparse: bool = False  # an optional column that is written only where it has a value


@dataclass(frozen=True, slots=True)
class InputTable:
    key: str
    sheet: str
    fields: tuple[Field, ...]
    label: str = ""  # the key of the field that a row goes by; edits are found in tables that have one

    def key_of(self, field: Field) -> str:
        return f"{KEY_PREFIX}{self.key}.{field.key}"


@dataclass(frozen=True, slots=True)
class Edit:
    """A difference between a workbook and what was written in it. Values are as shown, in the workbook's units."""

    place: str
    text: str
    was: str | float | None = None
    now: str | float | None = None


def is_unedited(one: object, other: object) -> bool:
    """Whether a cell is unedited, though it has passed through other units and a spreadsheet's 15 digits."""
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)
    return one == other


def _temperature(key: str, title: str = "") -> Field:
    return Field(key, title, "temperature", above=-273.15)


def _kept(key: str, *, optional: bool = False) -> Field:
    return Field(key, key, editable=False, hidden=True, optional=optional)


def _sparse(key: str, title: str, quantity: str = "", above: float | None = None) -> Field:
    return Field(key, title, quantity, above=above, optional=True, is_sparse=True)


def _place_on(side: str) -> tuple[Field, ...]:
    return (
        Field(f"{side}_order", f"Order on {side}", "as typed", above=-1e6),
        Field(f"{side}_branch", f"{side.capitalize()} branch"),
        Field(f"{side}_share", f"Share of {side} flow", "share", above=0.0),
    )


_PROPERTIES = (
    _sparse("density_kg_m3", "Density", "density", 0.0),
    _sparse("viscosity_cP", "Viscosity", "viscosity", 0.0),
    _sparse("conductivity_W_mK", "Conductivity", "conductivity", 0.0),
    _sparse("specific_heat_kJ_kgK", "Specific heat", "specific heat", 0.0),
)
MEDIUM_FIELDS = (
    *_PROPERTIES,
    _sparse("fouling_m2K_kW", "Fouling", "fouling", -1e-9),
    _sparse("allowed_pressure_drop_kPa", "Allowed pressure drop", "pressure drop", 0.0),
    _sparse("least_velocity_m_s", "Least velocity", "velocity", -1e-9),
)
_ROW = _kept(ROW_NUMBER, optional=True)
_FILM = Field("h_kW_m2K", "Film coefficient", "coefficient", above=0.0)
_CONTRIBUTION = Field("dt_contribution_K", "Own ΔT share", "difference", above=-1000.0)

STREAM_DETAILS = ("dt_contribution_K", "zone", "soft", "start_h", "end_h")
DUTY_FLAGS = ("is_utility", "is_water_based")  # yes or no; blank where it is not known
PRESSURES = ("pressure_in_bar", "pressure_out_bar")  # of a duty
STREAMS = InputTable(
    "streams",
    "Streams",
    (
        Field("stream", "Stream", editable=False),
        Field("duty", "Duty", editable=False),
        Field("use", "Use", choices=YES_NO),
        Field("kind", "Type", choices=KINDS),
        _temperature("t_start_C", "Start"),
        _temperature("t_end_C", "End"),
        Field("duty_kW", "Heat", "power", above=0.0),
        Field("phase", "Phase", editable=False),
        _FILM,
        Field("assumed_h_kW_m2K", "Assumed coefficient", "coefficient", editable=False),
        _CONTRIBUTION,
        Field("zone", "Zone"),
        Field("soft", "Soft", choices=YES_NO),
        Field("start_h", "Flows from", "hours", above=-1e6),
        Field("end_h", "Flows until", "hours", above=-1e6),
        _sparse("pressure_in_bar", "Pressure in", "pressure", 0.0),
        _sparse("pressure_out_bar", "Pressure out", "pressure", 0.0),
        _sparse("drop_kPa", "Pressure drop today", "pressure drop", 0.0),
        *_PROPERTIES,
        *map(_kept, ("method", "unit", "equipment", "inlet_stream", "outlet_stream", "fluid", "reason")),
        *(_kept(key, optional=True) for key in DUTY_FLAGS),
        _kept("span_K", optional=True),  # as written, for a segment that keeps its CP when its temperatures are edited
        replace(_kept("phases", optional=True), is_sparse=True),  # JSON: a `Fluid`, from the file or a property model
        _ROW,
    ),
    "stream",
)
UTILITIES = InputTable(
    "utilities",
    "Utility data",
    (
        Field("name"),
        Field("kind", choices=(*KINDS, "both")),
        _temperature("t_in_C"),
        _temperature("t_out_C"),
        Field("pressure_bar", quantity="pressure", above=0.0),
        Field("price", "Price", "as typed", above=-1e15),
        Field("price_unit", "Price is", choices=tuple(PRICE_UNITS)),
        replace(_FILM, title=""),
        Field("co2_kg_kWh", quantity="emission factor", above=-1e15),
        Field("latent_kJ_kg", quantity="enthalpy", above=0.0),
        replace(_CONTRIBUTION, title=""),
        *MEDIUM_FIELDS,
        Field("basis", "Data", editable=False),
        _kept("assumed"),  # JSON: the row as it was assumed, and `count`, how many of its kind were, or `is_reserve`
        _ROW,
    ),
    "name",
)
EXCHANGES = InputTable(
    "exchanges",
    "Plant data",
    (
        Field("unit", "Unit"),
        Field("hot", "Hot duty"),
        Field("cold", "Cold duty"),
        Field("duty_kW", "Heat", "power", above=-1e-9),
        Field("area_m2", "Area", "area", above=0.0),
        Field("shells", "Shells in series", "count", above=0.0, optional=True),
        Field("utility", "Utility"),
        _sparse("utility_in_C", "Utility inlet", "temperature", -273.15),
        _sparse("utility_out_C", "Utility outlet", "temperature", -273.15),
        _sparse("shared_unit", "Part of"),
        _ROW,
    ),
    "unit",
)
NETWORK = InputTable(
    "network",
    "Network",
    (
        Field("id", "Unit"),
        _sparse("period", "Period"),
        Field("hot", "Hot side"),
        Field("cold", "Cold side"),
        Field("duty_kW", "Duty", "power", above=-1e-9),
        *_place_on("hot"),
        *_place_on("cold"),
        Field("locked", "Locked", choices=YES_NO),
        Field("equipment", "Equipment", choices=("new", "existing", "moved")),
        Field("area_m2", "Area, for rating", "area", above=0.0),
        _sparse("tank_hot_C", "Tank's hot layer", "temperature", -273.15),
        _sparse("tank_cold_C", "Tank's cold layer", "temperature", -273.15),
        _ROW,
    ),
    "id",
)
SETTINGS = InputTable(
    "settings",
    "Settings",
    (
        Field("meaning", "Setting", editable=False),
        Field("value", "Value", "as typed"),
        Field("assumed", "Assumed value", "as typed", editable=False),
        Field("effect", "An edit takes effect", editable=False, optional=True),
        Field("key", "Key in a settings file", editable=False),
        Field("help", "Meaning", editable=False, optional=True),
        _ROW,
    ),
    "key",
)
ORIGIN = InputTable(
    "origin",
    "Origin",
    (Field("key", "Entry", editable=False), Field("value", "Value", editable=False), _kept("record", optional=True)),
)
# A hidden sheet that a workbook need not have. `fields` is JSON: those of a block or a pipe of a `Flowsheet`.
DRAWING = InputTable("drawing", "Drawing data", (_kept("part"), _kept("fields")))
# A hidden sheet. `cells` is JSON: the row's visible cells by their keys, in the workbook's units.
WRITTEN = InputTable("written", "As written", (_kept("table"), _kept(ROW_NUMBER), _kept("cells")))
