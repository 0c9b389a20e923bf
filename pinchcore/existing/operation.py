"""Today's plant in operating cases: the same exchangers, rated in each period."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pinchcore.display.text import make_unique
from pinchcore.existing.diagnosis import Diagnosis
from pinchcore.existing.findings import Finding
from pinchcore.networks.design import Design, DesignKind
from pinchcore.networks.end_utilities import finish_streams
from pinchcore.networks.evaluation import evaluate_periods, place_units
from pinchcore.networks.model import Exchanger, Network, Networks, drop_idle_steps, map_exchangers, rename_networks
from pinchcore.networks.sizing import size_exchanger
from pinchcore.periods.schedule import Schedule
from pinchcore.rating.equipment import Case, Installation, InstalledUnit
from pinchcore.rating.exchanger import Shells
from pinchcore.rating.outcome import CaseRating
from pinchcore.rating.shortfalls import Shortfalls
from pinchcore.streams import Segment, Stream, cut_segments

SAME_AREA = 1e-3  # relative, for rounding
# Assumed: nobody buys a trim heater or cooler for a stream that passes on this share of its shortfall, or for one
# that misses by no more than both of the other two.
MOSTLY_PASSED_ON = 0.5
SLIGHT_MISS_K, SLIGHT_MISS_SHARE = 2.0, 0.02


def install_design(design: Design, diagnosis: Diagnosis | None, *, adds_area: bool = True) -> Installation:
    """A steady design for rating. Those of today's units that it leaves in place keep what is known of them."""
    installation = Installation.of(design, adds_area=adds_area)
    if diagnosis is None:
        return installation
    known = {
        (unit.exchanger.id, unit.exchanger.hot, unit.exchanger.cold): finding
        for unit, finding in zip(diagnosis.design.units, diagnosis.findings, strict=True)
    }
    todays_m2 = {exchanger.id: exchanger.owned_area_m2 for exchanger in diagnosis.design.network.exchangers}
    needed = {} if adds_area else _count_shells_needed(design, todays_m2)

    def inform(unit: InstalledUnit) -> InstalledUnit:
        exchanger = unit.exchanger
        finding = known.get((exchanger.id, exchanger.hot, exchanger.cold)) if exchanger.owned_area_m2 else None
        if finding is None:
            return unit
        growth = exchanger.owned_area_m2 / todays_m2[exchanger.id] - 1  # where the user's network restates its area
        unit = replace(unit, has_known_area=abs(growth) > SAME_AREA or not _is_unsized(finding))
        if growth > SAME_AREA and exchanger.owned_shells and not adds_area:
            # A duty from another case may not tell how many were added. They are then of the size of its own.
            count = needed.get(exchanger.id, round((1 + growth) * exchanger.owned_shells))
            added = max(count - exchanger.owned_shells, 1)
            unit = replace(unit, shells=Shells(exchanger.owned_shells, added, growth / (1 + growth)))
        if finding.drawn_utility and design is diagnosis.design:
            return _use_drawn_utility(unit, design, finding.drawn_utility, finding.rating.area_m2)
        sides = design.problem.side(exchanger.hot), design.problem.side(exchanger.cold)
        films_are_given = not any(segment.h_assumed for side in sides for segment in side.segments)
        if finding.u_flag == "low" or films_are_given:
            return replace(unit, clean_u_share=max(unit.u_share, 1.0))
        return unit

    return replace(installation, units=tuple(map(inform, installation.units)))


def _count_shells_needed(design: Design, areas_m2: Mapping[str, float]) -> dict[str, int]:
    """By unit, the shells in series that its duty takes if those that it has hold only this area."""
    networks = map_exchangers(design.networks, lambda e: replace(e, owned_area_m2=areas_m2.get(e.id, e.owned_area_m2)))
    units = evaluate_periods(DesignKind.EXISTING, networks, design.schedule).units
    return {unit.exchanger.id: unit.rating.shells for unit in units if math.isfinite(unit.rating.area_m2)}


def _is_unsized(finding: Finding) -> bool:
    return finding.area_is_inferred or finding.u_flag == "implausible"


def _use_drawn_utility(unit: InstalledUnit, today: Design, utility: Segment, area_m2: float) -> InstalledUnit:
    """Today's duty takes all of its area, at the file's own temperatures and not those of the level that prices it."""
    exchanger = unit.exchanger
    name = exchanger.cold if unit.service == "heater" else exchanger.hot
    start, end, _ = place_units(today.network)[name][exchanger.id]
    part = cut_segments(today.problem.side(name).segments, start, end)
    hot, cold = ((utility,), part) if unit.service == "heater" else (part, (utility,))
    needed_m2 = size_exchanger(hot, cold, exchanger.duty_kW, unit.f_correction, 1.0, unit.shells.count).area_m2
    if math.isinf(needed_m2 + area_m2):
        return replace(unit, utility=utility, is_held=True)
    return replace(unit, utility=utility, area_m2=area_m2, u_share=needed_m2 / area_m2)


