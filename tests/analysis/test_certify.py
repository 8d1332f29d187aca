"""Claims as Python objects, and the meaning of each verdict."""

from fractions import Fraction

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import exactlp
from exactlp import Problem, certify
from tests.oracle import brute_force, half_spaces
from tests.strategies import SMALL, problems
from tests.support import ROOT, WORKSHOP, data_params, expected_answer, parse, read_quietly

EDGE = parse("min\n x + y\nst\n r: x + y >= 3\nend")
OPEN = parse("min\n - x\nst\n r: x - y <= 1\nend")
EMPTY = parse("min\n x\nst\n a: x + y >= 3\n b: x + y <= 2\nend")
KNAPSACK = parse("max\n 3 n + x\nst\n r: 2 n + 3 x <= 5\nbounds\n x <= 1\ngeneral\n n\nend")


def solved_by_highs(path, **options):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.run()
    return highs


@given(problems(), st.data())
def test_the_verdict_on_any_exact_point_agrees_with_brute_force(problem, data):
    status, best = brute_force(problem)
    width = len(problem.cost)
    x = data.draw(st.lists(SMALL, min_size=width, max_size=width))
    if status == "optimal" and data.draw(st.booleans()):
        x = list(exactlp.solve(problem).x.values())
    value = problem.constant + sum(map(Fraction.__mul__, problem.cost, x))
    is_feasible = all(sum(map(Fraction.__mul__, g, x)) <= h for g, h in half_spaces(problem))
    judgement = certify(problem, {"x": x, "objective": value}, tolerance=0)
    assert (judgement.status, judgement.objective) == (status, best)
    assert judgement.verdict == ("exact" if is_feasible and value == best else "refuted")


