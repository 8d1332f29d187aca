"""One Lean file: the proved checker, the data, and theorems that the kernel checks by running it.

For a small model or claim, the theorems are restated in its own names and inequalities.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exactlp.files.export.statement import Statement
from exactlp.files.lean import sources
from exactlp.files.lean.data import Case, curvature, transcribed
from exactlp.files.lean.text import escaped, identifier, number, signed_sum, term
from exactlp.model.weighted_sums import VERDICTS
from exactlp.trusted.claims.implication import ImplicationProof
from exactlp.trusted.errors import FormatWarning
from exactlp.trusted.implication import Comparison, Implication
from exactlp.trusted.numbers import Bound
from exactlp.trusted.problem import Problem

# The most variables, constraints and nonzeros, together, that are written out as inequalities.
SMALL = 1000
# With more characters of data than this, Lean takes minutes.
_SLOW = 300_000
_MODULES = {
    "Certificate": "Certificates",
    "IntegerCertificate": "IntegerCertificates",
    "Verdict": "Implications",
}
_SIGNS = {"<": "<", "<=": "≤", "=": "=", ">=": "≥", ">": ">"}
_CLAIMS = {"holds": "claim.Holds", "vacuous": "claim.Vacuous", "fails": "¬ claim.Holds"}
DATA_HEADING = "/-! # The data -/"
THEOREM_HEADING = "/-! # The theorem -/"


class _Variables:
    """The ways in which the script lists the variables. A user's name occurs only in statements."""

    def __init__(self, names: Sequence[str]) -> None:
        self.symbols = {name: identifier(name) for name in names}
        self.named = "".join(f" {symbol}" for symbol in self.symbols.values())
        self.binder = f" ({self.named[1:]} : Rat)" if names else ""
        self.every = f"∀{self.named} : Rat,\n    " if names else ""
        self.some = f"∃{self.named} : Rat,\n    " if names else ""
        self.of_x = "".join(f" (x {j})" for j in range(len(names)))
        self.witnesses = "".join(f"x {j}, " for j in range(len(names)))
        local = [f"x{j}" for j in range(len(names))]
        self.intro = f"  intro {' '.join([*local, 'h'])}\n"
        self.intro += f"  let x := ExactLP.point [{', '.join(local)}]"

    def linear(self, terms: Mapping[str, Fraction]) -> str:
        return signed_sum((a, self.symbols[name]) for name, a in terms.items())

    def definition(self, name: str, conditions: Sequence[tuple[str, str]]) -> str:
        """Each condition comes with the name for its comment."""
        body = [f"  {text} ∧" + (label and f" -- {escaped(label)}") for text, label in conditions]
        return "\n".join([f"def {name}{self.binder} : Prop :=", *body, "  True\n"])


def lines(statement: Statement, certificate: Any) -> Iterator[str]:
    problem, status = statement.problem, certificate.status
    case = transcribed(problem, certificate)
    yield from _checked(case, f"the model is {status}", "model", "Model")
    size = len(problem.cost) + len(problem.row_names) + len(problem.matrix) + len(problem.quadratic)
    value = f" ({number(Fraction(certificate.objective))})" if status == "optimal" else ""
    yield _certified(case, "model", f"model.{status.title()}{value}")
    if size > SMALL:
        yield from _numbering(problem.column_names)
        return
    variables = _Variables(problem.column_names)
    yield from _model_definitions(statement, variables, status != "infeasible")
    if status == "optimal":
        yield from _optimal(problem, variables, number(Fraction(certificate.objective)))
    elif status == "unbounded":
        yield from _unbounded(problem, variables)
    else:
        yield f"theorem infeasible : {variables.every}¬ feasible{variables.named} := by"
        yield f"{variables.intro}\n  exact certified x ((feasible_iff x).2 h)\n"
        yield "#print axioms infeasible"


def _checked(case: Case, verdict: str, name: str, kind: str) -> Iterator[str]:
    subject, certificate = term(case.subject), term(case.certificate)
    if len(subject) + len(certificate) > _SLOW:
        message = "Lean may take very long over a proof this large; `check --verified` is quick"
        warnings.warn(message, FormatWarning, stacklevel=2)
    yield f"-- Written by exactlp for Lean 4. If `lean` accepts this file, {verdict}."
    yield '-- Read "The theorem" at its end. Before that come a proved checker, and its data.\n'
    yield sources.standalone(_MODULES[case.kind], "Statements")
    yield f"{DATA_HEADING}\nset_option maxHeartbeats 0\nset_option maxRecDepth 1000000"
    yield "set_option linter.unusedVariables false"
    yield "set_option linter.unusedSimpArgs false\nopen ExactLP (Whole)\n"
    yield f"noncomputable def {name} : ExactLP.{kind} :=\n  {subject}\n"
    yield f"noncomputable def certificate : ExactLP.{case.kind} := {certificate}\n"
    yield f"{THEOREM_HEADING}\n"


def _certified(case: Case, name: str, claim: str, part: str = "") -> str:
    proof = f"(ExactLP.{case.kind}.sound {name} certificate (by decide +kernel)){part}"
    return f"theorem certified : {claim} :=\n  {proof}\n"


def _numbering(names: Sequence[str]) -> Iterator[str]:
    yield "-- This is too large to write out. The specification at the top says what it means."
    yield from (f"-- variable {j}: {escaped(name)}" for j, name in enumerate(names))
    yield "#print axioms certified"


