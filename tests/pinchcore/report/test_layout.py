import pytest
from hypothesis import given
from hypothesis import strategies as st

from pinchcore.display.units import Units
from pinchcore.report.toolkit import Book, Column
from pinchcore.report.toolkit.paper import LANDSCAPE, PORTRAIT, break_pages

NUMBERS = [Column(f"Duty {number}", "power") for number in range(12)]


@pytest.fixture
def page():
    return Book(Units()).page("Sheet", "Title")


def plan(page):
    return page.layout.choose_plan(page.row - 1)


def test_a_wide_picture_does_not_shrink_the_table_beside_it(page):
    page.table(NUMBERS, [[1000.0] * 12])
    page.place_picture(2400, 600)
    chosen = plan(page)
    assert chosen.paper.is_large
    assert chosen.scale >= 0.75
    assert chosen.picture_scales[0] * 2400 <= chosen.width


def test_a_page_with_no_table_lies_on_columns_that_each_fit_the_paper(page):
    """LibreOffice cuts a wider one off."""
    page.place_picture(2400, 600)
    assert max(plan(page).widths.values()) < LANDSCAPE.width


def test_a_long_narrow_table_stands_upright_and_saves_a_page(page):
    page.table(NUMBERS[:3], [[1000.0] * 3] * 50)
    assert (plan(page).paper, plan(page).pages) == (PORTRAIT, 1)


def test_a_sheet_shrinks_a_little_rather_than_print_a_few_rows_on_a_page_of_their_own(page):
    page.layout.papers = (LANDSCAPE,)
    page.layout.least_width = 1370
    page.table(NUMBERS, [[1000.0] * 12] * 46)
    assert (plan(page).pages, plan(page).scale) == (1, pytest.approx(0.67))


def test_a_remark_does_not_widen_the_column_of_numbers_that_it_shares(page):
    page.table(NUMBERS, [[1000.0] * 12])
    page.table([NUMBERS[0], Column("Remark", widest=600)], [(1000.0, "word " * 30)])
    chosen = plan(page)
    assert chosen.widths[2] < 1.5 * chosen.widths[3]
    assert chosen.spans[page.row - 1] == 2


def test_long_names_wrap_before_a_table_prints_too_small(page):
    page.table([*[Column("Name", widest=400)] * 4, *NUMBERS], [["long name " * 9] * 4 + [1000.0] * 12])
    chosen = plan(page)
    assert not chosen.paper.is_large
    assert chosen.heights[page.row - 1] >= 3 * 17


@given(st.lists(st.lists(st.integers(10, 60), min_size=2, max_size=40), min_size=1, max_size=12))
def test_no_page_overflows_or_ends_with_a_heading_and_only_a_long_table_is_divided(tables):
    heights, blocks = [], {}
    for rows in tables:
        blocks[len(heights) + 1] = len(heights) + len(rows)
        heights += rows
    breaks = break_pages(heights, blocks, room=670)
    for top, bottom in zip([0, *breaks], [*breaks, len(heights)], strict=True):
        assert 0 < sum(heights[top:bottom]) <= 670
    for first, last in blocks.items():
        inside = [row for row in breaks if first <= row < last]
        assert first not in inside
        assert not inside or sum(heights[first - 1 : last]) > 670
