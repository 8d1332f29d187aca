"""The table in README.md says exactly what the tests show, and the tests use no floats."""

import ast
import re
from importlib import import_module
from pathlib import Path

import pytest

HERE = Path(__file__).parent
PAPERS = {
    "test_classical": ("", "FARKAS GORDAN STIEMKE MOTZKIN WEAK-DUALITY STRONG-DUALITY SLACKNESS"),
    "test_wei_feasible": ("WEI-F-", "2.1 2.1s 2.2 3.15 ID 3.7 3.8 3.11 3.1 3.2 3.3 3.4 3.5"),
    "test_wei_exact": ("WEI-X-", "ID 2.1 2.2 2.3 R1 R2"),
    "test_popov": ("POPOV-", "0 U 1 2 3 4 J D"),
    "test_popov_proximal": ("POPOV-", "T0 T1 T4 TD"),
    "test_hollatz": ("HOLLATZ-", "0 OPT EXT V KKT 1 2 BALL"),
    "test_murty": ("MURTY-", "1 2 3 FALL SMALL ART DIR"),
}
STATEMENTS = [prefix + name for prefix, names in PAPERS.values() for name in names.split()]
ERRATA = [f"E{number}" for number in range(1, 17)]


def table():
    """Each row's id, and its kinds of evidence with the remark on each."""
    text = (HERE / "README.md").read_text(encoding="utf-8")
    for name, evidence in re.findall(r"^\| ([A-Z][\w.-]+) \| .+ \| (.+) \|$", text, re.MULTILINE):
        yield name, dict(re.findall(r"(\w[\w -]*\w)(?: \((.*?)\))?(?:; |$)", evidence))


def marked_tests():
    modules = (import_module(f"proofs.{name}") for name in PAPERS)
    return [
        test
        for module in modules
        for name, test in vars(module).items()
        if name.startswith("test_") and hasattr(test, "evidence")
    ]


def test_every_statement_and_erratum_has_one_row():
    assert sorted(name for name, _ in table()) == sorted(STATEMENTS + ERRATA)


def test_the_table_claims_just_the_evidence_that_exists():
    claimed = {(name, kind) for name, kinds in table() for kind in kinds if kind != "not testable"}
    assert claimed == {pair for test in marked_tests() for pair in test.evidence}


def test_sizes_and_reasons_are_given():
    for name, kinds in table():
        assert kinds, name
        assert kinds.get("symbolic") != "", f"say for which sizes {name} is proved"
        if "not testable" in kinds:
            assert kinds["not testable"], f"say why {name} is not testable"
            assert len(kinds) == 1, name
        assert name not in ERRATA or "refuted" in kinds


def test_each_test_states_what_it_is_about():
    for test in marked_tests():
        assert all(name in test.__doc__.splitlines()[0] for name, _ in test.evidence), test.__doc__


@pytest.mark.parametrize("path", sorted(HERE.glob("*.py")), ids=lambda path: path.name)
def test_no_float_is_written(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        assert not isinstance(getattr(node, "value", None), float), node.lineno
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            assert not all(isinstance(side, ast.Constant) for side in (node.left, node.right))
        name = getattr(node, "attr", None) or getattr(node, "id", None)
        assert name not in ("approx", "allclose", "isclose", "evalf"), node.lineno


@pytest.mark.parametrize("name", ["algebra.py", "oracles.py", "instances.py"])
def test_the_oracles_are_independent(name):
    text = (HERE / name).read_text(encoding="utf-8")
    assert not re.search(r"^\s*(from|import) (exactlp|proofs\.product)", text, re.MULTILINE)
