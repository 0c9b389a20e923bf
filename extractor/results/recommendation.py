"""The recommendation and its projects as JSON."""

from extractor.results.json_parts import Json, serialise_fields
from pinchcore.business.appraisal import Appraisal
from pinchcore.business.recommendation import Recommendation
from pinchcore.display.units import Units
from pinchcore.notes.wording import TERMINAL
from pinchcore.report.advice.headline import state_headline
from pinchcore.report.money import Money
from pinchcore.study import Study, units_of


def serialise_recommendation(advice: Recommendation, study: Study) -> Json:
    costs = advice.appraisal.costs
    return {
        "network": advice.network.name,
        "baseline": advice.baseline.name,
        "text": str(state_headline(Money(study), Units(currency=units_of(study).currency))),
        **_serialise_appraisal(advice.appraisal),
        "break_even_price": _break_even_json(advice),
        "has_assumed_prices": advice.has_assumed_prices,
        **serialise_fields(costs, "interest years carbon_price"),
        "annuity": costs.process.annuity,
        "projects": [
            {
                "work": list(map(TERMINAL.word, project.work)),
                **_serialise_appraisal(project.appraisal),
                "running_total": _serialise_appraisal(project.running_total),
            }
            for project in advice.projects
        ],
    }


def _serialise_appraisal(appraisal: Appraisal) -> Json:
    return {
        **serialise_fields(appraisal, "investment saving_per_year"),
        **{f"{part}_saving_per_year": getattr(appraisal.saving, part) for part in ("recovery", "utility", "carbon")},
        **serialise_fields(
            appraisal, "payback_years npv irr co2_saved_t_year cost_per_tonne_co2 break_even_energy_prices"
        ),
    }


def _break_even_json(advice: Recommendation) -> Json | None:
    utility, multiple = advice.main_utility, advice.appraisal.break_even_energy_prices
    if utility is None or multiple is None:
        return None
    price = 1000 * advice.find_price(utility)
    return {"utility": utility.name, "price_per_MWh": multiple * price, "studied_per_MWh": price}
