"""`explain` for integer models. A reader who trusts nothing adds up the sum at each leaf."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest

import exactlp
from exactlp.trusted.numbers import parse_number
from tests.analysis.random_trees import random_proof
from tests.support import ROOT, invoke, parse
from tests.teaching import reader
from tests.teaching.test_outputs import compiled

BOXES, PLANT, APART = (ROOT / "examples" / f"{name}.lp" for name in ("boxes", "plant", "apart"))


def leaves(problem, text):
    """For each leaf, the sum that its lines add up to, within the bounds that it names."""
    for section in re.split(r"The proof at node \d+\n-+\n", text)[1:]:
        bounds = {"≥": list(problem.column_lower), "≤": list(problem.column_upper)}
        path = re.match(r"(Here .*?\.\s)?", section, re.DOTALL)[0]
        for name, relation, value in re.findall(r"(\w+) ([≥≤]) (-?\d+)", path):
            bounds[relation][problem.column_names.index(name)] = parse_number(value)
        node = replace(problem, column_lower=bounds["≥"], column_upper=bounds["≤"])
        yield reader.added(node, section)[:3]


@pytest.mark.parametrize("source", [BOXES, PLANT, APART, *range(10)], ids=str)
def test_the_sum_at_each_leaf_closes_it(source):
    problem = random_proof(source)[0] if isinstance(source, int) else exactlp.read(source)
    found = exactlp.explain(problem, full=True)
    exactlp.check(problem, found.result.certificate)
    tree, sums = found.result.certificate.tree, list(leaves(problem, found.text()))
    assert len(sums) == 1 + sum(line.startswith("branch") for line in tree.steps.lines())
    cost = {name: c for name, c in zip(problem.column_names, problem.cost, strict=True) if c}
    for left, relation, right in sums:
        if not left:
            assert (relation, right > 0) == ("≥", True)
            continue
        assert (left, relation) == (cost, "≥" if problem.sense == "min" else "≤")
        gain = reader.SIGNS[relation] * (found.result.objective - problem.constant - right)
        assert gain <= 0 or gain < tree.objective_step


def test_the_tree_is_drawn_in_every_format(tmp_path):
    found = exactlp.explain(exactlp.read(BOXES))
    assert "(1) all points: profit = 165/4 with small = 9/4" in found.text()
    assert "\n+- (2) small ≤ 2: " in found.markdown()
    assert found.pictures == ("tree",)
    assert "2: small ≤ 2" in found.svg()
    assert 'data-picture="tree"' in found.html()
    assert invoke("explain", BOXES).stdout == found.text()
    assert invoke("explain", BOXES, "-o", tmp_path / "t.svg", "--picture", "tree").exit_code == 0
    assert "Overfull" not in compiled(found, tmp_path)


def test_a_tree_that_is_too_large_is_summarised():
    names = [f"x{j}" for j in range(7)]
    problem = parse(f"min\n x0\nst\n 2 {' + 2 '.join(names)} = 7\nbinary\n {' '.join(names)}\nend")
    found = exactlp.explain(problem)
    assert (found.status, found.pictures) == ("infeasible", ())
    assert "The proof, in summary" in found.text()
    assert re.search(r"\d+ +leaves", found.text())


def test_a_large_model_is_summarised():
    problem = exactlp.Problem.from_arrays([1] * 50, [[2] * 50], row_lower=3)
    found = exactlp.explain(replace(problem, integer_columns=frozenset(problem.column_names)))
    assert "So no point is better than 2." in found.text()
    assert "An integer program with 50 variables" in found.text()


def test_an_unbounded_model_has_a_whole_ray():
    found = exactlp.explain(parse("max\n n\nst\n n - 2 m = 1\ngeneral\n n m\nend"))
    assert (found.status, "whole number of steps" in reader.prose(found.text())) == (
        "unbounded",
        True,
    )


def test_names_stay_text():
    names = ["<b>&$x", "a`\\input{b}"]
    problem = replace(exactlp.read(BOXES), column_names=names, integer_columns=frozenset(names))
    found = exactlp.explain(problem)
    assert found.result.objective == Fraction(40)
    assert "<b>" not in found.html() + found.svg()
    assert "\\input{" not in found.latex()


def test_what_has_no_tree_says_so():
    with pytest.raises(exactlp.InputError, match="Only method auto"):
        exactlp.explain(exactlp.read(BOXES), "wei")
    assert exactlp.explain(exactlp.read(BOXES), time_limit=0).status == "unknown"


def test_a_tree_too_wide_for_levels_is_drawn_a_node_a_line():
    names = [f"item{j}" for j in range(5)]
    problem = parse(
        f"min\n item0\nst\n 2 {' + 2 '.join(names)} = 5\nbinary\n {' '.join(names)}\nend"
    )
    picture = exactlp.explain(problem, full=True).svg("tree")
    heights = re.findall(r'<text x="[\d.]+" y="([\d.]+)"[^>]*>\d+: ', picture)
    assert len(heights) == len(set(heights)) > 20
