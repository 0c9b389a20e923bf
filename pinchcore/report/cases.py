"""The cases of a study side by side: today or no recovery, the targets and each network."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from pinchcore.display.units import Units
from pinchcore.networks.design import Design, DesignKind, Duties
from pinchcore.networks.flaws import find_flaws
from pinchcore.networks.steam_use import NOTHING_KW, balance_steam
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.year import average_over_time, sum_year_at_targets
from pinchcore.problem import Problem
from pinchcore.report.money import Money
from pinchcore.report.money.ledger import complete
from pinchcore.report.toolkit import Axis, Bars, Column, Row, Toned, colours
from pinchcore.report.toolkit.cells import UNBOUNDED
from pinchcore.report.toolkit.formulas import add_up
from pinchcore.report.toolkit.sentences import write_amount
from pinchcore.streams import total_duty_kW
from pinchcore.study import Study

TARGET, FREE_TARGET, AVERAGE_TARGET = "Target", "Target without rules", "Time-average target"
_LABELS = {DesignKind.NO_RECOVERY: "None", DesignKind.MAX_RECOVERY: "Max.", DesignKind.STORAGE: "Storage"}
_HEAT_TITLES = {
    "heating": "Heating",
    "cooling": "Cooling",
    "recovery": "Heat recovered",
    "steam_used": "Steam raised and used",
    "steam_left": "Steam left over",
}
_OTHER_COLUMNS = {
    "units": Column("Units", "count", optional=True),
    "shells": Column("Shells", "count", optional=True),
    "breaching_units": Column("Units against the rules of practice", "count", optional=True),
    "area_m2": Column("Area", "area", optional=True),
    "tank_m3": Column("Tank", "volume", optional=True),
    "capital_cost": Column("Capital cost", "money", optional=True),
    "operating_cost": Column("Operating cost", "annual money", optional=True),
    "total_annual_cost": Column("Total annual cost", "annual money", optional=True),
    "co2_t_year": Column("CO₂", "emissions", optional=True),
    "saving_per_year": Column("Operating cost saved", "annual money", optional=True),
    "payback_years": Column("Payback", "years", optional=True),
    "capital_after_reuse": Column("Capital left after reuse", "money", optional=True),
}


@dataclass(frozen=True, slots=True)
class HeatScale:
    """How a mean heat flow is shown: as it is for a steady plant, and otherwise as the energy of a year."""

    quantity: str = "power"
    factor: float = 1.0  # on the mean flow in kW
    suffix: str = ""

    @classmethod
    def of(cls, schedule: Schedule) -> "HeatScale":
        return (
            cls() if schedule.is_steady else cls("annual energy", schedule.basis.costs.hours_per_year / 1000, " a year")
        )

    @classmethod
    def following(cls, money: Money) -> "HeatScale":
        """With the hours of a workbook's input cells."""
        scale = cls.of(money.study.schedule) if money.study.schedule else cls()
        return replace(scale, factor=money.prices.hours / 1000) if scale.suffix else scale

    def write(self, mean_kW: float, units: Units) -> str:
        return write_amount(units, self.quantity, mean_kW * self.factor) + self.suffix

    def column(self, title: str) -> Column:
        return Column(title + self.suffix, self.quantity, optional=True)


def describe_heat(mean_kW: float, schedule: Schedule, units: Units) -> str:
    return HeatScale.of(schedule).write(mean_kW, units)


@dataclass(frozen=True, slots=True)
class ComparedCase:
    """Steam that is raised and used counts as recovered, and neither as heating nor as cooling."""

    name: str
    heating: float  # a mean in kW, as are the other heats
    cooling: float
    recovery: float
    units: int | None = None
    area_m2: float | None = None
    tank_m3: float | None = None
    capital_cost: float | None = None
    operating_cost: float | None = None
    total_annual_cost: float | None = None
    co2_t_year: float | None = None
    saving_per_year: float | None = None
    payback_years: float | str | None = None
    capital_after_reuse: float | None = None
    steam_used: float | None = None
    steam_left: float | None = None
    shells: int | None = None
    breaching_units: int | None = None
    short_name: str = ""  # where the name is too long to stand upright under a narrow bar
    is_recommended: bool = False


def tabulate_cases(
    cases: Sequence[ComparedCase], scale: HeatScale, fields: Sequence[str] = (*_HEAT_TITLES, *_OTHER_COLUMNS)
) -> tuple[tuple[Column, ...], list[Row]]:
    """The columns and the rows, with the name and those fields of each case."""

    def show(case: ComparedCase, field: str) -> Toned:
        value = getattr(case, field)
        value = value * scale.factor if value and field in _HEAT_TITLES else value
        return Toned(value, "chosen" if case.is_recommended else "plain")

    columns = (_OTHER_COLUMNS.get(field) or scale.column(_HEAT_TITLES[field]) for field in fields)
    return (Column("Case"), *columns), [[show(case, field) for field in ("name", *fields)] for case in cases]


