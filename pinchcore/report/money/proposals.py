"""What a machine or a change to the process costs and saves."""

from dataclasses import dataclass

from pinchcore.machines.proposal import Earnings, Proposal
from pinchcore.networks.design import Duties
from pinchcore.report.money.appraisal import find_payback, judge_payback
from pinchcore.report.money.ledger import Ledger, complete
from pinchcore.report.toolkit.formulas import add_up, below, most
from pinchcore.streams import Kind


@dataclass(frozen=True, slots=True)
class ProposalFigures(Earnings):
    """Those of a `Proposal`, under the same names."""

    @property
    def pays(self) -> float:
        """A condition."""
        return below(0, self.net_saving_per_year)

    @property
    def payback_years(self) -> float:
        """It means nothing unless something is saved; `payback` is for a cell."""
        return find_payback(self.capital_cost, self.saving_per_year)

    @property
    def payback(self) -> float | str:
        return judge_payback(self.capital_cost, self.saving_per_year)


def price_proposal(ledger: Ledger, proposal: Proposal) -> ProposalFigures:
    prices, bill = ledger.prices, ledger.price_bill(proposal.bill)
    was, now = ledger.list_target_loads(proposal.before), ledger.list_target_loads(proposal.after)

    def find_saved_MWh(kind: Kind, known: float) -> float:
        def add_up_kW(loads: Duties) -> float:
            return add_up(kW for utility, kW in loads if utility.kind == kind)

        return (add_up_kW(was) - add_up_kW(now)) * prices.hours / 1000 if known else 0.0

    before, after = (add_up(map(prices.price_purchase, own)) for own in proposal.exchangers)
    exchangers = complete(most(after - before, 0.0), proposal.exchanger_cost)
    co2_t_year = ledger.count_co2(was) - ledger.count_co2(now) - bill.co2_t_year
    return ProposalFigures(
        bill,
        find_saved_MWh("hot", proposal.heating_saved_MWh),
        find_saved_MWh("cold", proposal.cooling_saved_MWh),
        complete(ledger.add_bills(was) - ledger.add_bills(now), proposal.utility_saving_per_year),
        None if proposal.co2_saved_t_year is None else co2_t_year,
        exchangers,
        bill.annual_capital_cost + exchangers * prices.annuity,
    )
