"""Does a shadow price predict what more of a resource is worth? Hypothesis says no."""

from dataclasses import replace

from hypothesis import given, settings

import exactlp
from exactlp.testing import optimal

programs = optimal(form="inequality", max_rows=3, max_columns=2)
quickly = settings(max_examples=50, deadline=None, derandomize=True, phases=["generate", "shrink"])


def changes(case):
    """For each row of min cᵀx, Ax ≤ b, x ≥ 0: what 9 more units do, and the prediction."""
    before, b = exactlp.solve(case.problem), case.problem.row_upper
    for i, row in enumerate(case.problem.row_names):
        after = exactlp.solve(replace(case.problem, row_upper=(*b[:i], b[i] + 9, *b[i + 1 :])))
        yield after.objective - before.objective, 9 * before.y[row]


@quickly
@given(programs)
def conjecture(case):
    assert all(change == predicted for change, predicted in changes(case))


@quickly
@given(programs)
def theorem(case):
    assert all(change >= predicted for change, predicted in changes(case))


try:
    conjecture()
except AssertionError as failure:
    print(*failure.__notes__, sep="\n")
theorem()
print("The corrected statement passed.")