def list_shown_designs(study: Study) -> list[Design]:
    """The designs to show, the retrofit first. One in which no project pays is today's plant, and is not."""
    shown = (design for design in study.designs if design.kind is not DesignKind.RETROFIT or study.retrofit_steps)
    return sorted(shown, key=lambda design: design.kind is not DesignKind.RETROFIT)


def list_today_and_designs(study: Study) -> list[Design]:
    return [*([study.today] if study.today else []), *list_shown_designs(study)]


def list_cases(study: Study) -> list[ComparedCase]:
    """The plants and designs that are compared. Heat flows are means over the hours of the schedule's basis."""
    if (schedule := study.schedule) is None:
        return []
    money = Money(study)
    if study.today and study.diagnosis:
        areas = (math.inf if finding.area_m2 is None else finding.area_m2 for finding in study.diagnosis.findings)
        cases = [replace(_describe_design(study.today, money), area_m2=sum(areas), shells=None)]
    else:
        cases = [_describe_design(study.no_recovery, money) if study.no_recovery else describe_loads(study, schedule)]
    cases += describe_targets(study, schedule)
    if (site := study.site) and not (site.is_the_target or site.period):
        heating = site.utility_kW("hot")
        recovery = total_duty_kW(site.problem.streams, "cold") - heating
        case = ComparedCase("Site target", heating, site.utility_kW("cold"), recovery, short_name="Site")
        cases.append(replace(case, operating_cost=complete(money.add_bills(site.net_duties), site.utility_cost)))
    for design in list_shown_designs(study):
        reuse = money.find_reuse(design)
        cases.append(
            replace(
                _describe_design(design, money),
                saving_per_year=money.find_saving(design),
                payback_years=money.find_payback(design),
                capital_after_reuse=reuse.capital_to_buy if reuse else None,
                breaching_units=len(find_flaws(design, study.today).breaching_units),
            )
        )
    # Where the heating has no factor, a lone zero for a case that needs none would mislead.
    lacks_factor = study.no_recovery is not None and study.no_recovery.co2_t_year is None
    return [replace(case, co2_t_year=None) if lacks_factor and not case.co2_t_year else case for case in cases]


def _describe_design(design: Design, money: Money) -> ComparedCase:
    totals, steam, average = money.cost(design), balance_steam(design), money.prices.average
    heating, used = totals.net_utility_kW("hot"), sum(level.used_kW for level in steam)
    used = complete(average(design.service_kW("heater")) - heating, used) if used > NOTHING_KW else 0.0
    left = complete(add_up(kW for u, kW in totals.net_duties if u.raises), sum(level.surplus_kW for level in steam))
    recovery = complete(average(design.service_kW("process")) + average(design.service_kW("draw")), design.recovery_kW)
    equipment = len(design.units), design.area_m2, design.tank.volume_m3 if design.tank else None
    costs = totals.capital_cost, totals.operating_cost, totals.total_annual_cost, totals.co2_t_year
    return replace(
        ComparedCase(design.title, heating, totals.net_utility_kW("cold"), recovery + used, *equipment, *costs),
        steam_used=used or None,
        steam_left=left if left > NOTHING_KW else None,
        shells=sum(unit.shells for unit in design.units),
        short_name=_LABELS.get(design.kind, ""),
        is_recommended=design is money.study.recommended,
    )


def describe_loads(study: Study, schedule: Schedule) -> ComparedCase:
    """No recovery, where its heaters and coolers are not sized."""
    # A steady plant's are without an accepted machine's.
    by_period = [study.streams if schedule.is_steady else period.problem.streams for period in schedule.periods]
    average = Money(study).prices.average
    heating = average([total_duty_kW(streams, "cold") for streams in by_period])
    cooling = average([total_duty_kW((each for each in streams if not each.soft), "hot") for streams in by_period])
    return ComparedCase(DesignKind.NO_RECOVERY.title, heating, cooling, 0.0, short_name="None")


