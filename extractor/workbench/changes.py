"""What the page may ask to change. Each request is a record that makes the next state from the present one."""

from abc import abstractmethod
from typing import Annotated

from pydantic import Field

from adapters.tables.template import render_template
from extractor.settings.keys.base import NotNegative, SettingsTable
from extractor.workbench.editing import NetworkEdit, edit_state
from extractor.workbench.file_keys import Reading
from extractor.workbench.forms import FieldEdit, apply_edits
from extractor.workbench.kept_designs import Search
from extractor.workbench.opening import read_again
from extractor.workbench.pasting import Paste, paste_rows
from extractor.workbench.projects import choose_last_project
from extractor.workbench.proposals import Family, accept_proposal, switch_trial, take_back
from extractor.workbench.samples import read_sample
from extractor.workbench.settings_text import apply_text
from extractor.workbench.state import StudyState, change_state, design_state, open_state
from extractor.workbench.switching import switch_duty
from extractor.workbench.table_editing import correct_row, delete_row, revert_table
from extractor.workbench.tables import TableName
from extractor.workbench.uploads import Upload
from pinchcore.networks.effort import Effort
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
    edits: tuple[FieldEdit, ...]

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return apply_edits(state, self.edits, effort)


class SettingsText(PageRequest):
    text: str
    shown: str | None = None  # what the box held when the user began to type; None if that is what it holds now

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return apply_text(state, self.text, self.shown, effort)


class Rereading(Reading, PageRequest):
    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return read_again(state, self, effort)


class FreshStart(PageRequest):
    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        (upload, *more), given = Reading.of(state).apply_to(state.uploads, {})
        return open_state(upload, given, effort, more)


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


class Trial(PageRequest):
    family: Family
    is_on: bool

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return apply_edits(state, switch_trial(self.family, self.is_on), effort)


class Decision(PageRequest):
    name: str
    accept: bool

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return apply_edits(state, (accept_proposal if self.accept else take_back)(state, self.name), effort)


class EmptyTable(StartRequest):
    def open(self, effort: Effort) -> StudyState:
        return open_state(Upload("new_study.csv", render_template(".csv")), {}, effort)


class RowCorrection(PageRequest):
    table: TableName
    row: Annotated[int, Field(ge=1)] | str
    cells: dict[str, float | str | None]  # in the units shown

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return correct_row(state, self.table, self.row, self.cells, effort)


class RowDeletion(PageRequest):
    table: TableName
    row: int | str

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return delete_row(state, self.table, self.row, effort)


class Reverting(PageRequest):
    table: TableName

    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return revert_table(state, self.table, effort)


class Pasting(Paste, PageRequest):
    def apply(self, state: StudyState, effort: Effort) -> StudyState:
        return paste_rows(state, self, effort)


STARTS: dict[str, type[StartRequest]] = {"empty": EmptyTable, "sample": Sample}
CHANGES: dict[str, type[PageRequest]] = {
    "approach": Approach,
    "switch": Switch,
    "form": Form,
    "settings": SettingsText,
    "reading": Rereading,
    "afresh": FreshStart,
    "design": Designing,
    "edit": GridEdit,
    "row": RowCorrection,
    "delete_row": RowDeletion,
    "revert": Reverting,
    "paste": Pasting,
    "projects": LastProject,
    "trial": Trial,
    "decide": Decision,
}
