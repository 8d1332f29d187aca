import shutil
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import exactlp
from exactlp import InputError
from exactlp.bridges import to_problem
from tests.bridges.programs import cases, dot

linopy = pytest.importorskip("linopy")
xr = pytest.importorskip("xarray")

# linopy warns of its own future, and leaves its solvers' files open.
pytestmark = pytest.mark.filterwarnings("ignore")

PLANTS, HOURS = pd.Index(["coal", "gas"], name="plant"), pd.RangeIndex(2, name="hour")


def solve(model, solver="highs"):
    model.solve(solver, **({"output_flag": False} if solver == "highs" else {}))


def dispatch(demand=(3, 7), **settings):
    model = linopy.Model()
    capacity = xr.DataArray([4, 5], [PLANTS])
    power = model.add_variables(0, capacity, coords=[HOURS, PLANTS], name="power", **settings)
    model.add_constraints(power.sum("plant") == xr.DataArray(list(demand), [HOURS]), name="balance")
    model.add_objective((power * xr.DataArray([0.1, 0.3], [PLANTS])).sum())
    return model, power


@pytest.mark.parametrize(("program", "status"), cases()[::2])
def test_every_status(program, status):
    model = linopy.Model()
    x = [
        model.add_variables(-np.inf if lower is None else lower, upper or np.inf)
        for lower, upper in program.bounds
    ]
    for relation in program.relations(x):
        model.add_constraints(relation)
    model.add_objective(dot(program.cost, x), sense=program.sense)
    with pytest.raises(InputError, match="claims nothing"):
        exactlp.certify(model)
    solve(model)
    judgement = exactlp.certify(model)
    assert (judgement.verdict, judgement.status) == ("confirmed", status)
    if status == "optimal":
        truth = exactlp.solve(program.problem()).objective
        assert judgement.objective == truth - Fraction(str(program.constant))
        model.constraints["con2"].dual = model.constraints["con2"].dual + 1
        assert "duals are wrong" in exactlp.certify(model).reason


def test_names_are_coordinates():
    result = exactlp.solve(to_problem(dispatch()[0]))
    assert (result.x["power[1,gas]"], result.y["balance[1]"]) == (3, Fraction(3, 10))
    found = exactlp.conflict(dispatch((3, 10))[0])
    assert (found.rows, set(found.bounds)) == (("balance[1]",), {"power[1,coal]", "power[1,gas]"})


@pytest.mark.parametrize("freeze", [False, True])
def test_masks_scaling_repeated_terms_and_infinite_sides(freeze):
    mask = xr.DataArray([[False, True], [True, True]], [HOURS, PLANTS])
    model, power = dispatch(mask=mask, scaling=3)
    gas = power.sel(plant="gas", drop=True)
    body = 0.3 * gas if freeze else 0.1 * gas + 0.2 * gas  # freezing adds in floats
    floor = body >= xr.DataArray([9, 1.2], [HOURS])
    is_on = xr.DataArray([False, True], [HOURS])
    model.add_constraints(floor, name="floor", mask=is_on, scaling=7, freeze=freeze)
    model.add_constraints(gas <= np.inf, name="idle")
    problem = to_problem(model)
    assert "power[0,coal]" not in problem.column_names
    assert exactlp.solve(problem).objective == Fraction(24, 10)
    solve(model)
    assert "the test of the claimed duals" in exactlp.certify(model).unchecked
    assert exactlp.certify(model)


def test_a_failing_constraint_that_linopy_drops_is_noted():
    model, _ = dispatch(mask=xr.DataArray([False, True], [HOURS]))
    solve(model)
    judgement = exactlp.certify(model)
    assert judgement
    assert "balance[0] does not count" in judgement.notes[0]


def test_a_quadratic_objective():
    model, power = dispatch()
    model.add_objective((power * power).sum() + power.sum(), overwrite=True)
    solve(model)
    judgement = exactlp.certify(model)
    assert (bool(judgement), judgement.objective) == (True, 39)


def test_integers_binaries_and_fixed_variables():
    model, power = dispatch(integer=True)
    is_on = model.add_variables(binary=True, name="on")
    model.add_constraints(power.sel(plant="coal", drop=True) <= 3.5 * is_on)
    assert exactlp.solve(to_problem(model)).objective == Fraction(18, 10)
    solve(model)
    assert exactlp.certify(model)
    is_on.fix(0)
    assert exactlp.solve(to_problem(model)).status == "infeasible"


@pytest.mark.parametrize(("solver", "program"), [("glpk", "glpsol"), ("cbc", "cbc")])
def test_answers_that_came_through_a_file(solver, program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    model = linopy.Model()
    x = model.add_variables(0, name="x")
    model.add_constraints(3 * x >= 1000)
    model.add_objective(1 * x)
    solve(model, solver)
    assert exactlp.certify(model).verdict == "confirmed"


@pytest.mark.parametrize(
    ("add", "message"),
    [
        (lambda m, p: m.add_sos_constraints(m.add_variables(0, 1, [HOURS], "s"), 1, "hour"), "SOS"),
        (
            lambda m, p: m.add_variables(1, 2, name="s", semi_continuous=True),
            r"semi-continuous variables \(s\)",
        ),
        (
            lambda m, p: m.add_indicator_constraints(
                m.add_variables(binary=True), 1, p.sum() <= 1, name="if"
            ),
            r"indicator constraints \(if\)",
        ),
    ],
)
def test_other_parts_are_refused_by_name(add, message):
    model, power = dispatch()
    add(model, power)
    with pytest.raises(InputError, match=message):
        to_problem(model)


def test_from_arrays_matches_xarray_data_by_label():
    A = xr.DataArray([[1, 2], [1, 0]], [("row", ["a", "b"]), PLANTS])
    cost = xr.DataArray([5, 1], [PLANTS[::-1]])
    problem = exactlp.Problem.from_arrays(cost, A, row_lower=[2, 1])
    assert (problem.column_names, problem.cost) == (("coal", "gas"), (1, 5))
