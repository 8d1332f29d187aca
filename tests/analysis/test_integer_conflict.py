"""`conflict` for integer models."""

import json
import random
from dataclasses import replace

import pytest

import exactlp
from exactlp.analysis import integer_conflict
from exactlp.runtime.budget import OutOfTime
from tests.support import CASES, invoke, parse

ROTA = CASES / "integer" / "mip_rota.lp"


def missed(model, x):
    """Each member of the model that the point does not meet."""
    assert all(x[name].denominator == 1 for name in model.integer_columns)
    values, found = [x[name] for name in model.column_names], set()
    for i, terms in enumerate(model.matrix.by_row(len(model.row_names))):
        value = sum(a * values[j] for j, a in terms.items())
        low, high = model.row_lower[i], model.row_upper[i]
        if (low is not None and value < low) or (high is not None and value > high):
            found.add(("row", model.row_names[i]))
    for name, low, high in zip(
        model.column_names, model.column_lower, model.column_upper, strict=True
    ):
        found |= {("lower", name)} if low is not None and x[name] < low else set()
        found |= {("upper", name)} if high is not None and x[name] > high else set()
    return found


def assert_proved(problem, found):
    exactlp.check(problem, found.certificate)
    exactlp.check(found.model, found.certificate)
    if found.integer_columns:
        count = len(found.rows) + sum(1 + (side == "both") for side in found.bounds.values())
        assert len(found.witnesses) + len(found.undecided) == count
        assert all(missed(found.model, x) == {member} for member, x in found.witnesses.items())


def test_the_rota_needs_four_rows_and_not_its_budget(tmp_path):
    found = exactlp.conflict(problem := exactlp.read(ROTA))
    assert (found.rows, found.bounds) == (("apart_ab", "apart_bc", "apart_ac", "hours"), {})
    assert (found.is_irreducible, found.integer_columns) == (True, ("ann", "bob", "cy"))
    assert_proved(problem, found)
    small, proof = tmp_path / "small.lp", tmp_path / "proof.json"
    run = invoke("conflict", ROTA, "-o", small, "--certificate", proof, "--json")
    assert (run.exit_code, json.loads(run.stdout)) == (0, found.to_dict())
    assert invoke("conflict", ROTA).stdout == f"{found}\n"
    assert "4 of 5 rows and 0 bounds, each one needed" in str(found)
    assert invoke("check", ROTA, proof).exit_code == invoke("check", small, proof).exit_code == 0


@pytest.mark.parametrize(
    ("text", "rows", "bounds", "integers"),
    [
        ("st\n a: n + x >= 3\n b: n + x <= 2\n c: n <= 9", ("a", "b"), {}, ()),
        ("st\n a: n + x >= 3\nbounds\n 2 <= x <= 1", (), {"x": "both"}, ()),
        ("st\n a: n + x >= 3\nbounds\n 0.2 <= n <= 0.8", (), {"n": "both"}, ("n",)),
        ("st\n a: 2 n = 1\n b: n + x <= 4", ("a",), {}, ("n",)),
        ("st\n a: 4 n + x = 2\nbounds\n x <= 1", ("a",), {"x": "both"}, ("n",)),
    ],
)
def test_each_kind_of_conflict(text, rows, bounds, integers):
    problem = parse(f"min\n n + [x^2]/2\n{text}\ngeneral\n n\nend")
    found = exactlp.conflict(problem)
    assert (found.rows, found.bounds, found.integer_columns) == (rows, bounds, integers)
    assert ("made continuous" in str(found), found.is_irreducible) == (not integers, True)
    assert_proved(problem, found)


def test_a_feasible_model_has_an_integral_point_and_no_conflict():
    problem = parse("max\n n\nst\n a: 2 n >= 1\ngeneral\n n\nend")
    found = exactlp.conflict(problem)
    assert (found.status, missed(problem, found.x)) == ("feasible", set())
    assert exactlp.conflict(problem, time_limit=0).to_dict().keys() == found.to_dict().keys()


@pytest.mark.parametrize("seed", range(6))
def test_a_planted_odd_cycle_is_found_among_rows_that_can_hold(seed):
    rng, width = random.Random(seed), 8
    cycle = rng.sample(range(width), 5)
    pairs = [*zip(cycle, cycle[1:] + cycle[:1], strict=True)]
    rows = [([int(j in pair) for j in range(width)], 1, 1) for pair in pairs]
    rows += [([rng.randint(0, 3) for _ in range(width)], None, 30) for _ in range(10)]
    rng.shuffle(rows)
    matrix, lower, upper = zip(*rows, strict=True)
    problem = exactlp.Problem.from_arrays(
        [1] * width, matrix, row_lower=lower, row_upper=upper, column_upper=1
    )
    problem = replace(problem, integer_columns=frozenset(problem.column_names))
    found = exactlp.conflict(problem)
    assert found.rows == tuple(f"r{i + 1}" for i, low in enumerate(lower) if low)
    assert_proved(problem, found)


@pytest.mark.parametrize("trials", [0, 1, 3])
def test_the_time_limit_never_loses_a_proved_conflict(trials, monkeypatch):
    solve, calls = integer_conflict.solve_integer, iter(range(trials + 1))

    def limited(*arguments, **options):
        if next(calls, None) is None:
            raise OutOfTime
        return solve(*arguments, **options)

    monkeypatch.setattr(integer_conflict, "solve_integer", limited)
    found = exactlp.conflict(problem := exactlp.read(ROTA))
    assert (found.status, found.is_irreducible) == ("infeasible", False)
    assert "not proved irreducible, since the time limit" in str(found)
    assert "may not be needed" in str(found)
    assert_proved(problem, found)
