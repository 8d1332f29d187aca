import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import doubles
from exactlp.methods.arithmetic import rationals, vector
from exactlp.methods.interior.standard_form import StandardForm
from exactlp.methods.matrices import operator
from tests.strategies import problems
from tests.support import parse

QUICK = settings(max_examples=settings.default.max_examples // 4)


def as_problem(standard):
    rows = standard.matrix.by_row()
    return exactlp.Problem.from_arrays(
        list(standard.cost.exact),
        [[row.get(j, 0) for j in range(standard.width)] for row in rows],
        row_lower=list(standard.rhs.exact),
        row_upper=list(standard.rhs.exact),
        column_lower=[None if is_free else 0 for is_free in standard.is_free],
        column_upper=list(np.where(standard.has_upper, standard.upper.exact, None)),
    )


def values(by_name, names):
    return rationals(by_name.get(name, 0) for name in names)


@QUICK
@given(problems(), st.booleans(), st.booleans())
def test_a_certificate_of_the_standard_form_maps_back_to_one(problem, keep_upper, keep_free):
    form = ArrayProblem.of(problem)
    assume(form.first_crossed() is None)
    standard = StandardForm.of(form, keep_upper=keep_upper, keep_free=keep_free)
    converted = as_problem(standard)
    result = exactlp.solve(converted, "simplex")
    z, d = (values(part, converted.column_names) for part in (result.x, result.ray))
    y = standard.multipliers(values(result.y, converted.row_names))
    x = dict(zip(problem.column_names, standard.point(z), strict=True))
    sense = 1 if problem.sense == "min" else -1
    if result.status == "infeasible":
        certificate = exactlp.Farkas(dict(zip(problem.row_names, y, strict=True)))
    elif result.status == "unbounded":
        ray = dict(zip(problem.column_names, standard.ray(d), strict=True))
        certificate = exactlp.Unbounded(x, ray)
    else:
        objective = sense * (result.objective + standard.constant) + problem.constant
        prices = dict(zip(problem.row_names, sense * y, strict=True))
        certificate = exactlp.Optimal(objective, x, prices)
    exactlp.check(problem, certificate)


@QUICK
@given(problems(), st.booleans(), st.booleans())
def test_a_feasible_point_maps_forth_and_back(problem, keep_upper, keep_free):
    result = exactlp.solve(problem, "simplex")
    assume(result.status != "infeasible")
    standard = StandardForm.of(ArrayProblem.of(problem), keep_upper=keep_upper, keep_free=keep_free)
    x = values(result.x, problem.column_names)
    z = standard.measure(x)
    assert list(operator(standard.matrix, True) @ z) == list(standard.rhs.exact)
    assert ((z >= 0) | standard.is_free).all()
    assert list(standard.point(z)) == list(x)
    assert standard.measure(doubles(x)) == pytest.approx(doubles(z), abs=1e-9)
    assert standard.point(doubles(z)) == pytest.approx(doubles(x), abs=1e-9)


def test_every_kind_of_bound():
    model = "min\n a + b + c + d + e\nst\n r: 1 <= a + b + c + d + e <= 9\nbounds\n"
    form = ArrayProblem.of(
        parse(model + " a >= 2\n -inf <= b <= 3\n c free\n d = 4\n 0 <= e <= 5\nend")
    )
    standard = StandardForm.of(form)
    assert standard.variable.tolist() == [0, 1, 2, 4, 5, 2, 4, 5]
    assert standard.sign.tolist() == [1, -1, 1, 1, 1, -1, -1, -1]
    assert standard.matrix.image.toarray().tolist() == [
        [1, -1, 1, 1, -1, -1, 0, 0],
        [0, 0, 0, 1, 0, 0, 1, 0],
        [0, 0, 0, 0, 1, 0, 0, 1],
    ]
    assert (vector(standard.rhs, False).tolist(), standard.constant) == ([-8, 5, 8], 9)
    compact = StandardForm.of(form, keep_upper=True, keep_free=True)
    assert (compact.height, compact.width) == (1, 5)
    assert compact.upper.exact[compact.has_upper].tolist() == [5, 8]
