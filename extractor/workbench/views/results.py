"""The Results view, and those of its sections that only show a sheet of the workbook."""

from extractor.workbench.designs import choose_design, list_designs
from extractor.workbench.proposals import TRIALS, is_tried
from extractor.workbench.rating import rate_design
from extractor.workbench.remedies import build_page_wording
from extractor.workbench.state import StudyState
from extractor.workbench.views.flowsheets import describe_offer
from extractor.workbench.views.parts import Choice, Json, describe_table
from extractor.workbench.views.projects import describe_projects
from extractor.workbench.views.screen import Screen
from pinchcore.changes.change import ProcessChange
from pinchcore.machines.proposal import Proposal
from pinchcore.networks.design import Design
from pinchcore.notes import Notes
from pinchcore.report.changes import write_changes
from pinchcore.report.data_sheets.specification import list_specifications
from pinchcore.report.data_sheets.workbook import CAUTION, LIST_COLUMNS, list_item
from pinchcore.report.findings import list_findings
from pinchcore.report.sheets.hardware import write_hardware
from pinchcore.report.sheets.rating import write_ratings
from pinchcore.report.sites import write_site
from pinchcore.study import units_of


def describe_results(state: StudyState, choice: Choice) -> Json:
    """The sections that the study has or could have, and the chosen one."""
    study = state.study
    every = {
        "site": (study.site, _describe_site),
        "projects": (study.today, describe_projects),
        "proposals": (True, _describe_proposals),
        "equipment": (True, _describe_equipment),
        "rating": (not state.schedule.cycle_h, _describe_rating),
    }
    offered = {name: describe for name, (applies, describe) in every.items() if applies}
    name = choice.section if choice.section in offered else next(iter(offered))
    return {"sections": list(offered), "section": name, **offered[name](state, choice)}


def _describe_site(state: StudyState, _: Choice) -> Json:
    screen = Screen(units_of(state.study))
    if state.study.site:
        write_site(screen.as_book(), state.study.site)
    return {"cards": screen.cards}


def _describe_proposals(state: StudyState, _: Choice) -> Json:
    """The ranking comes apart from the rest of the sheet, as each of its rows has buttons."""
    study, screen = state.study, Screen(units_of(state.study))
    write_changes(screen.as_book(), study, build_page_wording(screen.units), 'To design for it, press "Accept".')
    cards = [card for card in screen.cards if card["blocks"]]
    return {
        "tried": [family for family in TRIALS if is_tried(state, family)],
        "ranking": cards.pop(0) if study.proposals else None,
        "decisions": [_list_decisions(proposal) for proposal in study.proposals],
        "cards": cards,
    }


def _list_decisions(proposal: Proposal) -> list[Json]:
    """All the accepted changes share a row, and each is taken back alone."""
    names = proposal.plan if proposal.accepted and isinstance(proposal, ProcessChange) else [proposal.name]
    return [{"name": name, "accept": not proposal.accepted} for name in names]


def _describe_equipment(state: StudyState, choice: Choice) -> Json:
    designs, units = list_designs(state), units_of(state.study)
    design = choose_design(designs, choice.network)
    specifications = list_specifications(state.study, design)
    write_hardware((screen := Screen(units)).as_page(), design)
    return describe_offer(designs, design) | {
        "units": [specification.unit.exchanger.id for specification in specifications],
        "list": describe_table(LIST_COLUMNS, map(list_item, specifications), units),
        "caution": CAUTION,
        "cards": screen.cards,
    }


def _describe_rating(state: StudyState, choice: Choice) -> Json:
    """Of today's plant, unless another network is chosen."""
    designs, today = list_designs(state), state.study.today
    design = choose_design(designs, choice.network or (today.name if today else ""))
    return describe_offer(designs, design) | {
        "cases": [case.name for case in state.settings.case],
        "cards": _write_rating(state, design) if choice.rate else [],
    }


def _write_rating(state: StudyState, design: Design) -> list[Json]:
    units, notes = units_of(state.study), Notes()
    rated = rate_design(state, design, notes)
    screen, word = Screen(units), build_page_wording(units).word
    screen.text(word(list_findings(rated, units)["Rating"]), "strong")
    screen.bullets(map(word, notes.warnings), "warnings")
    write_ratings(screen.as_book(), rated.ratings)
    screen.heading("Assumptions")
    screen.bullets(map(word, notes.assumptions))
    return screen.cards
