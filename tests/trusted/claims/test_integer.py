"""Each test takes a valid proof, breaks one rule in it, and expects that rule's rejection."""

import random
import re
from dataclasses import replace
from fractions import Fraction as F

import pytest

import exactlp
from exactlp import InputError, check
from exactlp.trusted.conditions import Constraints, dual_bound
from exactlp.trusted.integer_certificates import (
    BestPoint,
    IntegerBound,
    IntegerInfeasible,
    IntegerOptimal,
    IntegerUnbounded,
    Tree,
)
from exactlp.trusted.sparse import Row, sparse_dual_bound
from exactlp.trusted.steps import Steps
from tests.support import ROOT, parse
from tests.trusted.support import TINY, is_accepted, rejection, small_fraction

PAIR = parse("max\n 2 a + 2 b\nst\n cap: 2 a + 2 b <= 3\ngeneral\n a b\nend")
MIXED = replace(PAIR, integer_columns={"a"})
ODD = parse("min\n a\nst\n odd: 2 a = 3\ngeneral\n a\nend")
BRANCHES = ["branch 0<=1", "leaf 1:1", "leaf 1:-1"]
CUT = "cut 0:-1 1:-1 >= -1 | 0:1 1:1 <= 1 | 1 1 | 0 2 1:-1"


def tree(problem, *steps, **more):
    names = {"rows": problem.row_names, "columns": problem.column_names}
    return Tree(**names | more, steps=Steps(steps))


def infeasible(problem, *steps, **more):
    return IntegerInfeasible(tree(problem, *steps, **more))


def bounded(problem, bound, *steps, **more):
    return IntegerBound(None, F(bound), tree(problem, *steps, **more))


def passes(problem, *steps):
    """Whether each step is valid, in a tree that they leave open."""
    return "still open" in rejection(problem, infeasible(problem, *steps))


def test_the_examples_of_the_specification_are_valid(tmp_path):
    page = (ROOT / "docs/reference/integer-certificates.md").read_text()
    (tmp_path / "proof.json").write_text(re.search(r"```json\n(.*?)```", page, re.S)[1])
    check(PAIR, exactlp.read_certificate(tmp_path / "proof.json"))
    for block in re.findall(r"```text\n(.*?)```", page, re.S)[-2:]:
        check(PAIR, IntegerOptimal(F(2), {"a": 1}, tree(PAIR, *block.splitlines())))


# Branches and leaves


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        (BRANCHES[:2], "the steps end while a branch is still open"),
        ([], "the steps end while a branch is still open"),
        ([*BRANCHES, "leaf 1:-1"], "at step 4, no branch is left"),
        (["branch 0<=2", *BRANCHES[1:]], "at step 2, the leaf has no contradiction"),
        (["branch 0<=0", *BRANCHES[1:]], "at step 3, the leaf has no contradiction"),
        (["branch 0>=2", "leaf 1:1", "leaf 1:1"], "column a lacks the bound that the leaf needs"),
        (["branch 0>=3", "leaf 1:-1", "leaf 1:1"], "at step 3, the leaf has no contradiction"),
        (["branch 1<=1"], "there is no column number 1"),
        (["branch 2<=1"], "there is no column number 2"),
        (["leaf 1:1 2:0"], "there is no row number 2"),
        (["leaf 7:1 1:0"], "there is no row number 7"),
        (["leaf 0:-1"], "a side that its row does not have"),
        (["leaf"], "the leaf has no contradiction"),
    ],
)
def test_a_broken_tree_is_rejected(steps, reason):
    check(ODD, infeasible(ODD, *BRANCHES))
    check(ODD, infeasible(ODD, "branch 0>=2", "leaf 1:-1 0:0", "leaf 1:1"))
    assert reason in rejection(ODD, infeasible(ODD, *steps))


def test_a_branch_on_a_continuous_column_is_rejected():
    continuous = replace(ODD, integer_columns=())
    with pytest.raises(exactlp.InvalidCertificate, match="column a is continuous") as caught:
        check(continuous, infeasible(ODD, *BRANCHES))
    assert caught.value.column == "a"


