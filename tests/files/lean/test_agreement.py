"""The compiled Lean checker gives the verdicts of the Python one."""

import random
import re
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

import exactlp
from exactlp import Optimal, Problem
from exactlp.files.lean.build import built_checker
from exactlp.files.lean.data import transcribed
from exactlp.files.lean.program import verdicts
from exactlp.trusted.vector import Vector
from tests.files.lean.support import needs_lean
from tests.support import ROOT, WORKSHOP

pytestmark = needs_lean


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def lean_accepts(problem, *proofs):
    return verdicts(built_checker(), [transcribed(problem, proof) for proof in proofs])


def test_on_seeded_alterations():
    output = python("benchmarks/lean_agreement.py", "--count", "3000")
    assert "3000 certificates, 0 differences" in output
    for kind in ("LP", "QP", "integer", "claim"):
        assert re.search(rf"^{kind} +\d\d+ valid +\d\d+ invalid", output, re.MULTILINE)


def test_on_all_that_the_tests_of_the_python_checker_try():
    claims = [
        f"tests/trusted/claims/test_{name}.py" for name in ("status", "integer", "implication")
    ]
    files = [*claims, "tests/trusted/test_convexity.py"]
    output = python("-m", "pytest", "-q", "-p", "tests.files.lean.replay", *files)
    assert re.search(r"replayed: \d{3,} rejected, \d{2,} accepted", output)


@pytest.mark.parametrize("rank", [30, 20])
def test_a_large_block_of_q_whether_definite_or_singular(rank):
    rng, size = random.Random(rank), 24
    factor = [[rng.randint(-3, 3) for _ in range(size)] for _ in range(rank)]
    q = [[sum(row[i] * row[j] for row in factor) for j in range(size)] for i in range(size)]
    problem = Problem.from_arrays([0] * size, Q=q)
    proof = exactlp.solve(problem).certificate
    assert bool(proof.dependent_columns) == (rank < size)
    assert lean_accepts(problem, proof, Optimal(0, {}, {})) == [True, True]
    q[0][0] = Fraction(1, 1000)
    assert lean_accepts(Problem.from_arrays([0] * size, Q=q), proof) == [False]


def test_long_entries_over_many_denominators():
    sides = [Fraction(1, 10**400 + j) for j in range(40)]
    problem = Problem.from_arrays([1] * len(sides), column_lower=sides)
    x = Vector.of(dict(zip(problem.column_names, sides, strict=True)))
    proofs = [Optimal(sum(sides) + miss, x, {}) for miss in (0, Fraction(1, 10**9000))]
    assert lean_accepts(problem, *proofs) == [True, False]


def test_the_benchmark_of_times_counts_what_lean_accepts(tmp_path):
    shutil.copy(WORKSHOP, tmp_path)
    assert "1 of 1 proved, 1 accepted" in python("benchmarks/lean_times.py", tmp_path)
