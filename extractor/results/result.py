"""What the public functions return."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from extractor.results import saving
from extractor.results.serialising import Json, serialise_study
from pinchcore.errors import InputError
from pinchcore.notes.wording import TERMINAL
from pinchcore.study import Study

if TYPE_CHECKING:
    from pandas import DataFrame

File = str | PathLike[str]


class Result:
    """A study's figures as dictionaries and pandas tables, in °C, kW and m². Keys and columns are those of the JSON."""

    def __init__(self, study: Study, inputs: tuple[Path, ...]) -> None:
        self._study, self._inputs = study, inputs

    def to_dict(self) -> Json:
        """Everything, as `--json` writes it."""
        return serialise_study(self._study)

    @cached_property
    def _json(self) -> Json:
        return self.to_dict()

    @property
    def warnings(self) -> list[str]:
        return list(map(TERMINAL.word, self._study.warnings))

    @property
    def assumptions(self) -> list[str]:
        return list(map(TERMINAL.word, self._study.assumptions))

    @property
    def recommendation(self) -> Json:
        """What to do, and what that costs and saves. Empty until a network has been designed."""
        return dict(self._json["recommendation"] or {})

    @property
    def projects(self) -> DataFrame:
        """The stages of a recommended retrofit, in order. The columns that start with `total_` are running totals."""
        return _build_table(
            {**project, "work": " ".join(project["work"])}
            | {f"total_{key}": value for key, value in project["running_total"].items()}
            for project in self.recommendation.get("projects", ())
        )

    @property
    def targets(self) -> Json:
        """Empty after `extract`. Over several periods, heat flows are means over the year, with no heat stored."""
        return dict(self._json["targets"] or {})

    @property
    def duties(self) -> DataFrame:
        return _build_table(self._json["duties"])

    @property
    def streams(self) -> DataFrame:
        return _build_table(self._json["streams"])

    @property
    def segments(self) -> DataFrame:
        return _build_table(
            {"stream": stream["name"], **row} for stream in self._json["streams"] for row in stream["segments"]
        )

    @property
    def utilities(self) -> DataFrame:
        return _build_table(self._json["utilities"])

    @property
    def problem_table(self) -> DataFrame:
        """Each period's, one after another. A steady plant's `period` is empty."""
        periods = [p for p in self._study.schedule.periods if p.problem.streams] if self._study.schedule else []
        return _build_table(
            asdict(row) | {"period": p.name} for p in periods for row in p.problem.targets.problem_table()
        )

    @property
    def supertargets(self) -> DataFrame:
        return _build_table(self._json["supertargets"])

    @property
    def cross_pinch(self) -> DataFrame:
        return _build_table((self._json["existing"] or {}).get("cross_pinch", ()))

    @property
    def networks(self) -> DataFrame:
        return _build_table(self._json["networks"])

    @property
    def site(self) -> Json:
        """Empty unless the plant has two or more zones."""
        return dict(self._json["site"] or {})

    @property
    def zones(self) -> DataFrame:
        return _build_table(self.site.get("zones", ()))

    @property
    def mains(self) -> DataFrame:
        return _build_table(self.site.get("mains", ()))

    @property
    def batch(self) -> Json:
        """Empty unless streams have times or operating cases."""
        return dict(self._json["batch"] or {})

    @property
    def periods(self) -> DataFrame:
        """The time slices, the operating cases or a steady plant's one period, with their targets."""
        return _build_table(self.targets.get("periods", ()))

    @property
    def ratings(self) -> DataFrame:
        """The rated network as given and in each operating case. `to_dict` has each case's exchangers."""
        return _build_table(self._json["ratings"])

    @property
    def machines(self) -> DataFrame:
        """Those of every kind, from the one that earns most."""
        return _build_table((self._json["power"] or {}).get("machines", ()))

    @property
    def process_changes(self) -> DataFrame:
        """From the one that earns most. The column `settings` holds those that accept each."""
        changes = self._json["process_changes"]
        return _build_table(changes).assign(settings=[change["settings"] for change in changes])

    def exchangers(self, network: str | None = None) -> DataFrame:
        """The exchangers of the named network, or of the recommended one."""
        networks = *self._json["networks"], self._json["existing"], self._json["no_recovery"]
        found = {each["name"]: each for each in networks if each}
        if (name := network or self._json["recommended"] or "") not in found:
            cause = f'there is no network named "{name}"' if name else "no network was designed"
            remedy = f"Name one of: {', '.join(found)}." if found else ""
            raise InputError(cause, remedy=remedy if self._json["networks"] else f"Use `run`. {remedy}".strip())
        return _build_table(found[name]["exchangers"])

    def save_workbook(self, path: File) -> Path | None:
        """Write the workbook. If an edited file stood there, it is kept, and its new name is returned."""
        from pinchcore.report.workbook import write_workbook

        return saving.save_workbook(Path(path), partial(write_workbook, self._study), self._inputs)[Path(path)]

    def save_data_sheets(self, path: File, network: str | None = None) -> Path | None:
        """Write a data sheet for each new or changed exchanger of the named network, your own or else the best one.

        If an edited file stood there, it is kept, and its new name is returned.
        """
        from pinchcore.report.data_sheets import write_data_sheets

        designs = {design.name: design for design in self._study.designs}
        if network and network not in designs:
            remedy = f"Name one of: {', '.join(designs)}." if designs else "Use `run`."
            raise InputError(f'no network named "{network}" was designed', remedy=remedy)
        write = partial(write_data_sheets, self._study, design=designs.get(network or ""))
        return saving.save_workbook(Path(path), write, self._inputs)[Path(path)]

    def save_json(self, path: File) -> Path | None:
        """Write the JSON. If an edited file stood there, it is kept, and its new name is returned."""
        return saving.save_json(Path(path), self.to_dict(), self._inputs)[Path(path)]

    def save_figures(self, folder: File) -> list[Path]:
        """Write every figure as SVG and PNG. An edited file of a figure's name is kept beside it."""
        from pinchcore.report.gallery import render_figures

        return list(saving.save_figures(Path(folder), render_figures(self._study), self._inputs))

    def write_back(self, path: File | None = None, *, network: str | None = None) -> Path | None:
        """Write a copy of the flowsheet with the named network in place, or the recommended one.

        If an edited file stood there, it is kept, and its new name is returned. A match that the copy cannot show is
        named in a `UserWarning`.
        """
        from extractor.results import writing_back

        if path is None:
            raise InputError("the copy of the flowsheet needs a name", remedy='Give one, such as "new.dwxmz".')
        sources = [file for file in dict.fromkeys(self._inputs) if file.name == self._study.source_name]
        writing_back.refuse_unwritable_flowsheet(Path(path), sources, self._inputs)
        copy = writing_back.copy_flowsheet(self._study, sources[0], Path(path), network)
        kept = writing_back.save_flowsheet(Path(path), copy, self._inputs)[Path(path)]
        for note in copy.notes:
            warn(TERMINAL.word(note), stacklevel=2)
        return kept


def _build_table(rows: Iterable[Json]) -> DataFrame:
    from pandas import DataFrame

    return DataFrame([{key: value for key, value in row.items() if not isinstance(value, list | dict)} for row in rows])
