"""Run exactlp, float HiGHS and SCIP's exact mode side by side on a folder of integer models.

    python benchmarks/integer.py FOLDER [--limits 15 120] [--only TEXT ...] [--without-scip]

All times and limits are CPU seconds, so a busy machine matters little. Each run is a process of its
own, stopped at the largest limit. "exactlp" is read + solve, with the check and without imports.
"HiGHS" is read + run, with one thread and a gap of 0, and proves nothing. "SCIP" (conda-forge:
scip) is the whole process, and writes no certificate. If the folder has an expected.tsv, our
answers are compared with it.
"""

import argparse
import csv
import math
import multiprocessing
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import highspy
import timing  # noqa: F401  It loads the modules that exactlp would load on first use.

import exactlp
import exactlp.solver.integer.attempt
from exactlp.files.extensions import extension
from exactlp.trusted.read.text import read_text


def limit_cpu(seconds: float) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(seconds),) * 2)


def apart(call, model: Path, limit: float) -> dict:
    """What the call returns, and its seconds. They are infinite if it passed the limit."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        limit_cpu(limit)
        sender.send(call(model))

    process = context.Process(target=work)
    process.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        return {"seconds": math.inf}
    finally:
        process.join()


def run_ours(model: Path) -> dict:
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    started = time.process_time()
    result = exactlp.solve(exactlp.read(model))
    seconds = time.process_time() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return {
        "seconds": math.inf if result.status == "unknown" else seconds,
        "status": result.status,
        "objective": "-" if result.objective is None else str(result.objective),
        "nodes": result.nodes,
        "mebibytes": peak // (2**20 if sys.platform == "darwin" else 2**10),
    }


def run_highs(model: Path) -> dict:
    highs = highspy.Highs()
    highs.silent()
    for option, value in ("threads", 1), ("mip_rel_gap", 0.0), ("mip_abs_gap", 0.0):
        highs.setOptionValue(option, value)
    started = time.process_time()
    highs.readModel(str(model))
    highs.run()
    return {"seconds": time.process_time() - started}


def run_scip(model: Path) -> dict:
    steps = ("set exact enable TRUE", f"read {model}", "optimize", "quit")
    command = ["scip", *(word for step in steps for word in ("-c", step))]
    printed = subprocess.run(command, capture_output=True, text=True).stdout
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    is_solved = re.search(r"problem is solved \[(optimal|infeasible|unbounded)", printed)
    return {"seconds": used.ru_utime + used.ru_stime if is_solved else math.inf}


def is_wrong(ours: dict, expected: dict | None) -> bool:
    if expected is None or math.isinf(ours["seconds"]):
        return False
    return (ours["status"], ours["objective"]) != (expected["status"], expected["objective"])


def summary(times: dict[str, list[float]], limits: list[float]) -> None:
    for name, seconds in times.items():
        counts = (f"{sum(s <= limit for s in seconds)} within {limit:g} s" for limit in limits)
        median = statistics.median(seconds)
        print(f"{name:8} of {len(seconds)}: {', '.join(counts)}; median {median:.2f} s")
    # Under a limit on CPU time the clock is coarse, and may show 0.
    ours, floats = times["exactlp"], [max(seconds, 1e-3) for seconds in times["HiGHS"]]
    ratios = [a / b if a < math.inf else a for a, b in zip(ours, floats, strict=True)]
    print(
        f"our median time is {statistics.median(ours) / statistics.median(floats):.1f} times "
        f"HiGHS's; the median of the ratios is {statistics.median(ratios):.1f}"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--limits", type=float, nargs="+", default=[15, 120])
    parser.add_argument("--only", nargs="+", default=[""], help="parts of the files' names")
    parser.add_argument("--without-scip", action="store_true")
    arguments = parser.parse_args()
    expected = {}
    if (table := arguments.folder / "expected.tsv").exists():
        with table.open() as file:
            expected = {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}
    runners = {"exactlp": run_ours, "HiGHS": run_highs}
    if shutil.which("scip") and not arguments.without_scip:
        runners["SCIP"] = run_scip
    models = [
        path
        for path in sorted(arguments.folder.iterdir())
        if extension(path) in (".mps", ".lp") and any(part in path.name for part in arguments.only)
    ]
    if not models:
        parser.error("the folder has no such models")
    times, wrong = {name: [] for name in runners}, 0
    print(f"{'model':32}", *(f"{name:>8}" for name in runners), "   nodes   MiB  answer")
    for model in models:
        with tempfile.TemporaryDirectory() as folder:
            plain = Path(folder, f"model{extension(model)}")
            plain.write_text(read_text(model))
            runs = {name: apart(run, plain, max(arguments.limits)) for name, run in runners.items()}
        ours = runs["exactlp"]
        wrong += (differs := is_wrong(ours, expected.get(model.name)))
        for name, run in runs.items():
            times[name].append(run["seconds"])
        print(
            f"{model.name:32}",
            *(f"{run['seconds']:8.2f}" for run in runs.values()),
            f"{ours.get('nodes', '-'):>8} {ours.get('mebibytes', '-'):>5} ",
            "WRONG" if differs else ours.get("status", "unknown"),
            flush=True,
        )
    summary(times, arguments.limits)
    print(f"{wrong} of our answers differ from the expected ones")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
