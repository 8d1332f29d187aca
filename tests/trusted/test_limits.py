"""Past a limit comes a quick and clear refusal, within a cap on memory and on CPU time."""

import bz2
import gzip
import json
import lzma
import resource

import pytest

import exactlp
from tests.support import CASES, WORKSHOP, parse, spawn

HEAD = '{"format": "exactlp-certificate", "version": 1, "status": "infeasible", "y": '
MEGABYTES = b"* a comment that repeats itself\n" * 2**17


def capped_time():
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (700 * 2**20, 700 * 2**20))
    capped_time()


def refusal(*arguments, **options):
    run = spawn(*arguments, preexec_fn=capped, **options)
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1), run.stderr
    return run.stderr


def test_a_file_that_unpacks_to_over_a_gigabyte(tmp_path):
    (tmp_path / "bomb").write_bytes(gzip.compress(MEGABYTES) * 300)
    assert "EXACTLP_MAX_BYTES" in refusal("check", tmp_path / "bomb", WORKSHOP)


@pytest.mark.parametrize("pack", [bz2.compress, lzma.compress, bytes])
def test_the_size_limit_is_adjustable(pack, tmp_path, monkeypatch):
    (tmp_path / "model").write_bytes(pack(WORKSHOP.read_bytes() + b"\n" * 5000))
    assert exactlp.read(tmp_path / "model") == exactlp.read(WORKSHOP)
    monkeypatch.setenv("EXACTLP_MAX_BYTES", "5000")
    with pytest.raises(exactlp.InputError, match="past the limit of 5,000 bytes"):
        exactlp.read(tmp_path / "model")


def test_a_stream_that_never_ends(monkeypatch):
    monkeypatch.setenv("EXACTLP_MAX_BYTES", "50000000")
    assert "EXACTLP_MAX_BYTES" in refusal("check", "/dev/zero", WORKSHOP)


@pytest.mark.parametrize(
    ("term", "variable"),
    [
        ("1e-999999999 x", "EXACTLP_MAX_EXPONENT"),
        ("1e" + "9" * 5000 + " x", "EXACTLP_MAX_EXPONENT"),
        ("7" * 600_000 + " x", "EXACTLP_MAX_DIGITS"),
        ("x" * 2**25, "EXACTLP_MAX_LINE"),
    ],
    ids=range(4),
)
def test_models(term, variable, tmp_path):
    (tmp_path / "model.lp").write_text(f"min\n {term}\nend")
    message = refusal("check", tmp_path / "model.lp", WORKSHOP)
    assert "model.lp, line 2: " in message
    assert variable in message


def test_a_limit_can_be_raised(monkeypatch):
    monkeypatch.setenv("EXACTLP_MAX_EXPONENT", "20000")
    assert parse("min\n 1e20000 x\nend").cost == (10**20000,)
    monkeypatch.setenv("EXACTLP_MAX_EXPONENT", "lots")
    with pytest.raises(exactlp.InputError, match="must be a positive whole number"):
        parse("min\n 1e20000 x\nend")


@pytest.mark.parametrize(
    ("y", "variable"),
    [
        ("[" * 100_000, "EXACTLP_MAX_NESTING"),
        ('{}, "other": ' + "[" * 60 + "]" * 60, "EXACTLP_MAX_NESTING"),
        ('{"wood": "1e-999999999"}', "EXACTLP_MAX_EXPONENT"),
        (json.dumps({f"r{k}": f"1/{10**300 + k}" for k in range(30_000)}), "EXACTLP_MAX_"),
    ],
    ids=range(4),
)
def test_certificates(y, variable, tmp_path):
    (tmp_path / "proof.json").write_text(HEAD + y + "}")
    assert variable in refusal("check", WORKSHOP, tmp_path / "proof.json")


def test_a_batch_does_not_load_a_file_past_the_limit(tmp_path):
    with open(tmp_path / "huge.mps", "wb") as file:
        file.truncate(2**31)  # it takes no room on the disk
    run = spawn("batch", tmp_path / "huge.mps", "-o", tmp_path / "lines.jsonl", preexec_fn=capped)
    assert (run.returncode, "EXACTLP_MAX_BYTES" in run.stderr) == (2, True)


def test_a_very_long_word_in_a_report(tmp_path):
    folder = CASES / "solutions"
    text = (folder / "smallmax.glpk-report.txt").read_text()
    (tmp_path / "report").write_text(text.replace("Objective:", "Objective: " + "a" * 10**6))
    run = spawn("certify", folder / "smallmax.mps", tmp_path / "report", preexec_fn=capped_time)
    assert (run.returncode, run.stderr) == (0, "")