def test_the_second_branch_keeps_what_came_before_it_and_nothing_since():
    start = ["bound 1:-1 | 0<=1", "branch 1<=0", "branch 0>=2", "empty 0"]
    assert passes(PAIR, *start, "branch 1>=1", "empty 1")
    first = ["branch 1<=-1", "bound 1:-1 | 0<=2", "branch 0<=-1", "empty 0", "empty 1"]
    boxed = replace(PAIR, column_upper=(F(5), F(5)))
    assert passes(boxed, *first, "branch 0>=6", "empty 0")
    assert not passes(boxed, *first, "branch 0>=3", "empty 0")
    assert passes(boxed, "branch 0<=9", "branch 0>=6", "empty 0")  # a weaker bound changes nothing
    assert passes(boxed, "branch 0>=-9", "branch 0<=-1", "empty 0")


def test_a_cut_is_gone_once_its_branch_is_closed():
    steps = ["branch 0<=-1", CUT, "empty 0"]
    assert passes(PAIR, *steps, "bound 1:-1 | 0<=1")
    assert "no row number 2" in rejection(PAIR, infeasible(PAIR, *steps, "bound 2:1 | 0<=1"))
    assert passes(PAIR, CUT, "branch 0<=-1", "empty 0", "bound 2:1 | 0<=1")


@pytest.mark.parametrize(
    ("lower", "upper", "is_integer", "is_empty"),
    [
        (F(1, 5), F(4, 5), True, True),
        (F(1, 5), F(4, 5), False, False),
        (F(1, 2), F(1, 2), False, False),
        (F(1, 5), F(1), True, False),
        (F(1) + TINY, F(1), False, True),
        (None, F(1), True, False),
        (F(1), None, True, False),
    ],
)
def test_only_crossed_bounds_are_empty(lower, upper, is_integer, is_empty):
    problem = exactlp.Problem.from_arrays(
        [0], column_lower=lower, column_upper=upper, integrality=is_integer
    )
    assert is_accepted(problem, infeasible(problem, "empty 0")) == is_empty
    assert "no column number 1" in rejection(problem, infeasible(problem, "empty 1"))


def test_a_row_may_come_twice_to_show_that_its_sides_cross():
    crossed = replace(ODD, row_lower=(F(3) + TINY,))
    check(crossed, infeasible(crossed, "leaf 1:1 1:-1"))
    assert not is_accepted(ODD, infeasible(ODD, "leaf 1:1 1:-1"))


def test_steps_follow_the_names_and_not_the_order_of_the_model():
    problem = parse("min\n u + a\nst\n other: u <= 1\n odd: 2 a + u = 3\ngeneral\n a\nend")
    proof = infeasible(ODD, *BRANCHES)
    check(replace(problem, column_upper=(F(1, 2), None)), proof)
    assert "column u lacks the bound" in rejection(problem, proof)
    assert "no column number 1" in rejection(problem, infeasible(ODD, "empty 1"))
    assert "column twice" in rejection(ODD, infeasible(ODD, *BRANCHES, columns=("a", "a")))
    assert "row r is not in the model" in rejection(ODD, infeasible(ODD, *BRANCHES, rows=("r",)))


# Bounds

SPAN = parse(
    "min\n n\nst\n low: 3 n + 2 x + 0 y >= 31/3\n high: 3 n + 2 x <= 65/3\n"
    "bounds\n -1 <= n <= 9\n -1/7 <= x <= 8/3\n y free\ngeneral\n n\nend"
)
WIDE = replace(SPAN, column_lower=(None, F(-1, 7), None), column_upper=(None, F(8, 3), None))


