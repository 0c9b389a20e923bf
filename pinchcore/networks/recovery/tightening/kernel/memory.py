"""All that one chain knows, as one fixed-size record.

A line is a straight piece of a stream, or a utility with its target as its duty. It passes its units in stages, and
the units of one stage stand in parallel. Temperatures are shifted, and scaled like the duties; see `lines`.
"""

import numpy as np

from pinchcore.networks.search.kernel.compiling import constant, define_record

MOST_LINES, MOST_UNITS, MOST_LOOPS, MOST_ON_LINE = 130, 320, 120, 64
HOT, COLD, NONE = constant(0), constant(1), constant(-1)
TRACE = 1e-7  # stands for the duty of a unit that has none yet

# `slope` is the inverse of the heat capacity flow. A utility has none, but runs through its `glide` in every unit.
LINE = define_record("side", "inlet slope glide duty beyond weight")

ROW = define_record("length", units=("u2", MOST_ON_LINE), is_beside=("u1", MOST_ON_LINE))  # beside the unit before it
UNIT = define_record(real="duty", line=("u2", 2))
LAYOUT = define_record("count splits", "penalty", units=(UNIT, MOST_UNITS), rows=(ROW, MOST_LINES))

# A stage that is short of the approach, or nearly so. The `by_` fields are the slopes of its shortfall.
STAGE = define_record("line first end", "shortfall reach by_start by_new_duty")
SIDE = define_record("first", "inlet by_duty by_gap share")
# Where a new unit could go, and what each unit of heat there would add to the penalty
PLACE = define_record("line place is_beside", "inlet price crowding shortfall reach")
NODE = define_record("parent unit depth", "rest potential")  # of a spanning tree

CHAIN = define_record(
    "line_count stage_count loop_count touched_count is_priced",
    "split_price worst",
    random=("u8", 2),
    first_line=("i8", 3),  # the hot lines, then the cold ones, and where they end
    lines=(LINE, MOST_LINES),
    allowed=("u1", (MOST_LINES, MOST_LINES)),
    now=(LAYOUT, 1),
    kept=(LAYOUT, 1),  # as it was before the present move
    best=(LAYOUT, 1),  # of those that hold
    best_shares=("f8", (MOST_UNITS, 2)),
    touched=("i8", MOST_LINES),
    is_touched=("u1", MOST_LINES),
    sides=(SIDE, (MOST_UNITS, 2)),
    stages=(STAGE, 2 * MOST_UNITS),
    nodes=(NODE, MOST_LINES),
    order=("u2", MOST_LINES),
    path=("u2", MOST_LINES),
    loop_counts=("u2", MOST_UNITS),  # the loops that each unit is on, and whether it gains or loses by each
    loops=("u1", (MOST_UNITS, MOST_LOOPS)),
    loop_signs=("i1", (MOST_UNITS, MOST_LOOPS)),
    mending=("f8", MOST_UNITS),  # the change of each duty that restores the balances
    step=("f8", MOST_UNITS),
    row=("f8", MOST_LOOPS + 1),
    in_row=("u1", MOST_LOOPS + 1),
    row_loops=("u2", MOST_LOOPS + 1),
    row_length=np.dtype("i8"),
    normal=("f8", (MOST_LOOPS + 1, MOST_LOOPS + 1)),
    shifts=("f8", MOST_LOOPS + 1),
    slopes=("f8", MOST_UNITS),
    by_heat=("f8", (MOST_LINES, MOST_ON_LINE + 1)),
    stage_at=("i2", (MOST_LINES, MOST_ON_LINE + 1)),
    place_counts=("i8", 2),
    places=(PLACE, (2, 2 * MOST_UNITS + MOST_LINES)),
)
