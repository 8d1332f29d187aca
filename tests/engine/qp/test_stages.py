"""Every route to the answer of a quadratic program."""

import subprocess
import sys
import threading
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, Problem
from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.backends import piqp
from exactlp.engine.estimate import Estimate
from exactlp.engine.qp import stages
from exactlp.engine.qp.active_set import ActiveSet
from exactlp.linalg import independent
from exactlp.linalg.modular import modular_block
from exactlp.linalg.numbers import zeros
from exactlp.runtime.budget import WORKER_NAME, Budget
from exactlp.solver.continuous import prove
from exactlp.trusted.matrix import Matrix
from tests.engine.qp.programs import by_enumeration, convex_programs, fewer_examples, gram
from tests.strategies import EXTREME, FRACTIONS
from tests.support import CASES, ROOT, answer, data_params, read_quietly

PORTFOLIO = ROOT / "examples" / "portfolio.lp"


def solve_from(problem, estimate):
    return prove(problem, "test", lambda _: estimate, Budget())[0]


def isotonic(size):
    """The rising sequence nearest to a zigzag, which pools each pair at its mean."""
    targets = [2 * (k // 2) + 1 - k % 2 for k in range(size)]
    rises = np.diff(np.eye(size, dtype=int), axis=0)
    constant = Fraction(sum(target**2 for target in targets), 2)
    costs, squares = [-target for target in targets], np.eye(size, dtype=int)
    return Problem.from_arrays(costs, rises, Q=squares, row_lower=0, constant=constant)


@given(convex_programs())
def test_against_enumeration(problem):
    expected = by_enumeration(problem)
    assert answer(exactlp.solve(problem)) == expected
    assert answer(exactlp.solve(problem, "simplex")) == expected


@fewer_examples
@given(convex_programs(EXTREME, most_rows=2))
def test_data_that_doubles_cannot_hold(problem):
    assert answer(exactlp.solve(problem)) == by_enumeration(problem)


@fewer_examples
@given(convex_programs(), st.data())
def test_any_estimate_leads_to_the_answer(problem, data):
    numbers = FRACTIONS.map(float) | st.floats()
    x, y = (
        np.array(data.draw(st.lists(numbers, min_size=len(names), max_size=len(names))))
        for names in (problem.column_names, problem.row_names)
    )
    estimate = Estimate(
        hint=data.draw(st.sampled_from(["optimal", "infeasible", "unbounded", "none"])),
        allows_floats=data.draw(st.booleans()),
        x=x,
        y=data.draw(st.sampled_from([y, None])),
    )
    assert answer(solve_from(problem, estimate)) == by_enumeration(problem)


@pytest.mark.parametrize("patience", [0, None])
def test_a_model_on_which_the_simplex_method_cycles(patience):
    problem = exactlp.read(CASES / "hard" / "classic_beale_cycling.lp")
    problem = replace(problem, quadratic=gram([[0, 1, 0, 1]], 4))
    found = ActiveSet(ArrayProblem.of(problem), zeros(4), range(4, 7), Budget(10), patience).run()
    result = solve_from(problem, Estimate(candidate=found))
    assert (answer(result), result.exact.rung) == (by_enumeration(problem), "active set")


def test_a_good_guess_needs_no_more_work():
    result = exactlp.solve(isotonic(40))
    assert (result.objective, result.run.method) == (5, "piqp")
    assert result.run.objective == pytest.approx(5)
    assert (result.exact.rung, result.exact.refinements, result.exact.pivots) == (
        "active set",
        0,
        0,
    )


@pytest.mark.parametrize("size", [1, 10**9])
def test_refinement_corrects_a_wrong_guess(size):
    problem = isotonic(40)
    problem = replace(problem, cost=[size * value for value in problem.cost])
    result = solve_from(problem, Estimate(hint="optimal", x=np.zeros(40)))
    assert (result.x["x40"], result.exact.pivots) == (Fraction(77 * size, 2), 0)
    assert result.exact.rung == "refinement"


def test_which_of_two_close_rows_binds():
    tiny = Fraction(1, 10**30)
    problem = Problem.from_arrays(
        [-2, -2], [[1, 1], [2, 2]], Q=[[1, 0], [0, 1]], row_upper=[1, 2 + tiny]
    )
    result = exactlp.solve(problem)
    assert (result.objective, result.y["r2"]) == (Fraction(-7, 4), 0)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"row_lower": [Fraction(1, 10**30)], "column_upper": [Fraction(0)] * 2}, "infeasible"),
        ({"cost": [Fraction(-1, 10**30), Fraction(0)]}, "unbounded"),
    ],
)
def test_a_status_that_floats_cannot_see(changes, status):
    problem = Problem.from_arrays([0, 0], [[1, 1]], Q=[[1, -1], [-1, 1]], row_lower=0)
    assert exactlp.solve(replace(problem, **changes)).status == status


