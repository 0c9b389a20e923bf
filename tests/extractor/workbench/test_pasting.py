"""Rows pasted as a spreadsheet's clipboard holds them. All are constructed."""

import pytest

from pinchcore.errors import InputError
from tests.builders.tables_on_page import EXCHANGERS, list_streams, open_empty, open_text, paste, read_notices
from tests.extractor.workbench.test_table_editing import HEAD, LISTED

TWO = {"Product": [(150, 50.5, 1243.75)], "Feed": [(20, 120, 1000)]}


@pytest.fixture(scope="module")
def empty():
    return open_empty()


@pytest.mark.parametrize(
    "text",
    [
        "Product\t150\t50.5\t12.5\r\nFeed\t20\t120\t10\r\n",
        "Product\t150\t50,5\t12,5\nFeed\t20\t120\t10",
        "\nProduct\t150\t50,5\t\t1.243,75\t\t\n\t\t\t\t\t\t\nFeed\t20\t120\t\t1.000\t\t\n",
        "Product\t150\t50.5\t\t-1,243.75\nFeed\t20\t120\t\t1\u00a0000\n",
        "Product\tHot\t150\t50.5\t12.5\nFeed\tCold\t20\t120\t10\n",
        '"Product"\t 150 \t50.5\t1.25E+01\nFeed\u00a0\t20\t120\t10\n',
        "Product\t150\t50.5\t12.5\nFeed\t20\t120\t10\nTotal\t170\t170.5\t22.5\n",
        "Product;150;50,5;12,5\nFeed;20;120;10\n",
        "Product,150,50.5,12.5\rFeed,20,120,10\r",
        "Stream\tCP (MW/K)\tTin (K)\tTout (K)\nProduct\t0.0125\t423.15\t323.65\nFeed\t0.01\t293.15\t393.15\n",
        "Daten\n\nStrom\tT ein\tT aus\tLeistung\n\t°C\t°C\tkW\n"
        "Product\t150\t50,5\t1243,75\nFeed\t20\t120\t1000\nSumme\t\t\t2243,75\n",
        "name\tTin (°C)\tTout (°C)\tflow (m3/h)\tdensity (kg/m3)\tcp (kJ/kg K)\n"
        "Product\t150\t50.5\t22.5\t800\t2.5\nFeed\t20\t120\t9\t1000\t4\n",
    ],
)
def test_the_same_two_streams_however_they_are_written(empty, text):
    assert list_streams(paste(empty, text)) == TWO


def test_without_headings_the_columns_are_told_and_the_units_are_those_shown():
    state = paste(open_text(f"{HEAD}duty (kW)\nC,20,80,60\n", units="US"), "H\t212\t122\t1\n")
    assert list_streams(state)["H"] == [(100, 50, pytest.approx(293.0711))]
    assert "taken as name, supply temperature (°F), target temperature (°F), duty (MMBtu/h)" in read_notices(
        state
    ).replace(" and ", ", ")
    with pytest.raises(InputError, match="not every heading has a unit"):
        paste(state, "name\tTin\tTout\tduty\nH\t212\t122\t1\n")


def test_a_row_that_is_there_is_corrected_and_not_counted_twice(empty):
    state = paste(paste(empty, "Product\t150\t60\t10\n"), "Product\t150\t50.5\t12.5\nFeed\t20\t120\t10\n")
    assert (list_streams(state), "1 row added and 1 row corrected" in read_notices(state)) == (TWO, True)
    assert len(list_streams(paste(state, "Feed\t120\t130\t5\n"))["Feed"]) == 2


def test_a_column_overwrites_the_cells_that_it_is_pasted_onto():
    state = open_text(f"{HEAD}CP (kW/K)\nProduct,150,50.5,1\nFeed,20,120,1\n")
    assert list_streams(paste(state, "12,5\r\n10\r\n", row="Product", column="cp_kW_K")) == TWO


def test_a_number_that_could_be_two_waits_for_the_decimal_mark(empty):
    with pytest.raises(InputError, match=r"1,250 could mean 1\.25 or 1250.*Choose the decimal mark"):
        paste(empty, "H\t150\t50\t1,250\n")
    assert [paste(empty, "H\t150\t50\t1,250\n", decimal=mark).study.streams[0].duty_kW for mark in ",."] == [
        125,
        125_000,
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("H\t150\tfifty\t2\n", 'row 1, column 3: the target temperature cannot be "fifty"'),
        ("H\t150\t50\t2\t0.5\n", "taken as the CP and the duty, two of these figures disagree"),
        ("H\t150\t50\t2\t200\t1\n", 'the type cannot be "1"'),
        ("H\t150\t50\t2\t200\thot\t1\t2\n", "there are 8 columns"),
        ("H\t150\t50\n", "the stream has no duty"),
        ("name\tTin\tTout\nH\t150\t50\n", "no duty or CP column"),
        ("\t\n", "nothing to paste"),
    ],
)
def test_what_cannot_be_read_is_refused_whole(empty, text, message):
    with pytest.raises(InputError, match=message):
        paste(empty, text)


def test_under_headings_levels_keep_their_side_and_what_is_not_taken_is_told(empty):
    head = "name\tTin (°C)\tTout (°C)\tduty (kW)\tviscosity (cP)\tinclude\n"
    state = paste(
        empty, f"{head}H\t150\t60\t-90\t2\tyes\nC\t20\t80\t60\t\tyes\nV\t99\t99\t-5\t\tyes\nOld\t9\t5\t-1\t\tno\n"
    )
    assert {stream.name: stream.kind for stream in state.study.streams} == {"H": "hot", "C": "cold", "V": "hot"}
    assert all(words in read_notices(state) for words in ('not taken: "viscosity (cP)"', "not taken: Old"))


@pytest.mark.parametrize("text", [LISTED, LISTED.partition("\n")[2]])
def test_a_list_of_exchangers_is_pasted(empty, text):
    columns = [line.split(",") for line in text.splitlines()]
    in_order = "\n".join("\t".join([*row[:3], row[-1], *row[3:-1]]) for row in columns)
    assert paste(empty, in_order, EXCHANGERS).study.today.utility_kW("hot") == 500


def test_a_range_that_is_not_taken_is_told(empty):
    state = paste(empty, "name\tTin (°C)\tTout (°C)\tCP (kW/K)\nFeed\t20\t120 (110-130)\t10\n")
    assert list_streams(state) == {"Feed": TWO["Feed"]}
    assert "Ranges belong in the settings" in str(read_notices(state))
