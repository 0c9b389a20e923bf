"""Small studies with networks made by hand, and a way to look into their workbooks."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import Cell

from extractor.stages.pipeline import Request, run_study
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.evaluation import evaluate_network
from pinchcore.networks.model import Branch, Exchanger, Network, Split
from pinchcore.problem import Problem
from pinchcore.study import Study

SAMPLES = Path(__file__).parents[3] / "sample_flowsheets"
HEADER = "name,supply T (°C),target T (°C),duty (kW)\n"
# Smith (2005): 7,500 kW of heating and 10,000 kW of cooling, with the pinch at 150 and 140 °C
FOUR_STREAMS = HEADER + "A,20,180,32000\nB,250,40,31500\nC,140,230,27000\nD,200,80,30000\n"
UTILITIES = [
    {"name": "Steam", "kind": "hot", "t_in_C": 250, "h_kW_m2K": 5, "cost_per_kW_year": 100, "latent_kJ_kg": 1800},
    {"name": "Water", "kind": "cold", "t_in_C": 20, "t_out_C": 30, "h_kW_m2K": 1, "cost_per_kW_year": 10},
]


def targeted(path: Path, text: str | None = None, **settings: Any) -> Study:
    if text is not None:
        path.write_text(text, encoding="utf-8")
    return run_study(path, Request("target", settings))


@cache
def aniline() -> Study:
    return targeted(SAMPLES / "aniline.fsd", units="US")


def design(name: str, problem: Problem, rows: list[tuple[str, str, str, float]], paths: dict[str, Any]) -> Design:
    """In a path, a dictionary of fractions and paths is a split."""

    def path(steps: Any) -> Any:
        return tuple(
            step if isinstance(step, str) else Split(tuple(Branch(share, path(own)) for share, own in step.items()))
            for step in steps
        )

    network = Network(tuple(Exchanger(*row) for row in rows), {key: path(steps) for key, steps in paths.items()})
    return evaluate_network(DesignKind[name.upper()], network, problem)


def four_stream_study(folder: Path, names: str | list[str] = "ABCD", **settings: Any) -> Study:
    """With Smith's seven-unit network, which meets the targets."""
    a, b, c, d = names
    rows = zip(names, FOUR_STREAMS.splitlines()[1:], strict=True)
    text = HEADER + "".join(f'"{name}"{row[1:]}\n' for name, row in rows)
    study = targeted(folder / "four.csv", text, utility=UTILITIES, **settings)
    assert study.problem
    rows = [("X1", b, c, 7000), ("X2", b, a, 8000), ("X3", d, c, 12500), ("X4", d, a, 17500), ("X5", b, a, 6500)]
    rows += [("H1", "Steam", c, 7500), ("C1", b, "Water", 10000)]
    paths = {a: ["X5", "X4", "X2"], b: ["X1", "X2", "X5", "C1"], c: ["X3", "X1", "H1"], d: ["X3", "X4"]}
    return replace(study, designs=(design("max_recovery", study.problem, rows, paths),))


def tangled_study(folder: Path) -> Study:
    """A split within a split, a bypass, and two units that both streams meet in the same order."""
    text = HEADER + "Gas,300,100,2000\nOil,280,180,1000\nFeed,20,120,1000\nWash,30,80,500\nBrine,40,140,1000\n"
    study = targeted(folder / "tangled.csv", text, utility=UTILITIES)
    assert study.problem
    rows = [("X1", "Gas", "Feed", 600), ("X2", "Gas", "Wash", 200), ("X3", "Gas", "Wash", 300)]
    rows += [("X4", "Oil", "Brine", 400), ("X5", "Oil", "Brine", 600), ("H1", "Steam", "Feed", 400)]
    rows += [("Trim cooler", "Gas", "Water", 900)]
    paths = {
        "Gas": [{0.4: ["X1"], 0.5: [{0.3: ["X2"], 0.7: ["X3"]}], 0.1: []}, "Trim cooler"],
        "Oil": ["X4", "X5"],
        "Brine": ["X4", "X5"],
        "Feed": ["X1", "H1"],
        "Wash": ["X3", "X2"],
    }
    return replace(study, designs=(design("cheapest", study.problem, rows, paths),))


def list_formulas(path: Path) -> list[str]:
    """The code of every formula, without the texts in it."""
    cells = (each for sheet in load_workbook(path) for row in sheet.iter_rows() for each in row)
    return [re.sub('"[^"]*"', "", each.value) for each in cells if each.data_type == "f"]


def texts(book: Workbook, sheet: str) -> str:
    return "\n".join(value for row in book[sheet].values for value in row if isinstance(value, str))


def cell(book: Workbook, sheet: str, label: object, header: str, skip: int = 0) -> Cell:
    """Under the header, in the first row below it that holds the label, or `skip` rows further down."""
    rows = list(book[sheet].iter_rows())
    top = next(each for row in rows for each in row if each.value == header)
    row = next(row for row in rows[top.row :] if any(each.value == label for each in row))
    return book[sheet].cell(row[0].row + skip, top.column)
