"""Read a `gurobipy.Model`."""

from __future__ import annotations

import math
from typing import Any

import gurobipy
from gurobipy import GRB

from exactlp.bridges import answers
from exactlp.bridges.view import View, unsupported
from exactlp.files.solutions.listing import stated
from exactlp.model.assembler import ProblemAssembler
from exactlp.model.polynomial import Polynomial, total
from exactlp.runtime.budget import Budget
from exactlp.trusted.numbers import Floats, to_fraction

# Gurobi takes a bound or a right side of this size as infinite.
_INFINITE = 1e20
_STATUSES = {getattr(GRB.Status, name): name for name in dir(GRB.Status) if name.isupper()} | {
    GRB.INF_OR_UNBD: "infeasible or unbounded",
    GRB.LOADED: "not solved",
}
_GENERAL_KINDS = {
    getattr(GRB, name): name.removeprefix("GENCONSTR_").lower()
    for name in dir(GRB)
    if name.startswith("GENCONSTR_")
} | {GRB.GENCONSTR_PWL: "piecewise-linear", GRB.GENCONSTR_NL: "nonlinear"}


class GurobiView(View):
    """Pending changes are applied first, as `optimize` would apply them."""

    def __init__(self, model: Any, floats: Floats) -> None:
        model.update()
        require_plain(model)
        self._model, assembler = model, ProblemAssembler(floats)
        self._floats = floats
        for variable in model.getVars():
            lower, upper = _bound(variable.LB), _bound(variable.UB)
            if variable.VType == GRB.BINARY:
                lower, upper = max(lower, 0), min(upper, 1)
            assembler.column(variable.VarName, lower, upper, variable.VType != GRB.CONTINUOUS)
        for constraint in model.getConstrs():
            side, sense = _bound(constraint.RHS), constraint.Sense
            lower_side = None if sense == GRB.LESS_EQUAL else side
            upper_side = None if sense == GRB.GREATER_EQUAL else side
            body = _terms(model.getRow(constraint), assembler)
            assembler.row(constraint.ConstrName, body, lower_side, upper_side)
        objective = _terms(model.getObjective(), assembler)
        is_max = model.ModelSense == GRB.MAXIMIZE
        super().__init__(assembler.problem(model.ModelName, "max" if is_max else "min", objective))

    def answer(self, given: Any, budget: Budget) -> Any:
        if given is not None:
            return given
        model, problem = self._model, self.problem
        listing = stated("gurobipy model", _STATUSES.get(model.Status, str(model.Status)))
        if model.SolCount and listing.status in ("optimal", None):
            listing.objective = to_fraction(model.ObjVal, self._floats)
            answers.add_point(listing, problem, model.getAttr("X", model.getVars()), self._floats)
            if listing.status == "optimal" and not model.IsMIP:
                y = model.getAttr("Pi", model.getConstrs())
                answers.add_duals(listing, problem, y, self._floats)
        return listing


def require_plain(model: Any) -> None:
    """Refuse all but linear rows, bounds, integers, and one linear or quadratic objective."""
    if model.NumSOS:
        raise unsupported("SOS constraints")
    if model.NumQConstrs:
        raise unsupported("quadratic constraints", _named(model, "QCName", model.getQConstrs()))
    if general := model.getGenConstrs():
        kind = general[0].GenConstrType
        alike = [each for each in general if each.GenConstrType == kind]
        raise unsupported(
            f"{_GENERAL_KINDS[kind]} constraints", _named(model, "GenConstrName", alike)
        )
    if getattr(model, "NumNLConstrs", 0):
        raise unsupported("nonlinear constraints")
    if model.NumPWLObjVars:
        found = [variable.VarName for variable in model.getVars() if model.getPWLObj(variable)]
        raise unsupported("a piecewise-linear objective", found)
    if model.IsMultiObj:
        raise unsupported("several objectives, from setObjectiveN")
    if not isinstance(model.getObjective(), gurobipy.LinExpr | gurobipy.QuadExpr):
        raise unsupported("a nonlinear objective")
    if model.NumScenarios:
        raise unsupported("several scenarios")
    if model.Params.LazyConstraints:
        raise unsupported("lazy constraints in a callback, by its parameter LazyConstraints")
    for kind, feature in ((GRB.SEMICONT, "semi-continuous"), (GRB.SEMIINT, "semi-integer")):
        if found := [variable.VarName for variable in model.getVars() if variable.VType == kind]:
            raise unsupported(f"{feature} variables", found)


def _named(model: Any, attribute: str, members: list[Any]) -> list[str]:
    return [name for name in model.getAttr(attribute, members) if name]


def _bound(value: float) -> float:
    return value if abs(value) < _INFINITE else math.copysign(math.inf, value)


def _terms(expression: Any, assembler: ProblemAssembler) -> Polynomial:
    parts: list[Polynomial] = []
    if isinstance(expression, gurobipy.QuadExpr):
        for k in range(expression.size()):
            pair = sorted((expression.getVar1(k).index, expression.getVar2(k).index))
            parts.append({tuple(pair): assembler.number(expression.getCoeff(k))})
        expression = expression.getLinExpr()
    for k in range(expression.size()):
        parts.append({(expression.getVar(k).index,): assembler.number(expression.getCoeff(k))})
    return total([*parts, {(): assembler.number(expression.getConstant())}])
