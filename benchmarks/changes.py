"""The search for changes to a constructed plant of five columns: `python -m benchmarks.changes`."""

import json
import tempfile
from pathlib import Path

from benchmarks.measuring import flowpinch
from tests.builders.columns import add_cooler, open_simulator, solve_column
from tests.builders.dwsim_whole import WholeFlowsheet

COMPOUNDS = "Pentane", "Hexane", "Heptane", "Octane"
# The pressure in bar, the reflux ratio and the feed's °C of each. All part four alkanes on 20 stages.
COLUMNS = (1.0, 1.5, 60.0), (1.5, 1.8, 75.0), (2.0, 2.0, 85.0), (3.0, 2.4, 100.0), (4.0, 3.0, 110.0)


def build_plant() -> WholeFlowsheet:
    plant = open_simulator(COMPOUNDS)
    sheet = WholeFlowsheet(plant.chemicals)
    for number, figures in enumerate(COLUMNS, 1):
        name = f"T{number}"
        feed, stages, top, bottom = solve_column(*figures, feed_bar=5.0, stages=20, compounds=COMPOUNDS, name=name)
        sheet.column(name, feed, top, bottom, stages)
        add_cooler(sheet, plant, f"K{number}", bottom, 40)
    return sheet


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = build_plant().save(Path(folder) / "five_columns.dwxmz")
        plain, searched = (flowpinch("target", path, "--json", "-", *flags) for flags in ((), ("--changes",)))
    result = json.loads(searched.output)
    more_s, best = searched.cpu_seconds - plain.cpu_seconds, result["process_changes"][0]
    print(f"target takes {plain.cpu_seconds:.1f} s of CPU, and {more_s:.1f} s more with --changes")
    before_kW = result["targets"]["hot_utility_kW"]
    print(f"{best['unit']}: heating falls from {before_kW:,.0f} to {best['hot_utility_kW']:,.0f} kW")