@given(problems())
@settings(max_examples=settings().max_examples // 2)
def test_a_true_answer_in_floats_stands(problem):
    truth = exactlp.solve(problem)
    claim = {"status": truth.status, "objective": truth.objective}
    claim |= {
        key: {k: float(v) for k, v in getattr(truth, key).items()} for key in ("x", "y", "ray")
    }
    assert certify(problem, claim), certify(problem, claim).reason


@pytest.mark.parametrize("point", [[3, 0], [0, 3], np.array([1.5, 1.5]), {"y": 3}])
def test_any_optimal_point_is_exact(point):
    assert certify(EDGE, point).verdict == "exact"


@pytest.mark.parametrize(
    ("x", "verdict"),
    [
        (3 - 2e-6, "confirmed"),
        (3 - 4e-6, "refuted"),
        (3 + 2e-6, "confirmed"),
        (3 + 4e-6, "refuted"),
    ],
)
def test_the_tolerance_is_relative_to_sizes_above_one(x, verdict):
    judgement = certify(EDGE, [x, 0])
    assert (judgement.verdict, judgement.gap) == (verdict, Fraction(str(x)) - 3)


def test_a_wrong_status_is_refuted_however_small_the_margin():
    judgement = certify(exactlp.read(ROOT / "examples/barely_infeasible.lp"), [0.6, 0.4])
    assert (judgement.verdict, judgement.status) == ("refuted", "infeasible")
    assert judgement.violations[0].is_tolerated
    assert not judgement


@pytest.mark.parametrize(
    ("problem", "claim", "fault"),
    [
        (OPEN, {"status": "unbounded", "ray": [1, 1.0000000001]}, None),
        (OPEN, {"status": "unbounded", "x": [0, 0], "ray": {"x": 1, "y": 2}}, None),
        (OPEN, {"status": "unbounded", "ray": [1, 0]}, "row r stops it"),
        (OPEN, {"status": "unbounded", "ray": [0, 1]}, "does not improve"),
        (OPEN, {"status": "infeasible or unbounded"}, None),
        (EMPTY, {"status": "infeasible or unbounded"}, None),
        (EDGE, {"status": "infeasible or unbounded"}, "but the model is optimal"),
        (EMPTY, {"status": "unbounded"}, "but the model is infeasible"),
        (EMPTY, {"status": "infeasible", "y": [1, -0.9999999999]}, None),
        (EMPTY, {"status": "infeasible", "ray": {"a": -2, "b": 2}}, None),
        (EMPTY, {"status": "infeasible", "y": [1, 0]}, "column x does not have"),
        (EMPTY, {"status": "infeasible", "y": [1, -2]}, "do not contradict"),
        (EDGE, {"objective": 3}, None),
        (EDGE, {"objective": 4}, "stated as 4"),
        (EDGE, {"x": [3, 0], "y": [1]}, None),
        (EDGE, {"x": [3, 0], "y": [0.5]}, "duality gap"),
        (EDGE, {"x": [3, 0], "y": {"r": 2}}, "no upper bound"),
    ],
)
def test_rays_and_duals(problem, claim, fault):
    judgement = certify(problem, claim)
    assert bool(judgement) == (fault is None)
    assert (fault or "") in judgement.reason


def test_a_scipy_result():
    c, rows, rhs = [-1, -2], [[3, 1], [1, 3], [1, -1]], [4, 6, -0.9]
    problem = Problem.from_arrays(c, rows, row_lower=[None, None, -0.9], row_upper=rhs, constant=5)
    result = linprog(c, rows[:2], rhs[:2], rows[2:], rhs[2:])
    assert certify(problem, result)
    result.eqlin.marginals[0] += 1
    assert "duals are wrong" in certify(problem, result).reason
    assert not certify(problem, linprog(c, rows[:2], rhs[:2]))
    assert certify(EMPTY, linprog([1, 0], [[-1, -1], [1, 1]], [-3, 2])).verdict == "confirmed"
    assert not certify(EDGE, linprog([1, 0], [[-1, -1], [1, 1]], [-3, 2]))


def test_a_highspy_object_alone_or_beside_the_model():
    highs = solved_by_highs(WORKSHOP)
    for judgement in (certify(highs), certify(exactlp.read(WORKSHOP), highs)):
        assert (judgement.verdict, judgement.objective) == ("confirmed", Fraction(94000, 21))
        assert judgement.basis_is_optimal
    assert not certify(solved_by_highs(ROOT / "examples/barely_infeasible.lp"))
    with pytest.raises(exactlp.InputError, match="claims nothing"):
        certify(highspy.Highs())


@pytest.mark.parametrize("problem", [EDGE, OPEN, EMPTY, KNAPSACK], ids=range(4))
def test_a_highspy_object_of_each_outcome(problem, tmp_path):
    exactlp.write(problem, tmp_path / "m.lp")
    judgement = certify(solved_by_highs(tmp_path / "m.lp", presolve="off"))
    assert judgement, judgement.reason
    assert ("shows it" in judgement.reason) == (problem in (OPEN, EMPTY))


def test_a_model_built_in_highspy():
    highs = highspy.Highs()
    highs.silent()
    x, y = highs.addVariable(), highs.addVariable(ub=1)
    highs.addConstr(3 * x + y <= 2)
    highs.maximize(x + y)
    assert certify(highs).objective == Fraction(4, 3)


def test_a_quadratic_program(tmp_path):
    problem = parse("min\n - x - y + [ 3 x ^ 2 + 2 x * y + 5 y ^ 2 ] / 2\nst\n x + y >= 1\nend")
    exactlp.write(problem, tmp_path / "m.lp")
    judgement = certify(solved_by_highs(tmp_path / "m.lp"))
    assert (judgement.verdict, judgement.objective) == ("confirmed", Fraction(1, 6))
    assert certify(problem, ["2/3", "1/3"]).verdict == "exact"
    assert "not optimal" in certify(problem, [0.5, 0.5]).reason
    assert "duals" in certify(problem, {"x": ["2/3", "1/3"], "y": [2]}).reason


@pytest.mark.parametrize(
    ("claim", "verdict", "reason"),
    [
        ([0, 1], "feasible", "exactly feasible and integral; it is not optimal"),
        ([2.0000001, 0.3333334], "feasible", "an exactly feasible point has its integer values"),
        ([2.5, 0], "refuted", "column n is 0.5 away from an integer"),
        ([3, 0], "refuted", "row r is above"),
        ({"x": [2, 0], "objective": 7}, "refuted", "stated as 7"),
        ({"status": "time limit", "x": [2, 0]}, "feasible", "not stated to be"),
        ({"status": "unbounded"}, "refuted", "the model is optimal at"),
        ({"status": "infeasible"}, "refuted", "the model is optimal at"),
    ],
)
def test_integer_models(claim, verdict, reason):
    judgement = certify(KNAPSACK, claim)
    assert (judgement.verdict, judgement.status) == (verdict, "optimal")
    assert reason in judgement.reason


def test_a_big_m_that_leaks_through_the_tolerance_is_refuted():
    problem = parse("min\n z\nst\n x - 1e8 z <= 0\n x >= 1\nbinary\n z\nend")
    assert "no feasible point has its integer values" in certify(problem, [1e-8, 1]).reason


@pytest.mark.parametrize("model", data_params("netlib", 23)[::-2])
def test_interior_points_need_no_pivot(model):
    highs = solved_by_highs(model["path"], solver="ipm", run_crossover="off")
    judgement = certify(read_quietly(model["path"]), highs)
    assert (judgement.status, judgement.objective) == expected_answer(model)
    assert (judgement.verdict, judgement.result.exact.rung) == ("confirmed", "active set")
