"""Sentences whose figures follow the input cells. Each function takes plain values too, and then gives plain text.

Figures are written by FIXED and ROUND, since the patterns of TEXT differ with the spreadsheet's language.

>>> from pinchcore.report.toolkit.formulas import enter
>>> saving = enter("hours", 8000.0) * 15.43
>>> say("It saves {} and pays back in {}.", write_amount(Units(), "annual money", saving), write_time(2e5 / saving))
'It saves 123,000 $/year and pays back in 1.6 years.'
"""

import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from string import Formatter
from typing import cast

from pinchcore.display.units import FIXED_DECIMALS, MONEY, MONEY_DIGITS, Units
from pinchcore.notes.phrases import Phrase, Words, list_parts
from pinchcore.notes.wording import Wording
from pinchcore.report.toolkit.formulas import below, call, choose, is_live, join_texts, least, most

_HALF_UP = Context(prec=400, rounding=ROUND_HALF_UP)


def say(template: str, *parts: str) -> str:
    """Fill each {} in turn. The template is ours, and users' text enters only as a part."""
    given = iter(parts)
    pieces = ((text, "" if field is None else next(given)) for text, field, _, _ in Formatter().parse(template))
    return join_texts(part for piece in pieces for part in piece)


def say_if(condition: float, text: str) -> str:
    return choose(condition, text, "")


def join_sentences(sentences: Iterable[str]) -> str:
    """With a space between them. One that is live may be empty now, and appear after an edit."""
    parts = [each for each in sentences if each or is_live(each)]
    joined = join_texts(parts, " ")
    return cast(str, call("TRIM", _trim, joined)) if is_live(joined) and len(parts) > 1 else joined


def word_phrase(wording: Wording, words: Words) -> str:
    """As `Wording.word`, which would lose the formulas of live parts."""
    return join_texts(part if isinstance(part, str) else wording.word(Phrase((part,))) for part in list_parts(words))


def write_number(units: Units, quantity: str, value: float) -> str:
    """As `Units.number`."""
    if not is_live(value):
        return units.number(quantity, value)
    shown = units.of(quantity)(value)
    if quantity in MONEY:
        return write_fixed(_round(shown, least(0, _count_decimals(shown, MONEY_DIGITS, 1.0))))
    if quantity in FIXED_DECIMALS:
        return write_fixed(shown, FIXED_DECIMALS[quantity])
    return choose(below(abs(shown), 1e-9), "0", write_fixed(shown, most(0, _count_decimals(shown, 4, 1e-3))))


def write_amount(units: Units, quantity: str, value: float) -> str:
    """As `Units.amount`."""
    return write_number(units, quantity, value) + f" {units.of(quantity).label}".rstrip()


def write_fixed(value: float, decimals: float = 0) -> str:
    """With separators of thousands.

    >>> write_fixed(1234.25, 1), write_fixed(-0.2)
    ('1,234.3', '0')
    """
    return cast(str, call("FIXED", _format_fixed, _round(value, decimals), decimals))


def write_digits(value: float, digits: int = 3) -> str:
    """To so many significant digits, with no zeros at the end of a fraction.

    >>> write_digits(60.0), write_digits(13.249), write_digits(9004.0), write_digits(0.05)
    ('60', '13.2', '9,000', '0.05')
    """
    rounded = _round(value, _count_decimals(value, digits, 1e-6))
    plain = cast(str, call("CONCATENATE", lambda number: f"{number:z.10g}", rounded))
    return choose(below(abs(rounded), 1000), plain, write_fixed(rounded))


def write_per_cent(multiple: float) -> str:
    """To the whole per cent, or to one digit of less.

    >>> write_per_cent(0.2234), write_per_cent(0.0042), write_per_cent(12.5)
    ('22 %', '0.4 %', '1,250 %')
    """
    return choose(below(multiple, 0.01), write_digits(100 * multiple, 1), write_fixed(100 * multiple)) + " %"


def write_time(years: float) -> str:
    """As `describe_time`.

    >>> [write_time(years) for years in (0.03, 0.1, 0.85, 0.99, 2.31, 27.4)]
    ['under a month', '1 month', '10 months', '12 months', '2.3 years', '27 years']
    """
    months = choose(below(12 * years, 1.5), "1 month", write_fixed(12 * years) + " months")
    whole_years = write_fixed(years, choose(below(years, 10), 1.0, 0.0)) + " years"
    return choose(below(12 * years, 1), "under a month", choose(below(years, 1), months, whole_years))


def _count_decimals(value: float, digits: int, smallest: float) -> float:
    """Those that leave so many significant digits; negative for a large value."""
    decades = call("LOG10", math.log10, most(abs(value), smallest))
    return digits - 1 - cast(float, call("INT", math.floor, decades))


def _round(value: float, decimals: float) -> float:
    """A spreadsheet rounds a half away from zero, and sees only 15 digits."""

    def compute(number: float, places: float) -> float:
        return float(_HALF_UP.quantize(Decimal(f"{number:.15g}"), Decimal(1).scaleb(-int(places))))

    return cast(float, call("ROUND", compute, value, decimals))


def _format_fixed(number: float, places: float) -> str:
    return f"{number:z,.{int(places) if math.isfinite(places) else 0}f}"


def _trim(text: str) -> str:
    return " ".join(filter(None, text.split(" ")))
