"""The keys of the user's own choice of network."""

from typing import Any, Literal

from extractor.settings.keys.base import SettingsTable, setting


class NetworkKeys(SettingsTable):
    # Kept as it was given, with the keys that `GivenNetwork` passes over. That validates it where it is used.
    network: dict[str, Any] | None = setting("Own network", "Evaluated beside the designed ones")
    improve_network: Literal["duties", "rest"] | None = setting(
        "Improve own network", "Optimise its duties, or redesign the unlocked rest"
    )
    last_project: int | None = setting("Last project", "The retrofit stops after it", usual="All are taken", ge=1)
