"""The warnings that bear on the advice, in a few words each, with what is at stake."""

from pinchcore.business.doubts import WeighedDoubt
from pinchcore.business.recommendation import Recommendation
from pinchcore.notes.brief import cut_short, shorten_note
from pinchcore.notes.wording import Wording
from pinchcore.report.money import mark_as_run
from pinchcore.report.toolkit.sentences import say, write_amount


def describe_doubt(doubt: WeighedDoubt, advice: Recommendation | None, wording: Wording, most_characters: int) -> str:
    text = cut_short(wording.word(shorten_note(doubt.warning)), most_characters)
    if doubt.share is None or advice is None:
        return mark_as_run(text)
    if doubt.share >= 1:
        return f"{text} The whole saving is at stake."
    worth = write_amount(wording.units, "annual money", doubt.share * abs(advice.appraisal.saving_per_year))
    return say("{} Up to about {} is at stake.", text, worth)
