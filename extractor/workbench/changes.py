"""What the page may ask to change. Each request is a record that makes the next state from the present one."""

from abc import abstractmethod
from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from extractor.settings.files import read_settings
from extractor.settings.keys.base import NotNegative, SettingsTable
from extractor.workbench.deciding import choose_last_project
from extractor.workbench.editing import NetworkEdit, edit_state
from extractor.workbench.forms import apply_form
from extractor.workbench.kept_designs import Search
from extractor.workbench.samples import read_sample
from extractor.workbench.state import StudyState, change_state, design_state, open_state
from extractor.workbench.switching import switch_duty
from extractor.workbench.uploads import Upload
from pinchcore.networks.effort import Effort
from pinchcore.notes import Notes
from pinchcore.study import units_of


class PageRequest(SettingsTable):
    @abstractmethod
    def apply(self, state: StudyState, effort: Effort) -> StudyState: ...


class StartRequest(SettingsTable):
    """It begins a new study, and so needs no state."""

    @abstractmethod
    def open(self, effort: Effort) -> StudyState: ...


class Sample(StartRequest):
    name: str

    def open(self, effort: Effort) -> StudyState:
        return open_state(*read_sample(self.name), effort)


class Approach(PageRequest):
    value: NotNegative | None = None  # ΔTmin in the units shown; None asks for the cheapest

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        shown = units_of(state.study).of("difference")
        dt_min_K = "auto" if self.value is None else round(shown.inside(self.value), 6)
        return change_state(state, {**state.given, "dt_min_K": dt_min_K}, effort)


class Switch(PageRequest):
    duty: str
    included: bool

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return switch_duty(state, self.duty, self.included, effort)


class Form(PageRequest):
    form: str
    fields: dict[str, Any] = Field(default_factory=dict)
    rows: list[dict[str, Any]] = Field(default_factory=list)

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return change_state(state, apply_form(state, self.form, self.fields, self.rows), effort)


class SettingsText(PageRequest):
    text: str

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        """The text is shown without the user's network, which therefore stays."""
        return apply_settings_file(state, Upload("settings", f"{self.text}\n#".encode(errors="replace")), effort)


class Designing(PageRequest):
    designs: tuple[str, ...] = ()
    seconds: Annotated[float, Field(gt=0, le=86_400)] | None = None

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return design_state(state, Search(self.designs, self.seconds), effort)


class GridEdit(NetworkEdit, PageRequest):
    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return edit_state(state, self, effort)


class LastProject(PageRequest):
    last: Annotated[int, Field(ge=1)]

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return change_state(state, choose_last_project(state, self.last), effort)


STARTS: dict[str, type[StartRequest]] = {"sample": Sample}
CHANGES: dict[str, type[PageRequest]] = {
    "approach": Approach,
    "switch": Switch,
    "form": Form,
    "settings": SettingsText,
    "design": Designing,
    "edit": GridEdit,
    "projects": LastProject,
}


def apply_settings_file(state: StudyState, upload: Upload, effort: Effort) -> StudyState:
    """Put a file in place of the user's settings. Their network stays unless it holds another."""
    notes = Notes()
    with upload.as_file() as path:
        given = read_settings(path, notes)
    kept = {key: value for key, value in state.given.items() if key == "network"}
    changed = change_state(state, kept | given, effort)
    return replace(changed, notices=(*notes.warnings, *notes.assumptions, *changed.notices))
