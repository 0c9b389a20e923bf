"""The heat of one row, from whichever columns give it."""

from adapters.tables.rows import Row
from pinchcore.notes import phrase

_AGREEMENT = 0.01  # of the duty; rounded inputs stay within it


def read_mass_flow(row: Row) -> float | None:
    flow = row.positive("mass flow")
    if flow is None and (volume := row.positive("volume flow")) is not None:
        if (density := row.positive("density")) is not None:
            return volume * density
        if not (row.has("duty") or row.has("cp")):
            row.refuse("volume flow", "a volume flow has no density", "Add a density column, or give the mass flow.")
    return flow


def read_load(row: Row, span_K: float | None, hours: float | None) -> float | None:
    """The duty Q in kW, with the sign that the table gave it; None if the row gives none.

    Where Q is not stated it follows from a steady heat balance, by the first of these that the row allows:

        Q = E / hours    E in kWh
        Q = CP * span    CP in kW/K, span in K; CP = m * cp, with m in kg/s and cp in kJ/kg K, taken as constant
        Q = m * dh       dh in kJ/kg

    >>> from adapters.files.delimited import split_delimited
    >>> from adapters.tables import layout, notes, units_and_decimals
    >>> sheet = split_delimited("Tin (°C),Tout (°C),flow (kg/s),cp (kJ/kg K)\\n20,70,2,4.2")
    >>> (table,) = layout.find_tables(sheet)
    >>> row = Row(units_and_decimals.SettledTable(table, None, notes.TableNotes()), 1)
    >>> read_load(row, span_K=50, hours=None)  # 2 * 4.2 * 50
    420.0
    """
    stated = row.number("duty")
    if stated is None and (energy := row.number("energy")) is not None:
        if hours:
            stated = energy / hours
        elif not (row.has("cp") or row.has("specific heat")):
            row.refuse("energy", "an amount of heat has no time", "Give the duty in kW, or start and end times.")
    computed = _compute_load(row, span_K)
    if stated is None:
        return computed
    if computed and span_K and abs(abs(stated) - computed) > _AGREEMENT * max(abs(stated), computed):
        place = phrase("{} ({:.6g kW} against {:.6g kW} from the CP)", row.place, abs(stated), computed)
        row.reading.notes.warn("The duty and the CP disagree, and the duty is used", place)
    return stated


def _compute_load(row: Row, span_K: float | None) -> float | None:
    cp, flow = row.positive("cp"), read_mass_flow(row)
    specific_heat, latent = row.positive("specific heat"), row.number("enthalpy change")
    if cp is not None and flow is not None and is_cp_specific(row, span_K):
        cp, specific_heat = None, cp
    if cp is not None and flow is None and row.has("molar flow") and not row.has("duty") and _is_bare(row):
        row.refuse(
            "cp",
            "beside a molar flow, a CP with no unit could be per mole",
            "Give it for the whole flow, as CP (kW/K).",
        )
    if flow is not None and specific_heat is not None:
        product = flow * specific_heat
        if cp is not None and abs(cp - product) > _AGREEMENT * max(cp, product):
            place = phrase("{} ({:.6g kW/K} against {:.6g kW/K})", row.place, cp, product)
            row.reading.notes.warn("The CP and the flow times the specific heat disagree, and the CP is used", place)
        cp = product if cp is None else cp
    sensible = cp * span_K if cp is not None and span_K is not None and (span_K or not cp) else None
    if latent and flow is not None:
        if sensible and abs(sensible - flow * abs(latent)) > _AGREEMENT * sensible:
            row.refuse(
                "enthalpy change",
                "the row has both sensible and latent heat, and does not say at what temperature the phase changes",
                "Give each its own row under the same name, or name the fluid and its pressure.",
            )
        return flow * abs(latent)
    return sensible


def _is_bare(row: Row) -> bool:
    """Whether neither the CP's heading nor a unit shows that it includes the flow."""
    column, cell = next(row.cells("cp"))
    return "specific heat" in column.heading.roles and not (
        column.heading.unit or row.find_unit(column) or "/" in str(cell)
    )


def is_cp_specific(row: Row, span_K: float | None) -> bool:
    """Beside a flow, a cp with no unit may be per kilogram. A stated duty tells; failing that, its spelling."""
    cp, flow = row.positive("cp"), read_mass_flow(row)
    if cp is None or flow is None or row.has("specific heat") or not _is_bare(row):
        return False
    heading = next(row.cells("cp"))[0].heading
    if (stated := row.number("duty")) and span_K:
        return abs(abs(stated) - cp * flow * span_K) <= _AGREEMENT * abs(stated)
    if heading.text not in ("cp", "Cp", "c_p", "C_p"):
        row.refuse(
            "cp",
            f"beside a flow, {heading.text} could be the heat-capacity flow or the specific heat",
            "Add its unit to the header: (kW/K) or (kJ/kg K).",
        )
    row.reading.notes.warn(f"{heading.text} stands beside a flow, so it is taken in kJ/kg K and multiplied by it")
    return True
