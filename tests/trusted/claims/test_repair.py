"""Each way in which a repair's proof can be wrong, and its file."""

import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

import exactlp
from exactlp import CrossedBounds, Farkas, InvalidCertificate, Optimal, Unbounded
from exactlp.trusted.claims.repair import RepairProof
from tests.support import ROOT, parse
from tests.trusted.support import is_accepted

STORED = ROOT / "tests" / "stored"
MODEL = parse("min\n x\nst\n low: x >= 3\n high: x <= 0\n idle: x <= 9\nend")
PROOF = RepairProof(
    certificate=Optimal(2, {"x": 2}, {"low": 1}),
    correction={"low": Fraction(-1), "high": Fraction(2)},
    norm_squared=Fraction(6),
    multipliers={"low": Fraction(4), "high": Fraction(-4)},
    weights={"low": Fraction(2)},
)
HOPELESS = RepairProof(certificate=Farkas({"low": 1, "high": -1}), held=frozenset({"low", "high"}))
LONGER = {
    "certificate": Optimal(3, {"x": 3}, {"low": 1}),
    "correction": {"high": Fraction(3)},
    "norm_squared": Fraction(9),
    "multipliers": {"low": Fraction(6), "high": Fraction(-6)},
}


@pytest.mark.parametrize(
    "proof", [PROOF, HOPELESS, replace(PROOF, **LONGER, held=frozenset({"low"}))]
)
def test_valid_proofs_survive_their_file(proof, tmp_path):
    exactlp.write_certificate(proof, tmp_path / "proof.json")
    again = exactlp.read_certificate(tmp_path / "proof.json")
    exactlp.check(MODEL, again)
    assert (again.status, again.held, again.norm_squared) == (
        proof.status,
        proof.held,
        proof.norm_squared,
    )
    assert again.certificate == proof.certificate


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (LONGER, "shift problem, column shift of row low has reduced cost"),
        ({"norm_squared": Fraction(5)}, "shift problem, the objective is stated as 5"),
        ({"weights": {}}, "shift problem, column shift of row low has reduced cost"),
        ({"weights": {"low": Fraction(2), "idle": Fraction(0)}}, "idle needs a positive weight"),
        ({"held": frozenset({"high"})}, "row high is shifted, but may not move"),
        ({"held": frozenset({"ghost"})}, "row ghost is not in the model"),
        ({"correction": {**PROOF.correction, "ghost": Fraction(1)}}, "row ghost is not in"),
        (
            {"correction": {**PROOF.correction, "idle": Fraction(1)}},
            "shift of row idle has reduced",
        ),
        ({"correction": {"low": Fraction(-1)}}, "repaired model, row high is above"),
        ({"multipliers": {}}, "shift problem"),
        ({"certificate": Optimal(1, {"x": 2}, {"low": 1})}, "repaired model, the objective"),
        ({"certificate": Unbounded({"x": 2}, {"x": -1})}, "repaired model, column x stops the ray"),
        ({"certificate": HOPELESS.certificate, "held": HOPELESS.held}, "a shift is stated"),
    ],
)
def test_a_changed_repair_is_rejected(change, complaint):
    with pytest.raises(InvalidCertificate, match=complaint):
        exactlp.check(MODEL, replace(PROOF, **change))


def test_a_repair_cannot_pass_for_an_optimum_of_the_model(tmp_path):
    assert (PROOF.status, PROOF.objective) == ("infeasible", None)
    exactlp.write_certificate(PROOF, tmp_path / "proof.json")
    document = json.loads((tmp_path / "proof.json").read_text())
    assert document["status"] == "infeasible"
    (tmp_path / "proof.json").write_text(json.dumps(document | {"status": "optimal"}))
    with pytest.raises(exactlp.InputError, match='"status" must be "infeasible"'):
        exactlp.read_certificate(tmp_path / "proof.json")
    with pytest.raises(InvalidCertificate, match="the objective is stated as 0"):
        exactlp.check(MODEL, replace(PROOF, norm_squared=Fraction(0)))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"held": frozenset({"low"})}, "row high has multiplier -1, but has no upper bound"),
        ({"certificate": CrossedBounds("row", "low")}, "does not have a lower bound above"),
    ],
)
def test_a_conflict_that_a_shift_would_mend_is_rejected(change, complaint):
    with pytest.raises(InvalidCertificate, match=complaint):
        exactlp.check(MODEL, replace(HOPELESS, **change))


@pytest.mark.parametrize(
    "change",
    [
        {"held": "oven"},
        {"held": [1]},
        {"norm_squared": 80},
        {"norm_squared": "much"},
        {"certificate": None},
        {"status": "unbounded"},
        {"weights": []},
        {"correction": {"oven": "1/0"}},
    ],
)
def test_malformed_files_name_the_member(change, tmp_path):
    document = json.loads((STORED / "repair.v1.json").read_text()) | change
    (tmp_path / "bad.json").write_text(json.dumps(document))
    with pytest.raises(exactlp.InputError, match=next(iter(change))):
        exactlp.read_certificate(tmp_path / "bad.json")


def test_the_stored_version_1_file_is_checked_with_the_standard_library_alone():
    script = (
        "import sys; sys.modules.update(dict.fromkeys(['numpy', 'scipy', 'gmpy2', 'highspy']));"
        "import exactlp; proof = exactlp.read_certificate(sys.argv[2]);"
        "exactlp.check(exactlp.read(sys.argv[1]), proof); print(proof.status, proof.norm_squared)"
    )
    command = [sys.executable, "-c", script, STORED / "repair.lp", STORED / "repair.v1.json"]
    assert subprocess.check_output(command, text=True, cwd=ROOT).split() == ["infeasible", "300"]


def test_weights_are_positive_and_may_be_small():
    exactlp.check(MODEL, replace(PROOF, weights={"low": Fraction(2), "idle": Fraction(1, 2)}))
    with pytest.raises(InvalidCertificate, match="idle needs a positive weight"):
        exactlp.check(MODEL, replace(PROOF, weights={"low": Fraction(2), "idle": Fraction(-1)}))


@pytest.mark.parametrize("change", [{"norm_squared": Fraction(1)}, {"correction": {"low": 1}}])
def test_a_model_that_no_shift_helps_has_no_shift(change):
    with pytest.raises(InvalidCertificate, match="a shift is stated"):
        exactlp.check(MODEL, replace(HOPELESS, **change))


@pytest.mark.parametrize("lower", [2, 3, 4])
def test_no_shift_helps_a_row_only_if_its_bounds_cross(lower):
    problem = exactlp.Problem.from_arrays([0], [[1]], row_lower=lower, row_upper=3, column_upper=1)
    assert is_accepted(problem, RepairProof(certificate=Farkas({"r1": 1}))) == (lower > 3)


def test_the_point_and_the_shift_may_have_different_denominators():
    problem = parse("min\n x\nst\n r: 3 x >= 3/2\nbounds\n x <= 1/3\nend")
    best = Optimal("1/3", {"x": "1/3"}, {"r": "1/3"})
    shift = {"correction": {"r": Fraction(-1, 2)}, "multipliers": {"r": Fraction(1)}}
    proof = RepairProof(certificate=best, norm_squared=Fraction(1, 4), **shift)
    exactlp.check(problem, proof)
    assert (proof.repaired_objective, HOPELESS.repaired_objective) == (Fraction(1, 3), None)
