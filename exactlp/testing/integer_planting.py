"""Integer programs that are built around their answer and its proof, with no solver."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from exactlp.model.builder import Builder
from exactlp.solver.integer import step_text
from exactlp.testing.case import Case
from exactlp.trusted.certificates import Farkas, Optimal, Unbounded
from exactlp.trusted.integer_certificates import (
    IntegerInfeasible,
    IntegerOptimal,
    IntegerUnbounded,
    Tree,
)
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.steps import Case as Side
from exactlp.trusted.steps import Cut, NewBound, Steps, Terms
from exactlp.trusted.vector import Vector


class Weakening(NamedTuple):
    """a·x ≥ b becomes factor·a·x ≥ factor·b − slack. As slack < factor, no whole point is new."""

    factor: int
    slack: int


def with_integers(lp: Case, integers: Collection[int], weakenings: Sequence[Weakening]) -> Case:
    """From an LP whose data and answer are whole. The answer stays, and the relaxation loses it.

    Each inequality over integer columns is weakened. In the proof a cut rounds it back.
    """
    problem, proof = lp.problem, lp.certificate
    rows = problem.matrix.by_row(len(problem.row_names))
    lower, upper = list(problem.row_lower), list(problem.row_upper)
    weakened = {}
    for i, (low, high) in enumerate(zip(problem.row_lower, problem.row_upper, strict=True)):
        if low != high and all(j in integers for j in rows[i]):
            factor, slack = weakened[i] = weakenings[i]
            lower[i] = None if low is None else factor * low - slack
            upper[i] = None if high is None else factor * high + slack
    entries = [
        (i, j, a * (weakened[i].factor if i in weakened else 1)) for i, j, a in problem.matrix
    ]
    model = replace(
        problem,
        matrix=Matrix.from_entries(entries),
        row_lower=tuple(lower),
        row_upper=tuple(upper),
        integer_columns=frozenset(problem.column_names[j] for j in integers),
    )
    if isinstance(proof, Unbounded):
        return Case(model, IntegerUnbounded(proof.x, proof.ray))
    assert isinstance(proof, Optimal | Farkas)
    sense = sense_sign(problem) if isinstance(proof, Optimal) else 1
    y, steps = Vector.of(proof.y), list[str]()
    leaf: Terms = [(0, -y.denominator)] if isinstance(proof, Optimal) else []
    for i, weight in enumerate(y.numerators(problem.row_names)):
        if weight and i in weakened:
            sign = 1 if sense * weight > 0 else -1
            side = problem.row_lower[i] if sign > 0 else problem.row_upper[i]
            terms, bound = [(j, sign * int(a)) for j, a in rows[i].items()], sign * int(side or 0)
            below, above = Side(0, weakened[i].factor, [(i + 1, sign)]), Side(1, 1, [])
            steps.append(step_text.cut(Cut([*terms], bound, terms, bound - 1, below, above)))
            leaf.append((len(rows) + len(steps), abs(weight)))
        else:
            leaf.append((i + 1, sense * weight))
    tree = _tree(model, [*steps, step_text.leaf(leaf)])
    if isinstance(proof, Optimal):
        return Case(model, IntegerOptimal(proof.objective, proof.x, tree))
    return Case(model, IntegerInfeasible(tree))


class Site(NamedTuple):
    """A `demand` is made at `cost` a unit once `charge` is paid, or bought at `markup` more."""

    demand: int
    cost: int
    markup: int
    charge: int
    big_m: int


def fixed_charges(sites: Sequence[Site]) -> Case:
    """Each site opens or buys, whichever is cheaper. One cut a site states that least cost."""
    model, x, total = _site_model(sites, may_buy=True), dict[str, int](), 0
    steps = []
    for k, (demand, cost, markup, charge, big_m) in enumerate(sites):
        is_open = charge < markup * demand
        least = cost * demand + min(charge, markup * demand)
        x |= {f"{'make' if is_open else 'buy'}{k + 1}": demand, f"open{k + 1}": int(is_open)}
        total += least
        closed = Side(1, markup * big_m, [(2 * k + 1, cost + markup), (2 * k + 2, -markup)])
        opened = Side(1, charge, [(2 * k + 1, cost)])
        terms = [(3 * k, cost), (3 * k + 1, charge), (3 * k + 2, cost + markup)]
        steps.append(step_text.cut(Cut([*terms], least, [(3 * k + 1, 1)], 0, closed, opened)))
    cuts = [(2 * len(sites) + k + 1, 1) for k in range(len(sites))]
    tree = _tree(model, [*steps, step_text.leaf([(0, -1), *cuts])])
    return Case(model, IntegerOptimal(Fraction(total), Vector.of(x), tree))


def too_few_sites(sites: Sequence[Site]) -> Case:
    """Nothing can be bought, so every site must open. But one must stay closed."""
    model = _site_model(sites, may_buy=False)
    steps = [
        step_text.tighten([(2 * k + 1, 1), (2 * k + 2, -1)], [NewBound(2 * k + 1, "lower", 1)])
        for k in range(len(sites))
    ]
    tree = _tree(model, [*steps, step_text.leaf([(2 * len(sites) + 1, -1)])])
    return Case(model, IntegerInfeasible(tree))


def _site_model(sites: Sequence[Site], may_buy: bool) -> Problem:
    builder, costs, switches = Builder(), [], []
    for k, site in enumerate(sites, 1):
        make, is_open = builder.column(f"make{k}"), builder.column(f"open{k}", upper=1)
        buy = builder.column(f"buy{k}") if may_buy else 0
        builder.row(f"demand{k}", make + buy >= site.demand)
        builder.row(f"link{k}", make - site.big_m * is_open <= 0)
        costs.append(site.cost * make + site.charge * is_open + (site.cost + site.markup) * buy)
        switches.append(is_open)
    if not may_buy:
        builder.row("budget", sum(switches) <= len(sites) - 1)
    builder.minimize(sum(costs))
    integers = frozenset(f"open{k + 1}" for k in range(len(sites)))
    return replace(builder.build(), integer_columns=integers)


def _tree(model: Problem, steps: list[str]) -> Tree:
    return Tree(rows=model.row_names, columns=model.column_names, steps=Steps(steps))
