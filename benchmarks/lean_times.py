"""Time the compiled Lean checker beside the Python one, on our certificates for folders of models.

    python benchmarks/lean_times.py $EXACTLP_DATA/{netlib,infeasible,integer} --keep /tmp/proofs

All times are CPU seconds, with the model and the certificate already read. The hand-over is the
Python that writes them out for Lean. Lean's time includes its start and its reading of that text.
"""

import argparse
import resource
import sys
import time
import warnings
from pathlib import Path

import exactlp
from exactlp.files.lean.build import built_checker
from exactlp.files.lean.data import transcribed
from exactlp.files.lean.program import verdicts


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def certificate_of(problem, stored: Path | None, time_limit: float):
    if stored is not None and stored.exists():
        return exactlp.read_certificate(stored)
    certificate = exactlp.solve(problem, time_limit=time_limit).certificate
    if stored is not None and certificate is not None:
        stored.parent.mkdir(parents=True, exist_ok=True)
        exactlp.write_certificate(certificate, stored)
    return certificate


def measure(problem, certificate, program: Path) -> tuple[bool, list[float]]:
    """Lean's verdict, and the seconds of the Python checker, the hand-over and Lean."""
    start = time.process_time()
    exactlp.check(problem, certificate)
    middle, before = time.process_time(), children_seconds()
    (verdict,) = verdicts(program, [transcribed(problem, certificate)])
    return verdict, [middle - start, time.process_time() - middle, children_seconds() - before]


def columns(seconds: list[float]) -> str:
    return "Python {:7.2f}   hand-over {:7.2f}   Lean {:7.2f}".format(*seconds)


def run_folder(folder: Path, options: argparse.Namespace, program: Path) -> bool:
    paths = [path for path in sorted(folder.glob(options.only)) if path.suffix != ".tsv"]
    totals, proved, accepted = [0.0] * 3, 0, 0
    for path in paths:
        stored = options.keep and options.keep / folder.name / f"{path.name}.json"
        try:
            problem = exactlp.read(path)
            certificate = certificate_of(problem, stored, options.time_limit)
        except exactlp.InputError as error:
            print(f"{path.name:28} refused: {error.cause}")
            continue
        if certificate is None:
            print(f"{path.name:28} no proof in the time", flush=True)
            continue
        verdict, seconds = measure(problem, certificate, program)
        proved, accepted = proved + 1, accepted + verdict
        totals = [total + part for total, part in zip(totals, seconds, strict=True)]
        tree = getattr(certificate, "tree", None)
        steps = f"   {sum(1 for _ in tree.steps.lines())} steps" if tree else ""
        word = "accepted" if verdict else "REJECTED"
        print(f"{path.name:28} {word}   {columns(seconds)}{steps}", flush=True)
    print(f"{folder.name}: {proved} of {len(paths)} proved, {accepted} accepted by Lean")
    print(f"{folder.name}: {columns(totals)}")
    return accepted == proved


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--keep", type=Path, help="a folder that keeps certificates between runs")
    parser.add_argument("--only", default="*", help="a pattern for the names of the models")
    parser.add_argument("--time-limit", type=float, default=60, help="to solve each model")
    options = parser.parse_args()
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    program = built_checker()
    results = [run_folder(folder, options, program) for folder in options.folders]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
