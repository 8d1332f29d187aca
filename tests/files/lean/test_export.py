"""Exported proofs, true and tampered with, before real Lean."""

import json
from fractions import Fraction

import pytest

import exactlp
from exactlp import FormatWarning, Problem
from exactlp.files.export import lean
from exactlp.files.lean.text import identifier
from exactlp.trusted.integer_certificates import IntegerOptimal, Tree
from exactlp.trusted.steps import Steps
from tests.files.lean.support import (
    STANDARD_AXIOMS,
    needs_lean,
    own_part,
    run_lean,
    run_with_library,
)
from tests.support import ROOT, WORKSHOP, invoke

STORED = ROOT / "tests" / "stored"
TEXTS = {
    "shapes.lp": """max
 -a - 1.5 b + 0.25 c - 2 d - 7
st
 range: -2 <= -a + b - 0.5 c <= 4
 equal: a - d = -0.5
 empty: 0 a >= 0
bounds
 -1 <= a <= 1
 b free
 c = 3
 -inf <= d <= 9
end""",
    "no_whole_point.lp": "min\n a\nst\n r: 2 a - 2 b = 1\nbounds\n a <= 3\ngeneral\n a b\nend",
    "whole_ray.lp": "max\n a\nst\n r: 2 a - 3 b <= 1\ngeneral\n a b\nend",
    "fails.txt": "x + y > 1\nx >= 0\nprove y > 0\n",
    "vacuous.txt": "x < y\ny <= x\nprove x = 7\n",
}
ODD_NAMES = ["-/", "/-", "«x»", "theorem", "a\nb", "x", "h", "Rat", "Whole", "_", "a.b", "größe"]
ODD_NAMES += ['"', "--", "feasible", "model", "x0", "»\n#eval 1 --", "a\rb", "ExactLP", "certified"]


def exported(name, folder):
    source = next(
        (place / name for place in (STORED, ROOT / "examples") if (place / name).exists()), None
    )
    if source is None:
        source = folder / name
        source.write_text(TEXTS[name])
    done = invoke("export", source, "-o", folder / "proof.lean", "--json")
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)["status"], own_part(folder / "proof.lean")


def assert_proved(outcome, theorem):
    code, output = outcome
    assert code == 0, output
    assert f"'{theorem}' {STANDARD_AXIOMS}" in output
    assert all(line.endswith(STANDARD_AXIOMS) for line in output.splitlines()), output


@needs_lean
def test_plain_lean_accepts_the_whole_file(tmp_path):
    path = tmp_path / "proof.lean"
    assert "check it   lean" in invoke("export", WORKSHOP, "-o", path).stdout
    text = path.read_text(encoding="utf-8")
    assert "→ objective chairs tables stools ≤ 94000/21" in text
    assert "\nimport" not in text
    assert_proved(run_lean(path), "nothing_is_better")


@needs_lean
def test_plain_lean_accepts_a_whole_file_with_a_tree(tmp_path):
    exported("implication_tree.txt", tmp_path)
    assert_proved(run_lean(tmp_path / "proof.lean"), "holds")


@needs_lean
def test_the_kernel_runs_every_kind_of_step(tmp_path):
    steps = ["branch 0<=0", "bound 1:-1 | 1<=1", "branch 1>=2", "empty 1", "leaf 0:-1"]
    steps += ["cut 0:-1 1:-1 >= -1 | 0:1 1:1 <= 1 | 1 1 | 0 2 1:-1", "leaf 0:-1 2:2"]
    tree = Tree(rows=("cap",), columns=("a", "b"), steps=Steps(steps))
    proof = IntegerOptimal(Fraction(2), {"a": Fraction(1)}, tree)
    exactlp.export(exactlp.read(STORED / "integer.lp"), tmp_path / "proof.lean", proof)
    assert_proved(run_with_library(own_part(tmp_path / "proof.lean"), tmp_path), "attained")


@needs_lean
@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("shapes.lp", "optimal"),
        ("farkas.lp", "infeasible"),
        ("crossed.lp", "infeasible"),
        ("unbounded.lp", "unbounded"),
        ("portfolio.lp", "optimal"),
        ("integer.lp", "optimal"),
        ("no_whole_point.lp", "infeasible"),
        ("whole_ray.lp", "unbounded"),
        ("implication.txt", "holds"),
        ("implication_tree.txt", "holds"),
        ("fails.txt", "fails"),
        ("vacuous.txt", "vacuous"),
    ],
)
def test_each_outcome(name, status, tmp_path):
    found, text = exported(name, tmp_path)
    assert found == status
    theorem = "attained" if status == "optimal" else status
    assert_proved(run_with_library(text, tmp_path), theorem)


@needs_lean
@pytest.mark.parametrize(
    ("name", "true", "false"),
    [
        ("workshop.lp", "94000/21", "94001/21"),  # the value, everywhere
        ("workshop.lp", "stools ≤ 94000/21", "stools ≤ 4476"),  # only the statement
        ("workshop.lp", "chairs ≥ 0", "chairs ≥ 1"),  # only the written inequalities
        ("integer.lp", "true⟩", "false⟩"),
        ("implication.txt", ".gt", ".ge"),
    ],
)
def test_a_tampered_proof_is_refused(name, true, false, tmp_path):
    _, text = exported(name, tmp_path)
    assert true in text
    code, output = run_with_library(text.replace(true, false), tmp_path)
    assert code != 0
    assert "unexpected" not in output  # it fails as a proof, and not as syntax


@needs_lean
def test_odd_names_stay_text(tmp_path):
    size = len(ODD_NAMES)
    rows = [[int(i == j) for j in range(size)] for i in range(size)]
    problem = Problem.from_arrays(
        [1] * size, rows, row_lower=Fraction(1, 3), row_names=ODD_NAMES, column_names=ODD_NAMES
    )
    exactlp.export(problem, tmp_path / "proof.lean")
    text = own_part(tmp_path / "proof.lean")
    assert "«theorem» ≥ 1/3 ∧ -- theorem\n  «a#A#b» ≥ 1/3 ∧ -- a#A#b\n" in text
    assert_proved(run_with_library(text, tmp_path), "attained")


def test_different_names_stay_different():
    names = [*ODD_NAMES, "Rat#", "a#A#b", "#AB#x#BB#", "«theorem»"]
    assert len({identifier(name).strip("«»") for name in names}) == len(names)


@needs_lean
def test_a_model_with_no_variable(tmp_path):
    exactlp.export(Problem.from_arrays([], constant=-3), tmp_path / "proof.lean")
    assert_proved(run_with_library(own_part(tmp_path / "proof.lean"), tmp_path), "attained")


@needs_lean
def test_a_large_model_is_stated_by_its_data(tmp_path, monkeypatch):
    monkeypatch.setattr(lean, "SMALL", 3)
    monkeypatch.setattr(lean, "_SLOW", 3)
    with pytest.warns(FormatWarning, match="check --verified"):
        exactlp.export(exactlp.read(WORKSHOP), tmp_path / "proof.lean")
    text = own_part(tmp_path / "proof.lean")
    assert "theorem certified : model.Optimal (94000/21)" in text
    assert_proved(run_with_library(text, tmp_path), "certified")
