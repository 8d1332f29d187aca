import pickle
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError
from tests.bridges.programs import assert_same_answer, cases

sympy = pytest.importorskip("sympy")
simplex = pytest.importorskip("sympy.solvers.simplex")
bridge = pytest.importorskip("exactlp.bridges.sympy")

x, y = sympy.symbols("x y")


def stated(program):
    symbols = sympy.symbols("x0:4")
    relations = []
    for row, relation, side in program.rows:
        body = sum(a * v for a, v in zip(row, symbols, strict=True))
        relations.append(sympy.Rel(body, side, relation))
    for symbol, (lower, upper) in zip(symbols, program.bounds, strict=True):
        relations += [symbol >= lower] if lower is not None else []
        relations += [symbol <= upper] if upper is not None else []
    return program.objective(symbols), relations


def in_rationals(expression):
    return expression.xreplace({f: sympy.Rational(str(f)) for f in expression.atoms(sympy.Float)})


@pytest.mark.parametrize(("program", "status"), cases())
def test_agrees_with_sympy(program, status):
    objective, relations = stated(program)
    answer = bridge.solve(objective, relations, program.sense)
    assert_same_answer(program, answer.problem, answer.result)
    ours, theirs = (getattr(module, f"lp{program.sense}") for module in (bridge, simplex))
    exact = in_rationals(objective), list(map(in_rationals, relations))
    if status == "optimal":
        assert ours(objective, relations) == theirs(*exact)
        assert all(value.is_Rational for value in (answer.objective, *answer.x.values()))
        return
    error = simplex.InfeasibleLPError if status == "infeasible" else simplex.UnboundedLPError
    with pytest.raises(error):
        theirs(*exact)
    with pytest.raises(error) as raised:
        ours(objective, relations)
    exactlp.check(answer.problem, pickle.loads(pickle.dumps(raised.value)).certificate)


@pytest.mark.parametrize("sense", ["min", "max"])
def test_a_dual_is_the_slope_of_sympys_own_optimum(sense):
    def relations(a, b):
        return [x + 2 * y <= a, sympy.Eq(x - y, b), x >= -7]

    optimum = getattr(simplex, f"lp{sense}")
    answer = bridge.solve(x + 3 * y, relations(4, 1), sense)
    slopes = [optimum(x + 3 * y, relations(*ab))[0] - answer.objective for ab in ((5, 1), (4, 2))]
    assert [answer.y[relation] for relation in relations(4, 1)[:2]] == slopes


def test_the_multipliers_add_up_to_a_contradiction():
    answer = bridge.solve(0, [x + y <= 1, 2 * x >= 1 + y, y >= 1])
    total = sum(weight * (relation.lhs - relation.rhs) for relation, weight in answer.y.items())
    assert sympy.expand(total) < 0
    assert all((weight < 0) == isinstance(r, sympy.Le) for r, weight in answer.y.items())


def test_the_ray_improves_for_ever():
    answer = bridge.solve(x + y, [x - y <= 1, y <= 2 * x], "max")
    far = {symbol: answer.x[symbol] + 10**9 * answer.ray[symbol] for symbol in (x, y)}
    assert (x - y <= 1).subs(far)
    assert (y <= 2 * x).subs(far)
    assert (x + y).subs(far) > 10**6


def test_relations_that_sympy_has_already_evaluated():
    p = sympy.Symbol("p", nonnegative=True)
    assert bridge.lpmin(p, [p >= 0, x <= sympy.oo]) == (0, {p: 0})
    assert bridge.solve(x, [x >= 0, False]).status == "infeasible"


def test_other_forms():
    v, twin = sympy.IndexedBase("v"), sympy.Symbol("x", real=True)
    assert bridge.lpmax(v[0] + twin, (v[0] <= x) & (x <= 1) & (twin <= 2))[0] == 3
    assert bridge.lpmin((x - 1) ** 2 + (x + y) ** 2 / 2, [y >= 0])[0] == Fraction(1, 3)
    assert bridge.lpmax(x, [0.1 * x + 1 >= 0.3 * x])[0] == 5
    assert bridge.lpmax(sympy.Matrix([x]), [x <= 10**5000])[0] == 10**5000


@pytest.mark.parametrize(
    ("objective", "relation", "message"),
    [
        (x, x > 0, "not a relation with"),
        (x, x + 1, "not a relation with"),
        (x, "x >= 0", "not a sympy expression"),
        (x, x >= sympy.pi, "pi is neither"),
        (x, x >= sympy.sqrt(2), "rational coefficients"),
        (x, x * y >= 1, "quadratic"),
        (sympy.sin(x), x >= 0, "the objective: sin"),
        (sympy.Symbol("n", even=True), x >= 0, "n is assumed to be even"),
        (sympy.Symbol("n", nonzero=True), x >= 0, "n is assumed to be nonzero"),
    ],
)
def test_refusals(objective, relation, message):
    with pytest.raises(InputError, match=message):
        bridge.lpmin(objective, [relation])


def test_an_indexed_symbol_or_a_matrix_entry_alone_is_an_objective():
    v, m = sympy.IndexedBase("v"), sympy.MatrixSymbol("m", 2, 1)
    assert bridge.lpmin(v[0], [v[0] >= 1]) == (1, {v[0]: 1})
    assert bridge.lpmin(2 * v[0, 1], [v[0, 1] >= 1])[0] == 2
    assert bridge.lpmin(m[1, 0], [m[1, 0] >= 3])[0] == 3


def test_integers():
    n, k = sympy.Symbol("n", integer=True), sympy.Symbol("k", integer=True, positive=True)
    assert bridge.lpmax(n - k, [2 * n <= 7]) == (2, {n: 3, k: 1})
    assert bridge.solve(0, [3 * n >= 1, 3 * n <= 2]).status == "infeasible"
