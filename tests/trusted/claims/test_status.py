"""Each rejection test changes a valid pair of model and certificate so that one condition fails."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import CrossedBounds, Farkas, InvalidCertificate, Optimal, Problem, Unbounded, check
from tests.oracle import brute_force
from tests.strategies import SMALL, problems
from tests.support import parse

TINY = Fraction(1, 10**60)

# Every variable has a block of its own, so that a change to one cannot break another condition.
OPTIMAL_MODEL = """Minimize
 obj: a - b + c - d + 0 e + 0 f + 5
Subject To
 floor: a >= 1
 ceiling: b <= 2
 band: 3 <= f <= 4
Bounds
 a free
 b free
 c >= 1
 d <= 3
 1 <= e <= 2
 f free
End"""
OPTIMUM = Optimal(2, {"a": 1, "b": 2, "c": 1, "d": 3, "e": 1, "f": 3}, {"floor": 1, "ceiling": -1})

INFEASIBLE_MODEL = """Minimize
Subject To
 demand: a - b >= 4
 supply: c <= -1
Bounds
 a <= 3
 1 <= b <= 9
End"""
FARKAS = Farkas({"demand": 1, "supply": -1})

UNBOUNDED_MODEL = """Minimize
 obj: - a
Subject To
 band: 0 <= b <= 1
Bounds
 b free
 0 <= c <= 1
