"""The one sequence of stages: read, segment and join, cut the year into periods, target, and design."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from adapters.plant.graph import Plant
from adapters.records import Pair, ReadOptions, Source
from extractor.machines.stage import place_machines
from extractor.plant import read_plant, read_source
from extractor.settings.files import overlay_on_file, overlay_settings, read_settings, validate_settings
from extractor.settings.schema import Settings
from extractor.settings.whole_study import gather_study_keys
from extractor.sites.several_files import read_site
from extractor.sites.stage import find_site, list_design_problems
from extractor.sites.zones import assign_zones
from extractor.stages.changing import GivenPlant, change_process
from extractor.stages.corrections import correct_source, refuse_unknown_files
from extractor.stages.currency import state_exchange_rate
from extractor.stages.designing import design_networks, refuse_undesignable, refuse_unknown_designs
from extractor.stages.diagnosing import diagnose_plant, find_todays_films
from extractor.stages.equipping import equip_baselines
from extractor.stages.extraction import extract_streams
from extractor.stages.own import add_own_network, load_network
from extractor.stages.projects import stop_retrofit
from extractor.stages.rating import keep_given_plant, rate_network
from extractor.stages.reviewing import review_notes
from extractor.stages.scheduling import build_schedule
from extractor.stages.targeting import find_targets
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.existing.layout import Stages
from pinchcore.networks.effort import Effort
from pinchcore.networks.hardware.films import scale_films
from pinchcore.notes import Notes, as_note, join_phrases
from pinchcore.notes.wording import drop_repeats
from pinchcore.study import Study

Depth = Literal["extract", "target", "run", "rate"]


@dataclass(frozen=True, slots=True)
class Request:
    """What the command line or a caller asks for, apart from the file."""

    depth: Depth
    settings: Path | Mapping[str, Any] | None = None
    options: Mapping[str, Any] = field(default_factory=dict)  # settings given as options, which come first
    sheet: str | None = None
    designs: tuple[str, ...] = ()
    effort: Effort = field(default_factory=Effort)
    scenario: Path | None = None  # a second settings file, which comes before the first
    shows_costs: bool = True  # the terminal's summary of `target` does not
    network: Path | Mapping[str, Any] | None = None  # the user's own, which comes before one in the settings
    more_files: tuple[Path, ...] = ()  # which make a site with the first, each of them a zone
    plant: Plant | None = None  # of a live model, in place of the file; the path then only names it

    def inputs(self, *paths: Path) -> tuple[Path, ...]:
        return (*paths, *self.more_files, *(each for each in (self.settings, self.network) if isinstance(each, Path)))


@dataclass(frozen=True, slots=True)
class Extraction:
    """A file that is read and segmented. The workbench keeps it, and does the later stages again for each change."""

    source: Source
    settings: Settings
    study: Study
    layout: Mapping[str, Stages]


def run_study(path: Path, request: Request) -> Study:
    refuse_unknown_designs(request.designs)
    notes = Notes()
    extraction = extract_study(path, request, notes)
    study, settings = extraction.study, extraction.settings
    if request.depth != "extract":
        if not study.streams:
            remedy = join_phrases((as_note(note).text for note in drop_repeats(notes.warnings)), " ")
            raise InputError("there is no duty to analyse", place=path.name, remedy=remedy)
        study = target_study(extraction, request, notes)
    if request.depth in ("run", "rate"):
        study = equip_baselines(study)
    if request.depth == "run":
        clock = request.effort.start_clock()
        own = add_own_network(study, settings, notes, clock.part(0.3))  # first, as a malformed one spares the search
        study = design_networks(study, request.designs, settings, clock.part(1.0), notes)
        study = stop_retrofit(study, settings, notes)
        study = replace(study, designs=(*study.designs, *own.designs), settings=own.settings)
        study = replace(study, reuse={**own.reuse, **study.reuse})
    if request.depth == "rate":
        if request.designs:
            study = design_networks(study, request.designs, settings, request.effort, notes)
            study = stop_retrofit(study, settings, notes)
        else:
            study = add_own_network(study, settings, notes, request.effort, keeps_areas=True)
        study = rate_network(study, request.designs, settings, notes)
    return review_notes(study, settings, notes)


def extract_study(path: Path, request: Request, notes: Notes) -> Extraction:
    source, settings = _read_inputs(path, request, notes)
    name = list_names(file.name for file in (path, *request.more_files))
    study, layout = extract_streams(name, source, settings, notes, request.effort.progress)
    study = replace(study, edits=source.edits)
    study = assign_zones(study, source.plant, settings, notes)
    return Extraction(source, settings, study, layout)


def target_study(extraction: Extraction, request: Request, notes: Notes) -> Study:
    source, settings, study, layout = extraction.source, extraction.settings, extraction.study, extraction.layout
    schedule = build_schedule(study, settings, notes)
    schedule = scale_films(schedule, films := find_todays_films(study, schedule, layout, settings, notes))
    if request.depth == "rate":
        schedule = keep_given_plant(schedule, study)
    if request.depth == "run" or (request.depth == "rate" and request.designs):
        for problem in list_design_problems(study, schedule, settings):
            refuse_undesignable(problem)
    study = find_targets(study, schedule, settings, notes, costed=request.shows_costs)
    study = diagnose_plant(study, layout, settings, notes)
    if study.schedule:
        is_searching = request.depth == "run" if settings.find_changes is None else settings.find_changes
        given = GivenPlant(study, study.schedule, layout, films, settings)
        study = change_process(given, source, notes, is_searching=is_searching)
    study = place_machines(find_site(study, settings, notes), source, settings, notes)
    state_exchange_rate(study, settings, notes)
    return find_site(study, settings, notes) if study.machines and study.machines.accepted else study


def _read_inputs(path: Path, request: Request, notes: Notes) -> tuple[Source, Settings]:
    """Options come before a scenario, a scenario before the settings, and those before the file's own."""
    if isinstance(request.settings, Path):
        given, place = read_settings(request.settings, notes), request.settings.name
    else:
        given, place = gather_study_keys(request.settings or {}), "settings"
    if request.scenario is not None:
        validate_settings(given, place)
        given, place = overlay_settings(given, read_settings(request.scenario, notes)), request.scenario.name
    options = {key: value for key, value in request.options.items() if value is not None}
    if request.network is not None:
        options["network"] = load_network(request.network)
    validate_settings(options, "options")
    user = validate_settings(given := overlay_settings(given, options), place)
    pairs = tuple(Pair(pair.inlet, pair.outlet, pair.name) for pair in user.pair)
    how = ReadOptions(request.sheet, pairs, user.decimal, user.encoding, *user.read_edits())
    refuse_unknown_files(user, [file.name for file in (path, *request.more_files) if request.more_files])
    if request.more_files:
        source = read_site((path, *request.more_files), how, user, correct_source)
    else:
        source = read_plant(request.plant, how, user) if request.plant else read_source(path, how, user)
    settings = validate_settings(overlay_on_file(source.settings, given), path.name)
    return correct_source(source, settings), settings