def test_exact_steps_start_at_the_guess(monkeypatch):
    monkeypatch.setattr(stages, "optimum_near", lambda *_: None)
    x, y = np.arange(40) // 2 * 2 + 0.5, np.arange(1, 40) % 2 / 2
    estimate = Estimate(hint="optimal", x=x + 1e-9 * np.cos(x), y=y, allows_floats=False)
    result = solve_from(isotonic(40), estimate)
    assert (result.objective, result.exact.rung) == (5, "simplex")
    assert result.exact.pivots <= 2 < exactlp.solve(isotonic(40), "simplex").exact.pivots


@pytest.mark.parametrize("missing", [["piqp"], ["highspy"], ["piqp", "highspy"]])
def test_without_float_solvers(monkeypatch, missing):
    for module in missing:
        monkeypatch.setitem(sys.modules, module, None)
    problem = exactlp.read(PORTFOLIO)
    result = exactlp.solve(problem)
    assert answer(result) == by_enumeration(problem)
    assert result.run.method == ("simplex" if "piqp" in missing else "piqp")
    assert exactlp.solve(replace(problem, row_lower=[Fraction(1)] * 2)).status == "infeasible"


def test_a_scaling_far_beyond_doubles_needs_no_exact_steps():
    problem, big = isotonic(20), Fraction(10) ** 400
    cost, constant = [value * big for value in problem.cost], problem.constant * big**2
    result = exactlp.solve(replace(problem, cost=cost, constant=constant))
    assert (result.objective, result.exact.pivots) == (Fraction(5, 2) * big**2, 0)


def test_a_rank_that_floats_misjudge(monkeypatch):
    def one_short(matrix, _weights, budget):
        rows, columns = modular_block(matrix, budget)
        return rows[1:], columns[1:]

    monkeypatch.setattr(independent, "independent_block", one_short)
    result = exactlp.solve(isotonic(200))
    assert (result.objective, result.exact.pivots) == (25, 0)


def test_among_many_optima_a_readable_one_is_given():
    problem = Problem.from_arrays([-1, -1], Q=[[1, 1], [1, 1]], column_upper=[7, 0.9])
    assert max(value.denominator for value in exactlp.solve(problem).x.values()) <= 10


def test_a_long_float_run_is_made_in_a_process_that_can_be_stopped(monkeypatch):
    monkeypatch.setattr(piqp, "_is_short", lambda _: False)
    result = exactlp.solve(isotonic(10))
    assert (result.objective, result.exact.rung) == (Fraction(5, 4), "active set")
    monkeypatch.setattr(piqp, "_CHILD", "import time; time.sleep(60)")
    assert exactlp.solve(isotonic(10), time_limit=0.3).status == "unknown"
    for thread in threading.enumerate():
        if thread.name == WORKER_NAME:  # it waits for the child, so it ends only if that was ended
            thread.join(30)
            assert not thread.is_alive()


def test_nothing_is_printed(capfd):
    free_row = Problem.from_arrays([1], [[1]], Q=[[1]], column_lower=None)
    assert exactlp.solve(free_row).objective == Fraction(-1, 2)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("method", ["highs", "wei", "popov", "murty"])
def test_a_method_for_linear_programs_says_so(method):
    with pytest.raises(InputError, match=f"{method} handles only linear"):
        exactlp.solve(exactlp.read(PORTFOLIO), method)


@pytest.mark.parametrize("model", data_params("maros-meszaros"))
def test_maros_meszaros(model):
    problem = read_quietly(model["path"])
    if model["status"] == "nonconvex":
        with pytest.raises(InputError, match="not convex"):
            exactlp.solve(problem)
    else:
        result = exactlp.solve(problem)
        assert result.objective == pytest.approx(float(model["objective"]), rel=1e-6, abs=1e-6)
        assert result.exact.rung != "simplex"


@pytest.mark.parametrize("model", data_params("maros-meszaros", 12))
def test_exact_steps_alone_agree_exactly(model):
    problem = read_quietly(model["path"])
    assert exactlp.solve(problem, "simplex").objective == exactlp.solve(problem).objective


@pytest.mark.parametrize("model", data_params("infeasible", 20)[::4])
def test_infeasible_models_with_a_quadratic_objective(model):
    problem = read_quietly(model["path"], sense="min")
    squares = Matrix.from_entries((j, j, Fraction(1)) for j in range(0, len(problem.cost), 2))
    assert exactlp.solve(replace(problem, quadratic=squares)).status == "infeasible"


def test_the_benchmark_tells_right_from_wrong(tmp_path):
    for name, square in (("a.lp", "x ^ 2"), ("b.lp", "x ^ 2"), ("c.lp", "- x ^ 2")):
        (tmp_path / name).write_text(f"Minimize\n - x + [ {square} ] / 2\nEnd")
    rows = ["file status objective", "a.lp optimal -0.5", "b.lp optimal -0.4", "c.lp nonconvex -"]
    (tmp_path / "expected.tsv").write_text("\n".join(rows).replace(" ", "\t"))
    command = [sys.executable, ROOT / "benchmarks" / "quadratic.py", tmp_path]
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, run.stdout.count("WRONG")) == (1, 1), run.stderr
    assert "2 of 3 certified or rightly refused" in run.stdout
