"""What a batch plant's tank may be, from the settings."""

from collections.abc import Sequence

from extractor.settings.costs import find_price_level
from extractor.settings.equipment import build_equipment_law
from extractor.settings.files import explain_unknown_name
from extractor.settings.rules import index_stream_names
from extractor.settings.schema import Settings
from pinchcore.display.text import make_unique
from pinchcore.notes import Notes, phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.tank import Storage
from pinchcore.periods.year import choose_storage_zone
from pinchcore.plant.duties import FoundDuty

USUAL_TANK = 0.0, 150_000 / 100**0.71, 0.71  # Ribeiro (2019)


def build_storage(settings: Settings, schedule: Schedule, duties: Sequence[FoundDuty], notes: Notes) -> Storage:
    table, names = settings.storage, index_stream_names(duties)
    for unknown in set(table.exclude) - names.keys():
        raise explain_unknown_name(unknown, names, "stream", "storage exclude")
    hottest = table.highest_C if table.hot_C is None else table.hot_C
    coldest = table.lowest_C if table.cold_C is None else table.cold_C
    text = (
        "The tank holds a liquid of {0.density_kg_m3:g kg/m³}, {0.specific_heat_kJ_kgK:g kJ/kg K} and a film "
        "coefficient of {0.h_kW_m2K:g kW/m² K}, between {1:g (°C)} and {2:g °C}. It loses no heat, its layers do not "
        "mix, and {0.usable_share:.0%} of its volume is used. Change these {@storage:under}."
    )
    notes.assumptions.append(phrase(text, table, coldest, hottest))
    excluded = frozenset(schedule.repeats.get(name, name) for key in table.exclude for name in names[key])
    if zone := choose_storage_zone(schedule):
        notes.assumptions.append(f"The tank stands in {zone}, where storage could save the most heating.")
        excluded |= {
            name for name, s in schedule.streams.items() if {zone, s.zone} in schedule.basis.rules.forbidden_zones
        }
    costs, words = schedule.basis.costs, ("tank", "V", "m³", "storage.cost")
    return Storage(
        make_unique("Tank", {*schedule.streams, *schedule.utility_by_name}),
        build_equipment_law(
            table.cost, USUAL_TANK, words, find_price_level(settings, costs.process.annuity), costs, settings, notes
        ),
        (coldest if table.hot_C is None else hottest, hottest),
        (coldest, hottest if table.cold_C is None else coldest),
        table.least_difference_K,
        table.h_kW_m2K,
        table.density_kg_m3 * table.specific_heat_kJ_kgK / 3600,
        table.usable_share,
        table.largest_m3,
        excluded,
    )
