"""All that one chain knows, as one fixed-size record.

A line is a straight piece of a stream, or a utility with its target as its duty. It passes its units in stages. A stage
has one unit, or parallel branches; a unit that comes after another on its branch is a follower. Temperatures are
shifted, and scaled like the duties; see `lines`.
"""

from pinchcore.networks.search.kernel.compiling import constant, define_record

MOST_LINES, MOST_UNITS, MOST_VARIABLES, MOST_ON_LINE = 130, 320, 127, 64
WIDTH = 136  # of a row over the variables; a power of two would make the rows compete for the cache
HOT, COLD, NONE = constant(0), constant(1), constant(-1)
# How a unit is joined to the one before it in its row. AHEAD is only for inserting: before a unit, on its branch.
NEW_STAGE, BESIDE, AFTER, AHEAD = constant(0), constant(1), constant(2), constant(3)
INLET, OUTLET = constant(0), constant(1)
TRACE = 1e-7  # stands for the duty of a unit that has none yet

# `slope` is the inverse of the heat capacity flow. A utility has none, but runs through its `glide` in every unit.
LINE = define_record("side", "inlet slope glide duty beyond weight")

ROW = define_record("length followers", units=("u2", MOST_ON_LINE), joints=("u1", MOST_ON_LINE))
# In a stage with followers, the first unit of each branch holds its relative `flow`. Zero asks for a new guess.
UNIT = define_record(real="duty", flow=("f8", 2), line=("u2", 2))
LAYOUT = define_record("count splits followers", "penalty", units=(UNIT, MOST_UNITS), rows=(ROW, MOST_LINES))

# A limit that is missed, or nearly so: the approach in a stage's units, or the end of the line at a branch's outlet.
# The `by_` fields are the slopes of its shortfall.
LIMIT = define_record("line first end is_outlet", "shortfall reach by_start by_new_duty")
# `first` begins a unit's stage and `head` its branch. `stretch` is one over the share; zero if none follows there.
SIDE = define_record("first head variable", "inlet stretch span gap by_duty by_gap share")
# Where a new unit could go, and what each unit of heat there would add to the penalty
PLACE = define_record("line place joint", "inlet price crowding shortfall reach")
NODE = define_record("parent unit", "rest potential")  # of a spanning tree

# The variables are counted from one: a shift round each loop, and then the flows of branches.
CHAIN = define_record(
    "line_count limit_count loop_count variable_count touched_count is_priced",
    "split_price softness worst",
    random=("u8", 2),
    first_line=("i8", 3),  # the hot lines, then the cold ones, and where they end
    lines=(LINE, MOST_LINES),
    is_held=("u1", MOST_LINES),  # the units of such a line stay where they are
    allowed=("u1", (MOST_LINES, MOST_LINES)),
    now=(LAYOUT, 1),
    kept=(LAYOUT, 1),  # as it was before the present move
    best=(LAYOUT, 1),  # of those that hold
    best_shares=("f8", (MOST_UNITS, 2)),
    touched=("i8", MOST_LINES),
    is_touched=("u1", MOST_LINES),
    sides=(SIDE, (MOST_UNITS, 2)),
    limits=(LIMIT, 4 * MOST_UNITS),
    nodes=(NODE, MOST_LINES),
    order=("u2", MOST_LINES),
    path=("u2", MOST_LINES),
    variable_units=("u2", 3 * MOST_UNITS),  # the unit that closes each loop, or heads each branch
    variable_sides=("u1", 3 * MOST_UNITS),
    loops=("f8", (MOST_UNITS, WIDTH)),  # what each duty gains by a shift round each loop
    mending=("f8", MOST_UNITS),  # the change of each duty that restores the balances
    step=("f8", MOST_UNITS),
    row=("f8", WIDTH),
    nonzero=("u2", WIDTH),
    normal=("f8", (MOST_VARIABLES + 1, WIDTH)),
    shifts=("f8", WIDTH),
    slopes=("f8", MOST_UNITS),
    by_heat=("f8", (MOST_LINES, MOST_ON_LINE + 1)),
    limit_at=("i2", (MOST_LINES, MOST_ON_LINE + 1)),
    place_counts=("i8", 2),
    places=(PLACE, (2, 2 * MOST_UNITS + MOST_LINES)),
)
