"""Proofs in other checkers' languages: VIPR, SMT-LIB and Coq."""
