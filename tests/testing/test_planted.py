"""Each strategy keeps its promise, by oracles that know nothing of how it plants."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, testing
from exactlp.testing import Case
from tests.oracle import brute_force, half_spaces

FEW = settings(max_examples=settings().max_examples // 5)
SEARCH = settings(max_examples=2000, derandomize=True, phases=[Phase.generate])
FORMS = st.sampled_from(["general", "standard", "inequality"])
SMALL = {"max_rows": 3, "max_columns": 3}
LINEAR = {
    testing.optimal: "optimal",
    testing.degenerate: "optimal",
    testing.ill_conditioned: "optimal",
    testing.infeasible: "infeasible",
    testing.barely_infeasible: "infeasible",
    testing.unbounded: "unbounded",
}
KINDS = [*LINEAR, testing.convex_qp, testing.linear_programs]


def in_any_form(kind, **options):
    return FORMS.flatmap(lambda form: kind(form=form, **options))


def tight_normals(case):
    """One for each row or column that is at a bound."""
    data = case.arrays(Fraction)
    x = np.array([case.certificate.x[name] for name in case.problem.column_names])
    normals = [*np.identity(len(x), dtype=int), *map(np.array, data["A"])]
    lowers, uppers = (data[f"column_{side}"] + data[f"row_{side}"] for side in ("lower", "upper"))
    return [a for a, *bounds in zip(normals, lowers, uppers, strict=True) if a @ x in bounds]


def has_one_optimum(case):
    data = case.arrays(Fraction)
    level = case.objective - data["constant"]
    face = data | {
        "A": [*data["A"], data["c"]],
        "row_lower": [*data["row_lower"], level],
        "row_upper": [*data["row_upper"], level],
        "constant": 0,
    }
    units = np.identity(len(data["c"]), dtype=int)
    return all(
        brute_force(exactlp.Problem.from_arrays(**face | {"c": unit, "sense": sense}))
        == ("optimal", case.certificate.x[name])
        for unit, name in zip(units, case.problem.column_names, strict=True)
        for sense in ("min", "max")
    )


@pytest.mark.parametrize("kind", LINEAR)
@FEW
@given(st.data())
def test_the_planted_answer_is_the_true_one(kind, data):
    case = data.draw(in_any_form(kind, **SMALL))
    assert case.status == LINEAR[kind]
    assert brute_force(case.problem) == (case.status, case.objective)


@pytest.mark.parametrize("kind", KINDS)
@FEW
@given(st.data(), FORMS, st.integers(2, 6), st.integers(2, 6))
def test_the_form_and_the_size_are_as_asked(kind, data, form, height, width):
    case = data.draw(kind(form=form, max_rows=height, max_columns=width))
    problem = case.problem
    assert len(problem.row_names) <= height
    assert 1 <= len(problem.cost) <= width
    assert exactlp.Problem.from_arrays(**case.arrays(), floats="binary") == problem
    if form != "general":
        assert (problem.sense, problem.constant) == ("min", 0)
        assert (set(problem.column_lower), set(problem.column_upper)) == ({0}, {None})
        assert None not in problem.row_upper
        lowers = problem.row_upper if form == "standard" else (None,) * len(problem.row_upper)
        assert problem.row_lower == lowers


@pytest.mark.parametrize(
    "strategy",
    [
        testing.ill_conditioned(min_digits=10, max_digits=10, max_rows=20, max_columns=20),
        testing.barely_infeasible(min_bits=36, max_rows=20, max_columns=20),
        testing.convex_qp(status="unbounded", max_rows=20, max_columns=20),
    ],
    ids=["digits", "bits", "qp"],
)
@settings(max_examples=10)
@given(st.data())
def test_doubles_hold_the_largest_cases(strategy, data):
    case = data.draw(strategy)
    assert exactlp.Problem.from_arrays(**case.arrays(), floats="binary") == case.problem


@FEW
@given(in_any_form(testing.optimal, unique=True, max_rows=2, max_columns=3))
def test_a_unique_optimum_is_unique(case):
    assert has_one_optimum(case)


@FEW
@given(in_any_form(testing.degenerate))
def test_a_degenerate_optimum_is_an_overdetermined_vertex(case):
    normals = np.array(tight_normals(case), dtype=float)
    assert np.linalg.matrix_rank(normals) == len(case.problem.cost) < len(normals)


@FEW
@given(in_any_form(testing.ill_conditioned, min_digits=6, max_rows=3, max_columns=2))
def test_ill_conditioning_survives_scaling(case):
    (a, b), (c, d), *_ = case.arrays(Fraction)["A"]
    # Scaling rows and columns leaves this ratio as it is.
    assert 0 < abs(a * d - b * c) / abs(a * d) < Fraction(1, 10**4)
    assert has_one_optimum(case)


@FEW
@given(in_any_form(testing.barely_infeasible, min_bits=20, **SMALL))
def test_a_barely_infeasible_case_is_nearly_feasible(case):
    problem, room = case.problem, Fraction(1, 2**20)
    eased = replace(
        problem,
        row_lower=[None if bound is None else bound - room for bound in problem.row_lower],
        row_upper=[None if bound is None else bound + room for bound in problem.row_upper],
    )
    assert brute_force(eased)[0] != "infeasible"


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
@FEW
@given(st.data())
def test_a_qp_is_convex_and_has_its_status(status, data):
    is_definite = status != "unbounded" and data.draw(st.booleans())
    case = data.draw(in_any_form(testing.convex_qp, status=status, definite=is_definite))
    result = exactlp.solve(case.problem)
    assert case.problem.quadratic
    assert (result.status, result.objective) == (status, case.objective)
    if is_definite and status == "optimal":
        assert result.x == case.certificate.x


@pytest.mark.parametrize(
    "is_wanted",
    [
        lambda case: not case.problem.row_names,
        lambda case: len(case.problem.row_names) == len(case.problem.cost) == 5,
        lambda case: case.problem.sense == "max" and case.problem.constant,
        lambda case: (
            case.status == "infeasible" and sum(map(bool, case.certificate.y.values())) > 3
        ),
        lambda case: case.status == "unbounded" and len(half_spaces(case.problem)) > 8,
        lambda case: case.status == "optimal" and len(tight_normals(case)) < len(case.problem.cost),
    ],
    ids=["no rows", "full size", "max", "long Farkas", "narrow ray", "no vertex"],
)
def test_awkward_kinds_are_generated(is_wanted):
    assert is_wanted(find(testing.linear_programs(), is_wanted, settings=SEARCH))


def test_a_failure_shrinks_and_prints_a_model_that_reads_back():
    @settings(max_examples=200, derandomize=True, phases=[Phase.generate, Phase.shrink])
    @given(testing.optimal(max_rows=3, max_columns=2))
    def drops_the_last_row(case):
        data = case.arrays()
        shorter = data | {key: data[key][:-1] for key in ("A", "row_lower", "row_upper")}
        result = exactlp.solve(exactlp.Problem.from_arrays(**shorter), "simplex")
        testing.assert_correct(case, {"status": result.status, "objective": result.objective})

    with pytest.raises(AssertionError) as caught:
        drops_the_last_row()
    printed = "\n".join(caught.value.__notes__)
    again = eval(
        printed[printed.index("Case.from_lp(") : printed.index('""")') + 4], {"Case": Case}
    )
    assert (len(again.problem.row_names), len(again.problem.cost)) == (1, 1)
    assert max(map(abs, again.problem.matrix.values + again.problem.cost)) == 1
    assert again.lp.strip() in str(caught.value)


@pytest.mark.parametrize(
    ("kind", "options", "cause"),
    [
        (testing.optimal, {"form": "canonical"}, "form must be"),
        (testing.optimal, {"max_columns": 0}, "max_columns must be an integer from 1 to 20"),
        (testing.optimal, {"max_rows": 2.5}, "max_rows must be an integer"),
        (testing.optimal, {"max_rows": 1000}, "from 0 to 20"),
        (testing.infeasible, {"max_rows": 0}, "from 1 to 20"),
        (testing.ill_conditioned, {"max_rows": 1}, "from 2 to 20"),
        (testing.ill_conditioned, {"max_digits": 17}, "max_digits"),
        (testing.barely_infeasible, {"min_bits": 30, "max_bits": 20}, "max_bits"),
        (testing.convex_qp, {"status": "unknown"}, "status must be"),
        (testing.convex_qp, {"status": "unbounded", "definite": True}, "cannot be unbounded"),
    ],
)
def test_bad_arguments_are_refused_at_once(kind, options, cause):
    with pytest.raises(InputError, match=cause):
        kind(**options)
