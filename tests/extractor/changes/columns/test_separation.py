"""Columns that are left alone, and why; and how a product is followed. The plants are drawn by hand."""

from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from adapters.plant.graph import ColumnEnd, Side, StagedColumn, Unit
from adapters.plant.materials import Material
from extractor.stages.pipeline import Request, run_study
from pinchcore.errors import InputError
from pinchcore.notes.wording import TERMINAL
from tests.builders.graphs import draw_plant


def flow(name, t_C, vapour=0.0, bar=1.013, **kmol_s):
    total = sum(kmol_s.values())
    fractions = {compound: each / total for compound, each in kmol_s.items()}
    return Material(name, "", t_C, bar, vapour, molar_flow_kmol_s=total, mole_fractions=fractions)


FEED = flow("F", 92, benzene=0.05, toluene=0.05)
TOP, BOTTOM = flow("D", 80.3, benzene=0.0495, toluene=0.0005), flow("B", 110.1, benzene=0.0005, toluene=0.0495)


def draw_column(feeds=(FEED,), products=(TOP, BOTTOM), duties_kW=(-4300, 4400), sides=()):
    """A shortcut column, which stores no stages."""
    ends = [replace(each, name="", molar_flow_kmol_s=None) for each in (products[0], products[-1])]
    condenser, reboiler = (ColumnEnd(kW, outlet=end) if kW else None for kW, end in zip(duties_kW, ends, strict=True))
    column = StagedColumn(condenser=condenser, reboiler=reboiler, is_shortcut=True)
    return Unit("T1", "column", tuple(feeds), tuple(products), sides, column=column)


def study(tmp_path, *units, **keys):
    settings = {"find_changes": True, "column": {"T1": keys}}
    return run_study(tmp_path / "drawn", Request("target", settings, plant=draw_plant("flowsheet", units)))


def test_a_column_without_stages_follows_fenske_underwood_and_gilliland(tmp_path):
    # At 1 atm α = 2.48: Rmin = 1.30 and Nmin = 10.1, so R = 1.8 takes 20.4 stages. At 2 bar α = 2.26 and the feed is
    # cold (q = 1.13): Rmin = 1.46 and Nmin = 11.3, so those stages take R = 2.24. The latent heat falls by 4.5 %.
    duties = {duty.name: duty for duty in study(tmp_path, draw_column(), pressure_bar=2).duties}
    assert duties["T1 condenser"].curve.duty_kW == pytest.approx(4300 * 3.24 / 2.8 * 0.955, rel=0.06)
    assert duties["T1 condenser"].t_out_C == pytest.approx(104.1, abs=0.5)  # pure benzene boils at 103.9 °C


LOOP = Side("pumparound", (replace(FEED, name=""),), (replace(FEED, name="", t_C=60),), -500, "pumparound 1")
LEFT_ALONE = {
    "no reflux": draw_column(duties_kW=(0, 4400)),
    "pumparounds": draw_column(sides=(LOOP,)),
    "compounds react": draw_column(feeds=(flow("F", 92, benzene=0.07, toluene=0.03),)),
    "side draws": draw_column(
        (flow("F", 92, benzene=0.06, toluene=0.06),), (TOP, flow("S", 92, benzene=0.01, toluene=0.01), BOTTOM)
    ),
    "a solvent": draw_column(
        (FEED, flow("S", 100, decane=0.1)), (TOP, flow("B", 140, benzene=0.0005, toluene=0.0495, decane=0.1))
    ),
    "two liquids": draw_column(
        (flow("F", 60, benzene=0.05, toluene=0.05, water=0.02),),
        (flow("D", 60, benzene=0.0495, toluene=0.0005, water=0.02), BOTTOM),
    ),
    "azeotrope": draw_column(
        (flow("F", 80, ethanol=0.05, water=0.05),),
        (flow("D", 78.3, ethanol=0.0495, water=0.0005), flow("B", 97, ethanol=0.0005, water=0.0495)),
    ),
    "far from the file's": draw_column(products=(TOP, replace(BOTTOM, t_C=140))),
    "from its reflux": draw_column(duties_kW=(-1800, 1900)),
    "is not known": draw_column(
        (flow("F", 92, zzlight=0.05, toluene=0.05),), (flow("D", 80, zzlight=0.05), flow("B", 110, toluene=0.05))
    ),
}


@pytest.mark.parametrize("cause", LEFT_ALONE)
def test_what_cannot_be_trusted_is_not_offered_and_is_refused(tmp_path, cause):
    changes = study(tmp_path, LEFT_ALONE[cause]).process_changes
    assert not changes.proposed
    assert cause in TERMINAL.word(changes.verdicts["T1"])
    with pytest.raises(InputError, match=cause):
        study(tmp_path, LEFT_ALONE[cause], pressure_bar=2)


@settings(max_examples=25, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.floats(0, 0.05), st.floats(1, 1e5), st.floats(1, 1e5), st.floats(60, 130), st.sampled_from([0.0, 0.5, 1.0]))
def test_no_odd_column_stops_a_study(tmp_path, impurity, condenser_kW, reboiler_kW, bottom_C, vapour):
    top = flow("D", 80.3, benzene=0.05 - impurity, toluene=impurity)
    bottom = flow("B", bottom_C, benzene=impurity, toluene=0.05 - impurity)
    column = draw_column((replace(FEED, vapour_fraction=vapour),), (top, bottom), (-condenser_kW, reboiler_kW))
    changes = study(tmp_path, column).process_changes
    assert changes.proposed or changes.verdicts["T1"]


def test_the_critical_region_ends_the_prediction(tmp_path):
    feed, top, bottom = (
        flow(name, t_C, bar=20, propane=light, butane=0.1 - light)
        for name, t_C, light in (("F", 80, 0.05), ("D", 61, 0.09), ("B", 106, 0.01))
    )
    column = draw_column((replace(feed, molar_flow_kmol_s=0.2),), (top, bottom), (-4000, 4200))
    with pytest.raises(InputError, match="critical point"):
        study(tmp_path, column, pressure_bar=36)


def test_a_vapour_product_keeps_the_pressure_that_its_next_unit_needs(tmp_path):
    vapour = replace(TOP, vapour_fraction=1.0, t_C=80.6)
    column, let_down = (
        draw_column(products=(vapour, BOTTOM), duties_kW=(-2800, 4400)),
        replace(vapour, name="L", pressure_bar=0.6),
    )
    with pytest.raises(InputError, match="stream D leaves as a vapour, and would need a compressor"):
        study(tmp_path, column, Unit("R1", "other", (vapour,), ()), pressure_bar=0.7)
    valve = Unit("V1", "valve", (vapour,), (let_down,))
    assert study(tmp_path, column, valve, pressure_bar=0.7).process_changes.accepted
    with pytest.raises(InputError, match="would need a compressor"):
        study(tmp_path, column, valve, pressure_bar=0.5)


def test_a_liquid_that_flashes_over_its_valve_can_be_pumped_in_higher(tmp_path):
    supply, flashed = replace(FEED, name="S", t_C=115, pressure_bar=2.5), replace(FEED, vapour_fraction=0.1)
    units = draw_column((flashed,)), Unit("V1", "valve", (supply,), (flashed,))
    risks = (study(tmp_path, *units, pressure_bar=bar).process_changes.accepted.doubts for bar in (2, 3))
    assert ["stream F needs a pump" in own for own in risks] == [False, True]
