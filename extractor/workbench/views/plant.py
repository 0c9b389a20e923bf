"""The plant as it was read: its duties, one of them in full, and the warnings."""

from adapters.row_edits import MOST_LISTED
from extractor.workbench.remedies import build_page_wording
from extractor.workbench.state import StudyState
from extractor.workbench.tables import TableName
from extractor.workbench.views.flowsheets import describe_today
from extractor.workbench.views.parts import Choice, Json, describe_chart, write_amount
from extractor.workbench.views.tables import describe_editable
from pinchcore.display.units import Units
from pinchcore.plant.duties import FoundDuty
from pinchcore.report.figures.curves import chart_duty
from pinchcore.report.lead import describe_scope
from pinchcore.report.sheets.duties import METHODS
from pinchcore.study import units_of

TABLES: dict[str, TableName] = {"streams": "stream_edit", "exchangers": "exchanger_edit"}


def describe_plant(state: StudyState, choice: Choice) -> Json:
    """Unasked, a file that shows its equipment opens on its flowsheet, and any other on its streams."""
    study, units, source = state.study, units_of(state.study), state.extraction.source
    is_drawn = study.flowsheet is not None or source.format == "exchanger list"
    page = choice.page if choice.page in (*TABLES, "flowsheet") else "flowsheet" if is_drawn else "streams"
    common = {
        "page": page,
        "scope": describe_scope(study, units) if study.duties else "Type a stream, or paste some rows.",
        "warnings": list(map(build_page_wording(units).word, study.warnings)),
    }
    if page in TABLES:
        return common | {"table": describe_editable(state, TABLES[page])}
    return common | {
        "drawing": describe_today(state, choice),
        "heads": [
            "Duty",
            "Type",
            *(units.titled(t, "temperature") for t in ("In", "Out")),
            units.titled("Heat", "power"),
        ],
        "duties": [_describe_row(duty, units) for duty in study.duties[:MOST_LISTED]],
        "unlisted": len(study.duties[MOST_LISTED:]),
    }


def _describe_row(duty: FoundDuty, units: Units) -> Json:
    figures = ("temperature", duty.t_in_C), ("temperature", duty.t_out_C), ("power", _find_heat_kW(duty))
    cells = ["" if value is None else units.number(quantity, value) for quantity, value in figures]
    return {"name": duty.name, "kind": duty.kind, "included": duty.included, "cells": cells}


def _find_heat_kW(duty: FoundDuty) -> float | None:
    return duty.curve.duty_kW if duty.curve.segments else duty.stated_duty_kW


def describe_duty(state: StudyState, choice: Choice) -> Json:
    """One duty's details. Empty if the file has no duty of that name."""
    study, units = state.study, units_of(state.study)
    if (
        duty := next(
            (duty for duty in (*study.duties, *state.extracted.study.duties) if duty.name == choice.duty), None
        )
    ) is None:
        return {}
    segments, word = duty.curve.segments, build_page_wording(units).word
    facts = {
        "Heat": write_amount("power", _find_heat_kW(duty), units),
        "Equipment": duty.equipment if duty.equipment != "stream" else "",
        "Fluid": duty.fluid,
        "Flow": write_amount("mass flow", duty.mass_flow_kg_s, units),
        "Curve from": METHODS.get(duty.curve.method, duty.curve.method) if segments else "",
        "Part of stream": duty.stream if duty.stream != duty.name else "",
        "Found at": " → ".join(filter(None, (duty.inlet_stream, duty.outlet_stream))) or duty.place,
    }
    remarks = duty.reason, duty.evidence, *study.remarks.get(duty.name, ())
    return {
        **_describe_row(duty, units),
        "facts": [(label, text) for label, text in facts.items() if text],
        "remarks": [word(remark) for remark in remarks if remark],
        "chart": describe_chart(chart_duty(duty), units) if segments else None,
    }
