"""Models whose data was computed in floats: what each way on gives, and its CPU seconds.

python benchmarks/float_data.py
"""

import time
from fractions import Fraction
from importlib.resources import files

import numpy as np
from scipy import sparse

import exactlp


def timed(call):
    started = time.process_time()
    return call(), time.process_time() - started


def histograms(pairs=50, bins=20):
    """Transport between two histograms of counts, each divided by its total."""
    draw, ones, unit = np.random.default_rng(0), np.ones((1, bins)), sparse.eye_array(bins)
    A = sparse.vstack([sparse.kron(unit, ones), sparse.kron(ones, unit)])
    cost = abs(np.arange(bins)[:, None] - np.arange(bins)).ravel()
    misses, exact, loose = [], 0, 0
    for _ in range(pairs):
        counts = draw.integers(1, 100, (2, bins))
        b = (counts / counts.sum(axis=1, keepdims=True)).ravel()
        plain = exactlp.Problem.from_arrays(cost, A, row_lower=b, row_upper=b)
        meant = exactlp.Problem.from_arrays(cost, A, row_lower=b, row_upper=b, floats="simplest")
        shares = [np.cumsum([Fraction(int(n), int(row.sum())) for n in row]) for row in counts]
        truth = abs(shares[0] - shares[1]).sum()
        misses += filter(None, [exactlp.solve(plain).least_loosening])
        exact += exactlp.solve(meant).objective == truth
        loose += abs(exactlp.solve(plain.loosened("1e-12")).objective - truth) < 1e-9
    print(f"histograms: {len(misses)} of {pairs} infeasible, by at most {float(max(misses)):.1e};")
    print(f"  simplest gives the exact distance for {exact}, and loosening is near it for {loose}")


def covariance(assets=300, days=120):
    draw = np.random.default_rng(1)
    returns = draw.normal(0, 0.015, (days, assets)) + draw.normal(0, 0.01, (days, 1))
    problem = exactlp.Problem.from_arrays(np.zeros(assets), Q=2 * np.cov(returns, rowvar=False))
    convex, seconds = timed(problem.convexified)
    print(f"covariance of {assets} assets from {days} days:", end=" ")
    print(f"δ = {float(convex.changes[0].size):g}, found in {seconds:.1f} s")


def parsimonious_fluxes(name="textbook"):
    """The least total flux, with growth held at the optimum that a float solver found."""
    import cobra
    from cobra.flux_analysis.parsimonious import add_pfba

    from exactlp.bridges import to_problem

    model = cobra.io.read_sbml_model(str(files("cobra.data") / f"{name}.xml.gz"))
    model.solver = "glpk"
    misses, agreed, seconds = [], 0, 0.0
    for uptake in range(6, 16):
        with model:
            model.reactions.EX_glc__D_e.lower_bound = -uptake
            add_pfba(model)
            problem, usual = to_problem(model), model.slim_optimize()
        result, taken = timed(lambda problem=problem: exactlp.solve(problem))
        seconds += taken
        misses += filter(None, [result.least_loosening])
        agreed += abs(exactlp.solve(problem.loosened("1e-12")).objective / usual - 1) < 1e-6
    print(f"parsimonious fluxes: {len(misses)} of 10 infeasible,", end=" ")
    print(f"by at most {float(max(misses)):.1e}, in {seconds:.1f} s; loosened, {agreed} agree")


def random_doubles(count=100_000):
    values = np.random.default_rng(0).normal(size=count)
    problem, seconds = timed(lambda: exactlp.Problem.from_arrays(values, floats="simplest"))
    changed = sum(change.size for change in problem.changes)
    print(f"random doubles: simplest changes {changed} of {count:,}, in {seconds:.1f} s")


if __name__ == "__main__":
    histograms()
    covariance()
    parsimonious_fluxes()
    random_doubles()
