"""The tables of a network's equipment and of its streams' pressure drops."""

import math

from pinchcore.equipment.hardware import AirCooler, Geometry, Hardware
from pinchcore.networks.design import Design, SizedExchanger, StreamDrop
from pinchcore.networks.hardware.designing import explain_no_design
from pinchcore.networks.hardware.services import Services
from pinchcore.report.money import Money
from pinchcore.report.toolkit import Column, Page, Row, Toned

HARDWARE_COLUMNS = (
    Column("Unit", widest=150),
    Column("Type", widest=150),
    Column("In the tubes", optional=True, widest=150),
    Column("Shells in series", "count", optional=True),
    Column("In parallel", "count", optional=True),
    Column("Shell diameter", "diameter", optional=True),
    Column("Tubes or plates", "count"),
    Column("Length", "length"),
    Column("Passes", "count"),
    Column("Baffle spacing", "diameter", optional=True),
    Column("Area", "area"),
    Column("Spare area", "rate"),
    Column("U fouled", "coefficient"),
    *(Column(f"{side} velocity", "velocity", optional=True) for side in ("Hot", "Cold")),
    *(Column(f"{side} drop", "pressure drop", optional=True) for side in ("Hot", "Cold")),
)
DROP_COLUMNS = (
    Column("Stream", widest=150),
    Column("Loses", "pressure drop"),
    Column("Today", "pressure drop", optional=True),
    Column("Allowed", "pressure drop"),
    Column("Pumping power", "power", optional=True),
    Column("Pumping cost", "annual money", optional=True),
    Column("Booster pump", "money", optional=True),
    Column("Remark", optional=True, widest=170),
)
SHELL_TYPES = {"E": "E shell", "J": "divided flow", "X": "cross flow", "K": "kettle"}


def write_hardware(page: Page, design: Design, money: Money | None = None) -> None:
    """Whichever of its tables the design has data for. With `money`, pumping follows the workbook's prices."""
    services, bought = Services(design), [unit for unit in design.units if unit.new_area_m2]
    if design.has_hardware:
        note = "From standard sizes, for the duty when fouled. It does not replace a vendor's rating."
        page.heading("Preliminary design", note)
        page.table(HARDWARE_COLUMNS, [_describe_hardware(unit, unit.hardware) for unit in bought if unit.hardware])
        left = (
            f"{u.exchanger.id} is not designed: {explain_no_design(services, u) or 'no standard size serves'}."
            for u in bought
            if not u.hardware
        )
        page.bullets(left)
    elif bought:
        page.text("These units are not designed as equipment; their areas rest on the film coefficients.", "muted")
    if rated := [_describe_hardware(unit, unit.rated) for unit in design.units if unit.rated]:
        note = "With the usual or the given fouling. Where area is short, the unit does more than this rating expects."
        page.heading("Existing exchangers, rated from their geometry", note)
        page.table(HARDWARE_COLUMNS, rated)
    if design.drops:
        note = "In the exchangers alone; of parallel branches the largest counts."
        note += " Pumping is what is needed beyond today's." * any(drop.todays_kPa for drop in design.drops)
        note += " A drop in italics rests on a usual one for today's shells." * any(
            drop.is_assumed for drop in design.drops
        )
        page.heading("Pressure drops", note)
        page.table(DROP_COLUMNS, (_describe_drop(drop, money) for drop in design.drops))


def _describe_hardware(unit: SizedExchanger, hardware: Hardware) -> Row:
    built, exchanger = hardware.geometry, unit.exchanger
    sizes: Row
    if isinstance(built, Geometry):
        kind, inside = SHELL_TYPES.get(built.shell_type, built.shell_type), getattr(exchanger, built.tube_side)
        shells = built.shells_in_series, built.shells_in_parallel, built.shell_diameter_mm
        sizes = kind, inside, *shells, built.tubes, built.tube_length_m, built.tube_passes, built.baffle_spacing_mm
    elif isinstance(built, AirCooler):
        tubes = built.tubes, built.tube_length_m, built.tube_passes
        sizes = "air cooler", exchanger.hot, None, built.bays, None, *tubes, None
    else:
        plates = built.plates, built.plate_length_m, built.passes
        sizes = "plates", None, None, built.frames_in_parallel, None, *plates, None
    name = f"Added to {exchanger.id}" if exchanger.owned_area_m2 and hardware is unit.hardware else exchanger.id
    spare = hardware.area_m2 / hardware.needed_area_m2 - 1 if math.isfinite(hardware.needed_area_m2) else None
    return (
        *(name, *sizes, hardware.area_m2, spare, hardware.u_kW_m2K),
        *(hardware.hot.velocity_m_s, hardware.cold.velocity_m_s),
        *(hardware.hot.pressure_drop_kPa, hardware.cold.pressure_drop_kPa),
    )


def _describe_drop(drop: StreamDrop, money: Money | None) -> Row:
    pumping: Row = drop.pumping_kW or None, drop.pumping_cost or None
    if money and drop.pumping_kW:
        pumping = money.prices.average(drop.powers_kW), money.price_pumping(drop)
    is_choked = drop.excess_kPa and not drop.pump_cost
    remarks = ["over its limit"] * bool(is_choked) + ["not known for all its units"] * (not drop.is_whole)
    return (
        drop.stream,
        Toned(drop.drop_kPa, "assumed" if drop.is_assumed else "plain"),
        *(max(drop.todays_kPa, default=None), drop.allowed_kPa),
        *(*pumping, drop.pump_cost or None),
        Toned("; ".join(remarks), "warning" if is_choked else "muted"),
    )
