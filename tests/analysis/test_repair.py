"""Repairs against enumeration of active sets, and every outcome."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import repair
from exactlp.analysis import repair_shift
from tests.oracle import _reduced, brute_force
from tests.strategies import EXTREME, FRACTIONS, SMALL, problems
from tests.support import (
    CASES,
    ROOT,
    WORKSHOP,
    data_params,
    expected_answer,
    params,
    parse,
    read_quietly,
    table,
)

OVERBOOKED = ROOT / "examples" / "overbooked.lp"
WEIGHTS = st.sampled_from([Fraction(1), Fraction(1), Fraction(3), Fraction(1, 7), Fraction(10**6)])


def _sides(lower, upper):
    """Where a variable can be held; None leaves it loose."""
    return [lower] if lower is not None and lower == upper else [None, *{lower, upper} - {None}]


def _within(value, lower, upper):
    return (lower is None or lower <= value) and (upper is None or value <= upper)


def enumerated_shift(problem, weights, held):
    """(norm squared, shift) of the best least-squares point over all active sets, or None.

    A minimal face of the optimal set is an affine space, so any solution of its active set's
    stationarity equations is optimal. Other active sets give feasible points, or are skipped.
    """
    width, names = len(problem.cost), problem.row_names
    rows = [[row.get(j, 0) for j in range(width)] for row in problem.matrix.by_row(len(names))]
    row_bounds = list(zip(problem.row_lower, problem.row_upper, strict=True))
    column_bounds = list(zip(problem.column_lower, problem.column_upper, strict=True))
    best = None
    for sides in product(*(_sides(*bounds) for bounds in column_bounds + row_bounds)):
        # The unknowns are x and y, with y = -weight * shift on the rows that may give.
        equations = []
        for j, side in enumerate(sides[:width]):
            unit = [j == k for k in range(width + len(names))]
            equations.append(
                [*[0] * width, *(row[j] for row in rows), 0] if side is None else [*unit, side]
            )
        for i, side in enumerate(sides[width:]):
            give = 0 if names[i] in held else 1 / weights.get(names[i], Fraction(1))
            unit = [i == k for k in range(len(names))]
            equations.append(
                [*[0] * width, *unit, 0]
                if side is None
                else [*rows[i], *(give * e for e in unit), side]
            )
        reduced, pivots = _reduced([list(map(Fraction, row)) for row in equations], len(sides))
        if any(row[-1] for row in reduced[len(pivots) :]):
            continue
        values = dict(zip(pivots, (row[-1] for row in reduced), strict=False))
        x = [values.get(j, 0) for j in range(width)]
        activities = [sum(a * v for a, v in zip(row, x, strict=True)) for row in rows]
        shift = [
            0 if side is None else a - side
            for a, side in zip(activities, sides[width:], strict=True)
        ]
        shifted = [a - u for a, u in zip(activities, shift, strict=True)]
        if all(
            _within(v, *b) for v, b in zip(x + shifted, column_bounds + row_bounds, strict=True)
        ):
            norm = sum(weights.get(name, 1) * u * u for name, u in zip(names, shift, strict=True))
            if best is None or norm < best[0]:
                best = norm, dict(zip(names, shift, strict=True))
    return best


@st.composite
def broken(draw, numbers=FRACTIONS):
    """A model whose rows have been pushed about, with weights and held rows."""
    problem = draw(problems(numbers, most_rows=3, most_columns=2))
    names = problem.row_names
    pushes = [draw(numbers) + draw(SMALL) for _ in names]

    def pushed(bounds):
        return [None if b is None else b + push for b, push in zip(bounds, pushes, strict=True)]

    problem = replace(
        problem, row_lower=pushed(problem.row_lower), row_upper=pushed(problem.row_upper)
    )
    weights = {name: draw(WEIGHTS) for name in names if draw(st.booleans())}
    return problem, weights, {name for name in names if draw(st.integers(0, 4)) == 4}


def assert_agrees_with_enumeration(problem, weights, held, method="auto"):
    found = repair(problem, weights=weights, hold=held, method=method)
    exactlp.check(problem, found.certificate)
    expected = enumerated_shift(problem, weights, held)
    if expected is None:
        assert (found.status, found.norm_squared, found.problem) == ("infeasible", None, None)
    else:
        assert (found.norm_squared, dict(found.correction)) == expected
        assert (found.status, found.objective) == brute_force(found.problem)
    return found


@settings(max_examples=settings.default.max_examples * 3 // 4)
@given(broken(), st.sampled_from(["auto", "popov"]))
def test_repairs_agree_with_enumeration(case, method):
    assert_agrees_with_enumeration(*case, method)


@settings(max_examples=settings.default.max_examples // 5)
@given(broken(EXTREME))
def test_numbers_beyond_floats_are_repaired_too(case):
    assert_agrees_with_enumeration(*case)


@settings(max_examples=settings.default.max_examples // 4)
@given(broken())
def test_the_general_qp_solver_stands_in_and_says_so(case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(repair_shift.PathSearch, "outcome", lambda *_, **__: None)
        found = assert_agrees_with_enumeration(*case)
    assert found.found_by == ("qp" if found.norm_squared else None)


def test_the_example_shares_the_shortfall_among_four_rows():
    found = repair(exactlp.read(OVERBOOKED))
    assert found.correction == {
        "oven": 2,
        "flour": 2,
        "loaf_order": -6,
        "cake_order": -6,
        "packing": 0,
    }
    assert (found.status, found.norm_squared, found.objective) == ("optimal", 80, 228)
    assert (found.found_by, found.x["loaves"]) == ("popov", 54)
    assert exactlp.solve(found.problem).objective == 228
    assert repr(found) == "<Repair: optimal, objective 228, norm squared 80>"


def test_held_rows_stay_and_heavy_rows_give_less():
    problem = parse("min\n x\nst\n low: x >= 3\n high: x <= 0\nend")
    assert repair(problem, weights={"low": 2}).correction == {"low": -1, "high": 2}
    assert repair(problem, weights={"low": "2"}).norm_squared == 6
    assert repair(problem, hold="low").correction == {"low": 0, "high": 3}


def test_column_bounds_do_not_give():
    found = repair(parse("min\n x\nst\n need: x + y >= 10\nbounds\n x <= 1\n y <= 2\nend"))
    assert (found.correction, found.x) == ({"need": -7}, {"x": 1, "y": 2})


def test_a_feasible_model_is_not_shifted():
    problem = exactlp.read(WORKSHOP)
    found = repair(problem)
    assert (found.norm_squared, found.found_by, found.problem) == (0, None, problem)
    assert found.correction == dict.fromkeys(problem.row_names, 0)
    assert found.objective == Fraction(94000, 21)


def test_an_unbounded_repair_has_its_shift_a_point_and_a_ray():
    found = repair(parse("max\n y\nst\n low: x >= 2\n high: x <= 0\nend"))
    assert (found.status, found.objective, found.norm_squared) == ("unbounded", None, 2)
    assert (found.x["x"], found.ray["x"], found.ray["y"]) == (1, 0, 1)


@pytest.mark.parametrize(
    ("text", "hold", "kind"),
    [
        ("r: x >= 0\nbounds\n 2 <= x <= 1", [], exactlp.CrossedBounds),
        ("r: 2 <= x <= 1", [], exactlp.CrossedBounds),
        ("a: x >= 2\n b: x <= 1\n c: x >= 5", ["a", "b"], exactlp.Farkas),
        ("a: x <= -1", ["a"], exactlp.Farkas),
    ],
)
def test_no_shift_can_help(text, hold, kind):
    found = repair(parse(f"min\n x\nst\n {text}\nend"), hold=hold)
    assert (found.status, found.norm_squared, found.correction) == ("infeasible", None, {})
    assert isinstance(found.certificate.certificate, kind)
    assert "no shift can help" in repr(found)


@pytest.mark.parametrize("sense", ["min", "max"])
def test_a_quadratic_objective_is_optimised_after_the_shift(sense):
    sign = 1 if sense == "min" else -1
    problem = exactlp.Problem.from_arrays(
        [0, 0],
        [[1, 1], [1, 1]],
        Q=[[2 * sign, 0], [0, 4 * sign]],
        row_lower=[5, None],
        row_upper=[None, 1],
        sense=sense,
    )
    found = repair(problem)
    assert (found.norm_squared, found.x, found.objective) == (8, {"x1": 2, "x2": 1}, 6 * sign)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"hold": ["nowhere"]}, "no row nowhere to hold"),
        ({"weights": {"nowhere": 1}}, "no row nowhere to weight"),
        ({"weights": {"oven": 0}}, "oven must be positive"),
        ({"weights": {"oven": "much"}}, "the weight of row oven"),
        ({"weights": [1, 2]}, "must be a mapping"),
        ({"method": "magic"}, "no method"),
    ],
)
def test_bad_arguments_are_named(arguments, complaint):
    with pytest.raises(exactlp.InputError, match=complaint):
        repair(exactlp.read(OVERBOOKED), **arguments)


def test_without_time_nothing_is_claimed():
    found = repair(exactlp.read(OVERBOOKED), time_limit=0)
    assert (found.status, found.certificate, found.norm_squared) == ("unknown", None, None)
    assert "time limit" in found.reason


def test_a_wrong_shift_never_leaves(monkeypatch):
    def understated(*arguments):
        return repair_shift.least_shift(*arguments)._replace(norm_squared=Fraction(79))

    monkeypatch.setattr("exactlp.analysis.repair.least_shift", understated)
    found = repair(exactlp.read(OVERBOOKED))
    assert (found.status, found.correction) == ("unknown", {})
    assert "the checker rejected" in found.reason


@pytest.mark.parametrize("row", params(table(CASES / "hard")))
def test_hard_cases_are_shifted_only_if_infeasible(row):
    problem = read_quietly(row["path"])
    found = repair(problem)
    exactlp.check(problem, found.certificate)
    if row["status"] == "infeasible":
        assert found.status == "infeasible" or found.norm_squared > 0
    else:
        assert (found.norm_squared, (found.status, found.objective)) == (0, expected_answer(row))


@pytest.mark.parametrize("row", data_params("infeasible", 10))
def test_public_infeasible_models_are_repaired_by_the_path(row):
    problem = read_quietly(row["path"])
    found = repair(problem)
    assert (found.found_by, found.norm_squared > 0) == ("popov", True)
    again = exactlp.solve(found.problem)
    assert (again.status, again.objective) == (found.status, found.objective)


@pytest.mark.parametrize("row", data_params("infeasible", 10)[-3:])
def test_held_and_heavy_rows_do_not_blind_the_path_to_the_others(row):
    problem, choose = read_quietly(row["path"]), random.Random(0)
    hold = [name for name in problem.row_names if choose.random() < 0.4]
    weights = {name: 10 ** choose.randint(0, 4) for name in problem.row_names}
    found = repair(problem, hold=hold, weights=weights)
    assert found.found_by == "popov"
    assert not any(found.correction[name] for name in hold)
