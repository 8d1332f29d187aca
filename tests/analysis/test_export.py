import json
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest
import z3
from hypothesis import given, settings

import exactlp
from exactlp.files.export import coq, smtlib, vipr
from exactlp.files.export.statement import Statement
from tests.analysis.vipr_checker import verify
from tests.strategies import problems
from tests.support import CASES, ROOT, WORKSHOP, data_params, invoke, parse, read_quietly

needs_coq = pytest.mark.skipif(shutil.which("coqc") is None, reason="coqc is not installed")

SMALLMAX = exactlp.read(CASES / "solutions/smallmax.mps")
AWKWARD = ["*) Abort. (*", 'a"b', "a b", "a_b", "|;\n(assert false)", "% é", "forall", "t"]
MODELS = {
    "optimal": SMALLMAX,
    "infeasible": exactlp.read(ROOT / "examples/rota.lp"),
    "unbounded": parse("min\n - 0.3 x + 2\nst\n x - 3 y <= 1\n y + z = 7\nbounds\n z free\nend"),
    "unbounded max": parse("max\n x\nst\n x - y <= 1\nend"),
    "crossed": parse("min\n x\nbounds\n 2 <= x <= 1\nend"),
    "empty": exactlp.Problem.from_arrays([], constant=3),
    "no columns": exactlp.Problem.from_arrays([], [[]], row_lower=1),
    "no constraints": exactlp.Problem.from_arrays([0], column_lower=None),
    "awkward names": exactlp.Problem.from_arrays(
        range(1, 9), [[1] * 8] * 8, row_lower=range(8), row_names=AWKWARD, column_names=AWKWARD
    ),
}


def script(module, problem, certificate=None):
    certificate = certificate or exactlp.solve(problem).certificate
    return "\n".join(module.lines(Statement(problem), certificate)) + "\n"


def z3_accepts(text):
    solver = z3.Solver()
    solver.from_string(text)
    return solver.check() == z3.unsat


def coq_accepts(text, folder):
    (folder / "proof.v").write_text(text)
    return subprocess.run(["coqc", "proof.v"], cwd=folder, capture_output=True).returncode == 0


def tampered():
    """False claims, written out with the writers' own code."""
    best, farkas, ray = (exactlp.solve(MODELS[k]).certificate for k in list(MODELS)[:3])
    worse = exactlp.Optimal(Fraction(23, 2), {"X": 4, "F": -1}, best.y)
    roomier = replace(MODELS["infeasible"], row_upper=(None, None, Fraction(20), Fraction(43)))
    return {
        "value": (SMALLMAX, replace(best, objective=best.objective + Fraction(1, 10**30))),
        "point": (SMALLMAX, replace(best, x={**best.x, "U": 3, "Z": 3})),
        "worse point": (SMALLMAX, worse),
        "model": (roomier, farkas),
        "ray": (MODELS["unbounded"], replace(ray, ray={"x": 1})),
    }


@given(problems())
@settings(max_examples=settings().max_examples // 2)
def test_z3_and_a_vipr_checker_accept_every_proof(problem):
    result = exactlp.solve(problem)
    assert z3_accepts(script(smtlib, problem, result.certificate))
    if result.status != "unbounded":
        value = result.objective is not None and result.objective - problem.constant
        claim = "infeas" if result.status == "infeasible" else (value, value)
        assert verify(script(vipr, problem, result.certificate)) == claim


def test_awkward_names_stay_text():
    problem = MODELS["awkward names"]
    assert verify(script(vipr, problem)) == (7, 7)
    wrong = replace(exactlp.solve(problem).certificate, objective=6)
    assert z3_accepts(script(smtlib, problem))
    assert not z3_accepts(script(smtlib, problem, wrong))


@needs_coq
def test_coq_accepts_every_outcome(tmp_path):
    # In one run, since coqc takes a second to start.
    texts = [
        script(coq, problem).replace("Require Import QArith Lqa.", "")
        for problem in MODELS.values()
    ]
    modules = [f"Module M{k}.\n{text}End M{k}.\n" for k, text in enumerate(texts)]
    assert coq_accepts("Require Import QArith Lqa.\n" + "".join(modules), tmp_path)


@pytest.mark.parametrize("name", tampered())
def test_z3_and_the_vipr_checker_reject_a_tampered_proof(name):
    assert not z3_accepts(script(smtlib, *tampered()[name]))
    if name != "ray":
        with pytest.raises((AssertionError, ZeroDivisionError)):
            verify(script(vipr, *tampered()[name]))


@needs_coq
@pytest.mark.parametrize("name", [*tampered(), "multiplier"])
def test_coq_rejects_a_tampered_proof(name, tmp_path):
    best = exactlp.solve(SMALLMAX).certificate
    cases = tampered() | {"multiplier": (SMALLMAX, replace(best, y={**best.y, "CAP": 2}))}
    assert not coq_accepts(script(coq, *cases[name]), tmp_path)


@needs_coq
@pytest.mark.parametrize("model", data_params("netlib", 1) + data_params("infeasible", 1))
def test_real_models_through_the_command(model, tmp_path):
    for name in ("a.v", "a.smt2", "a.vipr", "a.lp"):
        assert invoke("export", model["path"], "-o", tmp_path / name).exit_code == 0
    assert coq_accepts((tmp_path / "a.v").read_text(), tmp_path)
    assert z3_accepts((tmp_path / "a.smt2").read_text())
    assert (verify((tmp_path / "a.vipr").read_text()) == "infeas") == (model["status"] != "optimal")
    assert exactlp.read(tmp_path / "a.lp") == read_quietly(model["path"])


def test_what_cannot_be_exported_is_said_and_leaves_no_file(tmp_path):
    with pytest.raises(exactlp.InputError, match="unbounded, which VIPR cannot state"):
        exactlp.export(MODELS["unbounded"], tmp_path / "a.vipr")
    with pytest.raises(exactlp.InputError, match="linear"):
        exactlp.export(exactlp.read(CASES / "dialects/quadratic_halved.lp"), tmp_path / "a.v")
    with pytest.raises(exactlp.InvalidCertificate):
        exactlp.export(SMALLMAX, tmp_path / "a.v", tampered()["value"][1])
    assert "must end in" in invoke("export", WORKSHOP, "-o", tmp_path / "a.pdf").stderr
    assert not list(tmp_path.iterdir())


def test_export_from_a_stored_certificate(tmp_path):
    proof, output = tmp_path / "proof.json", tmp_path / "my-proof.v"
    invoke("solve", WORKSHOP, "--certificate", proof)
    run = invoke("export", WORKSHOP, "--from", proof, "-o", output, "--json")
    assert json.loads(run.stdout)["objective"] == "94000/21"
    assert "named like an identifier" in run.stderr
    assert invoke("export", ROOT / "examples/rota.lp", "--from", proof, "-o", output).exit_code == 1
