"""The dual has the primal's optimum, whatever the bounds."""

import json

import pytest
from hypothesis import given, settings

import exactlp
from tests import strategies
from tests.support import CASES, WORKSHOP, answer, data_params, invoke, parse, read_quietly

WYNDOR = CASES / "textbook" / "wyndor.lp"


@settings(max_examples=150)
@given(strategies.problems())
def test_duality_holds_with_every_kind_of_bound(problem):
    dual = exactlp.dual(problem)
    first, second = exactlp.solve(problem), exactlp.solve(dual)
    assert first.objective == second.objective
    allowed = {"unbounded": ["infeasible"], "infeasible": ["infeasible", "unbounded"]}
    assert second.status in allowed.get(first.status, ["optimal"])
    assert answer(exactlp.solve(exactlp.dual(dual))) == answer(first)
    if first.status == "optimal":  # each one's prices are the other's point
        prices = dict.fromkeys(problem.row_names, 0)
        for name, value in second.x.items():
            if (row := name.partition("_")[0]) in prices:
                prices[row] += value
        exactlp.check(problem, exactlp.Optimal(first.objective, second.y, prices))


@pytest.mark.parametrize("row", data_params("netlib", 3))
def test_public_models(row):
    problem = read_quietly(row["path"])
    assert exactlp.solve(exactlp.dual(problem)).objective == exactlp.solve(problem).objective


def test_the_textbook_s_dual():
    assert exactlp.dual(exactlp.read(WYNDOR)) == parse(
        "min\n 4 plant1 + 12 plant2 + 18 plant3\nst\n x1: plant1 + 3 plant3 >= 3\n"
        " x2: 2 plant2 + 2 plant3 >= 5\nend"
    )


def test_a_new_name_gives_way_to_a_row_s():
    problem = parse("max\n x\nst\n x_upper: x <= 5\nbounds\n x <= 4\nend")
    assert exactlp.solve(exactlp.dual(problem)).x == {"x_upper": 0, "x_upper_": 1}


@pytest.mark.parametrize("kind", ["lp", "mps"])
def test_the_command_writes_or_prints_it(kind, tmp_path):
    expected, file = exactlp.dual(exactlp.read(WORKSHOP)), tmp_path / f"dual.{kind}"
    document = json.loads(invoke("dual", WORKSHOP, "-o", file, "--json").stdout)
    assert (document["sense"], document["rows"]) == ("min", 3)
    assert exactlp.read(file) == parse(invoke("dual", WORKSHOP).stdout) == expected


def test_an_integer_model_needs_relaxing_and_the_dual_says_so():
    model = "max\n x\nst\n r: 2 x <= 5\ngeneral\n x\nend"
    assert "--relax" in invoke("dual", "-", stdin=model).output
    printed = invoke("dual", "-", "--relax", stdin=model).stdout
    assert "continuous" in printed.splitlines()[0]
    assert exactlp.solve(parse(printed)).objective == 2.5


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([CASES / "textbook" / "qp.lp"], "only linear programs"),
        ([WYNDOR, "-o", WYNDOR], "will not be overwritten"),
        ([WYNDOR, "-o", "dual.txt"], "must end in"),
    ],
)
def test_bad_input(arguments, complaint):
    done = invoke("dual", *arguments)
    assert done.exit_code == 2
    assert complaint in done.output
