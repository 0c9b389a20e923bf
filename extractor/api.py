"""One function for each verb of the command line. Each raises InputError where the command would exit with 2."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from adapters.biosteam import System, is_system
from extractor.results.result import File, Result
from extractor.results.saving import refuse_unwritable_workbook, save_elsewhere, save_file, save_workbook
from extractor.stages.pipeline import Request, run_study
from pinchcore.display.text import make_unique
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort
from pinchcore.study import Study

SettingsLike = File | Mapping[str, Any] | None
Files = File | Sequence[File] | System  # several make a site, each of them a zone
DtMin = float | Literal["auto"] | None


def extract(file: Files, *, settings: SettingsLike = None, sheet: str | None = None) -> Result:
    """The file's duties and segmented streams. `settings` is a TOML file, or a dictionary with the same keys."""
    return build_result(file, Request("extract", _load_settings(settings), sheet=sheet))


def target(
    file: Files, *, dt_min: DtMin = None, settings: SettingsLike = None, sheet: str | None = None, changes: bool = False
) -> Result:
    """The same as `extract`, with targets, the diagnosis of today's plant and, if asked, changes to the process."""
    options = {"dt_min_K": dt_min, "find_changes": changes or None}
    return build_result(file, Request("target", _load_settings(settings), options, sheet))


def run(
    file: Files,
    *,
    dt_min: DtMin = None,
    settings: SettingsLike = None,
    sheet: str | None = None,
    designs: Sequence[str] = (),
    no_splits: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    network: File | Mapping[str, Any] | None = None,
    improve: Literal["duties", "rest"] | None = None,
) -> Result:
    """The same as `target`, with networks. Nothing is written until `save_workbook` is called."""
    options = {"dt_min_K": dt_min, "no_splits": no_splits or None, "improve_network": improve}
    names = (designs,) if isinstance(designs, str) else tuple(designs)
    request = Request("run", _load_settings(settings), options, sheet, names, Effort(time_limit, seed))
    return build_result(file, replace(request, network=_load_settings(network)))


def rate(
    file: File,
    *,
    network: File | Mapping[str, Any] | None = None,
    design: str | None = None,
    dt_min: DtMin = None,
    settings: SettingsLike = None,
    sheet: str | None = None,
    time_limit: float | None = None,
    seed: int = 0,
) -> Result:
    """Today's plant, or another network, with its areas fixed: as given and in each operating case."""
    options, names = {"dt_min_K": dt_min}, (design,) if design else ()
    request = Request("rate", _load_settings(settings), options, sheet, names, Effort(time_limit, seed))
    return build_result(file, replace(request, network=_load_settings(network)))


def compare(
    files: Iterable[File],
    *,
    output: File | None = None,
    dt_min: DtMin = None,
    settings: SettingsLike = None,
    designs: Sequence[str] = (),
    no_splits: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
) -> dict[str, Result | InputError]:
    """Run each file, and write them side by side to `output`. A file that cannot be used gives its error."""
    options = {"dt_min_K": dt_min, "no_splits": no_splits or None}
    request = Request("run", _load_settings(settings), options, None, tuple(designs), Effort(time_limit, seed))
    paths = [Path(file) for file in ([files] if isinstance(files, str) else files)]
    inputs = request.inputs(*paths)
    if output is not None:
        refuse_unwritable_workbook(Path(output), inputs)
    outcomes = compare_studies(paths, request)
    if output is not None and any(isinstance(found, Study) for found in outcomes.values()):
        _save_comparison(outcomes, Path(output), inputs)
    return {name: Result(found, inputs) if isinstance(found, Study) else found for name, found in outcomes.items()}


def verify(
    workbook: File, file: File, *, design: str | None = None, settings: SettingsLike = None, sheet: str | None = None
) -> dict[str, Any]:
    """Compare a rebuilt and solved `file` with the design in a result workbook. `settings` are for reading the file."""
    from extractor.results.verification import serialise_verification
    from extractor.stages.verifying import verify_rebuilt

    request = Request("extract", _load_settings(settings), sheet=sheet)
    return serialise_verification(verify_rebuilt(Path(workbook), Path(file), request, design))


def template(file: File) -> None:
    """Write a blank stream table with notes, as .xlsx or .csv."""
    from adapters.tables.template import render_template

    path = Path(file)
    if path.exists():
        raise InputError("the file exists already", place=str(path), remedy="Give another name.")
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError("a template is an .xlsx or a .csv", place=str(path), remedy="End the name in one of them.")
    save_file(path, render_template(path.suffix.lower()))


def build_result(files: Files, request: Request) -> Result:
    if is_system(files):
        from adapters.biosteam.reading import Model
        from extractor.results.live import LiveResult

        model = Model(files)
        study = run_study(Path(model.system.ID or "system"), replace(request, plant=model.plant))
        return LiveResult(study, request.inputs(), model)
    paths = [Path(file) for file in ([files] if isinstance(files, str | PathLike) else files)]
    if not paths:
        raise InputError("no file is given", remedy="Give one, or several for a site.")
    path, request = paths[0], replace(request, more_files=tuple(paths[1:]))
    return Result(run_study(path, request), request.inputs(path))


def compare_studies(paths: Sequence[Path], request: Request) -> dict[str, Study | InputError]:
    """Each scenario by name. A TOML file is a scenario of the file before it."""
    outcomes: dict[str, Study | InputError] = {}
    subject = paths[0] if paths else Path()
    for path in paths:
        is_scenario = path.suffix.lower() == ".toml" and path != paths[0]
        subject = subject if is_scenario else path
        name = make_unique(path.name if path.stem in outcomes else path.stem, outcomes)
        try:
            outcomes[name] = run_study(subject, replace(request, scenario=path if is_scenario else None))
        except InputError as error:
            outcomes[name] = error
    return outcomes


def _save_comparison(outcomes: Mapping[str, Study | InputError], path: Path, inputs: Sequence[Path]) -> None:
    from pinchcore.report.comparison import write_comparison

    save = partial(save_workbook, write=partial(write_comparison, outcomes), inputs=inputs)
    try:
        save(path)
    except InputError as fault:
        other, _ = save_elsewhere(path, save, fault)
        warnings.warn(f"{fault.place}: {fault.cause}. The result is saved as {other} instead.", stacklevel=3)


def _load_settings(settings: SettingsLike) -> Path | Mapping[str, Any] | None:
    return settings if settings is None or isinstance(settings, Mapping) else Path(settings)
