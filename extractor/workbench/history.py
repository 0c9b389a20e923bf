"""What one server holds: the states to go back and forward to, and the change that is under way."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Lock

from extractor.workbench.saved_studies import SavedStudies
from extractor.workbench.state import StudyState, add_notices
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort

MOST_STATES = 100
SAVED_APART = "Another workbench has changed this study meanwhile. Both are kept, as two recent studies."


class Bench:
    """States are never altered, so any thread may read one. A change that fails leaves all as it was.

    A `revision` is the one that the asking page shows. Nothing is done for a page that shows an earlier one.
    """

    def __init__(self, saved: SavedStudies) -> None:
        self.saved = saved
        self.past: list[StudyState] = []  # ends in the present one
        self.future: list[StudyState] = []
        self.revision = 0  # tells a page that another has changed the study
        self.progress: tuple[str, float] | None = None  # while a change is under way
        self.why_unsaved = ""
        self._stop, self._changing = Event(), Lock()

    @property
    def state(self) -> StudyState:
        if not self.past:
            raise InputError("no file is open", remedy="Drop one on the page, or pick a sample.")
        return self.past[-1]

    def change(self, make: Callable[[Effort], StudyState], revision: int | None = None) -> None:
        with self._take_turn(revision):
            state = self._point_to_earlier_work(make(Effort(progress=self._note_progress, stop=self._stop)))
            self.past, self.future = [*self.past, state][-MOST_STATES:], []

    def undo(self, revision: int | None = None) -> None:
        with self._take_turn(revision):
            if len(self.past) > 1:
                self.future.append(self.past.pop())

    def redo(self, revision: int | None = None) -> None:
        with self._take_turn(revision):
            if self.future:
                self.past.append(self.future.pop())

    def delete_study(self, key: str) -> None:
        """If it is the open one, that is closed. Undo does not bring it back."""
        with self._take_turn(None):
            self.saved.delete(key)
            past, future = ([s for s in own if self.saved.find_key(s) != key] for own in (self.past, self.future))
            is_open = bool(self.past) and self.saved.find_key(self.state) == key
            self.past, self.future = ([], []) if is_open else (past, future)

    def stop(self) -> None:
        """The search under way ends with the best that it has."""
        self._stop.set()

    def refuse_stale(self, revision: int | None) -> None:
        if revision not in (None, self.revision):
            remedy = "This page now shows it as it is. Check it, and try again."
            raise InputError("the study was changed in another tab", remedy=remedy)

    def _note_progress(self, task: str, share: float) -> None:
        self.progress = task, share

    def _point_to_earlier_work(self, state: StudyState) -> StudyState:
        """Whoever starts the workbench on yesterday's file may expect yesterday's settings."""
        if self.past or self.saved.find_key(state):
            return state
        if all(study.title != state.study.source_name for study in self.saved.list_recent()):
            return state
        return add_notices(state, 'This is a new study. Earlier ones of a file of this name are under "Open…".')

    def _save(self) -> None:
        """The work goes on though it cannot be saved, and the page says so."""
        try:
            self.why_unsaved = ""
            if self.past and self.saved.save(self.state):
                self.past[-1] = add_notices(self.state, SAVED_APART)
        except OSError as error:
            self.why_unsaved = f"{error.strerror}, in {self.saved.folder}"

    @contextmanager
    def _take_turn(self, revision: int | None) -> Iterator[None]:
        if not self._changing.acquire(blocking=False):
            raise InputError("the last change is still under way", remedy="Wait for it, or stop the search.")
        try:
            self.refuse_stale(revision)
            self._stop, self.progress = Event(), ("Working", 0.0)
            if self.why_unsaved:  # there may be room now, and this change may leave the study for another
                self._save()
            yield
            self.revision += 1
            self._save()
        finally:
            self.progress = None
            self._changing.release()
