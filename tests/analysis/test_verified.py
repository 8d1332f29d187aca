"""`exactlp check --verified`."""

import json

import pytest

from exactlp.analysis import verified
from tests.files.lean.support import needs_lean
from tests.support import ROOT, invoke

STORED = ROOT / "tests" / "stored"


def check(name, *more, certificate=None):
    model = next(path for path in STORED.glob(f"{name}.*") if path.suffix != ".json")
    certificate = certificate or next(STORED.glob(f"{name}.v*.json"))
    return invoke("check", model, certificate, "--verified", *more)


@needs_lean
@pytest.mark.parametrize(
    "name",
    [
        "optimal",
        "farkas",
        "crossed",
        "unbounded",
        "quadratic",
        "integer",
        "implication",
        "implication_tree",
    ],
)
def test_each_stored_certificate_is_verified(name):
    done = check(name, "--json")
    assert (done.exit_code, json.loads(done.stdout)["verified"]) == (0, True)
    assert "proved in Lean" in check(name).stdout


@needs_lean
def test_lean_alone_stops_a_false_certificate(tmp_path, monkeypatch):
    document = json.loads((STORED / "optimal.v1.json").read_text()) | {"objective": "1/7"}
    (wrong := tmp_path / "wrong.json").write_text(json.dumps(document))
    assert "the objective is stated as 1/7" in check("optimal", certificate=wrong).stdout
    monkeypatch.setattr(verified, "check", lambda *_: None)
    done = check("optimal", "--json", certificate=wrong)
    answer = json.loads(done.stdout)
    assert (done.exit_code, answer["valid"], answer["verified"]) == (1, False, False)
    assert "the Lean checker rejects" in answer["reason"]


@pytest.mark.parametrize("name", ["repair", "interior"])
def test_other_claims_are_refused(name):
    done = check(name)
    assert (done.exit_code, done.stdout) == (2, "")
    assert f"does not cover the claim '{name}'" in done.stderr


def test_without_lean_it_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    done = check("optimal")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "conda install -c conda-forge lean4" in done.stderr
