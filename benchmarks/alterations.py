"""Seeded small changes to a certificate, or to the model or claim that it is about.

Many changed pairs are still valid. That is wanted, since it is where two checkers may differ.
"""

import random
import re
from dataclasses import replace
from fractions import Fraction

from exactlp.trusted.certificates import CrossedBounds, Farkas, Optimal, Unbounded
from exactlp.trusted.claims.implication import ImplicationProof, Refutation, TreeRefutation
from exactlp.trusted.implication import Implication
from exactlp.trusted.integer_certificates import (
    BestPoint,
    IntegerBound,
    IntegerInfeasible,
    IntegerOptimal,
    IntegerUnbounded,
)
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.steps import Steps

TINY = Fraction(1, 10**60)
SWAPS = [("<=", ">="), (">=", "<="), (":-", ":"), (":", ":-")]


def altered(subject, proof, rng: random.Random):
    """A label for the kind of change, and the changed pair."""
    is_claim = isinstance(subject, Implication)
    if rng.random() < 0.35:
        label, subject = (claim if is_claim else model)(subject, rng)
    else:
        label, proof = (verdict if is_claim else certificate)(subject, proof, rng)
    return label, subject, proof


def number(value, rng):
    value, sign = Fraction(value or 0), rng.choice([-1, 1])
    steps = (TINY, Fraction(1, 2), Fraction(1))
    return rng.choice([*(value + sign * step for step in steps), -value, 2 * value, Fraction(0)])


def vector(values, names, rng):
    values, chance = dict(values or {}), rng.random()
    if chance < 0.15:
        factor = rng.choice([2, -1, 0, Fraction(1, 3), TINY])
        return {name: factor * value for name, value in values.items()}
    if chance < 0.2 or not names:
        return values | {"stranger": Fraction(rng.randint(0, 1))}
    name = rng.choice(list(values) if values and chance < 0.6 else list(names))
    return values | {name: number(values.get(name), rng)}


def one_member(members, change, rng):
    members = list(members)
    if members:
        k = rng.randrange(len(members))
        members[k] = change(members[k])
    return tuple(members)


def listing(members, extras, rng):
    """One member dropped, doubled or swapped with another, or one of the extras added."""
    members = list(members)
    how = rng.choice(["drop", "double", "swap", "add"]) if members else "add"
    i, j = (rng.randrange(max(len(members), 1)) for _ in range(2))
    if how == "drop":
        del members[i]
    elif how == "swap":
        members[i], members[j] = members[j], members[i]
    else:
        members.insert(
            rng.choice([i, len(members)]), members[j] if how == "double" else rng.choice(extras)
        )
    return tuple(members)


def model(problem, rng):
    sides = ["row_lower", "row_upper", "column_lower", "column_upper"]
    part = rng.choice(
        [*sides, "cost", "constant", "matrix", "quadratic", "sense", "integer_columns"]
    )
    old, height, width = getattr(problem, part), len(problem.row_names), len(problem.cost)
    if part in sides:
        new = one_member(old, lambda side: None if rng.random() < 0.3 else number(side, rng), rng)
    elif part == "cost":
        new = one_member(old, lambda value: number(value, rng), rng)
    elif part == "constant":
        new = number(old, rng)
    elif part == "sense":
        new = "min" if old == "max" else "max"
    elif part == "integer_columns":
        new = old ^ {rng.choice(problem.column_names)} if old else old
    elif part == "matrix" and height and width:
        added = rng.randrange(height), rng.randrange(width), number(0, rng)
        new = Matrix.from_entries([*old, added])
    elif part == "quadratic" and width:
        i, j, value = rng.randrange(width), rng.randrange(width), number(0, rng)
        new = Matrix.from_entries([*old, (i, j, value), (j, i, value)])
    else:
        new = old
    return f"model: {part}", replace(problem, **{part: new})


def certificate(problem, proof, rng):
    rows, columns = problem.row_names, problem.column_names
    parts = [part for part in ("objective", "x", "y", "ray", "tree") if hasattr(proof, part)]
    part = rng.choice([*parts, *parts, "status"] + ["tree"] * 8 * ("tree" in parts))
    if part == "status" or getattr(proof, part) is None:
        return "status", other_status(problem, proof, rng)
    old = getattr(proof, part)
    if part == "tree":
        label, new = tree(old, rows, columns, rng)
        return label, replace(proof, tree=new)
    names = rows if part == "y" else columns
    new = number(old, rng) if part == "objective" else vector(old, names, rng)
    return part, replace(proof, **{part: new})


