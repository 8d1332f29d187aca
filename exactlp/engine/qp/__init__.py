"""The exact phase for convex quadratic programs."""
