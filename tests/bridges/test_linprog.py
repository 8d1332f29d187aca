import inspect
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import exactlp
from exactlp import InputError, linprog
from tests.bridges.programs import close

SECTIONS = ("ineqlin", "eqlin", "lower", "upper")
SMALL = {"c": [-1, -2], "A_ub": [[3, 1], [0.1, 0.7]], "b_ub": [4, 1]}


def seeded_arguments(seed):
    """Even seeds have small integers and are often degenerate. Odd ones have decimals."""
    rng = random.Random(seed)

    def number():
        return rng.randint(-999, 999) / 100 + 0.001 if seed % 2 else rng.randint(-3, 3)

    def pair():
        low, high = sorted((number(), number()))
        kinds = [(0, None), (None, None), (low, None), (None, high), (low, high), (low, high)]
        kinds += [(-np.inf, high), (low, np.inf), (np.nan, high), (low, low)]
        return (high, low) if rng.random() < 0.01 else rng.choice(kinds)

    # Tiny LPs have a method of their own, so some must be larger.
    scale = 12 if seed % 50 < 2 else 1
    width = scale * rng.randint(1, 6)
    arguments = {"c": [number() for _ in range(width)]}
    for kind, height in (("ub", scale * rng.randint(0, 5)), ("eq", rng.choice([0, 0, 1, 2]))):
        if height:
            dense = [[number() for _ in range(width)] for _ in range(height)]
            arguments[f"A_{kind}"] = rng.choice([list, np.array, scipy.sparse.csr_array])(dense)
            arguments[f"b_{kind}"] = [number() for _ in range(height)]
    pairs = [pair() for _ in range(width)]
    bounds = rng.choice([None, pair(), pairs, pairs, np.array(pairs, dtype=float), "default"])
    return arguments if isinstance(bounds, str) else arguments | {"bounds": bounds}


def problem_stated_by(arguments):
    """Written apart from the bridge, so that a certificate is held against the arguments."""
    rows, lower, upper, names = [], [], [], []
    for kind in ("ub", "eq"):
        for i, side in enumerate(arguments.get(f"b_{kind}", [])):
            rows.append(scipy.sparse.csr_array(arguments[f"A_{kind}"]).toarray()[i])
            lower.append(side if kind == "eq" else None)
            upper.append(side)
            names.append(f"{kind}{i}")
    width, bounds = len(arguments["c"]), arguments.get("bounds")
    pairs = np.broadcast_to(np.array((0, None) if bounds is None else bounds, float), (width, 2))
    return exactlp.Problem.from_arrays(
        arguments["c"],
        rows,
        row_lower=lower,
        row_upper=upper,
        column_lower=np.where(np.isnan(pairs[:, 0]), -np.inf, pairs[:, 0]),
        column_upper=np.where(np.isnan(pairs[:, 1]), np.inf, pairs[:, 1]),
        row_names=names,
        column_names=[f"x{j}" for j in range(width)],
    )


def test_agrees_with_scipy_or_proves_it_wrong():
    statuses, methods, disagreements = Counter(), set(), 0
    for seed in range(2000):
        arguments = seeded_arguments(seed)
        ours, theirs = linprog(**arguments), scipy.optimize.linprog(**arguments)
        statuses[ours.status] += 1
        methods.add(ours.result.run.method)
        assert ours.status == {"optimal": 0, "infeasible": 2, "unbounded": 3}[ours.result.status]
        if ours.status != theirs.status or seed % 10 < 2:
            exactlp.check(problem_stated_by(arguments), ours.certificate)
        disagreements += ours.status != theirs.status
        if ours.status == theirs.status:
            assert ours.keys() >= theirs.keys() - {"mip_node_count", "mip_dual_bound", "mip_gap"}
        if ours.status == theirs.status == 0:
            assert float(ours.fun) == close(theirs.fun), seed
            if seed % 2:
                assert_same_vectors(ours, theirs)
    assert min(statuses[code] for code in (0, 2, 3)) > 300
    assert disagreements < 20
    assert methods == {"simplex", "highs"}


def assert_same_vectors(ours, theirs):
    for key in ("x", "slack", "con"):
        assert ours[key].astype(float) == close(theirs[key])
    for section in SECTIONS:
        for key in ("residual", "marginals"):
            assert ours[section][key].astype(float) == close(theirs[section][key])


def test_settles_a_model_that_scipy_gets_wrong():
    arguments = {"c": [3, 2], "A_ub": [[-1, 0], [0, -1], [1, 1]], "b_ub": [-0.6, -0.4000000001, 1]}
    result = linprog(**arguments)
    assert (scipy.optimize.linprog(**arguments).status, result.status) == (0, 2)
    exactlp.check(problem_stated_by(arguments), result.certificate)
    assert (result.x, result.fun, result.slack, result.success) == (None, None, None, False)
    assert all(result[section].marginals is None for section in SECTIONS)


