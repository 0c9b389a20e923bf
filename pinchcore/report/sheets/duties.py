"""Where each duty came from, and how its segments follow its curve."""

from collections.abc import Callable

from pinchcore.notes import NoteLike
from pinchcore.plant.duties import FoundDuty
from pinchcore.report.figures.curves import chart_duty
from pinchcore.report.flowsheet.sheet import show_todays_flowsheet
from pinchcore.report.remedies import build_workbook_wording
from pinchcore.report.sheets.balance import write_balance
from pinchcore.report.toolkit import Book, Column, Page, Row, Toned
from pinchcore.study import Study

MOST_CURVES = 60
DOUBTFUL_MISMATCH = 0.1
METHODS = {"given": "as given", "file": "stored curve", "coolprop": "CoolProp", "linear": "straight line"}

DUTY_COLUMNS = (
    Column("Duty", widest=170),
    Column("Equipment"),
    Column("Type"),
    Column("Inlet", "temperature"),
    Column("Outlet", "temperature"),
    Column("Heat", "power"),
    Column("Mean CP", "capacity flow"),
    Column("Model's heat", "power", optional=True),
    Column("Method"),
    Column("Fluid", optional=True, widest=180),
    Column("Flow", "mass flow", optional=True),
    Column("Part of stream", optional=True, widest=150),
    Column("Found at", optional=True, widest=150),
)
CURVE_COLUMNS = (
    Column("Duty"),
    Column("Model"),
    Column("Phases"),
    Column("Segments", "count"),
    Column("Largest deviation", "difference"),
    Column("Heat used", "power"),
    Column("Model's heat", "power", optional=True),
    Column("Mismatch", "share", optional=True),
)


def write_duties(book: Book, study: Study) -> None:
    """How the file was read: each duty, the energy balance, and the curves."""
    if not (study.duties or study.balance or study.flowsheet) or _repeats_streams(study):
        return
    word = build_workbook_wording(study).word
    changed = "with the accepted change to the process. Any energy balance is the file's"
    source = changed if study.unchanged else "as found in the file"
    page = book.page("Duties", "Duties", f"Each heated or cooled side of each unit, {source}.")
    if study.duties:
        page.table(DUTY_COLUMNS, map(_tabulate_duty, study.duties))
    remarks = [(duty.name, [remark]) for duty in study.duties if (remark := _write_remark(duty, study, word))]
    if others := study.remarks.get(""):
        remarks.append(("Others", list(map(word, others))))
    if remarks:
        page.heading("Remarks")
        page.entries(remarks)
    if not study.diagnosis:
        show_todays_flowsheet(page, study)
    write_balance(page, study)
    _write_curves(page, study)


def _repeats_streams(study: Study) -> bool:
    """Whether the sheet would only repeat a plain stream table, beside results that matter more."""
    is_plain = all(duty.included and duty.curve.method == "given" for duty in study.duties)
    has_notes = any(study.remarks.values()) or any(duty.evidence for duty in study.duties)
    return study.schedule is not None and not (study.is_plant or study.flowsheet) and is_plain and not has_notes


def _write_remark(duty: FoundDuty, study: Study, word: Callable[[NoteLike], str]) -> str:
    """Why it is left out, why it is believed, and what is in doubt about it."""
    why = "" if duty.included else f"Left out: {word(duty.reason)}".removesuffix(": ")
    evidence = f"Evidence: {duty.evidence}" * bool(duty.evidence)
    parts = filter(None, (why, evidence, *map(word, study.remarks.get(duty.name, ()))))
    return " ".join(f"{part.removesuffix('.')}." for part in parts)


def _tabulate_duty(duty: FoundDuty) -> Row:
    curve, span = duty.curve, 0.0
    if curve.segments:
        span = abs(curve.segments[0].t_start_C - curve.segments[-1].t_end_C)
    heat = curve.duty_kW if curve.segments else duty.stated_duty_kW
    origin = " → ".join(filter(None, (duty.inlet_stream, duty.outlet_stream))) or duty.place
    values = (
        *(duty.name, duty.equipment, duty.kind, duty.t_in_C, duty.t_out_C, heat),
        heat / span if heat and span > 0.05 else None,
        curve.model_duty_kW,
        METHODS.get(curve.method, curve.method) if curve.segments else "",
        *(duty.fluid, duty.mass_flow_kg_s, duty.stream if duty.stream != duty.name else "", origin),
    )
    return values if duty.included else [Toned(value, "muted") for value in values]


def list_curved_duties(study: Study) -> list[FoundDuty]:
    """The duties that a model or the simulator gave a curve, and that bend or change phase."""
    return [
        duty
        for duty in study.duties
        if duty.included
        and duty.curve.method not in ("given", "linear")
        and (len(duty.curve.segments) > 1 or duty.curve.segments[0].phase in ("boiling", "condensing"))
    ]


def list_plotted_duties(study: Study) -> list[FoundDuty]:
    duties = list_curved_duties(study)
    largest = {duty.name for duty in sorted(duties, key=lambda duty: -duty.curve.duty_kW)[:MOST_CURVES]}
    return [duty for duty in duties if duty.name in largest]


def _write_curves(page: Page, study: Study) -> None:
    if not (duties := list_curved_duties(study)):
        return
    note = (
        "The file's heat and end temperatures are kept; a property model gives only the shape between them. "
        "The deviation is the segments' from that shape, and the mismatch is the model's own heat against the file's."
    )
    page.heading("Heating and cooling curves", note)
    page.table(CURVE_COLUMNS, map(_tabulate_curve, duties))
    page.heading("Segments over each curve", f"The {MOST_CURVES} largest are shown." * (len(duties) > MOST_CURVES))
    page.charts(*map(chart_duty, list_plotted_duties(study)), across=5, height=250)


def _tabulate_curve(duty: FoundDuty) -> Row:
    curve, mismatch = duty.curve, None
    if curve.model_duty_kW is not None and duty.stated_duty_kW:
        share = curve.model_duty_kW / duty.stated_duty_kW - 1
        mismatch = Toned(share, "warning" if abs(share) > DOUBTFUL_MISMATCH else "plain")
    phases = ", ".join(dict.fromkeys(segment.phase for segment in curve.segments))
    model, deviation = (
        curve.model or METHODS.get(curve.method, curve.method),
        curve.deviation_K if curve.points else None,
    )
    return duty.name, model, phases, len(curve.segments), deviation, curve.duty_kW, curve.model_duty_kW, mismatch