def describe_targets(study: Study, schedule: Schedule) -> list[ComparedCase]:
    """The target; the same without the rules, where those cost energy; and a batch's with ideal storage."""
    money, problems = Money(study), [period.problem for period in schedule.periods]
    case = _describe_target(TARGET, schedule, "net_targets", money)
    if study.cost_targets:
        costs = money.price_target(study.cost_targets, schedule.basis)
        figures = "units", "shells", "area_m2", "capital_cost", "operating_cost", "total_annual_cost", "co2_t_year"
        saving = money.cost(study.baseline).operating_cost - costs.operating_cost if study.baseline else None
        case = replace(case, **{field: getattr(costs, field) for field in figures}, saving_per_year=saving)
    elif not schedule.is_steady:
        case = _price_loads(case, money.list_target_loads(problems), schedule.problems, money)
    elif not schedule.ruled_targets.is_raised:
        case = replace(case, units=schedule.basis.targets.units)
    cases = [case]
    if schedule.ruled_targets.is_raised:
        cases.append(replace(_describe_target(FREE_TARGET, schedule, "targets", money), short_name="No rules"))
    if schedule.cycle_h:
        cases.append(_describe_time_average(schedule, money))
    return cases


def _describe_target(name: str, schedule: Schedule, kind: str, money: Money) -> ComparedCase:
    """`kind` names the targets of a `Problem`."""
    by_period = [getattr(each.problem, kind) if each.problem.streams else None for each in schedule.periods]
    keys = "hot_utility_kW", "cold_utility_kW", "recovery_kW"
    heating, cooling, recovery = (money.prices.average([getattr(each, key, 0.0) for each in by_period]) for key in keys)
    return ComparedCase(name, heating, cooling, recovery)


def _describe_time_average(schedule: Schedule, money: Money) -> ComparedCase:
    """Its flows are means over the year already, so they are spread evenly over the periods."""
    problem, count = average_over_time(schedule), len(schedule.periods)
    batches = money.prices.average([1 / sum(schedule.year_shares)] * count)
    targets = problem.net_targets
    heats = targets.hot_utility_kW, targets.cold_utility_kW, targets.recovery_kW
    heating, cooling, recovery = (batches * kW for kW in heats)
    loads = tuple((utility, batches * kW) for utility, kW in problem.placement.net_duties)
    case = ComparedCase(AVERAGE_TARGET, heating, cooling, recovery, short_name="Time-average")
    return _price_loads(case, loads, [problem], money)


def _price_loads(case: ComparedCase, loads: Duties, problems: Sequence[Problem], money: Money) -> ComparedCase:
    machines, has_co2 = money.price_machines(problems[0].machines), sum_year_at_targets(problems).co2_t is not None
    return replace(
        case,
        operating_cost=money.add_bills(loads) + machines.operating_cost,
        co2_t_year=money.count_co2(loads) + machines.co2_t_year if has_co2 else None,
    )


def explain_cases(study: Study, cases: Sequence[ComparedCase]) -> str:
    return " ".join(_list_explanations(study, cases))


def _list_explanations(study: Study, cases: Sequence[ComparedCase]) -> Iterator[str]:
    if any(case.steam_used for case in cases):
        yield "Heating is what must be bought, after the steam that the process raises for its own heaters."
    if study.today:
        yield "Savings are against today's plant, which is taken to be paid for."
        if new := [design.title for design in study.designs if design.kind.is_for_new_plant]:
            yield f"Designed as a new plant, with every unit bought: {', '.join(new)}."
    else:
        yield "Savings and payback are against a new plant with no recovery."
    if any(case.name == FREE_TARGET for case in cases):
        yield f'"{FREE_TARGET}" is what could be reached if any stream could meet any other.'
    if study.schedule and study.cost_targets:
        yield "The target's units, area and costs are estimates, with utilities placed at least cost."
        problem = study.schedule.basis
        if study.cost_targets.units != problem.targets.units and not problem.placement.balance:
            yield f"With one utility of each kind it is {problem.targets.units} units."
    if any(case.area_m2 == math.inf for case in cases):
        yield f'"{UNBOUNDED.capitalize()}" stands where temperatures touch or cross.'


def chart_cases(cases: Sequence[ComparedCase], scale: HeatScale) -> list[Bars]:
    heating, cooling = [case.heating * scale.factor for case in cases], [case.cooling * scale.factor for case in cases]
    energy = ("Heating", heating, colours.HOT), ("Cooling", cooling, colours.COLD)
    axis = Axis("In a year" if scale.suffix else "Heat flow", scale.quantity)
    charts = [Bars("Utility use", axis, tuple(case.short_name or case.name for case in cases), energy)]
    costed = [
        (case.short_name or case.name, case.operating_cost, case.total_annual_cost - case.operating_cost)
        for case in cases
        if case.operating_cost is not None and case.total_annual_cost is not None and case.total_annual_cost < math.inf
    ]
    if costed:
        names, operating, capital = zip(*costed, strict=True)
        costs = ("Operating", operating, colours.INK), ("Capital", capital, colours.MIST)
        charts.append(Bars("Total annual cost", Axis("Cost", "annual money"), names, costs, is_stacked=True))
    return charts
