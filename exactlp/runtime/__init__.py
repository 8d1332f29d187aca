"""What a search may use: its time, and the float solvers that are installed."""
