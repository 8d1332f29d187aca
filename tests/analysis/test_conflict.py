import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given

import exactlp
from tests.oracle import brute_force
from tests.strategies import EXTREME, problems
from tests.support import ROOT, WORKSHOP, data_params, invoke, parse, read_quietly


def only(problem, members):
    """The problem with no objective, and with every row and bound but these made free."""

    def kept(kind, side):
        pairs = zip(
            getattr(problem, f"{kind}_names"), getattr(problem, f"{kind}_{side}"), strict=True
        )
        label = "row" if kind == "row" else side
        return [bound if (label, name) in members else None for name, bound in pairs]

    bounds = {f"{k}_{s}": kept(k, s) for k in ("row", "column") for s in ("lower", "upper")}
    return replace(problem, cost=[Fraction(0)] * len(problem.cost), **bounds)


def assert_irreducible(problem, found, status_of):
    members = {("row", name) for name in found.rows}
    for name, side in found.bounds.items():
        members |= {(each, name) for each in ("lower", "upper") if side in (each, "both")}
    assert status_of(only(problem, members)) == "infeasible"
    for member in members:
        assert status_of(only(found.model, members - {member})) == "optimal", member
    exactlp.check(problem, found.certificate)


@given(problems(most_rows=5) | problems(EXTREME))
def test_a_conflict_is_found_if_there_is_one_and_needs_each_member(problem):
    found = exactlp.conflict(problem)
    if brute_force(problem)[0] != "infeasible":
        assert (found.status, found.rows, found.certificate) == ("feasible", (), None)
        return
    assert_irreducible(problem, found, lambda part: brute_force(part)[0])
    multipliers = [*found.row_multipliers.values(), *found.bound_multipliers.values()]
    assert all(value.denominator == 1 and value for value in multipliers)


@pytest.mark.parametrize("model", data_params("infeasible", 10))
def test_real_models(model):
    problem = read_quietly(model["path"])
    assert_irreducible(problem, exactlp.conflict(problem), lambda p: exactlp.solve(p).status)


def test_the_smaller_of_two_conflicts_is_preferred():
    chain = "".join(f" link{k}: x{k + 1} - x{k} >= 1\n" for k in range(6))
    problem = parse(
        f"min\n x0\nst\n{chain} end1: x6 <= 2\n a: 2 u + 4 v >= 3\n b: 3 u + 6 v <= 4\nend"
    )
    found = exactlp.conflict(problem)
    assert (dict(found.row_multipliers), found.bounds, found.margin) == ({"a": 3, "b": -2}, {}, 1)


def test_the_command(tmp_path):
    model, part, proof = ROOT / "examples/rota.lp", tmp_path / "part.lp", tmp_path / "proof.json"
    report = json.loads(
        invoke("conflict", model, "--json", "-o", part, "--certificate", proof).stdout
    )
    assert report["rows"] == ["saturday", "sunday", "budget"]
    assert report["bounds"] == {"weekday": "lower", "both": "upper"}
    assert invoke("check", model, proof).exit_code == invoke("check", part, proof).exit_code == 0
    assert invoke("conflict", WORKSHOP).stdout.startswith("status     feasible")
    crossed = invoke("conflict", "-", "--json", stdin="min\n x\nbounds\n 2 <= x <= 1\nend")
    assert json.loads(crossed.stdout)["bounds"] == {"x": "both"}
    assert invoke("conflict", model, "--time-limit", 0).exit_code == 3
    assert invoke("conflict", model, "-o", model).exit_code == 2


def test_the_command_says_what_it_did_not_write(tmp_path):
    run = invoke("conflict", WORKSHOP, "-o", tmp_path / "conflict.lp")
    assert "conflict.lp is not written" in run.stdout
    assert not (tmp_path / "conflict.lp").exists()


def test_crossed_bounds_count_as_two():
    run = invoke("conflict", "-", stdin="min\n x\nst\n x >= 0\nbounds\n 2 <= x <= 1\nend")
    assert "0 of 1 row and 2 bounds" in run.stdout


def test_a_conflict_of_rounding_size_says_so():
    found = exactlp.conflict(exactlp.read(ROOT / "tests/cases/floats/transport_marginals.lp"))
    assert found.least_loosening == Fraction(1, 6 * 10**16)
    assert "--loosen 1e-16" in " ".join(str(found).split())
    for way in {"floats": "simplest"}, {"loosen": found.least_loosening}:
        assert exactlp.conflict(ROOT / "examples/thirds.lp", **way).status == "feasible"
