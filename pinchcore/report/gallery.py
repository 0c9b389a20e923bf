"""Every figure of a study as files: the chief drawings on top, and the others in a folder for each subject."""

import re
from collections.abc import Iterable, Iterator
from itertools import count
from posixpath import join

from matplotlib.figure import Figure

from pinchcore.networks.design import Design
from pinchcore.report.cases import HeatScale, chart_cases, list_cases, list_today_and_designs
from pinchcore.report.changes import build_change_charts
from pinchcore.report.figures import curves
from pinchcore.report.figures.networks import draw_grids
from pinchcore.report.figures.profiles import chart_profiles
from pinchcore.report.flowsheet.sheet import draw_flowsheets
from pinchcore.report.machines import build_machine_charts
from pinchcore.report.periods.charts import chart_periods, chart_tank, chart_targets
from pinchcore.report.periods.gantt import draw_gantt
from pinchcore.report.sheets.choices import chart_cost_against_units
from pinchcore.report.sheets.duties import list_plotted_duties
from pinchcore.report.sites import chart_site
from pinchcore.report.toolkit import AnyChart
from pinchcore.report.toolkit.drawing import drawing, plot_chart, render_figure
from pinchcore.study import Study, units_of

TOP = ""  # the folder that the user names


def render_figures(study: Study) -> list[tuple[str, bytes]]:
    """The relative path and the content of each figure, as SVG and as PNG."""
    files, taken = [], set[str]()
    with drawing():
        for folder, title, figure in _draw_figures(study):
            names = (join(folder, name_file(title)) + f"_{number}" * (number > 1) for number in count(1))
            taken.add(name := next(name for name in names if name not in taken))
            files += [(f"{name}.{kind}", render_figure(figure, kind)) for kind in ("svg", "png")]
    return files


def name_file(title: str) -> str:
    """A figure's file name, in lower case so that two names differ on every file system or on none.

    >>> name_file("Curve ../E-1: <Öl>"), name_file("Cost against ΔTmin")
    ('curve_e_1_öl', 'cost_against_dtmin')
    """
    return re.sub(r"[\W_]+", "_", title.replace("Δ", "d").casefold())[:56].strip("_")


def _draw_figures(study: Study) -> Iterator[tuple[str, str, Figure]]:
    """Each with its folder and its title."""
    units = units_of(study)
    yield from ((TOP, title, figure) for title, figure in draw_flowsheets(study))
    for design in list_today_and_designs(study):
        name, folder = design.title.lower(), _name_folder(design)
        yield from ((TOP, title, figure) for title, figure in draw_grids(design, name, units, study.today))
        yield from ((folder, f"{chart.title} {name}", plot_chart(chart, units)) for chart in chart_profiles(design))
    for duty in list_plotted_duties(study):
        yield "duties", f"Curve {duty.name}", plot_chart(curves.chart_duty(duty), units)
    if study.schedule and not study.schedule.is_steady:
        yield "periods", "Gantt chart", draw_gantt(study.schedule, units)
    for folder, charts in _list_charts(study):
        yield from ((folder, chart.title, plot_chart(chart, units)) for chart in charts)


def _list_charts(study: Study) -> Iterator[tuple[str, Iterable[AnyChart]]]:
    """Folder by folder."""
    if problem := study.problem:
        grand_composite = curves.chart_grand_composite(problem.targets, *curves.trace_placed_utilities(problem))
        yield TOP, (curves.chart_composites(problem.targets), grand_composite)
        yield "targets", [curves.chart_balanced_composites(problem)]
    elif study.schedule:
        yield "periods", (chart_targets(study.schedule), *chart_periods(study.schedule))
    if study.sweep:
        yield "targets", curves.sweep_charts(study.sweep)
    if study.schedule:
        yield "comparison", chart_cases(list_cases(study), HeatScale.of(study.schedule))
    if study.by_units:
        yield "comparison", [chart_cost_against_units(study)]
    if study.retrofit_steps:
        yield "comparison", [curves.chart_retrofit(study.retrofit_steps)]
    if study.site:
        yield "site", chart_site(study.site)
    if study.machines:
        yield "machines", build_machine_charts(study.machines)
    if study.process_changes:
        yield "changes", build_change_charts(study.process_changes)
    for design in list_today_and_designs(study):
        if design.recovery_kW and study.problem:
            yield _name_folder(design), [curves.chart_driving_force(design, design.title.lower())]
        if design.tank:
            yield _name_folder(design), chart_tank(design, design.tank, study.tank_sizes)


def _name_folder(design: Design) -> str:
    return f"networks/{name_file(design.title)}"
