"""Integer proofs as VIPR and SMT-LIB."""

import json
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import exactlp
from exactlp.files.export import smtlib, vipr
from exactlp.trusted.integer_certificates import IntegerInfeasible, IntegerOptimal, Tree
from exactlp.trusted.steps import Steps
from tests.analysis.random_trees import random_proof
from tests.analysis.test_export import script, z3_accepts
from tests.analysis.vipr_checker import verify
from tests.support import CASES, data_params, invoke, parse, read_quietly

PLANT, ROTA = (CASES / "integer" / f"mip_{name}.lp" for name in ("leak_cheaper", "rota"))
PAIR = parse("max\n 2 a + 2 b\nst\n cap: 2 a + 2 b <= 3\ngeneral\n a b\nend")
ENDLESS = parse("max\n n\nst\n n - 2 m = 1\ngeneral\n n m\nend")
proof_of = cache(random_proof)


def claim_of(problem, proof):
    return "infeas" if proof.status == "infeasible" else (proof.objective - problem.constant,) * 2


def tree_of(problem, *lines):
    return Tree(rows=problem.row_names, columns=problem.column_names, steps=Steps(lines))


def test_every_rule_of_a_tree_becomes_valid_vipr():
    used = Counter()
    for problem, proof in map(proof_of, range(40)):
        exactlp.check(problem, proof)
        text = script(vipr, problem, proof)
        assert verify(text) == claim_of(problem, proof)
        kinds = {line.split()[0] for line in proof.tree.steps.lines()}
        used.update([*kinds, *set(re.findall(r"\{ (\w+)", text)), proof.status, problem.sense])
        assert "{ sol }" not in text or ("cut" in kinds and proof.tree.objective_step is None)
    rules = {"leaf", "branch", "bound", "cut", "asm", "lin", "rnd", "uns", "sol"}
    assert set(used) >= rules | {"optimal", "infeasible", "min", "max"}


@pytest.mark.parametrize(
    ("model", "lines"),
    [
        ("min\n n\nbounds\n 0.2 <= n <= 0.8\ngeneral\n n\nend", ["empty 0"]),
        ("min\n n\nbounds\n n = 0.5\ngeneral\n n\nend", ["empty 0"]),
        (
            "min\n n\nst\n 2 n = 1\nbounds\n n free\ngeneral\n n\nend",
            ["bound 1:1 | 0>=1", "bound 1:-1 | 0<=0", "empty 0"],
        ),
        (
            "min\n n\nst\n 2 n - 2 m = 1\nbounds\n n free\n m free\ngeneral\n n m\nend",
            ["cut >= 1 | 0:1 1:-1 <= 0 | 0 2 1:1 | 0 2 1:-1", "leaf 2:1"],
        ),
    ],
)
def test_rounded_bounds_and_equations(model, lines):
    problem = parse(model)
    exactlp.check(problem, proof := IntegerInfeasible(tree_of(problem, *lines)))
    assert verify(script(vipr, problem, proof)) == "infeas"


def test_many_bounds_from_one_row_take_far_fewer_than_n_squared_multipliers():
    count = 400
    problem = exactlp.Problem.from_arrays([-1] * count, [[2] * count], row_upper=1)
    problem = replace(problem, integer_columns=frozenset(problem.column_names))
    bounds = " ".join(f"{j}<=0" for j in range(count))
    proof = IntegerOptimal(Fraction(0), {}, tree_of(problem, f"bound 1:-1 | {bounds}", "leaf 0:-1"))
    exactlp.check(problem, proof)
    text = script(vipr, problem, proof)
    assert verify(text) == (0, 0)
    assert len(text.split()) < count**2 / 2


@pytest.mark.parametrize("seed", range(12))
def test_z3_accepts_a_true_claim_and_no_other_optimum(seed):
    problem, proof = proof_of(seed)
    assert z3_accepts(script(smtlib, problem, proof))
    relaxed = exactlp.solve(problem.relaxed())
    if relaxed.objective not in (None, getattr(proof, "objective", None)):
        false = IntegerOptimal(relaxed.objective, relaxed.x, proof.tree)
        assert not z3_accepts(script(smtlib, problem, false))


