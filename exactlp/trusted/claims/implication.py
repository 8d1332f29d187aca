"""The claim that an implication holds, holds vacuously, or fails.

Write each relation with its greater side on the left. Linear relations have no common solution
exactly if some weighted sum of them, with no negative weight on an inequality, cancels every
variable and reads 0 ≥ b with b > 0, or 0 > 0 (Motzkin's transposition theorem, 1936). An
implication holds if the premises contradict each way for a goal to be false.

An inequality in integer variables alone is rounded first. Where that is not enough, a branch and
bound tree takes the place of the sum.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Literal

from exactlp.trusted.arithmetic import Values, compare, dot
from exactlp.trusted.certificates import Proof
from exactlp.trusted.claims.integer import check_integer_bound
from exactlp.trusted.conditions import Axis, Constraints, Tick, as_part, dual_bound
from exactlp.trusted.digits import brief, brief_text
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.implication import Comparison, Implication
from exactlp.trusted.integer_certificates import IntegerBound, Tree
from exactlp.trusted.integer_implication import margin_problem, rounded
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.messages import counted, excerpt
from exactlp.trusted.numbers import ZERO, to_fraction
from exactlp.trusted.vector import Vector


@dataclass(frozen=True)
class Refutation:
    """Weights that add up to a contradiction: on premises by name, and on the denied `goal`."""

    multipliers: Mapping[str, Fraction]
    goal: Fraction = ZERO

    def __post_init__(self) -> None:
        object.__setattr__(self, "multipliers", Vector.of(self.multipliers))
        object.__setattr__(self, "goal", to_fraction(self.goal))


@dataclass(frozen=True)
class TreeRefutation:
    """A tree for the `margin_problem` with these `forms`, which shows that no margin is above 0."""

    forms: tuple[Mapping[str, Fraction], ...]
    tree: Tree


@dataclass(frozen=True, kw_only=True)
class ImplicationProof(Proof):
    """What each status needs:

    holds     a refutation for each denial of a goal; `x`, if given, meets the premises
    vacuous   one refutation, of the premises alone
    fails     `x` meets the premises, and misses a goal
    """

    claim: ClassVar[str] = "implication"
    status: Literal["holds", "vacuous", "fails"]
    refutations: tuple[Refutation | TreeRefutation, ...] = ()
    x: Mapping[str, Fraction] | None = None


def check_implication(implication: Implication, claim: ImplicationProof, tick: Tick) -> None:
    if claim.status == "fails":
        x = _example(implication, claim.x or {})
        if all(_meets(implication, x, implication.goals)):
            raise InvalidCertificate("the counterexample meets the goal")
        return
    if claim.x is not None:
        _example(implication, claim.x)
    denials = (None,) if claim.status == "vacuous" else implication.denials
    if len(claim.refutations) != len(denials):
        raise InvalidCertificate(
            f"this needs {counted(len(denials), 'refutation')}, not {len(claim.refutations)}"
        )
    for number, (denial, refutation) in enumerate(zip(denials, claim.refutations, strict=True), 1):
        tick()
        with as_part(f"in refutation {number}"):
            if isinstance(refutation, TreeRefutation):
                _check_tree(implication, denial, refutation, tick)
            else:
                _require_contradiction(implication, _weighted(implication, denial, refutation))


def _check_tree(
    implication: Implication, denial: Comparison | None, refutation: TreeRefutation, tick: Tick
) -> None:
    given = implication.premises if denial is None else (*implication.premises, denial)
    relations = [rounded(relation, implication.integers) for relation in given]
    forms = [dict(Vector.of(form)) for form in refutation.forms]
    problem = margin_problem(implication.variables, implication.integers, relations, forms)
    check_integer_bound(problem, IntegerBound(bound=ZERO, tree=refutation.tree), tick)


def _variables(implication: Implication) -> Axis:
    free = (None,) * len(implication.variables)
    return Axis("column", implication.variables, free, free)


def _example(implication: Implication, point: Mapping[str, Fraction]) -> Values:
    """Require a point that meets the premises, with whole values for the integers."""
    x = _variables(implication).read(point)
    for j, name in enumerate(implication.variables):
        p, q = x.at(j)
        if name in implication.integers and p % q:
            raise InvalidCertificate(f"the integer {excerpt(name)} is not whole", column=name)
    premises = implication.premises
    for premise, is_met in zip(premises, _meets(implication, x, premises), strict=True):
        if not is_met:
            raise _fault(premise.name, "is not met by the point")
    return x


def _meets(implication: Implication, x: Values, relations: Sequence[Comparison]) -> list[bool]:
    index = {name: j for j, name in enumerate(implication.variables)}
    verdicts = []
    for _, terms, sign, bound in relations:
        excess = compare(dot(((index[name], a) for name, a in terms.items()), x), bound)
        verdicts.append(("<" if excess < 0 else ">" if excess else "=") in sign)
    return verdicts


def _weighted(
    implication: Implication, denial: Comparison | None, refutation: Refutation
) -> list[tuple[Fraction, Comparison]]:
    """The relations that have weight."""
    premises = {premise.name: premise for premise in implication.premises}
    if strangers := set(refutation.multipliers).difference(premises):
        raise _fault(min(strangers, key=str), "is not among the premises")
    weighted = [(weight, premises[name]) for name, weight in refutation.multipliers.items()]
    if denial is not None:
        weighted.append((refutation.goal, denial))
    elif refutation.goal:
        raise InvalidCertificate("the goal has weight, so this is not about the premises alone")
    return [
        (weight, rounded(relation, implication.integers)) for weight, relation in weighted if weight
    ]


def _require_contradiction(
    implication: Implication, weighted: list[tuple[Fraction, Comparison]]
) -> None:
    for weight, relation in weighted:
        if weight < 0 and relation.sign != "=":
            raise _fault(relation.name, f"is an inequality, but has the weight {brief(weight)}")
    constraints = _as_rows(implication, [relation for _, relation in weighted])
    y = constraints.rows.read({str(i): w * r.direction for i, (w, r) in enumerate(weighted)})
    try:
        value = dual_bound(None, y, constraints).value
    except InvalidCertificate as error:  # the variables are free, so none may be left over
        complaint = f"the variable {excerpt(str(error.column))} does not cancel"
        raise InvalidCertificate(complaint, column=error.column) from None
    is_strict = any(relation.is_strict for _, relation in weighted)
    if value[0] < 0 or not (value[0] or is_strict):
        total = f"0 {'>' if is_strict else '>='} {brief_text(*value)}"
        raise InvalidCertificate(f"there is no contradiction: the weighted sum is {total}")


def _as_rows(implication: Implication, relations: list[Comparison]) -> Constraints:
    """The relations as rows that are named by position, with each strict side made weak."""
    index = {name: j for j, name in enumerate(implication.variables)}
    entries = (
        (i, index[name], a)
        for i, relation in enumerate(relations)
        for name, a in relation.terms.items()
    )
    lower = [None if "<" in relation.sign else relation.bound for relation in relations]
    upper = [None if ">" in relation.sign else relation.bound for relation in relations]
    rows = Axis("row", tuple(map(str, range(len(relations)))), lower, upper)
    return Constraints(Matrix.from_entries(entries), rows, _variables(implication))


def _fault(name: str, complaint: str) -> InvalidCertificate:
    return InvalidCertificate(f"the relation {excerpt(str(name))} {complaint}", row=name)
