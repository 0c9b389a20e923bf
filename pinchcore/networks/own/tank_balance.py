"""A tank gives back in each cycle what it took, so the duties of its units cannot all be chosen freely."""

import math
from dataclasses import replace

from pinchcore.networks.evaluation import SLACK_SHARE
from pinchcore.networks.model import Networks
from pinchcore.networks.own.draft import Draft, pick_period_value
from pinchcore.periods.schedule import Schedule


def balance_tank(draft: Draft, networks: Networks, schedule: Schedule) -> Draft | None:
    """The draft with the tank's charge or its draw, whichever is the larger, cut to the other. None if they agree.

    Duties that were blank give way first, then those of the other unlocked units, each in proportion.
    """
    if (tank := networks[0].tank) is None:
        return None
    name, hours = tank.storage.name, [period.duration_h for period in schedule.periods]
    units = {unit.id: unit for unit in draft.units if name in (unit.hot, unit.cold)}
    duties = {
        (each.id, index): each.duty_kW
        for index, network in enumerate(networks)
        for each in network.exchangers
        if each.id in units
    }

    def sum_kWh(places: list[tuple[str, int]]) -> float:
        return sum(duties[key, index] * hours[index] for key, index in places)

    charging, drawing = ([at for at in duties if getattr(units[at[0]], side) == name] for side in ("cold", "hot"))
    smaller, larger = sorted((charging, drawing), key=sum_kWh)
    if (excess_kWh := sum_kWh(larger) - sum_kWh(smaller)) <= SLACK_SHARE * sum_kWh(smaller):
        return None
    blank = [(key, index) for key, index in larger if math.isnan(pick_period_value(units[key].duties_kW, index))]
    for yielding in blank, [at for at in larger if not units[at[0]].is_locked]:
        if heat_kWh := sum_kWh(yielding):
            cut_kWh = min(excess_kWh, heat_kWh)
            duties |= {at: duties[at] * (1 - cut_kWh / heat_kWh) for at in yielding}
            excess_kWh -= cut_kWh
    cut = {
        key: replace(unit, duties_kW=tuple(duties[key, index] for index in range(len(hours))))
        for key, unit in units.items()
    }
    return replace(draft, units=tuple(cut.get(unit.id, unit) for unit in draft.units))
