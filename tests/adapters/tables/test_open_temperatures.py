"""Cells that give a range after today's temperature."""

import pytest

from pinchcore.errors import InputError

HEADER = "name;supply T (°C);target T (°C);CP (kW/K)\n"


@pytest.mark.parametrize(
    ("cell", "today_C", "limits"),
    [
        ("130 (125-140)", 130, [125, 140]),
        ("130 (125 to 140)", 130, [125, 140]),
        ("130 [140…125]", 130, [125, 140]),
        ("130,5 (125,5 – 140)", 130.5, [125.5, 140]),
        ("266 °F (257-284)", 130, [125, 140]),
        ("266 (257 to 284 °F)", 130, [125, 140]),
        ("-5 (-10 to -2)", -5, [-10, -2]),
    ],
)
def test_a_cell_gives_todays_value_and_its_range(read, cell, today_C, limits):
    source = read(HEADER + f"Crude;-20;{cell};2\n")
    assert source.duties[0].duty_kW == pytest.approx(2 * (today_C + 20))
    assert source.settings["stream"] == {"Crude": {"t_target_range_C": pytest.approx(limits)}}


def test_a_low_and_a_high_temperature_are_the_ends_that_the_type_makes_them(read):
    source = read("name,type,T low (°C),T high (°C),CP (kW/K)\nOil,hot,50 (40-60),200,1\n")
    assert source.settings["stream"] == {"Oil": {"t_target_range_C": [40, 60]}}


def test_a_segmented_stream_takes_a_range_at_each_end(read):
    (table,) = read(HEADER + "Crude;20 (15-25);80;2\nCrude;80;130 (125-140);3\n").settings["stream"].values()
    assert table == {"t_supply_range_C": [15, 25], "t_target_range_C": [125, 140]}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Crude;20;125-140;2\n", "row 2, column 3: .* a range without today's value"),
        ("Crude;20;125 to 140;2\n", r"as in 130 \(125-140\)"),
        ("Crude;20;130 °C (257-284 °F);2\n", "two units"),
        ("Crude;20;130 (about);2\n", "not a usable number"),
        ("Crude;20;80 (70-90);2\nCrude;80;130;3\n", "between two rows of one stream"),
    ],
)
def test_a_range_that_cannot_be_used_is_refused(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(HEADER + rows)
