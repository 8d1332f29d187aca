"""Writers, other solvers' answers, and proofs for other checkers. No verdict rests on them."""
