"""Each stage is forced by a model, or an estimate, that the stages before it cannot finish."""

import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import Problem
from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import to_certificate
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.simplex import Simplex
from exactlp.engine.lp.stages import Stages
from exactlp.runtime.budget import Budget
from exactlp.solver.continuous import first_accepted
from exactlp.trusted.matrix import Matrix
from tests.oracle import brute_force
from tests.strategies import problems
from tests.support import CASES, WORKSHOP, answer, data_params, expected_answer, parse, read_quietly


def candidates(problem, estimate):
    form, budget = ArrayProblem.of(problem), Budget()
    stages = Stages(form, budget)
    candidates = (to_certificate(problem, form, found) for found in stages.candidates(estimate))
    certificate = first_accepted(problem, candidates, budget)
    return (certificate.status, getattr(certificate, "objective", None)), stages


def near_tie(gap):
    """The two vertices differ in cost by `gap`, and a float solver stops at the worse one."""
    return Problem.from_arrays(
        [-1, -1 - gap, 0],
        [[1, 1, 1], [1, 1, -1], [1, -1, 0]],
        row_upper=[1, 2, 3],
        row_lower=[None, -5, -3],
    )


def stopped_at_first_column(problem):
    basis = ArrayProblem.of(problem).settled(np.array([1, 0, 0, 2, 1, 1], dtype=np.int8))
    return Estimate(hint="optimal", basis=basis)


def test_active_set():
    work = exactlp.solve(exactlp.read(WORKSHOP)).exact
    assert (work.rung, work.refinements, work.pivots) == ("active set", 0, 0)


@pytest.mark.parametrize(
    ("exponent", "stage"), [(8, "restart"), (20, "refinement"), (400, "refinement")]
)
def test_a_tie_that_floats_cannot_see(exponent, stage):
    gap = Fraction(1, 10**exponent)
    found, stages = candidates(near_tie(gap), stopped_at_first_column(near_tie(gap)))
    assert (found, stages.stage) == (("optimal", -1 - gap), stage)
    assert stages.tally.pivots >= 1


def test_refinement_finds_a_hidden_contradiction():
    result = exactlp.solve(
        parse("min\n x + y\nst\n x + y >= 1\n 3 x + 3 y <= 2.99999999999999999999\nend")
    )
    assert (result.status, result.exact.rung) == ("infeasible", "refinement")
    assert result.y == {"r1": 3, "r2": -1}


@pytest.mark.parametrize(
    ("row", "status"), [("x + y <= -1", "infeasible"), ("x - y <= 1", "unbounded")]
)
def test_auxiliary_problems_need_no_basis(row, status):
    found, stages = candidates(parse(f"min\n - x\nst\n {row}\nend"), Estimate())
    assert (found[0], stages.stage) == (status, "auxiliary")


def test_exact_pivots_finish_what_doubles_cannot_hold():
    # No scaling separates these rows: as doubles they are equal.
    tiny = Fraction(1, 10**400)
    rhs = [2, 2 + tiny]
    problem = Problem.from_arrays([1, 2], [[1, 1], [1, 1 + tiny]], row_lower=rhs, row_upper=rhs)
    result = exactlp.solve(problem)
    assert (result.objective, result.exact.rung) == (3, "simplex")
    assert result.exact.pivots > 0


def test_the_simplex_method_runs_no_floats(monkeypatch):
    monkeypatch.delattr("exactlp.engine.backends.highs.run_highs")
    result = exactlp.solve(exactlp.read(WORKSHOP), "simplex")
    assert (result.status, result.exact.rung, result.exact.refinements) == ("optimal", "simplex", 0)


@st.composite
def forms_with_any_basis(draw):
    problem = draw(problems().filter(lambda p: ArrayProblem.of(p).first_crossed() is None))
    form = ArrayProblem.of(problem)
    bound_status = [1] * form.height + [draw(st.sampled_from([0, 2])) for _ in range(form.width)]
    return problem, form, form.settled(np.array(draw(st.permutations(bound_status)), dtype=np.int8))


@given(forms_with_any_basis(), st.sampled_from(["optimal", "infeasible", "unbounded", "none"]))
def test_a_wrong_hint_and_a_wrong_or_singular_basis_cost_only_time(drawn, hint):
    problem, _, basis = drawn
    assert candidates(problem, Estimate(hint=hint, basis=basis))[0] == brute_force(problem)


@given(forms_with_any_basis(), st.sampled_from([0, None]))
def test_the_simplex_ends_from_any_basis_under_either_rule(drawn, patience):
    problem, form, basis = drawn
    certificate = to_certificate(problem, form, Simplex(form, basis, Budget(), patience).run())
    exactlp.check(problem, certificate)
    assert certificate.status == brute_force(problem)[0]


@pytest.mark.parametrize("patience", [0, 1, None])
def test_beales_example_does_not_cycle(patience):
    problem = exactlp.read(CASES / "hard" / "classic_beale_cycling.lp")
    form = ArrayProblem.of(problem)
    simplex = Simplex(form, form.slack_basis(), Budget(60), patience)
    assert to_certificate(problem, form, simplex.run()).objective == Fraction(-1, 20)
    assert simplex.pivots < 20


@pytest.mark.parametrize("model", data_params("netlib", 60)[::-8])
def test_real_models_made_hard_for_floats(model):
    problem, (_, optimum) = read_quietly(model["path"]), expected_answer(model)
    draw = random.Random(0).randint

    scales = [Fraction(10) ** draw(-15, 15) for _ in problem.row_names]
    rescaled = replace(
        problem,
        matrix=Matrix.from_entries((i, j, value * scales[i]) for i, j, value in problem.matrix),
        row_lower=[b and b * s for b, s in zip(problem.row_lower, scales, strict=True)],
        row_upper=[b and b * s for b, s in zip(problem.row_upper, scales, strict=True)],
    )
    assert answer(exactlp.solve(rescaled)) == ("optimal", optimum)

    height = len(problem.row_names)
    too_good = replace(
        problem,
        row_names=(*problem.row_names, "better"),
        row_lower=(*problem.row_lower, None),
        row_upper=(*problem.row_upper, optimum - problem.constant - Fraction(1, 10**30)),
        matrix=Matrix.from_entries(
            [*problem.matrix, *((height, j, cost) for j, cost in enumerate(problem.cost))]
        ),
    )
    assert exactlp.solve(too_good).status == "infeasible"

    # With the median cost near 1e-16, a float copy scaled by it was unusable.
    noisy = replace(problem, cost=[c + Fraction(draw(0, 999), 10**18) for c in problem.cost])
    assert exactlp.solve(noisy).exact.rung in ("active set", "restart", "refinement")
