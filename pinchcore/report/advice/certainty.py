"""Where the saving comes from, and how far prices may move before it stops paying."""

from collections.abc import Callable, Iterator
from typing import cast

from pinchcore.business.recommendation import Recommendation
from pinchcore.display.units import Units
from pinchcore.economics.costs import LEAST_SAVING
from pinchcore.report.cases import HeatScale
from pinchcore.report.money import LiveAppraisal, Money, mark_as_run
from pinchcore.report.toolkit.charts import shorten_text
from pinchcore.report.toolkit.formulas import all_of, below, choose, count_true, divide, least, most
from pinchcore.report.toolkit.sentences import (
    say,
    say_if,
    write_amount,
    write_digits,
    write_fixed,
    write_number,
    write_per_cent,
    write_time,
)
from pinchcore.study import Study

WORTH_TELLING = 5e-3  # of a saving, or of the heating
FROM_CHANGE = "The saving comes from the change to the process together with its network."
NO_OUTLAY = "It needs no more capital, so it pays whatever energy costs."


def describe_saving(advice: Recommendation, money: Money, units: Units) -> Iterator[str]:
    def amount(per_year: float) -> str:
        return write_amount(units, "annual money", abs(per_year))

    saving, before, after = advice.appraisal.saving, money.cost(advice.baseline), money.cost(advice.network)
    heating_kW = before.net_utility_kW("hot")
    if (cut_kW := heating_kW - after.net_utility_kW("hot")) > WORTH_TELLING * heating_kW:
        cut = HeatScale.following(money).write(cut_kW, units)
        yield say("Heating falls by {}, or {}.", cut, write_per_cent(divide(cut_kW, heating_kW)))
    slight = WORTH_TELLING * saving.total
    # Recovery is told by comparing each stream's heat, which a changed process does not keep.
    yield FROM_CHANGE if money.study.unchanged else _split_saving(advice, cut_kW, slight, amount)
    pumping = after.pumping_cost - before.pumping_cost
    yield say_if(below(abs(slight), pumping), say("That is after {} of further pumping.", amount(pumping)))
    price, effect = money.prices.carbon_price, choose(below(saving.carbon, 0), "takes away", "makes up")
    figures = write_amount(units, "carbon price", price), effect, amount(saving.carbon)
    yield say_if(below(0, price), say("The carbon price of {} {} {} of the saving.", *figures))


def _split_saving(advice: Recommendation, cut_kW: float, slight: float, amount: Callable[[float], str]) -> str:
    saving, other, comma = advice.appraisal.saving, "serving the same heat with other utilities", ""
    if advice.network.problem.machines.operating_cost:
        other, comma = "the change of utilities, with the machinery's fuel, power and upkeep", ","
    loss = "Recovered heat costs" if cut_kW > 0 else "Recovering less heat costs"
    first = choose(below(0, saving.recovery), "Recovered heat saves", loss)
    second = f"{other}{comma} " + choose(below(0, saving.utility), "saves", "costs")
    parts = say("{} {}, and {} {}.", first, amount(saving.recovery), second, amount(saving.utility))
    only_other = f"All of the saving comes from {other}, and none from recovered heat."
    parts = choose(below(abs(saving.recovery), slight), only_other, parts)
    return choose(below(abs(saving.utility), slight), "All of the saving comes from heat that is recovered.", parts)


def describe_break_even(advice: Recommendation, money: Money, units: Units) -> Iterator[str]:
    whole, *parts = cast(list[LiveAppraisal], [advice.appraisal, *(each.appraisal for each in advice.projects)])
    multiple, example = whole.break_even_energy_prices, ""
    if utility := advice.main_utility:
        price, unit = money.prices.price_energy(utility), units.of("price")
        even, now = (write_digits(unit(each)) + f" {unit.label}" for each in (multiple * price, price))
        example = say(": {} at {} in place of {}", shorten_text(utility.name, 40), even, now)
    turn = choose(below(multiple, 1), "stops paying if energy prices fall to", "would pay if energy prices rose to")
    text = say("It {} {} of those used here{}.", turn, write_per_cent(multiple), example)
    free = choose(below(0, whole.investment), "The carbon price alone pays for it, whatever energy costs.", NO_OUTLAY)
    yield choose(whole.saves_energy, choose(below(0, multiple), text, free), "It saves nothing on energy.")
    if len(parts) > 1:
        multiples = [choose(part.saves_energy, part.break_even_energy_prices, 0.0) for part in parts]
        highest = most(*multiples)
        number = most(*(choose(below(each, highest), 0.0, float(n)) for n, each in enumerate(multiples, 1)))
        text = say("Project {} is the first to stop paying, at {}.", write_fixed(number), write_per_cent(highest))
        yield say_if(all_of(below(multiple + 0.01, highest), below(highest, 1)), text)


def describe_range(advice: Recommendation, money: Money, units: Units) -> Iterator[str]:
    outcomes = money.vary_saving(advice)
    savings, worst = [each.saving_per_year for each in outcomes], most(*(each.payback_years for each in outcomes))
    payback = say(" and pays back in {} at worst", write_time(worst))
    yield say(
        f"In {len(outcomes) - 1} trials of other energy prices, capital costs and film coefficients, "
        "it saves from {} to {}{}.",
        write_number(units, "annual money", least(*savings)),
        write_amount(units, "annual money", most(*savings)),
        say_if(all_of(below(LEAST_SAVING, least(*savings)), below(0, worst)), payback),
    )
    losing = count_true(below(each.npv, 0) for each in outcomes[1:])
    yield say_if(below(0, losing), say("In {} of them it does not pay.", write_fixed(losing)))
    if len(advice.projects) > 1:
        failures = [count_true(below(npv, 0) for npv in values[1:]) for values in money.vary_projects(advice)]
        failing = most(*failures)
        number = most(*(choose(below(each, failing), 0.0, float(n)) for n, each in enumerate(failures, 1)))
        text = say("Project {} does not pay in {} of them.", write_fixed(number), write_fixed(failing))
        others = count_true(below(losing, each) for each in failures) - 1
        yield say_if(below(losing, failing), text)
        yield say_if(below(0, others), say("Of the other projects, {} can fail too.", write_fixed(others)))


def describe_assumed(advice: Recommendation, study: Study) -> Iterator[str]:
    """What the money rests on that neither the file nor the settings gave."""
    settings, findings = study.settings, study.diagnosis.findings if study.diagnosis else ()
    assumed = {
        "energy prices": advice.has_assumed_prices,
        "operating hours": not (
            {"hours_per_year", "case"} & settings.keys() or "batches_per_year" in settings.get("batch", {})
        ),
        "the price of exchangers": not {"factor", "turton"} & settings.get("exchanger_cost", {}).keys(),
        "film coefficients": any(segment.h_assumed for stream in study.streams for segment in stream.segments),
        "the areas of today's exchangers": any(finding.area_is_inferred for finding in findings),
        "today's utilities, where the file names none": study.diagnosis
        and study.diagnosis.assumes_utilities
        and "existing_utility" not in settings,
    }
    if names := [name for name, is_assumed in assumed.items() if is_assumed]:
        listed = mark_as_run(f"These are assumed: {'; '.join(names)}.")
        yield "Put in the plant's own figures before deciding. " + listed
