from fractions import Fraction

import pytest

from exactlp import FormatWarning, InputError
from tests.support import parse


def model(columns=" x cost 1 r 2", rest="", rows=" G r", head="NAME t"):
    return f"{head}\nROWS\n N cost\n{rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA\n"


def bounds_of(problem):
    return problem.column_lower[0], problem.column_upper[0]


@pytest.mark.parametrize(
    ("records", "bounds", "is_integer"),
    [
        (" UP b x 4", (0, 4), False),
        (" UP x 4", (0, 4), False),
        (" up b x 0", (0, 0), False),
        (" MI b x\n UP b x -4", (None, -4), False),
        (" FR x", (None, None), False),
        (" FR b x 0", (None, None), False),
        (" FR x 0", (None, None), False),
        (" FX b x 1/3", (Fraction(1, 3),) * 2, False),
        (" LO b x -Infinity\n UP b x 1e30", (None, None), False),
        (" UP b x 1e19", (0, 10**19), False),
        (f" UP b x {10**30}/1", (0, 10**30), False),
        (" BV b x", (0, 1), True),
        (" LI b x 2\n UI b x 5", (2, 5), True),
    ],
)
def test_bounds(records, bounds, is_integer):
    problem = parse(model(rest=f"BOUNDS\n{records}"))
    assert (bounds_of(problem), bool(problem.integer_columns)) == (bounds, is_integer)


@pytest.mark.parametrize(
    ("rest", "bounds"),
    [("", (0, 1)), ("BOUNDS\n LO b x 2", (2, None)), ("BOUNDS\n PL b x", (0, None))],
)
def test_marked_columns(rest, bounds):
    text = model(" m 'MARKER' 'INTORG'\n x r 1\n m 'MARKER' 'INTEND'\n y r 1", rest)
    assert (bounds_of(parse(text)), parse(text).integer_columns) == (bounds, {"x"})
    assert not parse(text, relax=True).integer_columns


def test_names_may_be_keywords_and_dollars_start_comments():
    columns = " RHS BOUNDS 1 $ a remark\n NAME $r 2 BOUNDS 3"
    problem = parse(model(columns, "RHS\n BOUNDS BOUNDS 5", " G BOUNDS\n L $r"))
    assert (problem.column_names, problem.row_lower) == (("RHS", "NAME"), (5, None))
    assert sorted(problem.matrix) == [(0, 0, 1), (0, 1, 3), (1, 1, 2)]


def test_objname_picks_the_objective():
    text = model(" x cost 1 other 7", rows=" N other", head="NAME t\nOBJNAME\n other")
    assert (parse(text).cost, parse(text).row_names) == ((7,), ())


@pytest.mark.parametrize("header", ["OBJSENSE MAXIMIZE", "OBJSENSE\nMAX", "objsense\n\tmax"])
def test_sense(header):
    assert parse(model(head=f"NAME t\n{header}")).sense == "max"
    assert parse(model(head=f"NAME t\n{header}"), sense="min").sense == "min"


def test_a_sense_that_is_stated_silences_the_comment():
    assert parse(model(head="*SENSE:Maximize\nNAME t\nOBJSENSE MIN")).sense == "min"
    assert parse(model(head="*SENSE:Maximize\nNAME t"), sense="min").sense == "min"


@pytest.mark.parametrize(
    ("rest", "message", "field", "value"),
    [
        ("BOUNDS\n UP b x -1", "negative upper", "column_lower", None),
        ("BOUNDS\n UP b x 1e20", "read as infinite", "column_upper", None),
        ("BOUNDS\n UP b x 1\n UP c x 2\n LO d x 1", "first BOUNDS set", "column_upper", 1),
        ("RHS\n a r 1\n b r 2", "first RHS set", "row_lower", 1),
        ("RANGES\n a r 1\n b r 2", "first RANGES set", "row_upper", 1),
    ],
)
def test_one_warning_where_solvers_disagree(rest, message, field, value):
    with pytest.warns(FormatWarning, match=message) as caught:
        assert getattr(parse(model(rest=rest)), field) == (value,)
    assert len(caught) == 1


def test_infinity_can_be_taken_literally():
    text = model(rest="RHS\n a r 1e30")
    with pytest.raises(InputError, match=r"line 8: .*--infinity none"):
        parse(text)
    assert parse(text, infinity=None).row_lower == (10**30,)


def test_binary_floats_round_decimals_and_range_ends():
    problem = parse(model(" x cost 0.1 r 1/3", "RHS\n a r 0.1\nRANGES\n a r 0.2"), floats="binary")
    assert problem.cost == (Fraction(0.1),)
    assert problem.row_upper == (Fraction(0.1 + 0.2),)
    assert problem.matrix.values == (Fraction(1, 3),)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (model(" x r 1\n x r 2"), 7, "two entries"),
        (model(" x cost 1 cost 2"), 6, "two entries"),
        (model(" x r 1\n y r 1\n x cost 1"), 8, "resumes"),
        (model(" x r 1 cost"), 6, "COLUMNS line"),
        (model(" x r inf"), 6, "not a finite"),
        (model(" x r 1e-999999999"), 6, "exponent"),
        (model("x r 1"), 6, "not a section"),
        (model(" m 'MARKER' 'SOSORG'"), 6, "not supported"),
        (model(rest="RHS\n a r 1\n a r 2"), 9, "twice"),
        (model(rest="RHS\n a r 1\n r 2 cost"), 9, "not a number"),
        (model(rest="RHS a r 1"), 7, "unexpected text"),
        (model(rest="BOUNDS\n UP z 1"), 8, "column z"),
        (model(rest="BOUNDS\n UP b x 1\n FR b x"), 9, "already has"),
        (model(rest="BOUNDS\n SC b x 1"), 8, "semi-continuous"),
        (model(rest="SOS\n S1 s 1"), 7, "SOS"),
        (model(rest="COLUMNS"), 7, "twice"),
        (model(head="NAME t\nOBJSENSE\n UP"), 3, "MIN or MAX"),
    ],
)
def test_refusals_name_the_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(text)
    assert caught.value.line == line
