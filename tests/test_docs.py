"""Every example runs, and every page shows what the product really prints.

A page's `python` blocks run in one namespace, and its `pycon` blocks as doctests. In a `console`
block each `$` line runs, and the lines under it must appear in its output, in order.
"""

import doctest
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import exactlp
from exactlp.cli import main
from tests.support import ROOT, invoke

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SCRIPTS = sorted((ROOT / "examples").rglob("*.py"))


def label(path):
    return str(path.relative_to(ROOT))


@pytest.fixture
def _scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("MPLBACKEND", "agg")


def output_of(command):
    if command.startswith("exactlp ") and not re.search(r" [|<>&]", command):
        run = invoke(*shlex.split(command, comments=True)[1:])
        return run.output, run.exit_code
    run = subprocess.run(
        command, shell=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    return run.stdout, run.returncode


def run_session(block):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        output, status = output_of(command)
        assert status == 0 or shown.strip(), f"{command}\n{output}"
        lines = iter(output.splitlines())
        for wanted in filter(None, map(str.strip, shown.splitlines())):
            pattern = ".*".join(map(re.escape, wanted.split("...")))
            pattern = re.sub(r"(\\ ){2,}", "  +", pattern)  # floats decide some columns' widths
            is_found = wanted == "..." or any(re.fullmatch(pattern, line.strip()) for line in lines)
            assert is_found, f"{command}\ndoes not print\n{wanted}\nbut\n{output}"


@pytest.mark.usefixtures("_scratch")
@pytest.mark.parametrize("page", PAGES, ids=label)
def test_a_page_runs(page):
    text, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "python":
            exec(compile(block, f"<{label(page)}>", "exec"), names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, label(page), None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert not runner.run(test, clear_globs=False).failed
            names = test.globs
        elif language == "console":
            run_session(block)
    for target in re.findall(r"\]\((?!http|#)([^)#\s]+\.\w+)(?:#[^)]*)?\)", text):
        assert (page.parent / target).exists(), f"the link to {target} is broken"


@pytest.mark.usefixtures("_scratch")
@pytest.mark.parametrize("script", SCRIPTS, ids=label)
def test_an_example_runs(script, monkeypatch, capfd):
    copy = Path.cwd() / label(script)
    if "__main__" in script.read_text(encoding="utf-8"):  # it may start processes, or exit
        subprocess.run([sys.executable, copy], check=True)
    else:
        monkeypatch.setattr(sys, "argv", [str(copy)])
        runpy.run_path(str(copy), run_name="__main__")
    assert capfd.readouterr().out


def test_a_page_that_shows_the_wrong_output_fails():
    with pytest.raises(AssertionError, match="does not print"):
        run_session("$ exactlp --version\nexactlp, version none\n")


def test_the_python_reference_has_every_public_name():
    page = (ROOT / "docs/reference/python.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^::: exactlp\.(\w+)$", page, re.MULTILINE)) == sorted(
        exactlp.__all__
    )


def test_no_summary_of_a_command_is_cut_off():
    summaries = invoke("--help").output.partition("Commands:")[2]
    assert "solve" in summaries
    assert "..." not in summaries


def test_the_docs_name_every_command_and_public_name():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [name for name in main.list_commands(None) if f"exactlp {name}" not in text] == []
    assert [name for name in exactlp.__all__ if not re.search(rf"[`.]{name}\b", text)] == []
