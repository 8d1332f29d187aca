"""Read an optlang model, whichever solver is behind it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from exactlp.bridges import answers
from exactlp.bridges.symbolic import polynomial
from exactlp.bridges.view import View
from exactlp.files.solutions.listing import Listing, stated
from exactlp.model.assembler import ProblemAssembler
from exactlp.model.polynomial import Polynomial
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import Floats, to_fraction


class OptlangView(View):
    source = "optlang model"

    def __init__(self, model: Any, floats: Floats) -> None:
        model.update()
        self._model, self._floats, assembler = model, floats, ProblemAssembler(floats)
        columns = {
            variable: assembler.column(
                variable.name, variable.lb, variable.ub, variable.type != "continuous"
            )
            for variable in model.variables
        }
        is_glpk = model.interface.__name__ == "optlang.glpk_interface"
        bodies = (
            _glpk_rows(model, assembler) if is_glpk else _symbolic_rows(model, columns, assembler)
        )
        for constraint, body in zip(model.constraints, bodies, strict=True):
            assembler.row(constraint.name, body, constraint.lb, constraint.ub)
        goal = polynomial(model.objective.expression, columns, assembler, "the objective")
        super().__init__(assembler.problem(model.name or "", model.objective.direction, goal))

    def answer(self, given: Any, budget: Budget) -> Any:
        if given is not None:
            return given
        model = self._model
        listing = stated(self.source, model.status or "not solved")
        if listing.status == "optimal":
            listing.objective = to_fraction(model.objective.value, self._floats)
            answers.add_point(listing, self.problem, self._point(), self._floats)
            self._add_duals(listing)
        return listing

    def _point(self) -> list[Any]:
        return list(self._model.primal_values.values())

    def _add_duals(self, listing: Listing) -> None:
        if self.problem.integer_columns:
            return
        try:
            y = list(self._model.shadow_prices.values())
        except NotImplementedError:  # some of optlang's solvers have no duals
            return
        answers.add_duals(listing, self.problem, y, self._floats)


def _symbolic_rows(
    model: Any, columns: dict[Any, int], assembler: ProblemAssembler
) -> Iterator[Polynomial]:
    for constraint in model.constraints:
        place = f"constraint {constraint.name}"
        if constraint.indicator_variable is not None:
            raise InputError(f"{excerpt(place)} has an indicator, which is not linear")
        yield polynomial(constraint.expression, columns, assembler, place)


def _glpk_rows(model: Any, assembler: ProblemAssembler) -> Iterator[Polynomial]:
    """From GLPK's own matrix. Asking optlang would build a sympy expression for each row."""
    import swiglpk as glpk

    matrix, width = model.problem, len(model.variables)
    columns = {glpk.glp_find_col(matrix, v.name): j for j, v in enumerate(model.variables)}
    indices, values = glpk.intArray(width + 1), glpk.doubleArray(width + 1)
    for constraint in model.constraints:
        row = glpk.glp_find_row(matrix, constraint.name)
        count = glpk.glp_get_mat_row(matrix, row, indices, values)
        yield {(columns[indices[k]],): assembler.number(values[k]) for k in range(1, count + 1)}
