import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from exactlp import InputError, Problem
from tests.batch.folders import lines_of, model_text, optima, recorded_optima, write_models
from tests.support import ROOT, WORKSHOP


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.jsonl"


def redone(outcomes):
    return [Path(outcome.model).name for outcome in outcomes if not outcome.is_resumed]


def test_a_second_run_changes_nothing(tmp_path, out, solve_many, monkeypatch):
    write_models(tmp_path, 3)
    (tmp_path / "bad.lp").write_text("nonsense")
    first, written = solve_many(tmp_path, out), out.read_bytes()
    second = solve_many(tmp_path, out)
    assert (second, redone(second)) == (first, [])
    monkeypatch.chdir(tmp_path)
    assert redone(solve_many(".", out)) == []
    assert out.read_bytes() == written


def test_a_changed_model_is_redone_and_keeps_one_line(tmp_path, out, solve_many):
    expected = write_models(tmp_path, 3)
    solve_many(tmp_path, out)
    (tmp_path / "m000.lp").touch()
    (tmp_path / "m001.lp").write_text(model_text(8))
    (tmp_path / "m002.lp").unlink()
    assert redone(solve_many(tmp_path, out)) == ["m001.lp"]
    assert recorded_optima(out) == expected | {str(tmp_path / "m001.lp"): Fraction(8, 3)}


def test_a_cut_at_any_place_loses_and_repeats_nothing(tmp_path, out, solve_many):
    expected = write_models(tmp_path, 2)
    solve_many(tmp_path, out)
    whole = out.read_bytes()
    end = whole.index(b"\n")
    for cut in [*range(0, len(whole), 37), 1, end - 1, end, end + 1, end + 2, len(whole) - 1]:
        out.write_bytes(whole[:cut])
        outcomes = solve_many(tmp_path, out)
        assert len(redone(outcomes)) == 2 - (cut >= end) - (cut >= len(whole) - 1)
        assert recorded_optima(out) == optima(outcomes) == expected


def test_an_interrupted_run_carries_on(tmp_path, out, solve_many):
    expected, seen = write_models(tmp_path, 9), []

    def interrupt(outcome):
        seen.append(outcome)
        if len(seen) == 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve_many(tmp_path, out, progress=interrupt)
    assert recorded_optima(out) == optima(seen)
    assert len(redone(solve_many(tmp_path, out))) == 5
    assert recorded_optima(out) == expected


def test_of_two_lines_the_later_counts(tmp_path, out, solve_many):
    """A run that is killed outright leaves a redone model's old line behind."""
    write_models(tmp_path, 1)
    solve_many(tmp_path, out)
    old = out.read_bytes()
    (tmp_path / "m000.lp").write_text(model_text(5))
    solve_many(tmp_path, out)
    new = out.read_bytes()
    out.write_bytes(old + new)
    assert redone(solve_many(tmp_path, out)) == []
    assert out.read_bytes() == new


@pytest.mark.parametrize(
    "resave",
    [
        lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"),
        lambda data: data.replace(b"\n", b"\n\n"),
        lambda data: data.replace(b'"status"', b'"added": [1], "status"'),
        lambda data: data + b"\0" * 50,
    ],
)
def test_a_file_that_was_saved_again_is_still_read(resave, tmp_path, out, solve_many):
    write_models(tmp_path, 2)
    solve_many(tmp_path, out)
    out.write_bytes(resave(out.read_bytes()))
    assert redone(solve_many(tmp_path, out)) == []


def test_other_settings_are_another_question(tmp_path, out, solve_many):
    write_models(tmp_path, 2)
    solve_many(tmp_path, out)
    assert redone(solve_many(tmp_path, out, time_limit=50, infinity="1e20")) == []
    assert len(redone(solve_many(tmp_path, out, sense="min"))) == 2
    assert set(recorded_optima(out).values()) == {0}


def test_a_model_that_ran_out_of_time_is_redone_with_more(out, solve_many):
    runs = [solve_many(WORKSHOP, out, time_limit=limit)[0] for limit in (0, 0, None)]
    assert [(o.status, o.is_resumed) for o in runs] == [
        ("unknown", False),
        ("unknown", True),
        ("optimal", False),
    ]
    assert runs[1].reason == "the time limit was reached"
    assert len(lines_of(out)) == 1


