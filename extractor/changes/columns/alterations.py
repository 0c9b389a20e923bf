"""Less reflux, feed preheat and side exchangers, as a column's own grand composite curve allows them."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from extractor.changes.columns import shell
from extractor.changes.columns.column import PredictedColumn, Work
from extractor.changes.columns.duties import build_duty, scale_duty
from extractor.changes.columns.prediction import Alteration, AlterationKind, LoadPoint
from pinchcore.changes.offer import UnitProfile, Variant
from pinchcore.display.text import make_unique
from pinchcore.economics.pumping import find_pumping_kW, price_pump
from pinchcore.errors import InputError
from pinchcore.machines.cycle import Detail
from pinchcore.notes import Words, join_phrases, phrase
from pinchcore.plant.duties import FoundDuty
from pinchcore.streams import Phase

KEYS: dict[AlterationKind, str] = {
    "less reflux": "less_reflux_kW",
    "feed preheat": "feed_preheat_kW",
    "side reboiler": "side_reboiler_kW",
    "side condenser": "side_condenser_kW",
}
SHARES = 0.25, 0.5, 0.75, 1.0  # of the largest prudent load, which are offered
MOST_RETRAYED = 0.2  # assumed: of its stages, what closer trays or packing add within a shell
CIRCULATED_KJ_M3, CIRCULATING_KPA = 50_000.0, 150.0  # assumed, of the liquid that a side exchanger takes or returns


def list_variants(column: PredictedColumn) -> Iterator[Variant]:
    for alteration in column.prediction.profile.alterations if column.prediction.profile else ():
        for heat_kW in dict.fromkeys(_round_down(share * alteration.loads[-1].heat_kW) for share in SHARES):
            yield _build_variant(column, alteration, heat_kW)


def accept_alteration(column: PredictedColumn) -> Variant | None:
    """None if the settings ask for none."""
    table, profile = column.table, column.prediction.profile
    kind = next((kind for kind, key in KEYS.items() if getattr(table, key)), None)
    if kind is None:
        return None
    heat_kW, place = getattr(table, KEYS[kind]), f"settings, column {column.name} {KEYS[kind]}"
    if profile is None:
        cause = f"{kind} is judged from a column's stages, and those of {column.name} are not stored"
        raise InputError(cause, place=place, remedy="Read a file with its whole stage profile.")
    like = [each for each in profile.alterations if each.kind == kind]
    alteration = next((each for each in like if each.stage in (None, table.side_stage)), None)
    if alteration is None:
        stages = ", ".join(str(each.stage) for each in like)
        cause = f"{column.name} shows no scope for {_name_kind(kind)}" + f" on stage {table.side_stage}" * bool(like)
        raise InputError(cause, place=place, remedy=f"Take one of the stages {stages}." if like else "Remove the key.")
    if heat_kW > (most_kW := alteration.loads[-1].heat_kW):
        cause_text = phrase("{:g kW} is beyond the prudent scope of {} for {}", heat_kW, column.name, _name_kind(kind))
        raise InputError(cause_text, place=place, remedy=phrase("Give at most {:kW}.", _round_down(most_kW)))
    return _build_variant(column, alteration, heat_kW)


def describe_profile(column: PredictedColumn) -> UnitProfile | None:
    if not (profile := column.prediction.profile):
        return None
    share = profile.scope_kW / column.prediction.given.reboiler.duty_kW
    text = (
        "With endless stages, the reboiler and the condenser could each do with {:kW} less ({:.0f} % of the reboiler)."
    )
    findings: list[Words] = [
        phrase(text, _round_down(profile.scope_kW), 100 * share)
        if share >= 0.02
        else "It runs at about its least reflux."
    ]
    for kind in "feed preheat", "side reboiler", "side condenser":
        if like := [each for each in profile.alterations if each.kind == kind]:
            scopes = join_phrases(map(_describe_scope, [like[0], *like[1:][-1:]]), ", or ")  # nearest and furthest
            findings.append(phrase("There is prudent scope for {}: {}.", _name_kind(kind), scopes))
    return UnitProfile(f"Grand composite curve of {column.name}", profile.points, tuple(findings))


def _describe_scope(alteration: Alteration) -> Words:
    most = alteration.loads[-1]
    if alteration.stage is None:
        return phrase(
            "{:kW} up to {:.0f °C}, which takes {:kW} off the reboiler",
            _round_down(most.heat_kW),
            most.t_C,
            _round_down(-most.reboiler_kW) if most.reboiler_kW < 0 else 0,
        )
    return phrase("{:kW} at {:.0f °C} on stage {}", _round_down(most.heat_kW), most.t_C, alteration.stage)


def _build_variant(column: PredictedColumn, alteration: Alteration, heat_kW: float) -> Variant:
    kind, given, load = alteration.kind, column.prediction.given, _interpolate(alteration, heat_kW)
    factors = 1 + load.condenser_kW / given.condenser.duty_kW, 1 + load.reboiler_kW / given.reboiler.duty_kW
    own = [*(scale_duty(duty, factors[0]) for duty in column.cooling), scale_duty(column.reboiler, factors[1])]
    added = [] if kind == "less reflux" else [_build_exchanger(column, alteration, load)]
    stages = math.ceil(load.stages)
    if kind == "less reflux":
        works = [_plan_stages(column, stages, math.sqrt(max(factors)))]
        more = f"Add {stages} theoretical stage{'s' * (stages > 1)} to {column.name}, feed it"
        text = "{} on stage {}, and cut its reflux so that each end has {:kW} less."
        action: Words = phrase(text, more if stages else f"Feed {column.name}", load.feed_stage, heat_kW)
    else:
        # The trays by the feed carry the end's heat and the side exchanger's together.
        side = {"side condenser": (heat_kW, 0.0), "side reboiler": (0.0, heat_kW)}.get(kind, (0.0, 0.0))
        vapour = max(factors[0] + side[0] / given.condenser.duty_kW, factors[1] + side[1] / given.reboiler.duty_kW)
        works = [
            column.plan_shell(given.diameter_m * math.sqrt(vapour), given.pressure_bar),
            _plan_exchanger(column, kind, load),
        ]
        action = _describe_exchanger(column, alteration, load)
    keys = {KEYS[kind]: heat_kW} | ({"side_stage": alteration.stage} if alteration.stage else {})
    return Variant(
        kind,
        action,
        column.accept_with(**keys),
        (*own, *added),
        {duty.name: (column.condenser if duty.kind == "hot" else column.reboiler).name for duty in added},
        column.price_works(works),
        sum(work.power_kW for work in works),
        risks=tuple(filter(None, (*column.prediction.risks, *(work.risk for work in works)))),
        details=(
            Detail("condenser_kW", "Condenser's duty", "power", own[0].curve.duty_kW),
            Detail("reboiler_kW", "Reboiler's duty", "power", own[-1].curve.duty_kW),
        ),
    )


def _interpolate(alteration: Alteration, heat_kW: float) -> LoadPoint:
    loads = alteration.loads
    before, after = next((pair for pair in pairwise(loads) if heat_kW <= pair[1].heat_kW), loads[-2:])
    ends_kW, keys = (before.heat_kW, after.heat_kW), ("heat_kW", "condenser_kW", "reboiler_kW", "t_C", "stages")
    figures = {key: float(np.interp(heat_kW, ends_kW, (getattr(before, key), getattr(after, key)))) for key in keys}
    return after.model_copy(update=figures)


def _build_exchanger(column: PredictedColumn, alteration: Alteration, load: LoadPoint) -> FoundDuty:
    name = make_unique(f"{column.name} {alteration.kind.replace('preheat', 'preheater')}", column.context.found)
    if alteration.kind == "feed preheat":
        loads = [*(each for each in alteration.loads if each.heat_kW < load.heat_kW), load]
        phases: list[Phase] = ["boiling" if each.is_boiling else "liquid" for each in loads[1:]]
        return build_duty(name, "cold", [(each.heat_kW, each.t_C) for each in loads], phases)
    level = [(0.0, load.t_C), (load.heat_kW, load.t_C)]
    if alteration.kind == "side reboiler":
        return build_duty(name, "cold", level, ["boiling"])
    return build_duty(name, "hot", level, ["condensing"])


def _describe_exchanger(column: PredictedColumn, alteration: Alteration, load: LoadPoint) -> Words:
    figures = column.name, load.heat_kW, load.t_C
    if alteration.kind == "feed preheat":
        opening = phrase("Heat the feed of {} by {:kW}, to {:.0f °C}", *figures)
    else:
        opening = phrase(
            "Give {} a {kind} of {:kW} at {:.0f °C}, on stage {}", *figures, alteration.stage, kind=alteration.kind
        )
    end, change_kW = (
        ("condenser", load.condenser_kW) if alteration.kind == "side condenser" else ("reboiler", load.reboiler_kW)
    )
    return opening + phrase(": its {} then has {:kW} {}.", end, abs(change_kW), "less" if change_kW < 0 else "more")


def _plan_stages(column: PredictedColumn, added: int, narrowing: float) -> Work:
    prediction, stages = column.prediction, column.prediction.stages
    if not added:
        return Work(shell.price_nozzles(column.diameter_m), "the feed needs a new nozzle")
    if added <= MOST_RETRAYED * stages:
        risk = "closer trays or packing must fit in its shell"
        return Work(shell.price_new_trays(column.diameter_m, stages + added), risk)
    dollars = shell.price_column(narrowing * prediction.given.diameter_m, stages + added, prediction.given_bar)
    return Work(dollars, "a taller column is priced")


def _plan_exchanger(column: PredictedColumn, kind: AlterationKind, load: LoadPoint) -> Work:
    if kind == "feed preheat":
        return Work(risk="the feed's line and nozzle must take its vapour" if load.is_boiling else "")
    dollars = shell.price_nozzles(column.diameter_m) + price_pump(load.heat_kW / CIRCULATED_KJ_M3, CIRCULATING_KPA)
    power_kW = find_pumping_kW(load.heat_kW / CIRCULATED_KJ_M3, CIRCULATING_KPA)
    return Work(dollars, "it needs a draw-off tray and a pump, and one more flow to control", power_kW)


def _name_kind(kind: str) -> str:
    return f"a {kind}" if kind.startswith("side") else kind


def _round_down(heat_kW: float) -> float:
    """To two significant digits.

    >>> _round_down(1963.0), _round_down(2.57)
    (1900, 2.5)
    """
    power = math.floor(math.log10(heat_kW)) - 1
    digits = math.floor(heat_kW / 10**power)
    return digits * int(10**power) if power >= 0 else float(f"{digits}e{power}")
