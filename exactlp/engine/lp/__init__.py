"""The exact phase for linear programs."""
