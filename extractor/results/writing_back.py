"""Putting one of a study's networks back into the simulator."""

from collections.abc import Sequence
from pathlib import Path

from adapters.writers import Written, refuse_unwritable_copy, write_copy
from extractor.results import saving, seals
from pinchcore.errors import InputError
from pinchcore.networks.design import DesignKind
from pinchcore.notes import phrase
from pinchcore.plant.rebuild import Rebuild
from pinchcore.rebuilding import plan_rebuild
from pinchcore.study import Study


def choose_rebuild(study: Study, network: str | None = None, *, merges_stages: bool = True) -> Rebuild:
    """What to build for the named network, or else the user's own, or else the recommended one, perhaps today's."""
    if study.settings.get("stream_edit") or study.settings.get("exchanger_edit"):
        remedy = "Make them in the simulator, and run on the file that it then saves."
        raise InputError("the simulator's model does not have the corrections of its duties", remedy=remedy)
    designs = {design.name: design for design in (*study.designs, study.recommended) if design}
    design = designs.get(network) if network else designs.get(DesignKind.OWN.key, study.recommended)
    if design is None:
        cause = f'there is no network named "{network}"' if network and designs else "no network is recommended"
        raise InputError(cause, remedy=f"Name one of: {', '.join(designs)}." if designs else "Use `run`.")
    if not design.schedule.is_steady:
        raise InputError(
            "a simulator's model holds one steady state, and this network is for several periods",
            remedy="Leave the operating cases and the batch times out of the settings.",
        )
    rebuild = plan_rebuild(study, design, merges_stages=merges_stages)
    for step in (step for step in rebuild.steps if step.obstacle):
        raise InputError(
            phrase("the accepted change to {} cannot be written, as {}", step.unit, step.obstacle),
            remedy="Make it in the simulator, as the workbook's Build sheet says, and run the study on that.",
        )
    return rebuild


def refuse_unwritable_flowsheet(path: Path, sources: Sequence[Path], inputs: Sequence[Path]) -> None:
    """Raise InputError unless a copy of the study's one file can be written here."""
    if len(sources) != 1:
        remedy = "Run on each plant alone, or rebuild the site from the workbook's Build sheet."
        raise InputError("a study of several files cannot be written back", place=str(path), remedy=remedy)
    refuse_unwritable_copy(sources[0], path)
    saving.refuse_unwritable(path, inputs)


def copy_flowsheet(study: Study, source: Path, path: Path, network: str | None = None) -> Written:
    return write_copy(source, path, choose_rebuild(study, network))


def save_flowsheet(path: Path, copy: Written, inputs: Sequence[Path]) -> saving.Saved:
    """Once DWSIM has saved over a copy, it is the user's file, and a later run keeps it."""
    return {path: saving.save_file(path, copy.content, seals.ZIP if copy.is_archive else seals.XML, inputs)}
