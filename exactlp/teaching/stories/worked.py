"""An elimination in which the checker has accepted every derived inequality."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exactlp.model.constraints import Terms
from exactlp.teaching.by_hand.elimination import (
    Elimination,
    End,
    Inequality,
    eliminate,
    substituted_back,
)
from exactlp.teaching.document import Text
from exactlp.trusted.checker import accepted
from exactlp.trusted.claims.implication import ImplicationProof, Refutation
from exactlp.trusted.errors import InputError
from exactlp.trusted.implication import FALSE, Comparison, Implication, Sign
from exactlp.trusted.messages import listing
from exactlp.trusted.numbers import ONE
from exactlp.trusted.problem import require_known

_LIMIT = 60
_LIMIT_IF_FULL = 2000
_SIGNS: dict[str, Sign] = {"≥": ">=", ">": ">", "=": "="}


class Settings(NamedTuple):
    """The variables in `order` go first. One stage may make up to `limit` inequalities."""

    order: Sequence[str]
    limit: int

    @classmethod
    def of(cls, options: Mapping[str, object], variables: Sequence[str], is_full: bool) -> Settings:
        if strangers := sorted(map(str, set(options).difference(cls._fields))):
            raise InputError(
                f"method fourier has no option {listing(strangers)}; choose from order, limit"
            )
        order = options.get("order", ())
        if isinstance(order, str):
            order = [order] if order in variables else [name.strip() for name in order.split(",")]
        if not isinstance(order, Iterable):
            raise InputError(f"option order must name variables, not {order!r}")
        names = list(map(str, order))
        require_known(names, variables, "variable", "for the option order")
        limit = str(options.get("limit", _LIMIT_IF_FULL if is_full else _LIMIT))
        if not (limit.isdecimal() and len(limit) < 20 and int(limit)):
            raise InputError(f"option limit must be a positive whole number, not {limit!r}")
        return cls(names, int(limit))


@dataclass(frozen=True)
class Worked:
    """`names` are those of the given relations, and `values` meet them all unless none can.

    An `objective` is a variable that was not eliminated. It has a `best` bound, or else a `ray`.
    """

    work: Elimination
    names: Sequence[Text]
    variables: Sequence[str]
    values: Terms | None = None
    objective: str | None = None
    is_minimised: bool = True
    best: End | None = None
    ray: Terms | None = None


def worked(
    relations: Sequence[Comparison],
    names: Sequence[Text],
    variables: Sequence[str],
    settings: Settings,
    tick: Callable[[], None],
    kept: str | None = None,
) -> Worked:
    work = eliminate(relations, variables, settings.order, settings.limit, tick)
    every = (*variables, *([] if kept is None else [kept]))
    for stage in work.stages:
        for each in stage.made:
            _check(each, relations, every, tick)
    if work.contradiction is not None or kept is not None:
        return Worked(work, names, every, objective=kept)
    values = substituted_back(work, {})
    # A solution is a counterexample to the claim that the relations contradict each other.
    premises = tuple(each._replace(name=str(k)) for k, each in enumerate(relations))
    claim = Implication(variables=every, premises=premises, goals=(FALSE,))
    accepted(claim, ImplicationProof(status="fails", x=values), tick)
    return Worked(work, names, every, values)


def _check(
    derived: Inequality,
    relations: Sequence[Comparison],
    variables: tuple[str, ...],
    tick: Callable[[], None],
) -> None:
    """The multipliers that are printed must prove that the given relations imply this one."""
    premises = tuple(relations[k - 1]._replace(name=str(k)) for k in derived.multipliers)
    goal = Comparison("goal", derived.terms, _SIGNS[derived.relation], derived.bound)
    refutations = tuple(
        Refutation({str(k): sign * weight for k, weight in derived.multipliers.items()}, ONE)
        for sign in ((1, -1) if derived.relation == "=" else (1,))
    )
    claim = Implication(variables=variables, premises=premises, goals=(goal,))
    accepted(claim, ImplicationProof(status="holds", refutations=refutations), tick)
