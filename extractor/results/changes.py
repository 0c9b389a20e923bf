"""Changes to the process as JSON."""

from extractor.results.json_parts import Json, serialise_fields
from pinchcore.changes.change import ProcessChange, ProcessChanges
from pinchcore.notes.wording import TERMINAL

KELVIN = "stream end t_C direction heating_kW cooling_kW saving_per_year holds_K followers is_recovery caution"
SAVINGS = "heating_saved_MWh cooling_saved_MWh saving_per_year net_saving_per_year payback_years co2_saved_t_year"


def serialise_changes(changes: ProcessChanges | None) -> Json:
    """The keys of a result that tell of them. Each list is empty where none was looked for."""
    ranked, verdicts, profiles = (changes.ranked, changes.verdicts, changes.profiles) if changes else ([], {}, ())
    return {
        "process_changes": list(map(_serialise_change, ranked)),
        "unchanged_units": {unit: TERMINAL.word(text) for unit, text in verdicts.items()},
        "kelvin_values": [
            serialise_fields(value, KELVIN)
            | {"followers": list(value.followers), "caution": TERMINAL.word(value.caution)}
            for value in (changes.kelvin_values if changes else ())
        ],
        "unit_profiles": [
            {
                "title": profile.title,
                "points": [{"heat_kW": heat_kW, "t_C": t_C} for heat_kW, t_C in profile.points],
                "findings": list(map(TERMINAL.word, profile.findings)),
            }
            for profile in profiles
        ],
    }


def _serialise_change(change: ProcessChange) -> Json:
    return {
        **serialise_fields(change, f"kind unit accepted pays hot_utility_kW cold_utility_kW {SAVINGS} exchanger_cost"),
        "investment": change.capital_cost,
        "action": TERMINAL.word(change.action),
        "risks": list(map(TERMINAL.word, change.doubts)),
        "settings": dict(change.settings),
        "details": {unit: {each.key: each.value for each in v.details} for unit, v in change.plan.items()},
    }
