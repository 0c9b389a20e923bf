"""The inlet and outlet pairs that the user names in the settings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

from adapters.plant.balances import find_heat_gain_kW
from adapters.plant.comparisons import find_pressure_ratio, is_same_composition, is_same_flow
from adapters.plant.graph import Side, Unit
from adapters.plant.materials import Material
from adapters.plant.wording import list_many
from adapters.records import Duty, Pair
from extractor.plant.duties.sides import add_duty, find_fluid
from extractor.plant.findings import PlantFindings
from pinchcore.display.text import make_unique
from pinchcore.errors import InputError
from pinchcore.notes import phrase


def _find_stream(name: str, materials: Mapping[str, Material], place: str) -> Material:
    alike = [known for known in materials if known.casefold() == name.strip().casefold()]
    if name not in materials and len(alike) != 1:
        nearest = alike or get_close_matches(name, materials, n=3, cutoff=0.5)
        remedy = f"Did you mean {' or '.join(map(repr, nearest))}?" if nearest else f"It has {list_many(materials)}."
        raise InputError(f"the report has no stream {name!r}", place=place, remedy=remedy)
    stream = materials.get(name) or materials[alike[0]]
    if stream.t_C is None or stream.is_empty:
        cause = f"stream {stream.name!r} ({stream.place}) has no {'flow' if stream.is_empty else 'temperature'}"
        raise InputError(cause, place=place, remedy="Export a solved case, or remove the pair.")
    return stream


def _check_pair(findings: PlantFindings, inlet: Material, outlet: Material, place: str) -> str:
    """Why the pair may not be one side of a unit. Refuses a pair that gives no duty."""
    gain_kW, flows_agree = find_heat_gain_kW(inlet, outlet), is_same_flow(inlet, outlet, 1e-3)
    remedy = "Name the inlet and the outlet of one side of one unit."
    if gain_kW == 0 or (gain_kW is None and inlet.state == outlet.state):
        raise InputError("the two streams are in the same state, so no heat passes", place=place, remedy=remedy)
    if gain_kW is None and not (find_fluid(findings, inlet) and inlet.flow):
        cause = "the report has neither enthalpies for these streams nor a composition and flow to compute them from"
        raise InputError(cause, place=place, remedy="Export it again with enthalpy flows.")
    if not is_same_composition(inlet, outlet):
        if not flows_agree:
            raise InputError("the two streams differ in both flow and composition", place=place, remedy=remedy)
        return "the two streams differ in composition, so the duty may hold or miss heat of reaction."
    if not flows_agree:
        return "the two streams differ in flow; the duty is for the inlet's flow."
    if find_pressure_ratio(inlet, outlet) > 1.001:
        return "the pressure rises from inlet to outlet. Check their order, and that this is no pump or compressor."
    return ""


def _is_replaced(findings: PlantFindings, duty: Duty, inlet: Material, outlet: Material) -> bool:
    is_guess = findings.plant.boundary is not None or not inlet.source
    reversed_guess = is_guess and (duty.inlet_stream, duty.outlet_stream) == (outlet.name, inlet.name)
    return duty.inlet_stream == inlet.name or duty.outlet_stream == outlet.name or reversed_guess


def apply_pairs(findings: PlantFindings, pairs: Sequence[Pair]) -> None:
    """Make a duty of each pair, in place of whatever was found between the same streams."""
    named: list[Duty] = []
    for pair in pairs:
        place = f"pair {pair.inlet} to {pair.outlet}"
        inlet, outlet = (_find_stream(name, findings.plant.streams, place) for name in (pair.inlet, pair.outlet))
        if any(inlet.name == duty.inlet_stream or outlet.name == duty.outlet_stream for duty in named):
            cause = "an earlier pair has the same inlet or outlet, so heat would be counted twice"
            raise InputError(cause, place=place, remedy="Remove one of the two.")
        replaced = [duty for duty in findings.duties.values() if _is_replaced(findings, duty, inlet, outlet)]
        replaced = [duty for duty in replaced if duty not in named]
        findings.remove({duty.name for duty in replaced})
        same = [duty for duty in replaced if (duty.inlet_stream, duty.outlet_stream) == (inlet.name, outlet.name)]
        if same:  # it may hold the block's own duty and curve, which are better than the streams' difference
            duty = replace(
                same[0], name=make_unique(pair.name or same[0].name, findings.duties), included=True, reason=""
            )
            findings.duties[duty.name] = duty
        else:
            doubt = _check_pair(findings, inlet, outlet, place)
            unit = pair.name or f"{inlet.name} to {outlet.name}"
            side = Side("heater", (inlet,), (outlet,), evidence="named in the settings", doubt=doubt)
            duty = add_duty(findings, Unit(unit, "heater"), side)
        _tell_of_replaced(findings, [each for each in replaced if each not in same[:1]], duty, place)
        named.append(duty)
    for duty in named:
        _find_partner(findings, duty)


def _tell_of_replaced(findings: PlantFindings, replaced: list[Duty], duty: Duty, place: str) -> None:
    """To turn a duty round is what a pair is for. Losing one that shares only an end with it may not be meant."""
    for each in replaced:
        if each.included and (each.outlet_stream, each.inlet_stream) != (duty.inlet_stream, duty.outlet_stream):
            heat = phrase(" ({:kW})", each.duty_kW) if each.duty_kW else ""
            text = "The {} replaces {}{}, from {} to {}, as they share an end. That duty is no longer counted."
            findings.warnings.append(phrase(text, place, each.name, heat, each.inlet_stream, each.outlet_stream))
        else:
            findings.assumptions.append(f"The {place} replaces {each.name}.")


def _find_partner(findings: PlantFindings, duty: Duty) -> None:
    """Join a named side to the one other duty that balances it, as the two sides of today's exchanger."""
    if not duty.duty_kW:
        return
    hot, cold = (
        findings.find_unmatched_of(duty.duty_kW, "hot", 1e-3),
        findings.find_unmatched_of(duty.duty_kW, "cold", 1e-3),
    )
    if len(hot) == len(cold) == 1 and (hot[0].inlet.t_C or 0.0) > (cold[0].inlet.t_C or 0.0):
        findings.match_sides(hot[0].unit, hot + cold)
        findings.assumptions.append(f"{hot[0].name} and {cold[0].name} balance, and are taken to be one exchanger.")
