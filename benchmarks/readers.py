"""Read every model under some folders with highspy too, and list each that differs in any entry.

python benchmarks/readers.py FOLDER...
"""

import sys
import tempfile
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import highspy

import exactlp
from exactlp.bridges import to_problem
from exactlp.files.extensions import extension
from exactlp.trusted.read.text import read_text

VECTORS = ("cost", "column_lower", "column_upper", "row_lower", "row_upper")


def differences(ours: exactlp.Problem, theirs: exactlp.Problem) -> Iterator[str]:
    for field in ("sense", "constant", "integer_columns"):
        if getattr(ours, field) != getattr(theirs, field):
            yield f"{field} {getattr(ours, field)} against {getattr(theirs, field)}"
    if sorted(ours.column_names) != sorted(theirs.column_names):
        yield f"other columns: {sorted(set(ours.column_names) ^ set(theirs.column_names))[:3]}"
    elif len(ours.row_names) != len(theirs.row_names):
        yield f"{len(ours.row_names)} rows against {len(theirs.row_names)}"
    else:
        theirs = replace(theirs, row_names=ours.row_names)  # unnamed rows get other names
        mine, other = entries(ours), entries(theirs)
        if keys := sorted(k for k in mine.keys() | other.keys() if mine.get(k) != other.get(k)):
            first, second = (table.get(keys[0]) for table in (mine, other))
            shown = " against ".join(str(v if v is None else float(v)) for v in (first, second))
            yield f"{len(keys)} entries, such as {' '.join(keys[0])}: {shown}"


def entries(problem: exactlp.Problem) -> dict[tuple[str, ...], object]:
    rows, columns = problem.row_names, problem.column_names
    table = {("A", rows[i], columns[j]): value for i, j, value in problem.matrix}
    table |= {("Q", columns[i], columns[j]): value for i, j, value in problem.quadratic}
    for field in VECTORS:
        names = rows if field.startswith("row") else columns
        table |= {(field, n): v for n, v in zip(names, getattr(problem, field), strict=True)}
    return table


def compare(path: Path, scratch: str) -> list[str]:
    plain = Path(scratch, "model.lp" if extension(path) == ".lp" else "model.mps")
    plain.write_text(read_text(path), encoding="utf-8")
    highs = highspy.Highs()
    highs.silent()
    is_read = highs.readModel(str(plain)) != highspy.HighsStatus.kError
    try:
        ours = exactlp.read(path, floats="binary")
    except exactlp.InputError as error:
        return [f"we refuse it and HiGHS does not: {error.cause}"] if is_read else []
    return (
        list(differences(ours, to_problem(highs, floats="binary")))
        if is_read
        else ["HiGHS refuses it"]
    )


def main(folders: list[str]) -> None:
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    paths = sorted(path for folder in folders for path in Path(folder).rglob("*"))
    models, same = [path for path in paths if extension(path) in (".mps", ".qps", ".lp")], 0
    with tempfile.TemporaryDirectory() as scratch:
        for path in models:
            try:
                found = compare(path, scratch)
            except exactlp.InputError as error:
                found = [error.cause]
            same += not found
            if found:
                print(f"{path.parent.name}/{path.name}: {'; '.join(found)}", flush=True)
    print(f"{same} of {len(models)} models are read alike")


if __name__ == "__main__":
    main(sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
