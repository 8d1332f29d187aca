"""How time and memory grow with size, on models built from numpy's 17-digit doubles.

    python benchmarks/growth.py [FAMILY...] [--sizes 1 10] [--seed 0]

A model of size 10 has about ten times the entries of one of size 1. Times are CPU seconds, with
"exactlp" and "floor" as in compare.py. "growth" is exactlp's time over that at the first size.
"file" is the certificate's size in MB, and "check" the time to read and check it.
"""

import argparse
import multiprocessing
import sys
import tempfile
from pathlib import Path

import numpy as np
import timing
from numpy.random import Generator
from scipy import sparse

import exactlp
from exactlp import Problem


def kiosks(random: Generator, size: float) -> Problem:
    """Unrelated kiosks, each of which shares its shelf and its budget among three goods."""
    count = round(700 * size)
    usage = sparse.block_diag([random.uniform(0.5, 2, (2, 3)) for _ in range(count)])
    margins, room = random.uniform(1, 3, 3 * count), random.uniform(20, 40, 2 * count)
    return Problem.from_arrays(margins, usage, row_upper=room, sense="max")


def harvests(random: Generator, size: float) -> Problem:
    """Sow six crops now. In each possible year, buy what the harvest lacks of two feeds."""
    years, crops = round(400 * size), 6
    yields = random.lognormal(0, 0.3, (2 * years, crops))
    bought = sparse.block_diag([np.eye(2) + random.uniform(0, 0.3, (2, 2)) for _ in range(years)])
    cost = np.r_[random.uniform(1, 1.1, crops), random.uniform(1.5, 2.5, 2 * years) / years]
    needs = random.uniform(80, 120, 2 * years)
    return Problem.from_arrays(cost, sparse.hstack([yields, bought]), row_lower=needs)


def reservoir(random: Generator, size: float) -> Problem:
    """Sell water power day by day, from a lake that loses a little of its content each day."""
    days = round(1500 * size)
    kept = sparse.diags(random.uniform(0.99, 1, days - 1), -1)
    balance = sparse.hstack([sparse.eye(days) - kept, sparse.eye(days), sparse.eye(days)])
    inflow, prices = random.gamma(2, 1, days), random.lognormal(3, 0.4, days)
    return Problem.from_arrays(
        np.r_[np.zeros(days), prices, np.zeros(days)],
        balance,
        row_lower=inflow,
        row_upper=inflow,
        column_upper=np.repeat([25, 5, np.inf], days),
        sense="max",
    )


def couriers(random: Generator, size: float) -> Problem:
    """Share parcels among couriers with limited hours. Each parcel suits five of them."""
    parcels = round(1000 * size)
    staff, pairs = max(parcels // 10, 5), np.arange(5 * parcels)
    who = np.concatenate([random.choice(staff, 5, replace=False) for _ in range(parcels)])
    hours = sparse.coo_array((random.uniform(0.3, 1, len(pairs)), (who, pairs)))
    shares = sparse.coo_array((np.ones(len(pairs)), (pairs // 5, pairs)))
    return Problem.from_arrays(
        random.uniform(2, 9, len(pairs)),
        sparse.vstack([shares, hours]),
        row_lower=np.r_[np.ones(parcels), np.full(hours.shape[0], -np.inf)],
        row_upper=np.r_[np.ones(parcels), np.full(hours.shape[0], 8)],
    )


def envelope(random: Generator, size: float) -> Problem:
    """The linear fit to noisy data in twelve variables whose worst error is least."""
    points = random.normal(size=(round(400 * size), 12))
    heights = points @ random.normal(size=12) + random.uniform(-1, 1, len(points))
    error = np.ones((len(points), 1))
    return Problem.from_arrays(
        np.r_[np.zeros(12), 1],
        np.block([[points, error], [-points, error]]),
        row_lower=np.r_[heights, -heights],
        column_lower=None,
    )


def dispatch(random: Generator, size: float) -> Problem:
    """Four generators with quadratic costs meet the load of each hour."""
    hours = round(500 * size)
    load = random.uniform(50, 150, hours)
    return Problem.from_arrays(
        random.uniform(10, 20, 4 * hours),
        sparse.block_diag([random.uniform(0.9, 1, (1, 4)) for _ in range(hours)]),
        Q=sparse.diags(random.uniform(0.1, 0.5, 4 * hours)),
        row_lower=load,
        row_upper=load,
        column_upper=60,
    )


FAMILIES = {f.__name__: f for f in (kiosks, harvests, reservoir, couriers, envelope, dispatch)}


def measure(model: Path, limit: float) -> tuple[float, str, str]:
    """exactlp's time, the other cells of the row, and the status."""
    ours, memory, result = timing.ours(model, limit)
    problem, proof = exactlp.read(model), model.with_suffix(".json")
    floor = None if problem.quadratic else timing.floor(model, limit, ours.wall)
    cells = f"{floor.cpu:9.2f}" if floor else f"{'-':>9}"
    cells += f"{memory:9.0f}"
    if result.certificate is not None:
        exactlp.write_certificate(result.certificate, proof)
        checking, _ = timing.timed(lambda: exactlp.check(problem, exactlp.read_certificate(proof)))
        cells += f"{proof.stat().st_size / 1e6:9.1f}{checking.cpu:9.2f}"
    return ours.cpu, cells, result.status


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("--sizes", type=float, nargs="+", default=[1, 10])
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=120, help="seconds for a model")
    arguments = parser.parse_args()
    if strangers := set(arguments.families) - set(FAMILIES):
        parser.error(f"there is no family {min(strangers)}; choose from {', '.join(FAMILIES)}")
    heads = ("size", "entries", "exactlp", "growth", "floor", "MiB", "file", "check")
    print(f"{'family':12}" + "".join(f"{head:>9}" for head in heads))
    statuses = set()
    with tempfile.TemporaryDirectory() as scratch:
        model = Path(scratch, "model.mps")
        for name in arguments.families or FAMILIES:
            first = None
            for size in arguments.sizes:
                problem = FAMILIES[name](np.random.default_rng(arguments.seed), size)
                exactlp.write(problem, model)
                # A fresh process, so that the peak memory is this model's own.
                with multiprocessing.get_context("spawn").Pool(1) as pool:
                    seconds, cells, status = pool.apply(measure, (model, arguments.time_limit))
                first = first or seconds
                statuses.add(status)
                row = (
                    f"{name:12}{size:9g}{len(problem.matrix):9}{seconds:9.2f}{seconds / first:9.1f}"
                )
                print(f"{row}{cells}  {status}", flush=True)
    return 0 if statuses == {"optimal"} else 1


if __name__ == "__main__":
    sys.exit(main())
