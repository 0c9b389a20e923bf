"""The keys that exchangers are designed and rated by."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from extractor.settings.keys.base import SettingsTable, setting
from pinchcore.equipment.hardware import Geometry, Layout
from pinchcore.existing.geometry import NEEDED_DIMENSIONS, find_geometry_fault
from pinchcore.existing.layout import MOST_SHELLS
from pinchcore.properties import PROPERTY_KEYS, StatedProperties
from pinchcore.streams import Kind

Millimetres = Annotated[float, Field(gt=0, le=30_000)]
Drop = Annotated[float, Field(gt=0, le=1e5)]
DROP_KEYS = "hot_pressure_drop_kPa", "cold_pressure_drop_kPa"


class MediumKeys(SettingsTable):
    """Of a stream or a utility."""

    density_kg_m3: float | None = setting(
        "Density", "Of its liquid, if it has one", usual="Its fluid's", ge=1e-4, le=3e4
    )
    viscosity_cP: float | None = setting(
        "Viscosity", "Of its liquid, if it has one", usual="Its fluid's", ge=1e-3, le=1e7
    )
    conductivity_W_mK: float | None = setting(
        "Conductivity", "Of its liquid, if it has one", usual="Its fluid's", ge=1e-3, le=500
    )
    specific_heat_kJ_kgK: float | None = setting(
        "Specific heat", "Of its liquid, if it has one", usual="Its fluid's", ge=0.05, le=100
    )
    fouling_m2K_kW: float | None = setting("Fouling", "New units are sized with it", usual="By its fluid", ge=0, le=100)
    allowed_pressure_drop_kPa: Drop | None = setting(
        "Allowed pressure drop",
        "Over all of a stream's exchangers; in each for a utility",
        usual="By phase and pressure",
    )
    least_velocity_m_s: float | None = setting(
        "Least velocity", "Of a liquid in tubes, against fouling", usual="1 if it fouls", ge=0, le=10
    )

    @property
    def properties(self) -> StatedProperties:
        return StatedProperties(*(getattr(self, key) for key in PROPERTY_KEYS))


class ExchangerTable(SettingsTable):
    """One of today's exchangers: its whole geometry, its pressure drops, or both."""

    tube_side: Kind | None = setting("Tube side", "Which fluid is in the tubes")
    shell_diameter_mm: Millimetres | None = setting("Shell diameter", "Inside")
    baffle_spacing_mm: Millimetres | None = setting("Baffle spacing", "Between the middle ones")
    tubes: int | None = setting("Tubes", "In each shell", ge=1, le=100_000)
    tube_outer_mm: Millimetres | None = setting("Tube outer diameter", "Of a plain tube")
    tube_inner_mm: Millimetres | None = setting("Tube inner diameter", "Its bore")
    tube_length_m: float | None = setting("Tube length", "Of one pass", gt=0, quantity="length")
    pitch_mm: Millimetres | None = setting("Tube pitch", "From centre to centre")
    layout: Layout | None = setting("Tube layout", "Triangular is 30°, and square 90°")
    tube_passes: int | None = setting("Tube passes", "In each shell", ge=1, le=32)
    shells_in_series: int | None = setting("Shells in series", "Alike", usual="1", ge=1, le=MOST_SHELLS)
    shells_in_parallel: int | None = setting("Shells in parallel", "Alike", usual="1", ge=1, le=MOST_SHELLS)
    hot_pressure_drop_kPa: Drop | None = setting("Hot side's pressure drop", "Today", usual="The file's, or as rated")
    cold_pressure_drop_kPa: Drop | None = setting("Cold side's pressure drop", "Today", usual="The file's, or as rated")

    @property
    def geometry(self) -> Geometry | None:
        dimensions = self.model_dump(exclude_none=True, exclude=set(DROP_KEYS))
        return Geometry(**dimensions) if dimensions else None

    @model_validator(mode="after")
    def _check_geometry(self) -> Self:
        given = self.model_dump(exclude_none=True, exclude=set(DROP_KEYS))
        if given and (missing := [key for key in NEEDED_DIMENSIONS if key not in given]):
            raise ValueError(f"a geometry also needs {', '.join(missing)}")
        if self.geometry and (fault := find_geometry_fault(self.geometry)):
            raise ValueError(f"{fault}; check the dimensions, which are in mm but for the tubes' length")
        return self


class EquipmentKeys(SettingsTable):
    design_equipment: bool = setting("Design equipment", "False sizes every unit by its film coefficients alone", True)
    exchanger: dict[str, ExchangerTable] = setting("Existing exchanger", "Today's of that name, to be rated", dict)
