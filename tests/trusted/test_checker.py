"""The table of checks, the record of changes, and what the trusted folder may use."""

import ast
import sys
from dataclasses import dataclass, replace
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError, Optimal, Problem, check
from exactlp.trusted.certificates import Proof
from exactlp.trusted.changes import Change
from exactlp.trusted.checker import CHECKS, accepted
from exactlp.trusted.matrix import Matrix
from tests.support import ROOT, parse

TRUSTED = ROOT / "exactlp" / "trusted"
DECIDING = [
    *(
        TRUSTED / f"{name}.py"
        for name in ("arithmetic", "checker", "conditions", "convexity", "rank")
    ),
    *(TRUSTED / "claims").glob("*.py"),
]
INTEGER = parse("max\n a + b\nst\n 2 a + 2 b <= 3\ngeneral\n a b\nend")
RELAXED_OPTIMUM = Optimal("3/2", {"a": "3/2"}, {INTEGER.row_names[0]: "1/2"})


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def test_trusted_imports_only_itself_and_the_standard_library():
    imported = set()
    for path in TRUSTED.rglob("*.py"):
        for node in nodes(path):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    outside = {name for name in imported if name.split(".")[:2] != ["exactlp", "trusted"]}
    assert {name.partition(".")[0] for name in outside} <= sys.stdlib_module_names


def test_the_top_level_holds_only_folders():
    assert {path.name for path in TRUSTED.parent.glob("*.py")} == {"__init__.py", "__main__.py"}


@pytest.mark.parametrize("path", DECIDING, ids=lambda path: path.name)
def test_what_decides_a_verdict_has_no_float(path):
    for node in nodes(path):
        assert not isinstance(getattr(node, "value", None), float)
        assert getattr(node, "id", None) != "float"


def test_every_kind_of_proof_has_a_check():
    ours = {kind for kind in Proof.__subclasses__() if kind.__module__.startswith("exactlp")}
    assert ours == set(CHECKS)


def test_a_subclass_is_checked_as_its_base():
    @dataclass(frozen=True)
    class Mine(Optimal):
        pass

    check(Problem.from_arrays([1]), Mine(0, {}, {}))
    with pytest.raises(exactlp.InvalidCertificate, match="stated as 1"):
        check(Problem.from_arrays([1]), Mine(1, {}, {}))


def test_an_accepted_proof_records_the_changes_of_its_model(tmp_path):
    proof = accepted(INTEGER.relaxed(), RELAXED_OPTIMUM)
    assert [(c.name, c.size, c.flag) for c in proof.changes] == [("relax", 2, "--relax")]
    exactlp.write_certificate(proof, tmp_path / "proof.json")
    assert exactlp.read_certificate(tmp_path / "proof.json").changes == proof.changes
    continuous = replace(INTEGER, integer_columns=frozenset())
    assert continuous.relaxed().changes == accepted(continuous, proof).changes == ()


def test_a_proof_for_the_relaxation_names_the_missing_flag():
    with pytest.raises(InputError, match=r"is for the relaxation .* --relax"):
        check(INTEGER, accepted(INTEGER.relaxed(), RELAXED_OPTIMUM))
    with pytest.raises(InputError, match="the model has integer variables"):
        check(INTEGER, RELAXED_OPTIMUM)


def test_a_slip_of_the_caller_is_no_invalid_proof():
    problem = Problem.from_arrays([1])
    with pytest.raises(InputError, match="read_certificate"):
        check(problem, "proof.json")
    with pytest.raises(InputError, match=r"Result's \.certificate"):
        check(problem, exactlp.solve(problem, "simplex"))
    with pytest.raises(InputError, match="expected a Problem"):
        check(None, RELAXED_OPTIMUM)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (Matrix((0, 0), (0, 0), (Fraction(1), Fraction(2))), "one position twice"),
        (Matrix((0,), (0, 0), (Fraction(1),)), "a row and a column for each value"),
        (Matrix((-1,), (0,), (Fraction(1),)), "outside"),
        (Matrix((0,), (1,), (Fraction(1),)), "outside"),
    ],
)
def test_a_matrix_that_could_be_read_in_two_ways_is_refused(matrix, cause):
    with pytest.raises(InputError, match=cause):
        replace(Problem.from_arrays([1], [[1]]), matrix=matrix)


@pytest.mark.parametrize("name", ["another", "unheard of"])
def test_only_a_relaxation_is_called_one(name):
    with pytest.raises(InputError, match="the model has integer variables"):
        check(INTEGER, replace(RELAXED_OPTIMUM, changes=(Change(name, Fraction(1)),)))
