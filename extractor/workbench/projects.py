"""The user's choice among a retrofit's projects."""

from typing import Any

from extractor.settings.files import overlay_on_file
from extractor.workbench.state import StudyState
from pinchcore.errors import InputError
from pinchcore.existing.steps import Step


def list_all_steps(state: StudyState) -> tuple[Step, ...]:
    """Of the retrofit as it was found, with the projects that the user leaves out."""
    return state.designed.study.retrofit_steps if state.designed else ()


def choose_last_project(state: StudyState, number: int) -> dict[str, Any]:
    """Taking all the projects needs no setting, unless the file itself stops earlier."""
    count = len(list_all_steps(state))
    if number > count:
        raise InputError(f"there is no project {number}", remedy="Design a retrofit, and choose one of its projects.")
    others = {key: value for key, value in state.given.items() if key != "last_project"}
    is_needed = number < count or "last_project" in overlay_on_file(state.extraction.source.settings, others)
    return others | {"last_project": number} if is_needed else others