def test_has_scipys_signature():
    ours, theirs = (inspect.signature(f).parameters for f in (linprog, scipy.optimize.linprog))
    positional = [(p.name, p.default) for p in ours.values() if p.kind != p.KEYWORD_ONLY]
    assert positional == [(p.name, p.default) for p in theirs.values()]


def test_the_result_is_scipys_with_fractions():
    result = linprog(**SMALL)
    assert isinstance(result, scipy.optimize.OptimizeResult)
    assert result.keys() >= scipy.optimize.linprog(**SMALL).keys()
    assert (result.fun, list(result.x)) == (Fraction(-7, 2), [Fraction(9, 10), Fraction(13, 10)])
    assert {type(v) for v in (*result.x, *result.slack, *result.lower.marginals)} == {Fraction}
    assert "Fraction(9, 10)" in repr(result)
    assert exactlp.certify(result.problem, result).verdict == "exact"


@pytest.mark.parametrize(
    "extra",
    [
        {"method": "revised simplex", "x0": [0, 0], "callback": print},
        {"method": "HiGHS-IPM", "options": {"disp": True, "presolve": False, "maxiter": 1}},
        {"method": "wei"},
        {"integrality": 0},
        {"integrality": [0, 0]},
        {"bounds": []},
        {"bounds": [[0], [None]]},
        {"bounds": [(0, "inf")]},
        {"bounds": scipy.optimize.Bounds(0, np.inf)},
        {"A_eq": np.empty((0, 2)), "b_eq": []},
        {"c": np.array([[-1], [-2]]), "b_ub": [[4, 1]]},
        {"A_ub": np.array(SMALL["A_ub"], dtype=np.float32)},
        {
            "A_ub": scipy.sparse.coo_matrix(
                ([1, 2, 1, 0.1, 0.7], ([0, 0, 0, 1, 1], [0, 0, 1, 0, 1]))
            )
        },
        {"A_ub": [[3, 1], ["1/10", Fraction(7, 10)]]},
    ],
    ids=str,
)
def test_other_ways_to_say_the_same(extra, capsys):
    assert linprog(**SMALL | extra).fun == Fraction(-7, 2)
    assert capsys.readouterr() == ("", "")


def test_scalars_and_long_numbers():
    assert linprog(-1, [[3]], 1).fun == Fraction(-1, 3)
    result = linprog([-1], [[1], [1]], [10**5000 + 1, 10**5001], bounds=(1, None))
    assert result.x[0] == 10**5000 + 1
    assert len(repr(result)) > 20000


@pytest.mark.parametrize("floats", ["decimal", "binary"])
@pytest.mark.parametrize("kind", [list, np.array])
def test_floats_are_read_as_everywhere_else(kind, floats):
    c = [0.1, -0.0, 1 / 3, 1e23, 5e-324, 1.7976931348623157e308, 2.0**53 + 2]
    ours = linprog(kind(c), kind([c]), [0.3], bounds=(0.1, None), floats=floats).problem
    names = {"column_names": ours.column_names, "row_names": ours.row_names}
    sides = {"row_upper": 0.3, "column_lower": 0.1}
    assert ours == exactlp.Problem.from_arrays(c, [c], floats=floats, **sides, **names)


@pytest.mark.parametrize("bounds", [(2, 1), (np.inf, None), (None, -np.inf)])
def test_bounds_that_leave_no_value_are_infeasible(bounds):
    assert linprog([1], bounds=bounds).status == scipy.optimize.linprog([1], bounds=bounds).status


def test_a_time_limit_is_status_1():
    result = linprog(**SMALL, options={"time_limit": 0})
    assert (result.status, result.success, result.certificate, result.x) == (1, False, None, None)


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ({"integrality": [0, 4]}, "integrality"),
        ({"method": "newton"}, "no method 'newton'"),
        ({"c": []}, "at least one"),
        ({"c": [1, np.nan]}, r"c\[1\]"),
        ({"c": [[1, 2], [3, 4]]}, "must be a vector"),
        ({"b_ub": None}, "A_ub has 2 rows, but b_ub has 0"),
        ({"b_eq": [1]}, "A_eq has 0 rows"),
        ({"b_ub": [1, np.inf]}, r"b_ub\[1\]"),
        ({"A_ub": [[1, 2], [3, None]]}, r"A_ub\[1, 1\]"),
        ({"A_ub": np.array([[1, np.nan], [3, 4]])}, r"A_ub\[0, 1\]"),
        ({"A_ub": [[1, 2], [3]]}, r"A_ub\[1\]"),
        ({"bounds": [(0, 1)] * 3}, "bounds must be"),
        ({"bounds": [(0, 1), (2,)]}, "bounds must be"),
        ({"bounds": [(0, 1), ("a", 2)]}, r"bounds\[1\]"),
    ],
    ids=str,
)
def test_bad_arguments(extra, message):
    with pytest.raises(InputError, match=message):
        linprog(**SMALL | extra)
