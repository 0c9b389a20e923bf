"""A network with its areas fixed, as given and in each operating case."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from extractor.settings.files import explain_unknown_name
from extractor.settings.schema import Settings
from extractor.stages.scheduling import build_cases
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.existing.operation import install_design, size_for_fouling
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.evaluation import AREA_MARGIN
from pinchcore.notes import Notes, Phrase, Words, join_phrases, phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.rating.equipment import Case, Installation
from pinchcore.rating.gains import find_fouling_loads, rank_cleaning
from pinchcore.rating.outcome import CaseRating, rate_case
from pinchcore.rating.shortfalls import MissedTarget
from pinchcore.study import Study
from pinchcore.workbook_format.tables import AS_WRITTEN


def keep_given_plant(schedule: Schedule, study: Study) -> Schedule:
    """The settings without their cases, which play no part in sizing a network that is to be rated."""
    if schedule.cycle_h:
        remedy = "Remove the times, and give the slices that matter as [[case]] in the settings."
        raise InputError("a batch plant cannot be rated", place=study.source_name, remedy=remedy)
    return Schedule.steady(schedule.basis)


def allow_for_fouling(design: Design, study: Study, settings: Settings) -> Design:
    """Size a new network for the fouling of its operating cases. It was searched for clean."""
    if design.schedule.is_steady or design.kind is DesignKind.RETROFIT:
        return design
    return size_for_fouling(design, build_cases(study.streams, study, settings))


def rate_network(study: Study, asked: Sequence[str], settings: Settings, notes: Notes) -> Study:
    """Rate the design that was asked for, else the user's own, else today's plant."""
    if asked and settings.network and AS_WRITTEN not in settings.network:
        remedy = "Give either your own network or --design."
        raise InputError("two networks are named, and one is rated at a time", place="--design", remedy=remedy)
    designs = {design.name: design for design in study.designs}
    design = designs.get(asked[0], study.designs[-1]) if asked else study.find_design(DesignKind.OWN) or study.today
    if design is None:
        raise InputError(
            "there is no network to rate, as a stream table shows no exchangers",
            place=study.source_name,
            remedy="Give a flowsheet, a list of exchangers or a workbook from `flowpinch run`, or add --network "
            "or --design.",
        )
    installation = install_design(design, study.diagnosis, adds_area=design.kind is not DesignKind.OWN)
    if not settings.case:
        text = "Only the plant as given is rated. Add {@case:table} to the settings for other conditions."
        notes.assumptions.append(phrase(text))
    return replace(study, ratings=rate_cases(installation, study, settings, notes))


def rate_cases(installation: Installation, study: Study, settings: Settings, notes: Notes) -> tuple[CaseRating, ...]:
    """Rate a network in the plant as given, and then in each operating case."""
    problem, known = installation.problem, [unit.exchanger.id for unit in installation.units]
    cases = Case.as_given(problem), *build_cases(problem.streams, study, settings)
    for case in cases:
        for unknown in case.unit_fouling_m2K_kW.keys() - set(known):
            raise explain_unknown_name(unknown, known, "exchanger", f"case {case.name} unit_fouling_m2K_kW")
    ratings = tuple(
        replace(
            rate_case(installation, case),
            cleaning=rank_cleaning(installation, case),
            fouling_loads=find_fouling_loads(installation, case),
        )
        for case in cases
    )
    _warn_of_ratings(ratings, notes)
    _note_method(installation, notes)
    _note_shortfalls(installation, ratings, notes)
    return ratings


def _list_by_case(ratings: Sequence[CaseRating], find: Callable[[CaseRating], Iterable[Words]]) -> Phrase:
    cases = (found + f' in "{r.case.name}"' for r in ratings if (found := join_phrases(find(r), most=6)))
    return join_phrases(cases, "; ")


def _describe_miss(miss: MissedTarget) -> Phrase:
    if abs(miss.t_reached_C - miss.t_target_C) >= 0.1:
        how_far = phrase("{:.1f °C} for {:.1f °C}", miss.t_reached_C, miss.t_target_C)
    else:
        how_far = phrase("{:,.1f kW} {}", max(abs(miss.short_kW), 0.1), "short" if miss.short_kW > 0 else "past it")
    onward = f", passed on to {list_names(miss.passed_to)}" if miss.passed_to else ""
    return phrase("{} ({}{})", miss.stream, how_far, onward)


def _warn_of_ratings(ratings: Sequence[CaseRating], notes: Notes) -> None:
    if unsolved := [rating.case.name for rating in ratings if not rating.is_converged]:
        notes.warnings.append(f"The rating did not converge for {list_names(unsolved)}. Do not rely on its figures.")
    if misses := _list_by_case(ratings, lambda rating: map(_describe_miss, rating.missed_targets)):
        text = "These streams miss their targets, as no heater or cooler on them can make up the rest: {}."
        notes.warnings.append(phrase(text, misses))
    if choked := _list_choked(ratings):
        notes.warnings.append("These streams lose more pressure than they may: " + choked + ".")


def _list_choked(ratings: Sequence[CaseRating]) -> Phrase:
    text = '{} in "{}" ({:.3g kPa}, where {:.3g kPa} are allowed)'
    found = (
        phrase(text, drop.stream, rating.case.name, drop_kPa, drop.allowed_kPa)
        for rating in ratings
        for drop in rating.network.drops
        if (drop_kPa := rating.drops_kPa.get(drop.stream, 0.0)) > drop.allowed_kPa * (1 + 1e-6)
    )
    return join_phrases(found, most=6)


def _note_shortfalls(installation: Installation, ratings: Sequence[CaseRating], notes: Notes) -> None:
    def find_stretched(rating: CaseRating) -> Iterable[str]:
        for rated in rating.units:
            if rated.unit.utility and not rated.state and (load := rated.load or 0.0) > AREA_MARGIN:
                yield f"{rated.unit.exchanger.id} ({100 * load:.0f} %)"

    streams = installation.problem.streams
    if piped := [f"{s.name} follows {link.name}" for s in streams for link in s.follows if link.share is not None]:
        notes.assumptions.append(
            f"As the flowsheet pipes them, {list_names(piped, 12)}. What one stream lacks at its target is passed on "
            "with its material, and the flows stay as they are."
        )
    if prices := {f"{m.stream} at that of {m.utility}": None for r in ratings for m in r.missed_targets if m.utility}:
        notes.assumptions.append(
            f"Missed heat that is not passed on is costed at a utility's price: {list_names(prices, 12)}. Where "
            "another stream starts at the end of one of these, name that one as "
            + phrase("{@stream.NAME.follows:bare} under the later one's {@stream.NAME:table}.")
        )
    if stretched := _list_by_case(ratings, find_stretched):
        notes.assumptions.append(
            "A heater or cooler whose area is not given is taken to be large enough. These need more area than for "
            + phrase("their given duty: {}. Give their real areas, which then limit them.", stretched)
        )


def _note_method(installation: Installation, notes: Notes) -> None:
    notes.assumptions.append(
        "In a rating, split fractions stay as they are. A stream's last heater or cooler takes what is left, and any "
        "other holds its outlet temperature, so far as their areas allow. An exchanger is bypassed where it would "
        "drive a stream past its target."
    )
    if held := [unit.exchanger.id for unit in installation.units if unit.is_held and not unit.utility]:
        notes.assumptions.append(
            f"No area describes {list_names(held)}, which cross, mix or are parts of a multi-stream unit. Their duties "
            "are taken to go with their streams' heat, whatever the fouling and the temperatures."
        )
    if endless := [u.exchanger.id for u in installation.units if math.isinf(u.area_m2) and not u.is_held]:
        notes.warnings.append(
            f"No area can do the duty given for {list_names(endless)}, whose temperatures touch or cross. Each is "
            "rated as if its area had no limit; give a real area or a smaller duty."
        )
