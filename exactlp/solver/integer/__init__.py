"""Branch and bound that writes a proof. `solve.py` is the way in."""
