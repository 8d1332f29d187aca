"""Time exactlp, the floor and two exact solvers side by side on a folder of LPs.

    python benchmarks/compare.py FOLDER

Times are CPU seconds unless marked "wall", and all read the same unpacked file. "exactlp" is read +
solve, with the one check inside solve. "floor" is HiGHS's reading and the quicker of its default
and its interior point run, which prove nothing. "QSopt_ex" (Debian: qsopt-ex) and "SoPlex" in its
exact mode (conda-forge: soplex) are whole processes. "typical" is the geometric mean of times
shifted by 10 ms. Each is compared with exactlp on the models that both finished; the rest are
counted apart.

If the folder has an expected.tsv with the columns file, status and objective, every answer of ours
is compared with it: exactly, or to 1e-6 if it is written with an exponent.
"""

import argparse
import csv
import math
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import timing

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


def is_wrong(result: exactlp.Result, expected: dict[str, str] | None) -> bool:
    if expected is None or result.status == "unknown":
        return False
    if result.status != expected["status"] or result.status != "optimal":
        return result.status != expected["status"]
    wanted = parse_number(expected["objective"])
    allowed = abs(wanted) / 10**6 if "e" in expected["objective"] else 0
    return abs(result.objective - wanted) > allowed


def time_peer(name: str, plain: Path, limit: float) -> float:
    """CPU seconds, which are infinite if it reached no answer."""
    command, success = PEERS[name]
    answer = plain.with_name("answer")
    answer.unlink(missing_ok=True)
    command = command.format(model=plain.name, is_lp="-L" * (plain.suffix == ".lp"))
    cap = f"ulimit -t {math.ceil(limit)}; exec {command}"  # CPU time, as all else here
    seconds, _ = timing.timed(
        lambda: subprocess.run(cap, shell=True, cwd=plain.parent, capture_output=True, check=False)
    )
    text = answer.read_text(errors="replace") if answer.exists() else ""
    return seconds.cpu if re.search(success, text) else math.inf


def summary(name: str, theirs: list[float], ours: list[float]) -> str:
    """A row of the table, over the models that both finished."""
    solved = sum(map(math.isfinite, theirs))
    counts = f"{name:10}{solved:4} solved, {len(theirs) - solved} with no answer"
    pairs = [pair for pair in zip(theirs, ours, strict=True) if max(pair) < math.inf]
    if not pairs:
        return counts
    cells = []
    for label, measure in (("typical", timing.typical), ("total", sum)):
        their, our = (measure(times) for times in zip(*pairs, strict=True))
        ratio = (
            f"exactlp/floor {our / their:.2f}"
            if name == "floor"
            else f"{name}/exactlp {their / our:.2f}"
        )
        cells.append(f"{label} {their:.3f} against {our:.3f}, {ratio}")
    return "; ".join([counts, *cells, f"quicker than exactlp on {sum(a < b for a, b in pairs)}"])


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


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=120, help="seconds for a model")
    parser.add_argument("--peer-time-limit", type=float, default=15, help="the same for a peer")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS))
    parser.add_argument("--only", nargs="+", metavar="NAME", help="these models of the folder")
    parser.add_argument("--plot", type=Path, help="draw a performance profile in this file")
    arguments = parser.parse_args()
    arguments.models = [
        path
        for path in sorted(arguments.folder.glob("*"))
        if extension(path) in (".mps", ".lp")
        and (not arguments.only or path.name.split(".")[0] in arguments.only)
    ]
    if not arguments.models:
        parser.error(f"{arguments.folder} holds no such .mps or .lp model")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    peers = [name for name in arguments.peers if shutil.which(PEERS[name][0].split()[0])]
    for name in sorted(set(arguments.peers) - set(peers)):
        print(f"{name} is not installed, so it is left out", file=sys.stderr)

    expected, limit = expectations(arguments.folder), arguments.time_limit
    times: dict[str, list[float]] = {name: [] for name in ("exactlp", "floor", *peers)}
    heads = "".join(f"{name:>10}" for name in (*times, "wall", "floor's", "MiB"))
    print(f"{'model':24}{heads}  status, rung")
    most_memory = 0.0
    with tempfile.TemporaryDirectory() as scratch:
        for model in arguments.models:
            plain = Path(scratch, "model" + extension(model))
            try:
                plain.write_text(read_text(model), encoding="utf-8")
                ours, memory, result = timing.ours(plain, limit)
            except exactlp.InputError as error:
                print(f"{model.name:24} left out: {error.cause}")
                continue
            floor = timing.floor(plain, limit, ours.wall) or timing.Seconds(math.inf, math.inf)
            wrong = is_wrong(result, expected.get(model.name))
            times["exactlp"].append(math.inf if wrong or result.status == "unknown" else ours.cpu)
            times["floor"].append(floor.cpu)
            for name in peers:
                times[name].append(time_peer(name, plain, arguments.peer_time_limit))
            most_memory = max(most_memory, memory)
            cells = [*(column[-1] for column in times.values()), ours.wall, floor.wall]
            print(
                f"{model.name:24}{''.join(f'{cell:10.3f}' for cell in cells)}{memory:10.0f}",
                f" {result.status}, {result.exact.rung or '-'}",
                *["WRONG"] * wrong,
                flush=True,
            )
    ours = times["exactlp"]
    proved = sum(map(math.isfinite, ours))
    print(f"\nexactlp   {proved} of {len(ours)} proved, in at most {most_memory:.0f} MiB")
    for name in ("floor", *peers):
        print(summary(name, times[name], ours))
    if arguments.plot and ours:
        times["HiGHS (floats, no proof)"] = times.pop("floor")
        plot_profile(times, arguments.plot)
    return 0 if ours and proved == len(ours) else 1


if __name__ == "__main__":
    sys.exit(main())
