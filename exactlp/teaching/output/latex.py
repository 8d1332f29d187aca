"""A LaTeX document that needs only the packages of every installation, and TikZ for pictures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from exactlp.report.numbers import Numeral
from exactlp.teaching.document import (
    LOWERED,
    RAISED,
    Array,
    Atom,
    Block,
    Document,
    Figure,
    Math,
    Name,
    Paragraph,
    Symbol,
    System,
    Table,
    Tableau,
    Text,
)
from exactlp.teaching.output import text, tikz
from exactlp.teaching.output.tex_text import IN_MATH, SIGNS, escaped

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,array,longtable}
\newif\ifpictures
\IfFileExists{tikz.sty}{\picturestrue\usepackage{tikz}}{}
\newcommand{\name}[1]{\textit{#1}}
\newcolumntype{P}[1]{>{\raggedright\arraybackslash}p{#1\linewidth}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setcounter{LTchunksize}{100}
\setlength{\LTpre}{0.3em}
\setlength{\LTpost}{0.3em}
\renewcommand{\arraystretch}{1.3}
\raggedright
\begin{document}"""
# In characters: a line, the longest number kept in one piece, and a column that never wraps.
_LINE = 84
_PIECE = 24
_NARROW = 14
_TABLEAU_COLUMNS = 11


def render(document: Document) -> str:
    lines = [_PREAMBLE]
    if any(section.figures for section in document.sections):
        lines += [r"\ifpictures", *tikz.colours(), r"\fi"]
    lines += [rf"{{\LARGE {_inline(document.title)}\par}}", _inline(document.subtitle) + ".", ""]
    for section in document.printed_sections:
        lines += [rf"\section*{{{escaped(section.title)}}}", *_blocks(section.blocks)]
        lines += [line for figure in section.figures for line in _figure(figure)]
    return "\n".join([*lines, r"\end{document}", ""])


def _figure(figure: Figure) -> Iterator[str]:
    share = 1 if figure.name == "tree" else 0.72
    yield rf"\ifpictures\begin{{center}}\begin{{minipage}}{{{share}\linewidth}}\centering"
    yield from tikz.picture(figure.scene)
    yield rf"\par\small {_inline(figure.caption)}"
    yield r"\end{minipage}\end{center}\fi"


def _blocks(blocks: Sequence[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Paragraph):
            frames = {"claim": r"\begin{quote}%s\end{quote}", "note": r"{\small %s\par}"}
            yield frames.get(block.role, "%s") % _inline(block.text)
        elif isinstance(block, System):
            yield from _system(block)
        elif isinstance(block, Tableau):
            yield from _tableau(block)
        elif isinstance(block, Table):
            cells = [block.head, *block.rows]
            yield rf"\begin{{longtable}}{{{_columns(cells)}}}"
            yield " & ".join(map(_inline, block.head)) + r" \\* \hline"
            yield from (" & ".join(map(_inline, row)) + r" \\" for row in block.rows)
            yield r"\end{longtable}"
        else:
            for step in block.steps:
                yield rf"\subsubsection*{{{_inline(step.heading)}}}"
                yield from _blocks(step.blocks)
        yield ""


def _columns(rows: Sequence[Sequence[Text]]) -> str:
    """As wide as their contents, or where those are too wide, wrapped in proportion to them."""
    sizes = [max(len(text.inline(cell)) for cell in column) for column in zip(*rows, strict=True)]
    if sum(sizes) + 3 * len(sizes) <= _LINE:
        return "l" * len(sizes)
    wide = [min(size, 50) * (size > _NARROW) for size in sizes]
    rest = 0.98 - sum(size for size in sizes if size <= _NARROW) / _LINE - 0.03 * len(sizes)
    return "".join(f"P{{{rest * size / sum(wide):.3f}}}" if size else "l" for size in wide)


def _tableau(block: Tableau) -> Iterator[str]:
    rows = [list(map(_inline, row)) for row in block.rows]
    if (i := block.pivot_row) is not None and (j := block.pivot_column) is not None:
        rows[i][j] = rf"\fbox{{{rows[i][j]}}}"
    is_wide = len(block.head) > _TABLEAU_COLUMNS
    size = r"\footnotesize\setlength{\tabcolsep}{3pt}" * is_wide
    yield "{" + size + rf"\begin{{longtable}}{{l|{'r' * (len(block.head) - 1)}}}"
    yield " & ".join(map(_inline, block.head)) + r" \\* \hline"
    yield from (" & ".join(row) + r" \\*" for row in rows[:-1])
    yield r"\hline " + " & ".join(rows[-1]) + r" \\"
    yield r"\end{longtable}}"


def _system(block: System) -> Iterator[str]:
    rows: list[list[Text]] = [
        [line.label, *((cell,) for cell in (*line.left, line.right))] for line in block.all_lines
    ]
    count = len(rows[0]) - 2
    columns = _columns(rows) if count == 1 else r"l@{\qquad}" + "r@{}" * count + "l"
    is_wide = count > 1 and max(map(len, text.system(block))) > _LINE
    yield "{" + r"\footnotesize" * is_wide + rf"\begin{{longtable}}{{{columns}}}"
    for k, row in enumerate(rows):
        yield r"\hline " * (k == len(block.lines)) + " & ".join(map(_inline, row)) + r" \\"
    yield r"\end{longtable}}"


def _inline(parts: Text) -> str:
    return "".join(
        escaped(part)
        if isinstance(part, str)
        else _atom(part)
        if isinstance(part, Name)
        else _math(part)
        for part in parts
    )


def _math(formula: Math) -> str:
    pieces = []
    for k, (atom, spacing) in enumerate(formula.spaced()):
        before = "{}" if spacing == "binary" and not k else r"\," if spacing == "gap" else ""
        # TeX reads a line at a time, into a buffer of limited size.
        pieces.append(before + _atom(atom) + "\n" * (k % 24 == 23))
    after = "{}" * (formula.continues and len(pieces) == 1)
    return f"${''.join(pieces)}{after}$" if pieces else ""


def _atom(atom: Atom) -> str:
    if isinstance(atom, Name):
        base, subscript = atom.parts
        lowered = rf"\ensuremath{{_{{{subscript}}}}}" if subscript else ""
        return rf"\name{{{escaped(base)}}}{lowered}"
    if isinstance(atom, Array):
        body = r" \\ ".join(" & ".join(map(_atom, row)) for row in atom.rows)
        return rf"\left[\begin{{array}}{{{'r' * len(atom.rows[0])}}}{body}\end{{array}}\right]"
    if isinstance(atom, Symbol):
        if atom.is_script:
            mark, letters = ("^", RAISED) if atom.text[0] in RAISED else ("_", LOWERED)
            return f"{mark}{{{''.join(letters[c] for c in atom.text)}}}"
        return IN_MATH.get(atom.text, atom.text)
    return _numeral(atom)


def _numeral(number: Numeral) -> str:
    body = _digits(number.digits)
    if number.denominator:
        below = _digits(number.denominator)
        is_long = max(len(number.digits), len(number.denominator)) > _PIECE
        body = rf"{body}/\allowbreak {below}" if is_long else rf"\frac{{{body}}}{{{below}}}"
    if number.exponent:
        body = ("" if body == "1" else body + r"{\cdot}") + f"10^{{{number.exponent}}}"
    return r"{\approx}" * number.is_rounded + "{-}" * number.is_negative + body


def _digits(digits: str) -> str:
    if len(digits) <= _PIECE:
        return SIGNS.get(digits, digits)
    return "\\allowbreak\n".join(digits[k : k + 12] for k in range(0, len(digits), 12))
