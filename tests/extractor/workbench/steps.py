"""What the page asks of a state, and what the state then tells."""

from extractor.workbench.changes import Form
from extractor.workbench.forms import FieldEdit
from pinchcore.networks.effort import Effort
from pinchcore.notes.wording import TERMINAL

QUICK = Effort(scale=0.02)


def change(state, *changes):
    for each in changes:
        state = each.apply(state, QUICK)
    return state


def fill(values):
    """A form's fields, each by its keys with dots between them."""
    return Form(edits=[FieldEdit(keys=path.split("."), value=value) for path, value in values.items()])


def tell(state):
    return " ".join(map(TERMINAL.word, (*state.notices, *state.study.warnings)))
