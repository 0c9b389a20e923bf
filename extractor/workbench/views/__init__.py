"""What each view of the page shows, with every figure worked out, converted and worded here."""

from collections.abc import Callable

from extractor.workbench.state import StudyState
from extractor.workbench.views.flowsheets import describe_integrated
from extractor.workbench.views.grid import describe_grid
from extractor.workbench.views.networks import describe_networks
from extractor.workbench.views.overview import describe_notes
from extractor.workbench.views.parts import Choice, Json
from extractor.workbench.views.plant import describe_duty, describe_plant
from extractor.workbench.views.results import describe_results
from extractor.workbench.views.settings import describe_settings
from extractor.workbench.views.targets import describe_curves, describe_targets

VIEWS: dict[str, Callable[[StudyState, Choice], Json]] = {
    "plant": describe_plant,
    "duty": describe_duty,
    "targets": describe_targets,
    "curves": describe_curves,
    "settings": describe_settings,
    "networks": describe_networks,
    "grid": describe_grid,
    "flowsheet": describe_integrated,
    "results": describe_results,
    "notes": describe_notes,
}