@pytest.mark.parametrize(
    ("problem", "true", "false"),
    [
        (SPAN, "bound 1:1 | 0>=2", "bound 1:1 | 0>=3"),
        (SPAN, "bound 2:-5 | 0<=7", "bound 2:-5 | 0<=6"),
        (WIDE, "bound 1:1 | 0>=2", "bound 1:1 | 0>=3"),
        (WIDE, "bound 2:-1 | 0<=7", "bound 2:-1 | 0<=6"),
        (SPAN, "bound 1:1 | 0>=1", "bound 1:1 | 0>=3/2"),
        (SPAN, "bound 1:1 | 0>=2 1>=-25/3", f"bound 1:1 | 0>=2 1>={F(-25, 3) + TINY}"),
        (SPAN, "bound 2:-1 | 1<=37/3", f"bound 2:-1 | 1<={F(37, 3) - TINY}"),
        (SPAN, "bound 2:-1 | 1<=13", "bound 2:-1 | 1<=12"),
        (ODD, "bound 1:1 | 0>=2", "bound 1:1 | 0>=3"),
        (replace(ODD, row_lower=(F(2),)), "bound 1:1 | 0>=1", "bound 1:1 | 0>=2"),
    ],
)
def test_a_false_rounding_is_rejected(problem, true, false):
    assert passes(problem, true)
    assert "is not shown to have the" in rejection(problem, infeasible(problem, false))


@pytest.mark.parametrize(
    ("problem", "step", "reason"),
    [
        (SPAN, "bound 1:1 | 0<=99", "column n gets no upper bound"),
        (SPAN, "bound 2:-1 | 0>=-99", "column n gets no lower bound"),
        (SPAN, "bound 1:1 | 2>=-99", "column y gets no lower bound"),
        (SPAN, "bound 1:1 | 2<=99", "column y gets no upper bound"),
        (WIDE, "bound 1:1 | 1>=-99", "column x gets no lower bound"),
        (SPAN, "bound 1:1 | 3>=0", "there is no column number 3"),
        (SPAN, "bound 1:-1 | 0<=99", "a side that its row does not have"),
    ],
)
def test_a_bound_needs_its_column_in_the_rows_and_the_others_bounded(problem, step, reason):
    assert reason in rejection(problem, infeasible(problem, step))


def test_the_least_margins_count():
    unit = parse("min\n n\nst\n r: n + x >= 2\nbounds\n x <= 0\ngeneral\n n\nend")
    assert passes(unit, "bound 1:1 | 0>=2")
    assert not passes(replace(unit, integer_columns=()), "bound 1:1 | 0>=3")


# Cuts


@pytest.mark.parametrize(
    ("cut", "reason"),
    [
        (CUT.replace(">= -1", f">= {TINY - 1}"), "the cut, below its split, has no contradiction"),
        (CUT.replace("<= 1", "<= 2"), "the cut, below its split, has no contradiction"),
        (CUT.replace("<= 1", "<= 0"), "the cut, above its split, has no contradiction"),
        (CUT.replace("0:-1", "0:-2"), "column a lacks the bound that the cut, below"),
        (CUT.replace("| 1 1 |", "| 0 0 |"), "the cut, below its split, has no contradiction"),
        (CUT.replace("0 2 1:-1", "0 0"), "the cut, above its split, has no contradiction"),
        (CUT.replace("0 2 1:-1", "0 2 2:1"), "there is no row number 2"),
        (CUT.replace("1:-1 >=", "2:-1 >="), "there is no column number 2"),
        (CUT.replace("1:1 <=", "2:1 <="), "there is no column number 2"),
    ],
)
def test_a_false_cut_is_rejected(cut, reason):
    check(PAIR, bounded(PAIR, 2, CUT, "leaf 0:-1 2:2"))
    assert reason in rejection(PAIR, bounded(PAIR, 2, cut, "leaf 0:-1 2:2"))


def test_a_split_takes_only_integer_columns():
    assert "column b is continuous" in rejection(MIXED, bounded(MIXED, 2, CUT, "leaf 0:-1 2:2"))


@pytest.mark.parametrize("k", [-3, 0, 4, 7])
def test_a_mixed_integer_rounding_is_tight_on_both_sides(k):
    rows = f"r: n + x >= {k + F(1, 3)}"
    problem = parse(f"min\n n\nst\n {rows}\nbounds\n n free\ngeneral\n n\nend")
    cut = "cut 0:1/3 1:1 >= {} | 0:1 <= {} | 3 2 1:3 | 3 1"
    assert passes(problem, cut.format(F(k + 1, 3), k))
    assert not passes(problem, cut.format(F(k + 1, 3) + TINY, k))
    assert not passes(problem, cut.format(F(k + 1, 3), k - 1))
    assert not passes(problem, cut.format(F(k + 1, 3), k), "bound 2:-1 | 0<=99")


