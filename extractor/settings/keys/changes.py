"""The keys of changes to the process."""

from extractor.settings.keys.base import SettingsTable, setting
from extractor.settings.keys.columns import ColumnTable
from extractor.settings.keys.evaporators import EvaporatorTable


class ChangeKeys(SettingsTable):
    find_changes: bool | None = setting(
        "Look for changes to the process", "Columns, evaporators and temperatures", usual="Where networks are designed"
    )
    column: dict[str, ColumnTable] = setting("Column", "By its name in a flowsheet, or any name for a table's", dict)
    evaporator: dict[str, EvaporatorTable] = setting("Evaporator", "By the cold row of its first effect", dict)
