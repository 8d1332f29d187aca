"""Fuzz one of our readers with atheris (pip install atheris). Only `InputError` may escape it.

    python benchmarks/fuzz.py mps|lp|claim|certificate|solution FOLDER -max_total_time=600

FOLDER gets the starting files and the growing corpus. A model that reads must also survive a round
trip, and a certificate that passes the checker must state the true optimum. A claim that reads must
read the same once it is printed.
"""

import io
import shutil
import sys
import tempfile
import warnings
from fractions import Fraction
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["exactlp"]):
    import exactlp
    import exactlp.trusted.claims.interior
    import exactlp.trusted.claims.repair
    import exactlp.trusted.read.lp.reader
    import exactlp.trusted.read.mps.reader
    from exactlp.files.solutions import read_answer
    from exactlp.model.algebra_text import comparison_text
    from exactlp.trusted.read.implication.files import read_implication

TESTS = Path(__file__).parent.parent / "tests"
SEEDS = {
    "mps": "cases/*/*.mps",
    "lp": "cases/*/*.lp",
    "claim": "cases/claims/*.txt",
    "certificate": "stored/*.json",
    "solution": "cases/solutions/*",
}


def model(data: bytes, copy: Path) -> None:
    problem = exactlp.read(io.BytesIO(data))
    if len(data) % 8 == 0:  # writing is the slow part
        exactlp.write(problem, copy)
        try:
            assert exactlp.read(copy) == problem
        except exactlp.InputError as error:
            raise AssertionError("the model does not read back") from error


def claim(data: bytes) -> None:
    first = read_implication(io.BytesIO(data))
    relations = [*first.premises, *first.goals]
    # Plain names, since a quoted one may hold anything.
    names = {name: f"v{j}" for j, name in enumerate(first.variables)}
    renamed = [r._replace(terms={names[n]: a for n, a in r.terms.items()}) for r in relations]
    text = "\n".join([*map(comparison_text, renamed), "=> false"])
    try:
        again = read_implication(io.StringIO(text)).premises
    except exactlp.InputError as error:
        raise AssertionError("the claim does not read back") from error
    assert [r[1:] for r in again] == [r[1:] for r in renamed]


def certificate(data: bytes, problems: dict[str, object]) -> None:
    proof = exactlp.read_certificate(io.BytesIO(data))
    for name, problem in problems.items():
        try:
            exactlp.check(problem, proof)
        except exactlp.InvalidCertificate:
            continue
        if name == "optimal" and isinstance(proof, exactlp.Certificate):
            assert proof.objective == Fraction(94000, 21)
        if name.startswith("implication"):
            assert proof.status == "holds"


def main() -> None:
    if len(sys.argv) < 3 or sys.argv[1] not in SEEDS:
        sys.exit(__doc__)
    kind, corpus = sys.argv[1], Path(sys.argv[2])
    corpus.mkdir(parents=True, exist_ok=True)
    for path in TESTS.glob(SEEDS[kind]):
        shutil.copyfile(path, corpus / path.name)
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    stored = {path.stem: exactlp.read(path) for path in TESTS.glob("stored/*.lp")}
    stored |= {path.stem: read_implication(path) for path in TESTS.glob("stored/implication*.txt")}
    smallmax = exactlp.read(TESTS / "cases/solutions/smallmax.mps")
    copy = Path(tempfile.mkdtemp(), f"copy.{kind}")

    def try_one(data: bytes) -> None:
        try:
            if kind == "certificate":
                certificate(data, stored)
            elif kind == "claim":
                claim(data)
            elif kind == "solution":
                read_answer(io.BytesIO(data), smallmax)
            else:
                model(data, copy)
        except exactlp.InputError:
            pass

    options = ["-max_len=3000", "-timeout=20", f"-artifact_prefix={corpus}-"]
    atheris.Setup([sys.argv[0], str(corpus), *options, *sys.argv[3:]], try_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
