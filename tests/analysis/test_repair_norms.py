"""Repairs that move bounds, or minimise the sum of sizes or the number of changes."""

import json
from dataclasses import replace
from fractions import Fraction
from importlib.resources import files
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, repair
from exactlp.analysis import repair_count, repair_shift
from exactlp.bridges import to_problem
from exactlp.runtime.budget import OutOfTime
from exactlp.trusted.matrix import Matrix
from tests.analysis.test_repair import broken, enumerated_shift
from tests.oracle import brute_force
from tests.support import ROOT, invoke, parse

FEW = settings(max_examples=settings.default.max_examples // 4)
NEED = parse("min\n x\nst\n need: x + 2 y >= 10\nbounds\n x <= 1\n y <= 2\nend")
# The least sum of sizes moves the three caps by 1 each. One change, to `floor`, takes 10.
CAPS = parse("min\n x\nst\n floor: 10 x >= 20\n a: x <= 1\n b: x + y <= 1\n c: x + z <= 1\nend")


def with_bounds_as_rows(problem):
    height, width = len(problem.row_names), len(problem.cost)
    units = [(height + j, j, Fraction(1)) for j in range(width)]
    return replace(
        problem,
        row_names=problem.row_names + tuple(f"bound {name}" for name in problem.column_names),
        matrix=Matrix.from_entries([*problem.matrix, *units]),
        row_lower=problem.row_lower + problem.column_lower,
        row_upper=problem.row_upper + problem.column_upper,
        column_lower=[None] * width,
        column_upper=[None] * width,
    )


def is_feasible_without(problem, names):
    def kept(bounds):
        rows = zip(problem.row_names, problem.row_lower, problem.row_upper, bounds, strict=True)
        return [
            None if name in names and (low is None or high is None or low <= high) else bound
            for name, low, high, bound in rows
        ]

    rest = replace(problem, row_lower=kept(problem.row_lower), row_upper=kept(problem.row_upper))
    return brute_force(rest)[0] != "infeasible"


def assert_is_a_repair(problem, found):
    exactlp.check(problem, found.certificate)
    assert found.is_least
    assert (found.status, found.objective) == brute_force(found.problem)


@FEW
@given(broken(), st.booleans())
def test_bounds_move_as_they_would_if_they_were_rows(case, by_popov):
    problem, weights, held = case
    with pytest.MonkeyPatch.context() as patch:
        if not by_popov:
            patch.setattr(repair_shift.PathSearch, "outcome", lambda *_, **__: None)
        found = repair(problem, weights=weights, hold=held, bounds=True)
    expected = enumerated_shift(with_bounds_as_rows(problem), weights, held)
    assert found.norm_squared == (expected and expected[0])
    if expected:
        assert_is_a_repair(problem, found)
        shifts = {f"bound {name}": shift for name, shift in found.bound_correction.items()}
        assert {**found.correction, **shifts} == expected[1]


@FEW
@given(broken(), st.booleans())
def test_the_fewest_changes_agree_with_trying_every_set(case, bounds):
    problem, weights, held = case
    found = repair(problem, weights=weights, hold=held, bounds=bounds, norm="count")
    rows = with_bounds_as_rows(problem) if bounds else problem
    names = [name for name in rows.row_names if name not in held]
    sets = (set(part) for size in range(len(names) + 1) for part in combinations(names, size))
    sizes = [
        sum(weights.get(n, 1) for n in part) for part in sets if is_feasible_without(rows, part)
    ]
    assert found.size == min(sizes, default=None)
    if sizes:
        assert_is_a_repair(problem, found)


@FEW
@given(broken(), st.booleans())
def test_no_other_repair_has_a_smaller_sum_of_sizes(case, bounds):
    problem, weights, held = case

    def total(found):
        by_row = sum(weights.get(name, 1) * abs(u) for name, u in found.correction.items())
        return by_row + sum(map(abs, found.bound_correction.values()))

    terms = {"weights": weights, "hold": held, "bounds": bounds}
    found, squares = repair(problem, **terms, norm="1"), repair(problem, **terms)
    assert (found.size is None) == (squares.size is None)
    if found.size is not None:
        assert_is_a_repair(problem, found)
        assert found.size == total(found) <= total(squares)


def test_each_norm_has_its_own_answer():
    assert repair(CAPS, norm=1).correction == {"floor": 0, "a": 1, "b": 1, "c": 1}
    fewest = repair(CAPS, norm="count")
    assert fewest.correction == {"floor": -10, "a": 0, "b": 0, "c": 0}
    assert repr(fewest) == "<Repair: optimal, objective 1, count 1>"
    assert (fewest.norm_squared, fewest.bound_correction) == (None, {})
    assert repair(CAPS, norm="count", weights={"floor": 4}).size == 3


def test_bounds_can_be_weighted_and_held():
    def shifts(**terms):
        return repair(NEED, hold="need", bounds=True, norm="1", **terms).bound_correction

    assert shifts() == {"x": 0, "y": Fraction(5, 2)}
    assert shifts(bound_weights={"y": 3}) == shifts(hold_bounds="y") == {"x": 5, "y": 0}
    hopeless = repair(NEED, hold="need", bounds=True, hold_bounds=["x", "y"])
    assert "no shift of the rows and bounds can help" in str(hopeless)


def test_no_size_of_shift_is_too_large_for_the_count():
    problem = parse(
        "min\n x\nst\n far: 1e-30 x <= 1e-30\n a: x >= 2\n b: x - 1e40 y >= 2\n c: y >= 1\nend"
    )
    found = repair(problem, norm="count", hold="c", weights={"far": "3/2"})
    assert (found.size, found.is_least, found.x["x"]) == (Fraction(3, 2), True, 10**40 + 2)


def test_a_row_and_a_column_may_share_a_name():
    problem = parse("min\n x\nst\n x: x >= 2\nbounds\n x <= 1\nend")
    for norm in "2", "1", "count":
        found = repair(problem, hold=["x"], bounds=True, norm=norm)
        assert (found.correction, found.bound_correction) == ({"x": 0}, {"x": 1})


def test_a_count_that_time_cut_short_is_not_called_the_least():
    def stop(activity):
        if activity.startswith("covering"):
            raise OutOfTime

    found = repair(CAPS, norm="count", progress=stop)
    exactlp.check(CAPS, found.certificate)
    assert (found.status, found.size, found.is_least) == ("optimal", 3, False)
    assert "3, not proved the least" in str(found)
    assert "time limit" in found.reason


def test_without_a_time_limit_the_search_stops_by_itself(monkeypatch):
    monkeypatch.setattr(repair_count, "_MOST_CONFLICTS", 1)
    pairs = "".join(f" lo{k}: x{k} >= 1\n hi{k}: x{k} <= 0\n" for k in range(3))
    problem = parse(f"min\n x0\nst\n{pairs}end")
    found = repair(problem, norm="count")
    assert (found.size, found.is_least, "limit of work" in found.reason) == (3, False, True)
    assert repair(problem, norm="count", time_limit=1000).is_least


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"norm": "inf"}, "norm must be"),
        ({"hold_bounds": ["x"]}, "only with --bounds"),
        ({"bounds": True, "hold_bounds": ["need"]}, "no column need"),
        ({"bounds": True, "bound_weights": {"x": 0}}, "column x must be positive"),
    ],
)
def test_bad_terms_are_refused(options, complaint):
    with pytest.raises(InputError, match=complaint):
        repair(NEED, **options)