def test_a_missing_certificate_is_made(tmp_path, out, solve_many):
    write_models(tmp_path, 2)
    solve_many(tmp_path, out)
    first, _ = solve_many(tmp_path, out, certificates=tmp_path / "proofs")
    Path(first.certificate_file).unlink()
    assert redone(solve_many(tmp_path, out, certificates=tmp_path / "proofs")) == ["m000.lp"]
    (tmp_path / "m001.lp").write_text("no longer a model")
    solve_many(tmp_path, out, certificates=tmp_path / "proofs")
    assert list((tmp_path / "proofs").iterdir()) == [Path(first.certificate_file)]


def test_a_changed_solution_is_judged_again(tmp_path, out, solve_many):
    write_models(tmp_path, 1)
    runs = []
    for value in (1, 1, 0):
        (tmp_path / "m000.sol").write_text(f"x {value}\n")
        runs += solve_many(tmp_path, out, certify=True)
    assert [(o.verdict, o.is_resumed) for o in runs] == [
        ("refuted", False),
        ("refuted", True),
        ("exact", False),
    ]


def test_problems_in_memory_are_known_by_content(out, solve_many):
    def sweep(*sides):
        pairs = zip("ab", sides, strict=True)
        return {name: Problem.from_arrays([1], [[3]], row_lower=side) for name, side in pairs}

    solve_many(sweep(10**5000, 2), out)
    outcomes = solve_many(sweep(10**5000, 4), out)
    assert redone(outcomes) == ["b"]
    assert optima(outcomes) == {"a": Fraction(10**5000, 3), "b": Fraction(4, 3)}


LINE = {"format": "exactlp-batch", "version": 1, "model": "a.lp", "status": "infeasible"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("my notes", "line 1: this is not a line of a batch"),
        ("{my notes}", "line 1: this is not a line of a batch"),
        (f"{json.dumps(LINE)}\r{json.dumps(LINE)}", "line 1: .* not one JSON object"),
        ('{"other": 1}', "line 1: this is not a line of a batch"),
        (json.dumps(LINE) + '\n{"torn\n' + json.dumps(LINE), "line 2: this is not"),
        (json.dumps(LINE | {"version": 2}), "version 2"),
        (json.dumps(LINE | {"status": "fine"}), "known"),
        (json.dumps(LINE | {"time_limit": "long"}), "wrong type"),
        (json.dumps(LINE | {"changes": ["relax"]}), "must be a list of objects"),
        (json.dumps(LINE | {"status": "optimal"}), "not a number"),
    ],
)
def test_any_other_file_is_left_alone(text, message, out, solve_many):
    out.write_bytes(text.encode())
    with pytest.raises(InputError, match=message):
        solve_many(WORKSHOP, out)
    assert out.read_bytes() == text.encode()


@pytest.mark.parametrize("name", ["out.jsonl.gz", "model.lp", ".", "missing/out.jsonl"])
def test_unfit_outputs_are_refused(name, tmp_path, solve_many):
    with pytest.raises(InputError, match=r"\.jsonl|regular file"):
        solve_many(WORKSHOP, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_two_batches_cannot_share_an_output(out, solve_many):
    with pytest.raises(InputError, match="another batch"):
        solve_many(WORKSHOP, out, progress=lambda _: solve_many(WORKSHOP, out))


def test_the_stored_file_of_version_1_is_resumed(tmp_path, solve_many, monkeypatch):
    stored = ROOT / "tests" / "stored"
    models = ["optimal.lp", "farkas.lp", "unbounded.lp", "optimal.v1.json"]
    for name in [*models, "batch.v1.jsonl"]:
        shutil.copy(stored / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    outcomes = solve_many(models, "batch.v1.jsonl")
    assert redone(outcomes) == []
    assert [o.status for o in outcomes] == ["optimal", "infeasible", "unbounded", "error"]
    assert optima(outcomes) == optima(solve_many(models))
