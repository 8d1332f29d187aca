import math
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import Phase, find, given, settings

import exactlp
from exactlp import Problem
from exactlp.solver import continuous as solver
from tests.oracle import brute_force
from tests.strategies import EXTREME, problems
from tests.support import CASES, WORKSHOP, answer, expected_answer, params, read_quietly, table

both_methods = pytest.mark.parametrize("method", ["auto", "simplex"])


@both_methods
@pytest.mark.parametrize("case", params(table(CASES / "hard") + table(CASES / "dialects")))
def test_hard_cases_and_dialects(case, method):
    assert answer(exactlp.solve(read_quietly(case["path"]), method)) == expected_answer(case)


@both_methods
@given(problem=problems())
def test_agrees_with_enumeration(method, problem):
    assert answer(exactlp.solve(problem, method)) == brute_force(problem)


@both_methods
@given(problem=problems(EXTREME))
def test_agrees_with_enumeration_beyond_doubles(method, problem):
    assert answer(exactlp.solve(problem, method)) == brute_force(problem)


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
def test_the_strategy_reaches_every_status(status):
    found = find(
        problems(),
        lambda p: len(p.matrix) > 1 and brute_force(p)[0] == status,
        settings=settings(phases=[Phase.generate], max_examples=2000),
    )
    assert exactlp.solve(found).status == status


def test_result_speaks_in_the_models_own_sense_and_names():
    result = exactlp.solve(exactlp.read(WORKSHOP))
    assert result.objective == Fraction(94000, 21)
    assert result.x == {"chairs": Fraction(400, 7), "tables": Fraction(500, 21), "stools": 0}
    assert result.y["varnish"] == 0
    assert 90 * result.y["wood"] + 110 * result.y["labour"] == result.objective
    assert type(result.x["chairs"]) is Fraction
    assert result.run.objective == pytest.approx(float(result.objective))
    assert not result.ray


def test_a_rejected_certificate_gives_no_status(monkeypatch):
    honest = solver.to_certificate

    def forged(*arguments):
        certificate = honest(*arguments)
        return replace(certificate, objective=certificate.objective + 1)

    monkeypatch.setattr(solver, "to_certificate", forged)
    result = exactlp.solve(exactlp.read(WORKSHOP))
    assert (result.status, result.objective, result.certificate) == ("unknown", None, None)
    assert "rejected" in result.reason


@both_methods
def test_no_time_gives_no_claim(method):
    result = exactlp.solve(exactlp.read(WORKSHOP), method, time_limit=0)
    assert (result.status, result.objective, dict(result.x)) == ("unknown", None, {})
    assert "time limit" in result.reason


def test_progress_is_reported():
    news = []
    exactlp.solve(exactlp.read(WORKSHOP), progress=news.append)
    assert news[0] == "running HiGHS"
    assert news[-1] == "checking the certificate"


def test_long_answers_print_without_touching_the_digit_limit(tmp_path):
    limit = sys.get_int_max_str_digits()
    problem = Problem.from_arrays([1], [[7**9000]], row_lower=[3**15000])
    result = exactlp.solve(problem)
    assert result.objective == Fraction(3**15000, 7**9000)
    for value in (result.objective, result.x["x1"], problem.row_lower[0]):
        assert len(str(value)) > 7000
        assert f"{value}" == str(value)
        assert len(repr(value)) > 7000
    assert "about" in repr(result)
    assert repr(result.certificate).startswith("Optimal(")
    exactlp.write_certificate(result.certificate, tmp_path / "proof.json")
    assert exactlp.read_certificate(tmp_path / "proof.json") == result.certificate
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "magic"}, "no method 'magic'"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": math.nan}, "time limit"),
        ({"problem": "model.mps"}, "cannot be read"),
        ({"problem": 3}, "expected a Problem"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(exactlp.InputError, match=message):
        exactlp.solve(**{"problem": exactlp.read(WORKSHOP)} | arguments)


def test_integer_columns_are_whole_until_relaxed():
    problem = replace(exactlp.read(WORKSHOP), integer_columns={"tables"})
    assert exactlp.solve(problem).x["tables"].denominator == 1
    assert exactlp.solve(problem.relaxed()).x["tables"].denominator > 1


def test_threads_get_their_own_answers_and_nothing_is_printed(capfd):
    models = [Problem.from_arrays([1, 1], [[k, 1]], row_lower=1) for k in range(1, 30)]
    with ThreadPoolExecutor(4) as pool:
        values = [result.objective for result in pool.map(exactlp.solve, models)]
    assert values == [Fraction(1, k) for k in range(1, 30)]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("slip", "way_out"),
    [
        (lambda problem, result: exactlp.check(problem, "proof.json"), "read_certificate"),
        (lambda problem, result: exactlp.check(problem, result), "Result's .certificate"),
        (lambda problem, result: exactlp.export(problem, "p.v", result), "Result's .certificate"),
        (lambda problem, result: exactlp.Farkas([1, 2]), "mapping from names"),
        (
            lambda problem, result: (b := exactlp.Builder()).row(b.column("x") < 1),
            "takes <=, >= or ==",
        ),
        (lambda problem, result: exactlp.Builder().column("x") != 1, "takes <=, >= or =="),
    ],
    ids=range(6),
)
def test_a_usual_slip_names_the_way_out(slip, way_out):
    problem = exactlp.read(WORKSHOP)
    with pytest.raises(exactlp.InputError, match=way_out):
        slip(problem, exactlp.solve(problem))