# Row 0


def test_only_a_strict_row_zero_with_weight_wins_a_tie():
    check(PAIR, bounded(PAIR, 3, "leaf 0:-1 1:-1"))
    assert not is_accepted(PAIR, bounded(PAIR, 3 - TINY, "leaf 0:-1 1:-1"))
    assert not is_accepted(PAIR, bounded(PAIR, 3, "leaf 0:0"))
    assert not is_accepted(PAIR, bounded(PAIR, 3, "leaf 0:1"))
    assert not is_accepted(PAIR, bounded(PAIR, 2, "leaf 0:-1 1:-1", objective_step=F(1)))
    assert not is_accepted(ODD, bounded(ODD, 9, "leaf 1:1 1:-1"))


@pytest.mark.parametrize(
    ("problem", "step", "reason"),
    [
        (PAIR, 4, "column a does not move the objective in steps of 4"),
        (PAIR, F(3, 2), "does not move the objective"),
        (MIXED, 2, "column b does not move the objective"),
        (replace(PAIR, cost=(F(2), F(3))), 2, "column b does not move the objective"),
        (PAIR, 0, "must be positive"),
        (PAIR, -2, "must be positive"),
    ],
)
def test_a_wrong_objective_step_is_rejected(problem, step, reason):
    check(PAIR, bounded(PAIR, 2, "leaf 0:-1 1:-1", objective_step=F(2)))
    assert reason in rejection(problem, bounded(PAIR, 2, "leaf 0:-1 1:-1", objective_step=F(step)))


@pytest.mark.parametrize("sense", [1, -1])
def test_equations_and_fixed_columns_shift_the_steps(sense):
    """The objective is 5n + 17/2, and the relaxation has n = 3/2."""
    problem = parse(
        "min\n z + 2 one + 1/2\nst\n define: z - 5 n = 2\n least: 2 n >= 3\n"
        "bounds\n z free\n one = 3\ngeneral\n n\nend"
    )
    if sense < 0:
        cost = tuple(-value for value in problem.cost)
        problem = replace(problem, sense="max", cost=cost, constant=-problem.constant)
    more = {"objective_step": F(5), "step_multipliers": {"define": sense}}

    def proof(bound, **changed):
        return bounded(problem, sense * bound, "leaf 0:-2 1:2 2:5", **more | changed)

    check(problem, proof(F(37, 2)))
    check(problem, proof(F(16) + TINY))
    assert "no contradiction" in rejection(problem, proof(F(37, 2) + TINY))
    assert "column z does not move" in rejection(problem, proof(17, step_multipliers={}))
    loose = replace(problem, column_upper=(None, F(4), None))
    assert "column one does not move" in rejection(loose, proof(17))
    for lower, upper in (F(2), F(3)), (F(2), F(1)), (None, None):
        ranged = replace(problem, row_lower=(lower, F(3)), row_upper=(upper, None))
        assert "row define has a step multiplier" in rejection(ranged, proof(17))


def test_a_step_may_be_a_fraction_and_a_column_fixed_at_zero_does_not_shift_it():
    problem = parse("min\n 0.5 n + 0.1 z\nst\n r: 2 n >= 1\nbounds\n z = 0\ngeneral\n n\nend")
    for bound, is_valid in (F(1, 2), True), (F(1, 2) + TINY, False):
        proof = bounded(problem, bound, "leaf 0:-4 1:1", objective_step=F(1, 2))
        assert is_accepted(problem, proof) == is_valid


# The claims


def test_the_point_must_be_feasible_and_whole_and_have_its_objective():
    proof = IntegerOptimal(F(2), {"a": 1}, tree(PAIR, CUT, "leaf 0:-1 2:2"))
    check(PAIR, proof)
    assert "row cap is above" in rejection(PAIR, replace(proof, objective=F(4), x={"a": 2}))
    assert "1/2 from an integer" in rejection(PAIR, replace(proof, objective=3, x={"a": F(3, 2)}))
    assert "about 0.333 from" in rejection(PAIR, replace(proof, x={"a": F(1, 3) + TINY}))
    assert "stated as 3" in rejection(PAIR, replace(proof, objective=F(3)))
    assert "no contradiction" in rejection(PAIR, replace(proof, objective=F(0), x={}))


