"""--loosen, --floats simplest and --convexify on every command."""

import json
from pathlib import Path

import pytest

from tests.support import WORKSHOP, invoke

MODEL = f"min\n x + y + [ x ^ 2 + 2 x * y + {1 - 1e-13} y ^ 2 ] / 2\nst\n r: x + y >= {1 / 3}\nend"
LINEAR = f"min\n x + y\nst\n r: x + y >= {1 / 3}\nend"
CHANGES = {
    "--loosen 1e-12": {"change": "loosen", "size": "1/1000000000000"},
    "--floats simplest": {"change": "simplest", "size": "1"},
    "--convexify": {"change": "convexify", "size": "1/10000000000000"},
}
COMMANDS = {
    **{name: [] for name in ("solve", "conflict", "repair", "interior", "sensitivity", "explain")},
    "certify": ["point.sol"],
    "export": ["-o", "out.mps"],
}


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("point.sol").write_text(f"x 0\ny {1 / 3}\n")
    Path("quadratic.lp").write_text(MODEL)
    Path("linear.lp").write_text(LINEAR)


def model_for(flag):
    return "quadratic.lp" if flag == "--convexify" else "linear.lp"


def lines():
    return [json.loads(line) for line in Path("out.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("flag", CHANGES)
@pytest.mark.parametrize("command", COMMANDS)
def test_every_report_names_the_change(command, flag):
    arguments = [command, model_for(flag), *COMMANDS[command], *flag.split()]
    run = invoke(*arguments, "--json")
    if (command, flag) == ("sensitivity", "--convexify") and run.exit_code == 2:
        assert "only linear" in run.stderr
        return
    assert json.loads(run.stdout)["changes"] == [CHANGES[flag] | {"flag": flag}]
    assert flag in invoke(*arguments).stdout


def test_flags_that_change_nothing_are_not_reported():
    run = invoke("solve", WORKSHOP, "--floats", "simplest", "--convexify", "--loosen", 0, "--json")
    assert json.loads(run.stdout)["changes"] == []


@pytest.mark.parametrize("flag", CHANGES)
def test_check_names_the_missing_flag(flag):
    invoke("solve", model_for(flag), *flag.split(), "--certificate", "proof.json")
    assert invoke("check", model_for(flag), "proof.json", *flag.split()).exit_code == 0
    run = invoke("check", model_for(flag), "proof.json")
    assert run.exit_code == 1
    assert f"give {flag}" in run.stdout


def test_check_needs_the_same_loosening_even_where_the_proof_would_hold():
    Path("far.lp").write_text("min\n x\nst\n r: x <= -1\nend")
    invoke("solve", "far.lp", "--loosen", "1/3", "--certificate", "proof.json")
    for flags in [], ["--loosen", "0.3"]:
        assert "give --loosen 1/3," in invoke("check", "far.lp", "proof.json", *flags).stdout


@pytest.mark.parametrize("name", ["changed.lp", "changed.mps"])
@pytest.mark.parametrize("flag", CHANGES)
def test_the_changed_model_in_a_file_needs_no_flag(flag, name):
    invoke("solve", model_for(flag), *flag.split(), "--certificate", "proof.json")
    invoke("export", model_for(flag), *flag.split(), "-o", name)
    assert invoke("check", name, "proof.json").exit_code == 0


@pytest.mark.parametrize("size", ["-1", "tiny", "inf"])
def test_a_bad_loosening_is_refused(size):
    run = invoke("solve", WORKSHOP, "--loosen", size)
    assert (run.exit_code, "0 or more" in run.stderr) == (2, True)


@pytest.mark.parametrize("flag", CHANGES)
def test_a_batch_redoes_a_line_only_if_the_flags_differ(flag):
    def skipped(*flags):
        arguments = [model_for(flag), "-o", "out.jsonl", "--certificates", "proofs", "-j", 1]
        return json.loads(invoke("batch", *arguments, "--json", *flags).stdout)["skipped"]

    assert [skipped(), skipped(*flag.split()), skipped(*flag.split())] == [0, 0, 1]
    assert lines()[-1]["changes"] == [CHANGES[flag] | {"flag": flag}]


def test_a_batch_line_has_the_least_loosening():
    Path("near.lp").write_text("min\n x\nst\n r: x <= -1e-9\nend")
    invoke("batch", "near.lp", "-o", "out.jsonl", "-j", 1)
    assert lines()[0]["least_loosening"] == "1/1000000000"
