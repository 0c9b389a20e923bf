"""A network on the workbook's grid layout, in columns and lanes, with what the page needs to edit it."""

from extractor.workbench.designs import choose_design, list_designs
from extractor.workbench.grid_networks import describe_for_editing, fit_no_recovery
from extractor.workbench.state import StudyState
from extractor.workbench.views.parts import Choice, Json, describe_figure, write_amount
from extractor.workbench.views.units import describe_idle_unit, describe_unit
from pinchcore.display.units import Units, count_things
from pinchcore.networks.checking import find_faults
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.own.pinch_sides import StreamPart, divide_streams, find_unmatched_kW, name_region
from pinchcore.networks.period_view import view_period
from pinchcore.networks.rule_breaches import find_breaches
from pinchcore.notes.wording import Wording
from pinchcore.report.cases import describe_heat
from pinchcore.report.figures.grid_layout import Grid, GridNode, GridSplit, mark_units
from pinchcore.streams import KINDS, Stream
from pinchcore.study import units_of


def describe_grid(state: StudyState, choice: Choice) -> Json:
    study, units, designs = state.study, units_of(state.study), list_designs(state)
    design = fit_no_recovery(state, choose_design(designs, choice.network))
    period = _choose_period(design, choice.period)
    view = design if design.schedule.is_steady else view_period(design, period)
    grid, word = Grid(view), Wording(units).word
    # Today's plant is what it is, and a plant with no recovery is only a yardstick.
    is_judged = design.kind not in (DesignKind.EXISTING, DesignKind.NO_RECOVERY)
    flaws = [(fault, "fault") for fault in find_faults(design, study.adapted or study.today) if is_judged]
    flaws += [(breach, "breach") for breach in find_breaches(design) if is_judged]
    network, parts = describe_for_editing(state, design), divide_streams(view.problem)
    return {
        "networks": [{"name": name, "title": each.title} for name, each in designs.items()],
        "network": design.name,
        "periods": [(i, each.label) for i, each in enumerate(design.schedule.periods) if each.problem.streams],
        "period": period,
        "figures": _list_figures(state, design, units),
        "labels": {quantity: units.of(quantity).label for quantity in ("temperature", "power", "capacity flow")},
        "columns": grid.width,
        "regions": [name_region(region, len(grid.pinches)) for region in range(len(grid.pinches) + 1)],
        "streams": [
            _describe_stream(stream, design, grid, units)
            | {"parts": [_describe_part(part, view, units) for part in parts[stream.name].values()]}
            for stream in grid.streams
        ],
        "pinches": [
            {"column": column, "ends": [units.number("temperature", t_C) for t_C in (pinch.hot_C, pinch.cold_C)]}
            for pinch, column in grid.pinches
        ],
        "forks": [_describe_fork(fork, units) for fork in grid.forks],
        "units": _list_units(network, design, view, grid, period, units),
        "idle": _list_idle_units(network, design, view, period),
        "flaws": [
            {"subject": flaw.subject, "text": f"{word(flaw.text)}.", "kind": kind, "periods": flaw.periods}
            for flaw, kind in flaws
        ],
        "hasOwn": DesignKind.OWN.key in designs,
        "isJudged": is_judged,
        "keepsOldUnits": any(unit.exchanger.owned_area_m2 for unit in design.units),
        "sides": _list_sides(design),
    }


def _list_sides(design: Design) -> list[Json]:
    """What a new unit may have on either side."""
    schedule = design.schedule
    sides = [schedule.side(name) for name in (*schedule.streams, *schedule.utility_by_name)]
    sides += [design.tank.loop(design.tank.storage.name, kind, 1.0) for kind in KINDS] if design.tank else []
    return [{"name": side.name, "kind": side.kind, "isUtility": side.is_utility} for side in sides]


def _choose_period(design: Design, asked: int | None) -> int:
    """Unasked, the one that could recover the most in a year."""
    periods = {index: period for index, period in enumerate(design.schedule.periods) if period.problem.streams}
    if asked is not None and asked in periods:
        return asked
    return max(periods, key=lambda index: periods[index].target_kW("recovery_kW") * periods[index].hours_per_year)


