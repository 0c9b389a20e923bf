"""What the user must be told about the networks' equipment and pressure drops."""

from collections import defaultdict
from collections.abc import Sequence

from extractor.settings.schema import Settings
from pinchcore.display.text import list_names
from pinchcore.economics.pumping import EFFICIENCY
from pinchcore.existing.hydraulics import USUAL_SHELL_KPA
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.hardware.drops import list_units_on
from pinchcore.networks.hardware.services import Services
from pinchcore.networks.hardware.velocities import list_slow_sides
from pinchcore.networks.model import USUAL_VELOCITY_M_S
from pinchcore.notes import Note, Notes, join_phrases, phrase
from pinchcore.streams import KINDS

MUCH_AREA = 0.25  # added on one stream, as a share of what it has
GIVE_PROPERTIES = phrase(
    "Name the fluid, or give its density, viscosity, conductivity and specific heat in the table or "
    "{@stream.NAME.viscosity_cP:under}."
)


def write_equipment_notes(designs: Sequence[Design], today: Design | None, settings: Settings, notes: Notes) -> None:
    """For the networks that could be built, and not for those that only bound them."""
    designs = [design for design in designs if not design.kind.is_bound] or designs
    if any(design.has_hardware for design in designs):
        _state_design_basis(designs, settings, notes)
    if settings.design_equipment:
        _state_undesigned(designs, notes)
    for design in designs:
        _state_hydraulics(design, settings, notes)
        _warn_of_slow_units(design, notes)
        if today and design.is_standing:
            _note_changed_flows(design, today, notes)


def _state_design_basis(designs: Sequence[Design], settings: Settings, notes: Notes) -> None:
    notes.assumptions.append(
        "Units whose fluids are known have a preliminary design from standard sizes, and take its area, shells and "
        "price. It does not replace a vendor's rating. The cost targets rest on the usual film coefficients."
    )
    if settings.f_correction not in (None, "shell-and-tube"):
        text = "A designed unit has the F of its own shells, whatever {@f_correction:bare} says. {@design_equipment} "
        notes.assumptions.append(phrase(text) + "switches the designs off.")
    fouling, fluids = defaultdict[float, dict[str, None]](dict), dict[str, str]()
    for design in designs:
        services = Services(design)
        for unit, kind in ((unit, kind) for unit in design.units if unit.hardware for kind in KINDS):
            name, medium = getattr(unit.exchanger, kind), services.find_medium(unit, kind)
            if medium.fouling_m2K_kW is None and (usual := services.build_side(unit, kind).fouling_m2K_kW):
                fouling[usual][name] = None
            if medium.assumed_fluid:
                fluids[name] = f"{name} as {medium.assumed_fluid}"
    if fouling:
        kinds = (phrase("{:g m² K/kW} for {}", value, list_names(fouling[value])) for value in sorted(fouling)[::-1])
        notes.assumptions.append(
            "New units are sized with TEMA's usual fouling for each kind of fluid: "
            + join_phrases(kinds, "; ")
            + phrase(". Give your own with {@stream.NAME.fouling_m2K_kW}.")
        )
    if fluids:
        notes.assumptions.append(
            f"By their names and temperatures, these utilities are designed for: {list_names(fluids.values(), 12)}."
        )


def _state_undesigned(designs: Sequence[Design], notes: Notes) -> None:
    """A plant with no properties and no assumed coefficient has nothing to gain from the remark."""
    unknown, streams = dict[str, None](), [s for design in designs[:1] for s in design.schedule.streams.values()]
    has_assumed_film = any(segment.h_assumed for stream in streams for segment in stream.segments)
    for design in designs:
        services = Services(design)
        for unit in (unit for unit in design.units if unit.new_area_m2 and not unit.hardware):
            unknown |= dict.fromkeys(filter(None, [services.find_unknown_side(unit)]))
    if unknown and (has_assumed_film or any(design.has_hardware for design in designs)):
        notes.assumptions.append(
            f"Properties are lacking for {list_names(unknown)}, so those units are not designed as equipment, and are "
            "sized by their film coefficients. " + GIVE_PROPERTIES
        )


