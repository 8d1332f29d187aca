"""Each lesson's notebook is made from its page, and runs in a real kernel."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest

from docs.notebooks import FOLDER, LESSONS, notebook
from tests.support import ROOT


def test_the_notebooks_are_those_of_the_lessons():
    stored = {path.stem: path.read_text(encoding="utf-8") for path in FOLDER.glob("*.ipynb")}
    assert len(stored) >= 8
    assert stored == {path.stem: notebook(path) for path in LESSONS}, "run docs/notebooks.py"
    for target in re.findall(r"\]\(([^)#]+)\)", "".join(stored.values())):
        assert (FOLDER / target).exists()


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_shows_what_its_lesson_does(lesson, tmp_path, monkeypatch):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for name in ("IPYTHONDIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    book = nbformat.read(FOLDER / f"{lesson.stem}.ipynb", as_version=4)
    nbformat.validate(book)
    place = {"metadata": {"path": tmp_path / "examples" / "course"}}
    nbclient.NotebookClient(book, timeout=600, startup_timeout=600, resources=place).execute()
    outputs = [output for cell in book.cells for output in cell.get("outputs", ())]
    printed = "".join(output.get("text", "") for output in outputs)
    pages = [output.get("data", {}).get("text/html", "") for output in outputs]
    text = lesson.read_text(encoding="utf-8")
    # A shell command that fails does not stop a notebook, so its output is looked for.
    for block in re.findall(r"^```console\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        shown = [line for line in block.splitlines() if line[:1] != "$" and "..." not in line]
        assert [line for line in shown if line.strip() not in printed] == []
    expected = len(re.findall(r"^<(Explanation|Alternative|Exercise):", text, re.MULTILINE))
    assert sum("<svg" in page or "<math" in page for page in pages) == expected > 0
