"""Solvers' solution and basis files, recognised by content. See `docs/reference/answers.md`."""

from __future__ import annotations

import re
from collections.abc import Callable

from exactlp.files.solutions import (
    bases,
    blocks,
    coin,
    cplex,
    docplex,
    documents,
    glpk,
    highs,
    tables,
    xpress,
)
from exactlp.files.solutions.listing import Listing
from exactlp.files.solutions.matching import matched
from exactlp.trusted.errors import InputError, located
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.paths import Source, source_name
from exactlp.trusted.read.text import read_text

_HEAD = 2000
# By how the file starts.
_PARSERS: dict[str, Callable[[str], Listing]] = {
    r"model status\s*\n|highs(_basis_file)? v[0-9]": highs.parse_raw,
    r"columns\s+index\s": highs.parse_pretty,
    r"(c( .*)?\n)*s (bas|ipt|mip)\s": glpk.parse_plain,
    r"problem:.*\nrows:": glpk.parse_report,
    r".* - objective value\s": coin.parse,
    r"(solution for: .*\n)?(objective: \S+\n)?status: \w+\([0-9]+\)\n": docplex.parse_text,
    r"(\*.*\n)*name( [^\s,;]+)?\n[cdrs] (?![=:] )\S+ [-+.0-9]": xpress.parse_slx,
    r"problem statistics\nmatrix": xpress.parse_report,
    r'1, ?".*", ?".", ?"..",': xpress.parse_table,
    r"(#.*\n)*?#\s*(solution for model|objective value\s*=)": blocks.parse_gurobi,
    r"(#.*\n)*(solution status:|no solution available|=obj=|=infeas=)": blocks.parse_scip,
    # Many a program prints this line too, and then x = 1.2.
    r"(#.*\n)*objective value:(?!.*\n[^(\n]*[=:] ?[-0-9.]+\n)": blocks.parse_scip,
    r"status = [a-z_]+\s*(\Z|status\s|value =|vars:)": blocks.parse_qsopt,
    r"(primal|dual) (solution|ray) \(name|no (primal|dual)": blocks.parse_soplex,
    r"(.*\n){0,30}(value of objective function:|this problem is )": blocks.parse_lp_solve,
}
# After comments a brace alone is not enough, since a column's name may start with one.
_JSON = r'\{|\[\s*[-0-9"{\]]|((#|//).*\n)+\{\s*["}]'
_BASIS = r"(\*.*\n)*name\b.*\n((xu|xl|ul|ll|bs)\s|endata)"
_MODEL = r"(.*\n){0,40}(rows|subject to)\s*\n"


def read_answer(source: Source, problem: Problem) -> Listing:
    """A file's statements, lined up with the problem."""
    text = read_text(source)
    with located(source_name(source)):
        return matched(_parse(text, problem), problem)


def _parse(text: str, problem: Problem) -> Listing:
    # What copying from a page or a chat adds.
    text = re.sub(r"^```\w*[^\S\n]*$", "", text, flags=re.MULTILINE) if "```" in text else text
    if "\xa0" in text and "\xa0" not in "".join(problem.row_names + problem.column_names):
        text = text.replace("\xa0", " ")
    # Blanks are squeezed, so that no pattern has more than one way to match them.
    lines = (" ".join(line.split()) for line in text.lstrip()[:_HEAD].lower().split("\n"))
    head = "\n".join(filter(None, lines)) + "\n"
    if head == "\n":
        raise InputError("the file is empty, so it claims nothing", line=1)
    if re.match(_JSON, head):
        return documents.parse(text, problem)
    if re.match(r"<(\?xml|!|cplex)", head):
        return cplex.parse(text, problem)
    for start, parse in _PARSERS.items():
        if re.match(start, head):
            return parse(text)
    if re.match(_BASIS, head):
        return bases.parse(text, problem)
    if re.match(_MODEL, head):
        raise InputError("this is a model, not a solution; give the model first, then the solution")
    return tables.parse(text, problem)
