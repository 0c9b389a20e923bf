"""Which sides of each unit are duties, and the matches inside exchangers."""

from collections.abc import Sequence
from dataclasses import replace

from adapters.plant.balances import balance_side_kW, find_heat_gain_kW, find_noise_kW, is_borne_out, is_noise
from adapters.plant.graph import MACHINES, Side, Unit
from adapters.plant.materials import drop_empty, mix_materials
from adapters.plant.warning_kinds import doubt_figure, doubt_missing_heat, write_remark
from adapters.plant.wording import format_kW, list_many
from adapters.records import Duty
from extractor.plant.duties.checks import check_block, check_column, check_passive_unit, doubt_stored_duty
from extractor.plant.duties.columns import add_column_duties
from extractor.plant.duties.hidden import add_hidden_duties, doubt_hidden_duties
from extractor.plant.duties.reactors import settle_reactor_duty
from extractor.plant.duties.sides import add_duty
from extractor.plant.inference.kinds import INCOMPLETE, is_complete
from extractor.plant.ledger import Ledger
from extractor.plant.putting_back import doubt_leaving_out
from pinchcore.alternative_readings import PutBack
from pinchcore.study import A_UTILITY

_FROM_STREAMS = "the enthalpies of its streams, since the file holds no duty for it that can be read"
_FIXED_SPLITS = "a separator's duty is what its fixed splits leave unbalanced, and may not be an exchanger's"
_PASSIVE = ("mixer", "splitter", "valve", "recycle", "connector")
_WITHOUT_HEAT = (*MACHINES, *_PASSIVE, "junction")


def add_unit_duties(ledger: Ledger) -> None:
    """Record the duties of every unit, and name each one whose heat cannot be found."""
    plant, incomplete, hidden = ledger.plant, [], []
    absent = [u.name for u in plant.units if u.status == "absent" and drop_empty(u.inlets) and drop_empty(u.outlets)]
    if absent:
        text = f"The file has no results for these blocks, so their heat is missing: {list_many(absent)}."
        ledger.warnings.append(doubt_missing_heat(text, absent))
    for unit in plant.units:
        ledger.warnings += unit.warnings
        ledger.assumptions += unit.assumptions
        is_block = plant.is_report and bool(unit.model)
        if unit.status != "solved":
            _list_without_results(ledger, unit)
        elif unit.fault:
            ledger.leave_out(unit.name, unit.name, "other", unit.fault)
        elif unit.kind in _PASSIVE and not unit.sides:
            check_passive_unit(ledger, unit)
        elif is_block and not _can_hold_heat(unit):
            continue
        elif is_block and not _has_all_streams(unit):
            incomplete.append(unit.name)
        elif duties := add_hidden_duties(ledger, unit):
            hidden.append((unit, duties))
        else:
            (check_block if is_block else check_column)(ledger, unit, _add_duties(ledger, unit))
    for unit, duties in hidden:
        doubt_hidden_duties(ledger, unit, duties)
    if incomplete:
        ledger.warnings.append(doubt_missing_heat(INCOMPLETE.format(list_many(incomplete, 200)), incomplete))


def _list_without_results(ledger: Ledger, unit: Unit) -> None:
    """Name a unit that is not solved or is switched off; one that would hold a duty is also listed."""
    if unit.status == "absent" or not unit.is_equipment:
        return
    if unit.status == "off":
        text = f"{unit.name} is switched off, so the streams after it may hold old results."
        ledger.warnings.append(doubt_missing_heat(text, [unit.name]))
        reason = f"it is switched off in {ledger.plant.simulator}"
    else:
        ledger.unsolved.append(unit.name)
        reason = "it is not solved"
    if unit.sides or unit.column:
        ledger.list_without_duty(unit.name, unit.name, "other" if unit.column else unit.sides[0].equipment, reason)


def _can_hold_heat(unit: Unit) -> bool:
    streams = unit.inlets + unit.outlets
    is_dry = bool(streams) and not drop_empty(streams)
    return not is_dry and (unit.kind not in _WITHOUT_HEAT or bool(unit.sides) or unit.net_heat_kW is not None)


def _has_all_streams(unit: Unit) -> bool:
    lacks_outlet = len(drop_empty(unit.outlets)) < len(drop_empty(unit.inlets))
    return is_complete(unit) and not (unit.kind in ("exchanger", "multistream") and lacks_outlet)


def _add_duties(ledger: Ledger, unit: Unit) -> list[Duty]:
    unit = replace(unit, sides=tuple(settle_reactor_duty(ledger, unit, side) for side in unit.sides))
    if unit.column:
        return add_column_duties(ledger, unit, unit.column)
    if ledger.plant.is_report:
        return _add_printed_sides(ledger, unit)
    if unit.kind == "exchanger":
        return _add_exchanger(ledger, unit)
    if unit.kind in ("flash", "reactor"):
        return [duty for side in unit.sides for duty in _add_vessel(ledger, unit, side)]
    return [_add_side(ledger, unit, side) for side in unit.sides]


