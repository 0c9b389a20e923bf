"""The keys that correct a file's streams and exchangers, and leave the file as it is."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, model_validator

from adapters.row_edits import RowEdit
from extractor.settings.keys.base import Celsius, Difference, NotNegative, Positive, SettingsTable, setting
from pinchcore.existing.layout import MOST_SHELLS


class EditTable(SettingsTable):
    row: str | None = setting("Row", 'Its name in the file; "A #2" is the second of that name')
    added: int | None = setting("Added row", "In place of `row`: any number that no other added row has", ge=1)
    file: str | None = setting("File", "In a site, the one whose own row is meant", usual="The joined site's duties")
    deleted: bool = setting("Deleted", "Takes the row out", False)
    clear: tuple[str, ...] = setting("Cleared cells", "The keys whose cells become blank", ())
    name: str | None = setting("Name", "In place of a table's")

    @classmethod
    def list_cell_keys(cls) -> list[str]:
        return [key for key in cls.model_fields if key not in ("row", "added", "file", "deleted", "clear")]

    @model_validator(mode="after")
    def _one_row(self) -> Self:
        if (self.row is None) == (self.added is None) or (self.deleted and self.added):
            raise ValueError("give either the row of the file to correct or delete, or the number of an added one")
        for key in set(self.clear) - set(self.list_cell_keys()):
            raise ValueError(f"{key} cannot be cleared, as it is no key of this table")
        return self

    def read_edit(self) -> RowEdit:
        cells = self.model_dump(include=set(self.list_cell_keys()), exclude_none=True)
        return RowEdit(self.added or self.row or "", dict.fromkeys(self.clear) | cells, self.deleted)


class StreamEdit(EditTable):
    t_supply_C: Celsius | None = setting("Supply temperature", "Where it starts")
    t_target_C: Celsius | None = setting("Target temperature", "Where it must end")
    cp_kW_K: Positive | None = setting("CP", "It takes the place of the file's duty")
    duty_kW: Positive | None = setting("Duty", "It takes the place of the file's CP")
    kind: str | None = setting("Type", "hot or cold, where the temperatures do not tell")
    h_kW_m2K: Positive | None = setting("Film coefficient", "Of this row")
    mass_flow_kg_s: Positive | None = setting("Mass flow", "With a specific heat or a fluid", quantity="mass flow")
    specific_heat_kJ_kgK: Positive | None = setting("Specific heat", "With a mass flow")
    fluid: str | None = setting("Fluid", "As in a stream table")
    pressure_bar: Positive | None = setting("Pressure", "Of the fluid, absolute")
    supply_vapour_fraction: float | None = setting("Supply vapour fraction", "Of the fluid", ge=0, le=1)
    target_vapour_fraction: float | None = setting("Target vapour fraction", "Of the fluid", ge=0, le=1)
    humidity_kg_kg: NotNegative | None = setting("Humidity (kg/kg)", "Of humid air, by its dry air")
    start_h: NotNegative | None = setting("Start time", "Of a batch stream")
    end_h: NotNegative | None = setting("End time", "Of a batch stream")
    case: str | None = setting("Case", "The season or other case in which the row holds")
    hours_per_year: Positive | None = setting("Hours a year", "Of that case")
    dt_contribution_K: Difference | None = setting("Own ΔT share", "Its part of the approach")
    zone: str | None = setting("Zone", "The part of the site that it lies in")
    soft: bool | None = setting("Soft", "A hot stream that need not be cooled all the way")


class ExchangerEdit(EditTable):
    hot: str | None = setting("Hot side", "In a table, a stream or a utility; else a duty")
    cold: str | None = setting("Cold side", "In a table, a stream or a utility; else a duty")
    duty_kW: Positive | None = setting("Duty", "The heat that it passes today")
    hot_in_C: Celsius | None = setting("Hot inlet", "In a table")
    hot_out_C: Celsius | None = setting("Hot outlet", "In a table")
    cold_in_C: Celsius | None = setting("Cold inlet", "In a table")
    cold_out_C: Celsius | None = setting("Cold outlet", "In a table")
    utility: str | None = setting("Utility", "Of a heater or a cooler, where the file is no table")
    area_m2: Positive | None = setting("Area", "Of all its shells")
    shells: int | None = setting("Shells", "In series", ge=1, le=MOST_SHELLS)


def _refuse_repeats(edits: tuple[Any, ...]) -> tuple[Any, ...]:
    keys = [(edit.added or edit.row, edit.file) for edit in edits]
    if len(set(keys)) < len(keys):
        raise ValueError(f"the row {next(key for key in keys if keys.count(key) > 1)[0]} is edited twice")
    return edits


class EditKeys(SettingsTable):
    stream_edit: Annotated[tuple[StreamEdit, ...], AfterValidator(_refuse_repeats)] = setting(
        "Edited stream", "A row or a duty that is corrected, deleted or added", ()
    )
    exchanger_edit: Annotated[tuple[ExchangerEdit, ...], AfterValidator(_refuse_repeats)] = setting(
        "Edited exchanger", "One of today's that is corrected, deleted or added", ()
    )

    def read_edits(self, file: str | None = None) -> tuple[tuple[RowEdit, ...], tuple[RowEdit, ...]]:
        """Those of the streams, and those of the exchangers. With `file`, those of that one of a site's files."""
        streams, exchangers = (
            tuple(edit.read_edit() for edit in edits if edit.file == file)
            for edits in (self.stream_edit, self.exchanger_edit)
        )
        return streams, exchangers
