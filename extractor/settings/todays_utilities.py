"""What the file and the user say of the utilities that today's heaters and coolers use."""

import math
import re
from collections import defaultdict
from dataclasses import replace

from extractor.settings.files import explain_unknown_name
from extractor.settings.schema import Settings
from pinchcore.economics.utilities import COOLING_WATER, find_named_utility, is_named_as
from pinchcore.plant.duties import FoundDuty
from pinchcore.problem import Problem
from pinchcore.streams import Kind
from pinchcore.study import Study

KEY = "existing_utility"
CHILLER_CONDENSER = re.compile(r"(?i)(?=.*(chiller|refrigerat))(?=.*condenser)")


def add_todays_utilities(problem: Problem, study: Study, settings: Settings) -> Problem:
    """The problem, with every utility on offer that today's plant is said to use."""
    named = {*problem.named_utilities, *settings.existing_utility.values(), *(e.utility for e in study.exchanges)}
    problem = replace(problem, named_utilities=frozenset(named))
    duties, stated = _list_duties_on_utilities(study.as_given), dict[str, str]()
    for key, name in settings.existing_utility.items():
        meant = [duty for duty in duties if key in (duty.name, duty.unit, duty.stream)]
        if not meant:
            raise explain_unknown_name(key, (duty.name for duty in duties), "heater or cooler", KEY)
        served = [d for d in meant if find_named_utility(name, _opposite(d), problem.utility_by_name.values())]
        if not served:
            kind = _opposite(meant[0])
            known = (u.name for u in problem.utility_by_name.values() if u.kind == kind and u.may_finish)
            raise explain_unknown_name(name, known, f"{kind} utility", KEY)
        stated |= {duty.name if study.is_plant else duty.stream: name for duty in served}
    said = {exchange.hot: exchange.utility for exchange in study.exchanges if exchange.utility}
    ends_C = (
        duty.curve.segments[-1].t_end_C
        for duty in duties
        if duty.kind == "hot"
        and (name := stated.get(duty.name) or stated.get(duty.stream) or said.get(duty.name) or _guess_utility(duty))
        and is_named_as(name, COOLING_WATER)
    )
    return replace(problem, stated_utilities=stated, water_cools_to_C=min(ends_C, default=math.inf))


def _guess_utility(duty: FoundDuty) -> str:
    """A chiller that cooled its own condenser would deliver nothing."""
    return COOLING_WATER if CHILLER_CONDENSER.match(duty.name) else ""


def _opposite(duty: FoundDuty) -> Kind:
    return "cold" if duty.kind == "hot" else "hot"


def _list_duties_on_utilities(study: Study) -> list[FoundDuty]:
    included, matched_kW = [duty for duty in study.duties if duty.included], defaultdict[str | None, float](float)
    names = {duty.name for duty in included}
    for exchange in (exchange for exchange in study.exchanges if {exchange.hot, exchange.cold} <= names):
        matched_kW[exchange.hot] += exchange.duty_kW
        matched_kW[exchange.cold] += exchange.duty_kW
    return [duty for duty in included if matched_kW[duty.name] < (1 - 1e-6) * duty.curve.duty_kW]
