"""The formats, the command, and names that must stay text."""

import contextlib
import io
import json
import os
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

import exactlp
from exactlp.cli.watch import watching
from tests.support import invoke, spawn
from tests.teaching import reader
from tests.teaching.models import ODD_NAMES, OUTCOMES, chain, example, oddly_named, path, textbook

PRINTABLE = [name for name in ODD_NAMES if name.isprintable()]
ODD = [("optimal", "wei", 0), ("infeasible", "popov", 2), ("unbounded", "hollatz", 4)]
ODD += [("optimal", "fourier", 1), ("infeasible", "simplex", 3)]


@pytest.fixture(scope="module", params=ODD, ids=lambda case: case[1])
def odd(request):
    status, method, shift = request.param
    problem = oddly_named(status, shift)
    found = exactlp.explain(problem, method)
    assert found.status == status
    return problem, found


def test_names_in_text(odd):
    problem, found = odd
    assert reader.verify(problem, found.text())[0] == found.status
    assert found.text().replace("\n", "").isprintable()


def test_names_in_markdown(odd):
    parser = MarkdownIt("commonmark").enable("table")
    page = reader.Page(parser.render(odd[1].markdown()))
    structure = {"h1", "h2", "h3", "p", "blockquote", "pre", "code"}
    assert set(page.tags) <= structure | {"table", "thead", "tbody", "tr", "th", "td"}
    assert all(json.dumps(name) in "".join(page.texts) for name in PRINTABLE)
    tokens = [part for token in parser.parse(odd[1].markdown()) for part in token.children or ()]
    assert not any(set(part.content) & set('$`"') for part in tokens if part.type == "text")


def test_names_in_html_and_svg(odd):
    problem, found = odd
    for source in (found.html(), found._repr_html_(), problem._repr_html_()):
        page = reader.Page(source)
        assert page.tags.count("script") == (source.count("use strict"))
        assert "b" not in page.tags
        assert set(PRINTABLE) - {problem.name} <= set(page.texts)
    assert "script" not in reader.Page(found.result._repr_html_()).tags
    assert set(problem.column_names) <= set(ElementTree.fromstring(found.svg()).itertext())


def compiled(found, folder):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    found.write(folder / "proof.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", "proof"]
    status = subprocess.run(command, cwd=folder, capture_output=True, timeout=300).returncode
    log = (folder / "proof.log").read_text(errors="replace")
    assert status == 0, log[-1500:]
    assert "Missing character" not in log
    return log


def test_names_in_latex(odd, tmp_path):
    source = odd[1].latex()
    assert source.isascii()
    assert r"\name{a\_b\%}" in source
    assert "$x$" not in source
    compiled(odd[1], tmp_path)


@pytest.mark.parametrize(
    "make",
    [
        lambda: exactlp.explain(example("workshop"), "murty"),
        lambda: exactlp.explain(example("portfolio")),
        lambda: exactlp.explain(chain(90, "infeasible"), full=True),
        lambda: exactlp.explain(
            exactlp.Problem.from_arrays([1], [[3**900]], row_lower=2), full=True
        ),
        lambda: exactlp.farkas([[2, 1, -1], [1, 3, 2]], [3, 7]),
        lambda: exactlp.explain(textbook("game"), "simplex"),
        lambda: exactlp.explain(textbook("infeas"), "fourier"),
    ],
    ids=["three variables", "quadratic", "long", "long numbers", "lemma", "tableaux", "fourier"],
)
def test_latex_compiles_within_the_margins(make, tmp_path):
    assert "Overfull \\hbox" not in compiled(make(), tmp_path)


def test_problems_and_results_in_a_notebook():
    problem = example("pottery")
    assert "clay: mugs+2 bowls ≤ 14" in reader.Page(problem._repr_html_()).sums
    assert "shadow price" in exactlp.solve(problem)._repr_html_()
    assert "unknown" in exactlp.solve(problem, time_limit=0)._repr_html_()
    large = chain(200, "optimal")
    assert len(large._repr_html_()) + len(exactlp.solve(large)._repr_html_()) < 50_000


def test_a_terminal_that_has_only_ascii():
    done = spawn("explain", path("breakfast"), env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert "2 * protein:   2 oats + 4 milk >= 16" in done.stdout


def test_a_run_that_is_long_enough_to_show_progress_keeps_its_signs(monkeypatch):
    @contextlib.contextmanager
    def showing_progress(time_limit):
        with watching(time_limit) as watch, contextlib.redirect_stdout(io.StringIO()):
            yield watch

    monkeypatch.setattr("exactlp.cli.reply.watching", showing_progress)
    assert "4 milk ≥ 16" in invoke("explain", path("breakfast")).stdout


def test_only_figures_need_matplotlib(tmp_path):
    script = f"""
import sys; sys.modules.update(dict.fromkeys(["matplotlib", "sympy", "jinja2"]))
import exactlp
found = exactlp.explain(exactlp.read({str(path("pottery"))!r}), "hollatz")
for kind in ("txt", "md", "tex", "html", "svg", "png"):
    found.write("proof." + kind)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert "InputError: figures need matplotlib" in done.stderr
    assert len(list(tmp_path.iterdir())) == 5


@pytest.mark.parametrize(("status", "name"), OUTCOMES.items())
def test_the_command(status, name):
    assert reader.verify(example(name), invoke("explain", path(name)).stdout)[0] == status
    document = json.loads(invoke("explain", path(name), "--json", "--method", "murty").stdout)
    assert document["status"] == status
    assert "Murty" in document["text"]


@pytest.mark.parametrize(
    ("kind", "start"),
    [
        ("txt", b"Why"),
        ("md", b"# Why"),
        ("tex", b"\\documentclass"),
        ("HTML", b"<!DOCTYPE html>"),
        ("svg", b"<svg"),
        ("png", b"\x89PNG"),
        ("pdf", b"%PDF"),
    ],
)
def test_the_extension_chooses_the_format(kind, start, tmp_path):
    if kind in ("png", "pdf"):
        pytest.importorskip("matplotlib")
    assert invoke("explain", path("pottery"), "-o", tmp_path / f"proof.{kind}").exit_code == 0
    assert (tmp_path / f"proof.{kind}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "status", "complaint"),
    [
        (["pottery", "-o", "proof.docx"], 2, "must end in"),
        (["pottery", "-o", "proof.md", "--picture", "cone"], 2, "one picture goes to"),
        (["pottery", "--picture", "cone"], 2, "needs -o"),
        (["pottery", "-o", "proof.svg", "--picture", "path"], 2, "choose from region, normals"),
        (["rota", "-o", "proof.svg"], 2, "has no picture"),
        (["portfolio", "--method", "wei"], 2, "only linear programs"),
        (["pottery", "-o", "proof.html", "--time-limit", "0"], 3, "time limit"),
    ],
)
def test_a_refusal_writes_no_file(arguments, status, complaint, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = invoke("explain", path(arguments[0]), *arguments[1:])
    assert (done.exit_code, list(tmp_path.iterdir())) == (status, [])
    assert complaint in done.output
