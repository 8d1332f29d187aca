"""How a method builds the proof, step by step from its own trace."""
