"""Models that are infeasible or unbounded by as little as rounding, and the ways on."""

import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, Problem
from exactlp.runtime.budget import OutOfTime
from exactlp.trusted.loosening import before_loosening
from tests.support import CASES, data_params, parse, read_quietly

TRANSPORT = CASES / "floats" / "transport_marginals.lp"
SECOND_SOLVE = "finding the least loosening"


def assert_least(problem, t):
    assert exactlp.solve(problem.loosened(t)).status != "infeasible"
    assert exactlp.solve(problem.loosened(t * Fraction(999_999, 10**6))).status == "infeasible"


def test_loosening_moves_each_row_bound_outward_and_no_column_bound():
    problem = parse("min\n x\nst\n a: x = 0.5\n b: x >= -20\n c: x <= -3\nbounds\n x <= 4\nend")
    loose = problem.loosened(0.1)
    assert loose.row_lower == (Fraction("0.4"), -22, None)
    assert loose.row_upper == (Fraction("0.6"), None, Fraction("-2.7"))
    assert (loose.column_lower, loose.column_upper) == ((0,), (4,))
    assert loose.changes == (("loosen", Fraction(1, 10)),)


def test_a_loosening_that_moves_nothing_is_not_recorded():
    assert exactlp.read(TRANSPORT).loosened(0).changes == ()
    assert Problem.from_arrays([1]).loosened(1).changes == ()


@pytest.mark.parametrize("size", [-1, "much", float("nan"), float("inf"), True, None])
def test_a_bad_loosening_is_refused(size):
    with pytest.raises(InputError):
        exactlp.read(TRANSPORT).loosened(size)


@given(st.fractions(-3, 3), st.fractions(0, "0.9"), st.fractions(0, "0.9"))
def test_loosening_can_be_undone(bound, first, second):
    problem = Problem.from_arrays([1], [[1]], row_lower=bound, row_upper=bound)
    undone = before_loosening(problem.loosened(first).loosened(second))
    assert (undone, undone.changes) == (problem, ())


def test_two_histograms_that_were_normalised_in_floats():
    A = np.vstack([np.kron(np.eye(3), np.ones(3)), np.kron(np.ones(3), np.eye(3))])
    c, b = abs(np.arange(3)[:, None] - np.arange(3)).ravel(), np.r_[np.ones(3) / 3, 0.5, 0.25, 0.25]
    plain = exactlp.linprog(c, A_eq=A, b_eq=b)
    assert (plain.status, plain.result.least_loosening) == (2, Fraction(1, 6 * 10**16))
    assert all(word in plain.message for word in ("rounding", "--loosen 1e-16", "simplest"))
    for way in {"loosen": 1e-12}, {"options": {"loosen": "1e-12"}}:
        loose = exactlp.linprog(c, A_eq=A, b_eq=b, **way)
        assert abs(loose.fun - Fraction(1, 4)) < 1e-10
        assert max(map(abs, loose.con)) == Fraction("1e-12")
        assert "--loosen 1e-12" in loose.message
    assert exactlp.linprog(c, A_eq=A, b_eq=b, floats="simplest").fun == Fraction(1, 4)


@pytest.mark.parametrize("method", ["auto", "simplex"])
@pytest.mark.parametrize(
    ("rows", "least"),
    [
        ("a: x >= 1e-9\n b: x <= 0", "1/2000000000"),
        ("a: x >= 2e-6\n b: x <= 0", "1e-6"),
        ("a: x <= -1e-30", "1e-30"),
        ("a: x >= 1000000001\nbounds\n x <= 1000000000", "1/1000000001"),
        ("a: 1e-10 <= x <= 0", "5e-11"),
        ("a: x <= -1e-20\n b: y <= -1e-10", "1e-10"),
    ],
)
def test_the_least_loosening_is_exact(rows, least, method):
    problem = parse(f"min\n x\nst\n {rows}\nend")
    result = exactlp.solve(problem, method)
    assert result.least_loosening == Fraction(least)
    assert "rounding" in result.notes[0]
    assert_least(problem, Fraction(least))
    assert result.to_dict()["least_loosening"] == str(Fraction(least))


def test_an_integer_model_is_loosened_until_an_integer_point_fits():
    problem = parse(f"min\n x\nst\n a: {1 / 3} x + y = 1\n b: y <= 0\ngeneral\n x y\nend")
    assert exactlp.solve(problem).least_loosening == Fraction("1e-16")


