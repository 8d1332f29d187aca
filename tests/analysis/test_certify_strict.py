"""The allowances of `certify`: a note says when one decided, and `strict` takes them away."""

import io
from fractions import Fraction

import numpy as np
import pytest

import exactlp
from exactlp import certify
from tests.support import CASES, invoke, parse

VERDICTS = CASES / "verdicts"
BY_DIGITS, BY_SIZE = "digits that were not printed", "absolute below 1"


def both(problem, claim, **options):
    def given():
        return io.StringIO(claim) if isinstance(claim, str) else claim

    return certify(problem, given(), **options), certify(problem, given(), strict=True, **options)


def assert_decided_by(cause, usual, strict):
    assert usual
    (note,) = usual.notes
    assert cause in note
    assert "--strict" in note
    assert (strict.verdict, strict.notes, strict.unchecked[1:]) == ("refuted", (), ())


def test_four_times_the_least_variance():
    draw = np.random.default_rng(0)
    S = np.cov(draw.normal(size=(250, 20)) * draw.uniform(3e-4, 4e-3, 20), rowvar=False)
    rows = {"A": np.ones((1, 20)), "row_lower": 1, "row_upper": 1}
    problem = exactlp.Problem.from_arrays(np.zeros(20), Q=S + S.T, **rows)
    assert_decided_by(BY_SIZE, *both(problem, [0.05] * 20))
    best = [float(value) for value in exactlp.solve(problem).x.values()]
    assert [(j.verdict, j.notes) for j in both(problem, best)] == [("confirmed", ())] * 2


@pytest.mark.parametrize("tolerance", [0, "1e-6"])
def test_a_point_that_was_rounded_to_zero(tolerance):
    problem = exactlp.read(VERDICTS / "rounded_to_zero.lp")
    usual, strict = both(problem, VERDICTS / "rounded_to_zero.sol", tolerance=tolerance)
    assert_decided_by(BY_DIGITS, usual, strict)
    assert strict.unchecked == ()


@pytest.mark.parametrize("kinds", ["", "general\n n\n"])
def test_a_stated_objective_that_is_small(kinds):
    problem = parse(f"min\n 1e-8 n\nst\n n >= 1\n{kinds}end")
    claim = {"status": "optimal", "x": {"n": 1}, "objective": 4e-8}
    assert_decided_by(BY_SIZE, *both(problem, claim))


def test_an_integer_model_with_few_digits():
    problem = parse("min\n x + n\nst\n 1000 x + n >= 0.4\nbounds\n n <= 0\ngeneral\n n\nend")
    usual, strict = both(problem, "x 0.000\nn 0\n")
    assert any(BY_DIGITS in note and "--strict" in note for note in usual.notes) == bool(usual)
    assert strict.verdict == "refuted"


def test_the_tolerance_is_absolute_where_the_optimum_is_zero():
    problem = parse("min\n x\nend")
    assert [(j.verdict, j.notes) for j in both(problem, [1e-9])] == [("confirmed", ())] * 2
    assert not any(both(problem, [1e-3]))


def test_optimal_is_refuted_with_a_word_on_rounding():
    problem = exactlp.read(CASES / "floats" / "transport_marginals.lp")
    judgement = certify(problem, {"status": "optimal", "objective": 0.25})
    assert (judgement.verdict, judgement.status) == ("refuted", "infeasible")
    assert judgement.result.least_loosening == Fraction(1, 6 * 10**16)
    assert "--loosen 1e-16" in judgement.notes[0]
    assert exactlp.certify(problem, {"status": "optimal", "objective": 0.25}, loosen="1e-16")


def test_the_flag_on_the_command_line_and_in_a_batch(tmp_path):
    files = [VERDICTS / f"rounded_to_zero.{end}" for end in ("lp", "sol")]
    usual, strict = invoke("certify", *files), invoke("certify", *files, "--strict")
    assert (usual.exit_code, strict.exit_code) == (0, 1)
    assert "digits printed" in usual.stdout
    assert "digits" not in strict.stdout
    batch = ["batch", files[0], "--certify", "-o", tmp_path / "lines.jsonl", "-j", 1]
    assert (invoke(*batch).exit_code, invoke(*batch, "--strict").exit_code) == (0, 1)
