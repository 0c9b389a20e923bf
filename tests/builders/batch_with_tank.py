"""A constructed batch of two hours, and a network in which a tank carries 30 kWh from the first to the second."""

BATCH = """name,supply T (°C),target T (°C),CP (kW/K),start (h),end (h)
H,120,60,2,0,1
Early,20,50,1,0,1
Late,10,70,1,1,2
""".encode()
WITH_TANK = {
    "exchangers": [
        {"id": "T1", "hot": "H", "cold": "Tank", "duties_kW": [30, 0]},
        {"id": "T2", "hot": "Tank", "cold": "Late", "duties_kW": [0, 30]},
    ],
    "paths": {"H": ["T1"], "Late": ["T2"]},
    "tank": {"hot_C": 80, "cold_C": 40},
}