def test_a_search_that_stopped_early_shows_a_point_or_a_bound():
    check(PAIR, IntegerBound(BestPoint(F(0), {})))
    assert "stated as 1" in rejection(PAIR, IntegerBound(BestPoint(F(1), {})))
    assert "neither a point nor a bound" in rejection(PAIR, IntegerBound())
    assert "needs a tree" in rejection(PAIR, IntegerBound(None, F(3)))
    curved = parse("max\n 2 a + 2 b + [a^2]/2\nst\n cap: 2 a + 2 b <= 3\ngeneral\n a b\nend")
    assert "linear objective" in rejection(curved, bounded(PAIR, 3, "leaf 0:-1 1:-1"))


def test_an_unbounded_model_needs_a_whole_point_and_a_whole_ray():
    problem = parse("max\n n\nst\n r: n - 2 m - x <= 0\ngeneral\n n m\nend")
    check(problem, IntegerUnbounded({"x": F(1, 2)}, {"n": 1, "x": F(3, 2)}))
    half = {"n": 1, "m": F(1, 2)}
    assert "integer in the ray" in rejection(problem, IntegerUnbounded({}, half))
    assert "integer in x" in rejection(problem, IntegerUnbounded(half, {"n": 2, "m": 1}))
    assert "stops the ray" in rejection(problem, IntegerUnbounded({}, {"n": 1}))


def test_a_certificate_for_the_relaxation_never_passes_as_the_integer_models(tmp_path):
    never = replace(ODD, row_lower=(F(4),))
    for problem in PAIR, never, parse("max\n n\nst\n r: n >= 1\ngeneral\n n\nend"):
        proof = exactlp.solve(problem.relaxed()).certificate
        exactlp.write_certificate(proof, tmp_path / "proof.json")
        with pytest.raises(InputError, match="--relax"):
            check(problem, exactlp.read_certificate(tmp_path / "proof.json"))
        with pytest.raises(InputError, match="integer variables"):
            check(problem, replace(proof, changes=()))
    with pytest.raises(InputError, match="--relax"):
        check(ODD, replace(infeasible(ODD, *BRANCHES), changes=ODD.relaxed().changes))


def test_a_deep_tree_needs_no_recursion_and_can_be_stopped():
    steps = [f"branch 0<={k}" for k in range(3000, 0, -1)] + ["leaf 1:1"] + ["leaf 1:-1"] * 3000
    ticks = []
    exactlp.trusted.checker.accepted(ODD, infeasible(ODD, *steps), lambda: ticks.append(1))
    assert len(ticks) == len(steps)


@pytest.mark.parametrize("seed", range(20))
def test_the_sparse_dual_bound_is_a_positive_multiple_of_the_dense_one(seed):
    rng = random.Random(seed)

    def numbers(count):
        return [small_fraction(rng) for _ in range(count)]

    problem = exactlp.Problem.from_arrays(
        [0] * 4,
        [numbers(4) for _ in range(3)],
        row_lower=numbers(3),
        row_upper=numbers(3),
        column_lower=numbers(4),
        column_upper=numbers(4),
    )
    y, constraints = [rng.randint(-3, 3) for _ in range(3)], Constraints.of(problem)
    named = dict(zip(problem.row_names, y, strict=True))
    dense = dual_bound(None, constraints.rows.read(named), constraints)
    terms = [list(row.items()) for row in problem.matrix.by_row(3)]
    rows = map(Row.of, terms, problem.row_lower, problem.row_upper)
    weighted = list(zip(rows, y, strict=True))
    found = sparse_dual_bound(weighted, problem.column_lower, problem.column_upper)
    pairs = [(F(*found.value), F(*dense.value))]
    pairs += [(F(-found.a.get(j, 0)), F(*dense.columns.at(j))) for j in range(4)]
    (factor,) = {mine / theirs for mine, theirs in pairs if mine or theirs}
    assert factor > 0
