"""A study's money as formulas on the workbook's input cells: the same networks and loads, at whatever prices.

Each figure has the evaluator's value, so the terminal and the page may show it too.
"""

from pinchcore.report.money.appraisal import LiveAppraisal, judge_payback
from pinchcore.report.money.cells import describe_edits, mark_as_run
from pinchcore.report.money.ledger import Ledger, Totals, describe_fixed_sums, locate_optimum, show_priced
from pinchcore.report.money.prices import Prices
from pinchcore.report.money.proposals import ProposalFigures
from pinchcore.report.money.study import LiveOutcome, Money

__all__ = [
    "Ledger",
    "LiveAppraisal",
    "LiveOutcome",
    "Money",
    "Prices",
    "ProposalFigures",
    "Totals",
    "describe_edits",
    "describe_fixed_sums",
    "judge_payback",
    "locate_optimum",
    "mark_as_run",
    "show_priced",
]
