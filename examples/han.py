"""Han's inequality for entropies follows from the elemental Shannon inequalities."""

from itertools import combinations

import exactlp


def entropy(members):
    return "H" + "_".join(map(str, sorted(members))) if members else "0"


def han(n):
    everything = set(range(n))
    whole, others = entropy(everything), [entropy(everything - {i}) for i in everything]
    shannon = [f"{whole} >= {other}" for other in others]
    for i, j in combinations(everything, 2):
        for size in range(n - 1):
            for given in combinations(everything - {i, j}, size):
                a, b, both, neither = (entropy({*given, *k}) for k in ([i], [j], [i, j], []))
                shannon.append(f"{a} + {b} >= {both} + {neither}")
    return exactlp.prove(f"{n - 1} {whole} <= {' + '.join(others)}", given=shannon)


if __name__ == "__main__":
    print(han(4))
