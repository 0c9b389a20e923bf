"""The rate at which built-in prices are converted: stated where it is assumed, and demanded where none is known."""

from collections.abc import Iterator

from extractor.settings.construction import list_usually_priced
from extractor.settings.schema import Settings
from pinchcore.display.text import list_names
from pinchcore.economics.currencies import PEGGED_RATES, RATES_YEAR, find_code
from pinchcore.errors import InputError
from pinchcore.notes import Notes, Phrase, phrase
from pinchcore.study import Study
from pinchcore.workbook_format.tables import SOURCE_FORMAT


def state_exchange_rate(study: Study, settings: Settings, notes: Notes) -> None:
    code, label = find_code(settings.currency), settings.currency
    if settings.exchange_rate is not None or code == "USD":
        return
    if code:
        source = "its peg" if code in PEGGED_RATES else f"the European Central Bank's mean for {RATES_YEAR}"
        notes.assumptions.append(
            f"Built-in prices are in US dollars, and are converted at an assumed {settings.per_dollar:,g} {code} for "
            + phrase("a dollar, {}. Set {@exchange_rate}. Your own figures are taken to be in {}.", source, label)
        )
    elif used := list_names(_list_built_in_prices(study, settings), 10):
        notes.warnings.append(
            f'No exchange rate is known for "{label}", so the built-in prices of {used} are still in US dollars. Do '
            "not rely on any cost. " + _advise(label)
        )
    else:
        notes.assumptions.append(
            f'No exchange rate is known for "{label}". Your own prices need none, but a usual utility that a network '
            "has to take, and a proposed change to the process, are priced in US dollars. " + _advise(label)
        )


def refuse_mixed_currencies(study: Study, settings: Settings) -> None:
    """Refuse to design a network on dollars that pass for another currency.

    The currency was once only a label. So a study still opens down to its targets, and a result workbook, which
    cannot be sent back to be mended, opens whole. Both are warned of.
    """
    if settings.exchange_rate or find_code(settings.currency) or study.source_format == SOURCE_FORMAT:
        return
    if used := list_names(_list_built_in_prices(study, settings), 10):
        cause = f'no exchange rate is known for "{settings.currency}", and the built-in prices of {used} are in dollars'
        raise InputError(cause, place="settings, currency", remedy=_advise(settings.currency))


def _advise(label: str) -> Phrase:
    return phrase("Give its ISO code, such as JPY or SEK, or set {@exchange_rate} to the {} that a dollar buys.", label)


def _list_built_in_prices(study: Study, settings: Settings) -> Iterator[str]:
    if (schedule := study.schedule) is None:
        return
    if settings.exchanger_cost.factor is None and settings.exchanger_cost.turton is None:
        yield "exchangers"
    yield from (f"{equipment}s" for equipment in list_usually_priced(settings, schedule.basis))
    offered = (utility for problem in schedule.problems for utility in problem.utilities)
    if any((utility.assumed or utility.has_assumed_price) and not utility.raises for utility in offered):
        yield "utilities"
    if settings.distance and settings.pipe_cost_per_m is None:
        yield "pipes"
    if schedule.cycle_h and settings.storage.enabled and settings.storage.cost.factor is None:
        yield "tanks"
    if study.machines:
        yield "machines"
    if study.process_changes and (change := study.process_changes.accepted) and change.bill.capital_cost:
        yield "changes to the process"
