"""Today's exchangers on a process that is changed, with the least work that brings every stream to its target."""

from collections.abc import Sequence
from dataclasses import replace

from pinchcore.existing.diagnosis import Diagnosis
from pinchcore.existing.operation import foul_networks, install_design, name_trims, run_network
from pinchcore.networks.design import Design
from pinchcore.networks.end_utilities import find_loads, finish_streams
from pinchcore.networks.evaluation import evaluate_periods
from pinchcore.networks.model import Exchanger, Network, Networks, list_ids, map_exchangers, remove_idle
from pinchcore.networks.utilities_in_series import can_serve
from pinchcore.periods.schedule import Schedule
from pinchcore.rating.equipment import Case
from pinchcore.rating.outcome import rate_case


def adapt_plant(diagnosis: Diagnosis, schedule: Schedule, cases: Sequence[Case]) -> Design:
    """Each match does what its area allows. A stream's last heater or cooler takes the rest, enlarged if need be.

    A stream gets a new one if it has none, or if the utility of its own no longer reaches, since a harsher utility
    usually needs a unit that is rated for it.
    """
    given, installation = diagnosis.design, install_design(diagnosis.design, diagnosis)
    named = schedule.basis.named_utilities | {utility.name for utility, _ in given.utility_duties}
    schedule = schedule.change_problems(lambda problem: replace(problem, named_utilities=named))
    networks = []
    for case in cases:
        known = tuple(replace(each, follows=()) for each in case.streams if each.name in given.schedule.streams)
        rated = run_network(given, schedule, rate_case(installation, replace(case, streams=known)))
        networks.append(_fill_ends(rated, case, schedule))
    finished = name_trims(finish_streams(_retire_unfit(remove_idle(tuple(networks)), schedule), schedule), given)
    return evaluate_periods(given.kind, foul_networks(finished, schedule, cases), schedule)


def _fill_ends(network: Network, case: Case, schedule: Schedule) -> Network:
    units = {exchanger.id: exchanger for exchanger in network.exchangers}
    for stream in case.streams:
        path = network.paths.get(stream.name, ())
        if path and isinstance(last := path[-1], str) and not stream.soft and _find_utility(units[last], schedule):
            left_kW = stream.duty_kW - sum(units[key].duty_kW for key in list_ids(path[:-1]))
            units[last] = replace(units[last], duty_kW=left_kW if left_kW > 1e-6 * stream.duty_kW else 0.0)
    return replace(network, exchangers=tuple(units.values()))


def _retire_unfit(networks: Networks, schedule: Schedule) -> Networks:
    def is_fit(exchanger: Exchanger) -> bool:
        if not (name := _find_utility(exchanger, schedule)):
            return True
        stream = schedule.streams[exchanger.cold if name == exchanger.hot else exchanger.hot]
        return can_serve(schedule.utility_by_name[name], find_loads(networks, schedule, exchanger.id, stream))

    return remove_idle(map_exchangers(networks, lambda each: each if is_fit(each) else replace(each, duty_kW=0.0)))


def _find_utility(exchanger: Exchanger, schedule: Schedule) -> str:
    return next((side for side in (exchanger.hot, exchanger.cold) if side not in schedule.streams), "")
