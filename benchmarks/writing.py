"""How the time to lay out, list and draw a network grows with its units: python benchmarks/writing.py"""

import random
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from pinchcore.display.units import Units
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.evaluation import evaluate_network
from pinchcore.networks.model import Exchanger, Network
from pinchcore.problem import Problem
from pinchcore.report.figures.grid_layout import Grid
from pinchcore.report.inputs.sheets import write_inputs
from pinchcore.report.sheets.networks import write_network_briefly
from pinchcore.report.toolkit import Book
from pinchcore.streams import Segment, Stream
from pinchcore.study import Study

STREAMS_OF_A_KIND = 30


def make_design(units: int) -> Design:
    """Matches at random between streams so far apart that any order holds."""
    draw, numbers = random.Random(0), range(STREAMS_OF_A_KIND)
    exchangers = [Exchanger(f"X{n}", f"h{draw.choice(numbers)}", f"c{draw.choice(numbers)}", 1.0) for n in range(units)]
    streams = [Stream(f"h{n}", "hot", (Segment(400 + n, 300, units),)) for n in numbers]
    streams += [Stream(f"c{n}", "cold", (Segment(20 + n, 200, units),)) for n in numbers]
    paths = {}
    for stream in streams:
        own = tuple(each.id for each in exchangers if stream.name in (each.hot, each.cold))
        paths[stream.name] = own if stream.kind == "hot" else own[::-1]
    return evaluate_network(DesignKind.OWN, Network(tuple(exchangers), paths), Problem(tuple(streams)))


def main() -> None:
    for units in 125, 500, 2000:
        design, start = make_design(units), time.process_time()
        panels, laid_out = len(Grid(design).panels), time.process_time()
        with tempfile.TemporaryDirectory() as folder:
            book = Book(Units())
            study = Study("random", "table", 0, False, {}, "SI", (), (), design.problem.streams)
            study = replace(study, schedule=design.schedule, designs=(design,))
            write_network_briefly(book.page("Own", "Own"), study, design)
            write_inputs(book, study, ())
            book.save(Path(folder) / "network.xlsx")
        written = time.process_time()
        print(f"{units:5} units, {panels:3} panels: layout {laid_out - start:.2f} s, sheet {written - laid_out:.1f} s")


if __name__ == "__main__":
    main()
