"""The keys of changes to the process."""

from extractor.settings.keys.base import SettingsTable, setting


class ChangeKeys(SettingsTable):
    find_changes: bool | None = setting(
        "Look for changes to the process", "Columns, evaporators and temperatures", usual="Where networks are designed"
    )
