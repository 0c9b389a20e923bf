"""Draws the manual's figures of the aniline sample again: `python docs/figures/regenerate.py`.

It runs the study of docs/tutorial.md, with the settings that the page shows. The pictures of the workbench are
screenshots, and are not made here.
"""

import re
import shutil
import tempfile
import tomllib
from pathlib import Path

import flowpinch

FIGURES = Path(__file__).parent
PLANT = FIGURES.parents[1] / "sample_flowsheets" / "aniline.fsd"
NAMES = (
    "flowsheet_today",
    "duties/curve_e_1",
    "composite_curves",
    "grand_composite_curve",
    "targets/cost_against_dtmin",
    "grid_practical",
    "integrated_flowsheet_retrofit",
)


def regenerate_figures() -> None:
    tutorial = (FIGURES.parent / "tutorial.md").read_text("utf-8")
    (settings,) = re.findall(r"```toml\n(.*?)```", tutorial, re.DOTALL)
    result = flowpinch.run(PLANT, settings=tomllib.loads(settings))
    with tempfile.TemporaryDirectory() as folder:
        result.save_figures(folder)
        for name in NAMES:
            shutil.copyfile(Path(folder) / f"{name}.svg", FIGURES / f"{Path(name).name}.svg")


if __name__ == "__main__":
    regenerate_figures()
