"""A result workbook, edited as a user would."""

from openpyxl import load_workbook

from extractor.settings.files import validate_settings
from extractor.stages.own import add_own_network
from pinchcore.networks.effort import Effort
from pinchcore.notes import Notes
from pinchcore.report.workbook import write_workbook
from tests.pinchcore.report.studies import cell, targeted


class Editor:
    def __init__(self, study, folder):
        self.path = folder / "result.xlsx"
        write_workbook(study, self.path)
        self.book = load_workbook(self.path)

    def set(self, sheet, label, header, value, skip=0):
        (found := cell(self.book, sheet, label, header, skip)).value = value
        return found

    def study(self):
        self.book.save(self.path)
        return targeted(self.path)

    def with_own(self, *, keeps_areas=False):
        """The study as `run` gives it, but with no designed network."""
        study, self.notes = self.study(), Notes()
        settings = validate_settings(study.settings, "settings")
        return add_own_network(study, settings, self.notes, Effort(scale=0.02), keeps_areas=keeps_areas)