def _list_figures(state: StudyState, design: Design, units: Units) -> list[Json]:
    schedule, study = state.schedule, state.study
    heat = ("Heating", "hot", design.net_utility_kW("hot")), ("Cooling", "cold", design.net_utility_kW("cold"))
    targets = schedule.ruled_targets.hot_utility_kW, schedule.ruled_targets.cold_utility_kW
    target = "target without storage" if design.tank else "target"
    figures = [
        describe_figure(
            label, describe_heat(kW, schedule, units), f"{target} {describe_heat(aim, schedule, units)}", kind
        )
        for (label, kind, kW), aim in zip(heat, targets, strict=True)
    ]
    equipment = f"{count_things(design.splits, 'split')}, area {write_amount('area', design.area_m2, units)}"
    now = write_amount("annual money", study.baseline.total_annual_cost, units) if study.baseline else ""
    reuse = study.reuse.get(design.name)
    reusing = f"{write_amount('money', reuse.investment, units)} with reuse" if reuse and reuse.existing_for else ""
    return [
        *figures,
        describe_figure("Units", f"{len(design.units):,}", equipment),
        describe_figure("Capital cost", write_amount("money", design.capital_cost, units), reusing),
        describe_figure(
            "Total annual cost",
            write_amount("annual money", design.total_annual_cost, units),
            now and f"{now} {'today' if study.today else 'with no recovery'}",
        ),
    ]


def _describe_stream(stream: Stream, design: Design, grid: Grid, units: Units) -> Json:
    ends_C = sorted((stream.t_supply_C, stream.t_target_C), reverse=True)
    return {
        "name": stream.name,
        "side": design.tank.storage.name if design.tank and stream.name not in design.schedule.streams else stream.name,
        "kind": stream.kind,
        "lanes": grid.lanes[stream.name],
        "span": grid.find_span(stream),
        "ends": [units.number("temperature", t_C) for t_C in ends_C],
    }


def _describe_part(part: StreamPart, view: Design, units: Units) -> Json:
    left_kW = find_unmatched_kW(view, part)
    return {
        "region": part.region,
        "cp": "∞" if part.cp_kW_K is None else units.number("capacity flow", part.cp_kW_K),
        "load": units.number("power", part.load_kW),
        "left": units.number("power", left_kW) if part.slack_kW < left_kW < part.load_kW - part.slack_kW else "",
        "isTickedOff": left_kW <= part.slack_kW,
    }


def _describe_node(node: GridNode, units: Units) -> Json:
    outlet = "" if node.t_out_C is None else units.number("temperature", node.t_out_C)
    return {"stream": node.stream.name, "column": node.column, "lane": node.lane, "outlet": outlet}


def _describe_fork(fork: GridSplit, units: Units) -> Json:
    return {
        "splitter": _describe_node(fork.splitter, units),
        "mixer": _describe_node(fork.mixer, units),
        "branches": [{"lane": lane, "share": f"{fraction:.0%}"} for lane, fraction in fork.branches],
    }


def _list_idle_units(network: Json, design: Design, view: Design, period: int) -> list[Json]:
    """Those that the diagram does not show, each with the period in which to edit it: one in which its streams flow."""
    working, schedule, described = {unit.exchanger.id for unit in view.units}, design.schedule, []
    for unit in (unit for unit in network["exchangers"] if unit["id"] not in working):
        streams = schedule.streams.keys() & {unit["hot"], unit["cold"]}
        flowing = [i for i, each in enumerate(schedule.periods) if streams <= each.problem.stream_by_name.keys()]
        duties = unit.get("duties_kW", [0.0])
        busiest = max(flowing, key=duties.__getitem__, default=period)
        idle = describe_idle_unit(unit, network["paths"], period, schedule.utility_by_name)
        described.append(idle | {"period": period if period in flowing else busiest})
    return described


def _list_units(network: Json, design: Design, view: Design, grid: Grid, period: int, units: Units) -> list[Json]:
    """From the hot end, which is also the order of the Tab key."""
    locked, unit_marks = {unit["id"] for unit in network["exchangers"] if unit.get("locked")}, mark_units(design)
    paths, whole = network["paths"], {unit.exchanger.id: unit for unit in design.units}
    described = []
    for unit in sorted(view.units, key=lambda unit: grid.ends[unit.exchanger.id][0].column):
        key = unit.exchanger.id
        described.append(
            {
                **describe_unit(unit, whole[key], paths, period, units),
                "mark": unit_marks[key],
                "locked": key in locked,
                "crossesPinch": grid.is_across(unit),
                "kind": grid.name_kind(unit),
                "nodes": [_describe_node(node, units) for node in grid.ends[key]],
            }
        )
    return described
