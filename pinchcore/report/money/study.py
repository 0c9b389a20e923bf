"""The business case of a study, as `pinchcore.business` works it out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from pinchcore.business.recommendation import Project, Recommendation, list_projects
from pinchcore.business.saving import ROUNDING, Saving, find_recovered_kW
from pinchcore.business.sensitivity import VARIATIONS, Variation, list_bought_units, resize_unit
from pinchcore.existing.reuse import Reuse
from pinchcore.machines.proposal import Proposal
from pinchcore.networks.design import Design, Duties
from pinchcore.rating.equipment import Case
from pinchcore.report.money.appraisal import LiveAppraisal, find_payback, judge_payback
from pinchcore.report.money.ledger import Ledger, charge_yearly, is_same
from pinchcore.report.money.prices import Prices
from pinchcore.report.money.proposals import ProposalFigures, price_proposal
from pinchcore.report.toolkit.formulas import add_up, below, choose, name_cell
from pinchcore.study import Study


@dataclass(frozen=True, slots=True)
class LiveOutcome:
    """As `sensitivity.Outcome`."""

    variation: Variation
    saving_per_year: float
    extra_capital: float
    net_saving_per_year: float
    npv: float

    @property
    def payback_years(self) -> float:
        """It means nothing unless something is saved; `payback` is for a cell."""
        return find_payback(self.extra_capital, self.saving_per_year)

    @property
    def payback(self) -> float | str:
        return judge_payback(self.extra_capital, self.saving_per_year)


class Money(Ledger):
    """For a study that has a schedule. Any two give the same formulas."""

    def __init__(self, study: Study) -> None:
        assert study.schedule is not None
        super().__init__(Prices(study, study.schedule))
        self.study, self.periods, self._recommendation = study, study.schedule.periods, study.recommendation

    def name_design(self, design: Design) -> tuple[str, str]:
        earlier = enumerate(self.study.retrofit_steps[:-1], 1)
        number = next((number for number, step in earlier if step.design is design), None)
        return (f"project {number}", f"After project {number}") if number else super().name_design(design)

    def list_chief_figures(self) -> Iterator[float]:
        """The named figures that every workbook has, whichever of them its sheets show."""
        prices, costs = self.prices, self.study.schedule and self.study.schedule.basis.costs
        if appraisal := self.advice and self.advice.appraisal:
            yield from (appraisal.saving.total, appraisal.investment)
            yield name_cell("net present value", "Net present value of the recommendation", appraisal.npv)
        yield from (prices.hours, prices.carbon_price, prices.annuity)
        if costs and costs.process.source:
            yield from map(prices.read, costs.process.source.constants)

    @cached_property
    def advice(self) -> Recommendation | None:
        """The study's recommendation, in which every appraisal is a `LiveAppraisal`."""
        if (advice := self._recommendation) is None:
            return None
        appraisal = self.appraise(advice.baseline, advice.network, advice.reuse)
        projects = self._price_projects(advice.baseline, advice.projects)
        reuse = advice.reuse and self.price_reuse(advice.network, advice.reuse)
        return replace(advice, appraisal=appraisal, projects=projects, reuse=reuse)

    @cached_property
    def projects(self) -> tuple[Project, ...]:
        """The retrofit's, also where something else is recommended."""
        today = self.study.baseline
        return self._price_projects(today, list_projects(today, self.study.retrofit_steps)) if today else ()

    def _price_projects(self, today: Design, projects: Sequence[Project]) -> tuple[Project, ...]:
        totals = [self.appraise(today, project.network) for project in projects]
        added = [*totals[:1], *(total - before for before, total in pairwise(totals))]
        return tuple(
            replace(project, appraisal=own, running_total=total)
            for project, own, total in zip(projects, added, totals, strict=True)
        )

    def appraise(self, baseline: Design, design: Design, reuse: Reuse | None = None) -> LiveAppraisal:
        """With `reuse`, the investment is what is left to buy and to re-pipe."""
        before, after, advice = self.cost(baseline), self.cost(design), self._recommendation
        key, title = self.name_design(design)
        is_advice = advice is not None and advice.baseline is baseline and advice.reuse == reuse
        is_advice &= advice is not None and is_same(
            self.cost(advice.network).total_annual_cost, after.total_annual_cost
        )

        def name(figure: str, value: float) -> float:
            return name_cell(figure if is_advice else f"{figure} {key}", f"{title}: {figure}", value)

        capital = self.price_reuse(design, reuse).investment if reuse else after.capital_cost - before.capital_cost
        total = name("saving per year", before.operating_cost - after.operating_cost)
        recovery = add_up(self._price_recovery(baseline, design)) + (before.pumping_cost - after.pumping_cost)
        recovery = choose(below(ROUNDING * abs(before.operating_cost), abs(total - recovery)), recovery, total)
        carbon = name("carbon saving", before.carbon_cost - after.carbon_cost)
        saving = Saving(
            total, name("recovery saving", recovery), carbon, before.maintenance_cost - after.maintenance_cost
        )
        co2 = None if before.co2_t_year is None or after.co2_t_year is None else before.co2_t_year - after.co2_t_year
        return LiveAppraisal(name("investment", capital), saving, co2, design.problem.costs, self.prices)

    def _price_recovery(self, baseline: Design, design: Design) -> Iterator[float]:
        by_period = [find_recovered_kW(baseline, design, index) for index in range(len(baseline.networks))]
        for utility in dict.fromkeys(utility for recovered in by_period for utility in recovered):
            yield self.bill(utility, self.prices.average([recovered.get(utility, 0.0) for recovered in by_period]))

    def find_saving(self, design: Design) -> float:
        """As `Study.saving_per_year`."""
        baseline = self.study.baseline
        return self.cost(baseline).operating_cost - self.cost(design).operating_cost if baseline else 0.0

    def find_payback(self, design: Design) -> float | str:
        """For a cell, as `Study.payback_years`."""
        paid = self.cost(self.study.baseline).capital_cost if self.study.baseline else 0.0
        return judge_payback(self.cost(design).capital_cost - paid, self.find_saving(design))

    def find_reuse(self, design: Design) -> Reuse | None:
        reuse = self.study.reuse.get(design.name)
        return reuse and self.price_reuse(design, reuse)

    def price_case(self, case: Case, loads: Duties) -> float:
        """Loads of a rated case, for its hours."""
        return self.add_bills(loads, self.prices.count_case_hours(case.name, case.hours_per_year))

    def price_proposal(self, proposal: Proposal) -> ProposalFigures:
        return price_proposal(self, proposal)

    def vary_saving(self, advice: Recommendation) -> list[LiveOutcome]:
        """As `sensitivity.vary_saving`, for `self.advice`."""
        outcomes = []
        for variation in VARIATIONS:
            saving = advice.appraisal.saving.at_energy_prices(variation.energy_prices)
            capital, annual = self._resize(advice.network, variation.film_coefficients, advice.reuse)
            before, annual_before = self._resize(advice.baseline, variation.film_coefficients)
            extra = variation.capital * (capital - before)
            net_saving = saving - variation.capital * (annual - annual_before)
            outcomes.append(LiveOutcome(variation, saving, extra, net_saving, saving / self.prices.annuity - extra))
        return outcomes

    def vary_projects(self, advice: Recommendation) -> list[list[float]]:
        """As `sensitivity.vary_projects`."""
        stages = (replace(advice, network=each.network, appraisal=each.running_total) for each in advice.projects)
        totals = [[0.0] * len(VARIATIONS), *([each.npv for each in self.vary_saving(stage)] for stage in stages)]
        return [[npv - before for before, npv in zip(*pair, strict=True)] for pair in pairwise(totals)]

    def _resize(self, design: Design, films: float, reuse: Reuse | None = None) -> tuple[float, float]:
        """The capital at a multiple of the film coefficients, and what it comes to in a year."""
        totals, (key, title) = self.cost(design), self.name_design(design)
        capital, annual = totals.capital_cost, totals.annual_capital_cost
        if reuse:
            capital, annual = reuse.investment, reuse.total_annual_cost - totals.operating_cost
        resized = (resize_unit(design, unit, 1 / films) for unit in list_bought_units(design, reuse) if films != 1)
        charged = [self.charge_purchases(pair) for pair in resized if pair]
        if not (added := [(after - before, annuity) for (before, annuity), (after, _) in charged]):
            return capital, annual
        name, about = f"{key} at films {100 * films:.0f}", f"{title}, with {films:g} times the film coefficients"
        more = name_cell(f"more capital {name}", f"{about}: further capital", add_up(cost for cost, _ in added))
        is_alike = all(is_same(annuity, self.prices.annuity) for _, annuity in added)
        return capital + more, annual + (more * self.prices.annuity if is_alike else charge_yearly(added))
