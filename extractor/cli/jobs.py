"""One study from the command line: check the outputs, do the work, write and report."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from extractor.cli.outputs import STANDARD_OUTPUT, Outputs, run_every_step
from extractor.cli.summary import print_summary
from extractor.cli.terminal import say, watch_effort
from extractor.results.serialising import serialise_study
from extractor.results.writing_back import copy_flowsheet, refuse_unwritable_flowsheet, save_flowsheet
from extractor.stages.pipeline import Request, run_study
from pinchcore.notes.wording import Wording
from pinchcore.study import Study, units_of


@dataclass(frozen=True, slots=True)
class Job:
    file: Path
    request: Request
    workbook: Path | None
    json: Path | None
    figures: Path | None
    flowsheet: Path | None = None  # a copy of the file, with the network in place
    data_sheets: Path | None = None

    @property
    def outputs(self) -> Outputs:
        files = self.workbook, self.json, self.figures, self.flowsheet, self.data_sheets
        return Outputs(self.request.inputs(self.file), *files)

    def refuse_unwritable(self) -> None:
        if self.flowsheet:
            refuse_unwritable_flowsheet(self.flowsheet, (self.file, *self.request.more_files), self.outputs.inputs)
        self.outputs.refuse_unwritable()

    def study(self) -> Study:
        with watch_effort(self.request.effort) as watched:
            shows_costs = bool(self.workbook or self.json or self.figures)
            return run_study(self.file, replace(self.request, effort=watched, shows_costs=shows_costs))

    def report(self, study: Study) -> None:
        for edit in study.edits:
            say(f"Edited: {edit.place}: {edit.text}.")
        word = Wording(units_of(study)).word
        for warning in study.warnings:
            say(f"Warning: {word(warning)}")
        if self.json != STANDARD_OUTPUT:
            print_summary(study, with_streams=self.request.depth == "extract")
        if self.workbook is None:
            for assumption in study.assumptions:
                say(f"Assumed: {word(assumption)}")
        elif study.assumptions:
            say(f"The Notes sheet lists {len(study.assumptions)} assumptions; check them before quoting a cost.")

    def write_workbook(self, study: Study, *, may_move: bool = True) -> None:
        if self.workbook:
            from pinchcore.report.workbook import write_workbook

            self.outputs.write_workbook(partial(write_workbook, study), may_move=may_move)

    def write_json(self, study: Study, *, may_move: bool = True) -> None:
        self.outputs.write_json(partial(serialise_study, study), may_move=may_move)

    def write_figures(self, study: Study, *, may_move: bool = True) -> None:
        if self.figures:
            from pinchcore.report.gallery import render_figures

            self.outputs.write_figures(partial(render_figures, study), may_move=may_move)

    def write_data_sheets(self, study: Study, *, may_move: bool = True) -> None:
        if self.data_sheets:
            from pinchcore.report.data_sheets import write_data_sheets

            self.outputs.write_data_sheets(partial(write_data_sheets, study), may_move=may_move)

    def write_flowsheet(self, study: Study, *, may_move: bool = True) -> None:
        if self.flowsheet:
            network = names[0] if len(names := self.request.designs) == 1 else None
            copy = copy_flowsheet(study, self.file, self.flowsheet, network)
            save = partial(save_flowsheet, copy=copy, inputs=self.outputs.inputs)
            self.outputs.write_flowsheet(save, network, may_move=may_move)
            for note in map(Wording(units_of(study)).word, copy.notes):
                say(f"In the copy: {note}")

    def do(self) -> None:
        self.refuse_unwritable()
        study = self.study()
        writers = self.write_workbook, self.write_json, self.write_figures, self.write_flowsheet, self.write_data_sheets
        run_every_step(*(partial(step, study) for step in (self.report, *writers)))
