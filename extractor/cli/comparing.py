"""`flowpinch compare`: several studies, one workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from extractor.api import compare_studies
from extractor.cli.outputs import STANDARD_OUTPUT, Outputs, run_every_step
from extractor.cli.summary import print_summary
from extractor.cli.terminal import say, watch_effort
from extractor.results.serialising import Json, serialise_study
from extractor.stages.pipeline import Request
from pinchcore.errors import InputError
from pinchcore.notes.wording import Wording
from pinchcore.study import Study, units_of

Outcomes = Mapping[str, Study | InputError]


def compare_files(files: Sequence[Path], request: Request, workbook: Path, json: Path | None) -> None:
    from pinchcore.report.comparison import write_comparison

    outputs = Outputs(request.inputs(*files), workbook, json)
    outputs.refuse_unwritable()
    with watch_effort(request.effort) as effort:
        outcomes = compare_studies(files, replace(request, effort=effort))
    report = partial(_report, outcomes, with_summaries=json != STANDARD_OUTPUT)
    if not any(isinstance(outcome, Study) for outcome in outcomes.values()):
        report()
        raise InputError("none of the files can be used", remedy="Mend the faults above.")
    run_every_step(
        report,
        partial(outputs.write_workbook, partial(write_comparison, outcomes)),
        partial(outputs.write_json, partial(_build_json, outcomes)),
    )


def _report(outcomes: Outcomes, *, with_summaries: bool) -> None:
    for name, outcome in outcomes.items():
        if isinstance(outcome, InputError):
            say(f"Warning: {name}: It is left out. {outcome}")
            continue
        for warning in map(Wording(units_of(outcome)).word, outcome.warnings):
            say(f"Warning: {name}: {warning}")
        if with_summaries:
            print_summary(outcome, with_streams=False, title=name)


def _build_json(outcomes: Outcomes) -> Json:
    return {
        name: serialise_study(each) if isinstance(each, Study) else {"error": str(each)}
        for name, each in outcomes.items()
    }
