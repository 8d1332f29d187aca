"""Do the Python checker and the Lean checker agree on seeded certificates, valid and altered?

    python benchmarks/lean_agreement.py --count 100000

The certificates are ours, for small LPs, QPs, integer models and claims. Each is tried as it is,
and then with one or two alterations. A step that does not parse counts as rejected.
"""

import argparse
import io
import itertools
import random
import sys
import time
from collections import Counter
from collections.abc import Iterator

import claims
import integer_models
import soundness
from alterations import altered

import exactlp
from exactlp.analysis.prove import decide
from exactlp.files.lean.build import built_checker
from exactlp.files.lean.data import transcribed
from exactlp.files.lean.program import verdicts
from exactlp.runtime.budget import Budget
from exactlp.solver.solve import solve_plainly
from exactlp.trusted.checker import CHECKS
from exactlp.trusted.read.implication.files import read_implication

KINDS = ("LP", "QP", "integer", "claim")
ALTERED_EACH = 30
MOST_ALTERED = 300
WORK = 2000


def solved(kind: str, seed: int):
    if kind == "claim":
        text = claims.typed(claims.generate(seed), random.Random(seed))
        claim = read_implication(io.StringIO(text))
        return claim, decide(claim, Budget(claims.SECONDS)).certificate
    if kind == "integer":
        problem = integer_models.generate(seed)[1]
    else:
        problem = soundness.generate(seed, kind == "QP")
    return problem, solve_plainly(problem, Budget(), WORK).certificate


def step_count(proof) -> int:
    """A tree has more to alter, so it gets more turns."""
    trees = [getattr(part, "tree", None) for part in getattr(proof, "refutations", [proof])]
    return sum(len(list(tree.steps.lines())) for tree in trees if tree is not None)


def pairs(first_seed: int) -> Iterator[tuple]:
    """A kind, a seed, a label for the alteration, a model or claim, and a certificate."""
    for seed in itertools.count(first_seed):
        for kind in KINDS:
            subject, proof = solved(kind, seed)
            if proof is None:
                continue
            yield kind, seed, "unaltered", subject, proof
            rng = random.Random(seed)
            for _ in range(min(ALTERED_EACH * (1 + step_count(proof)), MOST_ALTERED)):
                label, *pair = altered(subject, proof, rng)
                if rng.random() < 0.2:
                    label, pair = "two alterations", altered(*pair, rng)[1:]
                yield kind, seed, label, *pair


def python_accepts(subject, proof) -> bool:
    try:
        CHECKS[type(proof)](subject, proof, lambda: None)
    except (exactlp.InvalidCertificate, exactlp.InputError):
        return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    program, start, expected = built_checker(), time.process_time(), []

    def cases():
        for kind, seed, label, subject, proof in itertools.islice(
            pairs(options.seed), options.count
        ):
            expected.append((kind, seed, label, python_accepts(subject, proof)))
            yield transcribed(subject, proof)

    found = verdicts(program, cases())
    counts, differences = Counter(), 0
    for (kind, seed, label, ours), theirs in zip(expected, found, strict=True):
        counts.update([(kind, ours), (label, ours)])
        if ours != theirs:
            differences += 1
            print(f"DIFFERENT: {kind}, seed {seed}, {label}: Python {ours}, Lean {theirs}")
    for label in (*KINDS, *sorted({label for label, _ in counts}.difference(KINDS))):
        print(f"{label:28} {counts[label, True]:7} valid {counts[label, False]:7} invalid")
    seconds = time.process_time() - start
    print(f"{len(found)} certificates, {differences} differences; {seconds:.0f} s in Python")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
