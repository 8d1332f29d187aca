from fractions import Fraction

import pytest

from exactlp import Builder, InputError, Problem


def test_constants_move_to_the_bounds_and_terms_cancel():
    builder = Builder()
    x, y = builder.column("x"), builder.column("y", None, 2)
    builder.row("r", ((x + 1) * (y + 2) - x * y).between(3, "7/2"))
    builder.maximize(0 * x * y * y - (x - y) ** 2 / 2 + 0.1)
    assert builder.build() == Problem.from_arrays(
        [0, 0],
        [[2, 1]],
        Q=[[-1, 1], [1, -1]],
        row_lower=1,
        row_upper="3/2",
        column_lower=[0, None],
        column_upper=[None, 2],
        sense="max",
        constant=Fraction(1, 10),
        row_names=["r"],
        column_names=["x", "y"],
    )


def test_a_name_is_never_changed():
    builder = Builder()
    builder.column("x")
    with pytest.raises(InputError, match="two columns are named x"):
        builder.column("x")
    builder.column("")
    with pytest.raises(InputError, match="not empty"):
        builder.build()
