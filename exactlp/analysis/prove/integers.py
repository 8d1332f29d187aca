"""Branch and bound, for a system whose rational solutions are not whole."""

from __future__ import annotations

import math
from collections.abc import Sequence

from exactlp.analysis.prove.lattice import BoundedForms
from exactlp.analysis.prove.systems import Point, variables_of
from exactlp.model.constraints import Terms
from exactlp.runtime.budget import Budget, OutOfTime
from exactlp.solver.integer.solve import solve_integer
from exactlp.trusted.claims.implication import TreeRefutation
from exactlp.trusted.implication import Comparison, Implication
from exactlp.trusted.integer_certificates import IntegerInfeasible, IntegerOptimal
from exactlp.trusted.integer_implication import margin_problem
from exactlp.trusted.numbers import ONE, ZERO

# The work for a tree of branches and leaves alone, which can be read as a proof by cases.
_PLAIN_WORK = 500
_MOST_IN_LATTICE = 200


def branched(
    claim: Implication, relations: Sequence[Comparison], budget: Budget, work: float = math.inf
) -> Point | TreeRefutation | None:
    """None if the limit of `work` is reached."""
    budget.report("branching on the integers")
    used = [name for name in variables_of(relations) if name in claim.integers]
    forms: list[Terms] = [{name: ONE} for name in used]
    lattice = None
    if len(claim.variables) <= _MOST_IN_LATTICE and not _are_boxed(used, relations):
        lattice = BoundedForms(relations, claim.integers, budget)
        forms = lattice.forms if len(lattice.forms) < len(used) else forms
    problem = margin_problem(claim.variables, claim.integers, relations, forms)
    for is_plain, limit in (True, min(work, _PLAIN_WORK)), (False, work):
        result = solve_integer(problem, budget, work_limit=limit, plain=is_plain)
        found = result.certificate
        best = found if isinstance(found, IntegerOptimal) else result.best
        if best is not None and best.objective > 0:
            columns = zip(claim.variables, problem.column_names, strict=False)
            point = {name: best.x.get(column, ZERO) for name, column in columns}
            return point if lattice is None else lattice.completed(point)
        if isinstance(found, IntegerOptimal | IntegerInfeasible):
            return TreeRefutation(tuple(forms), found.tree)
        budget.tick()
    if work == math.inf:
        raise OutOfTime
    return None


def _are_boxed(names: list[str], relations: Sequence[Comparison]) -> bool:
    """Whether each of these variables has both bounds, each as a relation of its own."""
    sides = set()
    for relation in relations:
        if len(relation.terms) == 1:
            ((name, a),) = relation.terms.items()
            signs = (True, False) if relation.sign == "=" else (a * relation.direction > 0,)
            sides |= {(name, is_lower) for is_lower in signs}
    return all((name, True) in sides and (name, False) in sides for name in names)
