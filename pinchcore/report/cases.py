"""The cases of a study side by side: today or no recovery, the targets and each network."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pinchcore.display.units import Units
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.flaws import find_flaws
from pinchcore.networks.steam_use import NOTHING_KW, balance_steam
from pinchcore.periods.schedule import Schedule
from pinchcore.periods.year import average_over_time, sum_year_at_targets
from pinchcore.report.toolkit import Axis, Bars, Column, Row, Toned, colours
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

    def column(self, title: str) -> Column:
        return Column(title + self.suffix, self.quantity, optional=True)


def describe_heat(mean_kW: float, schedule: Schedule, units: Units) -> str:
    scale = HeatScale.of(schedule)
    return units.amount(scale.quantity, mean_kW * scale.factor) + scale.suffix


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
    chosen = study.recommended
    if study.today and study.diagnosis:
        areas = (math.inf if finding.area_m2 is None else finding.area_m2 for finding in study.diagnosis.findings)
        cases = [replace(_describe_design(study.today, chosen), area_m2=sum(areas), shells=None)]
    else:
        cases = [_describe_design(study.no_recovery, chosen) if study.no_recovery else describe_loads(study, schedule)]
    cases += describe_targets(study, schedule)
    if (site := study.site) and not (site.is_the_target or site.period):
        heating = site.utility_kW("hot")
        recovery = total_duty_kW(site.problem.streams, "cold") - heating
        case = ComparedCase("Site target", heating, site.utility_kW("cold"), recovery, short_name="Site")
        cases.append(replace(case, operating_cost=site.utility_cost))
    for design in list_shown_designs(study):
        payback, reuse = study.payback_years(design), study.reuse.get(design.name)
        cases.append(
            replace(
                _describe_design(design, chosen),
                saving_per_year=study.saving_per_year(design),
                payback_years="no saving" if payback is None else payback,
                capital_after_reuse=reuse.capital_to_buy if reuse else None,
                breaching_units=len(find_flaws(design, study.today).breaching_units),
            )
        )
    # Where the heating has no factor, a lone zero for a case that needs none would mislead.
    lacks_factor = study.no_recovery is not None and study.no_recovery.co2_t_year is None
    return [replace(case, co2_t_year=None) if lacks_factor and not case.co2_t_year else case for case in cases]


def _describe_design(design: Design, recommended: Design | None) -> ComparedCase:
    steam = balance_steam(design)
    used, left = sum(level.used_kW for level in steam), sum(level.surplus_kW for level in steam)
    energy = design.net_utility_kW("hot"), design.net_utility_kW("cold"), design.recovery_kW + used
    equipment = len(design.units), design.area_m2, design.tank.volume_m3 if design.tank else None
    costs = design.capital_cost, design.operating_cost, design.total_annual_cost
    return replace(
        ComparedCase(design.title, *energy, *equipment, *costs, design.co2_t_year),
        steam_used=used if used > NOTHING_KW else None,
        steam_left=left if left > NOTHING_KW else None,
        shells=sum(unit.shells for unit in design.units),
        short_name=_LABELS.get(design.kind, ""),
        is_recommended=design is recommended,
    )


def describe_loads(study: Study, schedule: Schedule) -> ComparedCase:
    """No recovery, where its heaters and coolers are not sized."""
    heating = cooling = 0.0
    for period, share in zip(schedule.periods, schedule.year_shares, strict=True):
        streams = study.streams if schedule.is_steady else period.problem.streams  # without an accepted machine's
        heating += share * total_duty_kW(streams, "cold")
        cooling += share * total_duty_kW((stream for stream in streams if not stream.soft), "hot")
    return ComparedCase(DesignKind.NO_RECOVERY.title, heating, cooling, 0.0, short_name="None")


def describe_targets(study: Study, schedule: Schedule) -> list[ComparedCase]:
    """The target; the same without the rules, where those cost energy; and a batch's with ideal storage."""
    case, costs = _describe_target(TARGET, schedule), study.cost_targets
    if costs:
        figures = "units", "shells", "area_m2", "capital_cost", "operating_cost", "total_annual_cost", "co2_t_year"
        saving = study.baseline.operating_cost - costs.operating_cost if study.baseline else None
        case = replace(case, **{field: getattr(costs, field) for field in figures}, saving_per_year=saving)
    elif not schedule.is_steady:
        case = _add_running_costs(case, schedule)
    elif not schedule.ruled_targets.is_raised:
        case = replace(case, units=schedule.basis.targets.units)
    cases = [case]
    if schedule.ruled_targets.is_raised:
        heating, cooling, recovery = map(schedule.mean_target_kW, ("hot_utility_kW", "cold_utility_kW", "recovery_kW"))
        cases.append(ComparedCase(FREE_TARGET, heating, cooling, recovery, short_name="No rules"))
    if schedule.cycle_h:
        average = Schedule.steady(average_over_time(schedule))
        cases.append(
            replace(_add_running_costs(_describe_target(AVERAGE_TARGET, average), average), short_name="Time-average")
        )
    return cases


def _describe_target(name: str, schedule: Schedule) -> ComparedCase:
    targets = schedule.net_targets
    return ComparedCase(name, targets.hot_utility_kW, targets.cold_utility_kW, targets.recovery_kW)


def _add_running_costs(case: ComparedCase, schedule: Schedule) -> ComparedCase:
    year, machines = sum_year_at_targets(schedule.problems), schedule.basis.machines
    return replace(
        case, operating_cost=year.utility_cost + machines.operating_cost, co2_t_year=machines.add_co2(year.co2_t)
    )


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