def test_z3_wants_an_integral_ray():
    proof = exactlp.solve(ENDLESS).certificate
    assert z3_accepts(script(smtlib, ENDLESS, proof))
    assert not z3_accepts(
        script(smtlib, ENDLESS, replace(proof, ray={"n": 1, "m": Fraction(1, 2)}))
    )
    assert not z3_accepts(script(smtlib, PAIR, IntegerInfeasible(tree_of(PAIR))))


BRANCHING = ["branch 0<=0", "bound 1:-1 | 1<=1", "leaf 0:-1"]
BRANCHING += ["bound 1:-1 | 0<=1 1<=0", "leaf 0:-1"]
CUTTING = ["cut 0:-1 1:-1 >= -1 | 0:1 1:1 <= 1 | 1 1 | 0 2 1:-1", "leaf 0:-1 2:2"]


@pytest.mark.parametrize(
    ("lines", "old", "new"),
    [
        (BRANCHING, "INT 2\n0\n1", "INT 1\n1"),
        (BRANCHING, "INT 2\n0\n1", "INT 1\n0"),
        (BRANCHING, "G 1 1 0 1 { asm }", "G 2 1 0 1 { asm }"),
        (BRANCHING, "r_cap L 3", "r_cap L 4"),
        (BRANCHING, "range 2 2", "range 1 1"),
        (BRANCHING, "best 1 0 1", "best 2 0 1/2 1 1/2"),
        (BRANCHING, "{ rnd", "{ lin"),
        (CUTTING, "INT 2\n0\n1", "INT 1\n1"),
        (CUTTING, "r_cap L 3", "r_cap L 4"),
        (CUTTING, "{ uns 5 3 6 4 }", "{ lin 1 5 1 }"),
    ],
)
def test_a_tampered_file_is_rejected(lines, old, new):
    text = script(vipr, PAIR, IntegerOptimal(Fraction(2), {"a": 1}, tree_of(PAIR, *lines)))
    assert verify(text) == (2, 2)
    assert old in text
    with pytest.raises(AssertionError):
        verify(text.replace(old, new))


def test_a_tree_with_a_branch_missing_does_not_verify():
    proof = IntegerOptimal(Fraction(2), {"a": 1}, tree_of(PAIR, *BRANCHING[:3]))
    with pytest.raises(AssertionError):
        verify(script(vipr, PAIR, proof))


@pytest.mark.parametrize(("model", "claim"), [(PLANT, (90, 90)), (ROTA, "infeas")])
def test_the_command(model, claim, tmp_path):
    invoke("solve", model, "--certificate", tmp_path / "proof.json")
    run = invoke("export", model, "-o", tmp_path / "a.vipr", "--json")
    assert json.loads(run.stdout)["objective"] == (None if claim == "infeas" else "90")
    assert verify((tmp_path / "a.vipr").read_text()) == claim
    invoke("export", model, "-o", tmp_path / "a.smt2", "--from", tmp_path / "proof.json")
    assert z3_accepts((tmp_path / "a.smt2").read_text())


SMALL = ("egout", "bpp", "glpk_gap", "mip0", "mip1", "neumaier")
REAL = [p for p in data_params("integer") if p.id is None or any(name in p.id for name in SMALL)]


@pytest.mark.parametrize("model", REAL)
def test_real_models(model, tmp_path):
    problem = read_quietly(model["path"])
    proof = exactlp.solve(problem).certificate
    exactlp.export(problem, tmp_path / "a.vipr", proof)
    assert verify((tmp_path / "a.vipr").read_text()) == claim_of(problem, proof)


def test_what_cannot_be_exported_is_said_and_leaves_no_file(tmp_path):
    with pytest.raises(exactlp.InputError, match=r"integer variables.* \.vipr"):
        exactlp.export(PAIR, tmp_path / "a.v")
    with pytest.raises(exactlp.InputError, match=r"VIPR cannot state; export \.smt2$"):
        exactlp.export(ENDLESS, tmp_path / "a.vipr")
    with pytest.raises(exactlp.InputError, match="relaxation"):
        exactlp.export(PAIR, tmp_path / "a.vipr", exactlp.solve(PAIR.relaxed()).certificate)
    assert not list(tmp_path.iterdir())
