"""Switching a duty off or on."""

from extractor.plant.selection import select_duties
from extractor.workbench.state import StudyState, change_state
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort


def switch_duty(state: StudyState, name: str, included: bool, effort: Effort) -> StudyState:
    """A duty or a stream ends as asked, however often it is asked. The settings list its name only if they must."""
    lists = {key: [each for each in getattr(state.settings, key) if each != name] for key in ("include", "exclude")}
    unasked = select_duties(state.extraction.source, state.settings.model_copy(update=lists))
    named = [duty for duty in unasked if duty.name == name] or [duty for duty in unasked if duty.stream == name]
    if not named or any(duty.included != included for duty in named):
        lists["include" if included else "exclude"].append(name)
    given = {key: value for key, value in {**state.given, **lists}.items() if value or key not in lists}
    changed = change_state(state, given, effort)
    for duty in changed.study.duties:
        if duty.name == name and duty.included != included:
            raise InputError(f"{name} cannot be switched {'on' if included else 'off'}", remedy=duty.reason)
    return changed
