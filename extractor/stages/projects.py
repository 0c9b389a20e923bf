"""A retrofit that its owner stops before the end of the list."""

from dataclasses import replace

from extractor.settings.schema import Settings
from extractor.stages.equipment_notes import write_equipment_notes
from pinchcore.networks.design import DesignKind
from pinchcore.notes import Notes, phrase
from pinchcore.study import Study


def stop_retrofit(study: Study, settings: Settings, notes: Notes) -> Study:
    """Leave out the projects after `last_project`, so that the advice and every file hold only those that are taken."""
    last, found = settings.last_project, study.retrofit_steps
    if last is None or last >= len(found):
        return study
    retrofit = replace(found[last - 1].design, kind=DesignKind.RETROFIT)
    designs = tuple(retrofit if design.kind is DesignKind.RETROFIT else design for design in study.designs)
    text = "The retrofit stops after project {} of {}, as {@last_project} asks. Its units leave room for the rest."
    notes.assumptions.append(phrase(text, last, len(found)))
    # The warnings about equipment must be of the units that are taken, as they then run.
    whole, taken = Notes(), Notes()
    write_equipment_notes([d for d in study.designs if d.kind is DesignKind.RETROFIT], study.today, settings, whole)
    write_equipment_notes([retrofit], study.today, settings, taken)
    notes.warnings[:] = [*(note for note in notes.warnings if note not in whole.warnings), *taken.warnings]
    return replace(study, designs=designs, retrofit_steps=found[:last])