End"""
ESCAPE = Unbounded({}, {"a": 1})


def with_bound(problem, field, name, value):
    names = problem.row_names if field.startswith("row") else problem.column_names
    bounds = list(getattr(problem, field))
    bounds[names.index(name)] = None if value is None else Fraction(value)
    return replace(problem, **{field: bounds})


def changed(certificate, key, **entries):
    return replace(certificate, **{key: dict(getattr(certificate, key)) | entries})


def mirrored(problem, certificate):
    """The same claim about the maximisation of minus the objective."""
    problem = replace(
        problem, sense="max", cost=[-c for c in problem.cost], constant=-problem.constant
    )
    if isinstance(certificate, Optimal):
        y = {name: -value for name, value in certificate.y.items()}
        certificate = Optimal(-certificate.objective, certificate.x, y)
    return problem, certificate


def assert_rejected(problem, certificate, message, row=None, column=None):
    for pair in ((problem, certificate), mirrored(problem, certificate)):
        with pytest.raises(InvalidCertificate, match=message) as caught:
            check(*pair)
        assert (caught.value.row, caught.value.column) == (row, column)
        assert (row or column or "") in str(caught.value)


@pytest.mark.parametrize(
    ("model", "certificate"),
    [(OPTIMAL_MODEL, OPTIMUM), (INFEASIBLE_MODEL, FARKAS), (UNBOUNDED_MODEL, ESCAPE)],
)
def test_the_unchanged_certificates_are_valid(model, certificate):
    assert check(parse(model), certificate) is None
    assert check(*mirrored(parse(model), certificate)) is None


@pytest.mark.parametrize(
    ("key", "entries", "message", "fault"),
    [
        ("x", {"e": 1 - TINY}, "below its lower bound 1 by 1e-60", {"column": "e"}),
        ("x", {"e": 2 + TINY}, "above its upper bound", {"column": "e"}),
        ("x", {"f": 3 - TINY}, "below its lower bound", {"row": "band"}),
        ("x", {"f": 4 + TINY}, "above its upper bound", {"row": "band"}),
        ("x", {"ghost": 0}, "not in the model", {"column": "ghost"}),
        ("y", {"ghost": 0}, "not in the model", {"row": "ghost"}),
        ("y", {"band": TINY}, "reduced cost .* has no (upper|lower) bound", {"column": "f"}),
    ],
)
def test_optimal_with_a_changed_entry(key, entries, message, fault):
    assert_rejected(parse(OPTIMAL_MODEL), changed(OPTIMUM, key, **entries), message, **fault)


@pytest.mark.parametrize(
    ("field", "name", "value", "message"),
    [
        ("row_lower", "floor", 1 - TINY, "multiplier .* not at its lower bound"),
        ("row_lower", "floor", None, "multiplier .* no lower bound"),
        ("row_upper", "ceiling", 2 + TINY, "multiplier .* not at its upper bound"),
        ("row_upper", "ceiling", None, "multiplier .* no upper bound"),
        ("column_lower", "c", 1 - TINY, "reduced cost .* not at its lower bound"),
        ("column_lower", "c", None, "reduced cost .* no lower bound"),
        ("column_upper", "d", 3 + TINY, "reduced cost .* not at its upper bound"),
        ("column_upper", "d", None, "reduced cost .* no upper bound"),
    ],
)
def test_optimal_with_a_priced_bound_loosened(field, name, value, message):
    problem = with_bound(parse(OPTIMAL_MODEL), field, name, value)
    assert_rejected(problem, OPTIMUM, message, **{field.split("_")[0]: name})


@pytest.mark.parametrize("objective", [2 + TINY, 2 - TINY, -3])
def test_optimal_with_another_objective(objective):
    assert_rejected(parse(OPTIMAL_MODEL), replace(OPTIMUM, objective=objective), "objective")


def test_a_minimum_is_no_maximum():
    with pytest.raises(InvalidCertificate, match="floor"):
        check(replace(parse(OPTIMAL_MODEL), sense="max"), OPTIMUM)


@pytest.mark.parametrize(
    ("field", "name"),
    [
        ("row_lower", "demand"),
        ("row_upper", "supply"),
        ("column_upper", "a"),
        ("column_lower", "b"),
    ],
)
def test_farkas_that_leans_on_an_infinite_bound(field, name):
    kind, side = field.split("_")
    problem = with_bound(parse(INFEASIBLE_MODEL), field, name, None)
    assert_rejected(problem, FARKAS, f"no {side} bound", **{kind: name})


def test_farkas_needs_a_strict_contradiction():
    problem = parse(INFEASIBLE_MODEL)
    check(with_bound(problem, "column_upper", "a", 6 - TINY), FARKAS)
    assert_rejected(with_bound(problem, "column_upper", "a", 6), FARKAS, "no contradiction")
    assert_rejected(problem, Farkas({}), "no contradiction")
    assert_rejected(problem, changed(FARKAS, "y", ghost=1), "not in the model", row="ghost")


@pytest.mark.parametrize(("kind", "name"), [("row", "r1"), ("column", "x1")])
def test_crossed_bounds(kind, name):
    def bounded(lower, upper):
        return Problem.from_arrays([0], [[1]], **{f"{kind}_lower": lower, f"{kind}_upper": upper})

    check(bounded(1 + TINY, 1), CrossedBounds(kind, name))
    for lower, upper in [(1, 1), (0, 1), (None, 1), (1, None)]:
        assert_rejected(
            bounded(lower, upper), CrossedBounds(kind, name), "not have", **{kind: name}
        )
    assert_rejected(bounded(2, 1), CrossedBounds(kind, "z"), "not in the model", **{kind: "z"})


@pytest.mark.parametrize(
    ("key", "entries", "message", "fault"),
    [
        ("x", {"c": -TINY}, "below its lower", {"column": "c"}),
        ("x", {"c": 1 + TINY}, "above its upper", {"column": "c"}),
        ("x", {"b": -TINY}, "below its lower", {"row": "band"}),
        ("x", {"b": 1 + TINY}, "above its upper", {"row": "band"}),
        ("ray", {"c": TINY}, "stops the ray at its upper", {"column": "c"}),
        ("ray", {"c": -TINY}, "stops the ray at its lower", {"column": "c"}),
        ("ray", {"b": TINY}, "stops the ray at its upper", {"row": "band"}),
        ("ray", {"b": -TINY}, "stops the ray at its lower", {"row": "band"}),
        ("ray", {"a": 0}, "does not improve", {}),
        ("ray", {"ghost": 1}, "not in the model", {"column": "ghost"}),
        ("x", {"ghost": 1}, "not in the model", {"column": "ghost"}),
    ],
)
def test_unbounded_with_a_changed_entry(key, entries, message, fault):
    assert_rejected(parse(UNBOUNDED_MODEL), changed(ESCAPE, key, **entries), message, **fault)


def test_a_ray_that_makes_the_objective_worse():
    with pytest.raises(InvalidCertificate, match="does not improve"):
        check(replace(parse(UNBOUNDED_MODEL), sense="max"), ESCAPE)


def test_what_is_no_certificate():
    with pytest.raises(InvalidCertificate, match="NoneType"):
        check(parse(OPTIMAL_MODEL), None)


def test_integer_columns_are_refused():
    with pytest.raises(exactlp.InputError, match="integer"):
        check(replace(parse(OPTIMAL_MODEL), integer_columns={"a"}), OPTIMUM)


@given(problems(SMALL), st.data())
def test_a_certificate_for_a_neighbouring_model_passes_only_if_it_is_true(problem, data):
    certificate = exactlp.solve(problem, "simplex").certificate
    field = data.draw(st.sampled_from(["row_lower", "row_upper", "column_lower", "column_upper"]))
    bounds = [data.draw(st.just(bound) | st.none() | SMALL) for bound in getattr(problem, field)]
    other = replace(problem, **{field: bounds})
    try:
        check(other, certificate)
    except InvalidCertificate:
        assert other != problem
    else:
        assert brute_force(other) == (certificate.status, getattr(certificate, "objective", None))


def test_a_price_too_large_for_a_double_keeps_its_side():
    problem = Problem.from_arrays([10**400], column_upper=1)
    check(problem, Optimal(0, {}, {}))
    assert_rejected(problem, Optimal(10**400, {"x1": 1}, {}), "not at its lower", column="x1")


def test_a_long_miss_is_given_to_three_digits():
    problem, miss = Problem.from_arrays([1]), TINY / 3
    assert_rejected(problem, Optimal(0, {"x1": -miss}, {}), "by about 3.33e-61$", column="x1")
    assert_rejected(problem, Optimal(miss, {}, {}), r"off by about 3.33e-61\)")


def test_farkas_with_room_to_spare():
    problem = with_bound(parse(INFEASIBLE_MODEL), "column_upper", "a", 9)
    assert_rejected(problem, FARKAS, "add up to 0 >= -3")