def other_status(problem, proof, rng):
    x, y, value = getattr(proof, "x", {}), getattr(proof, "y", {}), getattr(proof, "objective", 0)
    ray = vector({}, problem.column_names, rng)
    if not problem.integer_columns:
        kind, names = rng.choice([("row", problem.row_names), ("column", problem.column_names)])
        crossed = CrossedBounds(kind, rng.choice([*names, "stranger"]))
        return rng.choice([Optimal(value, x, y), Farkas(y), Unbounded(x, ray), crossed])
    if (steps := getattr(proof, "tree", None)) is None:
        return IntegerUnbounded(x, ray)
    best, bound = (
        rng.choice([None, BestPoint(value, x)]),
        rng.choice([None, value, number(value, rng)]),
    )
    partial = IntegerBound(best, bound, rng.choice([steps, steps, None]))
    return rng.choice([partial, partial, IntegerInfeasible(steps), IntegerOptimal(value, x, steps)])


def tree(old, rows, columns, rng):
    part = rng.choice(
        ["rows", "columns", "objective_step", "step_multipliers", "steps", *["step"] * 7]
    )
    lines = list(old.steps.lines())
    if part == "step":
        k = rng.randrange(len(lines)) if lines else 0
        rule = lines[k].split()[0] if lines else "no"
        lines[k : k + 1] = [step(line, rng) for line in lines[k : k + 1]]
        return f"tree: {rule} step", replace(old, steps=Steps(lines))
    if part == "steps":
        j, k = rng.randrange(len(columns) + 1), rng.randint(-2, 2)
        extras = ["leaf", "leaf 0:-1", f"empty {j}", f"branch {j}<={k}", f"branch {j}>={k}"]
        extras += [f"bound 1:{k} | {j}>={k}", f"cut {j}:1 >= {k} | {j}:1 <= {k - 1} | 1 0 | 1 1"]
        new = Steps(listing(lines, extras, rng))
    elif part == "objective_step":
        new = rng.choice([None, number(old.objective_step, rng), number(old.objective_step, rng)])
    elif part == "step_multipliers":
        new = vector(old.step_multipliers, rows, rng)
    else:
        new = listing(getattr(old, part), [*(rows if part == "rows" else columns), "stranger"], rng)
    return f"tree: {part}", replace(old, **{part: new})


def step(line, rng):
    """One number changed, one term dropped or doubled, or one sign turned. It may not parse."""
    chance = rng.random()
    if chance < 0.15:
        return line.replace(*rng.choice(SWAPS), 1)
    terms = list(re.finditer(r" \d+(:|[<>]=)\S+", line))
    if chance < 0.3 and terms:
        found = rng.choice(terms)
        return line[: found.start()] + found[0] * rng.choice([0, 2]) + line[found.end() :]
    if not (numbers := list(re.finditer(r"-?\d+", line))):
        return line + " 1:1"
    found = rng.choice(numbers)
    value = int(found[0])
    new = rng.choice([value + 1, value - 1, 0, 2 * value, -value, f"{2 * value + 1}/2"])
    return f"{line[: found.start()]}{new}{line[found.end() :]}"


def claim(old, rng):
    def relation(given):
        part = rng.choice(["sign", "bound", "terms"])
        if part == "sign":
            return given._replace(sign=rng.choice(["<", "<=", "=", ">=", ">"]))
        if part == "bound" or not old.variables:
            return given._replace(bound=number(given.bound, rng))
        name = rng.choice(old.variables)
        return given._replace(terms={**given.terms, name: number(given.terms.get(name), rng)})

    part = rng.choice(["premises", "goals", "integers"])
    if part == "integers":
        new = old.integers ^ set(rng.sample(old.variables, min(1, len(old.variables))))
    else:
        new = one_member(getattr(old, part), relation, rng)
    return f"claim: {part}", replace(old, **{part: new})


def verdict(subject, proof: ImplicationProof, rng):
    part = rng.choice(["status", "x", "refutations"] + ["refutation"] * 6 * bool(proof.refutations))
    if part == "status":
        return "verdict: status", replace(proof, status=rng.choice(["holds", "vacuous", "fails"]))
    if part == "x":
        return "verdict: x", replace(proof, x=vector(proof.x, subject.variables, rng))
    if part == "refutations":
        new = listing(proof.refutations, [Refutation({}, 1)], rng)
        return "verdict: refutations", replace(proof, refutations=new)
    new = one_member(proof.refutations, lambda old: refutation(subject, old, rng), rng)
    has_tree = any(isinstance(member, TreeRefutation) for member in new)
    return "verdict: a tree" if has_tree else "verdict: a sum", replace(proof, refutations=new)


def refutation(subject, old, rng):
    if isinstance(old, Refutation):
        if rng.random() < 0.3:
            return replace(old, goal=number(old.goal, rng))
        names = [premise.name for premise in subject.premises]
        return replace(old, multipliers=vector(old.multipliers, names, rng))
    if rng.random() < 0.3:
        forms = one_member(old.forms, lambda form: vector(form, subject.variables, rng), rng)
        return replace(old, forms=forms)
    rows = ["f1", "f2", *(f"r{i}" for i in range(1, len(subject.premises) + 3))]
    columns = ["f1", "f2", "margin", *(f"v{j}" for j in range(1, len(subject.variables) + 2))]
    return replace(old, tree=tree(old.tree, rows, columns, rng)[1])
