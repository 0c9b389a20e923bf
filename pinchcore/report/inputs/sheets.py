"""The input sheets, in order."""

from collections.abc import Iterable

from pinchcore.report.inputs.drawing import write_drawing
from pinchcore.report.inputs.network import choose_network, write_editable_network
from pinchcore.report.inputs.origin import write_origin
from pinchcore.report.inputs.settings import write_settings
from pinchcore.report.inputs.streams import write_exchanges, write_streams
from pinchcore.report.inputs.tables import InputSheets
from pinchcore.report.inputs.utilities import write_utility_data
from pinchcore.report.inputs.watch import holds_number
from pinchcore.report.money import Money
from pinchcore.report.toolkit import Book
from pinchcore.setting_descriptions import Keys
from pinchcore.study import Study


def write_inputs(book: Book, study: Study, named: Iterable[Keys]) -> None:
    if study.schedule:
        book.workings.keep(*Money(study).list_chief_figures())
    sheets, network, study = InputSheets(book), choose_network(study), study.as_given
    write_streams(sheets, study)
    write_utility_data(sheets, study)
    if study.is_plant:
        write_exchanges(sheets, study)
    if network:
        write_editable_network(sheets, study, network)
    write_settings(sheets, study, named)
    write_origin(sheets, study, network)
    if study.flowsheet:
        write_drawing(sheets, study.flowsheet)
    if study.schedule and not study.schedule.is_steady and (hours := Money(study).prices.add_up_hours()):
        limits = study.setting_descriptions["hours_per_year",].limits
        sheets.watch.require(holds_number(hours, limits, may_be_blank=False), "The hours of a year in all")
    sheets.finish()
