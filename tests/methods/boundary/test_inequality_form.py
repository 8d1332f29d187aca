"""The conversion, and what Hollatz's and Murty's methods share beyond it."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp.engine.array_problem import ArrayProblem
from exactlp.methods.arithmetic import rationals
from exactlp.methods.boundary.inequality_form import InequalityForm
from exactlp.methods.request import Request
from tests.oracle import half_spaces
from tests.strategies import FRACTIONS, problems
from tests.support import WORKSHOP, answer, data_params, expected_answer, parse, read_quietly

both_methods = pytest.mark.parametrize("method", ["hollatz", "murty"])


@given(problems(), st.lists(FRACTIONS, min_size=3, max_size=3))
def test_the_polyhedron_has_the_slacks_of_the_model(problem, point):
    point = point[: len(problem.cost)]
    model = InequalityForm(ArrayProblem.of(problem), Request(problem, arithmetic="exact"))
    slack = model.polyhedron.slack(rationals(point))
    expected = [h - sum(map(Fraction.__mul__, g, point)) for g, h in half_spaces(problem)]
    assert sorted([*slack, *-slack[model.polyhedron.is_equality]]) == sorted(expected)


@both_methods
@pytest.mark.parametrize("scale", ["always", "never"])
def test_records_are_in_the_units_and_the_sense_of_the_model(method, scale):
    problem = parse("""Maximize
 300 a + 0.02 b + 7
Subject To
 first: 1000 a + 0.1 b <= 4
 second: 2 a + 0.0001 b <= 0.007
End""")
    trace = []
    result = exactlp.solve(problem, method, options={"scale": scale}, trace=trace.append)
    last = trace[-1]
    assert last.objective == pytest.approx(float(result.objective)) == result.run.objective
    assert last.x == pytest.approx({name: float(value) for name, value in result.x.items()})
    assert last.y == pytest.approx({name: float(value) for name, value in result.y.items()})
    contacts = last.active if method == "hollatz" else last.touching
    assert {contact.name: contact.multiplier for contact in contacts} == pytest.approx(last.y)


@both_methods
@pytest.mark.parametrize("arithmetic", ["float", "exact"])
def test_contradictory_equalities_need_no_step(method, arithmetic):
    problem = parse("Minimize\n x\nSubject To\n a: x + y = 1\n b: 2 x + 2 y = 3\nEnd")
    trace = []
    result = exactlp.solve(problem, method, arithmetic=arithmetic, trace=trace.append)
    assert (result.y, result.exact.rung) == ({"a": -2, "b": 1}, "active set")
    assert [(step.phase, step.action) for step in trace] == [("equalities", "infeasible")]


@both_methods
def test_a_run_that_is_cut_short_says_that_the_simplex_finished(method):
    problem = exactlp.read(WORKSHOP)
    result = exactlp.solve(problem, method, options={"max_iterations": 1})
    assert answer(result) == answer(exactlp.solve(problem, "simplex"))
    assert (result.run.iterations, result.exact.rung) == (1, "simplex")


@both_methods
def test_a_wide_model_is_solved_on_sparse_factors(method):
    width = 20_000
    problem = exactlp.Problem.from_arrays(
        [1, 2] + [0] * (width - 2), [[1, 1] + [0] * (width - 2)], row_lower=3, column_lower=None
    )
    result = exactlp.solve(problem, method)
    assert (result.status, result.exact.rung) == ("unbounded", "active set")


@both_methods
@pytest.mark.parametrize("row", data_params("netlib", 9) + data_params("infeasible", 11))
def test_public_models_need_no_pivot(method, row):
    result = exactlp.solve(read_quietly(row["path"]), method)
    assert answer(result) == expected_answer(row)
    assert (result.exact.rung, result.exact.pivots) == ("active set", 0)
