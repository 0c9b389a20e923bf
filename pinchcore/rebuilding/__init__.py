"""Working out, from a study and one of its designs, what to build in the simulator."""

from dataclasses import replace

from pinchcore.networks.design import Design, SizedExchanger
from pinchcore.plant.duties import FoundDuty
from pinchcore.plant.rebuild import BuiltMatch, Fate, LinePlace, Pass, Rebuild, StreamLine
from pinchcore.rebuilding.changes import list_process_steps
from pinchcore.rebuilding.piping import FreeNames, lay_line
from pinchcore.rebuilding.today import Today, is_same_duty, raises_steam
from pinchcore.stream_duties import pieces_by_stream
from pinchcore.study import Study

IN_LINE = ("heater", "cooler", "exchanger")


def plan_rebuild(study: Study, design: Design, *, merges_stages: bool = True) -> Rebuild:
    """Of a retrofit or of a new plant's design alike. Today's units serve wherever they stand on the right streams.

    A simulator that prices its utilities needs a pass for each of those in series, and so does not merge them.
    """
    # A list of exchangers comes from no simulator, so there each stream is built whole, as a stream table's is.
    is_simulated = bool(study.flowsheet) or any(duty.inlet_stream for duty in study.duties)
    duties = {
        name: tuple(duty for duty, _ in pieces if is_simulated and duty.equipment != "stream")
        for name, pieces in pieces_by_stream(study).items()
    }
    taken = {name for duty in study.duties for name in (duty.inlet_stream, duty.outlet_stream, duty.unit)}
    taken |= {unit.exchanger.id for unit in design.units}
    if study.flowsheet:
        taken |= {block.name for block in study.flowsheet.blocks} | {pipe.name for pipe in study.flowsheet.pipes}
    names, laid = FreeNames.avoid(taken), []
    for stream in design.problem.streams:
        place = _find_place(duties[stream.name], study) if stream.name in duties else LinePlace.INSIDE
        laid.append(lay_line(stream, duties.get(stream.name, ()), place, design, names))
    today = Today(study.adapted or study.today, design, laid)
    changed = {line.name for line in today.assign_units(merges_stages=True) if today.differs_from(line)}
    steps = tuple(list_process_steps(study))
    pressures = [step.pressure for step in steps if step.pressure]
    changed |= {duty.stream for each in pressures for duty in (*each.added, *(duty for duty, _ in each.passing))}
    assigned = today.assign_units(merges_stages=merges_stages)
    lines = {line.name: replace(line, is_changed=line.name in changed) for line in assigned}
    passes = {each.id: (line, each) for line in lines.values() for each in line.passes}
    units = (unit for unit in design.units if unit.exchanger.id in passes)
    matches = (_describe_match(unit, *passes[unit.exchanger.id], today) for unit in units)
    return Rebuild(lines, {match.id: match for match in matches}, steps)


def _find_place(duties: tuple[FoundDuty, ...], study: Study) -> LinePlace:
    if not duties:
        return LinePlace.IN_LINE
    *before, last = duties
    if not all(duty.inlet_stream for duty in duties) or any(duty.equipment not in IN_LINE for duty in before):
        return LinePlace.INSIDE
    if last.equipment in IN_LINE:
        return LinePlace.IN_LINE
    if last.equipment == "other" and not last.outlet_stream:  # a column warms its own feed
        return LinePlace.AHEAD
    pipes = study.flowsheet.pipes if study.flowsheet else ()
    feeds = sum(pipe.destination == last.unit and pipe.flow > 0 for pipe in pipes)
    return (
        LinePlace.AHEAD if last.equipment == "mixer" or (last.equipment == "flash" and feeds < 2) else LinePlace.INSIDE
    )


def _describe_match(unit: SizedExchanger, line: StreamLine, own: Pass, today: Today) -> BuiltMatch:
    exchanger, is_process = unit.exchanger, unit.service == "process"
    duty_kW = exchanger.duty_kW if is_process else own.duty_kW
    if own.existing and not is_process:
        is_kept = today.keeps(own.id) or is_same_duty(own.existing.curve.duty_kW, line.find_duty_left_kW(own.existing))
        fate = Fate.KEPT if is_kept else Fate.CHANGED
    elif own.id in today.was:
        fate = Fate.KEPT if today.keeps(own.id) else Fate.CHANGED
    else:
        fate = Fate.MOVED if exchanger.is_moved else Fate.NEW
    size = duty_kW, unit.rating.area_m2, unit.rating.u_kW_m2K, unit.shells
    utilities = filter(None, map(today.design.schedule.utility_by_name.get, (exchanger.hot, exchanger.cold)))
    bought = next((utility.made_from or utility.name for utility in utilities), "")
    kind = is_process, raises_steam(unit, today.design), bought
    return BuiltMatch(own.id, exchanger.hot, exchanger.cold, *size, fate, *kind)
