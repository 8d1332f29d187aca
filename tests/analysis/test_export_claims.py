"""Real z3 and coqc accept a claim's exported verdict, and reject a tampered one."""

import io
import runpy
import shutil
import subprocess
import warnings
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
import z3

from exactlp.analysis.prove import decide
from exactlp.files.export import claim_coq, claim_smtlib
from exactlp.runtime.budget import Budget
from exactlp.trusted.claims.implication import Refutation
from exactlp.trusted.read.implication.files import read_implication
from tests.support import ROOT, WORKSHOP, invoke

needs_coq = pytest.mark.skipif(shutil.which("coqc") is None, reason="coqc is not installed")
CAMPAIGN = runpy.run_path(str(ROOT / "benchmarks" / "claims.py"))
ORDER = "x > y; y >= z + 1/2; w = 1 => 2x > 2z + w"
PARITY = "integer a, b; x = 2a; x = 2b + 1 => false"
TEXTS = [
    ORDER,
    PARITY,
    "integer n; n > 0 => n > 1",
    "=> 1 < 2",
    "=> 2 < 1",
    "x > 0; y > 0; x + y < 0 => z = 1",
    "2x = 1; 0 <= y < x => 0 <= y < 1/2 = x",
    "x > 0 => false",
    "integer m, n; 2m < 2n + 1/2; n < 0 => 3m <= -3",
    "integer n; n > x; x >= 0 => n >= 1",
    "integer x, y; 27 <= 11x + 13y <= 45; -10 <= 7x - 9y <= 4 => x = 99",
    "integer n; n < -3; x = n/2 => x < -2",
    'a *) Admitted. (* b: "*) t" > "(check-sat)" + Q => "*) t" - Q > "(check-sat)"',
]
TEXTS += [CAMPAIGN["typed"](CAMPAIGN["generate"](seed), Random(seed)) for seed in range(28)]


def claim_of(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return read_implication(io.StringIO(text))


def decided(text):
    claim = claim_of(text)
    return claim, decide(claim, Budget()).certificate


def z3_accepts(claim, proof):
    solver = z3.Solver()
    solver.from_string("\n".join(claim_smtlib.lines(claim, proof)))
    return solver.check() == z3.unsat


def coq_run(pairs, folder):
    """In one run, since coqc takes a second to start."""
    scripts = ("\n".join(claim_coq.lines(*pair)) for pair in pairs)
    modules = (f"Module M{k}.\n{script}\nEnd M{k}.\n" for k, script in enumerate(scripts))
    (folder / "proof.v").write_text("Require Import QArith Lqa Lia.\n" + "".join(modules))
    return subprocess.run(["coqc", "proof.v"], cwd=folder, capture_output=True, text=True)


def tampered(name):
    claim, proof = decided(ORDER)
    if name == "multiplier":
        wrong = Refutation({**proof.refutations[0].multipliers, "1.2": 3}, 1)
        return claim, replace(proof, refutations=(wrong,))
    if name == "strictness":
        return claim_of(ORDER.replace("x > y", "x >= y")), proof
    if name == "example":
        return claim, replace(proof, x={})
    if name == "counterexample":
        return claim, replace(proof, status="fails")
    if name == "fraction":
        claim, proof = decided("integer n; n > 0 => n > 1")
        return claim, replace(proof, x={"n": Fraction(1, 2)})
    return claim_of(PARITY.replace("+ 1", "+ 2")), decided(PARITY)[1]


TAMPERINGS = ["multiplier", "strictness", "example", "counterexample", "fraction", "tree"]


def test_z3_accepts_every_verdict():
    assert [text for text in TEXTS if not z3_accepts(*decided(text))] == []


@needs_coq
def test_coq_accepts_every_verdict(tmp_path):
    run = coq_run(map(decided, TEXTS[:19]), tmp_path)
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize("name", TAMPERINGS)
def test_z3_rejects_a_tampered_proof(name):
    assert not z3_accepts(*tampered(name))


@needs_coq
@pytest.mark.parametrize("name", TAMPERINGS)
def test_coq_rejects_a_tampered_proof(name, tmp_path):
    run = coq_run([tampered(name)], tmp_path)
    assert run.returncode != 0
    assert "Syntax" not in run.stderr


def test_the_command_takes_a_claim_its_certificate_or_a_model_with_a_goal(tmp_path):
    claim, proof, output = ROOT / "examples" / "lemma.txt", tmp_path / "a.json", tmp_path / "a.smt2"
    invoke("prove", claim, "--certificate", proof)
    for arguments in [claim], [claim, "--from", proof], [WORKSHOP, "--goal", "varnish"]:
        assert "status     holds" in invoke("export", *arguments, "-o", output).stdout
        assert z3.Solver().check(z3.parse_smt2_file(str(output))) == z3.unsat
    other = ROOT / "examples" / "parity.txt"
    assert invoke("export", other, "--from", proof, "-o", output).exit_code == 1
    assert "must end in" in invoke("export", claim, "-o", tmp_path / "a.lp").output
