"""The cache, with small scripts in place of Lean."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from exactlp import InputError
from exactlp.files.lean import build
from exactlp.files.lean.program import verdicts

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the scripts need a POSIX shell")


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


@pytest.fixture
def tools(tmp_path, monkeypatch):
    folder = tmp_path / "bin"
    folder.mkdir()
    script(folder / "lean", "echo one")
    script(folder / "leanc", f'echo built >> "{tmp_path}/log"; : > "$4"')
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setenv("EXACTLP_CACHE", str(tmp_path / "cache"))
    return folder


def test_several_at_once_build_one_program(tools):
    with ThreadPoolExecutor(3) as pool:
        (program,) = set(pool.map(lambda _: build.built_checker(), range(3)))
    assert program.exists()
    assert (tools.parent / "log").read_text() == "built\n"


def test_another_lean_or_another_source_gets_its_own_program(tools, monkeypatch):
    programs = {build.built_checker()}
    script(tools / "lean", "echo two")
    programs.add(build.built_checker())
    monkeypatch.setattr(build, "source", lambda module: f"-- {module}")
    assert len(programs | {build.built_checker()}) == 3


def test_a_program_that_was_removed_is_built_again(tools):
    build.built_checker().unlink()
    assert build.built_checker().exists()


def test_a_failed_build_says_why_and_leaves_nothing(tools):
    script(tools / "leanc", ': > "$4"; echo no compiler; exit 1')
    with pytest.raises(InputError, match=r"could not be built(?s:.*)no compiler"):
        build.built_checker()
    assert [path.suffix for path in (tools.parent / "cache").iterdir()] == [".lock"]


def test_a_cache_that_cannot_be_written(tools, monkeypatch):
    monkeypatch.setenv("EXACTLP_CACHE", os.path.join(tools, "lean", "cache"))
    with pytest.raises(InputError, match="Set EXACTLP_CACHE"):
        build.built_checker()


@pytest.mark.parametrize("body", ["exit 1", "echo accepted"])
def test_a_program_that_fails_or_miscounts_gives_no_verdict(body, tools):
    with pytest.raises(InputError, match="no verdict"):
        verdicts(script(tools / "checker", body), [])
