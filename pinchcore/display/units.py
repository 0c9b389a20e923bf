"""The units that results are shown in."""

import math
from dataclasses import dataclass
from typing import Literal

UnitSystem = Literal["SI", "US"]

KW_PER_MMBTU_H = 293.0710702
M2_PER_FT2 = 0.09290304
MONEY = ("money", "annual money")
MONEY_DIGITS = 3  # no cost here is known better
FIXED_DECIMALS = {
    "temperature": 1,
    "difference": 1,
    "share": 1,
    "rate": 0,
    "carbon price": 0,
    "money": 0,
    "annual money": 0,
    "count": 0,
    "factor": 3,
    "hours": 2,
    "years": 2,
    "velocity": 2,
    "pressure drop": 2,
}


@dataclass(frozen=True, slots=True)
class Shown:
    """A unit: the shown value is the inside one times `factor`, plus `offset`."""

    label: str
    factor: float = 1.0
    offset: float = 0.0

    def __call__(self, value: float) -> float:
        return value * self.factor + self.offset

    def inside(self, shown: float) -> float:
        return (shown - self.offset) / self.factor


_UNITS = {
    "temperature": (Shown("°C"), Shown("°F", 1.8, 32.0)),
    "difference": (Shown("K"), Shown("°F", 1.8)),
    "mean difference": (Shown("K"), Shown("°F", 1.8)),  # with the digits for a check by hand
    "power": (Shown("kW"), Shown("MMBtu/h", 1 / KW_PER_MMBTU_H)),
    "energy": (Shown("kWh"), Shown("MMBtu", 1 / KW_PER_MMBTU_H)),
    "annual energy": (Shown("MWh"), Shown("MMBtu", 1000 / KW_PER_MMBTU_H)),
    "capacity flow": (Shown("kW/K"), Shown("kBtu/h °F", 1000 / KW_PER_MMBTU_H / 1.8)),
    "coefficient": (Shown("kW/m² K"), Shown("Btu/h ft² °F", 1e6 / KW_PER_MMBTU_H * M2_PER_FT2 / 1.8)),
    "area": (Shown("m²"), Shown("ft²", 1 / M2_PER_FT2)),
    "volume": (Shown("m³"), Shown("gal", 264.172052)),
    "mass flow": (Shown("kg/s"), Shown("lb/h", 3600 / 0.45359237)),
    "hourly flow": (Shown("kg/h", 3600), Shown("lb/h", 3600 / 0.45359237)),
    "steam flow": (Shown("t/h", 3.6), Shown("klb/h", 3.6 / 0.45359237)),
    "pressure": (Shown("bar"), Shown("psia", 14.5037738)),
    "gauge pressure": (Shown("barg"), Shown("psig", 14.5037738)),
    "shaft power": (Shown("kW"),) * 2,
    "pressure drop": (Shown("kPa"), Shown("psi", 0.145037738)),
    "enthalpy": (Shown("kJ/kg"), Shown("Btu/lb", 1 / 2.326)),
    "specific heat": (Shown("kJ/kg K"), Shown("Btu/lb °F", 1 / 4.1868)),
    "density": (Shown("kg/m³"), Shown("lb/ft³", 0.3048**3 / 0.45359237)),
    "fouling": (Shown("m² K/kW"), Shown("h ft² °F/Btu", 1.8 * KW_PER_MMBTU_H / 1e6 / M2_PER_FT2)),
    "viscosity": (Shown("cP"),) * 2,
    "conductivity": (Shown("W/m K"), Shown("Btu/h ft °F", 0.5777893)),
    "velocity": (Shown("m/s"), Shown("ft/s", 1 / 0.3048)),
    "diameter": (Shown("mm"), Shown("in", 1 / 25.4)),
    "length": (Shown("m"), Shown("ft", 1 / 0.3048)),
    "emissions": (Shown("t/year"), Shown("short ton/year", 1 / 0.90718474)),
    "emission factor": (Shown("kg/kWh"), Shown("lb/MMBtu", KW_PER_MMBTU_H / 0.45359237)),
    "share": (Shown("%", 100.0),) * 2,
    "rate": (Shown("%", 100.0),) * 2,  # a share that is known less well
    "hours": (Shown("h"),) * 2,
    "years": (Shown("years"),) * 2,
    "count": (Shown(""),) * 2,
    "number": (Shown(""),) * 2,
    "factor": (Shown(""),) * 2,
    "as typed": (Shown(""),) * 2,  # with all its digits
}
# The units in which a note may give an amount, each with its US counterpart
BY_SI_LABEL = {si.label: (si, us) for si, us in _UNITS.values() if si != us}
BY_SI_LABEL["W/m² K"] = Shown("W/m² K", 1000), _UNITS["coefficient"][1]


