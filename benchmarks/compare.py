"""Time exactlp, HiGHS's float run and two exact solvers side by side on a folder of models.

    python benchmarks/compare.py FOLDER

All times are CPU seconds. "exactlp" is read + solve, with the one check inside solve. "HiGHS" is
`run()` alone with default options, in the same process, and proves nothing. "QSopt_ex" (Debian:
qsopt-ex) and "SoPlex" in its exact mode (conda-forge: soplex) are whole processes. Each model gets
a fresh process, so that its peak memory is its own; imports are done before the clock starts. If
the folder has an expected.tsv with the columns file, status and objective, every answer of ours is
compared with it.
"""

import argparse
import csv
import math
import multiprocessing
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import dataclass
from pathlib import Path

import exactlp
from exactlp.files.extensions import extension
from exactlp.trusted.numbers import parse_number
from exactlp.trusted.read.text import read_text

# The command, and what it writes to the file `answer` once it has one.
PEERS = {
    "QSopt_ex": ("esolver {is_lp} -O answer {model}", "status = (OPTIMAL|INFEASIBLE|UNBOUNDED)"),
    "SoPlex": (
        "soplex --readmode=1 --solvemode=2 --int:syncmode=1 --int:checkmode=2 -f0 -o0 "
        "{model} >answer",
        r"problem is solved \[(optimal|infeasible|unbounded)\]",
    ),
}


@dataclass
class Timing:
    ours: float
    floor: float
    mebibytes: float
    status: str
    rung: str
    is_wrong: bool


def measure(model: Path, plain: Path, expected: dict[str, str] | None, limit: float) -> Timing:
    import highspy

    import exactlp.engine.backends.highs
    import exactlp.linalg.lifting
    import exactlp.solver.solve

    warnings.simplefilter("ignore", exactlp.FormatWarning)
    started = time.process_time()
    result = exactlp.solve(exactlp.read(model, relax=True), time_limit=limit)
    ours = time.process_time() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("time_limit", limit)
    highs.setOptionValue("solve_relaxation", True)
    highs.readModel(str(plain))
    started = time.process_time()
    highs.run()
    floor = time.process_time() - started

    is_wrong = expected is not None and result.status not in ("unknown", expected["status"])
    if expected is not None and result.status == expected["status"] == "optimal":
        is_wrong = result.objective != parse_number(expected["objective"])
    mebibytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return Timing(ours, floor, mebibytes, result.status, result.exact.rung or "-", is_wrong)


def time_peer(name: str, plain: Path, limit: float) -> tuple[float, bool]:
    """CPU seconds, and whether it reached an answer."""
    command, success = PEERS[name]
    answer = plain.with_name("answer")
    answer.unlink(missing_ok=True)
    command = command.format(model=plain.name, is_lp="-L" * (plain.suffix == ".lp"))
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    cap = f"ulimit -t {math.ceil(limit)}; exec {command}"  # CPU time, as all else here
    subprocess.run(cap, shell=True, cwd=plain.parent, capture_output=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    text = answer.read_text(errors="replace") if answer.exists() else ""
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds, re.search(success, text) is not None


def expectations(folder: Path) -> dict[str, dict[str, str]]:
    if not (folder / "expected.tsv").exists():
        return {}
    csv.field_size_limit(2**30)
    with (folder / "expected.tsv").open() as file:
        return {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}


def plot_profile(times: dict[str, list[float]], path: Path) -> None:
    """For each solver, the share of models that it finishes within a factor of the quickest."""
    from matplotlib.figure import Figure

    best = [max(min(column), 1e-3) for column in zip(*times.values(), strict=True)]
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for label, seconds in times.items():
        factors = sorted(max(t / b, 1) for t, b in zip(seconds, best, strict=True) if t < math.inf)
        shares = [100 * count / len(best) for count in range(len(factors) + 1)]
        axes.step([1, *factors, 1e4], [*shares, shares[-1]], where="post", label=label)
    axes.set(xscale="log", xlim=(1, 300), ylim=(0, 102), ylabel="% of models")
    axes.set_xticks([1, 3, 10, 30, 100, 300], ["1", "3", "10", "30", "100", "300"])
    axes.set_xlabel("CPU time, as a multiple of the quickest on that model")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=120, help="seconds a model and solver")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS))
    parser.add_argument("--plot", type=Path, help="draw a performance profile in this file")
    arguments = parser.parse_args()
    models = sorted(p for p in arguments.folder.glob("*") if extension(p) in (".mps", ".lp"))
    if not models:
        parser.error(f"{arguments.folder} holds no .mps or .lp model")
    peers = {name: [] for name in arguments.peers if shutil.which(PEERS[name][0].split()[0])}
    for name in sorted(set(arguments.peers) - set(peers)):
        print(f"{name} is not installed, so it is left out", file=sys.stderr)

    expected, limit = expectations(arguments.folder), arguments.time_limit
    timings, heads = [], "".join(f"{name:>10} " for name in peers)
    print(f"{'model':24}{'exactlp':>9}{'HiGHS':>9}{heads}{'MiB':>5}  status, rung")
    with tempfile.TemporaryDirectory() as scratch:
        for model in models:
            plain = Path(scratch, "model" + extension(model))
            try:
                plain.write_text(read_text(model), encoding="utf-8")
                with multiprocessing.get_context("spawn").Pool(1) as pool:
                    timing = pool.apply(measure, (model, plain, expected.get(model.name), limit))
            except exactlp.InputError as error:
                print(f"{model.name:24} left out: {error.cause}")
                continue
            timings.append(timing)
            cells = ""
            for name, runs in peers.items():
                runs.append(time_peer(name, plain, limit))
                cells += f"{runs[-1][0]:10.2f}{' ' if runs[-1][1] else '*'}"
            print(
                f"{model.name:24}{timing.ours:9.2f}{timing.floor:9.2f}{cells}"
                f"{timing.mebibytes:5.0f}  {timing.status}, {timing.rung}",
                *["WRONG"] * timing.is_wrong,
                flush=True,
            )
    if not timings:
        return 1

    ours, floor = sum(t.ours for t in timings), sum(t.floor for t in timings)
    proved = sum(t.status != "unknown" and not t.is_wrong for t in timings)
    print(f"\nexactlp   {ours:8.2f} s, {proved} of {len(timings)} proved", end="")
    print(f", at most {max(t.mebibytes for t in timings):.0f} MiB")
    print(f"HiGHS     {floor:8.2f} s; exactlp takes {ours / max(floor, 1e-9):.2f} times that")
    for name, runs in peers.items():
        total, solved = sum(seconds for seconds, _ in runs), sum(done for _, done in runs)
        print(f"{name:10}{total:8.2f} s, {solved} solved (* no answer)", end="")
        print(f"; it takes {total / ours:.2f} times as long as exactlp")
    if arguments.plot:
        times = {
            "HiGHS (floats, no proof)": [t.floor for t in timings],
            "exactlp": [math.inf if t.status == "unknown" else t.ours for t in timings],
        }
        for name, runs in peers.items():
            times[name] = [seconds if done else math.inf for seconds, done in runs]
        plot_profile(times, arguments.plot)
    return 0 if proved == len(timings) else 1


if __name__ == "__main__":
    sys.exit(main())
