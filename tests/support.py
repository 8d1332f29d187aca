"""Paths, tables of expected answers, and ways to run the command."""

import csv
import io
import os
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from click.testing import CliRunner

import exactlp
from exactlp.cli import main
from exactlp.trusted.numbers import parse_number

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
WORKSHOP = ROOT / "examples" / "workshop.lp"
COMMAND = [sys.executable, "-m", "exactlp"]


def table(folder, name="expected.tsv"):
    csv.field_size_limit(2**30)
    with (folder / name).open() as file:
        return [
            row | {"path": folder / row["file"]} for row in csv.DictReader(file, delimiter="\t")
        ]


def params(rows):
    return [pytest.param(row, id=row["file"]) for row in rows]


def data_params(folder, count=None, name="expected.tsv"):
    """The rows of a public test set, or one skipped case if the set is not there."""
    root = os.environ.get("EXACTLP_DATA")
    if not root or not Path(root, folder, name).exists():
        reason = f"set EXACTLP_DATA to a folder that holds {folder}/"
        return [pytest.param(None, marks=pytest.mark.skip(reason=reason))]
    return params(table(Path(root, folder), name)[:count])


def expected_answer(row):
    return row["status"], parse_number(row["objective"]) if row["status"] == "optimal" else None


def answer(result):
    return result.status, result.objective


def read_quietly(path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", exactlp.FormatWarning)
        return exactlp.read(path, **options)


def parse(text, **options):
    return exactlp.read(io.StringIO(text), **options)


def invoke(*arguments, stdin=None):
    """Run the command in this process."""
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def spawn(*arguments, **options):
    """Run the command in a new process."""
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
