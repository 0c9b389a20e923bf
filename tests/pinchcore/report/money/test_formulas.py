"""Formulas and sentences as LibreOffice works them out, and the limits that Excel sets them."""

import random
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from openpyxl.utils.escape import unescape

from pinchcore.business.appraisal import find_rate_of_return
from pinchcore.business.saving import Saving
from pinchcore.display.units import Units, describe_time
from pinchcore.networks.design import DesignKind
from pinchcore.networks.evaluation import evaluate_network
from pinchcore.networks.model import Exchanger, Network
from pinchcore.report.inputs.sheets import write_inputs
from pinchcore.report.money import LiveAppraisal, Money
from pinchcore.report.toolkit import Axis, Book, Chart, Column, Series
from pinchcore.report.toolkit.formulas import add_up, below, choose, enter, find_longest_text, join_texts, most
from pinchcore.report.toolkit.sentences import say, say_if, write_amount, write_time
from pinchcore.report.workbook import write_workbook
from tests.builders.libreoffice import save_again
from tests.pinchcore.report.money.scenarios import edit_workbook
from tests.pinchcore.report.studies import FOUR_STREAMS, cell, four_stream_study, targeted

# Those that Excel 2016 and LibreOffice share, and that need no prefix in the file
SHARED = {"ABS", "AND", "CONCATENATE", "FIXED", "IF", "IFERROR", "INT", "ISNUMBER", "LOG", "LOG10", "MAX", "MIN"}
SHARED |= {"ISBLANK", "OR", "PMT", "RATE", "ROUND", "SUM", "TRIM"}
ODD_TEXTS = ['"&SUM(1)&"', "=1+1", "{0} {}", 'a""b', "_x0041_", "熱 😀" * 200, '"' * 300, "<b>&amp;", "tab\there"]
QUANTITIES = "money", "years", "price", "annual energy", "emissions", "temperature"
LITERAL = re.compile('"((?:[^"]|"")*)"')
US = Units("US", "€")


def work_out(x, y, seed):
    """A random sum, which takes floats and formulas alike."""
    draw = random.Random(seed)

    def grow(depth):
        if not depth:
            return draw.choice((x, y, x, y, -2.0, 0.5, 3.0))
        a, b = grow(depth - 1), grow(draw.randrange(depth))
        return draw.choice(
            (a + b, a - b, b - a, a * b, a / (abs(b) + 1), -a, abs(a) ** 0.5, -(abs(a) ** 1.5), 2 ** -abs(b))
        )

    return grow(4)


def list_sizes():
    draw = random.Random(1)
    return [draw.choice((1, 1, -1)) * 10 ** draw.uniform(-2.5, 7) for _ in range(60)]


def list_returns():
    draw = random.Random(2)
    return [10 ** draw.uniform(-1.5, 3) for _ in range(40)] + [1 / 7, 1e50]


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """Written with x = 1 and y = 2, and recalculated with x = 7.3 and y = -0.4."""
    folder = tmp_path_factory.mktemp("formulas")
    study, book = targeted(folder / "four.csv", FOUR_STREAMS), Book(US)
    x, y, prices = enter("input_x", 1.0), enter("input_y", 2.0), Money(study).prices

    def list_down(name, values, quantity=""):
        book.page(name, name).table([Column(name, quantity)], [(value,) for value in values])

    list_down("Inputs", (x, y), "number")
    list_down("Sums", (work_out(x, y, seed) for seed in range(60)), "temperature")
    list_down("Amounts", (write_amount(US, each, size * x) for each in QUANTITIES for size in list_sizes()))
    list_down("Times", (write_time(abs(size * x)) for size in list_sizes()))
    list_down("Texts", (say("{}{}", choose(below(x, 2), "old ", "new "), text) for text in ODD_TEXTS))
    parts = [choose(below(x, index), "", f"{'word ' * 20}{index}") for index in range(150)]
    long = (
        add_up(index * x**0.5 for index in range(2000)),
        most(*(add_up(k * n * x for k in range(40)) for n in range(30))),
        most(*(n * y for n in range(-300, 300))),
    )
    list_down("Long", (*long, join_texts(parts)), "number")
    costs = study.problem.costs
    returns = (LiveAppraisal(x, Saving(7.3 * each, 0), None, costs, prices).rate_of_return for each in list_returns())
    list_down("Returns", returns, "rate")
    series = Series("Cost", (1, 2), (10 * x, 20 * x))
    book.page("Chart", "Chart").charts(Chart("Costs", Axis("Units", "count"), Axis("Cost", "money"), (series,)))
    write_inputs(book, study, ())
    book.save(written := folder / "written.xlsx")
    edited = edit_workbook(written, {"input_x": 7.3, "input_y": -0.4}, folder / "edited.xlsx")
    return written, load_workbook(save_again([edited], folder)[0], data_only=True)


def read_down(book, name):
    return [row[0] for row in book[name].values if row[0] is not None][2:]


