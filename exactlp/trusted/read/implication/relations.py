"""The relations and declarations that one line states."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import cast

from exactlp.trusted import limits
from exactlp.trusted.errors import InputError
from exactlp.trusted.implication import FALSE, TRUE, Comparison, Sign
from exactlp.trusted.numbers import ONE, ZERO
from exactlp.trusted.read.implication.expressions import CONSTANT, Expressions, Linear, is_constant
from exactlp.trusted.read.implication.tokens import CLOSERS, SIGNS, Token

# By each word that declares variables, in lower case, what they are.
DOMAINS = {
    **dict.fromkeys(("integer", "integers", "int"), "integer"),
    **dict.fromkeys(("real", "reals", "rational", "rationals", "free"), "real"),
    **dict.fromkeys(("binary", "binaries", "bin"), "binary"),
}
SETS = {"Z": "integer", "R": "real", "Q": "real"}
_BYTES_OF_A_TERM = 200


@dataclass
class Stated:
    """The comparisons have no names yet. `doubts` say how an ambiguity was settled."""

    comparisons: list[Comparison] = field(default_factory=list)
    integers: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def stated_by(tokens: list[Token]) -> Stated:
    stated = Stated()
    for clause in _clauses(tokens):
        kinds = [token.kind for token in clause]
        if kinds == ["false"]:
            stated.comparisons.append(FALSE)
        elif [token.text.lower() for token in clause] == ["true"]:
            stated.comparisons.append(TRUE)
        elif "in" in kinds:
            _memberships(clause, stated)
        elif not _declaration(clause, stated):
            _chains(Expressions(clause), stated)
    return stated


def _clauses(tokens: list[Token]) -> Iterator[list[Token]]:
    """The parts between "and"s, without a leading "assume" or brackets around the whole."""
    ends = [k for k, token in enumerate(tokens) if token.kind == "and"]
    for before, end in pairwise([-1, *ends, len(tokens)]):
        clause = tokens[before + 1 : end]
        if clause and clause[0].kind == "assume":
            clause = clause[1:]
        if clause and clause[-1].kind == ",":
            clause = clause[:-1]
        if _is_bracketed(clause):
            clause = clause[1:-1]
        if clause:
            yield clause


def _is_bracketed(clause: list[Token]) -> bool:
    depth = 0
    for token in clause[:-1]:
        depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())
        if depth <= 0:
            return False
    return len(clause) > 2 and CLOSERS[clause[0].kind] == clause[-1].kind


def _declaration(clause: list[Token], stated: Stated) -> bool:
    """Read `integer m, n`, `m, n are integers`, `integer n >= 0` or `n >= 0, integer`, if so."""
    first, last = (DOMAINS.get(token.text.lower()) for token in (clause[0], clause[-1]))
    kinds = [token.kind for token in clause]
    if len(clause) > 1 and set(kinds) <= {"name", ","} and (domain := first or last):
        names = [
            token.text for token in (clause[1:] if first else clause[:-1]) if token.kind != ","
        ]
        while not first and len(names) > 1 and names[-1] in ("is", "are", "be", "an"):
            names.pop()
        _declare(names, domain, stated)
        return True
    if first and kinds[1:2] == ["name"]:
        cursor = Expressions(clause[1:])
        _declare(_names(cursor), first, stated)
        cursor.require("a relation", *SIGNS)
        _chains(Expressions(clause[1:]), stated)
        return True
    if last and kinds[-2:-1] in (["number"], [","]):
        cursor = Expressions(clause)
        if kinds[0] != "name" or sum(kind in SIGNS for kind in kinds) != 1:
            raise InputError(f"say which variables are {last} on a line of its own")
        _declare(_names(cursor), last, stated)
        cursor.require("a relation", *SIGNS)
        _chains(Expressions(clause[: -2 if kinds[-2] == "," else -1]), stated)
        return True
    return False


def _names(cursor: Expressions) -> list[str]:
    names = [cursor.require("a variable", "name").text]
    while cursor.take(","):
        names.append(cursor.require("a variable", "name").text)
    return names


def _declare(names: list[str], domain: str, stated: Stated) -> None:
    if domain != "real":
        stated.integers += names
    if domain == "binary":
        for name in names:
            stated.comparisons.append(Comparison("", {name: ONE}, ">=", ZERO))
            stated.comparisons.append(Comparison("", {name: ONE}, "<=", ONE))


def _memberships(clause: list[Token], stated: Stated) -> None:
    """Commas may set them apart from each other and from relations: `x > 0, m, n in Z`."""
    cursor = Expressions(clause)
    for k, token in enumerate(clause):
        if token.kind == "in":
            start = k - 1
            while start - 2 >= cursor.position and _is_listed_name(clause, start - 2):
                start -= 2
            if start > cursor.position and clause[start - 1].kind == ",":
                _chains(Expressions(clause[cursor.position : start - 1]), stated)
                cursor.position = start
            _membership(cursor, stated)
            cursor.require("a comma or the end of the line", ",", "end")
    if rest := clause[cursor.position :]:
        _chains(Expressions(rest), stated)


def _is_listed_name(clause: list[Token], k: int) -> bool:
    is_item = clause[k].kind == "name" and (not k or clause[k - 1].kind == ",")
    return is_item and clause[k + 1].kind == ","


def _membership(cursor: Expressions, stated: Stated) -> None:
    """`m, n in Z`, `x, y in [0, 1)` or `b in {0, 1}`."""
    names = _names(cursor)
    cursor.require("in", "in")
    opener = cursor.require("a set or an interval", "name", *CLOSERS)
    if opener.kind == "name":
        if not (domain := SETS.get(opener.text) or DOMAINS.get(opener.text.lower())):
            raise InputError("the sets are Z, Q and R; for a natural number write integer n >= 0")
        _declare(names, domain, stated)
    else:
        lower = cursor.sum()
        cursor.require("a comma", ",")
        upper = cursor.sum()
        closer = cursor.require("the end of the interval", *("}" if opener.kind == "{" else ")]"))
        if opener.kind == "{":
            if (lower, upper) != ({CONSTANT: ZERO}, {CONSTANT: ONE}):
                raise InputError("the only set that can be listed is {0, 1}")
            stated.integers += names
        members = [{name: ONE} for name in names]
        _compare(members, ">" if opener.kind == "(" else ">=", [lower], stated)
        _compare(members, "<" if closer.kind == ")" else "<=", [upper], stated)


def _chains(cursor: Expressions, stated: Stated) -> None:
    """Lists of expressions with a sign between each two, such as `0 <= x, y, z < 1`."""
    lists, signs = [_list(cursor)], []
    while sign := cursor.take(*SIGNS):
        signs.append(cast(Sign, sign.kind))
        lists.append(_list(cursor))
    cursor.require("an operator or a relation", "end")
    if not signs:
        raise InputError("there is no relation here: expected <, <=, =, >= or >")
    left = lists[0]
    for k, sign_before in enumerate(signs):
        right = following = lists[k + 1]
        if len(right) > 1 and k + 1 < len(signs):
            shares = _is_shared(left, sign_before, right, signs[k + 1], lists[k + 2], stated)
            if not shares:
                right, following = right[:1], right[1:]
        _compare(left, sign_before, right, stated)
        left = following


def _list(cursor: Expressions) -> list[Linear]:
    items = [cursor.sum()]
    while cursor.take(","):
        items.append(cursor.sum())
    return items


def _is_shared(
    left: list[Linear],
    before: Sign,
    middle: list[Linear],
    after: Sign,
    right: list[Linear],
    stated: Stated,
) -> bool:
    """Whether a list between two signs belongs to both, or its first comma ends a relation."""
    is_range = before[0] == after[0] != "=" and middle[0] != middle[1]
    if not is_range or any(map(is_constant, middle)):
        return False
    if len(middle) > 2:
        return True
    numbers = is_constant(left[-1]) + is_constant(right[0])
    if numbers == 2:
        stated.doubts.append(
            "both bounds were applied to both sides of the comma; for two relations, write and"
        )
    elif numbers:
        stated.doubts.append("the comma was read as and; to bound both sides of it, use two lines")
    return numbers == 2


def _compare(lefts: list[Linear], sign: Sign, rights: list[Linear], stated: Stated) -> None:
    for side in (lefts, rights):
        if len(side) > 1 and any(map(is_constant, side)):
            raise InputError("a list holds a bare number; separate relations with and")
    terms = len(rights) * sum(map(len, lefts)) + len(lefts) * sum(map(len, rights))
    if len(lefts) > 1 or len(rights) > 1:
        limits.SIZE.require(terms * _BYTES_OF_A_TERM, "the list, once it is written out,")
    for left, right in product(lefts, rights):
        stated.comparisons.append(_comparison(left, sign, right))


def _comparison(left: Linear, sign: Sign, right: Linear) -> Comparison:
    """An inequality such as 0 <= x is turned round. An equation never is: its weight has a sign."""
    if sign != "=" and is_constant(left) and not is_constant(right):
        left, right, sign = right, left, cast(Sign, sign.translate(str.maketrans("<>", "><")))
    terms = dict(left)
    for name, value in right.items():
        terms[name] = terms.get(name, ZERO) - value
    bound = -terms.pop(CONSTANT, ZERO)
    return Comparison("", terms, sign, bound)
