"""Whatever is said of a changed model says that it was changed."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import exactlp
from exactlp.runtime.budget import OutOfTime
from tests.support import ROOT, WORKSHOP, invoke

SHIFTS = ROOT / "examples" / "shifts.lp"
RELAX = [{"change": "relax", "size": "3", "flag": "--relax"}]
SAID = "--relax made 3 integer columns continuous"
COMMANDS = {
    **{name: [] for name in ("solve", "conflict", "repair", "interior", "sensitivity", "explain")},
    "certify": ["point.sol"],
    "export": ["-o", "proof.smt2"],
}


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("point.sol").write_text("ann 0.5\nbob 0.5\ncy 0.5\n")
    Path("short.lp").write_text(SHIFTS.read_text().replace(">= 12", ">= 13"))


def assert_says_so(*arguments):
    assert json.loads(invoke(*arguments, "--relax", "--json").stdout)["changes"] == RELAX
    assert SAID in invoke(*arguments, "--relax").stdout


@pytest.mark.parametrize("limit", [60, 0])
@pytest.mark.parametrize("command", COMMANDS)
def test_every_report_names_the_change(command, limit):
    assert_says_so(command, SHIFTS, *COMMANDS[command], "--time-limit", limit)


@pytest.mark.parametrize("command", COMMANDS)
def test_so_does_one_that_the_alarm_cut_short(command, monkeypatch):
    def ring(_watch):
        raise OutOfTime

    monkeypatch.setattr("exactlp.cli.watch.Watch.remaining", property(ring))
    assert invoke(command, SHIFTS, *COMMANDS[command], "--relax").exit_code == 3
    assert_says_so(command, SHIFTS, *COMMANDS[command])


def test_a_flag_that_changes_nothing_is_not_reported():
    assert json.loads(invoke("solve", WORKSHOP, "--relax", "--json").stdout)["changes"] == []


def test_it_is_the_relaxation_that_has_no_conflict():
    assert invoke("conflict", SHIFTS, "--relax").stdout.startswith("status     the relaxation is")


@pytest.mark.parametrize("command", sorted(COMMANDS.keys() - {"explain", "export"}))
def test_every_certificate_records_the_change(command):
    invoke(command, "short.lp", *COMMANDS[command], "--relax", "--certificate", "proof.json")
    assert json.loads(Path("proof.json").read_text())["changes"] == RELAX
    assert_says_so("check", "short.lp", "proof.json")


def test_the_solution_of_a_repaired_model_records_it_too():
    problem = exactlp.read("short.lp", relax=True)
    found = exactlp.repair(problem)
    assert found.result.changes == found.result.certificate.changes == problem.changes != ()


@pytest.mark.parametrize(
    ("command", "name", "mark"),
    [
        *[("export", "out.vipr", "%"), ("export", "out.smt2", ";"), ("export", "out.v", "(*")],
        *[("export", "out.mps", "*"), ("conflict", "out.lp", "\\"), ("repair", "out.lp", "\\")],
    ],
)
def test_a_written_file_says_so_in_a_comment(command, name, mark):
    invoke(command, "short.lp", "--relax", "-o", name)
    assert Path(name).read_text().startswith(f"{mark} The model was changed: {SAID}")


@pytest.mark.parametrize("name", ["out.lp", "out.mps"])
def test_a_changed_model_with_escaped_names_is_read_back(name):
    problem = exactlp.read(SHIFTS, relax=True)
    problem = replace(problem, column_names=("a n n", "bob", "cy"))
    exactlp.write(problem, name)
    assert exactlp.read(name) == problem


def test_pages_and_notebooks_say_so():
    problem = exactlp.read(SHIFTS, relax=True)
    explanation = exactlp.explain(problem)
    views = [shown._repr_html_() for shown in (problem, exactlp.solve(problem), explanation)]
    for view in (*views, explanation.html(), explanation.markdown(), explanation.latex()):
        assert "relax made 3 integer columns continuous" in view


def test_a_batch_says_so_in_its_lines_and_its_summary():
    arguments = ["batch", SHIFTS, WORKSHOP, "-o", "out.jsonl", "-j", 1, "--relax"]
    assert SAID in invoke(*arguments).stdout
    lines = map(json.loads, Path("out.jsonl").read_text().splitlines())
    assert [line["changes"] for line in lines] == [RELAX, []]
    assert json.loads(invoke(*arguments, "--json").stdout)["changes"] == [RELAX[0] | {"models": 1}]
