import io
import json
import sys
from fractions import Fraction

import pytest
from hypothesis import given

import exactlp
from exactlp import InputError
from tests.strategies import EXTREME, problems
from tests.support import ROOT, WORKSHOP, read_quietly

STORED = ROOT / "tests" / "stored"
HEAD = '"format": "exactlp-certificate", "version": 1'


@given(problem=problems(EXTREME))
def test_a_certificate_equals_its_file(tmp_path_factory, problem):
    path = tmp_path_factory.getbasetemp() / "proof.json"
    certificate = exactlp.solve(problem, "simplex").certificate
    exactlp.write_certificate(certificate, path)
    assert exactlp.read_certificate(path) == certificate


@pytest.mark.parametrize("has_gmpy2", [True, False])
def test_the_file_holds_nonzeros_in_lowest_terms(tmp_path, monkeypatch, has_gmpy2):
    if not has_gmpy2:
        monkeypatch.setitem(sys.modules, "gmpy2", None)
    certificate = exactlp.Optimal("-6/4", {"a": "1/6", 'b"': 0.5, "c": 0, "d": -2}, {})
    exactlp.write_certificate(certificate, tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_text()) == {
        "format": "exactlp-certificate",
        "version": 1,
        "status": "optimal",
        "objective": "-3/2",
        "x": {"a": "1/6", 'b"': "1/2", "d": "-2"},
        "y": {},
        "changes": [],
    }


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("optimal", exactlp.Optimal),
        ("quadratic", exactlp.Optimal),
        ("farkas", exactlp.Farkas),
        ("crossed", exactlp.CrossedBounds),
        ("unbounded", exactlp.Unbounded),
    ],
)
def test_stored_version_1_files_still_prove_their_claims(name, kind):
    certificate = exactlp.read_certificate(STORED / f"{name}.v1.json")
    assert type(certificate) is kind
    exactlp.check(read_quietly(STORED / f"{name}.lp"), certificate)


def test_unknown_keys_are_ignored():
    text = f'{{{HEAD}, "status": "infeasible", "note": [1.5], "y": {{"a": "2/6", "b": "-5/6"}}}}'
    assert exactlp.read_certificate(io.StringIO(text)).y == {
        "a": Fraction(1, 3),
        "b": Fraction(-5, 6),
    }


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('"status": "unknown"', "status"),
        ('"status": "optimal"', "objective"),
        ('"status": "infeasible", "y": {"a": 0.5}', "exact number"),
        ('"status": "infeasible", "y": {"a": NaN}', "exact number"),
        ('"status": "infeasible", "y": {"a": "1/0"}', "denominator 0"),
        ('"status": "infeasible", "y": {"a": "1/-2"}', "not a number"),
        ('"status": "infeasible", "y": {"a": "1/2", "b": "1.5/2"}', "not a number"),
        ('"status": "infeasible", "y": {"a": "1", "a": "2"}', "twice"),
        ('"status": "infeasible", "y": ["1"]', "object"),
        ('"status": "infeasible", "crossed": {"row": "a", "column": "b"}', "crossed"),
        ('"status": "infeasible", "crossed": {"row": 1}', "crossed"),
        ('"status": "optimal", "objective": "0", "dependent_columns": []', "names to vectors"),
        ('"status": "optimal", "objective": "0", "dependent_columns": {"a": "1"}', "object"),
        ('"status": "optimal", "objective": "0", "dependent_columns": {"a": {"b": 1}}', "exact"),
        ('"status": "infeasible",', "not valid JSON"),
        pytest.param('"deep": ' + "[" * 100_000, "nesting", id="deep"),
    ],
)
def test_damaged_files(body, cause):
    with pytest.raises(InputError, match=cause):
        exactlp.read_certificate(io.StringIO(f"{{{HEAD}, {body}}}"))


def test_other_files():
    with pytest.raises(InputError, match="version 3"):
        exactlp.read_certificate(io.StringIO('{"format": "exactlp-certificate", "version": 3}'))
    with pytest.raises(InputError, match="not a certificate"):
        exactlp.read_certificate(io.StringIO("[]"))
    with pytest.raises(InputError, match="line 1"):
        exactlp.read_certificate(WORKSHOP)
