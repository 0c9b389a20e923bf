"""Constructed plants, small enough to work out by hand."""

HEAD = "exchanger,hot stream,cold stream,hot T in (°C),hot T out (°C),cold T in (°C),cold T out (°C),duty (kW)"
# Each hot stream can give all its heat to the cold one of its own size, at an approach of 50 K. Wash is too cold to
# heat Feed, and Product has no heat left for Water.
TWO_PAIRS = f"""{HEAD}
C1,Product,Cooling water,250,170,,,2000
H1,Steam,Feed,,,120,200,2000
C2,Wash,Cooling water,110,70,,,600
H2,Steam,Water,,,20,60,600
""".encode()
# E1 has 10 kW/K on both sides and 50 K at both ends, so UA = 10 kW/K, NTU = 1 and U = 0.5 kW/m² K.
ONE_MATCH = f"""{HEAD},area (m2)
E1,Product,Feed,150,100,50,100,500,20
H1,Steam,Feed,,,100,130,300,
C1,Product,Cooling water,100,60,,,400,
""".encode()
# It doubles 1/U, so NTU = 1/2, and E1 passes a third of 1,000 kW where it passed half.
FOULED = {"case": [{"name": "Fouled", "hours_per_year": 8000, "fouling_m2K_kW": 2.0}], "f_correction": 1}
# Its vapour is too cold to boil its liquor, so it takes all 6,000 kW as steam. With more effects it takes far less.
EVAPORATOR = b"""name,type,supply T (C),target T (C),duty (kW)
Evaporator,cold,100,100,6000
Vapour,hot,99,99,6000
"""
EFFECTS = {"dt_min_K": 5, "evaporator": {"Evaporator": {"vapour": "Vapour", "most_effects": 2}}}
