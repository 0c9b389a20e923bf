"""What accepted changes to the process ask of a simulator, before any network goes in."""

from collections.abc import Iterator, Mapping

from pinchcore.changes.offer import COLUMN_PRESSURE, Variant
from pinchcore.notes import Words, phrase
from pinchcore.plant.duties import FoundDuty
from pinchcore.plant.rebuild import NewPressure, ProcessStep
from pinchcore.study import Study

_HOLD_PRODUCTS = (
    " Keep its stages, its feed stage and its pressure drop. Specify its products' purity and flow as they are today, "
    "and leave its reflux free; its condenser should come to {:kW}. Bring a product that goes on to another unit back "
    "to today's pressure: by a pump or a valve at the column, but let a liquid down only after its coolers."
)


def list_process_steps(study: Study) -> Iterator[ProcessStep]:
    accepted = study.process_changes and study.process_changes.accepted
    given, present = ({duty.name: duty for duty in each.duties} for each in (study.as_given, study))
    for unit, variant in accepted.plan.items() if accepted else ():
        duties = [present[duty.name] for duty in variant.duties]
        if variant.kind != COLUMN_PRESSURE:
            yield ProcessStep(
                unit, variant.action, obstacle=f"only a column's pressure can be, and this is {variant.kind}"
            )
            continue
        pressure = _describe_pressure(variant, duties, given)
        instruction = variant.action + phrase(_HOLD_PRODUCTS, duties[0].curve.duty_kW)
        gone = [duty.unit for duty in duties if not duty.included]
        instruction += "".join(f" Take out {name}." for name in gone)
        yield ProcessStep(unit, instruction, pressure, _find_obstacle(gone, pressure))


def _describe_pressure(variant: Variant, duties: list[FoundDuty], given: Mapping[str, FoundDuty]) -> NewPressure:
    """Its condenser is the first of its duties, and its reboiler the first cold one."""
    figures, condenser = {detail.key: detail.value for detail in variant.details}, duties[0]
    reboiler = next(duty for duty in duties if duty.kind == "cold")
    flows = condenser.mass_flow_kg_s, given[condenser.name].mass_flow_kg_s
    passing = [duty for duty in duties if duty.inlet_stream and duty.included and duty.name in given]
    return NewPressure(
        figures["pressure_bar"],
        flows[0] / flows[1] if flows[0] and flows[1] else condenser.curve.duty_kW / given[condenser.name].curve.duty_kW,
        reboiler.curve.duty_kW - given[reboiler.name].curve.duty_kW,
        tuple((duty, duty.curve.duty_kW - given[duty.name].curve.duty_kW) for duty in passing),
        tuple(duty for duty in duties if duty.name not in given),
    )


def _find_obstacle(gone: list[str], pressure: NewPressure) -> Words:
    if gone:
        return f"it takes {gone[0]} out"
    return next((f"{duty.name} has no one stream to stand on" for duty in pressure.added if not duty.inlet_stream), "")
