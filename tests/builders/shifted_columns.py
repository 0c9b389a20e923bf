"""A kind of change that can be worked out by hand: a column is shifted, and its duties grow by 1 % a kelvin."""

from dataclasses import replace

from pinchcore.changes.offer import ChangeOffer, Variant
from pinchcore.streams import Segment

INVESTMENT = 10_000
# Constructed. Neither column can drive the other unless the two move by 40 K between them.
TABLE = """name,type,supply T (°C),target T (°C),duty (kW),h (kW/m2 K)
A reboiler,cold,100,100,1000,2
A condenser,hot,80,80,1000,2
B reboiler,cold,110,110,1000,2
B condenser,hot,70,70,1000,2
"""
PLANT = """exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)
HA,Steam,A reboiler,,,100,100,1000
CA,A condenser,Water,80,80,,,1000
HB,Steam,B reboiler,,,110,110,1000
CB,B condenser,Water,70,70,,,1000
"""
SETTINGS = {
    "dt_min_K": 10,
    "exchanger_cost": {"fixed": 1000, "factor": 100, "exponent": 1, "annuity": 0.2},
    "utility": [
        {"name": "Steam", "kind": "hot", "t_in_C": 200, "t_out_C": 200, "h_kW_m2K": 2, "cost_per_kW_year": 100},
        {"name": "Water", "kind": "cold", "t_in_C": 20, "t_out_C": 20, "h_kW_m2K": 2, "cost_per_kW_year": 10},
    ],
}


def shift_duty(duty, shift_K):
    own = duty.curve.segments[0]
    t_C, duty_kW = own.t_start_C + shift_K, own.duty_kW * (1 + abs(shift_K) / 100)
    segment = Segment(t_C, t_C, duty_kW, own.h_kW_m2K, own.phase, own.h_assumed)
    return replace(duty, curve=replace(duty.curve, segments=(segment,)), t_in_C=t_C, t_out_C=t_C)


def offer_shifts(monkeypatch, shifts_K, accepted=None, price=lambda _: INVESTMENT):
    """In place of the real kinds. `accepted` has a shift by column."""

    def list_offers(context):
        for unit in "AB":
            duties = [duty for duty in context.study.duties if duty.stream.startswith(f"{unit} ")]

            def build(shift_K, unit=unit, duties=duties):
                shifted, action = tuple(shift_duty(duty, shift_K) for duty in duties), f"Shift {unit} by {shift_K} K."
                settings = {"stream": {unit: {"shift": shift_K}}}
                return Variant("shift", action, settings, shifted, investment=price(shift_K), risks=("it may flood",))

            variants, taken = list(map(build, shifts_K)), (accepted or {}).get(unit)
            yield ChangeOffer(unit, lambda _, own=variants: own, "It has no other way to run.", taken and build(taken))

    monkeypatch.setattr("extractor.stages.changing.KINDS", (list_offers,))
