"""A checker for complete VIPR 1.0, written from its specification. It shares no code with exactlp.

Where `viprchk` is stricter than the specification, so is this: no decimals, no rounding of an
equation, and a final bound that is written with the word OBJ.
"""

import math
import re
from fractions import Fraction
from typing import NamedTuple

SIGNS = {"G": 1, "L": -1, "E": 0}


class Constraint(NamedTuple):
    sign: int
    bound: Fraction
    terms: dict
    assumptions: frozenset = frozenset()

    def holds_at(self, point):
        slack = sum(a * point.get(j, 0) for j, a in self.terms.items()) - self.bound
        return slack * self.sign > 0 or slack == 0

    def dominates(self, other):
        if not self.terms and not self.holds_at({}):
            return True
        if self.terms != other.terms or self.sign not in (0, other.sign):
            return False
        return self.bound == other.bound or other.sign * (self.bound - other.bound) > 0


def verify(text):
    """The proved range, or "infeas". Raises AssertionError for a wrong proof."""
    try:
        return Checker(text).claim
    except (StopIteration, KeyError, ValueError, ZeroDivisionError) as error:
        raise AssertionError(f"the file is malformed: {error!r}") from None


class Checker:
    def __init__(self, text):
        self.tokens = iter(re.sub(r"\A(% .*\n)*", "", text).split())
        self.read_model()
        self.expect("RTP")
        kind = next(self.tokens)
        assert kind in ("infeas", "range")
        self.claim = kind if kind == "infeas" else (self.number("-inf"), self.number("inf"))
        self.values = [self.solution() for _ in self.section("SOL")]
        for _ in self.section("DER"):
            self.derive()
        assert next(self.tokens, None) is None
        self.conclude()

    def expect(self, *words):
        assert [next(self.tokens) for _ in words] == list(words)

    def count(self):
        token = next(self.tokens)
        assert token.isdigit()
        return int(token)

    def section(self, title):
        self.expect(title)
        return range(self.count())

    def number(self, infinity=None):
        if (token := next(self.tokens)) == infinity:
            return float(token)
        assert re.fullmatch(r"-?\d+(/\d+)?", token)
        return Fraction(token) if "/" in token else int(token)

    def vector(self, size):
        if (count := next(self.tokens)) == "OBJ":
            return self.objective
        entries = {self.count(): self.number() for _ in range(int(count))}
        assert len(entries) == int(count)
        assert all(index < size for index in entries)
        return {index: value for index, value in entries.items() if value}

    def constraint(self):
        next(self.tokens)
        return Constraint(SIGNS[next(self.tokens)], self.number(), self.vector(self.width))

    def read_model(self):
        self.expect("VER", "1.0")
        names = [next(self.tokens) for _ in self.section("VAR")]
        self.width = len(names)
        assert len(set(names)) == self.width
        self.integers = {self.count() for _ in self.section("INT")}
        assert self.integers <= set(range(self.width))
        self.expect("OBJ")
        self.sense = {"min": 1, "max": -1}[next(self.tokens)]
        self.objective = self.vector(self.width)
        rows, bounds = self.section("CON"), self.count()
        self.known = [self.constraint() for _ in rows]
        assert self.known
        assert all(len(bound.terms) == 1 for bound in self.known[:bounds])
        self.last_uses = {}

    def solution(self):
        next(self.tokens)
        point = self.vector(self.width)
        assert all(point.get(j, 0).denominator == 1 for j in self.integers)
        assert all(constraint.holds_at(point) for constraint in self.known)
        return sum(a * point.get(j, 0) for j, a in self.objective.items())

    def earlier(self, index):
        assert index < len(self.known) <= self.last_uses.get(index, math.inf)
        return self.known[index]

    def is_whole(self, terms):
        return all(j in self.integers and a.denominator == 1 for j, a in terms.items())

    def derive(self):
        stated = self.constraint()
        self.expect("{")
        reasons = {
            kind: getattr(self, f"by_{kind}") for kind in ("asm", "lin", "rnd", "uns", "sol")
        }
        derived = reasons[next(self.tokens)](stated)
        assert derived.dominates(stated)
        self.expect("}")
        if (last_use := self.number()) != -1:
            self.last_uses[len(self.known)] = last_use
        self.known.append(stated._replace(assumptions=derived.assumptions))

    def by_asm(self, stated):
        return stated._replace(assumptions=frozenset([len(self.known)]))

    def by_lin(self, _stated):
        signs, bound, terms, assumptions = set(), 0, {}, set()
        for index, weight in self.vector(len(self.known)).items():
            part = self.earlier(index)
            signs.add(part.sign if weight > 0 else -part.sign)
            bound += weight * part.bound
            assumptions |= part.assumptions
            for j, a in part.terms.items():
                terms[j] = terms.get(j, 0) + weight * a
        assert not {1, -1} <= signs
        terms = {j: a for j, a in terms.items() if a}
        return Constraint(sum(signs), bound, terms, frozenset(assumptions))

    def by_rnd(self, stated):
        total = self.by_lin(stated)
        assert total.sign
        assert self.is_whole(total.terms)
        return total._replace(bound=total.sign * math.ceil(total.sign * total.bound))

    def by_uns(self, stated):
        assumptions, sides = frozenset(), []
        for _ in range(2):
            case, side = self.earlier(self.count()), self.count()
            assert case.dominates(stated)
            assumptions |= case.assumptions - {side}
            sides.append(self.earlier(side))
        below, above = sorted(sides, key=lambda side: side.sign)
        assert (below.sign, above.sign, below.terms) == (-1, 1, above.terms)
        assert self.is_whole(below.terms)
        assert below.bound.denominator == 1
        assert above.bound == below.bound + 1
        return stated._replace(assumptions=assumptions)

    def by_sol(self, stated):
        """Points worse than a listed one need not be considered."""
        assert stated.terms is self.objective
        assert self.values
        best = self.sense * min(self.sense * value for value in self.values)
        return Constraint(-self.sense, best, self.objective)

    def conclude(self):
        last = self.known[-1]
        if self.claim == "infeas":
            assert not self.values
            assert not last.assumptions
            assert last.dominates(Constraint(1, 1, {}))
            return
        proved, attained = self.claim[:: self.sense]
        if abs(attained) != math.inf:
            assert any(self.sense * (value - attained) <= 0 for value in self.values)
        if abs(proved) != math.inf:
            assert all(self.sense * (value - proved) >= 0 for value in self.values)
            assert not last.assumptions
            assert last.terms is self.objective
            assert last.dominates(Constraint(self.sense, proved, self.objective))
