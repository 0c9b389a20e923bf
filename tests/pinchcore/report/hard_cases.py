"""Constructed studies that strain the first sheet."""

from dataclasses import replace

from pinchcore.existing.steps import Step
from pinchcore.notes import Note, phrase
from tests.builders.own import straight
from tests.pinchcore.business.plants import build_problem, build_study, recover
from tests.pinchcore.report.studies import four_stream_study

LONG = "Second-stage hydrotreater effluent after the hot high-pressure separator, train"


def list_warnings(count):
    remedy = phrase("To count it, give {@batch.cycle_h}.")
    text = f"{LONG} {{}} is not solved, so its heat is left out of the targets. " * 3
    return tuple(Note(text.format(*[number] * 3) + remedy, stake_kW=2000.0 - number) for number in range(count))


def build_long_retrofit(projects, warnings):
    """Each project recovers another 80 kW, and takes a paragraph to describe."""
    problem = build_problem(straight("Gas", 220, -20, 2400), straight("Feed", 20, 220, 2000))
    today = recover("existing", problem)
    stages = [recover("retrofit", problem, *[80] * count) for count in range(1, projects + 1)]
    work = (f"Install an exchanger between {LONG} A and {LONG} B.",) * 4
    steps = tuple(replace(Step.between(today, stage), work=work) for stage in stages)
    study = build_study(problem, stages[-1], today=today, retrofit_steps=steps)
    return replace(study, warnings=list_warnings(warnings), source_name=f"{LONG} {LONG}.csv", unit_system="US")


def build_long_names(folder):
    study = four_stream_study(folder, [f"{LONG} {letter} " * 3 + letter for letter in "ABCD"])
    return replace(study, warnings=list_warnings(40))
