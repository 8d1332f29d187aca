"""Read a Pyomo model, and what a solver said about it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent

from exactlp.bridges import answers
from exactlp.bridges.pyomo_expressions import Evaluator
from exactlp.bridges.pyomo_results import held_values, stated_status, values_in
from exactlp.bridges.view import View, unsupported
from exactlp.files.solutions.listing import Listing, stated
from exactlp.model.assembler import ProblemAssembler, naming
from exactlp.model.polynomial import Polynomial
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import Floats

_UNDERSTOOD = {pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix}
# Parts of pyomo.dae, which become variables and expressions once the model is discretised.
_NOT_DISCRETISED = ("DerivativeVar", "Integral")
_NO_RESULTS = (
    "The variables' present values were taken as an optimum. For a solver's own status, or an "
    "answer that was not loaded, pass its results: certify(model, results)."
)


class PyomoView(View):
    """The columns are the variables in use, in the order they are met.

    A fixed variable that enters a constraint linearly is a column with equal bounds, so that a
    conflict can name it.
    """

    def __init__(self, model: Any, floats: Floats) -> None:
        _require_algebraic(model)
        self._model, self._assembler = model, ProblemAssembler(floats)
        self._evaluator, self._seen = Evaluator(self._assembler), 0
        self._columns: dict[int, int] = {}
        self.variables: list[Any] = []
        self.constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        objectives = list(model.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise InputError(f"the model has {len(objectives)} active objectives; keep one")
        self.objective = objectives[0] if objectives else None
        goal = {} if self.objective is None else self._goal(self.objective)
        for constraint in self.constraints:
            with naming(f"constraint {constraint.name}"):
                parts = self._row(*constraint.to_bounded_expression())
            self._assembler.row(constraint.name, *parts)
        is_max = self.objective is not None and self.objective.sense == pyo.maximize
        super().__init__(self._assembler.problem(model.name, "max" if is_max else "min", goal))

    def _goal(self, objective: Any) -> Polynomial:
        evaluator = self._evaluator
        with naming(f"objective {objective.name}"):
            return self._in_columns(evaluator.polynomial(objective.expr), keeps_fixed=False)

    def _row(self, lower: Any, body: Any, upper: Any) -> tuple[Polynomial, Any, Any]:
        evaluator = self._evaluator
        terms = self._in_columns(evaluator.polynomial(body), keeps_fixed=True)
        return terms, evaluator.bound(lower), evaluator.bound(upper)

    def _in_columns(self, terms: Polynomial, keeps_fixed: bool) -> Polynomial:
        # A variable whose terms cancel is still a column, since solvers give it a value.
        for k in range(self._seen, len(self._evaluator.variables)):
            if not self._evaluator.variables[k].fixed:
                self._column(k)
        self._seen = len(self._evaluator.variables)
        terms = terms if keeps_fixed else self._evaluator.without_fixed(terms)
        return {tuple(sorted(map(self._column, key))): value for key, value in terms.items()}

    def _column(self, k: int) -> int:
        if k not in self._columns:
            evaluator = self._evaluator
            variable = evaluator.variables[k]
            if variable.fixed:
                lower = upper = evaluator.value(variable)
            elif variable.is_continuous() or variable.is_integer():
                lower, upper = evaluator.bound(variable.lower), evaluator.bound(variable.upper)
            else:
                raise InputError(f"the domain of {excerpt(variable.name)} is not an interval")
            is_integer = variable.is_integer() and not variable.fixed
            self._columns[k] = self._assembler.column(variable.name, lower, upper, is_integer)
            self.variables.append(variable)
        return self._columns[k]

    def answer(self, given: Any, budget: Budget) -> Any:
        """A Pyomo model holds no status, so without its results the point is taken as optimal."""
        if given is None:
            listing = stated("Pyomo model", "optimal")
            listing.is_stated = False
            listing.notes.append(_NO_RESULTS)
            return self._with_values(listing, held_values(self._model, self.variables))
        if not type(given).__module__.startswith("pyomo."):
            return self._with_fixed(given)
        listing = stated("Pyomo result", stated_status(given))
        if listing.status not in ("optimal", None):
            return listing
        values = values_in(given, self._model, self.variables, listing.status == "optimal")
        return self._with_values(listing, values)

    def _with_values(self, listing: Listing, values: Mapping[int, Any]) -> Listing:
        free = [values.get(id(variable)) for variable in self.variables if not variable.fixed]
        if free and all(value is None for value in free):
            return listing
        x = [v.value if v.fixed else values.get(id(v)) for v in self.variables]
        y = [values.get(id(constraint)) for constraint in self.constraints]
        answers.add_point(listing, self.problem, x, self._assembler.floats, from_file=True)
        answers.add_duals(listing, self.problem, y, self._assembler.floats, from_file=True)
        return listing

    def _with_fixed(self, given: Any) -> Any:
        """A point by name need not repeat the fixed variables."""
        names = self.problem.column_names
        if not (isinstance(given, Mapping) and given and given.keys() <= set(names)):
            return given
        fixed = {name: v.value for name, v in zip(names, self.variables, strict=True) if v.fixed}
        return fixed | dict(given)


def _require_algebraic(model: Any) -> None:
    if not isinstance(model, BlockData):
        raise InputError(f"expected a ConcreteModel or a Block, not {type(model).__name__}")
    if not model.parent_component().is_constructed():
        raise InputError("the model is abstract; call create_instance first")
    for kind in model.collect_ctypes(active=True) - _UNDERSTOOD:
        if issubclass(kind, ActiveComponent) or kind.__name__ in _NOT_DISCRETISED:
            for found in model.component_data_objects(kind, active=True):
                raise InputError(
                    f"{excerpt(found.name)} is a {kind.__name__}, which exactlp does not handle"
                )
    for suffix in model.component_objects(pyo.Suffix, active=True):
        if suffix.local_name == "sosno" and suffix.export_enabled() and len(suffix):
            raise unsupported("SOS constraints in a suffix", [suffix.name])
