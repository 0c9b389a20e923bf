"""Which duties count as process heat."""

from dataclasses import replace

from adapters.records import Duty, Source
from extractor.settings.files import explain_unknown_name
from extractor.settings.schema import Settings


def select_duties(source: Source, settings: Settings) -> list[Duty]:
    """The file's duties, with the user's exclusions left out and the user's inclusions put back."""
    duties = [
        replace(duty, included=True, reason="")
        if duty.equipment == "mixer" and settings.mixing == "isothermal"
        else duty
        for duty in source.duties
    ]
    choices = [
        (*_find_named(duties, name, key), key == "include")
        for key, names in (("exclude", settings.exclude), ("include", settings.include))
        for name in names
    ]
    for _, named, included in sorted(choices, key=lambda choice: choice[0]):
        for index in named:
            reason = "" if included else "The settings leave it out."
            duties[index] = replace(duties[index], included=included, reason=reason)
    stand_ins = {duty.inlet_stream: duty for duty in duties if duty.equipment == "mixer" and duty.included}
    for index, duty in enumerate(duties):
        stand_in = stand_ins.get(duty.inlet_stream) if duty.inlet_stream else None
        if stand_in and duty.included and duty.equipment in ("heater", "cooler"):
            duties[index] = replace(duty, included=False, reason=f"Mixing is isothermal, and {stand_in.name} holds it.")
    return duties


def _find_named(duties: list[Duty], name: str, key: str) -> tuple[int, list[int]]:
    """How exact a name is, and its duties. A duty's name hides a stream's, and that a unit's; the more exact wins.

    Rows of one name that do not join are the streams "A" and "A (2)", though all are of the unit "A".
    """
    meanings = (
        [index for index, duty in enumerate(duties) if duty.unit == name],
        [index for index, duty in enumerate(duties) if duty.stream == name],
        [index for index, duty in enumerate(duties) if duty.name == name],
    )
    if not any(meanings):
        raise explain_unknown_name(name, (duty.name for duty in duties), "duty or unit", key)
    return max((exactness, named) for exactness, named in enumerate(meanings) if named)