def test_arithmetic_is_python_s(books):
    expected = [1.8 * work_out(7.3, -0.4, seed) + 32 for seed in range(60)]
    assert read_down(books[1], "Sums") == pytest.approx(expected)


def test_figures_are_worded_as_the_terminal_words_them(books):
    assert read_down(books[1], "Amounts") == [
        US.amount(each, 7.3 * size) for each in QUANTITIES for size in list_sizes()
    ]
    assert read_down(books[1], "Times") == [describe_time(abs(7.3 * size)) for size in list_sizes()]
    stored = read_down(load_workbook(books[0], data_only=True), "Amounts")
    assert stored == [US.amount(each, size) for each in QUANTITIES for size in list_sizes()]


def test_users_text_stays_text(books):
    assert list(map(unescape, read_down(books[1], "Texts"))) == [
        "new " + text.replace("\t", r"\t") for text in ODD_TEXTS
    ]


def test_the_rate_of_return_is_found_from_a_loss_up_to_any_gain(books):
    expected = [100 * (find_rate_of_return(1, each, 7) if each < 1e9 else each) for each in list_returns()]
    assert read_down(books[1], "Returns") == pytest.approx(expected, rel=1e-6, abs=1e-5)


def test_a_long_formula_is_cut_into_parts(books):
    words = "".join(f"{'word ' * 20}{index}" for index in range(8))
    assert read_down(books[1], "Long") == pytest.approx([1999 * 1000 * 7.3**0.5, 29 * 780 * 7.3, 120, words])


def test_a_chart_follows_its_cells_and_stores_its_points(books):
    chart = load_workbook(books[0])["Chart"]._charts[0]
    points = chart.series[0].yVal.numRef
    assert [float(point.v) for point in points.numCache.pt] == [10, 20]
    assert (chart.y_axis.scaling.max, chart.x_axis.scaling.max) == (None, 2)
    assert [each.value for (each,) in books[1]["Chart data"][points.f.partition("!")[2]]] == pytest.approx([73, 146])


def test_a_sum_that_has_become_small_is_shown_in_whole_units(tmp_path):
    write_workbook(four_stream_study(tmp_path), tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    saving = cell(book, "Business case", "As studied", "Operating cost saved ($/year)")  # 5.67 M
    (rule,) = (
        rule for each in saving.parent.conditional_formatting if saving.coordinate in each for rule in each.rules
    )
    assert (rule.operator, rule.formula, rule.dxf.numFmt.formatCode) == ("between", ["-100000", "100000"], "#,##0_W")


def test_a_row_is_made_for_the_longest_wording():
    price = enter("input_price", 1.0)
    assert find_longest_text("It pays." + say_if(below(5, price), " But only just.")) == "It pays. But only just."


def measure_calls(code):
    """The deepest nesting of brackets, and the most arguments in one."""
    unclosed, depth, count = [], 0, 0
    for sign in re.findall("[(),]", code):
        if sign == "(":
            unclosed.append(1)
        elif sign == ",":
            unclosed[-1] += 1
        else:
            depth, count = max(depth, len(unclosed)), max(count, unclosed.pop())
    return depth, count


def assert_within_excel_s_limits(path):
    book = load_workbook(path)
    formulas = [each.value for sheet in book for row in sheet.iter_rows() for each in row if each.data_type == "f"]
    assert max(map(len, formulas)) <= 16_384 / 3.5  # bytes, at the most that a character takes once it is parsed
    assert max(len(text.encode("utf-16-le")) // 2 for code in formulas for text in LITERAL.findall(code)) <= 255
    bare = [LITERAL.sub("", code) for code in formulas]
    assert {name for code in bare for name in re.findall(r"([\w.]+)\(", code)} <= SHARED
    depths, counts = zip(*map(measure_calls, bare), strict=True)
    assert max(depths) <= 64
    assert max(counts) <= 255
    names = {name for code in bare for name in re.findall(r"\b[a-z]\w*", re.sub("'[^']*'", "", code))}
    assert names <= book.defined_names.keys()
    assert all(re.fullmatch(r"[a-z]{4}[A-Za-z0-9_]*|[a-z]+_\w+", name) for name in book.defined_names)


def test_excel_s_limits_hold_for_odd_texts_and_long_sums(books):
    assert_within_excel_s_limits(books[0])


def test_excel_s_limits_hold_for_a_network_of_300_units_that_has_no_sheet(tmp_path):
    study = four_stream_study(tmp_path)
    heaters = tuple(Exchanger(f"H{n}", "Steam", "A", 32_000 / 300) for n in range(300))
    network = Network(heaters, {"A": tuple(each.id for each in heaters), "B": (), "C": (), "D": ()})
    study = replace(study, no_recovery=evaluate_network(DesignKind.NO_RECOVERY, network, study.problem))
    write_workbook(study, tmp_path / "a.xlsx")
    assert_within_excel_s_limits(tmp_path / "a.xlsx")
