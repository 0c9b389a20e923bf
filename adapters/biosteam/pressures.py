"""Putting a model's column at another pressure. Its own specifications hold its products."""

from collections.abc import Iterator
from copy import copy

import biosteam as bst
from scipy.optimize import newton

from adapters.biosteam.curves import KJ_H_PER_KW, ZERO_C
from adapters.biosteam.loads import list_loads
from adapters.biosteam.paths import place_units
from adapters.biosteam.reading import Model
from pinchcore.display.text import make_unique
from pinchcore.errors import InputError
from pinchcore.notes import phrase
from pinchcore.plant.rebuild import NewPressure

MOST_STAGES = 1.15  # times today's, and one more, since the model counts whole stages
LEAST_REFLUX = 1.001  # times the least
_PASSED = bst.HXutility, bst.HXprocess, bst.Pump, bst.Splitter  # before a product is let down
_BY_HAND = "Set its pressure and its reflux in the model, and run the study again."


def set_pressure(model: Model, name: str, change: NewPressure) -> Model:
    """Changes the system, and returns the model with the heaters and coolers that this adds."""
    column = model.units.get(name)
    if not isinstance(column, bst.Distillation) or not hasattr(column, "k"):
        cause = "its new pressure cannot be written, as it is not specified by its products"
        raise InputError(cause, place=name, remedy=_BY_HAND)
    model, flowsheet = copy(model), model.system.flowsheet
    model.units, model.streams, model.loads = dict(model.units), dict(model.streams), dict(model.loads)
    added: list[bst.Unit] = []

    def insert(kind: type, stream: bst.Stream, names: tuple[str, str], **held: float) -> bst.Unit:
        """Ahead of a stream, which keeps its place before the next unit."""
        inlet = stream.copy(make_unique(names[1], flowsheet.to_dict()))
        stream.source.outs.replace(stream, inlet)
        added.append(kind(make_unique(names[0], flowsheet.to_dict()), inlet, stream, thermo=stream.thermo, **held))
        return added[-1]

    # A liquid is let down after its coolers, and a vapour at once.
    ends = [end for product in column.outs if product.phase == "l" for end in _list_ends(product, set())]
    for duty in change.added:
        product = model.streams[duty.outlet_stream]
        heater = insert(bst.HXutility, product, (duty.unit, duty.inlet_stream), T=product.T, rigorous=False)
        model.units[duty.unit], model.streams[duty.inlet_stream] = heater, heater.ins[0]
        heater.ins[0].T = (duty.t_in_C or 0.0) + ZERO_C
        heater.simulate()
        [model.loads[duty.name]] = list_loads(heater)
    if 1e5 * change.pressure_bar > column.P:
        for stream in [*ends, *(each for each in column.outs if each.sink and each.phase == "g")]:
            is_cooled = isinstance(stream.source, bst.HX)
            valve = insert(bst.IsenthalpicValve, stream, _name_units("Valve", stream), P=stream.P, vle=False)
            if is_cooled:  # the network's line now ends at the valve
                model.streams |= {key: valve.ins[0] for key, each in model.streams.items() if each is stream}
    else:
        for stream in [each for each in column.outs if each.sink and each.phase == "l"]:
            insert(bst.Pump, stream, _name_units("Pump", stream), P=stream.P)
    place_units(model.system, added, ())
    _set_reflux(column, change)
    return model


def _set_reflux(column: bst.Unit, change: NewPressure) -> None:
    """To the predicted duty, for which the network is designed. The model then says how many stages that takes."""

    def find_heating_kW(k: float) -> float:
        column.k = max(k, LEAST_REFLUX)
        column.reset_cache()
        column.simulate()
        return float(sum(use.unit_duty for use in column.reboiler.heat_utilities)) / KJ_H_PER_KW

    wanted_kW, stages = find_heating_kW(column.k) + change.more_heating_kW, column.design_results["Theoretical stages"]
    column.P = 1e5 * change.pressure_bar
    k = newton(lambda k: find_heating_kW(k) - wanted_kW, column.k, x1=1.05 * column.k, tol=1e-4, disp=False)
    heating_kW, needed = find_heating_kW(k), column.design_results["Theoretical stages"]
    if needed > MOST_STAGES * stages + 1 or heating_kW > 1.03 * wanted_kW:
        text = "at its new pressure the model needs {:kW} and {} stages, where {:kW} and its own {} were predicted"
        raise InputError(phrase(text, heating_kW, needed, wanted_kW, stages), place=column.ID, remedy=_BY_HAND)


def _list_ends(stream: bst.Stream, seen: set[bst.Stream]) -> Iterator[bst.Stream]:
    """The streams in which a product comes, past its heaters and coolers, to any other unit."""
    if not (unit := stream.sink) or stream in seen:
        return
    seen.add(stream)
    if not isinstance(unit, _PASSED):
        yield stream
        return
    for outlet in [unit.outs[unit.ins.index(stream)]] if isinstance(unit, bst.HXprocess) else unit.outs:
        yield from _list_ends(outlet, seen)


def _name_units(kind: str, stream: bst.Stream) -> tuple[str, str]:
    return f"{kind} on {stream.ID}", f"{stream.ID} before its {kind.lower()}"