@pytest.mark.parametrize(
    "rows",
    [
        "a: x >= 2.1e-6\n b: x <= 0",
        "a: x <= -1e-20\n b: y <= -1",
        "a: x >= 0\nbounds\n 1e-20 <= x <= 0",
        "a: 2 x = 1\ngeneral\n x",
    ],
)
def test_a_model_that_needs_more_has_no_least_loosening(rows):
    result = exactlp.solve(parse(f"min\n x\nst\n {rows}\nend"))
    assert (result.status, result.least_loosening, result.notes) == ("infeasible", None, ())


def test_it_is_counted_from_the_model_before_loosening():
    result = exactlp.solve(exactlp.read(TRANSPORT, loosen="1e-18"))
    assert result.least_loosening == Fraction(1, 6 * 10**16)


@pytest.mark.parametrize("model", data_params("infeasible", 8))
def test_a_plainly_infeasible_model_is_solved_once(model):
    news = []
    result = exactlp.solve(read_quietly(model["path"]), progress=news.append)
    assert (result.status, result.least_loosening) == ("infeasible", None)
    assert SECOND_SOLVE not in news


def test_the_status_is_kept_if_time_runs_out_in_the_second_solve():
    def stop(activity):
        if activity == SECOND_SOLVE:
            raise OutOfTime

    result = exactlp.solve(exactlp.read(TRANSPORT), progress=stop)
    assert (result.status, result.least_loosening) == ("infeasible", None)
    assert "not settled" in result.notes[0]


def test_a_ray_whose_slope_is_of_rounding_size():
    text = f"max\n {0.1 + 0.2} buy - 0.3 sell\nst\n buy - sell <= 1\nend"
    result = exactlp.solve(parse(text))
    assert result.status == "unbounded"
    assert "slope of only about 1.33e-16" in result.notes[0]
    assert "--floats simplest may" in " ".join(str(result).split())
    assert exactlp.solve(parse(text, floats="simplest")).objective == Fraction(3, 10)


@pytest.mark.parametrize("objective", ["1e-30 x", "1e-20 x + y", "x + 1e-20 y"])
def test_a_model_with_a_steep_ray_is_plainly_unbounded(objective):
    for method in "auto", "simplex":
        result = exactlp.solve(parse(f"max\n {objective}\nend"), method)
        assert (result.status, result.notes) == ("unbounded", ())


def planted(seed):
    """Small fractions, a known optimum, and a redundant equation for rounding to break."""
    draw, width, height = random.Random(seed), 6, 3

    def fractions(count, low):
        return np.array([Fraction(draw.randint(low, 9), draw.randint(1, 7)) for _ in range(count)])

    A = np.array([fractions(width, -9) for _ in range(height)])
    A = np.vstack([A, A[0] + A[1]])
    is_used = np.arange(width) < height
    x = np.array([draw.randint(1, 5) for _ in range(width)]) * is_used
    c = A.T @ np.array([draw.randint(-2, 2) for _ in range(height + 1)]) + ~is_used
    return c, A, A @ x, c @ x


@pytest.mark.parametrize("seed", range(25))
def test_a_planted_optimum_comes_back_after_float_operations(seed):
    c, A, b, optimum = planted(seed)
    factor = random.Random(seed).uniform(0.1, 10)
    c_, A_, b_ = (data.astype(float) * factor / factor for data in (c, A, b))

    def model(floats):
        return Problem.from_arrays(c_, A_, row_lower=b_, row_upper=b_, floats=floats)

    assert model("simplest") == Problem.from_arrays(c, A, row_lower=b, row_upper=b)
    exact = exactlp.solve(model("simplest"))
    assert exact.objective == optimum
    loose = exactlp.solve(model("decimal").loosened("1e-12"))
    prices = sum(abs(y) * max(1, abs(side)) for y, side in zip(loose.y.values(), b, strict=True))
    assert abs(loose.objective - optimum) <= Fraction("2e-12") * (1 + prices + abs(optimum))
    for result, flag in (exact, "--floats simplest"), (loose, "--loosen 1e-12"):
        with pytest.raises(exactlp.InvalidCertificate, match=flag):
            exactlp.check(model("decimal"), result.certificate)
    with pytest.raises(exactlp.InvalidCertificate):
        exactlp.check(model("decimal"), replace(loose.certificate, changes=()))


@pytest.mark.parametrize("method", ["wei", "popov", "hollatz", "murty", "simplex"])
def test_a_method_that_needs_no_highs_finds_the_least_loosening_without_it(method):
    script = (
        "import sys; sys.modules.update(highspy=None); import exactlp;"
        "p = exactlp.Problem.from_arrays([1], [[1]], row_upper='-1e-9');"
        f"print(exactlp.solve(p, {method!r}).least_loosening)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "1/1000000000\n", run.stderr
