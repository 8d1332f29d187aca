"""A basis is judged from itself, and each part of a verdict says whether the checker saw it."""

import io
from itertools import combinations

import pytest

import exactlp
from exactlp.analysis.certify.point import ClaimedPoint
from tests.support import CASES, WORKSHOP, parse

SINGULAR = CASES / "verdicts" / "singular_basis"


def test_a_singular_basis_is_refuted_though_the_origin_is_optimal():
    problem, basis = exactlp.read(SINGULAR.with_suffix(".lp")), SINGULAR.with_suffix(".bas")
    found = exactlp.certify(problem, basis)
    assert (found.verdict, found.reason) == ("refuted", "the basis is singular")
    beside = exactlp.certify(problem, [0, 0, 0], basis=basis)
    assert (beside.verdict, beside.basis_is_optimal) == ("exact", False)


def test_every_basis_of_a_small_model():
    problem = parse("min\n a + 2 b + 3 c\nst\n r: a + b + c >= 1\n s: a + b - c >= 0\nend")
    reasons = {}
    for first, second in combinations("abc", 2):
        file = io.StringIO(f"NAME\n XL {first} r\n XL {second} s\nENDATA\n")
        reasons[first + second] = exactlp.certify(problem, file).reason
    assert reasons["ab"] == "the basis is singular"
    assert all("not optimal" in reasons[pair] for pair in ("ac", "bc"))
    assert exactlp.certify(problem, io.StringIO("NAME\n XL a r\nENDATA\n")).basis_is_optimal


def test_a_violation_that_the_search_overlooks_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(ClaimedPoint, "_misses", [])
    with pytest.raises(exactlp.InvalidCertificate, match="misses"):
        exactlp.certify(exactlp.read(WORKSHOP), [100, 0, 0])


def test_the_comparisons_outside_the_checker_are_named():
    problem = exactlp.read(WORKSHOP)
    result = exactlp.solve(problem)
    assert exactlp.certify(problem, dict(result.x)).unchecked == ()
    assert exactlp.certify(problem, result).unchecked == ("the test of the claimed duals",)
    printed = io.StringIO("chairs 57.143\ntables 23.810\n")
    assert "digits" in exactlp.certify(problem, printed).unchecked[0]
