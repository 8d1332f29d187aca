"""The classical methods as a student works them, in fractions, with every step kept."""
