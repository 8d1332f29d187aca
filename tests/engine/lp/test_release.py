from fractions import Fraction

import numpy as np
import pytest

import exactlp
from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import to_certificate
from exactlp.engine.lp.face import optimum_near
from exactlp.model.basis import AT_LOWER, BASIC
from exactlp.runtime.budget import Budget
from tests.support import parse


def model(third):
    """Whatever 3x leaves of 1 must come from `dear` or `cheap`, or go into `spill`."""
    return parse(
        "Minimize\n x + 5 dear + 2 cheap + 3 spill\nSubject To\n"
        f" whole: 3 x + dear + cheap - spill = 1\n third: x = {third}\nEnd"
    )


def finish(problem):
    form = ArrayProblem.of(problem)
    only_x = np.array([BASIC, *[AT_LOWER] * 5], dtype=np.int8)
    found = optimum_near(form, np.array([1 / 3, 0, 0, 0]), np.array([0.0, 1]), Budget(), only_x)
    return found and to_certificate(problem, form, found)


@pytest.mark.parametrize(
    ("third", "column", "value"),
    [("0.33333333333", "cheap", "1e-11"), ("0.33333333334", "spill", "2e-11")],
)
def test_the_cheapest_variable_makes_up_for_a_miss_that_floats_do_not_see(third, column, value):
    certificate = finish(model(third))
    exactlp.check(model(third), certificate)
    assert certificate.x[column] == Fraction(value)


def test_a_visible_miss_is_left_to_the_method():
    assert finish(model("0.333")) is None
