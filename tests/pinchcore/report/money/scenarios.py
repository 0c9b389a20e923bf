"""Studies with edits of their workbooks, and the evaluator's word on the same networks after those edits."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from openpyxl import Workbook, load_workbook

from extractor.settings.files import overlay_settings, read_settings, validate_settings
from extractor.settings.storage import build_storage
from extractor.stages.equipping import equip_baselines
from extractor.stages.pipeline import Request, run_study
from pinchcore.cost_targets import find_cost_targets
from pinchcore.existing.reuse import Reuse, find_reuse
from pinchcore.existing.steps import Step
from pinchcore.networks.design import Design
from pinchcore.networks.effort import Effort
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.hardware.pricing import price_hardware
from pinchcore.notes import Notes
from pinchcore.periods.schedule import Schedule
from pinchcore.study import Study
from tests.samples import SAMPLES

FINANCING = {"interest": 0.09, "years": 11}
LAW = {"exchanger_cost_fixed": 12_500, "exchanger_cost_factor": 4_600, "exchanger_cost_exponent": 0.73}
# A name that would end a text in a formula, and one that would be a formula
STEAM, WATER = 'Steam "A"&1', "=Water"
UTILITIES = [
    {"name": STEAM, "kind": "hot", "t_in_C": 250, "price_per_tonne": 31, "latent_kJ_kg": 1715, "co2_kg_kWh": 0.25},
    {"name": "LP", "kind": "hot", "t_in_C": 200, "price_per_GJ": 14, "co2_kg_kWh": 0.22},
    {"name": "Oil", "kind": "hot", "t_in_C": 320, "t_out_C": 290, "co2_kg_kWh": 0.3},
    {"name": WATER, "kind": "cold", "t_in_C": 10, "t_out_C": 20, "cost_per_kW_year": 10},
]


@dataclass(frozen=True)
class Scenario:
    file: str
    settings: Mapping[str, Any]
    edits: Mapping[str, Any]  # by the names of cells
    designs: tuple[str, ...] = ()
    depth: str = "run"
    # Edits that would have a run choose other utilities or machines, so that only the networks can be compared
    harsh_edits: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def run(self) -> Study:
        path = SAMPLES / self.file
        own = (
            read_settings(toml, Notes())
            if path.suffix == ".csv" and (toml := path.with_suffix(".toml")).exists()
            else {}
        )
        settings = overlay_settings(own, self.settings)
        return run_study(path, Request(self.depth, settings, designs=self.designs, effort=Effort(scale=0.02)))


FREE = {"price_Steam_A_1": 0, "price_LP": 0, "price_Oil": 0, "price_Water": 0}
SCENARIOS = {
    "steady": Scenario(
        "four_stream.csv",
        {"utility": UTILITIES, "units": "US", "currency": "EUR", "exchanger_cost": {"installation_factor": 1.5}},
        {"price_Steam_A_1": 36, "price_LP": 60, "price_unit_LP": "per MWh", "price_Water": 12, "hours_per_year": 7000}
        | {"carbon_price": 40, "exchanger_cost_installation_factor": 1.6, **FINANCING, **LAW},
        harsh_edits={
            "no saving": FREE,
            "no interest": {"interest": 0, "years": 200},
            "an annuity": {"annuity": 0.25},
            "blanks": dict.fromkeys(("hours_per_year", "interest", "years", "carbon_price", *LAW)),
            "no return": {"exchanger_cost_factor": 4e7, "years": 1},
        },
    ),
    "retrofit": Scenario(
        "aniline.fsd",
        {"find_changes": False},
        {"price_HP_steam": 75, "price_Fired_heat": 88, "price_Cooling_water": 1.4, "hours_per_year": 8400}
        | {"power_electricity_per_MWh": 200, "fired_heater_cost_factor": 1200}
        | {"carbon_price": 20, **FINANCING, **LAW},
        ("retrofit", "practical"),
    ),
    "reuse": Scenario(
        "biorefinery_existing.csv",
        {"utility": [{"name": "Steam", "kind": "hot", "t_in_C": 250, "price_per_MWh": 40}, UTILITIES[-1]]},
        {"price_Steam": 44, "retrofit_move_share": 0.24, "exchanger_cost_factor": 4300, "interest": 0.06},
        ("practical",),
        harsh_edits={"a carbon price": {"carbon_price": 80}},
    ),
    "cases": Scenario(
        "seasons.csv",
        {
            "utility": UTILITIES[:2],
            "exchanger_cost": {"factor": 900, "exponent": 0.8, "annuity": 0.3},
            "find_changes": False,
        },
        {"case_Winter_hours_per_year": 3100, "price_LP": 15, "price_Cooling_water": 2, "carbon_price": 30}
        | {"annuity": 0.2, "exchanger_cost_fixed": 3000, "exchanger_cost_factor": 1000},
        ("practical",),
    ),
    "batch": Scenario(
        "salt_batch.csv",
        {"heater_cost": {"factor": 50, "years": 3}},
        {"batch_batches_per_year": 800, "price_Steam": 0.09, "storage_cost_factor": 5000, "heater_cost_factor": 100}
        | {"heater_cost_years": 4}
        | FINANCING,
        ("practical",),
    ),
    "site": Scenario(
        "site.csv",
        {"distance": [{"zones": ["Acid plant", "Salt works"], "metres": 40}], "steam": {"export_share": 0.1}},
        {"price_LP_steam": 15, "price_unit_LP_steam": "per GJ", "pipe_cost_per_m": 500, "hours_per_year": 7500} | LAW,
        ("practical",),
    ),
    "machine": Scenario(
        "heat_pump.csv",
        {"heat_pump": {"refrigerant": "Ammonia", "evaporating_C": 25, "condensing_C": 75, "delivered_kW": 300}},
        {"compressor_electricity_per_MWh": 130, "compressor_cost_factor": 4400, "price_LP_steam": 66}
        | {"hours_per_year": 7000, "carbon_price": 25, **FINANCING},
        ("practical",),
    ),
    "turbine": Scenario(
        "four_stream.csv",
        {
            "steam_turbine": {"exhaust_C": 210, "power_kW": 500},
            "gas_engine": {"power_kW": 2000},
            "power": {"demand_kW": 900},
        },
        {"price_HP_steam": 78, "power_electricity_per_MWh": 150, "boiler_cost_factor": 100, "carbon_price": 50}
        | {"gas_engine_maintenance_per_MWh": 20, "steam_turbine_cost_exponent": 0.8, "hours_per_year": 6000},
        depth="target",
    ),
    "rating": Scenario(
        "biorefinery_existing.csv",
        {"case": [{"name": "Fouled", "hours_per_year": 2000, "fouling_m2K_kW": 0.5}]},
        {"case_Fouled_hours_per_year": 3000, "price_LP_steam": 62, "carbon_price": 10},
        depth="rate",
    ),
}


def edit_workbook(path: Path, edits: Mapping[str, Any], edited: Path) -> Path:
    """openpyxl drops the stored values, so whatever opens the copy must calculate them all.

    Charts and pictures are left out, since LibreOffice spends most of its time on them. Their points are in cells.
    """
    book = load_workbook(path)
    for each in book:
        each._charts, each._images = [], []
    for name, value in edits.items():
        ((sheet, address),) = book.defined_names[name].destinations
        book[sheet][address].value = value
    book.save(edited)
    return edited


def read_name(book: Workbook, name: str) -> Any:
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address].value


def evaluate_again(study: Study, edited: Path, depth: str) -> Study:
    """The study's networks, in the plant that a run reads from the edited workbook. Its notes stay the study's."""
    options = {"find_changes": study.settings.get("find_changes", depth == "run")}
    later = run_study(edited, Request("rate" if depth == "rate" else "target", options=options))
    sweep = tuple(find_cost_targets(later.problem.at(point.dt_min_K)) for point in study.sweep)
    later = equip_baselines(later) if depth == "run" else later

    def again(design: Design) -> Design:
        if design.tank:
            storage = build_storage(validate_settings(later.settings, ""), later.schedule, later.duties, Notes())
            networks = tuple(replace(each, tank=replace(each.tank, storage=storage)) for each in design.networks)
            design = replace(design, networks=networks)
        return _evaluate(design, later.today.schedule if design.is_standing else later.schedule)

    no_recovery, designs = (
        study.no_recovery and _evaluate(study.no_recovery, later.no_recovery.schedule),
        tuple(map(again, study.designs)),
    )
    steps = tuple(_restate(step, later.today, again(step.design)) for step in study.retrofit_steps)
    areas = {each.unit: each.area_m2 for each in later.diagnosis.findings if each.area_m2} if later.diagnosis else {}
    return replace(
        later,
        **{
            key: getattr(study, key)
            for key in ("source_name", "warnings", "assumptions", "remarks", "edits", "balance")
        },
        **{key: getattr(study, key) for key in ("tank_sizes", "named_designs", "duties", "straight_targets")},
        sweep=sweep,
        no_recovery=no_recovery,
        designs=designs,
        by_units=tuple(map(again, study.by_units)),
        retrofit_steps=steps,
        reuse={
            each.name: _reuse(each, study.reuse[each.name], areas, later.today)
            for each in designs
            if each.name in study.reuse
        },
    )


def _reuse(design: Design, before: Reuse, areas_m2: Mapping[str, float], today: Design) -> Reuse:
    """With only those exchangers on offer that the run reused."""
    return find_reuse(design, {name: areas_m2[name] for name in before.existing_for.values()}, today)


def _restate(step: Step, today: Design, design: Design) -> Step:
    fresh = Step.between(today, design)
    return replace(step, design=design, changes=fresh.changes, saving_per_year=fresh.saving_per_year)


def _evaluate(design: Design, schedule: Schedule) -> Design:
    """With the same equipment and the same pressure drops."""
    fresh, costs = evaluate_periods(design.kind, design.networks, schedule), schedule.basis.costs
    units = []
    for old, new in zip(design.units, fresh.units, strict=True):
        new = price_hardware(fresh, new, old.hardware) if old.hardware else new
        units.append(
            replace(old, **{k: getattr(new, k) for k in ("capital_cost", "annual_capital_cost", "bought", "moved")})
        )
    drops = []
    for drop in design.drops:
        mean_kW = sum(kW * share for kW, share in zip(drop.powers_kW, schedule.year_shares, strict=False))
        drops.append(
            replace(drop, pumping_kW=mean_kW, pumping_cost=mean_kW * costs.power_per_kWh * costs.hours_per_year)
        )
    return replace(fresh, units=tuple(units), drops=tuple(drops), is_equipped=design.is_equipped)
