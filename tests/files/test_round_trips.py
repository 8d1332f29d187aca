import bz2
import gzip
import lzma
import warnings
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import FormatWarning, InputError, Problem
from exactlp.files.writing import write_text
from exactlp.trusted.matrix import Matrix
from tests.strategies import EXTREME, FRACTIONS, problems
from tests.support import CASES, WORKSHOP

AWKWARD = [
    "end",
    "inf",
    "free",
    "st",
    "RHS",
    "obj",
    "'MARKER'",
    "$x",
    "*",
    "1",
    "e1",
    "a#up",
    "a",
    "#20#",
]
NAMES = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4)


@st.composite
def named_problems(draw):
    problem = draw(problems(FRACTIONS | EXTREME))
    rows, columns = (
        draw(st.lists(NAMES, min_size=len(names), max_size=len(names), unique=True))
        for names in (problem.row_names, problem.column_names)
    )
    integers = {name for name in columns if draw(st.booleans())}
    indices = st.integers(0, max(len(columns) - 1, 0))
    entries = draw(
        st.lists(st.tuples(indices, indices, FRACTIONS | EXTREME), max_size=len(columns))
    )
    both = Matrix.from_entries(entries + [(j, i, value) for i, j, value in entries])
    problem = replace(problem, quadratic=both)
    return replace(problem, row_names=rows, column_names=columns, integer_columns=integers)


@pytest.mark.parametrize("name", ["model.mps", "model.lp"])
@given(problem=named_problems())
def test_what_is_written_reads_back_without_a_warning(tmp_path_factory, name, problem):
    path = tmp_path_factory.getbasetemp() / name
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FormatWarning)
        exactlp.write(problem, path)
    assert exactlp.read(path) == problem


@pytest.mark.parametrize("name", ["model.mps", "model.lp"])
def test_highs_reads_what_we_write(tmp_path, name):
    problem = Problem.from_arrays(
        [1, -2],
        [[1, 1], [1, 0]],
        row_lower=[1, None],
        row_upper=[2.5, None],
        column_lower=[-1, None],
        row_names=["a range", "1*"],
        column_names=["end", "x-y"],
        constant=4,
        sense="max",
        column_upper=[3, 9],
    )
    exactlp.write(problem, tmp_path / name)
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(tmp_path / name)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getObjectiveValue() == exactlp.solve(problem).objective == 11


def test_fixed_mps_keeps_blanks_and_refuses_what_does_not_fit(tmp_path):
    problem = exactlp.read(CASES / "dialects" / "fixed_names_with_spaces.mps")
    exactlp.write(problem, tmp_path / "a.mps", format="fixed-mps")
    assert "    COL 1     ROW 1                1\n" in (tmp_path / "a.mps").read_text()
    assert exactlp.read(tmp_path / "a.mps") == problem
    for change in ({"column_names": ["a", "ninechars"]}, {"constant": Fraction(2**50)}):
        with pytest.raises(InputError, match="does not fit"):
            exactlp.write(replace(problem, **change), tmp_path / "b.mps", format="fixed-mps")
    assert [path.name for path in tmp_path.iterdir()] == ["a.mps"]


@pytest.mark.parametrize(("upper", "text"), [("1/3", "1/3"), ("1e25", f"{10**25}/1")])
def test_a_fraction_is_written_only_with_a_warning(tmp_path, upper, text):
    with pytest.warns(FormatWarning, match="fraction"):
        exactlp.write(Problem.from_arrays(["1/8"], column_upper=upper), tmp_path / "a.lp")
    assert f"0.125 x1\nSubject To\nBounds\n 0 <= x1 <= {text}\n" in (tmp_path / "a.lp").read_text()


@pytest.mark.parametrize(("suffix", "module"), [(".gz", gzip), (".bz2", bz2), (".xz", lzma)])
def test_compression_is_written_by_name_and_read_by_content(tmp_path, suffix, module):
    problem, path = exactlp.read(WORKSHOP), tmp_path / f"A.MPS{suffix}"
    exactlp.write(problem, path)
    assert module.decompress(path.read_bytes()).startswith(b"NAME")
    path = path.rename(tmp_path / "no extension")
    assert exactlp.read(path) == problem
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(InputError, match="damaged"):
        exactlp.read(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    text = WORKSHOP.read_text().replace("stools", "stühle").replace("\n", line_end)
    (tmp_path / "a.txt").write_bytes(text.encode(encoding))
    expected = replace(exactlp.read(WORKSHOP), column_names=["chairs", "tables", "stühle"])
    assert exactlp.read(tmp_path / "a.txt") == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"\0\0\1\2", "binary"), (b"PK\3\4", "zip"), (b"a,b", "not a model")],
)
def test_what_is_no_model(tmp_path, content, cause):
    (tmp_path / "a.mps").write_bytes(content)
    with pytest.raises(InputError, match=f"a.mps.*{cause}"):
        exactlp.read(tmp_path / "a.mps")


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def pieces():
        yield "new"
        raise KeyboardInterrupt

    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_text(tmp_path / "a", pieces())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
