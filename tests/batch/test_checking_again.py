"""A stored line counts as proved only if its certificate passes the checker again."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from tests.batch.folders import lines_of, recorded_optima, write_models
from tests.support import ROOT, invoke

OUT = Path("out.jsonl")


@pytest.fixture(autouse=True)
def _one_model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_models(tmp_path, 2)
    Path("m000.lp").unlink()
    Path("m001.sol").write_text("x 1\n")


def edit(path, old, new):
    assert old in Path(path).read_text()
    Path(path).write_text(Path(path).read_text().replace(old, new))


def test_a_line_without_a_certificate_is_marked(solve_many):
    (first,), (second,) = solve_many(".", OUT), solve_many(".", OUT)
    assert (first.unchecked, second.unchecked) == ((), ("status",))
    assert second.to_dict() == first.to_dict() | {"resumed": True, "unchecked": ["status"]}
    assert "not checked again" in str(second)
    assert "checked in exact arithmetic" not in str(second)
    assert "unchecked  the stored status of 1 model" in invoke("batch", ".", "-o", OUT).stdout


def test_a_certificate_is_checked_even_if_none_is_asked_for(solve_many):
    solve_many(".", OUT, certificates="proofs")
    written = OUT.read_bytes()
    (outcome,) = solve_many(".", OUT)
    assert (outcome.is_resumed, outcome.unchecked, OUT.read_bytes()) == (True, (), written)
    Path(outcome.certificate_file).unlink()
    assert solve_many(".", OUT)[0].unchecked == ("status",)


@pytest.mark.parametrize(
    ("files", "old", "new"),
    [
        (["line"], '"1/3"', '"1/2"'),
        (["line"], '"optimal"', '"infeasible"'),
        (["line", "proof"], '"1/3"', '"1/2"'),
        (["proof"], "{", "["),
    ],
)
def test_a_line_that_its_certificate_does_not_prove_is_redone(files, old, new, solve_many):
    (first,) = solve_many(".", OUT, certificates="proofs")
    for name in files:
        edit(OUT if name == "line" else first.certificate_file, old, new)
    (outcome,) = solve_many(".", OUT, certificates="proofs")
    assert (outcome.is_resumed, outcome.objective) == (False, Fraction(1, 3))
    assert "its stored proof failed" in outcome.warnings[0]
    assert recorded_optima(OUT) == {outcome.model: Fraction(1, 3)}
    assert solve_many(".", OUT, certificates="proofs")[0].is_resumed


def test_a_check_that_runs_out_of_time_keeps_the_line_and_its_proof(solve_many):
    solve_many(".", OUT, certificates="proofs")
    (outcome,) = solve_many(".", OUT, certificates="proofs", time_limit=0)
    assert (outcome.status, outcome.unchecked) == ("optimal", ("status",))
    assert Path(lines_of(OUT)[0]["certificate"]).exists()


def test_a_certificate_does_not_cover_a_stored_verdict(solve_many):
    solve_many(".", OUT, certificates="proofs", certify=True)
    assert solve_many(".", OUT, certify=True)[0].unchecked == ("verdict",)
    summary = json.loads(invoke("batch", ".", "-o", OUT, "--certify", "--json", "-j", 1).stdout)
    assert summary["checked_again"] == 1
    assert summary["unchecked"] == {"statuses": 0, "verdicts": 1, "parts_of_verdicts": 0}


def test_a_line_of_the_first_release_learns_what_relax_changed(solve_many):
    shifts = ROOT / "examples" / "shifts.lp"
    (first,) = solve_many(shifts, OUT, relax=True)
    OUT.write_text(json.dumps({k: v for k, v in lines_of(OUT)[0].items() if k != "changes"}))
    (outcome,) = solve_many(shifts, OUT, relax=True)
    assert (outcome.is_resumed, outcome.unchecked) == (True, ("status",))
    assert outcome.changes == first.changes != ()


def test_an_infeasible_relaxation_proves_the_line_of_an_integer_model(solve_many):
    Path("m001.lp").write_text("min\n x\nst\n a: x <= -1\ngeneral\n x\nend")
    Path("m001.sol").write_text('{"status": "infeasible"}')
    solve_many(".", OUT, certificates="proofs", certify=True)
    (again,) = solve_many(".", OUT, certify=True)
    assert (again.status, again.is_resumed, again.unchecked) == ("infeasible", True, ("verdict",))
