"""The steam that a plant raises, set against the steam that its heaters use."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace

from pinchcore.display.text import make_unique
from pinchcore.economics.formulas import use_raised_steam
from pinchcore.economics.utilities import Utility

COLDEST_STEAM_C, HOTTEST_STEAM_C = 100.0, 330.0
BALANCED_SHARE = 1e-5
BOILING_KW_M2K = 5.0
DUMPING_FACTOR = 2.0  # assumed: steam that nothing uses is condensed, at twice the price of the cheapest cooling


@dataclass(frozen=True, slots=True)
class Main:
    """A level of steam or hot water. Heat may be let down from it to any colder one."""

    supply: Utility
    sink: Utility | None  # the cold utility that raises it; its price is that of a surplus


def find_mains(utility_by_name: Mapping[str, Utility]) -> list[Main]:
    """From the hottest down: each level that can be raised, and the colder steam, or loops on steam, that it serves."""
    sinks = {utility.raises: utility for utility in utility_by_name.values() if utility.raises in utility_by_name}
    top_C = max((utility_by_name[name].t_in_C for name in sinks), default=None)
    if top_C is None:
        return []
    steam = {name for name, utility in utility_by_name.items() if utility.kind == "hot" and utility.latent_kJ_kg}
    levels = [
        utility
        for name, utility in utility_by_name.items()
        if name in sinks or (steam & {name, utility.made_from} and utility.t_in_C <= top_C)
    ]
    return [Main(level, sinks.get(level.name)) for level in sorted(levels, key=lambda level: -level.t_in_C)]


def find_net_loads(loads_kW: Mapping[str, float], mains: list[Main]) -> dict[str, float]:
    """The utilities' loads without the steam that is both raised and used: what is bought, and what is left over.

    The search balances the two only to its own precision, and what that leaves counts as nothing.
    """
    sinks = [main.sink.name if main.sink else "" for main in mains]
    raised = [loads_kW.get(name, 0.0) for name in sinks]
    needed = [loads_kW.get(main.supply.name, 0.0) for main in mains]
    surplus_prices = [main.sink.cost_per_kW_year if main.sink else 0.0 for main in mains]
    use_raised_steam(raised, needed, surplus_prices, [main.supply.cost_per_kW_year for main in mains], len(mains))
    left = dict(zip(sinks, raised, strict=True)) | {m.supply.name: kW for m, kW in zip(mains, needed, strict=True)}
    left = {name: kW if kW > BALANCED_SHARE * loads_kW.get(name, 0.0) else 0.0 for name, kW in left.items()}
    return {name: left.get(name, load) for name, load in loads_kW.items()}


@dataclass(frozen=True, slots=True)
class SteamRaising:
    """Where steam may be raised although no utility of kind `both` is given, and what its surplus is worth."""

    is_enabled: bool | None = None  # None: see `offer_sinks`
    export_share: float = 0.0  # of a level's price, earned by steam that the plant's own heaters do not use
    mains: frozenset[str] = frozenset()  # the levels that are a site's mains, which any zone may raise

    def offer_sinks(
        self, offered: Sequence[Utility], hottest_C: float, taken: Container[str], *, has_reactor: bool = False
    ) -> list[Utility]:
        """A cold utility for each level of steam that heat at `hottest_C` could raise.

        The heat of a reactor has no other way to a user, so with one the user's own steam is raised unasked.
        """
        if self.is_enabled is False or any(utility.raises for utility in offered):
            return []
        cooling = [utility for utility in offered if utility.kind == "cold"]
        has_usual_cooling = all(utility.assumed for utility in cooling)
        cheapest = min(cooling, key=lambda utility: utility.cost_per_kW_year)
        dumping = cheapest, DUMPING_FACTOR * (cheapest.cost_per_kW_year >= 0)
        sinks = []
        for level in (utility for utility in offered if utility.kind == "hot" and utility.t_in_C == utility.t_out_C):
            is_known_steam = level.latent_kJ_kg is not None and (level.assumed or has_usual_cooling or has_reactor)
            is_in_reach = COLDEST_STEAM_C <= level.t_in_C <= min(hottest_C, HOTTEST_STEAM_C)
            if level.name in self.mains or ((is_known_steam or self.is_enabled) and is_in_reach):
                like, multiple = (level, -self.export_share) if self.export_share else dumping
                sink = replace(level, kind="cold", co2_kg_kWh=None, h_kW_m2K=BOILING_KW_M2K)
                sink = replace(
                    sink, cost_per_kW_year=multiple * like.cost_per_kW_year + 0.0, priced_as=(like, multiple)
                )
                sinks.append(
                    replace(sink, name=make_unique(f"{level.name} raising", taken), assumed=True, raises=level.name)
                )
        return sinks
