"""The plant's editable tables, as the page would use them."""

from extractor.workbench.changes import CHANGES, STARTS
from extractor.workbench.state import open_state
from extractor.workbench.uploads import Upload
from extractor.workbench.views import VIEWS
from extractor.workbench.views.parts import Choice
from pinchcore.networks.effort import Effort
from tests.builders.wording import words_of

QUICK = Effort(scale=0.02)
STREAMS, EXCHANGERS = "stream_edit", "exchanger_edit"


def open_text(text, **given):
    return open_state(Upload("a.csv", text.encode()), given, QUICK)


def open_empty():
    return STARTS["empty"]().open(QUICK)


def ask(state, name, **body):
    return CHANGES[name](**body).apply(state, QUICK)


def correct(state, row, table=STREAMS, **cells):
    return ask(state, "row", table=table, row=row, cells=cells)


def show_table(state, table=STREAMS):
    return VIEWS["plant"](state, Choice(page="streams" if table == STREAMS else "exchangers"))["table"]


def find_row(state, label, table=STREAMS):
    return next(row for row in show_table(state, table)["rows"] if row["label"] == label)


def paste(state, text, table=STREAMS, column="name", **more):
    columns = [each["key"] for each in show_table(state, table)["columns"] if each["isUsual"]]
    return ask(state, "paste", table=table, text=text, columns=columns[columns.index(column) :], **more)


def list_streams(state):
    """Each one's segments, as start, end and heat."""
    return {
        stream.name: [tuple(round(x, 4) for x in (s.t_start_C, s.t_end_C, s.duty_kW)) for s in stream.segments]
        for stream in state.study.streams
    }


def read_notices(state):
    return " ".join(words_of(each.text if hasattr(each, "text") else each) for each in state.notices)
