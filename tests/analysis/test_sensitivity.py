import json
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest
from hypothesis import given, settings

import exactlp
from tests.oracle import brute_force
from tests.strategies import problems
from tests.support import CASES, ROOT, WORKSHOP, data_params, invoke, parse, read_quietly


def changed(values, index, value):
    return (*values[:index], value, *values[index + 1 :])


def probes(ends, present):
    """(value, whether it is in the range): each end, a step beyond it, or a far point."""
    for end, sign in zip(ends, (-1, 1), strict=True):
        yield present + 1000 * sign if end is None else end, True
        if end is not None:
            yield end + Fraction(sign, 1000), False


@given(problems(most_rows=3))
@settings(max_examples=settings().max_examples // 2)
def test_prices_hold_throughout_their_ranges_and_without_degeneracy_no_further(problem):
    found = exactlp.sensitivity(problem)
    assert (found.status, found.objective) == brute_force(problem)
    for j, column in enumerate(found.columns.values()):
        for cost, is_inside in probes(column.cost_range, column.cost):
            actual = brute_force(replace(problem, cost=changed(problem.cost, j, cost)))[1]
            is_linear = actual == found.objective + (cost - column.cost) * column.value
            assert is_linear == is_inside or (found.notes and not is_inside)
    for i, row in enumerate(found.rows.values()):
        for rhs, is_inside in probes(row.rhs_range, row.rhs) if row.rhs is not None else ():
            sides = {
                side: changed(getattr(problem, side), i, rhs)
                for side in ("row_lower", "row_upper")
                if getattr(problem, side)[i] == row.rhs
            }
            actual = brute_force(replace(problem, **sides))[1]
            is_linear = actual == found.objective + (rhs - row.rhs) * row.shadow_price
            assert is_linear == is_inside or (found.notes and not is_inside)


def test_known_values():
    found = exactlp.sensitivity(exactlp.read(CASES / "solutions/smallmax.mps"))
    assert (found.rows["CAP"].shadow_price, found.rows["CAP"].rhs_range) == (
        Fraction(22, 21),
        (5, None),
    )
    assert found.columns["X"].cost_range == (Fraction(-16, 3), Fraction(41, 12))
    assert (found.columns["Z"].reduced_cost, found.notes) == (Fraction(-43, 21), ())


@pytest.mark.parametrize("model", data_params("netlib", 15)[-1:])
def test_cost_ranges_agree_with_highs_on_a_model_without_degeneracy(model):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(model["path"]))
    highs.run()
    ranging = highs.getRanging()[1]
    found = exactlp.sensitivity(read_quietly(model["path"]))
    highs_ends = zip(ranging.col_cost_dn.value_, ranging.col_cost_up.value_, strict=True)
    for column, (low, high) in zip(found.columns.values(), highs_ends, strict=False):
        ours = [float("nan") if end is None else float(end) for end in column.cost_range]
        theirs = [float("nan") if abs(end) > 1e20 else end for end in (low, high)]
        assert ours == pytest.approx(theirs, rel=1e-6, abs=1e-6, nan_ok=True)


def test_degeneracy_is_noted():
    tied = exactlp.sensitivity(parse("min\n x + y\nst\n x + y >= 1\nend"))
    assert "other points may be optimal" in tied.notes[0]
    cornered = exactlp.sensitivity(parse("min\n x\nst\n x >= 1\n 2 x >= 2\nend"))
    assert "Other shadow prices" in cornered.notes[0]


def test_the_command():
    report = json.loads(invoke("sensitivity", WORKSHOP, "--json", "--row", "varnish").stdout)
    assert (report["columns"], report["rows"]["varnish"]["rhs_range"]) == ({}, ["130/7", None])
    assert "no row oak" in invoke("sensitivity", WORKSHOP, "--row", "oak").stderr
    infeasible = invoke("sensitivity", ROOT / "examples/rota.lp")
    assert (infeasible.exit_code, "no optimal basis" in infeasible.stdout) == (0, True)
    quadratic = invoke("sensitivity", CASES / "dialects/quadratic_halved.lp")
    assert (quadratic.exit_code, "linear" in quadratic.stderr) == (2, True)


def test_what_was_not_checked_is_named(monkeypatch):
    problem = exactlp.read(WORKSHOP)
    assert exactlp.sensitivity(problem).unchecked_rows == ()
    monkeypatch.setattr("exactlp.analysis.sensitivity._DEFAULT_CHECKING", 0)
    found = exactlp.sensitivity(problem)
    assert found.unchecked_rows == ("labour", "varnish")
    assert found.unchecked_columns == ("tables", "stools")
    assert exactlp.sensitivity(problem, check_all=True).unchecked_columns == ()


def test_a_wrong_range_from_the_search_is_never_reported(monkeypatch):
    monkeypatch.setattr("exactlp.analysis.ranging._interval", lambda *_: (None, None))
    found = exactlp.sensitivity(exactlp.read(WORKSHOP))
    assert (found.status, found.rows, "rejected" in found.reason) == ("optimal", {}, True)


def test_an_integer_model_is_priced_with_its_integers_fixed_and_says_so():
    plant = CASES / "integer" / "mip_leak_cheaper.lp"
    found = exactlp.sensitivity(problem := exactlp.read(plant))
    assert (found.objective, found.fixed_columns) == (90, ("open",))
    assert (found.rows["demand"].shadow_price, found.columns["open"].value) == (2, 1)
    assert "fixed at their optimal values" in found.notes[0]
    assert "1 integer column, at the optimum" in invoke("sensitivity", plant).stdout
    exactlp.check(problem, found.result.certificate)
    none = exactlp.sensitivity(exactlp.read(CASES / "integer" / "mip_rota.lp"))
    assert (none.status, none.rows, none.fixed_columns) == ("infeasible", {}, ())
