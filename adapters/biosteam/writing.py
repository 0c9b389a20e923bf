"""Putting a network into the model that it was designed for, and letting the model confirm it."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import biosteam as bst

from adapters.biosteam.checkpoint import Checkpoint
from adapters.biosteam.curves import KJ_H_PER_KW
from adapters.biosteam.loads import list_loads, list_process_units
from adapters.biosteam.paths import place_units
from adapters.biosteam.piping import ModelPiping, list_changed_lines
from adapters.biosteam.pressures import set_pressure
from adapters.biosteam.reading import Model
from pinchcore.display.text import list_names
from pinchcore.errors import InputError
from pinchcore.notes import phrase
from pinchcore.plant.rebuild import Fate, NewPressure, Rebuild, StreamLine

DUTY_TOLERANCE = 0.03  # of a match's duty, and of the promised saving
FLOW_TOLERANCE = 0.01  # of a product's flow; it is BioSTEAM's own for a recycle
_DRIFT = 0.02  # of the plant's heat: what solving a model once more may move
_NOISE = 0.005  # of all matches' duties
_MOST_PASSES, _SETTLED = 8, 1e-5
_AS_IT_WAS = "The model is left as it was."
_OTHER_NETWORK = "Write another network, or forbid that match in the settings and run again."


def write_network(model: Model, rebuild: Rebuild) -> bst.System:
    """Changes the system itself, so that its economic analysis and specifications stay with it, and solves it."""
    system, checkpoint = model.system, Checkpoint(model.system)
    state, remedy = "even without the network", "Mend it, and run the study again."
    try:
        _refuse_changed_units(model)
        solve_until_steady(system)
        _refuse_changed_duties(model)
        products = _weigh_products(model)
        heating_kW = _add_heat_kW(system, 1) + sum(map(_predict_more_heating_kW, rebuild.pressures.values()))
        for name, pressure in rebuild.pressures.items():
            state, remedy = f"with {name} at its new pressure", "Accept another pressure."
            with system.flowsheet, bst.IgnoreDockingWarnings():
                model = set_pressure(model, name, pressure)
            solve_until_steady(system)
            _confirm_products(products, f"the new pressure of {name}", remedy)
        if lines := list_changed_lines(model, rebuild):
            new = list_names(key for key, match in rebuild.matches.items() if match.fate in (Fate.NEW, Fate.MOVED))
            state, remedy = f"with {new or 'the network'} in it", _OTHER_NETWORK
            _build_and_confirm(model, rebuild, lines, products, heating_kW)
    except BaseException as error:
        checkpoint.restore()
        if isinstance(error, InputError):
            raise error.amend(remedy=f"{_AS_IT_WAS} {error.remedy}") from None
        if not isinstance(error, Exception):
            raise
        words = re.sub(r"\x1b\[[\d;]*m", "", str(error))  # BioSTEAM names the unit, in colour
        cause = f"{state} the model does not solve ({type(error).__name__}: {words})"
        raise InputError(cause, place=system.ID, remedy=f"{_AS_IT_WAS} {remedy}") from error
    return system


def _refuse_changed_units(model: Model) -> None:
    system = model.system
    if set(list_process_units(system)) != set(model.units.values()):
        remedy = "If it holds a network already, build it afresh to write another. Otherwise, run the study again."
        raise InputError("its units are not those that were read", place=system.ID, remedy=remedy)


def _refuse_changed_duties(model: Model) -> None:
    loads = {name: model.find_load(name) for name in model.loads}
    changes_kW = {
        name: abs((load.heat_kW if load else 0.0) - model.loads[name].heat_kW) for name, load in loads.items()
    }
    if sum(changes_kW.values()) > _DRIFT * sum(abs(read.heat_kW) for read in model.loads.values()):
        place = max(changes_kW, key=changes_kW.__getitem__)
        raise InputError("its duty has changed since the model was read", place=place, remedy="Run the study again.")


def _weigh_products(model: Model) -> dict[bst.Stream, Any]:
    """The kg/h of each compound."""
    outlets = (each for unit in model.units.values() for each in unit.outs if each)
    return {each: each.mass.copy() for each in outlets if each.sink not in model.units.values()}


def _predict_more_heating_kW(change: NewPressure) -> float:
    """It is not read from the model, whose exchangers pass other duties until the network sets them."""
    duties = (*change.passing, *((duty, duty.curve.duty_kW) for duty in change.added))
    return change.more_heating_kW + sum(kW for duty, kW in duties if duty.equipment == "heater")


def _confirm_products(products: Mapping[bst.Stream, Any], what: str, remedy: str) -> None:
    for product, flows_kg_h in products.items():
        if (change := abs(product.mass - flows_kg_h).sum()) > FLOW_TOLERANCE * flows_kg_h.sum() + 1e-6:
            cause = f"{what} changes this product by {change:,.3g} kg/h in {flows_kg_h.sum():,.3g}"
            raise InputError(cause, place=product.ID, remedy=remedy)


def _build_and_confirm(
    model: Model, rebuild: Rebuild, lines: Sequence[StreamLine], products: Mapping[bst.Stream, Any], heating_kW: float
) -> None:
    """`heating_kW` is what the plant takes without the network."""
    system = model.system
    with system.flowsheet, bst.IgnoreDockingWarnings():
        piping = ModelPiping(model, rebuild, lines)
        place_units(system, piping.added, piping.removed)
    solve_until_steady(system)
    _confirm_matches(rebuild, piping.exchangers)
    _confirm_products(products, "the network", _OTHER_NETWORK)
    promised_kW, saved_kW = _find_saving_kW(rebuild, lines), heating_kW - _add_heat_kW(system, 1)
    if abs(saved_kW - promised_kW) > DUTY_TOLERANCE * max(abs(promised_kW), _DRIFT * heating_kW) + 1e-6:
        cause = "the model saves {:kW} of heating, and the network promises {:kW}"
        remedy = "Look for a specification that sets the duty of a unit that the network changes."
        raise InputError(phrase(cause, saved_kW, promised_kW), place=system.ID, remedy=remedy)


def _confirm_matches(rebuild: Rebuild, exchangers: Mapping[str, bst.Unit]) -> None:
    """A small match at the pinch may lose a larger share, where solving again has moved its inlets a little."""
    noise_kW = _NOISE * sum(rebuild.matches[key].duty_kW for key in exchangers)
    for key, unit in exchangers.items():
        match, passed_kW = rebuild.matches[key], unit.total_heat_transfer / KJ_H_PER_KW
        is_borne_out = math.isclose(passed_kW, match.duty_kW, rel_tol=DUTY_TOLERANCE, abs_tol=noise_kW)
        if not (is_borne_out and math.isfinite(unit.installed_cost)):
            cause = phrase("it passes {:kW} from {} to {}, not {:kW}", passed_kW, match.hot, match.cold, match.duty_kW)
            raise InputError(cause, place=key, remedy=_OTHER_NETWORK)


def _find_saving_kW(rebuild: Rebuild, lines: Iterable[StreamLine]) -> float:
    heated = [line for line in lines if line.kind == "cold"]
    today_kW = sum(duty.curve.duty_kW for line in heated for duty in line.today if duty.equipment != "exchanger")
    return today_kW - sum(each.duty_kW for line in heated for each in line.passes if rebuild.matches[each.id].utility)


def solve_until_steady(system: bst.System) -> None:
    """A specification that reads a later unit lags by one simulation."""
    before = [math.inf] * 2
    for _ in range(_MOST_PASSES):
        for column in (unit for unit in system.units if isinstance(unit, bst.Distillation)):
            column.reset_cache()  # it would keep its reflux though its feed is a few kelvins warmer
        system.simulate()
        after = [_add_heat_kW(system, sign) for sign in (1, -1)]
        if math.dist(before, after) <= _SETTLED * sum(after):
            return
        before = after


def _add_heat_kW(system: bst.System, sign: int) -> float:
    loads = (load for unit in list_process_units(system) for load in list_loads(unit))
    return sum(max(sign * load.heat_kW, 0.0) for load in loads)
