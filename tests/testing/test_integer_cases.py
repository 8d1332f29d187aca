"""The strategies for integer models. Making a case checks its certificate."""

from fractions import Fraction

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.testing import Case, assert_correct, big_m, integer_programs

STATUSES = ("optimal", "infeasible", "unbounded")
FEW = settings(max_examples=settings().max_examples // 10)
SEARCH = settings(max_examples=500, derandomize=True, database=None, phases=["generate"])
PLANT = Case.from_lp(
    "min\n 2 own + 9 buy + 50 open\nst\n own + buy >= 20\n own - 1e8 open <= 0\nbinary\n open\nend"
)


@pytest.mark.parametrize("status", STATUSES)
@pytest.mark.parametrize("form", ["general", "standard", "inequality"])
@given(data=st.data())
@FEW
def test_a_planted_answer_has_its_status_and_survives_its_text(status, form, data):
    case = data.draw(integer_programs(status=status, form=form, mixed=False))
    assert case.status == status
    assert case.problem.integer_columns == set(case.problem.column_names)
    assert case.linprog_arguments()["integrality"] == [1] * len(case.problem.cost)
    assert "General" in case.lp or "Binar" in case.lp


@pytest.mark.parametrize("status", ["optimal", "infeasible"])
def test_the_relaxation_often_has_another_answer(status):
    def differs(case):
        relaxed = exactlp.solve(case.problem.relaxed())
        return (relaxed.status, relaxed.objective) != (case.status, case.objective)

    assert find(integer_programs(status=status), differs, settings=SEARCH).status == status


@given(big_m() | big_m(status="infeasible") | integer_programs())
@FEW
def test_our_own_answer_is_the_planted_one(case):
    result = exactlp.solve(case.problem, time_limit=60)
    assert (result.status, result.objective) == (case.status, case.objective)
    assert_correct(case, {"status": result.status, "x": result.x or None}, tolerance=0)


@given(big_m(min_digits=9) | big_m(min_digits=9, status="infeasible"))
@FEW
def test_the_relaxations_point_is_a_trap_within_the_usual_tolerance(case):
    relaxed = exactlp.solve(case.problem.relaxed(), "simplex")
    if relaxed.status == "optimal" and relaxed.x["make1"]:
        assert 0 < relaxed.x["open1"] < Fraction(1, 10**6)
        with pytest.raises(AssertionError, match=r"column open\d is .* which leaks"):
            assert_correct(case, dict(relaxed.x))


def test_a_point_must_be_optimal_and_not_only_feasible():
    for subject in PLANT, PLANT.problem:
        assert_correct(subject, [20, 0, 1])
        assert_correct(subject, [0, 20, 0], gap="1/2")
        with pytest.raises(AssertionError, match=r"not optimal.*\nThe truth: optimal at 90"):
            assert_correct(subject, [0, 20, 0])
        with pytest.raises(AssertionError, match="the model is optimal at 90"):
            assert_correct(subject, "infeasible")


def test_a_case_is_judged_by_its_own_proof_with_no_search(monkeypatch):
    monkeypatch.setattr("exactlp.analysis.certify.integer_search.solve_integer", None)
    assert_correct(PLANT, {"status": "optimal", "objective": 90})


@pytest.mark.parametrize(
    "call",
    [
        lambda: big_m(status="unbounded"),
        lambda: big_m(max_digits=16),
        lambda: big_m(max_sites=0),
        lambda: integer_programs(status="feasible"),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(exactlp.InputError, match="must be"):
        call()