@pytest.mark.parametrize("norm", ["2", "1", "count"])
def test_the_command_writes_a_proof_that_checks(norm, tmp_path):
    model, proof = ROOT / "examples" / "rota.lp", tmp_path / "proof.json"
    flags = ["--hold", "*", "--bounds", "--hold-bound", "*_only", "--norm", norm]
    found = json.loads(invoke("repair", model, *flags, "--certificate", proof, "--json").stdout)
    assert (found["norm"], found["is_least"]) == (norm, True)
    assert found["bound_correction"]["sat_only"] == "0"
    assert "The bounds that must move" in invoke("repair", model, *flags).stdout
    checked = json.loads(invoke("check", model, proof, "--json").stdout)
    assert (checked["valid"], checked["status"]) == (True, "infeasible")
    assert checked["held_bounds"] == ["sat_only", "sun_only"]
    assert checked.get("size", checked["norm_squared"]) == found["size"]


def test_one_bound_is_enough_where_growth_is_too_high():
    cobra = pytest.importorskip("cobra")
    model = cobra.io.read_sbml_model(str(files("cobra.data") / "textbook.xml.gz"))
    model.reactions.Biomass_Ecoli_core.lower_bound = 0.95
    problem = to_problem(model)
    found = repair(problem, hold=problem.row_names, bounds=True, norm="count")
    assert (found.status, found.is_least) == ("optimal", True)
    assert sum(map(bool, found.bound_correction.values())) == 1
