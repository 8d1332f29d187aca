"""Read a Pyomo model.

Pyomo's own linear representation adds and multiplies in floats, so that 0.1*y + 0.2*y is not 0.3*y.
Here the expression trees are evaluated in rationals.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import pyomo.environ as pyo
from pyomo.core import expr
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.core.expr.visitor import StreamBasedExpressionVisitor

from exactlp.bridges import answers
from exactlp.bridges.view import View
from exactlp.files.solutions.listing import stated
from exactlp.model.assembler import ProblemAssembler, naming
from exactlp.model.polynomial import Polynomial, constant_of, power, product, scaled, total
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, Floats, infinite_sign

_UNDERSTOOD = {pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix}
# The words of Pyomo's two solver interfaces, where they differ from ours.
_STATUSES = {
    "convergenceCriteriaSatisfied": "optimal",
    "globallyOptimal": "optimal",
    "locallyOptimal": "optimal",
    "provenInfeasible": "infeasible",
    "locallyInfeasible": "infeasible",
    "infeasibleOrUnbounded": "infeasible or unbounded",
}


class PyomoView(View):
    """The columns are the variables that are in use and not fixed, in the order they are met."""

    def __init__(self, model: Any, floats: Floats) -> None:
        _require_algebraic(model)
        self._model, self._assembler = model, ProblemAssembler(floats)
        self._columns: dict[int, int] = {}
        self.variables: list[Any] = []
        self.constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        objectives = list(model.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise InputError(f"the model has {len(objectives)} active objectives; keep one")
        self.objective = objectives[0] if objectives else None
        goal: Polynomial = {}
        if self.objective is not None:
            with naming(f"objective {self.objective.name}"):
                goal = self._polynomial(self.objective.expr)
        for constraint in self.constraints:
            with naming(f"constraint {constraint.name}"):
                lower, body, upper = constraint.to_bounded_expression()
                parts = self._polynomial(body), self._bound(lower), self._bound(upper)
            self._assembler.row(constraint.name, *parts)
        is_max = self.objective is not None and self.objective.sense == pyo.maximize
        super().__init__(self._assembler.problem(model.name, "max" if is_max else "min", goal))

    def _polynomial(self, expression: Any) -> Polynomial:
        is_inner, leaf = self._visit(None, expression, 0)
        if is_inner:
            visitor = StreamBasedExpressionVisitor(beforeChild=self._visit, exitNode=self._combine)
            leaf = visitor.walk_expression(expression)
        return leaf

    def _visit(self, _parent: Any, node: Any, _position: int) -> tuple[bool, Polynomial]:
        """Whether to descend into a node, and if not, its value."""
        if not hasattr(node, "is_expression_type"):
            return False, {(): self._assembler.number(node)}
        if node.is_expression_type():
            return True, {}
        if node.is_variable_type() and not node.fixed:
            return False, {(self._column(node),): ONE}
        return False, {(): self._value(node)}

    def _combine(self, node: Any, parts: list[Polynomial]) -> Polynomial:
        if isinstance(node, expr.SumExpression):
            return total(parts)
        if isinstance(node, expr.ProductExpression):
            return product(*parts)
        if isinstance(node, expr.NegationExpression):
            return scaled(parts[0], -ONE)
        if isinstance(node, expr.DivisionExpression):
            return product(parts[0], power(parts[1], -ONE))
        if node.is_named_expression_type():
            return parts[0]
        values = list(map(constant_of, parts))
        is_constant = None not in values
        if isinstance(node, expr.PowExpression):
            exponent = values[1]
            if not is_constant or (exponent is not None and exponent.denominator == 1):
                return power(parts[0], exponent)
        if isinstance(node, expr.Expr_ifExpression) and values[0] is not None:
            return parts[1 if values[0] else 2]
        if not is_constant:
            raise InputError(f"{excerpt(str(node))} is not linear or quadratic")
        # Such as max, abs or sqrt of data: exact where Python's own function is, else a double.
        return {(): self._assembler.number(node._apply_operation(values))}

    def _value(self, leaf: Any) -> Fraction:
        if (value := pyo.value(leaf, exception=False)) is None:
            raise InputError(f"{excerpt(str(leaf))} has no value")
        return self._assembler.number(value)

    def _bound(self, bound: Any) -> Any:
        if bound is None:
            return None
        if infinite_sign(estimate := pyo.value(bound, exception=False)):
            return estimate
        if (value := constant_of(self._polynomial(bound))) is None:
            raise InputError("a side of a ranged constraint holds a variable")
        return value

    def _column(self, variable: Any) -> int:
        if id(variable) not in self._columns:
            if not variable.is_continuous() and not variable.is_integer():
                raise InputError(f"the domain of {excerpt(variable.name)} is not an interval")
            lower, upper = self._bound(variable.lower), self._bound(variable.upper)
            column = self._assembler.column(variable.name, lower, upper, variable.is_integer())
            self._columns[id(variable)] = column
            self.variables.append(variable)
        return self._columns[id(variable)]

    def answer(self, given: Any, budget: Budget) -> Any:
        """A Pyomo model holds no status, so without its results the point is taken as optimal."""
        status, source = "optimal", "Pyomo model"
        if given is not None:
            if not type(given).__module__.startswith("pyomo."):
                return given
            holder = given if hasattr(given, "termination_condition") else given.solver
            name = holder.termination_condition.name
            status, source = _STATUSES.get(name, name), "Pyomo result"
        listing = stated(source, status)
        if listing.status == "optimal":
            x, floats = [variable.value for variable in self.variables], self._assembler.floats
            answers.add_point(listing, self.problem, x, floats, from_file=True)
            duals = self._model.component("dual")
            if isinstance(duals, pyo.Suffix) and duals.import_enabled():
                y = [duals.get(constraint) for constraint in self.constraints]
                answers.add_duals(listing, self.problem, y, floats, from_file=True)
        return listing


def _require_algebraic(model: Any) -> None:
    if not isinstance(model, BlockData):
        raise InputError(f"expected a ConcreteModel or a Block, not {type(model).__name__}")
    if not model.parent_component().is_constructed():
        raise InputError("the model is abstract; call create_instance first")
    for kind in model.collect_ctypes(active=True) - _UNDERSTOOD:
        if issubclass(kind, ActiveComponent):
            for found in model.component_data_objects(kind, active=True):
                raise InputError(
                    f"{excerpt(found.name)} is a {kind.__name__}, which exactlp does not handle"
                )