def _state_hydraulics(design: Design, settings: Settings, notes: Notes) -> None:
    streams, costs = design.schedule.streams, design.problem.costs
    if any(streams[drop.stream].medium.allowed_drop_kPa is None for drop in design.drops):
        notes.assumptions.append(
            "A stream may lose a usual pressure for its phase and pressure, and in a plant that stands half of that "
            + phrase("beyond today's. Give the real limits with {@stream.NAME.allowed_pressure_drop_kPa}.")
        )
    if assumed := [drop.stream for drop in design.drops if drop.is_assumed]:
        text = (
            "Today's drop is not given for {}, so each shell is taken to lose {:g kPa} of it. Give it in the list, or "
        )
        notes.assumptions.append(
            phrase(text, list_names(assumed), USUAL_SHELL_KPA)
            + phrase("{@exchanger.NAME.cold_pressure_drop_kPa:under}.")
        )
    if design.pumping_cost:
        notes.assumptions.append(
            f"The power that makes up pressure drops is in the operating cost, at {EFFICIENCY:.0%} efficiency and "
            f"{1000 * costs.power_per_kWh:,.0f} {settings.currency} per MWh. Beside today's plant only a rise counts. "
            + phrase("Set {@power.electricity_per_MWh}.")
        )
    if choked := design.choked_streams:
        text = "{} ({:.3g kPa}, where {:.3g kPa} are allowed)"
        found = join_phrases((phrase(text, each.stream, each.drop_kPa, each.allowed_kPa) for each in choked), most=6)
        warning = (
            f"In the {design.name} network these streams lose more pressure than they may: "
            + found
            + phrase(". Give them fewer units, or raise {@stream.NAME.allowed_pressure_drop_kPa}.")
        )
        notes.warnings.append(Note(warning, network=design.name))


def _warn_of_slow_units(design: Design, notes: Notes) -> None:
    slow = [
        f"{getattr(unit.exchanger, kind)} in {unit.exchanger.id}"
        for unit in design.units
        if unit.hardware
        for kind in list_slow_sides(unit.hardware)
    ]
    if slow:
        warning = (
            f"In the {design.name} network no standard size keeps these fouling liquids at their least velocity within "
            f"the allowed drop, so expect more cleaning: {list_names(slow)}. "
            + phrase("Ask a vendor, or raise {@stream.NAME.allowed_pressure_drop_kPa}.")
        )
        notes.warnings.append(Note(warning, network=design.name))


def _note_changed_flows(design: Design, today: Design, notes: Notes) -> None:
    """Of a retrofit, or of the user's own changes to today's plant."""
    grown, fouling = [], []
    for stream in design.schedule.streams.values():
        matches = [unit for unit in list_units_on(design, stream) if unit.service == "process"]
        owned_m2 = sum(
            unit.exchanger.owned_area_m2 for unit in list_units_on(today, stream) if unit.service == "process"
        )
        growth = sum(u.exchanger.owned_area_m2 + u.new_area_m2 for u in matches) / owned_m2 - 1 if owned_m2 else 0.0
        if growth > MUCH_AREA and design.find_drop(stream.name) is None:
            grown.append(f"{stream.name} ({growth:.0%} more)")
        if stream.medium.least_velocity_m_s and matches:
            fouling.append(stream.name)
    if grown:
        warning = (
            f"The {design.name} network sends these streams through much more area, and nothing tells what pressure "
            f"they lose, so no pump is in its price: {list_names(grown)}. Give today's drops in the list or "
            + phrase("{@exchanger.NAME.cold_pressure_drop_kPa:under}, and the streams' properties.")
        )
        notes.warnings.append(Note(warning, network=design.name))
    if design.kind is DesignKind.RETROFIT and any(
        unit.hardest_run.u_share != unit.exchanger.u_share for unit in design.units if not unit.hardware
    ):
        text = (
            "Where the flow through an existing exchanger changes, its assumed film coefficients go with that to the "
        )
        notes.assumptions.append(
            text + phrase("power {:g}. Set {@film_flow_exponent}.", design.problem.costs.film_flow_exponent)
        )
    if fouling and design.kind is DesignKind.RETROFIT:
        notes.assumptions.append(
            f"These streams foul, so no project slows them below their least velocity: {list_names(fouling)}. "
            + phrase("Without its geometry, an exchanger is taken to run at {:g m/s} today. ", USUAL_VELOCITY_M_S)
            + phrase("Set {@stream.NAME.least_velocity_m_s}.")
        )
