"""Several files as one site, each of them a zone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from adapters.records import TABLE_CASES, ReadOptions, Source
from extractor.plant import read_source
from extractor.settings.schema import Settings
from extractor.sites.file_settings import join_settings, keeps_own_zones
from extractor.sites.zone_prefixes import add_zone, move_duty, move_exchange, move_flowsheet, move_note, move_plant
from pinchcore.display.text import list_names, make_unique
from pinchcore.errors import InputError
from pinchcore.notes import NoteLike, phrase
from pinchcore.plant.flowsheet import Flowsheet


def read_site(
    paths: Sequence[Path], options: ReadOptions, settings: Settings, correct: Callable[[Source, Settings, str], Source]
) -> Source:
    """Several files as the zones of one site. Each name gets its zone in front, as in `crude.E-1`.

    `correct` makes the edits that name one file, before it is joined to the others.
    """
    zones = _name_zones(paths)
    for pair in options.pairs:
        if not any(_is_in(zone, pair.inlet, pair.outlet) for zone in zones):
            remedy = f'Put its zone in front of both streams, as in "{next(iter(zones))}.{pair.inlet}".'
            raise InputError(f'the pair of "{pair.inlet}" is in no one file', place="settings, pair", remedy=remedy)
    for names in settings.link:
        if not any(_is_in(zone, *names) for zone in zones):
            remedy = f'Put its zone in front of each duty, as in "{next(iter(zones))}.{names[0]}".'
            raise InputError(f'the link of "{names[0]}" is in no one file', place="settings, link", remedy=remedy)
    return join_sources(
        {zone: correct(_read_zone(zone, path, options, settings), settings, path.name) for zone, path in zones.items()}
    )


def join_sources(sources: Mapping[str, Source]) -> Source:
    """One source from those of the zones. Today's plant is known only if every file shows its own."""
    if seasonal := [zone for zone, source in sources.items() if TABLE_CASES in source.settings]:
        remedy = "Put all the zones in one table, with a zone column, or give one season in each file."
        raise InputError("a file of a site cannot have seasons of its own", place=seasonal[0], remedy=remedy)
    is_plant = all(source.is_plant for source in sources.values())
    warnings: list[NoteLike] = [move_note(zone, note) for zone, source in sources.items() for note in source.warnings]
    assumptions: list[NoteLike] = [move_note(zone, note) for zone, own in sources.items() for note in own.assumptions]
    for zone, source in sources.items():
        if not any(duty.included for duty in source.duties):
            warnings.append(f"{zone} has no duty to analyse, so it is no zone of the site.")
    if not is_plant and any(source.is_plant for source in sources.values()):
        tables = list_names(zone for zone, source in sources.items() if not source.is_plant)
        assumptions.append(f"Today's exchangers are not known for {tables}, so savings count from no recovery at all.")
    settings = join_settings(sources, warnings)
    sites = {zone for zone, source in sources.items() if keeps_own_zones(source)}
    return Source(
        "site",
        tuple(move_duty(zone, d, keeps_zone=zone in sites) for zone, own in sources.items() for d in own.duties),
        tuple(move_exchange(zone, each) for zone, own in sources.items() for each in own.exchanges if is_plant),
        is_plant,
        sum(source.material_streams for source in sources.values()),
        frozenset(add_zone(zone, name) for zone, source in sources.items() for name in source.feeds),
        frozenset(add_zone(zone, name) for zone, source in sources.items() for name in source.products),
        settings,
        tuple(warnings),
        tuple(assumptions),
        zone_plants=tuple(move_plant(zone, source.plant) for zone, source in sources.items() if source.plant),
        flowsheet=_join_flowsheets(sources),
        edits=tuple(replace(e, place=f"{zone}, {e.place}") for zone, own in sources.items() for e in own.edits),
    )


def _join_flowsheets(sources: Mapping[str, Source]) -> Flowsheet | None:
    moved = [move_flowsheet(zone, source.flowsheet) for zone, source in sources.items() if source.flowsheet]
    blocks = tuple(block for flowsheet in moved for block in flowsheet.blocks)
    return Flowsheet(blocks, tuple(pipe for flowsheet in moved for pipe in flowsheet.pipes)) if moved else None


def _name_zones(paths: Sequence[Path]) -> dict[str, Path]:
    zones: dict[str, Path] = {}
    for path in paths:
        if path.suffix.lower() == ".toml":
            remedy = phrase("Give them with {@settings}.")
            raise InputError("settings are no zone of a site", place=str(path), remedy=remedy)
        if any(path.resolve() == other.resolve() for other in zones.values()):
            raise InputError("the file is given twice", place=str(path), remedy="For two like zones, give a copy.")
        zones[make_unique(path.stem, zones)] = path
    return zones


def _is_in(zone: str, *names: str) -> bool:
    return all(name.startswith(f"{zone}.") for name in names)


def _read_zone(zone: str, path: Path, options: ReadOptions, settings: Settings) -> Source:
    pairs = tuple(
        replace(pair, inlet=pair.inlet.removeprefix(f"{zone}."), outlet=pair.outlet.removeprefix(f"{zone}."))
        for pair in options.pairs
        if _is_in(zone, pair.inlet, pair.outlet)
    )
    links = (names for names in settings.link if _is_in(zone, *names))
    own = {"link": tuple(tuple(name.removeprefix(f"{zone}.") for name in names) for names in links)}
    # An edit that names no file goes by the name that its duty has once the files are joined.
    stream_edits, exchanger_edits = settings.read_edits(path.name)
    options = replace(options, pairs=pairs, stream_edits=stream_edits, exchanger_edits=exchanger_edits)
    try:
        return read_source(path, options, settings.model_copy(update=own))
    except InputError as error:
        if path.name in error.place:
            raise
        raise error.amend(place=f"{path.name}, {error.place}".rstrip(", ")) from None
