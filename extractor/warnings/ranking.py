"""Which doubts are warnings and in what order, which share one, and which are remarks beside their duties."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from extractor.warnings.readings import DutyStreams
from extractor.warnings.weighing import Scales, TargetShift
from extractor.warnings.wording import describe_doubt, describe_harmless, describe_like_doubts
from pinchcore.notes import Group, Note, NoteLike, as_note
from pinchcore.notes.alternative_readings import Change
from pinchcore.notes.wording import drop_repeats
from pinchcore.periods.schedule import Schedule
from pinchcore.plant.duties import FoundDuty
from pinchcore.study import Study

UNWEIGHED_SHARE = 0.05  # a warning with no number stands below the doubts that reach this share of the plant's heat
MOST_TRIED = 128  # of the smallest like doubts, once all of them together have proved to matter


@dataclass(frozen=True, slots=True)
class _Weighed:
    doubt: Note
    effect: TargetShift | None

    @property
    def rank(self) -> tuple[int, float]:
        return _rank_effect(self.effect)


def rank_warnings(study: Study, warnings: Iterable[NoteLike], schedule: Schedule | None) -> Study:
    """The study with its warnings and remarks. Without a schedule to weigh them on, like doubts are only merged."""
    duties = DutyStreams(study)
    scales = Scales(duties, schedule) if schedule else None
    doubts = drop_repeats(map(as_note, warnings))
    kinds: dict[tuple[str, Group | Note], list[_Weighed]] = {}
    for each in _weigh_each([doubt for doubt in doubts if not duties.is_settled(doubt.otherwise or ())], scales):
        kinds.setdefault((each.doubt.origin, each.doubt.group or each.doubt), []).append(each)
    ranked, remarked, harmless_count = [], [], 0
    for like in kinds.values():
        serious, harmless = _set_harmless_apart(sorted(like, key=lambda each: each.rank), scales)
        remarked += [*serious, *harmless] if len(serious) > 1 else harmless
        harmless_count += len(harmless)
        if serious:
            ranked.append(_write_warning(serious, scales))
    return replace(
        study,
        warnings=tuple(text for _, text in sorted(ranked, key=lambda pair: pair[0])),
        remarks=_place_remarks(remarked, study.duties),
        assumptions=(*study.assumptions, describe_harmless(harmless_count)) if harmless_count else study.assumptions,
    )


def _rank_effect(effect: TargetShift | None) -> tuple[int, float]:
    """The least comes first."""
    if effect is None:
        return 1, 0.0
    return (0 if effect.share >= UNWEIGHED_SHARE else 2), -effect.size_kW


def _weigh_each(doubts: Sequence[Note], scales: Scales | None) -> list[_Weighed]:
    """Of very many, those with the most heat at stake get cascades of their own, and the rest that heat as a bound."""
    effects: dict[Note, TargetShift] = {}
    if scales:
        for doubt in doubts:
            if doubt.otherwise is not None and all(map(scales.duties.can_weigh, doubt.otherwise)):
                effects[doubt] = scales.bound(doubt.otherwise)
        for doubt in sorted(effects, key=lambda doubt: -effects[doubt].size_kW)[: scales.count_affordable()]:
            effects[doubt] = scales.weigh(doubt.otherwise or ())
    return [_Weighed(doubt, effects.get(doubt)) for doubt in doubts]


def _set_harmless_apart(like: Sequence[_Weighed], scales: Scales | None) -> tuple[list[_Weighed], list[_Weighed]]:
    """Like doubts may all err the same way, so the smallest are harmless only as far as they are so together."""
    harmless = [each for each in like if each.effect and each.effect.is_harmless]
    while scales and len(harmless) > 1 and not scales.weigh(_join_changes(harmless)).is_harmless:
        harmless = harmless[max(len(harmless) // 2, len(harmless) - MOST_TRIED, 2) :]
    apart = {each.doubt for each in harmless}
    return [each for each in like if each.doubt not in apart], harmless


def _join_changes(like: Iterable[_Weighed]) -> list[Change]:
    return [change for each in like if each.effect for change in each.doubt.otherwise or ()]


def _write_warning(like: Sequence[_Weighed], scales: Scales | None) -> tuple[tuple[int, float], Note]:
    """The one warning for these doubts, and its rank."""
    if len(like) == 1 or (group := like[0].doubt.group) is None:
        return like[0].rank, _add_stake(describe_doubt(like[0].doubt, like[0].effect), like[0].effect)
    effects = [each.effect for each in like if each.effect]
    # Their errors may cancel, so one alone can count for more than all together.
    effect = max(*effects, scales.weigh(_join_changes(like)), key=lambda e: e.size_kW) if scales and effects else None
    all_weighed = len(effects) == len(like)
    text = describe_like_doubts([each.doubt for each in like], group, effect, all_weighed=all_weighed)
    return min(_rank_effect(effect), like[0].rank), _add_stake(text, effect if all_weighed else None)


def _add_stake(warning: Note, effect: TargetShift | None) -> Note:
    return replace(warning, stake_kW=effect.size_kW) if effect else warning


def _place_remarks(remarked: Iterable[_Weighed], duties: Sequence[FoundDuty]) -> Mapping[str, tuple[Note, ...]]:
    """By the duty's name. A unit's remark stands beside each of its duties, and one with no duty under no name."""
    named: dict[str, list[str]] = {}
    for duty in duties:
        named.setdefault(duty.unit, []).append(duty.name)
    named |= {duty.name: [duty.name] for duty in duties}
    remarks: dict[str, list[Note]] = {}
    for each in remarked:
        places = dict.fromkeys(place for name in each.doubt.about for place in named.get(name, ()))
        for place in places or [""]:
            remarks.setdefault(place, []).append(describe_doubt(each.doubt, each.effect))
    return {place: tuple(texts) for place, texts in remarks.items()}
