"""The list of exchangers, and the page of each."""

from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from pinchcore.display.units import Units
from pinchcore.errors import InputError
from pinchcore.networks.design import Design, DesignKind
from pinchcore.report.data_sheets.construction import describe_type, write_design_conditions, write_geometry
from pinchcore.report.data_sheets.form import DataSheetForm
from pinchcore.report.data_sheets.performance import write_fluids, write_heat_release, write_transfer
from pinchcore.report.data_sheets.specification import Specification, list_specifications
from pinchcore.report.toolkit import Book, Column
from pinchcore.study import Study, units_of

CAUTION = "Preliminary: for enquiry, not for construction. It does not replace the maker's rating."
LIST_COLUMNS = (
    Column("Item"),
    Column("Work"),
    Column("Hot"),
    Column("Cold"),
    Column("Type"),
    Column("Duty", "power"),
    Column("Area to buy", "area"),
    Column("Not designed, since", optional=True),
)


def write_data_sheets(study: Study, path: Path | BinaryIO, design: Design | None = None, unit: str = "") -> None:
    """Of a network of the study; unasked, the user's own, or else the best change that was found.

    With `unit`, of that exchanger alone.
    """
    design = design or study.find_design(DesignKind.OWN) or study.best_design
    if design is None:
        raise InputError("there is no network to write data sheets for", remedy="Design one, or give your own.")
    specifications = [each for each in list_specifications(study, design) if unit in ("", each.unit.exchanger.id)]
    if not specifications:
        exchanger = f"exchanger {unit}".strip()
        cause = f'the network "{design.title}" has no new or changed {exchanger}, and so no data sheet'
        raise InputError(cause, remedy="Choose or design another network, such as practical.")
    book, source = Book(units_of(study)), f"{study.source_name}, network: {design.title}"
    overview = book.page("Exchangers", "New and changed exchangers", f"{source}. {CAUTION}")
    overview.table(LIST_COLUMNS, map(list_item, specifications), freeze=True)
    for specification in specifications:
        _write_sheet(book, specification, source)
    book.save(path)


def list_item(specification: Specification) -> tuple[str | float | None, ...]:
    exchanger, area_m2 = specification.unit.exchanger, specification.unit.new_area_m2
    names = exchanger.id, specification.work, exchanger.hot, exchanger.cold, describe_type(specification)
    return (
        *names,
        specification.service.duty_kW,
        None if specification.has_one_fluid else area_m2,
        specification.why_no_design,
    )


def _write_sheet(book: Book, specification: Specification, source: str) -> None:
    exchanger = specification.unit.exchanger
    form = DataSheetForm(book, exchanger.id, f"Heat exchanger data sheet: {exchanger.id}", CAUTION)
    form.row("Plant", "", source)
    form.row("Service", "", f"From {exchanger.hot} to {exchanger.cold}", tone="strong")
    form.row("Type", "", f"{specification.work}: {describe_type(specification)}")
    write_fluids(form, specification)
    write_transfer(form, specification)
    if specification.unit.new_area_m2:
        write_design_conditions(form, specification, book.units)
    write_geometry(form, specification)
    write_heat_release(form, specification)
    form.band("Remarks")
    for warning in _list_warnings(specification):
        form.remark(warning, "warning")
    for remark in _list_remarks(specification, book.units):
        form.remark(remark)


def _list_warnings(specification: Specification) -> Iterator[str]:
    hardware = specification.unit.hardware
    if specification.why_no_design:
        yield f"Not designed, since {specification.why_no_design}."
    if hardware and (over := hardware.sides_over_allowed_drop):
        yield f"No standard size keeps the allowed pressure drop of the {' and the '.join(over)} fluid."
    elif hardware and hardware.breaks_limits:
        yield "No standard size keeps the usual limits of velocity or circulation. This is the nearest."


def _list_remarks(specification: Specification, units: Units) -> Iterator[str]:
    unit = specification.unit
    owned, duty = units.amount("area", unit.exchanger.owned_area_m2), units.amount("power", unit.exchanger.duty_kW)
    if unit.exchanger.owned_area_m2 and unit.hardware:
        yield f"This is added in series, at the cold end of the existing {owned}. Together they pass {duty}."
    elif unit.exchanger.owned_area_m2 and unit.new_area_m2:
        yield f"This is the whole service: the existing {owned}, and {units.amount('area', unit.new_area_m2)} to add."
    elif unit.exchanger.owned_area_m2:
        yield f"This is the new service of the existing {owned}. Check that its design conditions and materials suit."
    if specification.period:
        yield f"It is sized for its hardest period, {specification.period}, which is the one shown."
    if unknown := [side.name for side in specification.sides if side.pressure_bar is None and side.place != "Air"]:
        yield f"Add the working and the design pressure of {' and '.join(unknown)}, which the study does not know."
    if unit.new_area_m2:
        yield "Design conditions are usual margins over working ones. Check them for relief, start-up and cleaning."