def _add_printed_sides(ledger: Ledger, unit: Unit) -> list[Duty]:
    """A report's sides. Those that it shows to be idle are not listed."""
    added = [
        (side, add_duty(ledger, unit, side, _explain_leaving_out(unit, side)))
        for side in unit.sides
        if not _is_idle(unit, side)
    ]
    if unit.kind in ("exchanger", "multistream"):
        partners = [replace(duty, name=side.repeats or duty.name) for side, duty in added]
        sides = [duty for duty in partners if duty.equipment == "exchanger"] or partners
        ledger.match_sides(unit.name, sides, unit.area_m2)
    for side, duty in added:
        if side.is_utility:
            ledger.mark_utility(duty, side.utility)
        elif duty.reason == _FIXED_SPLITS:
            ledger.warnings.append(doubt_leaving_out(f"{duty.name} is left out: {duty.reason}.", [duty]))
    return [duty for side, duty in added if not side.is_utility]


def _explain_leaving_out(unit: Unit, side: Side) -> str:
    if side.is_utility:
        return f"it is {side.utility}: {A_UTILITY}"
    if side.repeats:
        return f"it models {side.repeats} again, which is counted"
    return _FIXED_SPLITS if unit.kind == "separator" else ""


def _is_idle(unit: Unit, side: Side) -> bool:
    if not unit.model or side.equipment == "exchanger" or not (side.inlets and side.outlets):
        return side.heat_kW == 0
    inlet, outlet = mix_materials(side.inlets), mix_materials(side.outlets)
    if side.heat_kW is not None:
        return abs(side.heat_kW) <= 1e-7 * abs(inlet.enthalpy_kW or 0.0)
    gain_kW = find_heat_gain_kW(inlet, outlet)
    return gain_kW is None or abs(gain_kW) <= find_noise_kW(inlet, outlet)


def _add_side(ledger: Ledger, unit: Unit, side: Side) -> Duty:
    """A flowsheet's side, whose streams give the duty where none is stored."""
    if side.heat_kW is not None:
        return add_duty(ledger, unit, side)
    duty = add_duty(ledger, unit, replace(side, heat_kW=balance_side_kW(side), evidence=_FROM_STREAMS))
    if duty.included:
        ledger.warnings.append(write_remark(f"The duty of {duty.name} comes from {_FROM_STREAMS}.", duty.name))
    return duty


def _add_vessel(ledger: Ledger, unit: Unit, side: Side) -> list[Duty]:
    """An adiabatic unit can keep the duty of an earlier mode, so there only its streams can show that one is real."""
    stored_kW, streams_kW = side.heat_kW, balance_side_kW(side)
    if stored_kW is None:
        is_idle = unit.is_adiabatic or (streams_kW is not None and is_noise(streams_kW, side.inlets))
        return [] if is_idle else [_add_side(ledger, unit, side)]
    if stored_kW == 0 or (unit.is_adiabatic and is_noise(stored_kW, side.inlets)):
        is_heated_flash = unit.kind == "flash" and not unit.is_adiabatic
        if is_heated_flash and streams_kW is not None and not is_borne_out(0.0, streams_kW, side.inlets):
            ledger.warnings.append(doubt_stored_duty(unit.name, 0.0, streams_kW))
        return []
    reason = ""
    if unit.is_adiabatic and not is_borne_out(stored_kW, streams_kW, side.inlets):
        reason = "it is adiabatic, and its streams do not bear out the duty that it stores"
        text = f"{unit.name} is left out: {reason} ({format_kW(stored_kW)})."
        ledger.warnings.append(doubt_figure(text, unit.name, PutBack(unit.name)))
    return [add_duty(ledger, unit, side, reason)]


def _add_exchanger(ledger: Ledger, unit: Unit) -> list[Duty]:
    """Record both sides of a flowsheet's exchanger, and the match between them."""
    sides: Sequence[Side] = unit.sides
    if all(side.heat_kW is None for side in sides):
        sides = [replace(side, heat_kW=balance_side_kW(side)) for side in sides]
        if all(side.heat_kW is not None for side in sides):
            ledger.assumptions.append(f"The duties of {unit.name} come from {_FROM_STREAMS}.")
    labels = ("side 1", "side 2")
    if sides and sides[0].heat_kW is not None:
        labels = ("hot side", "cold side") if sides[0].heat_kW <= 0 else ("cold side", "hot side")
    duties = [add_duty(ledger, unit, replace(side, label=label)) for side, label in zip(sides, labels, strict=False)]
    counted = sorted((duty for duty in duties if duty.included), key=lambda duty: duty.kind != "hot")
    if len(counted) == 1:
        text = f"Only {counted[0].name} is counted, as if a utility were on its other side."
        ledger.warnings.append(doubt_missing_heat(text, [unit.name], counted[0].duty_kW))
    elif counted and counted[0].kind != counted[1].kind:
        ledger.match_sides(unit.name, counted, unit.area_m2)
    return duties
