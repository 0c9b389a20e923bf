"""What the user must be told about the designed networks."""

from collections.abc import Sequence

from extractor.stages.cautions import write_cautions
from extractor.stages.phase_notes import warn_of_unknown_phases
from pinchcore.display.text import list_names
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.effort import PROVISIONAL
from pinchcore.networks.recovery.regions import find_neck
from pinchcore.notes import Note, Notes, Remedy, Words, phrase
from pinchcore.periods.schedule import Schedule
from pinchcore.problem import Problem
from pinchcore.setting_descriptions import ANY_NAME
from pinchcore.study import Study

MANY_UNITS = 1.3  # times the unit target


def warn_of_stop(unsearched: Sequence[DesignKind], notes: Notes) -> None:
    """`unsearched` are those whose turn had not come, and which are therefore only what a search starts from."""
    text = "The search was interrupted, so a whole one may find better networks."
    if drafts := [f'"{kind.title}"' for kind in unsearched if kind not in (DesignKind.RETROFIT, DesignKind.STORAGE)]:
        text += f" It had not begun on {list_names(drafts)}, where only a first draft is shown."
    notes.warnings.append(Note(text, PROVISIONAL))


def write_design_notes(study: Study, schedule: Schedule, notes: Notes) -> None:
    designs, practice = study.designs, schedule.basis.rules.practice
    if len(schedule.periods) > 1:
        notes.assumptions.append(
            "An exchanger is sized for its hardest period, and is partly bypassed in the others. Bypasses, "
            "pipes and the heat to warm equipment up are not costed."
        )
    if any(utility.raises for design in designs for utility, _ in design.utility_duties):
        share = schedule.basis.steam_raising.export_share
        rest = "The rest earns {:.0%} of its price." if share else "To sell the rest, give {@steam.export_share}."
        notes.assumptions.append(
            "Raised steam is saturated, from feed water at its boiling point. It is worth its price as far as the "
            "plant's own heaters use it, at its level or a lower one. " + phrase(rest, share)
        )
    for design in designs:
        if design.kind is not DesignKind.RETROFIT and (taken := [utility.name for utility in design.reserves_taken]):
            text = (
                f"The {design.name} network found no way to finish every stream on the given utilities, and uses "
                f"the assumed {list_names(taken)}. Add a utility at that level, or lower ΔTmin."
            )
            notes.warnings.append(Note(text, network=design.name))
    if study.find_design(DesignKind.PRACTICAL) and not study.is_plant and not (practice.reactors or practice.columns):
        notes.assumptions.append(
            "No stream is marked as a reactor, a condenser or a reboiler, so the rules of practice for those were not "
            + phrase("applied. Mark each one, as in {:example}.", Remedy(("stream", ANY_NAME, "equipment"), "reactor"))
        )
    _state_reactor_steam(designs, notes)
    _state_derived_utilities(study, notes)
    warn_of_unknown_phases(study, notes)
    if best := study.best_design:
        write_cautions(best, notes)


def _state_reactor_steam(designs: Sequence[Design], notes: Notes) -> None:
    levels = {
        utility.name
        for design in designs
        for utility, _ in design.utility_duties
        if utility.is_extra_main and not utility.raises
    }
    if levels:
        notes.assumptions.append(
            f"{list_names(sorted(levels))} is assumed as a further level, since no usual one lies between a reactor "
            "and the streams that could use its heat. Its main is not costed."
        )


def _state_derived_utilities(study: Study, notes: Notes) -> None:
    designs = filter(None, (study.baseline, *study.designs))
    used = {utility.name: utility for design in designs for utility, _ in design.utility_duties if utility.made_from}
    if used:
        notes.assumptions.append(
            "These utilities are assumed to be made from another. Cooling water is priced by the tonne, and a pumped "
            f"loop at 5 % over its source: {'; '.join(f'{name} (from {u.made_from})' for name, u in used.items())}."
        )


def warn_of_missed_target(designs: Sequence[Design], notes: Notes) -> None:
    for design in (design for design in designs if design.kind is DesignKind.MAX_RECOVERY):
        schedule, problem = design.schedule, design.problem
        excess = design.utility_kW("hot") - schedule.ruled_targets.hot_utility_kW
        if excess > 1e-5 * sum(stream.duty_kW for stream in schedule.streams.values()):
            cause, amount = "With a fair number of units", phrase("{:,.1f kW} more heating", excess)
            if not schedule.is_steady:
                energy = excess * problem.costs.hours_per_year / 1000
                cause, amount = "As one network for all periods", phrase("{:,.1f MWh} more heating a year", energy)
            elif problem.rules.limit_recovery:
                cause = "Under the rules on splits and matches"
            text = phrase("{}, the max_recovery network needs {} than the target.", cause, amount)
            notes.warnings.append(Note(text, network=design.name))
        elif schedule.is_steady and len(design.units) > MANY_UNITS * problem.targets.units + 2:
            text = (
                f"The max_recovery network has {len(design.units)} units, where the target is {problem.targets.units}. "
                + phrase("{} Read it as a bound and not as a design.", _explain_many_units(problem))
            )
            notes.warnings.append(Note(text, network=design.name))


def _explain_many_units(problem: Problem) -> Words:
    if (neck := find_neck(problem)) is None:
        return "The last of the heat costs the extra units."
    return phrase("Near {:,.0f °C} on the hot side the composite curves all but touch. ", neck.hot_C) + (
        "The target does not count that as a pinch, but the streams there need matches of their own on each side of it."
    )
