"""What the tests with real Lean share. The checker is built once, into the usual cache."""

import os
import shutil
import subprocess

import pytest

from exactlp.files.export.lean import DATA_HEADING
from exactlp.files.lean.build import built_checker

needs_lean = pytest.mark.skipif(shutil.which("lean") is None, reason="Lean 4 is not installed")
STANDARD_AXIOMS = "depends on axioms: [propext, Classical.choice, Quot.sound]"


def run_lean(path, **environment):
    done = subprocess.run(
        ["lean", path], capture_output=True, encoding="utf-8", env=os.environ | environment
    )
    return done.returncode, done.stdout + done.stderr


def run_with_library(text, folder):
    """Import the compiled development, which is far quicker than checking it again."""
    path = folder / "WithLibrary.lean"
    path.write_text(f"import ExactLP.Main\nimport ExactLP.Statements\n{text}", encoding="utf-8")
    return run_lean(path, LEAN_PATH=str(built_checker().parent))


def own_part(path):
    """An exported file without its copy of the development."""
    return path.read_text(encoding="utf-8").partition(DATA_HEADING)[2]
