"""The first stage of a study: from a file's duties to segmented streams."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from adapters.fluids import build_heating_curve, find_duty_kind
from adapters.records import Duty, Fluid, FluidOptions, Source
from extractor.plant.balance import balance_plant
from extractor.plant.curves.reactors import trace_reactor
from extractor.plant.following import link_streams
from extractor.plant.joining import Segmented, join_duties
from extractor.plant.magnitudes import find_negligible_kW
from extractor.plant.selection import select_duties
from extractor.plant.water_based import find_water_based_streams, is_mostly_water
from extractor.settings.descriptions import list_descriptions
from extractor.settings.files import explain_unknown_name
from extractor.settings.media import add_media
from extractor.settings.rules import apply_stream_settings
from extractor.settings.schema import Settings
from extractor.stages.problem import USUAL_DT_MIN_K
from pinchcore.errors import InputError
from pinchcore.existing.layout import Stages
from pinchcore.networks.effort import SEGMENTING, Progress
from pinchcore.notes import Group, Note, Notes, Remedy, Words, as_note, phrase
from pinchcore.notes.alternative_readings import Change, LeaveOut, PutBack
from pinchcore.notes.wording import drop_repeats
from pinchcore.plant.duties import FoundDuty, HeatingCurve
from pinchcore.plant.mixing import find_hidden_recovery_kW, list_changes
from pinchcore.study import Study
from pinchcore.workbook_format.tables import STREAM_DETAILS

MIXERS = Group(
    "Mixing feeds of different temperatures hides heat that could be recovered, in",
    phrase("To target and design with isothermal mixing, {:add}.", Remedy(("mixing",), "isothermal")),
    quotes_largest=False,
)


def extract_streams(
    name: str, source: Source, settings: Settings, notes: Notes, progress: Progress
) -> tuple[Study, Mapping[str, Stages]]:
    """The study down to its streams, and the pieces that each stream is made of."""
    notes.warnings += source.warnings
    notes.assumptions += source.assumptions
    fluids, options, duties = settings.fluids, settings.fluid_options, select_duties(source, settings)
    known = {name for duty in duties for name in (duty.name, duty.unit)} if fluids.models else set()
    for unknown in fluids.models.keys() - known:
        raise explain_unknown_name(unknown, known, "duty or unit", "fluids models")
    parts = []
    for index, duty in enumerate(duties):
        if duty.fluid is not None:
            progress(SEGMENTING, index / len(duties))
        parts.append(_segment_duty(duty, options, notes))
    least = find_negligible_kW(part.curve.duty_kW for part in parts if part.duty.included) * source.is_plant
    parts = [
        _leave_out(part, "Its duty is zero or negligible.")
        if part.duty.included and part.curve.duty_kW <= least
        else part
        for part in parts
    ]
    streams = join_duties([part for part in parts if part.duty.included])
    stream_of = {piece.name: stream.name for stream, stages in streams for stage in stages for piece in stage}
    found = tuple(_describe_duty(part, stream_of.get(part.duty.name, "")) for part in parts)
    if not streams and (duties or not notes.warnings):
        notes.warnings.append(_explain_no_streams(found))
    reading_warnings = tuple(drop_repeats(map(as_note, notes.warnings)))
    streams = add_media(apply_stream_settings(streams, found, settings, notes), found, settings)
    water_based = find_water_based_streams(found)
    study = Study(
        name,
        source.format,
        source.material_streams,
        source.is_plant,
        settings.model_dump(mode="json", exclude_unset=True, exclude_none=True),
        settings.units,
        found,
        source.exchanges,
        tuple(replace(stream, is_water_based=stream.name in water_based) for stream, _ in streams),
        reading_warnings=reading_warnings,
        setting_descriptions=list_descriptions(),
        flowsheet=source.flowsheet,
    )
    if source.plant:
        sized = (replace(part.duty, kind=part.kind, duty_kW=part.curve.duty_kW) for part in parts)
        study = replace(study, balance=balance_plant(source.plant, sized))
    notes.warnings += _doubt_mixers(study, settings)
    layout = {stream.name: stages for stream, stages in streams}
    return link_streams(study, layout, settings), layout


def _segment_duty(duty: Duty, options: FluidOptions, notes: Notes) -> Segmented:
    try:
        curve = trace_duty(duty, options)
    except InputError as error:
        # A table's row is the user's to mend. One unit of a simulator's file must not stop the study.
        if duty.included and duty.equipment == "stream":
            raise
        if duty.included:
            notes.warnings.append(f"{duty.name} is left out, so the targets do not hold its heat. " + error.text)
        part = Segmented(duty, duty.kind or "hot", HeatingCurve((), "linear"))
        return _leave_out(part, duty.reason or error.text)
    if duty.included:
        notes.warnings += curve.warnings
        notes.assumptions += curve.assumptions
    return Segmented(duty, duty.kind or find_duty_kind(duty, curve), curve)


def trace_duty(duty: Duty, options: FluidOptions) -> HeatingCurve:
    if duty.equipment == "reactor":
        return trace_reactor(duty, options)
    return build_heating_curve(
        replace(duty, outlet=replace(duty.outlet, t_C=None)) if duty.runs_to_dew_point else duty, options
    )


def _doubt_mixers(study: Study, settings: Settings) -> Iterator[Note]:
    """Name the mixers that hide recovery."""
    dt_min_K = settings.dt_min_K if isinstance(settings.dt_min_K, float) else USUAL_DT_MIN_K
    for mixer in find_hidden_recovery_kW(study.streams, study.duties, dt_min_K):
        added, removed = list_changes(study.duties, [mixer])
        otherwise: tuple[Change, ...] = (
            *(PutBack(duty.name) for duty in added),
            *(LeaveOut(duty.name) for duty in removed),
        )
        yield Note(phrase("{} {}. {}", MIXERS.opening, mixer, MIXERS.advice), (mixer,), otherwise, MIXERS)


def _leave_out(part: Segmented, reason: Words) -> Segmented:
    return replace(part, duty=replace(part.duty, included=False, reason=reason))


def _describe_duty(part: Segmented, stream: str) -> FoundDuty:
    duty, segments = part.duty, part.curve.segments
    t_in, t_out = (segments[0].t_start_C, segments[-1].t_end_C) if segments else (None, None)
    return FoundDuty(
        duty.name,
        duty.unit,
        duty.equipment,
        part.kind,
        part.curve,
        t_in if duty.inlet.t_C is None else duty.inlet.t_C,
        t_out if duty.outlet.t_C is None else duty.outlet.t_C,
        duty.duty_kW,
        duty.included,
        duty.reason,
        stream,
        duty.inlet_stream,
        duty.outlet_stream,
        _describe_fluid(duty.fluid) if duty.fluid else "",
        duty.mass_flow_kg_s,
        duty.place,
        duty.evidence,
        {} if duty.included else {key: getattr(duty, key) for key in ("stream", *STREAM_DETAILS)},
        duty.is_utility,
        is_mostly_water(duty.fluid) if duty.fluid and duty.is_water_based is None else duty.is_water_based,
        duty.inlet.pressure_bar,
        duty.outlet.pressure_bar,
        duty.drop_kPa,
        duty.properties,
        _describe_fluid(duty.fluid, most=12, decimals=1) if duty.fluid else "",
    )


def _describe_fluid(fluid: Fluid, most: int = 3, decimals: int = 0) -> str:
    if fluid.humidity_kg_kg is not None:
        return f"humid air, {fluid.humidity_kg_kg:g} kg/kg"
    if fluid.brix is not None:
        return f"sugar solution, {fluid.brix:g} °Brix"
    shares = sorted(zip(fluid.fractions, (c.label for c in fluid.compounds), strict=True), reverse=True)
    trace = 0.005 / 10**decimals
    main = [(fraction, label) for fraction, label in shares[:most] if fraction >= trace]
    if len(main) == 1 and main[0][0] > 1 - trace:
        return main[0][1]
    parts = ", ".join(f"{label} {fraction:.{decimals}%}" for fraction, label in main)
    return f"{parts} by {fluid.basis}" if main else ""


def _explain_no_streams(duties: Sequence[FoundDuty]) -> Words:
    if not duties:
        return "The file holds no heater, cooler or other unit with a duty."
    if len(duties) == 1:
        return f"The only duty, {duties[0].name}, is left out. " + duties[0].reason
    return f"All {len(duties)} duties are left out: {duties[0].name}, for one. " + duties[0].reason
