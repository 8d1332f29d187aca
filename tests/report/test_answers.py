"""Each answer's `to_dict()` and `str()` against its command."""

import json
import pickle

import pytest

import exactlp
from tests.support import ROOT, WORKSHOP, invoke, parse

EXAMPLES = ROOT / "examples"
COMMANDS = ["solve", "conflict", "repair", "interior", "sensitivity", "explain"]
MODELS = [
    WORKSHOP,
    *(EXAMPLES / f"{name}.lp" for name in ("overbooked", "endless_pottery", "no_slack", "shifts")),
    ROOT / "tests" / "stored" / "crossed.lp",
]


def assert_same(answer, *arguments):
    assert answer.to_dict() == json.loads(invoke(*arguments, "--json").stdout)
    assert f"{answer}\n" == invoke(*arguments).stdout


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
@pytest.mark.parametrize("command", COMMANDS)
def test_an_answer_reports_as_its_command_does(command, path):
    answer = getattr(exactlp, command)(exactlp.read(path, relax=True))
    assert_same(answer, command, path, "--relax")


@pytest.mark.parametrize("command", COMMANDS)
def test_an_answer_that_ran_out_of_time_does_too(command):
    answer = getattr(exactlp, command)(exactlp.read(WORKSHOP), time_limit=0)
    assert_same(answer, command, WORKSHOP, "--time-limit", 0)


@pytest.mark.parametrize("name", ["workshop", "barely_infeasible"])
def test_a_judgement_reports_as_certify_does(name):
    model, solution = EXAMPLES / f"{name}.lp", EXAMPLES / f"{name}.sol"
    judgement = exactlp.certify(exactlp.read(model), solution, tolerance=0.001)
    assert_same(judgement, "certify", model, solution, "--tolerance", "1e-3")


def wide_model(tmp_path):
    rows = "".join(f" r{k}: x{k} <= {k}\n" for k in range(45))
    path = tmp_path / "wide.lp"
    path.write_text(f"max\n {' + '.join(f'x{k}' for k in range(45))}\nst\n{rows}end")
    return path


def test_a_long_sensitivity_is_shortened_as_by_the_command(tmp_path):
    path = wide_model(tmp_path)
    found = exactlp.sensitivity(exactlp.read(path))
    assert "and 10 more rows and columns" in str(found)
    assert_same(found, "sensitivity", path)


def test_unchecked_figures_are_marked_until_all_are_checked(monkeypatch):
    monkeypatch.setattr("exactlp.analysis.sensitivity._DEFAULT_CHECKING", 0)
    document = json.loads(invoke("sensitivity", WORKSHOP, "--json").stdout)
    names = [*document["unchecked_rows"], *document["unchecked_columns"]]
    assert names == ["labour", "varnish", "tables", "stools"]
    text = invoke("sensitivity", WORKSHOP).stdout
    assert "does not cover what is marked unchecked" in text
    marked = [line for line in text.splitlines() if line.endswith("  unchecked")]
    assert [line.split()[0] for line in marked] == names
    assert "unchecked" not in invoke("sensitivity", WORKSHOP, "--check-all").stdout


def test_the_unchecked_part_of_a_verdict_is_named():
    judgement = exactlp.certify(exactlp.read(WORKSHOP), WORKSHOP.with_suffix(".sol"))
    assert judgement.to_dict()["unchecked"] == list(judgement.unchecked) != []
    assert all(f"unchecked  {part}" in str(judgement) for part in judgement.unchecked)
    assert "does not cover what is marked unchecked" in str(judgement)


def test_an_alternative_adds_its_vector():
    found = exactlp.farkas([[2, 0]], [1])
    assert found.to_dict().items() >= {"x": ["1/2", "0"], "y": None, "changes": []}.items()
    assert str(found).startswith("Farkas' lemma")


def test_an_outcome_is_its_line(tmp_path):
    (outcome,) = exactlp.solve_many(WORKSHOP, tmp_path / "out.jsonl", jobs=1)
    assert outcome.to_dict() == json.loads((tmp_path / "out.jsonl").read_text())
    assert "(exactly 94000/21)\nproof      checked" in str(outcome)


def test_a_result_travels_without_its_model():
    result = exactlp.solve(exactlp.read(WORKSHOP))
    data = pickle.dumps(result)
    assert b"Problem" not in data
    assert str(pickle.loads(data)) == str(result)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("limit", [1, 3])
def test_control_characters_in_names_stay_text(command, limit):
    x, r = "x\x1b[2J\x07", "r\x9b1m\u202e"
    model = f"NAME \x1b\nROWS\n N c\n G {r}\nCOLUMNS\n {x} c 1 {r} 1\nRHS\n b {r} 2\n"
    answer = getattr(exactlp, command)(parse(f"{model}BOUNDS\n UP b {x} {limit}\nENDATA"))
    assert str(answer).replace("\n", "").isprintable()
