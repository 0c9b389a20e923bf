"""A file's duties, exchanges, drawing and doubts, with its zone in front of every name."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from adapters.plant.graph import Plant
from adapters.plant.materials import Material
from adapters.records import Duty, Exchange
from pinchcore.notes import Note, NoteLike, as_note, phrase
from pinchcore.notes.alternative_readings import AddStream, Change, UnplacedHeat
from pinchcore.notes.phrases import change_values
from pinchcore.plant.flowsheet import Flowsheet


def add_zone(zone: str, name: str) -> str:
    return f"{zone}.{name}" if name else ""


def move_duty(zone: str, duty: Duty, *, keeps_zone: bool) -> Duty:
    return replace(
        duty,
        name=add_zone(zone, duty.name),
        unit=add_zone(zone, duty.unit),
        stream=add_zone(zone, duty.stream),
        inlet_stream=add_zone(zone, duty.inlet_stream),
        outlet_stream=add_zone(zone, duty.outlet_stream),
        place=f"{zone}, {duty.place}" if duty.place else zone,
        zone=add_zone(zone, duty.zone) if keeps_zone and duty.zone else zone,
    )


def move_exchange(zone: str, exchange: Exchange) -> Exchange:
    return replace(
        exchange,
        unit=add_zone(zone, exchange.unit),
        hot=exchange.hot and add_zone(zone, exchange.hot),
        cold=exchange.cold and add_zone(zone, exchange.cold),
        shared_unit=add_zone(zone, exchange.shared_unit),
    )


def move_flowsheet(zone: str, flowsheet: Flowsheet) -> Flowsheet:
    moved = flowsheet.rename(lambda name: add_zone(zone, name))
    return replace(moved, blocks=tuple(replace(block, zone=f"{zone}.{block.zone}") for block in moved.blocks))


def move_plant(zone: str, plant: Plant) -> Plant:
    """Its units and streams, as far as a column's products are followed through them."""

    def move_streams(streams: Iterable[Material]) -> tuple[Material, ...]:
        return tuple(
            replace(
                s,
                name=add_zone(zone, s.name),
                source=add_zone(zone, s.source),
                destination=add_zone(zone, s.destination),
            )
            for s in streams
        )

    units = tuple(
        replace(
            unit, name=add_zone(zone, unit.name), inlets=move_streams(unit.inlets), outlets=move_streams(unit.outlets)
        )
        for unit in plant.units
    )
    boundary = plant.boundary and frozenset(add_zone(zone, name) for name in plant.boundary)
    streams = {stream.name: stream for stream in move_streams(plant.streams.values())}
    return replace(plant, units=units, streams=streams, boundary=boundary)


def move_note(zone: str, note: NoteLike) -> Note:
    """A doubt can still be weighed, and a remedy still names the right duties and streams."""
    note = as_note(note)
    return replace(
        note,
        text=f"{zone}: " + change_values(note.text, lambda v: _move_names(zone, v) if isinstance(v, list) else v),
        about=tuple(add_zone(zone, name) for name in note.about),
        otherwise=note.otherwise and tuple(_move_change(zone, change) for change in note.otherwise),
        brief=phrase("{}: {}", zone, note.brief or " and ".join(note.about)),
    )


def _move_names(zone: str, names: Any) -> Any:
    if isinstance(names, dict):
        return {key: add_zone(zone, name) for key, name in names.items()}
    return add_zone(zone, names) if isinstance(names, str) else [_move_names(zone, each) for each in names]


def _move_change(zone: str, change: Change) -> Change:
    return change if isinstance(change, AddStream | UnplacedHeat) else replace(change, duty=add_zone(zone, change.duty))
