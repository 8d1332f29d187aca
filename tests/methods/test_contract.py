"""What every registered method must do. A new method is tested here without any edit."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.methods.registry import METHODS
from exactlp.report.documents import plain
from tests.oracle import brute_force
from tests.strategies import EXTREME, SMALL, problems
from tests.support import CASES, WORKSHOP, answer, expected_answer, params, read_quietly, table


def _shows_steps(method):
    try:
        exactlp.solve(exactlp.read(WORKSHOP), method, trace=lambda _: None)
    except exactlp.InputError:
        return False
    return True


STEPPED = [method for method in METHODS if _shows_steps(method)]
RUNS = [(method, "float") for method in METHODS] + [(method, "exact") for method in STEPPED]
every_run = pytest.mark.parametrize(("method", "arithmetic"), RUNS)
every_stepped_run = pytest.mark.parametrize(
    ("method", "arithmetic"), [run for run in RUNS if run[0] in STEPPED]
)
# The hard cases on which doubles, or Popov's rounded exact steps, may leave the work unfinished.
_BEYOND_DOUBLES = {"classic_hilbert_12", "classic_coefficients_1e-15_to_1e15"}
HANDED_OVER = {
    ("popov", "float"): {"classic_hilbert_12", "classic_infeasible_by_1e-12"},
    ("popov", "exact"): _BEYOND_DOUBLES,
    ("hollatz", "float"): _BEYOND_DOUBLES,
    ("murty", "float"): _BEYOND_DOUBLES,
}


def share(divisor):
    return settings(max_examples=settings.default.max_examples // divisor)


def solved(problem, method, arithmetic, **others):
    result = exactlp.solve(problem, method, arithmetic=arithmetic, time_limit=300, **others)
    assert result.reason is None
    exactlp.check(problem, result.certificate)
    return result


def is_handed_over(result):
    """Whether a published method left the proof to the exact simplex method."""
    is_own = result.exact.rung in ("active set", "bounds") and not result.exact.pivots
    return result.run.method in STEPPED and not is_own


def test_the_published_methods_show_their_steps():
    assert {"wei", "popov", "hollatz", "murty"} <= set(STEPPED)


@every_run
@pytest.mark.parametrize("row", params(table(CASES / "hard")))
def test_hard_case(row, method, arithmetic):
    result = solved(read_quietly(row["path"]), method, arithmetic)
    assert answer(result) == expected_answer(row)
    if is_handed_over(result):
        assert row["path"].stem in HANDED_OVER.get((method, arithmetic), ())


@every_stepped_run
def test_the_suite_notices_a_method_that_gives_up(method, arithmetic):
    problem = read_quietly(CASES / "hard" / "classic_klee_minty_10.lp")
    assert is_handed_over(solved(problem, method, arithmetic, options={"max_iterations": 1}))


@every_run
def test_agrees_with_brute_force_by_its_own_work(method, arithmetic):
    handed_over = []

    @share(10)
    @given(problem=problems())
    def agrees(problem):
        result = solved(problem, method, arithmetic)
        assert answer(result) == brute_force(problem)
        handed_over.append(is_handed_over(result))

    agrees()
    # Rounding can defeat a method on any model, but only rarely.
    assert sum(handed_over) <= len(handed_over) / 10


@pytest.mark.parametrize("method", METHODS)
@share(25)
@given(problem=problems(EXTREME))
def test_numbers_beyond_floats(problem, method):
    assert answer(solved(problem, method, "float")) == brute_force(problem)


@every_run
@share(25)
@given(problem=problems(), data=st.data())
def test_any_start_gives_the_same_answer(problem, data, method, arithmetic):
    start = [data.draw(SMALL) for _ in problem.cost]
    assert answer(solved(problem, method, arithmetic, start=start)) == brute_force(problem)


@every_stepped_run
@share(25)
@given(problem=problems())
def test_a_trace_is_in_the_models_terms_and_changes_nothing(problem, method, arithmetic):
    steps = []
    result = solved(problem, method, arithmetic, trace=steps.append)
    assert result == solved(problem, method, arithmetic)
    numbers = [step.number for step in steps]
    assert numbers == sorted(numbers)
    assert all(number <= result.run.iterations for number in numbers)
    kind = Fraction if arithmetic == "exact" else float
    for step in steps:
        assert isinstance(step, exactlp.Iterate)
        assert step.method == method
        assert tuple(step.x) in ((), problem.column_names)
        assert tuple(step.y) in ((), problem.row_names)
        values = [*step.x.values(), *step.y.values(), step.objective, step.residual, step.gap]
        assert all(type(value) is kind for value in values if value is not None)
        assert plain(step)["phase"] == step.phase


@every_stepped_run
@pytest.mark.parametrize(
    "path",
    [
        WORKSHOP,
        CASES / "hard" / "small_infeasible_solver_error.lp",
        CASES / "hard" / "unbounded_along_equality.lp",
    ],
    ids=["optimal", "infeasible", "unbounded"],
)
def test_a_plain_model_needs_no_other_solver(path, method, arithmetic, monkeypatch):
    def refuse(*_):
        raise AssertionError("the method called HiGHS")

    monkeypatch.setattr("exactlp.engine.backends.highs.run_highs", refuse)
    result = solved(exactlp.read(path), method, arithmetic)
    assert (result.run.method, result.exact.rung, result.exact.pivots) == (method, "active set", 0)


@every_stepped_run
def test_the_runs_objective_is_its_own_and_in_the_models_sense(method, arithmetic):
    result = solved(exactlp.read(WORKSHOP), method, arithmetic)
    assert result.run.objective == pytest.approx(float(result.objective), rel=0.1)


@every_run
def test_no_time_gives_no_claim(method, arithmetic):
    result = exactlp.solve(exactlp.read(WORKSHOP), method, arithmetic=arithmetic, time_limit=0)
    assert (result.status, result.certificate) == ("unknown", None)


@pytest.mark.parametrize("method", METHODS)
def test_an_unknown_option_is_refused_by_name(method):
    with pytest.raises(exactlp.InputError, match="no option colour"):
        exactlp.solve(exactlp.read(WORKSHOP), method, options={"colour": "red"})
