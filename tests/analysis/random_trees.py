"""Small integer models, and proofs of them that use every rule of a tree at random places."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import exactlp
from exactlp import Problem
from exactlp.solver.integer import step_text
from exactlp.trusted.integer_certificates import IntegerInfeasible, IntegerOptimal, Tree
from exactlp.trusted.steps import Branch, Case, Cut, NewBound, Steps


def random_proof(seed):
    """Odd seeds have an objective step of 1/2, which an equation and a fixed column hide."""
    rng = random.Random(seed)
    matrix = [[rng.randint(-5, 5) for _ in range(4)] + [0] for _ in range(3)]
    sides = [Fraction(rng.randint(-6, 9), rng.choice([1, 2, 3])) for _ in matrix]
    cost = [Fraction(rng.randint(-7, 7), 2) for _ in range(3)] + [0, Fraction(1, 7)]
    weight = Fraction(rng.randint(1, 5), 3)
    if seed % 2:
        cost = [c + weight * a for c, a in zip(cost, matrix[0], strict=True)]
    else:
        cost[3] = weight
    problem = Problem.from_arrays(
        cost,
        matrix,
        row_lower=[sides[0] if seed % 2 else None, sides[1], sides[2] - 4],
        row_upper=[sides[0], None, sides[2]],
        column_lower=["-5/2", 0, -1, -3, "2/3"],
        column_upper=[3, "7/2", 2, "10/3", "2/3"],
        sense=rng.choice(["min", "max"]),
        constant=rng.randint(-2, 2),
    )
    problem = replace(problem, integer_columns=frozenset(problem.column_names[:3]))
    result, sense = exactlp.solve(problem), 1 if problem.sense == "min" else -1
    rows = [([sense * c for c in cost], None, None)]
    rows += zip(matrix, problem.row_lower, problem.row_upper, strict=True)
    step = {}
    if result.objective is not None:
        if seed % 2:
            step = {"objective_step": Fraction(1, 2), "step_multipliers": {"r1": weight}}
        cutoff = sense * (result.objective - problem.constant) - step.get("objective_step", 0)
        rows[0] = rows[0][0], None, cutoff
    bounds = {"lower": [-2, *problem.column_lower[1:]], "upper": [3, 3, *problem.column_upper[2:]]}
    steps = Steps(_steps(rng, rows, bounds, is_strict=not step))
    tree = Tree(rows=problem.row_names, columns=problem.column_names, steps=steps, **step)
    if result.objective is None:
        return problem, IntegerInfeasible(tree)
    return problem, IntegerOptimal(result.objective, result.x, tree)


def _least(cost, rows, bounds):
    """The LP's result, and its multipliers as integers with their common denominator."""
    matrix, lower, upper = zip(*rows, strict=True)
    problem = Problem.from_arrays(
        cost,
        matrix,
        row_lower=lower,
        row_upper=upper,
        column_lower=bounds["lower"],
        column_upper=bounds["upper"],
    )
    result = exactlp.solve(problem, "simplex")
    y = [result.y[name] for name in problem.row_names]
    scale = math.lcm(*(value.denominator for value in y))
    return result, [(i, int(value * scale)) for i, value in enumerate(y) if value], scale


def _imposed(bounds, bound):
    values, tighter = list(bounds[bound.side]), max if bound.side == "lower" else min
    values[bound.column] = tighter(values[bound.column], bound.value)
    return bounds | {bound.side: values}


def _steps(rng, rows, bounds, is_strict):
    for j, (lower, upper) in enumerate(zip(bounds["lower"], bounds["upper"], strict=True)):
        if lower > upper:
            return [step_text.empty(j)]
    cost, _, cutoff = rows[0]
    result, y, scale = _least(cost, [(cost, None, None), *rows[1:]], bounds)
    if result.objective is None:
        return [step_text.leaf(y)]
    if cutoff is not None and (result.objective, is_strict) > (cutoff, False):
        return [step_text.leaf([(0, -scale), *y])]
    x = list(result.x.values())
    split = next(j for j in range(3) if x[j].denominator > 1)
    choice = rng.random()
    if choice < 0.4 and (step := _bound(rng, rows, bounds)):
        y, bound = step
        rest = _steps(rng, rows, _imposed(bounds, bound), is_strict)
        return [step_text.tighten(y, [bound]), *rest]
    if choice < 0.6:
        terms, cut = _cut(rng, rows, bounds, split, math.floor(x[split]))
        rest = _steps(rng, [*rows, (terms, cut.lower, None)], bounds, is_strict)
        return [step_text.cut(cut), *rest]
    branch = Branch(NewBound(split, "upper", math.floor(x[split])))
    branch = rng.choice([branch, Branch(branch.second)])
    sides = [_imposed(bounds, bound) for bound in (branch.first, branch.second)]
    first, second = (_steps(rng, rows, side, is_strict) for side in sides)
    return [step_text.branch(branch.first), *first, *second]


def _bound(rng, rows, bounds):
    j, (side, sign) = rng.randrange(4), rng.choice([("lower", 1), ("upper", -1)])
    result, y, _ = _least([sign * (k == j) for k in range(5)], rows, bounds)
    if result.objective <= sign * bounds[side][j]:
        return None
    return y, NewBound(j, side, sign * (math.ceil(result.objective) if j < 3 else result.objective))


def _cut(rng, rows, bounds, split, at):
    terms, unit = [rng.randint(-3, 3) for _ in range(5)], [int(j == split) for j in range(5)]
    cases, values = [], []
    for side in (unit, None, at), (unit, at + 1, None):
        result, y, scale = _least(terms, [*rows, side], bounds)
        weights, is_feasible = dict(y), result.objective is not None
        cases.append(Case(scale * is_feasible, abs(weights.pop(len(rows), 0)), [*weights.items()]))
        values += [result.objective] * is_feasible
    return terms, Cut([*enumerate(terms)], min(values, default=1), [(split, 1)], at, *cases)
