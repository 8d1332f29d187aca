"""The problem that defines the least loosening, and the undoing of an earlier one."""

from fractions import Fraction

from exactlp import Problem
from exactlp.trusted.loosening import LARGEST_LOOSENING, before_loosening, loosening_problem

SIDES = [-7, "-9/8", -1, "-7/8", 0, "7/8", 1, "9/8", 7]


def test_each_finite_side_becomes_a_row_that_t_moves_outward():
    problem = Problem.from_arrays(
        [5, 6],
        [[1, 2], [3, 4], [7, 8]],
        row_lower=[-3, None, "1/2"],
        row_upper=[5, 0, None],
        column_upper=[9, None],
        integrality=[0, 1],
        sense="max",
    )
    assert loosening_problem(problem) == Problem.from_arrays(
        [0, 0, 1],
        [[1, 2, 3], [1, 2, -5], [3, 4, -1], [7, 8, 1]],
        row_lower=[-3, None, None, "1/2"],
        row_upper=[None, 5, 0, None],
        column_upper=[9, None, LARGEST_LOOSENING],
        integrality=[0, 1, 0],
        row_names=["r0", "r1", "r2", "r3"],
        column_names=["x0", "x1", "t"],
    )


def test_each_loosening_is_undone_and_every_other_change_is_kept():
    problem = Problem.from_arrays(
        [0, 0],
        [[1, 1]] * (len(SIDES) + 1),
        Q=[[1, 1], [1, 1 - Fraction(1, 10**15)]],
        row_lower=[*SIDES, None],
        row_upper=[None, *SIDES],
        integrality=[1, 0],
    )
    given = problem.relaxed().convexified()
    undone = before_loosening(given.loosened("1/5").loosened("1/3"))
    assert (undone.row_lower, undone.row_upper) == (given.row_lower, given.row_upper)
    assert [change.name for change in undone.changes] == ["relax", "convexify"]
