"""The Lean development itself: its specification, its axioms, and its words."""

import re
from pathlib import Path

from exactlp.files.lean import sources
from exactlp.files.lean.text import keywords
from tests.files.lean.support import STANDARD_AXIOMS, needs_lean, run_lean, run_with_library

THEOREMS = ("Certificate.sound", "IntegerCertificate.sound", "Verdict.sound")
# Each of these could make the compiled program differ from what the theorems are about.
FORBIDDEN = r"\b(sorry|axiom|native_decide|unsafe|implemented_by|extern|csimp|opaque)\b"
LIST_TOKENS = """import Lean
open Lean
run_meta do
  unsafe enableInitializersExecution
  let plain ← importModules #[{ module := `Init }] {} (loadExts := true)
  for token in (Parser.getTokenTable plain).values do IO.println token
"""


def test_the_specification_is_short_and_comes_first():
    assert sources.needed_by("Main")[0] == "Spec"
    assert len(sources.source("Spec").splitlines()) < 60


def test_every_file_is_built_and_takes_no_shortcut():
    modules = sources.needed_by("Main", "Statements")
    assert set(modules) == {path.stem for path in sources.FOLDER.iterdir()}
    for module in modules:
        assert not re.search(FORBIDDEN, sources.source(module))
        assert module == "Main" or "partial" not in sources.source(module)


@needs_lean
def test_the_theorems_use_only_the_standard_axioms(tmp_path):
    script = "".join(f"#print axioms ExactLP.{theorem}\n" for theorem in THEOREMS)
    expected = "".join(f"'ExactLP.{theorem}' {STANDARD_AXIOMS}\n" for theorem in THEOREMS)
    assert run_with_library(script, tmp_path) == (0, expected)


@needs_lean
def test_the_specification_is_false_of_false_claims(tmp_path):
    examples = Path(__file__).with_name("Examples.lean").read_text(encoding="utf-8")
    (tmp_path / "Teeth.lean").write_text(sources.source("Spec") + examples, encoding="utf-8")
    assert run_lean(tmp_path / "Teeth.lean") == (0, "")


@needs_lean
def test_every_keyword_of_lean_is_known(tmp_path):
    (tmp_path / "Tokens.lean").write_text(LIST_TOKENS, encoding="utf-8")
    tokens = run_lean(tmp_path / "Tokens.lean")[1].split()
    words = {token for token in tokens if re.fullmatch(r"[A-Za-z]\w*", token, re.ASCII)}
    assert "theorem" in words
    assert words <= keywords()
