"""Constructed plants with round prices, whose networks are laid out by hand."""

from dataclasses import replace

from pinchcore.economics.costs import CostLaw, Costs, annuity_factor
from pinchcore.economics.utilities import Utility
from pinchcore.existing.steps import Step
from pinchcore.networks.design import DesignKind
from pinchcore.networks.evaluation import evaluate_network
from pinchcore.networks.model import Exchanger, Network
from pinchcore.notes import phrase
from pinchcore.problem import Problem
from pinchcore.study import Study
from tests.builders.own import straight

# Every unit costs 100,000, whatever its size. Ten years at 8 % are worth 6.7101 yearly sums.
LAW = CostLaw(100_000, 0, 1, annuity_factor(0.08, 10))
COSTS, YEARLY_SUMS = Costs(LAW, LAW, LAW, interest=0.08, years=10), 6.7101
# A kW of steam emits 2 t in the 8,000 h.
LOW = Utility("Low", "hot", 150, 150, 5, 200, 0.25, 2100)
HIGH = Utility("High", "hot", 250, 250, 5, 300, 0.25, 1700)
WATER, BRINE = Utility("Water", "cold", 10, 15, 1, 10), Utility("Brine", "cold", -40, -40, 1, 500)
BOILER = replace(LOW, name="Boiler", kind="cold", cost_per_kW_year=20, co2_kg_kWh=None, raises="Low")
GAS, FEED = straight("Gas", 220, -20, 2400), straight("Feed", 20, 220, 2000)  # each of 10 kW/K


def build_problem(*streams, costs=COSTS):
    return Problem(streams or (GAS, FEED), 10, (HIGH, LOW, WATER, BRINE, BOILER), costs)


def lay_out(name, problem, owned=(), **paths):
    """Each stream has its units from supply to target, as (id, the other side, kW). The `owned` ones cost nothing."""
    units = {}
    for stream, path in paths.items():
        for key, other, duty_kW in path:
            sides = (stream, other) if problem.stream_by_name[stream].kind == "hot" else (other, stream)
            units[key] = Exchanger(key, *sides, duty_kW, 1e6 if key in owned else 0.0)
    ids = {stream: tuple(key for key, *_ in path) for stream, path in paths.items()}
    return evaluate_network(DesignKind[name.upper()], Network(tuple(units.values()), ids), problem)


def recover(name, problem, *duties_kW, owned=("C1", "C2", "H1", "H2")):
    """Gas heats Feed in so many exchangers. Water and brine finish the one, and two levels of steam the other."""
    total = sum(duties_kW)
    matches = [(f"X{number}", kW) for number, kW in enumerate(duties_kW, 1)]
    gas = [*((key, "Feed", kW) for key, kW in reversed(matches)), ("C1", "Water", 2000 - total), ("C2", "Brine", 400)]
    steam = [("H1", "Low", 1200 - total)] * (total < 1200) + [("H2", "High", min(2000 - total, 800))]
    return lay_out(name, problem, owned, Gas=gas, Feed=[*((key, "Gas", kW) for key, kW in matches), *steam])


def build_study(problem, *designs, today=None, **others):
    """With no `today`, it is a new plant, whose four heaters and coolers are to be bought."""
    bare = recover("no_recovery", problem, owned=())
    financing = {"interest": problem.costs.interest, "years": problem.costs.years} if problem.costs.years else {}
    study = Study("plant.csv", "stream table", 0, False, {"exchanger_cost": financing}, "SI", (), (), problem.streams)
    return replace(study, schedule=bare.schedule, no_recovery=bare, today=today, designs=designs, **others)


def build_retrofit(problem, *others):
    """Two projects of one exchanger each: 1,000 kW for 210,000 a year, and then 300 kW for 73,000."""
    today, stages = recover("existing", problem), (recover("retrofit", problem, 1000, *kW) for kW in ((), (300,)))
    work = (phrase("Install X1, of {:kW}.", 1000),), ("Install X2.", "Retire H1.")
    steps = tuple(replace(Step.between(today, stage), work=own) for stage, own in zip(stages, work, strict=True))
    return build_study(problem, *others, steps[-1].design, today=today, retrofit_steps=steps)
