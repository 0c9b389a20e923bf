"""The files that a state gives: its workbook, data sheets, settings, and the file it began with, changed or not."""

import re
from collections.abc import Callable, Mapping
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from zipfile import ZIP_DEFLATED, ZipFile

from adapters.tables.template import render_template
from adapters.writers import suggest_suffix
from extractor.results.result import Result
from extractor.results.writing_back import copy_flowsheet
from extractor.workbench.designs import choose_design, list_designs
from extractor.workbench.state import StudyState
from extractor.workbench.uploads import Upload, clean_name
from pinchcore.display.text import printable
from pinchcore.notes.quoting import write_toml
from pinchcore.notes.wording import Wording
from pinchcore.report.advice.caveats import describe_provisional
from pinchcore.study import units_of

_DRAWING = Lock()  # matplotlib's settings are shared by all threads


def make_workbook(state: StudyState) -> Upload:
    with _DRAWING, TemporaryDirectory(prefix="flowpinch-") as folder:
        path = Path(folder, "workbook.xlsx")
        Result(state.study, ()).save_workbook(path)
        return Upload(f"{_find_stem(state)}_integrated.xlsx", path.read_bytes())


def make_data_sheets(state: StudyState, picked: Mapping[str, str]) -> Upload:
    from pinchcore.report.data_sheets import write_data_sheets

    design, unit = choose_design(list_designs(state), picked.get("network", "")), picked.get("unit", "")
    write_data_sheets(state.study, content := BytesIO(), design, unit)
    sheets = clean_name(f"{unit}_data_sheet") if unit else "data_sheets"
    return Upload(f"{_find_stem(state)}_{design.name}_{sheets}.xlsx", content.getvalue())


def make_settings_file(state: StudyState) -> Upload:
    commands = map(printable, write_command(state).split("\n"))
    heading = f"# To repeat the study: {', and then '.join(commands)}\n"
    if state.kept and (state.is_out_of_date or state.kept.shortcomings or not state.kept.fingerprint):
        heading += "# It searches anew, and so may not find the designs that the workbench has shown.\n"
    return Upload(_name_settings_file(state), (heading + write_toml(state.given)).encode())


def make_flowsheet(state: StudyState) -> Upload:
    """The simulator's file with the recommended network in place."""
    with state.upload.as_file() as source:
        name = f"{_find_stem(state)}_integrated{suggest_suffix(source) or ''}"
        recommended, units = state.study.recommended, units_of(state.study)
        copy = copy_flowsheet(state.study, source, Path(name), recommended.name if recommended else None)
    return Upload(
        name, copy.content, notes=(*describe_provisional(state.study, units), *map(Wording(units).word, copy.notes))
    )


def pack_sources(state: StudyState) -> Upload:
    """The file as it was opened, or those of a site in one archive."""
    if len(state.uploads) == 1:
        return state.upload
    with ZipFile(content := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for upload in state.uploads:
            archive.writestr(upload.name, upload.data)
    return Upload(f"{_find_stem(state)}_site.zip", content.getvalue())


# Each takes what is picked on the page.
DOWNLOADS: dict[str, Callable[[StudyState, Mapping[str, str]], Upload]] = {
    "workbook": lambda state, _: make_workbook(state),
    "data_sheets": make_data_sheets,
    "settings": lambda state, _: make_settings_file(state),
    "flowsheet": lambda state, _: make_flowsheet(state),
    "source": lambda state, _: pack_sources(state),
}


def write_command(state: StudyState) -> str:
    search, upload = state.search, state.upload
    verb = "run" if state.designed or state.has_own_network else "target"
    words = ["flowpinch", verb, *(each.name for each in state.uploads), "--settings", _name_settings_file(state)]
    words += ["--sheet", upload.sheet] if upload.sheet else []
    words += [word for name in search.designs for word in ("--design", name)]
    words += ["--time-limit", f"{search.seconds:g}"] if search.seconds else []
    command = " ".join(map(_quote_word, words))
    is_typed = upload.data == render_template(".csv")  # a study from nothing is a blank table with edits
    return f"flowpinch template {_quote_word(upload.name)}\n{command}" if is_typed else command


def _quote_word(word: str) -> str:
    """Double quotes serve in every shell. What some shell would expand inside them becomes a placeholder.

    >>> [_quote_word(word) for word in ("plant.fsd", "my plant.fsd", "$(x).csv")]
    ['plant.fsd', '"my plant.fsd"', 'NAME']
    """
    if re.fullmatch(r"[\w.-]+", word):
        return word
    return "NAME" if re.search(r'[$`"%!\\“”„]', word) else f'"{word}"'


def _find_stem(state: StudyState) -> str:
    return Path(state.upload.name).stem


def _name_settings_file(state: StudyState) -> str:
    return f"{_find_stem(state)}_settings.toml"
