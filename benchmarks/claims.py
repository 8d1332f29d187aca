"""Decide seeded claims of every awkward kind, and compare each verdict with z3's.

    python benchmarks/claims.py [--count 20000] [--first-seed 0]
    python benchmarks/claims.py --han 8

We get each claim as text, in varied spellings, and z3 gets the numbers that the text was made from.
So the reader is tested too. z3 also confirms `vacuous`, each counterexample, and that the lines of
each sum suffice.
"""

import argparse
import io
import operator
import random
import runpy
import sys
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import z3

from exactlp.analysis.prove import decide
from exactlp.runtime.budget import Budget
from exactlp.trusted.read.implication.files import read_implication

SIGNS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, ">=": operator.ge, ">": operator.gt}
SPELLINGS = {"<=": ["<=", "≤"], ">=": [">=", "≥"], "=": ["=", "=="], "<": ["<"], ">": [">"]}
KINDS = ("random", "degenerate", "implied", "vacuous", "integer", "mixed", "lattice")
SECONDS = 120
Z3_WORK = 300_000


class Line(NamedTuple):
    terms: dict[str, Fraction]
    sign: str
    bound: Fraction


class Claim(NamedTuple):
    """A goal of None is false."""

    kind: str
    premises: list[Line]
    goal: Line | None
    integers: list[str]


def generate(seed: int) -> Claim:
    rng = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]
    names = rng.sample(["x", "y", "z", "u", "w1", "α"], rng.randint(1, 4))
    is_whole = kind in ("integer", "lattice")
    integers = names if is_whole else names[: rng.randint(1, 3)] * (kind == "mixed")
    centre = {name: Fraction(rng.randint(-6, 6), rng.choice([1, 2, 3])) for name in names}

    def number(most: int = 4) -> Fraction:
        return Fraction(rng.randint(-most, most), rng.choice([1, 1, 1, 2, 3, 10]))

    def line() -> Line:
        terms = {name: number() for name in rng.sample(names, rng.randint(1, len(names)))}
        sign = rng.choice(["<", "<=", "<=", ">=", ">=", ">", "="])
        if kind == "random":
            return Line(terms, sign, number(9))
        slack = 0 if kind == "degenerate" or sign == "=" else abs(number())
        level = sum(a * centre[name] for name, a in terms.items())
        return Line(terms, sign, level + (slack if "<" in sign else -slack))

    premises = [line() for _ in range(rng.randint(0, 7))]
    if kind == "lattice":  # thin, and often unbounded, which plain branching does not survive
        premises = []
        for terms, _, bound in (line() for _ in range(rng.randint(1, 3))):
            premises += [Line(terms, ">=", bound), Line(terms, "<=", bound + abs(number(2)))]
    goal = line()
    if premises and kind != "random" and rng.random() < 0.7:
        terms, bound = _combination(rng, premises)
        goal = Line(
            terms, rng.choice([">", ">=", ">=", "="]), bound + rng.choice([0, 0, number(1)])
        )
    if premises and kind == "vacuous":
        terms, bound = _combination(rng, premises)
        premises.append(Line(terms, rng.choice(["<", "<="]), bound - rng.choice([0, 0, 1])))
    return Claim(kind, premises, None if rng.random() < 0.1 else goal, integers)


def _combination(rng: random.Random, lines: list[Line]) -> tuple[dict[str, Fraction], Fraction]:
    """The terms and the bound of a sum of some lines, which points the way of >=."""
    total: dict[str, Fraction] = {}
    level = Fraction(0)
    for terms, sign, bound in rng.sample(lines, rng.randint(1, len(lines))):
        weight = rng.randint(1, 3) * (-1 if "<" in sign else 1)
        total |= {name: total.get(name, 0) + weight * a for name, a in terms.items()}
        level += weight * bound
    return total, level


