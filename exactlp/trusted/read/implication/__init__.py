"""Read a claim as people type it. `docs/reference/claims.md` specifies the language."""
