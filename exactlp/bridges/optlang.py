"""Read an optlang model, whichever solver is behind it.

optlang keeps a symbolic copy of the model, which can fall behind. The solver's own copy counts.
"""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterator
from typing import Any

from exactlp.bridges import answers
from exactlp.bridges.symbolic import polynomial
from exactlp.bridges.view import View, unsupported
from exactlp.files.solutions.listing import Listing, stated
from exactlp.model.assembler import ProblemAssembler
from exactlp.model.polynomial import Polynomial, total
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import Floats, to_fraction
from exactlp.trusted.problem import Problem


class OptlangView(View):
    source = "optlang model"

    def __init__(self, model: Any, floats: Floats) -> None:
        model.update()
        self._model, self._floats = model, floats
        self._interface = model.interface.__name__.removeprefix("optlang.")
        read = _from_glpk if self._interface.startswith("glpk") else _from_expressions
        super().__init__(read(model, ProblemAssembler(floats)))

    def answer(self, given: Any, budget: Budget) -> Any:
        if given is not None:
            return given
        model = self._model
        listing = stated(self.source, model.status or "not solved")
        if listing.status == "optimal":
            listing.objective = to_fraction(model.objective.value, self._floats)
            answers.add_point(listing, self.problem, self._point(), self._floats)
            if self.problem.row_names and not self.problem.integer_columns:
                with contextlib.suppress(NotImplementedError):  # some solvers have no duals
                    self._add_duals(listing, list(model.shadow_prices.values()))
        return listing

    def _point(self) -> list[Any]:
        return list(self._model.primal_values.values())

    def _add_duals(self, listing: Listing, y: list[Any]) -> None:
        # This interface gives a QP to OSQP, and hands on its multipliers with their sign.
        if self._interface == "hybrid_interface" and self.problem.quadratic and None not in y:
            y = [-value for value in y]
        answers.add_duals(listing, self.problem, y, self._floats)


def _from_expressions(model: Any, assembler: ProblemAssembler) -> Problem:
    columns = {
        variable: assembler.column(
            variable.name, variable.lb, variable.ub, variable.type != "continuous"
        )
        for variable in model.variables
    }
    for constraint in model.constraints:
        place = f"constraint {constraint.name}"
        if constraint.indicator_variable is not None:
            raise InputError(f"{excerpt(place)} has an indicator, which is not linear")
        body = polynomial(constraint.expression, columns, assembler, place)
        assembler.row(constraint.name, body, constraint.lb, constraint.ub)
    with _refreshed(model.objective) as expression:
        goal = polynomial(expression, columns, assembler, "the objective")
    if hasattr(model, "_objective_offset"):  # some interfaces leave it out when they refresh
        goal = goal | {(): assembler.number(model._objective_offset)}
    goal = total([goal, {(): assembler.number(_solvers_own_constant(model))}])
    return assembler.problem(model.name or "", model.objective.direction, goal)


@contextlib.contextmanager
def _refreshed(objective: Any) -> Iterator[Any]:
    """The expression as the solver has it. optlang's own copy is put back afterwards."""
    saved = dict(vars(objective))
    objective._expression_expired = True
    try:
        yield objective.expression
    finally:
        vars(objective).clear()
        vars(objective).update(saved)


def _solvers_own_constant(model: Any) -> float:
    """A model that was made from a solver's own can hold more than optlang knows of."""
    native, interface = model.problem, model.interface.__name__
    if interface == "optlang.gurobi_interface":
        from exactlp.bridges.gurobi import require_plain

        native.update()
        require_plain(native)
        return float(native.ObjCon)
    if interface == "optlang.cplex_interface":
        for feature, part in (
            ("SOS constraints", native.SOS),
            ("indicator constraints", native.indicator_constraints),
            ("quadratic constraints", native.quadratic_constraints),
            ("piecewise-linear constraints", native.pwl_constraints),
        ):
            if part.get_num():
                raise unsupported(feature)
        if native.multiobj.get_num() > 1:
            raise unsupported("several objectives")
        return float(native.objective.get_offset())
    return 0


def _from_glpk(model: Any, assembler: ProblemAssembler) -> Problem:
    import swiglpk as glpk

    native, width = model.problem, len(model.variables)
    constant = getattr(model, "_objective_offset", 0)
    goal: list[Polynomial] = [
        {(): assembler.number(part)} for part in (constant, glpk.glp_get_obj_coef(native, 0))
    ]
    columns = {}
    for variable in model.variables:
        k = glpk.glp_find_col(native, variable.name)
        lower = _bound(glpk.glp_get_col_lb(native, k), variable.lb)
        upper = _bound(glpk.glp_get_col_ub(native, k), variable.ub)
        is_integer = glpk.glp_get_col_kind(native, k) != glpk.GLP_CV
        j = columns[k] = assembler.column(variable.name, lower, upper, is_integer)
        goal.append({(j,): assembler.number(glpk.glp_get_obj_coef(native, k))})
    if (width, len(model.constraints)) != (
        glpk.glp_get_num_cols(native),
        glpk.glp_get_num_rows(native),
    ):
        raise unsupported("rows or columns that were added to GLPK behind optlang")
    indices, values = glpk.intArray(width + 1), glpk.doubleArray(width + 1)
    for constraint in model.constraints:
        i = glpk.glp_find_row(native, constraint.name)
        count = glpk.glp_get_mat_row(native, i, indices, values)
        body: Polynomial = {
            (columns[indices[k]],): assembler.number(values[k]) for k in range(1, count + 1)
        }
        lower = _bound(glpk.glp_get_row_lb(native, i), constraint.lb)
        upper = _bound(glpk.glp_get_row_ub(native, i), constraint.ub)
        assembler.row(constraint.name, body, lower, upper)
    is_max = glpk.glp_get_obj_dir(native) == glpk.GLP_MAX
    return assembler.problem(model.name or "", "max" if is_max else "min", total(goal))


def _bound(held: float, written: Any) -> Any:
    """GLPK gives the largest double for no bound. optlang may hold the fraction behind a double."""
    if abs(held) >= sys.float_info.max:
        return None
    return written if written is not None and float(written) == held else held
