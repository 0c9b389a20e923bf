"""What else could be changed: the process itself, and machines."""

from pinchcore.report.changes.charts import build_change_charts
from pinchcore.report.changes.sheet import write_changes
from pinchcore.report.changes.wording import list_acceptances, list_change_findings

__all__ = ["build_change_charts", "list_acceptances", "list_change_findings", "write_changes"]