def find_shown_unit(quantity: str, system: UnitSystem) -> Shown:
    """The unit of a quantity in a system.

    >>> find_shown_unit("temperature", "US")(100), round(find_shown_unit("coefficient", "US")(1), 1)
    (212.0, 176.1)
    """
    return _UNITS[quantity][system == "US"]


@dataclass(frozen=True, slots=True)
class Units:
    """A unit system and a currency, which adds the quantities "money", "annual money", "price" and "carbon price".

    >>> Units("US").amount("temperature", 100), Units("SI", "€").amount("annual money", 1234.5)
    ('212.0 °F', '1,230 €/year')
    """

    system: UnitSystem = "SI"
    currency: str = "$"

    def of(self, quantity: str) -> Shown:
        if quantity == "price":  # of a kWh
            energy = find_shown_unit("annual energy", self.system)
            return Shown(f"{self.currency}/{energy.label}", 1000 / energy.factor)
        if quantity == "carbon price":  # of a tonne
            mass = find_shown_unit("emissions", self.system)
            return Shown(f"{self.currency}/{mass.label.removesuffix('/year')}", 1 / mass.factor)
        if quantity in MONEY:
            return Shown(self.currency if quantity == "money" else f"{self.currency}/year")
        return find_shown_unit(quantity, self.system)

    def titled(self, title: str, quantity: str) -> str:
        label = self.of(quantity).label if quantity else ""
        return f"{title} ({label})" if label else title

    def number(self, quantity: str, value: float) -> str:
        value = self.of(quantity)(value) * (1 + 1e-12)  # so that 60.15 is rounded up, as a spreadsheet does
        if quantity in MONEY and abs(value) >= 100:  # a smaller one would be rounded twice
            value = round_money(value)
        return f"{value:z,.{FIXED_DECIMALS[quantity]}f}" if quantity in FIXED_DECIMALS else format_figure(value)

    def amount(self, quantity: str, value: float) -> str:
        return f"{self.number(quantity, value)} {self.of(quantity).label}".rstrip()


def count_decimals(value: float, digits: int = 4) -> int:
    """How many decimals show a value to so many significant digits, up to six."""
    return next((count for count in range(6) if abs(value) * 10**count >= 10 ** (digits - 1) * 0.99995), 6)


def format_figure(value: float) -> str:
    """A number with about four significant digits and no exponent.

    >>> [format_figure(value) for value in (49019.011, 222.026, 15.17, 0.01234, 0)]
    ['49,019', '222.0', '15.17', '0.01234', '0']
    """
    return "0" if abs(value) < 1e-9 else f"{value:,.{count_decimals(value)}f}"


def round_money(value: float) -> float:
    """To the digits that mean something.

    >>> round_money(612_701.3), round_money(-1234.5)
    (613000.0, -1230.0)
    """
    return float(f"{value:.{MONEY_DIGITS}g}") if math.isfinite(value) else value


def describe_time(years: float) -> str:
    """A payback, in words.

    >>> [describe_time(years) for years in (0.03, 0.1, 0.85, 0.99, 2.31, 27.4)]
    ['under a month', '1 month', '10 months', '12 months', '2.3 years', '27 years']
    """
    if years < 1:
        return count_things(round(12 * years), "month") if 12 * years >= 1 else "under a month"
    return f"{years:,.{1 if years < 10 else 0}f} years"


def count_things(count: int, one: str, many: str = "") -> str:
    """A number with its noun.

    >>> count_things(1, "unit"), count_things(1200, "duty", "duties")
    ('1 unit', '1,200 duties')
    """
    return f"{count:,} {one if count == 1 else many or one + 's'}"