def _within(text: str, lower: Bound, upper: Bound) -> list[str]:
    if lower is not None and upper is not None:
        low, high = number(lower), number(upper)
        return [f"{text} = {low}" if lower == upper else f"{low} ≤ {text} ∧ {text} ≤ {high}"]
    sides = ("≥", lower), ("≤", upper)
    return [f"{text} {sign} {number(side)}" for sign, side in sides if side is not None]


def _model_definitions(
    statement: Statement, variables: _Variables, has_objective: bool
) -> Iterator[str]:
    problem, symbols = statement.problem, list(variables.symbols.values())
    conditions = []
    for j, name in enumerate(problem.column_names):
        texts = _within(symbols[j], problem.column_lower[j], problem.column_upper[j])
        texts += [f"Whole {symbols[j]}"] if name in problem.integer_columns else []
        conditions += [(text, "") for text in texts]
    for i, row in enumerate(problem.matrix.by_row(len(problem.row_names))):
        left = signed_sum((a, symbols[j]) for j, a in sorted(row.items()))
        texts = _within(left, problem.row_lower[i], problem.row_upper[i])
        conditions += [(text, problem.row_names[i]) for text in texts]
    yield variables.definition("feasible", conditions)
    yield f"theorem feasible_iff (x) : model.Feasible x ↔ feasible{variables.of_x} := by"
    yield "  write_out model feasible\n"
    if has_objective:
        terms = [(problem.constant, "")] if problem.constant else []
        terms += [(c, variables.symbols[name]) for name, c in statement.cost.items()]
        terms += [(q, f"{symbols[i]} * {symbols[j]}") for i, j, q in curvature(problem)]
        yield f"def objective{variables.binder} : Rat :=\n  {signed_sum(terms)}\n"
        yield f"theorem objective_eq (x) : model.objective x = objective{variables.of_x} := by"
        yield "  write_out model objective\n"


def _optimal(problem: Problem, variables: _Variables, value: str) -> Iterator[str]:
    feasible, objective = f"feasible{variables.named}", f"objective{variables.named}"
    yield f"theorem attained : {variables.some}{feasible} ∧ {objective} = {value} := by"
    yield "  have ⟨x, h, eq⟩ := certified.1"
    yield f"  exact ⟨{variables.witnesses}(feasible_iff x).1 h, (objective_eq x).symm.trans eq⟩\n"
    no_better = f"{objective} {'≥' if problem.sense == 'min' else '≤'} {value}"
    yield f"theorem nothing_is_better : {variables.every}{feasible} → {no_better} := by"
    yield f"{variables.intro}\n  have bound := certified.2 x ((feasible_iff x).2 h)"
    yield "  rw [objective_eq] at bound\n  exact Rat.not_lt.1 bound\n"
    yield "#print axioms attained\n#print axioms nothing_is_better"


def _unbounded(problem: Problem, variables: _Variables) -> Iterator[str]:
    better = f"objective{variables.named} {'<' if problem.sense == 'min' else '>'} target"
    claim = f"{variables.some}feasible{variables.named} ∧ {better}"
    yield f"theorem unbounded : ∀ target : Rat, {claim} := by"
    yield "  intro target\n  have ⟨x, h, better⟩ := certified target\n  rw [objective_eq] at better"
    yield f"  exact ⟨{variables.witnesses}(feasible_iff x).1 h, better⟩\n"
    yield "#print axioms unbounded"


def claim_lines(claim: Implication, proof: ImplicationProof) -> Iterator[str]:
    case = transcribed(claim, proof)
    yield from _checked(case, VERDICTS[proof.status], "claim", "Implication")
    part = ".1" if proof.status == "holds" else ""
    yield _certified(case, "claim", _CLAIMS[proof.status], part)
    relations = (*claim.premises, *claim.goals)
    if len(claim.variables) + sum(1 + len(relation.terms) for relation in relations) > SMALL:
        yield from _numbering(claim.variables)
        return
    variables = _Variables(claim.variables)
    yield from _claim_definitions(claim, variables)
    premises, goal = f"premises{variables.named}", f"goal{variables.named}"
    if proof.status == "holds":
        yield f"theorem holds : {variables.every}{premises} → {goal} := by\n{variables.intro}"
        yield "  exact (goal_iff x).1 (certified x ((premises_iff x).2 h))\n"
    elif proof.status == "vacuous":
        yield f"theorem vacuous : {variables.every}¬ {premises} := by\n{variables.intro}"
        yield "  exact certified x ((premises_iff x).2 h)\n"
    else:
        yield f"theorem fails : {variables.some}{premises} ∧ ¬ {goal} := by"
        yield "  have ⟨x, wrong⟩ := Classical.not_forall.1 certified"
        yield "  have ⟨h, missed⟩ := Classical.not_imp.1 wrong"
        yield f"  exact ⟨{variables.witnesses}(premises_iff x).1 h, mt (goal_iff x).2 missed⟩\n"
    yield f"#print axioms {proof.status}"


def _claim_definitions(claim: Implication, variables: _Variables) -> Iterator[str]:
    def written(relation: Comparison) -> tuple[str, str]:
        name, terms, sign, bound = relation
        return f"{variables.linear(terms)} {_SIGNS[sign]} {number(bound)}", name

    whole = [(f"Whole {s}", "") for name, s in variables.symbols.items() if name in claim.integers]
    yield variables.definition("premises", [*whole, *map(written, claim.premises)])
    yield variables.definition("goal", list(map(written, claim.goals)))
    yield f"theorem premises_iff (x) : claim.Premises x ↔ premises{variables.of_x} := by"
    yield "  write_out claim premises\n"
    yield f"theorem goal_iff (x) : (∀ g ∈ claim.goals, g.Holds x) ↔ goal{variables.of_x} := by"
    yield "  write_out claim goal\n"
