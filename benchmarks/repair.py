"""Repair every model of a test set, and verify each proof again from its file.

    python benchmarks/repair.py [SET] [--only NAME...] [--hold SHARE] [--weights DECADES]

SET is a folder in $EXACTLP_DATA. `--hold` holds that share of the rows, and `--weights` spreads
the weights over so many powers of ten, both at random with a fixed seed. Times are CPU seconds,
and include the check.
"""

import argparse
import csv
import os
import random
import signal
import tempfile
import time
import warnings
from pathlib import Path

import exactlp
from exactlp.runtime.budget import OutOfTime
from exactlp.trusted.digits import brief


def stop(*_):
    raise OutOfTime


def measure(path, arguments):
    problem, choose = exactlp.read(path, relax=True), random.Random(0)
    hold = [name for name in problem.row_names if choose.random() < arguments.hold]
    weights = {name: 10 ** choose.randint(0, arguments.weights) for name in problem.row_names}
    started = time.process_time()
    signal.setitimer(signal.ITIMER_PROF, arguments.seconds)
    found = exactlp.repair(problem, hold=hold, weights=weights, method=arguments.method)
    signal.setitimer(signal.ITIMER_PROF, 0)
    seconds = time.process_time() - started
    if found.certificate is not None:
        with tempfile.TemporaryDirectory() as folder:
            exactlp.write_certificate(found.certificate, Path(folder, "proof.json"))
            exactlp.check(problem, exactlp.read_certificate(Path(folder, "proof.json")))
    return found, seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("set", nargs="?", default="infeasible")
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--hold", type=float, default=0.0, metavar="SHARE")
    parser.add_argument("--weights", type=int, default=0, metavar="DECADES")
    parser.add_argument("--seconds", type=float, default=120.0)
    arguments = parser.parse_args()
    if "EXACTLP_DATA" not in os.environ:
        parser.error("set EXACTLP_DATA to the folder that holds the test sets")
    folder = Path(os.environ["EXACTLP_DATA"], arguments.set)
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    signal.signal(signal.SIGPROF, stop)
    csv.field_size_limit(2**30)
    with (folder / "expected.tsv").open() as file:
        files = {
            row["file"].split(".")[0]: row["file"] for row in csv.DictReader(file, delimiter="\t")
        }
    names, proved, by_path, total = arguments.only or list(files), 0, 0, 0.0
    print("model\tstatus\trows shifted\tnorm squared\tfound by\titerations\tseconds")
    for name in names:
        found, seconds = measure(folder / files[name], arguments)
        norm = "-" if found.norm_squared is None else brief(found.norm_squared, 6)
        moved = sum(map(bool, found.correction.values()))
        cells = name, found.status, moved, norm, found.found_by, found.iterations, f"{seconds:.1f}"
        print(*cells, sep="\t", flush=True)
        proved += found.certificate is not None
        by_path += found.found_by == "popov"
        total += seconds
    print(f"{proved} of {len(names)} proved in {total:.0f} s; Popov's path gave {by_path} shifts")


if __name__ == "__main__":
    main()
