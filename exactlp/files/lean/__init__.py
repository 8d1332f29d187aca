"""The checker that is proved right in Lean: its sources, its program, and its data."""
