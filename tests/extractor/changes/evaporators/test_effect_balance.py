"""The balance of effects, against Coulson and Richardson's example 14.2 and by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.changes.evaporators.balance import Effect, Liquor, balance_effects
from extractor.changes.evaporators.equipment import EquipmentPrices
from pinchcore.economics.costs import CostLaw

EXAMPLE = Liquor(4 * 4.18, 3.2, 0.4, 0.0, 52.0, 21.0)


def test_three_effects_take_the_steam_of_the_published_example():
    effects = balance_effects(EXAMPLE, [103, 86, 52])
    assert [effect.vapour_kg_s for effect in effects] == pytest.approx([0.991, 1.065, 1.144], abs=0.002)
    assert effects[0].boiling_kW + 4 * 4.18 * (103 - 21) == pytest.approx(3599, rel=0.002)
    assert [effect.boiling_kW for effect in effects[1:]] == pytest.approx([e.condensing_kW for e in effects[:-1]])


def test_what_is_bled_does_not_reach_the_next_effect():
    # 2256.4 V1 - 1000 + (4 - V1) 4.18 * 40 = 2357.7 (3.2 - V1), with the steam tables' latent heats at 100 and 60 °C
    first, second = balance_effects(EXAMPLE, [100, 60], [1000])
    assert first.vapour_kg_s == pytest.approx((2357.7 * 3.2 + 1000 - 668.8) / (2256.4 - 167.2 + 2357.7), rel=1e-4)
    assert first.condensing_kW - second.boiling_kW == pytest.approx(1000)


def test_the_rise_in_boiling_point_grows_with_the_solute_in_the_water():
    liquor = Liquor(16.0, 3.2, 0.4, 8.0, 60.0, 21.0)
    first, last = balance_effects(liquor, [100, 60])
    hotter = (373.15 / 333.15) ** 2 * 2357.7 / 2256.4
    assert last.condensing_C == pytest.approx(52)
    assert 100 - first.condensing_C == pytest.approx(8 * 0.4 / (3.6 - first.vapour_kg_s) * hotter, rel=1e-4)


@given(
    st.floats(70, 140), st.lists(st.floats(8, 15), max_size=3), st.floats(0, 6), st.floats(0, 300), st.floats(20, 150)
)
def test_the_same_water_is_boiled_off_and_all_heat_is_accounted_for(first_C, steps_K, rise_K, bleed_kW, arrival_C):
    boiling_C = [first_C - sum(steps_K[:count]) for count in range(len(steps_K) + 1)]
    effects = balance_effects(Liquor(20.0, 3.0, 1.0, rise_K, 60.0, arrival_C), boiling_C, [bleed_kW] * len(steps_K))
    entering_kW = 20 * max(arrival_C, first_C) + sum(effect.boiling_kW for effect in effects)
    condensates_kW = sum(4.18 * effect.vapour_kg_s * effect.condensing_C + effect.condensing_kW for effect in effects)
    assert sum(effect.vapour_kg_s for effect in effects) == pytest.approx(3)
    assert entering_kW == pytest.approx(condensates_kW + (20 - 4.18 * 3) * boiling_C[-1])


@pytest.mark.parametrize(
    ("effects", "bodies", "has_vacuum_set"),
    [
        ([(100, 2.0)], 0, False),
        ([(120, 1.0), (100, 1.0)], 1, False),
        ([(100, 1.0), (60, 1.0)], 1, True),  # half the vapour at a fifth of the pressure fits today's body
        ([(50, 2.0)], 1, True),  # all of it does not
    ],
)
def test_a_body_is_bought_where_todays_cannot_pass_the_vapour(effects, bodies, has_vacuum_set):
    def build(t_C, kg_s):
        return Effect(t_C, t_C, kg_s, 2000 * kg_s, 2000 * kg_s)

    prices = EquipmentPrices(CostLaw(1000, 0, 1, 0.2), CostLaw(10, 0, 1, 0.2))
    purchase = prices.price_effects([build(*each) for each in effects], [build(100, 2.0)])
    assert (purchase.bodies, purchase.has_vacuum_set) == (bodies, has_vacuum_set)
    assert purchase.investment == 1000 * bodies + 10 * has_vacuum_set
