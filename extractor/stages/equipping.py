"""Before networks are designed or costed: film coefficients to suit the equipment, and baselines priced alike."""

from dataclasses import replace

from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.hardware.designing import equip_design
from pinchcore.networks.hardware.films import hold_conductances, suit_films
from pinchcore.study import Study


def equip_baselines(study: Study) -> Study:
    """The targets have been found by then, and rest on the usual coefficients whichever verb asks for them."""
    if study.schedule is None:
        return study
    today, diagnosis, adapted, plain = study.today, study.diagnosis, study.adapted, study.no_recovery
    if today and diagnosis:
        today = equip_design(hold_conductances(today, suit_films(today.schedule)))
        diagnosis = replace(diagnosis, design=today) if today.schedule.is_steady else diagnosis
    if adapted:
        adapted = equip_design(hold_conductances(adapted, suit_films(adapted.schedule)), today)
    if plain:
        plain = equip_design(evaluate_periods(plain.kind, plain.networks, suit_films(plain.schedule)), today)
    schedule = suit_films(study.schedule)
    return replace(study, schedule=schedule, today=today, diagnosis=diagnosis, adapted=adapted, no_recovery=plain)
