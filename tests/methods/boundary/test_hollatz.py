import itertools
import runpy
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.methods.boundary.inequality_form import Contact
from tests.engine.qp.programs import by_enumeration, convex_programs
from tests.oracle import brute_force
from tests.strategies import problems
from tests.support import ROOT, answer, data_params, parse, read_quietly

RULES = ["cone", "reciprocal", "proportional", "simplex"]
ARITHMETICS = st.sampled_from(["float", "exact"])
FEW = settings(max_examples=settings().max_examples // 3)
EXAMPLE = runpy.run_path(str(ROOT / "examples" / "hollatz_tables.py"))


def descent(problem, rule="cone", arithmetic="exact", start=None, factors="auto"):
    """The result, which must be the method's own, and the trace."""
    trace = []
    options = {"rule": rule, "factors": factors}
    result = exactlp.solve(
        problem, "hollatz", options=options, arithmetic=arithmetic, start=start, trace=trace.append
    )
    assert result.exact.rung in ("active set", "bounds")
    return result, trace


def cone(cost, rows):
    return exactlp.Problem.from_arrays(cost, rows, row_upper=0, column_lower=None)


@FEW
@given(problems(), st.sampled_from(RULES), ARITHMETICS)
def test_every_rule_solves_any_lp(problem, rule, arithmetic):
    assert answer(descent(problem, rule, arithmetic)[0]) == brute_force(problem)


@given(convex_programs(), st.sampled_from(RULES), ARITHMETICS)
def test_every_rule_solves_any_convex_qp(problem, rule, arithmetic):
    assert answer(descent(problem, rule, arithmetic)[0]) == by_enumeration(problem)


@FEW
@given(convex_programs(), st.sampled_from(RULES))
def test_sparse_factors_solve_any_convex_qp(problem, rule):
    assert answer(descent(problem, rule, "float", factors="sparse")[0]) == by_enumeration(problem)


@FEW
@given(problems(), st.sampled_from(RULES))
def test_sparse_factors_solve_any_lp(problem, rule):
    assert answer(descent(problem, rule, "float", factors="sparse")[0]) == brute_force(problem)


@FEW
@given(problems() | convex_programs(), st.sampled_from(RULES))
def test_each_record_leads_to_the_next_and_improves(problem, rule):
    result, trace = descent(problem, rule)
    sense = 1 if problem.sense == "min" else -1
    for before, after in itertools.pairwise(trace):
        moved = {name: x + before.length * before.direction[name] for name, x in before.x.items()}
        assert (after.x, after.number) == (moved, before.number + 1)
        if before.phase == "descent":
            assert sense * after.objective < sense * before.objective
        elif after.phase == "feasibility":
            assert after.residual < before.residual
    assert result.run.iterations == sum(step.length is not None for step in trace)


def test_the_release_is_chosen_after_the_face_steps():
    rows = [[1, 1], [1, 2]]
    problem = exactlp.Problem.from_arrays([0, 1], rows, row_lower=[3, 4], column_lower=[None, 0])
    _, trace = descent(problem, "reciprocal", start=[1, 3])
    assert [(step.action, *step.x.values()) for step in trace] == [
        ("face", 1, 3),
        ("face", 1, 2),
        ("release", 2, 1),
        ("optimal", 4, 0),
    ]
    assert trace[2].released == (Contact("row", "r1", "lower", -1),)
    assert trace[2].blocker == Contact("column", "x2", "lower")


@pytest.mark.parametrize(
    ("rule", "direction"),
    [
        ("reciprocal", (Fraction(1, 2), Fraction(1, 4))),
        ("proportional", (Fraction(1, 5), Fraction(2, 5))),
        ("simplex", (0, Fraction(1, 2))),
    ],
)
def test_each_rule_leaves_a_vertex_in_its_own_direction(rule, direction):
    _, trace = descent(exactlp.Problem.from_arrays([-1, -2], column_upper=1), rule)
    assert (trace[0].action, *trace[0].direction.values()) == ("release", *direction)


@pytest.mark.parametrize("rule", RULES)
def test_a_degenerate_vertex_is_settled_by_the_cone(rule):
    rows = [[-1, 0], [0, -1], [1, -1]]
    assert descent(cone([-1, 0], rows), rule)[0].ray == {"x1": 1, "x2": 1}
    result, trace = descent(cone([-1, 1], rows), rule)
    assert ([step.action for step in trace], result.y["r3"]) == (["optimal"], -1)


@pytest.mark.parametrize("arithmetic", ["float", "exact"])
def test_a_flat_direction_of_a_semidefinite_objective_is_followed(arithmetic):
    text = (
        "Minimize\n - x - y + [ 2 x ^ 2 ] / 2\nSubject To\n x + y >= -5\nBounds\n x free\n {}\nEnd"
    )
    result, trace = descent(parse(text.format("-1 <= y <= 3")), arithmetic=arithmetic)
    assert [step.x for step in trace[1:]] == [
        pytest.approx({"x": 0, "y": 3}),
        pytest.approx({"x": 0.5, "y": 3}),
    ]
    assert result.objective == Fraction(-13, 4)
    assert descent(parse(text.format("y free")), arithmetic=arithmetic)[0].ray == {"x": 0, "y": 1}


def test_a_ray_may_start_where_the_objective_is_curved():
    problem = exactlp.Problem.from_arrays([-1, 0], Q=[[0, 0], [0, 1]], column_lower=[0, 1])
    result, _ = descent(problem, arithmetic="float")
    assert (result.x, result.ray) == ({"x1": 0, "x2": 1}, {"x1": 1, "x2": 0})


@pytest.mark.parametrize("number", [1, 2, 3])
@pytest.mark.parametrize("n", [10, 30])
def test_the_tables_of_the_paper(number, n):
    table = EXAMPLE["TABLES"][number]
    assert table.measured_row(n) == table.printed_row(n)


def test_the_quadratic_table_is_only_a_bound():
    table = EXAMPLE["TABLES"][4]
    assert max(table.measured_row(30)) <= max(table.printed_row(30))


@pytest.mark.parametrize(
    ("rule", "moves"), [("proportional", 12), ("reciprocal", 13), ("simplex", 1)]
)
def test_without_a_tolerance_the_counts_grow_with_the_dimension(rule, moves):
    assert descent(EXAMPLE["cube"](12, Fraction(1, 20)), rule)[0].run.iterations == moves


def test_exact_arithmetic_takes_no_tolerance():
    with pytest.raises(exactlp.InputError, match="only to floats"):
        exactlp.solve(cone([1], [[1]]), "hollatz", arithmetic="exact", options={"tolerance": 1e-9})


@pytest.mark.parametrize("row", data_params("maros-meszaros", 11))
def test_public_quadratic_programs_need_no_exact_step(row):
    result = exactlp.solve(read_quietly(row["path"]), "hollatz")
    assert (result.status, result.exact.rung) == ("optimal", "active set")
    assert result.run.objective == pytest.approx(float(result.objective), abs=1e-9)