def operate_plant(diagnosis: Diagnosis, schedule: Schedule, ratings: Sequence[CaseRating]) -> Design:
    """Today's plant as each period's rating has it. A stream that misses its target gets a new heater or cooler.

    One that passes its shortfall on, or misses only slightly, gets none: in the design's schedule it ends where it gets
    to, and the next stream starts there. A heater or cooler whose area is not known is taken to be large enough.
    """
    given = diagnosis.design
    named = schedule.basis.named_utilities | {utility.name for utility, _ in given.utility_duties}
    schedule = replace(schedule, basis=replace(schedule.basis, named_utilities=named))
    schedule = _run_schedule(install_design(given, diagnosis), schedule, ratings)
    networks = name_trims(
        finish_streams(tuple(run_network(given, schedule, each) for each in ratings), schedule), given
    )
    networks = foul_networks(networks, schedule, [rating.case for rating in ratings])
    unsized = {finding.unit for finding in diagnosis.findings if _is_unsized(finding)}
    units = {unit.exchanger.id: unit for unit in evaluate_periods(given.kind, networks, schedule).units}

    def size(exchanger: Exchanger) -> Exchanger:
        """The solver has held each unit to its area and shells, but for the heaters and coolers of unknown size."""
        if not (exchanger.owned_area_m2 and (unit := units.get(exchanger.id))):
            return exchanger
        if unit.service != "process" and exchanger.id in unsized:
            exchanger = replace(exchanger, owned_shells=max(run.rating.shells for run in unit.runs if run))
        return replace(exchanger, owned_area_m2=max(unit.rating.area_m2, exchanger.owned_area_m2))

    return evaluate_periods(given.kind, map_exchangers(networks, size), schedule)


def _run_schedule(installation: Installation, schedule: Schedule, ratings: Sequence[CaseRating]) -> Schedule:
    periods = (
        replace(period, problem=replace(period.problem, streams=_run_streams(installation, rating)))
        for period, rating in zip(schedule.periods, ratings, strict=True)
    )
    return replace(schedule, periods=tuple(periods))


def _run_streams(installation: Installation, rating: CaseRating) -> tuple[Stream, ...]:
    """Each from where it starts in the case. It ends where it gets to, unless a trim unit would be bought for it."""
    shortfalls, streams = Shortfalls(installation, rating.case), []
    succession = shortfalls.succession
    for name, (start_kW, end_kW) in shortfalls.find_spans_kW(rating.duties_kW).items():
        stream, share = succession.streams[name], succession.find_passed_share(name)
        short_kW = stream.duty_kW - end_kW
        off_K = abs(succession.build_curve(name).temperature_at(end_kW) - stream.t_target_C)
        is_slight = off_K <= SLIGHT_MISS_K and short_kW <= SLIGHT_MISS_SHARE * stream.duty_kW
        left_kW = 0.0 if share >= MOSTLY_PASSED_ON or is_slight else (1 - share) * max(short_kW, 0.0)
        streams.append(succession.cut_stream(name, start_kW, end_kW + left_kW))
    return tuple(filter(None, streams))


def run_network(given: Design, schedule: Schedule, rating: CaseRating) -> Network:
    """With the case's duties, and without the units on streams that never flow."""
    absent, duties = given.problem.stream_by_name.keys() - schedule.streams.keys(), rating.duties_kW
    stays = {e.id: float(not absent & {e.hot, e.cold}) for e in given.network.exchangers}

    def find_side(name: str) -> str:
        """The hottest and the coldest usual level are named for the streams' range, which a case may change."""
        if name in schedule.streams or name in schedule.utility_by_name:
            return name
        kind = given.problem.utility_by_name[name].kind
        return max((u for u in schedule.utility_by_name.values() if u.kind == kind), key=lambda u: u.harshness).name

    exchangers = tuple(
        replace(e, hot=find_side(e.hot), cold=find_side(e.cold), duty_kW=duties[e.id])
        for e in given.network.exchangers
        if stays[e.id]
    )
    paths = {name: drop_idle_steps(path, stays) for name, path in given.network.paths.items() if name not in absent}
    return replace(given.network, exchangers=exchangers, paths=paths)


def name_trims(networks: Networks, given: Design) -> Networks:
    taken = {exchanger.id for exchanger in given.network.exchangers}

    def name(unit: Exchanger) -> str:
        stream = unit.hot if any(unit.hot in network.paths for network in networks) else unit.cold
        taken.add(own := unit.id if unit.owned_area_m2 else make_unique(f"Trim on {stream}", taken))
        return own

    return rename_networks(networks, {exchanger.id: name(exchanger) for exchanger in networks[0].exchangers})


def foul_networks(networks: Networks, schedule: Schedule, cases: Sequence[Case]) -> Networks:
    """The networks with each period's fouling in their units' U, so that they are sized fouled.

        U fouled / U = 1 / (1 + R U)

    R is the fouling in m² K/kW, and U the mean over the area in kW/m² K. It follows from 1/U fouled = 1/U + R.
    """
    if not any(case.fouling_m2K_kW or any(case.unit_fouling_m2K_kW.values()) for case in cases):
        return networks
    units, fouled = evaluate_periods(DesignKind.EXISTING, networks, schedule).units, []
    for period, (network, case) in enumerate(zip(networks, cases, strict=True)):
        shares = {
            unit.exchanger.id: 1 / (1 + case.find_fouling(unit.exchanger.id, unit.service) * run.rating.u_kW_m2K)
            for unit in units
            if (run := unit.runs[period])
        }
        exchangers = (replace(e, u_share=e.u_share * shares.get(e.id, 1.0)) for e in network.exchangers)
        fouled.append(replace(network, exchangers=tuple(exchangers)))
    return tuple(fouled)


def size_for_fouling(design: Design, cases: Sequence[Case]) -> Design:
    """The design with its new exchangers large enough to work as fouled as today's are in each case."""
    owned = {exchanger.id: 0.0 for exchanger in design.network.exchangers if exchanger.owned_area_m2}
    networks = foul_networks(design.networks, design.schedule, [replace(c, unit_fouling_m2K_kW=owned) for c in cases])
    return design if networks is design.networks else evaluate_periods(design.kind, networks, design.schedule)
