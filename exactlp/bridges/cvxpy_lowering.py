"""Have CVXPY restate a problem as an LP or a QP, with its expressions still trees."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.atoms.elementwise.power import Power
from cvxpy.atoms.pnorm import Pnorm
from cvxpy.reductions.chain import Chain
from cvxpy.reductions.cvx_attr2constr import CvxAttr2Constr, lower_value
from cvxpy.reductions.dcp2cone.dcp2cone import Dcp2Cone
from cvxpy.reductions.discrete2mixedint.valinvec2mixedint import Valinvec2mixedint
from cvxpy.reductions.eliminate_zero_sized import EliminateZeroSized
from cvxpy.reductions.eval_params import EvalParams
from cvxpy.reductions.flip_objective import FlipObjective

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt

EQUATIONS = (cp.constraints.Equality, cp.constraints.Zero)
INEQUALITIES = (cp.constraints.Inequality, cp.constraints.NonPos, cp.constraints.NonNeg)
_NOT_A_QP = "CVXPY cannot state this problem as an LP or a convex QP"


def lowered(model: Any) -> tuple[Any, Any]:
    """The restated problem, which minimises, and the chain of reductions that made it."""
    if not model.variables():
        raise InputError("the problem has no variables")
    leaves = model.variables() + model.constants() + model.parameters()
    if any(not leaf.is_real() for leaf in leaves):
        raise InputError("the problem has complex numbers, whose parts have no names")
    if not model.is_dcp():
        raise InputError(f"{_NOT_A_QP}: it does not follow the DCP rules")
    reductions = [EvalParams()]
    if isinstance(model.objective, cp.Maximize):
        reductions.append(FlipObjective())
    if any(isinstance(constraint, cp.FiniteSet) for constraint in model.constraints):
        reductions.append(Valinvec2mixedint())
    reductions += [
        Dcp2Cone(quad_obj=True),
        CvxAttr2Constr(reduce_bounds=True),
        EliminateZeroSized(),
    ]
    chain = Chain(reductions=reductions)
    try:
        with _without_values(model.variables()):
            problem, _ = chain.apply(model)
    except cp.error.ParameterError as error:
        raise InputError(str(error)) from None
    for constraint in problem.constraints:
        if not isinstance(constraint, EQUATIONS + INEQUALITIES):
            cause = f"it needs a constraint of the kind {type(constraint).__name__}"
            raise InputError(f"{_NOT_A_QP}: {squared_norm_advice(model) or cause}")
    return problem, chain


@contextmanager
def _without_values(variables: list[Any]) -> Iterator[None]:
    """CVXPY derives a starting point from the values, and fails at that for some atoms."""
    values = [variable._value for variable in variables]
    try:
        for variable in variables:
            variable._value = None
        yield
    finally:
        for variable, value in zip(variables, values, strict=True):
            variable._value = value


def squared_norm_advice(model: Any) -> str | None:
    nodes = [model.objective]
    while nodes:
        node = nodes.pop()
        nodes += node.args
        is_square = isinstance(node, Power) and node.p.value == 2
        if is_square and isinstance(norm := node.args[0], Pnorm) and norm.p == 2:
            return (
                "a squared norm is stated with a cone; "
                f"for norm(e)**2 write sum_squares(e), here with e = {excerpt(str(norm.args[0]))}"
            )
    return None


def column_positions(model: Any, starts: dict[int, int], chain: Any) -> dict[int, Any]:
    """By each variable's id, an array of its shape that holds columns, or -1 for a fixed zero.

    `starts` gives the first column of each variable that came out of the `chain`.
    """
    replaced, columns = chain.compose_var_id_map(), {}
    for variable in model.variables():
        # A symmetric, diagonal or sparse variable has columns for only some of its entries.
        entries = np.ravel(lower_value(variable, _numbered(variable.shape)), order="F")
        start = starts.get(replaced.get(variable.id, [variable.id])[0])
        positions = np.full(variable.size, -1)
        if start is not None:
            positions[entries] = start + np.arange(len(entries))
        positions = positions.reshape(variable.shape, order="F")
        if variable.attributes["symmetric"]:
            positions = np.maximum(positions, positions.swapaxes(-1, -2))
        columns[variable.id] = positions
    return columns


def row_positions(model: Any, restated: list[Any]) -> dict[int, Any]:
    """By each constraint's id, an array of its shape that holds rows of the `restated` ones."""
    shapes = {constraint.id: constraint.shape for constraint in model.constraints}
    rows, start = {}, 0
    for constraint in restated:
        if constraint.id in shapes and np.prod(shapes[constraint.id]) == constraint.size:
            rows[constraint.id] = _numbered(shapes[constraint.id], start)
        start += constraint.size
    return rows


def _numbered(shape: tuple[int, ...], start: int = 0) -> Any:
    return (start + np.arange(np.prod(shape, dtype=int))).reshape(shape, order="F")
