from hypothesis import given

from exactlp import Problem
from exactlp.solver.dense_simplex import solve_small
from tests.oracle import brute_force
from tests.strategies import problems
from tests.support import answer


@given(problems())
def test_it_agrees_with_brute_force_and_declines_only_crossed_bounds(problem):
    lower, upper = (
        problem.row_lower + problem.column_lower,
        problem.row_upper + problem.column_upper,
    )
    if any(None not in pair and pair[0] > pair[1] for pair in zip(lower, upper, strict=True)):
        assert solve_small(problem) is None
    else:
        assert answer(solve_small(problem)) == brute_force(problem)


def test_it_declines_what_is_large_long_or_quadratic():
    assert solve_small(Problem.from_arrays([1] * 20, [[1] * 20] * 20)) is None
    assert solve_small(Problem.from_arrays([1], [["1e-400"]])) is None
    assert solve_small(Problem.from_arrays([1], Q=[[1]])) is None
