"""Each exercise has the outcome that was asked for, and a proof in small whole numbers."""

import json
import re

import pytest

import exactlp
from tests.support import invoke
from tests.teaching import reader
from tests.teaching.models import OUTCOMES

SIZES = [(2, None)] * 6 + [(2, 2), (2, 6), (3, 3), (3, 4), (4, 4), (4, 6)]


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_the_solution_proves_the_chosen_outcome_in_whole_numbers(outcome):
    problems = set()
    for seed, (variables, rows) in enumerate(SIZES):
        made = exactlp.exercise(seed, outcome, variables=variables, rows=rows)
        problem, text, result = made.problem, made.solution.text(), made.solution.result
        assert len(problem.column_names) == variables
        assert len(problem.row_names) == (rows or 3)
        assert reader.verify(problem, text)[0] == exactlp.solve(problem).status == outcome
        numbers = [*result.x.values(), *result.y.values(), *result.ray.values()]
        assert all(number.denominator == 1 and abs(number) < 20 for number in numbers)
        assert not re.search(r"\d/\d|-\d+ ×", text)
        problems.add(problem)
    assert len(problems) == len(SIZES)


@pytest.mark.parametrize("method", ["simplex", "fourier"])
def test_a_method_works_the_same_problem_to_the_same_whole_answer(method):
    plain, worked = exactlp.exercise("Ada"), exactlp.exercise("Ada", method=method)
    assert worked.problem == plain.problem
    assert worked.solution.result.certificate == plain.solution.result.certificate
    assert "Step 2." in worked.solution.text()


def test_a_seed_gives_the_same_problem_in_every_release():
    model = "z = 3 x1 + x2 r1: x1 ≥ 5 r2: x1 + x2 ≥ 10 r3: 2 x1 - x2 ≤ 9"
    assert model in reader.words(exactlp.exercise(7).text())
    assert exactlp.exercise("7").problem == exactlp.exercise(7).problem


def test_the_sheet_does_not_tell_the_outcome():
    made = [exactlp.exercise(seed, "any") for seed in range(8)]
    assert {each.solution.status for each in made} == set(OUTCOMES)
    assert len({each.text().partition("Tasks")[2] for each in made}) == 1
    assert "data-exercise=" not in made[0].html()


def test_a_seed_stays_text():
    made = exactlp.exercise("<b>$x$\x1b")
    assert "b" not in reader.Page(made.html()).tags + reader.Page(made.solution.html()).tags
    assert "\x1b" not in str(made) + str(made.solution)
    assert "$x$" not in made.latex() + made.solution.latex()


def test_the_command(tmp_path):
    files = [tmp_path / name for name in ("sheet.md", "solution.txt", "model.lp")]
    flags = [
        part for pair in zip(["-o", "--solution", "--model"], files, strict=True) for part in pair
    ]
    document = json.loads(invoke("exercise", "--outcome", "infeasible", "--json", *flags).stdout)
    assert document == exactlp.exercise(document["seed"], "infeasible").to_dict()
    assert files[0].read_text(encoding="utf-8").startswith(f"# Exercise {document['seed']}")
    solution = files[1].read_text(encoding="utf-8")
    assert reader.verify(exactlp.read(files[2]), solution)[0] == "infeasible"
    assert invoke("exercise", "--seed", 7).stdout == f"{exactlp.exercise(7)}\n"


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--variables", 9], "from 2 to 4"),
        (["--variables", 3, "--rows", 2], "from 3 to 6"),
        (["-o", "sheet.docx"], "must end in"),
        (["-o", "a.txt", "--solution", "a.txt"], "the same file"),
    ],
)
def test_a_refusal_writes_no_file(arguments, complaint, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = invoke("exercise", *arguments)
    assert (done.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert complaint in done.output
