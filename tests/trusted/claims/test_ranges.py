"""The search and the checker work ranges out apart. Any change to the search's must be rejected."""

from dataclasses import fields, replace
from fractions import Fraction
from random import Random

import pytest

import exactlp
from exactlp import Problem, check
from exactlp.analysis import sensitivity
from exactlp.trusted.claims.basis import BasisProof, Nonbasic
from exactlp.trusted.claims.ranges import RangesProof
from tests.support import WORKSHOP
from tests.trusted.support import TINY, is_accepted, rejection, small_fraction


def proof_for(problem):
    found = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sensitivity, "accepted", lambda _, proof, _tick: found.append(proof))
        exactlp.sensitivity(problem)
    return found[0] if found else None


def generated(random):
    def bounds(count):
        lower = [random.choice([None, 0, small_fraction(random) - 1]) for _ in range(count)]
        widths = [random.choice([None, 0, 2, Fraction(7, 2), 5]) for _ in range(count)]
        return lower, [
            w if w is None else (low or 0) + w for low, w in zip(lower, widths, strict=True)
        ]

    rows, columns = bounds(3), bounds(3)
    return Problem.from_arrays(
        [small_fraction(random) for _ in range(3)],
        [[small_fraction(random) for _ in range(3)] for _ in range(3)],
        row_lower=rows[0],
        row_upper=rows[1],
        column_lower=columns[0],
        column_upper=columns[1],
        sense=random.choice(["min", "max"]),
    )


def cases():
    random = Random(0)
    problems = [generated(random) for _ in range(150)]
    problems += [
        Problem.from_arrays([0, 1], [[0, 1]], row_lower=1, column_lower=[None, 0]),
        Problem.from_arrays([1, 1], [[1, 1]], row_lower=1, column_lower=None),
        Problem.from_arrays([1], [[1]], row_lower=0, row_upper=2, column_lower=1),
        Problem.from_arrays([1], [[1], [1]], row_lower=1, row_upper=1),
    ]
    return [(problem, proof) for problem in problems if (proof := proof_for(problem))]


CASES = cases()
PROBLEM = exactlp.read(WORKSHOP)
PROOF = proof_for(PROBLEM)


def altered(record):
    for member in fields(record):
        value = getattr(record, member.name)
        if isinstance(value, tuple):
            low, high = value
            others = [((low or 0) - TINY, high), (low, (high or 0) + TINY)]
        else:
            others = ["other" if isinstance(value, str) else (value or 0) + TINY]
        yield from (replace(record, **{member.name: other}) for other in others)


def test_the_checker_agrees_with_the_search():
    assert all(is_accepted(problem, proof) for problem, proof in CASES)
    places = {
        r.place for _, proof in CASES for r in [*proof.rows.values(), *proof.columns.values()]
    }
    assert places == {"basic", "lower", "upper", "fixed", "free"}


@pytest.mark.parametrize("kind", ["rows", "columns"])
def test_every_figure_is_checked(kind):
    for name, record in getattr(PROOF, kind).items():
        for other in altered(record):
            complaint = rejection(PROBLEM, replace(PROOF, **{kind: {name: other}}))
            assert complaint == f"{kind[:-1]} {name} does not have the stated values and range"


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"dx": lambda _: {}}, "row wood does not rise by 1"),
        ({"dy": lambda _: {}}, "column chairs is basic, but its price moves"),
        ({"dy": lambda _: {"varnish": 1}}, "row varnish is basic, but its price moves"),
        ({"rows": {"ghost": None}}, "row ghost is not in the model"),
        ({"basis": replace(PROOF.basis, y={})}, "is basic, but its price is not 0"),
    ],
)
def test_a_false_witness(change, complaint):
    assert complaint in rejection(PROBLEM, replace(PROOF, **change))


def test_only_the_row_that_is_ranged_may_move():
    problem = Problem.from_arrays([1, 1, 1], [[1, 0, 0], [0, 1, 0]], row_lower=1)
    proof = proof_for(problem)
    for name, moved, other in ("r1", "x1", "x2"), ("r2", "x2", "x1"), ("r1", "x1", "x3"):
        wrong = replace(
            proof, rows={name: proof.rows[name]}, dx=lambda _, d={moved: 1, other: 1}: d
        )
        assert "is nonbasic, but moves" in rejection(problem, wrong)


def test_a_basis_that_is_not_optimal_has_no_ranges():
    problem = Problem.from_arrays([-1], column_upper=1)
    basis = BasisProof(nonbasic=Nonbasic({}, {"x1": "lower"}), x={}, y={}, is_optimal=False)
    check(problem, basis)
    proof = RangesProof(basis=basis, rows={}, columns={}, dx=None, dy=None)
    assert "only an optimal basis" in rejection(problem, proof)
