"""The sentences that give a doubt's weight, and the one warning of like doubts."""

from collections.abc import Sequence
from dataclasses import replace

from extractor.warnings.weighing import HARMLESS_SHARE, TargetShift
from pinchcore.display.units import count_decimals
from pinchcore.notes import Group, Note, Phrase, Words, join_phrases, phrase
from pinchcore.notes.phrases import Amount, change_values
from pinchcore.notes.wording import drop_repeats

MOST_LISTED = 8
NOISE_SHARE = 1e-7  # of the plant's heat
SLIGHT_SHARE = 0.002  # of the larger move
_PLACE = "the workbook's Duties sheet"


def describe_doubt(doubt: Note, effect: TargetShift | None) -> Note:
    """With what the other reading does to the targets."""
    return replace(doubt, text=doubt.text + _describe_effect(effect)) if effect and doubt.otherwise else doubt


def _describe_effect(effect: TargetShift) -> Words:
    if effect.share < NOISE_SHARE:
        return " The energy targets do not depend on this."
    if effect.is_bound:
        return phrase(" This could move {}.", _describe_bound(effect))
    moves: list[Words] = [
        f"the {target} target is " + _describe_move(move_kW)
        for target, move_kW in (("heating", effect.hot_kW), ("cooling", effect.cold_kW))
        if abs(move_kW) > SLIGHT_SHARE * effect.size_kW
    ]
    if abs(effect.hot_kW - effect.cold_kW) < SLIGHT_SHARE * effect.size_kW:
        moves = ["both targets are " + _describe_move(effect.hot_kW)]
    return phrase(" Read the other way, {}{}.", join_phrases(moves, " and "), _name_period(effect))


def describe_like_doubts(
    doubts: Sequence[Note], group: Group, effect: TargetShift | None, *, all_weighed: bool
) -> Note:
    """The largest is first."""
    names = list(dict.fromkeys(name for doubt in doubts for name in doubt.about))
    briefs = drop_repeats(doubt.brief or " and ".join(doubt.about) for doubt in doubts)
    subject = "Together they" if all_weighed else "Those that can be put in numbers"
    sentences = (
        phrase("{} {}.", group.opening, join_phrases(briefs, most=MOST_LISTED)),
        change_values(group.advice, lambda value: names if value == [] else value),
        doubts[0].text if group.quotes_largest else "",
        phrase("{} could move {}.", subject, _describe_bound(effect)) if effect else "",
        f"Each has a remark on {_PLACE}.",
    )
    return Note(join_phrases(sentences, " "), tuple(names), origin=doubts[0].origin)


def describe_harmless(count: int) -> Note:
    limit = f"the energy targets by under {HARMLESS_SHARE * 100:g} % of the plant's heat"
    if count == 1:
        return Note(f"One doubt moves {limit}. It is a remark on {_PLACE}.")
    return Note(f"{count} doubts each move {limit}. They are remarks on {_PLACE}.")


def _describe_move(move_kW: float) -> Phrase:
    return _round_heat(abs(move_kW)) + (" higher" if move_kW > 0 else " lower")


def _describe_bound(effect: TargetShift) -> Phrase:
    return "the targets by up to " + _round_heat(effect.size_kW) + _name_period(effect)


def _name_period(effect: TargetShift) -> str:
    return f" (in the period {effect.period})" if effect.period else ""


def _round_heat(heat_kW: float) -> Phrase:
    return Phrase((Amount(heat_kW, "kW", f",.{count_decimals(heat_kW, 3)}f"),))