def typed(claim: Claim, rng: random.Random) -> str:
    def term(name: str, a: Fraction) -> str:
        p, q = abs(a.numerator), a.denominator
        forms = [f"{abs(a)} {name}", f"{abs(a)}*{name}", f"{p}{name}/{q}", f"({p}/{q}){name}"]
        return f"{rng.choice('-−') if a < 0 else '+'} {rng.choice(forms)}"

    def relation(line: Line) -> str:
        left, right = ["0"], [str(line.bound)]
        for name, a in line.terms.items():
            side, sign = rng.choice([(left, 1), (left, 1), (right, -1)])
            side.append(term(name, sign * a))
        return " ".join([*left, rng.choice(SPELLINGS[line.sign]), *right])

    lines = list(map(relation, claim.premises))
    used = [n for n in claim.integers if any(n in line.terms for line in _lines(claim))]
    lines += [f"integer {', '.join(used)}"] * bool(used)
    return "\n".join([*lines, f"=> {'false' if claim.goal is None else relation(claim.goal)}"])


def _lines(claim: Claim) -> list[Line]:
    return claim.premises + [claim.goal] * (claim.goal is not None)


def compare(seed: int) -> tuple[str, str]:
    """The kind of claim, and our verdict if z3 agrees in everything."""
    claim = generate(seed)
    text = typed(claim, random.Random(seed))
    found = decide(read_implication(io.StringIO(text)), Budget(SECONDS))
    if found.certificate is None or found.vacuous is None:
        return claim.kind, "UNKNOWN"

    def variable(name: str) -> z3.ArithRef:
        return z3.ToReal(z3.Int(name)) if name in claim.integers else z3.Real(name)

    def formula(line: Line) -> z3.BoolRef:
        terms = (z3.RealVal(str(a)) * variable(name) for name, a in line.terms.items())
        return SIGNS[line.sign](z3.Sum(z3.RealVal(0), *terms), z3.RealVal(str(line.bound)))

    premises = list(map(formula, claim.premises))
    denial = z3.BoolVal(True) if claim.goal is None else z3.Not(formula(claim.goal))
    if found.counterexample is not None:
        at = [variable(name) == z3.RealVal(str(v)) for name, v in found.counterexample.items()]
        questions = [([*premises, denial, *at], z3.sat)]
    else:
        is_sum = all(part["multipliers"] is not None for part in found.to_dict()["sums"])
        used = [premises[int(line) - 1] for line in found.multipliers] if is_sum else premises
        questions = [([*used, denial], z3.unsat), (premises, z3.unsat if found.vacuous else z3.sat)]
    for facts, expected in questions:
        if (answer := ask_z3(facts)) != expected:
            return claim.kind, "z3 undecided" if answer == z3.unknown else "WRONG"
    return claim.kind, found.certificate.status


def ask_z3(facts: list[z3.BoolRef]) -> z3.CheckSatResult:
    """Unbounded integers can stall it, so it gets several tries, each of a fixed amount of work."""
    for seed, make in enumerate([z3.SimpleSolver, z3.Solver] * 3):
        solver = make()
        solver.set(rlimit=Z3_WORK, random_seed=seed)
        solver.add(*facts)
        if (answer := solver.check()) != z3.unknown:
            break
    return answer


def han(size: int) -> None:
    example = runpy.run_path(str(Path(__file__).parent.parent / "examples" / "han.py"))
    started = time.process_time()
    found = example["han"](size)
    seconds, premises = time.process_time() - started, len(found.claim.premises)
    print(f"{found!r}, by {len(found.multipliers)} of {premises} premises, in {seconds:.1f} CPU s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--han", type=int, metavar="N", help="time Han's inequality instead")
    arguments = parser.parse_args()
    if arguments.han:
        return han(arguments.han)
    counts: Counter[tuple[str, str]] = Counter()
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.count):
        counts[outcome := compare(seed)] += 1
        if outcome[1] not in ("holds", "vacuous", "fails"):
            print(f"seed {seed}: {outcome[1]}", flush=True)
    verdicts = sorted({verdict for _, verdict in counts})
    print("kind", *verdicts, sep="\t")
    for kind in KINDS:
        print(kind, *(counts[kind, verdict] for verdict in verdicts), sep="\t")
    print(f"{time.process_time():.0f} CPU s")
    sys.exit(bool({"WRONG", "UNKNOWN"} & set(verdicts)))


if __name__ == "__main__":
    main()
