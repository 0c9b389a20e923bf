"""Constructed flowsheets around columns that are solved stage by stage, by a method of their own."""

from functools import cache

import numpy as np

from tests.builders.dwsim import Energy
from tests.builders.dwsim_whole import WholeFlowsheet
from tests.builders.simulator import Simulator, flows

AROMATICS = "Benzene", "Toluene"
FEED_KMOL_S, STAGES, FEED_STAGE, REFLUX = 0.1, 14, 7, 2.2
open_simulator = cache(Simulator)


@cache
def solve_column(
    pressure_bar=1.0,
    reflux=REFLUX,
    feed_C=85.0,
    *,
    feed_bar=3.0,
    stages=STAGES,
    feed_stage=None,
    compounds=AROMATICS,
    name="",
):
    """An equal mixture is parted in two. Returns the feed, the stages, the distillate and the bottoms."""
    plant = open_simulator(compounds)
    feed = plant.at(f"{name}Feed", feed_C, feed_bar, np.full(len(compounds), FEED_KMOL_S / len(compounds)))
    held = {"feed_stage": feed_stage or stages // 2, "distillate_kmol_s": FEED_KMOL_S / 2, "reflux_ratio": reflux}
    return feed, *plant.column(feed, (f"{name}Top", f"{name}Bottoms"), [pressure_bar] * stages, **held)


def add_cooler(sheet, plant, name, inlet, t_C):
    outlet = plant.heated(f"{inlet.name} after {name}", inlet, t_C, inlet.pressure_bar)
    sheet.heater(name, inlet, outlet, Energy(f"{name} Q", abs(outlet.enthalpy_kW - inlet.enthalpy_kW)))
    return outlet


def build_column(after="cooler", **column):
    """T1, whose distillate leaves the plant. Its bottoms go to a cooler, to a mixer, half to each, or to a heater."""
    plant = open_simulator(AROMATICS)
    sheet, (feed, stages, top, bottom) = WholeFlowsheet(plant.chemicals), solve_column(**column)
    sheet.column("T1", feed, top, bottom, stages)
    to_cooler = to_mixer = bottom
    if after == "both":
        to_cooler, to_mixer = (
            plant.saturated(name, bottom.t_C, bottom.pressure_bar, bottom.kmol_s / 2, bottom.fractions, is_vapour=False)
            for name in ("Half A", "Half B")
        )
        sheet.unit("S1", "Splitter", [bottom], [to_cooler, to_mixer])
    if after == "heater":  # which brings them back to their temperature at 1 bar
        warm = plant.saturated("Warm", solve_column()[3].t_C, 1.0, bottom.kmol_s, bottom.fractions, is_vapour=False)
        sheet.heater("H1", bottom, warm, Energy("H1 Q", warm.enthalpy_kW - bottom.enthalpy_kW))
    elif after != "mixer":
        add_cooler(sheet, plant, "K1", to_cooler, 100 if after == "small cooler" else 40)
    if after in ("mixer", "both"):
        other = plant.at("Other", 30, bottom.pressure_bar, flows(to_mixer))
        sheet.unit("M1", "Mixer", [to_mixer, other], [plant.adiabatic("Mixed", [to_mixer, other], bottom.pressure_bar)])
    spread_out(sheet)
    return sheet


def spread_out(sheet):
    sheet.place({name: (300 * (index % 6), 300 * (index // 6)) for index, name in enumerate(sheet.objects)})
